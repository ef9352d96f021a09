"""Watch the code that runs under a claim on unknowns, and every exception raised there."""

from __future__ import annotations

import dis
import gc
import sys
import threading
from collections import OrderedDict
from collections.abc import Callable
from functools import partial
from types import FrameType, TracebackType
from typing import Any

from exactpc.arithmetic.algebra import NoExactFormError
from exactpc.errors import ExactPCError, printable
from exactpc.matrix.cells.grid import EmptyCellError, NotReciprocalError
from exactpc.proving.guards.frames import ROLES, Tracer, is_beside_the_claim, package_of, role_of, skip, works_for_claim
from exactpc.proving.guards.inspection import DRAWS, Inspection, draws_from_the_system, shared_state

# An unknown cannot cause these: as a key, an index or a divisor that may be zero, it escapes by itself.
_HARMLESS = (LookupError, StopIteration, ArithmeticError)
# The package raises and catches these on the strength of comparisons, or of cells that hold no unknown.
_HARMLESS_IN_PACKAGE = (NotReciprocalError, EmptyCellError, NoExactFormError)
# Unknowns stand for all reals, and these members tell a rational from an irrational one.
_ABOUT_WRITING = {"arithmetic", "symbols"}
# On real matrices these give floats, which compare to Python's truths. Unknowns compare to SymPy's.
_IN_FLOATS = {"consistency_index", "consistency_ratio", "column_means"}
_OUT_OF_SIGHT = {"threading", "concurrent", "multiprocessing", "queue"}
_HANDS_OVER = {"start", "submit", "wait", "put"}


class _Collector:
    """The garbage collector runs other programs' finalisers and callbacks in the middle of the claim.

    The callbacks here are all written in C. Ctrl-C or a timeout could land in one written in Python, and be lost.
    """

    def __init__(self) -> None:
        # Each has the phase that it last heard of at its end. One hears before all other callbacks, and one after.
        self._phases = first, last = [OrderedDict.fromkeys(("start", "stop")) for _ in range(2)]
        # The details of each phase, as any thread last got them, and as this one did.
        self._anywhere: dict[str, object] = {}
        self._here = threading.local()
        self._first: list[Callable[..., None]] = [
            self._anywhere.__setitem__,
            partial(setattr, self._here),
            first.move_to_end,
        ]
        self._last: Callable[..., None] = last.move_to_end

    def attach(self) -> None:
        gc.callbacks[:0] = self._first
        gc.callbacks.append(self._last)

    def detach(self) -> None:
        for callback in (*self._first, self._last):
            gc.callbacks.remove(callback)

    def is_running_here(self) -> bool:
        is_running = any(next(reversed(phases)) == "start" for phases in self._phases)
        return is_running and getattr(self._here, "start", False) is self._anywhere.get("start")


class Watch:
    """After the `with` block, `problem` says what was seen that might tell an unknown from a number.

    It completes the sentence "the claim ...". The run is not cut short, so that its cases can still be searched for
    a counterexample. `on_package` is called with each frame of the package as it starts.
    """

    def __init__(self, inspection: Inspection | None = None, on_package: Callable[[FrameType], None] | None = None):
        self._inspection = inspection or Inspection()
        self._on_package = on_package
        self._collector = _Collector()
        self._in_floats: str | None = None
        self.problem = self._inspection.problem_in_predicates()

    def __enter__(self) -> Watch:
        self._chance = shared_state()
        self._previous, self._tracer = sys.gettrace(), self._new_tracer()
        self._collector.attach()
        sys.settrace(self._tracer)
        return self

    def __exit__(self, *_: object) -> None:
        # Python drops a trace function that raises, as it does when the stack is full.
        if sys.gettrace() is not self._tracer:
            self._note("could not be watched to its end: it recurses too deeply, or starts a debugger")
        sys.settrace(self._previous)
        self._collector.detach()
        del self._tracer
        if shared_state() != self._chance or self._inspection.has_drawn():
            self._note(DRAWS)
        if self._in_floats and self._inspection.tells_truths_apart:
            self._note(f"uses `is` beside {self._in_floats}(), which the solver cannot follow; leave out `is True`")

    def _note(self, problem: str | None) -> None:
        if problem is not None and not self._collector.is_running_here():
            self.problem = self.problem or problem

    def _new_tracer(self) -> Tracer:
        known, on_package, on_event = ROLES.get, self._on_package, self._on_event

        def on_call(frame: FrameType, _: str, __: object) -> Tracer | None:
            role = known(frame.f_globals.get("__file__")) or role_of(frame.f_globals)
            if role == "prover" or role == "sympy":
                return None
            if role == "package":
                if frame.f_code.co_name in _ABOUT_WRITING and works_for_claim(frame.f_back):
                    self._note(f"reads .{frame.f_code.co_name}, which depends on how a matrix's entries are written")
                if frame.f_code.co_name in _IN_FLOATS:
                    self._in_floats = frame.f_code.co_name
                if on_package is not None:
                    on_package(frame)
            elif is_beside_the_claim(frame):
                return skip(frame)
            elif role == "claim":
                self._note(self._inspection.problem_in(frame))
            else:
                self._note(_problem_in_library(frame))
            if role != "claim" and not frame.f_code.co_exceptiontable:  # it can catch nothing
                return None
            frame.f_trace_lines = False
            return on_event

        return on_call

    def _on_event(self, frame: FrameType, event: str, details: Any) -> Tracer:
        if event == "exception":
            _, error, traceback = details
            if isinstance(error, Exception) and not _is_harmless(error, frame, traceback):
                self._note(f"meets {_described(error)}, which an unknown may have caused; do not catch it")
        return self._on_event


def _is_claim(frame: FrameType) -> bool:
    return role_of(frame.f_globals) == "claim"


def _problem_in_library(frame: FrameType) -> str | None:
    package = package_of(frame)
    if package in _OUT_OF_SIGHT and frame.f_code.co_name in _HANDS_OVER:
        return "hands work to another thread or process, where it cannot be watched"
    if package == "inspect" and frame.f_back is not None and _is_claim(frame.f_back):
        return "uses the module inspect, which the solver cannot follow"
    return DRAWS if draws_from_the_system(frame) and works_for_claim(frame) else None


def _is_harmless(error: Exception, frame: FrameType, traceback: TracebackType | None) -> bool:
    if isinstance(error, _HARMLESS) and not isinstance(error, ExactPCError):
        return True
    if isinstance(error, AttributeError) and type(error.obj) in (tuple, list):  # as when NumPy looks for a method
        return True
    if isinstance(error, _HARMLESS_IN_PACKAGE) and role_of(frame.f_globals) == "package":
        return True
    if role_of(frame.f_globals) == "library" and _serves_sympy_or_prover(frame):
        return True
    while traceback is not None and traceback.tb_next is not None:
        traceback = traceback.tb_next
    # A `raise` of the claim's own is reached through comparisons, like any other of its statements.
    return (
        traceback is not None
        and _is_claim(traceback.tb_frame)
        and dis.opname[traceback.tb_frame.f_code.co_code[traceback.tb_lasti]] == "RAISE_VARARGS"
    )


def _serves_sympy_or_prover(frame: FrameType) -> bool:
    while role_of(frame.f_globals) == "library" and frame.f_back is not None:
        frame = frame.f_back
    return role_of(frame.f_globals) in ("sympy", "prover")


def _described(error: Exception) -> str:
    """The message is taken only if it is ready, since writing out an unknown is an escape."""
    message = error.args[0] if len(error.args) == 1 and type(error.args[0]) is str else ""
    return f"{type(error).__name__}{message and f' ({printable(message[:120])})'}"
