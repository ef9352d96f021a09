"""The draft of a map, as commented TOML: what was guessed, or else a skeleton with the file's columns and answers."""

import json
import os
import re
import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Literal, TypeAlias

from exactpc.arithmetic.base import Kind
from exactpc.errors import ArgumentError, ExactPCError, printable
from exactpc.matrix.core import Matrix
from exactpc.reading.guessing.layouts import UnknownLayoutError
from exactpc.reading.judgments.raw import MAP_HINT, stray_twins
from exactpc.reading.maps.tables import GridTable, Legend, MapTable, PairTable, RowGroup, Slot, legend_key
from exactpc.reading.maps.written import opened
from exactpc.reading.names import Name, NameRole, sheet_first
from exactpc.reading.options import Options
from exactpc.reading.picking import FAULTS
from exactpc.reading.pipeline import Contents, contents, on_pages
from exactpc.reading.sources.cells import Cell, has_number, label_key
from exactpc.reading.sources.pages import Page
from exactpc.support.paths import FilePath
from exactpc.support.versions import MAP_FORMAT_VERSION

_Value: TypeAlias = "str | int | Sequence[_Value] | dict[str, _Value]"
_Keys: TypeAlias = dict[str, _Value]

_KEYS: dict[NameRole, str] = {
    "expert": "member",
    "summary": "member",
    "criterion": "under",
    "title": "name",
    "sheet": "name",
}
_MOST_COLUMNS, _MOST_ANSWERS, _MOST_NOTES = 200, 18, 6
_OPENING = """\
# A map tells exactpc what a file means. Correct this draft, save it, and give it in the file's place.
# The path of the file is relative to the map. Check the result with `exactpc show`.
"""
_NAMES = """
# In a table, member = "Ida" tells whose matrix it is, and under = "Cost" under which criterion it stands.
# A `name` tells neither: the tree is then inferred from it.
"""
_TABLES = """
# Add a table for each part that holds judgments. Take the # from the one that fits, and correct it.

# One matrix:
# [[grid]]
# cells = "B2:D4"
# labels = "A2:A4"

# A matrix in each row, as its upper triangle:
# [[rows]]
# from = {start}
# labels = ["a", "b", "c"]
# columns = {{ member = "A", triangle = "B:D" }}

# The same, pair by pair:
# [[rows]]
# from = {start}
# columns = {{ member = "A" }}
# pairs = [{{ first = "a", second = "b", value = "B", side = "C" }}]

# A judgment in each row:
# [[list]]
# from = {start}
# columns = {{ first = "A", second = "B", value = "C" }}

# A result in each row. A ratio is wins over losses, with `add` added to both:
# [[games]]
# from = {start}
# add = 1
# columns = {{ first = "A", second = "B", side = "C" }}
"""


def draft_map(
    path: FilePath,
    kind: Kind | None = None,
    *,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    symbols: str | None = None,
    range: str | None = None,
    negative: Literal["left", "right"] | None = None,
) -> str:
    """Draft a map: a TOML file that says what a data file means, and that every reader takes in its place.

    Parameters
    ----------
    path
        The data file.
    kind, encoding, decimal, symbols, range, negative
        As for `read`. The map keeps them.

    Returns
    -------
    What was guessed, which reads back as the file does, with each doubt in a comment. If the layout is not
    recognised, a skeleton with the file's columns and answers. docs/tasks/files.md explains the keys.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> path = pathlib.Path(tempfile.mkdtemp(), "flat.csv")
    >>> _ = path.write_text(",Rent,Noise\\nRent,1,3\\nNoise,1/3,1")
    >>> print(draft_map(path).split("\\n\\n")[-1], end="")
    [[grid]]
    cells = "B2:C3"
    labels = ["Rent", "Noise"]
    """
    options = Options(kind, encoding=encoding, decimal=decimal, symbols=symbols, range=range, negative=negative)
    return draft(*opened(path, options))


