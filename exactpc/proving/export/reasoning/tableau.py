"""Refutes a set of formulas by cases. Each case ends in `lra` on normal forms, or in `lia` on positions."""

from __future__ import annotations

import copy
from collections.abc import Iterator, Sequence
from itertools import count

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning import enclosures, logic, meanings, products, sums, syntax
from exactpc.proving.export.reasoning.normal_form import ProvingNormaliser
from exactpc.proving.export.reasoning.solver import Inequality, Valuation
from exactpc.proving.export.reasoning.steps import CoqStep, below, exactly, from_facts, supposed
from exactpc.proving.export.reasoning.syntax import (
    FALSE,
    RELATIONS,
    SIZE,
    TRUE,
    ZERO,
    CoqTerm,
    at,
    make,
    negated,
    opened,
)

_MOST_WITNESSES = 8
_MOST_INSTANCES = 300
_MOST_REFRESHES = 4
_LONGEST_MESSAGE = 800
_FIRST_WITNESS = 10**5


class StuckError(ExportError):
    """No refutation was found. At `point` the comparisons of the last case all hold, if monomials are independent."""

    point: Valuation | None = None


def _unnegated(formula: CoqTerm) -> CoqTerm:
    return formula.parts[0] if formula.head == "~" else formula


class Tableau:
    """One case. `root` is the normal form that knows none of its facts, and `scope` the one that is in use.

    The facts in `reserve` are taken up only if the others do not clash at once.
    """

    def __init__(self, root: ProvingNormaliser, reserve: Sequence[CoqStep] = ()) -> None:
        self.reserve = tuple(reserve)
        self.root = self.placed = self.scope = root
        self.seen: dict[CoqTerm, CoqStep] = {}
        self.places: list[CoqStep] = []
        self.reals: list[CoqStep] = []
        self.comparisons: dict[CoqTerm, Inequality] = {}
        self.choices: list[CoqStep] = []
        self.universals: list[CoqStep] = []
        self.witnesses: list[tuple[CoqStep, CoqTerm]] = []
        self.explained: set[CoqTerm] = set()
        self.refreshes = 0

    def refuted(self, facts: Sequence[CoqStep]) -> CoqStep:
        """A proof of False from this case and some more facts."""
        case = copy.copy(self)
        vars(case).update((name, x.copy()) for name, x in vars(self).items() if isinstance(x, list | dict | set))
        proof = case._absorbed(facts) or case._searched(self)
        for existence, position in reversed(case.witnesses[len(self.witnesses) :]):
            proof = logic.by_witness(case.placed, existence, position, proof)
        return proof

    def _absorbed(self, facts: Sequence[CoqStep]) -> CoqStep | None:
        """Take the facts apart as far as no cases arise. A formula beside its negation ends the case."""
        pending = list(reversed(facts))
        while pending:
            step = pending.pop()
            formula = step.statement
            if formula is FALSE:
                return step
            if formula in self.seen:
                continue
            self.seen[formula] = step
            opposite = self.seen.get(_unnegated(formula) if formula.head == "~" else negated(formula))
            if opposite:
                return exactly(FALSE, "{0} {1}", *((step, opposite) if formula.head == "~" else (opposite, step)))
            pending += reversed(self._parts(step))
        return None

    def _parts(self, step: CoqStep) -> list[CoqStep]:
        formula, simpler = step.statement, logic.pushed(self.root, step)
        if simpler is not step:
            return [simpler]
        if formula.head == "/\\":
            return logic.conjuncts(step)
        if formula.head == "\\/":
            self.choices.append(step)
        elif formula.head == "every":
            size = sums.count_of(self.root, formula.parts[0])
            self.universals += [step] if size is None else []
            return [x for k in range(size or 0) if (x := logic.instance(self.root, step, at(k)))]
        elif formula.head == "some" and len(self.witnesses) < _MOST_WITNESSES:
            position = self._fresh()
            self.witnesses.append((step, position))
            order = [] if formula.parts[0] is SIZE else [below(position, formula.parts[0])]
            return [*order, supposed(opened(formula, position))]
        elif _unnegated(formula).head in RELATIONS:
            (self.places if syntax.is_about_positions(_unnegated(formula)) else self.reals).append(step)
        return []

    def _fresh(self) -> CoqTerm:
        taken = frozenset[CoqTerm]().union(
            *(step.variables for step in self.seen.values()), (x for _, x in self.witnesses)
        )
        names = (make("position", value=_FIRST_WITNESS + k, name=f"r{k}") for k in count(1))
        return next(name for name in names if name not in taken)

    def _learn(self, steps: Sequence[CoqStep]) -> bool:
        """Add the normal forms of some comparisons, and tell whether one is new."""
        before = len(self.comparisons)
        for step in steps:
            fact = self.scope.comparison(step)
            self.comparisons.setdefault(fact.step.statement, fact)
            if self.scope.setting.values and isinstance(self.scope.contradiction([fact]), CoqStep):
                break
        return len(self.comparisons) > before

    def _refreshed(self) -> bool:
        """Take normal forms again, with the signs and truths that are known by now."""
        if self.refreshes >= _MOST_REFRESHES or self.root.setting.values:
            return False
        self.refreshes += 1
        truths = {x: step for x, step in self.seen.items() if _unnegated(x).head in ("every", "some")}
        known = [fact for fact in self.comparisons.values() if fact.value.value is None]
        known += [self.scope.cleared(fact) for fact in known]
        self.scope = self.placed.knowing((), known, truths)
        return self._learn(self.reals)

    def _searched(self, outer: Tableau) -> CoqStep:
        places, reals = len(outer.places), len(outer.reals)
        stages = self._stages()
        while True:
            self.root.setting.check_time()
            if len(self.places) > places:
                self.placed = self.scope = self.placed.knowing(self.places[places:])
                self.comparisons, self.refreshes, reals = {}, 0, 0
            self._learn(self.reals[reals:])
            places, reals = len(self.places), len(self.reals)
            found = self._clash() or self.scope.contradiction(list(self.comparisons.values()))
            if isinstance(found, CoqStep):
                return found
            if self.reserve and not self._violated(found):
                reserve, self.reserve, self.refreshes = self.reserve, (), 0
                proof = self._absorbed(reserve)
                if proof:
                    return proof
                continue
            if not self.refreshes and self._refreshed():
                continue
            atoms = [x for fact in self.comparisons.values() for x in fact.value.atoms if x not in self.explained]
            self.explained.update(atoms)
            news = [step for x in dict.fromkeys(atoms) if not syntax.is_indicator(x) for step in meanings.cases_of(x)]
            choice = None if news else self._violated(found)
            if choice:
                return self._split(choice)
            result = news if news else next(stages, None)
            if result is None:
                raise self._stuck(found)
            proof = result if isinstance(result, CoqStep) else self._absorbed(result)
            if proof:
                return proof

    def _clash(self) -> CoqStep | None:
        return self.scope.about_positions(FALSE) if self.scope.places else None

    def _holds(self, formula: CoqTerm, point: Valuation) -> bool:
        """Tell whether the formula seems true at the point."""
        if formula in self.seen:
            return True
        step = logic.pushed(self.root, supposed(formula))
        formula = step.statement
        if formula.head in ("/\\", "\\/"):
            return (all if formula.head == "/\\" else any)(self._holds(part, point) for part in formula.parts)
        size = sums.count_of(self.root, formula.parts[0]) if formula.head == "every" else None
        if size is not None:
            return all(self._holds(opened(formula, at(k)), point) for k in range(size))
        if syntax.is_about_positions(_unnegated(formula)):
            return self.scope.about_positions(formula) is not None
        if _unnegated(formula).head not in RELATIONS:
            return formula in (TRUE, negated(FALSE)) or formula in self.seen
        fact = self.scope.comparison(step)
        is_constant = enclosures.is_constant(fact.value.term)
        return fact.allows(enclosures.signed_enclosure(fact.value.term).low if is_constant else point(fact.value))

    def _open_choices(self) -> list[CoqStep]:
        choices = (step for step in self.choices if not any(part in self.seen for part in step.statement.parts))
        return sorted(choices, key=lambda step: len(step.statement.parts))

    def _violated(self, point: Valuation) -> CoqStep | None:
        choices = self._open_choices()
        return next((x for x in choices if not any(self._holds(part, point) for part in x.statement.parts)), None)

    def _split(self, choice: CoqStep) -> CoqStep:
        refutations = []
        for part in choice.statement.parts:
            refutations.append(self.refuted([supposed(part)]))
            if not refutations[-1].rests_on(supposed(part)):
                return refutations[-1]
        return logic.by_cases(choice, refutations)

    def _stages(self) -> Iterator[CoqStep | list[CoqStep]]:
        """What to try when no choice fails at the solver's point: each a refutation, or more facts."""
        if self.root.setting.values:
            return
        while self._refreshed():
            yield []
        logarithms = [products.logarithmic(self.scope, fact) for fact in list(self.comparisons.values())]
        yield [fact.step for fact in logarithms if fact]
        for _ in range(_MOST_WITNESSES):
            instances = [x for step in self.universals for x in self._instances(step) if x.statement not in self.seen]
            if not instances or len(instances) > _MOST_INSTANCES:
                break
            yield instances
        yield products.with_multiples_of_n(self.scope, list(self.comparisons.values())) or []
        for choice in self._open_choices()[:1] or self._further_choices()[:1]:
            yield self._split(choice)
        atoms = dict.fromkeys(x for fact in self.comparisons.values() for x in fact.value.atoms)
        extremes = [x for x in atoms if x.head in ("largest", "least") and x.parts[0].head == "each"]
        if any(map(syntax.is_indicator, syntax.subterms(*extremes))):
            extremes = []  # comparing them would take a case for every order of their positions
        facts = [law(self.scope, x) for x in extremes for law in (meanings.bound, meanings.attained)]
        if len(extremes) > 1 and any(fact.statement not in self.seen for fact in facts):
            yield self.refuted(facts)
        yield products.with_products(self.scope, list(self.comparisons.values())) or []

    def _stuck(self, point: Valuation) -> StuckError:
        shown = "; ".join(x.text for x in self.comparisons)
        error = StuckError(
            f"Coq export finds no certificate that these contradict each other: {shown[:_LONGEST_MESSAGE]}"
        )
        error.point = point
        return error

    def _instances(self, universal: CoqStep) -> list[CoqStep]:
        steps = (logic.instance(self.scope, universal, position) for _, position in self.witnesses)
        return [step for step in steps if step]

    def _further_choices(self) -> list[CoqStep]:
        """Cases that the normal form or a product can use: how two positions compare, and the sign of what is not 0."""
        facts = list(self.comparisons.values())
        conditions = [atom.parts[0] for fact in facts for atom in fact.value.atoms if syntax.is_indicator(atom)]
        found = [exactly(make("\\/", x, negated(x)), "either _") for x in conditions]
        for fact in (fact for fact in facts if fact.relation == "<>" and fact.value.value is None):
            signs = make("\\/", make("<", ZERO, fact.value.term), make("<", fact.value.term, ZERO))
            found.append(from_facts(signs, "lra", [fact.step]))
        return [step for step in found if not any(part in self.seen for part in step.statement.parts)]


def derived(root: ProvingNormaliser, formula: CoqTerm, facts: Sequence[CoqStep]) -> CoqStep:
    """A proof of the formula from the facts."""
    same = next((fact for fact in facts if fact.statement is formula), None)
    return same or logic.by_contradiction(formula, Tableau(root).refuted([*facts, supposed(negated(formula))]))


def decided(root: ProvingNormaliser, formula: CoqTerm) -> CoqStep:
    """A proof of a formula about an example, or of its negation."""
    try:
        return derived(root, formula, [])
    except StuckError:
        return derived(root, negated(formula), [])
