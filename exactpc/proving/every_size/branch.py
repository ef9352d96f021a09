"""The facts at one point of a proof, and the ways to close it without cases."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from exactpc.proving.every_size import hints
from exactpc.proving.every_size.coefficients import SIGNS_OF
from exactpc.proving.every_size.forms import Form, is_about_scalars, named_in, operator_of
from exactpc.proving.every_size.leaves import LeafSolver
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.trail import Added, Assumed, Fact, Law, Leaf, Part, Subproof, pushed, quantified
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import RELATIONS, TRUE, ZERO, Binder, Expr, Op, Position, Relation, ScalarVar


def parts_of(facts: Iterable[Fact]) -> Iterator[Fact]:
    """The conjuncts of the facts."""
    for fact in facts:
        whole = pushed(fact.formula)
        if operator_of(whole) == "and":
            yield from (Part(fact, k) for k in range(len(whole.parts)))
        elif whole is not TRUE:
            yield fact if whole is fact.formula else Part(fact, 0)


def has_quantifier(formula: Expr) -> bool:
    return isinstance(formula, Binder) or any(has_quantifier(part) for part in formula.parts if part.sort == "truth")


def denial_of(term: Expr, relation: Relation, guards: Sequence[Expr] = ()) -> Assumed:
    """That the guards hold, and the term does not stand in that relation to zero."""
    return Assumed(building.conjunction(*guards, Op(building.OPPOSITE[relation], (term, ZERO))))


@dataclass(frozen=True)
class Branch:
    """`focus` holds the facts that the search works on, the latest first, and `facts` all that a leaf may use.

    `rules` are the universal facts, which are used at the `places`, and `existing` those that still need a witness.
    `done` remembers the steps that were taken on the way here.
    """

    normal: Normaliser
    solver: LeafSolver
    given: tuple[Fact, ...] = ()
    facts: tuple[Fact, ...] = ()
    focus: tuple[Fact, ...] = ()
    rules: tuple[Fact, ...] = ()
    existing: tuple[Fact, ...] = ()
    places: tuple[Expr, ...] = ()
    done: frozenset[object] = frozenset()

    def with_facts(self, facts: Iterable[Fact], *, in_focus: bool = False, given: bool = False) -> Branch:
        """The normal form may rely on facts that are `given` or in focus."""
        parts = tuple(parts_of(facts))
        if not parts:
            return self
        rules = [(fact, rule.is_universal) for fact in parts if (rule := quantified(fact.formula)) is not None]
        branch = replace(
            self,
            facts=self.facts + parts,
            rules=self.rules + tuple(fact for fact, is_universal in rules if is_universal),
            existing=self.existing + tuple(fact for fact, is_universal in rules if not is_universal),
        )
        if in_focus or given:
            simple = [x for x in parts if operator_of(x.formula) in RELATIONS or quantified(x.formula)]
            on_scalars = [fact for fact in simple if is_about_scalars(fact.formula)]
            branch = branch._given(on_scalars)._with_signs(on_scalars)
            branch = branch._given([fact for fact in simple if fact not in on_scalars])
        if in_focus:
            places = dict.fromkeys([*named_in(*(fact.formula for fact in parts)), *self.places])
            branch = replace(branch, focus=parts + self.focus, places=tuple(places))
        return branch

    def _given(self, facts: Sequence[Fact]) -> Branch:
        if not facts:
            return self
        return replace(self, given=(*self.given, *facts), normal=self.normal.assuming([x.formula for x in facts]))

    def _with_signs(self, facts: Sequence[Fact]) -> Branch:
        """Settle the signs of the scalars in these facts, on which the normal forms of the others may depend."""
        scalars = (x for x in building.subterms(*(fact.formula for fact in facts)) if isinstance(x, ScalarVar))
        reasons = [fact for fact in self.given if is_about_scalars(fact.formula)] if facts else []
        lemmas: list[Fact] = []
        for scalar in (scalar for scalar in scalars if 0 in self.normal.atom_signs(scalar)):
            denials = (denial_of(scalar, relation) for relation in self.open_signs(scalar))
            leaves = ((denial, self.leaf([denial, *reasons])) for denial in denials)
            lemmas += islice((Subproof((), denial, leaf) for denial, leaf in leaves if leaf is not None), 1)
        return replace(self, facts=(*self.facts, *lemmas))._given(lemmas) if lemmas else self

    def open_signs(self, term: Expr) -> list[Relation]:
        """The relations to zero that would be news and could hold, the most useful first."""
        signs = self.normal.signs(self.normal.form(term))
        relations: tuple[Relation, ...] = (">", "<", ">=", "!=")
        return [x for x in relations if not signs <= SIGNS_OF[x] and signs & SIGNS_OF[x] - {0}]

    def after(self, *steps: object) -> Branch:
        return replace(self, done=self.done.union(steps))

    @cached_property
    def forms(self) -> list[Form]:
        """What the facts in focus compare with zero."""
        return hints.forms_in(self.normal, self.focus)

    @cached_property
    def atoms(self) -> list[Expr]:
        return hints.atoms_in(self.normal, self.forms)

    @cached_property
    def defined(self) -> list[Fact]:
        """The facts, with the laws that only restate them."""
        return [*self.facts, *hints.definitions(self.normal, self.facts)]

    def leaf(self, facts: Iterable[Fact]) -> Leaf | None:
        return self.solver.linear(self.normal, facts, self.given)

    @cached_property
    def _multiplied(self) -> list[Fact]:
        bounds = dict.fromkeys(form for form, _ in hints.lower_bounds(self.normal, self.facts))
        facts = [*self.defined, *hints.squares(self.normal, bounds)]
        facts += hints.pairings(self.normal, self.forms)
        return [*facts, *hints.products(self.normal, self.focus, self.defined)]

    @cached_property
    def plain_leaf(self) -> Leaf | None:
        """With the fewest laws, which give the plainest proof."""
        return self.leaf(self.defined)

    @cached_property
    def linear_leaf(self) -> Leaf | None:
        return self.plain_leaf or self.leaf(self._multiplied)

    @cached_property
    def scaled_leaf(self) -> Leaf | None:
        return self.linear_leaf or self.leaf([*self.defined, *hints.scalings(self.normal, self.facts)])

    @cached_property
    def nonlinear_leaf(self) -> Leaf | None:
        return self._nonlinear(self.facts)

    @cached_property
    def curved_leaf(self) -> Leaf | None:
        """With the tangents and chords of exp."""
        curves = list(hints.curves(self.normal, [*self.focus, *self.facts]))
        leaf = self.leaf([*self._multiplied, *curves]) or self.nonlinear_leaf
        stated = [fact for fact in self.defined if not (isinstance(fact, Law) and fact.name == "product")]
        return leaf or (self._nonlinear([*stated, *curves]) if curves else None)

    def _nonlinear(self, facts: Sequence[Fact]) -> Leaf | None:
        choices = [law for law in self.defined if isinstance(law, Law) and law.name == "choice"]
        return self.solver.nonlinear(
            self.normal, hints.relevant(self.normal, self.focus, [*facts, *choices]), self.given
        )

    def lemma(self, places: Sequence[Position], denial: Assumed, reasons: Iterable[Fact]) -> Subproof | None:
        """A lemma that follows from a few reasons and the given facts."""
        facts = [denial, *reasons]
        leaf = self.leaf(facts)
        if leaf is None:
            facts += [fact for fact in self.given if quantified(fact.formula) is None]
            leaf = self.leaf([*facts, *hints.definitions(self.normal, facts)])
        return None if leaf is None else Subproof(tuple(places), denial, leaf)

    def added(self, places: Sequence[Position], denial: Assumed, reasons: Iterable[Fact]) -> list[Added]:
        """Such a lemma, added up over its places. The list is empty if it does not follow."""
        lemma = self.lemma(places, denial, reasons)
        return [] if lemma is None else [Added(lemma)]
