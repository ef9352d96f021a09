"""Inequalities between totals, each got by adding up one that holds for every term."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, product

from exactpc.proving.every_size import hints, termwise
from exactpc.proving.every_size.branch import Branch, denial_of
from exactpc.proving.every_size.coefficients import POSITIVE, raised, reciprocal
from exactpc.proving.every_size.forms import NOTHING, UNIT, Form, Monomial, is_count, operator_of
from exactpc.proving.every_size.laws import evident_signs
from exactpc.proving.every_size.leaves import comparisons
from exactpc.proving.every_size.trail import Added, Assumed, Fact, Instance, Law, quantified
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import ZERO, Binder, Expr, Op, Position, ScalarVar

_MOST_TOTALS = 8
_MOST_NAMED = 3
_HALF = Fraction(1, 2)


def consequences(branch: Branch, sources: Sequence[Fact]) -> list[Fact]:
    """What follows for the totals in these facts."""
    normal = branch.normal
    forms = hints.forms_in(normal, sources)
    totals = [atom for atom in hints.atoms_in(normal, forms) if operator_of(atom) == "total"][:_MOST_TOTALS]
    facts = [
        fact
        for rule in branch.rules
        if rule in branch.given or isinstance(rule, Law)
        for fact in added_rule(branch, rule)
    ]
    for atom in totals:
        if normal.atom_signs(atom) == POSITIVE:
            facts += [*_tangents(branch, atom), *_parts(branch, atom)]
    monomials = dict.fromkeys(monomial for form in forms for monomial, _ in form.ordered)
    return [*facts, *_chords(branch, list(monomials)), *_projections(branch)]


def _opened(branch: Branch, monomial: Monomial, places: Sequence[Position]) -> Form:
    body, names = branch.normal.opened(monomial, [], len(places))
    return branch.normal.renamed(body, dict(zip(names, places, strict=False)))


def added_rule(branch: Branch, rule: Fact) -> Iterator[Fact]:
    """Add up a universal comparison, as it stands and in logarithms."""
    normal, found = branch.normal, quantified(rule.formula)
    assert found is not None
    places = [building.fresh() for _ in found.binder.positions]
    instance = Instance(rule, tuple(places))
    truth = normal.truth(instance.formula)
    cases = truth.parts if operator_of(truth) == "or" else (truth,)
    real = [case for case in cases if any(comparisons(normal, case))]
    if len(real) != 1 or not isinstance(real[0], Op) or real[0].operator not in ("<", "<=", "==", ">=", ">"):
        return
    relation, form = real[0].operator, normal.form(real[0].parts[0])
    guards = [building.negation(case) for case in cases if case is not real[0]]
    form = -form if "<" in relation else form
    logs = normal.logarithms(form)
    for gap in [form] if logs is None else [form, logs[0] - logs[1]]:
        denial = denial_of(normal.term(gap), "==" if relation == "==" else ">=" if "=" in relation else ">", guards)
        yield from branch.added(places, denial, [instance])


def _tangents(branch: Branch, atom: Expr) -> Iterator[Fact]:
    """Jensen's inequality: each term lies above the tangent at the mean logarithm, or at the mean for i, j and j, i."""
    normal = branch.normal
    places = [building.fresh() for _ in atom.bound]
    body = _opened(branch, ((atom, 1),), places)
    divisors = [a for m, _ in body for a, e in m if operator_of(a) == "total" and not is_count(e) and len(a.bound) == 1]
    summands = [(places, body)]
    if len(places) == 1 and divisors:  # a term is also the total of its shares in a divisor
        other = building.fresh()
        shares = normal.quotient(_opened(branch, ((divisors[0], 1),), [other]), Form.atom(divisors[0]))
        summands.append(([*places, other], normal.times(body, shares)))
    for names, summand in summands:
        x = normal.log(summand)
        means = [normal.total(x, names).scaled(raised(normal.n, -len(names)))]
        if len(names) == 2:
            means.append((x + normal.renamed(x, dict(zip(names, reversed(names), strict=True)))).scaled(_HALF))
        for y in dict.fromkeys(mean for mean in means if mean != x):
            law = Law("tangent", (normal.term(x), normal.term(y)))
            gap = normal.term(summand - normal.times(normal.exp(y), UNIT + x - y))
            for added in branch.added(names, denial_of(gap, ">="), [law]):
                yield added
                if any(place.free for place in branch.places):
                    yield from _equal_case(branch, added, law)


def _equal_case(branch: Branch, added: Added, law: Law) -> Iterator[Fact]:
    """The total of the gaps is zero only if every term is at its tangent's point."""
    places, total = added.fact.positions, added.formula.parts[0]
    denial = Assumed(building.conjunction(Op("!=", law.arguments), Op("<=", (total, ZERO))))
    lemma = branch.lemma(places, denial, [law, Instance(Added(added.fact, termwise=True), places)])
    if lemma is not None:
        yield lemma


def _parts(branch: Branch, atom: Expr) -> Iterator[Fact]:
    """A total of positive terms exceeds those at the named places."""
    if len(atom.bound) == 1:
        place, named = building.fresh(), termwise.apart(branch.normal, branch.places)[:_MOST_NAMED]
        term = branch.normal.term(_opened(branch, ((atom, 1),), [place]))
        for count in range(1, len(named) + 1):
            for chosen in combinations(named, count):
                guards = [building.compare("!=", place, other) for other in chosen]
                yield from branch.added([place], denial_of(term, ">", guards), [])


