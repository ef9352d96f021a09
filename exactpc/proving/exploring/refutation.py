"""A counterexample as a script: its values, and the comparisons by which the claim comes to False."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations

import numpy as np

from exactpc import limits
from exactpc.arithmetic import forms, intake
from exactpc.arithmetic.algebra import Entry
from exactpc.arithmetic.base import Scalar
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.proving.algebra import smtlib
from exactpc.proving.algebra.facts import Condition, Fact, polynomials_of
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.algebra.sampling import FloatPoints
from exactpc.proving.algebra.smtlib import Obligation, Script
from exactpc.proving.domain import Arguments, Domain
from exactpc.proving.exploring.cases import RUNNING, Case
from exactpc.proving.exploring.coordinates import Coordinates
from exactpc.proving.exploring.spaces import unknown_arguments
from exactpc.proving.exploring.unknowns import in_play
from exactpc.proving.solving.record import described
from exactpc.proving.solving.solver import Answer, Point, Solver
from exactpc.proving.trial import Conjecture

_TIE = Fraction(1, 10**7)
_NOTES = (
    "The unknowns are set to the counterexample, so sat confirms that the claim's comparisons come out as stated.",
    "Taken on trust: that the comparisons are the claim's, and that they make it False.",
)
_ROUNDED = (
    "Irrational values are rounded, and a tie among them is stated as a near tie. The refutation itself was exact."
)
_UNFOLLOWED = "The claim cannot be followed on unknowns here, so this script holds only the counterexample's values."


@dataclass
class _CaseOfAPoint(Case):
    """The case in which one given point lies. `exact` holds the unknowns that are rational there."""

    exact: Point = field(kw_only=True)
    rounded: FloatPoints = field(kw_only=True)

    def _extend(self, condition: Condition) -> None:
        if len(self.trail) >= limits.MAX_CASE_COMPARISONS:
            self.escape("one case needs too many comparisons")
        exact = self.exact_value(condition.polynomial)
        value = float(self.rounded.value(condition.polynomial)[0]) if exact is None else exact
        if exact is None and not math.isfinite(value):
            self.escape("a value is outside the range of floats")
        self.trail.append((condition, condition.holds_for(value)))

    def exact_value(self, polynomial: Polynomial) -> Fraction | None:
        return self.solver.value(polynomial, self.exact)

    def pinned(self, number: int) -> Fraction:
        value = self.exact_value(unknown := Polynomial.unknown(number))
        return Fraction(repr(float(self.rounded.value(unknown)[0]))) if value is None else value

    def stated(self, fact: Fact) -> str:
        polynomial = fact[0].polynomial
        value, size = self.rounded.measured(polynomial)
        if self.exact_value(polynomial) is not None or value[0] != 0:
            return smtlib.formula([(fact,)])
        slack = _TIE * Fraction(f"{size[0]:.1g}")
        return f"(<= {smtlib.number(-slack)} {smtlib.expression(polynomial)} {smtlib.number(slack)})"


def _values(arguments: Arguments) -> Iterator[Scalar | Entry]:
    for argument in arguments:
        if isinstance(argument, Matrix):
            yield from (table_of(argument).entry(*pair) for pair in combinations(range(argument.n), 2))
        else:
            yield intake.read_number(argument)


def refutation_script(conjecture: Conjecture, arguments: Arguments) -> Script:
    matrices = [argument for argument in arguments if isinstance(argument, Matrix)]
    domain = Domain(matrices[0].n, matrices[0].kind, len(matrices), len(arguments) - len(matrices))
    coordinates, values = Coordinates(domain, by_weights=False), list(_values(arguments))
    solver = Solver(coordinates.count, [], math.inf)
    rounded = FloatPoints(solver.unknowns, {k: np.array([forms.to_float(x)]) for k, x in enumerate(values)}, 1)
    exact = {k: x for k, x in enumerate(values) if isinstance(x, Fraction)}
    case = _CaseOfAPoint(solver, Answer("yes"), exact=exact, rounded=rounded)
    running = RUNNING.set(case)
    try:
        with in_play(case) as arithmetic:
            outcome = conjecture.try_on(*unknown_arguments(coordinates, case, arithmetic)).outcome
    finally:
        RUNNING.reset(running)
    followed = outcome == "fails" and not case.escaped
    facts = case.trail if followed else []
    numbers = [*range(coordinates.count), *solver.unknowns.behind(polynomials_of(facts))]
    pins = (f"(= x{number} {smtlib.number(case.pinned(number))})" for number in numbers)
    formulas = (smtlib.all_of(pins), *map(case.stated, facts))
    notes = [*_NOTES] if followed else [_UNFOLLOWED]
    notes += [] if all(number in case.exact for number in numbers) else [_ROUNDED]
    notes += [f"The counterexample: {', '.join(map(repr, arguments))}", *coordinates.notes()]
    notes += described(solver.unknowns, polynomials_of(facts))
    return Script(tuple(notes), (Obligation("The counterexample, and the outcomes at it.", formulas),))
