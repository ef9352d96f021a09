"""The numbers that a claim sees during a proof."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NoReturn

import sympy

from exactpc.errors import ArgumentError
from exactpc.matrix.core import Matrix
from exactpc.proving.cases import RUNNING, Case
from exactpc.proving.frames import is_in_sympy_function
from exactpc.proving.polynomials import ONE, Polynomial

SYMPY_ESCAPE = "the claim passes an unknown to SymPy, whose functions and == the solver cannot follow"
_LARGEST_POWER = 12
_SAMPLE_ENTRIES = (sympy.S.Zero, sympy.Integer(2), sympy.S.Half, sympy.sqrt(2), sympy.log(2), 1 + sympy.sqrt(2))
_FRACTION_OPERATORS = {"forward", "reverse", "_richcmp", "__eq__"}


def _refuse(action: str) -> Callable[..., NoReturn]:
    def method(self: Term, *_: object) -> NoReturn:
        self._escape(f"the claim {action}, which the solver cannot follow")

    return method


class Term:
    """A real number that depends on the unknown matrix: top / bottom, with bottom > 0 in this case.

    Arithmetic builds terms, and a comparison asks the case. Every other way to learn something
    about the value is an escape. `square` is set on a square root, so that distances compare
    without one.
    """

    __slots__ = ("_bottom", "_case", "_square", "_top")

    def __init__(self, case: Case, top: Polynomial, bottom: Polynomial = ONE, square: Polynomial | None = None) -> None:
        self._case, self._top, self._bottom, self._square = case, top, bottom, square

    def _escape(self, reason: str) -> NoReturn:
        running = RUNNING.get()
        if running is None and self._case.solver.deadline < 0:
            raise ArgumentError("This value stood for an unknown in a proof, and has no meaning outside it.")
        (running or self._case).escape(reason)

    def _operand(self, other: Any, *, ordering: bool = False) -> Term:
        case = self._case
        if RUNNING.get() is not case:
            self._escape("the claim uses an unknown outside the run that it belongs to")
        if case.offered_to_sympy is not None:
            if case.offered_to_sympy is not self or not isinstance(other, sympy.Rational):
                self._escape(SYMPY_ESCAPE)
            case.offered_to_sympy = None
        if type(other) is Term:
            if other._case is not case:
                self._escape("the claim uses an unknown outside the run that it belongs to")
            return other
        if isinstance(other, numbers.Rational):
            return Term(case, Polynomial.constant(Fraction(int(other.numerator), int(other.denominator))))
        # Exact values can be ordered against 0.5, but SymPy says 1/2 != 0.5, and 0.1 is not 1/10.
        if ordering and type(other) is float and abs(other) < 1e15 and Fraction(other) == Fraction(repr(other)):
            return Term(case, Polynomial.constant(Fraction(other)))
        self._escape(
            f"the claim mixes an unknown with a value of type {type(other).__name__}; "
            "write constants as integers, Fractions or SymPy rationals"
        )

    def __add__(self, other: Any) -> Term:
        that = self._operand(other)
        if self._bottom == that._bottom:
            return Term(self._case, self._top + that._top, self._bottom)
        return Term(self._case, self._top * that._bottom + that._top * self._bottom, self._bottom * that._bottom)

    def __neg__(self) -> Term:
        return Term(self._case, -self._top, self._bottom)

    def __pos__(self) -> Term:
        return self

    def __sub__(self, other: Any) -> Term:
        return self + -self._operand(other)

    def __rsub__(self, other: Any) -> Term:
        return self._operand(other) + -self

    def __mul__(self, other: Any) -> Term:
        that = self._operand(other)
        mine, theirs = self._square_if_nonnegative(), that._square_if_nonnegative()
        square = None if mine is None or theirs is None else mine * theirs
        if self._square is not None and self._square == that._square:
            return Term(self._case, self._square)
        return Term(self._case, self._top * that._top, self._bottom * that._bottom, square)

    __radd__, __rmul__ = __add__, __mul__

    def _inverse(self) -> Term:
        if self._case.decide(self._top, "=="):
            self._escape("the claim divides by zero on some matrices")
        if (constant := self._top.as_constant()) is not None:
            return Term(self._case, self._bottom * Polynomial.constant(1 / constant))
        if self._case.decide(self._top, ">"):
            return Term(self._case, self._bottom, self._top)
        return Term(self._case, -self._bottom, -self._top)

    def __truediv__(self, other: Any) -> Term:
        return self * self._operand(other)._inverse()

    def __rtruediv__(self, other: Any) -> Term:
        return self._operand(other) * self._inverse()

    def __pow__(self, exponent: Any) -> Term:
        if not isinstance(exponent, numbers.Integral) or abs(int(exponent)) > _LARGEST_POWER:
            self._escape(f"the claim takes a power that is not a whole number up to {_LARGEST_POWER}")
        base = self if int(exponent) >= 0 else self._inverse()
        power = self._operand(1)
        for _ in range(abs(int(exponent))):
            power *= base
        return power

    def __abs__(self) -> Term:
        if (constant := self._top.as_constant()) is not None:
            return self if constant >= 0 else -self
        return Term(self._case, self._case.solver.maximum((self._top, -self._top)), self._bottom)

    def _square_if_nonnegative(self) -> Polynomial | None:
        if self._square is not None or self._bottom is not ONE or len(self._top.terms) > 1:
            return self._square
        constant = self._top.as_constant()
        return None if constant is None or constant < 0 else self._top * self._top

    def _gap(self, other: Term) -> Polynomial:
        """A polynomial with the sign of self - other."""
        mine, theirs = self._square_if_nonnegative(), other._square_if_nonnegative()
        return (self - other)._top if mine is None or theirs is None else mine - theirs

    def __eq__(self, other: object) -> bool:
        if other is None or type(other) in (str, tuple, list, Matrix):
            return False
        return self._case.decide(self._gap(self._operand(other)), "==")

    def _exceeds(self, other: Any) -> bool:
        return self._case.decide(self._gap(self._operand(other, ordering=True)), ">")

    def _is_exceeded_by(self, other: Any) -> bool:
        return self._case.decide(-self._gap(self._operand(other, ordering=True)), ">")

    # Real entries are ordered into SymPy's booleans, on which ~ and `is` act unlike on Python's.

    def __gt__(self, other: Any) -> Any:
        return sympy.true if self._exceeds(other) else sympy.false

    def __lt__(self, other: Any) -> Any:
        return sympy.true if self._is_exceeded_by(other) else sympy.false

    def __ge__(self, other: Any) -> Any:
        return ~(self < other)

    def __le__(self, other: Any) -> Any:
        return ~(self > other)

    def __bool__(self) -> bool:
        return self != 0

    def __copy__(self) -> Term:
        return self

    def __deepcopy__(self, _: object) -> Term:
        return self

    __float__ = __complex__ = _refuse("turns an unknown into a float")
    __int__ = __round__ = __trunc__ = __floor__ = __ceil__ = _refuse("rounds an unknown")
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = _refuse("takes a remainder")
    # Only whole numbers have these, so even to ask for one, as hasattr does, is an escape.
    __index__ = property(_refuse("uses an unknown as a whole number"))
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = property(_refuse("uses an unknown's bits"))
    __invert__ = __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = __and__
    __rpow__ = _refuse("has an unknown in an exponent")
    __hash__ = _refuse("hashes an unknown, as sets, dicts and SymPy functions such as Abs do")
    __repr__ = __str__ = __format__ = __reduce_ex__ = _refuse("turns an unknown into text")

    def _sympy_(self) -> NoReturn:
        # In `Rational(1, 2) * term`, SymPy tries this first and then leaves the operation to the term.
        if self._case.offered_to_sympy is not None:
            self._escape(SYMPY_ESCAPE)
        self._case.offered_to_sympy = self
        raise sympy.SympifyError("an unknown")

    def __getattr__(self, name: str) -> Any:
        # Libraries probe for protocols before they use operators.
        if _caller()[0] == "sympy" and (name.startswith("__") or name in ("_op_priority", "_sympy_")):
            raise AttributeError(name)
        if name.startswith("__") and not any(hasattr(number, name) for number in _SAMPLE_ENTRIES):
            raise AttributeError(name)
        self._escape(f"the claim reads .{name} of an unknown, which the solver cannot follow")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """isinstance reads this. A real entry's type depends on its value, so asking is an escape."""
        package, function = _caller()
        if package == "sympy" and is_in_sympy_function(sys._getframe(1)):
            self._escape(SYMPY_ESCAPE)
        if package not in ("exactpc", "sympy") and not (package == "fractions" and function in _FRACTION_OPERATORS):
            self._escape("the claim asks for the type of an unknown, which the solver cannot follow")
        return Term


def _caller() -> tuple[str, str]:
    """The package and the function that used the term."""
    frame = sys._getframe(2)
    while frame.f_globals.get("__name__") == "abc" and frame.f_back is not None:
        frame = frame.f_back
    return str(frame.f_globals.get("__name__")).partition(".")[0], frame.f_code.co_name
