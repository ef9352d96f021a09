"""A verdict as a report."""

from exactpc.formats.document import Block, Document, Paragraph
from exactpc.matrix.core import Matrix
from exactpc.proving.verdict import Verdict, summary_of
from exactpc.reports.matrix import matrix_report


def verdict_report(verdict: Verdict) -> Document:
    summary = summary_of(verdict)
    if verdict.counterexample is None:
        return [Paragraph(f"{summary[0].upper()}{summary[1:]}.")]
    blocks: list[Block] = [Paragraph("Refuted. The claim fails, in exact arithmetic, on")]
    found = verdict.counterexample
    for argument in found if isinstance(found, tuple) else (found,):
        blocks += (
            matrix_report(argument)[:1] if isinstance(argument, Matrix) else [Paragraph(f"and the number {argument}")]
        )
    return blocks
