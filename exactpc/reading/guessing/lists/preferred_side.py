"""Which of its two alternatives each row of a list favours.

Ignoring a column that says so would reverse judgments, so one that may say so is understood whole or refused.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import TypeAlias

from exactpc.errors import MatrixError, quote
from exactpc.reading.guessing.lists.column_roles import REMARK, SIDE_CODES, TIES, WINNER, Columns
from exactpc.reading.guessing.lists.wording import LOSER, compares, hinted_side, may_win_or_lose, measures_loss
from exactpc.reading.sources.cells import Cell
from exactpc.reading.sources.spelling import read_cell

# The words for the first and the second alternative. None stands for their own names.
Code: TypeAlias = tuple[str, str] | None

_NUMBERS = ("1", "2")
_CODES = (*SIDE_CODES, _NUMBERS)
_FLAGS = frozenset({"x", "*", "-", "-1", "y", "yes", "true", "r", "b", "<", "inv", "rev", "✓", "2"})


class Sides:
    """`column` is the one of the `spare` columns that tells the side. A value of `neutral` favours neither.

    If the table was gathered from several columns, `place` gives the heading and the address of a row's side.
    """

    def __init__(
        self,
        table: Columns,
        names: tuple[int, int],
        value: int,
        neutral: int,
        spare: Sequence[int],
        place: Callable[[int], tuple[str, str]] | None = None,
    ) -> None:
        self._table, self._names, self._value, self._neutral, self._place = table, names, value, neutral, place
        values = [row[value] for row in table.rows]
        self._decided = [cell.type != "blank" and cell.value != neutral for cell in values]
        self._weak = {k: cell.text for k, cell in enumerate(values) if cell.value < neutral}
        found = {c: self._likeliest_codes(c) for c in spare if self._may_tell(c)}
        telling = [c for c, (codes, faults) in found.items() if self._tells(c, codes, faults)]
        self.column = min(telling, key=lambda c: (not table.announces_side(c), found[c][1]), default=None)
        used = {c: sorted(set(table.keys[c]) - TIES) for c in found}
        flags = {c for c, codes in used.items() if len(codes) == 1 and codes[0] in _FLAGS and "" in table.keys[c]}
        self._suspects = {c: codes for c, codes in used.items() if len(codes) == 2 or codes == ["2"] or c in flags}
        self._suspects |= {c: used[c] for c in found if self._numbers_sides(c)}
        self._spare = spare
        self._codes = [] if self.column is None else found[self.column][0]

    def _may_tell(self, c: int) -> bool:
        table = self._table
        aside = table.announces_owner(c) or table.says(REMARK, c) or table.counts_rows(c)
        return table.announces_side(c) or not aside or table.picks_names(c, self._names, self._value)

    def _numbers_sides(self, c: int) -> bool:
        """Tell whether a column has 1 or 2 wherever a side wins, and at most one other code for the ties."""
        cells = [row[c] for row in self._table.rows]
        winning = {cell.value for cell, decided in zip(cells, self._decided, strict=True) if decided and cell.text}
        others = {cell.text for cell in cells if cell.text and cell.value not in (1, 2)}
        counts = all(cell.value == k for k, cell in enumerate(cells, 1))
        return 2 in winning and winning <= {1, 2} and len(others) <= 1 and not counts

    def _tells(self, c: int, codes: list[Code], faults: int) -> bool:
        decided = sum(self._decided)
        return self._table.announces_side(c) or (codes != [_NUMBERS] and 2 * faults <= decided and faults < decided)

    def _side(self, c: int, k: int, code: Code) -> int | None:
        keys = self._table.keys
        both = code or [keys[name][k] for name in self._names]
        key = keys[c][k]
        # A phrase between the names works as a sign: "x, is less important than, y".
        if code == _CODES[0] and self._names[0] < c < self._names[1] and key not in self._table.headings:
            key = "<" if LOSER.search(key) else ">" if WINNER.search(key) else key
        return 0 if not self._decided[k] else both.index(key) if key in both else None

    def _likeliest_codes(self, c: int) -> tuple[list[Code], int]:
        """One code must serve the whole column: with alternatives called A and B, "B" could be a name or a side."""
        first, second = (self._table.headings[name] for name in self._names)
        codes: list[Code] = [None, *([(first, second)] if first and second else []), *_CODES]
        faults = {code: sum(self._side(c, k, code) is None for k in range(len(self._decided))) for code in codes}
        least = min(faults.values())
        return [code for code in faults if faults[code] == least], least

    def value(self, k: int) -> Cell:
        """A row that calls the two equal needs no strength."""
        cell = self._table.rows[k][self._value]
        equal = self.column is not None and self._table.keys[self.column][k] in TIES - {""}
        return read_cell(str(self._neutral)) if equal and cell.type == "blank" else cell

    def _title(self, c: int, k: int) -> str:
        return self._place(k)[0] if self._place else self._table.title(c)

    def reversals(self, members: Sequence[int], notes: list[str]) -> list[bool]:
        """For each of these rows, whether its value is that of the second alternative over the first."""
        table, (first, second) = self._table, self._names
        if (c := self.column) is None:
            self._require_no_suspect()
            heading, one, other = (table.headings[k] for k in (self._value, first, second))
            if measures_loss(heading):
                raise MatrixError(loss_refusal(table.title(self._value)))
            backwards = compares(heading, other, one) and not compares(heading, one, other)
            if backwards := backwards or table.rank(first) < table.rank(second):
                notes.append(f"Read each value as {table.title(second)} over {table.title(first)}.")
            return [backwards] * len(members)
        if may_win_or_lose(table.headings[c]):
            raise MatrixError(doubt_refusal(table.title(c)))
        code = self._codes[0]
        for k in members:
            self._require_clear(c, k)
        if code == _NUMBERS:
            notes.append(
                f"Read the column {self._title(c, members[0])} as 1 for the first alternative and 2 for the second."
            )
        elif not table.announces_side(c):
            notes.append(f"Read the column {table.title(c)} as the preferred alternative.")
        return [bool(self._side(c, k, code)) != (table.rank(c) < 0) for k in members]

    def _require_clear(self, c: int, k: int) -> None:
        found, row, code = {self._side(c, k, code) for code in self._codes}, self._table.rows[k], self._codes[0]
        if found in ({0}, {1}) and k not in self._weak:
            return
        first, second = (quote(row[name].text) for name in self._names)
        opening = f"For {first} against {second}, the column {self._title(c, k)} has {quote(row[c].text)}"
        opening += f" in {self._place(k)[1]}" if self._place else ""
        if k in self._weak:
            raise MatrixError(
                f"{opening}, and the value {quote(self._weak[k])} has a direction of its own. Give only how strongly "
                "the preferred one wins, or remove the column."
            )
        words = ("'left'", "'right'") if len(found) > 1 else map(quote, code) if code else (first, second)
        raise MatrixError(
            f"{opening}, which does not tell which is preferred. Write {' or '.join(words)}, or remove the column."
        )

    def _require_no_suspect(self) -> None:
        """If no value is below the neutral one, a column with two codes is likely to hold the directions."""
        if self._suspects and not self._weak:
            c, codes = min(self._suspects.items())
            held = " and ".join(filter(None, (", ".join(map(quote, codes[:-1])), quote(codes[-1]))))
            raise MatrixError(
                f"The column {self._table.title(c)} holds only {held}, and may tell which "
                "alternative is preferred. If so, head it 'Preferred' and write their names. "
                "If it names the matrices, head it 'Criterion' or 'Expert'. If neither, remove it."
            )
        if (hinting := self._hinting) is not None:
            raise MatrixError(
                f"The column {self._table.title(hinting)} points to one alternative in each row, and may tell which "
                "is preferred. If so, head it 'Preferred' and write only their names. If not, remove it."
            )

    @cached_property
    def _hinting(self) -> int | None:
        keys = self._table.keys
        rows = [] if self._weak else [k for k, decided in enumerate(self._decided) if decided]
        for c in (c for c in self._spare if not self._table.announces_owner(c)):
            sides = {hinted_side(keys[c][k], [keys[name][k] for name in self._names]) for k in rows}
            if sides == {0, 1}:
                return c
        return None


def loss_refusal(title: str) -> str:
    return (
        f"The heading {title} asks how much an alternative loses by, but a judgment tells how much it wins by. "
        "Name the winner first, and reword the heading."
    )


def doubt_refusal(title: str) -> str:
    return (
        f"The heading {title} does not tell whether it asks for the winner or the loser. Reword it with "
        "'more important' or 'less important'."
    )
