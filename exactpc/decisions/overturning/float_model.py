"""A decision in NumPy, to recompute it under many changes at once.

A change is a row of `moves`: how far each pair of each voice goes, where a voice is a matrix that gives priorities.
Where a group's judgments are aggregated its mean is the only voice, so the work does not grow with its members.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple, TypeAlias
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from exactpc import limits
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.forms import rough_float
from exactpc.decisions.model import stacks
from exactpc.decisions.model.panel import Panel
from exactpc.decisions.model.stacks import normalised
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra import perron

Array: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]

_CELLS_AT_ONCE = 400_000


class Judgment(NamedTuple):
    """One member's judgment of i over j, which are positions in the node's panel."""

    node: Node
    member: int
    i: int
    j: int

    @property
    def matrix(self) -> Matrix:
        return self.node.panel.aligned[self.member]

    @property
    def value(self) -> Scalar:
        return table_of(self.matrix).entry(self.i, self.j)

    @property
    def voice(self) -> int:
        return self.member if self.node.panel.aggregate == "priorities" else 0


def _places(panel: Panel) -> Numbers:
    """Each judgment's member and pair, in the order of the upper triangle of the member's own matrix."""
    if panel.scores is not None:
        return np.zeros((3, 0), dtype=np.intp)
    position = {label: k for k, label in enumerate(panel.labels)}
    order = np.array([[position[label] for label in M.labels] for M in panel.matrices])
    first, second = (order[:, side] for side in np.triu_indices(len(panel.labels), 1))
    member = np.broadcast_to(np.arange(len(order))[:, None], first.shape)
    places: Numbers = np.array([member, first, second])[:, panel.known[member, first, second]]
    return places


class NodeModel:
    """The voices of one node, and the judgments that move them.

    `response` takes the moves of a voice's pairs to those of its log weights; an eigenvector follows it only roughly.
    `pairs` and `columns` are the node's places among all pairs and all log weights. The arrays from `member` to
    `influence` have an item for each judgment, which moves its `pair` of its `voice` by its `influence`.
    """

    def __init__(self, panel: Panel, weighting: str, first_pair: int, first_column: int) -> None:
        n, has_own_voices = len(panel.labels), panel.aggregate == "priorities"
        first, second = np.triu_indices(n if panel.scores is None else 0, 1)
        self.shares = np.array([float(share) for share, _ in panel.voices])
        self.pairs = slice(first_pair, first_pair + len(self.shares) * len(first))
        self.columns = slice(first_column, first_column + len(self.shares) * n)
        self.by_eigenvector = weighting == "eigenvector" and n > 3 and panel.scores is None
        self._last: tuple[Array, Array] | None = None

        self.member, self.first, self.second = _places(panel)
        low, high = np.minimum(self.first, self.second), np.maximum(self.first, self.second)
        self.voice = self.member * has_own_voices
        self.pair = low * (2 * n - low - 1) // 2 + high - low - 1
        self.given = panel.stack[self.member, self.first, self.second] if len(self.member) else np.zeros(0)
        self.influence = np.where(self.first < self.second, 1.0, -1.0)

        if panel.scores is not None:
            self.response = np.zeros((1, 0, n))
            self.weights: Array = np.array(
                [panel.spread(list(map(rough_float, table_of(panel.mean).weights)), -np.inf)]
            )
            return
        voices = panel
        if not has_own_voices:
            largest = max(panel.parts)
            parts = np.array([part / largest for part in panel.parts])
            self.influence *= parts[self.member] / np.tensordot(parts, panel.known, 1)[self.first, self.second]
            voices = panel.collapsed()
        self.logs, inverses = voices.stack, stacks.inverse_laplacians(voices.known)
        self.response = np.broadcast_to(inverses[:, first] - inverses[:, second], (len(self.shares), len(first), n))
        self.weights = stacks.log_weights(self.logs, voices.known, by_eigenvector=self.by_eigenvector)

    def rates(self) -> Array:
        """How far the log weights of each judgment's voice move for each unit of the judgment."""
        rates: Array = self.response[self.voice, self.pair] * self.influence[:, None]
        return rates

    def log_weights(self, moves: Array) -> Array:
        """One row for each change and voice."""
        own = moves[:, self.pairs].reshape(len(moves), *self.response.shape[:2])
        if not self.by_eigenvector:
            return np.asarray(self.weights + (own.transpose(1, 0, 2) @ self.response).transpose(1, 0, 2))
        # A search changes a few voices at a time, so the others keep the eigenvectors of its last step.
        last_moves, last_weights = self._last or (np.zeros(own.shape[1:]), self.weights)
        found = np.tile(last_weights, (len(moves), 1, 1))
        rows, voices = np.nonzero((own != last_moves).any(axis=2))
        if not len(rows):
            return found
        first, second = np.triu_indices(self.weights.shape[1], 1)
        logs = self.logs[voices]
        logs[:, first, second] += own[rows, voices]
        logs[:, second, first] -= own[rows, voices]
        found[rows, voices] = perron.solve_logs(logs)[1]
        self._last = own[-1].copy(), found[-1].copy()
        return found

    def after_one(self, pairs: Numbers, moves: Array) -> Array:
        """The node's log priorities when one pair moves, in a row for each of these pairs and its move."""
        voices, own_pairs = np.divmod(pairs - self.pairs.start, self.response.shape[1])
        if len(self.shares) == 1:
            return self._weights_after(voices, own_pairs, moves)
        return np.asarray(np.log(self.without_each()[voices] + self.parts_after(voices, own_pairs, moves)))

    def parts_after(self, voices: Numbers, own_pairs: Numbers, moves: Array) -> Array:
        """What each of these voices adds to the node's priorities, once that pair of it has moved."""
        return np.asarray(self.shares[voices, None] * np.exp(normalised(self._weights_after(voices, own_pairs, moves))))

    def _weights_after(self, voices: Numbers, own_pairs: Numbers, moves: Array) -> Array:
        if self.by_eigenvector:
            first, second = (side[own_pairs] for side in np.triu_indices(self.weights.shape[1], 1))
            logs, rows = self.logs[voices], np.arange(len(voices))
            logs[rows, first, second] += moves
            logs[rows, second, first] -= moves
            return perron.solve_logs(logs)[1]
        return np.asarray(self.weights[voices] + moves[:, None] * self.response[voices, own_pairs])

    def without_each(self) -> Array:
        """For each voice, what all the others add to the node's priorities. Sums alone, so that nothing cancels."""
        parts = self.shares[:, None] * np.exp(normalised(self.weights))
        others = np.zeros_like(parts)
        others[1:] += parts[:-1].cumsum(axis=0)
        others[:-1] += parts[:0:-1].cumsum(axis=0)[::-1]
        return np.asarray(others)

    def joined(self, logs: Array) -> Array:
        """The node's log priorities from its voices' log weights. With one voice they hold only up to a constant."""
        return logs[:, 0] if len(self.shares) == 1 else self.mean(normalised(logs))

    def mean(self, logs: Array) -> Array:
        """The logarithm of the voices' mean priorities, from the logarithms of their own."""
        mean: Array = np.logaddexp.reduce(logs + np.log(self.shares)[:, None], axis=1)
        return mean


