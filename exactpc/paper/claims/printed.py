"""The figures of the examples, as arXiv:2403.14885 prints them (CC BY 4.0)."""

from fractions import Fraction

from exactpc.paper.claims.reference import Rows


def numbers(text: str) -> list[Fraction]:
    return [Fraction(word) for word in text.split()]


def _matrix(text: str) -> Rows:
    return [numbers(row) for row in text.split(";")]


B = [
    _matrix("0 0 0 0; 0 0 0 0; 0 0 0 1; 0 0 -1 0"),
    _matrix("0 1 0 0; -1 0 0 2; 0 0 0 0; 0 -2 0 0"),
    _matrix("0 0 1 0; 0 0 0 1; -1 0 0 0; 0 -1 0 0"),
    _matrix("0 0 0 1; 0 0 0 1; 0 0 0 0; -1 -1 0 0"),
    _matrix("0 0 0 0; 0 0 1 -1; 0 -1 0 0; 0 1 0 0"),
]
H = [
    *B[:2],
    _matrix("0 -2/5 1 0; 2/5 0 0 1/5; -1 0 0 0; 0 -1/5 0 0"),
    _matrix("0 -1/3 -1/6 1; 1/3 0 0 1/6; 1/6 0 0 0; -1 -1/6 0 0"),
    _matrix("0 2/7 1/7 1/7; -2/7 0 1 -1/7; -1/7 -1 0 0; -1/7 1/7 0 0"),
]
# For each B, its products with the earlier H.
INNER_PRODUCTS = {2: numbers("0"), 3: numbers("0 4"), 4: numbers("0 4 2/5"), 5: numbers("0 -4 -2/5 -1/3")}
SQUARED_NORMS = dict(zip((2, 3, 4), numbers("10 12/5 7/3"), strict=True))

A = {
    1: _matrix("0 1 2 9; -1 0 1 8; -2 -1 0 7; -9 -8 -7 0"),
    2: _matrix("0 9 2 1; -9 0 -7 -8; -2 7 0 -1; -1 8 1 0"),
    3: _matrix("0 0 -2.5 -3.5; 0 0 -2.5 -3.5; 2.5 2.5 0 -1; 3.5 3.5 1 0"),
    4: _matrix("0 -3.5 -2.5 0; 3.5 0 1 3.5; 2.5 -1 0 2.5; 0 -3.5 -2.5 0"),
    5: _matrix("0 -3.5 -2.5 0; 3.5 0 1 3.5; 2.5 -1 0 2.5; 0 -3.5 -2.5 0"),
    6: _matrix("0 0 -0.75 1.75; 0 0 -0.75 1.75; 0.75 0.75 0 2.5; -1.75 -1.75 -2.5 0"),
    7: _matrix("0 -1.75 -2.5 -1.75; 1.75 0 -0.75 0; 2.5 0.75 0 0.75; 1.75 0 -0.75 0"),
    8: _matrix("0 0.75 2.5 0.75; -0.75 0 1.75 0; -2.5 -1.75 0 -1.75; -0.75 0 1.75 0"),
    9: _matrix("0 0 2.125 0.375; 0 0 2.125 0.375; -2.125 -2.125 0 -1.75; -0.375 -0.375 1.75 0"),
    10: _matrix("0 -1.75 -2.125 -2.125; 1.75 0 -0.375 -0.375; 2.125 0.375 0 0; 2.125 0.375 0 0"),
}
WEIGHTS = {
    1: numbers("3 2 1 -6"),
    4: numbers("-1.5 2 1 -1.5"),
    7: numbers("-1.5 0.25 1 0.25"),
    10: numbers("-1.5 0.25 0.625 0.625"),
}
NUDGED_WEIGHTS = numbers("-1.5 0.25 0.6 0.65")
BUBBLE = _matrix("0 1.625 3.875 0; -1.625 0 2.25 -1.625; -3.875 -2.25 0 -3.875; 0 1.625 3.875 0")
BUBBLE_WEIGHTS = numbers("1.375 -0.25 -2.5 1.375")
