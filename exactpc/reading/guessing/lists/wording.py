"""Words that turn a judgment round or stand for its strength, and answers that only number the points of a scale."""

import re
from collections.abc import Callable, Iterable, Sequence

from exactpc.errors import quote
from exactpc.reading.judgments.raw import MAP_HINT, PairCell
from exactpc.reading.sources.cells import Cell, label_key
from exactpc.reading.sources.spelling import read_cell

_REJECTED = (
    r"losers?|loses|worse|worst|weaker|inferior|dominated|rejected|unimportant|give up|sacrificed?"
    r"|no[nt][ -]?(?:preferred|chosen|selected)"
)
_GOOD = (
    r"importan|prefer|favou?r|desir|signific|relevan|attractive|suit|liked|valu|useful|good|influen|critical|crucial"
)
LOSER = re.compile(rf"\b(?:less|least|{_REJECTED})\b")
# "Less important" is surely a loss. "Less costly" may be a win.
_LOSS = re.compile(rf"\b(?:(?:less|least) (?:{_GOOD})|(?:{_REJECTED})\b)")
_LESS_OF_SOMETHING = re.compile(
    rf"\b(?:less|least) (?!{_GOOD}|than|between|one|option|item|alt|crit|factor|for|with|when|and|the)[a-z]{{3,}}"
)
_EITHER_WAY = re.compile(r"\b(?:more|better|stronger|most|best)\b|1/")
_GRADE = (
    r"(?:equal|weak|slight|moderate|strong|extreme|absolute|essential|demonstrated|intermediate|very)(?:ly)?"
    r"(?: (?:very|strong(?:ly)?|plus|more|importan(?:t|ce)|prefer(?:red|ence)|value))*"
)
_WORDED = re.compile(
    rf"([1-9])[ .:=(\N{{EN DASH}}-]+{_GRADE}\)?|{_GRADE}[ :=(\N{{EN DASH}}-]+([1-9])\)?", re.IGNORECASE
)


def measures_loss(key: str) -> bool:
    """Tell whether a heading asks how much the first alternative loses by, and not how much it wins by."""
    return bool(_LOSS.search(key)) and not _EITHER_WAY.search(key)


def may_win_or_lose(key: str) -> bool:
    return bool(_LESS_OF_SOMETHING.search(key))


def compares(key: str, first: str, second: str) -> bool:
    """Tell whether a heading says "first over second" of these two."""
    joint = r" ?[/:] ?| (?:.* )?(?:over|than|vs\.?|versus|against|(?:compared|relative|preferred) to) "
    return bool(first and second and re.search(rf"(?<!\w){re.escape(first)}(?:{joint}){re.escape(second)}(?!\w)", key))


def mentions(key: str, name: str) -> bool:
    return bool(name) and name in key and bool(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", key))


def hinted_side(key: str, names: Sequence[str]) -> int | None:
    """The one of two names that a text seems to point to: in a sentence, by its first letters, or by its place."""
    for sides in (
        [mentions(key, name) for name in names],
        [bool(key) and name.startswith(key) for name in names],
        [bool(re.match(rf"(?:{words})\b", key)) for words in ("a|left|first", "b|right|second")],
    ):
        if sum(sides) == 1:
            return sides.index(True)
    return None


def numbers_positions(key: str, second: str) -> bool:
    """Tell whether a heading gives a large number to the second alternative, as "1 = Cost, 9 = Range" does."""
    anchor = rf"(?<![/\d.])(?:[2-9]|\d\d+) ?= ?(?:only |prefer )?(?:{re.escape(second)}|right|second)(?!\w)"
    return "=" in key and bool(re.search(anchor, key)) and not re.search(r"[-\N{MINUS SIGN}]\d+ ?=", key)


def plain_strength(cell: Cell) -> Cell:
    """A form's answer such as "3 - Moderate importance" as its number. Any other cell stays as it is."""
    match = _WORDED.fullmatch(cell.text) if cell.type == "text" else None
    return read_cell(match[1] or match[2]) if match else cell


_LARGEST_RATIO = 9
_LAST_POINT = 17
POINTS_NOTE = (
    "No answer is below 1. If they number the points of a scale, such as 1 to 17, they are no ratios: "
    "recode them as 9 ... 1 ... 1/9."
)


def results_refusal(cells: Iterable[Cell]) -> str:
    """The error for answers that only tell who won. As differences they would turn each loss into a tie."""
    if {cell.value for cell in cells if cell.type == "number"} != {0, 1}:
        return ""
    return f"Every answer is 0 or 1, so they seem to be results of games, and no ratios. {MAP_HINT}"


def may_be_points(cells: Iterable[Cell]) -> bool:
    values = [cell.value for cell in cells if cell.type == "number"]
    return all(value >= 1 and value.is_integer() for value in values) and (
        _LARGEST_RATIO < max(values, default=0) <= _LAST_POINT
    )


def points_refusal(matrices: Sequence[Sequence[PairCell]], address: Callable[[int, int], str]) -> str:
    """For answers that `may_be_points`: the error, unless each past 9 is a product along a path, as ratios are."""
    for m, judgments in enumerate(matrices):
        values = {(label_key(first), label_key(second)): cell.value for first, second, cell in judgments}
        labels = {label for pair in values for label in pair}
        for k, (first, second, cell) in enumerate(judgments):
            i, j = label_key(first), label_key(second)
            products = (values.get((i, via), 0) * values.get((via, j), 0) for via in labels if via not in (i, j))
            if cell.value > _LARGEST_RATIO and cell.value not in products:
                return (
                    f"The answers seem to number the points of a scale from 1 to 17: all are whole, none is below 1, "
                    f"and {address(m, k)} has {quote(cell.text)}. Those are no ratios, so recode them as "
                    f"9 ... 1 ... 1/9. {MAP_HINT}"
                )
    return ""
