"""The order in which a claim is searched and proved: what is cheap comes first."""

import time
from collections.abc import Callable
from dataclasses import replace

from exactpc.proving.all_sizes.every_size import EverySize
from exactpc.proving.domain import Arguments, Domain
from exactpc.proving.exploration import Exploration
from exactpc.proving.exploring.spaces import OneSize
from exactpc.proving.search.refuting import CLIMB, GLANCE, STROLL, SWEEP, Refuter, sizes_to_sweep
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.statements.terms import Eigenvalue, Eigenvector, Op
from exactpc.proving.statements.tracing import claim_as_data, unwritten
from exactpc.proving.trial import Conjecture
from exactpc.proving.verdict import Verdict, refuted, with_claim

# Where a claim has no statement for every size, one is traced for each of these.
_SIZES_ONE_BY_ONE = (*range(2, 9), 12, 16, 25)
_CLIMBED_SIZES = 7
_SMALL = 5


class Decider:
    """`blank` is the undecided verdict, and gets the claim's statement as soon as that is known."""

    def __init__(
        self, conjecture: Conjecture, blank: Verdict, domain: Domain, seconds: float, progress: Callable[[int], None]
    ) -> None:
        size = None if blank.n == "all" else blank.n
        self.blank = with_claim(blank, unwritten(conjecture, domain, size, "the time ran out before it was traced"))
        self._conjecture, self._domain, self._seconds, self._progress = conjecture, domain, seconds, progress
        self._deadline = time.monotonic() + seconds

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
        verdict = self._for_every_size(claim) if n == "all" else self._for_one_size(claim, n)
        if verdict.status == "undecided" and self.refuter.doubt and "seems to fail" not in str(verdict.reason):
            return replace(verdict, reason=f"{verdict.reason}; {self.refuter.doubt}")
        return verdict

    def _refuted(self, arguments: Arguments) -> Verdict:
        return refuted(self.blank, self._conjecture, arguments)

    def _search_for(self, share: float) -> Refuter:
        self.refuter.deadline = time.monotonic() + share * self._left
        return self.refuter

    def _for_one_size(self, claim: Statement | Unwritten, n: int) -> Verdict:
        if found := self._search_for(0.2).counterexample(n, GLANCE):
            return self._refuted(found)
        # The quick proof for every size goes here.
        statement = claim if isinstance(claim, Statement) else None
        # The solver decides a linear claim by itself, and most small ones sooner than a long climb would end.
        is_hard = statement is not None and not _is_linear(statement)
        if is_hard and (found := self._search_for(0.2).counterexample(n, CLIMB if n > _SMALL else STROLL)):
            return self._refuted(found)
        verdict = self._explored(n, statement)
        found = self._search_for(0.8).counterexample(n, CLIMB) if verdict.status == "undecided" else None
        return self._refuted(found) if found else verdict

    def _explored(self, n: int, statement: Statement | None) -> Verdict:
        space, seconds = OneSize(replace(self._domain, n=n)), self._left
        verdict = Exploration(self._conjecture, self.blank, space, seconds, self._progress, statement=statement).run()
        if verdict.reason is None:
            return verdict
        return replace(verdict, reason=verdict.reason.replace(f"from {seconds:g} s", f"from {self._seconds:g} s"))

    def _for_every_size(self, claim: Statement | Unwritten) -> Verdict:
        sizes = sizes_to_sweep(claim) if isinstance(claim, Statement) else _SIZES_ONE_BY_ONE
        if found := self._search_for(0.2).smallest(sizes[:3], GLANCE):
            return self._refuted(found)
        # The proof for every size goes here.
        verdict = EverySize(self._conjecture, self.blank, self._domain, self._left / 2, self._progress).run()
        if verdict.status != "undecided":
            return verdict
        found = self._search_for(0.5).smallest(sizes, SWEEP)
        found = found or self._search_for(0.8).smallest(sizes[:_CLIMBED_SIZES], CLIMB)
        return self._refuted(found) if found else verdict


def _is_linear(statement: Statement) -> bool:
    """A guess, which only decides how long to search."""
    return not any(
        isinstance(term, Eigenvalue | Eigenvector) or (isinstance(term, Op) and term.operator in ("exp", "log", "**"))
        for term in building.subterms(*statement.unfolded().terms)
    )
