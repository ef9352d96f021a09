"""Text, LaTeX and SymPy spellings of rationals, logarithms, powers, and operations on them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cmp_to_key
from typing import TYPE_CHECKING

from exactpc.arithmetic.real.nodes import ValueNode

if TYPE_CHECKING:
    from sympy import Expr

# SymPy simplifies a root by factoring its base and raising the factors to the exponent's
# numerator. Past these sizes that can hang, so the power is built unevaluated.
_EVALUATED_ROOT_DEGREE = 1_000
_EVALUATED_ROOT_BITS = 1_000
# By default Python prints no integer of more than 4,300 digits.
_PRINTED_BITS = 14_280

# A rational coefficient and the bases whose logarithms it multiplies.
Monomial = tuple[Fraction, tuple[int, ...]]


def rational_text(value: Fraction | int) -> str:
    try:
        return str(value)
    except ValueError:  # Decimal is slower, but prints integers of any length
        top = str(Decimal(value.numerator))
        return top if value.denominator == 1 else f"{top}/{Decimal(value.denominator)}"


def rational_to_sympy(value: Fraction | int) -> Expr:
    import sympy

    if value.denominator > 1 and max(abs(value.numerator), value.denominator).bit_length() > _PRINTED_BITS:
        from exactpc.arithmetic.real.long_number import LongRational

        return LongRational(value.numerator, value.denominator)
    return sympy.Rational(value.numerator, value.denominator)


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
    return joined(pieces)


def joined(pieces: Iterable[str]) -> str:
    """A sum, from terms that each begin with " + " or " - "."""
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


def power_latex(exponent: Sequence[Monomial]) -> str:
    parts = []
    for power, bases in exponent:
        base = rational_text(bases[0]) if bases else "e"
        parts.append(base if power == 1 else f"{base}^{{{rational_text(power)}}}")
    return r"{\cdot}".join(parts) or "1"


def polynomial_to_sympy(terms: Iterable[Monomial]) -> Expr:
    import sympy

    # Bases are never perfect powers, so there is nothing for SymPy to evaluate.
    return sympy.Add(
        *(sympy.Mul(rational_to_sympy(c), *(sympy.log(base, evaluate=False) for base in bases)) for c, bases in terms)
    )


def power_text(exponent: Sequence[Monomial]) -> str:
    """Spell exp(exponent) as a product of powers, such as 5*2^(3/4)*3^(1/2)."""
    whole = Fraction(1)
    parts = []
    for power, bases in exponent:
        if not bases:
            parts.append(f"exp({rational_text(power)})")
        elif power.denominator == 1:
            whole *= Fraction(bases[0]) ** power.numerator
        else:
            parts.append(f"{rational_text(bases[0])}^({rational_text(power)})")
    if whole.numerator != 1 or not parts:
        parts.insert(0, rational_text(whole.numerator))
    return "*".join(parts) + ("" if whole.denominator == 1 else "/" + rational_text(whole.denominator))


def is_safe_to_evaluate(exponent: Sequence[Monomial]) -> bool:
    """Tell whether SymPy can be left to simplify the roots in exp(exponent)."""
    roots = [(bases[0], c.denominator) for c, bases in exponent if bases and c.denominator > 1]
    return (
        all(degree <= _EVALUATED_ROOT_DEGREE for _, degree in roots)
        and sum(base.bit_length() for base, _ in roots) <= _EVALUATED_ROOT_BITS
    )


def power_to_sympy(exponent: Sequence[Monomial]) -> Expr:
    import sympy

    evaluate = is_safe_to_evaluate(exponent)
    whole = Fraction(1)
    parts = []
    for power, bases in exponent:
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


def _product(node: ValueNode, parts: list[str], times: str) -> str:
    """With brackets around sums, and around a second factor that begins with a sign."""
    first, second = (
        f"({part})" if getattr(x, "operation", "") in ("sum", "linear", "defined") or (k and part[0] == "-") else part
        for k, (part, x) in enumerate(zip(parts, node.operands, strict=True))
    )
    return "-" + second if first == "-1" else first + times + second


def operation_text(node: ValueNode, parts: list[str]) -> str:
    """Spell one operation, from the spellings of its operands."""
    if node.operation == "sum":
        return joined(" - " + part[1:] if part[0] == "-" else " + " + part for part in parts)
    if node.operation == "product":
        return _product(node, parts, "*")
    if node.operation in ("quotient", "power"):
        return f"({parts[0]}){'/' if node.operation == 'quotient' else '^'}({parts[1]})"
    return f"{node.operation}({', '.join(parts)})"


def operation_latex(node: ValueNode, parts: list[str]) -> str:
    """The same in LaTeX, where a fraction bar and a root sign stay short, as they cannot break across lines."""
    first = parts[0]
    match node.operation:
        case "sum":
            return first + "".join(part if part[0] == "-" else "+" + part for part in parts[1:])
        case "product":
            return _product(node, parts, r"\cdot ")
        case "quotient":
            return rf"\frac{{{first}}}{{{parts[1]}}}" if len(first + parts[1]) < 200 else f"({first})/({parts[1]})"
        case "power":
            return f"({first})^{{{node.operands[1]}}}"
        case "sqrt":
            return rf"\sqrt{{{first}}}" if len(first) < 60 else f"({first})^{{1/2}}"
    return rf"\{'ln' if node.operation == 'log' else node.operation}({first})"


def operation_to_sympy(operation: str, parts: list[Expr], tidy: bool) -> Expr:
    import sympy

    if operation == "quotient":
        return sympy.Mul(parts[0], sympy.Pow(parts[1], -1, evaluate=tidy), evaluate=tidy)
    if operation in ("sum", "product"):
        return (sympy.Add if operation == "sum" else sympy.Mul)(*parts, evaluate=tidy)
    if operation == "sqrt":
        bits = sum(int(c.p * c.q).bit_length() for c in parts[0].atoms(sympy.Rational))
        return sympy.sqrt(parts[0], evaluate=tidy and bits <= _EVALUATED_ROOT_BITS)
    # Evaluating these makes SymPy ask about signs, which it may never settle.
    return {"log": sympy.log, "exp": sympy.exp, "power": sympy.Pow}[operation](*parts, evaluate=False)
