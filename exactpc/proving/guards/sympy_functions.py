"""Let a claim hand an unknown to SymPy's roots, powers, exp, log, Abs, Max and Min.

Their constructors are wrapped along with the operators. This file counts as SymPy's code, so that for numbers a
call looks the same as without the wrapper.
"""

import sys
from collections.abc import Callable, Iterator

import sympy

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.proving.guards.frames import works_for_claim
from exactpc.proving.guards.patches import Patch

# These hand their argument to Pow without looking at it.
_ROOTS = {function.__code__ for function in (sympy.sqrt, sympy.cbrt, sympy.root)}
_ARGUMENT_COUNTS = {sympy.Pow: (2,), sympy.exp: (1,), sympy.log: (1, 2), sympy.Abs: (1,), sympy.Max: (), sympy.Min: ()}


def _following_unknowns(kind: type[sympy.Expr], counts: tuple[int, ...]) -> Callable[..., object]:
    original = kind.__new__

    def __new__(cls: type, *arguments: object, **options: object) -> object:
        arithmetic = UNKNOWNS.get()
        if arithmetic is not None and cls is kind and any(map(arithmetic.is_unknown, arguments)):
            caller = sys._getframe(1)
            is_plain = options in ({}, {"evaluate": None}) and (not counts or len(arguments) in counts)
            if is_plain and works_for_claim(caller.f_back if caller.f_code in _ROOTS else caller):
                return arithmetic.sympy_function(kind.__name__, arguments)
        return original(cls, *arguments, **options)

    return __new__


def constructors() -> Iterator[Patch]:
    for kind, counts in _ARGUMENT_COUNTS.items():
        yield Patch(kind, "__new__", staticmethod(_following_unknowns(kind, counts)))
