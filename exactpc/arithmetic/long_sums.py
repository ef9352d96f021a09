"""Hand out the results of a large matrix of decimals without spelling them out.

A changed entry there is a sum of hundreds of logarithms, and a distance holds thousands of those. SymPy takes minutes
to build that, so it gets a `LongNumber` in its place. Whether it does depends on the value alone, never on how it
was computed, so that equal results stay equal.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cached_property, partial, total_ordering
from typing import TYPE_CHECKING

import numpy as np

from exactpc.arithmetic import algebra, forms, functions, intake, logarithms
from exactpc.arithmetic.functions import Products
from exactpc.arithmetic.logarithms import ROOM, Exact, LogNumber, Power, pending_sum, terms_of
from exactpc.arithmetic.real.factors import TRIAL_BOUND
from exactpc.arithmetic.real.value import Computed, Real, Value

if TYPE_CHECKING:
    from mpmath import MPContext, mpf
    from numpy.typing import NDArray
    from sympy import Expr

# A sum of more products than this is not spelt out, unless they multiply out.
_MOST_PRODUCTS = 400
_MODULUS = 65_521
_BUCKETS = 1_021
_SMALL_INTEGER = 64
_GLANCED = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61)

# Whether two sums are equal, by their ids. It holds on to them, so that no id is used again.
_Compared = dict[tuple[int, int], tuple[bool, Exact | int, Exact | int]]


def is_long(value: Value, room: int) -> bool:
    """Tell whether a sum in it has more than `room` logarithms whose coefficients are no small integers."""
    if isinstance(value, LogNumber):
        return (value.is_long() or len(value.terms) > room) and (
            _is_long_at_a_glance(value, room) or _count(value) > room
        )
    if isinstance(value, Power):
        known = value.known if value.known is not None else {}
        if ("long", room) not in known:
            known["long", room] = is_long(value.exponent, room)
        return bool(known["long", room])
    if isinstance(value, Real) and value.operation == "sqrt":
        return is_long(value.operands[0], room)
    if isinstance(value, Products) and len(value.pairs) > _MOST_PRODUCTS and _has_many_bases(value):
        return True
    return any(isinstance(x, LogNumber) and is_long(x, room) for _, x in _tokens(value))


def _has_many_bases(value: Products) -> bool:
    """A sum that was put off is long, and counting its bases would work it out."""
    return any(pending_sum(x) for x, _ in value.pairs) or value.has_many_bases()


def _is_long_at_a_glance(value: LogNumber, room: int) -> bool:
    """A changed entry is a short judgment plus two shifts. A few of their buckets nearly always settle its count."""
    parts, divisor = pending_sum(value) or ([], 1)
    if len(parts) != 3 or divisor != 1:
        return False
    (_, judgment), (a, up), (b, down) = parts
    if pending_sum(judgment) or judgment.denominator != 1:
        return False
    first, second = _residues(up), _residues(down)
    if first is None or second is None:
        return False
    touched, found = {base % _BUCKETS for base in terms_of(judgment)}, 0
    for k in _GLANCED:
        if k not in touched:
            found += _SMALL_INTEGER <= (a * first.item(k) + b * second.item(k)) % _MODULUS < _MODULUS - _SMALL_INTEGER
            if found > room:
                return True
    return False


def _count(value: LogNumber) -> int:
    """A lower bound on the number of such logarithms."""
    residues = _residues(value)
    if residues is None:
        return 0
    # Subtracting wraps the small positive integers around, to just beyond the small negative ones.
    return int(np.count_nonzero(residues - np.uint16(_SMALL_INTEGER) < _MODULUS - 2 * _SMALL_INTEGER))


def _residues(value: Exact | int) -> NDArray[np.uint16] | None:
    """The coefficients of the small primes, which are unique, added up in buckets modulo a prime.

    They are linear in the value, so a sum that was put off need not be worked out. None if the modulus divides
    a denominator.
    """
    if isinstance(value, LogNumber) and value.residues is not None:
        return value.residues
    parts, divisor = pending_sum(value) or ([(1, value)], 1)
    sums = np.zeros(_BUCKETS, dtype=np.int64)
    for factor, part in parts:
        if part is not value and isinstance(part, LogNumber) and part.is_long():
            if (inner := _residues(part)) is None:
                return None
            sums += inner if factor == 1 else inner * np.int64(factor % _MODULUS)
        elif part.denominator % _MODULUS == 0:
            return None
        else:
            scale = factor * pow(part.denominator, -1, _MODULUS) % _MODULUS
            for base, c in terms_of(part).items():
                if base < TRIAL_BOUND:
                    sums[base % _BUCKETS] += c * scale % _MODULUS
    if divisor % _MODULUS == 0:
        return None
    if divisor != 1:
        sums *= pow(divisor, -1, _MODULUS)
    residues = (sums - sums // _MODULUS * _MODULUS).astype(
        np.uint16
    )  # NumPy divides much faster than it takes remainders
    if isinstance(value, LogNumber):
        value.residues = residues
    return residues


def _tokens(value: Value) -> Iterator[tuple[str, Exact]]:
    """Its operations with the number of their operands, and its leaves, in the order in which they are written."""
    if isinstance(value, Fraction | LogNumber):
        yield "number", value
    elif isinstance(value, Power):
        yield "radical", value.exponent
    elif isinstance(value, Products):
        yield from (("factor", x) for pair in value.pairs for x in pair)
        yield "products", Fraction(value.factor)
    else:
        for operand in value.operands:
            yield from _tokens(operand)
        yield value.operation, Fraction(len(value.operands))


def _equal(x: Exact | int, y: Exact | int, known: _Compared) -> bool:
    """x == y, without working out two sums that have equal parts, as those of a repeated computation have."""
    mine, theirs = pending_sum(x), pending_sum(y)
    if mine is None or theirs is None:
        return x == y
    if (id(x), id(y)) not in known:
        is_alike = mine[1] == theirs[1] and [c for c, _ in mine[0]] == [c for c, _ in theirs[0]]
        parts = zip(mine[0], theirs[0], strict=True)
        verdict = (is_alike and all(_equal(a, b, known) for (_, a), (_, b) in parts)) or x == y
        known[id(x), id(y)] = verdict, x, y
    return known[id(x), id(y)][0]


@total_ordering
class Unspelt:
    """The source of a `LongNumber`. Two are equal if they make the same operations on equal numbers."""

    def __init__(self, value: Real) -> None:
        self.value = value

    @cached_property
    def _key(self) -> list[tuple[str, Exact]]:
        return list(_tokens(self.value))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Unspelt) or self.value is other.value:
            return isinstance(other, Unspelt)
        known: _Compared = {}
        pairs = zip(self._key, other._key, strict=True)
        return len(self._key) == len(other._key) and all(a == b and _equal(x, y, known) for (a, x), (b, y) in pairs)

    def __lt__(self, other: Unspelt) -> bool:
        return self != other and self._key < other._key

    def __hash__(self) -> int:
        residues = _residues(next(_tokens(self.value))[1])
        return 0 if residues is None else hash(residues.tobytes())

    def fingerprint(self) -> tuple[int, Unspelt]:
        return 0, self  # SymPy compares lengths first, so this never meets the digest of another kind of source

    def evaluate(self, context: MPContext) -> mpf:
        return self.value.evaluate(context)

    def closed_form(self) -> Expr:
        return self.value.closed_form() if type(self.value) is Computed else self.value.to_sympy()

    def operated(self, name: str, other: object) -> Expr | None:
        """The result of an operator such as "__rmul__", if it is again a sum of logarithms or the exp of one."""
        import sympy

        if not isinstance(other, int | Fraction | sympy.Expr) or not isinstance(self.value, LogNumber | Power):
            return None
        with suppress(algebra.BadNumberError):
            operands = [self.value, intake.exact_entry(sympy.sympify(other, strict=True))]
            if name.startswith("__r"):
                operands.reverse()
            result = _OPERATORS[name.strip("_").removeprefix("r")](*operands)
            if isinstance(result, Power) and not is_long(result, ROOM):
                result = logarithms.exp(result.exponent)
            return exported(result) if isinstance(result, Real) and is_long(result, ROOM) else forms.to_sympy(result)
        return None


def _sum(x: algebra.Entry, y: algebra.Entry, sign: int) -> algebra.Entry:
    if not (isinstance(x, Power) and isinstance(y, Power)):
        return algebra.add(x, algebra.linear(y) * sign)
    factor = 1 + sign * algebra.rational(algebra.divide(y, x))
    return algebra.multiply(x, factor) if factor else factor


_OPERATORS: dict[str, Callable[[algebra.Entry, algebra.Entry], algebra.Entry]] = {
    "add": partial(_sum, sign=1),
    "sub": partial(_sum, sign=-1),
    "mul": algebra.multiply,
    "truediv": algebra.divide,
    "pow": algebra.power,
}


def exported(value: Real) -> Expr:
    import sympy

    from exactpc.arithmetic.real.long_number import LongEntry, LongNumber

    simplest = functions.simplest(value)
    if isinstance(simplest, Fraction):
        return forms.to_sympy(simplest)
    if value.operation == "sqrt" and isinstance(square := value.operands[0], Real):  # so that it squares to that
        return sympy.sqrt(LongNumber(Unspelt(square)), evaluate=False)
    return (LongEntry if isinstance(value, LogNumber | Power) else LongNumber)(Unspelt(value))
