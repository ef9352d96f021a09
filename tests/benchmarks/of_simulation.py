"""The Monte Carlo study."""

import numpy as np
from timing import EXACTPC, at_most, best_times, megabytes, process

import exactpc as pc


def study():
    stacks = [pc.random_matrices(n, 500, k / 10, seed=k) for n in range(5, 10) for k in range(10, 51)]
    (eigenvalues,) = best_times(lambda: [np.linalg.eigvals(stack) for stack in stacks])
    seconds, memory = min(process([*EXACTPC, "simulate"]) for _ in range(3))
    at_most("The default study as a process, against `eigvals` alone", seconds, eigenvalues, 1.5)
    at_most("Its peak memory", memory, 500e6, 1, megabytes)
    longer, more = process([*EXACTPC, "simulate", "--profiles", "5000"])
    at_most("The study at 10× the size, against the default", longer, seconds, 11)
    at_most("Its peak memory, against the default", more, memory, 1.5, megabytes)


BENCHMARKS = [study]
