"""Read a number from text. A small grammar does it: nothing is ever evaluated as code."""

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from typing import Generic, Protocol, TypeVar

from exactpc import limits
from exactpc.arithmetic import algebra, logarithms
from exactpc.arithmetic.algebra import BadNumberError, Entry, TooLargeError
from exactpc.arithmetic.logarithms import CONSTANT, Exact
from exactpc.arithmetic.real import factors

_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
_PLAIN = re.compile(rf"([+-]?)({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?")
# Such as x, a12, x', and a_{12} or \alpha as they are named for a notebook.
NAME = r"\\?[^\W\d](?:_\{[\w,]+\}|\w)*'*"
_TOKEN = re.compile(rf"{_DECIMAL}|{NAME}|\S")
# Without one of these, "3-1" or "1/2/2024" is more likely a date than a sum.
_CLOSED_FORM = re.compile(r"\^|(?:log|ln|exp|sqrt)\s*\(")
_SPELLINGS = str.maketrans({"−": "-", "·": "*", "×": "*"})

_SHORT = 40
_POSITIVE = rf"[1-9][0-9]{{0,{limits.MAX_DIGITS - 1}}}"
_POWER = re.compile(rf"(?:({_POSITIVE})\^|exp)\((-?{_POSITIVE})(?:/({_POSITIVE}))?\)")
_PRODUCT = re.compile(rf"(?:({_POSITIVE})\*)?(.*\))(?:/({_POSITIVE}))?")
_TERM = re.compile(rf"(-?)(?:(?:({_POSITIVE})\*)?log\(({_POSITIVE})\)|({_POSITIVE}))(?:/({_POSITIVE}))?")

# The base of a logarithm, or None for the rational part, and the top and bottom of its coefficient.
_Term = tuple[int | None, int, int]

FUNCTIONS = ("log", "ln", "exp", "sqrt")

T = TypeVar("T")


class NotANumberError(BadNumberError):
    def __init__(self) -> None:
        super().__init__("is not a number. Write one such as 3, 0.625, 1/3 or 2^(3/4)")


def parse(text: str, *, any_arithmetic: bool = False) -> Entry:
    """Read an integer, decimal, fraction, or closed form with ^, sqrt, exp or log.

    >>> parse("0.625"), parse("1/3")
    (Fraction(5, 8), Fraction(1, 3))
    """
    text = _respelt(text)
    if plain := _PLAIN.fullmatch(text):
        sign, top, bottom = plain.groups()
        value = -_decimal(top) if sign == "-" else _decimal(top)
        return algebra.checked(value) if bottom is None else algebra.divide(value, _decimal(bottom))
    if not any_arithmetic and not _CLOSED_FORM.search(text):
        raise NotANumberError
    if len(text) > _SHORT and (long := read_long(text)) is not None:
        return long
    return Parser[Entry](_TOKEN.findall(text), _ExactOperations(), {}).whole()


def _respelt(text: str) -> str:
    if len(text) > limits.MAX_CELL_LENGTH:
        raise TooLargeError(f"is longer than {limits.MAX_CELL_LENGTH:,} characters")
    return text.strip().translate(_SPELLINGS).replace("**", "^")


def tokens_of(text: str) -> list[str]:
    return _TOKEN.findall(_respelt(text))


def is_number(text: str) -> bool:
    try:
        parse(text)
    except BadNumberError:
        return False
    return True


def _decimal(text: str) -> Fraction:
    digits, _, exponent = text.lower().partition("e")
    whole, _, decimals = digits.partition(".")
    if len(whole + decimals) > limits.MAX_DIGITS or len(exponent) > 8:
        raise TooLargeError
    scale = int(exponent or 0) - len(decimals)
    if abs(scale) > 2 * limits.MAX_DIGITS:
        raise TooLargeError
    mantissa = int(whole + decimals)
    return Fraction(mantissa * 10**scale) if scale >= 0 else Fraction(mantissa, 10**-scale)


class Builder(Protocol[T]):
    """What the parser makes of the parts that it reads."""

    def number(self, value: Fraction) -> T: ...
    def negate(self, x: T) -> T: ...
    def add(self, x: T, y: T) -> T: ...
    def multiply(self, x: T, y: T) -> T: ...
    def divide(self, x: T, y: T) -> T: ...
    def power(self, base: T, exponent: T) -> T: ...
    def log(self, x: T) -> T: ...
    def exp(self, x: T) -> T: ...


class _ExactOperations:
    add, multiply = staticmethod(algebra.add), staticmethod(algebra.multiply)
    divide, power = staticmethod(algebra.divide), staticmethod(algebra.power)

    def number(self, value: Fraction) -> Entry:
        return value

    def negate(self, x: Entry) -> Entry:
        return -algebra.linear(x)

    def log(self, x: Entry) -> Entry:
        return algebra.log(x)

    def exp(self, x: Entry) -> Entry:
        return algebra.exp(x)


class Parser(Generic[T]):
    """Recursive descent over sums, products, powers, the four functions, and the given names."""

    def __init__(self, tokens: list[str], operations: Builder[T], names: Mapping[str, T]) -> None:
        self._unread = tokens[::-1]
        self._operations = operations
        self._names = names
        self._depth = 0

    def _take(self, *choices: str) -> str | None:
        return self._unread.pop() if self._unread and self._unread[-1] in choices else None

    def whole(self) -> T:
        value = self._sum()
        if self._unread:
            raise NotANumberError
        return value

    def _sum(self) -> T:
        value = self._signed(self._take("+", "-"), self._product())
        while sign := self._take("+", "-"):
            value = self._operations.add(value, self._signed(sign, self._product()))
        return value

    def _signed(self, sign: str | None, value: T) -> T:
        return self._operations.negate(value) if sign == "-" else value

    def _product(self) -> T:
        value = self._power()
        while operator := self._take("*", "/"):
            value = (self._operations.multiply if operator == "*" else self._operations.divide)(value, self._power())
        return value

    def _power(self) -> T:
        base = self._atom()
        if not self._take("^"):
            return base
        return self._operations.power(base, self._signed(self._take("+", "-"), self._atom()))

    def _atom(self) -> T:
        operations = self._operations
        if self._unread and self._unread[-1] in self._names:
            return self._names[self._unread.pop()]
        if self._unread and re.fullmatch(_DECIMAL, self._unread[-1]):
            algebra.checked(number := _decimal(self._unread.pop()))
            return operations.number(number)
        function = self._take(*FUNCTIONS)
        if not self._take("("):
            raise NotANumberError
        self._depth += 1
        if self._depth > limits.MAX_NESTING:
            raise TooLargeError(f"has brackets more than {limits.MAX_NESTING} deep")
        value = self._sum()
        self._depth -= 1
        if not self._take(")"):
            raise NotANumberError
        if function == "sqrt":
            return operations.power(value, operations.number(Fraction(1, 2)))
        return value if function is None else operations.exp(value) if function == "exp" else operations.log(value)


def read_long(text: str) -> Entry | None:
    """The package's own spelling of a long sum of logarithms or product of powers, in one pass. None for other text.

    `Parser` checks the value after every term, which takes time quadratic in their number.

    >>> read_long("3*2^(1/2)/5").text(), read_long("1/2 - 3*log(2)/4").terms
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
