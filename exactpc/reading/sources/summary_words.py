"""The headings of totals and weights."""

import re

from exactpc.reading.sources.cells import Cell

_SUMMARY_WORD = re.compile(
    r"(?:(?:row|col|column|grand|local|relative|norm\w*|geo\w*)[ ._-]*)?"
    r"(?:sums?|totals?|means?|average|avg|product|priority|priorities|eigen\w*|rank\w*|Σ|∑|gm|weights?|w|cr|ci|λ\w*|lambda\w*)"
    r"(?:[ _-]*(?:vector|value)s?)?[ :(%)]*",
    re.IGNORECASE,
)


def is_summary_word(cell: Cell) -> bool:
    """A criterion can also be called Weight, so this alone never settles anything."""
    return len(cell.text) < 40 and _SUMMARY_WORD.fullmatch(cell.text) is not None


def is_sum_word(cell: Cell) -> bool:
    return cell.text.casefold() in ("sum", "total", "σ", "∑")  # noqa: RUF001
