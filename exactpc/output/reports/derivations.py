"""Derivations written out as the paper does: basis, Gram-Schmidt, permutation and projection."""

from collections.abc import Sequence
from fractions import Fraction

from exactpc import limits
from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
from exactpc.decisions.review import Review
from exactpc.errors import ArgumentError
from exactpc.manipulation.equating import Equating, equating
from exactpc.manipulation.results import Outcome, Promotion, working_of
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import has_missing_pairs, shown_rows, shown_weights, table_of
from exactpc.matrix.labels import Alternative
from exactpc.output.formats.document import Block, Document, Equation, Equations, Heading, Math, Paragraph
from exactpc.output.formats.report import Report
from exactpc.output.reports import parts
from exactpc.output.reports.basis import basis_blocks
from exactpc.output.reports.changes.equating import equating_report
from exactpc.output.reports.changes.promotion import promotions_report
from exactpc.output.reports.decisions.worked_synthesis import worked_decision
from exactpc.tie_space.route import Route, route

_LARGEST_WITH_EVERY_C = 4


class _Derivation:
    """Collects the blocks, and numbers the matrices as the paper does: A, A(2), A(3), ..."""

    def __init__(self, original: Matrix) -> None:
        self._letter = "A" if original.kind == "additive" else "M"
        self._count = 0
        self.current = original
        self._name = self._next_name()
        names = ", ".join(f"{k}: {label}" for k, label in enumerate(original.labels, 1))
        self.blocks: list[Block] = [
            Heading("The input"),
            Paragraph(f"The alternatives are {names}."),
            Equations([self._equation(self._name, original)]),
            self._weights(),
        ]
        if original.kind == "multiplicative":
            self.blocks.append(
                Paragraph("Projections act on the matrix of natural logarithms, and are shown as their exponentials.")
            )

    def _next_name(self) -> Math:
        self._count += 1
        letter, k = self._letter, self._count
        return parts.math(letter) if k == 1 else Math(f"{letter}({k})", f"{letter}^{{({k})}}")

    @staticmethod
    def _equation(name: Math, matrix: Matrix) -> Equation:
        return parts.equation(name, shown_rows(matrix), parts.DERIVATION_ROOM)

    def _weights(self) -> Paragraph:
        named = [(Math(f"w{k} = ", f"w_{{{k}}} ="), w) for k, w in enumerate(shown_weights(self.current), 1)]
        means = "row means" if self.current.kind == "additive" else "row geometric means"
        return Paragraph((f"The weights ({means}) are ", *parts.listed(named), "."))

    def basis(self) -> None:
        n = self.current.n
        self.blocks += [Heading("The basis"), *basis_blocks(n, every_matrix=n <= _LARGEST_WITH_EVERY_C)]

    def equate(self, title: str, first: str, second: str) -> None:
        i, j = sorted(map(self.current.labels.index, (first, second)))
        stages = route(self.current, i, j)
        P = Math(f"P({i + 1},{j + 1})", f"P_{{{i + 1},{j + 1}}}")
        moved = stages.order != sorted(stages.order)
        self.blocks.append(Heading(title))
        if moved:
            swap = [[Fraction(column == k) for column in range(self.current.n)] for k in stages.order]
            self.blocks.append(Paragraph("Bring the pair to the first two places:"))
            self._permute(P, stages.permuted, parts.equation(P, swap))
        self._project(stages)
        if moved:
            self.blocks.append(Paragraph("Restore the order:"))
            self._permute(P, stages.restored)
        self.blocks.append(self._weights())

    def _permute(self, P: Math, permuted: Matrix, *beside: Equation) -> None:
        old = self._name
        rule = Math(f"{P.text} {old.text} {P.text}", f"{P.latex} {old.latex} {P.latex}")
        self._advance(permuted, rule, *beside)

    def _project(self, stages: Route) -> None:
        old = self._name
        source = old if self.current.kind == "additive" else Math(f"ln {old.text}", rf"\ln {old.latex}")
        named = [
            (Math(f"eps{k} = ", rf"\varepsilon_{{{k}}} ="), value) for k, value in enumerate(stages.coefficients, 1)
        ]
        if named:
            rule = Math(
                f"eps_k = <{source.text}, Hk> / <Hk, Hk>",
                rf"\varepsilon_k = \langle {source.latex}, H^k\rangle / \langle H^k, H^k\rangle",
            )
            self.blocks.append(Paragraph(("The coefficients ", rule, " are ", *parts.listed(named), ".")))
        total = Math("sum of eps_k Hk", r"\sum_k \varepsilon_k H^k")
        if self.current.kind == "multiplicative":
            total = Math(f"exp({total.text})", rf"\exp {total.latex}")
        self._advance(stages.projected, total)

    def _advance(self, matrix: Matrix, rule: Math | None, *beside: Equation) -> None:
        self.current, self._name = matrix, (name := self._next_name())
        if rule is not None:
            name = Math(f"{name.text} = {rule.text}", f"{name.latex} = {rule.latex}")
        self.blocks.append(Equations([*beside, self._equation(name, matrix)]))

    def shift(self, title: str, explanation: str, matrix: Matrix) -> None:
        self.blocks += [Heading(title), Paragraph(explanation)]
        self._advance(matrix, None)
        self.blocks.append(self._weights())


