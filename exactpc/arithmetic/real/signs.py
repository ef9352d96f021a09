"""The sign of an exact value. One that is not zero shows in a ball, and zero needs a proof."""

from __future__ import annotations

import math
from collections.abc import Hashable
from fractions import Fraction
from typing import TYPE_CHECKING

from exactpc import limits
from exactpc.arithmetic.real import balls, identities
from exactpc.arithmetic.real.factors import CONSTANT
from exactpc.arithmetic.real.nodes import Operand, ValueNode, fold
from exactpc.errors import LimitError

if TYPE_CHECKING:
    from flint import arb


def apparent_sign(value: Operand) -> int:
    """The sign, or 0 if the first ball does not show it. It suits a choice whose two ways agree at zero."""
    return balls.sign(balls.enclose(value)) if isinstance(value, ValueNode) else (value > 0) - (value < 0)


def known_sign(value: Operand) -> int | None:
    """-1, 0 or 1, or None if neither a ball nor a proof of zero settles it within the limits."""
    found = apparent_sign(value)
    if found or not isinstance(value, ValueNode):
        return found
    known = {} if value.known is None else value.known
    if "sign" not in known:
        known["sign"] = _close_sign(value)
    settled: int | None = known["sign"]
    return settled


def sign(value: Operand) -> int:
    found = known_sign(value)
    if found is None:
        raise LimitError(
            f"Two values agree to {limits.MAX_TIE_DIGITS:,} digits, but no proof that they tie was found within the "
            'limits. Build the matrices with arithmetic="float" to count them as tied.'
        )
    return found


def narrow(value: Operand, bits: int) -> arb:
    """A ball whose radius is at most 2**-bits of the value, which must not be zero."""
    precision = balls.FIRST_BITS
    while precision < bits + 16 or balls.enclose(value, precision).rel_accuracy_bits() <= bits:
        precision *= 2
    return balls.enclose(value, precision)


def _most_bits() -> int:
    return math.ceil(limits.MAX_TIE_DIGITS * math.log2(10))


def _close_sign(value: ValueNode) -> int | None:
    bits, is_defined, radius = balls.FIRST_BITS, False, None
    while bits < 4 * _most_bits():
        ball = balls.enclose(value, bits)
        if balls.sign(ball):
            return balls.sign(ball)
        if ball.is_finite() and not is_defined:
            is_defined = True
            if ball.is_zero() or identities.is_zero(value):
                return 0
        if radius is not None and ball.is_finite() and ball.rad() * 2 > radius:
            return None  # an atom stands for a whole range
        bits, radius = bits * 4, ball.rad() if ball.is_finite() else None
    return _algebraic_sign(value) if is_defined else None


def _algebraic_sign(value: ValueNode) -> int | None:
    """By Liouville's inequality, a nonzero number of degree d and height h is at least 2^(-d h) in size."""
    degrees: dict[Hashable, int] = {}
    height: float = fold(value, lambda node, heights: _height(node, heights, degrees))
    degree = math.prod(degrees.values())
    if degree > _most_bits() or not degree * height <= _most_bits():
        return None
    bits = int(degree * height) + 2
    ball = balls.enclose(value, bits + 2 * int(height) + balls.FIRST_BITS)
    if ball.is_finite() and max(map(abs, balls.ends(ball))) < Fraction(1, 2**bits):
        return 0
    return balls.sign(ball) or None


def _height(node: Operand, heights: list[float], degrees: dict[Hashable, int]) -> float:
    """A bound on the logarithmic Weil height in bits, or infinity. `degrees` collects those of the roots."""

    def root_of(radicand: Hashable, exponent: Fraction) -> float:
        degrees[radicand] = math.lcm(degrees.get(radicand, 1), exponent.denominator)
        return float(min(abs(exponent), Fraction(_most_bits()) ** 2))

    if not isinstance(node, ValueNode):
        return math.log2(max(abs(node.numerator), node.denominator))
    if node.operation in ("sum", "product", "quotient", "abs", "max", "defined"):
        return sum(heights) + (math.log2(len(heights)) if node.operation == "sum" else 0)
    if node.operation in ("power", "sqrt"):
        return heights[0] * root_of(("node", id(node.operands[0])), identities.exponent_of(node))
    if node.operation == "radical" and CONSTANT not in node.coefficients():
        return sum(math.log2(base) * root_of(base, c) for base, c in node.coefficients().items())
    if node.minimal:  # the Mahler measure is at most the sum of the coefficients' sizes
        degrees["atom", node.name] = len(node.minimal) - 1
        return math.log2(sum(map(abs, node.minimal))) / (len(node.minimal) - 1)
    return math.inf
