"""Exact reals beyond the linear ones: sums, products and quotients of radicals, with their logarithms and roots.

A number is the operation that made it. Its sign comes from a float with an error bound, and failing that from
intervals at rising precision. Only an identity ever makes it zero.
"""

from __future__ import annotations

import hashlib
import math
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any, Literal, TypeAlias

from exactpc import limits
from exactpc.arithmetic import forms, logarithms, notation, real_notation
from exactpc.arithmetic.identities import Expansion, Polynomial, TooManyTermsError
from exactpc.arithmetic.logarithms import Exact, LogNumber
from exactpc.errors import LimitError

# "linear" and "radical", which is exp of a linear value, are the leaves. "power" has a rational exponent.
Operation: TypeAlias = Literal["linear", "radical", "sum", "product", "quotient", "log", "exp", "power"]

_ROUNDING = 2.0**-49  # several times what one operation can be off
_UNDERFLOW = 1e-290
_FIRST_PRECISION = 192
_SIMPLE_DENOMINATOR = 10_000
# SymPy tidies an expression up to this many leaves. On a longer one that costs too much.
_EVALUATED_LEAVES = 400
# To evaluate a product, SymPy evaluates each factor twice. It gets no expression that takes more steps than this.
_EVALUATIONS = 1_500


class Real(forms.Form):
    """Mixes with Fraction, which stands for every number that is known to be rational.

    >>> root = exp(logarithms.log(Fraction(2)) / 2)
    >>> sign(1 / (1 + root) - (root - 1)), sign(root - Fraction(1414213562373095048801, 10**21))
    (0, 1)
    """

    def __init__(self, operation: Operation, operands: Sequence[Any]) -> None:
        self.operation, self.operands = operation, operands
        try:
            self.near, self.error = _estimate(operation, operands)
        except (ArithmeticError, ValueError):
            self.near, self.error = 0.0, math.inf
        self.known: dict[object, Any] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Real, (self.operation, self.operands)

    def __add__(self, other: Value | int) -> Value:
        return total((self, other))

    __radd__ = __add__

    def __neg__(self) -> Value:
        return self * -1

    def __sub__(self, other: Value | int) -> Value:
        return Fraction(0) if other is self else self + -other

    def __rsub__(self, other: Value | int) -> Value:
        return -self + other

    def __mul__(self, other: Value | int) -> Value:
        if type(other) is Real:
            return Real("product", (self, other))
        if self.operation == "linear":
            return linear(self.operands[0] * other)
        return Fraction(0) if not other else self if other == 1 else Real("product", (other, self))

    __rmul__ = __mul__

    def __truediv__(self, other: Value | int) -> Value:
        if type(other) is not Real:
            return self * (Fraction(1) / other)
        return Fraction(1) if other is self else Real("quotient", (self, other))

    def __rtruediv__(self, other: Fraction | int) -> Value:
        return Real("quotient", (other, self)) if other else Fraction(0)

    def leaves(self) -> int:
        """How many numbers its spelling holds."""
        return int(_fold(self, "leaves", lambda node, counts: sum(counts) or 1, lambda rational: 1))

    def text(self) -> str:
        return str(_fold(self, "text", real_notation.text, notation.rational_text))

    def latex(self) -> str:
        return str(
            _fold(self, "latex", real_notation.latex, lambda rational: notation.rational_latex(Fraction(rational)))
        )

    def fingerprint(self) -> str:
        """The same for two numbers that are spelt alike."""

        def digest(node: Real, parts: list[str]) -> str:
            return hashlib.sha256(real_notation.text(node, parts).encode()).hexdigest()

        return str(_fold(self, "fingerprint", digest, notation.rational_text))

    def to_sympy(self) -> Any:
        def cost(node: Real, costs: list[int]) -> int:
            return sum(costs) * (1 if node.operation == "sum" else 2) or 1

        if _fold(self, "cost", cost, lambda rational: 0) <= _EVALUATIONS:
            return self.closed_form()
        from exactpc.arithmetic.long_number import LongNumber

        return LongNumber(self)

    def closed_form(self) -> Any:
        tidy = self.leaves() <= _EVALUATED_LEAVES and all(
            notation.is_safe_to_evaluate(node.operands[0]) for node in _nodes(self) if node.operation == "radical"
        )
        return _fold(
            self,
            ("sympy", tidy),
            lambda node, parts: real_notation.to_sympy(node, parts, tidy),
            notation.rational_to_sympy,
        )

    def evaluate(self, context: Any) -> Any:
        if not sign(self):
            return context.zero
        precision = max(_FIRST_PRECISION, context.prec + 64)
        while True:
            low, high = map(context.make_mpf, _enclosure(self, precision))
            if context.ldexp(high - low, context.prec) < min(abs(low), abs(high)):
                return +low
            precision *= 2


