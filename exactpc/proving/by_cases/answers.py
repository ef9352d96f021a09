"""`piecewise` and `where`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Number
from typing import Any, NamedTuple

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.errors import ArgumentError, positive_seconds, quote
from exactpc.manipulation.results import Outcome
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.proving.guards.supervision import supervised
from exactpc.support.progress import Progress, counter
from exactpc.support.remembering import IN_A_CASE
from exactpc.support.typeset import Typeset, as_text


class Piece(NamedTuple):
    condition: Any
    value: Any


@dataclass(frozen=True, repr=False)
class Cases(Typeset, Sequence[Piece]):
    """A sequence of (condition, value). For each allowed value of `symbols`, exactly one condition holds."""

    _pieces: tuple[Piece, ...]
    symbols: tuple[Any, ...]

    def __len__(self) -> int:
        return len(self._pieces)

    def __getitem__(self, index: Any) -> Any:
        return self._pieces[index]

    def to_sympy(self) -> Any:
        """A SymPy Piecewise. In it a label is a `Str`, a sequence a `Tuple`, and a promotion its matrix."""
        import sympy

        return sympy.Piecewise(*((_as_sympy(value), condition) for condition, value in self), evaluate=False)

    def __repr__(self) -> str:
        return as_text(self)


def _as_sympy(value: Any) -> Any:
    import sympy
    from sympy.core.symbol import Str

    if isinstance(value, Outcome):
        value = value.matrix
    if isinstance(value, Matrix | sympy.MatrixBase):
        return sympy.ImmutableMatrix(value.to_sympy() if isinstance(value, Matrix) else value)
    if isinstance(value, str):
        return Str(value)
    if isinstance(value, Mapping):
        return sympy.Dict({_as_sympy(key): _as_sympy(part) for key, part in value.items()})
    if isinstance(value, tuple | list):
        return sympy.Tuple(*map(_as_sympy, value))
    if isinstance(value, set | frozenset):
        return sympy.FiniteSet(*map(_as_sympy, value))
    if value is None or isinstance(value, sympy.Basic | Number):
        return sympy.nan if value is None else sympy.sympify(value, strict=True)
    raise ArgumentError(f"SymPy has no form for a {type(value).__name__}. Have the function return a part of it.")


def piecewise(f: Callable[[Matrix], Any], A: Matrix, *, timeout: float = 60, progress: Progress = None) -> Cases:
    """f(A) by cases, for a matrix with symbols. Needs the extra `prove`.

    `f` runs once for each feasible outcome of its comparisons, and cases with equal values are merged.
    The conditions take the symbols' own assumptions for granted.

    >>> import exactpc as pc, sympy
    >>> M = pc.from_upper([sympy.Symbol("x"), 4, 2])
    >>> [tuple(case) for case in piecewise(lambda M: M.ranking()[0], M)]
    [(x < sqrt(2)/2, ('e2',)), (Eq(x, sqrt(2)/2), ('e1', 'e2')), (x > sqrt(2)/2, ('e1',))]
    """
    return _by_cases(f, A, lambda _: True, timeout, progress)


def where(claim: Callable[[Matrix], Any], A: Matrix, *, timeout: float = 60, progress: Progress = None) -> Any:
    """The SymPy condition on A's symbols under which `claim(A)` is true. Needs the extra `prove`.

    >>> import exactpc as pc, sympy
    >>> where(lambda M: M.ranking()[0] == ("e1",), pc.from_upper([sympy.Symbol("x"), 4, 2]))
    x > sqrt(2)/2
    """
    import numpy as np
    import sympy

    def is_true(value: Any) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise ArgumentError(f"A claim must give True or False, not {quote(value)}. For other values use piecewise.")
        return bool(value)

    return sympy.Or(*(condition for condition, _ in _by_cases(claim, A, is_true, timeout, progress)))


def _by_cases(
    function: Callable[[Matrix], Any], A: Matrix, is_wanted: Callable[[Any], bool], timeout: float, progress: Progress
) -> Cases:
    if not callable(function) or isinstance(function, Matrix):
        raise ArgumentError(f"Give first a function of a matrix, such as lambda A: ..., not {quote(function)}.")
    matrix, seconds = require_matrix(A), positive_seconds(timeout)
    if UNKNOWNS.get() is not None or IN_A_CASE.get():
        raise ArgumentError("piecewise and where cannot run inside each other or a proof, which already go by cases.")
    from exactpc.proving.by_cases.division import Division, out_of_time

    def expired() -> Cases:
        raise out_of_time(seconds)

    with counter("cases", progress) as show:

        def work() -> Cases:
            division = Division(function, matrix, seconds, show)
            return Cases(tuple(Piece(*piece) for piece in division.answers(is_wanted)), division.chart.symbols)

        return supervised(work, seconds, expired)
