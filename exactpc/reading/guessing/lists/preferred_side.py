"""Which of its two alternatives each row of a list favours.

Ignoring a column that says so would reverse judgments, so one that may say so is understood whole or refused.
"""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from exactpc.errors import quote
from exactpc.reading.guessing.lists.column_roles import REMARK, SIDE_CODES, TIES, WINNER, Columns
from exactpc.reading.guessing.lists.wording import LOSER, compares, hinted_side, may_win_or_lose, measures_loss
from exactpc.reading.maps.tables import Side, legend_key
from exactpc.reading.sources.cells import Cell, label_key

_NUMBERS = ("1", "2")
_FLAGS = frozenset({"x", "*", "-", "-1", "y", "yes", "true", "r", "b", "<", "inv", "rev", "✓", "2"})
NUMBERED_NOTE = "Read the column {} as 1 for the first alternative and 2 for the second."
LOSS_REFUSAL = (
    "The heading {} asks how much an alternative loses by, but a judgment tells how much it wins by. "
    "Name the winner first, and reword the heading."
)
DOUBT_REFUSAL = (
    "The heading {} does not tell whether it asks for the winner or the loser. Reword it with 'more important' or "
    "'less important'."
)


class SideCell(NamedTuple):
    """A cell that may tell the side, and the keys of the two names. Its row `is_decided` if the value is no tie."""

    cell: Cell
    names: Sequence[str]
    is_decided: bool


class SideCode(NamedTuple):
    """What a column's texts mean, how many decided rows they do not explain, and the error if they can mean either."""

    sides: dict[str, Side]
    misfits: int
    is_numbered: bool
    fault: str


def side_code(rows: Counter[SideCell], headings: Sequence[str] = (), phrases: bool = False) -> SideCode:
    """One code must serve the whole column: with alternatives called A and B, "B" could be a name or a side.

    The `headings` of the two names are a code too. With `phrases`, "is less important than" works as "<" does.
    """

    def side(row: SideCell, code: Sequence[str]) -> int | None:
        key, words = legend_key(row.cell) if code else label_key(row.cell.text), code or row.names
        if phrases and code == SIDE_CODES[0] and key not in headings:
            key = "<" if LOSER.search(key) else ">" if WINNER.search(key) else key
        return words.index(key) if key in words else None

    decided = [row for row in rows if row.is_decided]
    codes = [(), tuple(headings) * all(headings), *SIDE_CODES, _NUMBERS]  # the empty code stands for the names
    misfits = {code: sum(rows[row] for row in decided if side(row, code) is None) for code in codes}
    best, *rivals = (code for code in misfits if misfits[code] == min(misfits.values()))
    meanings: tuple[Side, Side] = ("first", "second")
    sides = dict(zip(best, meanings, strict=False))
    for row in rows:
        if (found := side(row, best)) is not None and best:
            sides[legend_key(row.cell)] = meanings[found]
        elif found is None and row.cell.text and (label_key(row.cell.text) in TIES or not row.is_decided):
            sides.setdefault(legend_key(row.cell), "equal" if label_key(row.cell.text) in TIES else "missing")
    unclear = (row for row in decided if any({side(row, best), side(row, code)} == {0, 1} for code in rivals))
    faults = (f"The side {quote(row.cell.text)} may be a name or a place. Write 'left' or 'right'." for row in unclear)
    return SideCode(sides, misfits[best], best == _NUMBERS and not rivals, next(faults, ""))


class Direction(NamedTuple):
    """How a list tells who wins: by its `column` and the `sides` in it, or else by the order of the names."""

    column: int | None = None
    sides: dict[str, Side] = {}  # noqa: RUF012
    reverse: bool = False
    note: str = ""
    fault: str = ""


def direction(table: Columns, names: tuple[int, int], value: int, neutral: int, spare: Sequence[int]) -> Direction:
    """The side may be in one of the `spare` columns. A value of `neutral` favours neither."""
    decided = [row[value].type != "blank" and row[value].value != neutral for row in table.rows]
    pairs = list(zip(*(table.keys[c] for c in names), strict=True))
    codes = {}
    for c in spare:
        aside = table.announces_owner(c) or table.says(REMARK, c) or table.counts_rows(c)
        if table.announces_side(c) or not aside or table.picks_names(c, names, value):
            rows = Counter(map(SideCell, (row[c] for row in table.rows), pairs, decided))
            codes[c] = side_code(rows, [table.headings[k] for k in names], names[0] < c < names[1])
    telling = [
        c
        for c, code in codes.items()
        if table.announces_side(c) or (not code.is_numbered and 2 * code.misfits <= sum(decided) > code.misfits)
    ]
    if telling:
        c = min(telling, key=lambda c: (not table.announces_side(c), codes[c].misfits))
        note = "Read the column {} as the preferred alternative." * (not table.announces_side(c))
        note = NUMBERED_NOTE if codes[c].is_numbered else note
        fault = DOUBT_REFUSAL.format(table.title(c)) if may_win_or_lose(table.headings[c]) else codes[c].fault
        return Direction(c, codes[c].sides, table.rank(c) < 0, note.format(table.title(c)), fault)
    heading, one, other = (table.headings[c] for c in (value, *names))
    fault = LOSS_REFUSAL.format(table.title(value)) * measures_loss(heading)
    if not any(row[value].value < neutral for row in table.rows):
        fault = _coded(table, list(codes), decided) or _hinted(table, spare, pairs, decided) or fault
    backwards = compares(heading, other, one) and not compares(heading, one, other)
    if backwards or table.rank(names[0]) < table.rank(names[1]):
        return Direction(
            None, {}, True, f"Read each value as {table.title(names[1])} over {table.title(names[0])}.", fault
        )
    return Direction(fault=fault)


def _coded(table: Columns, columns: Sequence[int], decided: Sequence[bool]) -> str:
    """The error for a column with two codes, or a mark in some rows, which is likely to hold the directions."""
    for c in sorted(columns):
        codes, cells = sorted(set(table.keys[c]) - TIES), [row[c] for row in table.rows]
        is_flag = len(codes) == 1 and codes[0] in _FLAGS and ("" in table.keys[c] or codes == ["2"])
        # Or it has 1 or 2 wherever a side wins, and at most one other code for the ties.
        winning = {cell.value for cell, wins in zip(cells, decided, strict=True) if wins and cell.text}
        others = {cell.text for cell in cells if cell.text and cell.value not in (1, 2)}
        counts = all(cell.value == k for k, cell in enumerate(cells, 1))
        if len(codes) == 2 or is_flag or (winning in ({2}, {1, 2}) and len(others) <= 1 and not counts):
            return (
                f"The column {table.title(c)} holds only {' and '.join(map(quote, codes))}, and may tell which "
                "alternative is preferred. If so, head it 'Preferred' and write their names. If it names the matrices, "
                "head it 'Criterion' or 'Expert'."
            )
    return ""


def _hinted(table: Columns, spare: Sequence[int], pairs: Sequence[Sequence[str]], decided: Sequence[bool]) -> str:
    for c in (c for c in spare if not table.announces_owner(c)):
        rows = zip(table.keys[c], pairs, decided, strict=True)
        if {hinted_side(key, pair) for key, pair, wins in rows if wins} == {0, 1}:
            return (
                f"The column {table.title(c)} points to one alternative in each row, and may tell which is "
                "preferred. If so, head it 'Preferred' and write only their names."
            )
    return ""
