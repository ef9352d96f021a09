"""Find a few changed judgments that make p lead, with no claim that they are the fewest."""

import math
from itertools import count

import numpy as np

from exactpc import limits
from exactpc.decisions.overturning.float_model import Array, Numbers
from exactpc.decisions.overturning.trials import Changes, Trials

_BEAM_TRIALS = 3_000
_WIDE_DEPTH = 8
_PATIENCE = 3
_POLISHED = 6
_RUNGS = 200
_SHORTLIST = 300
_STEP = 0.3
_CAREFUL_ROUNDS = 60
_POLISHED_CHANGES = 8


def steepest_changes(trials: Trials) -> Changes | None:
    """Move the judgments that gain most to an end of the scale, many at a time while p is far behind.

    The rounds are few whatever the size, so it is never cut short by the time limit.
    """
    changes: Changes = {}
    for done in count():
        moves = trials.moves(changes)
        lead = trials.model.leads(trials.model.totals(moves), trials.p, trials.margin).min()
        if changes and trials.accepts(changes, lead):
            return polished(trials, changes)
        ends, gains, needed = trials.best_moves(moves)
        gains[list(changes)] = 0
        useful = np.flatnonzero(gains > gains.max() / 2)
        if not len(useful):
            break
        # A step covers a part of the deficit only, since the gains change on the way.
        size = max(needed * _STEP / gains.max(), 1 + len(changes) * _STEP * (done > _CAREFUL_ROUNDS))
        best = _largest(gains, useful, int(min(size, len(useful))))
        changes |= dict(zip(best.tolist(), ends[best].tolist(), strict=True))
        trials.count_tried(1)
    return None


def _largest(gains: Array, among: Numbers, size: int) -> Numbers:
    return np.sort(among[np.argpartition(-gains[among], size - 1)[:size]] if size < len(among) else among)


def beam_search(trials: Trials, most: int) -> Changes | None:
    """Add one change at a time, up to `most`, and keep the sets that leave p least behind."""
    beam: list[Changes] = [{}]
    record, stalled = -math.inf, 0
    while beam and len(beam[0]) < most and stalled < _PATIENCE and not (beam[0] and trials.is_late()):
        values = trials.values[[0, -1]] if beam[0] else trials.values
        tried = np.arange(trials.count)
        if trials.count > _SHORTLIST:
            tried = _largest(trials.best_moves(trials.moves(beam[0]))[1], tried, min(_SHORTLIST, trials.model.batch))
        chosen, new = np.repeat(tried, len(values)), np.tile(values, len(tried))
        leads = np.concatenate([trials.leads(chosen[:, None], new[:, None], trials.moves(base)) for base in beam])
        used = np.concatenate([np.isin(chosen, list(base)) for base in beam])
        leads[used] = -np.inf

        def extended(row: int, beam: list[Changes] = beam, chosen: Numbers = chosen, new: Array = new) -> Changes:
            base, k = divmod(row, len(chosen))
            return beam[base] | {int(chosen[k]): float(new[k])}

        worst = leads.min(axis=1)
        hopeful = sorted(np.flatnonzero(worst >= -trials.slack).tolist(), key=lambda row: trials.size(extended(row)))
        ways = []
        for row in hopeful:
            if trials.accepts(extended(row), worst[row]):
                ways.append(extended(row))
            if len(ways) == _POLISHED or (trials.is_late() and row != hopeful[0]):
                break
        if ways:
            return min((polished(trials, way) for way in ways), key=trials.size)
        scores = np.minimum(leads, 0).sum(axis=1) + 1e-3 * worst
        width = max(1, _BEAM_TRIALS // (2 * min(trials.count, _SHORTLIST))) if len(beam[0]) < _WIDE_DEPTH else 1
        following: dict[frozenset[int], Changes] = {}
        for row in np.argsort(-scores)[: 20 * width].tolist():
            if len(following) < width and not used[row]:
                following.setdefault(frozenset(extended(row)), extended(row))
        record, stalled = (scores.max(), 0) if scores.max() > record else (record, stalled + 1)
        beam = list(following.values())
    return None


def sweeping_change(trials: Trials) -> Changes | None:
    """As a last resort, put p at the top of the scale in every leaf, and level the others."""
    model = trials.model
    changes: Changes = {}
    for node, block, start in zip(model.nodes, model.blocks, model.starts.tolist(), strict=False):
        if not node.children:
            values = trials.values[-1] * ((block.first == trials.p).astype(int) - (block.second == trials.p))
            changes |= dict(enumerate(values.tolist(), start))
    own = {number: value for number, value in changes.items() if value}
    return next((polished(trials, way) for way in (own, changes) if trials.confirm(way)), None)


def polished(trials: Trials, changes: Changes) -> Changes:
    """Take each judgment back towards its old value, or all the way, as far as p still leads.

    Once the time is up, or in a large survey, only the last few are tried.
    """
    changes, moves = dict(changes), trials.moves(changes)
    for done, (number, value) in enumerate(reversed(list(changes.items()))):
        if done >= _POLISHED_CHANGES and (trials.is_late() or trials.count > limits.MAX_SEARCHED_JUDGMENTS):
            break
        old = float(trials.model.given[number])
        ladder = _rungs(trials, number, old, value) if trials.any_between else trials.values
        tries = np.array(
            [old, *sorted((x for x in ladder if abs(x - old) < abs(value - old)), key=lambda x: abs(x - old))]
        )
        others = {k: x for k, x in changes.items() if k != number}
        moves -= trials.moves({number: value})
        leads = trials.leads(np.full((len(tries), 1), number), tries[:, None], moves).min(axis=1)
        for k in np.flatnonzero(leads >= -trials.slack).tolist():
            if trials.accepts(attempt := others | ({number: float(tries[k])} if k else {}), leads[k]):
                changes = attempt
                break
        moves += trials.moves({number: changes.get(number, old)})
    return changes


def _rungs(trials: Trials, number: int, old: float, new: float) -> list[float]:
    """Values between two that are short to write."""
    steps = np.linspace(old, new, _RUNGS).tolist()
    if trials.model.judgment(number).matrix.kind == "additive":
        rungs = {float(f"{x:.3g}") for x in steps}
    else:
        rungs = {math.copysign(math.log(float(f"{math.exp(abs(x)):.3g}")), x) for x in steps}
    return [x for x in rungs if abs(x) <= trials.values[-1] and abs(x - old) > trials.slack]
