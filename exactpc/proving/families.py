"""Families of test matrices, each defined once for both the search and the Hypothesis strategies."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Literal, TypeAlias

from exactpc.arithmetic.base import Kind, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import ArgumentError, quote
from exactpc.matrix.amounts import read_amount
from exactpc.matrix.build import from_fractions
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table

Family: TypeAlias = Literal["additive", "saaty", "consistent", "tied"]
FAMILIES: tuple[Family, ...] = ("additive", "saaty", "consistent", "tied")
# Picks a number below the given one. Lower picks always make simpler matrices.
Pick: TypeAlias = Callable[[int], int]


@cache
def judgments(kind: Kind, within: Fraction) -> Sequence[Fraction]:
    """The possible judgments, simplest first."""
    if kind == "multiplicative":
        ratios = [Fraction(k) for k in range(2, min(int(within), 9) + 1)]
        return [Fraction(1), *(x for ratio in ratios for x in (ratio, 1 / ratio))]
    sizes = {Fraction(k, d) for d in (1, 2, 3, 4, 10) for k in range(1, 9 * d + 1) if k <= within * d}
    sizes |= {within * Fraction(k, 12) for k in range(1, 13)}
    ordered = sorted(sizes, key=lambda size: (size.denominator, size))
    return [Fraction(0), *(x for size in ordered for x in (size, -size))]


def draw(family: Family, kind: Kind, n: int, within: Fraction, pick: Pick) -> Matrix:
    """One matrix with judgments on the scale. Often few values are in play, so that ties are common."""
    values = judgments(kind, within)
    reach = min(len(values), (len(values), 3, 5, 19)[pick(4)])

    def value() -> Fraction:
        return values[pick(reach)]

    pairs = list(combinations(range(n), 2))
    if family == "consistent":
        # Weights on one side of neutral keep every difference on the scale.
        if kind == "additive":
            weights = [abs(value()) for _ in range(n)]
            return from_fractions(n, [weights[i] - weights[j] for i, j in pairs], kind)
        weights = [max(ratio := value(), 1 / ratio) for _ in range(n)]
        return from_fractions(n, [weights[i] / weights[j] for i, j in pairs], kind)
    matrix = from_fractions(n, [value() for _ in pairs], kind)
    if family != "tied":
        return matrix
    # The second of a pair takes the first one's judgments of the others, in a rotated order.
    first, second = pairs[pick(len(pairs))]
    others = [k for k in range(n) if k not in (first, second)]
    turn = pick(max(1, len(others)))
    source = dict(zip(others, others[turn:] + others[:turn], strict=True))
    table = table_of(matrix)

    def entry(i: int, j: int) -> Scalar:
        if second not in (i, j):
            return table.entry(i, j)
        other = i + j - second
        copied = Fraction(0) if other == first else table.entry(first, source[other])
        return copied if i == second else -copied

    return with_table(matrix, table.from_upper(entry))


def draw_scalar(pick: Pick) -> Fraction:
    values = judgments("additive", Fraction(9))
    return values[pick((len(values), 5, 19)[pick(3)])]


def kind_of(family: Family, kind: Kind | None) -> Kind:
    fixed: Kind | None = "additive" if family == "additive" else "multiplicative" if family == "saaty" else None
    if fixed and kind not in (None, fixed):
        raise ArgumentError(f"The family {family!r} is always {fixed}. Leave out kind.")
    return fixed or kind or "additive"


def read_scale(within: object, kind: Kind) -> Fraction:
    """The rational end of the scale, in the given kind."""
    bound = EXACT.in_kind(read_amount("bound", within, kind, EXACT), kind)
    if not isinstance(bound, Fraction):
        raise ArgumentError(f"within must be rational, not {quote(within)}.")
    return bound
