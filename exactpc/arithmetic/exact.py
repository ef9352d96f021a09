"""Exact arithmetic: rationals, joined by logarithms of rationals where the input has them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.base import Arithmetic, Number
from exactpc.arithmetic.forms import Value
from exactpc.arithmetic.logarithms import Exact


class ExactArithmetic(Arithmetic):
    """Scalars are Fraction or LogNumber, which mix freely; users get SymPy numbers.

    SymPy's own QQ changes type with the packages installed, and can then mix with floats
    silently or compare unequal to a Fraction. So rationals become SymPy's only on export.
    """

    name = "exact"
    zero = Fraction(0)

    def exceeds(self, x: Exact, y: Exact) -> bool:
        return x > y

    def equal(self, x: Exact, y: Exact) -> bool:
        return x == y

    def total(self, values: Iterable[Exact]) -> Exact:
        return logarithms.total(values)

    def combination(self, factors: Iterable[int], values: Iterable[Exact], divisor: int = 1) -> Exact:
        return logarithms.combination([(c, x) for c, x in zip(factors, values, strict=True) if c], divisor)

    def from_exact(self, value: Exact) -> Exact:
        return value

    def exp(self, value: Exact) -> Value:
        return forms.exp(value)

    def shares(self, values: Sequence[Exact]) -> Sequence[Value]:
        return forms.shares(values)

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Exact, Exact]]) -> Value:
        return forms.products(factor, list(pairs))

    def shortfall(self, gap: Exact) -> Value:
        return forms.shortfall(gap)

    def root(self, square: Value) -> Value:
        return forms.root(square)

    def quotient(self, top: Value, bottom: Value) -> Value:
        return forms.quotient(top, bottom)

    def export(self, value: Value) -> Number:
        return forms.to_sympy(value)


EXACT = ExactArithmetic()
