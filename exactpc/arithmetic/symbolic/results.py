"""The nonlinear finishing steps, each giving its result in the shape that a person would write."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from exactpc import limits
from exactpc.arithmetic import functions, logarithms
from exactpc.arithmetic.algebra import TooLargeError
from exactpc.arithmetic.real.value import Value
from exactpc.arithmetic.symbolic import factoring, signs
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.formula import Formula, WrittenFormula, is_always_zero, ratios_of, terms_of
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Bracket, Monomial, Terms
from exactpc.errors import LimitError

# Beyond this many products of terms, a sum of squares is left as one.
_EXPANDED_PRODUCTS = 30 * limits.MAX_FORMULA_TERMS
_HALF = Fraction(1, 2)


def _result(terms: Terms, ratios: Ratios) -> Value:
    rational = sums.as_rational(terms)
    return WrittenFormula(terms, ratios) if rational is None else rational


def _simplest(value: Value) -> Terms:
    return {} if is_always_zero(value) else factoring.cancelled(terms_of(value))


def exp(value: Value) -> Value:
    if not isinstance(value, Formula):
        return functions.exp(value)
    terms = _simplest(value)
    if (exact := sums.to_exact(terms)) is not None:
        return functions.exp(exact)
    return WrittenFormula(_power(terms), ratios_of([value]))


def _power(exponent: Terms) -> Terms:
    try:
        return sums.power_product(exponent)
    except TooLargeError as problem:
        raise LimitError(f"A ratio {problem}.") from None


def shares(values: Sequence[Value]) -> Sequence[Value]:
    """Where the weights differ by whole powers, their common factor is left out, as in x/(x + 1)."""
    exponents = [_simplest(value) for value in values]
    shared: Terms = {}
    for key in {key for terms in exponents for key in terms if sums.logarithm_base(key)}:
        powers = [terms.get(key, Fraction(0)) for terms in exponents]
        if all((e - powers[0]).denominator == 1 for e in powers):
            shared[key] = min(powers)
    weights = [_power(sums.minus(terms, shared)) for terms in exponents]
    whole = sums.total(map(sums.bare, weights))
    return [_result(_divided(weight, whole), ratios_of(values)) for weight in weights]


def products(factor: Fraction | int, pairs: Iterable[tuple[Value, Value]]) -> Value:
    """A sum of products of brackets, or its expansion if that is shorter."""
    pairs = list(pairs)
    ratios = ratios_of(value for pair in pairs for value in pair)
    factors = [(_simplest(x), _simplest(y)) for x, y in pairs]
    collected = sums.total(sums.unexpanded_product(*map(factoring.as_factor, pair)) for pair in factors)
    collected = sums.scaled(collected, factor)
    with suppress(TooLargeError):
        if sum(_length({key: c}) ** 2 for key, c in collected.items()) <= _EXPANDED_PRODUCTS:
            expansion = sums.expanded(collected)
            if _length(expansion) <= _length(collected):
                return _result(expansion, ratios)
    return _result(collected, ratios)


def _length(terms: Terms) -> int:
    """The number of terms that are written, within brackets too."""
    return sum(max(1, sum(len(base.items) for base, _ in key if isinstance(base, Bracket))) for key in terms)


def root(square: Value) -> Value:
    """Whatever has a known sign comes out from under the root of a single term."""
    if not isinstance(square, WrittenFormula):
        return functions.sqrt(square)
    terms = terms_of(square)
    ((key, coefficient), *others) = terms.items()
    if others or coefficient < 0:
        return WrittenFormula(sums.single(sums.bracket(terms), _HALF), square.ratios)
    result, rest = sums.expanded(_power(sums.from_exact(logarithms.log(coefficient) / 2))), set()
    for base, e in key:
        possible = signs.of_power(base, 1, square.ratios)
        if e % 2 or possible >= signs.POSITIVE | signs.NEGATIVE:
            rest.add((base, e))
        else:
            sign = -1 if -1 in possible and e // 2 % 2 else 1
            result = sums.unexpanded_product(result, sums.scaled(sums.single(base, e // 2), sign))
    under = sums.single(sums.bracket({frozenset(rest): Fraction(1)}), _HALF) if rest else sums.number(1)
    return _result(sums.unexpanded_product(result, under), square.ratios)


def shortfall(gap: Value) -> Value:
    if not isinstance(gap, Formula):
        return functions.shortfall(gap)
    return _result(sums.minus(sums.number(1), _power(_simplest(-gap))), gap.ratios)


def quotient(top: Value, bottom: Value) -> Value:
    if not isinstance(top, WrittenFormula) and not isinstance(bottom, WrittenFormula):
        return functions.share(top, bottom)
    above, below = terms_of(top), terms_of(bottom)
    with suppress(TooLargeError):
        if max(_length(above), _length(below)) <= limits.MAX_FORMULA_TERMS // 10:
            (a, upper), (b, lower) = (factoring.factored(sums.expanded(terms)) for terms in (above, below))
            if upper.keys() & lower.keys():
                above, below = {sums.monomial(upper): a}, {sums.monomial(lower): b}
    return _result(_divided(above, below), ratios_of([top, bottom]))


def _divided(top: Terms, bottom: Terms) -> Terms:
    ((key, coefficient),) = factoring.as_factor(bottom).items()
    inverse: Monomial = sums.monomial({base: -e for base, e in key})
    return sums.unexpanded_product(factoring.as_factor(top), {inverse: 1 / coefficient})
