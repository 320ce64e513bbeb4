"""Costs that have no baseline."""

import json
import tempfile
from pathlib import Path

import numpy as np
from tables import figure, show, verdict
from timing import best_time, fresh_process, peak_memory
from workloads import LI, PLANT

import lsys


def genome():
    letters = np.frombuffer(b"ACGT", dtype=np.uint8)
    lines = np.random.default_rng(0).choice(letters, (62_500, 80))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "genome.fasta")
        path.write_bytes(b"\n".join([b">random", *map(bytes, lines), b""]))
        runs = [fresh_process("-m", "lsys", "analyze", str(path), "--json") for _ in range(3)]
    seconds, peaks, outputs = zip(*runs, strict=True)
    if any(json.loads(output)["result"]["length"] != lines.size for output in outputs):
        raise SystemExit("genome: lsys did not read the whole sequence, so no time is reported")
    seconds, megabytes = min(seconds), max(peaks) / 1e6
    met = verdict(seconds < 10 and megabytes < 1000)
    return "`lsys analyze`, 5 Mb genome", figure(seconds), "10", figure(megabytes), "1000", met


def correlation():
    title = "Exact correlation of Li's rule, 10⁴ lags"
    return _cost(title, lambda: lsys.exact.correlation(lsys.System("1", LI), 10**4))


def string():
    """The plant up to a Python string, which is what the other L-system packages return."""
    title = "Plant, 8 steps, with `str(word)`"
    return _cost(title, lambda: str(lsys.derive(lsys.System("F", PLANT), 8)))


def long_range():
    word = lsys.derive_to(lsys.System("1", LI), 10**6, rng=0)

    def run():
        return lsys.analysis.long_range(lsys.analysis.spectrum(word)).summary()

    return _cost("Spectrum and verdict, with all bands, 10⁶ symbols", run, goal=1)


def fit():
    rule = lsys.catalog.load("li")
    word = lsys.derive_to(rule, 10**4, rng=0)
    title = "Fit of one parameter, 199 runs, 10⁴ symbols"
    return _cost(title, lambda: lsys.inference.fit(rule, word, ["p"], rng=0), goal=10)


def _cost(title, run, goal=None):
    (seconds, _), (peak, _) = best_time(run), peak_memory(run)
    if goal is None:
        return title, figure(seconds), "", figure(peak / 1e6), "", ""
    return title, figure(seconds), str(goal), figure(peak / 1e6), "", verdict(seconds < goal)


COSTS = {measure.__name__: measure for measure in (genome, long_range, fit, correlation, string)}


def report(names):
    heads = ["Workload", "Time, s", "Goal, s", "Memory, MB", "Goal, MB", "Verdict"]
    show(heads, [COSTS[name]() for name in names if name in COSTS])
