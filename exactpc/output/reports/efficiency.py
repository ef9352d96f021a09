"""The efficiency of weights, as a report and as JSON data."""

from exactpc.measures.efficiency import Efficiency, source_of
from exactpc.output.formats.document import Document, Grid, Heading, Line, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, numbers_data
from exactpc.output.reports import parts

_SUBJECTS = {
    "eigenvector": "The eigenvector is",
    "geometric-mean": "The geometric means are",
    "column-mean": "The column means are",
    "given": "The given weights are",
}


def efficiency_sentence(result: Efficiency) -> str:
    subject = _SUBJECTS[result.weighting]
    in_floats = " In floats, a judgment counts as met within the tie tolerance." * (result.arithmetic == "float")
    if result.efficient:
        return f"{subject} efficient: no other weights fit every judgment as well, and one better.{in_floats}"
    others = [label for label in result.matrix.labels if label not in result.overrated]
    return (
        f"{subject} NOT efficient: every judgment of {parts.join(result.overrated)} against {parts.join(others)} is "
        f"overstated, so narrowing that gap fits those better and none worse.{in_floats}"
    )


def efficiency_report(result: Efficiency) -> Document:
    source = source_of(result)
    columns = [source.shown(improved) for improved in ([False] if result.efficient else [False, True])]
    rows: list[list[Line]] = [
        [label, *map(Figure, values)] for label, *values in zip(result.matrix.labels, *columns, strict=True)
    ]
    additive = " The weights are additive too: logarithms of priorities." * (result.matrix.kind == "additive")
    return [
        Heading("Efficiency", 1),
        Paragraph(f"{parts.describe(result.matrix)}{additive} {efficiency_sentence(result)}"),
        Grid(["", "weights", "better, and efficient"][: 1 + len(columns)], rows),
    ]


def efficiency_data(result: Efficiency) -> Data:
    better = None if result.efficient else numbers_data(source_of(result).shown(improved=True))
    return {
        "weighting": result.weighting,
        "efficient": result.efficient,
        "overrated": result.overrated,
        "better": better,
    }
