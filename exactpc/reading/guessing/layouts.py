"""Try each layout on a file's sheets, and account for every other filled cell."""

import re
from collections.abc import Sequence
from functools import partial
from itertools import count, takewhile

from exactpc import limits
from exactpc.arithmetic.base import Kind
from exactpc.errors import MatrixError, quote, quote_all
from exactpc.reading.guessing.advice import fuzzy_refusal, likely_cause
from exactpc.reading.guessing.grids.finder import Finder
from exactpc.reading.guessing.grids.squares import is_one_of
from exactpc.reading.guessing.grids.whole_sheet import marked, whole_sheet, with_empty_diagonal
from exactpc.reading.guessing.lists.pair_lists import pairs
from exactpc.reading.guessing.lists.surveys import survey, turned_survey
from exactpc.reading.guessing.lists.ticks import ticks
from exactpc.reading.judgments.raw import MAP_HINT
from exactpc.reading.maps.tables import GridTable, MapTable
from exactpc.reading.names import named
from exactpc.reading.sources.cells import Cell, has_number, is_summary_word, states_summary
from exactpc.reading.sources.pages import Page, Use

_MOST_NAMED = 4
_WORKING = re.compile(
    r"(?:(?:working )?copy|working|calc(?:ulation)?|(?:in )?decimal|scratch)s?(?: (?:of .*|matrix|values|sheet))?:?",
    re.IGNORECASE,
)


class UnknownLayoutError(MatrixError):
    """No layout fits. A map can still be drafted from the `pages`."""

    pages: Sequence[Page] = ()


def guessed_tables(pages: Sequence[Page], kind: Kind | None) -> list[MapTable]:
    """The map of a file that has none, in reading order. The pages are marked with what each cell was taken for."""
    layouts = [_layout(page, kind) for page in pages]
    sure = any(not isinstance(layout, Finder) or layout.is_sure for layout in layouts if layout)
    ratios = any(x.has_ratios if isinstance(x, Finder) else x and kind != "additive" for x in layouts)
    found = [layout.find(not sure, ratios) if isinstance(layout, Finder) else layout for layout in layouts]
    originals: dict[tuple[int, ...], GridTable] = {}
    found = [[table for table in tables if not _is_working_copy(table, originals)] for tables in found]
    if not any(found):
        found = _last_resort(pages)
    for page in pages:
        _recognise_the_rest(page)
    elsewhere = _other_sheets([page for page, tables in zip(pages, found, strict=True) if not tables and page.cells])
    for page, tables in zip(pages, found, strict=True):
        notes = [*elsewhere, *_ignored_numbers(page), *_left_out(page)] if tables else []
        for table in tables:
            table.name, table.notes = named(page.sheet.name, "sheet") + table.name, (*table.notes, *notes)
            if table.fault and isinstance(table, GridTable):
                table.fault = fuzzy_refusal(page, surely=False) or table.fault
    return [table for tables in found for table in tables]


def _layout(page: Page, kind: Kind | None) -> Sequence[MapTable] | Finder:
    """Which of a Finder's squares count depends on the other sheets too."""
    if fuzzy_refusal(page, surely=True):
        return []
    # One or two headings such as "Control over data" are more likely labels than questions.
    found = ticks(page, kind) or survey(page, kind, 3) or pairs(page, kind) or turned_survey(page, kind, 3)
    if tables := found or with_empty_diagonal(page):
        return tables
    finder = Finder(page)
    return finder if finder.is_sure else survey(page, kind, 1) or turned_survey(page, kind, 1) or finder


def _is_working_copy(table: MapTable, originals: dict[tuple[int, ...], GridTable]) -> bool:
    """Tell whether a grid repeats an earlier one to calculate with, and mark it if so. Two members may also agree."""
    if not isinstance(table, GridTable) or len(table.rows) > limits.MAX_COPIED_SIZE:
        return False
    own = _off_diagonal(table)
    first = originals.setdefault(tuple(round(min(x.value, 99)) if x.value > 0.6 else 0 for x in own), table)
    theirs, title = _off_diagonal(first), table.short_name or table.page.sheet.name or ""
    if first is table or not all(x == y or is_one_of(x, [y.value]) for x, y in zip(own, theirs, strict=True)):
        return False
    is_untitled = table.page is first.page and table.name in ((), first.name) and len(set(own)) > 2
    is_in_decimals = any("/" in cell.text for cell in theirs) and not any("/" in cell.text for cell in own)
    is_telling = _WORKING.fullmatch(title) or (is_untitled and (is_in_decimals or table.labels != first.labels))
    is_criterion = any(title in (grid.labels or ()) for grid in originals.values())
    if not is_telling or is_criterion or table.labels not in (None, first.labels):
        return False
    table.page.mark(Use.DERIVED, table.rows, table.columns, over=Use.JUDGMENT)
    first.notes = (*first.notes, f"Left out {table.page.span(table.rows, table.columns)}, a working copy of it.")
    return True


