"""The matrices of a family, in blocks: all of them, or a sample in which each is equally likely.

On a finite scale a matrix is made from a few picks, as in `families`. Where several picks give one matrix, only the
first counts. A block depends on nothing but its number and the seed, so any worker can make it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import combinations
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from exactpc.measures.spectra.perron import Array
from exactpc.proving.domain import Domain
from exactpc.proving.perturbed import weights_and_noise

Codes: TypeAlias = NDArray[np.intp]

# It fixes which random numbers each matrix gets, so changing it changes every sample.
_BLOCK_ENTRIES = 150_000


class Members(NamedTuple):
    """`points` has each matrix's additive judgments in a row of floats, and `exact` gives a row's own judgments."""

    points: Array
    exact: Callable[[int], list[Fraction]]


def block_size(n: int) -> int:
    return _BLOCK_ENTRIES // n**2


@dataclass(frozen=True)
class Perturbed:
    """m_ij = r_ij w_i / w_j, exactly, for the floats r and w that were drawn. So alpha = 1 is truly consistent."""

    domain: Domain
    alphas: tuple[float, ...]
    profile_draw: str
    noise_draw: str

    def sample(self, generator: np.random.Generator) -> Members:
        n = self.domain.n
        alphas = generator.choice(self.alphas, (block_size(n), 1))
        w, r = (x[:, 0] for x in weights_and_noise(generator, n, alphas, self.profile_draw, self.noise_draw))
        i, j = np.triu_indices(n, 1)

        def exact(row: int) -> list[Fraction]:
            factors = zip(r[row], w[row, i], w[row, j], strict=True)
            return [Fraction(noise) * Fraction(top) / Fraction(bottom) for noise, top, bottom in factors]

        return Members(np.log(r * w[:, i] / w[:, j]), exact)


@dataclass(frozen=True)
class OnScale:
    """Each judgment is any value of the scale. A code is a place in `values`; arrays have a column for a matrix."""

    domain: Domain
    scale: tuple[Fraction, ...]

    @cached_property
    def values(self) -> list[Fraction]:
        return list(self.scale)

    @cached_property
    def _floats(self) -> Array:
        floats = np.array(self.values, float)
        return floats if self.domain.kind == "additive" else np.log(floats)

    @property
    def choices(self) -> list[int]:
        """The number of ways to make each pick."""
        return [len(self.scale)] * self.domain.pairs

    def _codes(self, picks: Codes) -> Codes:
        """The judgments that these picks give, without the matrices that earlier picks give too."""
        return picks

    def _members(self, codes: Codes) -> Members:
        return Members(self._floats.take(codes).T, lambda row: [self.values[code] for code in codes[:, row].tolist()])

    def listed(self, start: int, stop: int) -> Members:
        """The matrices that a stretch of all picks gives, simplest first."""
        return self._members(self._codes(np.array(np.unravel_index(np.arange(start, stop), self.choices))))

    def sample(self, generator: np.random.Generator) -> Members:
        size, found = block_size(self.domain.n), list[Codes]()
        while sum(codes.shape[1] for codes in found) < size:
            found.append(self._codes(np.array([generator.integers(count, size=size) for count in self.choices])))
        return self._members(np.hstack(found)[:, :size])


class Consistent(OnScale):
    """The picks are weights, from the upper half of the scale."""

    @cached_property
    def _gaps(self) -> list[list[Fraction]]:
        weights = sorted(x for x in self.scale if x >= self.scale[0])
        return [[x - y if self.domain.kind == "additive" else x / y for y in weights] for x in weights]

    @cached_property
    def values(self) -> list[Fraction]:
        return list(dict.fromkeys(gap for row in self._gaps for gap in row))

    @cached_property
    def _tables(self) -> tuple[Codes, NDArray[np.bool_]]:
        """The code of each weight against each, and whether some weight has a given code against a given weight."""
        places = {value: code for code, value in enumerate(self.values)}
        codes = np.array([[places[gap] for gap in row] for row in self._gaps])
        occurs = np.zeros((len(places), len(codes)), bool)
        occurs[codes, np.arange(len(codes))] = True
        return codes, occurs

    @property
    def choices(self) -> list[int]:
        return [len(self._gaps)] * self.domain.n

    def _codes(self, picks: Codes) -> Codes:
        (codes, occurs), lowest = self._tables, picks.min(axis=0)
        # The same gaps may fit above a lower weight.
        first = picks[:, occurs[codes[picks, lowest]].all(axis=0).argmax(axis=1) == lowest]
        i, j = np.triu_indices(self.domain.n, 1)
        return np.asarray(codes[first[i], first[j]])


class Tied(OnScale):
    """Two alternatives are judged equal, and the second has the first one's judgments of the others, rotated.

    The picks are the pair, the turn, and the judgments that do not involve the second.
    """

    @property
    def choices(self) -> list[int]:
        n = self.domain.n
        return [self.domain.pairs, max(1, n - 2), *[len(self.scale)] * math.comb(n - 1, 2)]

    @cached_property
    def _others(self) -> Codes:
        places = range(self.domain.n)
        return np.array([[k for k in places if k not in pair] for pair in combinations(places, 2)], int).T

    def _codes(self, picks: Codes) -> Codes:
        n, (pair, turn), each = self.domain.n, picks[:2], np.arange(picks.shape[1])
        firsts, seconds = np.triu_indices(n, 1)
        # On the scale, each value stands just before its opposite.
        opposite = np.array([0, *(code + 1 if code % 2 else code - 1 for code in range(1, len(self.scale)))])
        cells = np.zeros((n, n, len(each)), int)

        def put(rows: Codes, columns: Codes, codes: Codes) -> None:
            cells[rows, columns, each], cells[columns, rows, each] = codes, opposite[codes]

        def copied(pair: Codes, turn: Codes | int, members: Codes) -> Codes:
            turned = (np.arange(n - 2)[:, None] + turn) % max(1, n - 2)
            return np.asarray(cells[firsts[pair], self._others[turned, pair], members])

        i, j = (places[:, None] + (places[:, None] >= seconds[pair]) for places in np.triu_indices(n - 1, 1))
        put(i, j, picks[2:])
        put(seconds[pair], self._others[:, pair], copied(pair, turn, each))
        is_first = np.ones(len(each), bool)
        # It may come from an earlier pair or turn too, but only where two equal alternatives have equal sums of codes.
        sums = cells.sum(axis=1)
        equal_pair, member = np.nonzero((cells[firsts, seconds] == 0) & (sums[firsts] == sums[seconds]))
        own = cells[seconds[equal_pair], self._others[:, equal_pair], member]
        for other_turn in range(n - 2):
            is_earlier = equal_pair * n + other_turn < (pair * n + turn)[member]
            is_first[member[is_earlier & (own == copied(equal_pair, other_turn, member)).all(axis=0)]] = False
        return np.asarray(cells[firsts, seconds][:, is_first])
