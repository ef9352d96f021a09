"""A copy of a claim in which float() and the usual functions of floats keep track of their error.

Python's own floats cannot be followed, so a claim that makes one is in doubt. If the copy fails without that doubt,
the claim fails beyond any rounding. What the copy does not reach stays in doubt. Its counts are SymPy's integers,
so that a float made from one, as in `len(steps) / 3`, comes to light. The numbers written in its code do the same for
`A.n / 3` and `A.n * 0.1`.
"""

import dis
import math
import operator
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np
import sympy
from numpy.typing import ArrayLike

from exactpc.arithmetic.base import Number
from exactpc.proving.guards.by_value import JUDGE
from exactpc.proving.guards.frames import role_of, run_predicate
from exactpc.proving.guards.inspection import names_in
from exactpc.proving.guards.rounding import StrictJudge

_LONGEST_COPIED = 50
_LONGEST_RANGE = 1000
_ARITHMETIC = ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow")
_COMPARISONS = ("eq", "ne", "lt", "le", "gt", "ge")


class _Whole(int):
    """An int whose quotients are exact in the claim's own code."""


class _Float(float):
    """A float that keeps track of its error in the claim's own code."""


def _followed(base: type, name: str, reflected: bool = False) -> Callable[..., object]:
    plain, operate = getattr(base, f"__{'r' * reflected}{name}__"), getattr(operator, name)

    def method(self: float, other: object, *modulus: int) -> object:
        result, judge = plain(self, other, *modulus), JUDGE.get()
        if judge is None or role_of(sys._getframe(1).f_globals) != "claim" or not isinstance(other, int | float):
            return result
        if type(result) is int:
            return _Whole(result)
        x, y = (judge.operand(z if isinstance(z, float) else int(z)) for z in (self, other))
        exact = run_predicate(operate, (y, x) if reflected else (x, y))
        return bool(exact) if name in _COMPARISONS else exact

    return method


for _name in _ARITHMETIC:
    for _kind, _base in ((_Whole, int), (_Float, float)):
        setattr(_kind, f"__{_name}__", _followed(_base, _name))
        setattr(_kind, f"__r{_name}__", _followed(_base, _name, reflected=True))
for _name in _COMPARISONS:
    setattr(_Float, f"__{_name}__", _followed(float, _name))


def _range(*ends: int) -> Sequence[int]:
    numbers = range(*ends)
    return numbers if numbers[_LONGEST_RANGE:] else tuple(map(_Whole, numbers))


class Twins:
    """Makes the copies. `may_make_floats` tells whether any code that it copied divides or holds a float."""

    def __init__(self, judge: StrictJudge) -> None:
        def exact(value: object) -> sympy.Expr:
            if (number := judge.operand(value)) is None:
                raise TypeError("A number is needed here.")
            return number

        def to_float(value: Number) -> Number:
            return judge.as_float(value)

        def total(things: Iterable[Number], start: Number = 0) -> Number:
            result = sum((judge.from_float(x) if isinstance(x, float) else x for x in things), start)
            return sympy.Integer(result) if type(result) is int else result

        def log(x: Number, base: Number = sympy.E) -> Number:
            return to_float(sympy.log(exact(x)) / sympy.log(exact(base)))

        def is_within(x: Number, y: Number, *tolerances: Number) -> bool:
            gap = abs(exact(x) - exact(y))
            return any(run_predicate(sympy.Expr.__le__, (gap, tolerance)) for tolerance in tolerances)

        def is_close(x: Number, y: Number, *, rel_tol: float = 1e-9, abs_tol: float = 0.0) -> bool:
            return is_within(x, y, abs_tol, *(exact(rel_tol) * abs(exact(z)) for z in (x, y)))

        def all_close(xs: ArrayLike, ys: ArrayLike, rtol: float = 1e-5, atol: float = 1e-8) -> bool:
            pairs = np.broadcast(np.array(xs, dtype=object), np.array(ys, dtype=object))
            relative, absolute = exact(rtol), exact(atol)
            return all(is_within(x, y, absolute + relative * abs(exact(y))) for x, y in pairs)

        to_float.dtype = np.dtype(object)  # type: ignore[attr-defined]  # for np.array(values, dtype=float)
        self.may_make_floats = False
        self._copies: dict[int, object] = {
            id(len): lambda things: sympy.Integer(len(things)),
            id(sum): total,
            id(range): _range,
        }
        self._of_floats: dict[int, object] = {
            id(float): to_float,
            id(math.log): log,
            id(math.sqrt): lambda x: to_float(sympy.sqrt(exact(x))),
            id(math.exp): lambda x: to_float(sympy.exp(exact(x))),
            id(math.fsum): lambda values: to_float(sum(map(exact, values))),
            id(math.isclose): is_close,
            id(np.allclose): all_close,
        }

    def copy(self, thing: Any, names: tuple[str, ...] = ()) -> Any:
        if id(thing) in self._copies:
            return self._copies[id(thing)]
        if id(thing) in self._of_floats or type(thing) is float:
            self.may_make_floats = True
            return _Float(thing) if type(thing) is float else self._of_floats[id(thing)]
        if type(thing) is int:
            return _Whole(thing)
        if type(thing) is CodeType:
            return thing.replace(co_consts=tuple(map(self.copy, thing.co_consts)))
        if type(thing) is partial:
            keywords = {name: self.copy(value) for name, value in thing.keywords.items()}
            return partial(self.copy(thing.func), *self.copy(thing.args), **keywords)
        if thing is math or thing is np:
            module = ModuleType(thing.__name__)
            vars(module).update({name: self.copy(getattr(thing, name)) for name in names if name in vars(thing)})
            return module
        if type(thing) is tuple and len(thing) <= _LONGEST_COPIED:
            return tuple(map(self.copy, thing))
        if type(thing) is list and len(thing) <= _LONGEST_COPIED:
            self._copies[id(thing)] = items = list(thing)
            items[:] = map(self.copy, thing)
            return items
        if type(thing) is not FunctionType or role_of(thing.__globals__) != "claim":
            return thing
        namespace = dict(thing.__globals__)
        cells = tuple(CellType() for _ in thing.__closure__ or ())
        twin = FunctionType(self.copy(thing.__code__), namespace, thing.__name__, self.copy(thing.__defaults__), cells)
        twin.__kwdefaults__ = thing.__kwdefaults__
        self._copies[id(thing)] = twin
        names, visible = (
            tuple(names_in(thing.__code__)),
            {"float": float, "len": len, "sum": sum, "range": range} | namespace,
        )
        self.may_make_floats |= _may_make_floats(thing.__code__)
        for cell, original in zip(cells, thing.__closure__ or (), strict=True):
            with suppress(ValueError):  # not assigned yet
                cell.cell_contents = self.copy(original.cell_contents, names)
        namespace.update({name: self.copy(visible[name], names) for name in names if name in visible})
        return twin


@lru_cache(maxsize=256)
def _may_make_floats(code: CodeType) -> bool:
    return any(step.argrepr in ("/", "/=") for step in dis.get_instructions(code)) or any(
        _may_make_floats(constant) if isinstance(constant, CodeType) else type(constant) is float
        for constant in code.co_consts
    )