def _off_diagonal(table: GridTable) -> list[Cell]:
    return [table.page.at(r, c) for i, r in enumerate(table.rows) for j, c in enumerate(table.columns) if i != j]


def _last_resort(pages: Sequence[Page]) -> list[Sequence[MapTable]]:
    tables = list(map(whole_sheet, pages))
    if any(tables):
        return [[marked(table)] if table else [] for table in tables]
    for page in pages:
        for fault in page.sheet.faults.values():
            raise fault
    if not any(page.cells for page in pages):
        raise MatrixError("There is no matrix in the file. Give one row of numbers for each alternative.")
    fuzzy = next(filter(None, (fuzzy_refusal(page, surely=False) for page in pages)), None)
    cause = next(filter(None, map(likely_cause, pages)), "")
    opening = "Found no matrix in the file: its layout was not recognised."
    error = UnknownLayoutError(fuzzy or " ".join(filter(None, (opening, cause, MAP_HINT))))
    error.pages = pages
    raise error


def _recognise_the_rest(page: Page) -> None:
    """Totals and weights by their headings, and as titles the lines of text above the first judgment."""
    judged = not page.regions(Use.JUDGMENT)  # a sheet without a matrix has no titles
    for r, row in enumerate(page.cells):
        judged = judged or any(page.use(r, c) == Use.JUDGMENT for c in range(len(row)))
        for c in page.unexplained(r):
            if is_summary_word(row[c]):
                _mark_summary(page, r, c)
            elif states_summary(row[c]):
                page.mark(Use.SUMMARY, [r], [c])
        if not judged and not has_number(row) and sum(bool(cell.text) for cell in row) <= 2:
            page.mark(Use.TITLE, [r])


def _mark_summary(page: Page, r: int, c: int) -> None:
    def is_figure(r: int, c: int) -> bool:
        cell = page.at(r, c)
        numeric = cell.type == "number" or cell.text[:1] == "=" or (cell.text.endswith("%") and cell.text[0].isdigit())
        return numeric and page.use(r, c) in (Use.UNEXPLAINED, Use.SUMMARY)

    start = next((k for k in range(c + 1, len(page.cells[r])) if page.at(r, k).text), c + 1)
    across = list(takewhile(partial(is_figure, r), count(start)))
    down = list(takewhile(lambda below: is_figure(below, c), count(r + 1)))
    if across:
        page.mark(Use.SUMMARY, [r], [c, *across])
    elif down:
        labelled = all(page.at(below, c - 1).type == "text" for below in down)
        page.mark(Use.SUMMARY, [r, *down], [c - 1, c] if labelled else [c])


def _ignored_numbers(page: Page) -> list[str]:
    spare, beside = set(), False
    for region in page.regions(Use.UNEXPLAINED, Use.SUMMARY, Use.DERIVED):
        spare |= {r for r in region.rows if has_number(page.at(r, c) for c in region.columns)}
    apart = []
    for r in sorted(spare):
        if any(page.use(r, c) == Use.JUDGMENT for c in range(len(page.cells[r]))):
            beside = True
        else:
            apart.append(page.sheet.lines[r])
    places = ["beside the matrix"] * beside
    if apart:
        places.append(
            f"on line {apart[0]}" if len(apart) == 1 else f"on {len(apart)} lines from {apart[0]} to {apart[-1]}"
        )
    return [f"Ignored the numbers {', and '.join(places)}."] if places else []


def _left_out(page: Page) -> list[str]:
    regions = page.regions(Use.UNEXPLAINED)
    shown = [
        f"{page.span(region.rows, region.columns)} ({quote(region.text, 30)}{', ...' * (region.filled > 1)})"
        for region in regions[:_MOST_NAMED]
    ]
    more = f" and {sum(region.filled for region in regions[_MOST_NAMED:]):,} more" * (len(regions) > _MOST_NAMED)
    return [f"Left out the unexplained cells {', '.join(shown)}{more}."] if regions else []


def _other_sheets(pages: Sequence[Page]) -> list[str]:
    """Notes on the sheets that gave no matrix."""
    kinds: dict[str, list[str]] = {}
    for page in pages:
        what = "the numbers" if any(map(has_number, page.cells)) else "the text"
        what = "the fuzzy judgments" if fuzzy_refusal(page, surely=False) else what
        kinds.setdefault(what, []).append(page.sheet.name or "")
    return [
        f"Found no matrix among {what} of {quote_all(names) if all(names) else 'another table'}."
        for what, names in kinds.items()
    ]
