"""What each column of a list of pairs holds, going by its heading and its cells."""

import re
from collections.abc import Sequence
from itertools import accumulate, combinations

from exactpc.errors import quote
from exactpc.reading.guessing.lists.wording import LOSER
from exactpc.reading.names import VERSUS, role_under
from exactpc.reading.sources.cells import Cell, label_key

CellRow = list[Cell]

WINNER = re.compile(r"\b(?:winners?|wins|prefer(?:s|red)?|more|better|stronger|dominant|favou?red|chosen|choice)\b")
REMARK = re.compile(
    r"\b(?:remarks?|comments?|notes?|reasons?|why|explain|confiden(?:ce|t)|certain(?:ty)?|sure|source|date|time"
    r"|timestamp|duration|seconds)\b"
)
STRENGTH = re.compile(
    r"\b(?:strength|intensity|magnitude|degree of|how (?:much|strong(?:ly)?|many times))", re.IGNORECASE
)
# The words for the first and the second alternative.
SIDE_CODES = ((">", "<"), ("left", "right"), ("first", "second"), ("1st", "2nd"), ("a", "b"), ("l", "r"))
SIDE_WORDS = frozenset(word for code in SIDE_CODES for word in code)
TIES = frozenset(
    {"", "=", "equal", "equally", "equally important", "equal importance", "both", "neither", "same", "tie"}
)
_DIRECTION = re.compile(r"\b(?:direction|side|sign|which|relation|reversed?|inverse|inverted|reciprocal)\b")
OWNER = re.compile(
    r"\b(?:respondent|expert|judge|rater|participant|person|who|name|id|dm|group|criterion|matrix|decision ?maker"
    r"|evaluator|assessor|stakeholder|member|round|scenario|aspect|parent|wrt|with respect to)\b"
)
_VALUE = re.compile(
    r"value|ratio|judge?ments?|score|intensity|strength|preference|weight|[am] ?ij"
    r"|(?:scale|importance|strength|intensity|value|score) ?\(?1 ?(?:-|to) ?9\)?"
)
_SHARE = re.compile(
    r"(?:(?:expert|respondent|judge|member|dm|decision maker|voting)(?:'s|s'?)? ?)?(?:weights?|shares?|w|power)"
    r"(?: of (?:the )?\w+)?(?: ?\(?%\)?)?"
)
_TWINS = (
    ("a", "b"),
    ("1", "2"),
    ("0", "1"),
    ("i", "j"),
    ("x", "y"),
    ("left", "right"),
    ("first", "second"),
    ("row", "column"),
    ("row", "col"),
)
_CHOICE = re.compile(r" or |between .* and ")
_WIDEST_OF_NUMBERS = 8
_SIGNS = frozenset({"<", ">", "=", "equal", "vs", "vs."})


def _in_sequence(one: str, other: str) -> bool:
    """Tell whether two headings follow each other, as "Item 1" and "Item 2" do."""
    return any(a in one and other == b.join(one.rsplit(a, 1)) for a, b in _TWINS)


def _or_above(above: str, key: str) -> str:
    return key or above


def tells_side(heading: str) -> bool:
    return any(pattern.search(label_key(heading.replace("_", " "))) for pattern in (LOSER, WINNER, _DIRECTION))


def has_usual_headings(row: CellRow) -> bool:
    keys = [label_key(cell.text) for cell in row]
    return any(map(_VALUE.fullmatch, keys)) or any(_in_sequence(*two) for two in combinations(keys, 2))


