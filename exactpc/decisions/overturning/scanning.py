"""Tipping points that have no closed form, by a scan in floats."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from exactpc.decisions.overturning.float_model import Array, Flags, FloatModel, Numbers
from exactpc.decisions.overturning.thresholds import Tie

# A voice's entry is moved by these amounts, which reach a factor of about 10^11.
_SCAN = 0.2 * (1.05 ** np.arange(1, 101) - 1)
_BISECTIONS = 50
SCANNED_TIE = 1e-11


@dataclass(frozen=True)
class Scan:
    """Step each of the `chosen` pairs outwards until first place changes, and then bisect."""

    model: FloatModel
    chosen: Numbers

    def _gaps(self, chosen: Numbers, moves: Array) -> Array:
        """How far each alternative is ahead of the present leader."""
        totals = self.model.totals_after_one(chosen, moves)
        return totals - totals[:, self.model.leaders[:1]]

    def _changes(self, gaps: Array) -> Flags:
        """For each alternative, whether it has joined or left first place."""
        changes, leaders = gaps >= 0, self.model.leaders
        changes[..., leaders] = np.abs(gaps[..., leaders]) > SCANNED_TIE
        return changes

    def _narrow_leads(self, gaps: Array, moves: Array, ends: Array) -> Iterator[tuple[int, int, float]]:
        """Climb each peak of a rival's gap that may pass zero unseen. Gives its row, the move before, and its top."""
        before, at, after = gaps[:, :-2], gaps[:, 1:-1], gaps[:, 2:]
        rise = at - np.minimum(before, after)
        peaks = (at >= np.maximum(before, after)) & (rise > SCANNED_TIE) & (at + 2 * rise >= 0)
        peaks[..., self.model.leaders] = False
        rows, starts, rivals = np.nonzero(peaks & (np.arange(1, len(moves) - 1) < ends[:, None])[..., None])
        low, high, each = moves[starts], moves[starts + 2], np.arange(len(rows))
        for _ in range(_BISECTIONS if len(rows) else 0):
            left, right = low + 0.45 * (high - low), low + 0.55 * (high - low)
            first, second = (self._gaps(self.chosen[rows], move)[each, rivals] for move in (left, right))
            low, high = np.where(first < second, left, low), np.where(first < second, high, right)
        leads = (self._gaps(self.chosen[rows], low)[each, rivals] >= 0) & (low * moves[-1] > 0)
        return zip(rows[leads].tolist(), starts[leads].tolist(), low[leads].tolist(), strict=True)

    def _side(self, steps: Array) -> Iterator[tuple[int, Tie]]:
        moves = np.concatenate([[-steps[0], 0], steps])  # one step back shows a peak within the first
        gaps = self._gaps(np.repeat(self.chosen, len(moves)), np.tile(moves, len(self.chosen)))
        gaps = gaps.reshape(len(self.chosen), len(moves), -1)
        changed = np.asarray(self._changes(gaps[:, 2:]).any(axis=2))
        ends = 2 + np.where(changed.any(axis=1), changed.argmax(axis=1), len(steps))
        near, far = moves[ends - 1], np.append(moves, np.inf)[ends]
        for row, start, top in self._narrow_leads(gaps, moves, ends):
            if abs(top) < abs(far[row]):
                near[row], far[row] = moves[max(start, 1)], top
        found = np.flatnonzero(np.isfinite(far))
        near, far, first = near[found], far[found], ends[found] - 2
        for _ in range(_BISECTIONS):
            middle = (near + far) / 2
            past = self._changes(self._gaps(self.chosen[found], middle)).any(axis=1)
            near, far = np.where(past, near, middle), np.where(past, middle, far)
        rivals = self._changes(self._gaps(self.chosen[found], far + steps[0] * 1e-9)).argmax(axis=1)
        for k, step, move, rival in zip(found.tolist(), first, far.tolist(), rivals.tolist(), strict=True):
            yield k, Tie(0.0 if rival in self.model.leaders and not step else move, rival, is_scanned=True)

    def ties(self) -> list[list[Tie]]:
        found: list[list[Tie]] = [[] for _ in self.chosen]
        for side in (1, -1) if len(self.chosen) else ():
            for k, tie in self._side(side * _SCAN):
                found[k].append(tie)
        return [[tie for tie in ties if not tie.move][:1] or ties for ties in found]
