"""The matrices and vectors that a claim sees while it is traced."""

# What stands in for a value during a proof has a type of its own.
# mypy: disable-error-code="override"

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from itertools import combinations
from typing import NoReturn, SupportsIndex, cast

import sympy

from exactpc.arithmetic import intake
from exactpc.arithmetic.base import Kind, Number
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import AlternativeError, is_whole_number
from exactpc.matrix import labels as naming
from exactpc.matrix.cells.missing import require_connected
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.words import followed, tracing
from exactpc.measures import definitions
from exactpc.proving.guards.disguise import HidesItsType
from exactpc.proving.statements import building
from exactpc.proving.statements.recording import Recorder
from exactpc.proving.statements.terms import ONE, ZERO, At, Expr, MatrixOf, MatrixVar, Named, Operation, Position
from exactpc.proving.statements.values import (
    StandIn,
    TracedNumber,
    TracedPosition,
    live,
    logarithm,
    named_position,
    offset_from_n,
    real,
)


class Unreadable:
    """Whatever is asked of it beyond its own members ends the run. `_action` completes "the claim ..."."""

    def __init__(self, recorder: Recorder, action: str) -> None:
        self._recorder, self._action = recorder, action

    def _refuse(self, *_: object) -> NoReturn:
        live(self._recorder).escape(f"the claim {self._action}")

    __iter__ = __reversed__ = __len__ = __contains__ = __hash__ = __repr__ = __reduce_ex__ = __getattr__ = _refuse
    __eq__: Callable[..., bool] = _refuse
    __ne__: Callable[..., bool] = _refuse
    __lt__ = __le__ = __gt__ = __ge__ = __add__ = __radd__ = __mul__ = __rmul__ = _refuse
    __getitem__: Callable[..., object] = _refuse


class _NoTable(Unreadable):
    """The package's kernels reach a matrix through its table, and so each that has no definition is refused."""

    graph = None

    def __init__(self, recorder: Recorder) -> None:
        super().__init__(recorder, "calls a function that needs every entry as a number, and has no definition in sums")
        self.arithmetic = tracing()


class _Unlisted(Unreadable, HidesItsType):
    """Stands for a tuple with an item for each alternative, whose number is unknown."""

    def __init__(self, recorder: Recorder, what: str, item: Callable[[Expr], object]) -> None:
        action = f"goes through all the {what}, and not just some by their positions; use pc.total or pc.every"
        super().__init__(recorder, action)
        self._item, self._what = item, what

    def __getitem__(self, index: object) -> object:
        if type(index) is not slice:
            return self._item(index_of(self._recorder, index))
        parts = (0 if index.start is None else index.start, index.stop, 1 if index.step is None else index.step)
        # A slice of a short tuple is cut short, and naming its positions rules that out.
        if not all(type(part) is int and part >= 0 for part in parts):
            self._refuse()
        return tuple(self[k] for k in range(*parts))

    def __eq__(self, other: object) -> bool:
        if type(other) is not _Unlisted or "alternatives" in (self._what, other._what):
            return (type(other) is _Unlisted and self._what == other._what) or self._refuse()
        return _are_equal(self._recorder, self._item, other._item)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = Unreadable._refuse


# A match statement then asks for the length, as it would of a tuple.
Sequence.register(_Unlisted)


class _Listed(tuple[object, ...]):
    """A real tuple, for a known size, that a traced position can index too."""

    _recorder: Recorder
    _item: Callable[[Expr], object]

    def __getitem__(self, index: SupportsIndex | slice) -> Number:
        return self._item(index._read()) if isinstance(index, TracedPosition) else super().__getitem__(index)

    def __eq__(self, other: object) -> bool:
        if type(other) is _Listed:
            return _are_equal(self._recorder, self._item, other._item)
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__


def _are_equal(recorder: Recorder, first: Callable[[Expr], object], second: Callable[[Expr], object]) -> bool:
    i = building.fresh()

    def run() -> Expr:
        return building.compare("==", real(recorder, first(i)), real(recorder, second(i)))

    return recorder.decide(building.bind("every", [i], recorder.explore(run, None, [i])[0]))


def vector(recorder: Recorder, what: str, item: Callable[[TracedPosition], object]) -> Number:
    """What stands for a tuple of numbers, one for each alternative."""

    def at(position: Expr) -> object:
        return item(TracedPosition(recorder, position))

    if recorder.n is None:
        return _Unlisted(recorder, what, at)
    listed = _Listed(at(At(k)) for k in range(recorder.n))
    listed._recorder, listed._item = recorder, at
    return listed


