"""Exact arithmetic: rationals, joined by logarithms of rationals where the input has them."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactpc.arithmetic import forms, functions, logarithms
from exactpc.arithmetic.base import Arithmetic, Kind, Number, Result, Scalar
from exactpc.arithmetic.forms import Rounded, as_exact, as_value
from exactpc.arithmetic.real import signs


class ExactArithmetic(Arithmetic):
    """Entries and weights are Fraction or LogNumber, which mix freely; users get SymPy numbers.

    SymPy's own QQ changes type with the packages installed, and can then mix with floats
    silently or compare unequal to a Fraction. So rationals become SymPy's only on export.
    """

    name = "exact"
    zero: Fraction = Fraction(0)

    def exceeds(self, x: Scalar, y: Scalar) -> bool:
        return x > y

    def equal(self, x: Scalar, y: Scalar) -> bool:
        return x == y

    def sign(self, value: Scalar) -> int:
        return functions.sign(value)

    def apparent_sign(self, value: Scalar) -> int:
        return signs.apparent_sign(as_value(value))

    def combination(self, factors: Iterable[int], values: Iterable[Scalar], divisor: int = 1) -> Scalar:
        return logarithms.combination([(c, as_exact(x)) for c, x in zip(factors, values, strict=True) if c], divisor)

    def shares(self, values: Sequence[Scalar]) -> Sequence[Result]:
        return functions.shares(list(map(as_exact, values)))

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Scalar, Scalar]]) -> Result:
        return functions.products(factor, ((as_exact(x), as_exact(y)) for x, y in pairs))

    def shortfall(self, gap: Scalar) -> Result:
        return functions.shortfall(as_value(gap))

    def quotient(self, top: Result, bottom: Result) -> Result:
        return functions.share(as_value(top), as_value(bottom))

    def export(self, value: Result) -> Number:
        return forms.to_sympy(functions.simplest(value))


EXACT = ExactArithmetic()


class RoundedArithmetic(ExactArithmetic):
    """Exact operations on approximate weights. Two tie when they agree to `digits` decimals and a few more."""

    name = "float"

    def __init__(self, digits: int, spare_digits: int) -> None:
        self.digits = digits
        self.tolerance = Fraction(1, 10 ** (digits + spare_digits))

    def exceeds(self, x: Scalar, y: Scalar) -> bool:
        return x - y > self.tolerance

    equal, sign, apparent_sign = Arithmetic.equal, Arithmetic.sign, Arithmetic.apparent_sign

    def in_kind(self, value: Scalar, kind: Kind) -> Result:
        return self._rounded(super().in_kind(value, kind))

    def shares(self, values: Sequence[Scalar]) -> Sequence[Result]:
        return list(map(self._rounded, super().shares(values)))

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Scalar, Scalar]]) -> Result:
        return self._rounded(super().products(factor, pairs))

    def root(self, square: Result) -> Result:
        return self._rounded(functions.sqrt(square))

    def quotient(self, top: Result, bottom: Result) -> Result:
        return self._rounded(top / bottom)

    def _rounded(self, value: Result) -> Rounded:
        return value if isinstance(value, Rounded) else Rounded(as_value(value), self.digits)
