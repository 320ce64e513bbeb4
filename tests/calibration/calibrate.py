"""Measure how often `long_range` and `fit` are wrong, on sequences whose truth is known.

The output is Markdown, ready for book/reference/calibration.md.
"""

import argparse
import os
import sys
import zlib
from concurrent.futures import ProcessPoolExecutor
from functools import partial

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import families  # noqa: E402
import numpy as np  # noqa: E402
from tabulate import tabulate  # noqa: E402

import lsys  # noqa: E402

LENGTHS = {"2¹⁴": 2**14, "2¹⁷": 2**17, "2²⁰": 2**20}
#: A rate of coverage is not given if fewer runs than this had an interval.
FEWEST_INTERVALS = 20

LI = lsys.catalog.load("li")
NOISY = {"amplitude": True, "floor": True}
#: The maker of each case, its length, the true parameters if the model is true, and the fit's options.
FITS = {
    "Li's rule, p = 0.02": (partial(families.li, p=0.02), 10**4, {"p": 0.02}, {}),
    "… p = 0.1": (partial(families.li, p=0.1), 10**4, {"p": 0.1}, {}),
    "… p = 0.3": (partial(families.li, p=0.3), 10**4, {"p": 0.3}, {}),
    "… p = 0.1, 59% noise": (partial(families.li, p=0.1, noise=0.59), 10**5, {"p": 0.1}, NOISY),
    "… p = 0.05, q = 0.2": (partial(families.li, p=0.05, q=0.2), 10**4, {"p": 0.05, "q": 0.2}, {}),
    "… p = q = 0.1, both free": (partial(families.li, p=0.1), 10**4, {"p": 0.1, "q": 0.1}, {}),
    "… p = 0.1, in pieces": (partial(families.in_pieces, p=0.1), 10**4, {"p": 0.1}, {}),
    "Markov chain": (families.markov, 10**4, None, {}),
    "Hidden chain, patches of 600": (
        families.SHORT["… 45% and 55%, patches of 600"],
        10**5,
        None,
        NOISY,
    ),
}


def many(one_run, runs, name, seed, pool):
    """Run an ensemble on random numbers that belong to this case alone."""
    rng = np.random.default_rng([seed, zlib.crc32(name.encode())])
    return lsys.ensemble.run(one_run, runs, rng=rng, executor=pool)


def one_verdict(make, length, rng):
    found = lsys.analysis.long_range(families.spectrum_of(make(length, rng)))
    return found.verdict, found.interval


def verdicts(name, make, runs, seed, pool):
    """Return the results at each length. The longest gets half as many runs."""
    counts = [runs, runs, runs // 2]
    return [
        many(partial(one_verdict, make, length), count, f"{name} {length}", seed, pool)
        for length, count in zip(LENGTHS.values(), counts, strict=True)
    ]


def percent(flags):
    return f"{100 * np.mean(flags):.0f}"


def granted(results):
    return percent([verdict == "power law" for verdict, _ in results])


def denied(results):
    return percent([verdict not in ("power law", "undecided") for verdict, _ in results])


def show(title, heads, rows):
    sides = ["left", *["right"] * (len(heads) - 1)]
    table = tabulate(rows, heads, "pipe", colalign=sides, disable_numparse=True)
    print(title, table, sep="\n\n", end="\n\n", flush=True)


def short_memory(runs, seed, pool):
    for title, makers in (("False alarms, %", families.SHORT), ("Mimics, %", families.MIMICS)):
        rows = [
            [name, *map(granted, verdicts(name, make, runs, seed, pool))]
            for name, make in makers.items()
        ]
        show(title, ["Sequence", *LENGTHS], rows)


def long_memory(runs, seed, pool):
    power, denial, coverage = [], [], []
    for name, (make, alpha) in families.LONG.items():
        by_length = verdicts(name, make, runs, seed, pool)
        power.append([name, f"{alpha:.2f}", *map(granted, by_length)])
        denial.append([name, *map(denied, by_length)])
        coverage.append([name, *(covered(results, alpha) for results in by_length)])
    show("Power laws found, %", ["Sequence", "α", *LENGTHS], power)
    show("Power laws called flat, curved or too steep, %", ["Sequence", *LENGTHS], denial)
    show("Intervals that hold α, % (and their half-width)", ["Sequence", *LENGTHS], coverage)


def covered(results, alpha):
    intervals = np.array([interval for _, interval in results if interval is not None])
    if len(intervals) < FEWEST_INTERVALS:
        return "–"
    low, high = intervals.T
    return f"{percent((low <= alpha) & (alpha <= high))} (±{np.median(high - low) / 2:.2f})"


def one_fit(make, length, free, options, rng):
    found = lsys.inference.fit(LI, make(length, rng), free, runs=99, rng=rng, **options)
    return found.rejected, found.parameters, found.intervals


def fits(runs, seed, pool):
    rows = []
    for name, (make, length, truth, options) in FITS.items():
        free = list(truth or "p")
        count = runs // 2 if len(free) == 1 and length == 10**4 else runs // 4
        results = many(partial(one_fit, make, length, free, options), count, name, seed, pool)
        rejected, best, intervals = zip(*results, strict=True)
        row = [name, f"{length:,}", str(count), percent(rejected), "", ""]
        if truth:
            holds = [one[n][0] <= truth[n] <= one[n][1] for one in intervals for n in free]
            estimates = [parameters["p"] for parameters in best]
            row[4:] = percent(holds), f"{np.mean(estimates):.3f} ± {np.std(estimates):.3f}"
        rows.append(row)
        print("done:", *row, sep="  ", file=sys.stderr)
    heads = ["Sequence", "Length", "Fits", "Rejected, %", "Covered, %", "Estimate of p"]
    show("Fits of Li's rule", heads, rows)


PARTS = {"short": short_memory, "long": long_memory, "fit": fits}


def main():
    parser = argparse.ArgumentParser(prog="run.py calibrate", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of: {', '.join(PARTS)}")
    parser.add_argument("--runs", type=int, default=400, help="sequences of each kind; 400")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    for name in set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {name}")
    if arguments.runs < 4:
        parser.error("--runs must be at least 4")
    sys.stdout.reconfigure(encoding="utf-8")
    with ProcessPoolExecutor() as pool:
        for name in arguments.parts or PARTS:
            PARTS[name](arguments.runs, arguments.seed, pool)


if __name__ == "__main__":
    main()