class Columns:
    def __init__(self, header: CellRow, rows: list[CellRow]) -> None:
        self.header, self.rows, self.width = header, rows, len(rows[0])
        self.headings = [label_key(cell.text.replace("_", " ")) for cell in header] or [""] * self.width
        keys = {text: label_key(text) for text in {cell.text for row in rows for cell in row}}
        self.keys = [[keys[row[c].text] for row in rows] for c in range(self.width)]

    def title(self, c: int) -> str:
        return quote(self.header[c].text) if self.headings[c] else str(c + 1)

    def says(self, pattern: re.Pattern[str], c: int) -> bool:
        return pattern.search(self.headings[c]) is not None

    def announces_side(self, c: int) -> bool:
        return tells_side(self.headings[c])

    def announces_owner(self, c: int) -> bool:
        return self.says(OWNER, c) and not self.announces_side(c)

    def says_value(self, c: int) -> bool:
        return _VALUE.fullmatch(self.headings[c]) is not None

    def is_aside(self, c: int) -> bool:
        """Tell whether the heading speaks of a remark or a person, which no alternative's does."""
        return self.says(REMARK, c) or role_under(self.headings[c]) == "expert"

    def _numeric(self) -> list[int]:
        rows = self.rows
        return [c for c in range(self.width) if 2 * sum(row[c].type in ("number", "date") for row in rows) >= len(rows)]

    def is_grid(self) -> bool:
        """Tell whether the columns of numbers are headed by the labels of the rows, or are too many for a list."""
        numeric = [c for c in self._numeric() if not (self.announces_owner(c) or self.says(REMARK, c))]
        headings = {self.headings[c] for c in numeric} - {""}
        labelled = any(len(headings & set(self.keys[c])) > 1 for c in range(self.width) if c not in numeric)
        return labelled or (self.width > _WIDEST_OF_NUMBERS and len(numeric) > 3)

    def counts_rows(self, c: int) -> bool:
        start = self.rows[0][c].value
        return c == 0 and start in (0, 1) and all(row[c].value == start + k for k, row in enumerate(self.rows))

    def _is_one_for_each_expert(self, c: int) -> bool:
        """A name or a number that is typed only once holds until the next."""
        experts = (
            accumulate(self.keys[k], _or_above)
            for k, heading in enumerate(self.headings)
            if k != c and (role_under(heading) == "expert" or heading in ("name", "id"))
        )
        cells = [row[c] for row in self.rows]
        given = ({(key, x.value) for key, x in zip(keys, cells, strict=True) if x.type == "number"} for keys in experts)
        return any(len(pairs) == len(dict(pairs)) for pairs in given)

    def weighs_experts(self, c: int) -> bool:
        """Tell whether a column such as 'Weight' has one number for each expert, and another has the judgments."""
        if not (_SHARE.fullmatch(self.headings[c]) and self._is_one_for_each_expert(c)):
            return False
        others = (k for k in self._numeric() if k != c and not self.counts_rows(k))
        return any(
            self.says_value(k)
            or not (self.announces_owner(k) or self.announces_side(k) or self.says(REMARK, k) or self._is_code(k))
            for k in others
        )

    def _is_code(self, c: int) -> bool:
        return self._is_one_for_each_expert(c) or set(self.keys[c]) <= {"", "0", "1", "2"}

    def value(self) -> int | None:
        numeric = [c for c in self._numeric() if not self.weighs_experts(c)]
        named = [c for c in numeric if self.says_value(c)]
        if len(named) == 1:
            return named[0]
        numeric = [c for c in numeric if not self.announces_side(c)] or numeric
        numeric = [c for c in numeric if not (self.announces_owner(c) or self.says(REMARK, c))] or numeric
        return numeric[-1] if len(numeric) == 1 or (len(numeric) == 2 and numeric[0] == 0 and self.width > 3) else None

    def names(self, value: int, *more_values: int) -> tuple[int, int] | None:
        """The two columns of alternatives."""
        # Numbered alternatives would look like a matrix's columns, unless a heading says otherwise.
        numbered = self.width == 3 and self.says_value(value)
        found = {
            c: set(self.keys[c])
            for c in range(self.width)
            if c not in (value, *more_values)
            and all(row[c].text and (numbered or row[c].type != "number") for row in self.rows)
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

    def picks_names(self, c: int, names: tuple[int, int], value: int) -> bool:
        """Tell whether the column has one of each row's two names beside a strength, whatever its heading says."""
        rows = zip(self.keys[c], self.keys[names[0]], self.keys[names[1]], self.rows, strict=True)
        return len(set(self.keys[c]) - TIES) > 1 and all(
            not row[value].value < 1 and (key in (first, second) or (key in TIES and not row[value].value > 1))
            for key, first, second, row in rows
        )

    def is_survey(self, names: tuple[int, int]) -> bool:
        """Tell whether a heading asks about a pair, and these columns hold answers or respondents, not alternatives."""
        asking = {c for c, heading in enumerate(self.headings) if VERSUS.search(heading) or _CHOICE.search(heading)}
        one, other = (self.headings[c] for c in names)
        if not asking or _in_sequence(one, other) or _in_sequence(other, one):
            return False
        if set(self.keys[names[0]]) & set(self.keys[names[1]]):
            return False
        pairs = (re.split(r" (?:vs\.?|versus|compared to|compared with) ", self.headings[c]) for c in asking)
        plainly = any(
            len(halves) == 2 and not {one, other, "first", "left"} & {halves[0], *halves[0].split()} for halves in pairs
        )
        return plainly or any(c in asking or self.announces_owner(c) or self.says(REMARK, c) for c in names)

    def owners(self, spare: Sequence[int]) -> list[int]:
        """Those of these columns that may name the matrices, the likeliest first."""

        def likelihood(c: int) -> tuple[bool, ...]:
            return self.announces_owner(c), not self.says(REMARK, c), bool(self.headings[c]) or not self.counts_rows(c)

        return sorted((c for c in spare if not self.announces_side(c)), key=likelihood, reverse=True)

    def rank(self, c: int) -> int:
        """1 if the heading speaks of the favoured alternative, and -1 if of the other."""
        return -1 if self.says(LOSER, c) else int(self.says(WINNER, c))
