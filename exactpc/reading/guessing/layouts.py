"""Try each layout on a file's sheets, and account for every other filled cell."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, takewhile

from exactpc.errors import MatrixError, quote, quote_all
from exactpc.reading.guessing.advice import fuzzy_refusal, refusal, without_numbers
from exactpc.reading.guessing.grids.finder import Finder
from exactpc.reading.guessing.grids.whole_sheet import whole_sheet, with_empty_diagonal
from exactpc.reading.guessing.lists.pair_lists import pairs
from exactpc.reading.guessing.lists.surveys import survey, turned_survey
from exactpc.reading.guessing.lists.ticks import ticks
from exactpc.reading.judgments.marked_directions import MarkedDirections
from exactpc.reading.judgments.raw import Found, Grid
from exactpc.reading.names import joined, named
from exactpc.reading.options import Options
from exactpc.reading.sources.cells import has_number, is_summary_word, states_summary
from exactpc.reading.sources.delimited import align_headers, align_triangles
from exactpc.reading.sources.pages import Page, Use
from exactpc.reading.sources.sheets import Sheet
from exactpc.reading.sources.spelling import classify

_MOST_NAMED = 4


def matrices_on(sheets: Sequence[Sheet], options: Options) -> tuple[list[Found], list[Page]]:
    """The matrices in reading order, and the account of each sheet."""
    pages = [_page(sheet, options) for sheet in sheets]
    layouts = [_layout(page, options) for page in pages]
    sure = any(not isinstance(layout, Finder) or layout.is_sure for layout in layouts if layout)
    found = [
        [_advised(page, item) for item in layout.find(side_tables=not sure)] if isinstance(layout, Finder) else layout
        for page, layout in zip(pages, layouts, strict=True)
    ]
    if not any(found):
        found = _last_resort(pages)
    for page in pages:
        _recognise_the_rest(page)
    elsewhere = _other_sheets([page for page, items in zip(pages, found, strict=True) if not items and page.cells])
    matrices = []
    for page, items in zip(pages, found, strict=True):
        sheet, notes = page.sheet, elsewhere + (_notes_on(page) if items else [])
        marked = MarkedDirections(page)
        for item in items:
            short = joined(item.parts) if item.short_name is None else item.short_name
            matrices.append(
                item._replace(
                    parts=named(sheet.name, "sheet") + item.parts,
                    short_name=joined(named(sheet.name) + named(short)) or "",
                    grid=partial(_noted, item.grid, sheet, notes, marked),
                )
            )
    return matrices, pages


def _page(sheet: Sheet, options: Options) -> Page:
    cells = classify(sheet, options.decimal)
    if options.takes_formulas:
        from exactpc.reading.judgments.formula_cells import with_formulas

        cells = with_formulas(cells, options)
    if sheet.spaced:
        align_headers(cells)
        align_triangles(cells)
    return Page(sheet, cells)


def _layout(page: Page, options: Options) -> list[Found] | Finder:
    """Which of a Finder's squares count depends on the other sheets too."""
    if fuzzy_refusal(page, surely=True):
        return []
    kind = options.kind
    # One or two headings such as "Control over data" are more likely labels than questions.
    found = ticks(page, kind) or survey(page, kind, 3) or pairs(page, kind) or turned_survey(page, kind, 3)
    found = found or with_empty_diagonal(page)
    if found:
        return found
    finder = Finder(page)
    return finder if finder.is_sure else survey(page, kind, 1) or turned_survey(page, kind, 1) or finder


def _last_resort(pages: Sequence[Page]) -> list[list[Found]]:
    found = [[_advised(page, whole_sheet(page))] if any(map(has_number, page.cells)) else [] for page in pages]
    if any(found):
        return found
    if fault := next((fault for page in pages for fault in page.sheet.faults.values()), None):
        raise fault
    fuzzy = next(filter(None, (fuzzy_refusal(page, surely=False) for page in pages)), None)
    advice = next(filter(None, map(without_numbers, pages)), "Give one row of numbers for each alternative.")
    raise MatrixError(fuzzy or f"There is no matrix in the file. {advice}")


def _advised(page: Page, item: Found) -> Found:
    def grid() -> Grid:
        try:
            return item.grid()
        except MatrixError as error:
            raise MatrixError(refusal(page, str(error))) from None

    return item._replace(grid=grid)


def _noted(make: Callable[[], Grid], sheet: Sheet, notes: Sequence[str], marked: MarkedDirections) -> Grid:
    grid = make()
    if sheet.faults and (text := next((c.text for row in grid.cells for c in row if c.text in sheet.faults), None)):
        raise sheet.faults[text]
    return replace(grid, notes=[*grid.notes, *marked.notes(grid), *notes])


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


def _notes_on(page: Page) -> list[str]:
    sheet = page.sheet
    notes = list(sheet.notes)
    if sheet.hidden:
        notes.append(f"The matrix is from the hidden sheet {quote(sheet.name)}.")
    return notes + _ignored_numbers(page) + _left_out(page)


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
