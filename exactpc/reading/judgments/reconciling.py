"""Settle one value for each pair of a grid, and say what had to be inferred."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.table import Table
from exactpc.errors import LimitError, MatrixError, quote
from exactpc.matrix.cells.grid import bad_value_message, diagonal_message, mirror_message
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import checked_labels
from exactpc.reading.judgments.kinds import inferred_kind, require_no_sign, without_signs
from exactpc.reading.judgments.mirror_cells import Mirrored, Rules
from exactpc.reading.judgments.raw import RawMatrix, Triangle
from exactpc.reading.judgments.rounding import SCALE
from exactpc.reading.options import Options
from exactpc.reading.sources.cells import Cell, has_number, is_nan

_RATIOS_NOTE = 'Read the values as ratios. kind="additive" reads them as differences.'
# Each kind of inference in a few words, and its note.
_NOTES = {
    "rounded": ("a rounded reciprocal", "Read as rounded reciprocals: {}."),
    "rounded first": (
        "rounded before its mirror was computed",
        "Read as a rounded value of the scale, and the reciprocal that was computed from it: {}.",
    ),
    "noise": ("float noise", "Removed float noise: {}."),
    "digits": ("the digits of a fraction", "Read as the fractions that their many digits stand for: {}."),
    "date": (
        "a fraction that became a date",
        "Read as fractions that became dates, settled by their mirror cells: {}.",
    ),
    "zero": ("0 for 'see the mirror cell'", "Read 0 as 'see the mirror cell': {}."),
    "blank": ("from the mirror cell", "Filled in from the mirror cells: {}."),
    "hint": (
        "kept, though a fraction may be meant",
        "Kept as written, though a fraction may be meant: {}. Write the fraction if so.",
    ),
    "serial": (
        "kept, though it may be a date's number",
        "Kept as written, though a spreadsheet may have turned a fraction into a date's number: {}.",
    ),
}


class Inference(NamedTuple):
    """A cell that was read as something else than what it holds."""

    cell: str
    pair: tuple[str, str]
    typed: str
    read_as: str
    reason: str


class Settled(NamedTuple):
    rows: list[list[object]]
    kind: Kind
    labels: tuple[str, ...]
    notes: list[str]
    # The notes give only examples.
    inferences: Callable[[], list[Inference]]


def plain_matrix(plain: Triangle, options: Options, notes: Sequence[str]) -> Matrix | None:
    """A short cut for the thousands of matrices in a survey. None unless every answer is on Saaty's scale."""
    n, logs = len(plain.labels), _logarithms()
    if options.negative or options.kind == "additive" or options.arithmetic not in ("auto", "exact"):
        return None
    if options.takes_formulas or n > limits.AUTO_EXACT_SIZE:
        return None
    rows: list[list[Exact]] = [[EXACT.zero] * n for _ in range(n)]
    for (i, j), cell in zip(plain.places, plain.cells, strict=True):
        if cell.text not in logs:
            return None
        rows[i][j], rows[j][i] = logs[cell.text]
    said = (*notes, *plain.notes, *[_RATIOS_NOTE] * (options.kind is None))
    return Matrix(Table(EXACT, rows), "multiplicative", plain.labels, None, said)


@cache
def _logarithms() -> dict[str, tuple[Exact, Exact]]:
    """The additive values of an answer and of its mirror."""
    logs = {value: logarithms.log(value) for value in SCALE}
    return {str(value): (logs[value], logs[1 / value]) for value in SCALE}


