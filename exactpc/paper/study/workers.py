"""Where chunks run: in this process, in local ones, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

from exactpc import limits
from exactpc.errors import ArgumentError, LimitError, WorkerError, printable, quote, whole_number
from exactpc.paper.study.chunks import Key, Sums, chunk_sums
from exactpc.paper.study.settings import Chunk, Settings
from exactpc.support.optional import require


class Workers(NamedTuple):
    """`submit` starts a chunk and returns the function that waits for it. `window` may be under way at once."""

    submit: Callable[[Settings, Chunk], Callable[[], Sums]]
    window: int

    def in_order(
        self, settings: Settings, stored: Callable[[Chunk], Sums | None]
    ) -> Iterator[tuple[Chunk, Sums, bool]]:
        """Each chunk's sums, and whether they are new. A fixed order makes float sums the same on any workers."""
        pending: deque[tuple[Chunk, Callable[[], Sums] | Sums]] = deque()

        def finish() -> tuple[Chunk, Sums, bool]:
            chunk, outcome = pending.popleft()
            return (chunk, outcome(), True) if callable(outcome) else (chunk, outcome, False)

        for chunk in settings.chunks():
            pending.append((chunk, stored(chunk) or self.submit(settings, chunk)))
            if len(pending) >= self.window:
                yield finish()
        while pending:
            yield finish()


IN_PROCESS = Workers(lambda settings, chunk: lambda: chunk_sums(settings, chunk), 1)


@contextmanager
def workers(jobs: object, scheduler: str | None) -> Iterator[Workers]:
    count = whole_number("jobs", jobs, 1)
    if count > limits.MAX_JOBS:
        raise LimitError(f"jobs may be up to {limits.MAX_JOBS}. For more, give a Dask scheduler.")
    if scheduler is not None and count > 1:
        raise ArgumentError("Give either jobs or a scheduler, not both.")
    if scheduler is not None:
        with _on_dask(scheduler) as cluster:
            yield cluster
    elif count == 1:
        yield IN_PROCESS
    else:
        pool = ProcessPoolExecutor(count, initializer=_leave_interrupts_to_the_parent)
        try:
            yield Workers(lambda settings, chunk: pool.submit(chunk_sums, settings, chunk).result, 3 * count)
        except BrokenExecutor:
            raise WorkerError("A worker process died. Run it again; with an output folder it resumes.") from None
        finally:
            pool.shutdown(cancel_futures=True)


def _leave_interrupts_to_the_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def follow_parent() -> None:  # a killed parent cannot shut its pool down
        if parent is not None:
            parent.join()
            os._exit(1)

    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def _on_dask(address: str) -> Iterator[Workers]:
    if not isinstance(address, str) or not address.strip():
        raise ArgumentError(f"Give the scheduler's address, such as tcp://127.0.0.1:8786, not {quote(address)}.")
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=limits.CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise WorkerError(f"Cannot reach the Dask scheduler at {quote(address)}: {quote(error, 200)}") from None

    def wait(future: Future[Sums]) -> Sums:
        try:
            while True:
                try:
                    sums = future.result(timeout=limits.WAIT_FOR_WORKER_SECONDS)
                    return {Key(*key): block for key, block in sums.items()}  # Dask sends plain tuples
                except TimeoutError:
                    if not client.nthreads():
                        raise RuntimeError("it has no workers") from None
        except Exception as error:
            raise WorkerError(
                f"The Dask cluster failed ({printable(repr(error)[:200])}). Each worker needs this exactpc. "
                "With an output folder, running it again resumes."
            ) from None

    def submit(settings: Settings, chunk: Chunk) -> Callable[[], Sums]:
        # The scheduler gives a lost worker's chunks to another.
        future: Future[Sums] = client.submit(chunk_sums, settings, chunk, pure=False, retries=2)
        return lambda: wait(future)

    with client:
        yield Workers(submit, max(16, 4 * sum(client.nthreads().values())))
