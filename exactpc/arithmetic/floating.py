"""float64 arithmetic with one tie tolerance."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Arithmetic, near_ties
from exactpc.arithmetic.logarithms import Exact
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

    def exceeds(self, x: float, y: float) -> bool:
        return x - y > self.tolerance

    def order(self, values: Sequence[float], among: Iterable[int]) -> list[int]:
        return [k for group in near_ties(values, among, self.exceeds) for k in group]

    def ranking(self, values: Sequence[float]) -> list[list[int]]:
        return near_ties(values, range(len(values)), self.exceeds)

    def largest(self, values: Sequence[float]) -> float:
        return max(values)

    def total(self, values: Iterable[float]) -> float:
        return math.fsum(values)

    def from_exact(self, value: Exact) -> float:
        return forms.to_float(value)

    def exp(self, value: float) -> float:
        try:
            math.exp(-value)  # its overflow is the wanted value's underflow
            return math.exp(value)
        except OverflowError:
            raise out_of_range() from None

    def log(self, ratio: float) -> float:
        if not ratio:
            raise out_of_range()
        return math.log(ratio)

    def shares(self, values: Sequence[float]) -> list[float]:
        top = max(values)
        ratios = [math.exp(value - top) for value in values]
        whole = math.fsum(ratios)
        return [ratio / whole for ratio in ratios]

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[float, float]]) -> float:
        return factor * math.fsum(x * y for x, y in pairs)

    def shortfall(self, gap: float) -> float:
        return -math.expm1(-gap) + 0.0

    def root(self, square: float) -> float:
        return math.sqrt(square)

    def quotient(self, top: float, bottom: float) -> float:
        return top / bottom

    def export(self, value: float) -> float:
        return float(value)
