"""The list of samples, as a report and as JSON data."""

from collections.abc import Mapping

from exactpc.output.formats.document import Document, Grid
from exactpc.output.formats.json_data import Data, envelope
from exactpc.reading.samples import DECISION_SOURCES, SOURCES, sample

_COLUMNS = ["name", "kind", "labels", "source"]


def _rows(sources: Mapping[str, str]) -> list[tuple[str, str, tuple[str, ...], str]]:
    found = ((name, sample(name), source) for name, source in sources.items())
    return [(name, getattr(item, "kind", "hierarchy"), item.labels, source) for name, item, source in found]


def samples_report() -> Document:
    rows = _rows(SOURCES | DECISION_SOURCES)
    return [Grid(_COLUMNS, [[name, kind, ", ".join(labels), source] for name, kind, labels, source in rows])]


def samples_data() -> Data:
    lists = {"samples": _rows(SOURCES), "decisions": _rows(DECISION_SOURCES)}
    return envelope("samples") | {
        key: [dict(zip(_COLUMNS, row, strict=True)) for row in rows] for key, rows in lists.items()
    }
