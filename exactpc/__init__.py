"""Exact work on pairwise comparison matrices.

>>> import exactpc as pc
>>> pc.promote(pc.sample("paper"), "e4").distance_squared
400

The names in `__all__` and the module `strategies` are the public interface. Other submodules are internal.
"""

import lazy_loader

from exactpc.support.versions import RELEASE

__version__ = RELEASE
_load, _, _names = lazy_loader.attach_stub(__name__, __file__)
__all__ = [name for name in _names if name != "strategies"]


def __getattr__(name: str) -> object:
    value = globals()[name] = _load(name)  # kept, since a lookup costs as much as a small computation
    return value


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
