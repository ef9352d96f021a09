"""Run a function once for each outcome of its comparisons, and merge the results into one term."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn

from exactpc import limits
from exactpc.proving.guards.state import Snapshot
from exactpc.proving.guards.supervision import checkpoint
from exactpc.proving.statements import building, evident
from exactpc.proving.statements.terms import FALSE, RELATIONS, TRUE, Const, Expr, N, Op, Position
from exactpc.proving.trial import Escape

TOO_MANY_BRANCHES = (
    "the claim has too many branches for one statement; use pc.every, pc.count and pc.largest in place of "
    "loops that compare"
)
_DOUBLINGS_SEEN = 4
_NOT_REPEATABLE = "the claim does not do the same each time it runs, so it depends on more than its matrix"
_KEEPS_STATE = (
    "the claim changes a variable or an object outside one of its functions, or reads an iterator there, as "
    "when a position is kept outside its function"
)


class Need(NamedTuple):
    """Where `guard` holds, the claim has a value only if `condition` does. `is_room` marks a need for a larger n."""

    guard: Expr
    condition: Expr
    problem: str
    is_room: bool = False


class BranchError(Exception):
    """A run had no value. The message completes the sentence "the claim ..."."""


@dataclass
class _Scope:
    """One run of a function: the outcomes that it is to follow, and those that it has met."""

    positions: Sequence[Position]
    planned: Sequence[Expr]
    needs: dict[Need, None]
    path: dict[Expr, None] = field(default_factory=dict)


class Recorder:
    """The state of one tracing. `n` is the size if the claim is given it as a number."""

    def __init__(self, n: int | None, most_steps: int) -> None:
        self.n = n
        # Set once and never cleared, so even a bare `except` in the claim cannot hide an escape.
        self.escaped: str | None = None
        self.rounding: str | None = None
        self.needs_real_positions = False
        self.offered_to_sympy: object = None
        self.steps_left = most_steps
        self._scopes: list[_Scope] = []

    @property
    def size(self) -> Expr:
        return N if self.n is None else building.const(self.n)

    def escape(self, reason: str) -> NoReturn:
        self.escaped = self.escaped or reason
        raise Escape(reason)

    def rounds(self, reason: str) -> None:
        """Note that the real claim rounds where its statement is exact."""
        self.rounding = self.rounding or reason

    def step(self, term: Expr) -> Expr:
        """Count one use of a term."""
        self.steps_left -= 1
        if self.escaped or self.steps_left < 0:
            self.escape(self.escaped or TOO_MANY_BRANCHES)
        if term.free and not term.free <= {position for scope in self._scopes for position in scope.positions}:
            self.escape("the claim keeps a position outside its function")
        if term.depth > limits.MAX_STATEMENT_DEPTH:
            self.escape(f"the claim's statement is nested more than {limits.MAX_STATEMENT_DEPTH} deep")
        return term

    def __contains__(self, condition: object) -> bool:
        """Tell whether the run so far has met this outcome."""
        return any(condition in scope.path for scope in self._scopes)

    def decide(self, condition: Expr) -> bool:
        """The outcome of a comparison in this run. The other outcome gets a run of its own."""
        opposite = building.negation(self.step(condition))
        for outcome, term in ((True, condition), (False, opposite)):
            if term in self or evident.holds_from(term, 2):
                return outcome
        scope = self._scopes[-1]
        depth = len(scope.path)
        if depth >= limits.MAX_BRANCH_DEPTH:
            self.escape(TOO_MANY_BRANCHES)
        taken = scope.planned[depth] if depth < len(scope.planned) else condition
        if taken not in (condition, opposite):
            self.escape(_NOT_REPEATABLE)
        scope.path[taken] = None
        return taken is condition

    def require(self, condition: Expr, problem: str, *, is_room: bool = False, guard: Expr = TRUE) -> None:
        if guard is not FALSE and not evident.is_evident(condition, self):
            scope = self._scopes[-1]
            scope.needs[Need(building.conjunction(*scope.path, guard), condition, problem, is_room)] = None

    def pass_on(self, needs: Sequence[Need], positions: Sequence[Position] = (), increasing: bool = False) -> None:
        """Require, for all the positions, what a function of them needs."""
        for guard, condition, problem, is_room in needs:
            if not condition.free.isdisjoint(positions):
                self.require(building.bind("every", positions, building.implies(guard, condition), increasing), problem)
                continue
            if increasing or not guard.free.isdisjoint(positions):
                guard = building.bind("some", positions, guard, increasing)
            self.require(condition, problem, is_room=is_room, guard=guard)

    def explore(
        self, run: Callable[[], Expr], function: object, positions: Sequence[Position] = (), *, apart: bool = False
    ) -> tuple[Expr, list[Need]]:
        """The value of `run`, which calls `function`, and what it needs. With `apart` it knows no outer outcome."""
        outer, before = self._scopes, Snapshot(function)
        needs: dict[Need, None] = {}
        problems: list[str] = []
        runs = 0

        def once(planned: Sequence[Expr]) -> tuple[Expr | None, list[Expr]]:
            nonlocal runs
            checkpoint()
            runs += 1
            scope, value = _Scope(positions, planned, needs), None
            self._scopes = [scope] if apart else [*outer, scope]
            try:
                value = run()
            except BranchError as error:
                problems.append(str(error))
                self.require(FALSE, str(error))
            finally:
                self._scopes = outer
            if self.escaped or len(scope.path) < len(planned):
                self.escape(self.escaped or _NOT_REPEATABLE)
            if before.has_changed():
                self.escape(_KEEPS_STATE)
            return value, list(scope.path)

        def branch(planned: Sequence[Expr]) -> Expr | None:
            first = runs
            value, path = once(planned)
            for level, depth in enumerate(reversed(range(len(planned), len(path)))):
                # Runs that have doubled with each of the last comparisons will go on doing so.
                is_doubling = level >= _DOUBLINGS_SEEN and runs - first >= 2**level
                if (2 ** (len(path) - len(planned)) if is_doubling else runs - first) > limits.MAX_TRACED_RUNS:
                    self.escape(TOO_MANY_BRANCHES)
                other = branch([*path[:depth], building.negation(path[depth])])
                value = other if value is None else value if other is None else merged(path[depth], value, other)
            return value

        value = branch([])
        if value is None:
            self.escape(f"the claim {problems[0]}")
        return value, list(needs)


def _operands(term: Expr, operator: str) -> tuple[Expr, ...]:
    return term.operands if isinstance(term, Op) and term.operator == operator else (term,)


def merged(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    """`then if condition else otherwise`, as near as can be to the `and`, `or`, `max` or `min` that forked."""
    if then is otherwise:
        return then
    if isinstance(condition, Op) and condition.operator in ("<", "<=", ">=", ">"):
        left, right = condition.operands
        if {then, otherwise} == {left, right}:
            return building.extreme("max" if (then is left) == (">" in condition.operator) else "min", right, left)
    for operator in ("and", "or") if then.sort == "truth" else ("max", "min"):
        first, second = _operands(then, operator), _operands(otherwise, operator)
        shared = [term for term in first if term in second]
        rests = [[term for term in terms if term not in shared] for terms in (first, second)]
        if shared and (then.sort == "truth" or all(rests)):
            inner = merged(condition, *(building.apply(operator, *rest) for rest in rests))
            return building.apply(operator, inner, *shared)
    if isinstance(then, Op) and isinstance(otherwise, Op) and _may_be_entered(then, otherwise):
        pairs = list(zip(then.operands, otherwise.operands, strict=True))
        differing = [(x, y) for x, y in pairs if x is not y]
        if len(differing) == 1 and differing[0][0].sort == "real":
            inner = merged(condition, *differing[0])
            if inner is not building.choice(condition, *differing[0]):
                return building.apply(then.operator, *(x if x is y else inner for x, y in pairs))
    return building.choice(condition, then, otherwise)


def _may_be_entered(first: Op, second: Op) -> bool:
    if first.operator != second.operator or len(first.operands) != len(second.operands):
        return False
    if first.operator == "**":  # the rules for a power depend on whether its exponent is a constant
        return not any(isinstance(term.operands[1], Const) for term in (first, second)) or (
            first.operands[1] is second.operands[1]
        )
    return first.operator in (*RELATIONS, "+", "*", "/", "exp", "log", "abs")
