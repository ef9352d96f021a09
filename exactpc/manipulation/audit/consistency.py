"""The audit's measures of a complete matrix."""

import contextlib
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from exactpc import limits
from exactpc.arithmetic.base import Result
from exactpc.errors import LimitError
from exactpc.manipulation.working import Change
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, table_of
from exactpc.matrix.labels import named_pairs
from exactpc.measures import inconsistency, rankings
from exactpc.measures.consistency import consistency_index, consistency_ratio
from exactpc.measures.random_indices import tables_for
from exactpc.measures.ratio_limit import USUAL_LIMIT
from exactpc.measures.spectra import eigen
from exactpc.measures.spectra.eigenpair import rational_characteristic

ACCEPTABLE_RATIO = float(USUAL_LIMIT)
_ENCLOSURE_DIGITS = 13


@dataclass(frozen=True)
class Spectral:
    """What rests on the eigenvalue. `ratios` has CR under every table that covers this size."""

    standings: dict[str, rankings.Standing]
    enclosure: tuple[Any, Any]
    index: float
    table: str
    ratios: dict[str, float]
    polynomial: list[Fraction] | None

    @classmethod
    def of(cls, M: Matrix, table: str) -> "Spectral":
        standings = {"eigenvector": rankings.by_eigenvector(M), "column-mean": rankings.by_column_means(M)}
        names: list[Any] = tables_for(M.n)
        ratios = {name: consistency_ratio(M, name) for name in names}
        enclosure, polynomial = eigen.enclosure(M, _ENCLOSURE_DIGITS), None
        if M.arithmetic == "exact" and M.n <= limits.MAX_AUDITED_POLYNOMIAL_SIZE:
            with contextlib.suppress(LimitError):
                polynomial = rational_characteristic(table_of(M))
        return cls(standings, enclosure, consistency_index(M), table, ratios, polynomial)

    @property
    def dissenting(self) -> list[str]:
        """The tables under which pass or fail would be the other way."""
        passes = self.ratios[self.table] <= ACCEPTABLE_RATIO
        return [name for name, ratio in self.ratios.items() if (ratio <= ACCEPTABLE_RATIO) != passes]


@dataclass(frozen=True)
class Triadic:
    """The measures that are exact. `rivals` counts the other judgments that are as far off as `revisit`."""

    koczkodaj: Result
    worst_triad: tuple[str, ...] | None
    geometric: Result
    relative_error: Result
    revisit: Change | None
    rivals: int

    @classmethod
    def of(cls, M: Matrix) -> "Triadic":
        table = table_of(M)
        triad, gap = inconsistency.worst_triad(table)
        pairs, revisit = inconsistency.most_inconsistent_pairs(table), None
        if pairs:
            implied = in_kind(M, inconsistency.implied_judgment(table, *pairs[0]))
            revisit = Change(named_pairs(M.labels, pairs[:1])[0], table.shown(*pairs[0], M.kind), implied)
        return cls(
            table.arithmetic.shortfall(gap),
            None if triad is None else tuple(M.labels[k] for k in triad),
            inconsistency.geometric_index(table),
            inconsistency.error_share(table),
            revisit,
            max(0, len(pairs) - 1),
        )
