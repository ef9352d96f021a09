"""The trail of a proof for every size, step by step in Coq.

A fact of the trail has its constants folded, and the Coq step for it need not. Where the shape of a fact matters, the
tableau leads from the one to the other.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from exactpc.errors import ExportError
from exactpc.proving.every_size import trail
from exactpc.proving.every_size.trail import Assumed, Fact, Goal, Proof
from exactpc.proving.export import laws
from exactpc.proving.export.reasoning import logic, products, syntax
from exactpc.proving.export.reasoning.normal_form import ProvingNormaliser
from exactpc.proving.export.reasoning.polynomials import monomial_term, of_atom
from exactpc.proving.export.reasoning.steps import CoqStep, below, exactly, from_facts, function, supposed
from exactpc.proving.export.reasoning.syntax import SIZE, ZERO, CoqTerm, at, joined, make, negated, opened
from exactpc.proving.export.reasoning.tableau import StuckError, Tableau, derived
from exactpc.proving.export.translation import EigenVariables, Translation
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import At

_SHORT = 120  # characters


class TrailReplay:
    """The steps of one goal, from steps for its denial and for some of its premises."""

    def __init__(
        self,
        root: ProvingNormaliser,
        translated: Translation,
        goal: Goal,
        premises: Mapping[Fact, CoqStep],
        denial: CoqStep,
    ) -> None:
        self._steps: dict[Fact, CoqStep] = {**premises, goal.denial: denial}
        # Folding exp (ln x) to x needs the sign of x, which a leaf may therefore not list.
        self._ambient = _about_scalars(root, list(premises.values()))
        self._root = ProvingNormaliser(root.setting, comparisons=[root.comparison(step) for step in self._ambient])
        self._normalisers = {frozenset[CoqStep](): self._root}
        self._spare = building.fresh(), building.fresh()
        self._translated, translated.recognise = translated, self._eigenpair_of

    def _eigenpair_of(self, matrix: CoqTerm) -> EigenVariables:
        """The statement's eigenpair for a matrix with the same entries, or else for the one with the same variables."""
        i = syntax.local_beside()
        j = syntax.local_beside(i)
        pairs = list(self._translated.eigenpairs.values())
        cell, *cells = (
            self._root.form(make("apply", x, i, j)).value for x in (matrix, *(pair.matrix for pair in pairs))
        )
        if cell in cells:
            return pairs[cells.index(cell)]
        return min(pairs, key=lambda pair: len(pair.matrix.free ^ matrix.free))

    def _restated(self, fact: Fact, source: CoqStep | None = None) -> CoqStep:
        """The fact in its own words."""
        return derived(self._root, self._translated(fact.formula), [source or self.fact(fact), *self._ambient])

    def fact(self, fact: Fact) -> CoqStep:
        if fact not in self._steps:
            self._steps[fact] = self._proved(fact)
        return self._steps[fact]

    def _proved(self, fact: Fact) -> CoqStep:
        match fact:
            case Assumed(formula):
                return supposed(self._translated(formula))
            case trail.Law():
                return laws.proof_of(fact, self._translated, self._root)
            case trail.Part():
                return self._restated(fact, self._restated(fact.fact))
            case trail.Instance():
                return self._instance(fact)
            case trail.Subproof():
                return logic.for_every(self._root, self._denied(fact), list(map(self._translated, fact.positions)))
        return self._added(fact)

    def _instance(self, fact: trail.Instance) -> CoqStep:
        rule = trail.quantified(fact.fact.formula)
        assert rule is not None
        is_law = isinstance(fact.fact, trail.Law) and fact.fact.name in ("rows", "bound")
        step, order = self.fact(fact.fact) if is_law else self._restated(fact.fact), []
        for position in map(self._translated, fact.positions[:: -1 if rule.binder.increasing else 1]):
            step = logic.pushed(self._root, step)
            limit = step.statement.parts[0]
            in_range = self._root.in_range(position) if limit is SIZE else below(position, limit)
            if in_range is None:
                raise ExportError(f"Coq export cannot show that position {position.text} exists.")
            order += [] if limit is SIZE else [in_range]
            step = exactly(opened(step.statement, position), "{0} {1} {2}", step, position, in_range)
        for hypothesis in order:
            step = exactly(make("->", hypothesis.statement, step.statement), "{0}", function(step, hypothesis))
        return step

    def _denied(self, lemma: trail.Subproof) -> CoqStep:
        denial = self.fact(lemma.denial)
        return exactly(negated(denial.statement), "{0}", function(self.refutation(lemma.proof), denial))

    def _added(self, fact: trail.Added) -> CoqStep:
        """The sign of each term, and then of their total."""
        root, positions = self._root, list(map(self._translated, fact.fact.positions))
        *guards, denied = map(self._translated, building.conjuncts(fact.fact.denial.formula))
        guard, value = joined("/\\", guards), denied.parts[0]
        relation = {"<": "<=", "<=": "<", "<>": "="}[denied.head]
        shown = make(relation, ZERO, value) if relation != "=" else make("=", value, ZERO)
        step = self._denied(fact.fact)
        if guards:
            step = _guarded(step, guards, denied, shown)
            value = make("if_else", guard, value, ZERO)
        else:
            step = from_facts(shown, "lra", [step])
        if relation == "=":
            step = exactly(make("=", value, ZERO), "guarded_zero {0}", step) if guards else step
            return _totalled(root, step, positions, "total_zero _ _ {0}")
        if relation == "<" and not guards and not fact.termwise:
            has_room = root.in_range(at(0))
            assert has_room is not None
            return _totalled(root, step, positions, "total_pos _ _ {1} {0}", has_room)
        sign = make("<=", ZERO, value)
        weak = exactly(sign, f"guarded_sign {str(relation == '<').lower()} {{0}}", step) if guards else None
        weak = weak or from_facts(sign, "lra", [step])
        if fact.termwise:
            return _below_total(root, weak, positions)
        whole = _totalled(root, weak, positions, "total_nonneg _ _ {0}")
        if relation == "<=":
            return whole
        pair = exactly(make("covers", syntax.indicator(guard), value), "guarded_covers {0}", step)
        pair = _totalled(root, pair, positions, "total_covers {0}")
        count, total = pair.statement.parts
        return exactly(
            make("/\\", whole.statement, make("\\/", make("<=", count, ZERO), make("<", ZERO, total))), "{0}", pair
        )

    def refutation(self, proof: Proof) -> CoqStep:
        """False, from the hypotheses that are in force."""
        match proof:
            case trail.CaseSplit(fact, branches):
                denials = []
                for case, inner in branches:
                    hypothesis, refuted = self.fact(case), self.refutation(inner)
                    if not refuted.rests_on(hypothesis):
                        return refuted
                    denials.append(exactly(negated(hypothesis.statement), "{0}", function(refuted, hypothesis)))
                return Tableau(self._root).refuted([*denials, self.fact(fact), *self._ambient])
            case trail.Witness():
                return self._witness(proof)
        return self._leaf(proof)

    def _witness(self, proof: trail.Witness) -> CoqStep:
        rule = trail.quantified(proof.fact.formula)
        assert rule is not None
        is_law = isinstance(proof.fact, trail.Law) and proof.fact.name in ("above", "below", "attained")
        step, opening, order = self.fact(proof.fact) if is_law else self._restated(proof.fact), [], []
        for position in map(self._translated, proof.positions[:: -1 if rule.binder.increasing else 1]):
            step = logic.pushed(self._root, step, keeps_range=True)
            opening.append((step, position))
            order += [] if step.statement.parts[0] is SIZE else [below(position, step.statement.parts[0])]
            step = supposed(opened(step.statement, position))
        self._steps[proof.found] = logic.conjoined([*order, step])
        refuted = self.refutation(proof.proof)
        for existence, position in reversed(opening):
            refuted = logic.by_witness(self._root, existence, position, refuted)
        return refuted

    def _leaf(self, leaf: trail.Leaf) -> CoqStep:
        facts, given = [self.fact(fact) for fact in leaf.facts], [self.fact(fact) for fact in leaf.given]
        short = [step for step in given if len(step.statement.text) <= _SHORT]
        tableau = Tableau(self._with_rules(leaf.given), [step for step in given if step not in short])
        try:
            return tableau.refuted([*facts, *short, *self._ambient])
        except ExportError as error:
            kind, shown = "linear" if leaf.is_linear else "nonlinear", (step.statement.text[:_SHORT] for step in facts)
            raise ExportError(f"{error}\nThat is in the {kind} step from: {'; '.join(shown)}") from None

    def _with_rules(self, given: Sequence[Fact]) -> ProvingNormaliser:
        """The normal form that uses each given equation for all the entries of a matrix."""
        rules = dict(rule for fact in given for rule in self._entry_rules(fact))
        key = frozenset(rules.values())
        if key not in self._normalisers:
            self._normalisers[key] = self._root.with_entries(rules)
        return self._normalisers[key]

    def _entry_rules(self, fact: Fact) -> Iterator[tuple[CoqTerm, CoqStep]]:
        rule = trail.quantified(fact.formula)
        if rule is None or not rule.is_universal or len(rule.binder.positions) not in (2, 3):
            return
        i, j = map(self._translated, self._spare)
        step = self._instance(trail.Instance(fact, (*self._spare, At(0))[: len(rule.binder.positions)]))
        step = logic.pushed(self._root, step)
        if not logic.is_comparison(step.statement) or self._root.comparison(step).relation != "=":
            return
        equation = self._root.comparison(step)
        equation = products.logarithmic(self._root, equation) or equation
        for factors, a in equation.value:
            atom = monomial_term(factors)
            if atom.head == "apply" and atom.parts[1:] == (i, j):
                rest = (of_atom(atom) + equation.value.scaled(-1 / a)).term
                others = (x for x in syntax.subterms(rest) if x.head == "apply" and x.parts[0] is atom.parts[0])
                if all(x.parts[1] is at(0) for x in others):
                    solved = from_facts(make("=", atom, rest), "lra", [equation.step])
                    yield atom.parts[0], logic.for_every(self._root, solved, [i, j])
                    return


