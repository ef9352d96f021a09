"""Search for a contradiction: witnesses, instances and cases, and then the steps that may lead nowhere."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import product
from typing import NamedTuple

from exactpc.proving.every_size import eigenpairs, hints, termwise, totals
from exactpc.proving.every_size.branch import Branch, denial_of, has_quantifier
from exactpc.proving.every_size.coefficients import POSITIVE
from exactpc.proving.every_size.forms import Form, delta_of, lone, operator_of
from exactpc.proving.every_size.trail import (
    Added,
    Assumed,
    CaseSplit,
    Fact,
    Instance,
    Law,
    Leaf,
    Part,
    Proof,
    Subproof,
    Witness,
    disjuncts,
    quantified,
)
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import (
    FALSE,
    TRUE,
    ZERO,
    At,
    Binder,
    Eigenvalue,
    Eigenvector,
    Expr,
    Op,
    Relation,
    ScalarVar,
)

# Where few places are in play, rules are also used at this many first positions.
FIRST_PLACES = 3
_MOST_PLACES = 7
_MOST_INSTANCES = 220
_MOST_EXTREMES = 10
_MOST_ROUNDS = 3
_MOST_TARGETS = 8
_TRIED = "a trial was made"


_LINEAR, _NONLINEAR, _CURVED = range(3)


class Depth(NamedTuple):
    """How many trials and bounds term by term may follow each other, and the hardest kind of leaf."""

    trials: int
    bounds: int
    leaves: int = _LINEAR


PLAIN = [Depth(0, 0)]
QUICK = [Depth(1, 1)]
THOROUGH = [*QUICK, Depth(1, 1, _CURVED), Depth(2, 2, _CURVED)]


def refute(branch: Branch, depths: Sequence[Depth]) -> Proof | None:
    """A proof that the facts contradict each other. The depths are tried in turn."""
    normal = branch.normal
    normal.budget.spend(len(branch.facts))
    for fact in branch.focus:
        if normal.truth(fact.formula) is FALSE:
            return Leaf((fact,), branch.given)
    if branch.existing:
        return _with_witness(branch, depths)
    choice = _needed_choice(branch)
    if isinstance(choice, Law) and choice.name == "either" and choice.arguments[0].parts[0].sort == "position":
        return _by_cases(branch, choice, depths)
    prepared = _with_signs(branch, depths) or _with_bounds(branch) or _with_instances(branch)
    if prepared is not None:
        return refute(prepared, depths)
    leaf = branch.plain_leaf if choice is not None else branch.linear_leaf
    if leaf is not None:
        return leaf
    if choice is not None:
        return _by_cases(branch, choice, depths)
    steps = _Steps(branch)
    for depth in depths:
        proof = steps.tried(depth)
        if proof is not None:
            return proof
    return None


def _supposing(branch: Branch, denial: Assumed) -> Branch:
    """The branch for a lemma, in which only its denial is in focus."""
    return replace(branch, focus=(), existing=()).with_facts([denial], in_focus=True)


def _with_witness(branch: Branch, depths: Sequence[Depth]) -> Proof | None:
    fact, branch = branch.existing[0], replace(branch, existing=branch.existing[1:])
    rule = quantified(fact.formula)
    assert rule is not None
    places = tuple(building.fresh() for _ in rule.binder.positions)
    if fact not in branch.focus and len(branch.places) + len(places) > _MOST_PLACES:
        return refute(branch, depths)
    found = Assumed(rule.at(places))
    proof = refute(branch.with_facts([found], in_focus=True), depths)
    return None if proof is None else Witness(fact, places, found, proof)


def _by_cases(branch: Branch, fact: Fact, depths: Sequence[Depth]) -> Proof | None:
    rest = replace(branch, focus=tuple(other for other in branch.focus if other is not fact)).after(fact.formula)
    cases = []
    for case in map(Assumed, disjuncts(fact.formula)):
        proof = refute(rest.with_facts([case], in_focus=True), depths)
        if proof is None:
            return None
        cases.append((case, proof))
    return CaseSplit(fact, tuple(cases))


def _unsigned(branch: Branch) -> Iterator[Expr]:
    """The divisors and arguments that keep a term from its normal form for want of a sign, and their factors."""
    normal, about = branch.normal, set(branch.places)
    for part in building.subterms(*(form.term for form in branch.forms)):
        if operator_of(part) in ("/", "log", "**") and normal.form(part).atoms == [part]:
            inner = normal.form(part.parts[operator_of(part) == "/"])
            if inner.value is None and normal.signs(inner) != POSITIVE:
                pieces = [atom for atom in inner.atoms if len(inner) == 1 or isinstance(atom, ScalarVar)]
                yield from (term for term in (*pieces, normal.term(inner)) if term.free <= about)


def _with_signs(branch: Branch, depths: Sequence[Depth]) -> Branch | None:
    for term in _unsigned(branch):
        if ("sign", term) not in branch.done:
            branch = branch.after(("sign", term))
            for relation in branch.open_signs(term):
                denial = denial_of(term, relation)
                inner = replace(branch.with_facts([denial]), focus=(denial,))
                proof = refute(inner, [Depth(0, min(1, depths[-1].bounds))])
                if proof is not None:
                    return branch.with_facts([Subproof((), denial, proof)], given=True)
            return branch
    return None


def _with_bounds(branch: Branch) -> Branch | None:
    """Say that no value passes an extreme, that squares are not negative, and what holds in any order."""
    atoms = [*branch.atoms, *hints.atoms_in(branch.normal, hints.forms_in(branch.normal, branch.facts))]
    extremes = [atom for atom in dict.fromkeys(atoms) if operator_of(atom) == "largest"][:_MOST_EXTREMES]
    laws = [Law("bound", (atom,)) for atom in extremes]
    laws += [Law("evident", (Op(">=", (term, ZERO)),)) for term in totals.squared_totals(branch)]
    new = [law for law in laws if law.arguments not in branch.done]
    if new:
        return branch.after(*(law.arguments for law in new)).with_facts(new)
    for fact in branch.rules:
        rule = quantified(fact.formula)
        if rule is not None and rule.binder.increasing and fact not in branch.done:
            others = replace(branch, rules=tuple(other for other in branch.rules if other is not fact)).after(fact)
            places = tuple(building.fresh() for _ in rule.binder.positions)
            body = building.instance(rule.binder, places)
            denial = Assumed(building.negation(body) if rule.holds else body)
            alone = replace(others, rules=(fact,), facts=(), places=())
            proof = refute(_supposing(alone, denial), PLAIN)
            if proof is None:
                return branch.after(fact)
            return others.with_facts([Subproof(places, denial, proof)], given=fact in branch.given)
    return None


def _with_instances(branch: Branch) -> Branch | None:
    normal = branch.normal
    places = list(dict.fromkeys(map(normal.place, branch.places)))
    if not any(place.free for place in places) and len(places) < FIRST_PLACES:
        places = list(dict.fromkeys([*places, *map(At, range(min(FIRST_PLACES, normal.sizes.least)))]))
    new: dict[object, Fact] = {}
    for fact in branch.rules:
        rule = quantified(fact.formula)
        assert rule is not None
        count = len(rule.binder.positions)
        usable = places[: int(_MOST_INSTANCES ** (1 / count))]
        for chosen in product(usable, repeat=count):
            if (fact, chosen) not in branch.done:
                new[fact, chosen] = Instance(fact, chosen)
    rounds = sum(("round", k) in branch.done for k in range(_MOST_ROUNDS))
    is_nested = any(has_quantifier(fact.formula) for fact in new.values())
    if not new or (is_nested and rounds == _MOST_ROUNDS):
        return None
    known = {TRUE, *(normal.truth(fact.formula) for fact in branch.facts)}
    useful = {truth: fact for fact in new.values() if (truth := normal.truth(fact.formula)) not in known}
    return branch.after(*new, *[("round", rounds)] * is_nested).with_facts(useful.values())


def _needed_choice(branch: Branch) -> Fact | None:
    """A disjunction in focus, or a switch that must be on or off."""
    normal = branch.normal
    for fact in branch.focus:
        if operator_of(fact.formula) == "or":
            return fact
    conditions = [atom.parts[0] for atom in branch.atoms if operator_of(atom) == "if"]
    conditions.sort(key=lambda condition: condition.parts[0].sort != "position")
    for law in (Law("either", (condition,)) for condition in conditions):
        if law.formula not in branch.done:
            return law
    for fact in branch.focus:
        if operator_of(fact.formula) == "!=" and any(map(_has_totals, hints.forms_in(normal, [fact]))):
            return fact
    return None


def _has_totals(form: Form) -> bool:
    return any(isinstance(part, Binder | Eigenvalue | Eigenvector) for part in building.subterms(form.term))


def _other_choices(branch: Branch, depth: Depth) -> Iterator[Fact]:
    """Cases that may help: the sign inside an abs, places that could coincide, and rules inside a disjunction."""
    normal = branch.normal
    for place in map(normal.place, branch.places) if normal.written_out else ():
        if place.free:
            yield Law("places", (place, building.const(normal.sizes.least)))
    compound = (
        Form([term])
        for form in branch.forms
        for term in form
        if len(term[0]) > 1 or operator_of(lone(term[0]).term) != "abs"
    )
    nested = hints.atoms_in(normal, compound)
    for atom in branch.atoms:
        if operator_of(atom) == "abs" and (atom in nested or (depth.bounds and _has_totals(Form.atom(atom)))):
            yield Law("either", (Op(">=", (atom.parts[0], ZERO)),))
        elif operator_of(atom) == "/":
            yield Law("either", (Op("==", (atom.parts[1], ZERO)),))
    for fact in branch.facts:
        truth = normal.truth(fact.formula)
        cases = truth.parts if operator_of(truth) == "or" else ()
        pairs = [case.parts for case in cases if isinstance(case, Op) and case.parts[0].sort == "position"]
        pairs += [delta_of(atom) for form in hints.forms_in(normal, [fact]) for atom in form.atoms if delta_of(atom)]
        yield from (Law("either", (Op("==", pair),)) for pair in pairs if 0 in normal.order(*pair))
        if isinstance(fact, Instance | Part) and cases and has_quantifier(truth):
            yield fact


class _Steps:
    """The steps that may lead nowhere. What they have worked out is kept from one depth to the next."""

    def __init__(self, branch: Branch) -> None:
        self._branch = branch

    def tried(self, depth: Depth) -> Proof | None:
        return next(filter(None, self._attempts(depth)), None)

    def _attempts(self, depth: Depth) -> Iterator[Proof | None]:
        branch = self._branch
        if depth.bounds:
            yield self._with_rows.plain_leaf
        likely, others = self._trials if depth.trials else ([], [])
        yield from self._by_trials([law for law in (*likely, *others) if law.name == "unique"], depth)
        if depth.bounds and any(rows.are_alike for rows in self._rows):
            if not any(isinstance(atom, Eigenvector) for atom in branch.atoms):
                yield branch.with_facts(fact for rows in self._rows for fact in rows.characteristic).nonlinear_leaf
            yield self._with_rows.nonlinear_leaf
        if depth.bounds:
            yield self._with_totals.scaled_leaf
        if depth.leaves == _NONLINEAR:
            yield branch.nonlinear_leaf
        elif depth.leaves == _CURVED:
            yield branch.curved_leaf
            yield self._with_totals.curved_leaf if depth.bounds else None
        likely, others = ([law for law in laws if law.name != "unique"] for laws in (likely, others))
        yield from self._by_trials(likely, depth)
        yield from self._by_trials(others, depth._replace(bounds=0))
        if depth.bounds:
            yield from self._by_terms(depth)
            yield from self._by_trials(others, depth)
        choice = next((fact for fact in _other_choices(branch, depth) if fact.formula not in branch.done), None)
        if choice is not None:
            yield _by_cases(branch, choice, [depth])

    @cached_property
    def _trials(self) -> tuple[list[Law], list[Law]]:
        """Ways to name a place at which an extreme or a Collatz-Wielandt bound is attained, the likely ones apart."""
        branch, normal = self._branch, self._branch.normal
        likely, others = eigenpairs.trials(branch)
        bounds = [form for form, _ in hints.lower_bounds(normal, branch.focus)]
        for atom in branch.atoms:
            if isinstance(atom, Binder) and atom.aggregate == "largest":
                # Where the facts only cap the extreme, it is enough that no value passes it.
                is_capped = all(termwise.falls_with(normal, form, atom) for form in bounds) and bool(bounds)
                if not is_capped and (not atom.increasing or len(atom.positions) <= normal.sizes.least):
                    others.insert(0, Law("attained", (atom,)))
        return likely, others

    @cached_property
    def _rows(self) -> list[eigenpairs.Rows]:
        matrices = eigenpairs.matrices_in(self._branch)
        return [eigenpairs.Rows(self._branch, matrix, matrices) for matrix in matrices]

    @cached_property
    def _with_rows(self) -> Branch:
        return self._branch.with_facts(fact for rows in self._rows for fact in (*rows.instances, *rows.closing))

    @cached_property
    def _with_totals(self) -> Branch:
        branch = self._with_rows
        sums = [fact for rows in self._rows for fact in (rows.mean if _TRIED in branch.done else rows.sums)]
        sources = [*branch.focus, *(fact for rows in self._rows for fact in (*rows.instances, *rows.mean))]
        if _TRIED not in branch.done and any(isinstance(atom, Eigenvector) for atom in branch.atoms):
            sources += [rows.closing[0] for rows in self._rows]
        summed = branch.with_facts([*sums, *totals.consequences(branch, sources)])
        return _with_instances(summed) or summed

    @cached_property
    def _targets(self) -> list[termwise.Target]:
        branch, rows = self._branch, [] if _TRIED in self._branch.done else self._rows
        found = termwise.targets(branch)
        changed = (new for target in found for new in eigenpairs.substituted(branch, target, rows))
        targets = {x.form: x for x in (*termwise.combined(branch.normal, found), *found, *changed) if x.is_open}
        return list(targets.values())[:_MOST_TARGETS]

    def _by_terms(self, depth: Depth) -> Iterator[Proof | None]:
        """Show term by term that a bound cannot hold, or that it holds only if each term is zero."""
        for target in (target for target in self._targets if target.form not in self._branch.done):
            for spread in termwise.spreads(self._branch.normal, -target.form):
                lemma = None if termwise.is_hopeless(self._branch, spread) else self._lemma(spread, ">=", depth)
                if lemma is not None:
                    branch = self._branch.with_facts(target.laws)
                    yield branch.with_facts([Added(lemma)]).linear_leaf
                    strict = self._lemma(spread, ">", depth)
                    yield None if strict is None else branch.with_facts([Added(strict)]).linear_leaf
                    yield None if target.is_strict else _when_tight(branch.after(target.form), lemma, spread, depth)

    def _lemma(self, spread: termwise.Spread, relation: Relation, depth: Depth) -> Subproof | None:
        denial = denial_of(self._branch.normal.term(spread.term), relation, spread.guards)
        lower = Depth(max(0, depth.trials - 1), depth.bounds - 1, max(depth.leaves, _NONLINEAR))
        proof = refute(_supposing(self._branch, denial), [lower])
        return None if proof is None else Subproof(tuple(spread.places), denial, proof)

    def _by_trials(self, laws: Sequence[Law], depth: Depth) -> Iterator[Proof | None]:
        for law in laws:
            step = (law.name, law.arguments[0])
            if step not in self._branch.done:
                branch = self._branch.after(step, _TRIED, *(target.form for target in self._targets if depth.bounds))
                yield refute(branch.with_facts([law], in_focus=True), [depth._replace(trials=depth.trials - 1)])


def _when_tight(branch: Branch, lemma: Subproof, spread: termwise.Spread, depth: Depth) -> Proof | None:
    """The total of terms that are not negative is zero, and so is each of them."""
    places = tuple(spread.places)
    denial = denial_of(branch.normal.term(spread.term), "<=", spread.guards)
    leaf = branch.with_facts([denial, Instance(Added(lemma, termwise=True), places)], given=True).linear_leaf
    if leaf is None:
        return None
    return refute(branch.with_facts([Subproof(places, denial, leaf)]), [depth._replace(bounds=depth.bounds - 1)])
