"""The hook by which a function over entries and sums takes part in a claim's statement.

While a claim is traced, its matrices hold terms in place of numbers. A function marked `named` then becomes one of the
statement's words, with its own code as the definition. A tuned kernel hands over with `followed`.
"""

from abc import abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, Literal, TypeAlias, TypeVar, cast

from exactpc.arithmetic.base import UNKNOWNS, Kind, Number, ProofArithmetic, Result
from exactpc.matrix.core import Matrix
from exactpc.matrix.on_values import ON_VALUES, Unexported, can_run_on_values, exported, run_on_values

T = TypeVar("T")
Aggregate: TypeAlias = Literal["total", "product", "largest", "least", "count", "every", "some"]


@dataclass(frozen=True)
class Word(Generic[T]):
    """A function with a notation, in which "#0" stands for its first argument.

    It takes matrices, numbers and positions, the last in parameters named i, j, k, p or q. It returns a number, a truth
    or a matrix, and its first argument is a matrix.
    """

    function: Callable[..., T]
    name: str
    text: str
    latex: str

    def __call__(self, *arguments: object) -> T:
        tracer = tracing() if is_traced(*arguments) else None
        if tracer is not None:
            return tracer.word(self, arguments)
        if isinstance(arguments[0], Unexported):
            return cast(T, arguments[0].result_of(cast(Word[Number], self), arguments[1:]))
        if ON_VALUES.get() or not can_run_on_values(*arguments):
            return self.function(*arguments)
        return cast(T, exported(run_on_values(cast(Callable[..., Result], self.function), *arguments)))


def named(text: str, latex: str) -> Callable[[Callable[..., T]], Word[T]]:
    return lambda function: Word(function, function.__name__, text, latex)


class OwnRange(int):
    """The size of a matrix that has its own way to go through its positions."""

    @abstractmethod
    def aggregate(self, name: Aggregate, f: Callable[..., Number], count: int, increasing: bool) -> Number: ...


class Tracing(ProofArithmetic):
    """The arithmetic of a claim that is being traced."""

    @abstractmethod
    def word(self, word: Word[T], arguments: tuple[object, ...]) -> T: ...

    @abstractmethod
    def aggregate(self, name: Aggregate, f: Callable[..., object], count: int, n: object, increasing: bool) -> Number:
        """A sum, extreme or quantifier over `count` positions."""

    @abstractmethod
    def from_function(self, f: Callable[..., object], n: object, kind: Kind, *, checked: bool) -> Matrix | None:
        """None if n is not the size of the claim's matrices. With `checked`, reciprocity must be proved."""

    @abstractmethod
    def delta(self, i: object, j: object) -> Number: ...

    @abstractmethod
    def follow(self, name: str, arguments: tuple[object, ...]) -> Number: ...


def tracing() -> Tracing | None:
    arithmetic = UNKNOWNS.get()
    return arithmetic if arithmetic is not None and isinstance(arithmetic, Tracing) else None


def is_traced(*values: object) -> bool:
    """Tell whether any of the values is a matrix or a number of the claim that is being traced."""
    tracer = tracing()
    return tracer is not None and any(
        tracer.is_unknown(value) or (isinstance(value, Matrix) and value._table.arithmetic is tracer)
        for value in values
    )


def followed(function: Callable[..., T], *arguments: object) -> T:
    """What stands for the result of a library call in the traced claim. One with no definition is kept by its name."""
    tracer = tracing()
    assert tracer is not None
    return cast(T, tracer.follow(function.__name__, arguments))
