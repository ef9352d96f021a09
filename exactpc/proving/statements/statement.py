"""What a claim says, as terms."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from exactpc.arithmetic.base import Kind
from exactpc.proving.statements import building
from exactpc.proving.statements.terms import TRUE, At, Expr, MatrixVar, Opaque, ScalarVar

NOT_RECIPROCAL = "builds a matrix that is not reciprocal"


class Requirement(NamedTuple):
    """A truth without which the claim's Python has no value, such as that a divisor is not zero.

    The condition is closed, and already guarded by the assumption and by the branches that lead to it. `problem`
    completes the sentence "the claim ...".
    """

    condition: Expr
    problem: str


@dataclass(frozen=True)
class Statement:
    """For all matrices and scalars, of the size `n` or else of each size from `least_n` on: assumption => conclusion.

    A proof must also show every requirement. It may use the earlier ones for a later one, and all for the conclusion.
    `within` bounds the entries of the matrices in their own kind, and is no part of the assumption. With one size, the
    terms may still hold n, inside definitions or not, and `unrolled` tells that the claim's own loops were written out.
    `rounding` is set if the claim rounds where these terms are exact. They may then guide a search, but prove nothing.
    """

    kind: Kind
    matrices: tuple[MatrixVar, ...]
    scalars: tuple[ScalarVar, ...]
    conclusion: Expr
    assumption: Expr = TRUE
    requirements: tuple[Requirement, ...] = ()
    within: Fraction | None = None
    n: int | None = None
    least_n: int = 2
    unrolled: bool = False
    rounding: str | None = None

    @property
    def terms(self) -> tuple[Expr, ...]:
        return self.assumption, self.conclusion, *(requirement.condition for requirement in self.requirements)

    @property
    def is_opaque(self) -> bool:
        """Tell whether a part has no definition, so that the statement can only be shown."""
        return any(isinstance(term, Opaque) for term in building.subterms(*self.terms))

    @property
    def roomy_n(self) -> int:
        """The least size from `least_n` on at which the named positions all exist and all differ.

        Below it, At(0) may be At(-2), and a position in a branch that is not taken may not exist. Use `at_size` there.
        """
        indices = [term.index for term in building.subterms(*self.unfolded().terms) if isinstance(term, At)]
        return max(self.least_n, max([-1, *indices]) + 1 - min([0, *indices]))

    def with_each(self, change: Callable[[Expr], Expr]) -> "Statement":
        changed = (Requirement(change(condition), problem) for condition, problem in self.requirements)
        return replace(
            self,
            assumption=change(self.assumption),
            conclusion=change(self.conclusion),
            requirements=tuple(requirement for requirement in changed if requirement.condition is not TRUE),
        )

    def unfolded(self) -> "Statement":
        """The same statement without the library's words."""
        return self.with_each(building.unfolded)

    def at_size(self, n: int) -> "Statement":
        """The unfolded statement about one size."""
        return replace(self.with_each(lambda term: building.at_size(term, n)), n=n, least_n=n)


class Unwritten(NamedTuple):
    """A claim that cannot become a statement. `about` has its variables and sizes, and the functions go by name."""

    about: Statement
    conclusion: str
    assumption: str | None
    reason: str
    source: str = ""  # of the claim and the assumption, as far as Python still has it
