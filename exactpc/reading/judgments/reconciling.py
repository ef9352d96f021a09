"""Settle one value for each pair of a grid, and say what had to be inferred."""

from itertools import combinations
from typing import Any, NamedTuple

from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.errors import LimitError, MatrixError, quote
from exactpc.matrix.cells import bad_value_message, diagonal_message, mirror_message
from exactpc.matrix.labels import checked_labels
from exactpc.reading.judgments.kind import inferred_kind
from exactpc.reading.judgments.mirror_cells import Pair, Rules
from exactpc.reading.options import Options
from exactpc.reading.raw_judgments import Grid
from exactpc.reading.sources.cells import Cell

_MOST_PROBLEMS = 50
_NOTES = {
    "rounded": "Read as rounded reciprocals: {}.",
    "noise": "Removed float noise: {}.",
    "date": "Read as fractions that became dates, settled by their mirror cells: {}.",
    "zero": "Read 0 as 'see the mirror cell': {}.",
    "blank": "Filled in from the mirror cells: {}.",
    "hint": "Kept as written, though a fraction may be meant: {}. Write the fraction if so.",
}


class Settled(NamedTuple):
    rows: list[list[Any]]
    kind: Kind
    labels: tuple[str, ...]
    notes: list[str]


def reconcile(grid: Grid, options: Options) -> Settled:
    cells, n = grid.cells, len(grid.cells)
    labels = checked_labels(grid.labels, n)
    kind = options.kind or inferred_kind(grid, labels, options.strict)
    notes = list(grid.notes)
    if grid.listed and options.kind is None and not any(row[k].text for k, row in enumerate(cells)):
        notes.append('Read the values as ratios. kind="additive" reads them as differences.')
    problems = _diagonal_problems(cells, labels, kind, options, notes)
    rules = Rules(kind, options.strict, grid.listed, kind == "multiplicative" or _has_zero_triangle(cells))
    rows: list[list[Any]] = [[int(kind == "multiplicative")] * n for _ in range(n)]
    known: dict[tuple[str, str], Pair] = {}
    inferred: dict[str, list[tuple[int, int, str]]] = {}
    too_large = False
    for i, j in combinations(range(n), 2):
        key = cells[i][j].text, cells[j][i].text
        pair = known.get(key) or known.setdefault(key, rules.settle(cells[i][j], cells[j][i]))
        rows[i][j], rows[j][i] = pair.upper, pair.lower
        for what, side, reading in pair.inferences:
            inferred.setdefault(what, []).append((j, i, reading) if side else (i, j, reading))
        if pair.problem is not None:
            side, problem = pair.problem
            too_large |= isinstance(problem, TooLargeError)
            problems.append(_describe(cells, labels, i, j, side, problem) if len(problems) < _MOST_PROBLEMS else "")
    if problems:
        more = [f"... and {len(problems) - _MOST_PROBLEMS:,} more."] if len(problems) > _MOST_PROBLEMS else []
        opening = [f"{len(problems):,} problems:"] if len(problems) > 1 else []
        raise (LimitError if too_large else MatrixError)("\n  ".join(opening + problems[:_MOST_PROBLEMS] + more))
    if missing := [(i, j) for i, j in combinations(range(n), 2) if rows[i][j] is None]:
        first, second = (quote(labels[k]) for k in missing[0])
        notes.append(
            f"The matrix is incomplete: {len(missing):,} of its pairs had no judgment, such as {first} vs {second}."
        )
    notes += [_NOTES[what].format(_examples(cells, labels, places)) for what, places in inferred.items()]
    return Settled(rows, kind, labels, notes)


def _describe(
    cells: list[list[Cell]], labels: tuple[str, ...], i: int, j: int, side: int, problem: BadNumberError
) -> str:
    if side == 2:
        return mirror_message(labels, i, j, cells[i][j].text, cells[j][i].text, problem)
    i, j = (j, i) if side else (i, j)
    return bad_value_message(labels, i, j, cells[i][j].text, problem)


def _examples(cells: list[list[Cell]], labels: tuple[str, ...], places: list[tuple[int, int, str]]) -> str:
    if not places[0][2]:
        return f"{len(places):,} cell{'s' * (len(places) > 1)}"
    shown = [
        f"{quote(cells[i][j].text)} as {quote(reading)[1:-1]} ({quote(labels[i])} vs {quote(labels[j])})"
        for i, j, reading in places[:4]
    ]
    return ", ".join(shown) + (f" and {len(places) - 4:,} more" if len(places) > 4 else "")


def _has_zero_triangle(cells: list[list[Cell]]) -> bool:
    pairs = [(cells[i][j].value, cells[j][i].value) for i, j in combinations(range(len(cells)), 2)]
    return any(all(pair[side] == 0 for pair in pairs) and any(pair[1 - side] for pair in pairs) for side in (0, 1))


def _diagonal_problems(
    cells: list[list[Cell]], labels: tuple[str, ...], kind: Kind, options: Options, notes: list[str]
) -> list[str]:
    neutral = int(kind == "multiplicative")
    diagonal = [row[k] for k, row in enumerate(cells)]
    if neutral and not options.strict and all(cell.value == 0 for cell in diagonal):
        notes.append("Read the diagonal's zeros as ones.")
        return []
    slack = 0 if options.strict else TIE_TOLERANCE
    return [
        diagonal_message(labels, k, cell.text, kind)
        for k, cell in enumerate(diagonal)
        if not (cell.type == "blank" or cell.text in ("x", "X") or abs(cell.value - neutral) <= slack)
    ]
