"""Proofs for every size, and the check of the paper."""

import time

from theorems import THEOREMS
from timing import at_most, best_times

import exactpc as pc


def seconds_to_prove(theorem):
    start = time.process_time()
    if pc.prove(theorem.claim, "all", progress=False, **theorem.options).status != "proved":
        raise SystemExit("A theorem was not proved for every n.")
    return time.process_time() - start


def every_size():
    slowest = max(map(seconds_to_prove, THEOREMS.values()))
    at_most(f"The slowest of {len(THEOREMS)} published results, proved for every n", slowest, 10, 1)


def verify():
    (seconds,) = best_times(lambda: pc.verify(progress=False))
    at_most("`verify`, all claims of the paper", seconds, 8, 1)


BENCHMARKS = [every_size, verify]
