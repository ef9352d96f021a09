"""Rankings by other methods than the geometric mean."""

from __future__ import annotations

import contextlib
import numbers
import operator
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, cast

from exactpc import limits
from exactpc.arithmetic.base import Number, Result, near_ties
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.arithmetic.logarithms import CONSTANT, LogNumber
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import table_of
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.in_integers import TranscendentalError, spectrum_of

if TYPE_CHECKING:
    from flint import fmpq_mat

    from exactpc.measures.spectra.perron import Array


class Standing(NamedTuple):
    """Priorities and their ranking. If not `exact_ties`, a tie is agreement to rounding."""

    priorities: Sequence[Result]
    groups: list[list[int]]
    exact_ties: bool


def column_means(M: Matrix) -> tuple[Number, ...]:
    """The textbook priorities: the mean over j of m_ij / c_j, where c_j is the sum of column j.

    Parameters
    ----------
    M
        A matrix of numbers, of either kind, with no missing pairs.

    Returns
    -------
    A tuple that sums to 1. It is exact if every ratio is rational, and in floats otherwise.

    Examples
    --------
    >>> import exactpc as pc
    >>> column_means(pc.multiplicative([[1, 2, 2], ["1/2", 1, 2], ["1/2", "1/2", 1]]))
    (103/210, 131/420, 83/420)
    """
    if is_traced(M):
        return followed(column_means, M)
    priorities = by_column_means(require_complete(M, "The mean of normalised columns")).priorities
    return tuple(value if isinstance(value, float) else EXACT.export(value) for value in priorities)


def by_geometric_mean(M: Matrix) -> Standing:
    table = table_of(M)
    return Standing(table_of(M).priorities(), table.arithmetic.ranking(table.weights), M.arithmetic == "exact")


def by_column_means(M: Matrix) -> Standing:
    rows = rational_ratios(M)
    if rows is None:
        import numpy as np

        logs = table_of(M).to_numpy("additive")  # the ratios themselves may be too large for floats
        shares = np.logaddexp.reduce(logs - np.logaddexp.reduce(logs, axis=0), axis=1) - np.log(M.n)
        return Standing(np.exp(shares).tolist(), FloatArithmetic(10).ranking(shares.tolist()), exact_ties=False)
    from flint import fmpq_mat

    sums = (fmpq_mat(1, M.n, [1] * M.n) * rows).entries()
    means = (rows * fmpq_mat(M.n, 1, [1 / (whole * M.n) for whole in sums])).entries()
    fractions = [Fraction(cast(numbers.Rational, _LowestTerms(int(mean.p), int(mean.q)))) for mean in means]
    # Comparing long fractions takes two long products, which their floats nearly always spare.
    keys = [(float(fraction), fraction) for fraction in fractions]
    return Standing(fractions, near_ties(keys, range(M.n), operator.gt), exact_ties=True)


@dataclass
class _LowestTerms:
    """Fraction takes a registered rational as it is. Its own gcd would cost more than all the rest here."""

    numerator: int
    denominator: int


numbers.Rational.register(_LowestTerms)


def by_eigenvector(M: Matrix) -> Standing:
    if M.arithmetic == "float":
        return _in_floats(numeric.in_floats(M)[1])
    if table_of(M).is_consistent() or M.n <= 3:  # then it is the geometric mean
        return by_geometric_mean(M)
    # Most entries differ in the first digits, which are needed anyway.
    for digits, spare in ((numeric.FLOAT_DIGITS - 2, 2), (limits.EIGENVECTOR_TIE_DIGITS, 10)):
        unit = Fraction(1, 10**digits)
        logs = numeric.precise(M, digits + spare).logs
        groups = near_ties(logs, range(M.n), partial(_differ_by, unit))
        if len(groups) == M.n:
            break
    exact = len(groups) == M.n or ((rows := rational_ratios(M)) is not None and _is_equitable(rows, groups))
    if not exact:
        with contextlib.suppress(TranscendentalError, LimitError):
            groups, exact = spectrum_of(table_of(M), any_digits=True).ranking, True
    return Standing(numeric.eigenvector(M), groups, exact_ties=exact)


def _differ_by(unit: Fraction, x: Fraction, y: Fraction) -> bool:
    return x - y >= unit


def _is_equitable(matrix: fmpq_mat, groups: list[list[int]]) -> bool:
    """If a group's members all give each group the same total, the eigenvector is constant on the groups."""
    totals = [[sum(row[k] for k in group) for group in groups] for row in matrix.tolist()]
    return all(totals[k] == totals[group[0]] for group in groups for k in group)


def rational_ratios(M: Matrix) -> fmpq_mat | None:
    """The multiplicative form of a complete matrix, if it is exact and all its entries are rational."""
    if M.arithmetic == "float":
        return None
    from flint import fmpq, fmpq_mat

    table = table_of(M)
    rows = [[fmpq(1)] * M.n for _ in range(M.n)]
    for i, j in table.pairs():
        if (sides := _sides_of_ratio(table, i, j)) is None:
            return None
        rows[i][j], rows[j][i] = fmpq(*sides), fmpq(*sides[::-1])
    return fmpq_mat(rows)


def _sides_of_ratio(table: Table, i: int, j: int) -> tuple[int, int] | None:
    """A numerator and a denominator. Those of an entry that was given as a fraction are read off its logarithms."""
    entry = table.entry(i, j)
    if isinstance(entry, LogNumber) and not entry.is_long() and entry.denominator == 1 and CONSTANT not in entry.terms:
        top = bottom = 1
        for base, power in entry.terms.items():
            top, bottom = (top * base**power, bottom) if power > 0 else (top, bottom * base**-power)
        return top, bottom
    ratio = table.shown(i, j, "multiplicative")
    return ratio.as_integer_ratio() if isinstance(ratio, Fraction) else None


def _in_floats(priorities: Array) -> Standing:
    import numpy as np

    logs = np.log(np.maximum(priorities, 1e-300)).tolist()
    return Standing(priorities.tolist(), FloatArithmetic(10).ranking(logs), exact_ties=False)
