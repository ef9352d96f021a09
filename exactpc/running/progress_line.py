"""A one-line count on standard error for long work. It is all that prints outside the command line."""

import functools
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import ParamSpec, TypeVar

from exactpc.progress import DISPLAY, Show

P = ParamSpec("P")
T = TypeVar("T")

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

    try:
        yield show
    finally:
        if width and in_place:
            _write("\r" + " " * width + "\r")


def watched(work: Callable[P, T], module: str | None = None) -> Callable[P, T]:
    """The same function with its counts shown. `module` is where the new one stands, which pickle must know."""

    @functools.wraps(work)
    def wrapper(*arguments: P.args, **keywords: P.kwargs) -> T:
        token = DISPLAY.set(_line)
        try:
            return work(*arguments, **keywords)
        finally:
            DISPLAY.reset(token)

    wrapper.__module__ = module or work.__module__
    return wrapper
