"""A matrix, as a report and as JSON data."""

from typing import TypeAlias

from exactpc import limits
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import declarations, shown_rows, table_of
from exactpc.output.formats.document import Document, Paragraph
from exactpc.output.formats.json_data import Data, number_data, numbers_data
from exactpc.output.reports import parts

# The data of cells, by their kind and the identity of their value.
KnownCells: TypeAlias = dict[tuple[str, int], Data | None]


def matrix_report(matrix: Matrix) -> Document:
    text = Paragraph(
        f"{parts.describe(matrix)} In order, they are {parts.join(matrix.labels, 30)}. {' '.join(matrix.notes)}".strip()
    )
    return [text] if matrix.n > limits.MAX_PRINTED_MATRIX_SIZE else [parts.matrix_equation(matrix), text]


def matrix_data(matrix: Matrix, known: KnownCells | None = None) -> Data:
    """Many matrices that repeat a few values are written faster if they are given one dict as `known`."""
    return {
        "kind": matrix.kind,
        "arithmetic": matrix.arithmetic,
        **({"symbols": declarations(matrix)} if matrix.arithmetic == "symbolic" else {}),
        "labels": matrix.labels,
        "notes": matrix.notes,
        "entries": _entries(matrix, known),
    }


def _entries(matrix: Matrix, known: KnownCells | None) -> list[list[Data | None]]:
    table, kind = table_of(matrix), matrix.kind
    if known is None or matrix.arithmetic != "exact" or table.graph is not None:
        return [numbers_data(row) for row in shown_rows(matrix)]
    for row in table.rows:
        for value in row:
            if (kind, id(value)) not in known:
                known[kind, id(value)] = number_data(table.arithmetic.in_kind(value, kind))
    return [[known[kind, id(value)] for value in row] for row in table.rows]
