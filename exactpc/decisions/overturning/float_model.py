"""A decision in NumPy, to recompute it under many changes at once and to bound it over ranges of them.

A change is a row of `moves`: how far each pair of each voice goes, where a voice is a matrix that gives priorities.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from exactpc import limits
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.graph import laplacian
from exactpc.decisions.model.fields import as_float
from exactpc.decisions.model.stacks import log_eigenvectors
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of

Array = Any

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


@dataclass(frozen=True)
class Block:
    """The voices of one node. `response` takes the moves of each one's pairs to those of its log weights."""

    shares: Array
    logs: Array
    response: Array
    weights: Array
    by_eigenvector: bool
    pairs: slice
    columns: slice

    @staticmethod
    def of(node: Node, weighting: str, first_pair: int, first_column: int) -> "Block":
        voices, n = node.panel.voices, len(node.panel.labels)
        tables = [table_of(M) for _, M in voices]
        shares, columns = np.array([float(s) for s, _ in voices]), slice(first_column, first_column + len(voices) * n)
        weights = np.array([list(map(as_float, table.weights)) for table in tables])
        if node.panel.scores is not None:
            return Block(shares, None, np.zeros((1, 0, n)), weights, False, slice(first_pair, first_pair), columns)
        first, second = np.triu_indices(n, 1)
        inverses = np.array(
            [np.eye(n) / n if t.graph is None else np.linalg.inv(laplacian(t.graph.known, False) + 1) for t in tables]
        )
        logs = None
        if by_eigenvector := weighting == "eigenvector" and n > 3:
            logs = np.array([[list(map(as_float, row)) for row in table.rows] for table in tables])
            weights = log_eigenvectors(logs)
        pairs = slice(first_pair, first_pair + len(voices) * len(first))
        return Block(shares, logs, inverses[:, first] - inverses[:, second], weights, by_eigenvector, pairs, columns)

    def log_weights(self, moves: Array) -> Array:
        """One row for each change and voice."""
        own = moves[:, self.pairs].reshape(len(moves), *self.response.shape[:2])
        if not self.by_eigenvector:
            return self.weights + (own.transpose(1, 0, 2) @ self.response).transpose(1, 0, 2)
        found = np.tile(self.weights, (len(moves), 1, 1))
        rows, voices = np.nonzero(own.any(axis=2))
        first, second = np.triu_indices(self.weights.shape[1], 1)
        logs = self.logs[voices]
        logs[:, first, second] += own[rows, voices]
        logs[:, second, first] -= own[rows, voices]
        found[rows, voices] = log_eigenvectors(logs)
        return found

    def priorities(self, moves: Array) -> Array:
        """As logarithms, and only up to a constant if there is one voice."""
        logs = self.log_weights(moves)
        if len(self.shares) == 1:
            return logs[:, 0]
        return self._mean(logs - np.logaddexp.reduce(logs, axis=2, keepdims=True))

    def _mean(self, logs: Array) -> Array:
        return np.logaddexp.reduce(logs + np.log(self.shares)[:, None], axis=1)

    def ranges(self, low: Array, high: Array) -> tuple[Array, Array]:
        """Bounds on `priorities`, from bounds on how far each log weight moves."""
        low, high = (self.weights + end[:, self.columns].reshape(-1, *self.weights.shape) for end in (low, high))
        if len(self.shares) == 1:
            return low[:, 0], high[:, 0]
        own = np.eye(low.shape[2], dtype=bool)
        # A priority is least when its own weight is least and all the others are greatest.
        least, most = (
            mine - np.logaddexp.reduce(np.where(own, mine[..., None], others[..., None, :]), axis=3)
            for mine, others in ((low, high), (high, low))
        )
        return self._mean(least), self._mean(most)


