"""What `how_often` returns."""

import math
from dataclasses import dataclass, field

from exactpc.matrix.core import Matrix
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.support.typeset import Typeset, Written, as_statement, as_text

_Z = 1.959963984540054  # the 97.5% point of the normal distribution


@dataclass(frozen=True, repr=False)
class Frequency(Typeset):
    """How often a claim holds. `report` writes it with its statement, in each format and as JSON.

    Attributes
    ----------
    holds, of : int
        The claim holds on `holds` of the `of` matrices that meet the assumption and on which it has a value.
    excluded, undefined : int
        The other matrices: those that fail the assumption, and those on which the claim has no value or raises.
    unsettled : int
        Those among `of` that exact arithmetic could not decide. The interval allows for either outcome.
    counterexample : Matrix or None
        The first matrix on which the claim fails.
    problems : dict
        For "undefined" and "unsettled", if there are any: the first such matrix, and what the claim does there.
    n, family, description : int, str, str
        The matrices that were counted.
    seed : int or None
        None if all of them were counted.
    slow_reason : str or None
        Why the claim's Python was run on each matrix, if it was.
    """

    holds: int
    of: int
    excluded: int
    undefined: int
    unsettled: int
    counterexample: Matrix | None
    problems: dict[str, tuple[Matrix, str]] = field(hash=False)
    n: int
    family: str
    description: str
    seed: int | None
    slow_reason: str | None
    _claim: Statement | Unwritten = field(compare=False)

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval for the share in the whole family. If all were counted, both ends are the share."""
        if not self.of:
            return 0.0, 1.0
        most = self.holds + self.unsettled
        if self.seed is None:
            return self.holds / self.of, most / self.of
        return _wilson_low(self.holds, self.of), 1 - _wilson_low(self.of - most, self.of)

    @property
    def statement(self) -> Written:
        """The claim that was counted, as for a `Verdict`."""
        return as_statement(self)

    def __repr__(self) -> str:
        return as_text(self)


def _wilson_low(count: int, total: int) -> float:
    # This form has no difference, so 0 gives exactly 0.
    return count**2 / total / (count + _Z**2 / 2 + _Z * math.sqrt(count * (total - count) / total + _Z**2 / 4))


def counted_claim(frequency: Frequency) -> Statement | Unwritten:
    return frequency._claim
