"""What a user waits for: whole commands, by the clock, beside the release in the same run."""

import json
import os
import subprocess
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image
from tables import figure, show, verdict
from timing import whole_process

RELEASE = "50dffba"
ROOT = Path(__file__).parents[2]
FLOWER = "652040430032650204605024105"
#: A command is run three times, or until it has had this many seconds.
ENOUGH_SECONDS = 20
#: Programs that time one call, after a small one to warm up, and print its seconds and its result.
CALL = """
import json, time, numpy as np, lsys
{setup}
started = time.perf_counter()
result = {call}
print(json.dumps([time.perf_counter() - started, int(result.sum())]))
"""
GENOME = "dna = lsys.analysis.as_sequence(np.random.default_rng(0).integers(0, 4, 5 * 10**6))"


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


class Bench:
    """Runs Python in a scratch folder, with either today's lsys or that of the release."""

    def __init__(self, folder):
        self.folder = Path(folder)
        self.release = self.folder / "release"
        packed = subprocess.run(
            ["git", "archive", RELEASE, "lsys", "data"], cwd=ROOT, capture_output=True
        )
        if packed.returncode:
            raise SystemExit(f"--commands needs a clone with the commit {RELEASE}")
        with tarfile.open(fileobj=BytesIO(packed.stdout)) as archive:
            archive.extractall(self.release, filter="data")

    def once(self, code, *arguments):
        variables = {"PYTHONPATH": str(code), "PYTHONDONTWRITEBYTECODE": ""}
        # One thread for BLAS is the benchmark's own setting. A user's command has none.
        variables |= dict.fromkeys(
            (name for name in os.environ if name.endswith("_NUM_THREADS")), ""
        )
        seconds, peak, output = whole_process(*arguments, folder=self.folder, **variables)
        return Run(seconds, peak / 1e6, output)

    def best(self, code, *arguments):
        runs = [self.once(code, *arguments)]
        while len(runs) < 4 and sum(run.seconds for run in runs) < ENOUGH_SECONDS:
            runs.append(self.once(code, *arguments))  # the first may have had caches to fill
        return min(runs)

    def lsys(self, code, command):
        return self.best(code, "-m", "lsys", *command.split())

    def call(self, code, setup, call):
        """Return the least time of one call in a fresh process, and the sum of its result."""
        runs = [self.once(code, "-c", CALL.format(setup=setup, call=call)) for _ in range(3)]
        return min(json.loads(run.output) for run in runs)

    def fasta(self, bases, records=1, gaps=False):
        """Write random bases. With `gaps`, there is a run of N in every million, as in a real genome."""
        name = f"{bases}-in-{records}.fasta"
        rng = np.random.default_rng(0)
        size = bases // records
        with open(self.folder / name, "wb") as file:
            for number in range(records):
                file.write(b">r%d\n" % number)
                for start in range(0, size, 10**6):
                    letters = rng.choice(np.frombuffer(b"ACGT", np.uint8), min(10**6, size - start))
                    letters[: 1000 * gaps] = ord("N")
                    file.writelines(
                        bytes(letters[i : i + 80]) + b"\n" for i in range(0, letters.size, 80)
                    )
        return name


def require(agree, what):
    if not agree:
        raise SystemExit(f"{what}: the outputs differ, so no time is reported")


def beside_release(title, before, now, target):
    gain = before.seconds / now.seconds
    times = figure(before.seconds), figure(now.seconds), figure(gain), f"{target:g}"
    return title, *times, figure(before.megabytes), figure(now.megabytes), verdict(gain >= target)


def analyze(bench, megabases, target):
    command = f"analyze {bench.fasta(megabases * 10**6)} --json"
    before, now = bench.lsys(bench.release, command), bench.lsys(ROOT, command)
    old, new = (json.loads(run.output)["result"] for run in (before, now))
    for measure, array in [
        *(("mutual_information", "bits"), ("correlation", "coefficient")),
        *(("fluctuation", "rms"), ("block_entropy", "bits")),
    ]:
        for key in (array, "shuffled"):
            require(np.allclose(old[measure][key], new[measure][key], 1e-6, 1e-12), command)
    return beside_release(f"`lsys analyze`, {megabases} Mb", before, now, target), now


