"""Write a form as one total, whose term can then be bounded at generic positions."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from exactpc import limits
from exactpc.proving.every_size import hints
from exactpc.proving.every_size.branch import Branch
from exactpc.proving.every_size.coefficients import (
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    POSITIVE,
    Coefficient,
    InN,
    reciprocal,
)
from exactpc.proving.every_size.forms import NOTHING, Form, Monomial, is_count, lone, named_in, operator_of
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.trail import Fact, Law
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import Eigenvalue, Eigenvector, Element, Expr, Op, Position

_WIDEST = 4


class Target(NamedTuple):
    """A form that the facts say is not negative, or positive if `is_strict`. It takes the `laws` to see that."""

    form: Form
    is_strict: bool
    laws: tuple[Fact, ...] = ()

    @property
    def is_open(self) -> bool:
        """Tell whether it has totals, and no eigenvalue, of which a single term knows nothing."""
        has_totals = any(width(monomial) for monomial, _ in self.form)
        return has_totals and not any(isinstance(atom, Eigenvalue) for atom in self.form.atoms)


def cleared(normal: Normaliser, target: Target) -> Target:
    """The target without divisors and common factors."""
    factor, core = normal.split(target.form)
    laws = (hints.product_law(normal, factor, core),) if factor.value is None else ()
    return Target(core if normal.signs(factor) == POSITIVE else -core, target.is_strict, target.laws + laws)


def targets(branch: Branch) -> list[Target]:
    """The bounds in focus, also in logarithms or squared."""
    normal = branch.normal
    found = [Target(*bound) for bound in hints.lower_bounds(normal, branch.focus)]
    for form, is_strict, laws in found:  # it grows
        logs, square = normal.logarithms(form), hints.squared(normal, form)
        if len(laws) < 2 and square is not None:
            found.append(Target(square[0], is_strict, (*laws, square[1])))
        elif len(laws) < 2 and logs is not None and any(operator_of(atom) == "exp" for atom in form.atoms):
            found.append(Target(logs[0] - logs[1], is_strict, (*laws, Law("monotone", tuple(map(normal.term, logs))))))
    return [cleared(normal, target) for target in found]


def slope(form: Form, atom: Expr) -> Form | None:
    """What multiplies the atom, if it occurs in no other way."""
    if any(other is atom and exponent != 1 for monomial, _ in form for other, exponent in monomial):
        return None
    return Form((tuple(power for power in m if power[0] is not atom), c) for m, c in form if (atom, 1) in m)


def falls_with(normal: Normaliser, form: Form, atom: Expr) -> bool:
    """Tell whether the form is seen not to grow with the atom, which may also stand in an exponent."""
    forms = (atom, Op("exp", (atom,)))
    others = building.subterms(*(other for other in form.atoms if other not in forms))
    slopes = Form((m, c * exponent) for m, c in form for other, exponent in m if other in forms)
    linear = slope(form, atom)
    is_falling = normal.signs(slopes if linear == NOTHING or linear is None else linear) <= NOT_POSITIVE
    return is_falling and atom not in others


def eliminated(normal: Normaliser, target: Target, other: Target, atom: Expr, *, is_equation: bool) -> Target | None:
    """A combination of two bounds in which the atom cancels."""
    own, theirs = slope(target.form, atom), slope(other.form, atom)
    if not own or not theirs or normal.signs(theirs) not in (POSITIVE, NEGATIVE):
        return None
    weight, share = (theirs, -own) if normal.signs(theirs) == POSITIVE else (-theirs, own)
    if not is_equation and not normal.signs(share) <= NOT_NEGATIVE:
        return None
    laws = (hints.product_law(normal, weight, target.form), hints.product_law(normal, share, other.form))
    form = normal.times(weight, target.form) + normal.times(share, other.form)
    is_strict = target.is_strict or (other.is_strict and normal.signs(share) == POSITIVE)
    return cleared(normal, Target(form, is_strict, target.laws + other.laws + laws))


def combined(normal: Normaliser, found: Sequence[Target]) -> Iterator[Target]:
    """Pairs of bounds, with an eigenvalue or an extreme cancelled."""
    for first, second in combinations(found, 2):
        for atom in first.form.atoms:
            if atom in second.form.atoms and (operator_of(atom) == "largest" or isinstance(atom, Eigenvalue)):
                target = eliminated(normal, second, first, atom, is_equation=False)
                if target is not None:
                    yield target


def apart(normal: Normaliser, places: Sequence[Expr]) -> list[Expr]:
    """As many of the places as are known to differ, from the first on."""
    chosen: list[Expr] = []
    for place in places:
        if all(0 not in normal.order(place, other) for other in chosen):
            chosen.append(normal.place(place))
    return chosen


def width(monomial: Monomial) -> int:
    """How many positions its totals have."""
    counts = ((len(atom.bound), e) for atom, e in monomial if operator_of(atom) == "total" and is_count(e))
    return sum(count * e for count, e in counts if isinstance(e, int))


class Spread(NamedTuple):
    """The form is the total of `term` over the places at which the guards hold."""

    places: list[Position]
    guards: list[Expr]
    term: Form


def spreads(normal: Normaliser, form: Form) -> Iterator[Spread]:
    """Over all tuples of positions, and then over those that differ from each other and from the named ones."""
    widths = sorted({width(monomial) for monomial, _ in form} - {0})
    if not widths or widths[-1] > limits.MAX_JOINED_POSITIONS:
        return
    counts = range(min(widths[-1], _WIDEST), 0, -1)
    for count in counts:
        yield _spread(normal, form, count, None)
    named = apart(normal, named_in(form.term))
    for count in counts:
        room = normal.n + (1 - len(named) - count)
        if count + len(named) > 1 and normal.can_divide_by(room) and normal.coefficient_signs(room) == POSITIVE:
            yield _spread(normal, form, count, named)


def is_hopeless(branch: Branch, spread: Spread) -> bool:
    """Tell whether the term is negative where an entry, or one of an eigenvector, that no rule bounds is far out."""
    ruled = {(type(part), part.parts[:1]) for part in building.subterms(*(rule.formula for rule in branch.rules))}
    for atom in spread.term.atoms:
        inner = atom.parts[0] if operator_of(atom) == "exp" else atom
        is_new = isinstance(inner, Element | Eigenvector) and not inner.free.isdisjoint(spread.places)
        others = building.subterms(*(other for other in spread.term.atoms if other is not atom))
        if is_new and (type(inner), inner.parts[:1]) not in ruled and inner not in others:
            exponents = {monomial: dict(monomial).get(atom, 0) for monomial, _ in spread.term}
            numbers = [exponent for exponent in exponents.values() if not isinstance(exponent, InN)]
            for end in (min(numbers), max(numbers)) if len(numbers) == len(exponents) else ():
                if branch.normal.signs(Form((m, c) for m, c in spread.term if exponents[m] == end)) == NEGATIVE:
                    return True
    return False


def _spread(normal: Normaliser, form: Form, count: int, named: list[Expr] | None) -> Spread:
    """The widest totals go first. What their guards leave out is narrower, and is shared among the same tuples."""
    places = [building.fresh() for _ in range(count)]

    def guards(some: Sequence[Position]) -> list[Expr]:
        pairs = [] if named is None else [*combinations(some, 2), *((i, p) for i in some for p in named)]
        return [building.compare("!=", *pair) for pair in pairs]

    term = NOTHING
    copies: Coefficient = 1
    for level in range(count, -1, -1):
        some = places[:level]
        part = Form.sum(_term_of(normal, m, some).scaled(c) for m, c in form if width(m) >= level)
        term += part.scaled(reciprocal(copies))
        form -= normal.total(normal.times(part, *map(normal.indicator, guards(some))), some)
        copies *= normal.n + (0 if named is None else 1 - level - len(named))
    orders = (dict[Expr, Expr](zip(places, order, strict=True)) for order in permutations(places))
    mean = Form.sum(normal.renamed(term, order) for order in orders).scaled(reciprocal(math.factorial(count)))
    return Spread(places, guards(places), mean)


def _term_of(normal: Normaliser, monomial: Monomial, places: Sequence[Position]) -> Form:
    """A term whose total over the places is the monomial. They stand for the positions that occur most often in it."""
    if not places:
        return lone(monomial)
    body, names = normal.opened(monomial, [], width(monomial))
    uses = {name: sum(name in atom.free for atom in body.atoms) for name in names}
    options = list(combinations(names, len(places)))
    most = max(sum(map(uses.__getitem__, option)) for option in options)
    best = [option for option in options if sum(map(uses.__getitem__, option)) == most]
    terms = (
        normal.renamed(
            normal.total(body, [x for x in names if x not in option]), dict(zip(option, places, strict=True))
        )
        for option in best
    )
    return Form.sum(terms).scaled(reciprocal(len(best)))
