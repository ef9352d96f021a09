"""A matrix, as a report and as JSON data."""

from exactpc import limits
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import declarations, shown_rows
from exactpc.output.formats.document import Document, Paragraph
from exactpc.output.formats.json_data import Data, numbers_data
from exactpc.output.reports import parts


def matrix_report(matrix: Matrix) -> Document:
    text = Paragraph(
        f"{parts.describe(matrix)} In order, they are {parts.join(matrix.labels, 30)}. {' '.join(matrix.notes)}".strip()
    )
    return [text] if matrix.n > limits.MAX_PRINTED_MATRIX_SIZE else [parts.matrix_equation(matrix), text]


def matrix_data(matrix: Matrix) -> Data:
    return {
        "kind": matrix.kind,
        "arithmetic": matrix.arithmetic,
        **({"symbols": declarations(matrix)} if matrix.arithmetic == "symbolic" else {}),
        "labels": matrix.labels,
        "notes": matrix.notes,
        "entries": [numbers_data(row) for row in shown_rows(matrix)],
    }
