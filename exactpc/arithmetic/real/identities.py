"""Prove that a value is zero by multiplying it out into monomials.

Roots of pairwise coprime integers, none a perfect power, are linearly independent over the rationals (Besicovitch), and
stay so beside powers of e and times logarithms (Lindemann, Baker). So a true zero among them cancels term by term.
Anything else is an atom of its own. Every rewriting is an identity, so a zero can be missed, but never invented.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from typing import TypeAlias

from exactpc import limits
from exactpc.arithmetic.real import balls, factors
from exactpc.arithmetic.real.factors import CONSTANT
from exactpc.arithmetic.real.nodes import Operand, ValueNode, fold, nodes_in

Exponent: TypeAlias = Fraction | int
# Atoms with their exponents. An atom above CONSTANT is that integer, CONSTANT is e, and the rest are negative.
Monomial: TypeAlias = frozenset[tuple[int, Exponent]]
Polynomial: TypeAlias = dict[Monomial, Fraction]

_ONE: Monomial = frozenset()
_HALF = Fraction(1, 2)
_MOST_MATCHED_TERMS = 64
_MOST_CONJUGATES = 4


class _TooManyTermsError(Exception):
    """Multiplying out would take too long."""


def is_zero(value: ValueNode) -> bool:
    """Tell whether one of four proofs works, the cheapest first. The value's ball must be finite."""
    nodes = list(nodes_in(value))
    bases = {base for node in nodes for base in node.coefficients()}
    powers = [node for node in nodes if node.operation in ("power", "sqrt")]
    square_roots = [node for node in powers if exponent_of(node).denominator == 2]

    def cancels(*, opens_powers: bool, negated: ValueNode | None = None) -> bool:
        expansion = _Expansion(bases, opens_powers)
        try:
            terms = expansion.of(value)
            return expansion.is_zero(expansion.product(terms, expansion.of(value, negated)) if negated else terms)
        except _TooManyTermsError:
            return False

    if cancels(opens_powers=False) or (powers and cancels(opens_powers=True)):
        return True
    # The root s of a hidden square cancels in (a + b s)(a - b s). If the second factor is not zero, the first is.
    if any(
        _is_apparent_with_negated(value, root) and cancels(opens_powers=True, negated=root)
        for root in square_roots[-_MOST_CONJUGATES:]
    ):
        return True
    equivalent = value.without_logarithms()
    return is_zero(equivalent) if isinstance(equivalent, ValueNode) else equivalent == 0


def exponent_of(power: ValueNode) -> Fraction:
    exponent = power.operands[-1] if power.operation == "power" else _HALF
    assert isinstance(exponent, Fraction)
    return exponent


def _is_apparent_with_negated(value: ValueNode, root: ValueNode) -> bool:
    bits = balls.FIRST_BITS
    with balls.precision(bits):
        ball = fold(value, lambda node, parts: balls.step(node, parts, bits) * (-1 if node is root else 1))
    return ball.is_finite() and balls.sign(ball) != 0


