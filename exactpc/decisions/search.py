"""The fewest judgments, anywhere in a tree, that make p lead.

A beam search finds a way. Branch and bound then tries every smaller number of changes: each change is a slot that
holds a range of judgments and a range of values, and a set of slots is dropped once it cannot make p lead.
"""

import math
import time
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from exactpc.decisions.float_model import Array, FloatModel

# New additive values, by the number of the judgment.
Changes: TypeAlias = dict[int, float]

# Far above the rounding errors of a total. Anything nearer to a tie is settled by recomputing the decision.
_SLACK = 1e-9
_BEAM_TRIALS = 3_000
_WIDE_DEPTH = 8
_PATIENCE = 3
_POLISHED = 6
_RUNGS = 200
_NARROWEST = 1e-8
# The columns of a slot: its first and last judgment, and its lowest and highest place among the values.
FIRST, LAST, LOW, HIGH = range(4)


class Search:
    """`values` are the only ones allowed, or if `any_between` a ladder of them. `confirm` recomputes the decision."""

    def __init__(
        self,
        model: FloatModel,
        p: int,
        margin: float,
        values: Sequence[float],
        confirm: Callable[[Changes], bool],
        *,
        any_between: bool,
        seconds: float,
        show: Callable[[int], None],
    ) -> None:
        self._model, self._p, self._margin, self._confirm, self._show = model, p, margin, confirm, show
        self._values, self._any_between = np.array(values), any_between
        self._deadline = time.monotonic() + seconds
        self._count = len(model.judgments)
        self._reaches = [model.reach(number) for number in range(self._count)]
        self._by_eigenvector = any(rates is None for _, rates in self._reaches)
        self._slack = _SLACK * max(1.0, float(np.abs(model.given).max(initial=0)), values[-1]) * math.exp(margin)
        self._boxes: dict[tuple[int, int], Array] = {}
        self._tried = 0

    def run(self) -> tuple[Changes | None, float]:
        """The best changes found, and a number of changes below which there is no way. p does not lead as yet."""
        with np.errstate(all="ignore"):  # a bound that is not a number drops nothing
            if not self._count or not self._may_lead(self._widest_box()[None])[0]:
                return None, math.inf
            best, least = self._beam() or self._sweeping(), 1
            for count in range(1, self._count + 1 if best is None else len(best)):
                found, is_exhausted = self._branch_and_bound(count)
                if found is not None:
                    return self._polished(found), least
                if is_exhausted and least == count:
                    least += 1
                if self._is_late():
                    break
            return best, least if least <= self._count else math.inf

    def _is_late(self) -> bool:
        return time.monotonic() > self._deadline

    def _leads(self, chosen: Array, values: Array, earlier: Array = 0.0) -> Array:
        self._tried += len(chosen)
        self._show(self._tried)
        return self._model.leads(self._model.totals_after(chosen, values, earlier), self._p, self._margin)

    def _moves(self, changes: Changes) -> Array:
        return self._model.moves(np.array([list(changes)], dtype=int), np.array([list(changes.values())]))

    def _accepts(self, changes: Changes, lead: float) -> bool:
        return lead > self._slack or (not lead < -self._slack and self._confirm(changes))

    def _size(self, changes: Changes) -> tuple[int, float]:
        return len(changes), sum((value - self._model.given[k]) ** 2 for k, value in changes.items())

    def _beam(self) -> Changes | None:
        """Add one change at a time, to an end of the scale, and keep the sets that leave p least behind."""
        beam: list[Changes] = [{}]
        record, stalled = -math.inf, 0
        while beam and stalled < _PATIENCE and not (beam[0] and self._is_late()):
            values = self._values[[0, -1]] if beam[0] else self._values
            chosen, new = np.repeat(np.arange(self._count), len(values)), np.tile(values, self._count)
            leads = np.concatenate([self._leads(chosen[:, None], new[:, None], self._moves(base)) for base in beam])
            used = np.concatenate([np.isin(chosen, list(base)) for base in beam])
            leads[used] = -np.inf

            def extended(row: int, beam: list[Changes] = beam, chosen: Array = chosen, new: Array = new) -> Changes:
                base, k = divmod(row, len(chosen))
                return beam[base] | {int(chosen[k]): float(new[k])}

            worst = leads.min(axis=1)
            hopeful = sorted(np.flatnonzero(worst >= -self._slack).tolist(), key=lambda row: self._size(extended(row)))
            ways = []
            for row in hopeful:
                if self._accepts(extended(row), worst[row]):
                    ways.append(extended(row))
                if len(ways) == _POLISHED or (self._is_late() and row != hopeful[0]):
                    break
            if ways:
                return min(map(self._polished, ways), key=self._size)
            scores = np.minimum(leads, 0).sum(axis=1) + 1e-3 * worst
            width = max(1, _BEAM_TRIALS // (2 * self._count)) if len(beam[0]) < _WIDE_DEPTH else 1
            following: dict[frozenset[int], Changes] = {}
            for row in np.argsort(-scores)[: 20 * width].tolist():
                if len(following) < width and not used[row]:
                    following.setdefault(frozenset(extended(row)), extended(row))
            record, stalled = (scores.max(), 0) if scores.max() > record else (record, stalled + 1)
            beam = list(following.values())
        return None

    def _sweeping(self) -> Changes | None:
        """As a last resort, put p at the top of the scale in every leaf, and level the others."""
        top = float(self._values[-1])
        changes = {
            number: top * ((i == self._p) - (j == self._p))
            for number, (node, _, i, j) in enumerate(self._model.judgments)
            if not node.children
        }
        own = {number: value for number, value in changes.items() if value}
        return next((self._polished(way) for way in (own, changes) if self._confirm(way)), None)

    def _polished(self, changes: Changes) -> Changes:
        """Take each judgment back towards its old value, or all the way, as far as p still leads."""
        changes, moves = dict(changes), self._moves(changes)
        for number, value in reversed(list(changes.items())):
            old = float(self._model.given[number])
            ladder = self._rungs(number, old, value) if self._any_between else self._values
            tries = np.array(
                [old, *sorted((x for x in ladder if abs(x - old) < abs(value - old)), key=lambda x: abs(x - old))]
            )
            others = {k: x for k, x in changes.items() if k != number}
            moves -= self._moves({number: value})
            leads = self._leads(np.full((len(tries), 1), number), tries[:, None], moves).min(axis=1)
            for k in np.flatnonzero(leads >= -self._slack).tolist():
                if self._accepts(attempt := others | ({number: float(tries[k])} if k else {}), leads[k]):
                    changes = attempt
                    break
            moves += self._moves({number: changes.get(number, old)})
        return changes

    def _rungs(self, number: int, old: float, new: float) -> list[float]:
        """Values between two that are short to write."""
        steps = np.linspace(old, new, _RUNGS).tolist()
        if self._model.judgments[number].matrix.kind == "additive":
            rungs = {float(f"{x:.3g}") for x in steps}
        else:
            rungs = {math.copysign(math.log(float(f"{math.exp(abs(x)):.3g}")), x) for x in steps}
        return [x for x in rungs if abs(x) <= self._values[-1] and abs(x - old) > self._slack]

    def _box(self, first: int, last: int) -> Array:
        if (first, last) not in self._boxes:
            self._boxes[first, last] = self._new_box(first, last)
        return self._boxes[first, last]

    def _new_box(self, first: int, last: int) -> Array:
        """How far down and up each log weight can go when one of these judgments changes."""
        box, top = np.zeros((2, self._model.column_count)), self._values[-1]
        for number in range(first, last + 1):
            columns, rates = self._reaches[number]
            if rates is None:  # no entry of an eigenvector is above another by more than the largest ratio squared
                box[:, columns] = 4 * max(top, np.abs(self._model.given).max()) * np.array([[-1], [1]])
                continue
            ends = np.outer([-top, top] - self._model.given[number], rates)
            box[0, columns] = np.minimum(box[0, columns], ends.min(axis=0))
            box[1, columns] = np.maximum(box[1, columns], ends.max(axis=0))
        return box

    def _widest_box(self) -> Array:
        return sum(self._new_box(number, number) for number in range(self._count))

    def _may_lead(self, boxes: Array) -> Array:
        return ~(self._model.greatest_leads(boxes[:, 0], boxes[:, 1], self._p, self._margin) < -self._slack).any(axis=1)

    def _at(self, places: Array) -> Array:
        return np.interp(places, np.arange(len(self._values)), self._values)

    def _boxes_of(self, states: Array) -> Array:
        boxes = np.zeros((len(states), 2, self._model.column_count))
        for slots in states.transpose(1, 0, 2):
            keys, which = np.unique(slots[:, FIRST] * self._count + slots[:, LAST], return_inverse=True)
            ranges = [divmod(int(key), self._count) for key in keys]
            wide, rates = np.zeros((len(keys), *boxes.shape[1:])), np.zeros((len(keys), boxes.shape[2]))
            for k, (first, last) in enumerate(ranges):
                columns, own = self._reaches[first]
                if first < last or own is None:
                    wide[k] = self._box(first, last)
                else:
                    rates[k, columns] = own
            steps = self._at(slots[:, [LOW, HIGH]]) - self._model.given[slots[:, [FIRST]].astype(int)]
            down, up = steps[:, [0]] * rates[which], steps[:, [1]] * rates[which]
            boxes += wide[which]
            boxes[:, 0] += np.minimum(down, up)
            boxes[:, 1] += np.maximum(down, up)
        return boxes

    def _branch_and_bound(self, count: int) -> tuple[Changes | None, bool]:
        """A way with this many changes, or else whether it is certain that there is none."""
        # An eigenvector gives no bound that narrows with the values, so only the ladder can be tried.
        halving = self._any_between and not self._by_eigenvector
        top, is_exhausted = len(self._values) - 1, halving == self._any_between
        pending = [np.tile([0.0, self._count - 1, 0, top], (1, count, 1))]
        while pending:
            if self._is_late():
                return None, False
            states = pending.pop()
            if len(states) > self._model.batch:
                pending += [states[rows] for rows in self._model.batches(len(states))]
                continue
            self._tried += len(states)
            self._show(self._tried)
            states = states[self._may_lead(self._boxes_of(states))]
            is_chosen = (states[:, :, FIRST] == states[:, :, LAST]).all(axis=1)
            is_final = is_chosen & ((states[:, :, HIGH] - states[:, :, LOW]).max(axis=1) < _NARROWEST)
            if (
                found := self._witness(
                    states[is_chosen if halving else is_final], is_final[is_chosen if halving else is_final]
                )
            ) is not None:
                return found, False
            is_exhausted &= not (halving and is_final.any())
            if not is_final.all():
                pending.append(self._halves(states[~is_final], halving))
        return None, is_exhausted

    def _witness(self, states: Array, is_final: Array) -> Changes | None:
        """Try one point of each: an end of the scale if only that end is in its range, and otherwise the middle."""
        low, high, top = states[:, :, LOW], states[:, :, HIGH], len(self._values) - 1
        places = np.where((low == 0) == (high == top), (low + high) / 2, np.where(low == 0, low, high))
        chosen, values = states[:, :, FIRST].astype(int), self._at(places)
        leads = self._leads(chosen, values).min(axis=1)
        for row in np.flatnonzero((leads > self._slack) | (is_final & ~(leads < -self._slack))).tolist():
            if self._accepts(changes := dict(zip(chosen[row].tolist(), values[row].tolist(), strict=True)), leads[row]):
                return changes
        return None

    def _halves(self, states: Array, halving: bool) -> Array:
        """Split each state's widest range of judgments, or once those are chosen, of values."""
        rows = np.arange(len(states))
        spans, widths = states[:, :, LAST] - states[:, :, FIRST], states[:, :, HIGH] - states[:, :, LOW]
        is_open = spans.any(axis=1)
        slot = np.where(is_open, spans.argmax(axis=1), widths.argmax(axis=1))
        start = np.where(is_open, FIRST, LOW)
        first, last = states[rows, slot, start], states[rows, slot, start + 1]
        cut, is_whole = (first + last) / 2, is_open | (not halving)
        cut[is_whole] = np.floor(cut[is_whole])
        cut[is_open] = self._cuts(first[is_open].astype(int), last[is_open].astype(int))
        lower, upper = states.copy(), states.copy()
        lower[rows, slot, start + 1], upper[rows, slot, start] = cut, cut + is_whole
        halves = np.concatenate([lower, upper])
        # The slots hold judgments in ascending order, so that each set is met once.
        order = np.arange(states.shape[1])
        earliest = np.maximum.accumulate(halves[:, :, FIRST] - order, axis=1) + order
        return halves[(earliest <= halves[:, :, LAST]).all(axis=1)]

    def _cuts(self, first: Array, last: Array) -> Array:
        """The last judgment of each lower half: the end of a matrix if there is one in the range."""
        matrix = np.array([columns.start for columns, _ in self._reaches])
        middle = (first + last) // 2
        after, before = (np.searchsorted(matrix, matrix[middle], side) - 1 for side in ("right", "left"))
        return np.where(after < last, after, np.where(before >= first, before, middle))
