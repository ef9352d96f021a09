"""Where a user's measure has a value."""

from collections.abc import Callable
from typing import cast

from exactpc.arithmetic.base import UNKNOWNS, Number
from exactpc.errors import AlternativeError
from exactpc.matrix.positions import EmptyRangeError
from exactpc.matrix.words import followed, is_traced


def checked(value: object) -> Number:
    """The value, unless it is SymPy's result of a division by zero or of the logarithm of zero."""
    if UNKNOWNS.get() is None:
        import sympy

        if isinstance(value, sympy.Expr) and value.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo, sympy.I):
            raise ZeroDivisionError("the measure has no real value")
    return cast(Number, value)


def has_value(function: Callable[..., object], *arguments: object) -> bool:
    """In a traced claim this is the condition that no divisor is zero, no radicand negative, and so on."""
    if is_traced(*arguments):
        return followed(has_value, function, *arguments)
    try:
        function(*arguments)
    except (ZeroDivisionError, EmptyRangeError, AlternativeError):
        return False
    return True
