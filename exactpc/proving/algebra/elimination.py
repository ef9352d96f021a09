"""Exact linear algebra on polynomials, whose monomials are taken as independent."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction

from exactpc.proving.algebra.polynomials import Polynomial

Vector = Mapping[Hashable, Fraction]


def stacked(polynomials: Iterable[Polynomial]) -> Vector:
    """Several polynomials as one vector."""
    return {(k, m): c for k, polynomial in enumerate(polynomials) for m, c in polynomial.coefficients().items()}


class LinearSpan:
    """The combinations of the vectors that were added, which are numbered in that order."""

    def __init__(self) -> None:
        self._rows: list[tuple[Hashable, dict[Hashable, Fraction], dict[Hashable, Fraction]]] = []

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, vector: Vector) -> bool:
        """Add a vector unless it is a combination already, and tell which."""
        rest, used = self._reduced(vector)
        if rest:
            self._rows.append((next(iter(rest)), rest, {k: -c for k, c in used.items()} | {len(self): Fraction(1)}))
        return bool(rest)

    def coefficients(self, vector: Vector) -> list[Fraction] | None:
        rest, used = self._reduced(vector)
        return None if rest else [used.get(k, Fraction(0)) for k in range(len(self))]

    def _reduced(self, vector: Vector) -> tuple[dict[Hashable, Fraction], dict[Hashable, Fraction]]:
        rest = dict(vector)
        used: dict[Hashable, Fraction] = {}
        for pivot, row, origin in self._rows:
            if pivot in rest:
                factor = rest[pivot] / row[pivot]
                _add_multiple(rest, row, -factor)
                _add_multiple(used, origin, factor)
        return rest, used


def _add_multiple(target: dict[Hashable, Fraction], vector: Vector, factor: Fraction) -> None:
    for key, c in vector.items():
        target[key] = target.get(key, 0) + factor * c
        if not target[key]:
            del target[key]


def combination(vectors: Sequence[Vector], target: Vector) -> list[Fraction] | None:
    """The coefficients, none of them zero, with which independent vectors add up to the target."""
    span = LinearSpan()
    found = span.coefficients(target) if all(map(span.add, vectors)) else None
    return found if found and all(found) else None


def solved(equations: Iterable[Polynomial], below: int) -> dict[int, Polynomial]:
    """Unknowns numbered under `below`, each in terms of those that the linear equations leave free."""
    values: dict[int, Polynomial] = {}
    for equation in equations:
        equation = equation.substituted(values)
        # The smallest coefficient brings in the fewest denominators.
        if choices := [(abs(c), -m[0], c) for m, c in equation.terms if m and m[0] < below]:
            _, negative, c = min(choices)
            new = {-negative: Polynomial.unknown(-negative) - equation.scaled(Fraction(equation.denominator, c))}
            values = {number: value.substituted(new) for number, value in values.items()} | new
    return values
