"""Run the study, and repeat a sample of it in exact arithmetic."""

import math
import random
from collections.abc import Callable, Iterator
from functools import partial
from itertools import groupby
from typing import Protocol

from exactpc.arithmetic import forms
from exactpc.manipulation.promotion import promote
from exactpc.manipulation.results import working_of
from exactpc.matrix.build import build
from exactpc.paper.study.chunks import Stack, Sums, chunk_sums
from exactpc.paper.study.conclusions import conclusions, tables
from exactpc.paper.study.result import Recheck, Study
from exactpc.paper.study.settings import METHODS, STRATEGIES, Chunk, Settings
from exactpc.support.workers import IN_PROCESS, Workers


class Store(Protocol):
    """Keeps finished chunks, so that an interrupted study can resume."""

    def stored(self, chunk: Chunk) -> Sums | None: ...

    def store(self, chunk: Chunk, sums: Sums) -> None: ...


def summed(
    settings: Settings,
    pool: Workers = IN_PROCESS,
    store: Store | None = None,
    show: Callable[[int], None] = lambda done: None,
) -> Sums:
    """The sums over all chunks. `show` gets the number of matrices done."""

    def start(chunk: Chunk) -> Callable[[], Sums]:
        stored = store.stored(chunk) if store else None
        if stored:
            return lambda: stored
        wait = pool.submit(partial(chunk_sums, settings, chunk))

        def finish() -> Sums:
            part = wait()
            if store:
                store.store(chunk, part)
            return part

        return finish

    sums: Sums = {}
    done = 0
    for chunk, part in zip(settings.chunks(), pool.in_order(map(start, settings.chunks())), strict=True):
        for key, block in part.items():
            sums[key] = sums[key] + block if key in sums else block
        show(done := done + chunk.profiles * len(settings.alphas))
    return sums


def concluded(settings: Settings, sums: Sums, sample: int) -> Study:
    """`sample` is the number of matrices to repeat in exact arithmetic."""
    return Study(settings, tables(sums), conclusions(settings, sums), recheck(settings, sample) if sample else None)


def recheck(settings: Settings, matrices: int) -> Recheck:
    per_size = settings.profiles * len(settings.alphas)
    picks = sorted(random.Random(settings.seed).sample(range(settings.matrices), min(matrices, settings.matrices)))

    def locate(pick: int) -> tuple[int, int, int]:
        n = settings.sizes[pick // per_size]
        return n, *divmod(pick % per_size, settings.profiles_per_chunk(n) * len(settings.alphas))

    mismatches: list[str] = []
    for (n, number), places in groupby(map(locate, picks), key=lambda place: place[:2]):
        stack = Stack(settings, settings.chunk(n, number))
        mismatches += (f"n = {n}, chunk {number}, {text}" for text in _compare(stack, [row for _, _, row in places]))
    return Recheck(len(picks) * len(METHODS) * len(STRATEGIES), tuple(mismatches))


def _compare(stack: Stack, rows: list[int]) -> Iterator[str]:
    exact = {row: build(stack.ratios[row], "multiplicative", arithmetic="exact") for row in rows}
    for method in METHODS:
        for strategy in STRATEGIES:
            runs = stack.run(method, strategy)
            distances = runs.final_distances()
            for row, M in exact.items():
                result = promote(M, M.labels[-1] if strategy == "LBN" else M.ranking()[-1][-1], method)
                steps, distance = len(result.steps), forms.to_float(working_of(result).distance)
                same_choice = M.labels.index(result.alternative) == runs.promoted[row]
                if not (
                    same_choice and steps == runs.steps[row] and math.isclose(distance, distances[row], abs_tol=1e-10)
                ):
                    yield (
                        f"matrix {row}, {method} {strategy}: {runs.steps[row]} steps and distance {distances[row]} in "
                        f"floats, but {steps} and {distance} exactly"
                    )
