"""Real numbers that depend on the unknowns of a proof at one size."""

from __future__ import annotations

import numbers
from fractions import Fraction
from functools import reduce
from typing import Literal, NoReturn

import sympy
from sympy.logic.boolalg import Boolean

from exactpc import limits
from exactpc.arithmetic.logarithms import LogNumber
from exactpc.errors import ArgumentError
from exactpc.matrix.core import Matrix
from exactpc.proving.algebra import exponentials
from exactpc.proving.algebra.derived import Applied
from exactpc.proving.algebra.exponentials import has_exponential, is_plainly_positive
from exactpc.proving.algebra.polynomials import ONE, Polynomial
from exactpc.proving.exploring.cases import RUNNING, Case
from exactpc.proving.guards.disguise import SYMPY_ESCAPE, Disguised
from exactpc.proving.solving.record import Working, operation

_REMEMBERED_COMPARISONS = 10_000


class Term(Disguised):
    """A real number that depends on the unknowns: top / bottom, with bottom > 0 in this case.

    Arithmetic builds terms, and a comparison asks the case. Every other way to learn something
    about the value is an escape. `square` is set on a square root, so that distances compare
    without one, and `log` on an exponential, so that products of ratios stay linear.
    """

    __slots__ = ("_bottom", "_case", "_log", "_square", "_top", "_working")

    def __init__(self, case: Case, top: Polynomial, bottom: Polynomial = ONE) -> None:
        self._case, self._top, self._bottom = case, top, bottom
        self._square: Term | None = None
        self._log: Polynomial | None = None
        self._working: Working = top

    def _escape(self, reason: str) -> NoReturn:
        running = RUNNING.get()
        if running is None and self._case.solver.deadline < 0:
            raise ArgumentError("This value stood for an unknown in a proof, and has no meaning outside it.")
        (running or self._case).escape(reason)

    def _refuse(self, action: str) -> NoReturn:
        self._escape(f"the claim {action}")

    def _offer(self) -> bool:
        is_first, self._case.offered_to_sympy = self._case.offered_to_sympy is None, self
        return is_first

    def _operand(self, other: object, *, ordering: bool = False) -> Term:
        case = self._case
        if RUNNING.get() is not case:
            self._escape("the claim uses an unknown outside the run that it belongs to")
        if case.offered_to_sympy is not None:
            if case.offered_to_sympy is not self or not isinstance(other, sympy.Expr):
                self._escape(SYMPY_ESCAPE)
            case.offered_to_sympy = None
        if isinstance(other, Term):
            if other._case is not case:
                self._escape("the claim uses an unknown outside the run that it belongs to")
            return other
        if type(other) is int or type(other) is Fraction:
            return Term(case, Polynomial.constant(other))
        if isinstance(other, numbers.Rational):
            return Term(case, Polynomial.constant(Fraction(int(other.numerator), int(other.denominator))))
        # Exact values can be ordered against 0.5, but SymPy says 1/2 != 0.5, and 0.1 is not 1/10.
        if ordering and type(other) is float and (other == 0 or 1e-300 < abs(other) < 1e15):
            written = Polynomial.constant(Fraction(repr(other)))
            is_exact = Fraction(other) == Fraction(repr(other))
            return Term(case, written if is_exact else case.solver.unknowns.named(Applied("near", written)))
        if (constant := constant_term(case, other)) is not None:
            return constant
        self._escape(
            f"the claim mixes an unknown with a value of type {type(other).__name__}; "
            "write constants as integers, Fractions or SymPy rationals"
        )

    def _times(self, first: Polynomial, second: Polynomial) -> Polynomial:
        if first is ONE or second is ONE:
            return first * second
        if len(first.terms) * len(second.terms) > limits.MAX_CLAIM_TERMS or first.is_huge() or second.is_huge():
            self._escape("the claim builds a formula that is too large for the solver")
        return exponentials.product(self._case.solver.unknowns, first, second)

    def _has_exponential(self) -> bool:
        unknowns = self._case.solver.unknowns
        return bool(unknowns.exponents) and any(has_exponential(unknowns, x) for x in (self._top, self._bottom))

    def _is_plainly_positive(self) -> bool:
        return all(is_plainly_positive(self._case.solver.unknowns, x) for x in (self._top, self._bottom))

    def _are_ratios(self, other: Term) -> bool:
        """Tell whether it is best to work with the logarithms of the two."""
        ratios = self._has_exponential() or other._has_exponential()
        return ratios and self._is_plainly_positive() and other._is_plainly_positive()

    def _logarithm(self) -> Polynomial:
        """For a term that is positive in this case."""
        if self._log is None:
            unknowns = self._case.solver.unknowns
            self._log = exponentials.log(unknowns, self._top) - exponentials.log(unknowns, self._bottom)
        return self._log

    def _as_polynomial(self) -> Polynomial:
        if self._bottom == ONE:
            return self._top
        return self._times(self._top, self._case.solver.unknowns.named(Applied("1/", self._bottom)))

    def _worked_out(self, operator: str, *operands: Term) -> Term:
        """Remember how the top came about, so that a script can check an identity."""
        self._working = operation(operator, [operand._working for operand in operands], self._top)
        return self

    def __add__(self, other: object) -> Term:
        that = self._operand(other)
        if self._bottom == that._bottom:
            return Term(self._case, self._top + that._top, self._bottom)._worked_out("+", self, that)
        top = self._times(self._top, that._bottom) + self._times(that._top, self._bottom)
        return Term(self._case, top, self._times(self._bottom, that._bottom))

    def __neg__(self) -> Term:
        return Term(self._case, -self._top, self._bottom)._worked_out("-", self)

    def __pos__(self) -> Term:
        return self

    def __sub__(self, other: object) -> Term:
        return self + -self._operand(other)

    def __rsub__(self, other: object) -> Term:
        return self._operand(other) + -self

    def __mul__(self, other: object) -> Term:
        that = self._operand(other)
        if self._are_ratios(that):
            return exponential(self._case, self._logarithm() + that._logarithm())
        if self._square is not None and that._square is not None and self._parts() == that._parts():
            return self._square
        if self._bottom == that._top:
            result = Term(self._case, self._top, that._bottom)
        elif self._top == that._bottom:
            result = Term(self._case, that._top, self._bottom)
        else:
            result = Term(self._case, self._times(self._top, that._top), self._times(self._bottom, that._bottom))
            if self._bottom == that._bottom == ONE and not result._has_exponential():
                result._worked_out("*", self, that)
        if (squares := self._squares(that)) is not None:
            result._square = squares[0] * squares[1]
        return result

    __radd__, __rmul__ = __add__, __mul__

    def _parts(self) -> tuple[Polynomial, Polynomial]:
        return self._top, self._bottom

    def _inverse(self) -> Term:
        if self._are_ratios(self):
            return exponential(self._case, -self._logarithm())
        if self == 0:
            self._escape("the claim divides by zero on some matrices")
        if (constant := self._top.as_constant()) is not None:
            return Term(self._case, self._bottom.scaled(1 / constant))
        if self._exceeds(0):
            return Term(self._case, self._bottom, self._top)
        return Term(self._case, -self._bottom, -self._top)

    def __truediv__(self, other: object) -> Term:
        is_polynomial = self._bottom is ONE and self._square is None and not self._has_exponential()
        if is_polynomial and type(other) is int and other:  # as in every mean
            factor = self._operand(Fraction(1, other))
            return Term(self._case, self._top * factor._top)._worked_out("*", self, factor)
        return self * self._operand(other)._inverse()

    def __rtruediv__(self, other: object) -> Term:
        return self._operand(other) * self._inverse()

    def __pow__(self, other: object) -> Term:
        if isinstance(other, float):
            self._escape("the claim has a float as an exponent; write a root as x ** Fraction(1, 2)")
        exponent = self._operand(other)
        fixed = exponent._top.as_constant() if exponent._bottom == ONE else None
        if fixed is not None and fixed.denominator == 1 and not self._are_ratios(self):
            return self._whole_power(int(fixed))
        if fixed is not None and fixed.denominator == 2 and not self._has_exponential() and self._top.degree():
            self._require_real_power()
            return self._root()._whole_power(fixed.numerator)
        if not self._exceeds(0):
            self._require_real_power()
            return self if exponent._exceeds(0) else self._whole_power(0 if exponent == 0 else -1)
        return exponential(self._case, self._times(self._logarithm(), exponent._as_polynomial()))

    def __rpow__(self, other: object) -> Term:
        return self._operand(other) ** self

    def _require_real_power(self) -> None:
        if self._is_exceeded_by(0):
            self._escape("the claim takes a root or an unknown power of a number that is negative on some matrices")

    def _whole_power(self, exponent: int) -> Term:
        if abs(exponent) > limits.MAX_CLAIM_POWER:
            self._escape(f"the claim takes a power above {limits.MAX_CLAIM_POWER} of something that is not a ratio")
        base = self if exponent >= 0 else self._inverse()
        return reduce(Term.__mul__, [base] * abs(exponent)) if exponent else self._operand(1)

    def _root(self) -> Term:
        """For a term that is not negative in this case."""
        root = Term(self._case, self._case.solver.root(self._times(self._top, self._bottom)), self._bottom)
        root._square = self
        return root

    def __abs__(self) -> Term:
        if self._top.degree() == 0 or self._is_plainly_positive():
            return self if self._exceeds(0) else -self
        return Term(self._case, self._case.solver.maximum((self._top, -self._top)), self._bottom)

    def _squares(self, other: Term) -> tuple[Term, Term] | None:
        """The squares of two roots, or of a root and a constant that is not negative."""
        if self._square is None and other._square is None:
            return None
        squares = []
        for term in (self, other):
            constant = term._top.as_constant() if term._bottom == ONE else None
            if term._square is None and (constant is None or constant < 0):
                return None
            squares.append(Term(self._case, term._top * term._top) if term._square is None else term._square)
        return squares[0], squares[1]

    def _compare(self, other: Term, relation: Literal[">", "=="]) -> bool:
        return self._case.decide(self._gap_to(other), relation)

    def _gap_to(self, other: Term) -> Polynomial:
        """A polynomial with the sign of self - other."""
        left, right = self._squares(other) or (self, other)
        known, key = self._case.solver.gaps, (left._top, left._bottom, left._log, right._top, right._bottom, right._log)
        if (gap := known.get(key)) is None:
            if len(known) >= _REMEMBERED_COMPARISONS:
                known.clear()
            gap = known[key] = left._gap(right)
        return gap

    def _gap(self, other: Term) -> Polynomial:
        difference, solver = self - other, self._case.solver
        of_logs = self._logarithm() - other._logarithm() if self._are_ratios(other) else None
        gap = exponentials.simplest_sign(solver.unknowns, difference._top, of_logs)
        if self._bottom == other._bottom and difference._top.degree() == 0 < self._top.degree():
            solver.record.identity(self._top, difference._working, difference._top)
        return gap

    def __eq__(self, other: object) -> bool:
        if other is None or type(other) in (str, tuple, list, Matrix):
            return False
        return self._compare(self._operand(other), "==")

    def _exceeds(self, other: object) -> bool:
        return self._compare(self._operand(other, ordering=True), ">")

    def _is_exceeded_by(self, other: object) -> bool:
        return self._operand(other, ordering=True)._compare(self, ">")

    # Real entries are ordered into SymPy's booleans, on which ~ and `is` act unlike on Python's.

    def __gt__(self, other: object) -> Boolean:
        return sympy.true if self._exceeds(other) else sympy.false

    def __lt__(self, other: object) -> Boolean:
        return sympy.true if self._is_exceeded_by(other) else sympy.false

    def __ge__(self, other: object) -> Boolean:
        return ~(self < other)

    def __le__(self, other: object) -> Boolean:
        return ~(self > other)

    def __bool__(self) -> bool:
        return self != 0

    __hash__ = Disguised.__hash__


def exponential(case: Case, exponent: Polynomial) -> Term:
    term = Term(case, *exponentials.exp_as_quotient(case.solver.unknowns, exponent))
    term._log = exponent
    return term


def constant_term(case: Case, value: object) -> Term | None:
    """An exact constant of the package's, or one of SymPy's made of rationals, radicals, exp and log."""
    unknowns = case.solver.unknowns
    if type(value) is LogNumber:
        return Term(case, exponentials.exact_value(unknowns, value))
    if not isinstance(value, sympy.Expr):
        return None
    if value.is_Rational or value is sympy.E:
        return Term(case, Polynomial.constant(Fraction(value))) if value.is_Rational else exponential(case, ONE)
    operators = {sympy.Add: Term.__add__, sympy.Mul: Term.__mul__, sympy.Pow: Term.__pow__}
    parts = [part for part in (constant_term(case, argument) for argument in value.args) if part is not None]
    if not parts or len(parts) < len(value.args):
        return None
    if value.func is sympy.exp:
        return exponential(case, parts[0]._as_polynomial())
    if value.func is sympy.log and len(parts) == 1 and parts[0]._exceeds(0):
        return Term(case, parts[0]._logarithm())
    return reduce(operators[value.func], parts) if value.func in operators else None
