"""Families of test matrices, each defined once for both the search and the Hypothesis strategies."""

import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Literal, TypeAlias

from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import ArgumentError, quote
from exactpc.matrix.amounts import read_amount
from exactpc.matrix.build import from_fractions
from exactpc.matrix.core import Matrix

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
    return from_fractions(n, draw_judgments(family, kind, n, within, pick), kind)


def draw_judgments(family: Family, kind: Kind, n: int, within: Fraction, pick: Pick) -> list[Fraction]:
    """Those above the diagonal, on the scale. Often few values are in play, so that ties are common."""
    values = judgments(kind, within)
    reach = min(len(values), (len(values), 3, 5, 19)[pick(4)])
    against = operator.sub if kind == "additive" else operator.truediv
    pairs, neutral = list(combinations(range(n), 2)), values[0]
    if family == "consistent":
        # Weights on one side of neutral keep every difference on the scale.
        weights = [max(x, against(neutral, x)) for x in (values[pick(reach)] for _ in range(n))]
        return [against(weights[i], weights[j]) for i, j in pairs]
    upper = [values[pick(reach)] for _ in pairs]
    if family != "tied":
        return upper
    # The second of a pair takes the first one's judgments of the others, in a rotated order.
    first, second = pairs[pick(len(pairs))]
    others = [k for k in range(n) if k not in (first, second)]
    turn = pick(max(1, len(others)))
    cells = dict(zip(pairs, upper, strict=True))
    cells[first, second] = neutral
    for other, source in zip(others, others[turn:] + others[:turn], strict=True):
        copied = cells[first, source] if first < source else against(neutral, cells[source, first])
        cells[min(second, other), max(second, other)] = copied if second < other else against(neutral, copied)
    return list(cells.values())


def draw_scalar(pick: Pick) -> Fraction:
    values = judgments("additive", Fraction(9))
    return values[pick((len(values), 5, 19)[pick(3)])]


def kind_of(family: Family, kind: Kind | None) -> Kind:
    fixed: Kind | None = "additive" if family == "additive" else "multiplicative" if family == "saaty" else None
    if fixed and kind not in (None, fixed):
        other = "saaty" if fixed == "additive" else "additive"
        raise ArgumentError(f"The family {family!r} is always {fixed}. For {kind} matrices, give family={other!r}.")
    return fixed or kind or "additive"


def read_scale(within: object, kind: Kind) -> Fraction:
    """The rational end of the scale, in the given kind."""
    bound = EXACT.in_kind(read_amount("bound", within, kind, EXACT), kind)
    if not isinstance(bound, Fraction):
        raise ArgumentError(f"within must be rational, not {quote(within)}.")
    return bound
