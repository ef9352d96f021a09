"""A study's sums, turned into tables."""

from typing import Any

from exactpc.paper.study import statistics
from exactpc.paper.study.chunks import CI_BIN, LAST_CI_BIN, Sums
from exactpc.paper.study.result import Row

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
    found = {}
    for name, (measure, columns) in _TABLES.items():
        pooled: dict[tuple[Any, ...], Any] = {}
        for key, block in sums.items():
            if key.measure == measure:
                fields = key._asdict() | {"step": key.place, "ci_from": round(key.place * CI_BIN, 2)}
                about = tuple(fields[column] for column in columns)
                pooled[about] = pooled.get(about, 0) + block
        estimate = statistics.correlation if measure == "correlation" else statistics.mean
        estimates = ((about, estimate(pooled[about])) for about in sorted(pooled))
        found[name] = [dict(zip(columns, about, strict=True)) | _fields(value) for about, value in estimates if value]
    for row in found["steps_by_ci"]:
        row["ci_to"] = None if row["ci_from"] >= LAST_CI_BIN * CI_BIN else round(row["ci_from"] + CI_BIN, 2)
    return found


def _fields(estimate: statistics.Estimate) -> Row:
    return {name: None if value != value else value for name, value in estimate._asdict().items()}


def columns_of(name: str) -> list[str]:
    return [*_TABLES[name][1], *["ci_to"] * (name == "steps_by_ci"), *statistics.Estimate._fields]
