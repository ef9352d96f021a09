"""Lemmas on products: squares are not negative, signs multiply, and norms obey the triangle inequality."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, compress, product

from sympy import ZZ, ring

from exactpc.proving.algebra.derived import Applied, Maximum, Unknowns
from exactpc.proving.algebra.elimination import combination, solved, stacked
from exactpc.proving.algebra.exponentials import has_exponential
from exactpc.proving.algebra.facts import (
    Fact,
    Lemma,
    each,
    equations,
    negated,
    nonnegative,
    polynomials_of,
    positive,
    zero,
)
from exactpc.proving.algebra.polynomials import ONE, ZERO, Monomial, Polynomial
from exactpc.proving.solving.semidefinite import completed_squares, nonpositive_combinations

_MOST_COMBINED = 9
_MOST_MULTIPLIED = 14
_MOST_DISEQUALITIES = 2
_MOST_NORMS = 8
_MOST_FACTORED = 4


def sum_of_squares(quadratic: Polynomial) -> Lemma | None:
    """What completing the squares tells of a quadratic or of its negative."""
    if quadratic.degree() != 2 or not (squares := completed_squares(quadratic) or completed_squares(-quadratic)):
        return None
    total = Polynomial.total((line * line).scaled(weight) for weight, line in squares)
    vanishing = [zero(line) for _, line in squares]
    clauses = (nonnegative(total),), *((positive(total), fact) for fact in vanishing)
    reason = "a sum of squares is positive unless each is zero"
    return Lemma(reason, (*clauses, (zero(total), *map(negated, vanishing))), (total, squares))


class FactProducts:
    """The lemmas for one list of facts, from the cheapest to the dearest."""

    def __init__(self, unknowns: Unknowns, facts: Sequence[Fact], side: Sequence[Fact]) -> None:
        self._unknowns, self._facts, self._side = unknowns, facts, side
        numbers = unknowns.behind(polynomials_of(facts))
        meanings = [(Polynomial.unknown(number), unknowns.meanings[number]) for number in numbers]
        self._maxima = [(top, meaning.parts) for top, meaning in meanings if isinstance(meaning, Maximum)]
        self._roots = [(root, m.argument) for root, m in meanings if isinstance(m, Applied) and m.function == "sqrt"]
        found = [*polynomials_of(facts), *(square for _, square in self._roots)]
        found += [part for _, parts in self._maxima for part in parts]
        self.curved = [polynomial for polynomial in dict.fromkeys(found) if polynomial.degree() > 1]
        self._equations = [polynomial for polynomial in equations(facts) if polynomial.degree() == 1]
        self._values = solved(self._equations, unknowns.count) if self.curved else {}

    def one_by_one(self) -> Iterator[Lemma]:
        for polynomial in self.curved:
            reduced = polynomial.substituted(self._values)
            yield from self._substitution(polynomial)
            factors = _factors(reduced)
            if factors:
                yield _rule_of_signs(*factors)
            yield from filter(None, map(sum_of_squares, [reduced, *(factors or ())]))
        yield from self._norms()

    def _substitution(self, polynomial: Polynomial) -> Iterator[Lemma]:
        if (reduced := polynomial.substituted(self._values)) != polynomial:
            premises = (negated(zero(equation)) for equation in self._equations)
            yield Lemma("equals may be substituted", ((*premises, zero(polynomial - reduced)),))

    def _norms(self) -> Iterator[Lemma]:
        known = self._unknowns.norms
        norms = [(root, *known[square]) for root, square in self._roots if square in known][:_MOST_NORMS]
        for root, factor, vector in norms:
            alike = [(r, v) for r, f, v in norms if r != root and f == factor and len(v) == len(vector)]
            for chosen in (chosen for count in (1, 2, 3) for chosen in combinations(alike, count)):
                if shares := combination([stacked(v) for _, v in chosen], stacked(vector)):
                    bound = Polynomial.total(r.scaled(abs(c)) for (r, _), c in zip(chosen, shares, strict=True))
                    yield Lemma("the triangle inequality", each([nonnegative(bound - root)]))

    def cauchy_schwarz(self) -> Iterator[Lemma]:
        roots = {square: root for root, square in self._roots}
        used = {number for polynomial in self.curved for number in polynomial.unknowns()}
        norms = [item for item in self._unknowns.norms.items() if item[0].unknowns() <= used][:_MOST_NORMS]
        for (first, (factor, x)), (second, (other_factor, y)) in combinations(norms, 2):
            if factor == other_factor and len(x) == len(y):
                inner = Polynomial.total(map(Polynomial.__mul__, x, y)) * factor
                gaps = [first * second - inner * inner] if any(p.degree() > 3 for p in self.curved) else []
                if first in roots and second in roots:
                    gaps += [roots[first] * roots[second] + side for side in (inner, -inner)]
                yield Lemma("the Cauchy-Schwarz inequality", each(map(nonnegative, gaps)))

    def _signs(self, facts: Iterable[Fact]) -> list[Polynomial]:
        """The linear polynomials that the facts keep from being negative."""
        return [
            polynomial if holds else -polynomial
            for (polynomial, relation), holds in facts
            if relation == ">" and polynomial.degree() == 1 and not has_exponential(self._unknowns, polynomial)
        ]

    def of_linear_facts(self) -> Iterator[Lemma]:
        """Products of any two while they are few, and always of the two ends of a range."""
        own = self._signs(self._facts) + [root for root, _ in self._roots]
        signs = own + self._signs(self._side) + [top - part for top, parts in self._maxima for part in parts]
        pairs = [
            *combinations_with_replacement(signs if len(signs) <= _MOST_MULTIPLIED else own[-_MOST_MULTIPLIED:], 2)
        ]
        by_direction: dict[Polynomial, list[Polynomial]] = defaultdict(list)
        for sign in signs:
            free = Polynomial(tuple((m, c) for m, c in sign.terms if m and m[0] < self._unknowns.count)).primitive()
            pairs += [(sign, opposite) for opposite in by_direction[-free]]
            by_direction[free].append(sign)
        for first, second in dict.fromkeys(pairs):
            yield _rule_of_signs(first, second)
            yield from self._substitution(first * second)

    def combined(self) -> Iterator[Lemma]:
        """A sum of squares that is the negative of a sum of the facts."""
        usable = [(c.polynomial.substituted(self._values), c.relation, holds) for c, holds in self._facts]
        usable = [fact for fact in reversed(usable) if fact[0].degree() in (1, 2)]
        usable.sort(key=lambda fact: -fact[0].degree())
        unequal = [p for p, relation, holds in usable if relation == "==" and not holds and p.degree() == 2]
        # Each form is at least 0, with whether it is above 0 and whether it is 0.
        known = [(p if holds else -p, holds and r == ">", r == "==") for p, r, holds in usable if r == ">" or holds]
        if not any(form.degree() == 2 for form, _, _ in known) and not unequal:
            return
        for sides in product(*((p, -p) for p in unequal[:_MOST_DISEQUALITIES])):
            forms = [(ONE, True, False), *((side, True, False) for side in sides), *known][:_MOST_COMBINED]
            found = map(sum_of_squares, nonpositive_combinations(*zip(*forms, strict=True)))
            if (lemma := next(filter(None, found), None)) is not None:
                yield lemma


def factorings(polynomials: Iterable[Polynomial]) -> list[Lemma]:
    return [_rule_of_signs(*factors) for factors in map(_factors, polynomials) if factors]


def _rule_of_signs(first: Polynomial, second: Polynomial) -> Lemma:
    whole = first * second
    clauses: list[tuple[Fact, ...]] = [(negated(zero(factor)), zero(whole)) for factor in (first, second)]
    for a, b in product((1, -1), repeat=2):
        premises = (negated(positive(first.scaled(a))), negated(positive(second.scaled(b))))
        clauses.append((*premises, positive(whole.scaled(a * b))))
    return Lemma("the sign of a product", tuple(clauses))


def _factors(polynomial: Polynomial) -> tuple[Polynomial, Polynomial] | None:
    """A factor in one unknown, and its cofactor, if that has none of this unknown."""
    for number in sorted(polynomial.unknowns(), reverse=True):
        groups: dict[int, dict[Monomial, int]] = defaultdict(dict)
        for monomial, c in polynomial.terms:
            groups[monomial.count(number)][tuple(k for k in monomial if k != number)] = c
        first = next(iter(groups.values()))
        if first.keys() == {()} or any(group.keys() != first.keys() for group in groups.values()):
            continue
        key = next(iter(first))
        factor = Polynomial.from_coefficients({(number,) * k: Fraction(g[key], first[key]) for k, g in groups.items()})
        cofactor = Polynomial.of(first, polynomial.denominator)
        if factor * cofactor - polynomial == ZERO:
            return factor, cofactor
    return _linear_factors(polynomial)


def _linear_factors(quadratic: Polynomial) -> tuple[Polynomial, Polynomial] | None:
    """Those of a difference of two squares in a few unknowns."""
    numbers = sorted(quadratic.unknowns())
    if quadratic.degree() != 2 or len(numbers) > _MOST_FACTORED:
        return None
    terms = {tuple(map(monomial.count, numbers)): c for monomial, c in quadratic.terms}
    size, found = ring([f"x{k}" for k in numbers], ZZ)[0].from_dict(terms).factor_list()
    if len(found) != 2:
        return None
    first, second = (
        Polynomial.of({tuple(compress(numbers, powers)): int(c) for powers, c in line.items()}, 1) for line, _ in found
    )
    return first.scaled(Fraction(int(size), quadratic.denominator)), second
