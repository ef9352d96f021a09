"""Save a figure as a picture, and `plot`, which draws a result first."""

import io
import os
from typing import Any

from exactpc.decisions.decision import Decision
from exactpc.decisions.overturning.results import Overturning
from exactpc.errors import ArgumentError, quote
from exactpc.manipulation.audit.audit import Audit
from exactpc.manipulation.repair import Repair
from exactpc.manipulation.results import Promotion, working_of
from exactpc.output.plots.decision import decision_figure, overturning_figure
from exactpc.output.plots.promotion import promotion_figure
from exactpc.output.saving.atomic import write_atomically
from exactpc.support.optional import require
from exactpc.support.paths import FilePath, checked_path

_FORMATS = (".png", ".pdf", ".svg")


def plot(result: Promotion | Repair | Audit | Decision | Overturning, path: FilePath | None = None) -> Any:
    """Draw a result. Needs the extra `plot`.

    Parameters
    ----------
    result
        A promotion or a repair is drawn as the weights before and after, with a heat map of the changed judgments.
        An audit is drawn by its closest challenger, a hierarchy by its contributions and its sensitivity, a group by
        its members, and an overturning by the priorities before and after.
    path
        Where to save the picture, ending in .png, .pdf or .svg. By default it is not saved.

    Returns
    -------
    The matplotlib figure.

    Examples
    --------
    >>> import exactpc as pc
    >>> plot(pc.promote(pc.sample("paper"), "e4")).axes[0].get_title()
    'Weights'
    """
    figure = _figure(result)
    if path is not None:
        write_atomically(path, picture_bytes(figure, checked_path(path)))
    return figure


def _figure(result: object) -> Any:
    if isinstance(result, Decision):
        return decision_figure(result)
    if isinstance(result, Overturning):
        return overturning_figure(result)
    if isinstance(result, Audit):
        nearest = list(result.nearest.values())
        result = result.closest or next((p for p in nearest if working_of(p).distance_squared), nearest[0])
    if not isinstance(result, Promotion | Repair):
        raise ArgumentError(
            f"Give a decision, or the result of promote, repair or audit, not a {type(result).__name__}."
        )
    return promotion_figure(result)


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