def _about_scalars(root: ProvingNormaliser, premises: Sequence[CoqStep]) -> list[CoqStep]:
    """The comparisons of scalars among the premises, and that a scalar is positive where that follows."""
    parts = [x for step in premises for x in (logic.conjuncts(step) if step.statement.head == "/\\" else [step])]
    parts = [step for step in parts if all(leaf.head == "real" for leaf in step.statement.free)]
    found = [step for step in parts if logic.is_comparison(step.statement)]
    for scalar in sorted({leaf for step in parts for leaf in step.statement.free}, key=lambda leaf: leaf.name):
        with suppress(StuckError):
            found.append(derived(root, make("<", ZERO, scalar), parts))
    return found


def _guarded(denial: CoqStep, guards: Sequence[CoqTerm], denied: CoqTerm, shown: CoqTerm) -> CoqStep:
    """From "not (guards and denied)", that the guards imply what is shown."""
    guard = supposed(joined("/\\", guards))
    parts = logic.conjuncts(guard) if len(guards) > 1 else [guard]
    proof = "".join(f"(conj {{{k + 1}}} " for k in range(len(parts))) + "H" + ")" * len(parts)
    step = from_facts(shown, "lra", [exactly(negated(denied), f"fun H => {{0}} {proof}", denial, *parts)])
    return exactly(make("->", guard.statement, shown), "{0}", function(step, guard))


