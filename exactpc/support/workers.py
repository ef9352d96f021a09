"""Where the parts of a long job run: in this process, in local ones, or on a Dask cluster."""

import multiprocessing
import os
import pickle
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple, Protocol, TypeVar

from exactpc import limits
from exactpc.errors import ArgumentError, LimitError, WorkerError, printable, quote, whole_number
from exactpc.support.optional import require

T = TypeVar("T")


class _Submit(Protocol):
    def __call__(self, work: Callable[[], T], /) -> Callable[[], T]: ...


class Workers(NamedTuple):
    """`submit` starts some work and returns the function that waits for it. `window` may be under way at once."""

    submit: _Submit
    window: int

    def in_order(self, submitted: Iterable[Callable[[], T]]) -> Iterator[T]:
        """The results, in an order that no worker can change. Give a generator, which submits only as it is read."""
        pending: deque[Callable[[], T]] = deque()
        for wait in submitted:
            pending.append(wait)
            if len(pending) >= self.window:
                yield pending.popleft()()
        while pending:
            yield pending.popleft()()


IN_PROCESS = Workers(lambda work: work, 1)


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
            yield Workers(lambda work: pool.submit(work).result, 3 * count)
        except BrokenExecutor:
            raise WorkerError("A worker process died. Run it again; a study with an output folder resumes.") from None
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


def _pickled_result(work: Callable[[], object]) -> bytes:
    """Dask's own packing would turn named tuples into plain ones."""
    return pickle.dumps(work())


@contextmanager
def _on_dask(address: str) -> Iterator[Workers]:
    if not isinstance(address, str) or not address.strip():
        raise ArgumentError(f"Give the scheduler's address, such as tcp://127.0.0.1:8786, not {quote(address)}.")
    distributed = require("distributed", "dask")
    try:
        client = distributed.Client(address, timeout=limits.CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise WorkerError(f"Cannot reach the Dask scheduler at {quote(address)}: {quote(error, 200)}") from None

    def wait(future: Future[bytes]) -> bytes:
        try:
            while True:
                try:
                    return future.result(timeout=limits.WAIT_FOR_WORKER_SECONDS)
                except TimeoutError:
                    if not client.nthreads():
                        raise RuntimeError("it has no workers") from None
        except Exception as error:
            raise WorkerError(
                f"The Dask cluster failed ({printable(repr(error)[:200])}). Each worker needs this exactpc. "
                "Run it again; a study with an output folder resumes."
            ) from None

    def submit(work: Callable[[], T]) -> Callable[[], T]:
        # The scheduler gives a lost worker's work to another.
        future: Future[bytes] = client.submit(_pickled_result, work, pure=False, retries=2)
        return lambda: pickle.loads(wait(future))

    with client:
        yield Workers(submit, max(16, 4 * sum(client.nthreads().values())))
