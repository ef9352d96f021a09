"""Rank by the eigenvector instead.

A shift d multiplies entry k of the eigenvector by exp(d[k]). So the algorithms apply unchanged to a view of the
matrix whose weights are the eigenvector's logarithms.
"""

from dataclasses import replace
from fractions import Fraction
from typing import Literal, TypeAlias

from exactpc import limits
from exactpc.arithmetic.exact import RoundedArithmetic
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError, require_choice
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.measures.spectra import numeric

Ranking: TypeAlias = Literal["geometric-mean", "eigenvector"]
RANKINGS: tuple[Ranking, ...] = ("geometric-mean", "eigenvector")

_SPARE_DIGITS = 3


def ranked_view(A: Matrix, ranking: str, digits: int | None) -> Matrix:
    """A itself, or its view in floats or to `digits` decimals."""
    require_choice("ranking", ranking, RANKINGS)
    if ranking == "geometric-mean":
        if digits is not None:
            raise ArgumentError('digits applies only with ranking="eigenvector". Leave it out.')
        return A
    numeric.eigen_table(A, "Ranking by eigenvector")
    if digits is None:
        import numpy as np

        from exactpc.arithmetic.float_table import as_floats

        table = as_floats(table_of(A), A.kind)
        vector = np.array(numeric.eigenvector(A))
        logs = np.log(vector) if vector.min() > 1e-290 else np.array(numeric.precise(A, 17).logs, dtype=float)
        return with_table(A, table.weighted_by((logs - logs.mean()).tolist(), table.covering(10.0)))
    if (digits := numeric.checked_digits(digits)) > limits.MAX_RANKING_DIGITS:
        raise LimitError(f"Ranking by eigenvector is limited to {limits.MAX_RANKING_DIGITS:,} digits. Ask for fewer.")
    solved = numeric.precise(A, digits + 3 * _SPARE_DIGITS)
    unit = 10 ** (digits + 2 * _SPARE_DIGITS)
    weights = [Fraction(round(value * unit), unit) for value in solved.logs]
    return with_table(A, numeric.at_face_value(A).weighted_by(weights, RoundedArithmetic(digits, _SPARE_DIGITS)))


def plain_matrix(view: Matrix) -> Matrix:
    """An ordinary matrix with the entries of a view, or of a shift of one."""
    table: Table = table_of(view)
    if not table.has_other_weights:
        return view
    accuracy = (
        f"to {table.arithmetic.digits} digits" if isinstance(table.arithmetic, RoundedArithmetic) else "in floats"
    )
    note = f"Approximate: its ties and leads hold under the eigenvector, {accuracy}. It is nearest among shifts only."
    return replace(with_table(view, table.with_own_weights()), notes=(note,))