def _chords(branch: Branch, monomials: Sequence[Monomial]) -> Iterator[Fact]:
    """Convexity for totals, one of whose terms is a weighted geometric mean of two others, and Hölder's inequality."""
    normal = branch.normal
    for count in (1, 2):
        places = [building.fresh() for _ in range(count)]
        logs = [NOTHING]
        for monomial in monomials:
            widths = [len(atom.bound) if e == 1 else -1 for atom, e in monomial if operator_of(atom) == "total"]
            if widths == [count] and normal.monomial_signs(monomial) == POSITIVE:
                unscaled = tuple(power for power in monomial if not isinstance(power[0], ScalarVar))
                logs.append(normal.log(_opened(branch, unscaled, places)))
        logs = list(dict.fromkeys(logs))[: _MOST_TOTALS + 1]
        yield from _means_of_three(branch, logs, places)
        for x, y, share in hints.chords(normal, logs, places):
            ends = [(x, y)]
            if share.value is not None:
                first, second = (end - normal.log(normal.total(normal.exp(end), places)) for end in (x, y))
                ends.append((first, second))
            for start, end in ends:
                law = Law("convex", tuple(map(normal.term, (start, end, share))))
                chord = normal.times(share, normal.exp(start)) + normal.times(UNIT - share, normal.exp(end))
                gap = chord - normal.exp(normal.times(share, start - end) + end)
                yield from branch.added(places, denial_of(normal.term(gap), ">="), [law])


def _means_of_three(branch: Branch, logs: Sequence[Form], places: Sequence[Position]) -> Iterator[Fact]:
    """A geometric mean of three terms is at most their arithmetic mean, by the tangent at it."""
    normal = branch.normal
    for three in combinations(logs, 3):
        mean = Form.sum(three).scaled(Fraction(1, 3))
        if mean in logs and mean not in three:
            gap = Form.sum(map(normal.exp, three)) - normal.exp(mean).scaled(3)
            laws = [Law("tangent", (normal.term(x), normal.term(mean))) for x in three]
            yield from branch.added(places, denial_of(normal.term(gap), ">="), laws)


def squared_totals(branch: Branch) -> list[Binder]:
    """The totals of squares in the facts in focus, as they were written."""
    found = building.subterms(*(fact.formula for fact in branch.focus))
    totals = [term for term in found if isinstance(term, Binder) and term.aggregate == "total"]
    about = set(branch.places)
    return [term for term in totals if term.free <= about and min(evident_signs(term)) == 0]


def _projections(branch: Branch) -> Iterator[Fact]:
    """The inequalities of Bessel, and of Cauchy and Schwarz, for each total of squares."""
    normal = branch.normal
    for count in (1, 2):
        places = [building.fresh() for _ in range(count)]
        bodies = (building.instance(term, places) for term in squared_totals(branch) if len(term.bound) == count)
        roots = (body.parts[0] for body in bodies if operator_of(body) == "**" and body.parts[1] is building.const(2))
        vectors = list(dict.fromkeys(map(normal.form, roots)))[:_MOST_NAMED]
        residues = [_residue(branch, vector, places) for vector in vectors]
        for x, y in combinations(vectors, 2):
            residues.append(x - y)
            along, length, own = (normal.total(normal.times(*pair), places) for pair in ((x, y), (y, y), (x, x)))
            if len(along) == len(length) == 1:  # the second settles it where y is zero
                residues.append(normal.times(length, x) - normal.times(along, y))
                residues.append(normal.times(own + UNIT, y) - normal.times(along, x))
        for residue in residues:
            term = Op("**", (normal.term(residue), building.const(2)))
            law = Law("evident", (Op(">=", (building.bind("total", places, term), ZERO)),))
            yield law
            yield from _squares_left(branch, normal.form(law.formula.parts[0]))


def _squares_left(branch: Branch, bound: Form) -> Iterator[Fact]:
    """Complete the squares that are left when the bound has cancelled the widest total of one in focus."""
    normal = branch.normal
    if not bound.atoms:
        return
    widest = max(bound.atoms, key=lambda atom: (len(atom.bound), ((atom, 1),) in bound.terms))
    for target in termwise.targets(branch):
        left = termwise.eliminated(normal, target, termwise.Target(bound, False), widest, is_equation=False)
        if left is not None:
            form, laws = hints.reduced(normal, left.form, branch.focus)
            yield from (*left.laws, *laws, *hints.squares(normal, [form]))


def _residue(branch: Branch, vector: Form, places: Sequence[Position]) -> Form:
    """What is left of the vector outside the constants, and the rows, columns and cells of the named places."""
    normal = branch.normal

    def along(form: Form, direction: Form) -> Form:
        return normal.total(normal.times(form, direction), places)

    named = termwise.apart(normal, branch.places)[:_MOST_NAMED]
    choices = [[*(normal.indicator(Op("==", (place, p))) for p in named)] for place in places]
    # For each place, its deltas and what they leave of 1 are orthogonal, and so are their products.
    rest = vector
    for parts in product(*([*deltas, UNIT - Form.sum(deltas)] for deltas in choices)):
        direction = normal.times(*parts)
        length = along(direction, direction).value
        if length is not None and normal.can_divide_by(length):
            rest -= normal.times(along(vector, direction), direction).scaled(reciprocal(length))
    return rest
