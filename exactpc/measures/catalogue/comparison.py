"""All the indices and weightings of one matrix."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations
from math import log
from operator import gt
from typing import TypeAlias

from exactpc.arithmetic.base import Result, grouped
from exactpc.arithmetic.floating import FloatArithmetic
from exactpc.arithmetic.forms import to_float
from exactpc.arithmetic.functions import sign
from exactpc.errors import IncompleteError, LimitError, UndecidedError
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import named_groups
from exactpc.measures.catalogue.indices import indices
from exactpc.measures.catalogue.measure import Catalogue, Measure, values_of
from exactpc.measures.catalogue.weightings import weightings

Ranking: TypeAlias = tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Comparison:
    """A weighting has no ranking if the symbols leave it open. `left_out` says why a measure has no value."""

    matrix: Matrix
    indices: dict[str, Result]
    weightings: dict[str, Sequence[Result]]
    rankings: dict[str, Ranking]
    left_out: dict[str, str]

    def camps(self) -> dict[Ranking, list[str]]:
        """The weightings that give each ranking."""
        found: dict[Ranking, list[str]] = {}
        for name, ranking in self.rankings.items():
            found.setdefault(ranking, []).append(name)
        return found

    def disputed_pairs(self) -> list[tuple[str, str]]:
        """Those that some weightings order differently, or that only some tie."""
        places = [{label: k for k, group in enumerate(order) for label in group} for order in self.camps()]
        return [
            (x, y)
            for x, y in combinations(self.matrix.labels, 2)
            if len({(place[x] > place[y]) - (place[x] < place[y]) for place in places}) > 1
        ]


def compare(M: Matrix) -> Comparison:
    left_out: dict[str, str] = {}

    def values_in(catalogue: Catalogue[Measure]) -> dict[str, Sequence[Result]]:
        found = {}
        for name, measure in catalogue.items():
            try:
                values = values_of(measure, M)
                if not M.symbols:
                    sign(values[0])  # a value that may be zero has no digits to show
                found[name] = values
            except (IncompleteError, LimitError, UndecidedError) as error:
                left_out[f"The {measure.of} {name}"] = str(error)
        return found

    inconsistency = {name: found[0] for name, found in values_in(indices).items()}
    weights, rankings = values_in(weightings), {}
    for name, shares in weights.items():
        with suppress(LimitError, UndecidedError):
            rankings[name] = named_groups(M.labels, _ranking(M, shares))
    return Comparison(M, inconsistency, weights, rankings, left_out)


def _ranking(M: Matrix, shares: Sequence[Result]) -> list[list[int]]:
    if isinstance(shares[0], float):
        return FloatArithmetic(10).ranking([log(max(share, 1e-300)) for share in map(to_float, shares)])
    return grouped(shares, sorted(range(M.n), key=shares.__getitem__, reverse=True), gt)
