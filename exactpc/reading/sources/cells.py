"""One cell of a sheet, and what it holds however it is spelt."""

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


_SUMMARY_WORD = re.compile(
    r"(?:(?:row|col|column|grand|local|relative|norm\w*|geo\w*)[ ._-]*)?"
    r"(?:sums?|totals?|means?|average|avg|product|priority|priorities|eigen\w*|rank\w*|Σ|∑|gm|weights?|w|cr|ci|λ\w*|lambda\w*)"
    r"(?:[ _-]*(?:vector|value)s?)?[ :(%)]*",
    re.IGNORECASE,
)
_MEAN = r"(?:(?:geo|geom|geometric|arithmetic|weighted)[ ._-]*)?(?:mean|average|avg|median)"
_JOINED = rf"(?:{_MEAN}|total|aggregat(?:ed?|ion)|consolidated|combined|consensus|group)"
_MEAN_WORD = re.compile(
    rf"{_JOINED}(?:[ ._(-]*(?:{_JOINED}|pairwise|comparisons?|matrix|judge?ments?|results?|of|all|experts)){{0,6}}\)?",
    re.IGNORECASE,
)


def is_summary_word(cell: Cell) -> bool:
    """A criterion can also be called Weight, so this alone never settles anything."""
    return len(cell.text) < 40 and _SUMMARY_WORD.fullmatch(cell.text) is not None


def is_sum_word(cell: Cell) -> bool:
    return cell.text.casefold() in ("sum", "total", "σ", "∑")  # noqa: RUF001


def is_mean_word(text: str) -> bool:
    """Tell whether a member's name is that of a row or a matrix which sums up the others."""
    return _MEAN_WORD.fullmatch(text) is not None


def states_summary(cell: Cell) -> bool:
    """Tell whether one cell holds both the heading and the figure, as "CR = 0.016" does."""
    heading, *figure = re.split(r"\s*[=:≈]\s*", cell.text, maxsplit=1)
    return bool(figure) and figure[0][:1] in tuple("0123456789.") and is_summary_word(Cell(heading, "text"))
