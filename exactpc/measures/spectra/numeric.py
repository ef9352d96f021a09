"""The principal eigenvalue and eigenvector of the multiplicative form."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from exactpc import limits
from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.base import Number, ProofArithmetic
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.notation import rational_to_sympy
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError, whole_number
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra import in_balls
from exactpc.measures.spectra.stand_ins import correct_to_its_digits

FLOAT_DIGITS = 17
_GUARD_DIGITS = 20
_LARGEST_EXPONENT = 10_000
_MODERATE_LOG = 5.0
_LARGEST_FLOAT_LOG = 80.0
_NEARLY_CONSISTENT = 1e-6


class Enclosure(NamedTuple):
    """Rigorous bounds: low <= the value <= high. `float` gives their midpoint."""

    low: Number
    high: Number

    def __float__(self) -> float:
        return as_float((self.low + self.high) / 2)


@dataclass(frozen=True)
class Precise:
    """The eigenpair of the balanced matrix m_ij w_j / w_i, which is similar to M and all ones if M is consistent."""

    table: Table
    residuals: list[list[Exact]]
    context: Any
    excess: Any  # lambda_max - n
    vector: list[Any]

    @cached_property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """Rigorous bounds on lambda_max."""
        return in_balls.interval_bounds(self.residuals, self.vector, self.context.prec)

    def log_vector(self) -> list[Any]:
        """The logarithms of M's own eigenvector, summing to zero."""
        context = self.context
        logs = [
            forms.evaluate(w, context) + context.log(x) for w, x in zip(self.table.weights, self.vector, strict=True)
        ]
        mean = context.fsum(logs) / len(logs)
        return [value - mean for value in logs]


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
    key = ("eigenpair", M.kind if M.arithmetic == "float" else None)
    known: tuple[int, Precise] | None = table_of(M).remembered.get(key)
    if known is None or known[0] < digits:
        known = table_of(M).remembered[key] = digits, _solve(at_face_value(M), digits)
    return known[1]


def _solve(table: Table, digits: int) -> Precise:
    n, residuals = table.n, table.residuals().rows
    largest = max(map(max, residuals))
    context = forms.new_context(digits + _GUARD_DIGITS)
    if not largest:
        return Precise(table, residuals, context, context.zero, [context.one] * n)
    if largest > Fraction(_LARGEST_EXPONENT):
        raise LimitError(
            f"The multiplicative form has inconsistencies beyond exp({_LARGEST_EXPONENT}), too large for its "
            "eigenvalue. Scale the additive entries down."
        )
    size = forms.evaluate(largest, context)
    # Subtracting n loses digits when the residuals are small. When they are large, the vector's error can be
    # exp(2 * largest) times the gap between the bounds, by Birkhoff's contraction theorem.
    needed = digits + 3 + max(0, int(2 * context.log10(n / size)) + 1) + int(size)
    while True:
        context.dps = needed + _GUARD_DIGITS
        rows = [[forms.Power(value).evaluate(context) for value in row] for row in residuals]
        low, high, vector = in_balls.enclose(rows, context, context.mpf(10) ** -needed)
        rounding = high * context.mpf(10) ** -(needed + _GUARD_DIGITS // 2)
        if (high - low + rounding) * 10 ** (digits + 2) <= low - n:
            return Precise(table, residuals, context, low - n, vector)
        needed *= 2


def in_floats(M: Matrix) -> tuple[float, Any]:
    """lambda_max - n and the eigenvector, scaled to sum to 1, of a float matrix."""
    if "floats" not in table_of(M).remembered:
        found = _solve_in_floats(table_of(M))
        if found is None:
            import numpy as np

            solved = precise(M, FLOAT_DIGITS)
            found = as_float(solved.excess), np.array([float(share) for share in _shares(solved)])
        table_of(M).remembered["floats"] = found
    result: tuple[float, Any] = table_of(M).remembered["floats"]
    return result


def _solve_in_floats(given: Table) -> tuple[float, Any] | None:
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


def as_float(value: Any) -> float:
    if value and not 1e-300 < value < 1e300:
        raise LimitError("This result is outside the range of floats. Ask for it with digits=15.")
    return float(value)


def rounded(value: Any, digits: int | None) -> Number:
    """A float, or a SymPy Float of the requested precision. Zero stays exact."""
    if digits is None:
        return as_float(value)
    import sympy

    return sympy.Float(value, digits) if value else sympy.S.Zero


def _shares(solved: Precise) -> list[Any]:
    values = [solved.context.exp(value) for value in solved.log_vector()]
    whole = solved.context.fsum(values)
    return [value / whole for value in values]


@correct_to_its_digits
def eigenvector(M: Matrix, digits: int | None = None) -> tuple[Number, ...]:
    """Saaty's priorities: the principal eigenvector, scaled to sum to 1.

    They are rounded: floats, or with `digits` SymPy Floats.

    >>> import exactpc as pc
    >>> eigenvector(pc.sample("leader"), digits=3)
    (0.548, 0.127, 0.270, 0.0559)
    """
    eigen_table(M, "The eigenvector")
    if digits is None and M.arithmetic == "float":
        return tuple(in_floats(M)[1].tolist())
    solved = precise(M, FLOAT_DIGITS if digits is None else checked_digits(digits))
    return tuple(float(share) if digits is None else rounded(share, digits) for share in _shares(solved))


@correct_to_its_digits
def principal_eigenvalue(M: Matrix, digits: int = 15) -> Enclosure:
    """Rational Collatz-Wielandt bounds on lambda_max, worked out in interval arithmetic.

    For a float matrix they are floats, hold for the stored ratios, and `digits` has no effect.

    >>> import exactpc as pc
    >>> principal_eigenvalue(pc.sample("leader"), digits=4)
    Enclosure(low=2059/500, high=4119/1000)
    """
    eigen_table(M, "The principal eigenvalue")
    return Enclosure(
        *(bound if isinstance(bound, float) else rational_to_sympy(bound) for bound in enclosure(M, digits))
    )


def enclosure(M: Matrix, digits: int) -> tuple[Any, Any]:
    digits = checked_digits(digits)
    if M.arithmetic == "float":
        from exactpc.arithmetic.float_table import as_floats
        from exactpc.measures.spectra import perron

        found = perron.bounds(as_floats(table_of(M)).ratios[None], in_floats(M)[1].clip(1e-150)[None])
        return found.low.item(), found.high.item()
    solved = precise(M, digits)
    if not solved.excess:
        return Fraction(M.n), Fraction(M.n)
    low, high = solved.bounds
    unit = Fraction(10) ** (int(solved.context.log10(solved.excess + M.n)) + 1 - digits)
    return max(low // unit * unit, Fraction(M.n)), -(-high // unit) * unit
