"""Save a matrix. docs/reference/formats.md specifies the formats."""

import csv
import io
import os
import re

from exactpc.arithmetic import forms
from exactpc.decisions.decision import Decision
from exactpc.errors import ArgumentError, ExactPCError, LimitError, quote
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.entries import declarations, shown_rows
from exactpc.output.formats.json_data import to_json
from exactpc.output.reports.matrix import matrix_data
from exactpc.output.saving.atomic import require_writable, write_atomically
from exactpc.output.saving.decisions import write_decision
from exactpc.output.saving.factored import factored, factored_data
from exactpc.reading.options import Options
from exactpc.reading.picking import read_one
from exactpc.reading.sources.saved import SYMBOLS_ROW
from exactpc.support.paths import FilePath, checked_path
from exactpc.support.versions import FACTORED_FORMAT_VERSION, FORMAT_VERSION, SYMBOLIC_FORMAT_VERSION

# A spreadsheet would run a label that starts with one of these, but not after an apostrophe.
_NEEDS_APOSTROPHE = re.compile(r"\s*[=+\-@']|[\t\r\n]")
_DELIMITERS = {"": ",", ".csv": ",", ".tsv": "\t", ".txt": "\t"}


def write(A: Matrix | Decision, path: FilePath) -> None:
    """Save a matrix or a decision, atomically, in a file that reads back equal and with the same labels.

    Parameters
    ----------
    A
        A matrix, for `read`, or a group or a hierarchy, for `read_decision`.
    path
        Its ending picks the format: .csv or none, .tsv or .txt for tabs, or .json. A decision needs .json.

    Examples
    --------
    >>> import exactpc as pc, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write(pc.sample("house"), f"{folder}/house.csv")
    ...     pc.read(f"{folder}/house.csv") == pc.sample("house")
    True
    """
    if isinstance(A, Decision):
        write_decision(A, checked_path(path))
        return
    require_matrix(A)
    name = checked_path(path)
    ending = matrix_format(name)
    require_writable(name)
    content = (_to_json(A) if ending == ".json" else _to_csv(A, _DELIMITERS[ending])).encode()
    # Exact results can outgrow what the reader accepts, and such a file would be lost work.
    try:
        copy = read_one(content, Options())
    except ExactPCError as error:
        raise LimitError(f"Nothing was saved, because the file could not be read back. {error}") from None
    if A.arithmetic == "symbolic" and copy != A:
        raise ArgumentError(
            "Nothing was saved, because the file would read back with other symbols. Use plain Symbol objects "
            "with names such as x or a12, not Dummy ones, and call none of them pi."
        )
    write_atomically(name, content)


def matrix_format(path: str) -> str:
    ending = os.path.splitext(path)[1].lower()
    if ending != ".json" and ending not in _DELIMITERS:
        raise ArgumentError(f"Cannot save as {quote(ending)}. End the name with .csv, .tsv, .txt or .json.")
    return ending


def _to_csv(matrix: Matrix, delimiter: str) -> str:
    labels = ["'" + label if _NEEDS_APOSTROPHE.match(label) else label for label in matrix.labels]
    spell = repr if matrix.arithmetic == "float" else forms.text
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter)
    symbolic, short = matrix.arithmetic == "symbolic", factored(matrix)
    # A reader checks the version only of a corner that says exact or float.
    version = SYMBOLIC_FORMAT_VERSION if symbolic else FACTORED_FORMAT_VERSION if short else FORMAT_VERSION
    writer.writerow([f"exactpc {version} {'exact' if symbolic else matrix.arithmetic}", *labels])
    rows = short.cells if short else ([None if x is None else spell(x) for x in row] for row in shown_rows(matrix))
    writer.writerows([label, *row] for label, row in zip(labels, rows, strict=True))
    if short:
        writer.writerows([name, *pieces] for name, pieces in short.shifts.items())
    if symbolic:
        writer.writerow([SYMBOLS_ROW, " ".join(declarations(matrix))])
    return text.getvalue()


def _to_json(matrix: Matrix) -> str:
    if short := factored(matrix):
        return to_json({"format": FACTORED_FORMAT_VERSION, "matrix": factored_data(matrix, short)})
    return to_json({"format": FORMAT_VERSION, "matrix": matrix_data(matrix)})
