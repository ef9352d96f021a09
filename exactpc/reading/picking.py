"""Choose among the matrices of one file."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace

from exactpc import limits
from exactpc.errors import AlternativeError, ArgumentError, LimitError, MatrixError, is_whole_number, quote
from exactpc.matrix.core import Matrix
from exactpc.reading.options import Options
from exactpc.reading.pipeline import FileMatrix, entries
from exactpc.support.progress import counter
from exactpc.support.remembering import no_collection

# The errors that concern one matrix, and spare the others.
FAULTS = (MatrixError, AlternativeError, LimitError)


def read_one(content: bytes, options: Options, pick: int | str | None = None) -> Matrix:
    return one_of(entries(content, options), options, pick)


def one_of(found: Sequence[FileMatrix], options: Options, pick: int | str | None) -> Matrix:
    if pick is None and len(found) > 1 and options.on_error == "warn":
        matrices, faults = sound_ones(found)
        if len(matrices) == 1:
            return replace(matrices[0], notes=(*matrices[0].notes, *faults))
    return built(found, picked(found, pick))


def sound_ones(found: Sequence[FileMatrix]) -> tuple[list[Matrix], list[str]]:
    """The matrices that can be read, and a sentence on each that cannot."""
    require_few_cells(found)
    matrices, faults = [], []
    with counted(found) as positions:
        for k in positions:
            try:
                matrices.append(built(found, k))
            except FAULTS as error:
                faults.append(f"Left out a faulty matrix. {error}")
    return matrices, faults


@contextmanager
def counted(found: Sequence[FileMatrix]) -> Iterator[Iterator[int]]:
    """The positions of the matrices, with a count of them on show while they are built."""
    with counter("matrices read", None, len(found)) as show, no_collection():

        def positions() -> Iterator[int]:
            for k in range(len(found)):
                yield k
                show(k + 1)

        yield positions()


def require_few_cells(found: Sequence[FileMatrix]) -> None:
    if sum(entry.size**2 for entry in found) > limits.MAX_CELLS:
        raise LimitError(f"Together the matrices have over {limits.MAX_CELLS:,} cells. Pick one at a time.")


def picked(found: Sequence[FileMatrix], pick: int | str | None) -> int:
    """The nearest name counts first, then the number, then the whole name, and then any of its parts.

    Where matrices are named by numbers, "#2" is the second.
    """
    if pick is None and len(found) == 1:
        return 0
    text = str(pick).casefold() if isinstance(pick, str) else None
    matches = [k for k, entry in enumerate(found) if text and text in _short_names(entry)]
    number = (
        int(pick)
        if is_whole_number(pick)
        else int(text.lstrip("#"))
        if text and re.fullmatch(r"#?\d{1,9}", text)
        else 0
    )
    if len(matches) == 1 or (not matches and 1 <= number <= len(found)):
        return matches[0] if matches else number - 1
    if text:
        whole = [k for k, entry in enumerate(found) if text == (entry.name or "").casefold()]
        wanted = {part.strip() for part in text.split(":")}
        matches = whole or matches or [k for k, entry in enumerate(found) if wanted <= _parts(entry)]
        if len(matches) == 1:
            return matches[0]
    opening = "" if pick is None else f"{'Several matrices are' if matches else 'No matrix is'} called {quote(pick)}. "
    raise (MatrixError if pick is None else ArgumentError)(opening + choice_among(found, matches))


def choice_among(found: Sequence[FileMatrix], matches: Sequence[int] = ()) -> str:
    shown = matches or range(len(found))
    listing = [f"\n  {_caption(found, k)}, {found[k].size}x{found[k].size}" for k in shown[: limits.MAX_LISTED_NOTES]]
    listing += ["\n  ..."] * (len(shown) > limits.MAX_LISTED_NOTES)
    number = str(shown[0] + 1 if shown else 1)
    example = f"#{number}" if any(number in _short_names(entry) for entry in found) else number
    return (
        f"The file holds {len(found):,} matri{'x' if len(found) == 1 else 'ces'}. "
        f'Choose one by number or name, as in pick="{example}":{"".join(listing)}'
    )


def _short_names(entry: FileMatrix) -> list[str]:
    """A matrix on a sheet answers to the sheet's name, to its own title, and to both."""
    name = entry.name if entry.short_name is None else entry.short_name
    return [name.casefold(), *name.casefold().split(": ", 1)] if name else []


def _parts(entry: FileMatrix) -> set[str]:
    return {part.strip() for part in (entry.name or "").casefold().split(":")}


def _caption(found: Sequence[FileMatrix], k: int) -> str:
    return f"{k + 1}" + (f" ({quote(found[k].name)})" if found[k].name else "")


def built(found: Sequence[FileMatrix], k: int) -> Matrix:
    try:
        return replace(found[k].matrix(), name=found[k].name)
    except FAULTS as error:
        if len(found) == 1:
            raise
        raise type(error)(f"Matrix {_caption(found, k)}: {error}") from None
