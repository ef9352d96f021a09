"""Whose code a running frame is, and a way to see each frame as it starts."""

import os
import sys
import sysconfig
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import Any, Literal, TypeAlias

# "library" is NumPy and the standard library. "claim" is all code that is not known to treat unknowns as numbers.
Role: TypeAlias = Literal["prover", "package", "sympy", "library", "claim"]
Tracer: TypeAlias = Callable[[FrameType, str, Any], "Tracer | None"]

_GUARDS = os.path.dirname(__file__)
_PROVER = os.path.dirname(_GUARDS) + os.sep
_PACKAGE = os.path.dirname(os.path.dirname(_GUARDS)) + os.sep
_OWN_CLAIMS = os.path.join(_PACKAGE, "paper", "claims") + os.sep, os.path.join(_PROVER, "axioms", "claims.py")
# They only pass a call on, so what they call is called by the claim.
_FORWARDING = (os.path.join(_PACKAGE, "__init__.py"), os.path.join(_GUARDS, "in_a_case.py"))
_IN_SYMPY = os.path.join(_GUARDS, "sympy_functions.py")
_STANDARD = tuple({sysconfig.get_path("stdlib") + os.sep, os.path.dirname(os.__file__) + os.sep})
_LIBRARIES: dict[str, Role] = {"sympy": "sympy", "mpmath": "sympy", "z3": "prover"}
_LIBRARIES |= {"numpy": "library", "lazy_loader": "library"}

# By the `__file__` of a module. A name would not do, since a user's module may be called `statistics`.
ROLES: dict[str | None, Role] = {None: "claim"}


def role_of(namespace: dict[str, Any]) -> Role:
    """The role of the code that has these globals."""
    file = namespace.get("__file__")
    if file not in ROLES:
        ROLES[file] = _role(str(file), str(namespace.get("__name__")).partition(".")[0])
    return ROLES[file]


def _role(file: str, package: str) -> Role:
    if file in _FORWARDING:
        return "library"
    if file == _IN_SYMPY:
        return "sympy"
    if file.startswith(_PACKAGE):
        return "claim" if file.startswith(_OWN_CLAIMS) else "prover" if file.startswith(_PROVER) else "package"
    if package in sys.stdlib_module_names and file.startswith(_STANDARD):
        return "library"
    return _LIBRARIES.get(package, "claim")


def package_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def run_predicate(predicate: Callable[..., object], arguments: tuple[object, ...]) -> object:
    """This frame counts as the claim's, since the claim may be a function of the package."""
    return predicate(*arguments)


def works_for_claim(frame: FrameType | None) -> bool:
    """Whether the frame is the claim's own, or a library's that the claim called."""
    while frame is not None and role_of(frame.f_globals) == "library":
        frame = frame.f_back
    return frame is not None and (role_of(frame.f_globals) == "claim" or frame.f_code is run_predicate.__code__)


def is_in_sympy_function(frame: FrameType) -> bool:
    """Whether the claim called a function of SymPy, and not just an operator of one of its numbers."""
    while frame.f_back is not None and role_of(frame.f_back.f_globals) == "sympy":
        frame = frame.f_back
    is_operator = frame.f_code.co_name.startswith("__") or frame.f_globals["__name__"] == "sympy.core.decorators"
    return not is_operator and works_for_claim(frame.f_back)


@contextmanager
def traced(tracer: Tracer | None) -> Iterator[None]:
    """Replace this thread's trace function for a while."""
    previous = sys.gettrace()
    sys.settrace(tracer)
    try:
        yield
    finally:
        sys.settrace(previous)


def is_beside_the_claim(frame: FrameType) -> bool:
    """An import or a write to the console, which is handed nothing but text."""
    code = frame.f_code
    if code.co_name == "_find_and_load":
        return code.co_filename.startswith("<frozen importlib")
    if code.co_name in ("write", "flush") and code.co_argcount:
        stream = frame.f_locals.get(code.co_varnames[0])
        return stream is sys.stdout or stream is sys.stderr
    return False


def skip(frame: FrameType) -> Tracer:
    """For a trace function to return: it then sees nothing more until this frame ends."""
    tracer = sys.gettrace()

    def resume(_: FrameType, event: str, __: object) -> Tracer:
        if event == "return":
            sys.settrace(tracer)
        return resume

    frame.f_trace_lines = False
    sys.settrace(lambda *_: None)
    return resume
