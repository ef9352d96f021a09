"""The entries of a matrix of any size, for the few operations that need only named rows and sums."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations
from typing import Any, NoReturn, cast

from exactpc.arithmetic.base import Kind, Scalar
from exactpc.proving.all_sizes.naming import Naming, Weights
from exactpc.proving.all_sizes.size import Size
from exactpc.proving.exploring.terms import Term
from exactpc.proving.exploring.unknowns import UnknownArithmetic

_ALLOWED = "entries, single weights, A.n, equate, nudge, transposed, with_entry and the Frobenius measures"


@dataclass(frozen=True, eq=False, repr=False)
class AnySizeTable:
    """It stands in for a `Table`, and is none, so that whatever else is asked of it ends the run.

    `named_pairs` holds the entries i < j among the named alternatives. Against the others, a named row is its mean
    there plus deviations. That mean is `sums` over their number, plus the `shifts` made since. No operation here
    changes the deviations, or the entries among the others, except in sign. They count only in Frobenius products,
    and `remainder` has their coordinates in an orthogonal basis of which each vector is as long as one pair's.
    """

    naming: Naming
    arithmetic: UnknownArithmetic
    n: Size
    named_pairs: Mapping[tuple[int, int], Term]
    named_weights: Mapping[int, Term]
    sums: Mapping[int, Term]
    shifts: Mapping[int, Term]
    remainder: Sequence[Term]

    graph = None
    has_other_weights = False

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("__"):
            raise AttributeError(name)
        self.naming.outside(f"needs every entry or weight, where only {_ALLOWED} can be followed")

    def __reduce_ex__(self, _: object) -> NoReturn:
        self.naming.outside("copies or pickles a matrix")

    def missing(self) -> list[tuple[int, int]]:
        return []

    def is_missing(self, i: int, j: int) -> bool:
        return False

    def export(self, value: Any) -> Term:
        return self.arithmetic.export(value)

    def entry(self, i: int, j: int) -> Term:
        if self.naming.named(i) == self.naming.named(j):
            return self.export(0)
        return self.named_pairs[i, j] if i < j else -self.named_pairs[j, i]

    def shown(self, i: int, j: int, kind: Kind) -> Any:
        return self.arithmetic.in_kind(cast(Scalar, self.entry(i, j)), kind)

    @property
    def weights(self) -> Weights:
        return self.exported_weights("additive")

    def exported_weights(self, kind: Kind) -> Weights:
        return Weights(self.naming, lambda k: self.arithmetic.in_kind(cast(Scalar, self.named_weights[k]), kind))

    def transposed(self) -> AnySizeTable:
        def negated(terms: Mapping[Any, Term]) -> dict[Any, Term]:
            return {key: -term for key, term in terms.items()}

        return replace(
            self,
            named_pairs=negated(self.named_pairs),
            named_weights=negated(self.named_weights),
            sums=negated(self.sums),
            shifts=negated(self.shifts),
            remainder=[-x for x in self.remainder],
        )

    def reweighted_at(self, changed: Mapping[int, Term]) -> AnySizeTable:
        moves = {k: changed[k] - weight if k in changed else self.export(0) for k, weight in self.named_weights.items()}
        return replace(
            self,
            named_pairs={(i, j): entry + (moves[i] - moves[j]) for (i, j), entry in self.named_pairs.items()},
            named_weights={**self.named_weights, **changed},
            shifts={k: shift + moves[k] for k, shift in self.shifts.items()},
        )

    def replaced(self, firsts: Sequence[int], seconds: Sequence[int], values: Sequence[Term]) -> AnySizeTable:
        pairs, weights = dict(self.named_pairs), dict(self.named_weights)
        for first, second, value in zip(firsts, seconds, values, strict=True):
            i, j, value = (first, second, value) if first < second else (second, first, -value)
            rise = (value - pairs[i, j]) / self.n
            pairs[i, j], weights[i], weights[j] = value, weights[i] + rise, weights[j] - rise
        return replace(self, named_pairs=pairs, named_weights=weights)

    def _minus(self, other: AnySizeTable) -> AnySizeTable:
        def less(mine: Mapping[Any, Term], theirs: Mapping[Any, Term]) -> dict[Any, Term]:
            return {key: term - theirs[key] for key, term in mine.items()}

        return replace(
            self,
            named_pairs=less(self.named_pairs, other.named_pairs),
            named_weights=less(self.named_weights, other.named_weights),
            sums=less(self.sums, other.sums),
            shifts=less(self.shifts, other.shifts),
            remainder=[x - y for x, y in zip(self.remainder, other.remainder, strict=True)],
        )

    def _like(self, other: object) -> AnySizeTable:
        if type(other) is not AnySizeTable:
            self.naming.outside("compares the matrix with one of a fixed size")
        self.naming.require_norms()
        return other

    def product(self, other: object, factor: Fraction | int = 1) -> Term:
        that, total = self._like(other), self.arithmetic.total
        others, places = self.n - self.naming.layout.named, self.naming.layout.places
        among_named = total(self.named_pairs[pair] * that.named_pairs[pair] for pair in combinations(places, 2))
        # others * mean * mean, multiplied out so that only one part is divided by their number
        of_sums = total(self.sums[k] * that.sums[k] for k in places) / others
        mixed = total(self.sums[k] * that.shifts[k] + self.shifts[k] * that.sums[k] for k in places)
        of_shifts = total(self.shifts[k] * that.shifts[k] for k in places) * others
        rest = total(x * y for x, y in zip(self.remainder, that.remainder, strict=True))
        return total([among_named, of_shifts, mixed, rest, of_sums]) * (2 * factor)

    def distance_squared(self, other: object) -> Term:
        gap = self._minus(self._like(other))
        return gap.product(gap)

    def same_entries(self, other: object) -> bool:
        gap = self._minus(self._like(other))
        others = self.n - self.naming.layout.named
        rows = (gap.sums[k] + shift * others for k, shift in gap.shifts.items())
        return all(x == 0 for x in (*gap.named_pairs.values(), *rows, *gap.remainder))