def draft(content: bytes, options: Options) -> str:
    if options.map:
        raise ArgumentError(f"This is a map already. Draft a new one from its data, {printable(options.file)}.")
    try:
        found = contents(content, options)
    except UnknownLayoutError as error:
        return _head(options) + _comment("The layout was not recognised.") + _skeleton(error.pages)
    # The user is to judge the doubts, so the draft says what the file means without them.
    # A grid that lacks a row is written too, so that the map is refused until that is put right.
    damaged = [x for x in found.tables if isinstance(x, GridTable) and len(x.rows) != len(x.columns)]
    plain = [_without_doubts(table, options.kind) for table in found.tables if table not in damaged]
    wanted = _outcomes(on_pages(plain, found.pages, options))
    doubts = [outcome for _, outcome in _outcomes(found) if isinstance(outcome, str)]
    notes = [note for table in found.tables for note in table.notes]
    remarks = [f"Check: {text.replace(MAP_HINT, '')}" for text in dict.fromkeys(doubts)][:_MOST_NOTES]
    comments = "".join(map(_comment, remarks + list(dict.fromkeys(notes))[:_MOST_NOTES]))
    comments += _columns_and_answers(found.pages) if doubts else ""
    for one_by_one in (False, True) if found.tables else ():
        tables = "".join(text for table in plain for text in _tables(table, found.pages, one_by_one))
        kinds = {outcome.kind for _, outcome in wanted if isinstance(outcome, Matrix)}
        stated = replace(options, range=None, kind=options.kind or (kinds.pop() if len(kinds) == 1 else None))
        text = _head(stated) + comments + _NAMES + tables
        if _reads_as(content, replace(stated, map=text), wanted):
            text += "".join(text for table in damaged for text in _tables(table, found.pages, one_by_one))
            return text + _examples(found.pages) * bool(doubts)
    guessed = _comment("A map has no keys for this layout. Without tables, it reads as the file does.")
    return _head(options) + guessed + comments + _examples(found.pages) * bool(doubts)


def _without_doubts(table: MapTable, kind: Kind | None) -> MapTable:
    table = replace(table, fault="", doubt="")
    if not isinstance(table, PairTable):
        return table
    values = (
        table.page.at(r, slot.values[0]).value for r in table.rows for slot in table.slots if slot.side is not None
    )
    if any(0 < value < 1 for value in values) and kind != "additive":  # they tell the side themselves
        table = replace(
            table,
            slots=[x._replace(side=None) for x in table.slots],
            legend=Legend(table.legend.answers),
            reverse=False,
        )
    asked = list(dict.fromkeys(pair for row in table.asked.values() for pair in row))
    if stray_twins(asked):
        table.labels = list({label_key(label): label for pair in asked for label in pair}.values())
    return table


def _outcomes(found: Contents) -> list[tuple[list[str], Matrix | str]]:
    """The parts of each name, with the matrix or its error."""
    outcomes: list[tuple[list[str], Matrix | str]] = []
    for entry in found.entries:
        name = sorted(part.text for part in entry.parts)
        try:
            outcomes.append((name, entry.matrix()))
        except FAULTS as error:
            outcomes.append((name, str(error)))
    return outcomes


def _reads_as(content: bytes, options: Options, wanted: Sequence[tuple[list[str], Matrix | str]]) -> bool:
    try:
        outcomes = _outcomes(contents(content, options))
    except ExactPCError:
        return False
    return len(outcomes) == len(wanted) and all(
        name == other and (isinstance(M, str) or (isinstance(N, Matrix) and M.labels == N.labels and M == N))
        for (name, M), (other, N) in zip(wanted, outcomes, strict=True)
    )


