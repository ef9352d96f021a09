"""Recover the ratio behind rounded decimals and float noise."""

import math
import re
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from exactpc.reading.sources.large_texts import Bulk

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

SCALE = frozenset(Fraction(k) ** sign for k in range(1, 10) for sign in (1, -1))

_DECIMAL = re.compile(r"[+-]?([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,3}))?")
_NOISY_DIGITS = range(14, 20)
_FEWEST_TELLING_DIGITS = 7
_SINGLE_PRECISION_DIGITS = range(7, 10)
# 0.3 may stand for 1/3 and 0.1 for 1/9, but 0.1 not for 1/7.
_COARSEST = Fraction(12, 100)


class TypedNumber(NamedTuple):
    """A number, and the values that could have been rounded or cut to it."""

    value: Fraction
    low: Fraction
    high: Fraction
    digits: int

    def admits(self, value: Fraction) -> bool:
        # 0.2 is a value of the scale itself, and no rounding of 1/4 or 1/6.
        other_scale_value = value != self.value and self.value in SCALE and value in SCALE
        return self.low <= value <= self.high and not other_scale_value

    @property
    def noisy(self) -> bool:
        return self.digits in _NOISY_DIGITS and self.low < self.high


def written(text: str, value: Fraction) -> TypedNumber:
    match = _DECIMAL.fullmatch(text)
    if match is None or not value or not (match[2] or match[3]):
        return TypedNumber(value, value, value, 0)
    decimals = match[2] or ""
    digits = len((match[1] + decimals).strip("0"))
    unit = Fraction(10) ** (int(match[3] or 0) - len(decimals))
    size = abs(value)
    noise = size * (
        Fraction(4, 10**15)
        if digits in _NOISY_DIGITS
        else Fraction(1, 10**7)
        if digits in _SINGLE_PRECISION_DIGITS
        else 0
    )
    low = max(size - unit / 2 - noise, size * (1 - _COARSEST))
    high = min(size + unit * Fraction(999, 1000) + noise, size * (1 + _COARSEST))
    return TypedNumber(value, low, high, digits) if value > 0 else TypedNumber(value, -high, -low, digits)


