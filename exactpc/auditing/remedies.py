"""What could be done better: the least repair of CR, and weights that fit better than the eigenvector."""

from dataclasses import dataclass

from exactpc.errors import LimitError
from exactpc.manipulation.repair import Repair, fewest_repair
from exactpc.matrix.core import Matrix
from exactpc.measures.efficiency import Efficiency, efficiency
from exactpc.measures.ratio_limit import USUAL_LIMIT, RatioLimit

# About half a second at n = 9. Unlike the timeout, it stops the search at the same point on every machine.
_MOST_CASES = 12_000
_MOST_SECONDS = 2.0


@dataclass(frozen=True)
class Remedies:
    efficiency: Efficiency | None = None
    repair: Repair | None = None


def remedies(M: Matrix, table: str, seconds: float, left_out: list[str]) -> Remedies:
    """What cannot be had is None, and `left_out` gains the reason."""
    verdict = repair = None
    try:
        verdict = efficiency(M)
    except LimitError as error:
        left_out.append(f"The efficiency of the eigenvector is left out. {error}")
    try:
        limit = RatioLimit.of(M.n, USUAL_LIMIT, table)
        repair = fewest_repair(M, limit, min(seconds, _MOST_SECONDS), most_cases=_MOST_CASES)
    except LimitError as error:
        left_out.append(f"The least repair is left out. {error}")
    return Remedies(verdict, repair)
