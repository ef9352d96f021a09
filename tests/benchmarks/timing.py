"""Timing, and the rows of the table."""

import subprocess
import sys
import time
from pathlib import Path

EXACTPC = [str(Path(sys.executable).with_name("exactpc"))]


def best_times(*works, seconds=2.0):
    """The works take turns, so that a slow moment of the machine hits them all."""
    best, deadline, rounds = [float("inf")] * len(works), time.perf_counter() + seconds, 0
    while rounds < 3 or time.perf_counter() < deadline:
        for k, work in enumerate(works):
            turn_ends = time.perf_counter() + 0.02
            while (start := time.perf_counter()) < turn_ends:
                work()
                best[k] = min(best[k], time.perf_counter() - start)
        rounds += 1
    return best


def row(work, ours, theirs, ratio, target, met):
    print(f"| {work} | {ours} | {theirs} | {ratio} | {target} | {'yes' if met else 'MISSED'} |", flush=True)


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1e3:.3g} ms"


def faster(work, ours, theirs, least):
    row(work, duration(ours), duration(theirs), f"{theirs / ours:,.0f}× faster", f"≥ {least}×", theirs / ours >= least)


def at_most(work, ours, theirs, most, show=duration):
    row(work, show(ours), show(theirs), f"{ours / theirs:.2f}×", f"≤ {most}×", ours / theirs <= most)


def megabytes(count):
    return f"{count / 1e6:.0f} MB"


def process(command):
    """Wall time and peak memory. A bare interpreter starts it, since a child inherits its parent's peak."""
    code = (
        "import resource, subprocess, sys, time; start = time.perf_counter(); "
        "subprocess.run(sys.argv[1:], check=True, capture_output=True); "
        "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    seconds, peak = map(float, subprocess.check_output([sys.executable, "-c", code, *command]).split())
    return seconds, peak * (1 if sys.platform == "darwin" else 1024)
