"""The order in which a claim is searched and proved: what is cheap comes first."""

import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

from exactpc import limits
from exactpc.proving.algebra.smtlib import Script
from exactpc.proving.domain import Arguments, Domain
from exactpc.proving.every_size.coefficients import SizeRange
from exactpc.proving.every_size.sizes import Coverage, prove_statement, ranges_of, script
from exactpc.proving.every_size.trail import case_count
from exactpc.proving.exploration import NO_MATRIX, PERHAPS_NO_MATRIX, Exploration
from exactpc.proving.exploring.cases import OUT_OF_TIME
from exactpc.proving.exploring.spaces import OneSize
from exactpc.proving.search.refuting import CLIMB, GLANCE, STROLL, SWEEP, Refuter, sizes_to_sweep
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.statements.terms import FALSE, TRUE, Eigenvalue, Eigenvector, Op
from exactpc.proving.statements.tracing import claim_as_data, unwritten
from exactpc.proving.trial import Conjecture
from exactpc.proving.verdict import Verdict, refuted, script_of, with_claim, with_script

# Where a claim has no statement for every size, one is traced for each of these.
_SIZES_ONE_BY_ONE = (*range(2, 9), 12, 16, 25)
_CLIMBED_SIZES = 7
_SMALL = 5
# The work that a proof with whole totals gets before other methods have their turn, in seconds of a typical machine.
_BRIEFEST, _BRIEF, _FAIR, _LONG = 0.1, 0.5, 3.0, 30.0
_EXPLORED_SIZES, _SIZES_TO_MEET = 3, 13