def derive(bench, command, target):
    before, now = bench.lsys(bench.release, command), bench.lsys(ROOT, command)
    require(before.output == now.output, command)
    return beside_release(f"`lsys {command}`", before, now, target)


def picture(bench, command, target, title=None):
    """Time a command that draws. The two PNG files must agree on where there is ink."""
    path = bench.folder / command.split()[-1]
    runs, inks = [], []
    for code in (bench.release, ROOT):
        runs.append(bench.lsys(code, command))
        if path.suffix == ".png":
            inks.append(np.asarray(Image.open(path).convert("L").resize((200, 200))) < 240)
    require(runs[0].output == runs[1].output, command)
    require(not inks or np.mean(inks[0] == inks[1]) > 0.97, command)
    return beside_release(title or f"`lsys {command}`", *runs, target)


def at_most(title, found, goal, unit):
    return title, f"{figure(found)} {unit}", f"at most {goal:g} {unit}", verdict(found <= goal)


def other_targets(bench, of_50):
    yield at_most("`lsys analyze`, 50 Mb: memory", of_50.megabytes, 600, "MB")
    for gaps, kind in ((False, ""), (True, ", with runs of N")):
        large = bench.lsys(ROOT, f"analyze {bench.fasta(250 * 10**6, gaps=gaps)}")
        title = f"`lsys analyze`, 250 Mb{kind}"
        yield at_most(f"{title}: time", large.seconds, round(5 * of_50.seconds, 1), "s")
        yield at_most(f"{title}: memory", large.megabytes, 1400, "MB")
    whole = bench.lsys(ROOT, f"analyze {bench.fasta(10**6)}").seconds
    for records, written in ((10**4, "10⁴"), (10**5, "10⁵")):
        parted = bench.lsys(ROOT, f"analyze {bench.fasta(10**6, records)}").seconds
        yield at_most(f"10⁶ bases in {written} records, against one", parted / whole, 1.5, "×")

    far = "lags=np.unique(np.geomspace(1, 10**6, 64).astype(int))[-60:]"
    chosen, all_lags = (
        bench.call(ROOT, GENOME, f"lsys.analysis.mutual_information(dna, {lags}).pairs")[0]
        for lags in (far, "1000")
    )
    title = "Information at 60 lags up to 10⁶, against the first 1,000; 5 Mb"
    yield at_most(title, chosen / all_lags, 1, "×")

    sizes = []
    for code in (bench.release, ROOT):
        bench.once(code, "-m", "lsys", "grow", "1211", "-n", "1000", "-o", "g.svg")
        sizes.append((bench.folder / "g.svg").stat().st_size / 1e6)
    yield at_most(
        "`lsys grow 1211 -n 1000 -o g.svg`: size", sizes[1], round(sizes[0] / 10, 1), "MB"
    )

    for rule in (90, 150):
        sums = f'lsys.automata.row_sums({rule}, [1], {{}}, boundary="line")'
        warm = sums.format(2**12)
        (before, old), (now, new) = (
            bench.call(code, warm, sums.format(2**20)) for code in (bench.release, ROOT)
        )
        require(old == new, f"rule {rule}")
        title = f"`row_sums` of rule {rule}, 2²⁰ steps"
        gain = before / now
        yield f"{title}: speed", f"{figure(gain)} ×", "at least 100 ×", verdict(gain >= 100)
        longer = bench.call(ROOT, warm, sums.format(2**23))[0]
        yield at_most(f"{title}: time of 8 times as many", longer / now, 16, "×")


def report():
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(folder)
        (small, _), (large, of_50) = analyze(bench, 5, 3), analyze(bench, 50, 8)
        rows = [
            small,
            large,
            derive(bench, "derive binary-tree -n 18", 6),
            derive(bench, "derive bush -n 7", 1.5),
            picture(bench, "draw fern -o f.svg", 2.5),
            picture(bench, "draw bush -n 6 -o b.png", 2),
            picture(bench, f"grow {FLOWER} -n 301 -o a.png", 2, "`lsys grow`, Shin's Fig. 5a, PNG"),
        ]
        times = ["Release, s", "Now, s", "Speed, ×", "Target, ×"]
        show(["Command", *times, "Release, MB", "Now, MB", "Verdict"], rows)
        show(["Work", "Measured", "Target", "Verdict"], other_targets(bench, of_50))
