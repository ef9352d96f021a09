"""The verdicts on the paper's claims, as a report and as JSON data."""

from exactpc.claims.findings import Finding, Verification
from exactpc.formats.document import Document, Grid, Heading, Paragraph
from exactpc.formats.json_data import Data, envelope
from exactpc.reports.matrix import matrix_data
from exactpc.reports.parts import matrix_equation

_INTRODUCTION = (
    "The paper is 'Establishing a leader in a pairwise comparisons method' by Szybowski, Kułakowski, Mazurek "
    "and Ernst (arXiv:2403.14885), on whose work this package rests. Its claims are derived again below. "
    "Corrections are offered to help its readers, and each comes with evidence that can be checked. "
    "In its Monte Carlo study, LBN promotes the last alternative by number, and LBR the last in the ranking."
)


def _finding_blocks(finding: Finding) -> Document:
    differs = (
        ""
        if finding.verdict == finding.documented
        else f" This DIFFERS from the documented verdict, {finding.documented}."
    )
    blocks: Document = [
        Heading(finding.id),
        Paragraph(f"Claim: {finding.statement}"),
        Paragraph(f"Verdict: {finding.verdict} ({finding.evidence}).{differs} {finding.detail}"),
    ]
    return blocks if finding.witness is None else [*blocks, matrix_equation(finding.witness)]


def verification_report(verification: Verification) -> Document:
    findings = list(verification.findings.values())
    details = [block for finding in findings for block in _finding_blocks(finding)]
    if len(findings) == 1:
        return details
    rows = [[finding.id, finding.verdict, finding.evidence] for finding in findings]
    closing = (
        f"These verdicts differ from the documented ones: {', '.join(verification.differences)}."
        if verification.differences
        else f"All {len(findings)} derived verdicts agree with the documented ones."
    )
    return [
        Heading("What the paper claims, and what holds", 1),
        Paragraph(_INTRODUCTION),
        *details,
        Heading("Summary"),
        Grid(["claim", "verdict", "evidence"], rows),
        Paragraph(closing),
    ]


def verification_data(verification: Verification) -> Data:
    claims = [
        vars(finding) | {"witness": finding.witness and matrix_data(finding.witness)}
        for finding in verification.findings.values()
    ]
    return {**envelope("verify"), "claims": claims, "differences": verification.differences}
