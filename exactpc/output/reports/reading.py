"""The account of a file, as a report and as JSON data."""

from collections.abc import Callable, Sequence

from exactpc import limits
from exactpc.output.formats.document import Document, Grid, Heading, Line, Paragraph
from exactpc.output.formats.json_data import Data, envelope
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_data
from exactpc.reading.showing import LEFT_OUT, MatrixRead, OtherCells, Reading

_LONGEST_TEXT = 50


def reading_report(reading: Reading, reworded: Callable[[str], str] = str) -> Document:
    """The command line has the notes and errors `reworded`, to name its options."""
    faulty = [item for item in reading.matrices if item.error]
    total = len(reading.matrices)
    counts = [f"{total:,} matri{'x' if total == 1 else 'ces'}"] + [f"{len(faulty):,} faulty"] * bool(faulty)
    left_out = parts.plural(len(reading.left_out), "block") if reading.left_out else "Nothing"
    document: Document = [Heading("What was read", 1), Paragraph(f"{', '.join(counts)}. {left_out} left out.")]
    shown = sorted(reading.matrices, key=lambda item: item.error is None)[: limits.MAX_SHOWN_ITEMS]
    for item in sorted(shown, key=lambda item: item.number):
        document += _matrix(item, reworded)
    document += _more(total, "matrices")
    recognised = [block for block in reading.others if block.taken_as != LEFT_OUT]
    for title, blocks in (("Other cells", recognised), ("Left out", reading.left_out)):
        if blocks:
            document += [Heading(title), *_blocks(blocks, title == "Other cells")]
    return document


def _matrix(item: MatrixRead, reworded: Callable[[str], str]) -> Document:
    document: Document = [Heading(f"Matrix {item.number}" + (f": {item.name}" if item.name else ""))]
    source = f"From {_place(item.sheet, item.cells)}. " if item.cells else ""
    if item.matrix is None:
        first, *more = reworded(item.error or "").split("\n")
        return [*document, Paragraph(f"{source}Not read. {first}"), *(Paragraph(line.strip()) for line in more)]
    document += [Paragraph(source + parts.describe(item.matrix)), parts.entries(item.matrix)]
    document += (Paragraph(f"Note: {reworded(note)}") for note in item.matrix.notes)
    if item.inferences:
        rows: list[list[Line]] = [
            [
                inference.cell,
                " vs ".join(inference.pair),
                _short(inference.typed),
                _short(inference.read_as),
                inference.reason,
            ]
            for inference in item.inferences[: limits.MAX_SHOWN_ITEMS]
        ]
        document += [Grid(["cell", "pair", "typed", "read as", "why"], rows), *_more(len(item.inferences), "cells")]
    return document


def _blocks(blocks: Sequence[OtherCells], with_use: bool) -> Document:
    rows: list[list[Line]] = [
        [_place(block.sheet, block.cells), *[block.taken_as] * with_use, _short(block.text)]
        for block in blocks[: limits.MAX_SHOWN_ITEMS]
    ]
    return [Grid(["cells", *["taken as"] * with_use, "starting with"], rows), *_more(len(blocks), "blocks")]


def _more(total: int, what: str) -> Document:
    more = total - limits.MAX_SHOWN_ITEMS
    return [Paragraph(f"There are {more:,} more {what}, which the JSON format lists.")] if more > 0 else []


def _place(sheet: str | None, cells: str) -> str:
    return f"{sheet}!{cells}" if sheet and cells else cells


def _short(text: str) -> str:
    return text if len(text) <= _LONGEST_TEXT else text[: _LONGEST_TEXT - 3] + "..."


def reading_data(reading: Reading) -> Data:
    matrices = [
        item._asdict()
        | {
            "matrix": None if item.matrix is None else matrix_data(item.matrix),
            "inferences": [inference._asdict() for inference in item.inferences],
        }
        for item in reading.matrices
    ]
    return {**envelope("show"), "matrices": matrices, "others": [block._asdict() for block in reading.others]}
