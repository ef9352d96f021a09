"""The tables of a map, and the one piece of code that takes judgments from a sheet's cells."""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import groupby
from typing import Literal, NamedTuple, TypeAlias

from exactpc.arithmetic import parsing
from exactpc.arithmetic.base import Kind
from exactpc.errors import MatrixError, quote, quote_all
from exactpc.reading.judgments.raw import (
    MAP_HINT,
    Found,
    LabelPair,
    PairCell,
    RawMatrix,
    Triangle,
    count_labels,
    is_signed,
    label_places,
    listed_grid,
)
from exactpc.reading.names import Name, NameRole, halves, sheet_first
from exactpc.reading.sources.cells import BLANK, Cell, label_key
from exactpc.reading.sources.pages import Page
from exactpc.reading.sources.spelling import read_cell

TableForm: TypeAlias = Literal["rows", "list", "games"]
Side: TypeAlias = Literal["first", "second", "equal", "missing"]
# A value, its column, and whether it is of the second alternative over the first.
RowAnswer: TypeAlias = tuple[Cell, int, bool]


@dataclass(frozen=True)
class Legend:
    """What the texts of cells stand for, by their `legend_key`. A text that means no judgment has a blank answer."""

    answers: Mapping[str, Cell] = field(default_factory=dict)
    sides: Mapping[str, Side] = field(default_factory=dict)

    @cached_property
    def recodes_numbers(self) -> bool:
        return any(cell.text and read_cell(text).type == "number" for text, cell in self.answers.items())

    @cached_property
    def codes_values(self) -> bool:
        return any(cell.text for cell in self.answers.values())

    @cached_property
    def codes_sides(self) -> bool:
        return bool({"first", "second"} & set(self.sides.values()))

    def meaning(self, cell: Cell) -> Cell:
        return self.answers.get(legend_key(cell), cell) if self.answers else cell

    def is_missing(self, cell: Cell) -> bool:
        return self.meaning(cell).type == "blank"


def legend_key(cell: Cell) -> str:
    """What the spellings of one answer share: 5.0 is 5, 0,50 is 0.5, and case does not count. But 6:2 is not 3:1."""
    is_decimal = math.isfinite(cell.value) and "/" not in cell.plain
    return str(cell.value + 0.0).removesuffix(".0") if is_decimal else label_key(cell.text)


@dataclass(kw_only=True)
class MapTable:
    """`name` ends that of each matrix. Only a guessed table has a `fault`, or a `doubt` that a stated kind removes."""

    page: Page
    name: Name = ()
    labels: Sequence[str] | None = None
    legend: Legend = Legend()
    notes: Sequence[str] = ()
    fault: str = ""
    doubt: str = ""

    def value(self, r: int, c: int) -> Cell:
        cell, answers = self.page.at(r, c), self.legend.answers
        if not self.legend.codes_values or legend_key(cell) in answers:
            return self.legend.meaning(cell)
        if cell.type == "blank" or (cell.type == "number" and not self.legend.recodes_numbers):
            return cell
        raise MatrixError(
            f"Cell {self.page.address(r, c)} has {quote(cell.text)}, which is no answer that is known: "
            f"{quote_all(list(answers))}. Correct it, or add it to the 'answers' or 'missing' of a map."
        )

    def require_no_fault(self) -> None:
        if self.fault:
            raise MatrixError(f"{self.fault} {MAP_HINT}")


@dataclass(kw_only=True)
class GridTable(MapTable):
    """One matrix, in these rows and columns of the page. Row -1 is a blank line."""

    rows: Sequence[int]
    columns: Sequence[int]
    short_name: str | None = None

    def found(self) -> Found:
        place = partial(self.page.span, [r for r in self.rows if r >= 0], self.columns)
        return Found(self.name, len(self.rows), self._grid, place, self.short_name, page=self.page)

    def _grid(self) -> RawMatrix:
        self.require_no_fault()
        cells = [
            [self._diagonal(self.page.at(r, c)) if c == own else self.value(r, c) for c in self.columns]
            for r, own in zip(self.rows, self.columns, strict=True)
        ]
        return RawMatrix(
            cells, self.labels, self.notes, address=lambda i, j: self.page.address(self.rows[i], self.columns[j])
        )

    def _diagonal(self, cell: Cell) -> Cell:
        """It is no answer, unless it has the answer for "equal". Among codes, a 0 does not tell the kind."""
        meaning = self.legend.meaning(cell)
        if meaning.value in (0, 1) and legend_key(cell) in self.legend.answers:
            return meaning
        if cell.value == 0 and (self.legend.codes_values or meaning.type == "blank"):
            return BLANK
        return cell if cell.value == 1 else meaning


