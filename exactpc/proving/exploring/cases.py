"""One run of a claim: the branch that it follows, and the branches that it leaves for later."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Sequence
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Literal, NoReturn, TypeVar

from exactpc import limits
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.guards.frames import traced
from exactpc.proving.solving.solver import Answer, Condition, Fact, Solver
from exactpc.proving.trial import Escape

NOT_REPEATABLE = "the claim does not do the same each time it runs, so it depends on more than its matrix"
OUT_OF_TIME = "the time budget ran out"

T = TypeVar("T")


@dataclass
class Case:
    """The matrices that give a claim's comparisons the outcomes in `trail`.

    `facts` are those outcomes that the earlier ones do not imply. `answer` tells whether any matrix
    is known to be in the case. One that the solver could not rule out is explored all the same.
    """

    solver: Solver
    answer: Answer
    trail: list[Fact] = field(default_factory=list)
    facts: list[Fact] = field(default_factory=list)
    alternatives: list[Case] = field(default_factory=list)
    # Set once and never cleared, so even a bare `except` in the claim cannot hide an escape.
    escaped: str | None = None
    # The term that SymPy has just failed to convert. Python must now call that term's own operator.
    offered_to_sympy: object = None
    _asked: int = 0
    _known: dict[Condition, bool] = field(default_factory=dict)

    def escape(self, reason: str) -> NoReturn:
        self.escaped = self.escaped or reason
        raise Escape(reason)

    def decide(self, polynomial: Polynomial, relation: Literal[">", "=="]) -> bool:
        """Whether polynomial > 0, or == 0, in this case. If both can be, the case splits."""
        if self.escaped:
            self.escape(self.escaped)
        if time.monotonic() > self.solver.deadline:
            self.escape(OUT_OF_TIME)
        if (constant := polynomial.as_constant()) is not None:
            return constant > 0 if relation == ">" else constant == 0
        condition = Condition(polynomial.primitive(), relation)
        if condition not in self._known:
            if self._asked == len(self.trail):
                with traced(None):  # no code of the claim's runs here, and watching z3 is slow
                    self._extend(condition)
            expected, self._known[condition] = self.trail[self._asked]
            if expected != condition:
                self.escape(NOT_REPEATABLE)
            self._asked += 1
        return self._known[condition]

    def followed_its_trail(self) -> bool:
        return self._asked == len(self.trail)

    def _extend(self, condition: Condition) -> None:
        if (
            len(self.trail) >= limits.MAX_CASE_COMPARISONS
            or min(len(self.trail), len(self.facts)) >= limits.MAX_CASE_SPLITS
        ):
            self.escape("one case needs too many comparisons; the claim may never finish on some matrices")
        point = self.answer.point if self.answer.exact else None
        value = None if point is None else self.solver.value(condition.polynomial, point)
        if value is None:
            outcome, own = True, self.solver.ask([*self.facts, (condition, True)])
        else:  # the known matrix takes one branch, so only the other is in question
            outcome, own = condition.holds_for(value), self.answer
        if own.status == "no":
            self.trail.append((condition, not outcome))
            return
        fact, opposite = (condition, outcome), (condition, not outcome)
        other = self.solver.ask([*self.facts, opposite])
        if other.status != "no":
            self.alternatives.append(Case(self.solver, other, [*self.trail, opposite], [*self.facts, opposite]))
            self.facts.append(fact)
            self.answer = own
        self.trail.append(fact)


RUNNING: ContextVar[Case | None] = ContextVar("running case", default=None)


def explore(
    solver: Solver, run: Callable[[Case], T], given: Sequence[Fact] = (), *, breadth_first: bool = False
) -> Iterator[tuple[Case, T | None]]:
    """Call `run` once in each case. The cases are disjoint, and cover all that meets the `given` facts.

    The result counts only if `case.escaped` is None. When time runs out, the last case has escaped with OUT_OF_TIME.
    """
    start = solver.ask(given) if given else solver.anywhere()
    pending = [] if start.status == "no" else [Case(solver, start, facts=list(given))]
    while pending:
        case, result = pending.pop(0 if breadth_first else -1), None
        running = RUNNING.set(case)
        try:
            if time.monotonic() > solver.deadline:
                case.escape(OUT_OF_TIME)
            result = run(case)
        except Escape as escape:
            case.escaped = case.escaped or str(escape)
        finally:
            RUNNING.reset(running)
        if not case.followed_its_trail():
            case.escaped = case.escaped or NOT_REPEATABLE
        yield case, result
        if case.escaped == OUT_OF_TIME:
            return
        pending += case.alternatives
