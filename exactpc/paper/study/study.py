"""Run the study."""

from collections.abc import Callable
from typing import Protocol

from exactpc.paper.study.chunks import Sums
from exactpc.paper.study.conclusions import conclusions
from exactpc.paper.study.recheck import recheck
from exactpc.paper.study.result import Study
from exactpc.paper.study.settings import Chunk, Settings
from exactpc.paper.study.tables import tables
from exactpc.paper.study.workers import IN_PROCESS, Workers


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
    sums: Sums = {}
    done = 0
    for chunk, part, is_new in pool.in_order(settings, store.stored if store else lambda chunk: None):
        if store and is_new:
            store.store(chunk, part)
        for key, block in part.items():
            sums[key] = sums[key] + block if key in sums else block
        show(done := done + chunk.profiles * len(settings.alphas))
    return sums


def concluded(settings: Settings, sums: Sums, sample: int) -> Study:
    """`sample` is the number of matrices to repeat in exact arithmetic."""
    return Study(settings, tables(sums), conclusions(settings, sums), recheck(settings, sample) if sample else None)
