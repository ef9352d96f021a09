"""The headings of totals and weights."""

import re

from exactpc.reading.sources.cells import Cell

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
