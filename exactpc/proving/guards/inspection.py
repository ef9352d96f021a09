"""Search a claim's code, and what it names, for what no operator reports.

`is`, type() and id() can tell an unknown from a number. Clocks and random numbers make a claim depend on more than
its arguments.
"""

import datetime
import dis
import enum
import gc
import operator
import os
import pickle
import random
import sys
import time
from collections.abc import Collection, Iterable, Iterator
from functools import cache, lru_cache
from types import BuiltinFunctionType, CodeType, FrameType, FunctionType, ModuleType
from typing import Any, NamedTuple, get_args

from exactpc.proving.guards.frames import package_of, role_of

_BEHIND_ITS_BACK = (type, id, operator.is_, operator.is_not, sys.getrefcount, sys.getsizeof, gc.get_referents)
_BY_IDENTITY = {id(function): function.__name__ for function in _BEHIND_ITS_BACK}
# Any other special name may show what an object is, as `x.__module__` and `object.__repr__(x)` do.
_PLAIN_SPECIAL_NAMES = {"__init__", "__post_init__", "__name__", "__main__"} | {
    name for name, function in vars(operator).items() if isinstance(function, BuiltinFunctionType)
}
_LOADS_GLOBAL = ("LOAD_GLOBAL", "LOAD_NAME", "LOAD_FROM_DICT_OR_GLOBALS")
_LOADS_ATTRIBUTE = ("LOAD_ATTR", "LOAD_METHOD")
_LOADS_VARIABLE = ("LOAD_CONST", "LOAD_FAST", "LOAD_FAST_CHECK", "LOAD_FAST_BORROW", "LOAD_DEREF")


class _CodeSummary(NamedTuple):
    """`identities` has, for each `is`, a global and its attributes that make up one side, or () if none do."""

    identities: list[tuple[str, ...]]
    globals: set[str]
    imports: set[str]
    attributes: set[str]  # with the strings in the code, which getattr could take
    markers: list[object]  # the constants that are a side of an `is`


class Inspection:
    """Remembers what it has cleared, so that each function and object is searched once in a proof."""

    def __init__(self, *predicates: object) -> None:
        self.reads_private_members = False
        self.tells_truths_apart = False  # by `is`, for which SymPy's true is not Python's
        self._predicates = predicates
        self._problems: dict[tuple[int, int], tuple[object, str | None]] = {}
        self._generators: dict[int, tuple[object, object]] = {}

    def has_drawn(self) -> bool:
        """Whether a random generator that outlives a run has moved since the claim first named it."""
        return any(state_of(generator) != state for generator, state in self._generators.values())

    def problem_in(self, frame: FrameType) -> str | None:
        """How the code in this frame might tell an unknown from a number."""
        code, namespace = frame.f_code, frame.f_globals
        if (key := (id(code), id(namespace))) not in self._problems:
            self._problems[key] = (code, namespace), self._inspect(code, frame.f_builtins | namespace)
        return self._problems[key][1]

    def problem_in_predicates(self) -> str | None:
        """For a claim such as `partial(operator.is_, x)`, which runs no code of its own."""
        if (0, 0) not in self._problems:
            self._problems[0, 0] = None, self._problem_within(self._predicates, ())
        return self._problems[0, 0][1]

    def _inspect(self, code: CodeType, namespace: dict[str, object]) -> str | None:
        if code.co_qualname.startswith("__create_fn__."):  # written by `dataclasses`
            return None
        reading = _read(code)
        place = "" if code.co_name.startswith("<") else f" in {code.co_name}()"
        if not all(_is_no_number(path, namespace) for path in reading.identities):
            return f"compares with `is`{place}, which the solver cannot follow; use =="
        if found := [name for name in reading.attributes if _is_revealing(name)]:
            return f"reads {min(found)}{place}, which the solver cannot follow"
        self.tells_truths_apart |= bool(reading.identities) or bool in map(type, reading.markers)
        self.reads_private_members |= any(name[:1] == "_" for name in reading.attributes)
        self.reads_private_members |= "vars" in reading.globals
        named = [namespace.get(name) for name in reading.globals] + [sys.modules.get(name) for name in reading.imports]
        return self._problem_within([*named, *self._predicates], reading.attributes, place)

    def _problem_within(self, things: Iterable[object], names: Collection[str], place: str = "") -> str | None:
        for thing in _all_within(things, names):
            if id(thing) in _BY_IDENTITY:
                return f"calls {_BY_IDENTITY[id(thing)]}(){place}, which the solver cannot follow"
            if (name := changing_call(thing, names)) is not None:
                return f"calls {name}(){place}, and a proof would cover only what that returned this time"
            if is_own_generator(thing) and id(thing) not in self._generators:
                self._generators[id(thing)] = thing, state_of(thing)
        return None


