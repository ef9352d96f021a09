"""A verdict as a report."""

from exactpc import limits
from exactpc.output.formats.document import Block, Document, Paragraph
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_report
from exactpc.proving.verdict import Verdict, summary_of

_LETTERS = {"additive": "ABCDEFGHIJKLMNOPQRST", "multiplicative": "MNPQRSTUVWXYZABCDEFG"}


def verdict_report(verdict: Verdict) -> Document:
    summary = summary_of(verdict)
    if verdict.counterexample is None:
        return [Paragraph(f"{summary[0].upper()}{summary[1:]}.")]
    blocks: list[Block] = [Paragraph("Refuted. The claim fails, in exact arithmetic, on")]
    found = verdict.counterexample
    if not isinstance(found, tuple):
        return blocks + matrix_report(found)[:1]
    matrices, scalars = found[: verdict.matrices], found[verdict.matrices :]
    for letter, matrix in zip(_LETTERS[verdict.kind], matrices, strict=False):
        fits = matrix.n <= limits.MAX_PRINTED_MATRIX_SIZE
        blocks += [parts.matrix_equation(matrix, letter)] if fits else matrix_report(matrix)
    if scalars:
        blocks.append(Paragraph(f"with the scalar{'s' * (len(scalars) > 1)} {', '.join(map(str, scalars))}."))
    return blocks
