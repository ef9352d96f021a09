"""Plain-text, LaTeX and SymPy spellings of rationals, logarithms and powers."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cmp_to_key
from typing import Any

from exactpc.arithmetic.logarithms import CONSTANT, Exact, reduced, terms_of

# SymPy simplifies a root by factoring its base and raising the factors to the exponent's
# numerator. Past these sizes that can hang, so the power is built unevaluated.
_EVALUATED_ROOT_DEGREE = 1_000
EVALUATED_ROOT_BITS = 1_000

# A rational coefficient and the bases whose logarithms it multiplies.
Monomial = tuple[Fraction, tuple[int, ...]]


def rational_text(value: Fraction | int) -> str:
    try:
        return str(value)
    except ValueError:  # Decimal is slower, but prints integers of any length
        top = str(Decimal(value.numerator))
        return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def rational_to_sympy(value: Fraction | int) -> Any:
    import sympy

    return sympy.Rational(value.numerator, value.denominator)


def monomials(value: Exact) -> list[Monomial]:
    value = reduced(value)
    return [
        (Fraction(c, value.denominator), () if base == CONSTANT else (base,))
        for base, c in sorted(terms_of(value).items())
    ]


def polynomial_text(terms: Iterable[Monomial]) -> str:
    """Spell a polynomial in logarithms.

    >>> polynomial_text([(Fraction(3, 4), (2,)), (Fraction(-1), (3, 3))])
    '3*log(2)/4 - log(3)^2'
    """
    pieces = []
    for coefficient, bases in terms:
        parts = [f"log({rational_text(base)})" for base in bases]
        if len(bases) == 2 and bases[0] == bases[1]:
            parts = [parts[0] + "^2"]
        if abs(coefficient.numerator) != 1 or not parts:
            parts.insert(0, rational_text(abs(coefficient.numerator)))
        divisor = "" if coefficient.denominator == 1 else "/" + rational_text(coefficient.denominator)
        pieces.append((" - " if coefficient < 0 else " + ") + "*".join(parts) + divisor)
    text = "".join(pieces) or " + 0"
    return text[3:] if text[1] == "+" else "-" + text[3:]


def rational_latex(value: Fraction) -> str:
    top, _, bottom = rational_text(abs(value)).partition("/")
    return ("-" if value < 0 else "") + (rf"\frac{{{top}}}{{{bottom}}}" if bottom else top)


def polynomial_latex(terms: Iterable[Monomial]) -> str:
    pieces = []
    for coefficient, bases in terms:
        logs = [rf"\ln {rational_text(base)}" for base in bases]
        if len(bases) == 2 and bases[0] == bases[1]:
            logs = [rf"\ln^2 {rational_text(bases[0])}"]
        size = "" if abs(coefficient) == 1 and logs else rational_latex(abs(coefficient))
        pieces.append(("-" if coefficient < 0 else "+") + size + "".join(logs))
    return "".join(pieces).removeprefix("+") or "0"


def power_latex(exponent: Exact) -> str:
    parts = []
    for power, bases in monomials(exponent):
        base = rational_text(bases[0]) if bases else "e"
        parts.append(base if power == 1 else f"{base}^{{{rational_text(power)}}}")
    return r"{\cdot}".join(parts) or "1"


def polynomial_to_sympy(terms: Iterable[Monomial]) -> Any:
    import sympy

    # Bases are never perfect powers, so there is nothing for SymPy to evaluate.
    return sympy.Add(
        *(sympy.Mul(rational_to_sympy(c), *(sympy.log(base, evaluate=False) for base in bases)) for c, bases in terms)
    )


def power_text(exponent: Exact) -> str:
    """Spell exp(exponent) as a product of powers, such as 5*2^(3/4)*3^(1/2)."""
    whole = Fraction(1)
    parts = []
    for power, bases in monomials(exponent):
        if not bases:
            parts.append(f"exp({rational_text(power)})")
        elif power.denominator == 1:
            whole *= Fraction(bases[0]) ** power.numerator
        else:
            parts.append(f"{rational_text(bases[0])}^({rational_text(power)})")
    if whole.numerator != 1 or not parts:
        parts.insert(0, rational_text(whole.numerator))
    return "*".join(parts) + ("" if whole.denominator == 1 else "/" + rational_text(whole.denominator))


def is_safe_to_evaluate(exponent: Exact) -> bool:
    """Tell whether SymPy can be left to simplify the roots in exp(exponent)."""
    roots = [(bases[0], c.denominator) for c, bases in monomials(exponent) if bases and c.denominator > 1]
    return (
        all(degree <= _EVALUATED_ROOT_DEGREE for _, degree in roots)
        and sum(base.bit_length() for base, _ in roots) <= EVALUATED_ROOT_BITS
    )


def power_to_sympy(exponent: Exact) -> Any:
    import sympy

    evaluate = is_safe_to_evaluate(exponent)
    whole = Fraction(1)
    parts = []
    for power, bases in monomials(exponent):
        if not bases:
            parts.append(sympy.exp(rational_to_sympy(power)))
            continue
        floor, rest = divmod(power, 1)
        whole *= Fraction(bases[0]) ** floor
        if rest:
            parts.append(sympy.Pow(bases[0], rational_to_sympy(rest), evaluate=evaluate))
    parts.sort(key=cmp_to_key(sympy.Basic.compare))  # SymPy's own order, which == depends on
    if whole != 1:
        parts.insert(0, rational_to_sympy(whole))
    return sympy.Mul(*parts, evaluate=evaluate)
