"""One cell of a sheet."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal, NamedTuple


class Cell(NamedTuple):
    """`plain` is the number in the package's own grammar, and `value` its float, for judging layout only."""

    text: str
    type: Literal["blank", "number", "date", "text"]
    plain: str = ""
    value: float = float("nan")


BLANK = Cell("", "blank")
FUZZY_REMEDY = "exactpc works on crisp judgments only. Give one number for each pair, such as the middle value."
_FUZZY = re.compile(
    r"(?:[(\[{<] *[0-9./]+(?:(?: *[,;] *| +)[0-9./]+){2,3} *[)\]}>]|[0-9./]+(?: *[,;] *[0-9./]+){2,3}"
    r"|(?:1/)?(?:~ ?[1-9]|[1-9][~\u0303]))"
)
_DASHES = "-\N{EN DASH}\N{EM DASH}−\N{HORIZONTAL BAR}"
NOT_COMPUTED = frozenset({"nan", "np.nan", "numpy.nan", "math.nan", "#div/0!"})


def has_number(cells: Iterable[Cell]) -> bool:
    return any(cell.type == "number" for cell in cells)


@lru_cache(maxsize=2**14)
def label_key(label: str) -> str:
    """What two spellings of one label have in common."""
    return " ".join(unicodedata.normalize("NFKC", label).casefold().split())


def is_dashes(text: str) -> bool:
    return bool(text) and not text.strip(_DASHES)


def is_fuzzy(cell: Cell) -> bool:
    return cell.type == "text" and len(cell.text) < 100 and _FUZZY.fullmatch(cell.text) is not None


def is_nan(cell: Cell) -> bool:
    """Tell whether a blank is what a program writes for a value that it could not compute."""
    return cell.text.lower() in NOT_COMPUTED
