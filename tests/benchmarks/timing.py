"""CPU time and peak memory, in this process and in a fresh one."""

import json
import math
import os
import subprocess
import sys
import time
import tracemalloc

# A child's peak memory starts at its parent's, so a small process stands between it and this one.
LAUNCHER = """
import json, resource, subprocess, sys, tempfile, time
started = time.perf_counter()
with tempfile.TemporaryFile() as file:  # a pipe would make a long output wait for its reader
    subprocess.run(sys.argv[1:], stdout=file, check=True)
    waited = time.perf_counter() - started
    file.seek(0)
    output = file.read().decode()
used = resource.getrusage(resource.RUSAGE_CHILDREN)
peak = used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps([used.ru_utime + used.ru_stime, waited, peak, output]))
"""


def best_times(*functions, rounds=3, budget=0.5, most=10):
    """Return each function's least CPU time and last result.

    They take turns, so that a busy spell of the machine cannot fall on one of them alone. A turn is
    one run, or up to `most` within the `budget` of seconds.
    """
    best, results = [math.inf] * len(functions), [None] * len(functions)
    for _ in range(rounds):
        for number, function in enumerate(functions):
            times = []
            while sum(times) < budget and len(times) < most:
                results[number] = None  # free the last result outside the timed part
                started = time.process_time()
                results[number] = function()
                times.append(time.process_time() - started)
            best[number] = min(best[number], *times)
    return list(zip(best, results, strict=True))


def best_time(function):
    return best_times(function)[0]


def peak_memory(function):
    """Return the most bytes that Python and NumPy hold at once for a call, and its result.

    That is everything, for the kernels allocate nothing. Pages that are never touched count too.
    """
    tracemalloc.start()
    try:
        result = function()
        return tracemalloc.get_traced_memory()[1], result
    finally:
        tracemalloc.stop()


def fresh_process(*arguments, **variables):
    """Run Python with `arguments`. Return its CPU seconds, peak bytes and output. Unix only."""
    seconds, _, peak, output = _launched(arguments, None, variables)
    return seconds, peak, output


def whole_process(*arguments, folder, **variables):
    """Do as `fresh_process` does, in a folder, but give the seconds by the clock."""
    return _launched(arguments, folder, variables)[1:]


def _launched(arguments, folder, variables):
    command = [sys.executable, "-c", LAUNCHER, sys.executable, *arguments]
    environment = {name: value for name, value in (os.environ | variables).items() if value}
    done = subprocess.run(command, stdout=subprocess.PIPE, check=True, env=environment, cwd=folder)
    return json.loads(done.stdout)