def reconcile(grid: RawMatrix, options: Options) -> Settled:
    cells, n = grid.cells, len(grid.cells)
    labels = checked_labels(grid.labels, n)
    if options.negative is not None:
        grid = without_signs(grid, labels, options.negative, options.kind)
        cells = grid.cells
    elif options.kind == "multiplicative":
        require_no_sign(grid)
    kind = options.kind or inferred_kind(grid, labels, options.strict)
    notes = list(grid.notes)
    if grid.listed and options.kind is None and not any(row[k].text for k, row in enumerate(cells)):
        notes.append(_RATIOS_NOTE)
    problems = _diagonal_problems(grid, labels, kind, options, notes)
    zero_means_mirror = kind == "multiplicative" or _has_triangle(cells, lambda cell: cell.value == 0)
    nan_means_mirror = grid.listed or (n > 2 and _has_triangle(cells, lambda cell: cell.type == "blank"))
    rules = Rules(kind, options.strict, grid.listed, zero_means_mirror, nan_means_mirror, _is_on_scale(cells))
    rows: list[list[object]] = [[int(kind == "multiplicative")] * n for _ in range(n)]
    known: dict[tuple[str, str], Mirrored] = {}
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
            problems.append(
                _describe(grid, labels, i, j, side, problem) if len(problems) < limits.MAX_LISTED_FAULTS else ""
            )
    if problems:
        more = (
            [f"... and {len(problems) - limits.MAX_LISTED_FAULTS:,} more."]
            if len(problems) > limits.MAX_LISTED_FAULTS
            else []
        )
        opening = [f"{len(problems):,} problems:"] if len(problems) > 1 else []
        raise (LimitError if too_large else MatrixError)(
            "\n  ".join(opening + problems[: limits.MAX_LISTED_FAULTS] + more)
        )
    if missing := [(i, j) for i, j in combinations(range(n), 2) if rows[i][j] is None]:
        first, second = (quote(labels[k]) for k in missing[0])
        notes.append(
            f"The matrix is incomplete: {len(missing):,} of its pairs had no judgment, such as {first} vs {second}."
        )
    notes += [_NOTES[what][1].format(_examples(cells, labels, places)) for what, places in inferred.items()]

    def inferences() -> list[Inference]:
        every = sorted((i, j, what) for what, places in inferred.items() for i, j, _ in places)
        return [
            Inference(grid.address(i, j), (labels[i], labels[j]), cells[i][j].text, str(rows[i][j]), _NOTES[what][0])
            for i, j, what in every
        ]

    return Settled(rows, kind, labels, notes, inferences)


def _describe(grid: RawMatrix, labels: tuple[str, ...], i: int, j: int, side: int, problem: BadNumberError) -> str:
    cells = grid.cells
    if side == 2:
        return mirror_message(labels, i, j, cells[i][j].text, cells[j][i].text, problem) + grid.see((i, j), (j, i))
    i, j = (j, i) if side else (i, j)
    message = bad_value_message(labels, i, j, cells[i][j].text, problem) + grid.see((i, j))
    if cells[i][j].value == 0 and (cells[j][i].value == 0 or cells[j][i].type == "blank"):
        return message + ' If 0 marks a missing pair, leave it blank, or say missing = ["0"] in a map.'
    return message


def _examples(cells: list[list[Cell]], labels: tuple[str, ...], places: list[tuple[int, int, str]]) -> str:
    if not places[0][2]:
        return f"{len(places):,} cell{'s' * (len(places) > 1)}"
    shown = [
        f"{quote(cells[i][j].text)} as {quote(reading)[1:-1]} ({quote(labels[i])} vs {quote(labels[j])})"
        for i, j, reading in places[:4]
    ]
    return ", ".join(shown) + (f" and {len(places) - 4:,} more" if len(places) > 4 else "")


def _has_triangle(cells: list[list[Cell]], test: Callable[[Cell], bool]) -> bool:
    """Tell whether all the cells on one side of the diagonal pass the test, but not all on the other."""
    pairs = list(combinations(range(len(cells)), 2))
    return all(test(cells[i][j]) for i, j in pairs) != all(test(cells[j][i]) for i, j in pairs)


def _is_on_scale(cells: list[list[Cell]]) -> bool:
    """Tell whether one cell of each pair is a value of Saaty's scale, to two decimals."""
    scale = {round(float(value), 2) for value in SCALE} | {0.13}
    pairs = ((cells[i][j], cells[j][i]) for i, j in combinations(range(len(cells)), 2))
    return all(not has_number(pair) or any(round(cell.value, 2) in scale for cell in pair) for pair in pairs)


def _diagonal_problems(
    grid: RawMatrix, labels: tuple[str, ...], kind: Kind, options: Options, notes: list[str]
) -> list[str]:
    cells = grid.cells
    neutral = int(kind == "multiplicative")
    diagonal = [row[k] for k, row in enumerate(cells)]
    if neutral and not options.strict and all(cell.value == 0 for cell in diagonal):
        notes.append("Read the diagonal's zeros as ones.")
        return []
    slack = 0 if options.strict else TIE_TOLERANCE
    return [
        diagonal_message(labels, k, cell.text, kind) + grid.see((k, k))
        for k, cell in enumerate(diagonal)
        if not (cell.type == "blank" or cell.text in ("x", "X") or abs(cell.value - neutral) <= slack)
        or (is_nan(cell) and has_number(diagonal))
    ]