def _head(options: Options) -> str:
    # The map may be saved beside the data or here, and only a bare name or a whole path is right for both.
    keys: _Keys = {"exactpc-map": MAP_FORMAT_VERSION}
    keys["file"] = os.path.abspath(options.file) if os.path.dirname(options.file) else options.file
    for key in ("separator", "encoding", "decimal", "kind", "negative", "symbols", "range"):
        if isinstance(value := getattr(options, key), str):
            keys[key] = value
    return _OPENING + _lines(keys)


def _tables(table: MapTable, pages: Sequence[Page], one_by_one: bool) -> Iterator[str]:
    """A list or survey takes its names from columns, unless its matrices are written `one_by_one`."""
    sheet, names = table.page.sheet, [page.sheet.name for page in pages]
    keys: _Keys = {}
    if len(pages) > 1:
        keys["sheet"] = (
            sheet.name if sheet.name and names.count(sheet.name) == 1 else pages.index(table.page.upright) + 1
        )
    if isinstance(table, GridTable):
        keys |= {"cells": _cells(table)} | ({"labels": table.labels} if table.labels else {})
        yield "\n[[grid]]\n" + _lines(keys | _name(table.name))
    elif isinstance(table, PairTable) and table.ticked is None and any(map(table.is_answered, table.rows)):
        whole = [RowGroup((), table.rows)]
        for group in table.groups if one_by_one else whole:
            own = _rows(table.page, group.rows) | _name(sheet_first(group.name + table.name))
            yield f"\n[[{table.form}]]\n" + _lines(keys | own | _pairs(table, with_names=not one_by_one))


def _name(name: Name) -> _Keys:
    texts: dict[str, list[str]] = {}
    for part in name:
        texts.setdefault(_KEYS[part.role], []).append(part.text)
    return {key: parts[0] if len(parts) == 1 else parts for key, parts in texts.items()}


def _cells(table: GridTable) -> str:
    page, columns = table.page, table.columns
    lines = [page.sheet.lines[r] if r >= 0 else page.sheet.lines[max(table.rows)] + 1 for r in table.rows]
    if not _is_run(columns):
        return ", ".join(f"{page.column_name(c)}{line}" for line in lines for c in columns)
    ends = [(lines[0], lines[-1])] if _is_run(lines) else [(line, line) for line in lines]
    return ", ".join(f"{page.column_name(columns[0])}{top}:{page.column_name(columns[-1])}{end}" for top, end in ends)


def _is_run(numbers: Sequence[int]) -> bool:
    return list(numbers) == list(range(numbers[0], numbers[0] + len(numbers)))


def _place(name: str) -> str | int:
    return int(name) if name.isdigit() else name


def _rows(page: Page, rows: Sequence[int]) -> _Keys:
    keys: _Keys = {"turned": True} if page.upright is not page else {}
    keys["from"] = _place(page.row_name(rows[0]))
    if rows[-1] < len(page.cells) - 1:
        keys["to"] = _place(page.row_name(rows[-1]))
    if skipped := sorted(set(range(rows[0], rows[-1])) - set(rows)):
        keys["skip"] = [_place(page.row_name(r)) for r in skipped]
    return keys


def _pairs(table: PairTable, with_names: bool) -> _Keys:
    def across(columns: Sequence[int]) -> str | int:
        names = list(map(table.page.column_name, columns))
        return _place(f"{names[0]}:{names[-1]}" if len(names) > 2 and _is_run(columns) else ", ".join(names))

    def slot_keys(slot: Slot) -> _Keys:
        first, second = (name if isinstance(name, str) else across([name]) for name in slot[:2])
        found: _Keys = {"first": first, "second": second, "value": across(slot.values)}
        return found if slot.side is None else found | {"side": across([slot.side])}

    naming = [(_KEYS[role], c) for c, role in sorted(table.naming.items()) if with_names]
    columns: _Keys = {key: across([c for other, c in naming if other == key]) for key, _ in naming}
    keys: _Keys = {"reversed": True} if table.reverse else {}
    if table.labels:
        keys["labels"] = table.labels
    if table.legend.answers:
        keys["answers"] = {text: cell.text for text, cell in table.legend.answers.items()}
    if table.legend.sides:
        keys["sides"] = dict(table.legend.sides)
    labels = list(dict.fromkeys(name for slot in table.slots for name in slot[:2]))
    if table.form != "rows":
        return keys | {"columns": columns | slot_keys(table.slots[0])}
    if not table.is_directed and [slot[:2] for slot in table.slots] == list(combinations(labels, 2)):
        return keys | {"labels": labels, "columns": columns | {"triangle": across(table.columns)}}
    return keys | ({"columns": columns} if columns else {}) | {"pairs": list(map(slot_keys, table.slots))}


