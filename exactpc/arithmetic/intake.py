"""Turn whatever a user passes as a number into an exact value or a float."""

from __future__ import annotations

import math
import numbers
import operator
import sys
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING, Any

from exactpc import limits
from exactpc.arithmetic import algebra, forms, parsing
from exactpc.arithmetic.algebra import BadNumberError, Entry, NoExactFormError, TooLargeError
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.forms import Power
from exactpc.arithmetic.logarithms import Exact, LogNumber

if TYPE_CHECKING:
    from sympy import Expr

_SIMPLE_PRODUCT = 10**10


class NotPositiveError(BadNumberError):
    def __init__(self) -> None:
        super().__init__("is not positive, and a ratio must be. Write 1/3 for 'three times less'")


class HasSymbolsError(BadNumberError):
    def __init__(self) -> None:
        super().__init__("is not a number: it has symbols, which only symbolic arithmetic takes")


class Narrowed(float):
    """The float64 nearest to a more precise float. It stands for no simpler number than `printed`."""

    printed: Fraction


def is_empty(value: object) -> bool:
    return value is None or (isinstance(value, str) and not value.strip())


def is_missing(value: object) -> bool:
    """Tell whether a cell is empty, or the NaN or NA with which NumPy, SymPy and pandas mark a gap."""
    if isinstance(value, numbers.Real):
        return bool(value != value)
    markers = (("sympy", "nan"), ("pandas", "NA"))
    return is_empty(value) or any(value is getattr(sys.modules.get(module), name, None) for module, name in markers)


def read_number(value: Any) -> Entry | float:
    """An exact value where the input is one, and otherwise a finite float."""
    if type(value) is int:
        return algebra.checked(Fraction(value))
    if isinstance(value, float):
        return _finite(float(value))
    if is_empty(value):
        raise BadNumberError("is empty. Fill it in")
    if isinstance(value, str | Decimal):
        return parsing.parse(str(value))
    if isinstance(value, bool):
        raise parsing.NotANumberError
    top, bottom = getattr(value, "numerator", None), getattr(value, "denominator", None)
    if hasattr(top, "__index__") and hasattr(bottom, "__index__"):  # FLINT's rationals are no numbers.Rational
        return algebra.checked(Fraction(operator.index(top), operator.index(bottom)))  # type: ignore[arg-type]
    if "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Expr):
        return _read_sympy(value)
    if isinstance(value, numbers.Real):
        return _widen(value)
    raise parsing.NotANumberError


def float_range_error() -> TooLargeError:
    return TooLargeError(f"is too large or too small for float arithmetic (up to {limits.MAX_FLOAT:g})")


def _finite(value: float) -> float:
    if not math.isfinite(value):
        raise BadNumberError("is not a finite number. Give its value; a missing pair is None or NaN in both its cells")
    return value


def _widen(value: Any) -> float:
    """Another float type as a float64. A float32 is read as the number it was rounded from."""
    wide = _finite(float(value))
    if wide == 0 and value != 0:
        raise float_range_error()
    if getattr(value, "itemsize", 8) >= 8:
        return wide if is_irrational(value) else _narrow(value, wide)
    fraction = float(Fraction(wide).limit_denominator(100))
    return fraction if type(value)(fraction) == value else float(str(value))


def _narrow(value: Any, near: float) -> float:
    import mpmath

    exact = value.as_integer_ratio() if hasattr(value, "itemsize") else None
    if hasattr(value, "_mpf_"):
        exact = mpmath.libmp.to_rational(value._mpf_)
    if exact is None or Fraction(*map(int, exact)) == near:
        return near
    # It may print fewer digits than it has, so the text counts only if it is closer than the float.
    face, printed = Fraction(*map(int, exact)), Fraction(Decimal(str(value)))
    if abs(printed - face) * 2**8 > abs(Fraction(near) - face):
        printed = face
    elif printed == simple_rational(near):
        return near
    narrowed = Narrowed(near)
    narrowed.printed = printed
    return narrowed