def _is_revealing(name: str) -> bool:
    is_special = name.isidentifier() and name[:2] == name[-2:] == "__" and name.strip("_") != ""
    return name in ("is_", "is_not") or (is_special and name not in _PLAIN_SPECIAL_NAMES)


@lru_cache(maxsize=1024)
def _read(code: CodeType) -> _CodeSummary:
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG" or step.is_jump_target]
    reading = _CodeSummary([], set(), set(), {text for text in code.co_consts if type(text) is str}, [])
    for k, step in enumerate(steps):
        if step.opname in _LOADS_GLOBAL:
            reading.globals.add(step.argval)
        elif step.opname in (*_LOADS_ATTRIBUTE, "IMPORT_FROM"):
            reading.attributes.add(step.argval)
        elif step.opname == "IMPORT_NAME":
            reading.imports.update((step.argval, step.argval.partition(".")[0]))
        elif step.opname == "IS_OP" and _has_constant_side(steps[: k + 1]):
            reading.markers.extend(side.argval for side in steps[k - 2 : k] if _loads_marker(side))
        elif step.opname == "IS_OP":
            reading.identities.append(_right_side(steps[: k + 1]))
    return reading


def _has_constant_side(steps: list[dis.Instruction]) -> bool:
    """After a jump, as in `x is (y if c else None)`, the side may be another."""
    left, right, comparison = steps[-3:]
    if comparison.is_jump_target:
        return False
    return _loads_marker(right) or (
        _loads_marker(left) and right.opname in _LOADS_VARIABLE and not right.is_jump_target
    )


def _loads_marker(step: dis.Instruction) -> bool:
    """No entry is a constant of Python's, but the size of a matrix can be an integer one."""
    return step.opname == "LOAD_CONST" and type(step.argval) is not int


def _right_side(steps: list[dis.Instruction]) -> tuple[str, ...]:
    path: list[str] = []
    for step, following in zip(steps[-2::-1], steps[::-1], strict=False):
        if following.is_jump_target or step.opname not in _LOADS_GLOBAL + _LOADS_ATTRIBUTE:
            break
        path.insert(0, step.argval)
        if step.opname == "LOAD_GLOBAL":
            return tuple(path)
    return ()


def _is_no_number(path: tuple[str, ...], namespace: dict[str, object]) -> bool:
    """Whether the path names a marker such as a member of an enum, which no entry can be."""
    if not path or path[0] not in namespace:
        return False
    value = namespace[path[0]]
    for name in path[1:]:
        if not isinstance(value, ModuleType | type) or name not in vars(value):
            return False
        value = vars(value)[name]
    kind = type(value)
    return kind is object or issubclass(kind, enum.Enum | type) or kind.__module__ == "sympy.logic.boolalg"


def reachable(function: object) -> tuple[list[object], set[str]]:
    """The objects that a function of the user's can get at by name, and the names in the code on the way."""
    things: dict[int, object] = {}
    names: set[str] = set()
    pending = [function]
    while pending:
        for thing in _all_within([pending.pop()], ()):
            if id(thing) not in things and type(thing) is FunctionType and role_of(thing.__globals__) == "claim":
                own = list(names_in(thing.__code__))
                names.update(own)
                pending += (thing.__globals__.get(name) for name in own)
            things[id(thing)] = thing
    return list(things.values()), names


def names_in(code: CodeType) -> Iterator[str]:
    """The globals and attributes that the code names, with those of the functions inside it."""
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from names_in(constant)