def simplest_between(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator in a closed interval of positive numbers.

    >>> simplest_between(Fraction("0.428"), Fraction("0.429"))
    Fraction(3, 7)
    """
    top, bottom, last_top, last_bottom = 1, 0, 0, 1
    while (whole := math.ceil(low)) > high:
        whole -= 1
        top, bottom, last_top, last_bottom = whole * top + last_top, whole * bottom + last_bottom, top, bottom
        low, high = 1 / (high - whole), 1 / (low - whole)
    return Fraction(whole * top + last_top, whole * bottom + last_bottom)


def _if_too_simple_for_chance(low: Fraction, high: Fraction, chance: float) -> Fraction | None:
    fraction = simplest_between(low, high)
    return fraction if fraction.denominator**2 * (high - low) <= chance else None


def is_plain_float(text: str, value: float) -> bool:
    """A quick test for a float's worth of digits that no simple fraction explains."""
    match = _DECIMAL.fullmatch(text)
    if match is None or not match[2] or len((match[1] + match[2]).strip("0")) not in _NOISY_DIGITS:
        return False
    return 1e-6 < abs(value) < 1e6 and abs(float(Fraction(value).limit_denominator(10**5)) / value - 1) > 1e-13


def without_noise(number: TypedNumber) -> Fraction | None:
    """The simple value that a float's worth of digits stands for, if there is one."""
    if not number.noisy:
        return None
    low, high = sorted((abs(number.low), abs(number.high)))
    size = _if_too_simple_for_chance(low, high, 1e-4)
    return size if size is None or number.value > 0 else -size


def scale_value(number: TypedNumber) -> Fraction | None:
    """The value of Saaty's scale that a decimal looks like a rounding of."""
    size = max(number.value, 1 / number.value)
    nearest = Fraction(round(size)) ** (1 if number.value >= 1 else -1)
    return (
        nearest
        if nearest in SCALE and nearest != number.value and number.digits > 1 and number.admits(nearest)
        else None
    )


def behind_many_digits(number: TypedNumber) -> Fraction | None:
    """The fraction that seven digits or more leave no doubt about, as 0.333333333 leaves none about 1/3."""
    if not _FEWEST_TELLING_DIGITS <= number.digits < _NOISY_DIGITS.start:
        return None
    size = abs(number.value)
    half = (
        Fraction(10) ** (math.floor(math.log10(size.numerator) - math.log10(size.denominator)) + 1 - number.digits) / 2
    )
    simple = simplest_between(size - half, size + half)
    if simple == size or not (simple in SCALE or simple.denominator**2 * half <= 1e-6):
        return None
    return simple if number.value > 0 else -simple


def rounded_first(upper: TypedNumber, lower: TypedNumber, on_scale: bool) -> tuple[int, Fraction] | None:
    """The side and the value of the scale that was typed rounded, if the mirror was computed from that: 0.333, 3.003.

    This is the one reading that does not round to both cells, so it needs more than their agreement. Two digits could
    as well be a measured ratio's, and count only above the diagonal of a matrix that is all `on_scale`.
    """
    for side, (typed, derived) in enumerate(((upper, lower), (lower, upper))):
        meant = scale_value(typed)
        if meant is None or derived.admits(1 / meant) or derived.digits <= typed.digits:
            continue
        nearest = abs(meant - typed.value) < Fraction(1, 200)  # 0.12 is no nearer to 1/8 than 0.13 is
        if derived.admits(1 / typed.value) and (typed.digits > 2 or (side == 0 and on_scale and nearest)):
            return side, meant
    return None


def common_ratio(upper: TypedNumber, lower: TypedNumber) -> Fraction | None:
    """The likeliest ratio that both cells of a pair could have come from."""

    def fits(ratio: Fraction) -> bool:
        return upper.admits(ratio) and lower.admits(1 / ratio)

    # The cell with fewer digits is more likely the one that was typed.
    cells = sorted([(upper, lower, 1), (lower, upper, -1)], key=lambda cell: (cell[0].digits, cell[0].value < 1))
    for typed, _, sign in cells:
        if (guess := scale_value(typed)) is not None and fits(guess**sign):
            return guess**sign
    as_written = [(typed.digits, typed.value**sign) for typed, _, sign in cells if fits(typed.value**sign)]
    if as_written and as_written[0][0] <= 2:
        return as_written[0][1]
    low, high = max(upper.low, 1 / lower.high), min(upper.high, 1 / lower.low)
    if low > high:
        return None
    simple = _if_too_simple_for_chance(low, high, 1e-4 if upper.noisy or lower.noisy else 0.05)
    if simple is not None and fits(simple):
        return simple
    if as_written:
        return as_written[0][1]
    return None if low == high or not fits((low + high) / 2) else simplest_between(low, high)


def without_rounding(bulk: Bulk) -> "NDArray[np.float64] | None":
    """Ratios in which each one below 1 is the reciprocal of its mirror, if all are that up to the file's rounding."""
    import numpy as np

    array = bulk.array
    plain = [match for cell in bulk.sample if (match := re.fullmatch(r"([0-9]*)\.([0-9]+)", cell))]
    decimals = max((len(match[2]) for match in plain), default=17)
    digits = max(len(re.sub(r"[eE].*|\D", "", cell).lstrip("0")) for cell in bulk.sample)
    if decimals < 2 or not (np.isfinite(array).all() and array.min() > 0 and (array.diagonal() == 1).all()):
        return None
    large = np.maximum(array, array.T)
    small = np.minimum(array, array.T)
    if (np.abs(small - 1 / large) > 2 * (10.0**-decimals + small * min(10.0 ** (1 - digits), 1e-3))).any():
        return None
    keeps = (array > array.T) | np.triu(array == array.T)
    return np.where(keeps, array, 1 / large)
