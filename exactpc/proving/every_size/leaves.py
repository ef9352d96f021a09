"""Ask z3 whether some facts contradict each other, once their terms are in normal form."""

import math
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Literal, TypeAlias

from exactpc.proving.algebra import smtlib
from exactpc.proving.every_size import coefficients
from exactpc.proving.every_size.budget import Budget
from exactpc.proving.every_size.coefficients import ANY_SIGN, POSITIVE, SIGNS_OF, Coefficient, Signs
from exactpc.proving.every_size.forms import Form, Monomial, is_base, key, operator_of
from exactpc.proving.every_size.normal import Normaliser
from exactpc.proving.every_size.trail import Fact, Law, Leaf
from exactpc.proving.guards.supervision import checked
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import FALSE, RELATIONS, TRUE, At, Eigenvalue, Expr, Op, ScalarVar, Truth
from exactpc.support.optional import require

z3 = require("z3", "prove")

# Budgets in z3's own steps, so that a verdict does not depend on the machine.
_LINEAR_STEPS = 2_000_000
_NONLINEAR_STEPS = 80_000
# z3 does not count all its work on algebraic numbers.
_LONGEST_SECONDS = 1.5
# It takes a moment or for ever, depending on the order of the unknowns, so several orders get a short try each.
_ORDERS: list[dict[str, int]] = [{}, *({"shuffle_vars": True, "seed": seed} for seed in range(6))]
if "variable_ordering_strategy" in str(z3.Tactic("nlsat").param_descrs()):
    _ORDERS[1:1] = [{"variable_ordering_strategy": strategy} for strategy in (3, 4)]
_WORK_OF_A_QUESTION = 60
_MOST_SAMPLES = 4
_MOST_UNKNOWNS = 14
_HIGHEST_DEGREE = 24
_OPERATORS: dict[Signs, str] = {SIGNS_OF[r]: {"==": "=", "!=": "distinct"}.get(r, r) for r in RELATIONS}

Vector: TypeAlias = dict[tuple[str, int], Fraction]


def comparisons(normal: Normaliser, truth: Expr) -> Iterator[Form]:
    """The forms that a formula in normal form compares with zero, outside its quantifiers."""
    if operator_of(truth) in ("and", "or"):
        for part in truth.parts:
            yield from comparisons(normal, part)
    elif operator_of(truth) in RELATIONS and truth.parts[0].sort == "real":
        yield normal.form(truth.parts[0])


