"""Decide a claim at one size: as one formula if it has a statement, and otherwise case by case."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from exactpc.proving.algebra.derived import Applied
from exactpc.proving.algebra.facts import polynomials_of
from exactpc.proving.domain import Arguments
from exactpc.proving.exploring.cases import OUT_OF_TIME, Case, explore
from exactpc.proving.exploring.one_formula import OneFormula
from exactpc.proving.exploring.spaces import OneSize, unknown_arguments
from exactpc.proving.exploring.unknowns import in_play
from exactpc.proving.solving.solver import Solver
from exactpc.proving.statements.statement import Statement
from exactpc.proving.trial import Conjecture, Trial, with_symmetry
from exactpc.proving.verdict import Verdict, as_example, refuted, with_script

_UNSETTLED = "the solver could not settle a nonlinear step, and the search found no counterexample"
NO_MATRIX = "no matrix meets the assumption, so there is nothing to prove"
PERHAPS_NO_MATRIX = "the claim never fails, but perhaps no matrix meets the assumption"
_SYMMETRY = (
    "The claim treats the rivals alike, which is taken on trust, so only rivals in descending order are covered."
)
_CASES_BETWEEN_SEARCHES = 64
_TRIES_BETWEEN_CASES = 8
_TRIES_AT_A_DOUBT = 64
_SEARCH_SECONDS = 10.0
_CASES_TRIED_FOR_A_MEMBER = 4


@dataclass
class Exploration:
    """The cases cover the whole space, so a claim that holds in each is proved.

    Each case is also replayed on real arguments in exact arithmetic. That is the only way to be
    refuted, and it catches a claim that treats unknowns differently from numbers.
    """

    conjecture: Conjecture
    blank: Verdict
    space: OneSize
    seconds: float
    progress: Callable[[int], None]
    # A part of a larger proof is proved even if nothing in it meets the assumption, which its reason then says.
    is_part: bool = False
    statement: Statement | None = None

    def run(self) -> Verdict:
        deadline = time.monotonic() + self.seconds

        def attempt(conjecture: Conjecture, statement: Statement | None = None) -> Verdict:
            solver = self.space.solver(deadline)
            try:
                return _Attempt(self, conjecture, solver, statement).verdict()
            finally:
                solver.deadline = -1.0  # tells a term that outlived the proof

        statement, first = self.statement, None
        if statement is not None and not statement.is_opaque and statement.rounding is None:
            first = attempt(self.conjecture, statement)
            if first.status != "undecided" or first.reason == NO_MATRIX or time.monotonic() > deadline:
                return first
        # Each case tells the lemmas more than one formula does, so cases may still succeed.
        verdict = with_symmetry(self.conjecture, self.space.coordinates.domain.n, attempt)
        return first if first is not None and verdict.status == "undecided" else verdict


class _Attempt:
    def __init__(self, task: Exploration, conjecture: Conjecture, solver: Solver, statement: Statement | None) -> None:
        self._statement = statement
        self._task, self._space, self._conjecture, self._solver = task, task.space, conjecture, solver
        self._cases = 0
        self._doubt: str | None = None
        self._rounding: str | None = None
        self._inhabited = False
        self._perhaps_inhabited: list[Case] = []

    def verdict(self) -> Verdict:
        found = next(self._counterexamples(), None)
        if found is not None and not self._space.is_plain(found):
            other = self._search(_TRIES_AT_A_DOUBT)
            found = other if other is not None and self._space.is_plain(other) else found
        verdict = replace(self._task.blank, cases=self._cases)
        if found is not None:
            return refuted(verdict, self._task.conjecture, found)
        verdict = replace(verdict, reason=self._doubt or self._vacuity())
        if self._doubt is not None or (verdict.reason is not None and not self._task.is_part):
            return verdict
        symmetry = self._conjecture.symmetry
        notes = [*([_SYMMETRY] if symmetry is not None and symmetry.in_use else []), *self._space.coordinates.notes()]
        return with_script(replace(verdict, status="proved"), partial(self._solver.record.script, notes))

    def _counterexamples(self) -> Iterator[Arguments]:
        if self._statement is None:
            cases = explore(self._solver, self._run_on_unknowns)
        else:
            cases = OneFormula(self._statement, self._space.coordinates, self._solver).cases()
        for visited, (case, result) in enumerate(cases, 1):
            if case.escaped == OUT_OF_TIME:
                late = f"{OUT_OF_TIME} after {self._cases:,} cases; raise timeout from {self._task.seconds:g} s"
                self._doubt = self._doubt or late
                return
            was_in_doubt = self._doubt is not None
            found = self._examine(case, Trial("error") if case.escaped or result is None else result)
            # The cases may be too many to reach those that fail, and an escape hides all that lie beyond it.
            if found is None and self._doubt is not None and not was_in_doubt:
                found = self._search(_TRIES_AT_A_DOUBT)
            elif found is None and visited % _CASES_BETWEEN_SEARCHES == 0:
                found = self._search(_TRIES_BETWEEN_CASES)
            if found is not None:
                yield found

    def _run_on_unknowns(self, case: Case) -> Trial:
        with in_play(case) as arithmetic:
            return self._conjecture.try_on(*unknown_arguments(self._space.coordinates, case, arithmetic))

    def _examine(self, case: Case, trial: Trial) -> Arguments | None:
        """A counterexample in the case, if one is found. Otherwise note whatever keeps the case from being proved."""
        member = self._space.member(case)
        replay = None if member is None else self._conjecture.try_on(*member, expected=trial.outcome)
        found, self._rounding = None, None
        if "fails" in (trial.outcome, replay and replay.outcome):
            found = self._space.counterexample(case, self._fails)
            found = member if found is None and replay is not None and replay.outcome == "fails" else found
        if found is None and trial.outcome in ("fails", "error") and not self._is_certain(case, trial, replay):
            case.answer = self._solver.ask(case.facts, thorough=True)
            if case.answer.status == "no":
                return None
            if case.answer.point is not None and trial.outcome == "fails":
                found = self._space.counterexample(case, self._fails)
        self._cases += trial.outcome != "excluded"
        self._task.progress(self._cases)
        self._doubt = self._doubt or self._doubt_about(case, trial, replay, member)
        if trial.outcome == "holds" and not self._inhabited:
            self._inhabited = case.answer.status == "yes" or (replay is not None and replay.outcome == "holds")
            self._perhaps_inhabited.append(case)
        return found

    def _is_certain(self, case: Case, trial: Trial, replay: Trial | None) -> bool:
        """Tell whether there is no point in asking the solver to rule the case out."""
        return case.answer.status == "yes" or (trial.outcome == "error" and (replay or self._doubt) is not None)

    def _doubt_about(self, case: Case, trial: Trial, replay: Trial | None, member: Arguments | None) -> str | None:
        if member is not None and replay is not None and replay.outcome == "error":
            return f"the claim {replay.problem} on {as_example(member)!r}"
        if replay is not None and replay.outcome == "rounded":
            return f"the claim {replay.problem}"
        if trial.outcome == "error":
            return case.escaped or f"on a matrix of unknowns, the claim {trial.problem}"
        if trial.outcome == "fails" and self._rounding is not None:
            return f"the claim seems to fail, but it {self._rounding}"
        if trial.outcome == "fails" and (number := self._float_in(case)) is not None:
            return f"a case with the float {number!r}, which is rounded, could not be settled; use a Fraction"
        if trial.outcome == "fails" and (replay is None or case.answer.status != "yes"):
            found = case.answer.status == "yes"
            return "the claim seems to fail, but no exact counterexample was found" if found else _UNSETTLED
        if replay is not None and replay.outcome not in (trial.outcome, "unsettled"):
            return "the claim treats exact numbers differently from unknowns"
        return _UNSETTLED if trial.outcome == "fails" else None

    def _float_in(self, case: Case) -> float | None:
        """A rounded float with which the claim compared an unknown in this case."""
        unknowns = self._solver.unknowns
        for number in unknowns.behind(polynomials_of([*case.trail, *case.facts])):
            if isinstance(meaning := unknowns.meanings[number], Applied) and meaning.function == "near":
                return float(meaning.argument.as_constant() or 0)
        return None

    def _fails(self, *arguments: object) -> bool:
        trial = self._conjecture.try_on(*arguments)
        if trial.outcome in ("rounded", "unsettled", "error"):
            self._rounding = self._rounding or trial.problem
        return trial.outcome == "fails"

    def _search(self, tries: int) -> Arguments | None:
        deadline = min(time.monotonic() + _SEARCH_SECONDS, self._solver.deadline)
        return self._space.search(tries, lambda *arguments: time.monotonic() < deadline and self._fails(*arguments))

    def _vacuity(self) -> str | None:
        """Why the claim may be true only because nothing meets its assumption."""
        if self._inhabited or (self._conjecture.assuming is None and self._perhaps_inhabited):
            return None

        def holds(*arguments: object) -> bool:
            return self._conjecture.try_on(*arguments).outcome == "holds"

        unsettled = len(self._perhaps_inhabited) > _CASES_TRIED_FOR_A_MEMBER
        for case in self._perhaps_inhabited[:_CASES_TRIED_FOR_A_MEMBER]:
            if self._space.counterexample(case, holds) is not None:
                return None
            if (status := self._solver.ask(case.facts, thorough=True).status) == "yes":
                return None
            unsettled |= status == "unknown"
        return PERHAPS_NO_MATRIX if unsettled else NO_MATRIX