def items_of(value: object) -> Callable[[Expr], object] | None:
    """The item at a position, if the value came from `vector`."""
    return value._item if type(value) is _Unlisted or type(value) is _Listed else None


def index_of(recorder: Recorder, index: object) -> Expr:
    """The position that an index of a tuple stands for."""
    if isinstance(index, TracedPosition):
        return index._read()
    if is_whole_number(index):
        return named_position(recorder, int(index))
    offset = offset_from_n(index)
    if offset is None or offset >= 0:
        live(recorder).escape("the claim gives a position that is neither a whole number nor A.n less one")
    return named_position(recorder, offset)


def by_position(position: Expr, values: Sequence[Expr]) -> Expr:
    """The value that stands at the position in a list."""
    term = values[-1]
    for k in reversed(range(len(values) - 1)):
        term = building.choice(building.compare("==", position, At(k)), values[k], term)
    return term


def judgment(recorder: Recorder, value: object, kind: Kind) -> Expr:
    """The additive form of a cell."""
    if not isinstance(value, StandIn) and isinstance(value, str | float) and not intake.is_missing(value):
        number = intake.read_number(value)
        exact = intake.simple_rational(number) if isinstance(number, float) else number
        value = number if exact is None else EXACT.export(exact)
    elif not isinstance(value, StandIn) and intake.is_missing(value):
        recorder.needs_real_positions = True
        recorder.escape("the claim builds a matrix with a missing pair, which is followed only at one size")
    term = real(recorder, value)
    return term if kind == "additive" else logarithm(recorder, term, "gives a ratio that is not positive")


def amount(recorder: Recorder, name: str, value: object, kind: Kind) -> Expr:
    """The additive form of a bound or a step, which must be positive."""
    shown = judgment(recorder, value, "additive")
    neutral = ZERO if kind == "additive" else ONE
    recorder.require(building.compare(">", shown, neutral), f"gives a {name} that is too small")
    return shown if kind == "additive" else building.log(shown)


def matrix_from(entry: Callable[[Position, Position], Expr], kind: Kind) -> MatrixOf:
    i, j = building.fresh(), building.fresh()
    return building.matrix_of(i, j, entry(i, j), kind)


