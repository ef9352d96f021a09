"""Unknowns that are functions of earlier ones. Each has one value at every point."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from exactpc.proving.algebra.facts import Clause, polynomials_of
from exactpc.proving.algebra.polynomials import Polynomial

Rows: TypeAlias = tuple[tuple[Polynomial, ...], ...]


@dataclass(frozen=True)
class Maximum:
    parts: tuple[Polynomial, ...]


@dataclass(frozen=True)
class Choice:
    """`then` where one of the facts holds, and `otherwise` elsewhere."""

    facts: Clause
    then: Polynomial
    otherwise: Polynomial


@dataclass(frozen=True)
class Applied:
    """A function of one polynomial.

    The argument of "log" is positive everywhere. "ln", "sqrt" and "1/" are 0 where they would have no real value.
    "near" is any number within rounding of a float, so that a proof holds however Python and SymPy read the float.
    """

    function: Literal["exp", "log", "ln", "sqrt", "1/", "near"]
    argument: Polynomial


@dataclass(frozen=True)
class Perron:
    """For the matrix exp(rows): log(v[index] / v[0]) of its principal eigenvector, or at index 0 log(lambda_max)."""

    rows: Rows
    index: int


Meaning: TypeAlias = Maximum | Choice | Applied | Perron


class PerronUnknowns(NamedTuple):
    """The principal eigenpair of exp(rows): the eigenvalue, its logarithm, and the logarithms of the vector."""

    rows: Rows
    value: Polynomial
    log: Polynomial
    vector: tuple[Polynomial, ...]


def parts_of(meaning: Meaning) -> Iterable[Polynomial]:
    if isinstance(meaning, Perron):
        return (entry for row in meaning.rows for entry in row)
    if isinstance(meaning, Choice):
        return *polynomials_of(meaning.facts), meaning.then, meaning.otherwise
    return meaning.parts if isinstance(meaning, Maximum) else (meaning.argument,)


class Unknowns:
    """The free unknowns 0 to count - 1, those derived from them, and notes that help to choose lemmas."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.meanings: dict[int, Meaning] = {}
        # The arguments of the unknowns of each function, by number.
        self.exponents: dict[int, Polynomial] = {}
        self.logarithms: dict[int, Polynomial] = {}
        self.reciprocals: dict[int, Polynomial] = {}
        self.spectra: dict[Rows, PerronUnknowns] = {}
        # The weights of the matrices whose residuals have a spectrum.
        self.weights: dict[Rows, dict[tuple[Polynomial, ...], None]] = {}
        # For a comparison of logarithms, the comparisons of ratios that it stands for.
        self.twins: dict[Polynomial, dict[Polynomial, None]] = {}
        # For a sum of squares, a factor and the things that are squared.
        self.norms: dict[Polynomial, tuple[Polynomial, tuple[Polynomial, ...]]] = {}
        self.merged: dict[tuple[int, ...], Polynomial] = {}
        self._numbers: dict[Meaning, int] = {}
        self._nonlinear: set[int] = set()

    def named(self, meaning: Meaning) -> Polynomial:
        number = self._numbers.get(meaning)
        if number is None:
            self._numbers[meaning] = number = self.count + len(self.meanings)
            self.meanings[number] = meaning
            if isinstance(meaning, Applied):
                arguments = {"exp": self.exponents, "log": self.logarithms, "1/": self.reciprocals}
                arguments.get(meaning.function, {})[number] = meaning.argument
            straight = isinstance(meaning, Maximum | Choice) and all(map(self.is_linear, parts_of(meaning)))
            if not straight and not self.is_constant(number):
                self._nonlinear.add(number)
        return Polynomial.unknown(number)

    def is_constant(self, number: int) -> bool:
        """Tell whether an unknown is the logarithm of an integer."""
        return number in self.logarithms and self.logarithms[number].degree() == 0

    def is_linear(self, polynomial: Polynomial) -> bool:
        return all(len(m) < 2 and not self._nonlinear.intersection(m) for m, _ in polynomial.terms)

    def is_transcendental(self, number: int) -> bool:
        meaning = self.meanings[number]
        return isinstance(meaning, Perron) or (isinstance(meaning, Applied) and meaning.function not in ("sqrt", "1/"))

    def behind(self, polynomials: Iterable[Polynomial]) -> list[int]:
        """The derived unknowns on which the polynomials depend, in order."""
        found: set[int] = set()
        pending = list(polynomials) if self.meanings else []
        while pending:
            for number in pending.pop().unknowns() - found:
                if number >= self.count:
                    found.add(number)
                    pending += parts_of(self.meanings[number])
        return sorted(found)
