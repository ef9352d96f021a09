"""Proved rational bounds on numbers that are made of exp, ln and quotients."""

import decimal
import math
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning.steps import CoqStep, by, from_facts, given
from exactpc.proving.export.reasoning.syntax import CoqTerm, make, number, subterms

PRECISIONS = (16, 40, 100, 250)  # in bits
_HEADS = frozenset({"number", "+", "minus", "*", "^", "inv", "exp", "ln"})
_LARGEST_EXPONENT = 500


class ProvedBounds(NamedTuple):
    """A number has no step."""

    low: Fraction
    high: Fraction
    steps: tuple[CoqStep, ...] = ()


class _TooCoarseError(Exception):
    """The bounds on a divisor, or on the argument of ln, leave its sign open."""


@lru_cache(4096)
def is_constant(term: CoqTerm) -> bool:
    return not term.free and all(part.head in _HEADS for part in subterms(term))


def _between(low: Fraction, term: CoqTerm, high: Fraction) -> CoqTerm:
    return make("/\\", make("<=", number(low), term), make("<=", term, number(high)))


def _rounded(low: Fraction, high: Fraction, bits: int) -> tuple[Fraction, Fraction]:
    size = max(abs(low), abs(high))
    scale = Fraction(2) ** (bits - size.numerator.bit_length() + size.denominator.bit_length())
    return math.floor(low * scale) / scale, math.ceil(high * scale) / scale


def _power_bound(x: Fraction, bits: int) -> tuple[int, int, str]:
    """A fraction below exp x, from (1 + x/2^k)^(2^k), and the first arguments of the lemma that shows it."""
    if abs(x) > _LARGEST_EXPONENT:
        raise ExportError(f"Coq export bounds exp x only for x from -{_LARGEST_EXPONENT} to {_LARGEST_EXPONENT}.")
    size = math.ceil(abs(x))
    squarings = bits + 2 * size.bit_length()
    scale = 2 ** (squarings + bits + 2 * size)
    start = value = math.floor(scale * (1 + x / 2**squarings))
    for _ in range(squarings):
        value = value * value // scale
    return value, scale, f"{squarings} {scale} {start}"


def _exp(term: CoqTerm, inner: ProvedBounds, bits: int) -> ProvedBounds:
    (a, b, first), (c, d, second) = _power_bound(inner.low, bits), _power_bound(-inner.high, bits)
    low, high = _rounded(Fraction(a, b), Fraction(d, c), bits)
    checks = "[vm_compute; reflexivity | lra]"
    script = f"assert ({a} <= {b} * {term.text}) by (apply (exp_at_least {first}); {checks}); "
    script += f"assert ({c} * {term.text} <= {d}) by (apply (exp_at_most {second}); {checks}); lra"
    return ProvedBounds(low, high, (from_facts(_between(low, term, high), script, inner.steps),))


def _ln(term: CoqTerm, inner: ProvedBounds, bits: int) -> ProvedBounds:
    if inner.low <= 0:
        raise _TooCoarseError
    with decimal.localcontext(decimal.Context(prec=bits + 20)):
        guesses = [Fraction((decimal.Decimal(x.numerator) / x.denominator).ln()) for x in (inner.low, inner.high)]
    margin = Fraction(1, 2**bits)
    low, high = _rounded(guesses[0] - margin, guesses[1] + margin, bits + 4)
    first, second = (enclosure(make("exp", number(x)), bits + 6) for x in (low, high))
    if first.high > inner.low or second.low < inner.high:
        raise _TooCoarseError
    facts = (*inner.steps, *first.steps, *second.steps)
    return ProvedBounds(low, high, (from_facts(_between(low, term, high), "apply ln_between; lra", facts),))


def _inverse(term: CoqTerm, inner: ProvedBounds, bits: int) -> ProvedBounds:
    if inner.low <= 0 <= inner.high:
        raise _TooCoarseError
    low, high = _rounded(1 / inner.high, 1 / inner.low, bits)
    script = given(len(inner.steps), 3) + "generalize (inv_between {0} {1} {2}); lra"
    step = by(_between(low, term, high), script, number(inner.low), number(inner.high), term.parts[0], *inner.steps)
    return ProvedBounds(low, high, (step,))


def _product(term: CoqTerm, bits: int) -> ProvedBounds:
    if term.head == "^":
        count, base = int(term.value), term.parts[0]
        left, right = (base if k == 1 else make("^", base, value=k) for k in (count // 2, count - count // 2))
    else:
        left, right = term.parts[0] if len(term.parts) == 2 else make("*", *term.parts[:-1]), term.parts[-1]
    first, second = enclosure(left, bits), enclosure(right, bits)
    corners = [x * y for x in first[:2] for y in second[:2]]
    if not first.steps or not second.steps:
        return ProvedBounds(min(corners), max(corners), first.steps + second.steps)
    low, high = _rounded(min(corners), max(corners), bits)
    facts = (*first.steps, *second.steps)
    bounds = " ".join(f"({number(x).text})" for x in (*first[:2], *second[:2]))
    script = given(len(facts), 2) + f"destruct (mult_between {bounds} {{0}} {{1}}); lra"
    return ProvedBounds(low, high, (by(_between(low, term, high), script, left, right, *facts),))


@lru_cache(4096)
def enclosure(term: CoqTerm, bits: int) -> ProvedBounds:
    """Bounds on a constant term, which `lra` can get from the steps."""
    if term.head == "number":
        return ProvedBounds(term.value, term.value)
    if term.head in ("*", "^"):
        return _product(term, bits)
    parts = [enclosure(part, bits) for part in term.parts]
    if term.head == "minus":
        return ProvedBounds(-parts[0].high, -parts[0].low, parts[0].steps)
    if term.head == "+":
        steps = dict.fromkeys(step for part in parts for step in part.steps)
        return ProvedBounds(Fraction(sum(x.low for x in parts)), Fraction(sum(x.high for x in parts)), tuple(steps))
    return {"exp": _exp, "ln": _ln, "inv": _inverse}[term.head](term, parts[0], bits)


def signed_enclosure(term: CoqTerm, least_bits: int = 0) -> ProvedBounds:
    """Bounds that show the sign of a constant term in normal form."""
    for bits in (bits for bits in PRECISIONS if bits >= least_bits):
        try:
            found = enclosure(term, bits)
        except _TooCoarseError:
            continue
        if found.low > 0 or found.high < 0 or found.low == found.high:
            return found
    raise ExportError(f"Coq export cannot tell the sign of {term.text[:200]}, which is 0 or very near it.")
