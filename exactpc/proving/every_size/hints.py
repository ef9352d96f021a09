"""Choose instances of the laws that may help a leaf. A poor choice costs time, but can never prove a falsehood."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product

from exactpc.proving.every_size.coefficients import (
    NOT_NEGATIVE,
    NOT_POSITIVE,
    POSITIVE,
    SIGNS_OF,
    is_negative,
    reciprocal,
)
from exactpc.proving.every_size.forms import (
    NOTHING,
    UNIT,
    Form,
    Monomial,
    free_in,
    is_about_scalars,
    is_count,
    is_even,
    lone,
    operator_of,
)
from exactpc.proving.every_size.leaves import comparisons
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.trail import Fact, Law
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import RELATIONS, Const, Expr, Op, ScalarVar

_MOST_CURVES = 6
_MOST_FACTORS = 24
_LONGEST_FACTOR = 12
_LONGEST_SQUARES = 120


def forms_in(normal: Normaliser, facts: Iterable[Fact]) -> list[Form]:
    return list(dict.fromkeys(form for fact in facts for form in comparisons(normal, normal.truth(fact.formula))))


def atoms_in(normal: Normaliser, forms: Iterable[Form]) -> list[Expr]:
    """The atoms, and those inside them that no total or extreme binds."""
    atoms = list(dict.fromkeys(atom for form in forms for atom in form.atoms))
    for atom in atoms:
        if isinstance(atom, Op):
            parts = [atom] if atom.operator == "+" else [] if atom.operator == "if" else atom.parts
            atoms += [inner for part in parts for inner in normal.form(part).atoms if inner not in atoms]
    return atoms


def lower_bounds(normal: Normaliser, facts: Iterable[Fact]) -> Iterator[tuple[Form, bool]]:
    """The forms that the facts say are not negative, each with whether it is positive."""
    for fact in facts:
        for truth in building.conjuncts(normal.truth(fact.formula)):
            if isinstance(truth, Op) and truth.operator in RELATIONS and truth.parts[0].sort == "real":
                form, signs = normal.form(truth.parts[0]), SIGNS_OF[truth.operator]
                if signs <= NOT_NEGATIVE:
                    yield form, 0 not in signs
                if signs <= NOT_POSITIVE:
                    yield -form, 0 not in signs


def product_law(normal: Normaliser, first: Form, second: Form) -> Law:
    return Law("product", (normal.term(first), normal.term(second)))


def squared(normal: Normaliser, form: Form) -> tuple[Form, Law] | None:
    """x^2 - y^2 for x - y, if x or y is a root and neither is negative."""
    if not any(type(e) is Fraction and operator_of(atom) in ("+", "total") for m, _ in form for atom, e in m):
        return None
    both = Form((monomial, -c if is_negative(c) else c) for monomial, c in form)
    return (normal.times(form, both), product_law(normal, form, both)) if normal.signs(both) <= NOT_NEGATIVE else None


def definitions(normal: Normaliser, facts: Sequence[Fact]) -> list[Fact]:
    """Say what each abs and each logarithm of a number is, and restate comparisons without exp, roots or divisors."""
    atoms = atoms_in(normal, forms_in(normal, facts))
    laws: list[Fact] = [Law("choice", (atom,)) for atom in atoms if operator_of(atom) == "abs"]
    for form in forms_in(normal, [*facts, *laws]):
        logs = normal.logarithms(form)
        if logs is not None:
            laws.append(Law("monotone", (normal.term(logs[0]), normal.term(logs[1]))))
            atoms += [*logs[0].atoms, *logs[1].atoms]
        terms = (lone(monomial) for monomial, _ in form if any(operator_of(atom) == "abs" for atom, _ in monomial))
        for factor, core in map(normal.split, dict.fromkeys([form, *terms])):
            if factor.value is None and core.value is None:
                laws.append(product_law(normal, factor, core))
        if (square := squared(normal, form)) is not None:
            laws.append(square[1])
    numbers = (atom.parts[0] for atom in dict.fromkeys(atoms) if operator_of(atom) == "log")
    return [*laws, *(Law("logarithm", (x,)) for x in numbers if isinstance(x, Const) and x.value > 0)]


def pairings(normal: Normaliser, forms: Iterable[Form]) -> Iterator[Fact]:
    """Compare the logarithm of each positive term of a short form with that of each negative one."""
    for form in forms:
        for pair in combinations(form.ordered, 2) if len(form) in (3, 4) else ():
            logs = normal.logarithms(Form(pair))
            if logs is not None:
                yield Law("monotone", (normal.term(logs[0]), normal.term(logs[1])))


def squares(normal: Normaliser, bounds: Iterable[Form]) -> Iterator[Fact]:
    """Complete the squares in what each form that is said not to be negative lacks of zero."""
    for bound in bounds:
        for rest in dict.fromkeys([-bound, -_unscaled(normal, bound)]) if 1 < len(bound) <= _LONGEST_SQUARES else ():
            roots = {m: root for m, _ in rest.ordered if (root := _root(normal, m)) is not None}
            while roots:
                square, line = roots.popitem()
                c, root = rest.terms.get(square, 0), line
                if not normal.can_divide_by(c) or normal.coefficient_signs(c) != POSITIVE:
                    continue
                for other in roots.values():
                    for mixed, d in normal.times(root, other):
                        line += other.scaled(rest.terms.get(mixed, 0) * reciprocal(2 * c * d))
                if len(line) > 1:
                    yield product_law(normal, line, line)
                    rest -= normal.times(line, line).scaled(c)


def reduced(normal: Normaliser, form: Form, facts: Iterable[Fact]) -> tuple[Form, list[Fact]]:
    """The form without one atom of each linear equation among the facts, and the products that this takes."""
    laws: list[Fact] = []
    for equation in forms_in(normal, (fact for fact in facts if operator_of(normal.truth(fact.formula)) == "==")):
        is_linear = all(len(monomial) == 1 and monomial[0][1] == 1 for monomial, _ in equation if monomial)
        if is_linear and equation.atoms and not any(operator_of(atom) == "if" for atom in equation.atoms):
            [(atom, _)], c = equation.ordered[-1]
            quotient = NOTHING
            while normal.can_divide_by(c) and (highest := [(m, d) for m, d in form if is_count(dict(m).get(atom, 0))]):
                step = Form.sum(normal.monomial([*m, (atom, -1)]).scaled(d * reciprocal(c)) for m, d in highest)
                form, quotient = form - normal.times(step, equation), quotient + step
            laws += [product_law(normal, quotient, equation)] if quotient else []
    return form, laws


def _unscaled(normal: Normaliser, form: Form) -> Form:
    direction, core = normal.core(form)
    return core.scaled(min(direction))


def _root(normal: Normaliser, monomial: Monomial) -> Form | None:
    if all(normal.atom_signs(atom) == POSITIVE or is_even(e) for atom, e in monomial):
        return normal.monomial((atom, exponent * Fraction(1, 2)) for atom, exponent in monomial)
    return None


def products(normal: Normaliser, focus: Sequence[Fact], facts: Sequence[Fact]) -> Iterator[Fact]:
    """Multiply what is compared, where that brings in no new monomial."""
    forms = forms_in(normal, [*focus, *facts])
    present = {(), *(monomial for form in forms for monomial, _ in form)}
    compound = [
        monomial
        for form in forms
        for monomial, _ in form
        if len(monomial) > 1 or (monomial[:1] and monomial[0][1] != 1)
    ]
    pieces = dict.fromkeys(lone((power,)) for monomial in compound for power in monomial)
    pieces |= dict.fromkeys(Form.atom(atom) for monomial in compound for atom, _ in monomial)
    short = [form for form in forms if len(form) <= _LONGEST_FACTOR and form.value is None]
    firsts = list(dict.fromkeys([*short[: _MOST_FACTORS // 2], *pieces]))[:_MOST_FACTORS] if compound else []
    seconds = list(dict.fromkeys([*firsts, *short]))
    for k, first in enumerate(firsts):
        for second in seconds[k:]:
            is_evident = len(first) == len(second) == 1 and all(len(normal.signs(x)) == 1 for x in (first, second))
            pairs = product(first.terms, second.terms)
            if not is_evident and all(m in present for x, y in pairs for m, _ in normal.product(x, y)):
                yield product_law(normal, first, second)


def scalings(normal: Normaliser, facts: Sequence[Fact]) -> Iterator[Fact]:
    """Multiply each bound on a total by each bound on the scalars."""
    bounds = list(dict.fromkeys(form for form, _ in lower_bounds(normal, facts) if form.value is None))
    on_scalars = [form for form in bounds if all(isinstance(atom, ScalarVar) for atom in form.atoms)]
    on_totals = [form for form in bounds if any(operator_of(atom) == "total" for atom in form.atoms)]
    for first, second in product(on_scalars[:_MOST_CURVES], on_totals[: 2 * _MOST_FACTORS]):
        yield product_law(normal, first, second)


def ratio(normal: Normaliser, top: Form, bottom: Form, places: Iterable[Expr]) -> Form | None:
    """The factor, free of the places, that makes the first such part of `bottom` equal to that of `top`."""
    among = set(places)

    def varies(atom: Expr) -> bool:
        return not among.isdisjoint(atom.free) if among else not is_about_scalars(atom)

    def share(form: Form, part: Monomial) -> Form:
        matching = ((m, c) for m, c in form if tuple(power for power in m if varies(power[0])) == part)
        return Form((tuple(power for power in m if not varies(power[0])), c) for m, c in matching)

    candidates = (m for m, _ in bottom.ordered if among <= free_in(m))
    part = next(filter(None, (tuple(power for power in m if varies(power[0])) for m in candidates)), None)
    return None if part is None else normal.quotient(share(top, part), share(bottom, part))


def chords(normal: Normaliser, logs: Sequence[Form], places: Sequence[Expr]) -> Iterator[tuple[Form, Form, Form]]:
    """Each x, y and s for which s x + (1 - s) y is a third of the forms."""
    for x, y in combinations(logs, 2):
        for z in logs:
            share = None if z in (x, y) else ratio(normal, z - y, x - y, places)
            if share is not None and not normal.core(normal.times(share, x - y) + y - z)[1]:
                yield x, y, share


def exponents(normal: Normaliser, forms: Sequence[Form]) -> list[Form]:
    """Zero, the exponents of the exponentials and roots in the forms, and their logarithms."""
    logs = [NOTHING]
    for monomial, _ in (term for form in forms for term in form.ordered):
        positive = [power for power in monomial if normal.atom_signs(power[0]) == POSITIVE]
        curved = tuple((atom, e) for atom, e in positive if not (isinstance(atom, ScalarVar) and type(e) is int))
        if any(operator_of(atom) == "exp" or type(exponent) is not int for atom, exponent in curved):
            logs.append(normal.log(lone(curved)))
    atoms = (atom for form in forms for atom in form.atoms if operator_of(atom) == "log")
    return list(dict.fromkeys([*logs, *(Form.atom(atom) for atom in atoms if not isinstance(atom.parts[0], Const))]))


def curves(normal: Normaliser, facts: Sequence[Fact]) -> Iterator[Fact]:
    """Compare the exponentials with each other, with their tangents and with their chords."""
    logs = exponents(normal, forms_in(normal, facts))[: _MOST_CURVES + 1]
    for x, y in combinations(map(normal.term, logs), 2):
        yield from (Law("monotone", (x, y)), Law("tangent", (x, y)), Law("tangent", (y, x)))
    for start, end, share in chords(normal, logs, []):
        if share != UNIT:
            yield Law("convex", tuple(map(normal.term, (start, end, share))))


def relevant(normal: Normaliser, focus: Sequence[Fact], facts: Sequence[Fact]) -> list[Fact]:
    """Leave out each fact with an atom that no other has, since it can seldom do more than define that atom."""
    atoms = {fact: {atom for form in forms_in(normal, [fact]) for atom in form.atoms} for fact in (*focus, *facts)}
    kept = list({normal.truth(fact.formula): fact for fact in (*facts, *focus)}.values())
    while True:
        shared = {atom for first, second in combinations(kept, 2) for atom in atoms[first] & atoms[second]}
        fewer = [fact for fact in kept if fact in focus or atoms[fact] <= shared]
        if len(fewer) == len(kept):
            return kept
        kept = fewer
