"""Put terms and formulas in normal form, given some facts.

With a_ji = -a_ij, a total of a monomial is a small signed graph on its positions. It gets the least of its renamings,
so equal totals are one atom, and a total that a renaming negates is zero.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations, pairwise, permutations

from exactpc import limits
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
from exactpc.proving.every_size.forms import (
    NOTHING,
    UNIT,
    Form,
    Monomial,
    delta_of,
    free_in,
    is_about_scalars,
    is_count,
    key,
    lone,
    mentions,
    monomial_key,
    operator_of,
    spare,
    switch,
)
from exactpc.proving.every_size.laws import entry, evident_signs
from exactpc.proving.every_size.trail import pushed, quantified
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import (
    RELATIONS,
    TRUE,
    ZERO,
    At,
    Binder,
    Const,
    Eigenvalue,
    Eigenvector,
    Element,
    Expr,
    N,
    Op,
    Position,
    Relation,
    Truth,
)

_RELATION_OF: dict[Signs, Relation] = {SIGNS_OF[relation]: relation for relation in RELATIONS}
_TWO = building.const(2)


class Normaliser(Algebra):
    """With `written_out`, n is one small number and each total is written as its terms."""

    def __init__(self, sizes: SizeRange, budget: Budget, *, written_out: bool = False) -> None:
        super().__init__(sizes, budget)
        self.written_out = written_out
        self._given: tuple[Expr, ...] = ()
        self._same: dict[Expr, Expr] = {}
        self._order: dict[tuple[Expr, Expr], Signs] = {}
        self._holds: dict[Expr, bool] = {}
        self._entries: dict[Expr, tuple[Position, Position, Expr]] = {}

    def assuming(self, formulas: Sequence[Expr]) -> Normaliser:
        """A normaliser that may also rely on these comparisons and quantified formulas."""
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

    def form(self, term: Expr) -> Form:
        if term not in self.memory.forms:
            self.memory.forms[term] = self._form(term)
        return self.memory.forms[term]

    def _form(self, term: Expr) -> Form:
        match term:
            case Const(value):
                return Form.constant(value)
            case Element(matrix, row, column):
                return self._element(matrix, row, column)
            case Eigenvalue(matrix) | Eigenvector(matrix):
                return self._eigen(term, matrix)
            case Op("+", parts):
                return Form.sum(map(self.form, parts))
            case Op("*" | "/"):
                return self._fraction(term)
            case Op("**", (base, exponent)):
                return self._raised(base, self.form(exponent))
            case Op("exp", (inner,)):
                return self.exp(self.form(inner))
            case Op("log", (inner,)):
                return self.log(self._signed(inner))
            case Op("abs", (inner,)):
                return self.absolute(self.form(inner))
            case Op("max" | "min" as name, parts):
                return self._extreme(parts, 1 if name == "max" else -1)
            case Op("if", (condition, then, otherwise)):
                return self._chosen(condition, then, otherwise)
            case Binder():
                return self._aggregate(term)
        return Form.constant(self.n) if term is N else Form.atom(term)

    def _signed(self, term: Expr) -> Form:
        """The form, which is remembered to have the sign that shows in the term, as in a sum of squares."""
        form = self.form(term)
        if not self.signs(form) <= evident_signs(term) and self._restrict(form, evident_signs(term)):
            self.memory.signs.clear()
            self.memory.atom_signs.clear()
        return form

    def _fraction(self, term: Expr) -> Form:
        """Factors cancel before they are multiplied out, and each divisor may be known not to be zero by itself."""
        above: list[Form] = []
        below: list[Form] = []

        def collect(part: Expr, is_above: bool) -> None:
            if operator_of(part) in ("*", "/"):
                for k, inner in enumerate(part.parts):
                    collect(inner, is_above != (operator_of(part) == "/" and k == 1))
            elif not is_above and operator_of(part) == "**" and part.parts[1] is _TWO:
                collect(Op("*", (part.parts[0], part.parts[0])), is_above)
            else:
                (above if is_above else below).append(self.form(part) if is_above else self._signed(part))

        collect(term, True)
        for divisor in below:
            alike = (k for k, form in enumerate(above) if len(form) > 1 and self.core(form)[1] == self.core(divisor)[1])
            k = next(alike, None)
            above.append(self.quotient(UNIT if k is None else above.pop(k), divisor))
        return self.times(*above)

    def _chosen(self, condition: Expr, then: Expr, otherwise: Expr) -> Form:
        on = self.indicator(condition)
        if on in (UNIT, NOTHING):
            return self.form(then if on else otherwise)
        first, second, truth = self.form(then), self.form(otherwise), self.truth(condition)
        if operator_of(truth) in ("<", "<=", ">=", ">") and truth.parts[0].sort == "real":
            gap = self._without_exp(self.form(truth.parts[0]))
            gap = gap if operator_of(truth) in (">=", ">") else -gap
            found = self._with_kink(gap, first, second)
            if found is None and self.signs(first) == self.signs(second) == POSITIVE:
                found = self._with_kink(gap, self.log(first), self.log(second))
                found = None if found is None else self.exp(found)
            if found is not None:
                return found
        return second + self.times(on, first - second)

    def _with_kink(self, gap: Form, first: Form, second: Form) -> Form | None:
        """The first where the gap is positive and otherwise the second, if they differ by a multiple of the gap."""
        (factor, core), (direction, own) = self.split(first - second), self.core(gap)
        if core != own or not core:
            return None
        return second + self.times(factor, core + self.absolute(core).scaled(min(direction))).scaled(Fraction(1, 2))

    def _without_exp(self, gap: Form) -> Form:
        """A form of the same sign."""
        logs = self.logarithms(gap) if any(operator_of(atom) == "exp" for atom in gap.atoms) else None
        return gap if logs is None else logs[0] - logs[1]

    def _raised(self, base: Expr, exponent: Form) -> Form:
        if exponent.value is not None:
            return self.power(self.form(base) if is_count(exponent.value) else self._signed(base), exponent.value)

        def of_case(case: Form) -> Form:
            if self.signs(case) == POSITIVE:
                return self.exp(self.times(exponent, self.log(case)))
            return Form.atom(Op("**", (self.term(case), self.term(exponent))))

        return self.by_cases(of_case, self._signed(base))

    def _element(self, matrix: Expr, row: Expr, column: Expr) -> Form:
        first, second, direction = self._pair(row, column)
        if first is second:
            return NOTHING
        form = Form.atom(Element(matrix, first, second))
        if matrix in self._entries:
            i, j, value = self._entries[matrix]
            if first is not At(0) or not mentions(value, matrix):
                form = self.form(building.substitute(value, {i: first, j: second}))
        return form.scaled(min(direction))

    def _eigen(self, term: Expr, matrix: Expr) -> Form:
        i, j = spare(2, term.free)
        cell, swap = self._unswapped(self.form(entry(matrix, i, j)), [i, j])
        inner = self.term(cell)
        is_plain = isinstance(inner, Element) and inner.parts[1:] == (i, j)
        matrix = inner.parts[0] if is_plain else building.matrix_of(i, j, inner, "additive")
        if not isinstance(term, Eigenvector):
            return Form.atom(Eigenvalue(matrix))
        if not swap:
            return Form.atom(Eigenvector(matrix, self.place(term.position)))
        return self.renamed(self._swapped(Form.atom(Eigenvector(matrix, i)), i, *swap), {i: term.position})

    def _swapped(self, form: Form, position: Expr, p: Expr, q: Expr) -> Form:
        """The form with p and q exchanged as values of the position."""
        change = self.renamed(form, {position: q}) - self.renamed(form, {position: p})
        at_p, at_q = (self.indicator(Op("==", (position, place))) for place in (p, q))
        return form + self.times(at_p - at_q, change)

    def _unswapped(self, form: Form, positions: Sequence[Position]) -> tuple[Form, list[Expr]]:
        """Undo an exchange of two alternatives, if that is all which the deltas of the positions say."""

        def marked(body: Form) -> list[Expr]:
            pairs = (set(delta_of(atom)) for atom in body.atoms)
            return sorted({p for pair in pairs if pair & {*positions} for p in pair - {*positions}}, key=key)

        swap = marked(form)
        if len(swap) == 2:
            undone = reduce(lambda body, position: self._swapped(body, position, *swap), positions, form)
            if not marked(undone):
                return undone, swap
        return form, []

    def _extreme(self, parts: Sequence[Expr], direction: int) -> Form:
        logs = [log for log in map(self._plain_log, parts) if log is not None]
        if len(logs) == len(parts):
            return self.exp(self._outermost(logs, direction))
        return self._outermost([self.form(part) for part in parts], direction)

    def _outermost(self, forms: Sequence[Form], direction: int) -> Form:
        return reduce(lambda x, y: (x + y + self.absolute(x - y).scaled(direction)).scaled(Fraction(1, 2)), forms)

    def _aggregate(self, binder: Binder) -> Form:
        places = spare(len(binder.positions), binder.free)
        inner = building.instance(binder, places)
        body = self.indicator(inner) if binder.aggregate == "count" else self.form(inner)
        if binder.aggregate in ("total", "count"):
            return self._ranged(body, places, binder.increasing)
        if binder.aggregate == "product" and (evident_signs(inner) == POSITIVE or self.signs(body) == POSITIVE):
            return self.exp(self._ranged(self.log(body), places, binder.increasing))
        if binder.aggregate == "product" or (binder.increasing and len(places) > self.sizes.least):
            return Form.atom(building.bind(binder.aggregate, places, self.term(body), binder.increasing))
        direction = 1 if binder.aggregate == "largest" else -1

        def extreme(form: Form) -> Form:
            largest = partial(self._largest, places, binder.increasing)
            return self.by_cases(largest, form.scaled(direction), places).scaled(direction)

        logarithm = self._plain_log(inner)
        return extreme(body) if logarithm is None else self.exp(extreme(logarithm))

    def _plain_log(self, term: Expr) -> Form | None:
        """The logarithm of a product of ratios and numbers. An extreme of such terms is taken in the exponent."""
        if evident_signs(term) != POSITIVE:
            return None
        logarithm = self.log(self.form(term))
        return logarithm if all(operator_of(x) != "log" or is_about_scalars(x) for x in logarithm.atoms) else None

    def _largest(self, places: Sequence[Position], increasing: bool, body: Form) -> Form:
        undone, _ = self._unswapped(body, places)
        body = undone if not increasing or self._is_symmetric(undone, places) else body
        fixed = Form((m, c) for m, c in body if free_in(m).isdisjoint(places))
        if fixed == body:
            return body
        orders = [places] if increasing else permutations(places)
        bodies = (self.term(self.renamed(body - fixed, dict(zip(places, order, strict=True)))) for order in orders)
        return fixed + Form.atom(building.bind("largest", places, min(bodies, key=key), increasing))

    def _is_symmetric(self, body: Form, places: Sequence[Position]) -> bool:
        return all(not self.core(self.renamed(body, {i: j, j: i}) - body)[1] for i, j in pairwise(places))

    def _ranged(self, body: Form, places: Sequence[Position], increasing: bool) -> Form:
        if increasing and self._is_symmetric(body, places):
            apart = (self.indicator(Op("!=", pair)) for pair in combinations(places, 2))
            body = self.times(body, *apart).scaled(Fraction(1, math.factorial(len(places))))
        elif increasing:
            body = self.times(body, *(self.indicator(Op("<", pair)) for pair in pairwise(places)))
        return self.total(body, places)

    def total(self, body: Form, places: Sequence[Position]) -> Form:
        for place in reversed(places):
            body = Form.sum(self._summed(monomial, place).scaled(c) for monomial, c in body)
        return body

    def _summed(self, monomial: Monomial, place: Position) -> Form:
        inner = tuple(power for power in monomial if place in power[0].free)
        if not inner:
            return lone(monomial).scaled(self.n)
        for atom, _ in inner:
            if pair := delta_of(atom):
                return self.renamed(lone(monomial), {place: pair[pair[0] is place]})
        if (inner, place) not in self.memory.totals:
            self.memory.totals[inner, place] = self._connected(inner, place)
        outer = tuple(power for power in monomial if place not in power[0].free)
        return self.times(lone(outer), self.memory.totals[inner, place])

    def opened(self, monomial: Monomial, taken: Sequence[Expr], room: int) -> tuple[Form, list[Position]]:
        """The monomial as a total over at most that many new positions, with its own totals multiplied out."""
        places: list[Position] = []
        parts = []
        for atom, exponent in monomial:
            count = exponent if type(exponent) is int and operator_of(atom) == "total" else 0
            if isinstance(atom, Binder) and 0 < count * len(atom.positions) <= room - len(places):
                for _ in range(count):
                    names = spare(len(atom.positions), [*free_in(monomial), *taken, *places])
                    parts.append(self.form(building.instance(atom, names)))
                    places += names
            else:
                parts.append(lone(((atom, exponent),)))
        return self.times(*parts), places

    def _connected(self, monomial: Monomial, place: Position) -> Form:
        """The total of a monomial whose factors all depend on the position."""
        if self.written_out:
            return Form.sum(self.renamed(lone(monomial), {place: At(k)}) for k in range(self.sizes.least))
        body, places = self.opened(monomial, [], limits.MAX_JOINED_POSITIONS - 1)
        if len(body) != 1:
            body, places = lone(monomial), []
        places.append(place)
        [(flat, _)] = body
        kept = {atom for atom, exponent in flat if operator_of(atom) == "total" and not is_count(exponent)}
        for one in places if kept and len(places) > 1 else []:
            own = tuple(power for power in flat if one in power[0].free)
            if len(own) < len(flat) and kept.intersection(self._summed(own, one).atoms):  # it cancels a divisor
                return self.total(self.total(body, [one]), [other for other in places if other is not one])
        names = spare(len(places), body.free.difference(places))
        versions = {self.renamed(body, dict(zip(order, names, strict=True))) for order in permutations(places)}
        if any(-version in versions for version in versions):
            return NOTHING
        best = min(versions, key=lambda version: (len(version), [monomial_key(m) for m, _ in version.ordered]))
        atoms = ((building.bind("total", names, self.term(lone(m))), c) for m, c in best)
        return Form((((atom, 1),), c) for atom, c in atoms)
