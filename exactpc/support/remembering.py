"""Caches that are safe within a case of `piecewise`, where what is worked out may be false in every other case."""

import gc
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any


@dataclass
class CaseScope:
    """One run of a function in one case.

    `signed` are the symbols that range over zero or negative numbers too. `cached` lists each cache and key that
    was filled in this run, with its value. They are emptied at its end.
    """

    signed: frozenset[Hashable]
    cached: list[tuple[dict[Any, Any], object, object]] = field(default_factory=list)


IN_A_CASE: ContextVar[CaseScope | None] = ContextVar("the running case", default=None)


class Memo(dict[object, Any]):
    """An object's cache by key. A guard of the prover does the same for every `cached_property`."""

    def __setitem__(self, key: object, value: object) -> None:
        if (scope := IN_A_CASE.get()) is not None:
            scope.cached.append((self, key, value))
        super().__setitem__(key, value)


if TYPE_CHECKING:
    cached_outside_cases = cached_property
else:

    class cached_outside_cases(cached_property):
        """A property that tells formulas apart by their form, except within a case, where their values count."""

        def __get__(self, instance, owner=None):
            if instance is not None and IN_A_CASE.get():
                return self.func(instance)
            return super().__get__(instance, owner)

        # With this, Python asks `__get__` even when a value is cached.
        def __set__(self, instance, value):
            raise AttributeError(f"{self.attrname} cannot be set")


@contextmanager
def no_collection() -> Iterator[None]:
    """For work that makes many objects and keeps them, where looking for garbage would take half the time."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
