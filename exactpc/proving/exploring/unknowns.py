"""The arithmetic of unknowns, on which the package's own algorithms run during a proof."""

# What stands in for a value during a proof has a type of its own.
# mypy: disable-error-code="override"

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, reduce
from operator import truediv
from typing import NoReturn, cast

from exactpc.arithmetic.base import UNKNOWNS, ProofArithmetic, Scalar
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.table import Table
from exactpc.proving.algebra import eigenpairs, exponentials
from exactpc.proving.algebra.polynomials import ONE, ZERO, Polynomial
from exactpc.proving.exploring.cases import Case
from exactpc.proving.exploring.terms import Term, exponential
from exactpc.proving.guards.disguise import SYMPY_ESCAPE


class UnknownArithmetic(ProofArithmetic):
    name = "exact"  # as it is for the matrices that the unknowns stand for

    def __init__(self, case: Case) -> None:
        self._case = case
        self.zero: Term = Term(case, ZERO)  # type: ignore[assignment]

    def is_unknown(self, value: object) -> bool:
        return issubclass(type(value), Term)

    def require_numbers(self, purpose: str) -> NoReturn:
        self._case.escape(f"the claim needs {purpose}, which the solver cannot follow")

    def exceeds(self, x: Term, y: Term) -> bool:
        return self.export(x)._exceeds(y)

    def equal(self, x: Term, y: Term) -> bool:
        return x == y

    def order(self, values: Sequence[Term], among: Iterable[int]) -> list[int]:
        # Python's sort asks different questions in different versions, which would change the number of cases.
        ordered: list[int] = []
        for k in among:
            place = next(
                (at for at, other in enumerate(ordered) if self.exceeds(values[k], values[other])), len(ordered)
            )
            ordered.insert(place, k)
        return ordered

    def _polynomials(self, values: Sequence[Term]) -> list[Polynomial] | None:
        terms = [self.export(value) for value in values]
        return [term._top for term in terms] if all(term._bottom == ONE for term in terms) else None

    def total(self, values: Iterable[Term]) -> Term:
        terms = [*map(self.export, values)]
        if len(terms) < 2 or [term for term in terms if term._bottom is not ONE and term._bottom != ONE]:
            return sum(terms, self.zero)
        return Term(self._case, Polynomial.total([term._top for term in terms]))._worked_out("+", *terms)

    def largest_size(self, values: Iterable[Term]) -> Term:
        values = list(values)
        if (parts := self._polynomials(values)) is None:
            return max(map(abs, values))
        return Term(self._case, self._case.solver.maximum((*parts, *(-part for part in parts))))

    def least(self, values: Iterable[Term]) -> Term:
        values = list(values)
        if (parts := self._polynomials(values)) is None:
            return min(values)
        return Term(self._case, -self._case.solver.maximum(tuple(-part for part in parts)))

    def from_exact(self, value: Exact) -> Term:
        return self.export(value)

    def exp(self, value: Term) -> Term:
        return exponential(self._case, self.export(value)._as_polynomial())

    def log(self, ratio: Term) -> Term:
        """The additive form of a ratio that is positive in this case."""
        logarithm = self.export(ratio)._logarithm()
        return Term(self._case, *exponentials.without_reciprocals(self._case.solver.unknowns, logarithm))

    def shares(self, values: Sequence[Term]) -> list[Term]:
        ratios = [*map(self.exp, values)]
        whole = self.total(ratios)
        return [ratio / whole for ratio in ratios]

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Term, Term]]) -> Term:
        pairs = [(self.export(x), self.export(y)) for x, y in pairs]
        result = self.total(x * y for x, y in pairs) * factor
        vector = self._polynomials([x for x, _ in pairs])
        if vector is not None and vector == self._polynomials([y for _, y in pairs]) and result._bottom == ONE:
            scale = self.export(factor)._top
            # A root times itself is its square in this case only, and lemmas on norms must hold in all.
            if (scale.as_constant() or 0) > 0 and all(x._square is None for x, _ in pairs):
                self._case.solver.unknowns.norms.setdefault(result._top, (scale, tuple(vector)))
        return result

    def shortfall(self, gap: Term) -> Term:
        return self.export(1) - self.exp(-gap)

    def root(self, square: Term) -> Term:
        return self.export(square)._root()

    def quotient(self, top: Term, bottom: Term) -> Term:
        return top / bottom

    def export(self, value: object) -> Term:
        return self.zero._operand(value)

    def sympy_function(self, name: str, arguments: Sequence[object]) -> Term:
        terms = [*map(self.export, arguments)]
        if name == "log":
            if not all(term._exceeds(0) for term in terms):
                self._case.escape("the claim takes the logarithm of a number that is not positive on some matrices")
            return reduce(truediv, map(self.log, terms))
        if name in ("Max", "Min"):
            return max(terms) if name == "Max" else min(terms)
        return terms[0] ** terms[1] if name == "Pow" else self.exp(*terms) if name == "exp" else abs(*terms)

    def eigenpair(self, table: Table) -> "UnknownEigenpair":
        return self.eigenpair_of(table.rows)

    def eigenpair_of(self, rows: Sequence[Sequence[Term]]) -> "UnknownEigenpair":
        unknowns = self._case.solver.unknowns
        residuals, weights = eigenpairs.balanced([[self.export(x)._as_polynomial() for x in row] for row in rows])
        spectrum = eigenpairs.spectrum_of(unknowns, residuals)
        unknowns.weights.setdefault(residuals, {})[weights] = None
        logs = [Term(self._case, weight + part) for weight, part in zip(weights, spectrum.vector, strict=True)]
        return UnknownEigenpair(self, Term(self._case, spectrum.value), logs)


@dataclass(frozen=True)
class UnknownEigenpair:
    """What `exact_eigenpair` reads its results from. `logs` are those of a multiple of the eigenvector."""

    arithmetic: UnknownArithmetic
    value: Term
    logs: Sequence[Term]

    @property
    def polynomial(self) -> NoReturn:
        self.arithmetic.require_numbers("a minimal polynomial")

    @property
    def has_formula(self) -> NoReturn:
        self.arithmetic.require_numbers("an eigenpair as text")

    direction = has_formula

    @property
    def index(self) -> Term:
        return (self.value - len(self.logs)) / (len(self.logs) - 1)

    @cached_property
    def shares(self) -> list[Term]:
        return self.arithmetic.shares(self.logs)

    @property
    def groups(self) -> list[list[int]]:
        return self.arithmetic.ranking(cast(Sequence[Scalar], self.logs))


@contextmanager
def in_play(case: Case) -> Iterator[UnknownArithmetic]:
    """While a claim runs on the case's unknowns, so that it can build new matrices from them."""
    token = UNKNOWNS.set(arithmetic := UnknownArithmetic(case))
    try:
        yield arithmetic
    finally:
        UNKNOWNS.reset(token)
    if case.offered_to_sympy is not None:
        case.escaped = case.escaped or SYMPY_ESCAPE
