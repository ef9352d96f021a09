"""The paper's five figures, and one of the distance beyond the optimum."""

import math
from typing import Any

from exactpc.output.plots.canvas import BLUE, GREEN, GREY, ORANGE, new_figure
from exactpc.paper.study.chunks import CI_BIN
from exactpc.paper.study.result import Row, select
from exactpc.paper.study.settings import METHODS, STRATEGIES, Settings

_STYLES = {"greedy": (BLUE, "o"), "bubble": (ORANGE, "s"), "optimal": (GREEN, "^")}
_STRATEGY_NAMES = {"LBN": "LBN: promote the last by number", "LBR": "LBR: promote the last in the ranking"}
# A mean of fewer runs is mostly noise, and would hide the rest.
_FEWEST_RUNS = 30
_BANDS = "Bands are 95% confidence intervals over profiles."
_CAPTION = {"fontsize": 9, "color": "dimgrey"}


def study_figures(settings: Settings, tables: dict[str, list[Row]]) -> dict[str, Any]:
    arsi = "mean ARSI, M = " + ("ln 9" if settings.arsi_bound == "nine" else "largest entry")
    return {
        "steps": _against_size("Steps against the number of alternatives", "mean steps", tables["steps"], METHODS),
        "steps_by_ci": _against_ci(tables["steps_by_ci"]),
        "distance_by_step": _by_step(
            "Distance from the input, step by step", "mean Frobenius distance", settings, tables["distance_by_step"]
        ),
        "arsi": _arsi(arsi, tables["arsi"]),
        "arsi_by_step": _by_step("ARSI, step by step", arsi, settings, tables["arsi_by_step"]),
        "excess": _against_size(
            "How much farther than the optimum", "mean extra distance, %", tables["excess"], METHODS[:2], 100
        ),
    }


def _panels(title: str, rows: int, columns: int, **sharing: Any) -> tuple[Any, Any]:
    figure = new_figure(1.5 + 4.5 * columns, 1 + 3.2 * rows)
    figure.suptitle(title, fontweight="bold")
    figure.supxlabel(_BANDS, **_CAPTION)
    panels = figure.subplots(rows, columns, squeeze=False, **sharing)
    for panel in panels.flat:
        panel.spines[["top", "right"]].set_visible(False)
        panel.grid(axis="y", alpha=0.25)
    return figure, panels


def _curve(panel: Any, rows: list[Row], x: str, factor: float = 1, offset: float = 0, **style: Any) -> None:
    places = [row[x] + offset for row in rows]
    value, low, high = (
        [math.nan if row[name] is None else row[name] * factor for row in rows] for name in ("value", "low", "high")
    )
    (line,) = panel.plot(places, value, markersize=4, **style)
    panel.fill_between(places, low, high, color=line.get_color(), alpha=0.2, linewidth=0)
    if x != "ci_from":
        panel.xaxis.get_major_locator().set_params(integer=True, min_n_ticks=1)


def _against_size(title: str, label: str, rows: list[Row], methods: tuple[str, ...], factor: float = 1) -> Any:
    figure, (panels,) = _panels(title, 1, 2, sharey=True)
    for panel, strategy in zip(panels, STRATEGIES, strict=True):
        for method in methods:
            colour, marker = _STYLES[method]
            _curve(
                panel,
                select(rows, method=method, strategy=strategy),
                "n",
                factor,
                color=colour,
                marker=marker,
                label=method,
            )
        panel.set(title=_STRATEGY_NAMES[strategy], xlabel="alternatives, n")
    panels[0].set(ylabel=label, ylim=(0, None))
    panels[0].legend()
    return figure


def _against_ci(rows: list[Row]) -> Any:
    figure, (steps, counts) = _panels(
        "Steps and matrices against inconsistency, all sizes together", 2, 2, sharex=True, sharey="row"
    )
    enough = [row for row in rows if row["observations"] >= _FEWEST_RUNS] or rows
    for upper, lower, strategy in zip(steps, counts, STRATEGIES, strict=True):
        for method in METHODS[:2]:
            _curve(
                upper,
                select(enough, method=method, strategy=strategy),
                "ci_from",
                offset=CI_BIN / 2,
                color=_STYLES[method][0],
                label=method,
            )
        bins = select(rows, method="greedy", strategy=strategy)
        lower.bar(
            [row["ci_from"] for row in bins], [row["observations"] for row in bins], CI_BIN, align="edge", color=GREY
        )
        upper.set(title=_STRATEGY_NAMES[strategy])
        lower.set(xlabel=f"CI, in bins of {CI_BIN}", yscale="log")
    steps[0].set(ylabel=f"mean steps, in bins of {_FEWEST_RUNS} or more", ylim=(0, None))
    counts[0].set(ylabel="matrices")
    steps[0].legend()
    figure.supxlabel(f"{_BANDS} The mix of sizes differs between bins, which alone moves bubble under LBR.", **_CAPTION)
    return figure


def _by_step(title: str, label: str, settings: Settings, rows: list[Row]) -> Any:
    from matplotlib import colormaps

    figure, panels = _panels(f"{title} (over the runs that take that step)", 2, 2, sharey=True)
    enough = [row for row in rows if row["observations"] >= _FEWEST_RUNS] or rows
    shown = settings.sizes[:: -(-len(settings.sizes) // 8)]
    for line, method in zip(panels, METHODS[:2], strict=True):
        for panel, strategy in zip(line, STRATEGIES, strict=True):
            for k, n in enumerate(shown):
                colour = colormaps["viridis"](0.85 * k / max(1, len(shown) - 1))
                _curve(
                    panel,
                    select(enough, n=n, method=method, strategy=strategy),
                    "step",
                    color=colour,
                    marker="o",
                    label=f"n = {n}",
                )
            panel.set(title=f"{method}, {strategy}", xlabel="step")
        line[0].set(ylabel=label)
    panels[0, 0].set(ylim=(0, None))
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside center right")
    return figure


def _arsi(label: str, rows: list[Row]) -> Any:
    figure, ((panel,),) = _panels("ARSI of the input against its size", 1, 1)
    _curve(panel, rows, "n", color=BLUE, marker="o")
    panel.set(xlabel="alternatives, n", ylabel=label, ylim=(0, 1.2 * max(row["value"] for row in rows) or 1))
    return figure
