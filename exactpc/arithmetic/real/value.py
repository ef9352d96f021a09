"""The exact value: a real number, or a formula in symbols, that is closed under arithmetic.

A value is the operation that made it. It becomes a sign, digits, text or a SymPy number only when asked, because
building and evaluating a large SymPy expression costs far more than the algorithms do.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import TYPE_CHECKING, ClassVar, TypeAlias

from exactpc.arithmetic.real import notation, signs
from exactpc.arithmetic.real.nodes import Operand, ValueNode, fold
from exactpc.errors import ArgumentError

if TYPE_CHECKING:
    from flint import arb
    from mpmath import MPContext, mpf
    from sympy import Expr, Symbol

_RATIONAL = (Fraction, int)
# SymPy tidies an expression up to this many leaves. On a longer one that costs too much.
_EVALUATED_LEAVES = 400
# To evaluate a product, SymPy evaluates each factor twice. It gets no expression that takes more steps than this.
_EVALUATIONS = 1_500


class Real(ValueNode):
    """An exact value that is not known to be rational. It mixes with int and Fraction, and never with a float.

    Every operator ends in `apply`, which a subclass overrides where it has a better form for the result. A subclass
    that only has its own spelling gives a `definition`, and gets its sign and its digits from that.
    """

    __slots__ = ()

    operation = "defined"
    # Of an operation's operands, the one of the highest rank applies it.
    rank: ClassVar[int] = 2

    @property
    def definition(self) -> Value:
        """It must be the same object each time, since a walk over the graph knows nodes by their identity."""
        raise NotImplementedError

    @property
    def operands(self) -> Sequence[Value]:
        return (self.definition,) if self.operation == "defined" else ()

    @property
    def has_symbols(self) -> bool:
        """Whether it is a formula in symbols, which has no digits."""
        return bool(self.symbols)

    @property
    def symbols(self) -> frozenset[Symbol]:
        return frozenset()

    def mirrors(self) -> Mapping[str, Real]:
        """Values that a table can write as this one's name, by the sign that goes before the name."""
        return {}

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        """The result of an operation in which this value takes part."""
        first, last = operands[0], operands[-1]
        if operation == "max":
            return max(operands)
        if operation == "quotient" and not last:
            raise ZeroDivisionError("division by an exact value that is zero")
        if operation in ("log", "sqrt", "power"):
            is_whole = isinstance(last, Fraction) and last.denominator == 1
            side = 1 if is_whole and last > 0 else self.sign()
            if (side < 0 and not is_whole) or (side == 0 and operation == "log"):
                raise not_positive()
            if side == 0:
                return Fraction(0) if operation == "sqrt" else Fraction(0) ** (1 if last > 0 else -1)
        return Fraction(1) if operation == "quotient" and first is last else Computed(operation, operands)

    def __add__(self, other: Value | float) -> Value:
        return total((self, other)) if isinstance(other, OPERANDS) else NotImplemented

    __radd__ = __add__

    def __neg__(self) -> Value:
        return self * -1

    def __sub__(self, other: Value | float) -> Value:
        return Fraction(0) if other is self else self + -other if isinstance(other, OPERANDS) else NotImplemented

    def __rsub__(self, other: Value | float) -> Value:
        return total((-self, other)) if isinstance(other, OPERANDS) else NotImplemented

    def __mul__(self, other: Value | float) -> Value:
        if isinstance(other, _RATIONAL):
            return Fraction(0) if not other else self if other == 1 else self.apply("product", (Fraction(other), self))
        return operate("product", (self, other)) if isinstance(other, Real) else NotImplemented

    __rmul__ = __mul__

    def __truediv__(self, other: Value | float) -> Value:
        if isinstance(other, _RATIONAL):
            return self * Fraction(other.denominator, other.numerator)
        return operate("quotient", (self, other)) if isinstance(other, Real) else NotImplemented

    def __rtruediv__(self, other: Fraction | float) -> Value:
        if not isinstance(other, _RATIONAL):
            return NotImplemented
        quotient = self.apply("quotient", (Fraction(other), self))
        return quotient if other else Fraction(0)

    def __pow__(self, exponent: Value | int) -> Value:
        if isinstance(exponent, _RATIONAL):
            if exponent in (0, 1):
                return self if exponent else Fraction(1)
            return self.apply("power", (self, Fraction(exponent)))
        if not isinstance(exponent, Real):
            return NotImplemented
        logarithm = self.apply("log", (self,)) * exponent
        return logarithm.apply("exp", (logarithm,)) if isinstance(logarithm, Real) else Computed("exp", (logarithm,))

    def __abs__(self) -> Value:
        return -self if self.sign() < 0 else self

    def sign(self) -> int:
        return signs.sign(self)

    def is_positive(self) -> bool:
        return self.sign() > 0

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __eq__(self, other: object) -> bool:
        return not self - other if isinstance(other, OPERANDS) else NotImplemented

    def __hash__(self) -> int:
        return 0  # equal values can be written in many ways

    def __gt__(self, other: Value | float) -> bool:
        gap = self - other
        return gap.is_positive() if isinstance(gap, Real) else gap > 0

    def __lt__(self, other: Value | float) -> bool:
        gap = other - self
        return gap.is_positive() if isinstance(gap, Real) else gap > 0

    def __ge__(self, other: Value | float) -> bool:
        return not self < other

    def __le__(self, other: Value | float) -> bool:
        return not self > other

    def evaluate(self, context: MPContext) -> mpf:
        """The value at the precision of an mpmath context."""
        if not self.sign():
            return context.zero
        return context.mpf(tuple(map(int, signs.narrow(self, context.prec + 8).mid().man_exp())))

    def text(self) -> str:
        raise NotImplementedError

    def latex(self) -> str:
        raise NotImplementedError

    def to_sympy(self) -> Expr:
        raise NotImplementedError

    def _sympy_(self) -> Expr:
        """SymPy's hook, by which an operation with one of its numbers gives one of its numbers."""
        return self.to_sympy()

    def is_safe_for_sympy(self) -> bool:
        """Tell whether SymPy can be left to simplify a product that has this factor."""
        return True