Value: TypeAlias = Fraction | Real


def linear(value: Exact) -> Value:
    return Real("linear", (value,)) if isinstance(value, LogNumber) else value


def total(values: Iterable[Value | int]) -> Value:
    parts: list[Any] = []
    rational = Fraction(0)
    for value in values:
        if isinstance(value, Real):
            parts.append(value)
        elif value:
            rational += value
    if len(parts) > 1 and all(part.operation == "linear" for part in parts):
        return linear(logarithms.total([rational, *(part.operands[0] for part in parts)]))
    if rational or not parts:
        parts.append(rational)
    return parts[0] if len(parts) == 1 else Real("sum", parts)


def exp(value: Exact | Real) -> Value:
    if isinstance(value, Real):
        factor, inner = Fraction(1), value
        while inner.operation == "product" and type(inner.operands[0]) is not Real:
            factor, inner = factor * inner.operands[0], inner.operands[1]
        if inner.operation == "log":
            return power(inner.operands[0], factor)
        return exp(inner.operands[0] * factor) if inner.operation == "linear" else Real("exp", (value,))
    found = forms.exp(value)
    return Real("radical", (found.exponent,)) if isinstance(found, forms.Power) else found


def log(value: Value) -> Value:
    if isinstance(value, Fraction):
        return linear(logarithms.log(value))
    return linear(value.operands[0]) if value.operation == "radical" else Real("log", (value,))


def power(base: Value, exponent: Fraction) -> Value:
    """Of a positive base."""
    if isinstance(base, Fraction):
        return exp(logarithms.log(base) * exponent)
    if base.operation == "radical":
        return exp(base.operands[0] * exponent)
    return base if exponent == 1 else Real("power", (base, exponent))


def to_float(value: forms.Value) -> float:
    """A float that is good to about 12 digits, and far quicker to get than the nearest."""
    if not isinstance(value, LogNumber | Real):
        return forms.to_float(value)
    near, error = value._float_estimate() if isinstance(value, LogNumber) else _near(value)
    return near if error <= 1e-12 * abs(near) else forms.to_float(value)


def apparent_sign(value: Value, precision: int = _FIRST_PRECISION) -> int:
    """The sign, or 0 if that many bits do not show it."""
    if not isinstance(value, Real):
        return (value > 0) - (value < 0)
    if abs(value.near) > 2 * value.error:
        return 1 if value.near > 0 else -1
    from mpmath import libmp

    low, high = _enclosure(value, precision)
    return int(libmp.mpf_gt(low, libmp.fzero)) - int(libmp.mpf_lt(high, libmp.fzero))


def sign(value: Value) -> int:
    if (found := apparent_sign(value)) or not isinstance(value, Real) or _is_identically_zero(value):
        return found
    precision = _FIRST_PRECISION
    while precision < limits.MAX_TIE_DIGITS * math.log2(10):
        precision *= 4
        if found := apparent_sign(value, precision):
            return found
    raise LimitError(
        f"Two totals agree to {limits.MAX_TIE_DIGITS:,} digits, but no proof that they tie was found within the "
        'limits. Build the matrices with arithmetic="float" to count them as tied.'
    )


def simplest(value: Value) -> Value:
    """The value as a Fraction, if it is provably a simple one."""
    if not isinstance(value, Real) or not value.error < 1e-9:
        return value
    guess = Fraction(value.near).limit_denominator(_SIMPLE_DENOMINATOR)
    gap = value - guess
    return guess if not apparent_sign(gap) and isinstance(gap, Real) and _is_identically_zero(gap) else value


def _near(value: Value | int) -> tuple[float, float]:
    if isinstance(value, Real):
        return value.near, value.error
    near = forms.to_float(value) if isinstance(value, Fraction) else float(value)
    return near, abs(near) * _ROUNDING + _UNDERFLOW


