"""Refutes comparisons that are not linear, by multiplying them until `lra` can."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, combinations_with_replacement, islice

from exactpc.proving.export.reasoning.knowledge import ShownSign
from exactpc.proving.export.reasoning.normal_form import ProvingNormaliser
from exactpc.proving.export.reasoning.polynomials import (
    AtomPolynomial,
    AtomPowers,
    monomial,
    monomial_term,
    of_atom,
    of_monomial,
    polynomial,
)
from exactpc.proving.export.reasoning.rewriting import Rewriter, Rewritten
from exactpc.proving.export.reasoning.solver import Inequality, Valuation
from exactpc.proving.export.reasoning.steps import CoqStep, by, exactly, function, given, supposed
from exactpc.proving.export.reasoning.syntax import FALSE, REAL_SIZE, SIZE, ZERO, CoqTerm, make, minus

_HIGHEST_DEGREE_IN_N = 5
_MOST_FACTS = 2500
_MOST_TERMS = 2500
_MOST_MONOMIALS = 600
_MOST_SQUARES = 300
_SHORT, _MOST_SHORT = 3, 10
_ROUNDS = 3
_SLACK = "slack"


def _is_in_n(atom: CoqTerm) -> bool:
    return atom is REAL_SIZE or (atom.head == "+" and atom.free == {SIZE} and "(fun" not in atom.text)


def _product(scope: Rewriter, first: Inequality, second: Inequality) -> Inequality:
    first, second = (second, first) if second.relation == "=" else (first, second)
    return scope.times(first, second.value.term, ShownSign(second.relation == "<", second.step))


def _signs(scope: Rewriter, facts: Sequence[Inequality]) -> list[Inequality]:
    """The signs of the monomials, without their powers of n."""
    parts = (tuple(pair for pair in factors if not _is_in_n(pair[0])) for fact in facts for factors, _ in fact.value)
    return scope.side_facts([polynomial((factors, Fraction(1)) for factors in dict.fromkeys(parts))])


def _without_n_below(scope: Rewriter, fact: Inequality) -> Inequality:
    below = [(atom, -power) for atom, power in fact.value.primitive()[1] if _is_in_n(atom) and power < 0]
    factor = monomial_term(scope.positive_part(monomial(below)))
    return scope.times(fact, factor, scope.sign(factor)) if below else fact


def with_multiples_of_n(scope: Rewriter, facts: Sequence[Inequality]) -> CoqStep | None:
    """For facts that are linear but for coefficients in n: each is multiplied by powers of n less its least value."""
    if not any(_is_in_n(atom) for fact in facts for atom in fact.value.atoms):
        return None
    latest = [_without_n_below(scope, fact) for fact in facts if fact.relation != "<>" and fact.value.value is None]
    latest += [*_signs(scope, latest), *scope.size_facts]
    known = list(latest)
    for _ in range(_HIGHEST_DEGREE_IN_N + 1):
        found = scope.contradiction(known, with_signs=False)
        if isinstance(found, CoqStep) or len(known) > _MOST_FACTS:
            return found if isinstance(found, CoqStep) else None
        latest = _distinct([_product(scope, fact, size) for fact in latest for size in scope.size_facts])
        known += latest
    return None


def _distinct(facts: Sequence[Inequality]) -> list[Inequality]:
    return list({fact.step.statement: fact for fact in facts}.values())


def logarithmic(scope: Rewriter, fact: Inequality) -> Inequality | None:
    """A comparison of two positive products, as one of their logarithms."""
    if len(fact.value) != 2 or fact.value.items[0][1] * fact.value.items[1][1] > 0:
        return None
    low, high = (polynomial([(factors, abs(a))]).term for factors, a in sorted(fact.value, key=lambda item: item[1]))
    signs = [scope.holds("<", side) for side in (low, high)]
    if not signs[0] or not signs[1] or not any(atom.head == "exp" for atom in fact.value.atoms):
        return None
    formula = make(fact.relation, make("ln", low), make("ln", high))
    script = "generalize (ln_monotone {1} {2}); " + given(1) + "lra"
    return scope.comparison(by(formula, script, fact.step, signs[0], signs[1]))


def _ratio(top: AtomPowers, bottom: AtomPowers) -> AtomPowers:
    return monomial((*top, *((atom, -power) for atom, power in bottom)))


def _multiples(scope: Rewriter, facts: Sequence[Inequality], present: Sequence[AtomPowers]) -> list[Inequality]:
    """The multiples of the facts by monomials that share the most with those that are present."""
    ranked = []
    for fact in facts:
        shared = Counter(_ratio(other, own) for own, _ in fact.value for other in present)
        ranked += [(count / len(fact.value), factors, fact) for factors, count in shared.items() if count > 1]
    ranked.sort(key=lambda item: (-item[0], sum(abs(power) for _, power in item[1])))
    found, room = [], _MOST_TERMS
    for _, factors, fact in ranked:
        factor = monomial_term(factors)
        sign = scope.sign(factor)
        if sign or (fact.relation == "=" and all(power > 0 for _, power in factors)):
            found.append(scope.times(fact, factor, sign))
            room -= len(fact.value)
        if room < 0:
            break
    return found


def _squares(scope: Rewriter, present: Sequence[AtomPowers], point: Valuation) -> Iterator[Inequality]:
    """That the geometric mean of two monomials is at most a mean of them, weighted evenly and as the point asks."""
    known = set(present)
    for first, second in combinations(present, 2):
        ratio = _ratio(first, second)
        if any(power % 2 for _, power in ratio):
            continue
        top, bottom = (monomial((x, sign * k // 2) for x, k in ratio if sign * k > 0) for sign in (1, -1))
        common = _ratio(first, top + top)
        middle, sign = monomial(common + top + bottom), scope.sign(monomial_term(common))
        if sign is None or middle not in known:
            continue
        mean, last = point(of_monomial(middle)), point(of_monomial(second))
        for weight in {Fraction(1), Fraction(-1), (mean / last).limit_denominator(20) if last else Fraction(1)}:
            gap = polynomial([(top, Fraction(1)), (bottom, -weight)]).term
            square = scope.comparison(exactly(make("<=", ZERO, make("^", gap, value=2)), "pow2_ge_0 _"))
            yield scope.times(square, monomial_term(common), sign)


def _by_multiples(scope: Rewriter, facts: Sequence[Inequality]) -> CoqStep | None:
    """Add multiples of the facts, of the products of short ones, and of squares."""
    short = [fact for fact in facts if 1 < len(fact.value) <= _SHORT and fact.relation != "="][:_MOST_SHORT]
    pairs = [_product(scope, first, second) for first, second in combinations_with_replacement(short, 2)]
    known = list(facts)
    for round_ in range(_ROUNDS):
        found = scope.contradiction(known)
        present = list(dict.fromkeys([(), *(factors for fact in known for factors, _ in fact.value)]))
        if isinstance(found, CoqStep) or len(present) > _MOST_MONOMIALS:
            break
        news = list(islice(_squares(scope, present, found), _MOST_SQUARES))
        if round_ < 2:
            news += [*_multiples(scope, [*facts, *pairs], present), *pairs]
        known = _distinct([*known, *news])
    found = found if isinstance(found, CoqStep) else scope.contradiction(known)
    return found if isinstance(found, CoqStep) else None


def _pivots(scope: Rewriter, facts: Sequence[Inequality]) -> Iterator[tuple[Inequality, CoqTerm, AtomPolynomial]]:
    """The facts that give an atom's value or a lower bound on it, each with that atom and its coefficient."""
    for fact in facts:
        for atom in fact.value.atoms:
            [(factors, a), *others] = (item for item in fact.value if atom in dict(item[0]))
            rest = tuple(pair for pair in factors if pair != (atom, 1))
            is_usable = not others and len(rest) < len(factors) and scope.positive_part(rest) == rest
            if (
                is_usable
                and len(fact.value) > 1
                and (a > 0 or fact.relation == "=")
                and not atom.name.startswith(_SLACK)
            ):
                yield fact, atom, polynomial([(rest, a)])


