"""What the algorithms may ask of a number type."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from fractions import Fraction
from functools import cmp_to_key
from typing import TYPE_CHECKING, Any, Literal, SupportsFloat, TypeAlias, TypeVar

from exactpc.arithmetic import functions
from exactpc.arithmetic.real.value import Value

Kind: TypeAlias = Literal["additive", "multiplicative"]
KINDS: tuple[Kind, ...] = ("additive", "multiplicative")

# An additive value, such as an entry or a weight. In a proof, its unknowns stand in for these.
Scalar: TypeAlias = Value | float
# A value made from scalars, such as a ratio or a distance, that can still be exported or printed.
Result: TypeAlias = Value | float
# What users get: a SymPy number from exact arithmetic, and a float otherwise.
if TYPE_CHECKING:
    from sympy import Expr

    Number: TypeAlias = Expr | float
else:
    Number = SupportsFloat  # SymPy is imported only when it is needed

T = TypeVar("T")
Ordered = TypeVar("Ordered", bound="Scalar | tuple[float, Fraction]")


def grouped(values: Sequence[T], descending: Iterable[int], exceeds: Callable[[T, T], bool]) -> list[list[int]]:
    """Runs of positions that the first of their run does not exceed."""
    groups: list[list[int]] = []
    for k in descending:
        if groups and not exceeds(values[groups[-1][0]], values[k]):
            groups[-1].append(k)
        else:
            groups.append([k])
    return groups


def near_ties(
    values: Sequence[Ordered], among: Iterable[int], exceeds: Callable[[Ordered, Ordered], bool]
) -> list[list[int]]:
    """Groups of rounded values, best first. Closeness is not transitive, so each is measured from its largest."""
    groups = grouped(values, sorted(among, key=values.__getitem__, reverse=True), exceeds)
    for group in groups:
        group.sort()
    return groups


class Arithmetic(ABC):
    """How one kind of matrix compares its values, and the shapes in which it writes results. All else is operators.

    Algorithms compare only through `exceeds`, so each arithmetic decides what a tie is.
    """

    name: str
    zero: Scalar

    @abstractmethod
    def exceeds(self, x: Scalar, y: Scalar) -> bool:
        """Tell whether x is strictly greater than y."""

    def equal(self, x: Scalar, y: Scalar) -> bool:
        return not self.exceeds(x, y) and not self.exceeds(y, x)

    def sign(self, value: Scalar) -> int:
        return 1 if self.exceeds(value, self.zero) else -int(self.exceeds(self.zero, value))

    def apparent_sign(self, value: Scalar) -> int:
        """For a choice between two ways that agree where the value is zero, so that a near zero needs no proof."""
        return self.sign(value)

    def all_equal(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> bool:
        return all(self.equal(x, y) for x, y in pairs)

    def all_same(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> bool:
        """Like `all_equal`, but formulas that are equal only for some values of their symbols differ."""
        return self.all_equal(pairs)

    def always_equal(self, pairs: Iterable[tuple[Scalar, Scalar]]) -> bool:
        """Like `all_same`, even within a case. It is for shortcuts, which give the same result if not taken."""
        return self.all_equal(pairs)

    def order(self, values: Sequence[Scalar], among: Iterable[int]) -> list[int]:
        """The ascending positions `among`, rearranged best first with ties by position."""

        # A stable sort asks only "does this one come first?", which is one comparison.
        def comes_first(i: int, j: int) -> int:
            return -1 if self.exceeds(values[i], values[j]) else 0

        return sorted(among, key=cmp_to_key(comes_first))

    def ranking(self, values: Sequence[Scalar]) -> list[list[int]]:
        """All positions, best first, with ties grouped."""
        return grouped(values, self.order(values, range(len(values))), self.exceeds)

    def is_unknown(self, value: object) -> bool:
        """Tell whether a user's value is a scalar of this arithmetic that stands for any number."""
        return False

    def require_numbers(self, purpose: str) -> None:
        """Announce a computation that cannot be done on unknowns or symbols."""
        return None

    def require_values(self, purpose: str) -> None:
        """Announce a use of the entries outside the package, which symbols allow and unknowns do not."""
        self.require_numbers(purpose)

    def least(self, values: Iterable[Scalar]) -> Scalar:
        return min(values)

    def largest(self, values: Sequence[Scalar]) -> Scalar:
        """The first of those that no other exceeds."""
        best = values[0]
        for value in values[1:]:
            best = value if self.exceeds(value, best) else best
        return best

    def largest_size(self, values: Iterable[Scalar]) -> Scalar:
        return max(map(abs, values))

    def total(self, values: Iterable[Scalar]) -> Scalar:
        return functions.total(values)

    def combination(self, factors: Iterable[int], values: Iterable[Scalar], divisor: int = 1) -> Scalar:
        """sum(c * x) / divisor, for a positive divisor."""
        return self.total([self.zero, *(x * c for c, x in zip(factors, values, strict=True) if c)]) / divisor

    def from_exact(self, value: Scalar) -> Scalar:
        """A scalar of the exact arithmetic as one of this."""
        return value

    def exp(self, value: Scalar) -> Result:
        return functions.exp(value)

    def log(self, ratio: Result) -> Scalar:
        """The additive form of a ratio that is known to be positive."""
        return functions.log(ratio)

    def in_kind(self, value: Scalar, kind: Kind) -> Result:
        """An additive value as a matrix of the given kind shows it."""
        return value if kind == "additive" else self.exp(value)

    @abstractmethod
    def shares(self, values: Sequence[Scalar]) -> Sequence[Result]:
        """exp of each value, scaled so that they sum to 1."""

    @abstractmethod
    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Scalar, Scalar]]) -> Result:
        """factor * sum(x * y for x, y in pairs)."""

    @abstractmethod
    def shortfall(self, gap: Scalar) -> Result:
        """1 - exp(-gap)."""

    def root(self, square: Result) -> Result:
        return functions.sqrt(square)

    @abstractmethod
    def quotient(self, top: Scalar, bottom: Scalar) -> Result: ...

    @abstractmethod
    def export(self, value: Result) -> Number: ...


class ProofArithmetic(Arithmetic):
    """Its scalars are the unknowns of a proof, where each comparison multiplies the cases."""

    @abstractmethod
    def sympy_function(self, name: str, arguments: Sequence[Number]) -> Number:
        """SymPy's Pow, exp, log, Abs, Max or Min of arguments among which is an unknown."""

    @abstractmethod
    def eigenpair(self, table: Any) -> Any:
        """The principal eigenpair of a table, made of further unknowns."""


# Set while a proof runs a claim, so that the claim can build new matrices from its unknowns.
UNKNOWNS: ContextVar[ProofArithmetic | None] = ContextVar("arithmetic of unknowns", default=None)
