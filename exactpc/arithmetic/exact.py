"""Exact arithmetic: rationals, joined by logarithms of rationals where the input has them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactpc.arithmetic import forms, functions, logarithms
from exactpc.arithmetic.base import Arithmetic, Number
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.real import signs
from exactpc.arithmetic.real.value import Value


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

    def sign(self, value: Value) -> int:
        return functions.sign(value)

    def apparent_sign(self, value: Value) -> int:
        return signs.apparent_sign(value)

    def total(self, values: Iterable[Value]) -> Value:
        return functions.total(values)

    def combination(self, factors: Iterable[int], values: Iterable[Exact], divisor: int = 1) -> Exact:
        return logarithms.combination([(c, x) for c, x in zip(factors, values, strict=True) if c], divisor)

    def from_exact(self, value: Exact) -> Exact:
        return value

    def exp(self, value: Exact) -> Value:
        return functions.exp(value)

    def log(self, ratio: Value) -> Value:
        return functions.log(ratio)

    def shares(self, values: Sequence[Exact]) -> Sequence[Value]:
        return functions.shares(values)

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Exact, Exact]]) -> Value:
        return functions.products(factor, pairs)

    def shortfall(self, gap: Exact) -> Value:
        return functions.shortfall(gap)

    def root(self, square: Value) -> Value:
        return functions.sqrt(square)

    def quotient(self, top: Value, bottom: Value) -> Value:
        return functions.share(top, bottom)

    def export(self, value: Value) -> Number:
        return forms.to_sympy(functions.simplest(value))


EXACT = ExactArithmetic()
