"""Pictures of a decision: what makes up each priority, and how first place depends on the criteria's shares."""

import math
from typing import Any

from exactpc.arithmetic.forms import rough_float
from exactpc.decisions.decision import Decision, synthesis_of
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.overturning.results import Overturning
from exactpc.output.plots.canvas import BLUE, GREY, label_text, new_figure

_MOST_SERIES, _MOST_PANELS, _MOST_LABELS = 10, 12, 40
_PANELS_IN_A_ROW = 4


def _floats(values: Any) -> Any:
    import numpy as np

    return np.array([rough_float(value) for value in values])


def _bar_axes(axes: Any, synthesis: Synthesis, title: str, unit: str) -> None:
    labels = [label_text(synthesis.tree.alternatives[k]) for k in _order(synthesis)]
    axes.set(title=title, xlabel=unit, ylim=(len(labels) - 0.5, -0.5))
    if len(labels) <= _MOST_LABELS:
        axes.set_yticks(range(len(labels)), labels)
    axes.spines[["top", "right"]].set_visible(False)


def _legend(axes: Any, handles: list[Any], names: list[str]) -> None:
    # Given like this, a name that starts with an underscore is not dropped.
    axes.legend(handles, list(map(label_text, names)), loc="upper left", bbox_to_anchor=(1, 1), frameon=False)


def _order(synthesis: Synthesis) -> list[int]:
    return [k for group in synthesis.ranking for k in group]


def _height(synthesis: Synthesis) -> float:
    return min(8, max(3, 0.35 * len(synthesis.tree.alternatives) + 1.5))


def decision_figure(decision: Decision) -> Any:
    synthesis = synthesis_of(decision)
    synthesis.require_numbers("a plot")
    # A share can move only if two criteria have weight.
    count = min(len(synthesis.tree.children), _MOST_PANELS) * (synthesis.tree.panel.mean.n > 1)
    rows = math.ceil(count / _PANELS_IN_A_ROW)
    figure = new_figure(12, _height(synthesis) + 2.6 * rows)
    top, bottom = figure.subfigures(2, height_ratios=(_height(synthesis), 2.6 * rows)) if rows else (figure, None)
    (_contributions if synthesis.tree.children else _members)(top.subplots(), synthesis)
    if bottom is not None:
        _sensitivity(bottom, synthesis, count, rows)
    return figure


def _contributions(axes: Any, synthesis: Synthesis) -> None:
    import numpy as np

    order, children = _order(synthesis), synthesis.nodes[0].children
    parts, names = (
        np.array([_floats(synthesis.contributions(child))[order] for child in children]),
        [str(child.label) for child in children],
    )
    if synthesis.in_logs:  # factors stack as logarithms, here measured from the least of each criterion
        parts = np.log(parts / parts.min(axis=1, keepdims=True))
    if len(parts) > _MOST_SERIES:
        kept = np.sort(np.argsort(-parts.sum(axis=1))[: _MOST_SERIES - 1])
        parts, names = (
            np.vstack([parts[kept], np.delete(parts, kept, 0).sum(axis=0)]),
            [*(names[k] for k in kept), "all the others"],
        )
    starts = np.cumsum(parts, axis=0) - parts
    bars = [
        axes.barh(range(len(order)), part, 0.6, left=start, edgecolor="white")
        for part, start in zip(parts, starts, strict=True)
    ]
    axes.bar_label(bars[-1], [f"{priority:.3f}" for priority in _floats(synthesis.priorities)[order]], padding=4)
    unit = "logarithm of the total, above the worst under each criterion" if synthesis.in_logs else "priority"
    _bar_axes(axes, synthesis, f"Contributions of the criteria, {synthesis.rule} synthesis", unit)
    axes.set_xlim(0, 1.08 * (parts.sum(axis=0).max() or 1))
    _legend(axes, bars, names)


def _members(axes: Any, synthesis: Synthesis) -> None:
    import numpy as np

    order, panel = _order(synthesis), synthesis.tree.panel
    bars = axes.barh(range(len(order)), _floats(synthesis.priorities)[order], 0.6, color=BLUE, alpha=0.5)
    own = np.array([_floats(synthesis.weighing.priorities(M))[order] for M in panel.aligned])
    places = np.arange(len(order)) + np.linspace(-0.25, 0.25, len(own) + 2)[1:-1, None]
    if len(own) <= _MOST_SERIES:
        _legend(axes, [bars, *map(axes.scatter, own, places)], ["the group", *(panel.names or ())])
    else:
        _legend(axes, [bars, axes.scatter(own, places, s=6, color="black", alpha=0.3)], ["the group", "a member"])
    _bar_axes(axes, synthesis, "The group's priorities, and each member's own", "priority")


def _sensitivity(figure: Any, synthesis: Synthesis, count: int, rows: int) -> None:
    import numpy as np

    from exactpc.decisions.overturning.tipping import share_points, totals_with_share

    root, shown, shares = synthesis.nodes[0], _order(synthesis)[:_MOST_SERIES], np.linspace(0, 1, 101)
    weights, points = _floats(synthesis.local[0]), share_points(synthesis)
    grid = figure.subplots(rows, min(count, _PANELS_IN_A_ROW), sharey=True, squeeze=False)
    figure.suptitle("Sensitivity to each criterion's share. Dashed: the share now. Dotted: first place changes.")
    for axes, k in zip(grid.flat, np.sort(np.argsort(-weights)[:count]), strict=False):
        start, end = (totals_with_share(synthesis, 0, k, share) for share in (0, 1))
        totals = start + np.outer(shares, end - start)
        totals = np.exp(totals - totals.max(axis=1, keepdims=True)) if synthesis.in_logs else totals
        lines = axes.plot(shares, (totals / totals.sum(axis=1, keepdims=True))[:, shown])
        axes.axvline(weights[k], color="black", linestyle="--", linewidth=1)
        for point in (point for point in points if point.path == root.children[k].path):
            axes.axvline(point.approximate, color="black", linestyle=":", linewidth=1)
        axes.set(xlabel=label_text(root.panel.labels[k]), xlim=(0, 1))
        axes.spines[["top", "right"]].set_visible(False)
    for axes in grid.flat[count:]:
        axes.set_visible(False)
    for axes in grid[:, 0]:
        axes.set_ylabel("priority")
    _legend(grid[0, -1], lines, [synthesis.tree.alternatives[k] for k in shown])


def overturning_figure(result: Overturning) -> Any:
    import numpy as np

    before, after = synthesis_of(result.original), synthesis_of(result.decision)
    before.require_numbers("a plot")
    order, figure = _order(before), new_figure(9, _height(before) + 1)
    axes = figure.subplots()
    bars = [
        axes.barh(np.arange(len(order)) + offset, _floats(synthesis.priorities)[order], 0.4, color=colour)
        for offset, colour, synthesis in ((-0.2, GREY, before), (0.2, BLUE, after))
    ]
    _bar_axes(axes, before, f"Making {label_text(result.alternative)} the leader: {result.method} method", "priority")
    _legend(axes, bars, ["before", "after"])
    return figure
