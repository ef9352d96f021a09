"""The nearest value of each judgment, and of each criterion's share, at which first place changes."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from exactpc import limits
from exactpc.arithmetic import functions
from exactpc.arithmetic.base import Arithmetic, Result
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.functions import simplest
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.decisions.overturning.float_model import Array, Flags, FloatModel, Judgment, Numbers, model_of
from exactpc.decisions.overturning.results import TippingPoint, TippingPoints, node_of
from exactpc.decisions.overturning.thresholds import Duel, has_closed_form
from exactpc.errors import LimitError
from exactpc.matrix.entries import table_of

# Where there is no closed form, a voice's entry is moved by these amounts, which reach a factor of about 10^11.
_SCAN = 0.2 * (1.05 ** np.arange(1, 101) - 1)
_BISECTIONS = 50
_SCANNED_TIE = 1e-11
_CHECKED_TIE = 1e-8


class Tie(NamedTuple):
    """After this move of a voice's entry, the rival shares first place."""

    move: Result
    rival: int
    is_scanned: bool = False


def _duels(synthesis: Synthesis, purpose: str) -> list[Duel]:
    synthesis.require_numbers(purpose)
    arithmetic, leader = synthesis.arithmetic, synthesis.ranking[0][0]
    return [Duel(synthesis, arithmetic, leader, q) for group in synthesis.ranking for q in group if q != leader]


def _nearest(arithmetic: Arithmetic, ties: Sequence[Tie]) -> list[Tie]:
    """The nearest on each side, or the present tie alone."""
    nearest: dict[int, Tie] = {}
    for tie in ties:
        side = functions.sign(tie.move)
        if side not in nearest or arithmetic.apparent_sign(nearest[side].move - tie.move) == side != 0:
            nearest[side] = tie
    return [nearest[0]] if 0 in nearest else list(nearest.values())


def share_points(synthesis: Synthesis) -> TippingPoints:
    duels, labels, points = _duels(synthesis, "a tipping point"), synthesis.tree.alternatives, []
    arithmetic = duels[0].arithmetic
    for node in (node for node in synthesis.nodes if len(node.children) > 1):
        for k, (child, old) in enumerate(zip(node.children, synthesis.local[node.number], strict=True)):
            shares = {duel.rival: share for duel in duels if (share := duel.share(node, k)) is not None}
            for move, rival, _ in _nearest(arithmetic, [Tie(share - old, rival) for rival, share in shares.items()]):
                _require_tie(
                    totals_with_share(synthesis, node.number, k, rough_float(shares[rival])),
                    duels[0].leader,
                    rival,
                    1.0,
                )
                values = simplest(old), simplest(shares[rival])
                points.append(
                    TippingPoint(child.label, child.path, None, None, labels[rival], abs(rough_float(move)), values)
                )
    return TippingPoints(sorted(points, key=lambda point: point.distance))


def totals_with_share(synthesis: Synthesis, number: int, k: int, share: float) -> Array:
    """The root's totals, worked out again in floats from the leaves."""
    found: dict[Node, Array] = {}
    for node in reversed(synthesis.nodes):
        values = np.array(
            [rough_float(x) for x in (synthesis.local if node.children else synthesis.totals)[node.number]]
        )
        if node.number == number:
            values[k] = 0
            values *= (1 - share) / values.sum()
            values[k] = share
        found[node] = values @ [found[child] for child in node.children] if node.children else values
    return found[synthesis.nodes[0]]


def _require_tie(totals: Array, leader: int, rival: int, scale: float) -> None:
    if not totals.max() - min(totals[leader], totals[rival]) <= _CHECKED_TIE * max(scale, np.abs(totals).max()):
        raise LimitError("A tipping point could not be confirmed in floats. Use judgments of a more moderate size.")


