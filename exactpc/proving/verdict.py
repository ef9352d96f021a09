"""What `prove` and `find_counterexample` return."""

from dataclasses import dataclass
from typing import Literal, NoReturn

from exactpc.arithmetic.base import Number
from exactpc.errors import VerdictError
from exactpc.matrix.core import Matrix
from exactpc.typeset import Typeset


@dataclass(frozen=True, repr=False)
class Verdict(Typeset):
    """The outcome for a claim. Test its `status`: it has no truth value, because "undecided" has none.

    `cases` counts the cases that a proof went through, and `tries` the matrices that a search tested.
    `counterexample` is set when the claim is refuted, and `reason` when it is undecided.
    """

    status: Literal["proved", "refuted", "undecided"]
    n: int
    within: Number | None = None
    assumed: bool = False
    cases: int = 0
    tries: int = 0
    counterexample: Matrix | None = None
    reason: str | None = None

    def __bool__(self) -> NoReturn:
        raise VerdictError('A verdict is neither true nor false. Test verdict.status == "proved".')

    def __repr__(self) -> str:
        return summary_of(self) + ("" if self.counterexample is None else f" {self.counterexample!r}")


def summary_of(verdict: Verdict) -> str:
    if verdict.status == "undecided":
        return f"undecided: {verdict.reason}"
    if verdict.status == "refuted":
        return "refuted by"
    scale = "" if verdict.within is None else f" with entries in [-{verdict.within}, {verdict.within}]"
    assumption = " that meets the assumption" if verdict.assumed else ""
    cases = f"{verdict.cases:,} case{'' if verdict.cases == 1 else 's'}"
    return f"proved for every real {verdict.n}x{verdict.n} matrix{scale}{assumption} ({cases})"
