"""Formulas in normal form, and what the normal form learns from the facts that it is given."""

from __future__ import annotations

import copy
from collections.abc import Callable, Mapping, Sequence
from typing import Self

from exactpc.proving.every_size.algebra import Algebra, Memory
from exactpc.proving.every_size.budget import Budget
from exactpc.proving.every_size.coefficients import (
    ANY_SIGN,
    NEGATIVE,
    NOT_ZERO,
    NOUGHT,
    POSITIVE,
    SIGNS_OF,
    Signs,
    SizeRange,
    product_signs,
    reciprocal,
)
from exactpc.proving.every_size.forms import NOTHING, UNIT, Form, key, operator_of, spare, switch
from exactpc.proving.every_size.trail import pushed, quantified
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import (
    RELATIONS,
    TRUE,
    ZERO,
    At,
    Binder,
    Element,
    Expr,
    Op,
    Position,
    Relation,
    Truth,
)

_RELATION_OF: dict[Signs, Relation] = {SIGNS_OF[relation]: relation for relation in RELATIONS}


class Logic(Algebra):
    """Knows which positions coincide or differ, the signs of some forms, and equations for whole matrices."""

    def __init__(self, sizes: SizeRange, budget: Budget) -> None:
        super().__init__(sizes, budget)
        self._given: tuple[Expr, ...] = ()
        self._same: dict[Expr, Expr] = {}
        self._order: dict[tuple[Expr, Expr], Signs] = {}
        self._holds: dict[Expr, bool] = {}
        self._entries: dict[Expr, tuple[Position, Position, Expr]] = {}

    def assuming(self, formulas: Sequence[Expr]) -> Self:
        """A copy that may also rely on these comparisons and quantified formulas."""
        other = copy.copy(self)
        for name in ("known", "memory", "_same", "_order", "_holds", "_entries"):
            setattr(other, name, getattr(self, name).copy())
        other._given += tuple(formulas)
        memory = other.memory
        for formula in formulas:
            other._learn(formula)
        if other.memory is not memory:  # the earlier formulas may have other normal forms now
            for formula in other._given:
                other._learn(formula)
        return other

    def _learn(self, formula: Expr) -> None:
        rule = quantified(formula)
        if rule is not None:
            found = quantified(self.truth(formula))
            if found is not None and found.binder not in self._holds:
                self._holds[found.binder] = found.holds
                self._forget(found.binder)
            if rule.is_universal:
                self._learn_entries(rule.at, len(rule.binder.positions))
        elif isinstance(formula, Op) and formula.operands[0].sort == "position":
            first, second, direction = self._pair(*formula.operands)
            signs = self.order(first, second) & product_signs(direction, SIGNS_OF[formula.operator])
            if signs and signs != self.order(first, second):
                self._order[first, second] = signs
                self._same.update({second: first} if signs == NOUGHT else {})
                self.memory = Memory()
        elif isinstance(formula, Op) and formula.operator in RELATIONS:
            gap = self.form(formula.operands[0]) - self.form(formula.operands[1])
            for version in dict.fromkeys([gap, self._without_exp(gap)]):
                if self._restrict(version, SIGNS_OF[formula.operator]):
                    self._forget(self.core(version)[1])

    def _restrict(self, form: Form, signs: Signs) -> bool:
        """Tell whether that is news. A contradiction is left for the solver to find."""
        direction, core = self.core(form)
        before = self.known.get(core, ANY_SIGN) & self._evident_signs(core)
        after = before & product_signs(direction, signs)
        if after and after != before:
            self.known[core] = after
        return bool(after) and after != before

    def _forget(self, news: object) -> None:
        if news in self.memory.asked:
            self.memory = Memory()

    def _learn_entries(self, at: Callable[[Sequence[Expr]], Expr], count: int) -> None:
        """Use an equation that gives every entry of a matrix by its first column, or by other matrices."""
        i, j = building.fresh(), building.fresh()
        equation = self.truth(at([i, j, At(0)][:count])) if count in (2, 3) else TRUE
        if operator_of(equation) != "==" or equation.parts[0].sort != "real":
            return
        gap = self._without_exp(self.form(equation.parts[0]))
        for atom in gap.atoms:
            c = gap.terms.get(((atom, 1),))
            if isinstance(atom, Element) and atom.parts[1:] == (i, j) and c is not None and self.can_divide_by(c):
                rest = (Form.atom(atom) - gap.scaled(reciprocal(c))).term
                inside = [part for part in building.subterms(rest) if atom.matrix in part.parts]
                if atom.matrix not in self._entries and all(At(0) in part.parts[1:2] for part in inside):
                    self._entries[atom.matrix] = (i, j, rest)
                    self.memory = Memory()
                    return

    def place(self, position: Expr) -> Expr:
        while position in self._same:
            position = self._same[position]
        return position

    def _pair(self, first: Expr, second: Expr) -> tuple[Expr, Expr, Signs]:
        first, second = self.place(first), self.place(second)
        return (first, second, POSITIVE) if key(first) <= key(second) else (second, first, NEGATIVE)

    def order(self, first: Expr, second: Expr) -> Signs:
        """The signs that the first position less the second may have. Named positions all differ."""
        first, second, direction = self._pair(first, second)
        if first is second:
            return NOUGHT
        if isinstance(first, At) and isinstance(second, At):
            return product_signs(direction, POSITIVE if first.index < 0 else NEGATIVE)
        return product_signs(direction, self._order.get((first, second), ANY_SIGN))

    def logarithms(self, gap: Form) -> tuple[Form, Form] | None:
        """x and y, if the form is exp(x) - exp(y)."""
        if len(gap) != 2:
            return None
        low, high = sorted((Form([term]) for term in gap.ordered), key=lambda side: max(self.signs(side)))
        if self.signs(low) != NEGATIVE or self.signs(high) != POSITIVE:
            return None
        x, y = self.log(high), self.log(-low)
        return (x, y) if self.exp(x) - self.exp(y) == gap else None

    def truth(self, formula: Expr) -> Expr:
        """The formula with each comparison of reals as "form ? 0". What is only known from the facts is not put in."""
        if formula not in self.memory.truths:
            self.budget.spend(2)
            self.memory.truths[formula] = self._truth(pushed(formula))
        return self.memory.truths[formula]

    def _truth(self, formula: Expr) -> Expr:
        match formula:
            case Op("and" | "or" as name, parts):
                found = []
                for part in parts:
                    found.append(self.truth(part))
                    if found[-1] is Truth(name == "or"):
                        break
                return building.apply(name, *found)
            case Op("not", (inner,)):
                return building.negation(self.truth(inner))
            case Op(relation, (left, right)) if left.sort == "position":
                first, second, direction = self._pair(left, right)
                signs = product_signs(direction, SIGNS_OF[relation])
                if first is second or isinstance(second, At):
                    return Truth(self.order(first, second) <= signs)
                return Op(_RELATION_OF[signs], (first, second))
            case Op(relation, (left, right)):
                gap = self.form(left) if right is ZERO else self.form(left) - self.form(right)
                return self.comparison(gap, SIGNS_OF[relation])
            case Binder(aggregate, positions, _, increasing):
                places = spare(len(positions), formula.free)
                body = self.truth(building.instance(formula, places))
                if isinstance(body, Truth) and (not increasing or len(places) <= self.sizes.least):
                    return body
                return building.bind(aggregate, places, body, increasing)
        return formula

    def comparison(self, gap: Form, signs: Signs) -> Expr:
        """That the form has one of these signs."""
        if any(operator_of(atom) == "+" for atom in gap.atoms) and not self.core(gap)[1]:
            gap = NOTHING
        if gap.value is not None:
            own = self.coefficient_signs(gap.value)
            if own <= signs or own.isdisjoint(signs):
                return Truth(own <= signs)
            self.note_turns(gap.value, signs)
        if gap not in self.memory.scaled:
            content = self.content(gap)
            self.memory.scaled[gap] = self.coefficient_signs(content), self.term(gap.scaled(reciprocal(content)))
        direction, term = self.memory.scaled[gap]
        return Op(_RELATION_OF[product_signs(signs, direction)], (term, ZERO))

    def indicator(self, formula: Expr) -> Form:
        """1 where the formula holds, and otherwise 0."""
        match self.truth(formula):
            case Truth(value):
                return UNIT if value else NOTHING
            case Op("and", parts):
                return self.times(*map(self.indicator, parts))
            case Op("or", parts):
                return UNIT - self.times(*(UNIT - self.indicator(part) for part in parts))
            case Op("not", (inner,)):
                return UNIT - self.indicator(inner)
            case Op(relation, (first, second)) if first.sort == "position":
                cases = {-1: Op("<", (first, second)), 0: Op("==", (first, second)), 1: Op("<", (second, first))}
                return self._switches(cases, self.order(first, second), SIGNS_OF[relation])
            case Op(relation, (left, _)):
                return self.by_cases(lambda gap: self._sign_indicator(gap, SIGNS_OF[relation]), self.form(left))
            case condition:
                self.memory.asked.add(condition)
                return (
                    Form.constant(int(self._holds[condition]))
                    if condition in self._holds
                    else Form.atom(switch(condition))
                )

    def _sign_indicator(self, gap: Form, wanted: Signs) -> Form:
        direction, core = self.core(self._without_exp(gap))
        if core.value is not None:
            self.note_turns(core.value, product_signs(direction, wanted))
        cases = {sign: Op(_RELATION_OF[frozenset([sign])], (self.term(core), ZERO)) for sign in (-1, 0, 1)}
        return self._switches(cases, self.signs(core), product_signs(direction, wanted))

    @staticmethod
    def _switches(cases: Mapping[int, Expr], possible: Signs, wanted: Signs) -> Form:
        if possible <= wanted or possible.isdisjoint(wanted):
            return UNIT if possible <= wanted else NOTHING
        if 0 in possible and (len(possible) == 2 or wanted in (NOUGHT, NOT_ZERO)):
            chosen = 0
        else:
            chosen = min(wanted if len(wanted) == 1 else ANY_SIGN - wanted)
        return Form.atom(switch(cases[chosen])) if chosen in wanted else UNIT - Form.atom(switch(cases[chosen]))

    def _without_exp(self, gap: Form) -> Form:
        """A form of the same sign."""
        logs = self.logarithms(gap) if any(operator_of(atom) == "exp" for atom in gap.atoms) else None
        return gap if logs is None else logs[0] - logs[1]
