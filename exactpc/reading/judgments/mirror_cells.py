"""What two mirror cells mean together."""

import math
from fractions import Fraction
from typing import NamedTuple

from exactpc.arithmetic import forms, intake, parsing
from exactpc.arithmetic.algebra import BadNumberError, Entry
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.reading.judgments import rounding
from exactpc.reading.sources.cells import FUZZY_REMEDY, Cell, is_fuzzy, is_nan
from exactpc.reading.sources.spelling import date_fractions


class Mirrored(NamedTuple):
    """The values of both cells, or a `problem` with one of them (0 or 1) or with both (2)."""

    upper: Fraction | str | float | None = None
    lower: Fraction | str | float | None = None
    inferences: tuple[tuple[str, int, str], ...] = ()
    problem: tuple[int, BadNumberError] | None = None


class Rules(NamedTuple):
    kind: Kind
    strict: bool
    listed: bool
    zero_means_mirror: bool
    # NaN fills a whole triangle. A lone one opposite a judgment is a calculation that failed.
    nan_means_mirror: bool = False
    # Every pair has a value of Saaty's scale.
    on_scale: bool = False

    def settle(self, upper: Cell, lower: Cell) -> Mirrored:
        pair = self._settle(upper, lower)
        for side, cell in enumerate((upper, lower)):
            kept = pair.problem is None and not any(what == "date" for what, _, _ in pair.inferences)
            if len(cell.text) == 5 and kept and self.kind != "additive" and (dates := date_fractions(cell.text)):
                meant = " or ".join(map(str, sorted(dates)))
                pair = pair._replace(
                    inferences=(*pair.inferences, ("serial", side, f"{cell.text}, not the date of {meant}"))
                )
        return pair

    def _settle(self, upper: Cell, lower: Cell) -> Mirrored:
        if not self.strict and all(rounding.is_plain_float(cell.plain, cell.value) for cell in (upper, lower)):
            if self.kind == "additive" and "-" + min(upper.plain, lower.plain, key=len) in (upper.plain, lower.plain):
                return Mirrored(upper.plain, lower.plain)
            if self._agree_as_floats(upper, lower):
                return Mirrored(upper.value, lower.value)
        cells = (upper, lower)
        values: list[Entry | None] = [None, None]
        for side, cell in enumerate(cells):
            try:
                values[side] = self._value(cell, cells[1 - side])
            except BadNumberError as problem:
                return Mirrored(problem=(side, problem))
        first, second = values
        if first is None and second is None:
            return Mirrored()
        if first is None or second is None:
            side = int(first is None)
            return self._alone(cells[side], values[side] or Fraction(0), side, cells[1 - side])
        return self._together(upper, lower, first, second)

    def _agree_as_floats(self, upper: Cell, lower: Cell) -> bool:
        mirror = -lower.value if self.kind == "additive" else 1 / lower.value if lower.value > 0 else math.nan
        return math.isclose(upper.value, mirror, rel_tol=TIE_TOLERANCE / 2)

    def _value(self, cell: Cell, mirror: Cell) -> Entry | None:
        """None for a cell that leaves the judgment to its mirror."""
        may_defer = not self.strict and mirror.type == "number" and mirror.value != 0
        if cell.type == "blank":
            if self.strict and not self.listed and mirror.type != "blank":
                raise BadNumberError("is empty, and strict reading infers nothing. Fill it in")
            if is_nan(cell) and mirror.type != "blank" and not self.nan_means_mirror:
                raise BadNumberError("is not a number, though its mirror cell is filled. Correct it, or clear it")
            return None
        if cell.type == "date":
            if may_defer:
                return None
            raise BadNumberError(
                "looks like a fraction that became a date. Write the fraction as a decimal, or as text"
            )
        if cell.type == "text" and cell.text.startswith("="):
            raise BadNumberError(
                "is not a number, nor a formula of plain arithmetic. Save the file from a spreadsheet, which stores "
                "its value"
            )
        if is_fuzzy(cell):
            raise BadNumberError(f"is a fuzzy judgment. {FUZZY_REMEDY.removesuffix('.')}")
        value = parsing.parse(cell.plain)
        if may_defer and ((not value and self.zero_means_mirror) or self._date_of(cell, mirror.value)):
            return None
        intake.additive_form(value, self.kind)
        return value

    def _date_of(self, cell: Cell, mirror: float) -> bool:
        if cell.type == "number" and (len(cell.text) != 5 or self.kind == "additive"):
            return False
        return any(math.isclose(float(fraction) * mirror, 1, rel_tol=1e-9) for fraction in date_fractions(cell.text))

    def _mirror(self, value: Entry) -> Fraction | str:
        if isinstance(value, Fraction):
            return -value if self.kind == "additive" else 1 / value
        opposite = -intake.additive_form(value, self.kind)
        return forms.text(opposite if self.kind == "additive" else forms.Power(opposite))

    def _pair(self, value: Entry, side: int, *inferences: tuple[str, int, str]) -> Mirrored:
        both = (value if isinstance(value, Fraction) else forms.text(value), self._mirror(value))
        return Mirrored(both[side], both[1 - side], inferences)

    def _alone(self, cell: Cell, value: Entry, side: int, other: Cell) -> Mirrored:
        inferences = []
        if isinstance(value, Fraction) and not self.strict:
            number = rounding.written(cell.plain, value)
            if (clean := rounding.without_noise(number)) is not None:
                value = clean
                inferences.append(("noise", side, str(clean)))
            elif (clean := rounding.behind_many_digits(number)) is not None:
                value = clean
                inferences.append(("digits", side, str(clean)))
            elif self.kind == "multiplicative" and (meant := rounding.scale_value(number)):
                inferences.append(("hint", side, f"{value}, not {meant}"))
        if other.type != "blank" and other.value != 0:
            if self.kind == "additive" or not self._date_of(other, cell.value):
                return Mirrored(problem=(2, BadNumberError("One looks like a date, but not of the other's reciprocal")))
            inferences.append(("date", 1 - side, str(self._mirror(value))))
        elif not self.listed:
            inferences.append(("blank" if other.type == "blank" else "zero", 1 - side, ""))
        return self._pair(value, side, *inferences)

    def _together(self, upper: Cell, lower: Cell, first: Entry, second: Entry) -> Mirrored:
        agree = (
            intake.additive_form(first, self.kind) == -intake.additive_form(second, self.kind)
            if not (isinstance(first, Fraction) and isinstance(second, Fraction))
            else self._mirror(first) == second
        )
        remedy = "Make one the negative of the other" if self.kind == "additive" else "Make their product 1"
        if self.strict or not (isinstance(first, Fraction) and isinstance(second, Fraction)):
            return self._pair(first, 0) if agree else Mirrored(problem=(2, BadNumberError(remedy)))
        numbers = rounding.written(upper.plain, first), rounding.written(lower.plain, second)
        noisy = all(number.noisy or number.digits < 13 for number in numbers) and any(n.noisy for n in numbers)
        for side, number in enumerate(numbers):  # a formula's exact mirror only repeats the cell's digits
            clean = rounding.without_noise(number) or rounding.behind_many_digits(number) if agree else None
            if clean and clean != number.value and not numbers[1 - side].digits:
                return self._pair(clean, side, ("noise" if number.noisy else "digits", side, str(clean)))
        if self.kind == "multiplicative" and not agree and (typed := rounding.rounded_first(*numbers, self.on_scale)):
            side, meant = typed
            return self._pair(
                meant, side, ("rounded first", side, str(meant)), ("rounded first", 1 - side, str(1 / meant))
            )
        if agree and not noisy:
            hints = [(s, rounding.scale_value(n)) for s, n in enumerate(numbers) if self.kind == "multiplicative"]
            return self._pair(
                first, 0, *(("hint", s, f"{numbers[s].value}, not {meant}") for s, meant in hints if meant)
            )
        value = rounding.common_ratio(*numbers) if self.kind == "multiplicative" else _common_difference(*numbers)
        unexplained = value is None or (all(n.noisy for n in numbers) and value.denominator > 10**6)
        if noisy and unexplained and not agree and self._agree_as_floats(upper, lower):
            return Mirrored(upper.value, lower.value)  # genuine floats stay floats
        if value is None:
            return Mirrored(problem=(2, BadNumberError(remedy)))
        changed = [
            (side, new) for side, (old, new) in enumerate(((first, value), (second, self._mirror(value)))) if old != new
        ]
        return self._pair(
            value, 0, *(("noise" if numbers[side].noisy else "rounded", side, str(new)) for side, new in changed)
        )


def _common_difference(upper: rounding.TypedNumber, lower: rounding.TypedNumber) -> Fraction | None:
    """The more precise of two mirror cells, if the other is a rounding of it."""
    candidates = [rounding.without_noise(upper), upper.value, -lower.value]
    if (clean := rounding.without_noise(lower)) is not None:
        candidates.insert(0, -clean)
    return next(
        (c for c in candidates if c is not None and upper.low <= c <= upper.high and lower.low <= -c <= lower.high),
        None,
    )
