"""What an entry of `indices` or `weightings` is, and how its one definition is run in each arithmetic."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from importlib import import_module
from typing import ClassVar, TypeAlias, TypeVar, cast

from exactpc import limits
from exactpc.arithmetic import functions
from exactpc.arithmetic.base import Number, ProofArithmetic, Result
from exactpc.errors import ArgumentError, quote
from exactpc.matrix.core import Matrix, require_complete, require_matrix
from exactpc.matrix.entries import export, table_of
from exactpc.matrix.on_values import run_on_values
from exactpc.matrix.words import Word, followed, is_traced
from exactpc.support.typeset import Typeset, Written, as_definition, as_worked_example

# The values for a real matrix in multiplicative form: one for an index, and one for each alternative otherwise.
Kernel: TypeAlias = Callable[[Matrix], Sequence[Result]]


class TypesetFormula(str):
    """LaTeX that a notebook typesets. `text` is its plain spelling, and `lines` has each equation in both."""

    text: str
    lines: list[tuple[str, str]]

    def _repr_latex_(self) -> str:
        return f"$${self}$$"


@dataclass(frozen=True, eq=False, repr=False)
class Measure(Typeset):
    """An index or a weighting. Call it with a matrix, in a claim too.

    Attributes
    ----------
    name
        Its key in `indices` or `weightings`.
    source
        The work that proposed it.
    formula
        Its definition in LaTeX, derived from its code. `formula.text` is plain text.
    """

    of: ClassVar[str]

    name: str
    source: str
    _word: Word[Number]
    _kernel: Kernel | None = None
    _takes_missing_pairs: bool = False
    _notation: tuple[str, str] | None = None  # for a measure that has no formula for every size

    def __call__(self, M: Matrix) -> Number | tuple[Number, ...]:
        raise NotImplementedError

    @cached_property
    def formula(self) -> TypesetFormula:
        lines = [self._notation] if self._notation else as_definition(self)
        formula = TypesetFormula(r",\quad ".join(latex for _, latex in lines))
        formula.text, formula.lines = "; ".join(text for text, _ in lines), lines
        return formula

    def worked_example(self, M: Matrix | None = None) -> Written:
        """A `Report` with the formula, the values that go into it, and the result.

        Parameters
        ----------
        M
            A matrix of up to 12 alternatives. By default it is a small inconsistent one.
        """
        return as_worked_example(self, M)

    def __reduce__(self) -> tuple[object, ...]:
        return _by_name, (self.of, self.name)

    def __repr__(self) -> str:
        return f"<{self.of} {self.name}: {self.formula.text}>"


class Index(Measure):
    """It gives an exact SymPy number or formula, or a float."""

    of = "index"

    def __call__(self, M: Matrix) -> Number:
        R = _in_ratios(self, M)
        return self._word(R) if _has_unknowns(R) else _exported(R, values_of(self, R))[0]


class Weighting(Measure):
    """It gives a tuple that sums to 1, of exact SymPy numbers or formulas, or of floats."""

    of = "weighting"

    def __call__(self, M: Matrix) -> tuple[Number, ...]:
        R = _in_ratios(self, M)
        if not _has_unknowns(R):
            return _exported(R, values_of(self, R))
        if self._takes_missing_pairs:
            return R.priorities()
        if self._notation is None:
            return for_each_alternative(R, self._word)
        return at_one_size(R, cast(Callable[[Matrix], Sequence[Number]], self._word.function), self._word.text)


def _by_name(of: str, name: str) -> Measure:
    """For pickle, which cannot hold a word's function."""
    module = "indices" if of == "index" else "weightings"
    found: Measure = getattr(import_module(f"{__package__}.{module}"), module)[name]
    return found


def for_each_alternative(M: Matrix, word: Word[Number]) -> tuple[Number, ...]:
    if is_traced(M):
        return followed(for_each_alternative, M, word)
    return tuple(word(M, i) for i in range(M.n))


def at_one_size(M: Matrix, scores: Callable[[Matrix], Sequence[Number]], symbol: str) -> tuple[Number, ...]:
    """The scores of all the alternatives, scaled to sum to 1."""
    if is_traced(M):
        return followed(at_one_size, M, scores, symbol)
    found = scores(M)
    return tuple(score / sum(found) for score in found)


def _in_ratios(measure: Measure, M: object) -> Matrix:
    if measure._takes_missing_pairs:
        return require_matrix(M).to_multiplicative()
    return require_complete(M, f"The {measure.of} {measure.name}").to_multiplicative()


def _has_unknowns(M: Matrix) -> bool:
    return isinstance(table_of(M).arithmetic, ProofArithmetic)


def _exported(M: Matrix, values: Sequence[Result]) -> tuple[Number, ...]:
    return tuple(value if isinstance(value, float) else export(M, value) for value in values)


def word_of(measure: Measure) -> Word[Number] | None:
    """Its definition for every size, if it has one."""
    return None if measure._notation else measure._word


def values_of(measure: Measure, M: Matrix) -> Sequence[Result]:
    """The values before they are exported."""
    R = _in_ratios(measure, M)
    if measure._kernel is not None:
        return measure._kernel(R)
    return evaluated(measure._word, R, by_position=measure.of == "weighting")


def evaluated(word: Word[Number], M: Matrix, *, by_position: bool) -> Sequence[Result]:
    """A word's value, or its value for each alternative. Large sizes get floats, since exact sums are slow."""
    if M.arithmetic == "float" or (M.arithmetic == "exact" and M.n > limits.MAX_EXACT_MEASURE_SIZE):
        import numpy as np

        from exactpc.matrix.on_arrays import run_on_arrays

        return run_on_arrays(word, M, *[np.arange(M.n)] * by_position)

    def run(R: Matrix) -> list[Number]:
        return [word(R, i) for i in range(R.n)] if by_position else [word(R)]

    found = run_on_values(run, M)
    return [Fraction(value) if isinstance(value, int) else functions.simplest(value) for value in found]


Measure_co = TypeVar("Measure_co", bound=Measure, covariant=True)


class UnknownNameError(ArgumentError, KeyError):
    """A KeyError too, so that a mapping's `in` and `get` work."""

    __str__ = Exception.__str__


@dataclass(frozen=True, eq=False, repr=False)
class Catalogue(Mapping[str, Measure_co], Typeset):
    """The indices or the weightings, by name. Each has `.name`, `.formula`, `.source` and `.worked_example(M)`.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 1, 4])
    >>> pc.indices["golden-wang"](M), pc.weightings["row-sums"](M)
    (266/585, (16/47, 22/47, 9/47))
    """

    of: str
    _measures: dict[str, Measure_co]

    def __getitem__(self, name: str) -> Measure_co:
        if not isinstance(name, str) or name not in self._measures:
            raise UnknownNameError(f"There is no {self.of} {quote(name)}. Choose from {', '.join(self)}.")
        return self._measures[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._measures)

    def __len__(self) -> int:
        return len(self._measures)

    def __repr__(self) -> str:
        return f"<{self.of} by name: {', '.join(self)}>"


def catalogue(measures: Sequence[Measure_co]) -> Catalogue[Measure_co]:
    return Catalogue(measures[0].of, {measure.name: measure for measure in measures})
