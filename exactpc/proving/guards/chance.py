"""Clocks and random numbers, which make a claim depend on more than its arguments."""

import datetime
import os
import pickle
import random
import time
from collections.abc import Collection
from functools import cache
from types import BuiltinFunctionType, FrameType

from exactpc.proving.guards.frames import package_of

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
