"""Use Mv = Lv: add up its rows with multipliers, put a row for L or v_i, or try a vector in Collatz-Wielandt."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from exactpc.proving.every_size import hints
from exactpc.proving.every_size.branch import Branch, denial_of
from exactpc.proving.every_size.coefficients import NOT_NEGATIVE, NOT_POSITIVE
from exactpc.proving.every_size.forms import NOTHING, Form, free_in, key, operator_of
from exactpc.proving.every_size.laws import entry
from exactpc.proving.every_size.termwise import Target, cleared, eliminated, slope
from exactpc.proving.every_size.trail import Fact, Instance, Law
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import ONE, At, Binder, Eigenvalue, Eigenvector, Expr, Position

_MOST_MATRICES = 4
_MOST_EQUATIONS = 6


def matrices_in(branch: Branch) -> list[Expr]:
    """The matrices whose eigenpairs are in focus."""
    parts = building.subterms(*(branch.normal.truth(fact.formula) for fact in branch.focus))
    found = (part.matrix for part in parts if isinstance(part, Eigenvalue | Eigenvector))
    return [matrix for matrix in dict.fromkeys(found) if matrix.free <= set(branch.places)][:_MOST_MATRICES]


class Rows:
    """Mv = Lv for one matrix: at the places in play, and added up with multipliers."""

    def __init__(self, branch: Branch, matrix: Expr, matrices: Sequence[Expr]) -> None:
        self.matrix, self._branch, self._matrices = matrix, branch, matrices
        law, self._place = Law("rows", (matrix,)), building.fresh()
        self.instances = [Instance(law, (place,)) for place in branch.places]
        self._generic = Instance(law, (self._place,))
        self._row = branch.normal.form(building.subtract(*self._generic.formula.parts))
        totals = [atom for atom in self._row.atoms if operator_of(atom) == "total"]
        # If the rows share their totals, then all alternatives but the named ones are alike.
        self.are_alike = all(self._place not in atom.free and len(atom.bound) == 1 for atom in totals)
        self._shared = totals if self.are_alike else []

    def _added(self, multipliers: Iterable[Expr]) -> Iterator[Fact]:
        normal = self._branch.normal
        for multiplier in dict.fromkeys(map(normal.form, multipliers)):
            denial = denial_of(normal.term(normal.times(multiplier, self._row)), "==")
            reasons: list[Fact] = [self._generic, hints.product_law(normal, multiplier, self._row)]
            yield from self._branch.added([self._place], denial, reasons)

    @cached_property
    def closing(self) -> list[Fact]:
        """The equations that are left when alike alternatives are merged: their rows, added up to the shared totals."""
        terms = (building.instance(atom, [self._place]) for atom in self._shared if isinstance(atom, Binder))
        return [Law("scaled", (self.matrix,)), *self._added(terms)]

    @cached_property
    def characteristic(self) -> list[Fact]:
        """What those equations say of L alone."""
        normal, facts = self._branch.normal, [*self.closing, *self.instances]
        equations = {normal.core(form)[1]: fact for fact in facts for form in hints.forms_in(normal, [fact])}
        unknowns = {x for form in equations for x in form.atoms if isinstance(x, Eigenvector | Binder)}
        for atom in sorted(unknowns, key=key):
            slopes = {form: found for form in equations if (found := slope(form, atom))}
            pivot = min(slopes, key=lambda form: (len(slopes[form]), len(form)), default=None)
            if pivot is None or len(slopes) > _MOST_EQUATIONS:
                continue
            reason, weight = equations.pop(pivot), slopes.pop(pivot)
            for form, share in slopes.items():
                factor, core = normal.split(normal.times(weight, form) - normal.times(share, pivot))
                pairs = [(weight, form), (share, pivot), (factor, core)]
                laws = [equations.pop(form), reason, *(hints.product_law(normal, *pair) for pair in pairs)]
                laws += [hints.product_law(normal, *normal.split(x)) for x in hints.forms_in(normal, laws[:2])]
                lemma = self._branch.lemma([], denial_of(normal.term(core), "=="), laws)
                equations |= {core: lemma} if lemma is not None and core else {}
        return [fact for form, fact in equations.items() if unknowns.isdisjoint(form.atoms)]

    @cached_property
    def mean(self) -> list[Fact]:
        """Row i times 1 / v_i."""
        return list(self._added([ONE]))

    @cached_property
    def sums(self) -> list[Fact]:
        """Row i times 1 / v_i, 1, or the entry of any of the eigenvectors."""
        v = Eigenvector(self.matrix, self._place)
        products = (building.multiply(v, Eigenvector(other, self._place)) for other in self._matrices)
        return [*self.mean, *self._added([v, *products])]


def substituted(branch: Branch, target: Target, all_rows: Sequence[Rows]) -> Iterator[Target]:
    """The target with a total in place of each v_i, or of an L."""
    normal = branch.normal

    def without(start: Target, atom: Expr, fact: Fact) -> Target | None:
        equations = (cleared(normal, Target(form, False, (fact,))) for form in hints.forms_in(normal, [fact]))
        return next((eliminated(normal, start, equation, atom, is_equation=True) for equation in equations), None)

    changed = target
    for rows in all_rows:
        for instance in rows.instances:
            atom = normal.form(Eigenvector(rows.matrix, instance.positions[0])).term
            changed = (without(changed, atom, instance) if atom in target.form.atoms else None) or changed
    if changed is not target:
        yield changed
    for rows in all_rows:
        for fact in (*rows.sums, *rows.instances):
            found = without(target, normal.form(Eigenvalue(rows.matrix)).term, fact)
            if found is not None:
                yield found


def _blend(branch: Branch, matrix: Expr, matrices: Sequence[Expr], i: Position) -> Form:
    """The logarithm of a vector that is made of the other eigenvectors as the matrix is made of their matrices."""
    normal, j = branch.normal, building.fresh()
    rest, blend = normal.form(entry(matrix, i, j)), NOTHING
    for other in matrices:
        theirs = normal.form(entry(other, i, j))
        share = None if other is matrix else hints.ratio(normal, rest, theirs, [i, j])
        if share is not None and all(operator_of(atom) != "/" for atom in share.atoms):
            rest -= normal.times(share, theirs)
            blend += normal.times(share, normal.log(normal.form(Eigenvector(other, i))))
    return blend + Form((monomial, c) for monomial, c in rest if free_in(monomial) & {i, j} == {i})


def trials(branch: Branch) -> tuple[list[Law], list[Law]]:
    """That the eigenvector is unique, and Collatz-Wielandt bounds that could contradict the facts.

    The first list tries blends of the other eigenvectors, and the second the first column and the vector of ones.
    """
    normal, matrices, i = branch.normal, matrices_in(branch), building.fresh()
    bounds = [form for form, _ in hints.lower_bounds(normal, branch.focus)]

    def laws(matrix: Expr, vector: Form) -> Iterator[Law]:
        value, arguments = normal.form(Eigenvalue(matrix)).term, (matrix, i, normal.term(vector))
        slopes = [normal.signs(Form((m, c * dict(m).get(value, 0)) for m, c in form)) for form in bounds]
        if _may_be_eigenvector(branch, matrix, vector, i):
            yield Law("unique", arguments)
        if not all(signs <= NOT_POSITIVE for signs in slopes):
            yield Law("above", arguments)
        if not all(signs <= NOT_NEGATIVE for signs in slopes):
            yield Law("below", arguments)

    likely: list[Law] = []
    others: list[Law] = []
    for matrix in sorted(matrices, key=lambda matrix: -matrix.depth):
        blend, column = _blend(branch, matrix, matrices, i), normal.form(entry(matrix, i, At(0)))
        likely += laws(matrix, blend) if blend else []
        for vector in dict.fromkeys([column, NOTHING]):
            others += laws(matrix, vector) if vector != blend or not blend else []
    return likely, others


def _may_be_eigenvector(branch: Branch, matrix: Expr, vector: Form, i: Position) -> bool:
    """Tell whether (Mu)_i / u_i is the same for each i, or could be by the rows of another matrix or by a rule."""
    normal, j = branch.normal, building.fresh()
    row = normal.total(normal.exp(normal.form(entry(matrix, i, j)) + normal.renamed(vector, {i: j}) - vector), [j])
    others = (Instance(Law("rows", (other,)), (i,)).formula.parts[0] for other in matrices_in(branch))
    rules = building.subterms(*(normal.truth(rule.formula) for rule in branch.rules if rule in branch.given))
    is_ruled = not vector and any(operator_of(part) == "total" for part in rules)
    return i not in row.free or is_ruled or row in map(normal.form, others)
