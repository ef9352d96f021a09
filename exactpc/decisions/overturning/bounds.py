"""Upper bounds on an alternative's lead while judgments change. docs/explanation/mathematics.md derives them.

A bound that overflows is not a number, and then rules nothing out.
"""

import math
from weakref import WeakKeyDictionary

import numpy as np

from exactpc.decisions.model.stacks import normalised
from exactpc.decisions.model.tree import Node
from exactpc.decisions.overturning.float_model import Array, Flags, FloatModel, NodeModel, Numbers

# Each count of changes that is tested is about this factor above the last.
_GROWTH = 1.15
# The prices of one change that are tried, as parts of the deficit that each change must make up.
_PRICES = np.linspace(0, 1, 20, endpoint=False)
# They are the same for every rival.
_RANGES: WeakKeyDictionary[FloatModel, dict[float, tuple[Numbers, list[Array]]]] = WeakKeyDictionary()


def greatest_leads(model: FloatModel, low: Array, high: Array, p: int, margin: float) -> Array:
    """For each rival apart, when the log weights move within the given ranges."""
    found: dict[Node, Array] = {}
    for node in reversed(model.nodes):
        least, most = _ranges(model.blocks[node.number], low, high)
        below = [found[child] for child in node.children]
        found[node] = _greatest_lead(model, least, most, below, p, margin)
    return found[model.nodes[0]]


def _ranges(block: NodeModel, low: Array, high: Array) -> tuple[Array, Array]:
    """Bounds on a node's log priorities, from bounds on how far each log weight moves."""
    low, high = (block.weights + end[:, block.columns].reshape(-1, *block.weights.shape) for end in (low, high))
    if len(block.shares) == 1:
        return low[:, 0], high[:, 0]
    own = np.eye(low.shape[2], dtype=bool)
    # A priority is least when its own weight is least and all the others are greatest.
    least, most = (
        mine - np.logaddexp.reduce(np.where(own, mine[..., None], others[..., None, :]), axis=3)
        for mine, others in ((low, high), (high, low))
    )
    return block.mean(least), block.mean(most)


def _greatest_lead(model: FloatModel, least: Array, most: Array, below: list[Array], p: int, margin: float) -> Array:
    """In one node's totals, from the ranges of its log priorities and the leads in its children."""
    if model.in_logs and not below:
        return np.delete(most[:, [p]] - least - margin, p, axis=1)
    top = most.max(axis=1, keepdims=True)
    least, most = np.exp(least - top), np.exp(most - top)
    if below:
        return _greatest_mean(np.stack(below, 2), least, most)
    return _greatest_gap(least, most, p, math.exp(margin), ideal=model.rule == "ideal")


def _greatest_mean(values: Array, least: Array, most: Array) -> Array:
    """The weights are at their most for the values above the best mean, and at their least for the rest."""
    order = np.argsort(-values, axis=2)
    spare = np.take_along_axis((most - least)[:, None], order, axis=2)
    gains = np.cumsum(spare * np.take_along_axis(values, order, axis=2), axis=2)
    tops = (values * least[:, None]).sum(axis=2, keepdims=True) + gains
    means: Array = (tops / (least.sum(axis=1)[:, None, None] + np.cumsum(spare, axis=2))).max(axis=2)
    return means


def _greatest_gap(least: Array, most: Array, p: int, factor: float, *, ideal: bool) -> Array:
    """The other weights only dilute the gap, which helps p where it is behind."""
    mine, theirs = most[:, [p]], np.delete(least, p, axis=1)
    gap, others = mine - factor * theirs, 1 - np.eye(theirs.shape[1])
    rests = [
        (rest[:, None] * others).max(axis=2) if ideal else rest @ others
        for rest in (theirs, np.delete(most, p, axis=1))
    ]
    rest = np.where(gap > 0, *rests)
    gaps: Array = gap / (np.maximum(np.maximum(mine, theirs), rest) if ideal else mine + theirs + rest)
    return gaps


def _present_leads(model: FloatModel, p: int, margin: float) -> list[Array]:
    """In each node's totals, as one row."""
    return [model.leads(rows, p, margin) for rows in model.synthesised(model.present)]


def _gains(model: FloatModel, node: Node, ends: Array, present: list[Array], p: int, margin: float) -> Array:
    """How far the lead in a node's totals can grow while its own log priorities lie between two ends."""
    least, most = ends
    below = [np.repeat(present[child.number], len(least), axis=0) for child in node.children]
    return np.maximum(_greatest_lead(model, least, most, below, p, margin) - present[node.number], 0)


def _greatest_global_weights(model: FloatModel, ranges: list[Array]) -> Array:
    """A row for each node, and a column for each of the ranges of the log priorities."""
    weights = np.zeros((len(model.nodes), ranges[0].shape[1]))
    weights[0] = 1
    for node in (node for node in model.nodes if node.children):
        least, most = np.exp(ranges[node.number] - ranges[node.number][1].max(axis=1, keepdims=True))
        local = most / (most + least @ (1 - np.eye(len(node.children))))
        weights[[child.number for child in node.children]] += weights[node.number] * local.T
    return weights


