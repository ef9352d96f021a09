"""The unknowns of a proof, and every question that z3 is asked about them."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, Literal, NamedTuple

from exactpc import limits
from exactpc.proving.algebra import smtlib
from exactpc.proving.algebra.derived import Applied, Choice, Maximum, Unknowns, parts_of
from exactpc.proving.algebra.facts import Clause, Lemma, each, polynomials_of
from exactpc.proving.algebra.facts import Condition as Condition
from exactpc.proving.algebra.facts import Fact as Fact
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.guards.supervision import checked
from exactpc.proving.solving.definitions import definitions
from exactpc.proving.solving.record import Record
from exactpc.proving.solving.rounds import Theory
from exactpc.support.optional import require

if TYPE_CHECKING:
    from z3 import ArithRef, AstVector, BoolRef, ModelRef
    from z3 import Solver as Z3Solver

z3 = require("z3", "prove")

# Budgets in z3's own steps, so that a verdict does not depend on the machine.
_ROUND_STEPS = 5_000_000
# z3 has two methods for polynomials, each quick where the other may never finish. None picks the general one.
_QUICK_ATTEMPTS = (("QF_NRA", 30_000), (None, 100_000))
_SMALL_ATTEMPT = ("QF_NRA", 1_000_000)
_ATTEMPTS = ((None, 300_000), _SMALL_ATTEMPT, (None, 2_000_000), ("QF_NRA", 6_000_000))
_FEW_UNKNOWNS = 5
_READABLE_STEPS = 400_000
_READABLE_SECONDS = 0.3
_READABLE_GRIDS = [(1, 1), (1, 3), (1, 9), (2, 9), (3, 9), (4, 9), (1, 99), (10, 9), (12, 9), (100, 99)]

Point = dict[int, Fraction]


class Answer(NamedTuple):
    """Whether some matrix meets the facts. `point` is one, or only near one if it is not `exact`."""

    status: Literal["yes", "no", "unknown"]
    point: Point | None = None
    exact: bool = False


class Solver:
    """Real unknowns 0 to count - 1, which meet the `side` conditions, and the unknowns derived from them.

    Only the answer "no" is relied on, and `record` keeps what each one rests on. `seems_possible` may be set to a
    quick test in floats, which saves asking where the answer would not be "no".
    """

    def __init__(self, count: int, side: Sequence[Fact], deadline: float) -> None:
        self.count, self.deadline = count, deadline
        self.unknowns = Unknowns(count)
        self.record = Record(self.unknowns)
        self.side: tuple[Fact, ...] = ()
        self.seems_possible: Callable[[Sequence[Fact]], bool] | None = None
        # For pairs of terms that were compared, a polynomial with the sign of their difference.
        self.gaps: dict[tuple[Polynomial | None, ...], Polynomial] = {}
        self._context = z3.Context()
        z3.Z3_enable_concurrent_dec_ref(self._context.ref())  # the collector may run in the thread that waits
        self._free = [z3.Real(f"x{k}", self._context) for k in range(count)]
        self._names = [unknown.decl() for unknown in self._free]
        self._formulas: dict[Fact, BoolRef] = {}
        self._linear = z3.SimpleSolver(ctx=self._context)
        self._asserted: list[Fact] = []
        self._scale: list[Fact] = []
        self._curved: list[Fact] = []
        self._timeout_set_at = -1e9
        self._attempts: Sequence[tuple[str | None, int]] = _ATTEMPTS
        self.restrict(side)

    def restrict(self, side: Sequence[Fact]) -> None:
        """Add side conditions, before the first question."""
        self.side += tuple(side)
        for fact in side:
            if self._is_linear(fact):
                self._scale.append(fact)
                self.record.scale.append(fact)
                self._linear.add(self._formula(fact))
            else:
                self._curved.append(fact)

    def anywhere(self) -> Answer:
        """Whether the side conditions can be met at all."""
        origin = dict.fromkeys(range(self.count), Fraction(0))
        values = ((condition, holds, self.value(condition.polynomial, origin)) for condition, holds in self.side)
        if all(value is not None and condition.holds_for(value) == holds for condition, holds, value in values):
            return Answer("yes", origin, exact=True)
        return self.ask([])

    def maximum(self, parts: tuple[Polynomial, ...]) -> Polynomial:
        """The greatest part, as one term that needs no case split of ours."""
        return self.unknowns.named(Maximum(parts))

    def root(self, square: Polynomial) -> Polynomial:
        return self.unknowns.named(Applied("sqrt", square))

    def value(self, polynomial: Polynomial, point: Point) -> Fraction | None:
        """The value at a point, or None if it may be irrational."""
        for number in polynomial.unknowns() - point.keys():
            meaning = self.unknowns.meanings.get(number)
            if not isinstance(meaning, Maximum | Choice):
                return None
            found = [self.value(part, point) for part in parts_of(meaning)]
            values = [value for value in found if value is not None]
            if len(values) < len(found):
                return None
            if isinstance(meaning, Maximum):
                point[number] = max(values)
            else:
                outcomes = zip(meaning.facts, values, strict=False)
                is_met = any(condition.holds_for(value) == holds for (condition, holds), value in outcomes)
                point[number] = values[-2 if is_met else -1]
        return polynomial.at(point)

    def ask(self, facts: Sequence[Fact], *, thorough: bool = False) -> Answer:
        facts = [*self._curved, *facts]
        answer = self.ask_linear(facts)
        if answer.status == "no" or all(map(self._is_linear, facts)):
            return answer
        if not thorough and self.seems_possible is not None and self.seems_possible(facts):
            return Answer("unknown")
        theory = Theory(self.unknowns, facts, self._scale)
        # A caller with a test in floats comes back to the cases that matter, and then asks thoroughly.
        is_quick = not thorough and self.seems_possible is not None
        is_small = theory.is_algebraic and theory.dimension <= _FEW_UNKNOWNS
        for logic, steps in _QUICK_ATTEMPTS if is_small else ():
            if (answer := self._ask_as_polynomials(facts, theory, logic, steps)).status != "unknown":
                return answer
        if self._contradicts_lemmas(facts, theory.rounds(thorough=thorough)):
            return Answer("no")
        answer = Answer("unknown")
        for logic, steps in self._attempts if not is_quick else [_SMALL_ATTEMPT] if is_small else []:
            if (answer := self._ask_as_polynomials(facts, theory, logic, steps)).status != "unknown":
                break
        if thorough and answer.status == "unknown":  # the proof is lost, so later cases get less effort
            self._attempts = _ATTEMPTS[:1]
        return answer if theory.is_algebraic or answer.status == "no" else Answer("unknown")

    def _ask_as_polynomials(self, facts: Sequence[Fact], theory: Theory, logic: str | None, steps: int) -> Answer:
        # The scale brings in every unknown, so it is worth asking without it first.
        for side in ([], self._scale) if self._scale else ([],):
            if (problem := theory.as_polynomials(side)) is None:
                return Answer("unknown")
            clauses, lemmas = problem
            solver = z3.SimpleSolver(ctx=self._context) if logic is None else z3.SolverFor(logic, ctx=self._context)
            answer = self._check(self._budgeted(solver, steps, clauses))
            if answer.status == "no":
                self.record.impossible(facts, lemmas)
                break
        return answer

    def ask_linear(self, facts: Sequence[Fact]) -> Answer:
        """Ask about the linear facts alone."""
        linear = [fact for fact in facts if self._is_linear(fact)]
        self._assert_only(linear)
        answer = self._check(self._linear)
        if answer.status == "no":
            self.record.impossible(linear, [])
        return answer

    def readable_points(self, facts: Sequence[Fact], entries: Sequence[Polynomial]) -> Iterator[Point]:
        """Points that meet the facts and whose entries are small integers or simple fractions."""
        formulas = [*map(self._formula, (*facts, *self.side))]
        wholes = [z3.Int(f"k{k}", self._context) for k in range(len(entries))]
        for denominator, size in _READABLE_GRIDS:
            solver = self._budgeted(z3.SimpleSolver(ctx=self._context), _READABLE_STEPS, [])
            solver.set(timeout=self._milliseconds(_READABLE_SECONDS))
            solver.add(*formulas, *(z3.And(-size * denominator <= k, k <= size * denominator) for k in wholes))
            links = (f"(= {smtlib.expression(x.scaled(denominator))} (to_real k{k}))" for k, x in enumerate(entries))
            solver.add(self._parsed(links, {str(whole): whole for whole in wholes}))
            if (point := self._check(solver).point) is not None:
                yield point

    def _contradicts_lemmas(self, facts: Sequence[Fact], rounds: Iterable[list[Lemma]]) -> bool:
        """Each monomial counts as an unknown of its own, which makes the question linear."""
        solver = self._budgeted(z3.SimpleSolver(ctx=self._context), _ROUND_STEPS, [])
        solver.add(self._parsed([smtlib.formula(each([*facts, *self._scale]), flat=True)]))
        flags: list[BoolRef] = []
        for lemmas in rounds:
            if time.monotonic() > self.deadline:
                break
            for formula in self._parsed(smtlib.formula(lemma.clauses, flat=True) for lemma in lemmas[len(flags) :]):
                flags.append(z3.Bool(len(flags), self._context))
                solver.add(z3.Implies(flags[-1], formula))
            if self._status(solver, *flags) == "no":
                needed = {flag.get_id() for flag in solver.unsat_core()}
                used = [lemma for lemma, flag in zip(lemmas, flags, strict=True) if flag.get_id() in needed]
                self.record.impossible(facts, used)
                return True
        return False

    def _budgeted(self, solver: Z3Solver, steps: int, clauses: Sequence[Clause]) -> Z3Solver:
        solver.set(rlimit=steps, timeout=self._milliseconds(limits.SOLVER_STEP_SECONDS))
        solver.add(self._parsed(smtlib.formula([clause]) for clause in clauses))
        return solver

    def _assert_only(self, facts: Sequence[Fact]) -> None:
        kept = 0
        while kept < min(len(facts), len(self._asserted)) and facts[kept] is self._asserted[kept]:
            kept += 1
        self._linear.pop(len(self._asserted) - kept)
        for fact in facts[kept:]:
            self._linear.push()
            z3.Z3_solver_assert(self._context.ref(), self._linear.solver, self._formula(fact).ast)
        self._asserted = list(facts)
        if time.monotonic() - self._timeout_set_at > 1:  # setting it costs more than most questions
            self._timeout_set_at = time.monotonic()
            self._linear.set(timeout=self._milliseconds(1e6))

    def _milliseconds(self, most: float) -> int:
        return max(1, int(1000 * min(most, self.deadline - time.monotonic())))

    def _status(self, solver: Z3Solver, *assumptions: BoolRef) -> Literal["yes", "no", "unknown"]:
        status = checked(solver, *assumptions)
        return "yes" if status == z3.sat else "no" if status == z3.unsat else "unknown"

    def _check(self, solver: Z3Solver) -> Answer:
        if (status := self._status(solver)) != "yes":
            return Answer(status)
        model = solver.model()
        if solver is self._linear:
            return Answer("yes", self._rational_point(model), exact=True)
        values = [model.eval(unknown, model_completion=True) for unknown in self._free]
        exact = all(map(z3.is_rational_value, values))
        rounded = (value if exact or z3.is_rational_value(value) else value.approx(20) for value in values)
        return Answer("yes", {k: Fraction(value.as_string()) for k, value in enumerate(rounded)}, exact)

    def _rational_point(self, model: ModelRef) -> Point:
        """Through z3's plain functions, as its Python objects cost more than most questions do."""
        context = self._context.ref()
        values = (z3.Z3_model_get_const_interp(context, model.model, name.ast) for name in self._names)
        return {k: Fraction(z3.Z3_get_numeral_string(context, x) if x else 0) for k, x in enumerate(values)}

    def _is_linear(self, fact: Fact) -> bool:
        return self.unknowns.is_linear(fact[0].polynomial)

    def _formula(self, fact: Fact) -> BoolRef:
        """The fact with the definitions of its unknowns, each of which can be met at every point."""
        if fact not in self._formulas:
            meanings = (
                clause for lemma in definitions(self.unknowns, polynomials_of([fact])) for clause in lemma.clauses
            )
            self._formulas[fact] = self._parsed([smtlib.formula([(fact,), *meanings])])[0]
        return self._formulas[fact]

    def _parsed(self, formulas: Iterable[str], others: dict[str, ArithRef] | None = None) -> AstVector:
        """z3 reads the same text that a script holds, which is also far quicker than building terms in Python."""
        formulas = list(formulas)
        declarations = smtlib.declarations(smtlib.names_in(formulas) - {"to_real", *(others or ())})
        text = "".join([*declarations, *(f"(assert {formula})" for formula in formulas)])
        return z3.parse_smt2_string(text, decls=others or {}, ctx=self._context)