class _Writer:
    """Formulas in SMT-LIB, with an unknown for each monomial. `size` is a number to put for n."""

    def __init__(self, normal: Normaliser, size: int | None = None) -> None:
        self.normal, self.size = normal, size
        self.names: dict[object, str] = {}
        self.background: list[str] = []
        self._polynomials: dict[Form, str] = {}
        self._written: dict[Expr, str] = {}
        if size is None:
            least, most = normal.sizes
            self.background.append(f"(>= n {least})" if most is None else f"(and (>= n {least}) (<= n {most}))")

    def unknown(self, meaning: object, signs: Signs = ANY_SIGN) -> str:
        if meaning not in self.names:
            self.names[meaning] = f"x{len(self.names)}"
            if signs in _OPERATORS:
                self.background.append(f"({_OPERATORS[signs]} {self.names[meaning]} 0)")
        return self.names[meaning]

    def number(self, polynomial: Coefficient) -> str:
        if not isinstance(polynomial, coefficients.InN):
            return smtlib.number(polynomial)
        terms = list(enumerate(coefficients.listed(polynomial)))
        if self.size is not None:
            return smtlib.number(sum(c * self.size**k for k, c in terms))
        return "(+ 0 " + " ".join(f"(* {smtlib.number(c)} 1{' n' * k})" for k, c in terms if c) + ")"

    def factors(self, form: Form) -> Iterable[list[str]]:
        return ([self.unknown(m, self.normal.monomial_signs(m))] if m else [] for m, _ in form.ordered)

    def polynomial(self, form: Form) -> str:
        if form not in self._polynomials:
            self._polynomials[form] = self._polynomial(form)
        return self._polynomials[form]

    def _polynomial(self, form: Form) -> str:
        pairs = zip(form.ordered, self.factors(form), strict=True)
        terms = [f"(* {self.number(c)} {' '.join(names)})" if names else self.number(c) for (_, c), names in pairs]
        return f"(+ 0 {' '.join(terms)})"

    def position(self, position: Expr) -> str:
        n = self.number(self.normal.n)
        if isinstance(position, At):
            return str(position.index) if position.index >= 0 else f"(- {n} {-position.index})"
        if position not in self.names:
            name = self.unknown(position)
            self.background.append(f"(and (>= {name} 0) (<= (+ {name} 1) {n}))")
        return self.names[position]

    def formula(self, truth: Expr) -> str:
        if truth not in self._written:
            self._written[truth] = self._formula(truth)
        return self._written[truth]

    def _formula(self, truth: Expr) -> str:
        match truth:
            case Truth(value):
                return "true" if value else "false"
            case Op("and" | "or" | "not" as name, parts):
                return f"({name} {' '.join(map(self.formula, parts))})"
            case Op(relation, (left, right)) if left.sort == "position":
                i, j = self.position(left), self.position(right)
                cases = {-1: f"(<= (+ {i} 1) {j})", 0: f"(= {i} {j})", 1: f"(<= (+ {j} 1) {i})"}
                return smtlib.any_of(cases[sign] for sign in sorted(SIGNS_OF[relation]))
            case Op(relation, (left, _)):
                return f"({_OPERATORS[SIGNS_OF[relation]]} {self.polynomial(self.normal.form(left))} 0)"
        return f"(> {self.unknown(truth)} 0)"


class _PolynomialWriter(_Writer):
    """Here monomials are products. Their positive parts are powers of as few unknowns as will do.

    For example, m01 m12 / m02 and its inverse need one unknown between them. Each comparison is multiplied through by
    a positive monomial, so that no power is negative.
    """

    def __init__(self, normal: Normaliser, forms: list[Form]) -> None:
        super().__init__(normal)
        definitions = []
        for form in forms:  # it grows by what the bases stand for
            for atom in filter(is_base, form.atoms):
                definition = Form.atom(atom) - normal.form(atom)
                definition = definition.scaled(coefficients.common_denominator(c for _, c in definition))
                if definition not in definitions:
                    definitions.append(definition)
                    forms.append(definition)
        exponents = [exponent for form in forms for monomial, _ in form for _, exponent in monomial]
        self._denominator = coefficients.common_denominator(exponents)
        vectors = {m: self._vector(m) for form in forms for m, _ in form.ordered}
        self._powers = self._in_a_basis(forms, vectors)
        self._roots: dict[Expr, int] = {}
        for atom, exponent in (power for monomial in vectors for power in self._others(monomial)):
            self._roots[atom] = math.lcm(self._roots.get(atom, 1), Fraction(str(exponent)).denominator)
        self.background += [f"(= {self.polynomial(definition)} 0)" for definition in definitions]

    def _others(self, monomial: Monomial) -> Monomial:
        return tuple(power for power in monomial if self.normal.atom_signs(power[0]) != POSITIVE)

    def _vector(self, monomial: Monomial) -> Vector:
        positive = (power for power in monomial if self.normal.atom_signs(power[0]) == POSITIVE)
        lists = ((key(atom), coefficients.listed(exponent * self._denominator)) for atom, exponent in positive)
        return {(name, k): c for name, values in lists for k, c in enumerate(values) if c}

    def _in_a_basis(self, forms: list[Form], vectors: dict[Monomial, Vector]) -> dict[Form, list[Vector]]:
        """The whole exponents of each monomial over the first of its form."""
        ratios = {f: [_less(vectors[m], vectors[f.ordered[0][0]], 1) for m, _ in f.ordered] for f in forms}
        pivots: list[tuple[tuple[str, int], Vector, Vector]] = []

        def coordinates(vector: Vector) -> Vector:
            found: Vector = {}
            for pivot, row, meaning in pivots:
                if pivot in vector:
                    share = vector[pivot] / row[pivot]
                    vector, found = _less(vector, row, share), _less(found, meaning, -share)
            if not vector:
                return found
            new = {("base", len(pivots)): Fraction(1)}
            pivots.append((min(vector), vector, _less(new, found, 1)))
            return new

        numbers = {atom for form in forms for atom in form.atoms if isinstance(atom, ScalarVar | Eigenvalue)}
        for atom in sorted(numbers, key=key):
            coordinates(self._vector(((atom, 1),)))
        for vector in sorted((v for row in ratios.values() for v in row), key=lambda v: sum(map(abs, v.values()))):
            coordinates(vector)
        powers = {form: list(map(coordinates, row)) for form, row in ratios.items()}
        scale: dict[tuple[str, int], int] = {}
        for name, c in (item for row in powers.values() for vector in row for item in vector.items()):
            scale[name] = math.lcm(scale.get(name, 1), c.denominator)
        return {f: [{name: c * scale[name] for name, c in v.items()} for v in row] for f, row in powers.items()}

    def factors(self, form: Form) -> Iterable[list[str]]:
        rows: list[dict[str, int]] = []
        for (monomial, _), vector in zip(form.ordered, self._powers[form], strict=True):
            rows.append({self.unknown(name, POSITIVE): int(c) for name, c in vector.items()})
            for atom, exponent in self._others(monomial):
                name = self.unknown(atom, self.normal.atom_signs(atom))
                rows[-1][name] = int(Fraction(str(exponent)) * self._roots[atom])
        names = sorted({name for row in rows for name in row})
        lowest = {name: min(0, *(row.get(name, 0) for row in rows)) for name in names}
        # An unknown that is not known to be positive is multiplied in an even number of times.
        signed = {self.names[atom] for atom in self._roots if atom in self.names}
        lowest = {name: low - (low % 2 if name in signed else 0) for name, low in lowest.items()}
        if any(row.get(name, 0) - low > _HIGHEST_DEGREE for row in rows for name, low in lowest.items()):
            raise ArithmeticError
        return [[name for name in names for _ in range(row.get(name, 0) - lowest[name])] for row in rows]


