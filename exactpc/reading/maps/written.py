"""A map that a user wrote: the file and the options that it names, and its tables on that file's sheets."""

import os
import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise, product
from math import isnan, isqrt
from typing import Literal, get_args

from exactpc import limits
from exactpc.arithmetic.base import KINDS
from exactpc.errors import ArgumentError, ExactPCError, quote, quote_all
from exactpc.matrix.labels import checked_labels, default_labels
from exactpc.reading.maps.keys import Section, parsed_map
from exactpc.reading.maps.tables import (
    GridTable,
    Legend,
    MapTable,
    PairTable,
    RowGroup,
    Side,
    Slot,
    TableForm,
    legend_key,
)
from exactpc.reading.names import Name, NamePart, NameRole, filled_down
from exactpc.reading.options import SIDES, Options
from exactpc.reading.sources.cells import BLANK, Cell, is_mean_word, label_key
from exactpc.reading.sources.decoding import load, map_text
from exactpc.reading.sources.pages import Page, Use
from exactpc.reading.sources.sheets import between, column_number, split_sheet
from exactpc.reading.sources.spelling import read_cell
from exactpc.support.paths import FilePath, checked_path

ROLES: dict[str, NameRole] = {"member": "expert", "under": "criterion", "name": "title"}
_FORMS: tuple[Literal["grid"] | TableForm, ...] = ("grid", "rows", "list", "games")
_LEGEND = ("answers", "missing", "sides")
_OPTIONS = ("separator", "encoding", "decimal", "kind", "negative", "symbols", "range")
_EVERY_TABLE = ("sheet", "labels", *ROLES, *_LEGEND)
_OF_ROWS = (*_EVERY_TABLE, "from", "to", "skip", "columns", "reversed")
_NO_SIDE = 'applies to no column. Name the column that tells the side, as in side = "C"'
_CELLS = re.compile(r"\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6})(?: ?: ?\$?([A-Z]{1,3})\$?([1-9][0-9]{0,6}))?")


def opened(path: FilePath, options: Options, get: Callable[[str], bytes] = load) -> tuple[bytes, Options]:
    """The file's content and the options. For a map they are its data, and its options where the user gave none."""
    content = get(name := checked_path(path))
    text = map_text(content)
    if not text:
        return content, replace(options, file=name)
    top = parsed_map(text)
    top.allow("exactpc-map", "file", "sheet", *_OPTIONS, *_LEGEND, *_FORMS)
    name, separator = os.path.join(os.path.dirname(name), top.need("file", str)), top.get("separator", str)
    if separator is not None and (len(separator) != 1 or separator in '"\r\n') and separator != "  ":
        raise top.fault("separator", 'must be one character, such as ";" or "\\t", or two spaces for wide gaps')
    try:
        content = get(name)
    except ExactPCError as error:
        raise type(error)(f"{top.fault('file', 'is relative to the map')} {error}") from None
    if map_text(content):
        raise top.fault("file", "is a map too. Name the file with the judgments")
    has_tables, cells = any(map(top.each, _FORMS)), options.range or top.get("range", str)
    if has_tables and cells:
        raise ArgumentError("The map's tables tell their own cells. Omit the range, or choose a matrix with pick.")
    for key in () if has_tables else (key for key in _LEGEND if key in top.values):
        raise top.fault(key, "needs a table to apply to. Add a [[grid]], [[rows]], [[list]] or [[games]]")
    if not has_tables and "sheet" in top.values and "!" not in (cells or ""):
        cells = f"{top.need('sheet', str)}!{cells or ''}"
    return content, replace(
        options,
        kind=options.kind or top.choice("kind", KINDS),
        encoding=options.encoding or top.get("encoding", str),
        decimal=options.decimal or top.choice("decimal", (".", ",")),
        negative=options.negative or top.choice("negative", SIDES),
        symbols=options.symbols or top.get("symbols", str),
        range=cells,
        separator=separator,
        file=name,
        map=text if has_tables else None,
    )


def written_tables(text: str, pages: Sequence[Page]) -> list[MapTable]:
    top = parsed_map(text)
    tables: list[MapTable] = []
    for form in sorted((form for form in _FORMS if form in top.values), key=list(top.values).index):
        for section in top.each(form):
            written = _Written(top, section, pages)
            tables.append(written.grid() if form == "grid" else written.pairs(form))
    if "sides" in top.values and not any(isinstance(x, PairTable) and x.is_directed for x in tables):
        raise top.fault("sides", _NO_SIDE)
    return tables


