"""Try every way to make p lead with a given number of changed judgments, by branch and bound.

Each change is a slot that holds a range of judgments and a range of values. A state, which is one slot for each
change, is dropped once its bounds show that it cannot make p lead.
"""

import numpy as np

from exactpc.decisions.overturning.bounds import greatest_leads
from exactpc.decisions.overturning.float_model import Array, Flags, Numbers
from exactpc.decisions.overturning.trials import Changes, Trials

_NARROWEST = 1e-8
# The columns of a slot: its first and last judgment, and its lowest and highest place among the values.
FIRST, LAST, LOW, HIGH = range(4)


class Branching:
    def __init__(self, trials: Trials) -> None:
        self._trials, self._model, self._count, self._values = trials, trials.model, trials.count, trials.values
        blocks = self._model.blocks
        # For each judgment: the first log weight of its voice, and the rates at which it moves that and the next ones.
        self._matrices = np.concatenate([b.columns.start + b.voice * b.weights.shape[1] for b in blocks])
        self._width = max(block.weights.shape[1] for block in blocks if len(block.given))
        rates = [block.rates() if not block.by_eigenvector else np.ones_like(block.rates()) for block in blocks]
        self._rates = np.concatenate([np.pad(r, ((0, 0), (0, self._width - r.shape[1]))) for r in rates if len(r)])
        self._is_eigenvector = np.concatenate([np.full(len(b.given), b.by_eigenvector) for b in blocks])
        top = self._values[-1]
        steps = np.subtract.outer([-top, top], self._model.given)
        # No entry of an eigenvector is above another by more than the largest ratio squared.
        steps[:, self._is_eigenvector] = 4 * max(top, np.abs(self._model.given).max()) * np.array([[-1], [1]])
        self._ends = np.sort(steps[:, :, None] * self._rates, axis=0)
        self._boxes: dict[tuple[int, int], Array] = {}

    def _gathered(self, values: Array, first: int, join: np.ufunc) -> Array:
        """The log weights' moves, from those of a run of judgments that starts at `first`."""
        found = np.zeros(self._model.column_count + self._width)
        join.at(found, self._matrices[first : first + len(values), None] + np.arange(self._width), values)
        return found[: self._model.column_count]

    def _box(self, first: int, last: int) -> Array:
        """How far down and up each log weight can go when one of these judgments changes."""
        if (first, last) not in self._boxes:
            down, up = self._ends[:, first : last + 1]
            box = self._gathered(down, first, np.minimum), self._gathered(up, first, np.maximum)
            self._boxes[first, last] = np.array(box)
        return self._boxes[first, last]

    def is_within_reach(self) -> bool:
        """False if it is certain that no number of changes will do."""
        down, up = np.minimum(self._ends[0], 0), np.maximum(self._ends[1], 0)
        return bool(self._may_lead(np.array([[self._gathered(down, 0, np.add), self._gathered(up, 0, np.add)]]))[0])

    def _may_lead(self, boxes: Array) -> Flags:
        leads = greatest_leads(self._model, boxes[:, 0], boxes[:, 1], self._trials.p, self._trials.margin)
        return np.asarray(~(leads < -self._trials.slack).any(axis=1))

    def _at(self, places: Array) -> Array:
        return np.asarray(np.interp(places, np.arange(len(self._values)), self._values))

    def _boxes_of(self, states: Array) -> Array:
        boxes = np.zeros((len(states), 2, self._model.column_count))
        for slots in states.transpose(1, 0, 2):
            keys, which = np.unique(slots[:, FIRST] * self._count + slots[:, LAST], return_inverse=True)
            ranges = [divmod(int(key), self._count) for key in keys]
            wide, rates = np.zeros((len(keys), *boxes.shape[1:])), np.zeros((len(keys), boxes.shape[2]))
            for k, (first, last) in enumerate(ranges):
                if first < last or self._is_eigenvector[first]:
                    wide[k] = self._box(first, last)
                else:
                    rates[k] = self._gathered(self._rates[[first]], first, np.add)
            steps = self._at(slots[:, [LOW, HIGH]]) - self._model.given[slots[:, [FIRST]].astype(int)]
            down, up = steps[:, [0]] * rates[which], steps[:, [1]] * rates[which]
            boxes += wide[which]
            boxes[:, 0] += np.minimum(down, up)
            boxes[:, 1] += np.maximum(down, up)
        return boxes

    def search(self, count: int) -> tuple[Changes | None, bool]:
        """A way with this many changes, or else whether it is certain that there is none."""
        # An eigenvector gives no bound that narrows with the values, so only the ladder can be tried.
        halving = self._trials.any_between and not self._is_eigenvector.any()
        top, is_exhausted = len(self._values) - 1, halving == self._trials.any_between
        pending = [np.tile([0.0, self._count - 1, 0, top], (1, count, 1))]
        while pending:
            if self._trials.is_late():
                return None, False
            states = pending.pop()
            if len(states) > self._model.batch:
                pending += [states[rows] for rows in self._model.batches(len(states))]
                continue
            self._trials.count_tried(len(states))
            states = states[self._may_lead(self._boxes_of(states))]
            is_chosen = (states[:, :, FIRST] == states[:, :, LAST]).all(axis=1)
            is_final = is_chosen & ((states[:, :, HIGH] - states[:, :, LOW]).max(axis=1) < _NARROWEST)
            tried = is_chosen if halving else is_final
            if (found := self._witness(states[tried], is_final[tried])) is not None:
                return found, False
            is_exhausted &= not (halving and is_final.any())
            if not is_final.all():
                pending.append(self._halves(states[~is_final], halving))
        return None, is_exhausted

    def _witness(self, states: Array, is_final: Flags) -> Changes | None:
        """Try one point of each: an end of the scale if only that end is in its range, and otherwise the middle."""
        low, high, top = states[:, :, LOW], states[:, :, HIGH], len(self._values) - 1
        places = np.where((low == 0) == (high == top), (low + high) / 2, np.where(low == 0, low, high))
        chosen, values = states[:, :, FIRST].astype(int), self._at(places)
        leads = self._trials.leads(chosen, values).min(axis=1)
        for row in np.flatnonzero((leads > self._trials.slack) | (is_final & ~(leads < -self._trials.slack))).tolist():
            if self._trials.accepts(
                changes := dict(zip(chosen[row].tolist(), values[row].tolist(), strict=True)), leads[row]
            ):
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

    def _cuts(self, first: Numbers, last: Numbers) -> Numbers:
        """The last judgment of each lower half: the end of a matrix if there is one in the range."""
        matrix, middle = self._matrices, (first + last) // 2
        after, before = (np.searchsorted(matrix, matrix[middle], side) - 1 for side in ("right", "left"))
        return np.where(after < last, after, np.where(before >= first, before, middle))
