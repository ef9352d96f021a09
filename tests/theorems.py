"""Results of the field as claims, written as a user would. The rows are numbered as in the manual's table."""

from fractions import Fraction
from typing import NamedTuple

import exactpc as pc

K, GCI = pc.koczkodaj_index, pc.geometric_consistency_index


class Theorem(NamedTuple):
    claim: object
    options: dict


def about_ratios(claim, **options):
    return Theorem(claim, {"kind": "multiplicative", **options})


def about_differences(claim, **options):
    return Theorem(claim, options)


def L(M):
    return pc.exact_eigenpair(M).value


def v(M):
    return pc.exact_eigenpair(M).vector


def CI(M):
    return pc.exact_eigenpair(M).consistency_index


def G(M, N):
    return pc.Group([M, N]).matrix


def power(M, b):
    return pc.from_function(lambda i, j: M[i, j] ** b, M.n)


def C(M, x):
    """All ones, except for x at (0, 1). M gives only the size."""
    return pc.from_function(lambda i, j: 1, M.n).with_entry(0, 1, x)


def consistent_part(A):
    return pc.from_weights(A.weights(), kind="additive")


def pythagoras(A):
    part = consistent_part(A)
    return pc.frobenius_norm(A) ** 2 == pc.frobenius_norm(part) ** 2 + pc.frobenius_distance(A, part) ** 2


def gci_by_triads(A):
    n = A.n
    squares = pc.total(lambda i, j, k: (A[i, j] + A[j, k] - A[i, k]) ** 2, n, increasing=True)
    return GCI(A) == squares / (n * (n - 1) * (n - 2) // 6) / 3


def weights_of_a_group(M, N):
    w, first, second = G(M, N).weights(), M.weights(), N.weights()
    return pc.every(lambda i: w[i] ** 2 == first[i] * second[i], M.n)


def change_of_gci(A, s):
    n, w = A.n, A.weights()
    change = GCI(A.with_entry(0, 1, A[0, 1] + s)) - GCI(A)
    return n * (n - 1) * (n - 2) * change == 2 * s * ((n - 2) * s + 2 * n * (A[0, 1] - w[0] + w[1]))


def cycle_keeps_weights(M, x):
    changed = M.with_entry(0, 1, x * M[0, 1]).with_entry(1, 2, x * M[1, 2]).with_entry(2, 0, x * M[2, 0])
    return changed.weights() == M.weights()


def sum_for_the_eigenvalue(M):
    u = v(M)
    return M.n * L(M) == pc.total(lambda i, j: M[i, j] * u[j] / u[i], M.n)


def order_of_intensities(power_of_gap):
    return about_ratios(
        lambda M: M.weights()[0] / M.weights()[1] > M.weights()[2] / M.weights()[3],
        assuming=lambda M: M[0, 1] / M[2, 3] > 1 / (1 - K(M)) ** power_of_gap,
    )


def nobody_is_underrated(M):
    w = M.weights()
    return pc.every(lambda i: pc.some(lambda j: j != i and w[i] / w[j] >= M[i, j], M.n), M.n)


def order_in_corner(M, x):
    u = v(C(M, x))
    return u[1] <= u[2] <= u[0] <= x * u[1]


def blend_has_no_larger_eigenvalue(M, s):
    u = v(M)
    return L(pc.from_function(lambda i, j: M[i, j] ** s * (u[i] / u[j]) ** (1 - s), M.n)) <= L(M)


def inverse_column_sums(M):
    return pc.total(lambda j: 1 / pc.total(lambda i: M[i, j], M.n), M.n)


def harmonic_index(M):
    n = M.n
    return (n / inverse_column_sums(M) - n) * (n + 1) / (n * (n - 1))


def has_triads(M, *_):
    return M.n >= 3


THEOREMS = {
    1: about_ratios(lambda M: pc.total(lambda i: M.priorities()[i], M.n) == 1),
    2: about_differences(pythagoras),
    3: about_differences(gci_by_triads, assuming=has_triads),
    4: about_ratios(weights_of_a_group, matrices=2),
    5: about_differences(change_of_gci, scalars=1, assuming=has_triads),
    6: about_ratios(cycle_keeps_weights, scalars=1, assuming=lambda M, x: x > 0),
    7: about_ratios(sum_for_the_eigenvalue),
    8: about_differences(
        lambda A, B: pc.frobenius_distance(A, consistent_part(A)) <= pc.frobenius_distance(A, consistent_part(B)),
        matrices=2,
    ),
    9: about_ratios(lambda M, N: GCI(G(M, N)) <= (GCI(M) + GCI(N)) / 2, matrices=2),
    10: about_ratios(lambda M: L(M) >= M.n),
    11: about_ratios(lambda M: (L(M) == M.n) == pc.is_consistent(M)),
    12: about_ratios(lambda M: v(M)[0] >= v(M)[1], assuming=lambda M: pc.every(lambda j: M[0, j] >= M[1, j], M.n)),
    13: about_ratios(lambda M: L(M) <= pc.largest(lambda i: pc.total(lambda j: M[i, j], M.n), M.n)),
    14: about_ratios(lambda M: L(M.transposed()) == L(M)),
    15: about_ratios(lambda M, N: L(G(M, N)) <= max(L(M), L(N)), matrices=2),
    16: about_ratios(lambda M: L(M) <= 1 + (M.n - 1) * (9 + Fraction(1, 9)) / 2, within=9),
    17: about_ratios(lambda M, b: K(power(M, b)) >= K(M), scalars=1, assuming=lambda M, b: b >= 1),
    18: about_ratios(lambda M: CI(M) <= 1 / (1 - K(M)) - 1),
    19: about_ratios(lambda M: v(M)[0] > v(M)[1], assuming=lambda M: M[0, 1] > 1 / (1 - K(M))),
    20: order_of_intensities(2),
    21: about_ratios(nobody_is_underrated),
    22: about_ratios(lambda M, x: CI(C(M, x)) <= x / M.n**2, scalars=1, assuming=lambda M, x: x >= 1 and M.n >= 3),
    23: about_ratios(lambda M, x, y: L(C(M, x)) <= L(C(M, y)), scalars=2, assuming=lambda M, x, y: 1 <= x <= y),
    24: about_ratios(order_in_corner, scalars=1, assuming=lambda M, x: x >= 1),
    25: about_ratios(blend_has_no_larger_eigenvalue, scalars=1, assuming=lambda M, s: 0 < s < 1),
    26: about_ratios(lambda M: inverse_column_sums(M) <= 1),
}

# Each with the least size at which it fails. By row 16, L <= 50 holds up to n = 11.
NEAR_MISSES = {
    "one power of 1 - K": (order_of_intensities(1), 5),
    "L <= 50": (about_ratios(lambda M: L(M) <= 50, within=9), 12),
    "the diagonal": (about_ratios(lambda M: pc.every(lambda i, j: M[i, j] + M[j, i] > 2, M.n)), 2),
}

# False at n = 8, where random matrices seldom show it.
THIN = {
    "harmonic": about_ratios(
        lambda M, b: harmonic_index(power(M, b)) >= harmonic_index(M), scalars=1, assuming=lambda M, b: b >= 1
    ),
    "efficient": about_ratios(
        lambda M: pc.efficiency(M).efficient, assuming=lambda M: pc.consistency_ratio(M) < Fraction(1, 100)
    ),
}
