"""float64 arithmetic with one tie tolerance."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import cast

from exactpc.arithmetic.base import Arithmetic, Result, Scalar, near_ties
from exactpc.arithmetic.forms import to_float
from exactpc.errors import LimitError

# Relative to the matrix's largest additive entry. Row means are about a thousand times more accurate.
TIE_TOLERANCE = 1e-12


def out_of_range() -> LimitError:
    return LimitError('A result is outside the range of floats. Use arithmetic="exact", or smaller entries.')


class FloatArithmetic(Arithmetic):
    """Two values tie when they differ by at most `tolerance`."""

    name = "float"
    zero = 0.0

    def __init__(self, scale: float) -> None:
        self.scale = scale
        self.tolerance = TIE_TOLERANCE * scale

    def exceeds(self, x: Scalar, y: Scalar) -> bool:
        return x - y > self.tolerance

    def order(self, values: Sequence[Scalar], among: Iterable[int]) -> list[int]:
        return [k for group in near_ties(values, among, self.exceeds) for k in group]

    def ranking(self, values: Sequence[Scalar]) -> list[list[int]]:
        return near_ties(values, range(len(values)), self.exceeds)

    def largest(self, values: Sequence[Scalar]) -> Scalar:
        return max(values)

    def total(self, values: Iterable[Scalar]) -> float:
        return math.fsum(cast(Iterable[float], values))  # converting each would double the cost

    def from_exact(self, value: Scalar) -> float:
        return to_float(value)

    def exp(self, value: Scalar) -> float:
        exponent = to_float(value)
        try:
            math.exp(-exponent)  # its overflow is the wanted value's underflow
            return math.exp(exponent)
        except OverflowError:
            raise out_of_range() from None

    def log(self, ratio: Result) -> float:
        if not ratio:
            raise out_of_range()
        return math.log(to_float(ratio))

    def shares(self, values: Sequence[Scalar]) -> list[float]:
        top = max(values)
        ratios = [math.exp(to_float(value - top)) for value in values]
        whole = math.fsum(ratios)
        return [ratio / whole for ratio in ratios]

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Scalar, Scalar]]) -> float:
        return factor * self.total(x * y for x, y in pairs)

    def shortfall(self, gap: Scalar) -> float:
        return -math.expm1(-to_float(gap)) + 0.0

    def quotient(self, top: Result, bottom: Result) -> Result:
        return top / bottom

    def export(self, value: Result) -> float:
        return float(to_float(value))
