"""Judgments given as a list of pairs."""

from collections.abc import Sequence
from functools import partial

from exactpc.arithmetic.base import Kind
from exactpc.reading.lists.column_roles import Columns, Row, has_usual_headings
from exactpc.reading.lists.preferred_side import Sides
from exactpc.reading.lists.tabulating import listed_grid
from exactpc.reading.names import named, role_under
from exactpc.reading.raw_judgments import Found, Grid
from exactpc.reading.sources.cells import BLANK, Cell, has_number, label_key
from exactpc.reading.sources.summary_words import is_summary_word

_WIDEST_LIST = 8


def pairs(cells: list[Row], kind: Kind | None) -> list[Found]:
    """Rows of two names and a value. Other columns may say which is preferred, or whose matrix it is."""
    header, rows = _table(cells)
    if not rows or (value := (table := Columns(header, rows)).value()) is None or (names := table.names(value)) is None:
        return []
    asked = [(row[names[0]].text, row[names[1]].text) for row in rows]
    spare = [c for c in range(table.width) if c not in (*names, value)]
    owner = table.owner(spare)
    groups = _groups(asked, None if owner is None else [row[owner].text for row in rows])
    unexplained = [c for c in spare if c != owner or len(groups) == 1]
    sides = Sides(table, names, value, int(kind != "additive"), unexplained)
    if owner == sides.column or None in groups:
        owner, groups = None, _groups(asked, None)
    ignored = [c for c in spare if c not in (owner, sides.column) and (table.headings[c] or not header)]

    def grid(members: Sequence[int]) -> Grid:
        notes = [f"Ignored the column {table.title(c)}." for c in ignored]
        if owner is not None and not table.announces_owner(owner):
            notes.append(f"Read the column {table.title(owner)} as the names of matrices.")
        judgments = [
            (asked[k][back], asked[k][not back], rows[k][value])
            for k, back in zip(members, sides.reversals(members, notes), strict=True)
        ]
        return listed_grid(judgments, [asked[k] for k in members], notes)

    role = "title" if owner is None else role_under(table.headings[owner])
    return [
        Found(named(name, role), _size([asked[k] for k in members]), partial(grid, members))
        for name, members in groups.items()
    ]


def _table(cells: list[Row]) -> tuple[Row, list[Row]]:
    if all(len(row) == 2 and len(row[0].text.split()) == 2 for row in cells):  # spaces made one label of both names
        cells = [[*(Cell(word, "text") for word in row[0].text.split()), row[1]] for row in cells]
    filled = [(row, sum(bool(cell.text) for cell in row)) for row in cells]
    rows = [row for row, count in filled if count > 2 or (count == 2 and not is_summary_word(row[0]))]
    used = sorted({c for row in rows for c, cell in enumerate(row) if cell.text})
    if not 3 <= len(used) <= _WIDEST_LIST:
        return [], []
    rows = [[row[c] if c < len(row) else BLANK for c in used] for row in rows]
    header: Row = []
    body = {cell.text for row in rows if has_number(row) for cell in row} - {""}
    while len(rows) > 1 and (not header or all(cell.text for cell in rows[0])):
        # pandas leaves the corner empty, and calls an unnamed column 0.
        if any(cell.text[:1].isdigit() or cell.type == "number" for cell in rows[0]) and rows[0][0].text:
            break
        # A judgment with a faulty value has no number either, but its names come again.
        repeated = sum(cell.text in body for cell in rows[0])
        if repeated > (0 if header else 1) and (header or not has_usual_headings(rows[0])):
            break
        header = rows.pop(0)
    return header, rows


def _groups(asked: list[tuple[str, str]], owners: list[str] | None) -> dict[str | None, Sequence[int]]:
    """A spare column may hold mere remarks. It names matrices if without it they would clash or fall apart."""
    owned: dict[str | None, list[int]] = {}
    for k, owner in enumerate(owners or ()):
        owned.setdefault(owner, []).append(k)
    clash = len(set(map(frozenset, asked))) < len(asked) and (len(owned) < len(asked) or len(set(asked)) == 1)
    apart = sum(_size([asked[k] for k in members]) for members in owned.values()) == _size(asked)
    return dict(owned) if owned and (clash or apart) else {None: range(len(asked))}


def _size(asked: Sequence[tuple[str, str]]) -> int:
    return len({label_key(label) for pair in asked for label in pair})
