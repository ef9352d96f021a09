"""A formula as a number: its value if it has no symbols, and otherwise its value at one arbitrary point."""

import zlib
from fractions import Fraction
from functools import lru_cache, partial

from flint import arb
from sympy import Expr

from exactpc.arithmetic import logarithms, sympy_numbers
from exactpc.arithmetic.real import balls
from exactpc.arithmetic.real.value import Atom, Computed, Value
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Constant, Exp, Exponent, Log, Terms, Variable


def number_of(terms: Terms) -> Value:
    """Nothing is checked, so at a point where the formula is undefined the value has no finite ball."""
    parts = [Computed("product", [c, *(_power(*power) for power in key)]) for key, c in terms.items()]
    return Computed("sum", parts) if parts else Fraction(0)


def is_larger_than(terms: Terms, size: int) -> bool:
    """Tell whether a formula without symbols may exceed this size."""
    return not abs(balls.enclose(number_of(terms))) <= size


@lru_cache(maxsize=2**12)
def _power(base: Base, exponent: Exponent) -> Value:
    if isinstance(base, Exp):
        inner = {base.exponent: Fraction(exponent)}
        return Computed("exp", (number_of(inner),)) if base.exponent else logarithms.Power(Fraction(exponent))
    if exponent != 1:
        if isinstance(base, int):
            return logarithms.Power(logarithms.log(Fraction(base)) * exponent)
        return Computed("power", (_power(base, 1), Fraction(exponent)))
    if isinstance(base, Variable):
        size = Fraction(2**32 + zlib.crc32(base.symbol.name.encode(errors="replace")), 2**32)
        return -size if base.symbol.is_positive is False else size
    if isinstance(base, Log):
        if isinstance(base.base, int):
            return logarithms.log(Fraction(base.base))
        return Computed("log", (_power(base.base, 1),))
    if isinstance(base, Constant):
        try:
            return sympy_numbers.value_of(base.value)
        except sympy_numbers.UnsupportedError:
            return Atom(base.value, partial(_constant, base.value))
    return number_of(base.terms) if isinstance(base, Bracket) else Fraction(base)


def _constant(constant: Expr, bits: int) -> arb:
    """Pi, a sine or the like, from ten digits more than are claimed."""
    return arb(str(constant.evalf(bits // 3 + 10, strict=True))) * arb(1, arb(2) ** -bits)
