"""Work that several claims need, done once in each verification and never kept beyond it."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, TypeVar

T = TypeVar("T")

_RESULTS: ContextVar[dict[Hashable, Any] | None] = ContextVar("shared results", default=None)


@contextmanager
def sharing_work() -> Iterator[None]:
    token = _RESULTS.set({})
    try:
        yield
    finally:
        _RESULTS.reset(token)


def shared(function: Callable[..., T]) -> Callable[..., T]:
    @wraps(function)
    def remembering(*arguments: Hashable) -> T:
        results: dict[Hashable, T] | None = _RESULTS.get()
        if results is None:
            return function(*arguments)
        if (function, arguments) not in results:
            results[function, arguments] = function(*arguments)
        return results[function, arguments]

    return remembering
