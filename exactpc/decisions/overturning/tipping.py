"""The nearest value of each judgment, and of each criterion's share, at which first place changes."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import repeat
from typing import NamedTuple

import numpy as np

from exactpc import limits
from exactpc.arithmetic import functions
from exactpc.arithmetic.base import Arithmetic, Result
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.functions import simplest
from exactpc.arithmetic.logarithms import Exact
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node, Tree
from exactpc.decisions.overturning.bounds import may_lead_by_one_voice
from exactpc.decisions.overturning.common_moves import CommonMoves
from exactpc.decisions.overturning.float_model import Array, Judgment, Numbers, model_of
from exactpc.decisions.overturning.results import TippingPoint, TippingPoints, node_of
from exactpc.decisions.overturning.scale import Scale
from exactpc.decisions.overturning.scanning import SCANNED_TIE, Scan
from exactpc.decisions.overturning.thresholds import Duel, Tie, has_closed_form
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.support import progress

_CHECKED_TIE = 1e-8
_LARGEST_LOG = math.log(limits.MAX_FLOAT)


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
    synthesis = synthesis.merged
    duels, labels, points = _duels(synthesis, "a tipping point"), synthesis.tree.alternatives, []
    arithmetic = duels[0].arithmetic
    for node in (node for node in synthesis.nodes if synthesis.has_weight(node)):
        for k, (child, old) in enumerate(zip(node.children, synthesis.local[node.number], strict=False)):
            if node.panel.mean.labels == (child.label,):  # it has no siblings, or they have no proportions to keep
                continue
            shares = {duel.rival: share for duel in duels if (share := duel.share(node, k)) is not None}
            for move, rival, _ in _nearest(arithmetic, [Tie(share - old, rival) for rival, share in shares.items()]):
                totals = totals_with_share(synthesis, node.number, k, rough_float(shares[rival]))
                _require_tie(totals, duels[0].leader, rival, 1.0)
                values = partial(_simplest, old, shares[rival])
                path = (*node.path, node.panel.labels[k])
                points.append(
                    TippingPoint(child.label, path, None, None, labels[rival], abs(rough_float(move)), values)
                )
    return TippingPoints(sorted(points, key=lambda point: point.distance))


def _simplest(old: Result, new: Result) -> tuple[Result, Result]:
    return simplest(old), simplest(new)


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


class _Entry(NamedTuple):
    """The cell (i, j), with i < j, of one of a node's voices, and the numbers of the judgments that move it."""

    node: Node
    voice: int
    i: int
    j: int
    judgments: Numbers


