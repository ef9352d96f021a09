"""Count a claim's outcomes, a stretch of the matrices at a time."""

import math
import pickle
import time
from collections import Counter, deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache, partial

import numpy as np

from exactpc.errors import ArgumentError, quote
from exactpc.proving.counting.populations import Codes, Members, OnScale, Perturbed, block_size
from exactpc.proving.counting.settling import Referee, sure_trials
from exactpc.proving.guards.by_value import wrapped_operators
from exactpc.proving.search.climbing import outcomes_at
from exactpc.proving.search.evaluation import Evaluator
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import Eigenvalue, Eigenvector
from exactpc.proving.trial import Conjecture, Trial
from exactpc.support.optional import require
from exactpc.support.workers import IN_PROCESS, Workers

# A stretch takes about this long, so that progress shows and workers stop soon after Ctrl-C.
_STRETCH_SECONDS = 0.3
# Fewer matrices would take NumPy no less time.
_LEAST_BATCH = 64


@dataclass
class Tally:
    """The count of each outcome, with the judgments and the problem of its first matrix."""

    counts: Counter[str] = field(default_factory=Counter)
    firsts: dict[str, tuple[list[Fraction], str]] = field(default_factory=dict)
    seconds: float = 0

    def add(self, later: "Tally") -> None:
        self.counts += later.counts
        self.firsts = later.firsts | self.firsts


@lru_cache(maxsize=1)
def _sample(population: OnScale | Perturbed, seed: int | None, block: int) -> Members:
    return population.sample(np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(block,))))


@dataclass(frozen=True)
class Count:
    """`claim` is a statement for NumPy, or Python to run on each matrix. Without a seed, all matrices are listed."""

    claim: Statement | Conjecture
    population: OnScale | Perturbed
    seed: int | None

    def tally(self, start: int, stop: int) -> Tally:
        began, tally, size = time.monotonic(), Tally(), block_size(self.population.domain.n)
        for block in range(start // size, math.ceil(stop / size)):
            tally.add(self._tally_of(*self._members(max(start, block * size), min(stop, (block + 1) * size))))
        tally.seconds = time.monotonic() - began
        return tally

    def _members(self, start: int, stop: int) -> tuple[Members, Codes]:
        """For a stretch within one block: some members, and the rows of those that belong to it."""
        if self.seed is None and isinstance(self.population, OnScale):
            members = self.population.listed(start, stop)
            return members, np.arange(len(members.points))
        block, first = divmod(start, block_size(self.population.domain.n))
        return _sample(self.population, self.seed, block), np.arange(first, first + stop - start)

    def _tally_of(self, members: Members, rows: Codes) -> Tally:
        tally, firsts = Tally(), dict[str, tuple[int, str]]()
        for group, (outcome, problem) in self._trials(members, rows):
            if len(group):
                tally.counts[outcome] += len(group)
                first = int(group[0]), problem
                firsts[outcome] = min(first, firsts.get(outcome, first))
        tally.firsts = {outcome: (members.exact(row), problem) for outcome, (row, problem) in firsts.items()}
        return tally

    def _trials(self, members: Members, rows: Codes) -> Iterator[tuple[Codes, Trial]]:
        domain = self.population.domain
        if isinstance(self.claim, Conjecture):
            with wrapped_operators():
                for k, row in enumerate(rows):
                    yield rows[k : k + 1], self.claim.as_it_stands(*domain.arguments(members.exact(row)))
            return
        for rough in self._passes:
            if len(rows):
                points = members.points if len(rows) == len(members.points) else members.points[rows]
                outcomes = outcomes_at(self._evaluator, domain, points, rough=rough)
                yield from sure_trials(outcomes, rows)
                rows = rows[outcomes.are_open]
        if len(rows):
            yield from self._referee.trials(members, rows)

    @cached_property
    def _evaluator(self) -> Evaluator:
        assert isinstance(self.claim, Statement)
        return Evaluator(self.claim, self.population.domain.n)

    @cached_property
    def _referee(self) -> Referee:
        return Referee(self._evaluator.statement, self.population.domain)

    @cached_property
    def _passes(self) -> list[bool]:
        """Whether each pass in floats is rough. A few steps say much about an eigenvalue, but not about its vector."""
        kinds = set(map(type, building.subterms(*self._evaluator.statement.terms)))
        return [True, False] if Eigenvalue in kinds and Eigenvector not in kinds else [False]


@lru_cache(maxsize=1)
def _unpacked(packed: bytes) -> Count:
    """A worker keeps the count that it is on, with all that it remembers."""
    count: Count = pickle.loads(packed)
    return count


def _on_worker(packed: bytes, start: int, stop: int) -> Tally:
    return _unpacked(packed).tally(start, stop)


def tallies(count: Count, start: int, total: int, pool: Workers) -> Iterator[tuple[int, Tally]]:
    """The end and the tally of each stretch, in order. Their lengths follow the clock, but their sum does not."""
    work: Callable[[int, int], Tally] = count.tally
    if pool is not IN_PROCESS:
        packer = pickle if isinstance(count.claim, Statement) else require("cloudpickle", "dask")  # it sends lambdas
        try:
            work = partial(_on_worker, packer.dumps(count))
        except (pickle.PicklingError, TypeError) as error:
            raise ArgumentError(f"The claim cannot be sent to a worker: {quote(error, 200)}. Run it here.") from None
    size = block_size(count.population.domain.n)
    length = least = _LEAST_BATCH if isinstance(count.claim, Statement) else 1

    def submitted() -> Iterator[Callable[[], Tally]]:
        stop = start
        while stop < total:
            end = stop + length
            first, stop = stop, min(total, end if length < size else end - end % size)  # no block is drawn twice
            stretches.append((first, stop))
            yield pool.submit(partial(work, first, stop))

    stretches: deque[tuple[int, int]] = deque()
    for tally in pool.in_order(submitted()):
        first, stop = stretches.popleft()
        length = max(least, int((stop - first) * _STRETCH_SECONDS / max(tally.seconds, _STRETCH_SECONDS / 32)))
        yield stop, tally
