"""A study's sums as tables, and which of the paper's conclusions they bear out."""

from typing import Literal

from exactpc.measures.spectra.perron import Array
from exactpc.paper.study import statistics
from exactpc.paper.study.chunks import CI_BIN, LAST_CI_BIN, Key, Sums
from exactpc.paper.study.result import Conclusion, Row
from exactpc.paper.study.settings import PAPER_RUNS, Settings

# Many correlations are looked at, so one counts only at about three standard errors.
_WIDENING = 1.6
_NEGLIGIBLE = 0.1
# For each table: the measure behind it, and the columns that say what a row is about.
_TABLES = {
    "steps": ("steps", ("n", "method", "strategy")),
    "steps_by_ci": ("steps by ci", ("method", "strategy", "ci_from")),
    "steps_ci_correlation": ("correlation", ("n", "method", "strategy")),
    "distance_by_step": ("distance by step", ("n", "method", "strategy", "step")),
    "arsi": ("arsi", ("n",)),
    "arsi_by_step": ("arsi by step", ("n", "method", "strategy", "step")),
    "excess": ("excess", ("n", "method", "strategy")),
}


def tables(sums: Sums) -> dict[str, list[Row]]:
    """Each row has a `value`, the `low` and `high` ends of its 95% interval, and its `observations`."""
    found: dict[str, list[Row]] = {}
    for name, (measure, columns) in _TABLES.items():
        pooled: dict[tuple[str | float, ...], Array] = {}
        for key, block in sums.items():
            if key.measure == measure:
                fields = key._asdict() | {"step": key.place, "ci_from": round(key.place * CI_BIN, 2)}
                about = tuple(fields[column] for column in columns)
                pooled[about] = pooled.get(about, 0) + block
        estimate = statistics.correlation if measure == "correlation" else statistics.mean
        estimates = ((about, estimate(pooled[about])) for about in sorted(pooled))
        found[name] = [_row(columns, about, value) for about, value in estimates if value]
    for row in found["steps_by_ci"]:
        row["ci_to"] = None if row["ci_from"] >= LAST_CI_BIN * CI_BIN else round(row["ci_from"] + CI_BIN, 2)
    return found


def _row(columns: tuple[str, ...], about: tuple[str | float, ...], estimate: statistics.Estimate) -> Row:
    cells = zip((*columns, *estimate._fields), (*about, *estimate), strict=True)
    return {name: None if value != value else value for name, value in cells}  # NaN stands for no interval


def columns_of(name: str) -> list[str]:
    return [*_TABLES[name][1], *["ci_to"] * (name == "steps_by_ci"), *statistics.Estimate._fields]


def conclusions(settings: Settings, sums: Sums) -> dict[str, Conclusion]:
    three = [run for run in PAPER_RUNS if run != ("bubble", "LBR")]
    bound = "ln 9" if settings.arsi_bound == "nine" else "the largest entry"
    return {
        "steps-grow": _trend("Mean steps grow with n, except for bubble with LBR.", settings, sums, "steps", three),
        "bubble-lbr-steps": _trend(
            "For bubble with LBR, steps need not grow with n.",
            settings,
            sums,
            "steps",
            [("bubble", "LBR")],
            growth=False,
        ),
        "steps-ignore-ci": _independence(settings, sums),
        "arsi-grows": _trend("Mean ARSI grows with n.", settings, sums, "arsi", [("", "")], f"ARSI with M = {bound}"),
        "each-step": _each_step(sums),
    }


def _trend(
    statement: str,
    settings: Settings,
    sums: Sums,
    measure: str,
    runs: list[tuple[str, str]],
    subject: str = "",
    growth: bool = True,
) -> Conclusion:
    sizes = settings.sizes
    if len(sizes) < 2:
        return Conclusion(statement, "undecided", "A trend needs two sizes.")
    slopes, pieces = [], []
    for run in runs:
        means = [statistics.mean(sums[Key(measure, n, *run)]) for n in sizes]
        slopes.append(slope := statistics.trend(sizes, means))
        pieces.append(
            f"{subject or ' '.join(run)} goes from {means[0].value:.2f} "
            f"to {means[-1].value:.2f} (slope {slope.value:+.3f} ± {slope.error:.3f})"
        )
    detail = f"From n = {sizes[0]} to {sizes[-1]}, {'; '.join(pieces)}."
    if all(slope.low > 0 for slope in slopes):
        return Conclusion(statement, "reproduced" if growth else "not reproduced", detail)
    if any(slope.high <= 0 for slope in slopes):
        return Conclusion(statement, "not reproduced" if growth else "reproduced", detail)
    return Conclusion(statement, "undecided", detail + " More profiles would narrow the intervals.")


def _independence(settings: Settings, sums: Sums) -> Conclusion:
    statement = "Mean steps do not depend on CI."
    if settings.alphas == (1,) or settings.sizes == (2,):
        return Conclusion(statement, "undecided", "Every matrix is consistent.")
    dependent, pieces, largest = [], [], 0.0
    for run in PAPER_RUNS:
        found = [r for n in settings.sizes if (r := statistics.correlation(sums[Key("correlation", n, *run)]))]
        dependent.append(any(abs(r.value) > _WIDENING * r.error for r in found))
        largest = max([largest, *(abs(r.value) + r.error for r in found)])
        strongest = max(found, key=lambda r: abs(r.value), default=None)
        text = "steps never vary" if strongest is None else f"{strongest.value:+.2f} ± {strongest.error:.2f}"
        pieces.append(f"{' '.join(run)}, {text}")
    detail = f"The strongest correlation at one n is: {'; '.join(pieces)}."
    if not any(dependent) and largest > _NEGLIGIBLE:
        return Conclusion(statement, "undecided", detail + " More profiles would narrow the intervals.")
    return Conclusion(
        statement,
        "not reproduced" if all(dependent) else "partly reproduced" if any(dependent) else "reproduced",
        detail,
    )


def _each_step(sums: Sums) -> Conclusion:
    statement = "Each step raises the distance and lowers ARSI."
    blocks = [block for key, block in sums.items() if key.measure == "regular steps"]
    steps, regular = (round(sum(block[0, column] for block in blocks)) for column in (1, 2))
    verdict: Literal["reproduced", "not reproduced"] = "reproduced" if regular == steps else "not reproduced"
    return Conclusion(statement, verdict if steps else "undecided", f"That held in {regular:,} of {steps:,} steps.")