class _Expansion:
    """The operations of one proof, in which logarithms and radicals have only the given `bases` and small primes."""

    def __init__(self, bases: Iterable[int], opens_powers: bool) -> None:
        coprime = factors.coprime_powers((base, 1) for base in bases if base >= factors.TRIAL_BOUND)
        self._roots = [factors.primitive_root(base)[0] for base in coprime]
        self._opens_powers = opens_powers
        self._atoms: dict[Hashable, int] = {}
        self._divisors: dict[int, Polynomial] = {}
        self._reductions: dict[int, tuple[int, Polynomial]] = {}  # the atom to this power is that polynomial
        self._logged: dict[frozenset[Monomial], list[Polynomial]] = defaultdict(list)
        self._work = 0

    def of(self, value: ValueNode, negated: ValueNode | None = None) -> Polynomial:
        return fold(value, lambda node, parts: _scaled(self._step(node, parts), -1 if node is negated else 1))

    def _step(self, node: Operand, parts: list[Polynomial]) -> Polynomial:
        if not isinstance(node, ValueNode):
            return _number(node)
        match node.operation:
            case "linear":
                return self._linear(node.coefficients())
            case "radical":
                return self._radical(node.coefficients())
            case "atom":
                return self._named(node)
            case "sum" | "defined":
                return _total(parts)
            case "product":
                return reduce(self.product, parts)
            case "quotient":
                return self.product(parts[0], self._inverse(parts[1]))
            case "log":
                return self._log(parts[0])
            case "exp" if parts[0].keys() <= {_ONE}:
                return self._radical({CONSTANT: parts[0].get(_ONE, Fraction(0))})
            case "power" | "sqrt" if self._opens_powers:
                return self._power(parts[0], exponent_of(node))
        return _alone(self._atom(node.operation, *parts))

    def _atom(self, function: Hashable, *arguments: Polynomial) -> int:
        key = function, *(frozenset(argument.items()) for argument in arguments)
        return self._atoms.setdefault(key, -1 - len(self._atoms))

    def _over_coprime_bases(self, coefficients: Mapping[int, Fraction]) -> dict[int, Exponent]:
        found: dict[int, Exponent] = defaultdict(int)
        for base, c in coefficients.items():
            small = base < factors.TRIAL_BOUND
            for root, count in [(base, 1)] if small else ((r, factors.remove(base, r)[1]) for r in self._roots):
                found[root] += c * count
        return {base: c for base, c in found.items() if c}

    def _linear(self, coefficients: Mapping[int, Fraction]) -> Polynomial:
        return {
            _ONE if base == CONSTANT else frozenset({(self._atom(("log", base)), 1)}): Fraction(c)
            for base, c in self._over_coprime_bases(coefficients).items()
        }

    def _radical(self, coefficients: Mapping[int, Fraction]) -> Polynomial:
        return dict([_carried(self._over_coprime_bases(coefficients), Fraction(1))])

    def _named(self, node: ValueNode) -> Polynomial:
        atom = self._atom(("atom", node.name))
        if node.minimal:
            leading, *lower = node.minimal
            rest: Polynomial = {
                frozenset({(atom, k)} if k else ()): Fraction(-c, leading) for k, c in enumerate(reversed(lower)) if c
            }
            self._reductions[atom] = len(lower), rest
        return _alone(atom)

    def _log(self, argument: Polynomial) -> Polynomial:
        """Arguments that differ by a radical factor share an atom, and that of 1 is zero."""
        alike = self._logged[frozenset(map(_without_radicals, argument))]
        for earlier in (_number(Fraction(1)), *alike):
            if not len(earlier) == len(argument) <= _MOST_MATCHED_TERMS:
                continue
            first, c = next(iter(earlier.items()))
            for monomial, d in argument.items():
                if _without_radicals(monomial) != _without_radicals(first):
                    continue
                factor = _times(monomial, d, frozenset((atom, -power) for atom, power in first), 1 / c)
                is_multiple = all(argument.get(m) == x for m, x in (_times(*term, *factor) for term in earlier.items()))
                shift = _small_logarithm(*factor) if is_multiple else None
                if shift is not None:
                    shared = _alone(self._atom("log", earlier)) if earlier in alike else {}
                    return _total([shared, self._linear(shift)])
        alike.append(argument)
        return _alone(self._atom("log", argument))

    def _power(self, base: Polynomial, exponent: Fraction) -> Polynomial:
        if abs(exponent.numerator) > limits.MAX_TIE_TERMS:
            raise _TooManyTermsError
        if base and exponent.denominator > 1:
            base = self._root(base, exponent.denominator)
        factor = base if exponent > 0 else self._inverse(base)
        return reduce(self.product, [factor] * abs(exponent.numerator), _number(Fraction(1)))

    def _root(self, base: Polynomial, degree: int) -> Polynomial:
        """A size is taken out first, so that the roots of multiples of one sum share an atom."""
        size = min(map(abs, base.values()))
        logarithm = _small_logarithm(_ONE, size)
        if logarithm is not None:
            base = _scaled(base, 1 / size)
        outside = self._radical({prime: c / degree for prime, c in (logarithm or {}).items()})
        if base == _number(Fraction(1)):
            return outside
        atom = self._atom(("root", degree), base)
        self._reductions[atom] = degree, base
        return self.product(outside, _alone(atom))

    def product(self, first: Polynomial, second: Polynomial) -> Polynomial:
        self._work += len(first) * len(second)
        if self._work > limits.MAX_TIE_TERMS:
            raise _TooManyTermsError
        terms = _total(dict([_times(*left, *right)]) for left in first.items() for right in second.items())
        return _total(self._reduced(*term) for term in terms.items()) if self._reductions else terms

    def _reduced(self, monomial: Monomial, coefficient: Fraction) -> Polynomial:
        for atom, power in monomial:
            degree, rest = self._reductions.get(atom, (0, {}))
            if degree and power >= degree:
                lowered = monomial - {(atom, power)} | ({(atom, power - degree)} if power > degree else set())
                return self.product({lowered: coefficient}, rest)
        return {monomial: coefficient}

    def _inverse(self, divisor: Polynomial) -> Polynomial:
        """Equal divisors share an atom, so ties that come from symmetry cancel before anything is multiplied out."""
        if not divisor:
            raise _TooManyTermsError
        monomial, c = next(iter(divisor.items()))
        # A negative power of a root could not be reduced, so a root divides as a sum does.
        if len(divisor) == 1 and not any(atom in self._reductions for atom, _ in monomial):
            return dict([_carried({atom: -power for atom, power in monomial}, 1 / c)])
        atom = self._atom("inverse", divisor)
        self._divisors[atom] = divisor
        return _alone(atom)

    def is_zero(self, value: Polynomial) -> bool:
        """Clear the divisors, the latest first, since only a later one can hold an earlier."""
        for atom in sorted(self._divisors):
            by_power: dict[int, Polynomial] = defaultdict(dict)
            for monomial, c in value.items():
                power = int(dict(monomial).get(atom, 0))
                by_power[power][monomial - {(atom, power)}] = c
            if not by_power:
                break
            value = by_power[min(by_power)]
            for power in range(min(by_power) + 1, max(by_power) + 1):
                value = _total([self.product(value, self._divisors[atom]), by_power[power]])
        return not value


