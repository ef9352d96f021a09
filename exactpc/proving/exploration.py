"""Go through every case of a claim."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.matrix.build import from_upper
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.proving.cases import NOT_REPEATABLE, OUT_OF_TIME, Case
from exactpc.proving.inspection import hidden_escape
from exactpc.proving.shrinking import shrink
from exactpc.proving.solver import Answer, Point, Solver
from exactpc.proving.terms import RUNNING, SYMPY_ESCAPE
from exactpc.proving.trial import Statement, Trial
from exactpc.proving.unknowns import unknown_matrix
from exactpc.proving.verdict import Verdict

_SHRINKING_SECONDS = 3.0
_UNSETTLED = "the solver could not settle a nonlinear step"
_NO_MATRIX = "no matrix meets the assumption, so there is nothing to prove"


@dataclass
class Exploration:
    """The cases cover all real matrices, so a claim that holds in each is proved.

    Each case is also replayed on one of its matrices in exact arithmetic. That is the only way to be
    refuted, and it catches a claim that treats unknowns differently from numbers.
    """

    statement: Statement
    blank: Verdict
    within: Fraction | None
    seconds: float
    progress: Callable[[int], None]

    def run(self) -> Verdict:
        solver = Solver(self.blank.n, self.within, time.monotonic() + self.seconds)
        try:
            return self._explore(solver)
        finally:
            solver.deadline = -1.0  # tells a term that outlived the proof

    def _explore(self, solver: Solver) -> Verdict:
        pending = [Case(solver, Answer("yes", solver.origin(), exact=True))]
        doubt = hidden_escape(self.statement.claim) or hidden_escape(self.statement.assuming)
        cases, inhabited, maybe_inhabited = 0, False, False
        while pending:
            if time.monotonic() > solver.deadline:
                doubt = doubt or f"{OUT_OF_TIME} after {cases:,} cases; raise timeout from {self.seconds:g} s"
                break
            case = pending.pop()
            trial = self._run_symbolically(case)
            if case.escaped == OUT_OF_TIME:
                pending.append(case)
                continue
            pending += case.alternatives
            cases += trial.outcome != "excluded"
            self.progress(cases)
            replay = self._replay(case)
            if "fails" in (trial.outcome, replay and replay.outcome) and (found := self._counterexample(case)):
                return replace(self.blank, status="refuted", cases=cases, counterexample=found)
            doubt = doubt or self._doubt(case, trial, replay)
            maybe_inhabited |= trial.outcome == "holds"
            inhabited |= trial.outcome == "holds" and case.answer.status == "yes"
        if doubt is None and not inhabited:
            doubt = f"{_UNSETTLED}, so perhaps no matrix meets the assumption" if maybe_inhabited else _NO_MATRIX
        return replace(self.blank, status="undecided" if doubt else "proved", cases=cases, reason=doubt)

    def _run_symbolically(self, case: Case) -> Trial:
        running = RUNNING.set(case)
        matrix = unknown_matrix(case)
        unknowns = UNKNOWNS.set(table_of(matrix).arithmetic)
        try:
            trial = self.statement.try_on(matrix)
        finally:
            UNKNOWNS.reset(unknowns)
            RUNNING.reset(running)
        if case.offered_to_sympy is not None:
            case.escaped = case.escaped or SYMPY_ESCAPE
        if not case.followed_its_trail():
            case.escaped = case.escaped or NOT_REPEATABLE
        return Trial("error") if case.escaped else trial

    def _replay(self, case: Case) -> Trial | None:
        if case.answer.point is None or not case.answer.exact:
            return None
        return self.statement.try_on(self._matrix(_upper(case, case.answer.point)))

    def _doubt(self, case: Case, trial: Trial, replay: Trial | None) -> str | None:
        if replay is not None and replay.outcome == "error" and case.answer.point is not None:
            return f"the claim {replay.problem} on {self._matrix(_upper(case, case.answer.point))!r}"
        if trial.outcome == "error":
            return case.escaped or f"on a matrix of unknowns, the claim {trial.problem}"
        if replay is not None and replay.outcome != trial.outcome:
            return "the claim treats exact numbers differently from unknowns, as SymPy's structural == can"
        if trial.outcome == "fails":
            found = case.answer.status == "yes"
            return "the claim seems to fail, but no rational counterexample was found" if found else _UNSETTLED
        return None

    def _counterexample(self, case: Case) -> Matrix | None:
        if case.answer.point is None:
            return None
        upper = _upper(case, case.answer.point)
        candidates = chain(
            (_upper(case, point) for point in case.solver.readable_points(case.facts)),
            ([value.limit_denominator(10**digits) for value in upper] for digits in range(12)),
            [upper],
        )
        found = next(filter(self._fails, candidates), None)
        if found is None:
            return None
        return self._matrix(shrink(found, _simpler, self._fails, time.monotonic() + _SHRINKING_SECONDS))

    def _fails(self, upper: Sequence[Fraction]) -> bool:
        on_scale = self.within is None or max(map(abs, upper)) <= self.within
        return on_scale and self.statement.try_on(self._matrix(upper)).outcome == "fails"

    def _matrix(self, upper: Sequence[Fraction]) -> Matrix:
        return from_upper(self.blank.n, upper, "additive")


def _upper(case: Case, point: Point) -> list[Fraction]:
    return [entry.at(point) for entry in case.solver.upper]


def _simpler(value: Fraction) -> Iterator[Fraction]:
    def complexity(x: Fraction) -> tuple[int, int, bool]:
        return x.denominator, abs(x.numerator), x < 0

    nearby = {Fraction(k) for k in (0, 1, -1, 2, -2, int(value), int(value / 2), round(value))}
    nearby |= {-value, *(value.limit_denominator(d) for d in (2, 4, 10, 100))}
    return (x for x in sorted(nearby, key=complexity) if complexity(x) < complexity(value))
