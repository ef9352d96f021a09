"""Keep a function from carrying anything out of one case of `piecewise`, or from slipping past a split.

Cached properties forget what the case computed, a division asks whether its divisor is zero, and a matrix is
hashed by value. Frames of this file are transparent: what they call counts as called by their caller.
"""

import sys
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cached_property
from types import FrameType

import sympy

from exactpc.matrix.core import Matrix
from exactpc.proving.guards.by_value import JUDGE, Judge, judged_by, wrapped_operators
from exactpc.proving.guards.frames import Tracer, role_of, traced, works_for_claim
from exactpc.proving.guards.patches import Patch, Patches
from exactpc.support.remembering import IN_A_CASE, CaseScope

_cached_value, _hash_by_form = cached_property.__get__, Matrix.__hash__
_ABOUT_FORM = ("is_square", "is_number", "is_constant", "is_polynomial", "is_rational_function", "is_symbolic")
# These take a formula that is not always zero to be never zero.
_GENERIC = frozenset(
    {
        "equals",
        "rank",
        "rref",
        "echelon_form",
        "nullspace",
        "columnspace",
        "rowspace",
        "pinv",
        "eigenvals",
        "eigenvects",
    }
    | {"diagonalize", "jordan_form", "gauss_jordan_solve"}
)


class CaseJudge(Judge, ABC):
    """A judge for formulas. `keys` are the matrices that may be in a set or dict already."""

    def __init__(self, scope: CaseScope, keys: list[Matrix]) -> None:
        super().__init__()
        self._scope, self._keys = scope, list(keys)

    @abstractmethod
    def vanishes(self, formula: sympy.Expr) -> bool:
        """Tell whether a formula is zero in this case."""

    @abstractmethod
    def tests_form(self, name: str) -> None:
        """Called where SymPy answers by the form of a formula, and not by its value."""

    def watching_forms(self, names: Collection[str]) -> AbstractContextManager[None]:
        """Watching is slow, so it takes place only if one of the `names` in the function's code calls for it."""
        tests = (name for name in names if name.startswith("is_") or name in _GENERIC)
        is_suspect = any(hasattr(kind, name) for name in tests for kind in (sympy.Expr, sympy.Matrix))
        return traced(self._on_call) if is_suspect else nullcontext()

    def _on_call(self, frame: FrameType, _: str, __: object) -> Tracer | None:
        if role_of(frame.f_globals) != "sympy" or not works_for_claim(frame.f_back):
            return None
        name, subject = frame.f_code.co_name, frame.f_locals.get("self")
        if not isinstance(subject, sympy.Expr | sympy.MatrixBase):
            return None
        if name == "getit":  # what a symbol's assumptions settle holds in every case
            fact = str(frame.f_locals.get("fact"))
            name = f"is_{fact}" if getattr(subject, f"is_{fact}") is None else name
        if (name in _GENERIC or name.startswith("is_")) and name not in _ABOUT_FORM and subject.free_symbols:
            self.tests_form(name)
        return None

    def hash_of(self, matrix: Matrix) -> int:
        """The hash of the first key that equals the matrix in this case."""
        for key in self._keys:
            if key is matrix or key == matrix:
                return _hash_by_form(key)
        self._keys.append(matrix)
        return _hash_by_form(matrix)

    @contextmanager
    def in_its_case(self) -> Iterator[None]:
        token = IN_A_CASE.set(self._scope)
        try:
            with _PATCHES.applied(), judged_by(self):
                yield
        finally:
            IN_A_CASE.reset(token)
            while self._scope.cached:
                cache, key, value = self._scope.cached.pop()
                if key in cache and cache[key] is value:
                    del cache[key]


def _get_for_this_case(self: cached_property[object], instance: object, owner: type | None = None) -> object:
    value = _cached_value(self, instance, owner)
    scope = IN_A_CASE.get()
    # The prover's own objects compare no formulas, and are worth keeping.
    if scope is not None and instance is not None and not type(instance).__module__.startswith("exactpc.proving"):
        scope.cached.append((vars(instance), self.attrname, value))
    return value


def _hash_by_value(self: Matrix) -> int:
    judge = JUDGE.get()
    return judge.hash_of(self) if isinstance(judge, CaseJudge) else _hash_by_form(self)


def _dividing(original: Callable[..., sympy.Expr], name: str) -> Callable[..., sympy.Expr]:
    """SymPy cancels x/x at once, where numbers give nan at zero."""

    def divide(self: sympy.Expr, other: object, *modulus: object) -> sympy.Expr:
        judge = JUDGE.get()
        if isinstance(judge, CaseJudge) and works_for_claim(sys._getframe(1)):
            operand = judge.operand(other)
            if operand is None:
                return original(self, other, *modulus)
            top, bottom = (self, operand) if name == "__truediv__" else (operand, self)
            is_division = name != "__pow__" or operand.is_negative
            if is_division and bottom.free_symbols and judge.vanishes(bottom):
                return sympy.nan if judge.vanishes(top) else sympy.zoo
        return original(self, other, *modulus)

    return divide


def _patches() -> Iterator[Patch]:
    yield Patch(cached_property, "__get__", _get_for_this_case)
    yield Patch(Matrix, "__hash__", _hash_by_value)
    for kind in (sympy.Expr, sympy.Number, sympy.Rational):
        yield Patch(kind, "__truediv__", _dividing(kind.__truediv__, "__truediv__"))
    for name in ("__rtruediv__", "__pow__"):
        yield Patch(sympy.Expr, name, _dividing(getattr(sympy.Expr, name), name))


_PATCHES = Patches(_patches())


@contextmanager
def guarded_cases() -> Iterator[None]:
    """Hold all the patches while many cases run, which saves applying them for each."""
    with _PATCHES.applied(), wrapped_operators():
        yield