class EntryTies:
    """Where each entry of each voice changes first place. A group's members all move the entries of its mean."""

    def __init__(self, synthesis: Synthesis) -> None:
        # For one matrix every synthesis is the same, and this one is linear.
        synthesis = replace(synthesis, rule="multiplicative") if synthesis.is_one_matrix else synthesis.merged
        self._synthesis, self._duels = synthesis, _duels(synthesis, "a tipping point")
        self._arithmetic, self._model = self._duels[0].arithmetic, model_of(synthesis, "a list of tipping points")
        self._size = float(np.abs(self._model.given).max(initial=1))
        rivals = self._rivals()
        self._entries = {pair: self._entry(numbers) for pair, numbers in self._by_pair(rivals).items()}
        self._ties = self._solved(rivals)
        open_pairs = [pair for pair in self._entries if pair not in self._ties]
        if open_pairs and any(not duel.is_tied and rough_float(duel.gaps[0]) < SCANNED_TIE for duel in self._duels):
            raise LimitError(
                "The winner's lead is too narrow for floats, in which some of these tipping points must be sought."
            )
        self._ties |= dict(zip(open_pairs, Scan(self._model, np.array(open_pairs, dtype=int)).ties(), strict=True))
        self._scanned = {self._entries[pair].node for pair in open_pairs}
        self._confirm()

    def _rivals(self) -> dict[tuple[Node, int], list[Duel]]:
        """For each node and voice, the rivals whom no bound keeps behind. In a large tree most have none."""
        found = defaultdict(list)
        for duel in self._duels:
            with np.errstate(all="ignore"):
                hopes = may_lead_by_one_voice(self._model, duel.rival, _CHECKED_TIE * self._size)
            for node in (node for node in self._synthesis.nodes if self._synthesis.has_weight(node)):
                for voice in np.flatnonzero(hopes[node.number]).tolist():
                    found[node, voice].append(duel)
        return found

    def _by_pair(self, voices: Iterable[tuple[Node, int]]) -> dict[int, Numbers]:
        """The judgments behind each pair of these voices."""
        model, found = self._model, {}
        order = np.argsort(model.pair, kind="stable")
        starts = np.searchsorted(model.pair[order], np.arange(model.pair_count + 1))
        for node, voice in voices:
            block = model.blocks[node.number]
            first = block.pairs.start + voice * block.response.shape[1]
            for pair in range(first, first + block.response.shape[1]):
                found[pair] = order[starts[pair] : starts[pair + 1]]
        return {pair: found[pair] for pair in sorted(found) if len(found[pair])}

    def _entry(self, numbers: Numbers) -> _Entry:
        first = self._model.judgment(int(numbers[0]))
        return _Entry(first.node, first.voice, min(first.i, first.j), max(first.i, first.j), numbers)

    def _solved(self, rivals: Mapping[tuple[Node, int], list[Duel]]) -> dict[int, list[Tie]]:
        """The ties of the entries that have a closed form."""
        equations = sum(len(rivals[entry.node, entry.voice]) for entry in self._entries.values())
        if equations > limits.MAX_TIPPING_EQUATIONS:
            raise LimitError(
                f"The tipping points need {equations:,} equations, one for each pair and rival; the limit is "
                f"{limits.MAX_TIPPING_EQUATIONS:,}. Drop the weakest alternatives with without."
            )
        found = {}
        with progress.counter("tipping points", None, len(self._entries)) as show:
            for done, (pair, (node, voice, i, j, _)) in enumerate(self._entries.items()):
                if has_closed_form(self._synthesis, node, voice):
                    duels = rivals[node, voice]
                    ties = [Tie(move, duel.rival) for duel in duels for move in duel.moves(node, voice, i, j)]
                    found[pair] = _nearest(self._arithmetic, ties)
                show(done)
        return found

    def _confirm(self) -> None:
        """Work out the totals at each tie again, in floats."""
        pairs = np.array([pair for pair, ties in self._ties.items() for _ in ties], dtype=int)
        ties = [tie for ties in self._ties.values() for tie in ties]
        moves = np.array([rough_float(tie.move) for tie in ties])
        for totals, tie, move in zip(self._model.totals_after_one(pairs, moves), ties, moves, strict=True):
            _require_tie(totals, self._duels[0].leader, tie.rival, self._size + abs(move))

    def of_judgments(self) -> TippingPoints:
        """Each member's judgment must move the more, the less its influence on the entry."""
        model, labels = self._model, self._synthesis.tree.alternatives
        found: list[tuple[float, int, Tie]] = []
        for pair, ties in self._ties.items():
            numbers = self._entries[pair].judgments
            is_ratio = self._entries[pair].node.panel.matrices[0].kind == "multiplicative"
            for tie in ties:
                steps = rough_float(tie.move) / model.influence[numbers]
                is_held = np.abs(model.given[numbers] + steps) < (_LARGEST_LOG if is_ratio else np.inf)
                found += zip(np.abs(steps[is_held]).tolist(), numbers[is_held].tolist(), repeat(tie))
        points = []
        for distance, number, tie in sorted(found, key=lambda item: item[:2]):
            judgment = node, member, i, j = model.judgment(number)
            (name, member_name), cell = node_of(node, member), (node.panel.labels[i], node.panel.labels[j])
            values = partial(_judgment_values, self._arithmetic, judgment, tie.move)
            points.append(
                TippingPoint(
                    name, node.path, member_name, cell, labels[tie.rival], distance, values, not tie.is_scanned
                )
            )
        return TippingPoints(points, established=not self._scanned)

    @cached_property
    def of_groups(self) -> TippingPoints:
        labels, points = self._synthesis.tree.alternatives, []
        groups = [node for node in self._synthesis.nodes if node.panel.is_averaged]
        ends = {node: self._end_of_scale(node) for node in groups}
        for pair, entry in self._entries.items():
            node, _, i, j, _ = entry
            for tie in self._ties[pair] if node in ends else ():
                move, mean = rough_float(tie.move), node.panel.mean
                if mean.kind == "additive" or abs(rough_float(table_of(mean).entry(i, j)) + move) < _LARGEST_LOG:
                    cell = node.panel.labels[i], node.panel.labels[j]
                    values = partial(_moved, self._arithmetic, mean, i, j, tie.move)
                    coalition = self._coalition(entry, tie.move, ends[node])
                    place = node.label, node.path, None, cell
                    points.append(
                        TippingPoint(*place, labels[tie.rival], abs(move), values, not tie.is_scanned, coalition)
                    )
        averaging = [node for node in self._synthesis.nodes if len(node.panel.voices) > 1 and self._synthesis.is_survey]
        with progress.counter("groups' tipping points", None, len(averaging)) as show:
            for done, node in enumerate(averaging):
                points += self._of_common_moves(node)
                show(done)
        points.sort(key=lambda point: point.distance)
        return TippingPoints(points, established=self._scanned.isdisjoint(groups) and not averaging)

    def _end_of_scale(self, node: Node) -> Exact:
        return Scale.of(self._synthesis.of(Tree(node.panel)), None, None).bound

    def _of_common_moves(self, node: Node) -> Iterator[TippingPoint]:
        panel, labels = node.panel, self._synthesis.tree.alternatives
        found = CommonMoves(self._model, node, rough_float(self._end_of_scale(node)))
        for i, j, move, rival, members in found.points():
            values = partial(_moved, self._arithmetic, panel.mean, i, j, move)
            coalition = None if members is None else tuple((panel.names or ())[k] for k in members)
            place = node.label, node.path, None, (panel.labels[i], panel.labels[j])
            yield TippingPoint(*place, labels[rival], abs(move), values, False, coalition)

    def _coalition(self, entry: _Entry, move: Result, end: Exact) -> tuple[str, ...] | None:
        """The fewest members who can move the group's entry that far, by going to the end of the scale."""
        model, arithmetic, panel = self._model, self._arithmetic, entry.node.panel
        side, needed = functions.sign(move), abs(rough_float(move))
        if not side:
            return ()
        influence = model.influence[entry.judgments]
        gains = rough_float(end) * np.abs(influence) - side * model.given[entry.judgments] * influence
        order = np.argsort(-gains, kind="stable")
        sums = gains[order].cumsum()
        members = model.blocks[entry.node.number].member[entry.judgments[order] - model.starts[entry.node.number]]

        def is_enough(chosen: list[int]) -> bool:
            rooms = (end - table_of(panel.aligned[k]).entry(entry.i, entry.j) * side for k in chosen)
            parts = (room * panel.influence(k, entry.i, entry.j) for k, room in zip(chosen, rooms, strict=True))
            return arithmetic.sign(arithmetic.total(parts) - move * side) >= 0

        slack = _CHECKED_TIE * self._size
        for count in range(int(np.searchsorted(sums, needed - slack)) + 1, len(sums) + 1):
            chosen = sorted(members[:count].tolist())
            if sums[count - 1] > needed + slack or isinstance(move, float) or is_enough(chosen):
                return tuple((panel.names or ())[k] for k in chosen)
        return None


def _judgment_values(arithmetic: Arithmetic, judgment: Judgment, move: Result) -> tuple[Result, Result]:
    node, member, i, j = judgment
    return _moved(arithmetic, judgment.matrix, i, j, move / (node.panel.influence(member, i, j) * (1 if i < j else -1)))


def _moved(arithmetic: Arithmetic, M: Matrix, i: int, j: int, move: Result) -> tuple[Result, Result]:
    """A cell in the matrix's own kind, before and after a move in additive form."""
    old, entry = table_of(M).shown(i, j, M.kind), table_of(M).entry(i, j)
    assert old is not None
    if arithmetic.name == "float" or isinstance(move, float):
        new = rough_float(entry) + rough_float(move)
        return old, new if M.kind == "additive" else math.exp(new)
    return old, simplest(entry + move if M.kind == "additive" else functions.exp(entry) * functions.exp(move))
