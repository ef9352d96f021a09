"""How long work tells how far it has come. Nothing here prints: `running` supplies a display."""

from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from contextvars import ContextVar
from typing import TypeAlias

Show: TypeAlias = Callable[[int], None]
# The user's choice: on, off, a function that takes the count, or None for on where someone is watching.
Progress: TypeAlias = bool | Show | None
Display: TypeAlias = Callable[[str, bool | None, int | None], AbstractContextManager[Show]]

DISPLAY: ContextVar[Display | None] = ContextVar("display of progress", default=None)


def counter(unit: str, wanted: Progress, total: int | None = None) -> AbstractContextManager[Show]:
    """A context that gives the function which takes the count."""
    if callable(wanted):
        return nullcontext(wanted)
    display = DISPLAY.get()
    return nullcontext(lambda count: None) if display is None else display(unit, wanted, total)
