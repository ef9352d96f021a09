"""The principal eigenvalue and eigenvector of a positive matrix, to any precision.

For any positive x, the Collatz-Wielandt bounds say that the eigenvalue lies between the least
and the greatest of (Bx)_i / x_i. All sums here have positive terms, so nothing cancels.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, TypeAlias

from exactpc.arithmetic.logarithms import Exact, approximate

Vector: TypeAlias = list[Any]
Rows: TypeAlias = list[Vector]

# The 2**k-th root of a matrix's 2**k-th power tells the eigenvalue's size, even for extreme entries.
_SQUARINGS_FOR_SIZE = 20


def enclose(rows: Rows, context: Any, tolerance: Any) -> tuple[Any, Any, Vector]:
    """Bounds within a relative `tolerance` of each other, and the vector that gave them.

    The context needs some digits more than the tolerance, or the bounds never meet.
    """
    for vector, image in _ever_better_vectors(rows, context):
        ratios = [y / x for x, y in zip(vector, image, strict=True)]
        low, high = min(ratios), max(ratios)
        if high - low <= tolerance * low:
            break
    return low, high, vector


def _ever_better_vectors(rows: Rows, context: Any) -> Iterator[tuple[Vector, Vector]]:
    n = len(rows)
    vector = [context.one] * n
    # Power iteration is cheap and usually enough. Give it about the time that squaring would take.
    for _ in range(20 * n):
        image = [context.fdot(row, vector) for row in rows]
        yield vector, image
        vector = image
    power = rows
    for _ in range(_SQUARINGS_FOR_SIZE):
        power = _square(power, context)
    size = context.exp(context.log(max(map(max, power))) / 2**_SQUARINGS_FOR_SIZE)
    # Adding that to the diagonal shrinks the other eigenvalues of the same modulus, as a strong cycle has.
    power = [[entry + size * (i == j) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    while True:
        power = _square(power, context)
        top = max(map(max, power))
        power = [[entry / top for entry in row] for row in power]
        vector = [context.fsum(row) for row in power]
        yield vector, [context.fdot(row, vector) for row in rows]


def _square(rows: Rows, context: Any) -> Rows:
    columns = list(zip(*rows, strict=True))
    return [[context.fdot(row, column) for column in columns] for row in rows]


def exp_interval(value: Exact, precision: int) -> Any:
    """An interval of mpmath's low-level numbers that holds exp(value)."""
    from mpmath import libmp

    near = approximate(value, precision)
    error = abs(near) / 2 ** (precision - 1)
    low, high = near - error, near + error
    ends = (
        libmp.from_rational(low.numerator, low.denominator, precision, libmp.round_floor),
        libmp.from_rational(high.numerator, high.denominator, precision, libmp.round_ceiling),
    )
    return libmp.mpi_exp(ends, precision)


def interval_bounds(logs: Sequence[Sequence[Exact]], vector: Vector, precision: int) -> tuple[Fraction, Fraction]:
    """The bounds for the matrix exp(logs), with every rounding directed outwards."""
    from mpmath import libmp

    points = [(x._mpf_, x._mpf_) for x in vector]
    ends = []
    for row, own in zip(logs, points, strict=True):
        total = (libmp.fzero, libmp.fzero)
        for value, x in zip(row, points, strict=True):
            total = libmp.mpi_add(total, libmp.mpi_mul(exp_interval(value, precision), x, precision), precision)
        ends += [Fraction(*map(int, libmp.to_rational(end))) for end in libmp.mpi_div(total, own, precision)]
    return min(ends), max(ends)
