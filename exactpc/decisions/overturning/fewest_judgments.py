"""Overturn a decision by changing as few judgments as possible."""

import math
from fractions import Fraction

import numpy as np

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.table import Table
from exactpc.decisions.model.panel import leading_arithmetic
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.decisions.overturning.beam import beam_search, polished, steepest_changes, sweeping_change
from exactpc.decisions.overturning.bounds import least_count
from exactpc.decisions.overturning.branching import Branching
from exactpc.decisions.overturning.float_model import FloatModel, Judgment, model_of
from exactpc.decisions.overturning.results import NoWayFoundError, OutOfReachError, Revision, revised
from exactpc.decisions.overturning.scale import Scale
from exactpc.decisions.overturning.trials import Changes, Trials
from exactpc.errors import ArgumentError, LimitError, quote
from exactpc.manipulation.results import Minimality
from exactpc.matrix.amounts import SAATY_BOUND
from exactpc.matrix.entries import table_of
from exactpc.support import progress

_LADDER = 33
# In a large survey, only so few changes are worth a wider search.
_FEW = 8


def fewest_judgments(
    synthesis: Synthesis, p: int, margin: object, within: object, saaty: bool | None, seconds: float
) -> Revision:
    synthesis = synthesis.merged
    model, label = model_of(synthesis, "a search for the fewest judgments"), quote(synthesis.tree.alternatives[p])
    scale = Scale.of(synthesis, within, margin)
    if saaty is None:
        saaty = within is None and scale.kind == "multiplicative"
    if saaty and scale.kind != "multiplicative":
        raise ArgumentError("Saaty's scale is one of ratios, and these matrices are additive. Leave that option out.")
    changes: Changes | None = {}
    least = 0.0
    if not synthesis.leads(p, scale.margin):
        top = rough_float(scale.bound)
        if max(top, rough_float(scale.margin)) > limits.MAX_SEARCHED_SCALE:
            raise LimitError(
                f"The search takes a scale and a margin of up to {limits.MAX_SEARCHED_SCALE} in additive form."
            )
        values = _saaty_values(top) if saaty else [top * (2 * k / (_LADDER - 1) - 1) for k in range(_LADDER)]

        def confirm(changes: Changes) -> bool:
            return revised(synthesis, _tables(model, changes, scale)).leads(p, scale.margin)

        # A bound that overflows is not a number, and then drops nothing.
        with progress.counter("sets of changes", None) as show, np.errstate(all="ignore"):
            lead = rough_float(scale.margin)
            changes, least = _search(
                Trials(model, p, lead, values, confirm, any_between=not saaty, seconds=seconds, show=show)
            )
    if changes is None:
        if least == math.inf:
            raise OutOfReachError(
                f"No judgments on the scale make {label} lead{' by that margin' * bool(scale.margin)}."
            )
        raise NoWayFoundError(f"No way to make {label} lead was found in the time allowed. Raise the timeout.")
    tables = {
        (node, member): (table_of(node.panel.aligned[member]), new)
        for (node, member), new in _tables(model, changes, scale).items()
    }
    arithmetic = leading_arithmetic([node.panel.aligned[member] for node, member in tables])
    gaps = [
        tables[node, member][1].entry(i, j) - tables[node, member][0].entry(i, j)
        for node, member, i, j in (model.judgment(number) for number in changes)
    ]
    gaps = gaps if arithmetic is EXACT else list(map(rough_float, gaps))
    revision = Revision(
        synthesis,
        tables,
        arithmetic,
        arithmetic.products(2, [(gap, gap) for gap in gaps]),
        Minimality(
            len(changes) <= least, min(len(changes), int(least)), "exact bound" if least <= 1 else "branch and bound"
        ),
        None if synthesis.tree.children else tuple(member for _, member in tables),
        *scale.shown(),
        saaty,
    )
    revision.require_lead(p, scale.margin)
    return revision


def _search(trials: Trials) -> tuple[Changes | None, float]:
    """The best changes found, and a number of changes below which there is no way. p does not lead as yet."""
    if not trials.count:
        return None, math.inf
    branching = Branching(trials) if trials.count <= limits.MAX_SEARCHED_JUDGMENTS else None
    bound = least_count(trials.model, float(trials.values[-1]), trials.p, trials.margin, trials.slack)
    if bound == math.inf or (branching and not branching.is_within_reach()):
        return None, math.inf
    best, least = steepest_changes(trials), int(bound)
    if branching or (best and len(best) <= _FEW):
        best = beam_search(trials, len(best) if best else trials.count) or best
    best = best or sweeping_change(trials)
    if branching is None:
        return best, least
    for count in range(least, trials.count + 1 if best is None else len(best)):
        found, is_exhausted = branching.search(count)
        if found is not None:
            return polished(trials, found), least
        if is_exhausted and least == count:
            least += 1
        if trials.is_late():
            break
    return best, least if least <= trials.count else math.inf


def _saaty_values(top: float) -> list[float]:
    sizes = [size for k in range(2, SAATY_BOUND + 1) if (size := math.log(k)) <= top * (1 + 1e-14)]
    return [*(-size for size in reversed(sizes)), 0.0, *sizes]


def _exact_value(value: float, scale: Scale) -> Exact:
    """The short number that a float of the search stands for."""
    size: Exact = scale.bound
    if abs(value) < rough_float(scale.bound) * (1 - 1e-14):
        is_ratio = scale.kind == "multiplicative"
        size = logarithms.log(Fraction(f"{math.exp(abs(value)):.13g}")) if is_ratio else Fraction(f"{abs(value):.13g}")
    return min(size, scale.bound) * (1 if value > 0 else -1)


def _tables(model: FloatModel, changes: Changes, scale: Scale) -> dict[tuple[Node, int], Table]:
    by_matrix: dict[tuple[Node, int], dict[Judgment, Exact]] = {}
    for number in sorted(changes):
        judgment = model.judgment(number)
        by_matrix.setdefault(judgment[:2], {})[judgment] = _exact_value(changes[number], scale)
    tables = {}
    for (node, member), new in by_matrix.items():
        table = table_of(node.panel.aligned[member])
        values = list(map(table.arithmetic.from_exact, new.values()))
        tables[node, member] = table.replaced([entry.i for entry in new], [entry.j for entry in new], values)
    return tables