def _totalled(
    root: ProvingNormaliser, step: CoqStep, positions: Sequence[CoqTerm], proof: str, *uses: CoqStep
) -> CoqStep:
    """The same relation between the totals of its sides. A side that is 0 stays so."""
    for position in reversed(positions):
        sides = (side if side is ZERO else syntax.bound("total", [position], side) for side in step.statement.parts)
        step = exactly(step.statement.with_parts(*sides), proof, root.under(step, position, SIZE), *uses)
    return step


def _below_total(root: ProvingNormaliser, sign: CoqStep, positions: list[CoqTerm]) -> CoqStep:
    """No term passes the total of terms that are not negative."""
    value = sign.statement.parts[1]
    step = exactly(make("<=", value, value), "Rle_refl _")
    for position in reversed(positions):
        total, each = syntax.bound("total", [position], sign.statement.parts[1]), root.under(sign, position, SIZE)
        function_ = syntax.function_of([position], sign.statement.parts[1])
        proof = "Rle_trans _ _ _ {0} (total_term_le _ {1} _ {2} {3})"
        step = exactly(make("<=", value, total), proof, step, function_, each, below(position, SIZE))
        sign = exactly(make("<=", ZERO, total), "total_nonneg _ _ {0}", each)
    return logic.for_every(root, step, positions)
