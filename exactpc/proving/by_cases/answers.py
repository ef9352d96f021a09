"""`piecewise` and `where`."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from numbers import Number
from typing import TYPE_CHECKING, NamedTuple, overload

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.errors import ArgumentError, positive_seconds, quote
from exactpc.manipulation.results import Outcome
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.proving.guards.supervision import supervised
from exactpc.support.progress import Progress, counter
from exactpc.support.remembering import IN_A_CASE
from exactpc.support.typeset import Typeset, as_text

if TYPE_CHECKING:
    from sympy import Basic, Piecewise, Symbol
    from sympy.logic.boolalg import Boolean


class Piece(NamedTuple):
    """A SymPy condition on the symbols, and what the function gives under it."""

    condition: Boolean
    value: object


@dataclass(frozen=True, repr=False)
class Cases(Typeset, Sequence[Piece]):
    """What `piecewise` returns: a sequence of (condition, value).

    For all values of the symbols at which the matrix is defined, exactly one condition holds.

    Attributes
    ----------
    symbols
        The matrix's symbols, and any that the function brought in, as in a margin.

    Examples
    --------
    >>> import exactpc as pc, sympy
    >>> cases = piecewise(lambda A: abs(A.weights()[0]) > 1, pc.from_upper([sympy.Symbol("x")], kind="additive"))
    >>> cases[1]
    Piece(condition=(x >= -2) & (x <= 2), value=False)
    """

    _pieces: tuple[Piece, ...]
    symbols: tuple[Symbol, ...]

    def __len__(self) -> int:
        return len(self._pieces)

    @overload
    def __getitem__(self, index: int) -> Piece: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Piece]: ...

    def __getitem__(self, index: int | slice) -> Piece | Sequence[Piece]:
        return self._pieces[index]

    def to_sympy(self) -> Piecewise:
        """A SymPy Piecewise. In it a label is a `Str`, a sequence a `Tuple`, and a promotion its matrix."""
        import sympy

        return sympy.Piecewise(*((_as_sympy(value), condition) for condition, value in self), evaluate=False)

    def __repr__(self) -> str:
        return as_text(self)


def _as_sympy(value: object) -> Basic:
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


def piecewise(f: Callable[[Matrix], object], A: Matrix, *, timeout: float = 60, progress: Progress = None) -> Cases:
    """f(A) by cases, for a matrix with symbols. Needs the extra `prove`.

    `f` runs once for each feasible outcome of its comparisons, and cases with equal values are merged. The answer is
    then checked against `f` on numbers from each case and each boundary.

    Parameters
    ----------
    f
        A function of a matrix. It may call the package's functions that take symbols, and compare their results.
    A
        A matrix of either kind.
    timeout
        Seconds, after which `LimitError` is raised.
    progress
        Whether to show a count of cases, or a function that receives it. By default it shows in a terminal or notebook.

    Returns
    -------
    `Cases`, whose conditions take the symbols' own assumptions for granted. Where a comparison cannot be solved
    exactly, `UndecidedError` is raised and names it.

    Examples
    --------
    >>> import exactpc as pc, sympy
    >>> M = pc.from_upper([sympy.Symbol("x"), 4, 2])
    >>> [tuple(case) for case in piecewise(lambda M: M.ranking()[0], M)]
    [(x < sqrt(2)/2, ('e2',)), (Eq(x, sqrt(2)/2), ('e1', 'e2')), (x > sqrt(2)/2, ('e1',))]
    """
    return _by_cases(f, A, lambda _: True, timeout, progress)


def where(claim: Callable[[Matrix], object], A: Matrix, *, timeout: float = 60, progress: Progress = None) -> Boolean:
    """The SymPy condition on A's symbols under which `claim(A)` is true. Needs the extra `prove`.

    Parameters
    ----------
    claim
        A function of a matrix that returns True or False. It may do all that the function of `piecewise` may.
    A
        A matrix of either kind.
    timeout
        Seconds, after which `LimitError` is raised.
    progress
        Whether to show a count of cases, or a function that receives it. By default it shows in a terminal or notebook.

    Returns
    -------
    A combination of SymPy's comparisons, or its true or false. The symbols' own assumptions are taken for granted.

    Examples
    --------
    >>> import exactpc as pc, sympy
    >>> where(lambda M: M.ranking()[0] == ("e1",), pc.from_upper([sympy.Symbol("x"), 4, 2]))
    x > sqrt(2)/2
    """
    import numpy as np
    import sympy

    def is_true(value: object) -> bool:
        if not isinstance(value, bool | np.bool_):
            raise ArgumentError(f"A claim must give True or False, not {quote(value)}. For other values use piecewise.")
        return bool(value)

    return sympy.Or(*(condition for condition, _ in _by_cases(claim, A, is_true, timeout, progress)))


def _by_cases(
    function: Callable[[Matrix], object],
    A: Matrix,
    is_wanted: Callable[[object], bool],
    timeout: float,
    progress: Progress,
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
