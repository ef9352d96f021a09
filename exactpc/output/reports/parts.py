"""Sentences and tables that several reports share."""

from collections.abc import Callable, Mapping, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import TypeVar

from exactpc import limits
from exactpc.arithmetic.base import Result
from exactpc.errors import UndecidedError
from exactpc.manipulation.results import Outcome, working_of
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import has_missing_pairs, headline_weights, in_kind, shown_rows, shown_weights, table_of
from exactpc.output.formats.document import Block, Equation, Equations, Grid, Inline, Line, Math, Paragraph
from exactpc.output.formats.figures import DECIMAL_ONLY, Figure

T = TypeVar("T")

DISTANCE_SQUARED = Math("distance²", r"\text{distance}^2")
LAMBDA_MAX = Math("lambda_max", r"\lambda_{\max}")
# In a sentence there is room for a closed form that a table would round.
SENTENCE_ROOM = 400
FORMULA_ROOM = 60
# A derivation is for checking by hand, so it rounds only what no page could hold.
DERIVATION_ROOM = 120
_LONGEST_COLUMN_LABEL = 8


def math(text: str) -> Math:
    """A formula that reads the same in plain text and in LaTeX."""
    return Math(text, text)


def count(number: int) -> Figure:
    return Figure(Fraction(number))


def decimal(value: Fraction) -> Math | Figure:
    """A value that people know as a decimal, such as a limit of 0.1, if it is a short one."""
    spelt = f"{Context(prec=12).divide(*map(Decimal, value.as_integer_ratio())):f}"
    return math(spelt) if len(spelt) < 16 and Fraction(spelt) == value else Figure(value, SENTENCE_ROOM)


def interval(bounds: tuple[Fraction | float, Fraction | float]) -> str:
    """Bounds in ten digits, rounded outwards."""
    low, high = (
        Context(prec=10, rounding=rounding).divide(*map(Decimal, Fraction(bound).as_integer_ratio()))
        for bound, rounding in zip(bounds, (ROUND_FLOOR, ROUND_CEILING), strict=True)
    )
    return f"[{low}, {high}]"


def plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def join(names: Sequence[str], most: int = 6) -> str:
    """
    >>> join(["a", "b", "c"])
    'a, b and c'
    """
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def describe(matrix: Matrix, *, approximated: bool = False) -> str:
    """If the result is `approximated`, the arithmetic is only that of the input."""
    missing = "" if not has_missing_pairs(matrix) else f" {plural(len(table_of(matrix).missing()), 'pair')} missing,"
    what = "input" if approximated else "arithmetic"
    return f"{matrix.n:,} alternatives,{missing} {matrix.kind}, {matrix.arithmetic} {what}."


def places(ranking: Sequence[Sequence[str]]) -> dict[str, str]:
    """Each label's place, such as "3", or "1=" for a shared one."""
    found: dict[str, str] = {}
    for group in ranking:
        found |= dict.fromkeys(group, f"{len(found) + 1}{'=' if len(group) > 1 else ''}")
    return found


def placed(
    labels: Sequence[str], values: Sequence[Result], ranking: Sequence[Sequence[str]], room: int = Figure.room
) -> dict[str, Line]:
    """Each label's value, followed by its place in brackets."""
    place = places(ranking)
    width = max(map(len, place.values())) + 3
    return {
        label: (Figure(value, room), f"({place[label]})".rjust(width))
        for label, value in zip(labels, values, strict=True)
    }


def if_settled(value: Callable[[], T]) -> T | None:
    """None if it depends on the values of the symbols."""
    try:
        return value()
    except UndecidedError:
        return None


def _formula_standings(matrices: Mapping[str, Matrix], rule: str) -> list[Block]:
    """Weights, which make shorter formulas than priorities, with those places that hold for all values."""
    rankings = [if_settled(matrix.ranking) for matrix in matrices.values()]
    labels = next(iter(matrices.values())).labels
    rows: dict[str, list[Line]] = {label: [label] for group in rankings[0] or [labels] for label in group}
    for matrix, ranking in zip(matrices.values(), rankings, strict=True):
        weights = shown_weights(matrix)
        cells = placed(labels, weights, ranking) if ranking else dict(zip(labels, map(Figure, weights), strict=True))
        for label, cell in cells.items():
            rows[label].append(cell)
    ending = ", with each place in brackets" if all(rankings) else ". The ranking depends on the symbols"
    return [Paragraph(f"Weights ({rule}){ending}:"), Grid(["", *matrices], list(rows.values()))]


