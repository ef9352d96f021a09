"""Watch the code that runs under a claim on unknowns, and every exception raised there."""

from __future__ import annotations

import dis
import gc
import pickle
import random
import sys
import threading
from collections.abc import Callable
from types import FrameType, TracebackType
from typing import Any

from exactpc.arithmetic.algebra import NoExactFormError
from exactpc.errors import ExactPCError, printable
from exactpc.matrix.cells import EmptyCellError, NotReciprocalError
from exactpc.proving.frames import ROLES, Tracer, is_beside_the_claim, package_of, role_of, skip
from exactpc.proving.inspection import Inspection

# An unknown cannot cause these: as a key, an index or a divisor that may be zero, it escapes by itself.
_HARMLESS = (LookupError, StopIteration, ArithmeticError)
# The package raises and catches these on the strength of comparisons, or of cells that hold no unknown.
_HARMLESS_IN_PACKAGE = (NotReciprocalError, EmptyCellError, NoExactFormError)
_OUT_OF_SIGHT = {"threading", "concurrent", "multiprocessing", "queue"}
_HANDS_OVER = {"start", "submit", "wait", "put"}


class Watch:
    """After the `with` block, `problem` says what was seen that might tell an unknown from a number.

    It completes the sentence "the claim ...". The run is not cut short, so that its cases can still be searched for
    a counterexample. `on_package` is called with each frame of the package as it starts.
    """

    def __init__(self, inspection: Inspection | None = None, on_package: Callable[[FrameType], None] | None = None):
        self._inspection = inspection or Inspection()
        self._on_package = on_package
        self._collecting = False
        self._thread = threading.get_ident()
        self.problem = self._inspection.problem_in_predicates()

    def __enter__(self) -> Watch:
        self._chance = _state_of_chance()
        self._previous, self._tracer = sys.gettrace(), self._new_tracer()
        gc.callbacks.insert(0, self._collection_starts)
        gc.callbacks.append(self._collection_ends)
        sys.settrace(self._tracer)
        return self

    def __exit__(self, *_: object) -> None:
        # Python drops a trace function that raises, as it does when the stack is full.
        if sys.gettrace() is not self._tracer:
            self._note("could not be watched to its end: it recurses too deeply, or starts a debugger")
        sys.settrace(self._previous)
        gc.callbacks.remove(self._collection_starts)
        gc.callbacks.remove(self._collection_ends)
        del self._tracer
        if _state_of_chance() != self._chance:
            self._note("draws random numbers, and a proof would cover only those drawn; loop over the choices")

    # The collector runs other programs' finalisers and callbacks in the middle of the claim.

    def _collection_starts(self, *_: object) -> None:
        self._collecting = threading.get_ident() == self._thread

    def _collection_ends(self, phase: str, _: object) -> None:
        self._collecting &= phase == "start"

    def _note(self, problem: str | None) -> None:
        if not self._collecting:
            self.problem = self.problem or problem

    def _new_tracer(self) -> Tracer:
        known, on_package, on_event = ROLES.get, self._on_package, self._on_event

        def on_call(frame: FrameType, _: str, __: object) -> Tracer | None:
            role = known(frame.f_globals.get("__file__")) or role_of(frame.f_globals)
            if role == "prover" or role == "sympy":
                return None
            if role == "package":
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


def _state_of_chance() -> object:
    """That of the generators behind `random` and `numpy.random`."""
    from numpy.random import get_state

    return random.getstate(), pickle.dumps(get_state(legacy=False))


def _is_claim(frame: FrameType) -> bool:
    return role_of(frame.f_globals) == "claim"


def _problem_in_library(frame: FrameType) -> str | None:
    package = package_of(frame)
    if package in _OUT_OF_SIGHT and frame.f_code.co_name in _HANDS_OVER:
        return "hands work to another thread or process, where it cannot be watched"
    if package == "inspect" and frame.f_back is not None and _is_claim(frame.f_back):
        return "uses the module inspect, which the solver cannot follow"
    return None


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
