"""Rankings by other methods than the geometric mean."""

import contextlib
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from exactpc.arithmetic.base import Number, Result, near_ties
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.in_integers import TranscendentalError, spectrum_of

TIE_DIGITS = 40


class Standing(NamedTuple):
    """Priorities and their ranking. If not `exact_ties`, a tie is agreement to rounding."""

    priorities: Sequence[Result]
    groups: list[list[int]]
    exact_ties: bool


def column_means(M: Matrix) -> tuple[Number, ...]:
    """The textbook priorities: scale each column to sum to 1, and average each row.

    They are exact if every ratio is rational, and floats otherwise.

    >>> import exactpc as pc
    >>> column_means(pc.multiplicative([[1, 2, 2], ["1/2", 1, 2], ["1/2", "1/2", 1]]))
    (103/210, 131/420, 83/420)
    """
    priorities = by_column_means(require_complete(M, "The mean of normalised columns")).priorities
    return tuple(value if isinstance(value, float) else EXACT.export(value) for value in priorities)


def by_geometric_mean(M: Matrix) -> Standing:
    table = table_of(M)
    return Standing(table_of(M).priorities(), table.arithmetic.ranking(table.weights), M.arithmetic == "exact")


def by_column_means(M: Matrix) -> Standing:
    rows = _rational_ratios(M)
    if rows is None:
        import numpy as np

        logs = table_of(M).to_numpy("additive")  # the ratios themselves may be too large for floats
        shares = np.logaddexp.reduce(logs - np.logaddexp.reduce(logs, axis=0), axis=1) - np.log(M.n)
        return Standing(np.exp(shares).tolist(), FloatArithmetic(10).ranking(shares.tolist()), exact_ties=False)
    sums = [sum(column) for column in zip(*rows, strict=True)]
    means = [EXACT.total(x / whole for x, whole in zip(row, sums, strict=True)) / M.n for row in rows]
    return Standing(means, EXACT.ranking(means), exact_ties=True)


def by_eigenvector(M: Matrix) -> Standing:
    if M.arithmetic == "float":
        return _in_floats(numeric.in_floats(M)[1])
    if table_of(M).is_consistent() or M.n <= 3:  # then it is the geometric mean
        return by_geometric_mean(M)
    logs = numeric.precise(M, TIE_DIGITS + 10).log_vector()
    groups = near_ties(logs, range(M.n), lambda x, y: bool((x - y) * 10**TIE_DIGITS >= 1))
    exact = len(groups) == M.n or ((rows := _rational_ratios(M)) is not None and _is_equitable(rows, groups))
    if not exact:
        with contextlib.suppress(TranscendentalError, LimitError):
            groups, exact = spectrum_of(table_of(M), any_digits=True).ranking, True
    return Standing(numeric.eigenvector(M), groups, exact_ties=exact)


def _is_equitable(rows: list[list[Fraction]], groups: list[list[int]]) -> bool:
    """If a group's members all give each group the same total, the eigenvector is constant on the groups."""
    totals = [[sum(row[k] for k in group) for group in groups] for row in rows]
    return all(totals[k] == totals[group[0]] for group in groups for k in group)


def _rational_ratios(M: Matrix) -> list[list[Fraction]] | None:
    if M.arithmetic == "float":
        return None
    rows = table_of(M).shown_rows("multiplicative")
    return rows if all(isinstance(value, Fraction) for row in rows for value in row) else None


def _in_floats(priorities: Any) -> Standing:
    import numpy as np

    logs = np.log(np.maximum(priorities, 1e-300)).tolist()
    return Standing(priorities.tolist(), FloatArithmetic(10).ranking(logs), exact_ties=False)
