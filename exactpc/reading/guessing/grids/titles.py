"""The names of a sheet's grids: from the titles above each, a column beside it, or its corner."""

import re
from bisect import bisect_left
from collections.abc import Sequence

from exactpc import limits
from exactpc.reading.guessing.grids.squares import FreeCells, Square
from exactpc.reading.names import Name, NamePart, named, names_from_titles, role_under, title_in
from exactpc.reading.sources.cells import BLANK, Cell, has_number, is_summary_word, label_key, states_summary
from exactpc.reading.sources.pages import Page, Use

_CAPTION = re.compile(r"(?:table|tab\.|figure|fig\.|matrix) ?[0-9]", re.IGNORECASE)


class Titles:
    """`squares` are in reading order."""

    def __init__(self, free: FreeCells, page: Page, squares: Sequence[Square]) -> None:
        self._free, self._page, self._squares = free, page, squares
        self._tops = [square.top for square in squares]
        self._captions = self._captions_below()

    def _captions_below(self) -> dict[tuple[int, int], str]:
        """If each grid has a caption under it and the first has none over it, none belongs to the next grid."""
        found = {}
        for square in self._squares:
            line = self._line(square.top + square.n, range(square.left - 1, square.left + square.n))
            if len(line) != 1 or not _CAPTION.match(line[0].text):
                return {}
            found[square.top, square.left] = line[0].text
        return {} if len(found) < 2 or _CAPTION.match(self._just_above(self._squares[0])) else found

    def nearest(self, square: Square) -> str:
        """The title directly over the grid, or else the text in its corner."""
        return self._captions.get((square.top, square.left)) or self._just_above(square) or self._corner(square)

    def names(self) -> list[Name]:
        squares = self._squares
        if self._captions:
            for square in squares:
                self._page.mark(Use.TITLE, [square.top + square.n], range(square.left - 1, square.left + square.n))
            return [named(caption) for caption in self._captions.values()]
        stacks = [self._stack(square) for square in squares]
        own = [self._just_above(square) for square in squares]
        each_its_own = all(own) and len(set(own)) == len(own)
        corners = [named(self._corner(square)) for square in squares]
        if all(corners) and len(set(corners)) > 1 and not each_its_own:
            stacks = [[*corner, *stack] for corner, stack in zip(corners, stacks, strict=True)]
        titles = names_from_titles(stacks, self._outer(stacks))
        beside: list[Name] = []
        for k, square in enumerate(squares):
            beside.append(self._beside(square, beside[k - 1] if square.under and k else ()))
            if square.under and not stacks[k]:
                titles[k] = titles[k - 1]
        if all(beside) and not each_its_own:
            for square in squares:
                self._mark_beside(square)
            return _told_apart(beside, titles, before=True)
        return _told_apart(
            [title or corner for title, corner in zip(titles, corners, strict=True)], corners, before=False
        )

    def _line(self, r: int, columns: range) -> list[Cell]:
        cells = [cell for cell in self._free.row(r, columns.start, len(columns)) if cell.text]
        if self._page.sheet.spaced and cells:
            return [Cell(" ".join(self._page.sheet.rows[r]), cells[0].type)]
        return cells

    def _just_above(self, square: Square) -> str:
        for r in (square.top - (1 if square.header_start is None else 2), square.top - 1):
            line = self._line(r, range(square.left - 1, square.left + square.n))
            if len(line) == 1 and (title := title_in(line)):
                return title.text
        return ""

    def _corner(self, square: Square) -> str:
        corner = self._page.at(square.top - 1, square.left - 1) if square.header_start == square.left else BLANK
        return corner.text if corner.type == "text" else ""

    def _row_of(self, square: Square) -> range:
        """The grids that start within two lines of it, and so stand beside it."""
        return range(bisect_left(self._tops, square.top - 1), bisect_left(self._tops, square.top + 2))

    def _left_end(self, square: Square) -> int:
        others = (self._squares[k] for k in self._row_of(square))
        return max((other.left + other.n for other in others if other.left < square.left), default=0)

    def _stack(self, square: Square) -> list[NamePart]:
        """The titles between the grid and whatever is above it, nearest first."""
        right = square.left + square.n
        wide, narrow = range(self._left_end(square), right), range(max(square.left - 1, 0), right)
        found = []
        for r in range(square.top - 1, max(square.top - 2 - limits.LINES_BEFORE_TITLE, -1), -1):
            if r == square.top - 1 and square.header_start is not None:
                continue
            if any(self._page.at(r, c).text and not self._free.at(r, c).text for c in narrow):
                break  # another grid's
            for columns in (wide, narrow):
                line = self._line(r, columns)
                if (title := title_in(line)) and not states_summary(line[0]):
                    found.append(title)
                    self._page.mark(Use.TITLE, [r], None if self._page.sheet.spaced else columns)
                    break
            else:
                if has_number(line):
                    break
        return found

    def _outer(self, stacks: Sequence[Sequence[NamePart]]) -> list[int | None]:
        """For each grid, the earlier one whose further titles cover it: the first in its row, or the one above."""
        found: list[int | None] = []
        last_at: dict[int, int] = {}
        for k, square in enumerate(self._squares):
            first = self._row_of(square).start
            in_row = first if first < k else None
            found.append(in_row if len(stacks[first]) > len(stacks[k]) else last_at.get(square.left, in_row))
            last_at[square.left] = k
        return found

    def _name_columns(self, square: Square) -> range:
        edge = square.left if square.side is None or square.side > square.left else square.side
        return range(max(self._left_end(square), edge - 4), edge)

    def _distinct(self, square: Square, c: int) -> list[Cell]:
        cells = self._free.column(c, square.top, square.n)
        return list({label_key(cell.text): cell for cell in reversed(cells) if cell.text}.values())

    def _beside(self, square: Square, before: Name) -> Name:
        """The names in columns to the left, each given in every row of the grid or only once."""
        heading_row = (square.under or square).top - 1 if (square.under or square).header_start is not None else -1
        parts = []
        for c in self._name_columns(square):
            cells = self._distinct(square, c)
            heading = self._free.at(heading_row, c)
            if len(cells) == 1 and not is_summary_word(cell := cells.pop()) and not is_summary_word(heading):
                if cell.type == "text" or heading.type == "text":
                    parts.append(NamePart(cell.text, role_under(heading.text)))
            elif not cells and not square.under and (title := title_in([heading])):
                parts.append(title)
        return (*before[: max(0, len(before) - len(parts))], *parts) if parts else ()

    def _mark_beside(self, square: Square) -> None:
        for c in self._name_columns(square):
            if len(self._distinct(square, c)) <= 1:
                self._page.mark(Use.NAME, square.rows, [c])
                self._page.mark(Use.HEADING, [square.top - 1] * (square.header_start is not None), [c])


def _told_apart(names: list[Name], further: list[Name], before: bool) -> list[Name]:
    """Add the further parts, if they tell more of the matrices apart."""
    if len(set(zip(names, further, strict=True))) == len(set(names)):
        return names
    return [
        name if set(more) <= set(name) else more + name if before else name + more
        for name, more in zip(names, further, strict=True)
    ]