def has_symbols(value: object) -> bool:
    """Tell whether a user's value is a SymPy expression that is no number."""
    if "sympy" not in sys.modules or not isinstance(value, sys.modules["sympy"].Expr):
        return False
    # SymPy's own free_symbols visits a shared part once for each use, which can take for ever.
    seen: set[int] = set()
    pending: list[Expr] = [value]
    while pending:
        part = pending.pop()
        if part.is_Symbol:
            return True
        if id(part) not in seen and not hasattr(part, "poly") and not hasattr(part, "limits"):  # these bind theirs
            seen.add(id(part))
            pending += part.args
    return False


def _read_sympy(expression: Expr) -> Entry | float:
    if has_symbols(expression):
        raise HasSymbolsError
    try:
        return exact_entry(expression)
    except NoExactFormError:
        if expression.is_number and expression.is_extended_real:
            return _widen(expression)
        raise parsing.NotANumberError from None


def exact_entry(expression: Expr, depth: int = 0) -> Entry:
    """A SymPy number in the exact arithmetic. Raises BadNumberError if it has no form there."""
    import sympy

    if depth > limits.MAX_NESTING:
        raise TooLargeError(f"is nested more than {limits.MAX_NESTING} deep")
    if expression.is_Rational:
        return algebra.checked(Fraction(int(expression.p), int(expression.q)))
    if expression is sympy.E:
        return Power(Fraction(1))
    if isinstance(unspelt := getattr(getattr(expression, "source", None), "value", None), LogNumber | Power):
        return unspelt  # a LongNumber, such as a weight of a large matrix
    if not isinstance(expression, sympy.Add | sympy.Mul | sympy.Pow | sympy.exp | sympy.log):
        raise NoExactFormError
    parts = [exact_entry(part, depth + 1) for part in expression.args]
    if expression.is_Add or expression.is_Mul:
        return reduce(algebra.add if expression.is_Add else algebra.multiply, parts)
    if isinstance(expression, sympy.exp):
        return algebra.exp(parts[0])
    if isinstance(expression, sympy.log):
        logs: list[Entry] = [algebra.log(part) for part in parts]
        return reduce(algebra.divide, logs)  # a second argument is the base
    return algebra.power(*parts)


def simple_rational(value: float) -> Fraction | None:
    """The short decimal or simple fraction that a float stands for, if there is one.

    >>> simple_rational(0.1), simple_rational(1 / 3), simple_rational(0.1 + 0.2)
    (Fraction(1, 10), Fraction(1, 3), None)
    """
    if isinstance(value, Narrowed):
        return None
    if value.is_integer() and abs(value) <= 2**53:
        return Fraction(int(value))
    decimal = Decimal(repr(value))
    if len(decimal.as_tuple().digits) <= limits.SHORT_DECIMAL_DIGITS:
        return Fraction(decimal)
    fraction = Fraction(value).limit_denominator(limits.SIMPLE_DENOMINATOR)
    simple = abs(fraction.numerator) * fraction.denominator <= _SIMPLE_PRODUCT
    return fraction if simple and float(fraction) == value else None


def forced_exact(value: Entry | float) -> Entry:
    """Take a float as what it stands for, or else as the decimal that Python prints for it."""
    if not isinstance(value, float):
        return value
    if isinstance(value, Narrowed):
        return algebra.checked(value.printed)
    return meant_by(value)


def meant_by(value: float) -> Fraction:
    """The simple fraction that a finite float stands for, such as 1/3, or else the decimal that it prints."""
    return simple_rational(value) or Fraction(repr(value))


def is_irrational(value: Any) -> bool:
    """Tell an exact SymPy constant such as pi from a float, when `read_number` made floats of both."""
    return hasattr(type(value), "free_symbols") and not has_symbols(value) and not value.has(sys.modules["sympy"].Float)


def require_positive(value: Entry | float) -> None:
    if not isinstance(value, Power) and not value > Fraction(0):
        raise NotPositiveError


def additive_form(value: Entry, kind: Kind) -> Exact:
    if kind == "additive":
        return algebra.linear(value)
    require_positive(value)
    return algebra.log(value)


def nearest_float(value: Entry | float) -> float:
    near = forms.to_float(value)
    if abs(near) > limits.MAX_FLOAT or (near == 0 and value):
        raise float_range_error()
    return near
