"""The principal eigenvalue and eigenvector as rounded numbers: floats, any number of digits, or rigorous bounds."""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple, TypeAlias, cast

from exactpc import limits
from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.base import Number, ProofArithmetic
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.real.notation import rational_to_sympy
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError, whole_number
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import table_of, with_table
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.spectra.stand_ins import correct_to_its_digits

if TYPE_CHECKING:
    from exactpc.measures.spectra.perron import Array

Bounds: TypeAlias = tuple[Fraction, Fraction] | tuple[float, float]

FLOAT_DIGITS = 17
_GUARD_DIGITS = 20
_MODERATE_LOG = 5.0
_LARGEST_FLOAT_LOG = 80.0
_NEARLY_CONSISTENT = 1e-6


class Enclosure(NamedTuple):
    """Rigorous bounds on a value. `float` gives their midpoint.

    Attributes
    ----------
    low, high
        low <= the value <= high.

    Examples
    --------
    >>> import exactpc as pc
    >>> float(pc.principal_eigenvalue(pc.from_upper([2, 4, 2])))
    3.0
    """

    low: Number
    high: Number

    def __float__(self) -> float:
        return as_float(cast(Fraction, (self.low + self.high) / 2))


class Precise(NamedTuple):
    """low <= lambda_max <= high, and the logarithms of the eigenvector, which sum to 0."""

    low: Fraction
    high: Fraction
    logs: list[Fraction]


def checked_digits(digits: object) -> int:
    if (count := whole_number("digits", digits, 1)) > limits.MAX_PRECISION:
        raise LimitError(f"The precision is limited to {limits.MAX_PRECISION:,} digits. Ask for fewer.")
    return count


def eigen_table(M: Matrix, purpose: str) -> Table:
    table = table_of(require_complete(M, purpose))
    rounded = isinstance(table.arithmetic, ProofArithmetic)
    table.arithmetic.require_numbers(
        "a rounded eigenpair instead of exact_eigenpair(M)" if rounded else "an eigenvalue"
    )
    return table


def at_face_value(M: Matrix) -> Table:
    """The exact table, or the one whose upper entries are a float matrix's exact binary values."""
    if M.arithmetic == "exact":
        return table_of(M)
    entries = M.to_numpy().tolist()
    convert = (lambda value: value) if M.kind == "additive" else logarithms.log
    return Table(EXACT, entries).from_upper(lambda i, j: convert(Fraction(entries[i][j])))


def precise(M: Matrix, digits: int) -> Precise:
    """Both lambda_max - n and the eigenvector's entries, to `digits` significant digits."""
    table = table_of(M)
    # A shift keeps the eigenvalue and moves the eigenvector as it moves the weights, so it needs no solving.
    source = table.unshifted() if M.arithmetic == "exact" else table
    key = ("eigenpair", M.kind if M.arithmetic == "float" else None)
    known: tuple[int, Precise] | None = source.remembered.get(key)
    if known is None or known[0] < digits:
        known = source.remembered[key] = digits, _solve(at_face_value(with_table(M, source)), digits)
    if source is table:
        return known[1]
    shift = (_to_decimals(forms.as_exact(value), digits) for value in table.shift_from(source))
    return known[1]._replace(logs=[log + step for log, step in zip(known[1].logs, shift, strict=True)])


def _solve(table: Table, digits: int) -> Precise:
    own = table.with_own_weights() if table.has_other_weights else table
    if own.is_consistent():
        return Precise(
            Fraction(table.n), Fraction(table.n), [_to_decimals(forms.as_exact(w), digits) for w in own.weights]
        )
    from exactpc.measures.spectra.in_balls import refine

    return Precise(*refine(table.rows, digits))


def _to_decimals(value: Exact, digits: int) -> Fraction:
    """A rational that agrees with the value to more than `digits` places after the point."""
    whole_bits = int(abs(logarithms.approximate(value, 1))).bit_length()
    return logarithms.approximate(value, whole_bits + 4 * (digits + _GUARD_DIGITS))


def in_floats(M: Matrix) -> tuple[float, Array]:
    """lambda_max - n and the eigenvector, scaled to sum to 1, of a float matrix."""
    if "floats" not in table_of(M).remembered:
        found = _solve_in_floats(table_of(M))
        if found is None:
            import numpy as np

            found = as_float(precise(M, FLOAT_DIGITS).low - M.n), np.array(_shares(M, None))
        table_of(M).remembered["floats"] = found
    result: tuple[float, Array] = table_of(M).remembered["floats"]
    return result


