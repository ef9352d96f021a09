"""How a cell of an XLSX workbook looks, as far as that can tell a judgment's direction."""

import re
from functools import lru_cache
from typing import Any, NamedTuple

_BLACK = {("theme", 1), ("indexed", 0), ("indexed", 8), ("indexed", 64), ("rgb", "000000")}
_COLOUR = re.compile(r"\[(red|blue|green|magenta|cyan|yellow|color ?\d+)\]", re.IGNORECASE)
_MARKUP = re.compile(r'\[[^]]*\]|[_*].|["\\ ]')
_TURNING = re.compile(r"(?:1[/:]|[-−])(?:[0#?]|general)|.*(?:\^-1|⁻¹)", re.IGNORECASE)


class Look(NamedTuple):
    """`turning` is a number format that shows the reciprocal or the negative of the cell's value."""

    colour: str = ""
    turning: str = ""


PLAIN = Look()


def look_of(cell: Any) -> Look:
    try:
        colour, shown = cell.font.color, _shown(cell.number_format or "")
    except IndexError:  # some programs refer to styles that they never wrote
        return PLAIN
    if shown.colour or colour is None or colour.type == "auto":
        return shown
    value = colour.value[-6:].upper() if colour.type == "rgb" else colour.value
    return shown if (colour.type, value) in _BLACK else Look(f"{colour.type} {value}", shown.turning)


@lru_cache(maxsize=256)
def _shown(number_format: str) -> Look:
    positive = number_format.split(";")[0]
    if "[<" in positive:  # that part is for small or negative values
        return PLAIN
    colour = _COLOUR.search(positive)
    return Look(colour[1].lower() if colour else "", number_format * bool(_TURNING.match(_MARKUP.sub("", positive))))
