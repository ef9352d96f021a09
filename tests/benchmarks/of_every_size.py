"""Proofs for every size, against proofs for one."""

from timing import at_most, best_times

import exactpc as pc


def proved(claim, n):
    if pc.prove(claim, n, progress=False).status != "proved":
        raise SystemExit(f"Not proved for n = {n}.")


def keeps_pythagoras(A):
    tied = pc.equate(A, 0, 1)
    return pc.frobenius_norm(A) ** 2 == pc.frobenius_norm(tied) ** 2 + pc.frobenius_distance(A, tied) ** 2


def every_size():
    every, one = best_times(lambda: proved(keeps_pythagoras, "all"), lambda: proved(keeps_pythagoras, 20))
    at_most("Pythagoras for EQ proved for every n, against n = 20 alone", every, one, 1)


def verify():
    (seconds,) = best_times(lambda: pc.verify(progress=False))
    at_most("`verify`, all claims of the paper", seconds, 8, 1)


BENCHMARKS = [every_size, verify]
