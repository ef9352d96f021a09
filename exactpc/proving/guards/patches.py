"""Replace attributes of other libraries' classes for as long as some job needs that."""

import threading
from collections.abc import Iterable, Iterator, MutableMapping
from contextlib import contextmanager
from typing import NamedTuple


class Patch(NamedTuple):
    """`owner` is a class, and `name` one of its attributes, or else they are a mapping and one of its keys."""

    owner: type | MutableMapping[object, object]
    name: object
    replacement: object


_ABSENT = object()


class Patches:
    """Jobs in several threads may overlap, so the first one in applies the patches and the last one out undoes them."""

    def __init__(self, patches: Iterable[Patch]) -> None:
        self._patches = list(patches)
        self._originals = [_contents(patch).get(patch.name, _ABSENT) for patch in self._patches]
        self._users: set[object] = set()
        self._lock = threading.RLock()

    @contextmanager
    def applied(self) -> Iterator[None]:
        """Applying takes a millisecond, so a job that runs a claim many times holds this throughout."""
        user = object()
        try:
            with self._lock:
                self._users.add(user)
                if len(self._users) == 1:
                    for patch in self._patches:
                        _put(patch, patch.replacement)
            yield
        finally:
            with self._lock:
                self._users.discard(user)
                if not self._users:
                    for patch, original in zip(self._patches, self._originals, strict=True):
                        _put(patch, original)


def _contents(patch: Patch) -> dict[object, object]:
    return dict(vars(patch.owner).items()) if isinstance(patch.owner, type) else dict(patch.owner)


def _put(patch: Patch, value: object) -> None:
    owner, name, _ = patch
    if not isinstance(owner, type):
        owner.pop(name, None)
        if value is not _ABSENT:
            owner[name] = value
    elif value is not _ABSENT:
        setattr(owner, str(name), value)
    elif name in vars(owner):
        delattr(owner, str(name))