def least_count(model: FloatModel, top: float, p: int, margin: float, slack: float) -> float:
    """A number of changed judgments below which p cannot lead on the scale [-top, top]. It is infinite if none do.

    The growth of a lead is the sum of the nodes' own gains, each times its new global weight. If every change has a
    price, k changes gain at most k prices plus what each node can gain beyond the price of its own changes.
    """
    counts, ranges = _ranges_by_count(model, top)
    present = _present_leads(model, p, margin)
    deficits = -present[0][0] - slack
    ahead = deficits > 0
    gains = np.array([_gains(model, node, ranges[node.number], present, p, margin)[:, ahead] for node in model.nodes])
    weights, least = _greatest_global_weights(model, ranges), 1
    for step, count in enumerate(counts.tolist()):
        prices = np.multiply.outer(deficits[ahead] / count, _PRICES)
        costs = np.multiply.outer(_fewest_at(counts)[: step + 1], prices)
        profits = (weights[:, step, None, None] * gains[:, : step + 1])[..., None] - costs
        greatest = count * prices + np.maximum(profits.max(axis=1), 0).sum(axis=0)
        if not (greatest < deficits[ahead, None]).any():
            return least
        least = count + 1
    return math.inf


def _fewest_at(counts: Numbers) -> Numbers:
    """Each step of the ladder stands for all the counts above the step before."""
    return np.concatenate([[1], counts[:-1] + 1])


def _ranges_by_count(model: FloatModel, top: float) -> tuple[Numbers, list[Array]]:
    """A ladder of counts, and for each node the least and greatest log priorities after so many changes in it."""
    known = _RANGES.setdefault(model, {})
    if top not in known:
        rungs = _GROWTH ** np.arange(math.log(model.count, _GROWTH) + 2)
        counts = np.unique(np.minimum(rungs, model.count).astype(np.intp))
        known[top] = counts, [_node_ranges(block, top, counts) for block in model.blocks]
    return known[top]


def _largest_sums(steps: Array, counts: Numbers) -> Array:
    """For each count and column, the sum of that many of the largest steps."""
    sums = np.sort(np.maximum(steps.T, 0))[:, ::-1].cumsum(axis=1).T
    return np.asarray(sums[np.minimum(counts, len(steps)) - 1])


def _node_ranges(block: NodeModel, top: float, counts: Numbers) -> Array:
    present = block.joined(block.weights[None])
    if not len(block.given):
        return np.tile(present, (2, len(counts), 1))
    if len(block.shares) == 1 and not block.by_eigenvector:
        rates = block.rates()
        ends = np.array([(end - block.given)[:, None] * rates for end in (-top, top)])
        down, up = _largest_sums(-ends.min(axis=0), counts), _largest_sums(ends.max(axis=0), counts)
        return np.array([present - down, present + up])
    spreads = (top + np.abs(block.given)) * _spread_rates(block)
    if len(block.shares) == 1:
        half = _largest_sums(spreads[:, None], counts) / 2
        return np.array([present - half, present + half])
    # One change moves the log odds of each of its voice's priorities by at most that voice's widest spread.
    widest = np.zeros(len(block.shares))
    np.maximum.at(widest, block.voice, spreads)
    own, reach = np.exp(normalised(block.weights)), np.multiply.outer(counts, widest)[:, :, None]
    slopes = [
        (np.abs(own / (own + (1 - own) * np.exp(side * reach)) - own) * block.shares[:, None]).max(axis=1)
        / _fewest_at(counts)[:, None]
        for side in (1, -1)
    ]
    fall, rise = (counts[:, None] * slope.max(axis=0) for slope in slopes)
    least = np.maximum(np.log(np.maximum(np.exp(present) - fall, 0)), present - reach.max(axis=1))
    return np.array([least, np.log(np.minimum(np.exp(present) + rise, 1))])


def _spread_rates(block: NodeModel) -> Array:
    """For each judgment, how far a unit of it can move any two log weights of its voice apart."""
    if not block.by_eigenvector:
        return np.asarray(np.ptp(block.rates(), axis=1))
    # Birkhoff: a matrix contracts Hilbert's metric by tanh(d/4), where d is its largest log cross ratio.
    rows = range(block.logs.shape[1])
    diameter = np.max([np.ptp(block.logs - block.logs[:, [i]], axis=2).max(axis=1) for i in rows], axis=0)
    rates: Array = np.abs(block.influence) * (1 + np.exp(diameter / 2))[block.voice]
    return rates


def may_lead_by_one_voice(model: FloatModel, p: int, slack: float) -> list[Flags]:
    """For each node and voice, whether any priorities of that voice alone might put p level with the leader."""
    present, leader = _present_leads(model, p, 0.0), model.leaders[0] - (model.leaders[0] > p)
    weights, found = model.global_weights(model.present), []
    for node, block in zip(model.nodes, model.blocks, strict=True):
        others = block.without_each()
        gains = _gains(model, node, np.log([others, others + block.shares[:, None]]), present, p, 0.0)[:, leader]
        found.append(~(present[0][0, leader] + weights[node.number] * gains < -slack))
    return found
