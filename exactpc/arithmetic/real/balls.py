"""Rigorous intervals around exact values, as FLINT's balls."""

from __future__ import annotations

import math
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING

from exactpc.arithmetic.real.nodes import Operand, ValueNode, fold

if TYPE_CHECKING:
    from flint import arb

# Enough for nearly every sign and for printed digits, so that one ball of each value serves them all.
FIRST_BITS = 192

_UNLIKELY_BITS = 24

_LOCK = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Set FLINT's precision, which all threads share, and give the user's back afterwards.

    A ball is rigorous at any precision, so a thread outside this package that changes it meanwhile does no harm.
    """
    from flint import ctx

    with _LOCK:
        before = ctx.prec
        try:
            ctx.prec = bits
            yield
        finally:
            if ctx.prec == bits:
                ctx.prec = before


def enclose(value: Operand, bits: int = FIRST_BITS) -> arb:
    """A ball around the value. It is not finite if this precision cannot keep a divisor or a radicand from zero."""
    with precision(bits):
        return fold(value, lambda node, parts: step(node, parts, bits), bits, _enclosed_parts)


def _enclosed_parts(node: Operand) -> Sequence[Operand]:
    return node.operands if isinstance(node, ValueNode) and not node.has_own_ball else ()


def step(node: Operand, parts: list[arb], bits: int) -> arb:
    """The ball of one node, from those of its operands."""
    if not isinstance(node, ValueNode):
        from flint import arb

        return arb(node.numerator) / node.denominator
    if not parts:
        return node.ball(bits)
    first = parts[0]
    match node.operation:
        case "sum":
            return sum(parts[1:], first)
        case "product":
            return math.prod(parts[1:], start=first)
        case "quotient":
            return first / parts[1]
        case "power":
            return _power(first, node.operands[1], parts[1])
        case "sqrt":
            return first.sqrt()
        case "log":
            return first.log()
        case "exp":
            return first.exp()
        case "abs":
            return abs(first)
        case "max":
            return reduce(lambda x, y: x.max(y), parts)
    return first


def _power(base: arb, exponent: Operand, near: arb) -> arb:
    if isinstance(exponent, Fraction) and exponent.denominator == 1 and exponent > 0 and base.contains(0):
        largest = base.abs_upper() ** near  # FLINT gives up on such a base
        return largest.union(-largest)
    return base**near


def sign(ball: arb) -> int:
    """The sign of all numbers in the ball, or 0 if they do not share one."""
    return int(ball > 0) - int(ball < 0)


def middle(ball: arb) -> Fraction:
    mantissa, exponent = map(int, ball.mid().man_exp())
    return mantissa * Fraction(2) ** exponent


def ends(ball: arb) -> tuple[Fraction, Fraction]:
    centre, radius = middle(ball), middle(ball.rad())
    return centre - radius, centre + radius


def rational_in(ball: arb) -> Fraction | None:
    """A rational in the ball that is too simple to be there by chance, if there is one."""
    from flint import fmpq, fmpz_mat

    if ball.contains(0):
        return Fraction(0) if ball.is_finite() else None
    bits = min(ball.rel_accuracy_bits(), ball.mid().bits() + FIRST_BITS)
    mantissa, exponent = map(int, ball.mid().man_exp())
    if bits < 2 * _UNLIKELY_BITS or abs(mantissa.bit_length() + exponent) > bits:
        return None
    # The shortest vector of this lattice is (q, the error of p/q times q and the scale).
    centre = middle(ball)
    scale = 2 ** (bits - mantissa.bit_length() - exponent)
    bottom = abs(int(fmpz_mat([[1, round(centre * scale)], [0, scale]]).lll()[0, 0]))
    top = round(centre * bottom)
    is_simple = bottom > 0 and top.bit_length() + bottom.bit_length() < bits - _UNLIKELY_BITS
    with precision(2 * bits):
        return Fraction(top, bottom) if is_simple and ball.overlaps(type(ball)(fmpq(top, bottom))) else None