class _Written:
    """One table. It takes the sheet and the legend from the top of the map, unless it has its own."""

    def __init__(self, top: Section, section: Section, pages: Sequence[Page]) -> None:
        self._top, self._own, self._pages = top, section, pages

    def _holder(self, key: str) -> Section:
        return self._own if key in self._own.values else self._top

    def _page(self, section: Section | None = None, key: str = "sheet", name: str | None = None) -> Page:
        """A sheet goes by its name, or else by its number among those that are not empty."""
        if section is None or not name:
            section, key = self._holder("sheet"), "sheet"
            name = section.single(key) or ("1" if len(self._pages) == 1 else None)
        if not any(page.cells for page in self._pages):
            raise self._top.fault("file", "is empty. Name the file with the judgments")
        names = [page.sheet.name or str(k) for k, page in enumerate(self._pages, 1)]
        if name is None:
            raise self._own.fault("sheet", f"is missing. Name one of {quote_all(names)}")
        for k, page in (*zip(names, self._pages, strict=True), *enumerate(self._pages, 1)):
            if str(k).strip().casefold() == name.strip().casefold():
                return page
        raise section.fault(key, f"names the sheet {quote(name)}, but the filled sheets are {quote_all(names)}")

    def _legend(self) -> Legend:
        answers: dict[str, Cell] = {}

        def add(section: Section, key: str, text: str, meaning: Cell) -> None:
            if answers.setdefault(legend_key(read_cell(text.strip())), meaning).plain != meaning.plain:
                raise section.fault(key, f"gives {quote(text)} a second meaning. Keep one")

        given = self._holder("answers").inner("answers")
        for text in given.values:
            meaning = read_cell(given.single(text))
            if isnan(meaning.value) or "," in meaning.text:
                raise given.fault(text, f'must stand for a number such as "1/3", not {quote(meaning.text)}')
            add(given, text, text, meaning)
        for text in self._holder("missing").texts("missing"):
            add(self._holder("missing"), "missing", text, BLANK)
        given = self._holder("sides").inner("sides")
        sides = {legend_key(read_cell(text.strip())): given.choice(text, get_args(Side)) for text in given.values}
        return Legend(answers, {text: side for text, side in sides.items() if side})

    def _name(self, page: Page) -> Name:
        """In the order of the keys."""
        parts = (
            NamePart(text, ROLES[key]) for key in self._own.values if key in ROLES for text in self._own.texts(key)
        )
        return tuple(NamePart(x.text, "sheet") if x == NamePart(page.sheet.name or "") else x for x in parts if x.text)

    def _cells(self, key: str, page: Page | None = None) -> tuple[Page, list[int], list[int]]:
        """The rows and the columns of "Costs!B2:D4", or of several ranges such as "B2:D2, B4:D4, B3:D3"."""
        sheet, text = split_sheet(self._own.need(key, str))
        page = self._page(self._own, key, sheet) if sheet or page is None else page
        places: list[tuple[int, int]] = []
        for piece in text.upper().split(","):
            if (match := _CELLS.fullmatch(piece.strip())) is None:
                raise self._own.fault(key, f'must name cells as "B2:D4" does, not {quote(piece)}')
            lines = between(int(match[2]), int(match[4] or match[2]))
            columns = between(column_number(match[1]), column_number(match[3] or match[1]))
            if len(places) + len(lines) * len(columns) > limits.MAX_CELLS:
                raise self._own.fault(key, f"names more than {limits.MAX_CELLS:,} cells")
            places += product(lines, columns)
        down, across = (list(dict.fromkeys(place[k] for place in places)) for k in (0, 1))
        if not len(places) == len(set(places)) == len(down) * len(across):
            raise self._own.fault(key, "must name the same columns in each row, and each cell once")
        return page, [page.row_at.get(line, -1) for line in down], [c - page.sheet.first_column for c in across]

    def _labels(self, page: Page, n: int | None) -> tuple[str, ...] | None:
        if "labels" not in self._own.values:
            return None
        labels = self._own.texts("labels")
        if isinstance(self._own.values["labels"], str):
            page, rows, columns = self._cells("labels", page)
            labels = [page.at(r, c).text for r in rows for c in columns]
            page.mark(Use.LABEL, rows, columns)
        try:
            return checked_labels(labels, len(labels) if n is None else n)
        except ExactPCError as error:
            raise self._own.fault("labels", f"does not fit. {str(error).removesuffix('.')}") from None

    def grid(self) -> GridTable:
        self._own.allow("cells", *_EVERY_TABLE)
        page, rows, columns = self._cells("cells")
        if len(rows) != len(columns) or len(rows) < 2:
            raise self._own.fault("cells", f"must be a square without its labels, not {len(rows)}x{len(columns)} cells")
        if not any(page.at(r, c).text for r in rows for c in columns):
            raise self._own.fault("cells", "names only empty cells. Check them, and the sheet")
        notes, labels, name = _taken(page, rows, columns), self._labels(page, len(rows)), self._name(page)
        return GridTable(
            page=page, rows=rows, columns=columns, labels=labels, name=name, legend=self._legend(), notes=notes
        )

    def pairs(self, form: TableForm) -> PairTable:
        own, columns = self._own, self._own.inner("columns")
        own.allow(*_OF_ROWS, *{"rows": ("pairs", "turned"), "list": (), "games": ("add",)}[form])
        if form == "games" and self._top.values.get("kind") == "additive":
            raise self._top.fault("kind", "cannot be 'additive' with [[games]], whose wins give ratios")
        page = self._page().turned if own.get("turned", bool) else self._page()
        if form == "rows":
            columns.allow(*ROLES, *["triangle"] * ("pairs" not in own.values))
            slots = [self._slot(page, pair) for pair in own.each("pairs")] or self._triangle(page)
        else:
            value = "value" if form == "list" else "count"
            columns.allow("first", "second", value, "side", *ROLES)
            first, second = (_columns(page, columns, key, 1)[0] for key in ("first", "second"))
            values = (
                _columns(page, columns, value, 2 if form == "list" else 1)
                if form == "list" or value in columns.values
                else []
            )
            slots = [Slot(first, second, values, _side_column(page, columns, values))]
        naming = {c: ROLES[key] for key in ROLES if key in columns.values for c in _columns(page, columns, key)}
        names = [c for c in slots[0][:2] if isinstance(c, int)]
        judged = [c for slot in slots for c in (*slot.values, slot.side) if c is not None]
        if len({*judged, *names, *naming}) < len(judged) + len(set(names)) + len(naming):
            raise own.fault("pairs" if "pairs" in own.values else "columns", "uses a column twice. Correct the letter")
        if "sides" in own.values and all(slot.side is None for slot in slots):
            raise own.fault("sides", _NO_SIDE)
        rows, legend = self._rows(page), self._legend()
        filled = [r for r in rows if any(page.at(r, c).text for c in (*names, *judged))]
        if not filled:
            raise own.fault("from", "leaves no row with a judgment. Check the rows, the columns and the sheet")
        if "from" not in own.values and _is_heading(page, filled, names, slots, legend):
            raise own.fault("from", "is missing, and the first row looks like headings. Tell where the judgments start")
        notes = _taken(page, filled, judged) + _too_long(page, rows[0] - 1, filled, max(*names, *judged, 0))
        page.mark(Use.LABEL, filled, names)
        page.mark(Use.NAME, rows, list(naming))
        labels = self._labels(page.upright, None)
        if labels and len(set(map(label_key, labels))) < len(labels):
            raise own.fault("labels", "has two that differ only in case or spaces. Rename one")
        return PairTable(
            page=page,
            form=form,
            slots=slots,
            groups=_groups(page, rows, set(filled), dict(sorted(naming.items())), form == "rows"),
            naming=naming,
            name=self._name(page),
            labels=labels,
            legend=legend,
            notes=notes,
            reverse=bool(own.get("reversed", bool)),
            add=self._added(),
        )

    def _rows(self, page: Page) -> list[int]:
        def numbers(key: str) -> list[int]:
            found = [page.row_number(text) for text in self._own.texts(key)]
            if -1 in found or (len(found) > 1 and key != "skip"):
                raise self._own.fault(key, f"must name a row as {page.row_name(0)} does")
            return found

        first, last, skipped = min(numbers("from"), default=0), numbers("to"), set(numbers("skip"))
        lines = (page.row_number(page.row_name(r)) for r in range(len(page.cells)))
        return [r for r, line in enumerate(lines) if first <= line <= min(last, default=line) and line not in skipped]

    def _slot(self, page: Page, pair: Section) -> Slot:
        pair.allow("first", "second", "value", "side")
        first, second = (pair.need(key, str).strip() for key in ("first", "second"))
        if not first or not second or label_key(first) == label_key(second):
            raise pair.fault("second", "must be a label, and another than 'first'")
        values = _columns(page, pair, "value", 2)
        return Slot(first, second, values, _side_column(page, pair, values))

    def _triangle(self, page: Page) -> list[Slot]:
        columns = _columns(page, self._own.inner("columns"), "triangle")
        n = (1 + isqrt(1 + 8 * len(columns))) // 2
        if n * (n - 1) != 2 * len(columns):
            problem = f"has {len(columns)} columns, but a triangle has 1, 3, 6, 10, 15 and so on"
            raise self._own.inner("columns").fault("triangle", problem)
        pairs = combinations(self._labels(page.upright, n) or default_labels(n), 2)
        return [Slot(*pair, [c]) for pair, c in zip(pairs, columns, strict=True)]

    def _added(self) -> Fraction:
        text = self._own.single("add") or "0"
        if not re.fullmatch(r"[0-9]{1,9}(?:\.[0-9]{1,20}|/[1-9][0-9]{0,8})?", text):
            raise self._own.fault("add", f'must be a number of wins such as 1 or "1/2", not {quote(text)}')
        return Fraction(text)


