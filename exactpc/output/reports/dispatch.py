"""`report`, which finds the report for any result."""

from collections.abc import Callable
from typing import Any

from exactpc.decisions.decision import Decision
from exactpc.decisions.overturning.results import Overturning
from exactpc.decisions.review import Review
from exactpc.errors import ArgumentError
from exactpc.manipulation.audit.audit import Audit
from exactpc.manipulation.repair import Repair
from exactpc.manipulation.results import Promotion, Step
from exactpc.matrix.core import Matrix
from exactpc.measures.catalogue.measure import Catalogue, Measure
from exactpc.measures.efficiency import Efficiency
from exactpc.measures.spectra.exact import Eigenpair
from exactpc.output.formats.document import Document
from exactpc.output.formats.report import Report
from exactpc.output.reports.basis import basis_report
from exactpc.output.reports.changes.audit import audit_report
from exactpc.output.reports.changes.promotion import promotions_report, step_report
from exactpc.output.reports.changes.repair import repair_report
from exactpc.output.reports.decisions.decision import decision_report
from exactpc.output.reports.decisions.overturning import overturning_report
from exactpc.output.reports.efficiency import efficiency_report
from exactpc.output.reports.eigenpair import eigenpair_report
from exactpc.output.reports.matrix import matrix_report
from exactpc.output.reports.measures import catalogue_report, measure_report
from exactpc.output.reports.proofs.axioms import axioms_report
from exactpc.output.reports.proofs.cases import cases_report
from exactpc.output.reports.proofs.frequency import frequency_data, frequency_report
from exactpc.output.reports.proofs.statement import DataReport
from exactpc.output.reports.proofs.verdict import verdict_report
from exactpc.output.reports.proofs.verification import verification_report
from exactpc.output.reports.reading import reading_report
from exactpc.output.reports.study import study_report
from exactpc.paper.claims.findings import Verification
from exactpc.paper.study.result import Study
from exactpc.proving.axioms.table import Axioms
from exactpc.proving.by_cases.answers import Cases
from exactpc.proving.counting.frequency import Frequency
from exactpc.proving.verdict import Verdict
from exactpc.reading.showing import Reading
from exactpc.tie_space.space import TieSpace

_REPORTS: dict[type, Callable[[Any], Document]] = {
    Audit: audit_report,
    Axioms: lambda found: axioms_report([found]),
    Catalogue: catalogue_report,
    Cases: cases_report,
    Eigenpair: eigenpair_report,
    Decision: lambda decision: decision_report(Review(decision)),
    Overturning: overturning_report,
    Efficiency: efficiency_report,
    Matrix: matrix_report,
    Measure: measure_report,
    Promotion: lambda promotion: promotions_report([promotion]),
    Reading: reading_report,
    Repair: repair_report,
    Step: step_report,
    Study: study_report,
    TieSpace: lambda space: basis_report(space.n),
    Verdict: verdict_report,
    Verification: verification_report,
}


def report(subject: object) -> Report:
    """Describe a matrix, a decision, a result, a verdict or a tie space.

    Parameters
    ----------
    subject
        Any object of the package that a notebook would typeset.

    Returns
    -------
    A `Report`, which gives text, Markdown or LaTeX.

    Examples
    --------
    >>> import exactpc as pc
    >>> report(pc.additive([[0, 0.5], [-0.5, 0]]))
    A = [    0  1/2 ]
        [ -1/2    0 ]
    <BLANKLINE>
    2 alternatives, additive, exact arithmetic. In order, they are e1 and e2.
    """
    if isinstance(subject, Frequency):
        return DataReport(frequency_report(subject), frequency_data(subject))
    for kind, write in _REPORTS.items():
        if isinstance(subject, kind):
            return Report(write(subject))
    raise ArgumentError(f"There is no report for a {type(subject).__name__}. Give one of exactpc's results.")
