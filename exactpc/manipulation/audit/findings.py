"""What an audit finds, in the matrix's own arithmetic: the measures of consistency, and what could be done better."""

import contextlib
import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError
from exactpc.manipulation.audit.challenges import WaysToLead
from exactpc.manipulation.repair import Repair, fewest_repair, repair
from exactpc.manipulation.working import Baseline, Change
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import in_kind, table_of
from exactpc.matrix.labels import named_pairs
from exactpc.measures import inconsistency, rankings
from exactpc.measures.consistency import consistency_index, consistency_ratio
from exactpc.measures.efficiency import Efficiency, efficiency
from exactpc.measures.random_indices import TableChoice, tables_for
from exactpc.measures.ratio_limit import USUAL_LIMIT, RatioLimit
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.exact import rational_characteristic
from exactpc.measures.stability import gap_index

ACCEPTABLE_RATIO = float(USUAL_LIMIT)
_ENCLOSURE_DIGITS = 13


@dataclass(frozen=True)
class Spectral:
    """What rests on the eigenvalue. `ratios` has CR under every table that covers this size."""

    standings: dict[str, rankings.Standing]
    enclosure: numeric.Bounds
    index: float
    table: TableChoice
    ratios: dict[TableChoice, float]
    polynomial: list[Fraction] | None

    @classmethod
    def of(cls, M: Matrix, table: TableChoice) -> "Spectral":
        standings = {"eigenvector": rankings.by_eigenvector(M), "column-mean": rankings.by_column_means(M)}
        ratios = {name: consistency_ratio(M, name) for name in tables_for(M.n)}
        enclosure, polynomial = numeric.enclosure(M, _ENCLOSURE_DIGITS), None
        if M.arithmetic == "exact" and M.n <= limits.MAX_AUDITED_POLYNOMIAL_SIZE:
            with contextlib.suppress(LimitError):
                polynomial = rational_characteristic(table_of(M))
        return cls(standings, enclosure, consistency_index(M), table, ratios, polynomial)

    @property
    def dissenting(self) -> list[TableChoice]:
        """The tables under which pass or fail would be the other way."""
        passes = self.ratios[self.table] <= ACCEPTABLE_RATIO
        return [name for name, ratio in self.ratios.items() if (ratio <= ACCEPTABLE_RATIO) != passes]


@dataclass(frozen=True)
class Triadic:
    """The measures that are exact. `rivals` counts the other judgments that are as far off as `revisit`."""

    table: Table
    koczkodaj: Result
    worst_triad: tuple[str, ...] | None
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
            table,
            table.arithmetic.shortfall(gap),
            None if triad is None else tuple(M.labels[k] for k in triad),
            revisit,
            max(0, len(pairs) - 1),
        )

    # These two need every residual, where the rest need only the largest.
    @cached_property
    def geometric(self) -> Result:
        return inconsistency.geometric_index(self.table)

    @cached_property
    def relative_error(self) -> Result:
        return inconsistency.error_share(self.table)


@dataclass(frozen=True)
class Remedies:
    efficiency: Efficiency | None = None
    repair: Repair | None = None


def remedies(M: Matrix, table: TableChoice, seconds: float, left_out: list[str]) -> Remedies:
    """What cannot be had is None, and `left_out` gains the reason."""
    verdict = least = None
    try:
        verdict = efficiency(M)
    except LimitError as error:
        left_out.append(f"The efficiency of the eigenvector is left out. {error}")
    try:
        least = _least_repair(M, table, seconds)
    except LimitError as error:
        left_out.append(f"The least repair is left out. {error}")
    return Remedies(verdict, least)


def _least_repair(M: Matrix, table: TableChoice, seconds: float) -> Repair:
    if M.n <= limits.MAX_REPAIR_SIZE and forms.to_float(table_of(M).largest) > math.log(limits.MAX_REPAIR_RATIO):
        return repair(M, method="keep-weights", table=table)  # such judgments never came from Saaty's scale
    limit = RatioLimit.of(M.n, USUAL_LIMIT, table)
    return fewest_repair(M, limit, min(seconds, limits.AUDIT_REPAIR_SECONDS), most_cases=limits.AUDIT_REPAIR_CASES)


@dataclass(frozen=True, eq=False)
class Assessment:
    baseline: Baseline
    spectral: Spectral | None
    triadic: Triadic | None
    challenges: WaysToLead
    remedies: Remedies

    @cached_property
    def standings(self) -> dict[str, rankings.Standing]:
        others = self.spectral.standings if self.spectral else {}
        return {"geometric-mean": rankings.by_geometric_mean(self.baseline.matrix)} | others

    def rsi(self, i: int, j: int) -> Result:
        table = table_of(self.baseline.matrix)
        low, high = sorted((table.weights[i], table.weights[j]))
        return gap_index(table.arithmetic, high - low, table.n, self.baseline.bound)

    def rsi_pairs(self) -> list[tuple[int, int]]:
        return [] if self.triadic is None else list(combinations(range(self.baseline.matrix.n), 2))
