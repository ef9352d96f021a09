"""Go through every case of a claim."""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.proving.cases import OUT_OF_TIME, Case, explore
from exactpc.proving.coordinates import Coordinates
from exactpc.proving.domain import Domain
from exactpc.proving.shrinking import shrink
from exactpc.proving.solver import Solver
from exactpc.proving.terms import SYMPY_ESCAPE
from exactpc.proving.trial import Statement, Trial, with_symmetry
from exactpc.proving.unknowns import UnknownArithmetic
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
    domain: Domain
    seconds: float
    progress: Callable[[int], None]

    def run(self) -> Verdict:
        self.deadline = time.monotonic() + self.seconds
        return with_symmetry(self.statement, self.domain.n, self._run_with)

    def _run_with(self, statement: Statement) -> Verdict:
        self.statement, self.coordinates = statement, Coordinates(self.domain)
        solver = Solver(self.coordinates.count, self.coordinates.scale(), self.deadline)
        try:
            return self._explore(solver)
        finally:
            solver.deadline = -1.0  # tells a term that outlived the proof

    def _explore(self, solver: Solver) -> Verdict:
        doubt: str | None = None
        cases, inhabited, maybe_inhabited = 0, False, False
        for case, result in explore(solver, self._run_symbolically):
            if case.escaped == OUT_OF_TIME:
                doubt = doubt or f"{OUT_OF_TIME} after {cases:,} cases; raise timeout from {self.seconds:g} s"
                break
            trial = Trial("error") if case.escaped or result is None else result
            cases += trial.outcome != "excluded"
            self.progress(cases)
            replay = self._replay(case, trial)
            if (
                "fails" in (trial.outcome, replay and replay.outcome)
                and (found := self._counterexample(case)) is not None
            ):
                return replace(self.blank, status="refuted", cases=cases, counterexample=found)
            doubt = doubt or self._doubt(case, trial, replay)
            maybe_inhabited |= trial.outcome == "holds"
            inhabited |= trial.outcome == "holds" and case.answer.status == "yes"
        if doubt is None and not inhabited:
            doubt = f"{_UNSETTLED}, so perhaps no matrix meets the assumption" if maybe_inhabited else _NO_MATRIX
        return replace(self.blank, status="undecided" if doubt else "proved", cases=cases, reason=doubt)

    def _run_symbolically(self, case: Case) -> Trial:
        unknowns = UNKNOWNS.set(arithmetic := UnknownArithmetic(case))
        try:
            trial = self.statement.try_on(*self.coordinates.arguments(case, arithmetic))
        finally:
            UNKNOWNS.reset(unknowns)
        if case.offered_to_sympy is not None:
            case.escaped = case.escaped or SYMPY_ESCAPE
        return trial

    def _replay(self, case: Case, trial: Trial) -> Trial | None:
        if case.answer.point is None or not case.answer.exact:
            return None
        arguments = self.domain.arguments(self.coordinates.values(case.answer.point))
        return self.statement.try_on(*arguments, expected=trial.outcome)

    def _doubt(self, case: Case, trial: Trial, replay: Trial | None) -> str | None:
        if replay is not None and replay.outcome == "error" and case.answer.point is not None:
            return f"the claim {replay.problem} on {self.domain.example(self.coordinates.values(case.answer.point))!r}"
        if replay is not None and replay.outcome == "rounded":
            return f"the claim {replay.problem}"
        if trial.outcome == "error":
            return case.escaped or f"on a matrix of unknowns, the claim {trial.problem}"
        if replay is not None and replay.outcome not in (trial.outcome, "unsettled"):
            return "the claim treats exact numbers differently from unknowns"
        if trial.outcome == "fails":
            found = case.answer.status == "yes"
            return "the claim seems to fail, but no rational counterexample was found" if found else _UNSETTLED
        return None

    def _counterexample(self, case: Case) -> object:
        if case.answer.point is None:
            return None
        upper = self.coordinates.values(case.answer.point)
        candidates = chain(
            (
                self.coordinates.values(point)
                for point in case.solver.readable_points(case.facts, self.coordinates.inputs)
            ),
            ([value.limit_denominator(10**digits) for value in upper] for digits in range(12)),
            [upper],
        )
        found = next(filter(self._fails, candidates), None)
        if found is None:
            return None
        deadline = min(time.monotonic() + _SHRINKING_SECONDS, self.deadline)
        return self.domain.example(shrink(found, _simpler, self._fails, deadline))

    def _fails(self, upper: Sequence[Fraction]) -> bool:
        return self.domain.contains(upper) and self.statement.try_on(*self.domain.arguments(upper)).outcome == "fails"


def _simpler(value: Fraction) -> Iterator[Fraction]:
    def complexity(x: Fraction) -> tuple[int, int, bool]:
        return x.denominator, abs(x.numerator), x < 0

    nearby = {Fraction(k) for k in (0, 1, -1, 2, -2, int(value), int(value / 2), round(value))}
    nearby |= {-value, *(value.limit_denominator(d) for d in (2, 4, 10, 100))}
    return (x for x in sorted(nearby, key=complexity) if complexity(x) < complexity(value))
