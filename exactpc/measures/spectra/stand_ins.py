"""Lets the prover put something else in place of a rounded result, while it checks a counterexample."""

import functools
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, ParamSpec, TypeVar

P = ParamSpec("P")
T = TypeVar("T")

# It is called with the function, its arguments and its keywords.
STAND_IN: ContextVar[Callable[..., Any] | None] = ContextVar("stand-in for rounded results", default=None)


def correct_to_its_digits(function: Callable[P, T]) -> Callable[P, T]:
    """Marks a function whose results for an exact matrix are off by less than a unit in their last digit."""

    @functools.wraps(function)
    def wrapper(*arguments: P.args, **keywords: P.kwargs) -> T:
        stand_in = STAND_IN.get()
        return function(*arguments, **keywords) if stand_in is None else stand_in(function, arguments, keywords)

    return wrapper
