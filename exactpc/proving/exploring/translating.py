"""The terms of a statement about one size, as polynomials in the solver's unknowns."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import mul

from exactpc.proving.algebra.derived import Choice
from exactpc.proving.algebra.facts import Condition, Fact, negated, positive
from exactpc.proving.algebra.polynomials import ONE, ZERO, Polynomial
from exactpc.proving.exploring.cases import Case
from exactpc.proving.exploring.terms import Term
from exactpc.proving.exploring.unknowns import UnknownArithmetic, UnknownEigenpair
from exactpc.proving.statements import building
from exactpc.proving.statements.building import opened
from exactpc.proving.statements.terms import RELATIONS, At, Const, Eigenvalue, Eigenvector, Element, Expr, Op, Truth

ALWAYS = positive(ONE)
NEVER = negated(ALWAYS)
# The lemmas work best on a case that says which of a few curved values is the greatest.
_MOST_COMPARED_IN_TURN = 3


class Translator:
    """Gives each real term a `Term`, and each truth one fact, so that a whole statement is a single formula.

    A count, a maximum or an "or" becomes an unknown with its definition. Only the sign of a divisor, and a choice
    between curved values, split the case. Where an operation has no value it gives 0: the statement's requirements
    show that this is never used. `leaves` has the value of each scalar, and of each entry of a matrix argument.
    """

    def __init__(self, case: Case, n: int, leaves: Mapping[Expr, Polynomial]) -> None:
        self._case, self._n, self._leaves = case, n, leaves
        self._unknowns, self._arithmetic = case.solver.unknowns, UnknownArithmetic(case)
        self._values: dict[Expr, Term] = {}
        self._facts: dict[Expr, Fact] = {}
        self._eigenpairs: dict[Expr, UnknownEigenpair] = {}

    def fact(self, truth: Expr) -> Fact:
        if truth not in self._facts:
            self._facts[truth] = self._fact(opened(truth, self._n))
        return self._facts[truth]

    def _fact(self, truth: Expr) -> Fact:
        match truth:
            case Truth(value):
                return ALWAYS if value else NEVER
            case Op("not", (operand,)):
                return negated(self.fact(operand))
            case Op("or", operands):
                return self.any_of([*map(self.fact, operands)])
            case Op("and", operands):
                return negated(self.any_of([negated(self.fact(operand)) for operand in operands]))
            case Op("iff" | "if"):
                return self.fact(as_alternatives(truth))
            case Op(relation, (left, right)) if relation in RELATIONS:
                return self._comparison(relation, self.value(left), self.value(right))
        raise AssertionError(truth)

    def _comparison(self, relation: str, left: Term, right: Term) -> Fact:
        gap = right._gap_to(left) if relation in ("<", ">=") else left._gap_to(right)
        condition = Condition(gap.primitive(), "==" if relation in ("==", "!=") else ">")
        holds = relation in ("<", "==", ">")
        if (constant := gap.as_constant()) is not None:
            return ALWAYS if condition.holds_for(constant) == holds else NEVER
        return condition, holds

    def any_of(self, facts: Sequence[Fact]) -> Fact:
        distinct = dict.fromkeys(fact for fact in facts if fact != NEVER)
        if ALWAYS in distinct or any(negated(fact) in distinct for fact in distinct):
            return ALWAYS
        if len(distinct) < 2:
            return next(iter(distinct), NEVER)
        clause = sorted(distinct, key=lambda fact: (fact[0].polynomial.terms, fact[0].relation, fact[1]))
        return positive(self._unknowns.named(Choice(tuple(clause), ONE, ZERO)))

    def value(self, term: Expr) -> Term:
        if term not in self._values:
            self._values[term] = self._value(opened(term, self._n))
        return self._values[term]

    def _value(self, term: Expr) -> Term:
        arithmetic = self._arithmetic
        match term:
            case Const(value):
                return arithmetic.export(value)
            case Eigenvalue(matrix):
                return self._eigenpair(matrix).value
            case Eigenvector(matrix, At(index)):
                return self._eigenpair(matrix).shares[index] if 0 <= index < self._n else arithmetic.zero
            case Op("+", operands):
                return self._sum(operands)
            case Op("*", operands):
                return reduce(mul, map(self.value, operands))
            case Op("/", (top, bottom)):
                divisor = self.value(bottom)
                return self.value(top) / divisor if divisor != 0 else arithmetic.zero
            case Op("**", (base, exponent)):
                return self._power(self.value(base), exponent)
            case Op("exp", (operand,)):
                return arithmetic.exp(self.value(operand))
            case Op("log", (operand,)):
                return arithmetic.log(self.value(operand)) if self.value(operand) > 0 else arithmetic.zero
            case Op("abs", (operand,)):
                return abs(self.value(operand))
            case Op("max", operands):
                return self._greatest([x for operand in operands for x in self._candidates(operand)])
            case Op("min", operands):
                return -self._greatest([-self.value(operand) for operand in operands])
            case Op("if", (condition, then, otherwise)):
                return self._choice(self.fact(condition), then, otherwise)
            case Element(_, At(i), At(j)) if not (0 <= i < self._n and 0 <= j < self._n):
                return arithmetic.export(0)
        return Term(self._case, self._leaves[term])

    def _eigenpair(self, matrix: Expr) -> UnknownEigenpair:
        if matrix not in self._eigenpairs:
            places = [*map(At, range(self._n))]
            rows = [[self.value(building.element(matrix, i, j)) for j in places] for i in places]
            self._eigenpairs[matrix] = self._arithmetic.eigenpair_of(rows)
        return self._eigenpairs[matrix]

    def _sum(self, operands: Sequence[Expr]) -> Term:
        powers = (x.operands for x in operands if isinstance(x, Op) and x.operator == "**")
        squared = [base for base, exponent in powers if exponent is building.const(2)]
        if len(squared) == len(operands):  # this notes a norm, for the lemmas on those
            return self._arithmetic.products(1, [(self.value(x), self.value(x)) for x in squared])
        return self._arithmetic.total(map(self.value, operands))

    def _power(self, base: Term, exponent: Expr) -> Term:
        power = self.value(exponent)
        fixed = power._top.as_constant() if power._bottom == ONE else None
        if fixed is not None and fixed.denominator == 1:
            is_defined = fixed >= 0 or base != 0
        else:
            is_defined = bool(base >= 0 if fixed is not None and fixed > 0 else base > 0)
        return base**power if is_defined else self._arithmetic.zero

    def _candidates(self, term: Expr) -> list[Term]:
        """Values of which the greatest is the term's."""
        match opened(term, self._n):
            case Op("abs", (operand,)):
                return [self.value(operand), -self.value(operand)]
            case Op("max", operands):
                return [x for operand in operands for x in self._candidates(operand)]
        return [self.value(term)]

    def _greatest(self, values: Sequence[Term]) -> Term:
        values = list({value._parts(): value for value in values}.values())
        bottoms = {value._bottom for value in values}
        is_straight = len(bottoms) == 1 and all(self._unknowns.is_linear(value._top) for value in values)
        if len(values) == 1 or (len(values) <= _MOST_COMPARED_IN_TURN and not is_straight):
            return max(values)
        if len(bottoms) == 1:
            return Term(self._case, self._case.solver.maximum(tuple(value._top for value in values)), *bottoms)
        return Term(self._case, self._case.solver.maximum(tuple(value._as_polynomial() for value in values)))

    def _choice(self, condition: Fact, then: Expr, otherwise: Expr) -> Term:
        if condition not in (ALWAYS, NEVER):
            values = self.value(then), self.value(otherwise)
            if all(value._bottom == ONE and self._unknowns.is_linear(value._top) for value in values):
                return Term(self._case, self._unknowns.named(Choice((condition,), values[0]._top, values[1]._top)))
        return self.value(then if self._case.decide(*condition[0]) == condition[1] else otherwise)


def as_alternatives(truth: Op) -> Expr:
    """An "iff", or an "if" between truths, in terms of "and" and "or"."""
    condition, then, *rest = truth.operands
    otherwise = rest[0] if rest else building.negation(then)
    return building.disjunction(
        building.conjunction(condition, then), building.conjunction(building.negation(condition), otherwise)
    )
