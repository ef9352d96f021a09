"""The verdicts on the paper's claims, as a report and as JSON data."""

import re

from exactpc.output.formats.document import Document, Grid, Heading, Inline, Math, Paragraph
from exactpc.output.formats.json_data import Data, envelope
from exactpc.output.reports.matrix import matrix_data
from exactpc.output.reports.parts import matrix_equation
from exactpc.paper.claims.catalogue import NOTES, SECTIONS
from exactpc.paper.claims.evidence import PROVED, SIMULATION, listed
from exactpc.paper.claims.findings import Finding, Prose, Verification, marked

_SUBJECT = (
    "This note checks the paper by Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise "
    "comparisons method (arXiv:2403.14885)."
)
# What is said of one claim with each verdict, and of several.
_OUTCOMES = {
    "holds": ("holds", "hold"),
    "misprint": ("has a misprint", "have a misprint"),
    "false": ("is false", "are false"),
    "reproduced": ("is reproduced by simulation", "are reproduced by simulation"),
    "partly reproduced": ("is partly reproduced", "are partly reproduced"),
    "not reproduced": ("is not reproduced", "are not reproduced"),
    "undecided": ("is undecided", "are undecided"),
}
_METHODS = {
    PROVED: Prose(
        "A proof for all $n$ is a theorem in the file that exactpc verify writes in the format coq. Coq checks that "
        "file; this run did not run Coq. The run itself works on a plain transcription of the paper's definitions, "
        "and compares the package's functions with it."
    ),
    SIMULATION: Prose(
        "The paper leaves some choices of its simulation open. Here profiles are uniform on $[1, 9]$, each $r_ij$ "
        "with $i < j$ is uniform on $[1/alpha, alpha]$ with $r_ji = 1/r_ij$, the seed is $0$, and intervals have 95% "
        "confidence. LBN promotes the last alternative by number, and LBR the last in the ranking."
    ),
}
_LATEX = {"<=": r"\le", ">=": r"\ge", "±": r"\pm", "ln": r"\ln", "alpha": r"\alpha", "EQ": r"\mathrm{EQ}"}


def _formula(text: str) -> Math:
    latex = re.sub(r"_(\w+)", r"_{\1}", re.sub(r"[{}]", r"\\\g<0>", text))
    return Math(text, re.sub("|".join(_LATEX), lambda match: _LATEX[match[0]], latex))


def _line(*texts: str) -> tuple[Inline, ...]:
    pieces = "".join(map(marked, texts)).split("$")
    return tuple(_formula(piece) if k % 2 else piece for k, piece in enumerate(pieces))


def _finding_blocks(finding: Finding) -> Document:
    differs = finding.verdict != finding.documented
    warning = f" This DIFFERS from the documented verdict, {finding.documented}." if differs else ""
    evidence = Prose(re.sub(r"\bn\b", "$n$", finding.evidence))
    blocks: Document = [
        Heading(finding.id),
        Paragraph(_line(f"Claim (Section {SECTIONS[finding.id]}): ", finding.statement)),
        Paragraph(_line(f"Verdict: {finding.verdict} (", evidence, f").{warning} ", finding.detail)),
    ]
    if finding.witness is not None:
        blocks.append(matrix_equation(finding.witness))
    if finding.id in NOTES:
        blocks.append(Paragraph(_line("Note: ", NOTES[finding.id])))
    in_coq = f" In the Coq file: {listed(finding.theorems)}." if finding.theorems else ""
    return [*blocks, Paragraph((*_line(finding.checked), in_coq))]


def _summary(findings: list[Finding]) -> Document:
    found = {verdict: [finding.id for finding in findings if finding.verdict == verdict] for verdict in _OUTCOMES}
    counts = [
        f"{len(ids)} {_OUTCOMES[verdict][len(ids) > 1]}"
        + ("" if verdict in ("holds", "reproduced") else f" ({', '.join(ids)})")
        for verdict, ids in found.items()
        if ids
    ]
    rows = [[finding.id, SECTIONS[finding.id], finding.verdict, finding.evidence] for finding in findings]
    return [
        Heading("Summary"),
        Paragraph(f"{_SUBJECT} Of {len(findings)} claims, {listed(counts)}."),
        Grid(["claim", "section", "verdict", "evidence"], rows),
    ]


def verification_report(verification: Verification) -> Document:
    findings = list(verification.findings.values())
    details = [block for finding in findings for block in _finding_blocks(finding)]
    methods = [Paragraph(_line(text)) for kind, text in _METHODS.items() if any(kind in f.evidence for f in findings)]
    if len(findings) == 1:
        return [*details, *methods]
    agreement = (
        f"These verdicts differ from the documented ones: {', '.join(verification.differences)}."
        if verification.differences
        else f"All {len(findings)} derived verdicts agree with the documented ones."
    )
    return [
        Heading("What the paper claims, and what holds", 1),
        *_summary(findings),
        *details,
        Heading("Method"),
        *methods,
        Paragraph(f"The command exactpc verify repeats these checks. {agreement}"),
    ]


def verification_data(verification: Verification) -> Data:
    claims = [
        vars(finding) | {"witness": finding.witness and matrix_data(finding.witness)}
        for finding in verification.findings.values()
    ]
    return {**envelope("verify"), "claims": claims, "differences": verification.differences}
