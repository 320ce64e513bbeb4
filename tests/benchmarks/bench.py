"""Time lsys beside its baselines: CPU time, one thread, warm, best of several runs.

An option replaces that with another measurement; several may be given. The output is Markdown.
"""

import argparse
import os
import sys

for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
    os.environ[variable] = "1"

import commands  # noqa: E402
import costs  # noqa: E402
import memory  # noqa: E402
import numba  # noqa: E402, F401  once it is loaded, kernels are compiled, and NumPy does not stand in
import peers  # noqa: E402
import plants  # noqa: E402
import playground  # noqa: E402
import ratios  # noqa: E402
import scaling  # noqa: E402
import starts  # noqa: E402
import tables  # noqa: E402
from workloads import WORKLOADS  # noqa: E402

OPTIONS = {
    "commands": "whole commands, by the clock, beside those of the release",
    "plants": "whole commands that draw a tree in leaf, as a picture and as a mesh",
    "playground": "how soon the built book's playground starts and redraws, in Chromium",
    "peers": "other packages, each installed into a throw-away environment",
    "start": "a fresh process, with numba's cache empty and full",
    "memory": "the peak memory of derivations",
    "scaling": "time and memory at about ten times the size",
}


def main():
    known = [*WORKLOADS, *costs.COSTS]
    parser = argparse.ArgumentParser(prog="run.py bench", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of: {', '.join(known)}")
    for option, text in OPTIONS.items():
        parser.add_argument(f"--{option}", action="store_true", help=text)
    arguments = parser.parse_intermixed_args()
    for name in set(arguments.names) - set(known):
        parser.error(f"there is no workload {name}")
    with_peers = [name for name in WORKLOADS if any(name in own for *_, own in peers.PEERS)]
    for option, able in (("peers", with_peers), ("scaling", WORKLOADS)):
        if getattr(arguments, option) and not set(arguments.names) <= set(able):
            parser.error(f"--{option} takes only: {', '.join(able)}")
    sys.stdout.reconfigure(encoding="utf-8")
    names, before = arguments.names or known, tables.load()
    if not any(getattr(arguments, option) for option in OPTIONS):
        ratios.report(names)
        costs.report(names)
    if arguments.commands:
        commands.report()
    if arguments.plants:
        plants.report()
    if arguments.playground:
        playground.report()
    if arguments.peers:
        peers.report(names)
    if arguments.start:
        starts.report()
    if arguments.memory:
        memory.report()
    if arguments.scaling:
        scaling.report(names)
    print(f"Machine: {tables.machine()}.")
    print(f"Load average: {before} at the start, {tables.load()} at the end.")


if __name__ == "__main__":
    main()
