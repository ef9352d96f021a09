"""A completed matrix, as a report and as JSON data."""

from exactpc.manipulation.completion import Completion
from exactpc.matrix.entries import has_missing_pairs
from exactpc.output.formats.document import Document, Heading, Paragraph
from exactpc.output.formats.json_data import Data, envelope
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_data


def completion_report(result: Completion) -> Document:
    if not has_missing_pairs(result.original):
        return [Paragraph("No pair is missing."), parts.entries(result.completed)]
    in_floats = result.method == "eigenvalue"
    rule = "the values that make lambda_max least, in floats" if in_floats else "what the least-squares weights imply"
    return [
        Heading("Completing the matrix", 1),
        Paragraph(f"{parts.describe(result.original, approximated=in_floats)} The missing pairs get {rule}."),
        parts.entries(result.completed),
        parts.scale_sentence(result),
    ]


def completion_data(result: Completion) -> Data:
    return {
        **envelope("complete"),
        "method": result.method,
        "filled": result.original.missing_pairs(),
        "matrix": matrix_data(result.completed),
    }