Value: TypeAlias = Fraction | Real
OPERANDS = (Real, Fraction, int)


def not_positive() -> ArgumentError:
    return ArgumentError("A root, a power or a logarithm was taken of a value that is not positive.")


def operate(operation: str, operands: Sequence[Value]) -> Value:
    """Apply an operation to values, of which at least one is no Fraction."""
    return max((x for x in operands if isinstance(x, Real)), key=lambda x: x.rank).apply(operation, operands)


def total(values: Iterable[Value | int]) -> Value:
    """A sum as one operation, however many its terms."""
    parts: list[Value] = []
    tops: dict[int, int] = {}  # by denominator, since adding Fractions takes a gcd each time
    for value in values:
        if isinstance(value, Real):
            parts.append(value)
        else:
            top, bottom = value.as_integer_ratio()
            tops[bottom] = tops.get(bottom, 0) + top
    common = math.lcm(*tops)
    rational = Fraction(sum(top * (common // bottom) for bottom, top in tops.items()), common)
    if rational or not parts:
        parts.append(rational)
    return parts[0] if len(parts) == 1 else operate("sum", parts)


class Atom(Real):
    """A number that is not taken apart, such as pi. An algebraic one may come with its minimal `polynomial`."""

    operation = "atom"

    def __init__(self, name: Hashable, ball: Callable[[int], arb], polynomial: Sequence[int] = ()) -> None:
        self.name, self._ball, self.minimal, self.known = name, ball, polynomial, {}

    def ball(self, bits: int) -> arb:
        return self._ball(bits)


class Computed(Real):
    """A function of other values, which is spelt as it was made. `ValueNode` lists the functions."""

    def __init__(self, operation: str, operands: Sequence[Value]) -> None:
        self.operation, self._operands, self.known = operation, operands, {}

    @property
    def operands(self) -> Sequence[Value]:
        return self._operands

    def __reduce__(self) -> tuple[object, ...]:
        return type(self), (self.operation, self._operands)

    def __repr__(self) -> str:
        return f"Computed({self.operation!r}, {len(self._operands)} operands)"

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        if operation == "exp":
            factor: Value = Fraction(1)
            inner: Value = self
            while isinstance(inner, Real) and inner.operation == "product" and isinstance(inner.operands[0], Fraction):
                first, inner = inner.operands
                factor *= first
            if isinstance(inner, Real) and inner.operation == "log" and isinstance(inner.operands[0], Real):
                return inner.operands[0] ** factor
        return super().apply(operation, operands)

    def without_logarithms(self) -> Value | None:
        logs: list[tuple[Fraction, Real]] = []
        rest: list[Value] = []
        for factor, term in _linear_terms(self, Fraction(1)):
            if isinstance(term, Computed) and term.operation == "log" and isinstance(term.operands[0], Real):
                logs.append((factor, term.operands[0]))
            else:
                rest.append(term * factor)
        if not logs or any(isinstance(x, Real) and x.operation != "linear" for x in rest):
            return None
        unit = logs[0][0]
        product = reduce(mul, (argument ** (factor / unit) for factor, argument in logs))
        exponent = total(rest) / -unit
        is_linear = isinstance(exponent, Real)
        return product - (operate("exp", (exponent,)) if is_linear else Computed("exp", (exponent,)))

    def leaves(self) -> int:
        """How many numbers its spelling holds."""
        return fold(self, lambda node, counts: sum(counts) or 1, "leaves", _written_parts)

    def text(self) -> str:
        return fold(self, _text, "text", _written_parts)

    def latex(self) -> str:
        return fold(self, _latex, "latex", _written_parts)

    def fingerprint(self) -> str:
        """The same for two numbers that are spelt alike."""

        def digest(node: Value, parts: list[str]) -> str:
            return hashlib.sha256(_text(node, parts).encode()).hexdigest()

        return fold(self, digest, "fingerprint", _written_parts)

    def is_safe_for_sympy(self) -> bool:
        def is_safe(node: Value, parts: list[bool]) -> bool:
            return all(parts) if parts or not isinstance(node, Real) else node.is_safe_for_sympy()

        return fold(self, is_safe, "safe", _written_parts)

    def to_sympy(self) -> Expr:
        def cost(node: Value, costs: list[int]) -> int:
            return sum(costs) * (1 if node.operation == "sum" else 2) or 1 if isinstance(node, Real) else 0

        if fold(self, cost, "cost", _written_parts) <= _EVALUATIONS:
            return self.closed_form()
        from exactpc.arithmetic.real.long_number import LongNumber

        return LongNumber(self)

    def closed_form(self) -> Expr:
        tidy = self.leaves() <= _EVALUATED_LEAVES and self.is_safe_for_sympy()

        def export(node: Value, parts: list[Expr]) -> Expr:
            if isinstance(node, Computed):
                is_flat = node.operation == "sum" and not any(map(_written_parts, node.operands))
                return notation.operation_to_sympy(node.operation, parts, tidy or is_flat)
            return node.to_sympy() if isinstance(node, Real) else notation.rational_to_sympy(node)

        return fold(self, export, ("sympy", tidy), _written_parts)


def _linear_terms(value: Value, factor: Fraction) -> Iterator[tuple[Fraction, Value]]:
    """Its terms with their rational factors, through sums and multiples."""
    if isinstance(value, Computed) and value.operation == "sum":
        for part in value.operands:
            yield from _linear_terms(part, factor)
    elif isinstance(value, Computed) and value.operation == "product" and isinstance(value.operands[0], Fraction):
        yield from _linear_terms(reduce(mul, value.operands[1:] or (Fraction(1),)), factor * value.operands[0])
    else:
        yield factor, value


def _written_parts(node: Operand) -> Sequence[Operand]:
    return node.operands if isinstance(node, Computed) else ()


def _text(node: Value, parts: list[str]) -> str:
    if isinstance(node, Computed):
        return notation.operation_text(node, parts)
    return node.text() if isinstance(node, Real) else notation.rational_text(node)


def _latex(node: Value, parts: list[str]) -> str:
    if isinstance(node, Computed):
        return notation.operation_latex(node, parts)
    return node.latex() if isinstance(node, Real) else notation.rational_latex(node)
