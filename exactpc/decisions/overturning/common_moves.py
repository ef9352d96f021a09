"""Tipping points of a group whose priorities are averaged: all its members move their judgments of a pair alike."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from exactpc.decisions.model.tree import Node
from exactpc.decisions.overturning.float_model import Array, FloatModel, Numbers

# The moves that are tried in turn, up to a factor of about 10^11. Eigenvectors are too slow to find at the last.
_STEPS = (4.0, 7.0, 25.0)
_BISECTIONS = 34


@dataclass(frozen=True)
class CommonMoves:
    """For one node, on the scale [-top, top]. A pair is known by its place in the upper triangle."""

    model: FloatModel
    node: Node
    top: float

    def _parts(self, pairs: Numbers, moves: Array) -> Array:
        """What each member adds to the node's priorities. A row of `moves` has one for each member, or one for all."""
        block, panel = self.model.blocks[self.node.number], self.node.panel
        first, second = (side[pairs] for side in np.triu_indices(len(panel.labels), 1))
        moves = moves * panel.known[:, first, second].T
        rows, voices = np.indices(moves.shape).reshape(2, -1)
        return block.parts_after(voices, pairs[rows], moves.ravel()).reshape(*moves.shape, len(panel.labels))

    def _first(self, pairs: Numbers, moves: Array) -> Numbers:
        """Who comes first after each move."""
        found = np.zeros(len(pairs), dtype=np.intp)
        for rows in self.model.batches(len(pairs), self.node.panel.stack.size):
            priorities = self._parts(pairs[rows], moves[rows, None]).sum(axis=1)
            found[rows] = self.model.totals_with(self.node, np.log(priorities)).argmax(axis=1)
        return found

    def points(self) -> Iterator[tuple[int, int, float, int, list[int] | None]]:
        """Each cell whose move changes first place, with the move, the rival and a coalition."""
        first, second = np.triu_indices(len(self.node.panel.labels), 1)
        pairs, sides = np.tile(np.arange(len(first)), 2), np.repeat([1.0, -1.0], len(first))
        near, far = 0 * sides, 0 * sides
        for step in _STEPS[:-1] if self.model.blocks[self.node.number].by_eigenvector else _STEPS:
            rows = np.flatnonzero(far == 0)
            past = self._first(pairs[rows], step * sides[rows]) != self.model.leaders[0]
            far[rows[past]], near[rows[~past]] = step * sides[rows[past]], step * sides[rows[~past]]
        pairs, near, far = pairs[far != 0], near[far != 0], far[far != 0]
        for _ in range(_BISECTIONS):
            middle = (near + far) / 2
            past = self._first(pairs, middle) != self.model.leaders[0]
            near, far = np.where(past, near, middle), np.where(past, middle, far)
        for pair, move, rival in zip(pairs.tolist(), far.tolist(), self._first(pairs, far).tolist(), strict=True):
            i, j = int(first[pair]), int(second[pair])
            steps = np.copysign(self.top, move) - self.node.panel.stack[:, i, j]
            yield i, j, move, rival, self._coalition(pair, steps, rival)

    def _coalition(self, pair: int, steps: Array, rival: int) -> list[int] | None:
        """Members take their steps to the end of the scale, those who gain most first, until the rival is ahead."""
        old, new = self._parts(np.array([pair, pair]), np.array([0 * steps, steps]))

        def leads(changes: Array) -> Array:
            totals = self.model.totals_with(self.node, np.log(np.maximum(old.sum(axis=0) + changes, 1e-300)))
            return totals[:, rival] - totals[:, self.model.leaders[0]]

        order = np.argsort(-leads(new - old), kind="stable")
        enough = np.flatnonzero(leads((new - old)[order].cumsum(axis=0)) > 1e-9)
        return sorted(order[: enough[0] + 1].tolist()) if len(enough) else None
