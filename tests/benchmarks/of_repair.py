"""The fewest judgments that repair CR."""

import random
import time
from itertools import combinations, count
from math import comb

import brute_force
import numpy as np
from draws import SAATY
from timing import best_times, faster

import exactpc as pc


def needing_three(n):
    """A nearly consistent matrix on Saaty's scale, with four judgments drawn anew."""
    for seed in count():
        generator = random.Random(seed)
        weights = [generator.uniform(1, 9) for _ in range(n)]
        upper = [min(SAATY, key=lambda x, r=a / b: abs(np.log(float(x) / r))) for a, b in combinations(weights, 2)]
        for k in generator.sample(range(len(upper)), 4):
            upper[k] = generator.choice(SAATY)
        if len(pc.repair(pc.from_upper(upper)).changes) == 3:
            yield upper


def repair():
    cases = needing_three(7)
    uppers = [next(cases) for _ in range(5)]
    slowest = max(best_times(lambda upper=upper: pc.repair(pc.from_upper(upper)), seconds=0)[0] for upper in uppers)
    array, pairs = pc.from_upper(uppers[0]).to_numpy(), list(combinations(range(7), 2))
    start = time.perf_counter()
    for _ in range(10):
        np.linalg.eigvals(brute_force.candidates(array, random.sample(pairs, 3)))
    each = (time.perf_counter() - start) / (10 * 17**3)
    estimate = each * sum(comb(len(pairs), k) * 16**k for k in (1, 2, 3))
    faster("Repair, n = 7, three changes, slowest of 5, against brute force (estimated)", slowest, estimate, 100)


BENCHMARKS = [repair]