class FloatModel:
    """`given`, `pair` and `influence` run parallel to `judgments`: a judgment moves its pair by its influence."""

    def __init__(self, synthesis: Synthesis, purpose: str) -> None:
        self.synthesis = synthesis
        synthesis.number_field(purpose)
        if (count := synthesis.judgment_count) > limits.MAX_SEARCHED_JUDGMENTS:
            raise LimitError(
                f"The decision has {count:,} judgments, and {purpose} takes up to {limits.MAX_SEARCHED_JUDGMENTS:,}. "
                "Put a group's matrix in the place of the group."
            )
        self.leaders = synthesis.ranking[0]
        self.blocks: list[Block] = []
        self.pair_count = self.column_count = 0
        for node in synthesis.nodes:
            self.blocks.append(Block.of(node, synthesis.weighting, self.pair_count, self.column_count))
            self.pair_count, self.column_count = self.blocks[-1].pairs.stop, self.blocks[-1].columns.stop
        self.judgments = [Judgment(node, *place) for node in synthesis.nodes for place in node.panel.judgments()]
        self.given = np.array([as_float(judgment.value) for judgment in self.judgments])
        self.pair = np.array([self._pair(judgment) for judgment in self.judgments], dtype=int)
        self.influence = np.array(
            [(1 if i < j else -1) * float(node.panel.influence(member, i, j)) for node, member, i, j in self.judgments]
        )
        widest = max(len(block.shares) * block.weights.shape[1] ** 2 for block in self.blocks)
        self.batch = max(4, _CELLS_AT_ONCE // (self.pair_count + self.column_count + widest))

    def _pair(self, judgment: Judgment) -> int:
        block, (i, j) = self.blocks[judgment.node.number], sorted((judgment.i, judgment.j))
        _, pairs, n = block.response.shape
        return int(block.pairs.start + judgment.voice * pairs + i * (2 * n - i - 1) // 2 + j - i - 1)

    def reach(self, number: int) -> tuple[slice, Array | None]:
        """The log weights that a judgment moves, and by how much for each unit. An eigenvector has no such rate."""
        judgment = self.judgments[number]
        block = self.blocks[judgment.node.number]
        n = block.weights.shape[1]
        start = block.columns.start + judgment.voice * n
        rates = block.response.reshape(-1, n)[self.pair[number] - block.pairs.start] * self.influence[number]
        return slice(start, start + n), None if block.by_eigenvector else rates

    def moves(self, chosen: Array, values: Array) -> Array:
        """One row for each row of judgments' numbers and of their new values."""
        moves = np.zeros((len(chosen), self.pair_count))
        steps = (values - self.given[chosen]) * self.influence[chosen]
        np.add.at(moves, (np.arange(len(chosen))[:, None], self.pair[chosen]), steps)
        return moves

    def batches(self, count: int) -> Iterator[slice]:
        return (slice(start, start + self.batch) for start in range(0, count, self.batch))

    def totals_after(self, chosen: Array, values: Array, earlier: Array = 0.0) -> Array:
        """The root's totals after each row of changes, on top of some earlier moves."""
        parts = [self.totals(self.moves(chosen[rows], values[rows]) + earlier) for rows in self.batches(len(chosen))]
        return np.concatenate(parts) if parts else np.zeros((0, len(self.synthesis.tree.alternatives)))

    def totals(self, moves: Array) -> Array:
        found: dict[Node, Array] = {}
        for node in reversed(self.synthesis.nodes):
            logs = self.blocks[node.number].priorities(moves)
            if node.children or not self.synthesis.in_logs:
                logs = np.exp(logs - logs.max(axis=1, keepdims=True))
            if node.children or self.synthesis.rule == "distributive":
                logs = logs / logs.sum(axis=1, keepdims=True)
            below = (logs[:, [k]] * found.pop(child) for k, child in enumerate(node.children))
            found[node] = sum(below) if node.children else logs
        return found[self.synthesis.nodes[0]]

    def leads(self, totals: Array, p: int, margin: float) -> Array:
        """How far p is ahead of each rival, beyond a factor of exp(margin)."""
        needed = totals + margin if self.synthesis.in_logs else totals * np.exp(margin)
        return np.delete(totals[:, [p]] - needed, p, axis=1)

    def greatest_leads(self, low: Array, high: Array, p: int, margin: float) -> Array:
        """Upper bounds on `leads`, for each rival apart, when the log weights move within the given ranges."""
        found: dict[Node, Array] = {}
        for node in reversed(self.synthesis.nodes):
            least, most = self.blocks[node.number].ranges(low, high)
            if self.synthesis.in_logs and not node.children:
                found[node] = np.delete(most[:, [p]] - least - margin, p, axis=1)
                continue
            top = most.max(axis=1, keepdims=True)
            least, most = np.exp(least - top), np.exp(most - top)
            if node.children:
                found[node] = _greatest_mean(np.stack([found.pop(child) for child in node.children], 2), least, most)
            else:
                found[node] = _greatest_gap(least, most, p, np.exp(margin), ideal=self.synthesis.rule == "ideal")
        return found[self.synthesis.nodes[0]]


def _greatest_mean(values: Array, least: Array, most: Array) -> Array:
    """The weights are at their most for the values above the best mean, and at their least for the rest."""
    order = np.argsort(-values, axis=2)
    spare = np.take_along_axis((most - least)[:, None], order, axis=2)
    gains = np.cumsum(spare * np.take_along_axis(values, order, axis=2), axis=2)
    tops = (values * least[:, None]).sum(axis=2, keepdims=True) + gains
    return (tops / (least.sum(axis=1)[:, None, None] + np.cumsum(spare, axis=2))).max(axis=2)


def _greatest_gap(least: Array, most: Array, p: int, factor: float, *, ideal: bool) -> Array:
    """The other weights only dilute the gap, which helps p where it is behind."""
    mine, theirs = most[:, [p]], np.delete(least, p, axis=1)
    gap, others = mine - factor * theirs, 1 - np.eye(theirs.shape[1])
    rests = [
        (rest[:, None] * others).max(axis=2) if ideal else rest @ others
        for rest in (theirs, np.delete(most, p, axis=1))
    ]
    rest = np.where(gap > 0, *rests)
    return gap / (np.maximum(np.maximum(mine, theirs), rest) if ideal else mine + theirs + rest)
