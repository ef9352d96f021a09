"""The alternatives that a claim names, and the labels and weights through which it names them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from exactpc import limits
from exactpc.errors import is_whole_number
from exactpc.matrix.labels import OpenLabels
from exactpc.proving.all_sizes.size import N, outside, whole_polynomial
from exactpc.proving.exploring.cases import Case


@dataclass(frozen=True)
class Layout:
    """The first `front` and the last `back` alternatives are named. With `norms`, the others' entries count too."""

    front: int = 0
    back: int = 0
    norms: bool = False

    @property
    def places(self) -> range:
        """Those at the back are negative, as in a list."""
        return range(-self.back, self.front)

    @property
    def named(self) -> int:
        return self.front + self.back


class FromEnd(int):
    """A position that counts from the end, and that the package, not the claim, has worked out."""


class Naming:
    """One run's use of a layout. To ask for more than it has ends the run, and tells `widen` what is needed."""

    def __init__(self, case: Case, layout: Layout, widen: Callable[[Layout], None]) -> None:
        self.case, self.layout, self._widen = case, layout, widen

    def outside(self, action: str) -> NoReturn:
        outside(self.case, action)

    def _require(self, layout: Layout) -> None:
        if layout.named > limits.MAX_NAMED_POSITIONS:
            self.outside(f"reaches more than {limits.MAX_NAMED_POSITIONS} positions, counted from the two ends")
        if layout != self.layout:
            self._widen(layout)
            self.case.escape("the claim needs more unknowns")

    def require_norms(self) -> None:
        self._require(replace(self.layout, norms=True))

    def named(self, place: int) -> int:
        layout = self.layout
        if place not in layout.places:
            self._require(replace(layout, front=max(layout.front, place + 1), back=max(layout.back, -place)))
        return place

    def place(self, index: object) -> int:
        """The place that an integer, or A.n less an integer, stands for."""
        if is_whole_number(index):
            return self.named(int(index))
        polynomial = whole_polynomial(index)
        offset = None if polynomial is None else (polynomial - N).as_constant()
        if offset is None or offset >= 0:
            self.outside("gives a position that is neither a whole number nor A.n less one")
        return FromEnd(self.named(int(offset)))


class _Unlisted:
    """Has an item for each alternative, and so cannot be listed, counted, compared or printed."""

    _what: str

    def __init__(self, naming: Naming) -> None:
        self._naming = naming

    def _refuse(self, *_: object) -> NoReturn:
        self._naming.outside(f"goes through all the {self._what}, and not just a few by their positions")

    __iter__ = __reversed__ = __len__ = __contains__ = __hash__ = __repr__ = __reduce_ex__ = _refuse
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __add__ = __radd__ = __mul__ = __rmul__ = _refuse

    def __getattr__(self, _: str) -> NoReturn:
        self._refuse()

    # isinstance reads this, and would otherwise tell that it is no tuple.
    __class__ = property(_refuse)


class Labels(_Unlisted, OpenLabels):
    _what = "alternatives"

    def _is_alike(self, other: object) -> bool:
        return type(other) is Labels or self._refuse()

    def _differs(self, other: object) -> bool:
        return not self._is_alike(other)

    __eq__, __ne__, __hash__ = _is_alike, _differs, _Unlisted._refuse  # type: ignore[assignment]

    def position(self, alternative: object) -> int:
        if type(alternative) is str and re.fullmatch(r"e[1-9][0-9]{0,5}", alternative):
            return self._naming.named(int(alternative[1:]) - 1)
        if is_whole_number(alternative) and int(alternative) < 0:
            self._naming.outside("gives a negative position; the last alternative is A.n - 1")
        return self._naming.place(alternative)

    def __getitem__(self, index: object) -> str:
        if type(index) is FromEnd:  # only for the package's messages
            return f"e(n - {-1 - index})"
        if (place := self._naming.place(index)) < 0:
            self._naming.outside("reads a label that depends on n")
        return f"e{place + 1}"


class Weights(_Unlisted):
    _what = "weights"

    def __init__(self, naming: Naming, weight: Callable[[int], Any]) -> None:
        self._naming, self._weight = naming, weight

    def __getitem__(self, index: object) -> Any:
        if type(index) is not slice:
            return self._weight(self._naming.place(index))
        parts = (0 if index.start is None else index.start, index.stop, 1 if index.step is None else index.step)
        if not all(type(part) is int and part >= 0 for part in parts):
            self._refuse()
        return tuple(self._weight(self._naming.named(k)) for k in range(*parts))


# A match statement then asks for the length, as it would of a tuple.
Sequence.register(Labels)
Sequence.register(Weights)
