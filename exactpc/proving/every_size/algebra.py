"""Products, powers, exp, log and signs of normal forms.

Every rule holds with x / 0 taken as 0, whatever the logarithm or a root of a negative number is taken to be. So a term
may be put in normal form even where the claim would not evaluate it.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from fractions import Fraction
from functools import reduce
from itertools import pairwise

from exactpc import limits
from exactpc.proving.every_size import coefficients
from exactpc.proving.every_size.budget import Budget
from exactpc.proving.every_size.coefficients import (
    ANY_SIGN,
    NEGATIVE,
    NOT_NEGATIVE,
    NOT_POSITIVE,
    NOT_ZERO,
    NOUGHT,
    POSITIVE,
    SIZE,
    Coefficient,
    InN,
    Signs,
    SizeRange,
    coefficient_term,
    is_negative,
    plain,
    product_signs,
    reciprocal,
    sum_signs,
)
from exactpc.proving.every_size.forms import (
    NOTHING,
    UNIT,
    Form,
    Monomial,
    delta_of,
    is_base,
    is_even,
    key,
    lone,
    monomial_term,
    operator_of,
    spare,
)
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import ONE, Binder, Const, Eigenvalue, Eigenvector, Expr, Op

_HIGHEST_POWER = 1000
Powers = Iterable[tuple[Expr, Coefficient]]


class Memory:
    """Results that stay as they are until something in `asked` is learnt."""

    def __init__(self) -> None:
        self.forms: dict[Expr, Form] = {}
        self.truths: dict[Expr, Expr] = {}
        self.signs: dict[Form, Signs] = {}
        self.atom_signs: dict[Expr, Signs] = {}
        self.scaled: dict[Form, tuple[Signs, Expr]] = {}
        self.splits: dict[Form, tuple[Form, Form]] = {}
        self.products: dict[tuple[Monomial, Monomial], Form] = {}
        self.renamings: dict[tuple[Expr, tuple[tuple[Expr, Expr], ...]], Form] = {}
        self.totals: dict[tuple[Monomial, Expr], Form] = {}
        self.asked: set[object] = set()

    def copy(self) -> "Memory":
        other = Memory()
        vars(other).update((name, table.copy()) for name, table in vars(self).items())
        return other


class Algebra:
    """Arithmetic for a range of sizes, with the `known` signs of some forms.

    `turns` collects the sizes at which a sign that was asked for changes. It raises OverflowError if
    a form grows too large.
    """

    def __init__(self, sizes: SizeRange, budget: Budget) -> None:
        self.sizes, self.budget = sizes, budget
        self.n: Coefficient = sizes.least if sizes.least == sizes.most else SIZE
        self.known: dict[Form, Signs] = {}
        self.turns: set[int] = set()
        self.memory = Memory()

    def form(self, term: Expr) -> Form:
        raise NotImplementedError

    def term(self, form: Form) -> Expr:
        self.memory.forms.setdefault(form.term, form)
        return form.term

    def times(self, *forms: Form) -> Form:
        return reduce(self._times, forms) if forms else UNIT

    def _times(self, first: Form, second: Form) -> Form:
        if len(first) * len(second) > limits.MAX_NORMAL_FORM_TERMS:
            raise OverflowError(f"a product in the claim has more than {limits.MAX_NORMAL_FORM_TERMS:,} terms")
        self.budget.spend(len(first) * len(second))
        pairs = ((self.product(x, y), c * d) for x, c in first for y, d in second)
        return Form((monomial, c if d == 1 else c * d) for product, c in pairs for monomial, d in product)

    def product(self, first: Monomial, second: Monomial) -> Form:
        if not first or not second:
            return lone(first or second)
        if (first, second) not in self.memory.products:
            self.memory.products[first, second] = self.monomial([*first, *second])
        return self.memory.products[first, second]

    def monomial(self, powers: Powers) -> Form:
        """The product of these powers of atoms. Whole powers of a base are multiplied out."""
        exponents: dict[Expr, Coefficient] = {}
        for atom, exponent in powers:
            exponents[atom] = 1 if operator_of(atom) == "if" else plain(exponents.get(atom, 0) + exponent)
        outside: list[Form] = []
        for atom, exponent in list(exponents.items()):
            if operator_of(atom) == "abs" and type(exponent) is int and exponent > 1:
                exponents[atom] = exponent % 2
                outside.append(self._multiplied_out(self.form(atom.parts[0]), exponent - exponent % 2))
            if is_base(atom) and exponent != 0:
                base = self.form(atom)
                whole = exponent if type(exponent) is int and exponent > 0 else 0
                whole = whole if base.value is None else coefficients.whole_part(exponent)
                if whole:
                    exponents[atom] = plain(exponent + -whole)
                    outside.append(self._multiplied_out(base, whole))
        kept = tuple(sorted(((a, e) for a, e in exponents.items() if e != 0), key=lambda pair: key(pair[0])))
        return self.times(self._with_deltas_applied(kept), *outside)

    def _multiplied_out(self, base: Form, count: int) -> Form:
        if abs(count) > _HIGHEST_POWER:
            raise OverflowError("a power in the claim is too high")
        if base.value is not None:
            return Form.constant(coefficients.raised(base.value, count))
        return self.times(*[base] * count)

    def _with_deltas_applied(self, monomial: Monomial) -> Form:
        """Beside the delta of p and i, write p for i."""
        for atom, _ in monomial:
            if pair := delta_of(atom):
                rest = tuple(power for power in monomial if power[0] is not atom)
                if any(pair[1] in other.free for other, _ in rest):
                    return self.times(Form.atom(atom), self.renamed(lone(rest), {pair[1]: pair[0]}))
        return lone(monomial)

    def renamed(self, form: Form, places: Mapping[Expr, Expr]) -> Form:
        """The form with other positions."""

        def moved(monomial: Monomial) -> Form:
            fixed = tuple(power for power in monomial if power[0].free.isdisjoint(places))
            parts = [lone(fixed)] if fixed else []
            for atom, exponent in monomial:
                changes = tuple(change for change in places.items() if change[0] in atom.free)
                if changes:
                    if (atom, changes) not in self.memory.renamings:
                        self.memory.renamings[atom, changes] = self.form(building.substitute(atom, dict(changes)))
                    parts.append(self.power(self.memory.renamings[atom, changes], exponent))
            return self.times(*parts)

        return Form.sum(moved(monomial).scaled(c) for monomial, c in form)

    def by_cases(self, function: Callable[[Form], Form], form: Form, bound: Collection[Expr] = ()) -> Form:
        """The function's value, with every switch moved out of its argument, unless it has a `bound` position."""
        chosen = next((x for x in form.atoms if operator_of(x) == "if" and x.free.isdisjoint(bound)), None)
        if chosen is None:
            return function(form)
        off = Form((m, c) for m, c in form if (chosen, 1) not in m)
        on = Form((tuple(power for power in m if power[0] is not chosen), c) for m, c in form)
        if pair := delta_of(chosen):
            on = self.renamed(on, {pair[1]: pair[0]})
        otherwise = self.by_cases(function, off, bound)
        return otherwise + self.times(Form.atom(chosen), self.by_cases(function, on, bound) - otherwise)

    def coefficient_signs(self, value: Coefficient) -> Signs:
        if not isinstance(value, InN):
            return NOUGHT if value == 0 else NEGATIVE if value < 0 else POSITIVE
        return frozenset(sign for _, sign in coefficients.sign_changes(value, self.sizes))

    def note_turns(self, value: Coefficient, signs: Signs) -> None:
        """Note the sizes at which the value begins or ceases to have one of these signs."""
        if isinstance(value, InN):
            changes = pairwise(coefficients.sign_changes(value, self.sizes))
            self.turns.update(n for (_, old), (n, new) in changes if (old in signs) != (new in signs))

    def can_divide_by(self, value: Coefficient) -> bool:
        """Each factor must keep one sign, so that the sign of every denominator is known."""
        self.note_turns(value, POSITIVE)
        self.note_turns(value, NEGATIVE)
        return self._keeps_its_sign(value)

    def _keeps_its_sign(self, value: Coefficient) -> bool:
        if not isinstance(value, InN):
            return value != 0
        return all(self.coefficient_signs(factor) in (POSITIVE, NEGATIVE) for factor, _ in coefficients.factors(value))

    def atom_signs(self, atom: Expr) -> Signs:
        if atom not in self.memory.atom_signs:
            self.memory.asked.add(Form.atom(atom))
            self.memory.atom_signs[atom] = self._shape_of(atom) & self.known.get(Form.atom(atom), ANY_SIGN)
        return self.memory.atom_signs[atom]

    def _shape_of(self, atom: Expr) -> Signs:
        match atom:
            case Eigenvalue() | Eigenvector() | Op("exp"):
                return POSITIVE
            case Op("log", (Const(value),)) if value > 1:
                return POSITIVE
            case Op("if"):
                return NOT_NEGATIVE
            case Op("abs", (inner,)):
                return frozenset(map(abs, self.signs(self.form(inner))))
            case Binder("total" | "largest", positions) if len(positions) <= self.sizes.least or not atom.increasing:
                signs = self.signs(self.form(building.instance(atom, spare(len(positions), atom.free))))
                return sum_signs(signs, signs)
        return self.signs(self.form(atom)) if is_base(atom) else ANY_SIGN

    def monomial_signs(self, monomial: Monomial) -> Signs:
        signs = POSITIVE
        for atom, exponent in monomial:
            own = self.atom_signs(atom)
            signs = product_signs(signs, frozenset(map(abs, own)) if is_even(exponent) else own)
        return signs

    def _evident_signs(self, form: Form) -> Signs:
        signs = NOUGHT
        for monomial, c in form:
            signs = sum_signs(signs, product_signs(self.coefficient_signs(c), self.monomial_signs(monomial)))
        return signs

    def signs(self, form: Form) -> Signs:
        if form not in self.memory.signs:
            signs = self._evident_signs(form)
            if len(signs) > 1:
                direction, core = self.core(form)
                self.memory.asked.add(core)
                signs &= product_signs(direction, self._evident_signs(core) & self.known.get(core, ANY_SIGN))
            self.memory.signs[form] = signs
        return self.memory.signs[form]

    def content(self, form: Form) -> Coefficient:
        """A divisor of one sign that leaves polynomials in n as coefficients, the first of them monic."""
        values = [c for _, c in form.ordered]
        if not any(type(c) is InN for c in values):
            return values[0]
        bottom = coefficients.common_denominator(values)
        top = coefficients.common_divisor(c * bottom for c in values)
        lead = coefficients.listed(values[0] * bottom)[-1]
        return plain(reciprocal(bottom) * lead * (top if self._keeps_its_sign(top) else 1))

    def split(self, form: Form) -> tuple[Form, Form]:
        """A monomial of one sign and the core that it multiplies, in which no positive atom divides or is common."""
        if not form:
            return UNIT, form
        if form not in self.memory.splits:
            common: list[tuple[Expr, Coefficient]] = []
            for atom in form.atoms:
                if self.atom_signs(atom) == POSITIVE and not (is_base(atom) and self.form(atom).value is not None):
                    exponents = [dict(monomial).get(atom, 0) for monomial in form.terms]
                    least = reduce(lambda x, y: y if is_negative(y + -x) else x, exponents)
                    common += [(atom, least)] if least != 0 else []
            if common:
                inverse = [(atom, -exponent) for atom, exponent in common]
                factor, core = self.split(Form.sum(self.monomial([*m, *inverse]).scaled(c) for m, c in form))
                self.memory.splits[form] = self.times(lone(tuple(common)), factor), core
            else:
                content = self.content(form)
                self.memory.splits[form] = Form.constant(content), form.scaled(reciprocal(content))
        return self.memory.splits[form]

    def core(self, form: Form) -> tuple[Signs, Form]:
        """The core, with the sign of what multiplies it."""
        factor, core = self.split(form)
        return self._evident_signs(factor), core

    def _as_product(self, form: Form, allowed: Signs) -> tuple[Coefficient, Monomial] | None:
        """The form as a coefficient times atoms, if each of those has an allowed sign."""
        factor, core = (UNIT, form) if len(form) == 1 else self.split(form)
        if len(core) > 1:
            if self.signs(core) <= NOT_POSITIVE:
                factor, core = -factor, -core
            core = Form.atom(self.term(core))
        if len(factor) != 1 or not core:
            return None
        (first, c), (second, d) = *factor, *core
        powers = tuple(map(self._unsigned, (*first, *second))) if allowed <= NOT_NEGATIVE else (*first, *second)
        is_allowed = self.can_divide_by(c * d) and all(self.atom_signs(atom) <= allowed for atom, _ in powers)
        return (plain(c * d), powers) if is_allowed else None

    def _unsigned(self, power: tuple[Expr, Coefficient]) -> tuple[Expr, Coefficient]:
        """An even power of an atom is that of its abs."""
        atom, exponent = power
        is_hidden = is_even(exponent) and self.atom_signs(atom) >= NOT_ZERO
        return (Op("abs", (atom,)), exponent) if is_hidden and not is_base(atom) else power

    def _as_bases(self, form: Form, allowed: Signs) -> Monomial | None:
        """The same, with the coefficient written as powers of positive bases too."""
        product = self._as_product(form, allowed)
        if product is None or is_negative(product[0]):
            return None
        bases = coefficients.factors(product[0])
        if any(self.coefficient_signs(base) != POSITIVE for base, _ in bases):
            return None
        return *((coefficient_term(base), count) for base, count in bases), *product[1]

    def power(self, form: Form, exponent: Coefficient) -> Form:
        if exponent == 1 or exponent == 0:
            return form if exponent == 1 else UNIT
        if type(exponent) is int and exponent > 0:
            return self._multiplied_out(form, exponent)
        return self.by_cases(lambda base: self._power(base, exponent), form)

    def _power(self, form: Form, exponent: Coefficient) -> Form:
        if type(exponent) is int:
            product = self._as_product(form, NOT_ZERO)
            if product is None:
                return self.power(Form.atom(Op("/", (ONE, self.term(form)))), -exponent)
            powers = self.monomial((atom, own * exponent) for atom, own in product[1])
            return self.times(powers, self._multiplied_out(Form.constant(product[0]), exponent))
        is_root = type(exponent) is Fraction and exponent > 0
        if is_root and not form:
            return NOTHING
        bases = self._as_bases(form, NOT_NEGATIVE if is_root else POSITIVE)
        if bases is None:
            return Form.atom(Op("**", (self.term(form), coefficient_term(exponent))))
        return self.monomial((atom, own * exponent) for atom, own in bases)

    def quotient(self, top: Form, bottom: Form) -> Form:
        if len(top) >= len(bottom) > 1 and self.signs(bottom) <= NOT_ZERO:
            (first, core), (second, other) = self.split(top), self.split(bottom)
            if core == other:
                top, bottom = first, second
        return self.times(top, self.power(bottom, -1))

    def exp(self, form: Form) -> Form:
        def powers(exponent: Form) -> Powers:
            for monomial, c in exponent:
                inner = monomial_term(monomial)
                if operator_of(inner) == "log" and self.signs(self.form(inner.parts[0])) == POSITIVE:
                    bases = self._as_bases(self.form(inner.parts[0]), POSITIVE)
                    if bases is not None:
                        yield from ((atom, own * c) for atom, own in bases)
                        continue
                yield Op("exp", (self.term(lone(monomial)),)), c

        return self.by_cases(lambda exponent: self.monomial(powers(exponent)), form)

    def log(self, form: Form) -> Form:
        def of_atom(atom: Expr) -> Form:
            return self.form(atom.parts[0]) if operator_of(atom) == "exp" else Form.atom(Op("log", (atom,)))

        def of_case(case: Form) -> Form:
            bases = self._as_bases(case, POSITIVE)
            if bases is None:
                return Form.atom(Op("log", (self.term(case),)))
            return Form.sum(of_atom(atom).scaled(exponent) for atom, exponent in bases)

        return self.by_cases(of_case, form)

    def absolute(self, form: Form) -> Form:
        def of_case(case: Form) -> Form:
            if self.signs(case) <= NOT_NEGATIVE or self.signs(case) <= NOT_POSITIVE:
                return case if self.signs(case) <= NOT_NEGATIVE else -case
            factor, core = self.split(case)
            size = factor if self.signs(factor) == POSITIVE else -factor
            return self.times(size, Form.atom(Op("abs", (self.term(core),))))

        return self.by_cases(of_case, form)
