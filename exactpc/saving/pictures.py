"""Save a figure as a picture, and `plot`, which draws a result first."""

import io
import os
from typing import Any

from exactpc.auditing.audit import Audit
from exactpc.errors import ArgumentError, quote
from exactpc.manipulation.repair import Repair
from exactpc.manipulation.results import Promotion, working_of
from exactpc.optional import require
from exactpc.paths import FilePath, checked_path
from exactpc.plots.promotion import promotion_figure
from exactpc.saving.atomic import write_atomically

_FORMATS = (".png", ".pdf", ".svg")


def plot(result: Promotion | Repair | Audit, path: FilePath | None = None) -> Any:
    """Draw the weights before and after, and a heat map of the changed judgments. Needs the extra `plot`.

    An audit is drawn by its closest challenger. The matplotlib figure is returned, and saved if a .png, .pdf or
    .svg path is given.
    """
    if isinstance(result, Audit):
        nearest = list(result.nearest.values())
        result = result.closest or next((p for p in nearest if working_of(p).distance_squared), nearest[0])
    if not isinstance(result, Promotion | Repair):
        raise ArgumentError(f"Give the result of promote, repair or audit, not a {type(result).__name__}.")
    figure = promotion_figure(result)
    if path is not None:
        write_atomically(path, picture_bytes(figure, checked_path(path)))
    return figure


def picture_format(path: str) -> str:
    require("matplotlib", "plot")
    ending = os.path.splitext(path)[1].lower()
    if ending not in _FORMATS:
        raise ArgumentError(f"Cannot save a plot as {quote(path)}. End the name with .png, .pdf or .svg.")
    return ending[1:]


def picture_bytes(figure: Any, path: str) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=picture_format(path), dpi=150)
    return content.getvalue()
