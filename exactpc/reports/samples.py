"""The list of samples, as a report and as JSON data."""

from exactpc.formats.document import Document, Grid
from exactpc.formats.json_data import Data, envelope
from exactpc.reading.samples import SOURCES, sample

_COLUMNS = ["name", "kind", "labels", "source"]


def _rows() -> list[tuple[str, str, tuple[str, ...], str]]:
    return [(name, (A := sample(name)).kind, A.labels, source) for name, source in SOURCES.items()]


def samples_report() -> Document:
    return [Grid(_COLUMNS, [[name, kind, ", ".join(labels), source] for name, kind, labels, source in _rows()])]


def samples_data() -> Data:
    return {**envelope("samples"), "samples": [dict(zip(_COLUMNS, row, strict=True)) for row in _rows()]}