def _less(first: Vector, second: Vector, times: Fraction | int) -> Vector:
    differences = {name: first.get(name, 0) - times * second.get(name, 0) for name in first | second}
    return {name: Fraction(c) for name, c in differences.items() if c}


class LeafSolver:
    """Only the answer "unsat" is relied on."""

    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._context = z3.Context()
        z3.Z3_enable_concurrent_dec_ref(self._context.ref())  # the collector may run in the thread that waits
        self._linear = z3.SimpleSolver(ctx=self._context)
        self._linear.set(rlimit=_LINEAR_STEPS)
        self._linear.set("core.minimize", True)
        self._flags: list[object] = []
        self._hopeless: set[str] = set()

    def linear(self, normal: Normaliser, facts: Iterable[Fact], given: tuple[Fact, ...]) -> Leaf | None:
        """Find few facts that clash at some sizes, and then check that they clash at all sizes."""
        truths = _distinct(normal, facts)
        if FALSE in truths:
            return Leaf((truths[FALSE],), given)
        for truth, fact in truths.items():
            if building.negation(truth) in truths:
                return Leaf((fact, truths[building.negation(truth)]), given)
        least, most = normal.sizes
        size = least + 3 if most is None else most
        core: dict[Expr, Fact] = {}
        for _ in range(_MOST_SAMPLES):
            found = self._core(_Writer(normal, size), list(truths))
            if found is None:
                return None
            core |= {truth: truths[truth] for truth in found}
            question = _question(_Writer(normal, size if least == most else None), core)
            if least == most or "n" not in smtlib.names_in(question[1:]):
                return Leaf(tuple(core.values()), given, True, question)
            answer = self._nonlinear(question)
            if answer == "unsat":
                return Leaf(tuple(core.values()), given, True, question)
            if answer == "unknown":
                return None
            size = math.floor(answer)
            if size != answer:
                core |= _distinct(normal, [Law("whole", (building.const(size),))])
        return None

    def nonlinear(self, normal: Normaliser, facts: Iterable[Fact], given: tuple[Fact, ...]) -> Leaf | None:
        truths = {_cleared(normal, truth): fact for truth, fact in _distinct(normal, facts).items()}
        try:
            writer = _PolynomialWriter(normal, [form for truth in truths for form in comparisons(normal, truth)])
            question = _question(writer, truths)
        except ArithmeticError:
            return None
        if len(writer.names) > _MOST_UNKNOWNS or self._nonlinear(question) != "unsat":
            return None
        return Leaf(tuple(truths.values()), given, False, question)

    def _core(self, writer: _Writer, truths: Sequence[Expr]) -> list[Expr] | None:
        formulas = [writer.formula(truth) for truth in truths]
        flagged = smtlib.all_of([*writer.background, *(f"(=> f{k} {text})" for k, text in enumerate(formulas))])
        self._budget.spend(_WORK_OF_A_QUESTION + len(flagged) // 50)
        if flagged in self._hopeless:
            return None
        self._flags += [z3.Bool(f"f{k}", self._context) for k in range(len(self._flags), len(truths))]
        text = "".join(f"(declare-const f{k} Bool)" for k in range(len(truths)))
        self._linear.push()
        try:
            self._linear.add(
                z3.parse_smt2_string(text + _asserted([flagged], writer.names.values()), ctx=self._context)
            )
            if checked(self._linear, *self._flags[: len(truths)]) == z3.unsat:
                return [truths[k] for k in sorted(int(flag.decl().name()[1:]) for flag in self._linear.unsat_core())]
        finally:
            self._linear.pop()
        self._hopeless.add(flagged)
        return None

    def _nonlinear(self, question: Sequence[str]) -> Literal["unsat", "unknown"] | Fraction:
        """If the formulas can hold, about the n at which they do."""
        text = _asserted(question, smtlib.names_in(question))
        if text in self._hopeless:
            return "unknown"
        for settings in _ORDERS:
            self._budget.spend(_WORK_OF_A_QUESTION)
            solver = z3.Tactic("qfnra-nlsat", self._context).solver()
            milliseconds = max(1, int(1000 * min(_LONGEST_SECONDS, self._budget.seconds_left)))
            solver.set(rlimit=_NONLINEAR_STEPS, timeout=milliseconds, **settings)
            solver.from_string(text)
            status = checked(solver)
            if status == z3.unsat:
                return "unsat"
            if status == z3.sat:
                n = solver.model().eval(z3.Real("n", self._context), model_completion=True)
                return Fraction((n if z3.is_rational_value(n) else n.approx(6)).as_string())
            self._budget.spend(_NONLINEAR_STEPS // 150)
        self._hopeless.add(text)
        return "unknown"


def _distinct(normal: Normaliser, facts: Iterable[Fact]) -> dict[Expr, Fact]:
    truths: dict[Expr, Fact] = {}
    for fact in facts:
        truths.setdefault(normal.truth(fact.formula), fact)
    truths.pop(TRUE, None)
    return truths


def _cleared(normal: Normaliser, truth: Expr) -> Expr:
    """The formula with each comparison freed of its divisors and common factors."""
    if isinstance(truth, Op) and truth.operator in ("and", "or"):
        return building.apply(truth.operator, *(_cleared(normal, part) for part in truth.parts))
    if isinstance(truth, Op) and truth.operator in RELATIONS and truth.parts[0].sort == "real":
        direction, core = normal.core(normal.form(truth.parts[0]))
        return normal.comparison(core, coefficients.product_signs(direction, SIGNS_OF[truth.operator]))
    return truth


def _question(writer: _Writer, truths: Iterable[Expr]) -> tuple[str, ...]:
    formulas = [writer.formula(truth) for truth in truths]
    return *writer.background, *formulas


def _asserted(formulas: Iterable[str], names: Iterable[str]) -> str:
    return "".join([*smtlib.declarations(names), *(f"(assert {formula})" for formula in formulas)])
