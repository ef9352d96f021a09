"""Choose among the matrices of one file."""

from collections.abc import Sequence
from dataclasses import replace

from exactpc.errors import AlternativeError, ArgumentError, LimitError, MatrixError, is_whole_number, quote
from exactpc.matrix.core import Matrix
from exactpc.reading.options import Options
from exactpc.reading.pipeline import Entry, entries

MOST_LISTED = 20


def read_one(content: bytes, options: Options, pick: int | str | None = None) -> Matrix:
    found = entries(content, options)
    if pick is None and len(found) == 1:
        return built(found, 0)
    text = str(pick).casefold() if isinstance(pick, str) else None
    matches = [k for k, entry in enumerate(found) if text and text in _names(entry.name)]
    number = int(pick) if is_whole_number(pick) else int(text) if text and text.isdecimal() and len(text) < 10 else 0
    if len(matches) == 1 or (not matches and 1 <= number <= len(found)):
        return built(found, matches[0] if matches else number - 1)
    listing = [
        f"\n  {_caption(found, k)}, {found[k].size}x{found[k].size}" for k in range(min(len(found), MOST_LISTED))
    ]
    listing += ["\n  ..."] * (len(found) > MOST_LISTED)
    opening = "" if pick is None else f"{'Several matrices are' if matches else 'No matrix is'} called {quote(pick)}. "
    raise (MatrixError if pick is None else ArgumentError)(
        f"{opening}The file holds {len(found):,} matri{'x' if len(found) == 1 else 'ces'}. "
        f'Choose one by number or name, as in pick="1":{"".join(listing)}'
    )


def _names(name: str | None) -> list[str]:
    """A matrix on a sheet answers to the sheet's name, to its own title, and to both."""
    return [] if name is None else [name.casefold(), *name.casefold().split(": ", 1)]


def _caption(found: Sequence[Entry], k: int) -> str:
    return f"{k + 1}" + (f" ({quote(found[k].name)})" if found[k].name else "")


def built(found: Sequence[Entry], k: int) -> Matrix:
    try:
        return replace(found[k].matrix(), name=found[k].name)
    except (MatrixError, AlternativeError, LimitError) as error:
        if len(found) == 1:
            raise
        raise type(error)(f"Matrix {_caption(found, k)}: {error}") from None