def _solve_in_floats(given: Table) -> tuple[float, Array] | None:
    """None if floats cannot settle the eigenvector."""
    import numpy as np

    from exactpc.arithmetic.float_table import as_floats
    from exactpc.measures.spectra import perron

    table = as_floats(given)
    logs = None if table.size_bound() < _MODERATE_LOG else table.residuals().to_numpy("additive")
    if logs is not None and logs.max() > _LARGEST_FLOAT_LOG:
        return None
    found = perron.solve_one(table.ratios if logs is None else np.exp(logs), is_moderate=logs is None)
    if found is None:
        return None
    excess, vector = found[0] - table.n, found[1]
    if excess < _NEARLY_CONSISTENT:
        # The subtraction has lost the digits, but lambda - n is also the mean over rows of sum(cosh(e_ij) - 1).
        errors = (table.rows if logs is None else logs) - np.subtract.outer(np.log(vector), np.log(vector))
        excess = 0.0 if table.is_consistent() else float((2 * np.sinh(errors / 2) ** 2).sum() / table.n)
    if logs is not None:
        weights = np.array(table.weights) + np.log(vector)
        vector = np.exp(weights - weights.max())
        vector /= vector.sum()
    return excess, vector


def as_float(value: Fraction) -> float:
    if value and not 1e-300 < value < 1e300:
        raise LimitError("This result is outside the range of floats. Ask for it with digits=15.")
    return float(value)


def rounded(value: Fraction, digits: int | None) -> Number:
    """A float, or a SymPy Float of the requested precision. Zero stays exact."""
    if digits is None:
        return as_float(value)
    import sympy

    near = forms.context_for(digits + _GUARD_DIGITS).fdiv(value.numerator, value.denominator)
    return sympy.Float(near, digits) if value else sympy.S.Zero


def _shares(M: Matrix, digits: int | None) -> list[Number]:
    logs = precise(M, digits or FLOAT_DIGITS).logs
    top = max(logs)
    context = forms.context_for((digits or FLOAT_DIGITS) + _GUARD_DIGITS + int(top - min(logs)).bit_length() // 3)
    values = [context.exp(context.fdiv(*(log - top).as_integer_ratio())) for log in logs]
    whole = context.fsum(values)
    if digits is None:
        return [float(value / whole) for value in values]
    import sympy

    return [sympy.Float(value / whole, digits) for value in values]


@correct_to_its_digits
def eigenvector(M: Matrix, digits: int | None = None) -> tuple[Number, ...]:
    """Saaty's priorities: the positive v with M v = lambda_max v, scaled to sum to 1.

    Parameters
    ----------
    M
        A matrix of numbers, of either kind, with no missing pairs.
    digits
        How many significant digits to give.

    Returns
    -------
    A tuple of floats, or with `digits` of SymPy Floats.

    References
    ----------
    Saaty, A scaling method for priorities in hierarchical structures (1977). Not checked against the article.

    Examples
    --------
    >>> import exactpc as pc
    >>> eigenvector(pc.sample("leader"), digits=3)
    (0.548, 0.127, 0.270, 0.0559)
    """
    if digits is None and is_traced(M):
        return followed(eigenvector, M)
    eigen_table(M, "The eigenvector")
    if digits is None and M.arithmetic == "float":
        return tuple(in_floats(M)[1].tolist())
    return tuple(_shares(M, None if digits is None else checked_digits(digits)))


@correct_to_its_digits
def principal_eigenvalue(M: Matrix, digits: int = 15) -> Enclosure:
    """Rigorous bounds on lambda_max: the least and the greatest (M v)_i / v_i, for a v near the eigenvector.

    These are the Collatz-Wielandt bounds, worked out in interval arithmetic.

    Parameters
    ----------
    M
        A matrix of numbers, of either kind, with no missing pairs.
    digits
        The significant digits of the bounds. It has no effect for a float matrix.

    Returns
    -------
    An `Enclosure` of rationals. For a float matrix they are floats, and hold for the stored ratios.

    Examples
    --------
    >>> import exactpc as pc
    >>> principal_eigenvalue(pc.sample("leader"), digits=4)
    Enclosure(low=2059/500, high=4119/1000)
    """
    eigen_table(M, "The principal eigenvalue")
    return Enclosure(
        *(bound if isinstance(bound, float) else rational_to_sympy(bound) for bound in enclosure(M, digits))
    )


def enclosure(M: Matrix, digits: int) -> Bounds:
    digits = checked_digits(digits)
    if M.arithmetic == "float":
        from exactpc.arithmetic.float_table import as_floats
        from exactpc.measures.spectra import perron

        found = perron.bounds(as_floats(table_of(M)).ratios[None], in_floats(M)[1].clip(1e-150)[None])
        return found.low.item(), found.high.item()
    low, high, _ = precise(M, digits)
    unit = Fraction(10) ** (Decimal(int(high)).adjusted() + 1 - digits)
    return (low, high) if low == high else (max(low // unit * unit, Fraction(M.n)), -(-high // unit) * unit)
