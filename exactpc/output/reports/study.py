"""A study as a report and as JSON data."""

import dataclasses
from collections.abc import Sequence

from exactpc.output.formats.document import Document, Grid, Heading, Line, Math, Paragraph
from exactpc.output.formats.json_data import Data, envelope, number_data
from exactpc.paper.study.result import Row, Study, select
from exactpc.paper.study.settings import PAPER_RUNS


def _cell(rows: list[Row], factor: float, decimals: int) -> Line:
    if not rows:
        return ""
    (row,) = rows
    value = f"{row['value'] * factor:.{decimals}f}"
    if row["low"] is None:
        return Math(value, value)
    error = f"{(row['high'] - row['low']) / 2 * factor:.{decimals}f}"
    return Math(f"{value} ± {error}", rf"{value} \pm {error}")


def study_report(study: Study) -> Document:
    settings, tables = study.settings, study.tables

    def by_size(title: str, columns: Sequence[tuple[str, list[Row], float, int]]) -> Grid:
        rows: list[list[Line]] = [
            [f"n = {n}", *(_cell(select(found, n=n), factor, decimals) for _, found, factor, decimals in columns)]
            for n in settings.sizes
        ]
        return Grid([title, *(column[0] for column in columns)], rows)

    def runs_of(name: str, factor: float, decimals: int) -> list[tuple[str, list[Row], float, int]]:
        return [(f"{m} {s}", select(tables[name], method=m, strategy=s), factor, decimals) for m, s in PAPER_RUNS]

    document: Document = [
        Heading("Monte Carlo study", 1),
        Paragraph(
            f"{settings.matrices:,} matrices from {settings.profiles * len(settings.sizes):,} profiles and "
            f"{len(settings.alphas)} values of alpha; {settings.matrices * len(PAPER_RUNS):,} runs of greedy and "
            f"bubble, with the optimum beside them. Seed {settings.seed}, {settings.profile_draw} profiles, "
            f"{settings.noise_draw} noise, float arithmetic. LBN promotes the last by number, and LBR the last in the "
            f"ranking."
        ),
        by_size("mean steps", runs_of("steps", 1, 2)),
        by_size("% farther", runs_of("excess", 100, 1)),
        by_size("mean ARSI", [("of the input", tables["arsi"], 1, 3)]),
        Paragraph(
            "± is a 95% confidence interval, with each profile as one observation. 'Farther' is than the optimum, "
            "in the runs that change anything."
        ),
        Heading("The paper's conclusions"),
        *(Paragraph(f"{c.verdict.upper()}: {c.statement} {c.detail}") for c in study.conclusions.values()),
    ]
    if study.recheck is not None:
        runs, mismatches = study.recheck
        outcome = f"{len(mismatches):,} DIFFER. The first: {mismatches[0]}." if mismatches else "All agree."
        document.append(Paragraph(f"{runs:,} runs were repeated in exact arithmetic. {outcome}"))
    return document


def study_data(study: Study) -> Data:
    def row_data(row: Row) -> Data:
        return row | {name: number_data(row[name]) for name in ("value", "low", "high")}

    return {
        **envelope("simulate"),
        "settings": dataclasses.asdict(study.settings),
        "matrices": study.settings.matrices,
        "runs": study.settings.matrices * len(PAPER_RUNS),
        "conclusions": {name: conclusion._asdict() for name, conclusion in study.conclusions.items()},
        "recheck": study.recheck and study.recheck._asdict(),
        "tables": {name: list(map(row_data, rows)) for name, rows in study.tables.items()},
    }
