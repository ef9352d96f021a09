"""The picture of a changed matrix."""

from typing import Any

from exactpc.arithmetic import forms
from exactpc.manipulation.repair import Repair
from exactpc.manipulation.results import Promotion, working_of
from exactpc.matrix.entries import has_missing_pairs, headline_weights, table_of
from exactpc.output.plots.canvas import BLUE, GREY, label_text, new_figure

_MOST_LABELS, _MOST_NUMBERS = 40, 10


def _title(result: Promotion | Repair) -> str:
    changed = working_of(result).distance_squared
    if isinstance(result, Repair):
        return f"Repair: {result.method} method" if changed else "CR is within the limit already"
    promoted = label_text(result.alternative)
    return f"Making {promoted} the leader: {result.method} method" if changed else f"{promoted} leads already"


def promotion_figure(result: Promotion | Repair) -> Any:
    import numpy as np

    working = working_of(result)
    view = working.baseline.view
    figure = new_figure(13, min(11, max(4.5, 0.4 * view.n + 2.5)))
    labels = [label_text(label) for label in view.labels]
    bars, heat = figure.subplots(1, 2, width_ratios=(1, 1.25))
    figure.suptitle(_title(result), fontweight="bold")
    places, additive = np.arange(view.n), view.kind == "additive"
    for offset, name, colour, matrix in ((-0.2, "before", GREY, view), (0.2, "after", BLUE, working.view)):
        values = headline_weights(matrix)
        bars.barh(places + offset, list(map(forms.to_float, values)), 0.4, color=colour, label=name)
    rule = result.ranked_by.replace("-", " ") if not has_missing_pairs(view) else "least squares"
    bars.set(title="Weights", xlabel="weight" if additive else f"priority by {rule}", ylim=(view.n - 0.5, -0.5))
    bars.legend()
    bars.spines[["top", "right"]].set_visible(False)
    change = working.table.to_numpy("additive") - table_of(view).to_numpy("additive")
    reach = float(np.nanmax(np.abs(change))) or 1.0
    image = heat.imshow(change, cmap="RdBu", vmin=-reach, vmax=reach, aspect="auto", interpolation="nearest")
    gaps = "" if not has_missing_pairs(view) else " (grey: missing)"
    heat.set(title=f"Change in each judgment, row against column{gaps}", facecolor=GREY)
    figure.colorbar(image, label="added" if additive else "logarithm of the factor")
    if view.n <= _MOST_LABELS:
        bars.set_yticks(places, labels)
        heat.set_yticks(places, labels)
        heat.set_xticks(places, labels, rotation=40, ha="right")
    for i, j in np.argwhere(np.abs(change) > 1e-9 * reach) if view.n <= _MOST_NUMBERS else ():
        text = f"{change[i, j]:+.3g}" if additive else f"×{np.exp(min(change[i, j], 700)):.3g}"
        heat.text(
            j,
            i,
            text,
            ha="center",
            va="center",
            fontsize=8,
            color="white" if abs(change[i, j]) > 0.6 * reach else "black",
        )
    return figure