class TracedMatrix(Matrix):
    """A matrix whose entries are terms. A member that is not overridden here reaches the table, and is refused."""

    _recorder: Recorder
    _term: Expr

    def __init__(self, recorder: Recorder, term: Expr, kind: Kind, labels: tuple[str, ...] | None = None) -> None:
        def label(position: Expr) -> str:
            if not isinstance(position, At) or position.index < 0:
                recorder.escape("the claim reads a label that depends on n")
            return f"e{position.index + 1}"

        names = _Unlisted(recorder, "alternatives", label) if recorder.n is None else naming.default_labels(recorder.n)
        members = {"_table": _NoTable(recorder), "kind": kind, "labels": names if labels is None else labels}
        vars(self).update(members, name=None, notes=(), _recorder=recorder, _term=term)

    def _read(self) -> Expr:
        return live(self._recorder).step(self._term)

    def _own_labels(self) -> tuple[str, ...] | None:
        return None if self._recorder.n is None else self.labels

    def _like(self, term: Expr, kind: Kind | None = None) -> TracedMatrix:
        return TracedMatrix(self._recorder, term, kind or self.kind, self._own_labels())

    def _shown(self, term: Expr) -> TracedNumber:
        return TracedNumber(self._recorder, term if self.kind == "additive" else building.exp(term))

    def _position(self, alternative: object) -> Expr:
        recorder = self._recorder
        if isinstance(alternative, StandIn):
            return index_of(recorder, alternative)
        if recorder.n is not None:
            return At(naming.position(self.labels, alternative))
        if type(alternative) is str and re.fullmatch(r"e[1-9][0-9]{0,5}", alternative):
            return named_position(recorder, int(alternative[1:]) - 1)
        if is_whole_number(alternative) and int(alternative) < 0:
            recorder.escape("the claim gives a negative position; the last alternative is A.n - 1")
        return index_of(recorder, alternative)

    def _pair(self, first: object, second: object) -> tuple[Expr, Expr]:
        i, j = self._position(first), self._position(second)
        is_room = isinstance(i, At) and isinstance(j, At) and i is not j
        self._recorder.require(building.compare("!=", i, j), "gives the same alternative twice", is_room=is_room)
        return i, j

    def _replaced(self, p: Expr, q: Expr, value: Expr) -> TracedMatrix:
        def entry(i: Expr, j: Expr) -> Expr:
            return _with_pair(building.element(self._read(), i, j), i, j, p, q, value)

        return self._like(matrix_from(entry, self.kind))

    @property
    def arithmetic(self) -> NoReturn:
        live(self._recorder).escape("the claim reads .arithmetic, which depends on how a matrix's entries are written")

    @property
    def n(self) -> Number:
        recorder = live(self._recorder)
        return TracedNumber(recorder, recorder.size, "whole") if recorder.n is None else recorder.n

    def __getitem__(self, pair: tuple[naming.Alternative, naming.Alternative]) -> Number:
        if type(pair) is not tuple or len(pair) != 2:
            return super().__getitem__(pair)
        return self._shown(building.element(self._read(), *map(self._position, pair)))

    def to_list(self) -> list[list[Number]]:
        places = range(cast(int, self.n))
        return [[self[i, j] for j in places] for i in places]

    def to_additive(self) -> Matrix:
        return self._like(self._read(), "additive")

    def to_multiplicative(self) -> Matrix:
        return self._like(self._read(), "multiplicative")

    def with_labels(self, labels: Iterable[object] | None) -> Matrix:
        is_default = labels is None or (labels is self.labels and self._recorder.n is None) or type(labels) is _Unlisted
        if type(labels) is _Unlisted and labels._what != "alternatives":
            labels._refuse()
        names = None if is_default else naming.checked_labels(labels, len(self))
        return TracedMatrix(self._recorder, self._read(), self.kind, names)

    def reordered(self, order: Iterable[naming.Alternative]) -> Matrix:
        n = len(self)
        places = [naming.position(self.labels, alternative) for alternative in order]
        if sorted(places) != list(range(n)):
            raise AlternativeError(f"A new order must list each of the {n} alternatives once.")

        def entry(i: Expr, j: Expr) -> Expr:
            rows = [[building.element(self._read(), At(p), At(q)) for q in places] for p in places]
            return by_position(i, [by_position(j, row) for row in rows])

        labels = tuple(self.labels[k] for k in places)
        return TracedMatrix(self._recorder, matrix_from(entry, self.kind), self.kind, labels)

    def transposed(self) -> Matrix:
        return definitions.transpose(self)

    def with_entry(self, i: naming.Alternative, j: naming.Alternative, value: object) -> Matrix:
        if self._recorder.n is not None and not isinstance(value, StandIn) and intake.is_missing(value):
            return IncompleteMatrix(self, frozenset()).with_entry(i, j, value)
        return self._replaced(*self._pair(i, j), judgment(self._recorder, value, self.kind))

    def weights(self) -> Number:
        return vector(
            self._recorder, "weights", lambda i: self._shown(cast(TracedNumber, definitions.weight(self, i))._read())
        )

    def priorities(self) -> Number:
        return vector(self._recorder, "weights", lambda i: definitions.priority(self, i))

    def ranking(self) -> Number:
        return followed(Matrix.ranking, self)

    def missing_pairs(self) -> tuple[tuple[str, str], ...]:
        return ()

    def bound(self) -> Number:
        return self._shown(real(self._recorder, definitions.scale(self)))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix) or self.kind != other.kind:
            return False
        i, j = building.fresh(), building.fresh()
        entries = (building.element(as_traced(self._recorder, M)._read(), i, j) for M in (self, other))
        return self._recorder.decide(building.bind("every", [i, j], building.compare("==", *entries)))

    def __hash__(self) -> NoReturn:
        live(self._recorder).escape("the claim hashes a matrix, as sets, dicts and caches do")


