"""A questionnaire: for each pair, a tick under a scale such as 9 7 5 3 1 3 5 7 9."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import pairwise

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import MatrixError, quote
from exactpc.reading.guessing.lists.column_roles import TIES, CellRow, Columns
from exactpc.reading.guessing.lists.listing import holds_pairs, listed
from exactpc.reading.guessing.lists.pair_lists import Values, matrices_of
from exactpc.reading.guessing.lists.wording import measures_loss, mentions
from exactpc.reading.maps.tables import MapTable, RowAnswer
from exactpc.reading.names import VERSUS
from exactpc.reading.sources.cells import BLANK, Cell, label_key
from exactpc.reading.sources.pages import Page, Use
from exactpc.reading.sources.spelling import read_cell

_TICKS = frozenset({"x", "*", "+", "×", "✓", "✔", "✗", "✘", "√", "☒", "☑", "●", "•", "■", "◉", "⊗", "true", "yes"})
_EMPTY_BOXES = frozenset({"☐", "□", "○", "◯", "0", "false", "no", "[]", "[ ]", "()", "( )"})
_RINGS = ("o", "○", "◯")
_GRADE = re.compile(r"\D{0,40}?([1-9](?:/[1-9])?)\D{0,40}")


def ticks(page: Page, kind: Kind | None) -> list[MapTable]:
    """The scale may head the table, or stand between the names in each row with the tick below it."""
    top, across = first_scale(page)
    if not across:
        return []
    scale = [page.at(top, c) for c in across]
    scale_rows = {r for r in range(top, len(page.cells)) if all(page.at(r, c) == scale[c - across[0]] for c in across)}
    width = range(page.width)
    asked: dict[int, int] = {}  # the row of each pair's names, and that of its tick
    for r in range(top, len(page.cells)):
        beside = [cell.text for c, cell in enumerate(page.cells[r]) if cell.text and c not in across]
        has_tick = any(page.at(r, c).text.lower() in _TICKS for c in across)
        if len(beside) < 2 and not (beside and (has_tick or _is_unticked_pair(page, r, across))):
            continue
        if r not in scale_rows:
            asked[r] = r
        elif r + 1 < len(page.cells) and not any(page.at(r + 1, c).text for c in width if c not in across):
            asked[r] = r + 1
    if any(r in scale_rows for r in asked):  # then a scale with no row below it is a pair without an answer
        asked = {r: asked.get(r, r) for r in sorted({*asked, *scale_rows}) if r >= min(asked)}
    rows = [
        [BLANK if c in across and tick in scale_rows else page.at(tick if c in across else r, c) for c in width]
        for r, tick in asked.items()
    ]
    marks = _marks(rows, across)
    if not rows or 2 * sum(len(row) == 1 for row in marks) < max(1, sum(map(bool, marks))):
        return []
    header = [] if top in asked else [page.at(top, c) for c in width]
    both = next((c for c in range(across[0]) if holds_pairs(rows, c)), None)
    both = both if _names(Columns(header, rows), across) is None else None
    listing = listed(page, header, rows, list(asked), list(width), sorted(scale_rows - set(asked)), both)
    own = range(start := listing.columns.index(across[0]), start + len(across))
    if (names := _names(listing.table, own) if both is None else (both + 1, both + 2)) is None:
        return []
    page.mark(Use.HEADING, scale_rows, across)
    page.mark(Use.JUDGMENT, asked.values(), across)
    fault = _reversed_scale(page, top, across, [listing.table.headings[c] for c in names])
    if 0 < scale[0].value < 1:
        fault = (
            f"The scale starts with {quote(scale[0].text)}, so its left may favour either side. Write 9 ... 1 ... 9."
        )
    grades = dict(zip(across, map(_grade, scale), strict=True))
    ticked = {r: [(c, row[c]) for c in columns] for r, row, columns in zip(asked, rows, marks, strict=True)}
    note = "" if names[0] < own[0] < names[1] else "Read a tick left of the 1 as in favour of the first alternative."
    return matrices_of(listing, names, Values(own, note, partial(_answer, page, grades, ticked, fault)), kind)


def first_scale(page: Page) -> tuple[int, range]:
    """The row and the columns of the first scale, which are none if there is no scale."""
    scales = (
        (r, _scale_in(row))
        for r, row in enumerate(page.cells[: limits.LINES_BEFORE_SCALE])
        if len(row) <= limits.MAX_TICK_COLUMNS
    )
    return next(((r, across) for r, across in scales if across), (0, range(0)))


def _is_unticked_pair(page: Page, r: int, across: range) -> bool:
    """A lone name right of the scale, or a lone "Cost vs Range" among others, is no title."""
    return page.at(r, across[-1] + 1).type == "text" or (
        any(VERSUS.search(cell.text) for cell in page.cells[r])
        and all(any(VERSUS.search(cell.text) for cell in row) for row in page.cells[max(r - 1, 1) : r + 2])
    )


def _reversed_scale(page: Page, top: int, across: range, headings: Sequence[str]) -> str | None:
    """The error for words over the scale which say that its left half favours the second alternative."""
    for r in range(max(top - 2, 0), top + 1):
        for c in across[: len(across) // 2]:
            key = label_key(page.at(r, c).text)
            first, second = (mentions(key, name) for name in headings)
            # A title may start over the scale too, but has no counterpart over the other half.
            opposed = any(page.at(r, k).text for k in across[len(across) // 2 + 1 :])
            if opposed and (second and not first) != measures_loss(key):
                return (
                    f"The scale is headed {quote(page.at(r, c).text)} in {page.address(r, c)}, so its left half seems "
                    "to favour the second alternative. Swap the two columns of names, and remove those words."
                )
    return None


def _grade(cell: Cell) -> Cell:
    """A point of the scale as a strength, whatever its sign or its words."""
    if cell.text and (cell.text.lower() in TIES or cell.text.lower().startswith("equal")):
        return read_cell("1")
    match = _GRADE.fullmatch(cell.text.removesuffix(".0"))
    return read_cell(match[1].removeprefix("1/")) if match else BLANK


def _scale_in(row: CellRow) -> range:
    """The columns of the widest scale that falls to 1 and rises again alike."""
    grades = [_grade(cell).value for cell in row]
    for middle in (c for c, grade in enumerate(grades) if grade == 1):
        reach = 0
        while (
            middle - reach - 1 >= 0
            and middle + reach + 1 < len(row)
            and grades[middle - reach - 1] == grades[middle + reach + 1] > grades[middle + reach]
        ):
            reach += 1
        if reach > 1:
            return range(middle - reach, middle + reach + 1)
    return range(0)


def _marks(rows: list[CellRow], across: range) -> list[list[int]]:
    """The ticked columns of each row. A ring is a tick, unless it fills the rows as their empty boxes."""
    texts = [[row[c].text.lower() for c in across] for row in rows]
    rings = {ring for ring in _RINGS if all(row.count(ring) <= 1 for row in texts)}
    boxes = (_EMPTY_BOXES | set(_RINGS)) - rings
    return [
        [c for c in across if (text := row[c].text.lower()) in _TICKS or (row[c].type != "blank" and text not in boxes)]
        for row in rows
    ]


def _names(table: Columns, across: range) -> tuple[int, int] | None:
    """The nearest full columns of text: one on each side of the scale, or else two on its left."""
    full = [c for c in range(table.width) if c not in across and all(row[c].type == "text" for row in table.rows)]
    left, right = [c for c in full if c < across[0]], [c for c in full if c > across[-1]]
    for two in [*([(left[-1], right[0])] if left and right else []), *reversed(list(pairwise(left)))]:
        if not any(table.is_aside(c) for c in two if c > across[-1]) and set(table.keys[two[0]]) != {"vs"}:
            return two if set(table.keys[two[1]]) != {"vs"} else None
    return (left[-3], left[-1]) if len(left) > 2 else None


def _answer(
    page: Page, grades: dict[int, Cell], ticked: dict[int, list[tuple[int, Cell]]], fault: str | None, r: int
) -> RowAnswer:
    across = list(grades)
    if fault or len(ticked[r]) > 1:
        raise MatrixError(fault or f"The pair on line {page.row_name(r)} has {len(ticked[r])} ticks. Keep one.")
    if not ticked[r]:
        return BLANK, across[0], False
    ((c, tick),) = ticked[r]
    if tick.type == "number" and abs(tick.value) not in (1, grades[c].value):
        raise MatrixError(
            f"The pair on line {page.row_name(r)} has {quote(tick.text)} under {grades[c].text}, which is no tick. "
            "Write x."
        )
    return grades[c], c, c > across[len(across) // 2]