def _no_derivation(outcome: Outcome) -> Paragraph | None:
    working = working_of(outcome)
    view = working.baseline.view
    if view.n > limits.MAX_WORKED_SIZE:
        return Paragraph(f"The derivation is left out: it is written for n up to {limits.MAX_WORKED_SIZE}.")
    on_scale = isinstance(outcome, Promotion) and working.within is not None
    if on_scale or has_missing_pairs(view) or table_of(view).has_other_weights:
        return Paragraph("The derivation is left out: this result does not come from the paper's projections.")
    return None


def worked_equating(outcome: Equating) -> Document:
    summary, original = equating_report(outcome), working_of(outcome).baseline.matrix
    if excuse := _no_derivation(outcome):
        return [*summary, excuse]
    derivation = _Derivation(original)
    derivation.basis()
    derivation.equate("The projection", *outcome.pair)
    return [*summary, Heading("Derivation", 1), *derivation.blocks]


def worked_promotions(promotions: Sequence[Promotion], *, step_matrices: bool = False) -> Document:
    document, original = (promotions_report(promotions, step_matrices=step_matrices), promotions[0].original)
    if excuse := _no_derivation(promotions[0]):
        return [*document, excuse]
    has_basis = False
    for promotion in promotions:
        if not working_of(promotion).distance_squared:
            continue
        derivation = _Derivation(original)
        if promotion.method == "optimal":
            _pool(derivation, promotion)
        else:
            if not has_basis and promotion.steps:
                derivation.basis()
                has_basis = True
            for k, step in enumerate(promotion.steps, 1):
                title = f"Step {k}: equate {promotion.alternative} and {step.rival}"
                derivation.equate(title, promotion.alternative, step.rival)
            if working_of(promotion).margin:
                derivation.shift("The margin", "A last shift gives the margin.", promotion.matrix)
        document += [Heading(f"Derivation of the {promotion.method} result", 1), *derivation.blocks]
    return document


def _pool(derivation: _Derivation, promotion: Promotion) -> None:
    mean = "mean" if promotion.original.kind == "additive" else "geometric mean"
    margin = f", with {promotion.alternative} kept ahead by the margin" if working_of(promotion).margin else ""
    pool = [promotion.alternative]
    for k, step in enumerate(promotion.steps, 1):
        pool.append(step.rival)
        derivation.shift(
            f"Step {k}: {step.rival} joins the pool",
            f"{step.rival} is the best alternative above the pool. The least change that levels "
            f"{parts.join(pool, len(pool))} moves them to the {mean} of their first weights{margin}.",
            step.matrix,
        )
    derivation.blocks.append(
        Paragraph("No other alternative is above the pool, so the KKT conditions hold and this matrix is the nearest.")
    )


def worked_example(
    subject: Matrix | Promotion | Group | Hierarchy, i: Alternative | None = None, j: Alternative | None = None
) -> Report:
    r"""Write out a promotion, or EQ(subject, i, j), with every step of the paper's derivation.

    Parameters
    ----------
    subject
        The result of `promote`, or a matrix. Of a group or a hierarchy, the synthesis is written out.
    i, j
        For a matrix, the two alternatives to equate.

    Returns
    -------
    A `Report`, which gives text, Markdown or LaTeX.

    Examples
    --------
    >>> import exactpc as pc
    >>> example = worked_example(pc.promote(pc.sample("paper"), "e4", method="greedy"))
    >>> r"\langle H^{4}, H^{4}\rangle = \frac{7}{3}" in example.to_latex()
    True
    """
    if isinstance(subject, Promotion) and i is None and j is None:
        return Report(worked_promotions([subject]))
    if isinstance(subject, Group | Hierarchy) and i is None and j is None:
        return Report(worked_decision(Review(subject)))
    if isinstance(subject, Promotion | Group | Hierarchy) or i is None or j is None:
        raise ArgumentError(
            "Give either the result of promote, a decision, or a matrix and two alternatives to equate."
        )
    return Report(worked_equating(equating(subject, i, j)))