class Slot(NamedTuple):
    """Where a row has one judgment. Each alternative is a label, or the column that holds it.

    `values` is one column, or one for each side. For games it has their count, if there is one.
    """

    first: str | int
    second: str | int
    values: Sequence[int]
    side: int | None = None


class RowGroup(NamedTuple):
    """The rows of one matrix. `Found` explains the other fields."""

    name: Name
    rows: Sequence[int]
    short_name: str | None = None
    respondent: int | None = None


@dataclass(kw_only=True)
class PairTable(MapTable):
    """Judgments pair by pair. `naming` has the columns from which the groups got their names."""

    form: TableForm
    slots: Sequence[Slot]
    groups: Sequence[RowGroup]
    naming: Mapping[int, NameRole] = field(default_factory=dict)
    # A value is of the second alternative over the first, or the side is that of the loser.
    reverse: bool = False
    add: Fraction = Fraction(0)
    # Reads a row of a questionnaire, for which a map has no keys.
    ticked: Callable[[int], RowAnswer] | None = None

    @cached_property
    def rows(self) -> list[int]:
        return sorted(r for group in self.groups for r in group.rows)

    @cached_property
    def columns(self) -> list[int]:
        """Those of the values and the sides."""
        return [c for slot in self.slots for c in (*slot.values, slot.side) if c is not None]

    @cached_property
    def is_directed(self) -> bool:
        return any(slot.side is not None or len(slot.values) > 1 for slot in self.slots)

    @cached_property
    def asked(self) -> dict[int, tuple[LabelPair, ...]]:
        """The pairs of each row. In a list, a first name that is typed once holds until the next."""
        first, second = self.slots[0][:2]
        if isinstance(first, str) or isinstance(second, str):
            return dict.fromkeys(self.rows, tuple((str(slot.first), str(slot.second)) for slot in self.slots))
        asked: dict[int, tuple[LabelPair, ...]] = {}
        above, allowed = "", set(map(label_key, self.labels or ()))
        for r in self.rows:
            names = [self.page.at(r, first).text or above, self.page.at(r, second).text]
            if first == second:
                names = halves(names[1]) if len(halves(names[1])) == 2 else names[1].split()
            if len(names) != 2 or not all(names):
                raise MatrixError(f"There are not two names in {self.page.span([r], [first, second])}. Fill them in.")
            if allowed and (strange := [name for name in names if label_key(name) not in allowed]):
                raise MatrixError(
                    f"In {self.page.span([r], [first, second])}, {quote(strange[0])} is none of the labels "
                    f"{quote_all(self.labels or ())}. Correct it, or add it there."
                )
            asked[r], above = ((names[0], names[1]),), "" if self.form == "games" else names[0]
        return asked

    def is_answered(self, r: int) -> bool:
        return not all(self.legend.is_missing(self.page.at(r, c)) for c in self.columns)

    def signed_answer(self) -> str:
        """A value with a minus sign, and where it is."""
        if self.is_directed or not any(is_signed(self.legend.meaning(cell)) for cell in self.page.distinct):
            return ""
        cells = ((r, c, self.legend.meaning(self.page.at(r, c))) for r in self.rows for c in self.columns)
        minus = ((r, c, cell) for r, c, cell in cells if is_signed(cell))
        return next((f"{quote(cell.text)} in {self.page.address(r, c)}" for r, c, cell in minus), "")

    def found(self, kind: Kind | None, signed: str) -> Iterator[tuple[int, Found]]:
        """Each matrix after its first row."""
        across = [c for c in (*self.slots[0][:2], *self.columns) if isinstance(c, int)]
        neutral, size, blank = int(kind != "additive"), 0, None if signed else self._blank_triangle()
        for name, rows, short_name, respondent in self.groups:
            if self.form == "rows" and not self.is_answered(rows[0]):
                continue
            if self.form != "rows" or not size:
                size = count_labels(pair for r in rows for pair in self.asked[r])
            parts = sheet_first(name + self.name)
            grid, place = partial(self._grid, rows, neutral, signed), partial(self.page.span, rows, across)
            quick = partial(self._triangle, blank, rows[0], neutral) if blank else None
            yield rows[0], Found(parts, size, grid, place, short_name, None, respondent, self.page.upright, quick)

    def _blank_triangle(self) -> Triangle | None:
        """What all the rows of a survey share, if it asks about every pair once and nothing needs a closer look."""
        if self.form != "rows" or self.fault or self.doubt or self.page.sheet.looks:
            return None
        asked = self.asked[self.rows[0]]
        n, pairs = count_labels(asked), {frozenset(map(label_key, pair)) for pair in asked}
        if not n * (n - 1) == 2 * len(asked) == sum(map(len, pairs)) or (self.labels and n != len(self.labels)):
            return None
        labels, places, notes = label_places(asked, tuple(self.labels or ()))
        ends = [
            (places[second], places[first]) if self.reverse else (places[first], places[second])
            for first, second in asked
        ]
        return Triangle(labels, ends, (), notes)

    def _triangle(self, blank: Triangle, r: int, neutral: int) -> Triangle:
        notes, row = (*self.notes, *blank.notes, *self.page.sheet.notes), self.page.cells[r]
        if not (self.is_directed or self.legend.answers or len(row) < self.page.width):
            return Triangle(blank.labels, blank.places, [row[c] for c in self.columns], notes)
        answers = list(map(partial(self._answer, r, neutral), self.slots, self.asked[r]))
        places = [place[::-1] if back else place for place, (_, _, back) in zip(blank.places, answers, strict=True)]
        return Triangle(blank.labels, places, [cell for cell, _, _ in answers], notes)

    def _grid(self, rows: Sequence[int], neutral: int, signed: str) -> RawMatrix:
        self.require_no_fault()
        asked = tuple(pair for r in rows for pair in self.asked[r])
        if self.form == "games":
            return self._from_games(rows, asked)
        answers = [x for r in rows for x in map(partial(self._answer, r, neutral), self.slots, self.asked[r])]
        judgments = [
            (second, first, cell) if back != self.reverse else (first, second, cell)
            for (first, second), (cell, _, back) in zip(asked, answers, strict=True)
        ]
        grid = listed_grid(
            judgments, asked, self.labels, lambda k: self.page.address(rows[k // len(self.slots)], answers[k][1])
        )
        notes = (*self.notes, *grid.notes)
        return replace(grid, notes=notes, signed=signed, doubt=self.doubt, directed=self.is_directed)

    def _answer(self, r: int, neutral: int, slot: Slot, pair: LabelPair) -> RowAnswer:
        if len(slot.values) > 1:
            return self.ticked(r) if self.ticked else self._two_sided(r, slot.values)
        cell = self.value(r, c := slot.values[0])
        if slot.side is None:
            return cell, c, False
        is_decided = cell.type != "blank" and cell.value != neutral
        side = self._side(r, slot.side, pair, needed=is_decided)
        if cell.value < neutral:
            raise MatrixError(
                f"Cell {self.page.address(r, slot.side)} tells the side, but in {self.page.address(r, c)} the value "
                f"{quote(cell.text)} has a direction of its own. Give only how strongly the preferred one wins."
            )
        if side == "equal" and cell.type == "blank":
            cell = read_cell(str(neutral))
        return cell, c, is_decided and side == "second"

    def _side(self, r: int, c: int, pair: LabelPair, needed: bool) -> Side:
        """Without codes for the two sides, the cell has one of the two names."""
        cell, legend = self.page.at(r, c), self.legend
        side = legend.sides.get(legend_key(cell))
        if not legend.codes_sides and label_key(cell.text) in map(label_key, pair):
            side = "first" if label_key(cell.text) == label_key(pair[0]) else "second"
        elif side is None and legend.is_missing(cell):
            side = "missing"
        if side == "equal" and needed:
            raise MatrixError(
                f"Cell {self.page.address(r, c)} says that {quote(pair[0])} and {quote(pair[1])} are equal, but the "
                "value says that they are not. Correct one of the two."
            )
        if side is not None and not (needed and side == "missing"):
            return side
        words = [text for text, meaning in legend.sides.items() if meaning in ("first", "second")] or pair
        raise MatrixError(
            f"For {quote(pair[0])} against {quote(pair[1])}, cell {self.page.address(r, c)} has {quote(cell.text)}, "
            f"which does not tell which is preferred. Write {' or '.join(map(quote, words[:4]))}, or give its meaning "
            "in the 'sides' of a map."
        )

    def _two_sided(self, r: int, columns: Sequence[int]) -> RowAnswer:
        row = {c: self.value(r, c) for c in columns}
        filled = [c for c in columns if row[c].type != "blank"]
        # The loser's column may hold 0, the 1 of "3 to 1", or the reciprocal.
        for loser in (0, 1):
            if len(filled) == 2:
                filled = [c for c in filled if row[c].value != loser] or filled[:1]
        if len(filled) == 2 and math.isclose(row[filled[0]].value * row[filled[1]].value, 1):
            filled = [max(filled, key=lambda c: row[c].value)]
        if len(filled) == 2 or any(row[c].value < 1 for c in filled):
            cells = " and ".join(f"{quote(row[c].text)} in {self.page.address(r, c)}" for c in filled)
            raise MatrixError(
                f"Two columns each tell how much one side wins by, but a row has {cells}. Fill in only the winner's, "
                "with a value of at least 1."
            )
        c = filled[0] if filled else columns[0]
        return row[c], c, c == columns[1]

    def _from_games(self, rows: Sequence[int], asked: Sequence[LabelPair]) -> RawMatrix:
        slot, outcomes = self.slots[0], Counter[Side]()
        wins: dict[frozenset[str], tuple[int, LabelPair, dict[str, Fraction]]] = {}
        for r, pair in zip(rows, asked, strict=True):
            keys = list(map(label_key, pair))
            if keys[0] == keys[1]:
                raise MatrixError(f"On line {self.page.row_name(r)}, {quote(pair[0])} plays itself. Correct it.")
            side = "first" if slot.side is None else self._side(r, slot.side, pair, needed=False)
            count = self._count(r, slot.values[0]) if slot.values else Fraction(1)
            outcomes[side] += count > 0
            if count and side != "missing":
                tally = wins.setdefault(frozenset(keys), (r, pair, dict.fromkeys(keys, self.add)))[2]
                tally[keys[(side == "second") != self.reverse]] += 0 if side == "equal" else count
        judgments: list[PairCell] = []
        for r, (first, second), tally in wins.values():
            won, lost = tally.values()
            if not won or not lost:
                raise MatrixError(
                    f"{quote(first)} and {quote(second)}, who meet on line {self.page.row_name(r)}, have {won} and "
                    f"{lost} wins, which is no ratio. Put 'add = 1' in the map, which adds a win to each side."
                )
            judgments.append((first, second, read_cell(str(won / lost))))
        grid = listed_grid([*judgments, *((x, x, read_cell("1")) for pair in asked for x in pair)], asked, self.labels)
        uncounted = [(outcomes["equal"], "a draw"), (outcomes["missing"], "no result")]
        notes = [f"Counted no win in the rows with {what}: {number:,}." for number, what in uncounted if number]
        return replace(grid, notes=(*self.notes, *notes, *grid.notes), directed=True)

    def _count(self, r: int, c: int) -> Fraction:
        cell = self.value(r, c)
        if cell.type == "blank" and self.page.at(r, c).text:
            return Fraction(0)
        if cell.value >= 0 and ":" not in cell.text and isinstance(count := parsing.parse(cell.plain), Fraction):
            return count
        raise MatrixError(f"Cell {self.page.address(r, c)} has {quote(cell.text)}, which is no count. Correct it.")


def matrices_in(tables: Sequence[MapTable], kind: Kind | None) -> list[Found]:
    """In the order of the tables. Those that are parts of one survey are read together, row by row."""
    found = []

    def survey_of(table: MapTable) -> object:
        return (table.page, table.rows) if isinstance(table, PairTable) and table.form == "rows" else id(table)

    for _, run in groupby(tables, survey_of):
        parts = list(run)
        found += [table.found() for table in parts if isinstance(table, GridTable)]
        listed = [table for table in parts if isinstance(table, PairTable)]
        signed = next(filter(None, (table.signed_answer() for table in listed)), "")
        by_row = [item for table in listed for item in table.found(kind, signed)]
        if len(by_row) < sum(len(table.groups) for table in listed):
            for table in listed:
                table.notes = (*table.notes, "Some respondents answered no question of a matrix, and so have none.")
        found += [item for _, item in sorted(by_row, key=lambda item: item[0])]
    return found
