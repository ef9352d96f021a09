"""The forms in which an exact value is given out: text, LaTeX, a SymPy number, and digits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from exactpc.arithmetic.logarithms import Exact, LogNumber
from exactpc.arithmetic.logarithms import Power as Power
from exactpc.arithmetic.logarithms import exp as exp
from exactpc.arithmetic.real import balls, notation
from exactpc.arithmetic.real.value import Computed, Real, operate
from exactpc.arithmetic.real.value import Value as Value

if TYPE_CHECKING:
    from mpmath import MPContext, mpf
    from sympy import Expr


def as_value(scalar: Value | float) -> Value:
    """Check that no float has strayed into exact work."""
    if isinstance(scalar, float):
        raise TypeError("A float does not mix with exact values.")
    return scalar if isinstance(scalar, Real | Fraction) else Fraction(scalar)


def as_exact(scalar: Value | float) -> Exact:
    """Check that a scalar is of the kind that an exact matrix holds."""
    value = scalar if isinstance(scalar, LogNumber | Fraction) else as_value(scalar)
    if not isinstance(value, LogNumber | Fraction):
        raise TypeError(f"An entry of an exact matrix cannot be a {type(value).__name__}.")
    return value


def has_symbols(value: object) -> bool:
    return isinstance(value, Real) and value.has_symbols


def text(value: Value | float) -> str:
    """The full exact spelling."""
    value = as_value(value)
    return value.text() if isinstance(value, Real) else notation.rational_text(value)


def latex(value: Value | float) -> str:
    value = as_value(value)
    return value.latex() if isinstance(value, Real) else notation.rational_latex(value)


def to_sympy(value: Value | float) -> Expr:
    value = as_value(value)
    return value.to_sympy() if isinstance(value, Real) else notation.rational_to_sympy(value)


def new_context(digits: int) -> MPContext:
    """A private mpmath context, so that the user's global precision is neither read nor changed."""
    import mpmath

    context = mpmath.MPContext()
    context.dps = digits
    return context


@lru_cache(maxsize=16)
def context_for(digits: int) -> MPContext:
    """A shared context, whose precision must be left as it is."""
    return new_context(digits)


def display_context() -> MPContext:
    return context_for(30)


def evaluate(value: Value, context: MPContext) -> mpf:
    """The value at the precision of an mpmath context."""
    return value.evaluate(context) if isinstance(value, Real) else context.fdiv(value.numerator, value.denominator)


def to_float(value: Value | float) -> float:
    """The nearest float, which is infinite or zero for a value outside their range."""
    if isinstance(value, float):
        return value
    if not isinstance(value, Real):
        try:
            return float(value)
        except OverflowError:
            return float("inf") if value > 0 else float("-inf")
    return float(evaluate(value, display_context()))


def rough_float(value: Value | float) -> float:
    """A float that is good to about 12 digits, and far quicker to get than the nearest."""
    if isinstance(value, LogNumber):
        near, error = value.float_estimate()
        if error <= 1e-12 * abs(near):
            return near
    if isinstance(value, Real) and not value.has_symbols:
        ball = balls.enclose(value)
        if ball.rel_accuracy_bits() > 53:
            return float(ball)
    return to_float(value)


@dataclass(frozen=True, eq=False)
class Rounded(Real):
    """Stands for an unknown value near `near`. It never shows as exact."""

    near: Value
    digits: int

    rank = 3

    @property
    def definition(self) -> Value:
        return self.near

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        nears = [Computed("defined", (x.near,)) if isinstance(x, Rounded) else x for x in operands]
        return Rounded(operate(operation, nears), min(x.digits for x in operands if isinstance(x, Rounded)))

    def text(self) -> str:
        context = context_for(self.digits + 5)
        return str(context.nstr(self.evaluate(context), self.digits))

    def latex(self) -> str:
        return self.text()

    def to_sympy(self) -> Expr:
        import sympy

        return sympy.Float(self.text(), self.digits)
