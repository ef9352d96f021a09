"""What each column of a list of pairs holds, going by its heading and its cells."""

import re
from itertools import combinations

from exactpc.errors import quote
from exactpc.reading.sources.cells import Cell, label_key

Row = list[Cell]

LOSER = re.compile(r"\b(?:losers?|less|least|worse|worst|weaker)\b")
WINNER = re.compile(r"\b(?:winners?|prefer(?:s|red)?|more|better|stronger|dominant|favou?red|chosen|choice)\b")
REMARK = re.compile(r"\b(?:remarks?|comments?|notes?|reason|confidence|certainty|source|date|time|timestamp)\b")
TIES = frozenset({"", "=", "equal", "equally", "same", "tie"})
_DIRECTION = re.compile(r"\b(?:direction|side|sign|which|relation|reversed?|inverse|inverted|reciprocal)\b")
_OWNER = re.compile(r"\b(?:respondent|expert|judge|rater|participant|person|who|name|id|dm|group|criterion|matrix)\b")
_VALUE = re.compile(r"value|ratio|judge?ments?|score|intensity|preference|weight|[am] ?ij")
_TWINS = (("a", "b"), ("1", "2"), ("0", "1"), ("i", "j"), ("x", "y"), ("left", "right"), ("first", "second"))
_SIGNS = frozenset({"<", ">", "=", "equal", "vs", "vs."})


def _in_sequence(one: str, other: str) -> bool:
    """Tell whether two headings follow each other, as "Item 1" and "Item 2" do."""
    return any(a in one and other == b.join(one.rsplit(a, 1)) for a, b in _TWINS)


def has_usual_headings(row: Row) -> bool:
    keys = [label_key(cell.text) for cell in row]
    return any(map(_VALUE.fullmatch, keys)) or any(_in_sequence(*two) for two in combinations(keys, 2))


class Columns:
    def __init__(self, header: Row, rows: list[Row]) -> None:
        self.header, self.rows, self.width = header, rows, len(rows[0])
        self.headings = [label_key(cell.text.replace("_", " ")) for cell in header] or [""] * self.width
        keys = {text: label_key(text) for text in {cell.text for row in rows for cell in row}}
        self.keys = [[keys[row[c].text] for row in rows] for c in range(self.width)]

    def title(self, c: int) -> str:
        return quote(self.header[c].text) if self.headings[c] else str(c + 1)

    def says(self, pattern: re.Pattern[str], c: int) -> bool:
        return pattern.search(self.headings[c]) is not None

    def announces_side(self, c: int) -> bool:
        return any(self.says(pattern, c) for pattern in (LOSER, WINNER, _DIRECTION))

    def announces_owner(self, c: int) -> bool:
        return self.says(_OWNER, c) and not self.announces_side(c)

    def counts_rows(self, c: int) -> bool:
        start = self.rows[0][c].value
        return c == 0 and start in (0, 1) and all(row[c].value == start + k for k, row in enumerate(self.rows))

    def value(self) -> int | None:
        rows = self.rows
        numeric = [
            c for c in range(self.width) if 2 * sum(row[c].type in ("number", "date") for row in rows) >= len(rows)
        ]
        named = [c for c in numeric if _VALUE.fullmatch(self.headings[c])]
        if len(named) == 1:
            return named[0]
        numeric = [c for c in numeric if not self.announces_side(c)] or numeric
        return numeric[-1] if len(numeric) == 1 or (len(numeric) == 2 and numeric[0] == 0 and self.width > 3) else None

    def names(self, value: int) -> tuple[int, int] | None:
        """The two columns of alternatives."""
        # Numbered alternatives would look like a matrix's columns, unless a heading says otherwise.
        numbered = self.width == 3 and _VALUE.fullmatch(self.headings[value])
        found = {
            c: set(self.keys[c])
            for c in range(self.width)
            if c != value and all(row[c].text and (numbered or row[c].type != "number") for row in self.rows)
        }

        def likelihood(two: tuple[int, int]) -> tuple[int, ...]:
            first, second = two
            one, other = self.headings[first], self.headings[second]
            shared = len(found[first] & found[second])
            rows = zip(self.keys[first], self.keys[second], self.rows, strict=True)
            return (
                self.rank(first) * self.rank(second) < 0 or _in_sequence(one, other) or _in_sequence(other, one),
                not any(a == b and row[value].value not in (0, 1) for a, b, row in rows),
                not (found[first] | found[second]) & _SIGNS,
                shared > 0,
                -sum(self.announces_side(c) or self.announces_owner(c) or self.says(REMARK, c) for c in two),
                shared,
                first - second,
                -abs(second - value),
            )

        if len(found) < 2:
            return None
        first, second = max(combinations(found, 2), key=likelihood)
        # "b, a" still means a over b, unless something between them, such as "<", is read from left to right.
        adjacent = set(range(first + 1, second)) <= {value}
        backwards = adjacent and _in_sequence(self.headings[second], self.headings[first])
        return (second, first) if backwards else (first, second)

    def owner(self, spare: list[int]) -> int | None:
        """The one of these columns that is likeliest to name the matrices."""

        def likelihood(c: int) -> tuple[bool, ...]:
            return self.announces_owner(c), not self.says(REMARK, c), bool(self.headings[c]) or not self.counts_rows(c)

        return max((c for c in spare if not self.announces_side(c)), key=likelihood, default=None)

    def rank(self, c: int) -> int:
        """1 if the heading speaks of the favoured alternative, and -1 if of the other."""
        return -1 if self.says(LOSER, c) else int(self.says(WINNER, c))