def _by_slacks(scope: ProvingNormaliser, facts: Sequence[Inequality], order: int) -> CoqStep | None:
    """Write an atom as its bound plus a new unknown that is not negative, so that signs show in the coefficients."""
    pivots = list(_pivots(scope, facts))
    if not pivots or sum(len(fact.value) for fact in facts) > _MOST_TERMS:
        return _by_multiples(scope, facts)

    def priority(pivot: tuple[Inequality, CoqTerm, AtomPolynomial]) -> tuple[bool, bool, int]:
        fact, atom, _ = pivot
        is_in_a_bound = any(other is not atom and atom in bound.value.atoms for bound, other, _ in pivots)
        return fact.relation != "=", is_in_a_bound, order * len(fact.value)

    fact, atom, size = min(pivots, key=priority)
    slack = make(
        "real", name=f"{_SLACK}{len({x for f in facts for x in f.step.variables if x.name.startswith(_SLACK)})}"
    )
    slack = ZERO if fact.relation == "=" else slack
    equation = fact.step if slack is ZERO else supposed(make("=", slack, fact.value.term))
    # atom = atom + (slack - value) / size, in which the atom cancels
    shifted = make("+", atom, make("*", minus(slack, fact.value.term), make("inverse", size.term)))
    same = exactly(make("=", atom, shifted), "shifted {0}", equation)
    value = scope.rewrite(atom, shifted, "exact {0}", same)
    sign, own = supposed(make(fact.relation, ZERO, slack)), scope.side_facts([of_atom(atom)])
    inner = scope if slack is ZERO else scope.knowing((), [Inequality(fact.relation, of_atom(slack), sign)])
    moved = [inner.cleared(_substituted(scope, other, atom, value)) for other in (*facts, *own) if other is not fact]
    found = _by_slacks(
        inner, _distinct([x for x in moved if x.value.value is None or not x.allows(x.value.value)]), order
    )
    if found is None or slack is ZERO:
        return found
    return exactly(FALSE, "{0} _ eq_refl {1}", function(found, slack, equation, sign), fact.step)


def _substituted(scope: Rewriter, fact: Inequality, atom: CoqTerm, value: Rewritten) -> Inequality:
    if atom not in fact.value.atoms or atom in fact.value.divisors:
        return fact
    new, step = scope.arithmetic(fact.value.term, {atom: value})
    proof = f"eq_ind _ (fun x => 0 {fact.relation} x) {{0}} _ {{1}}"
    return Inequality(
        fact.relation, new, exactly(make(fact.relation, ZERO, new.term), proof, fact.step, step or fact.step)
    )


def with_products(scope: ProvingNormaliser, facts: Sequence[Inequality]) -> CoqStep | None:
    """For any polynomial facts. It is a search within bounds, and may miss a refutation that exists."""
    known = [scope.cleared(fact) for fact in facts if fact.relation != "<>" and fact.value.value is None]
    known = _distinct(known + (scope.size_facts if any(REAL_SIZE in fact.value.atoms for fact in known) else []))
    return _by_multiples(scope, known) or _by_slacks(scope, known, 1) or _by_slacks(scope, known, -1)
