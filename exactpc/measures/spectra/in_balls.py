"""The principal eigenpair of an exact matrix to any precision, with rigorous bounds, in FLINT's ball arithmetic.

For any positive x, the Collatz-Wielandt bounds say that the eigenvalue lies between the least and the greatest of
(Bx)_i / x_i. B is the balanced matrix m_ij w_j / w_i, which is similar to M and all ones if M is consistent.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from flint import arb, arb_mat

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.logarithms import CONSTANT, Exact, LogNumber
from exactpc.arithmetic.real.balls import precision
from exactpc.errors import LimitError

_GUARD_BITS = 64
# The 2**k-th root of a matrix's 2**k-th power tells the eigenvalue's size, even for extreme entries.
_SQUARINGS_FOR_SIZE = 20


def refine(entries: Sequence[Sequence[Exact]], digits: int) -> tuple[Fraction, Fraction, list[Fraction]]:
    """Bounds on lambda_max and the logarithms of the eigenvector, for an inconsistent matrix in additive form.

    They give lambda_max - n and the eigenvector's entries to `digits` significant digits.
    """
    n, wanted = len(entries), math.ceil((digits + 3) * math.log2(10))
    spare, cancelled = 32, 0
    while True:
        bits = wanted + spare + cancelled + _GUARD_BITS
        with precision(bits):
            means, residuals = _balanced(entries, bits)
            tolerance = arb(2) ** -(wanted + spare)
            if max(value.rad() for value in residuals) * 2**16 > tolerance:
                cancelled += bits  # huge entries use up precision before they cancel in the residuals
                continue
            largest = float(max(value.abs_upper() for value in residuals))
            if largest > limits.MAX_RESIDUAL + 1e-9:
                raise LimitError(
                    f"The multiplicative form has inconsistencies beyond exp({limits.MAX_RESIDUAL}), too large for its "
                    "eigenvalue. Scale the additive entries down."
                )
            # By Birkhoff's contraction theorem the vector's error can be exp(2 * largest) times the bounds' gap.
            if 3 * largest <= spare:
                low, high, vector = _enclose(_ratios(n, residuals), tolerance)
                if (high - low) * 2**wanted < low - n:  # with small residuals this subtraction loses digits
                    logs = [mean + x.log() for mean, x in zip(means, vector, strict=True)]
                    centre = sum(logs, arb(0)) / n
                    return _fraction(low), _fraction(high), [_fraction(x - centre) for x in logs]
        spare = max(4 * spare, math.ceil(3 * largest))


def exp_bounds(exponent: Exact, bits: int) -> tuple[Fraction, Fraction]:
    """Rationals that enclose exp(exponent), and close in on it as `bits` grows."""
    with precision(bits):
        power = _ball(exponent, bits, {}).exp()
        return _fraction(power.lower()), _fraction(power.upper())


def _ball(value: Exact, bits: int, logs: dict[int, arb]) -> arb:
    """`logs` remembers the logarithms of integers from one call to the next."""
    if isinstance(value, LogNumber) and not value.is_long():
        total = arb(0)
        for base, c in value.terms.items():
            if base not in logs:
                logs[base] = arb(1) if base == CONSTANT else arb(base).log()
            total += logs[base] * c
        return total / value.denominator
    near = logarithms.approximate(value, bits)
    return arb(near.numerator) / near.denominator * arb(1, (1, 1 - bits))


def _fraction(value: arb) -> Fraction:
    """The middle of a ball."""
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _balanced(entries: Sequence[Sequence[Exact]], bits: int) -> tuple[list[arb], list[arb]]:
    """The row means, and the residuals above the diagonal."""
    n, logs = len(entries), dict[int, arb]()
    upper = {(i, j): _ball(entries[i][j], bits, logs) for i, j in combinations(range(n), 2)}
    sums = [arb(0)] * n
    for (i, j), value in upper.items():
        sums[i] += value
        sums[j] -= value
    means = [(total / n).mid() for total in sums]
    return means, [value - means[i] + means[j] for (i, j), value in upper.items()]


def _ratios(n: int, upper: Sequence[arb]) -> arb_mat:
    one = arb(1)
    rows = [[one] * n for _ in range(n)]
    for (i, j), value in zip(combinations(range(n), 2), upper, strict=True):
        rows[i][j] = value.exp()
        rows[j][i] = one / rows[i][j]
    return arb_mat(rows)


def _enclose(matrix: arb_mat, tolerance: arb) -> tuple[arb, arb, list[arb]]:
    """Bounds within a relative `tolerance` of each other, and the vector that gave them."""
    for vector, image in _ever_better_vectors(matrix):
        quotients = [y / x for x, y in zip(vector.entries(), image.entries(), strict=True)]
        low, high = min(q.lower() for q in quotients), max(q.upper() for q in quotients)
        if high - low <= tolerance * low:
            break
    return low, high, vector.entries()


def _ever_better_vectors(matrix: arb_mat) -> Iterator[tuple[arb_mat, arb_mat]]:
    n = matrix.nrows()
    vector = ones = arb_mat(n, 1, [1] * n)
    # Power iteration is cheap and usually enough. Give it about the time that squaring would take.
    for _ in range(20 * n):
        image = matrix * vector
        yield vector, image
        vector = image.mid()
    power = matrix
    for _ in range(_SQUARINGS_FOR_SIZE):
        power = (power * power).mid()
    size = (max(power.entries()).log() / 2**_SQUARINGS_FOR_SIZE).exp()
    # Adding that to the diagonal shrinks the other eigenvalues of the same modulus, as a strong cycle has.
    power = matrix + size
    while True:
        power = power * power
        power = (power / max(power.mid().entries())).mid()
        vector = (power * ones).mid()
        yield vector, matrix * vector