def _columns(page: Page, section: Section, key: str, most: int = limits.MAX_ROW_CELLS) -> list[int]:
    """Those of "B", "B:D" or "B, D, F"."""
    if not section.texts(key):
        raise section.fault(key, "is missing. Add it")
    found: list[int] = []
    for piece in ",".join(section.texts(key)).split(","):
        ends = [page.column_at(end.strip()) for end in piece.split(":", 1)]
        if not all(0 <= end < page.width for end in ends):
            known = f"{page.column_name(0)} to {page.column_name(page.width - 1)}"
            raise section.fault(key, f"is {quote(piece.strip())}, but the file has only the columns {known}")
        if ends[0] > ends[-1]:
            raise section.fault(key, 'runs backwards. For that order, list each column, as in "D, C, B"')
        found += between(ends[0], ends[-1])
        if len(found) > most:
            raise section.fault(key, f"names more columns than {most:,}")
    return found


def _side_column(page: Page, section: Section, values: Sequence[int]) -> int | None:
    if "side" in section.values and len(values) > 1:
        raise section.fault("side", "cannot go with a value for each side. Keep one of the two")
    return _columns(page, section, "side", 1)[0] if "side" in section.values else None


def _taken(page: Page, rows: Sequence[int], columns: Sequence[int]) -> list[str]:
    """Mark the judgments, with a note if an earlier table has some of them, as after a slip in copying it."""
    again = [
        (r, c) for r in (rows[0], rows[-1]) for c in columns if page.at(r, c).text and page.use(r, c) == Use.JUDGMENT
    ]
    page.mark(Use.JUDGMENT, rows, columns)
    return [f"Two tables of the map use cell {page.address(*place)}." for place in again[:1]]