def _number(value: Fraction) -> Polynomial:
    return {_ONE: value} if value else {}


def _alone(atom: int) -> Polynomial:
    return {frozenset({(atom, 1)}): Fraction(1)}


def _scaled(polynomial: Polynomial, factor: Exponent) -> Polynomial:
    return polynomial if factor == 1 else {monomial: c * factor for monomial, c in polynomial.items()}


def _total(parts: Iterable[Polynomial]) -> Polynomial:
    found: Polynomial = defaultdict(Fraction)
    for part in parts:
        for monomial, c in part.items():
            found[monomial] += c
    return {monomial: c for monomial, c in found.items() if c}


def _small_logarithm(radicals: Monomial, coefficient: Fraction) -> dict[int, Fraction] | None:
    """The logarithm of a term, if it is positive and has only small primes, which are bases in every proof."""
    if coefficient < 0:
        return None
    found = {prime: Fraction(count) for prime, count in factors.exponents(coefficient).items()}
    for base, power in radicals:
        found[base] = found.get(base, Fraction(0)) + power
    return found if max(found, default=0) < factors.TRIAL_BOUND else None


def _without_radicals(monomial: Monomial) -> Monomial:
    return frozenset(item for item in monomial if item[0] <= CONSTANT)


def _times(left: Monomial, c: Fraction, right: Monomial, d: Fraction) -> tuple[Monomial, Fraction]:
    powers = dict(left)
    for atom, power in right:
        powers[atom] = powers[atom] + power if atom in powers else power
    return _carried(powers, c * d)


def _carried(powers: dict[int, Exponent], coefficient: Fraction) -> tuple[Monomial, Fraction]:
    """Move whole powers of integers into the coefficient."""
    for atom, power in powers.items():
        whole = power.numerator // power.denominator
        if atom > CONSTANT and whole:
            coefficient *= Fraction(atom) ** whole
            powers[atom] = power - whole
    return frozenset(item for item in powers.items() if item[1]), coefficient
