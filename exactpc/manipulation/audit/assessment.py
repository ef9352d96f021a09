"""The internal interface to an audit: what was found, in the matrix's own arithmetic."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from exactpc.arithmetic.base import Result
from exactpc.manipulation.audit.challenges import Challenges
from exactpc.manipulation.audit.consistency import Spectral, Triadic
from exactpc.manipulation.audit.remedies import Remedies
from exactpc.manipulation.working import Baseline
from exactpc.matrix.entries import table_of
from exactpc.measures import rankings
from exactpc.measures.stability import gap_index


@dataclass(frozen=True, eq=False)
class Assessment:
    baseline: Baseline
    spectral: Spectral | None
    triadic: Triadic | None
    challenges: Challenges
    remedies: Remedies

    @cached_property
    def standings(self) -> dict[str, rankings.Standing]:
        others = self.spectral.standings if self.spectral else {}
        return {"geometric-mean": rankings.by_geometric_mean(self.baseline.matrix)} | others

    def rsi(self, i: int, j: int) -> Result:
        table = table_of(self.baseline.matrix)
        return gap_index(table.arithmetic, abs(table.weights[i] - table.weights[j]), table.n, self.baseline.bound)

    def rsi_pairs(self) -> list[tuple[int, int]]:
        return [] if self.triadic is None else list(combinations(range(self.baseline.matrix.n), 2))
