"""Notice that a function changes something outside itself.

A traced function runs once where the real one runs for every position. That is the same only if it keeps no state.
"""

import gc
from collections.abc import Iterator
from functools import lru_cache
from types import CodeType, FrameType, FunctionType, GeneratorType, ModuleType

from exactpc.proving.guards.frames import role_of
from exactpc.proving.guards.inspection import role_of_class

_IMMUTABLE = (int, float, str, bytes, bool, type(None), CodeType, FrameType)


class Snapshot:
    """All that some functions can reach through their closures, defaults and the globals that they name."""

    def __init__(self, *functions: object) -> None:
        self._functions = functions
        # Holding the things keeps their ids from being used again.
        self._things, self._state = _survey(functions)

    def has_changed(self) -> bool:
        return _survey(self._functions)[1] != self._state


def _survey(roots: tuple[object, ...]) -> tuple[list[object], list[object]]:
    things: dict[int, object] = {}
    state: list[object] = []
    names: set[str] = set()
    pending, modules = list(roots), []
    while pending:
        thing = pending.pop()
        if id(thing) in things:
            continue
        things[id(thing)] = thing
        if type(thing) is ModuleType:
            modules += [thing] * (role_of(vars(thing)) == "claim")
        elif type(thing) not in _IMMUTABLE:
            parts = list(_parts(thing, names))
            state += [*map(id, parts), _hidden_state(thing)]
            pending += parts
        if not pending:  # a module may be reached before the code that names its members
            members = [vars(module).get(name) for module in modules for name in sorted(names)]
            state += map(id, members)
            pending = [member for member in members if id(member) not in things]
    return list(things.values()), state


@lru_cache(maxsize=1024)
def _names_in(code: CodeType) -> tuple[str, ...]:
    inner = (name for constant in code.co_consts if type(constant) is CodeType for name in _names_in(constant))
    return *code.co_names, *inner


def _parts(thing: object, names: set[str]) -> Iterator[object]:
    if type(thing) is FunctionType:
        yield from (thing.__closure__, thing.__defaults__, thing.__kwdefaults__)
        if role_of(thing.__globals__) == "claim":
            names.update(_names_in(thing.__code__))
            yield from (thing.__globals__.get(name) for name in _names_in(thing.__code__))
            yield vars(thing)
    elif type(thing) is type(_names_in):  # a cache changes no result
        yield vars(thing)["__wrapped__"]
    elif issubclass(type(thing), type):
        for base in type.mro(thing) if type(thing) is type else getattr(thing, "__mro__", ()):
            yield from vars(base).values() if role_of_class(base) == "claim" else ()
    elif type(thing).__name__ == "ndarray":
        yield from thing.flat if thing.dtype == object else ()  # type: ignore[attr-defined]
    elif role_of_class(type(thing)) in ("claim", "library") or type(thing).__name__.startswith("Mutable"):
        yield from gc.get_referents(thing)


def _hidden_state(thing: object) -> object:
    """What the garbage collector does not see. An iterator's place cannot be read in general, so it always differs."""
    kind = type(thing)
    if kind is dict:
        return tuple(map(id, thing))  # type: ignore[call-overload]
    if kind is GeneratorType or (hasattr(kind, "__next__") and role_of_class(kind) == "library"):
        return object()
    if kind.__name__ in ("ndarray", "array"):
        return thing.tobytes()  # type: ignore[attr-defined]
    return bytes(thing) if isinstance(kind, type) and kind is bytearray else None  # type: ignore[call-overload]
