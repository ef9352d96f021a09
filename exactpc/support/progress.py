"""A one-line count on standard error for long work. It is all that prints outside the command line."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from contextvars import ContextVar
from typing import TypeAlias

Show: TypeAlias = Callable[[int], None]
# The user's choice: on, off, a function that takes the count, or None for on where someone is watching.
Progress: TypeAlias = bool | Show | None

_COUNTING: ContextVar[bool] = ContextVar("a count is under way", default=False)
_QUIET_SECONDS = 1.0
_REFRESH_SECONDS = 0.2


def _write(text: str) -> None:
    """The work goes on when the stream is closed."""
    if sys.stderr is not None:
        with suppress(OSError):
            sys.stderr.write(text)
            sys.stderr.flush()


@contextmanager
def _line(unit: str, wanted: bool | None, total: int | None) -> Iterator[Show]:
    """By default it shows only where someone is watching."""
    in_place = sys.stderr is not None and (sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel"))
    due = time.monotonic() + (0 if wanted else _QUIET_SECONDS)
    width = 0

    def show(count: int) -> None:
        nonlocal due, width
        if (in_place if wanted is None else wanted) and (time.monotonic() >= due or count == total):
            line = f"{count:,}{'' if total is None else f' of {total:,}'} {unit}"
            _write(f"\r{line}" if in_place else f"{line}\n")
            # A log gets few lines, as it cannot overwrite them.
            due, width = time.monotonic() + _REFRESH_SECONDS * (1 if in_place else 25), len(line)

    token = _COUNTING.set(True)
    try:
        yield show
    finally:
        _COUNTING.reset(token)
        if width and in_place:
            _write("\r" + " " * width + "\r")


def counter(unit: str, wanted: Progress, total: int | None = None) -> AbstractContextManager[Show]:
    """A context that gives the function which takes the count. Work within counted work is silent unless asked."""
    if callable(wanted):
        return nullcontext(wanted)
    return _line(unit, False if wanted is None and _COUNTING.get() else wanted, total)
