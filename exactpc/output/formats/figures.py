"""Numbers for people to read: exact when short, and otherwise rounded and marked."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Context, Decimal
from fractions import Fraction
from typing import Literal, TypeAlias

from exactpc.arithmetic import forms, functions
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.forms import Rounded
from exactpc.arithmetic.real.value import Computed

ROUNDED = "≈"
# The room of a figure that stays a decimal even when full forms are asked for.
DECIMAL_ONLY = 0
_DECIMALS = 4
# The powers of ten at which a figure on its own, and one in a column, is written without an exponent.
_PLAIN, _PLAIN_IN_A_COLUMN = range(-2, 7), range(-5, 7)

Places: TypeAlias = int | Literal["scientific"]


@dataclass(frozen=True)
class Figure:
    """A value, which shows exactly if that takes at most `room` characters.

    When rounded it has so many decimal `places`, or is "scientific". By default its own size decides.
    """

    value: Result
    room: int = 12
    places: Places | None = None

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
            return (repr(value) if full else _round(Decimal(value), self.places)), True
        if full and isinstance(value, Rounded):
            return value.text(), True
        context = forms.display_context()
        near = forms.evaluate(value, context)
        if near and abs(context.log10(abs(near))) > 300:
            return str(context.nstr(near, _DECIMALS + 1)), True
        text = _round(Decimal(context.nstr(near, 25)), self.places)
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


def common_places(figures: Iterable[Figure]) -> Places | None:
    """The one format for rounded figures that stand together, or None if they agree as they are.

    >>> common_places([Figure(0.0146), Figure(0.0034113)]), common_places([Figure(0.5), Figure(1e-9)])
    (5, 'scientific')
    """
    texts = {figure.decimal(False)[0] for figure in figures if not figure.is_exact(False)} - {"0"}
    if len({"e" in text for text in texts}) < 2:
        return None
    powers = [int(text.partition("e")[2]) if "e" in text else Decimal(text).adjusted() for text in texts]
    if min(powers) in _PLAIN_IN_A_COLUMN and max(powers) in _PLAIN_IN_A_COLUMN:
        return 2 - min(powers)  # the least keeps three digits
    return "scientific"


def _round(value: Decimal, places: Places | None) -> str:
    if not value:
        return "0"
    context = Context(prec=30)  # not the user's, whose rounding may differ
    if places is None:
        places = _DECIMALS if value.adjusted() in _PLAIN else "scientific"
    if places != "scientific":
        return f"{value.quantize(Decimal(f'1e-{places}'), context=context):f}"
    context.prec = _DECIMALS + 1
    return f"{context.plus(value):.{_DECIMALS}e}"