def standings(matrices: Mapping[str, Matrix]) -> list[Block]:
    """Each alternative's weight and place in several matrices, best first in the first."""
    first = next(iter(matrices.values()))
    additive = first.kind == "additive"
    rule = "row means" if additive else "row geometric means"
    if table_of(first).has_other_weights:
        rule = "logarithms of the eigenvector" if additive else "principal eigenvector"
    elif has_missing_pairs(first):
        rule = "least squares"
    if any(matrix.symbols for matrix in matrices.values()):
        return _formula_standings(matrices, rule)
    rows: dict[str, list[Line]] = {label: [label] for group in first.ranking() for label in group}
    for matrix in matrices.values():
        for label, cell in placed(matrix.labels, headline_weights(matrix), matrix.ranking()).items():
            rows[label].append(cell)
    name = f"Weights ({rule})" if additive else f"Priorities ({rule}, scaled to sum to 1)"
    return [Paragraph(f"{name}, with each place in brackets:"), Grid(["", *matrices], list(rows.values()))]


def entry(value: Result | None, room: int = Figure.room) -> Figure | Math:
    """A figure, or the mark of a missing one."""
    return math("?") if value is None else Figure(value, room)


def entries(matrix: Matrix) -> Block:
    """The matrix as a table with its labels."""
    if matrix.n > limits.MAX_PRINTED_MATRIX_SIZE:
        return Paragraph("The matrix is too large to show here. Save it with --output, or use --format json.")
    side = top = list(matrix.labels)
    if max(map(len, top)) > _LONGEST_COLUMN_LABEL:
        top = [str(k) for k in range(1, matrix.n + 1)]
        side = [f"{k}. {label}" for k, label in zip(top, side, strict=True)]
    rows = shown_rows(matrix)
    return Grid(["", *top], [[label, *map(entry, row)] for label, row in zip(side, rows, strict=True)])


def equation(name: Math, rows: Sequence[Sequence[Result | None]], room: int = Figure.room) -> Equation:
    return Equation(name, [[entry(value, room) for value in row] for row in rows])


def matrix_equation(matrix: Matrix, letter: str | None = None) -> Equations:
    """The matrix as mathematics, without its labels."""
    name = math(letter or ("A" if matrix.kind == "additive" else "M"))
    return Equations([equation(name, shown_rows(matrix), FORMULA_ROOM)])


def both_forms(value: Result) -> tuple[Inline, ...]:
    """The exact value if a sentence can hold it, and its decimal if that adds anything."""
    exact = Figure(value, SENTENCE_ROOM)
    if not exact.is_exact(full=False) or Figure(value).is_exact(full=False):
        return (Figure(value),)
    return (Figure(value, DECIMAL_ONLY), ", exactly ", exact)


def scale_sentence(outcome: Outcome) -> Paragraph:
    working = working_of(outcome)
    if if_settled(lambda: outcome.pairs_outside) is None:
        return Paragraph("Whether the result stays on the input's scale depends on the symbols.")
    original, bound = working.baseline.view, working.baseline.bound
    scale = ("[", Figure(in_kind(original, -bound)), ", ", Figure(in_kind(original, bound)), "]")
    outside = [f"{first} vs {second}" for first, second in outcome.pairs_outside]
    if not outside:
        return Paragraph(("Every judgment stays on the scale ", *scale, "."))
    return Paragraph(("The result leaves the scale ", *scale, f" in {plural(len(outside), 'pair')}: {join(outside)}."))


def listed(named: Sequence[tuple[Math, Result]]) -> tuple[Inline, ...]:
    return tuple(part for name, value in named for part in (name, Figure(value, DERIVATION_ROOM), ", "))[:-1]