class IncompleteMatrix(TracedMatrix):
    """The matrix `whole` of one size, less the `missing` pairs. Its weights are those of its completion."""

    _whole: TracedMatrix
    _missing: frozenset[tuple[int, int]]

    def __init__(self, whole: TracedMatrix, missing: frozenset[tuple[int, int]]) -> None:
        super().__init__(whole._recorder, whole._term, whole.kind, whole.labels)
        vars(self).update(_whole=whole, _missing=missing)

    def _read(self) -> NoReturn:
        live(self._recorder).escape("the claim needs more of a matrix with missing pairs than its weights and entries")

    def _indices(self, first: object, second: object) -> tuple[int, int]:
        places = [self._position(first), self._position(second)]
        indices = sorted(place.index for place in places if isinstance(place, At))
        if len(indices) < 2:
            self._recorder.needs_real_positions = True
            self._read()
        return indices[0], indices[1]

    def _known(self) -> list[tuple[int, int]]:
        return [pair for pair in combinations(range(len(self.labels)), 2) if pair not in self._missing]

    def completed(self) -> TracedMatrix:
        """Each missing pair is the difference of the least-squares weights, which the Laplacian's inverse gives."""
        n, known, formal = len(self.labels), self._known(), MatrixVar("A", "additive")
        incidence = sympy.Matrix([[(k == i) - (k == j) for k in range(n)] for i, j in known])
        solution = (incidence.T * incidence + sympy.ones(n)).inv() * incidence.T

        def entry(i: Expr, j: Expr) -> Expr:
            term = building.element(formal, i, j)
            for p, q in self._missing:
                shares = (real(self._recorder, share) for share in solution[p, :] - solution[q, :])
                entries = (building.element(formal, At(k), At(m)) for k, m in known)
                term = _with_pair(term, i, j, At(p), At(q), building.add(*map(building.multiply, shares, entries)))
            return term

        name = "".join(f"_{i}_{j}" for i, j in sorted(self._missing))
        pairs = ", ".join(f"({i + 1}, {j + 1})" for i, j in sorted(self._missing))
        notation = f"complete(#0 without {pairs})", rf"\operatorname{{complete}}(#0\text{{ without }}{pairs})"
        operation = Operation(f"completed_{n}{name}", *notation, (formal,), matrix_from(entry, "additive"))
        return self._whole._like(Named(operation, (self._whole._read(),)))

    def __getitem__(self, pair: tuple[naming.Alternative, naming.Alternative]) -> Number:
        is_missing = type(pair) is tuple and len(pair) == 2 and self._indices(*pair) in self._missing
        return None if is_missing else self._whole[pair]

    def to_additive(self) -> Matrix:
        return IncompleteMatrix(self._whole._like(self._term, "additive"), self._missing)

    def to_multiplicative(self) -> Matrix:
        return IncompleteMatrix(self._whole._like(self._term, "multiplicative"), self._missing)

    def with_entry(self, i: naming.Alternative, j: naming.Alternative, value: object) -> Matrix:
        self._pair(i, j)
        pair = self._indices(i, j)
        if not isinstance(value, StandIn) and intake.is_missing(value):
            matrix = IncompleteMatrix(self._whole, self._missing | {pair})
            require_connected(self.labels, matrix._known())
            return matrix
        whole = as_traced(self._recorder, self._whole.with_entry(i, j, value))
        return IncompleteMatrix(whole, self._missing - {pair}) if self._missing - {pair} else whole

    def weights(self) -> Number:
        return self.completed().weights()

    def priorities(self) -> Number:
        return self.completed().priorities()

    def missing_pairs(self) -> tuple[tuple[str, str], ...]:
        return naming.named_pairs(self.labels, sorted(self._missing))


def _with_pair(entry: Expr, i: Expr, j: Expr, p: Expr, q: Expr, value: Expr) -> Expr:
    """The entry at (i, j) of a matrix that has the value at (p, q)."""

    def is_at(row: Expr, column: Expr) -> Expr:
        return building.conjunction(building.compare("==", i, row), building.compare("==", j, column))

    return building.choice(is_at(p, q), value, building.choice(is_at(q, p), building.negative(value), entry))


def as_traced(recorder: Recorder, matrix: Matrix) -> TracedMatrix:
    """A matrix that the claim has built cell by cell, or brought with it."""
    if isinstance(matrix, TracedMatrix):
        return matrix
    table = table_of(matrix)
    if table.n != recorder.n:
        recorder.escape("the claim uses a matrix of a fixed size beside its own; build it with pc.from_function")
    if table.arithmetic is not EXACT and table.arithmetic is not tracing():
        recorder.escape("the claim uses a matrix that has floats or symbols")
    rows = [[real(recorder, table.export(value)) for value in row] for row in table.rows]
    term = matrix_from(lambda i, j: by_position(i, [by_position(j, row) for row in rows]), matrix.kind)
    whole = TracedMatrix(recorder, term, matrix.kind, matrix.labels)
    return whole if table.graph is None else IncompleteMatrix(whole, frozenset(table.missing()))
