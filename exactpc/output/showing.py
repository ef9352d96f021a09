"""The far end of the hook in `typeset`: the forms in which a result shows itself."""

from typing import Any

from exactpc import limits
from exactpc.arithmetic import intake
from exactpc.manipulation.results import Outcome, working_of
from exactpc.matrix.core import Matrix
from exactpc.measures.catalogue.measure import Measure
from exactpc.measures.spectra.exact import Eigenpair, solution_of
from exactpc.output.formats.displays import display_lines
from exactpc.output.formats.document import Equations, Math
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.report import Report
from exactpc.output.reports import measures, parts
from exactpc.output.reports.dispatch import report
from exactpc.output.reports.proofs.frequency import wording_of
from exactpc.output.reports.proofs.statement import DataReport, Wording
from exactpc.output.reports.proofs.verdict import verdict_report
from exactpc.paper.study.result import Study
from exactpc.proving.counting.frequency import Frequency
from exactpc.proving.verdict import Verdict, claim_of


def formula(subject: object) -> str | None:
    """The subject as mathematics alone, for front ends that show no Markdown."""
    opening, matrix = [], subject
    if isinstance(subject, Outcome):
        opening, matrix = (
            [f"d^2 = {Figure(working_of(subject).distance_squared, parts.FORMULA_ROOM).latex()}"],
            working_of(subject).view,
        )
    elif isinstance(subject, Eigenpair):
        opening = [rf"\lambda_{{\max}} = {Figure(solution_of(subject).value, parts.FORMULA_ROOM).latex()}"]
    elif isinstance(subject, Frequency):
        opening = [rf"\text{{holds on {subject.holds:,} of {subject.of:,} matrices with }} n = {subject.n}"]
    elif isinstance(subject, Verdict):
        opening, matrix = [rf"\text{{{subject.status} for }} n = {subject.n}"], subject.counterexample
        if isinstance(matrix, tuple):
            equations = (block for block in verdict_report(subject) if isinstance(block, Equations))
            opening += [line for block in equations for line in display_lines(block, full=False)]
            opening += [Figure(intake.read_number(x)).latex() for x in matrix[subject.matrices :]]
        if subject.status == "proved" and (subject.within is not None or subject.assumed):
            opening.append(r"\text{under the given restrictions}")
    if isinstance(matrix, Matrix) and matrix.n <= limits.MAX_PRINTED_MATRIX_SIZE:
        opening += display_lines(parts.matrix_equation(matrix), full=False)
    return "$$" + r" \qquad ".join(opening) + "$$" if opening else None


def markdown(subject: object) -> str:
    return report(subject).to_markdown()


def statement(result: Verdict | Frequency) -> DataReport:
    said = wording_of(result) if isinstance(result, Frequency) else Wording(claim_of(result), result.status, result.n)
    return DataReport(said.document, said.data)


def definition(measure: Measure) -> list[Math]:
    return measures.definition(measure)


def worked_measure(measure: Measure, matrix: Matrix | None) -> Report:
    return Report(measures.worked_measure(measure, matrix))


def text(subject: object) -> str:
    return repr(report(subject))


def figures(study: Study) -> dict[str, Any]:
    from exactpc.output.plots.study import study_figures

    return study_figures(study.settings, study.tables)
