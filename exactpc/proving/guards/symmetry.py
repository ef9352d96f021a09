"""Prove a claim only where the rivals' weights are in descending order, if it cannot tell the rivals apart.

Such a claim reads nothing but quantities that stay the same when the alternatives other than the promoted one are
renumbered. Every matrix can be renumbered into that order, and the claim then takes the same steps on both.
Whether it reads anything else is watched in every case, and one such reading discards the whole attempt.
"""

from collections.abc import Callable, Mapping
from itertools import pairwise
from types import FrameType

from exactpc.manipulation.promotion import SHIFT_METHODS, promote
from exactpc.manipulation.results import Outcome, Promotion
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.measures.consistency import is_consistent
from exactpc.measures.frobenius import frobenius_norm
from exactpc.measures.inconsistency import geometric_consistency_index, koczkodaj_index, relative_error
from exactpc.measures.stability import arsi, rsi
from exactpc.proving.guards.frames import works_for_claim


def _members(kind: type, names: str) -> list[Callable[..., object]]:
    members = (vars(kind)[name] for name in names.split())
    return [getattr(member, "fget", None) or getattr(member, "func", member) for member in members]


# A promotion's quantities here depend only on the sorted weights. Its matrix, `left_scale` and `changes` do not:
# of two rivals that tie, the earlier is dealt with first, and their rows differ.
_BLIND = {
    id(function.__code__)
    for function in (
        *_members(Matrix, "n __len__ bound"),
        *_members(Outcome, "distance distance_squared arsi ranked_by"),
        *_members(Promotion, "steps margin bound original"),
        *(is_consistent, frobenius_norm, arsi, koczkodaj_index, geometric_consistency_index, relative_error),
    )
}


class StartAgain(BaseException):
    """The cases so far are to be dropped. It is raised only between runs of the claim."""


class Symmetry:
    """Watches the claim's calls of the package. The first alternative that it promotes is the `anchor`."""

    def __init__(self) -> None:
        self.anchor: int | None = None
        self.broken = False
        self.in_use = False

    def after_run(self, saw_inside: bool) -> None:
        self.broken |= saw_inside
        if (usable := self.anchor is not None and not self.broken) != self.in_use:
            self.in_use = usable
            raise StartAgain

    def on_package(self, frame: FrameType) -> None:
        if not self.broken and works_for_claim(frame.f_back) and not self._is_blind(frame):
            self.broken = True

    def _is_blind(self, frame: FrameType) -> bool:
        code = frame.f_code
        if code is promote.__code__:
            return self._promotes_anchor(frame.f_locals)
        if code is rsi.__code__:
            return frame.f_locals["i"] is None
        return id(code) in _BLIND

    def _promotes_anchor(self, given: Mapping[str, object]) -> bool:
        matrix, p, method = given["A"], given["p"], given["method"]
        if type(matrix) is not Matrix or type(method) is not str or type(p) not in (str, int):
            return False
        if type(p) is str and p in matrix.labels:
            p = matrix.labels.index(p)
        if self.anchor is None and type(p) is int and 0 <= p < matrix.n:
            self.anchor = p
        is_shift = method in SHIFT_METHODS and given["within"] is None and given["ranking"] == "geometric-mean"
        return is_shift and p == self.anchor

    def leaves_out(self, matrix: Matrix) -> bool:
        """Whether the matrix is covered by a renumbering of it, whose rivals are in order."""
        if not self.in_use:
            return False
        table = table_of(matrix)
        rivals = [weight for k, weight in enumerate(table.weights) if k != self.anchor]
        return any(table.arithmetic.exceeds(later, earlier) for earlier, later in pairwise(rivals))
