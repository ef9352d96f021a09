"""Words that turn a judgment round, or that stand for its strength."""

import re
from collections.abc import Sequence

from exactpc.reading.sources.cells import Cell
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
