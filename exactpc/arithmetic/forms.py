"""The forms in which an exact value is given out: text, LaTeX, a SymPy number, and digits."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING

from exactpc.arithmetic.logarithms import LogNumber
from exactpc.arithmetic.logarithms import Power as Power
from exactpc.arithmetic.logarithms import exp as exp
from exactpc.arithmetic.real import balls, notation
from exactpc.arithmetic.real.value import Real
from exactpc.arithmetic.real.value import Value as Value

if TYPE_CHECKING:
    from mpmath import MPContext, mpf
    from sympy import Expr


def has_symbols(value: object) -> bool:
    return isinstance(value, Real) and value.has_symbols


def text(value: Value) -> str:
    """The full exact spelling."""
    return value.text() if isinstance(value, Real) else notation.rational_text(value)


def latex(value: Value) -> str:
    return value.latex() if isinstance(value, Real) else notation.rational_latex(value)


def to_sympy(value: Value) -> Expr:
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
    if isinstance(value, Fraction):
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