def _estimate(operation: Operation, operands: Sequence[Any]) -> tuple[float, float]:
    """A float, and a bound on its error."""
    if operation == "sum":
        nears, errors = zip(*map(_near, operands), strict=True)
        near, error = math.fsum(nears), sum(errors)
    elif operation in ("product", "quotient"):
        (x, dx), (y, dy) = _near(operands[0]), _near(operands[1])
        near = x * y if operation == "product" else x / y
        error = (abs(x) + dx) * dy + abs(y) * dx if operation == "product" else (dx + abs(near) * dy) / _above(y, dy)
    else:
        first = operands[0]
        near, error = first._float_estimate() if isinstance(first, LogNumber) else _near(first)
        if operation in ("log", "power"):
            near, error = math.log(near), error / _above(near, error)
        if operation == "power":
            near, error = near * operands[1], (error + abs(near) * _ROUNDING) * abs(operands[1])
        if operation in ("radical", "exp", "power"):
            near = math.exp(near)
            error = (near + _UNDERFLOW) * math.expm1(error)
    return near, error + abs(near) * _ROUNDING + _UNDERFLOW


def _above(near: float, error: float) -> float:
    """The least size of the number, or 0 if that is too uncertain to divide by."""
    return abs(near) - error if abs(near) > 2 * error else 0.0


def _nodes(root: Real, is_done: Callable[[Real], bool] = lambda node: False) -> list[Real]:
    """Each node once, after its operands. There is no recursion, as a deep tree gives a deep expression."""
    ordered, seen, pending = [], set(), [(root, False)]
    while pending:
        node, opened = pending.pop()
        if opened:
            ordered.append(node)
        elif node not in seen and not is_done(node):
            seen.add(node)
            pending += [(node, True), *((part, False) for part in node.operands if type(part) is Real)]
    return ordered


def _fold(root: Real, key: object, combine: Callable[[Real, list[Any]], Any], rational: Callable[[Any], Any]) -> Any:
    """Work a form out from the leaves up. Each node keeps its own under `key`, unless that is None."""
    passing: dict[Real, Any] = {}
    for node in _nodes(root, lambda node: key in node.known):
        operands = () if node.operation in ("linear", "radical") else node.operands
        parts = [(passing[x] if key is None else x.known[key]) if type(x) is Real else rational(x) for x in operands]
        passing[node] = combine(node, parts)
        if key is not None:
            node.known[key] = passing[node]
    return passing[root] if key is None else root.known[key]


def _enclosure(root: Real, precision: int) -> tuple[Any, Any]:
    from mpmath import libmp

    def between(low: Fraction, high: Fraction | None = None) -> tuple[Any, Any]:
        ends = zip((low, low if high is None else high), (libmp.round_floor, libmp.round_ceiling), strict=True)
        return tuple(libmp.from_rational(end.numerator, end.denominator, precision, way) for end, way in ends)

    def combine(node: Real, parts: list[Any]) -> Any:
        operation = node.operation
        if operation in ("sum", "product", "quotient"):
            step = {"sum": libmp.mpi_add, "product": libmp.mpi_mul, "quotient": libmp.mpi_div}[operation]
            return reduce(lambda x, y: step(x, y, precision), parts)
        if parts:
            found = parts[0]
        else:
            near = logarithms.approximate(node.operands[0], precision)
            found = between(near - abs(near) / 2 ** (precision - 1), near + abs(near) / 2 ** (precision - 1))
        if operation in ("log", "power"):
            if not libmp.mpf_gt(found[0], libmp.fzero):
                return libmp.fninf, libmp.finf
            found = libmp.mpi_log(found, precision)
        if operation == "power":
            found = libmp.mpi_mul(found, parts[1], precision)
        return libmp.mpi_exp(found, precision) if operation in ("radical", "exp", "power") else found

    low, high = _fold(root, precision, combine, between)
    return low, high


def _is_identically_zero(root: Real) -> bool:
    def combine(node: Real, parts: list[Polynomial]) -> Polynomial:
        if not parts:
            return (expansion.linear if node.operation == "linear" else expansion.exp)(node.operands[0])
        if node.operation == "sum":
            return expansion.total(parts)
        if node.operation in ("product", "quotient"):
            return expansion.product(parts[0], parts[1] if node.operation == "product" else expansion.inverse(parts[1]))
        if node.operation == "log":
            return expansion.log(parts[0])
        return expansion.opaque((node.operation, *node.operands[1:]), parts[0])

    if "zero" not in root.known:
        expansion = Expansion(node.operands[0] for node in _nodes(root) if node.operation in ("linear", "radical"))
        try:
            root.known["zero"] = expansion.is_zero(_fold(root, None, combine, lambda x: expansion.linear(Fraction(x))))
        except TooManyTermsError:
            root.known["zero"] = False
    return bool(root.known["zero"])