class Decider:
    """`blank` is the undecided verdict, and gets the claim's statement as soon as that is known."""

    def __init__(
        self, conjecture: Conjecture, blank: Verdict, domain: Domain, seconds: float, progress: Callable[[int], None]
    ) -> None:
        size = None if blank.n == "all" else blank.n
        self.blank = with_claim(blank, unwritten(conjecture, domain, size, "the time ran out before it was traced"))
        self._conjecture, self._domain, self._seconds, self._progress = conjecture, domain, seconds, progress
        self._deadline = time.monotonic() + seconds
        self._tries: dict[int, int] = {}

    @property
    def _left(self) -> float:
        return self._deadline - time.monotonic()

    def run(self) -> Verdict:
        n = self.blank.n
        claim = claim_as_data(self._conjecture, self._domain, None if n == "all" else n)
        self.blank = with_claim(self.blank, claim)

        def statement_at(size: int) -> Statement | None:
            is_known = n != "all" or isinstance(claim, Statement)
            found = claim if is_known else claim_as_data(self._conjecture, self._domain, size)
            return found if isinstance(found, Statement) and not found.is_opaque else None

        self.refuter = Refuter(self._conjecture, self._domain, statement_at, self._deadline)
        self._tries = self.refuter.tries
        verdict = self._for_every_size(claim) if n == "all" else self._for_one_size(claim, n)
        verdict = self.with_tries(verdict) if verdict.status == "undecided" else verdict
        if verdict.status == "undecided" and self.refuter.doubt and "seems to fail" not in str(verdict.reason):
            return replace(verdict, reason=f"{verdict.reason}; {self.refuter.doubt}")
        return verdict

    def with_tries(self, verdict: Verdict) -> Verdict:
        """The verdict with the search that was made so far."""
        tries = {n: count for n, count in self._tries.copy().items() if count}
        return replace(verdict, tries=sum(tries.values()), _searched=tuple(sorted(tries)))

    def _refuted(self, arguments: Arguments) -> Verdict:
        return refuted(self.blank, self._conjecture, arguments)

    def _search_for(self, share: float) -> Refuter:
        self.refuter.deadline = time.monotonic() + share * self._left
        return self.refuter

    def _for_one_size(self, claim: Statement | Unwritten, n: int) -> Verdict:
        if found := self._search_for(0.2).counterexample(n, GLANCE):
            return self._refuted(found)
        statement = claim if isinstance(claim, Statement) else None
        verdict, may_gain = self._with_whole_totals(statement, _BRIEF if n > _SMALL else _BRIEFEST)
        if verdict is not None:
            return verdict
        # The solver decides a linear claim by itself, and most small ones sooner than a long climb would end.
        is_hard = statement is not None and not _is_linear(statement)
        if is_hard and (found := self._search_for(0.2).counterexample(n, CLIMB if n > _SMALL else STROLL)):
            return self._refuted(found)
        if is_hard and may_gain and n > _SMALL:
            verdict, may_gain = self._with_whole_totals(statement, _FAIR)[0], False
        if verdict is None:
            verdict = self._explored(n, statement, 0.85 if may_gain else 1)
        if verdict.status != "undecided":
            return verdict
        later = self._with_whole_totals(statement, _FAIR)[0] if may_gain else None
        if later is not None:
            return later
        found = self._search_for(0.8).counterexample(n, CLIMB)
        return self._refuted(found) if found else verdict

    def _with_whole_totals(self, statement: Statement | None, work: float) -> tuple[Verdict | None, bool]:
        """The method for every size, which costs no more at one. Failing a verdict, whether more work may give one."""
        if statement is None or statement.unrolled:
            return None, False
        outcome = prove_statement(statement, self._left / 2, work)
        return None if outcome.open else self._proved(statement, outcome), outcome.cut_short

    def _explored(self, n: int, statement: Statement | None, share: float = 1) -> Verdict:
        space, seconds = OneSize(replace(self._domain, n=n)), share * self._left
        blank, is_part = replace(self.blank, n=n), self.blank.n == "all"
        verdict = Exploration(self._conjecture, blank, space, seconds, self._progress, is_part, statement).run()
        if verdict.reason is None:
            return verdict
        return replace(verdict, reason=verdict.reason.replace(f"from {seconds:g} s", f"from {self._seconds:g} s"))

    def _for_every_size(self, claim: Statement | Unwritten) -> Verdict:
        if not isinstance(claim, Statement):
            found = self._search_for(0.2).smallest(_SIZES_ONE_BY_ONE[:3], GLANCE) or self._searched(_SIZES_ONE_BY_ONE)
            reason = f"the claim cannot be proved for every size: {claim.reason.replace('the claim', 'it', 1)}"
            return self._refuted(found) if found else replace(self.blank, reason=reason)
        sizes = sizes_to_sweep(claim)
        if found := self._search_for(0.2).smallest(_with_starts(sizes[:3], ranges_of(claim)), GLANCE):
            return self._refuted(found)
        outcome = prove_statement(claim, self._left / 2, _FAIR)
        if not outcome.open:
            return self._proved(claim, outcome)
        sizes = [n for n in _with_starts(sizes, outcome.open) if any(part.has(n) for part in outcome.open)]
        if found := self._searched(sizes):
            return self._refuted(found)
        return self._size_by_size(
            claim, prove_statement(claim, self._left / 2, _LONG) if outcome.cut_short else outcome
        )

    def _searched(self, sizes: Sequence[int]) -> Arguments | None:
        found = self._search_for(0.25).smallest(sizes, SWEEP)
        return found or self._search_for(0.4).smallest(sizes[:_CLIMBED_SIZES], CLIMB)

    def _size_by_size(self, claim: Statement, outcome: Coverage) -> Verdict:
        """Explore the first sizes of each open range. That may close a short range, or find a rare counterexample."""
        parts: dict[int, Verdict] = {}
        doubt = None
        for sizes, reason in outcome.open.items():
            is_short = sizes.most is not None and sizes.most < sizes.least + _EXPLORED_SIZES
            for n in filter(
                sizes.has, range(sizes.least, min(sizes.least + _EXPLORED_SIZES, limits.MAX_PROOF_SIZE + 1))
            ):
                share = 0.5 if is_short else min(0.25, _FAIR / max(self._left, 1))
                parts[n] = self._explored(n, replace(claim, n=n, least_n=n), share)
                if parts[n].status == "refuted":
                    return replace(parts[n], n="all")
                if parts[n].status == "undecided":
                    reason = str(parts[n].reason) if sizes.least == sizes.most else reason
                    break
            else:
                if is_short and sizes.most in parts:
                    continue
            if sizes.least > limits.MAX_EXACT_SIZE and reason != OUT_OF_TIME:
                reason += f"; it may fail only beyond n = {limits.MAX_EXACT_SIZE:,}, where no matrix is built"
            hint = f"; raise timeout from {self._seconds:g} s" if reason == OUT_OF_TIME else ""
            doubt = doubt or f"for {sizes}, {reason}{hint}"
        return self._proved(claim, outcome, parts) if doubt is None else replace(self.blank, reason=doubt)

    def _proved(self, statement: Statement, outcome: Coverage, parts: dict[int, Verdict] | None = None) -> Verdict:
        """`parts` are the proofs by cases of the sizes that the outcome leaves open."""
        if doubt := self._vacuity(statement):
            return replace(self.blank, reason=doubt)
        parts = parts or {}
        cases = sum(case_count(goal.proof) for goal in outcome.goals) + sum(part.cases for part in parts.values())
        self._progress(cases)
        least_n = statement.least_n if statement.n is None else None
        verdict = replace(
            self.blank, status="proved", cases=cases, least_n=least_n, _goals=() if parts else outcome.goals
        )
        return with_script(verdict, partial(_joined_script, outcome, parts))

    def _vacuity(self, statement: Statement) -> str | None:
        """Why the claim may be true only because nothing meets its assumption. None once something is seen to."""
        sizes = [statement.n] if statement.n else sizes_to_sweep(statement)
        if statement.assumption is TRUE or self._search_for(0.2).is_met(sizes[:2]):
            return None
        if not prove_statement(replace(statement, conclusion=FALSE), self._left / 2, _BRIEF).open:
            return NO_MATRIX
        # No search lands on an equation, which the solver can meet.
        anything = Conjecture(lambda *_: True, self._conjecture.assuming)
        for n in (n for n in sizes[:_EXPLORED_SIZES] if n <= limits.MAX_PROOF_SIZE):
            space, seconds = OneSize(replace(self._domain, n=n)), min(_LONG, self._left / 3)
            asked = replace(statement, conclusion=TRUE, requirements=(), n=n, least_n=n)
            blank = replace(self.blank, n=n)
            found = Exploration(anything, blank, space, seconds, lambda _: None, statement=asked).run()
            if found.status == "proved":
                return None
            if statement.n and found.reason == NO_MATRIX:
                return NO_MATRIX
        return None if self._search_for(0.2).is_met(sizes[2:_SIZES_TO_MEET]) else PERHAPS_NO_MATRIX


def _with_starts(sizes: Iterable[int], ranges: Iterable[SizeRange]) -> list[int]:
    return sorted({*sizes, *(part.least for part in ranges if part.least <= limits.MAX_EXACT_SIZE)})


def _joined_script(outcome: Coverage, parts: dict[int, Verdict]) -> Script:
    notes, obligations = list(script(outcome.goals).notes), list(script(outcome.goals).obligations)
    for n, part in parts.items():
        notes += [f"For n = {n}: {note}" for note in script_of(part).notes]
        obligations += [x._replace(note=f"For n = {n}: {x.note}") for x in script_of(part).obligations]
    return Script(tuple(notes), tuple(obligations))


def _is_linear(statement: Statement) -> bool:
    """A guess, which only decides how long to search."""
    return not any(
        isinstance(term, Eigenvalue | Eigenvector) or (isinstance(term, Op) and term.operator in ("exp", "log", "**"))
        for term in building.subterms(*statement.unfolded().terms)
    )
