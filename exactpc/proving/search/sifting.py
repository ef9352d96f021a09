"""Try a claim on many drawn arguments: in floats where their bounds settle it, and otherwise exactly."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property
from itertools import islice
from typing import TypeVar

from exactpc import limits
from exactpc.arithmetic.base import UNKNOWNS
from exactpc.proving.domain import Domain
from exactpc.proving.guards.state import Snapshot
from exactpc.proving.search.climbing import as_points, outcomes_at
from exactpc.proving.search.evaluation import Evaluator, Outcomes
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.statements.tracing import claim_as_data, unwritten
from exactpc.proving.trial import Conjecture, Trial

T = TypeVar("T")

_FIRST_BATCH, _LARGEST_BATCH = 64, 2048
_HOLDS, _EXCLUDED = Trial("holds"), Trial("excluded")


class Sieve:
    """A failure is always established by running the claim itself."""

    def __init__(self, conjecture: Conjecture, domain: Domain) -> None:
        self._conjecture, self._domain = conjecture, domain
        self._keeps_state = False

    @cached_property
    def claim(self) -> Statement | Unwritten:
        if self._keeps_state or UNKNOWNS.get() is not None:
            return unwritten(
                self._conjecture, self._domain, self._domain.n, "the claim changes something outside itself"
            )
        return claim_as_data(self._conjecture, self._domain, self._domain.n)

    @cached_property
    def _evaluator(self) -> Evaluator | None:
        if isinstance(self.claim, Unwritten) or self.claim.is_opaque or (self._domain.within or 0) > limits.MAX_FLOAT:
            return None
        evaluator = Evaluator(self.claim, self._domain.n)
        return evaluator if evaluator.cells <= limits.MAX_SEARCHED_CELLS else None

    def exactly(self, values: Sequence[Fraction]) -> Trial:
        return self._conjecture.try_on(*self._domain.arguments(values))

    def _in_floats(self, members: Sequence[Sequence[Fraction]]) -> Outcomes | None:
        ratios = self._domain.judgments if self._domain.kind == "multiplicative" else 0
        if self._evaluator is None:
            return None
        return outcomes_at(self._evaluator, self._domain, as_points(members, ratios))

    def fails(self, values: Sequence[Fraction]) -> bool:
        """A guide for shrinking, whose end is to be confirmed."""
        outcomes = self._in_floats([values])
        if outcomes is not None and (outcomes.fails[0] or not outcomes.may_fail[0]):
            return bool(outcomes.fails[0])
        return self.exactly(values).outcome == "fails"

    def trials(
        self, drawn: Iterator[tuple[T, list[Fraction]]], wanted: int
    ) -> Iterator[tuple[T, list[Fraction], Trial]]:
        """Each draw with its outcome, in order. About `wanted` of them will be read."""
        # The first run shows whether the claim keeps what it gets, in which case it must get only real matrices.
        before = Snapshot(self._conjecture.claim, self._conjecture.assuming)
        note, values = next(drawn)
        trial = self.exactly(values)
        self._keeps_state = before.has_changed()
        yield note, values, trial
        size = _FIRST_BATCH
        only_assumption = replace(self._conjecture, claim=lambda *_: True)
        while batch := list(islice(drawn, min(size, wanted, self._evaluator.batch) if self._evaluator else 1)):
            size = min(4 * size, _LARGEST_BATCH)
            outcomes = self._in_floats([values for _, values in batch])
            if outcomes is None:
                yield *batch[0], self.exactly(batch[0][1])
                continue
            is_true = outcomes.defined & (outcomes.conclusion.low > 0)
            for (note, values), *known in zip(batch, outcomes.excluded, outcomes.holds, is_true, strict=True):
                if known[0] or known[1]:
                    yield note, values, _EXCLUDED if known[0] else _HOLDS
                else:
                    conjecture = only_assumption if known[2] else self._conjecture
                    yield note, values, conjecture.try_on(*self._domain.arguments(values))
