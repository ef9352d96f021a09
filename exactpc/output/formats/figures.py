"""Numbers for people to read: exact when short, and otherwise rounded and marked."""

from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction

from exactpc.arithmetic import forms, functions
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.forms import Rounded
from exactpc.arithmetic.real.value import Computed

ROUNDED = "≈"
# The room of a figure that stays a decimal even when full forms are asked for.
DECIMAL_ONLY = 0
_DECIMALS = 4


@dataclass(frozen=True)
class Figure:
    """A value, which shows exactly if that takes at most `room` characters."""

    value: Result
    room: int = 12

    def is_exact(self, full: bool) -> bool:
        """Tell whether to show the exact form. A formula in symbols has no other."""
        if forms.has_symbols(self.value):
            return True
        if isinstance(self.value, float | Rounded) or self.room == DECIMAL_ONLY:
            return False
        if full:
            return True
        value = self.value
        inner = value.operands[0] if isinstance(value, Computed) and value.operation == "sqrt" else value
        # These are never short, and can be very slow to spell out.
        if isinstance(inner, functions.Products | functions.Share) and self.room <= Figure.room:
            return False
        if isinstance(inner, functions.Products) and inner.is_longer_than(self.room):
            return False
        return len(forms.text(self.value)) <= self.room

    def decimal(self, full: bool) -> tuple[str, bool]:
        """Decimal text, and whether it may differ from the value."""
        value = self.value
        if isinstance(value, float):
            return (repr(value) if full else _round(Decimal(value))), True
        if full and isinstance(value, Rounded):
            return value.text(), True
        context = forms.display_context()
        near = forms.evaluate(value, context)
        if near and abs(context.log10(abs(near))) > 300:
            return str(context.nstr(near, _DECIMALS + 1)), True
        text = _round(Decimal(context.nstr(near, 25)))
        return text, not (isinstance(value, Fraction) and Fraction(text) == value)

    def text(self, full: bool = False) -> str:
        """
        >>> Figure(Fraction(5, 8)).text(), Figure(Fraction(123456789, 98765431)).text()
        ('5/8', '≈1.2500')
        """
        if self.is_exact(full):
            return forms.text(self.value)
        text, rounded = self.decimal(full)
        return ROUNDED + text if rounded else text

    def latex(self, full: bool = False) -> str:
        """The same as `text`, for math mode."""
        if self.is_exact(full):
            return forms.latex(self.value)
        text, rounded = self.decimal(full)
        digits, _, exponent = text.partition("e")
        power = rf"\times10^{{{int(exponent)}}}" if exponent else ""
        return (r"{\approx}" if rounded else "") + digits + power


def _round(value: Decimal) -> str:
    if not value:
        return "0"
    context = Context(prec=30)  # not the user's, whose rounding may differ
    if -2 <= value.adjusted() < 7:
        return str(value.quantize(Decimal(f"1e-{_DECIMALS}"), context=context))
    context.prec = _DECIMALS + 1
    return f"{context.plus(value):e}"
