"""The fast special cases of the exact value: r + c1 log(b1) + c2 log(b2) + ..., with rational r and c, and its exp.

They are the entries and the weights of an exact matrix, in additive and in multiplicative form.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import TYPE_CHECKING, TypeAlias, overload

from exactpc.arithmetic.real import balls, factors, notation, signs, sketches
from exactpc.arithmetic.real.factors import CONSTANT as CONSTANT
from exactpc.arithmetic.real.sketches import Sketch
from exactpc.arithmetic.real.value import Real, Value

if TYPE_CHECKING:
    from flint import arb
    from numpy import uint16
    from numpy.typing import NDArray
    from sympy import Expr

# Arithmetic on sums of more terms than this is put off.
_LONG = 32
# Sums of sums are expanded and pickled by recursion.
_DEEPEST = 24
# In a large table, a result with more logarithms than this is not spelt out for SymPy.
ROOM = 8


class LogNumber(Real):
    """The number sum(terms[b] * log(b)) / denominator, where log(CONSTANT) stands for 1.

    Bases are small primes, or large integers with no small factor. Logarithms of pairwise
    coprime integers are linearly independent over the rationals, and by the Hermite-Lindemann
    theorem so is 1 beside them. Hence zero is decided by gcds alone, and any other value
    shows its sign at some finite precision.

    >>> log(Fraction(6)) - log(Fraction(2)) == log(Fraction(9)) / 2
    True
    """

    __slots__ = ("_estimate", "_sketch", "denominator", "residues", "terms")

    operation = "linear"
    rank = 0

    def __init__(self, terms: dict[int, int], denominator: int) -> None:
        self.terms = terms
        self.denominator = denominator
        self._estimate: tuple[float, float] | None = None
        self._sketch: Sketch | None = None
        self.residues: NDArray[uint16] | None = None  # see long_sums

    def is_long(self) -> bool:
        return len(self.terms) > _LONG

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        exact = [x for x in operands if isinstance(x, LogNumber | Fraction)]  # all of them, as its rank is the lowest
        if operation in ("sum", "exp"):
            return total(exact) if operation == "sum" else exp(self)
        ratio = rational_ratio(*exact) if operation == "quotient" and exact[1] else None
        return super().apply(operation, operands) if ratio is None else ratio

    @overload
    def __add__(self, other: Exact | int) -> Exact: ...
    @overload
    def __add__(self, other: Real | float) -> Value: ...
    def __add__(self, other: Value | float) -> Value:
        return total((self, other)) if isinstance(other, _OPERANDS) else Real.__add__(self, other)

    __radd__ = __add__

    def __neg__(self) -> LogNumber:
        if self.is_long() and (deferred := _deferred([(-1, self)], 1)) is not None:
            return deferred
        return LogNumber({base: -c for base, c in self.terms.items()}, self.denominator)

    @overload
    def __sub__(self, other: Exact | int) -> Exact: ...
    @overload
    def __sub__(self, other: Real | float) -> Value: ...
    def __sub__(self, other: Value | float) -> Value:
        if isinstance(other, LogNumber):
            return Fraction(0) if other is self else combination(((1, self), (-1, other)))
        return self + -other

    def __rsub__(self, other: Fraction | int) -> Exact:  # type: ignore[override]
        return -self + other

    @overload
    def __mul__(self, factor: Fraction | int) -> Exact: ...
    @overload
    def __mul__(self, factor: Real | float) -> Value: ...
    def __mul__(self, factor: Value | float) -> Value:
        if not isinstance(factor, Fraction | int):
            return Real.__mul__(self, factor)
        top = factor.numerator
        if self.is_long():
            return combination([(top, self)], factor.denominator)
        return combine({b: c * top for b, c in self.terms.items()}, self.denominator * factor.denominator)

    __rmul__ = __mul__

    @overload
    def __truediv__(self, divisor: Fraction | int) -> Exact: ...
    @overload
    def __truediv__(self, divisor: Real | float) -> Value: ...
    def __truediv__(self, divisor: Value | float) -> Value:
        return Real.__truediv__(self, divisor)

    def __abs__(self) -> LogNumber:
        return -self if self.sign() < 0 else self

    def __eq__(self, other: object) -> bool:
        return self._compare(other) == 0 if isinstance(other, _OPERANDS) else Real.__eq__(self, other)

    def __gt__(self, other: Value | float) -> bool:
        return self._compare(other) > 0 if isinstance(other, _OPERANDS) else Real.__gt__(self, other)

    def __lt__(self, other: Value | float) -> bool:
        return self._compare(other) < 0 if isinstance(other, _OPERANDS) else Real.__lt__(self, other)

    def __hash__(self) -> int:
        # Large bases have no unique form, so only the rest can take part.
        small = [base for base in self.terms if base < factors.TRIAL_BOUND]
        return hash(sum(Fraction(self.terms[base] * base**3, self.denominator) for base in small))

    def __repr__(self) -> str:
        return f"LogNumber({self.terms}, {self.denominator})"

    def coefficients(self) -> dict[int, Fraction]:
        return coefficients(self)

    def ball(self, bits: int) -> arb:
        from flint import arb

        sketch = _sketch_of(self) if bits < sketches.PRECISION and self.is_long() else None
        if sketch is not None:
            return arb((sketch.middle, -sketches.PRECISION), (sketch.radius, -sketches.PRECISION))
        logs = (arb(c) if base == CONSTANT else arb(base).log() * c for base, c in self.terms.items())
        whole: arb = sum(logs, arb(0))
        return whole / self.denominator

    def sign(self) -> int:
        value, error = self.float_estimate()
        if abs(value) > error:
            return 1 if value > 0 else -1
        # A true zero reduces to a Fraction, so unlike the general routine this one needs no limit.
        return signs.apparent_sign(self) or signs.apparent_sign(approximate(self, 1))

    def text(self) -> str:
        return notation.polynomial_text(monomials(self))

    def latex(self) -> str:
        return notation.polynomial_latex(monomials(self))

    def to_sympy(self) -> Expr:
        return notation.polynomial_to_sympy(monomials(self))

    def _compare(self, other: Exact | int) -> int:
        if other is self:
            return 0
        if isinstance(other, LogNumber):
            (mine, my_error), (theirs, their_error) = self.float_estimate(), other.float_estimate()
            if abs(mine - theirs) > my_error + their_error:
                return 1 if mine > theirs else -1
            if not self.is_long() and self.terms == other.terms and self.denominator == other.denominator:
                return 0
        gap = combination(((1, self), (-1, other)))
        return gap.sign() if isinstance(gap, LogNumber) else (gap > 0) - (gap < 0)

    def float_estimate(self) -> tuple[float, float]:
        """A float and a bound on its error, which allows each term 256 ulps where it needs 3."""
        if self._estimate is None:
            try:
                parts = [c / self.denominator * (math.log(b) or 1.0) for b, c in self.terms.items()]
                self._estimate = math.fsum(parts), math.fsum(map(abs, parts)) * 2.0**-44 + 1e-290
            except (OverflowError, ValueError):
                self._estimate = 0.0, math.inf
        return self._estimate


class _Deferred(LogNumber):
    """sum(c * x for c, x in parts) / divisor, which is known to be irrational.

    A weight of a large matrix of decimals has a thousand terms, and most values that are made from weights are only
    compared or rounded. The sketch nearly always suffices for that, so `terms` and `denominator` are worked out
    when they are first read.
    """

    __slots__ = ("depth", "pending")

    def __init__(self, parts: Parts, divisor: int, sketch: Sketch, depth: int) -> None:
        self.pending: tuple[Parts, int] | None = parts, divisor
        self.depth = depth
        self._sketch, self._estimate, self.residues = sketch, None, None

    def __getattr__(self, name: str) -> object:
        if name in ("terms", "denominator"):
            self.expand()
        return object.__getattribute__(self, name)

    def expand(self) -> None:
        if (pending := self.pending) is not None:
            value = _added_up(*pending)
            self.terms, self.denominator = terms_of(value), value.denominator
            self.pending, self.depth = None, 0

    def __reduce__(self) -> tuple[object, ...]:
        pending = self.pending
        return (LogNumber, (self.terms, self.denominator)) if pending is None else (combination, pending)

    def is_long(self) -> bool:
        return self.pending is not None or len(self.terms) > _LONG

    def float_estimate(self) -> tuple[float, float]:
        if self._estimate is None and (sketch := self._sketch) is not None:
            try:
                value, radius = sketch.middle / 2**sketches.PRECISION, sketch.radius / 2**sketches.PRECISION
                self._estimate = value, 2 * radius + abs(value) * 2.0**-44
            except OverflowError:
                self._estimate = 0.0, math.inf
        return super().float_estimate()


Exact: TypeAlias = Fraction | LogNumber
Parts: TypeAlias = Sequence[tuple[int, Exact | int]]
_OPERANDS = (LogNumber, Fraction, int)


class Power(Real):
    """exp(exponent): the multiplicative form of an additive value, such as 3*2^(1/2)."""

    operation = "radical"
    rank = 1

    def __init__(self, exponent: Exact) -> None:
        self.exponent, self.known = exponent, {}

    def __reduce__(self) -> tuple[object, ...]:
        return Power, (self.exponent,)

    def __repr__(self) -> str:
        return f"Power({self.exponent!r})"

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        last = operands[-1]
        if operation == "log":
            return self.exponent
        if operation == "sqrt" or (operation == "power" and isinstance(last, Fraction)):
            return exp(self.exponent * (last if isinstance(last, Fraction) else Fraction(1, 2)))
        if operation in ("product", "quotient"):
            x, y = map(_short_exponent, operands)
            if x is not None and y is not None:
                return exp(x + y if operation == "product" else x - y)
        return super().apply(operation, operands)

    def __eq__(self, other: object) -> bool:
        return self.exponent == other.exponent if isinstance(other, Power) else super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self.exponent)

    def coefficients(self) -> dict[int, Fraction]:
        return coefficients(self.exponent)

    def ball(self, bits: int) -> arb:
        return balls.step(self.exponent, [], bits).exp()

    def sign(self) -> int:
        return 1

    def text(self) -> str:
        return notation.power_text(monomials(self.exponent))

    def latex(self) -> str:
        return notation.power_latex(monomials(self.exponent))

    def to_sympy(self) -> Expr:
        return notation.power_to_sympy(monomials(self.exponent))

    def is_safe_for_sympy(self) -> bool:
        return notation.is_safe_to_evaluate(monomials(self.exponent))


def _short_exponent(value: Value) -> Exact | None:
    if not isinstance(value, Power):
        return Fraction(0) if isinstance(value, Fraction) and value == 1 else None
    return None if isinstance(value.exponent, LogNumber) and value.exponent.is_long() else value.exponent


def combine(terms: dict[int, int], denominator: int) -> Exact:
    """Build a number in lowest terms: a Fraction when no logarithm is left."""
    terms = {base: c for base, c in terms.items() if c}
    if len(terms) == (CONSTANT in terms):
        return Fraction(terms.get(CONSTANT, 0), denominator)
    common = math.gcd(denominator, *terms.values())
    if common > 1:
        terms = {base: c // common for base, c in terms.items()}
    return LogNumber(terms, denominator // common)


def estimate(value: Value | float) -> tuple[float, float]:
    """A quick float and a bound on its error, which is infinite outside the range of floats."""
    if isinstance(value, LogNumber):
        near, error = value.float_estimate()
    elif isinstance(value, Real | float):
        near, error = 0.0, math.inf
    else:
        near = float(value) if value.numerator.bit_length() - value.denominator.bit_length() < 1000 else math.inf
        error = abs(near) * 2.0**-44 + 1e-290
    return (near, error) if error < 1e280 else (0.0, math.inf)


def terms_of(value: Exact | int) -> dict[int, int]:
    """The integer coefficients of a number, over its own denominator."""
    if isinstance(value, LogNumber):
        return value.terms
    return {CONSTANT: value.numerator} if value else {}


def coefficients(value: Exact) -> dict[int, Fraction]:
    return {base: Fraction(c, value.denominator) for base, c in terms_of(value).items()}


def monomials(value: Exact) -> list[notation.Monomial]:
    return [(c, () if base == CONSTANT else (base,)) for base, c in sorted(coefficients(reduced(value)).items())]


def total(values: Iterable[Exact | int]) -> Exact:
    """Add many numbers over one common denominator."""
    return combination([(1, value) for value in values])


def combination(parts: Parts, divisor: int = 1) -> Exact:
    """sum(c * x for c, x in parts) / divisor, for integers c and a positive divisor."""
    for _, value in parts:
        if isinstance(value, LogNumber) and value.is_long():
            deferred = _deferred(parts, divisor)
            return _added_up(parts, divisor) if deferred is None else deferred
    return _added_up(parts, divisor)


def _added_up(parts: Parts, divisor: int) -> Exact:
    denominator = math.lcm(*{value.denominator for _, value in parts})
    rational = 0
    terms: dict[int, int] = {}
    for multiple, value in parts:
        factor = denominator // value.denominator * multiple
        if isinstance(value, LogNumber):
            for base, c in value.terms.items():
                terms[base] = terms.get(base, 0) + c * factor
        else:
            rational += value.numerator * factor
    terms[CONSTANT] = terms.get(CONSTANT, 0) + rational
    return combine(terms, denominator * divisor)


def _deferred(parts: Parts, divisor: int) -> LogNumber | None:
    """None unless the sum is certainly irrational, since a rational one must become a Fraction at once."""
    parts = [(c, value) for c, value in parts if c and (isinstance(value, LogNumber) or value)]
    if len(parts) == 1 and parts[0][0] == divisor and isinstance(parts[0][1], LogNumber):
        return parts[0][1]
    sketched, depth = [], 0
    for c, value in parts:
        if (part := _sketch_of(value)) is None:
            return None
        sketched.append((c, part))
        if isinstance(value, _Deferred):
            if value.depth >= _DEEPEST:
                value.expand()
            depth = max(depth, value.depth)
    sketch = sketches.of_sum(sketched, divisor)
    return _Deferred(parts, divisor, sketch, depth + 1) if sketch is not None and sketch.is_irrational() else None


def pending_sum(value: Exact | int) -> tuple[Parts, int] | None:
    """The parts and the divisor of a sum that has not been worked out."""
    return value.pending if isinstance(value, _Deferred) else None


def _sketch_of(value: Exact | int) -> Sketch | None:
    if not isinstance(value, LogNumber):
        return sketches.of_terms(terms_of(value), value.denominator)
    if value._sketch is None:
        value._sketch = sketches.of_terms(value.terms, value.denominator)
    return value._sketch


def rational_ratio(top: Exact, bottom: Exact) -> Fraction | None:
    """top / bottom, if it is rational."""
    if isinstance(top, LogNumber) and top.is_long():
        first, second = _sketch_of(top), _sketch_of(bottom)
        if first is not None and second is not None and first.is_incommensurable(second):
            return None
    top, bottom = reduced(top), reduced(bottom)
    # A base that has one form on both sides reveals the only possible rational ratio.
    base, c = min(coefficients(bottom).items())
    ratio = coefficients(top).get(base, 0) / c
    return ratio if top == bottom * ratio else None


def log(ratio: Fraction) -> Exact:
    """The natural logarithm of a positive rational."""
    terms = factors.exponents(ratio)
    return LogNumber(terms, 1) if terms else Fraction(0)


def exp(exponent: Exact) -> Fraction | Power:
    """exp(exponent), as a Fraction whenever it is rational."""
    exponent = reduced(exponent)
    terms = terms_of(exponent)
    if CONSTANT in terms or exponent.denominator != 1:
        return Power(exponent)
    top, bottom = (math.prod(base ** (side * c) for base, c in terms.items() if side * c > 0) for side in (1, -1))
    return Fraction(top, bottom)


def reduced(value: Exact) -> Exact:
    """The same number over pairwise coprime bases, none of them a perfect power."""
    if not isinstance(value, LogNumber) or factors.is_known_prime(max(value.terms)):
        return value
    terms = {base: c for base, c in value.terms.items() if base < factors.TRIAL_BOUND}
    large = [(base, c) for base, c in value.terms.items() if base >= factors.TRIAL_BOUND]
    for base, c in factors.coprime_powers(large).items():
        root, power = factors.primitive_root(base)
        terms[root] = c * power
    return combine(terms, value.denominator)


def approximate(value: Exact, bits: int) -> Fraction:
    """A rational within a relative 2**-bits of the value."""
    if isinstance(value, LogNumber) and not signs.apparent_sign(value):
        value = reduced(value)
    return balls.middle(signs.narrow(value, bits + 1)) if isinstance(value, LogNumber) else value
