"""The terms that statements are made of.

Terms are immutable and interned: equal terms are one object, so `==`, `is` and hashing cost nothing, and a function
over terms should remember its results, since a term shares its parts. Build `Op` and `Binder` terms with the functions
of `building`, which fold constants and name bound positions in one standard way.

A matrix is always held in additive form. The ratio m_ij is `exp(Element(M, i, j))`.
"""

from __future__ import annotations

import threading
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Literal, TypeAlias, TypeVar, dataclass_transform
from weakref import WeakValueDictionary

from exactpc.arithmetic.base import Kind
from exactpc.matrix.words import Aggregate as Aggregate

Sort: TypeAlias = Literal["real", "position", "truth", "matrix"]
Relation: TypeAlias = Literal["<", "<=", "==", "!=", ">=", ">"]
Operator: TypeAlias = (
    Relation | Literal["+", "*", "/", "**", "exp", "log", "abs", "max", "min", "not", "and", "or", "iff", "if"]
)
RELATIONS: tuple[Relation, ...] = ("<", "<=", "==", "!=", ">=", ">")

_T = TypeVar("_T")
_INTERNED: WeakValueDictionary[tuple[object, ...], object] = WeakValueDictionary()
_INTERNING = threading.RLock()


class _Interning(type):
    def __call__(cls, *fields: object):  # type: ignore[no-untyped-def]
        key = (cls, *fields)
        term = _INTERNED.get(key)
        if term is None:
            with _INTERNING:
                term = _INTERNED.setdefault(key, super().__call__(*fields))
        return term


@dataclass_transform(frozen_default=True, eq_default=False)
def _term(cls: type[_T]) -> type[_T]:
    return dataclass(frozen=True, eq=False)(cls)


class Expr(metaclass=_Interning):
    """Any term. Give the fields of its subclasses by position."""

    __match_args__: tuple[str, ...] = ()

    @property
    def sort(self) -> Sort:
        return "real"

    @property
    def parts(self) -> tuple[Expr, ...]:
        """The terms directly inside. For a `Named` term these are its arguments."""
        return ()

    @property
    def bound(self) -> tuple[Position, ...]:
        """The positions that this term binds in its parts."""
        return ()

    @cached_property
    def free(self) -> frozenset[Position]:
        """The variable positions that the term depends on."""
        if isinstance(self, Position):
            return frozenset([self])
        return frozenset[Position]().union(*(part.free for part in self.parts)).difference(self.bound)

    @cached_property
    def height(self) -> int:
        """One more than the highest name of a position that is bound in the term."""
        return max([0, *(part.height for part in self.parts), *(position.name + 1 for position in self.bound)])

    @cached_property
    def depth(self) -> int:
        return 1 + max((part.depth for part in self.parts), default=0)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return type(self), tuple(getattr(self, name) for name in self.__match_args__)


@_term
class Const(Expr):
    """A rational number. Build it with `building.const`, so that the value is a Fraction."""

    value: Fraction


@_term
class Truth(Expr):
    value: bool
    sort = "truth"


@_term
class SizeVar(Expr):
    """n, the number of alternatives, as a real number."""


@_term
class ScalarVar(Expr):
    """A real argument of a claim or of an operation."""

    name: str


@_term
class Position(Expr):
    """A variable position. Bound ones have names from 0 up, and those of `building.fresh` negative names."""

    name: int
    sort = "position"


@_term
class At(Expr):
    """A position that the claim names. A negative index counts from the end: At(-1) is n - 1."""

    index: int
    sort = "position"


@_term
class MatrixVar(Expr):
    """A matrix argument of a claim or of an operation. `kind` only tells how to write its entries."""

    name: str
    kind: Kind
    sort = "matrix"


@_term
class MatrixOf(Expr):
    """The matrix whose additive entry at (row, column) is `entry`, on the diagonal too.

    That it is antisymmetric is among the statement's requirements, unless the package built it.
    """

    row: Position
    column: Position
    entry: Expr
    kind: Kind
    sort = "matrix"

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.entry,)

    @property
    def bound(self) -> tuple[Position, ...]:
        return self.row, self.column


@_term
class Element(Expr):
    """The additive entry a_ij of a matrix, so that a_ji = -a_ij and a_ii = 0."""

    matrix: Expr
    row: Expr
    column: Expr

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.matrix, self.row, self.column


@_term
class Eigenvalue(Expr):
    """The principal eigenvalue of the matrix's multiplicative form."""

    matrix: Expr

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.matrix,)


@_term
class Eigenvector(Expr):
    """One entry of the principal eigenvector, which is positive and sums to 1."""

    matrix: Expr
    position: Expr

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.matrix, self.position


@_term
class Op(Expr):
    """An operator and its operands.

    "+", "*", "max", "min", "and" and "or" take two or more, and x - y is x + (-1) * y. A relation compares two reals or
    two positions. "if" takes a truth and two terms of one sort, which is real or truth. x ** y has x > 0, unless y is
    a constant: then x is any number for a whole y >= 0, is not 0 for a whole y < 0, and may be 0 for any y > 0.
    """

    operator: Operator
    operands: tuple[Expr, ...]

    @property
    def sort(self) -> Sort:
        if self.operator == "if":
            return self.operands[1].sort
        return "truth" if self.operator in (*RELATIONS, "not", "and", "or", "iff") else "real"

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.operands


@_term
class Binder(Expr):
    """A sum, extreme or quantifier. Each position runs over range(n), or with `increasing` they run over i < j < k.

    The body of "count", "every" and "some" is a truth. Over an empty range the values are 0, 1, 0, true and false, and
    "largest" and "least" have none: the statement's requirements rule that out.
    """

    aggregate: Aggregate
    positions: tuple[Position, ...]
    body: Expr
    increasing: bool

    @property
    def sort(self) -> Sort:
        return "truth" if self.aggregate in ("every", "some") else "real"

    @property
    def parts(self) -> tuple[Expr, ...]:
        return (self.body,)

    @property
    def bound(self) -> tuple[Position, ...]:
        return self.positions


@_term
class Operation(metaclass=_Interning):
    """One of the library's words, such as GCI, with its definition.

    `name` is an identifier, the same for each use. In `text` and `latex`, "#0" stands for the first argument. The body
    has no variables but n and the `parameters`, which are `MatrixVar`, `ScalarVar` and `Position` terms.
    """

    name: str
    text: str
    latex: str
    parameters: tuple[Expr, ...]
    body: Expr

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        return Operation, (self.name, self.text, self.latex, self.parameters, self.body)


@_term
class Named(Expr):
    """An operation applied to arguments. `building.meaning` gives the body that it stands for."""

    operation: Operation
    arguments: tuple[Expr, ...]

    @property
    def sort(self) -> Sort:
        return self.operation.body.sort

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.arguments


@_term
class Opaque(Expr):
    """A library call that has no definition in terms, such as `promote`. It can be shown, but not proved or evaluated.

    `text` is written as for an `Operation`.
    """

    text: str
    arguments: tuple[Expr, ...]
    result: Sort

    @property
    def sort(self) -> Sort:
        return self.result

    @property
    def parts(self) -> tuple[Expr, ...]:
        return self.arguments


N = SizeVar()
TRUE, FALSE = Truth(True), Truth(False)
ZERO, ONE, MINUS_ONE = Const(Fraction(0)), Const(Fraction(1)), Const(Fraction(-1))
# A float of the claim's, such as 0.1, which is a little off the decimal that it is written as.
DECIMAL = Operation("decimal", "#0", "#0", (ScalarVar("x"),), ScalarVar("x"))
