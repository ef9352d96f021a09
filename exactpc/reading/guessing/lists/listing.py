"""A table with a row for each pair, and where its parts are on the page."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate

from exactpc import limits
from exactpc.reading.guessing.lists.column_roles import SIDE_WORDS, CellRow, Columns, has_usual_headings, tells_side
from exactpc.reading.names import Name, NamePart, halves, names_from_titles, title_in, without_criterion
from exactpc.reading.sources.cells import BLANK, Cell, has_number, is_sum_word, is_summary_word, label_key
from exactpc.reading.sources.pages import Page, Use


@dataclass
class Listing:
    """`rows` and `columns` are the page's for those of the table, and `headings` the page's rows of headings."""

    page: Page
    table: Columns
    rows: list[int]
    columns: list[int]
    headings: list[int]
    notes: Sequence[str] = ()

    def address(self, k: int, c: int) -> str:
        return self.page.address(self.rows[k], self.columns[c])

    def mark(self, use: Use, columns: Sequence[int]) -> None:
        self.page.mark(use, self.rows, [self.columns[c] for c in columns])

    def sections(self) -> tuple[list[Name], list[int]]:
        """For each row, the name that the titles between the rows give it. Then the page's rows of those titles."""
        stacks: list[list[NamePart]] = []
        title_rows: list[int] = []
        section, last, headings = [], -1, set(self.headings)
        for r in self.rows:
            between = (k for k in range(r - 1, last, -1) if k not in headings)
            titles = {k: title for k in between if (title := title_in([c for c in self.page.cells[k] if c.text]))}
            if titles or not stacks:
                stacks.append(list(titles.values()))
                title_rows += titles
            section.append(len(stacks) - 1)
            last = r
        names = names_from_titles(stacks, [None, *range(len(stacks) - 1)])
        return [names[k] for k in section], title_rows


def listing_on(page: Page) -> Listing | None:
    """The rows that have several cells, if they are few enough columns wide to be a list."""
    cells = page.cells
    if all(len(row) == 2 and len(row[0].text.split()) == 2 for row in cells):  # spaces made one label of both names
        split = [[*_texts(*row[0].text.split()), row[1]] for row in cells]
        return Listing(page, Columns([], split), list(range(len(cells))), [0, 0, 1], []) if cells else None
    places = [r for r, row in enumerate(cells) if _is_table_row(row)]
    used = sorted({c for r in places for c, cell in enumerate(cells[r]) if cell.text})
    if not 3 <= len(used) <= limits.MAX_LIST_COLUMNS:
        return None
    rows = [[page.at(r, c) for c in used] for r in places]
    start = _count_heading_rows(rows)
    header = rows[start - 1] if start else []
    keys = [label_key(cell.text) for cell in header]
    repeats = {k for k in range(start, len(rows)) if header and all(map(_reads, rows[k], keys))}
    body = [k for k in range(start, len(rows)) if k not in repeats]
    if not body:
        return None
    headings = [places[k] for k in ([start - 1] if start else []) + sorted(repeats)]
    rows = [rows[k] for k in body]
    return listed(page, header, rows, [places[k] for k in body], used, headings, _column_of_pairs(header, rows))


def listed(
    page: Page,
    header: CellRow,
    rows: list[CellRow],
    places: list[int],
    used: list[int],
    headings: list[int],
    c: int | None,
) -> Listing:
    """The table with both names in every row. Column `c`, if any, holds them as "Cost vs Range"."""
    notes = []
    if c is None and (once := _names_given_once(rows)) is not None:
        rows = list(accumulate(rows, lambda above, row: row if row[once].text else _with(row, once, above[once])))
        notes.append("Read a row without its first alternative as having that of the row above.")
    if c is not None:
        split = [_texts(without_criterion(row[c].text)[1], *halves(row[c].text)) for row in rows]
        rows = [[*row[:c], *three, *row[c + 1 :]] for row, three in zip(rows, split, strict=True)]
        header = header or [BLANK] * len(used)
        header = [*header[:c], *_texts("criterion", "first", "second"), *header[c + 1 :]]
        used = [*used[:c], used[c], used[c], *used[c:]]
    return Listing(page, Columns(header, rows), places, used, headings, notes)


def _with(row: CellRow, c: int, cell: Cell) -> CellRow:
    return [*row[:c], cell, *row[c + 1 :]]


def _names_given_once(rows: list[CellRow]) -> int | None:
    """The column of first alternatives, if each is merged over its rows or typed only in the first."""
    columns = list(zip(*rows, strict=True))
    full = [c for c, cells in enumerate(columns) if all(cell.type == "text" for cell in cells)]
    if len(full) != 1 or sum(all(cell.type == "number" for cell in cells) for cells in columns[full[0] :]) > 1:
        return None
    seconds = {label_key(cell.text) for cell in columns[full[0]]}
    for c, cells in enumerate(columns[: full[0]]):
        firsts = [label_key(cell.text) for cell in cells if cell.text]
        once = cells[0].type == "text" and len(set(firsts)) == len(firsts) and not has_number(cells)
        if once and firsts[0] not in seconds and firsts[1:] and seconds.issuperset(firsts[1:]):
            return c
    return None


def holds_pairs(rows: list[CellRow], c: int) -> bool:
    return all(len(two := halves(row[c].text)) == 2 and all(two) for row in rows)


def _texts(*texts: str) -> CellRow:
    return [Cell(text, "text") if text else BLANK for text in texts]


def _reads(cell: Cell, key: str) -> bool:
    return label_key(cell.text) == key


def _is_table_row(row: CellRow) -> bool:
    filled = [cell for cell in row if cell.text]
    if is_sum_word(row[0]) and all(cell.type == "number" for cell in filled[1:]):
        return False
    return len(filled) > 2 or (len(filled) == 2 and not is_summary_word(row[0]) and not title_in(filled))


def _count_heading_rows(rows: list[CellRow]) -> int:
    body = {cell.text for row in rows if has_number(row) for cell in row} - {""}
    count = 0
    while count < len(rows) - 1 and (not count or all(cell.text for cell in rows[count])):
        row = rows[count]
        # pandas leaves the corner empty, and calls an unnamed column 0.
        if any(cell.text[:1].isdigit() or cell.type == "number" for cell in row) and row[0].text:
            break
        # A judgment with a faulty value has no number either, but its names come again.
        repeated = sum(cell.text in body for cell in row)
        if repeated > (0 if count else 1) and (count or not has_usual_headings(row)):
            break
        count += 1
    return count


def _column_of_pairs(header: CellRow, rows: list[CellRow]) -> int | None:
    """The column that holds "Cost vs Range". At the left of nothing but answers, it is a survey on its side."""
    for c in range(len(rows[0])):
        if not holds_pairs(rows, c):
            continue
        if set(halves(rows[0][c].text)) <= {cell.text for cell in rows[0]}:
            return None
        sides = sum(
            any(label_key(cell.text) in {*SIDE_WORDS, *map(label_key, halves(row[c].text))} for cell in row)
            for row in rows
        )
        headings = {label_key(cell.text) for cell in header[1:]}
        headed = any(map(tells_side, headings)) or headings == {"left", "right"}
        return c if c or headed or 2 * sides > len(rows) else None
    return None
