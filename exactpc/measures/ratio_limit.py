"""A limit on CR, and the proof that a matrix meets or misses it."""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exactpc import limits
from exactpc.arithmetic import intake
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.errors import ArgumentError, LimitError, quote
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.measures.random_indices import TableChoice, index_for
from exactpc.measures.rankings import rational_ratios
from exactpc.measures.spectra import numeric

if TYPE_CHECKING:
    from flint import fmpq_mat

USUAL_LIMIT = "0.1"
_DIGITS = (13, 40, 200)


class RatioLimit(NamedTuple):
    """CR is at most `ratio`, by the random index of `table`, exactly when lambda_max is at most `eigenvalue`."""

    ratio: Fraction
    table: TableChoice
    random_index: Fraction
    eigenvalue: Fraction

    @classmethod
    def of(cls, n: int, limit: object, table: TableChoice) -> RatioLimit:
        name, index = index_for(n, table)
        try:
            ratio = intake.forced_exact(intake.read_number(limit))
        except BadNumberError:
            ratio = None
        if not isinstance(ratio, Fraction) or not 0 <= ratio <= limits.MAX_RATIO_LIMIT:
            raise ArgumentError(
                f"The limit on CR must be a decimal or a fraction from 0 to {limits.MAX_RATIO_LIMIT:,}, such as 0.1, "
                f"not {quote(limit)}."
            )
        printed = Fraction(repr(index))
        return cls(ratio, name, printed, n + (n - 1) * ratio * printed)

    def proof_for(self, M: Matrix) -> tuple[Fraction | float, Fraction | float]:
        """Bounds on lambda_max of a matrix that `is_met_by` has accepted, and so none beyond the limit."""
        low, high = numeric.enclosure(M, _DIGITS[0])
        return min(low, self.eigenvalue), min(high, self.eigenvalue)

    def is_met_by(self, M: Matrix) -> bool:
        """Decided by enclosures of lambda_max, and if it is too near the limit for them, by its polynomial."""
        if table_of(M).is_consistent():
            return True
        if self.eigenvalue == M.n:
            return False
        for digits in _DIGITS:
            low, high = numeric.enclosure(M, digits)
            if high <= self.eigenvalue or low > self.eigenvalue:
                return bool(high <= self.eigenvalue)
            M = with_table(M, numeric.at_face_value(M))
        rows = rational_ratios(M)
        if rows is None:
            raise LimitError(f"CR agrees with the limit to {_DIGITS[-1]} digits. Use a slightly different limit.")
        return _dominates(self.eigenvalue, rows)


def _dominates(bound: Fraction, matrix: fmpq_mat) -> bool:
    """Tell whether bound >= lambda_max, which is when det((bound + x) I - M) has no negative coefficient."""
    from flint import fmpq, fmpq_poly

    shifted = matrix.charpoly()(fmpq_poly([fmpq(bound.numerator, bound.denominator), 1]))
    return all(c >= 0 for c in shifted.coeffs())
