"""A polynomial in lambda as part of a sentence."""

from collections.abc import Sequence
from fractions import Fraction

from exactpc.arithmetic.base import Result
from exactpc.output.formats.document import Inline, Math
from exactpc.output.formats.figures import Figure
from exactpc.output.reports import parts


def polynomial(coefficients: Sequence[Result]) -> tuple[Inline, ...]:
    """The terms of a monic polynomial, by falling degree. A line can break between any two."""
    line: list[Inline] = []
    for power, c in zip(reversed(range(len(coefficients))), coefficients, strict=True):
        if not isinstance(c, Fraction):
            line += [parts.math(" + ("), Figure(c, parts.SENTENCE_ROOM), parts.math(")"), *_power(power, "*")]
        elif c:
            line += [parts.math(" + " if c > 0 else " - ")] if line else []
            bare = abs(c) == 1 and power
            line += _power(power, "") if bare else [Figure(abs(c), parts.DERIVATION_ROOM), *_power(power, "*")]
    return tuple(line)


def _power(power: int, times: str) -> list[Math]:
    if power < 2:
        return [Math(f"{times}lambda", r"\lambda")] * power
    return [Math(f"{times}lambda^{power}", rf"\lambda^{{{power}}}")]
