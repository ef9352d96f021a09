"""Put terms in normal form, given some facts. Beside the rules of `algebra` and `logic`, it uses these.

- a_ji = -a_ij. An "if" is a switch times the difference of its values, or an abs if they meet where it changes.
- max and min are written with abs, and a least as a largest. An extreme of ratios is taken in the exponent.
- A total is linear, leaves out the factors that do not vary, and takes a delta's one term. Totals inside it are joined.
- The total of a monomial is then a small signed graph on its positions. It gets the least of its renamings, so equal
  totals are one atom, and one that a renaming negates is zero.
- An increasing total of a symmetric term is one over distinct positions. A product is exp of a total.
- An exchange of two alternatives is undone in an extreme and in an eigenpair.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial, reduce
from itertools import combinations, pairwise, permutations

from exactpc import limits
from exactpc.proving.every_size.budget import Budget
from exactpc.proving.every_size.coefficients import POSITIVE, InN, SizeRange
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
)
from exactpc.proving.every_size.laws import entry, evident_signs
from exactpc.proving.every_size.logic import Logic
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import At, Binder, Const, Eigenvalue, Eigenvector, Element, Expr, N, Op, Position

_TWO = building.const(2)


class Normaliser(Logic):
    """With `written_out`, n is one small number and each total is written as its terms."""

    def __init__(self, sizes: SizeRange, budget: Budget, *, written_out: bool = False) -> None:
        super().__init__(sizes, budget)
        self.written_out = written_out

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
        splits = [self.split(gap) for gap in map(self._plain_gap, parts) if gap]
        if len(splits) == len(parts) and len({(core, self.signs(factor)) for factor, core in splits}) == 1:
            # Such as |1 - t| and |1 - 1/t|, which are positive multiples of one form.
            sign = min(self.signs(splits[0][0]))
            logs = [self.log(factor.scaled(sign)) for factor, _ in splits]
            return self.times(splits[0][1].scaled(sign), self.exp(self._outermost(logs, direction)))
        return self._outermost([self.form(part) for part in parts], direction)

    def _plain_gap(self, term: Expr) -> Form | None:
        """|exp x - exp y| as exp max(x, y) - exp min(x, y)."""
        gap = self.form(term.parts[0]) if operator_of(term) == "abs" else NOTHING
        logs = self.logarithms(gap) if all(operator_of(atom) == "exp" for atom in gap.atoms) else None
        return None if logs is None else self.exp(self._outermost(logs, 1)) - self.exp(self._outermost(logs, -1))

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
        [(monomial, c), *others] = body - fixed
        if not others and all(operator_of(atom) == "exp" for atom, _ in monomial) and not isinstance(c, InN):
            sign = 1 if c > 0 else -1
            exponent = self._largest(places, increasing, self.log(lone(monomial)).scaled(sign))
            return fixed + self.exp(exponent.scaled(sign)).scaled(c)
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