def _skeleton(pages: Sequence[Page]) -> str:
    return _columns_and_answers(pages) + _NAMES + _examples(pages)


def _body(page: Page) -> int:
    """The first row that is no heading."""
    return next((r for r, row in enumerate(page.cells) if has_number(row)), min(1, len(page.cells) - 1))


def _columns_and_answers(pages: Sequence[Page]) -> str:
    """Each column with its heading and its distinct cells, and the keys that say what those stand for."""
    text = ""
    answers: dict[str, Cell] = {}
    for page in (page for page in pages if page.cells):
        top, lines = _body(page), page.sheet.lines
        sheet = f" of sheet = {_toml(page.sheet.name)}" if page.sheet.name else ""
        text += "\n" + _comment(f"The columns{sheet}, on lines {lines[top]} to {lines[-1]}:")
        for c in range(min(page.width, _MOST_COLUMNS)):
            cells = Counter(cell for r in range(top, len(lines)) if (cell := page.at(r, c)).text)
            shown = [_toml(cell.text[:60]) for cell in list(cells)[:_MOST_ANSWERS]] + ["..."] * (
                len(cells) > _MOST_ANSWERS
            )
            heading = " ".join(page.at(top - 1, c).text.split())
            if cells or heading:
                text += _comment(f"{page.column_name(c)} {_toml(heading)}: {', '.join(shown)}", "  ")
            if len(cells) <= _MOST_ANSWERS and (c or has_number(cells)):
                answers |= {legend_key(cell): cell for cell in cells if cell.type != "blank"}
    listed = sorted(answers.values(), key=lambda cell: (cell.type != "number", cell.value))[: 3 * _MOST_ANSWERS]
    legend: _Keys = {
        "answers": {cell.text: "?" for cell in listed},
        "missing": ["no answer"],
        "sides": {"left": "first", "right": "second", "same": "equal"},
    }
    advice = _comment('What the answers stand for, such as "1/3"; those that mean no judgment; those that tell a side:')
    return f"{text}\n{advice}{textwrap.indent(_lines(legend), '# ')}"


def _examples(pages: Sequence[Page]) -> str:
    return _TABLES.format(start=next((page.sheet.lines[_body(page)] for page in pages if page.cells), 2))


def _comment(text: str, indent: str = "") -> str:
    lines = textwrap.wrap(printable(" ".join(text.split())), 116, initial_indent=indent, subsequent_indent=indent * 2)
    return "".join(f"# {line}\n" for line in lines)


def _lines(keys: _Keys) -> str:
    return "".join(f"{key} = {_toml(value)}\n" for key, value in keys.items())


def _toml(value: _Value) -> str:
    if isinstance(value, dict):
        items = (
            f"{key if re.fullmatch('[A-Za-z0-9_-]+', key) else _toml(key)} = {_toml(x)}" for key, x in value.items()
        )
        return f"{{ {', '.join(items)} }}"
    if isinstance(value, str | int):  # TOML writes these as JSON does, but escapes more control characters
        return re.sub("[\x7f-\x9f]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(value, ensure_ascii=False))
    if value and isinstance(value[0], dict):
        return "[\n" + "".join(f"  {_toml(item)},\n" for item in value) + "]"
    return f"[{', '.join(map(_toml, value))}]"
