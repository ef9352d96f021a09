"""Finds which facts `lra` or `lia` will need. Coq checks the answer, so nothing here is trusted."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from exactpc.proving.export.reasoning.polynomials import AtomPolynomial, AtomPowers
from exactpc.proving.export.reasoning.steps import CoqStep
from exactpc.proving.export.reasoning.syntax import SIZE, CoqTerm, at
from exactpc.support.optional import require

Valuation: TypeAlias = Callable[[AtomPolynomial], Fraction]
_MOST_STEPS = 20_000_000
_NOUGHT = at(0)
_OPPOSITE = {"<": ">=", "<=": ">", "=": "<>", "<>": "=", ">=": "<", ">": "<="}


class Inequality(NamedTuple):
    """A step that says "0 < value", or the same with "<=", "=" or "<>". The value is in normal form."""

    relation: str
    value: AtomPolynomial
    step: CoqStep

    def allows(self, number: Fraction) -> bool:
        return {"<": number > 0, "<=": number >= 0, "=": number == 0, "<>": number != 0}[self.relation]


class LinearSolver:
    """Each monomial is an unknown of its own."""

    def __init__(self) -> None:
        self._z3 = require("z3", "prove")
        self._context = self._z3.Context()
        self._solver = self._z3.SimpleSolver(ctx=self._context)
        self._solver.set("rlimit", _MOST_STEPS)
        self._names: dict[AtomPowers, str] = {}
        self._texts: dict[CoqTerm, tuple[str, frozenset[str]]] = {}
        self._switches: list[object] = []

    def _name(self, unknown: AtomPowers) -> str:
        return self._names.setdefault(unknown, f"x{len(self._names)}")

    def _written(self, fact: Inequality) -> tuple[str, frozenset[str]]:
        if fact.step.statement not in self._texts:
            terms = (f"(* (/ {a.numerator} {a.denominator}) {self._name(x) if x else 1})" for x, a in fact.value)
            text = f"({fact.relation.replace('<>', 'distinct')} 0 (+ 0 {' '.join(terms)}))"
            self._texts[fact.step.statement] = text, frozenset(self._name(x) for x, _ in fact.value if x)
        return self._texts[fact.step.statement]

    def solve(self, facts: Sequence[Inequality]) -> list[CoqStep] | Valuation:
        """Facts that contradict each other, or else the values at a point where all hold."""
        z3, solver, written = self._z3, self._solver, [self._written(fact) for fact in facts]
        self._switches += [z3.Bool(f"f{k}", self._context) for k in range(len(self._switches), len(facts))]
        names = sorted(frozenset[str]().union(*(names for _, names in written)))
        text = "".join(f"(declare-const {name} Real)" for name in names)
        text += "".join(f"(declare-const f{k} Bool)" for k in range(len(facts)))
        text += f"(assert (and true {' '.join(f'(=> f{k} {formula})' for k, (formula, _) in enumerate(written))}))"
        solver.push()
        solver.add(z3.parse_smt2_string(text, ctx=self._context))
        answer = solver.check(self._switches[: len(facts)])
        core = [int(switch.decl().name()[1:]) for switch in solver.unsat_core()] if answer == z3.unsat else None
        model = solver.model() if answer == z3.sat else None
        values: dict[AtomPowers, Fraction] = {(): Fraction(1)}
        solver.pop()

        def unknown(factors: AtomPowers) -> Fraction:
            if factors not in values and model is not None:
                values[factors] = model.eval(z3.Real(self._name(factors), self._context), True).as_fraction()
            return values.get(factors, Fraction(0))

        if core is not None:
            return [facts[k].step for k in sorted(core)]
        return lambda value: sum((a * unknown(factors) for factors, a in value), Fraction(0))


_Gap: TypeAlias = tuple[CoqTerm, CoqTerm, int]  # x - y <= the number


def _cases(formula: CoqTerm, least: int) -> list[list[_Gap]]:
    """The ways in which a comparison of positions can hold. n - k is an unknown of its own if n may be less than k."""
    relation, sides = (
        (formula.head, formula.parts)
        if formula.head != "~"
        else (_OPPOSITE[formula.parts[0].head], formula.parts[0].parts)
    )
    (x, a), (y, b) = (
        (_NOUGHT if side.value >= 0 else SIZE, int(side.value))
        if side.head == "at" and side.value >= -least
        else (side, 0)
        for side in sides
    )
    below, above = (x, y, b - a), (y, x, a - b)
    less, more = (x, y, b - a - 1), (y, x, a - b - 1)
    cases = {"<": [[less]], "<=": [[below]], "=": [[below, above]], ">=": [[above]], ">": [[more]]}
    return cases.get(relation, [[less], [more]])


def _can_hold(gaps: list[_Gap], choices: list[list[list[_Gap]]]) -> bool:
    """Bellman and Ford's test, with a split on each choice that its solution breaks."""
    values = {x: 0 for gap in (*gaps, *(gap for choice in choices for gap in choice[0])) for x in gap[:2]}
    for _ in range(len(values) + 1):
        is_changed = False
        for x, y, most in gaps:
            if values[x] > values[y] + most:
                values[x], is_changed = values[y] + most, True
        if not is_changed:
            break
    else:
        return False
    for k, choice in enumerate(choices):
        if not any(all(values[x] <= values[y] + most for x, y, most in case) for case in choice):
            return any(_can_hold(gaps + case, choices[:k] + choices[k + 1 :]) for case in choice)
    return True


def clashing_positions(facts: Sequence[CoqStep], least: int) -> list[CoqStep] | None:
    """Comparisons of positions and n, which is at least `least`, that contradict each other."""
    cases = {fact: _cases(fact.statement, least) for fact in facts}
    natural = {x: (_NOUGHT, x, 0) for options in cases.values() for gap in options[0] for x in gap[:2]}

    def clash(chosen: Sequence[CoqStep]) -> bool:
        gaps = [gap for fact in chosen if len(cases[fact]) == 1 for gap in cases[fact][0]]
        return not _can_hold([*natural.values(), *gaps], [cases[fact] for fact in chosen if len(cases[fact]) > 1])

    core = list(cases)
    if not clash(core):
        return None
    for fact in cases:
        rest = [other for other in core if other is not fact]
        core = rest if clash(rest) else core
    return core