def judgment_points(synthesis: Synthesis) -> TippingPoints:
    if synthesis.is_one_matrix:  # every synthesis is then the same, and this one is linear
        synthesis = replace(synthesis, rule="multiplicative")
    duels = _duels(synthesis, "a tipping point")
    if (equations := synthesis.judgment_count * len(duels)) > limits.MAX_TIPPING_EQUATIONS:
        raise LimitError(
            f"The tipping points need {equations:,} equations, one for each judgment and rival; the limit is "
            f"{limits.MAX_TIPPING_EQUATIONS:,}. Drop the weakest alternatives with without."
        )
    model, arithmetic = model_of(synthesis, "a list of tipping points"), duels[0].arithmetic
    # The members of a group all move the same entry of its mean.
    entries = {
        (judgment.node, judgment.voice, judgment.i, judgment.j): k
        for k, judgment in enumerate(map(model.judgment, range(model.count)))
    }
    ties = {
        entry: _nearest(arithmetic, [Tie(move, duel.rival) for duel in duels for move in duel.moves(*entry)])
        for entry in entries
        if has_closed_form(synthesis, *entry[:2])
    }
    open_entries = [entry for entry in entries if entry not in ties]
    if open_entries and any(not duel.is_tied and rough_float(duel.gaps[0]) < _SCANNED_TIE for duel in duels):
        raise LimitError(
            "The winner's lead is too narrow for floats, in which some of these tipping points must be sought."
        )
    scanned = _Scan(model, np.array([entries[entry] for entry in open_entries], dtype=int)).ties()
    ties |= dict(zip(open_entries, scanned, strict=True))
    found = [
        (number, tie, point)
        for number, judgment in enumerate(map(model.judgment, range(model.count)))
        for tie in ties[judgment.node, judgment.voice, judgment.i, judgment.j]
        if (point := _point(synthesis, arithmetic, judgment, tie)) is not None
    ]
    chosen = np.array([number for number, _, _ in found], dtype=int)
    values = model.given[chosen] + [rough_float(tie.move) for _, tie, _ in found] / np.abs(model.influence[chosen])
    scale = float(np.abs(model.given).max(initial=1))
    for totals, (_, tie, _) in zip(model.totals_after(chosen[:, None], values[:, None]), found, strict=True):
        _require_tie(totals, duels[0].leader, tie.rival, scale + abs(rough_float(tie.move)))
    points = TippingPoints(sorted((point for _, _, point in found), key=lambda point: point.distance))
    points.established = not open_entries
    return points


def _point(synthesis: Synthesis, arithmetic: Arithmetic, judgment: Judgment, tie: Tie) -> TippingPoint | None:
    """None if the value is a ratio too large for any scale."""
    node, member, i, j = judgment
    move, kind = tie.move / node.panel.influence(member, i, j), judgment.matrix.kind
    new: Result = rough_float(judgment.value) + rough_float(move)
    if kind == "multiplicative" and not abs(new) < math.log(limits.MAX_FLOAT):
        return None
    old = table_of(judgment.matrix).shown(i, j, kind)
    if arithmetic.name == "float" or isinstance(move, float):
        new = new if kind == "additive" else math.exp(new)
    else:
        new = judgment.value + move if kind == "additive" else functions.exp(judgment.value) * functions.exp(move)
        new = simplest(new)
    pair, leader = (node.panel.labels[i], node.panel.labels[j]), synthesis.tree.alternatives[tie.rival]
    name, member_name = node_of(node, member)
    return TippingPoint(
        name, node.path, member_name, pair, leader, abs(rough_float(move)), (old, new), not tie.is_scanned
    )


@dataclass(frozen=True)
class _Scan:
    """Step each of the `chosen` judgments outwards until first place changes, and then bisect."""

    model: FloatModel
    chosen: Numbers

    def _gaps(self, chosen: Numbers, moves: Array) -> Array:
        """How far each alternative is ahead of the present leader."""
        model = self.model
        values = model.given[chosen] + moves / np.abs(model.influence[chosen])
        totals = model.totals_after(chosen[:, None], values[:, None])
        return totals - totals[:, model.leaders[:1]]

    def _changes(self, gaps: Array) -> Flags:
        """For each alternative, whether it has joined or left first place."""
        changes, leaders = gaps >= 0, self.model.leaders
        changes[..., leaders] = np.abs(gaps[..., leaders]) > _SCANNED_TIE
        return changes

    def _narrow_leads(self, gaps: Array, moves: Array, ends: Array) -> Iterator[tuple[int, int, float]]:
        """Climb each peak of a rival's gap that may pass zero unseen. Gives its row, the move before, and its top."""
        before, at, after = gaps[:, :-2], gaps[:, 1:-1], gaps[:, 2:]
        rise = at - np.minimum(before, after)
        peaks = (at >= np.maximum(before, after)) & (rise > _SCANNED_TIE) & (at + 2 * rise >= 0)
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
        changed = self._changes(gaps[:, 2:]).any(axis=2)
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
