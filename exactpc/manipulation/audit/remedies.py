"""What could be done better: the least repair of CR, and weights that fit better than the eigenvector."""

import math
from dataclasses import dataclass
from typing import Any

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.errors import LimitError
from exactpc.manipulation.repair import Repair, fewest_repair, repair
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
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


def _least_repair(M: Matrix, table: Any, seconds: float) -> Repair:
    if M.n <= limits.MAX_REPAIR_SIZE and forms.to_float(table_of(M).largest) > math.log(limits.MAX_REPAIR_RATIO):
        return repair(M, method="keep-weights", table=table)  # such judgments never came from Saaty's scale
    limit = RatioLimit.of(M.n, USUAL_LIMIT, table)
    return fewest_repair(M, limit, min(seconds, _MOST_SECONDS), most_cases=_MOST_CASES)
