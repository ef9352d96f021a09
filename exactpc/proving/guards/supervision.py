"""Make the time limit and Ctrl-C hold, whatever a claim or the solver is doing.

The work runs in a thread of its own while the caller only waits. Python raises KeyboardInterrupt in the main
thread, so it can land neither in a claim's `except` nor in a `__del__` of z3, where it would be lost.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import ContextVar, copy_context
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from exactpc.proving.guards.frames import package_of, role_of
from exactpc.support.remembering import no_collection

if TYPE_CHECKING:
    from z3 import BoolRef, CheckSatResult, Solver

T = TypeVar("T")

_POLL_SECONDS = 0.02
# Work that watches the clock itself gets this long to hand in what it has.
_GRACE_SECONDS = 0.3
_STOPPING_SECONDS = 0.25
_PATIENT_SECONDS = 0.1
_MOST_STOPS = 8


class Stopped(BaseException):
    """Ends work whose result is no longer wanted."""

    def __init__(self) -> None:
        # A claim that catches every exception cannot be ended, so its thread is put to sleep for good.
        # That waits until it is in its own code, where it holds none of the package's locks.
        if (job := _JOB.get()) is not None:
            job.stops += 1
            if job.stops > _MOST_STOPS and role_of(sys._getframe(1).f_globals) == "claim":
                job.is_asleep = True
                threading.Event().wait()


class _Job(Generic[T]):
    def __init__(self, work: Callable[[], T]) -> None:
        self.results: list[T] = []
        self.error: BaseException | None = None
        self.stopping = False
        self.stops = 0
        self.is_asleep = False
        self.interrupt: Callable[[], None] | None = None
        self._running = threading.Lock()
        self._running.acquire()
        self._done = False
        self.thread = threading.Thread(target=copy_context().run, args=(self._run, work), name="exactpc", daemon=True)

    def _run(self, work: Callable[[], T]) -> None:
        with suppress(Stopped):
            try:
                _JOB.set(self)
                checkpoint()
                self.results.append(work())
            except Stopped:
                pass
            except BaseException as error:
                self.error = error
            finally:
                self._done = True
                self._running.release()

    def ends_within(self, seconds: float) -> bool:
        # Short waits, because a signal that reaches another thread does not wake this one.
        deadline = time.monotonic() + seconds
        while not self._done and time.monotonic() < deadline:
            self._running.acquire(timeout=_POLL_SECONDS)
        return self._done

    def stop(self) -> None:
        """A thread that sleeps or is inside a library is left behind, and ends when it next runs Python code."""
        self.stopping = True
        if not self._done and self.thread.ident is not None:
            threading.Thread(target=self._insist, args=(self.thread.ident,), name="exactpc", daemon=True).start()
            self.ends_within(_STOPPING_SECONDS)

    def _insist(self, thread: int) -> None:
        # Work that reaches a checkpoint ends more cleanly than by an exception from outside, so it gets a moment.
        forcing_from = time.monotonic() + _PATIENT_SECONDS
        _silence_lost_stops()
        while not self._done and not self.is_asleep:
            if (interrupt := self.interrupt) is not None:
                with suppress(Exception):  # z3 reports the interruption as an error of its own
                    interrupt()
            elif time.monotonic() > forcing_from and _can_be_stopped(thread) and not self._done:
                _raise_in(thread)
            time.sleep(_POLL_SECONDS)


def _silence_lost_stops() -> None:
    """A stop that lands in a finaliser is lost, and sent again. Only that loss is kept from being printed."""
    previous = sys.unraisablehook

    def hook(unraisable: "sys.UnraisableHookArgs") -> None:
        if unraisable.exc_type is not Stopped:
            previous(unraisable)

    if getattr(previous, "__module__", None) != __name__:
        sys.unraisablehook = hook


class _DeliveredError(Exception):
    pass


def _raise_in(thread: int) -> None:
    send, own = ctypes.pythonapi.PyThreadState_SetAsyncExc, ctypes.c_ulong(threading.get_ident())
    with suppress(_DeliveredError):
        send(ctypes.c_ulong(thread), ctypes.py_object(Stopped))
        # In Python 3.11 every traced thread stalls until some such exception is delivered, and that thread may sleep.
        send(own, ctypes.py_object(_DeliveredError))
        while True:
            time.sleep(0)


def _can_be_stopped(thread: int) -> bool:
    """An exception could upset z3's reference counts, or leave a module half loaded. `checked` stops z3."""
    # In Python 3.11 a collection inside `f_back` lets that thread run on, and then freed memory is read.
    with no_collection():
        frame = sys._current_frames().get(thread)
        while frame is not None and package_of(frame) not in ("z3", "importlib", "_frozen_importlib"):
            if frame.f_code is _Job._run.__code__:
                return True
            frame = frame.f_back
    return False


_JOB: ContextVar[_Job[Any] | None] = ContextVar("supervised job", default=None)


def supervised(work: Callable[[], T], seconds: float, expired: Callable[[], T]) -> T:
    """The result of `work`, or that of `expired` if it is still running a moment after `seconds`."""
    job = _Job(work)
    try:
        job.thread.start()
        job.ends_within(seconds + _GRACE_SECONDS)
    finally:
        error = job.error
        job.stop()
    if error is not None:
        raise error
    return job.results[0] if job.results else expired()


def checkpoint() -> None:
    if (job := _JOB.get()) is not None and job.stopping:
        raise Stopped


def checked(solver: "Solver", *assumptions: "BoolRef") -> "CheckSatResult":
    """`solver.check()` for a z3 solver, such that the supervisor can interrupt it."""
    if (job := _JOB.get()) is None:
        return solver.check(*assumptions)
    if not hasattr(solver, "leaves_ctrl_c_to_python"):
        solver.set(ctrl_c=False)
        solver.leaves_ctrl_c_to_python = True
    checkpoint()
    job.interrupt = solver.ctx.interrupt
    try:
        return solver.check(*assumptions)
    finally:
        job.interrupt = None
        checkpoint()
