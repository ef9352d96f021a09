"""Read the package's own spelling of a long sum of logarithms, or product of powers, in one pass.

The general parser checks the value after every term, which takes time quadratic in their number.
"""

import math
import re
from fractions import Fraction

from exactpc import limits
from exactpc.arithmetic import algebra, logarithms
from exactpc.arithmetic.algebra import Entry
from exactpc.arithmetic.logarithms import CONSTANT, Exact
from exactpc.arithmetic.real import factors

_POSITIVE = rf"[1-9][0-9]{{0,{limits.MAX_DIGITS - 1}}}"
_POWER = re.compile(rf"(?:({_POSITIVE})\^|exp)\((-?{_POSITIVE})(?:/({_POSITIVE}))?\)")
_PRODUCT = re.compile(rf"(?:({_POSITIVE})\*)?(.*\))(?:/({_POSITIVE}))?")
_TERM = re.compile(rf"(-?)(?:(?:({_POSITIVE})\*)?log\(({_POSITIVE})\)|({_POSITIVE}))(?:/({_POSITIVE}))?")

# The base of a logarithm, or None for the rational part, and the top and bottom of its coefficient.
_Term = tuple[int | None, int, int]


def read(text: str) -> Entry | None:
    """None for any other spelling.

    >>> read("3*2^(1/2)/5").text(), read("1/2 - 3*log(2)/4").terms
    ('3*2^(1/2)/5', {1: 2, 2: -3})
    """
    if (terms := _powers(text)) is not None:
        return algebra.exp(_total(terms))
    if (terms := _logarithms(text)) is not None:
        return algebra.checked(_total(terms))
    return None


def _powers(text: str) -> list[_Term] | None:
    if (product := _PRODUCT.fullmatch(text)) is None:
        return None
    terms: list[_Term] = [(int(product[1] or 1), 1, 1), (int(product[3] or 1), -1, 1)]
    for piece in product[2].split("*"):
        if (power := _POWER.fullmatch(piece)) is None:
            return None
        base, top, bottom = power.groups()
        terms.append((int(base) if base else None, int(top), int(bottom or 1)))
    return terms


def _logarithms(text: str) -> list[_Term] | None:
    terms: list[_Term] = []
    for piece in text.replace(" - ", " + -").split(" + "):
        if (term := _TERM.fullmatch(piece)) is None:
            return None
        sign, factor, base, constant, bottom = term.groups()
        terms.append((int(base) if base else None, int(sign + (factor or constant or "1")), int(bottom or 1)))
    return terms


def _total(terms: list[_Term]) -> Exact:
    denominator = 1
    for bottom in {bottom for _, _, bottom in terms}:
        denominator = math.lcm(denominator, bottom)
        algebra.checked(Fraction(denominator))
    sums: dict[int, int] = {}
    for base, top, bottom in terms:
        for factor, count in [(CONSTANT, 1)] if base is None else factors.split(base):
            sums[factor] = sums.get(factor, 0) + top * count * (denominator // bottom)
    return logarithms.combine(sums, denominator)