class FloatModel:
    """The judgments are numbered through all the `blocks`. Each moves its `pair` from `given` by its `influence`."""

    def __init__(self, synthesis: Synthesis) -> None:
        self.nodes, self.rule, self.in_logs = synthesis.nodes, synthesis.rule, synthesis.in_logs
        self.leaders, self.alternatives = synthesis.ranking[0], len(synthesis.tree.alternatives)
        self.blocks: list[NodeModel] = []
        self.pair_count = self.column_count = 0
        for node in self.nodes:
            self.blocks.append(NodeModel(node.panel, synthesis.weighting, self.pair_count, self.column_count))
            self.pair_count, self.column_count = self.blocks[-1].pairs.stop, self.blocks[-1].columns.stop
        self.starts = np.cumsum([0, *(len(block.given) for block in self.blocks)])
        self.count = int(self.starts[-1])
        self.given = np.concatenate([block.given for block in self.blocks])
        self.influence = np.concatenate([block.influence for block in self.blocks])
        self.pair = np.concatenate([b.pairs.start + b.voice * b.response.shape[1] + b.pair for b in self.blocks])
        widest = max(len(block.shares) * block.weights.shape[1] ** 2 for block in self.blocks)
        self.present = [block.joined(block.weights[None]) for block in self.blocks]
        self.batch = max(4, _CELLS_AT_ONCE // (self.pair_count + self.column_count + widest))

    def judgment(self, number: int) -> Judgment:
        place = int(np.searchsorted(self.starts, number, "right")) - 1
        block, k = self.blocks[place], number - self.starts[place]
        return Judgment(self.nodes[place], int(block.member[k]), int(block.first[k]), int(block.second[k]))

    def moves(self, chosen: Numbers, values: Array) -> Array:
        """One row for each row of judgments' numbers and of their new values."""
        moves = np.zeros((len(chosen), self.pair_count))
        steps = (values - self.given[chosen]) * self.influence[chosen]
        np.add.at(moves, (np.arange(len(chosen))[:, None], self.pair[chosen]), steps)
        return moves

    def batches(self, count: int, row_cells: int | None = None) -> Iterator[slice]:
        """Parts of so many rows that fit in memory, where a row is by default a change of the whole decision."""
        size = self.batch if row_cells is None else max(1, _CELLS_AT_ONCE // row_cells)
        return (slice(start, start + size) for start in range(0, count, size))

    def totals_after(self, chosen: Numbers, values: Array, earlier: Array | float = 0.0) -> Array:
        """The root's totals after each row of changes, on top of some earlier moves."""
        parts = [self.totals(self.moves(chosen[rows], values[rows]) + earlier) for rows in self.batches(len(chosen))]
        return np.concatenate(parts) if parts else np.zeros((0, self.alternatives))

    def totals(self, moves: Array) -> Array:
        return self.synthesised([block.joined(block.log_weights(moves)) for block in self.blocks])[0]

    def totals_after_one(self, pairs: Numbers, moves: Array) -> Array:
        """The root's totals when one pair moves, in a row for each. Only that pair's node is worked out again."""
        found = np.empty((len(pairs), self.alternatives))
        for node, block in zip(self.nodes, self.blocks, strict=True):
            rows = np.flatnonzero((block.pairs.start <= pairs) & (pairs < block.pairs.stop))
            for part in (rows[batch] for batch in self.batches(len(rows), block.weights.shape[1] ** 2)):
                found[part] = self.totals_with(node, block.after_one(pairs[part], moves[part]))
        return found

    def totals_with(self, node: Node, logs: Array) -> Array:
        """The root's totals for each row of one node's log priorities."""
        now, weights = self._now
        return np.asarray(now[0] + weights[node.number] * (self._node_totals(node, logs, now) - now[node.number]))

    @cached_property
    def _now(self) -> tuple[list[Array], Array]:
        return self.synthesised(self.present), self.global_weights(self.present)

    def synthesised(self, priorities: list[Array]) -> list[Array]:
        """Each node's totals, from each node's log priorities."""
        found = list(priorities)
        for node in reversed(self.nodes):
            found[node.number] = self._node_totals(node, priorities[node.number], found)
        return found

    def _node_totals(self, node: Node, logs: Array, totals: list[Array]) -> Array:
        if self.in_logs and not node.children:
            return logs
        values: Array = np.exp(logs - logs.max(axis=1, keepdims=True))
        if node.children or self.rule == "distributive":
            values /= values.sum(axis=1, keepdims=True)
        if not node.children:
            return values
        return np.asarray(sum(values[:, [k]] * totals[child.number] for k, child in enumerate(node.children)))

    def global_weights(self, priorities: list[Array]) -> Array:
        """Of each node, from one row of each node's log priorities."""
        weights = np.zeros(len(self.nodes))
        weights[0] = 1
        for node in (node for node in self.nodes if node.children):
            local = np.exp(normalised(priorities[node.number][0]))
            weights[[child.number for child in node.children]] += weights[node.number] * local
        return weights

    def member_priorities(self, names: Sequence[str], weighting: str) -> Array:
        """A row for each member, which is not a number if one of the member's matrices has no weights."""
        row_of, priorities = {name: k for k, name in enumerate(names)}, []
        for node, present in zip(self.nodes, self.present, strict=True):
            priorities.append(np.repeat(present, len(names), axis=0))
            if node.panel.names:
                own = stacks.log_weights(node.panel.stack, node.panel.known, by_eigenvector=weighting == "eigenvector")
                priorities[-1][[row_of[name] for name in node.panel.names]] = own
        totals = self.synthesised(priorities)[0]
        return np.exp(normalised(totals)) if self.in_logs else totals / totals.sum(axis=1, keepdims=True)

    def leads(self, totals: Array, p: int, margin: float) -> Array:
        """How far p is ahead of each rival, beyond a factor of exp(margin)."""
        needed = totals + margin if self.in_logs else totals * np.exp(margin)
        return np.delete(totals[:, [p]] - needed, p, axis=1)

    def slopes(self, moves: Array, factors: Array) -> Array:
        """For one row of moves, the derivative by each pair of the sum of the root's totals times `factors`."""
        voices = [normalised(block.log_weights(moves)) for block in self.blocks]
        priorities = [block.mean(logs) for block, logs in zip(self.blocks, voices, strict=True)]
        totals = [rows[0] for rows in self.synthesised(priorities)]
        global_weights, slopes = self.global_weights(priorities), []
        for node, block in zip(self.nodes, self.blocks, strict=True):
            local, own = np.exp(priorities[node.number][0]), np.exp(voices[node.number][0])
            # The derivative by each of the node's priorities.
            if node.children:
                values = np.array([totals[child.number] for child in node.children]) @ factors
            elif self.rule == "ideal":
                is_best = np.arange(len(local)) == local.argmax()
                values = (factors - is_best * (factors @ totals[node.number])) / local.max()
            else:
                values = factors / local if self.in_logs else factors
            by_log_weight = block.shares[:, None] * own * (values - (own @ values)[:, None])
            slopes.append(global_weights[node.number] * np.einsum("vpn,vn->vp", block.response, by_log_weight).ravel())
        return np.concatenate(slopes)


_MODELS: WeakKeyDictionary[Synthesis, FloatModel] = WeakKeyDictionary()


def model_of(synthesis: Synthesis, purpose: str) -> FloatModel:
    """The model, which is built once for all the rivals and the tipping points."""
    synthesis.require_numbers(purpose)
    size = sum(node.panel.judgment_count * len(node.panel.labels) for node in synthesis.nodes)
    if size > limits.MAX_DECISION_SIZE:
        raise LimitError(
            f"The decision's judgments, each counted once for every row of its matrix, are {size:,}, and {purpose} "
            f"takes up to {limits.MAX_DECISION_SIZE:,}. Put a group's matrix in the place of the group."
        )
    if synthesis not in _MODELS:
        _MODELS[synthesis] = FloatModel(synthesis)
    return _MODELS[synthesis]
