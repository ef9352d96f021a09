"""Run a claim on one matrix."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from exactpc.errors import ArgumentError, printable, quote

Predicate: TypeAlias = Callable[..., object]


class Trial(NamedTuple):
    outcome: Literal["holds", "fails", "excluded", "error"]
    problem: str = ""


class Escape(BaseException):
    """Ends a run on unknowns. It is no Exception, so that a claim's own handlers let it through."""


class _NoTruthValueError(Exception):
    pass


@dataclass(frozen=True)
class Statement:
    """A claim, and the assumption under which it is made."""

    claim: Predicate
    assuming: Predicate | None

    def __post_init__(self) -> None:
        for function in (self.claim,) if self.assuming is None else (self.claim, self.assuming):
            if not callable(function):
                raise ArgumentError(f"Give a function of a matrix, such as lambda A: ..., not {quote(function)}.")

    def try_on(self, *arguments: object) -> Trial:
        try:
            if self.assuming is not None and not _truth(self.assuming(*arguments)):
                return Trial("excluded")
            return Trial("holds" if _truth(self.claim(*arguments)) else "fails")
        except Escape:
            return Trial("error", "kept an unknown from an earlier run")
        except _NoTruthValueError as error:
            return Trial("error", f"returned a value of type {error}, not True or False")
        except Exception as error:
            hint = " Wrap a comparison in bool() to count it." if "BooleanAtom" in str(error) else ""
            return Trial("error", f"raised {type(error).__name__} ({printable(str(error)[:200])}{hint})")


def _truth(value: object) -> bool:
    """Only a real truth value counts: a list or a generator would be true whatever it held."""
    kinds: list[type] = [bool]
    if "sympy" in sys.modules:
        kinds += [type(sys.modules["sympy"].true), type(sys.modules["sympy"].false)]
    if "numpy" in sys.modules:
        kinds.append(sys.modules["numpy"].bool_)
    if type(value) not in kinds:
        raise _NoTruthValueError(type(value).__name__)
    return bool(value)