def _too_long(page: Page, heading: int, rows: Sequence[int], last_column: int) -> list[str]:
    """In a text file, a row with more cells than headings may have been shifted by a separator within a cell."""
    if page.sheet.name or heading < 0 or (width := len(page.cells[heading])) <= last_column:
        return []
    lines = [page.row_name(r) for r in rows if any(cell.text for cell in page.cells[r][width:])]
    return [f"Line {line} has more cells than headings. Check that its columns are not shifted." for line in lines[:1]]


def _is_heading(page: Page, rows: Sequence[int], names: Sequence[int], slots: Sequence[Slot], legend: Legend) -> bool:
    """Tell whether the first row has words where later rows have numbers, or else names that never come again."""
    if values := [c for slot in slots for c in slot.values]:
        first, last = ({legend.meaning(page.at(r, c)).type for c in values} for r in (rows[0], rows[-1]))
        return first == {"text"} and "number" in last
    later = {page.at(r, c).text for r in rows[1:] for c in names}
    return slots[0].side is None and bool(later) and later.isdisjoint(page.at(rows[0], c).text for c in names)


def _groups(
    page: Page, rows: Sequence[int], filled: set[int], naming: dict[int, NameRole], each_row: bool
) -> list[RowGroup]:
    """In a list a name holds until the next, also from a row of its own. A column that repeats one means its blanks."""
    names: list[Name] = [()] * len(rows)
    for c, role in naming.items():
        texts = [page.at(r, c).text for r in rows]
        if not each_row and (role == "expert" or not any(text == above != "" for above, text in pairwise(texts))):
            texts = filled_down(texts, () if role == "expert" else names)
        parts = [NamePart(text, "summary" if each_row and is_mean_word(text) else role) for text in texts]
        names = [(*name, part) if part.text else name for name, part in zip(names, parts, strict=True)]
    if each_row:
        are_people = set(naming.values()) <= {"expert"}
        numbered = enumerate(zip(names, rows, strict=True), 1)
        return [RowGroup(name, [r], None, k if are_people else None) for k, (name, r) in numbered]
    members: dict[Name, list[int]] = {}
    for name, r in zip(names, rows, strict=True):
        if r in filled:
            members.setdefault(name, []).append(r)
    return [RowGroup(*group) for group in members.items()]