def _all_within(things: Iterable[object], names: Collection[str]) -> Iterator[object]:
    """The things, and all that is inside them."""
    pending, seen = list(things), {}
    while pending:
        thing = pending.pop()
        if id(thing) not in seen:
            seen[id(thing)] = thing
            yield thing
            pending += _parts(thing, names)


def _parts(thing: Any, names: Collection[str]) -> Iterator[object]:
    kind = type(thing)
    if issubclass(kind, ModuleType):
        yield from (vars(thing).get(name) for name in names)
    elif kind is FunctionType:  # its code and globals are searched if it runs
        if role_of(thing.__globals__) in ("claim", "library"):
            yield from (thing.__closure__, thing.__defaults__, thing.__kwdefaults__, vars(thing))
    elif issubclass(kind, type):
        for base in filter(lambda base: role_of_class(base) == "claim", thing.__mro__):
            yield from (part for name, part in vars(base).items() if not name.startswith("__") or callable(part))
    elif kind.__module__ == "typing":  # the rest of it leads to caches that hold every other program's types
        yield from get_args(thing)
    elif kind.__name__ == "ndarray":
        yield from thing.flat if thing.dtype == object else ()
    elif role_of_class(kind) in ("claim", "library") and kind is not FrameType:
        yield from gc.get_referents(thing)


def role_of_class(kind: type) -> str:
    module = sys.modules.get(getattr(kind, "__module__", ""))
    if module is None:
        return "claim"
    return "library" if module.__name__ in sys.builtin_module_names else role_of(vars(module))


DRAWS = "draws random numbers, and a proof would cover only those drawn; loop over the choices"

_CLOCKS = ("time", "monotonic", "perf_counter", "process_time", "thread_time", "clock_gettime")
_CALENDARS = ("localtime", "gmtime", "ctime", "asctime", "strftime")
_NAMES = {time: (*_CLOCKS, *(f"{name}_ns" for name in _CLOCKS), *_CALENDARS), os: ("times", "urandom", "getrandom")}
# No trace function sees a call into C, so these are looked for among the things that the running code names.
_CHANGING = {
    id(getattr(module, name)): f"{module.__name__}.{name}"
    for module, names in _NAMES.items()
    for name in names
    if hasattr(module, name)
}
_PRESENT = ("now", "utcnow", "today")


@cache
def _generators() -> tuple[tuple[type, ...], tuple[object, ...]]:
    """Their classes, and the two behind `random` and `numpy.random`."""
    from numpy.random import BitGenerator, Generator, RandomState, mtrand

    return (random.Random, Generator, RandomState, BitGenerator), (vars(random)["_inst"], vars(mtrand)["_rand"])


def changing_call(thing: object, attributes: Collection[str]) -> str | None:
    """The name of the clock or source of chance that `thing` is, or has as one of these attributes."""
    if type(thing) is BuiltinFunctionType and issubclass(type(thing.__self__), type):
        attributes, thing = (thing.__name__,), thing.__self__
    if issubclass(type(thing), type) and datetime.date in getattr(thing, "__mro__", ()):
        return next((f"datetime.{name}" for name in _PRESENT if name in attributes), None)
    return _CHANGING.get(id(thing))


def is_own_generator(thing: object) -> bool:
    """Whether it is a generator with a state, other than those behind `random` and `numpy.random`."""
    kind, (kinds, shared) = type(thing), _generators()
    has_state = issubclass(kind, kinds) and not issubclass(kind, random.SystemRandom)
    return has_state and not any(thing is other for other in shared)


def state_of(generator: object) -> object:
    return random.Random.getstate(generator) if isinstance(generator, random.Random) else pickle.dumps(generator)


def shared_state() -> object:
    return [*map(state_of, _generators()[1])]


def draws_from_the_system(frame: FrameType) -> bool:
    """For a library's frame. A generator without a seed does so too."""
    package, name = package_of(frame), frame.f_code.co_qualname
    if package == "random":
        return name.startswith("SystemRandom.") or (name == "Random.seed" and frame.f_locals.get("a") is None)
    return package == "uuid" and name in ("uuid1", "uuid4")
