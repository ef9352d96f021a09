"""Overturn a group whose judgments are aggregated, by everyone, by a coalition, or by the fewest members."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import TYPE_CHECKING

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.forms import rough_float
from exactpc.arithmetic.table import Table
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.overturning.results import Revision
from exactpc.errors import ArgumentError, LimitError, quote, quote_all
from exactpc.manipulation.promotion import promote
from exactpc.manipulation.results import Minimality, working_of
from exactpc.matrix.entries import table_of

if TYPE_CHECKING:
    from exactpc.decisions.overturning.scale import Scale
    from exactpc.manipulation.solvers.quadratic_program import Program


def least_change(synthesis: Synthesis, p: int, members: Sequence[int], margin: object) -> Revision:
    """With no scale. Each member repeats the group's own least change, in proportion to the member's share."""
    root, panel = synthesis.nodes[0], synthesis.tree.panel
    if panel.aggregate == "priorities":
        require_linear(synthesis, "The least change")
    if any(table.graph != panel.tables[0].graph for table in panel.tables):
        return _with_other_pairs(synthesis, p, members, margin)
    working = working_of(promote(panel.mean, panel.labels[p], margin=margin, ranking=synthesis.weighting))
    start, olds = table_of(working.baseline.view), panel.tables
    if synthesis.weighting == "eigenvector":
        from exactpc.arithmetic.float_table import as_floats

        olds = [as_floats(table, panel.mean.kind) for table in olds]
    shift, squares = working.table.shift_from(start), sum((panel.shares[k] ** 2 for k in members), Fraction(0))
    tables = {}
    for k in members:
        rate = panel.shares[k] / squares
        tables[root, k] = (
            olds[k],
            olds[k].reweighted([w + d * rate for w, d in zip(olds[k].weights, shift, strict=True)]),
        )
    gap = working.table.minus(start)
    revision = Revision(
        synthesis,
        tables,
        start.arithmetic,
        gap.product(gap, 1 / squares),
        None,
        tuple(members),
        working.amount(working.margin),
    )
    if start.arithmetic is EXACT or start.arithmetic.name == "float":
        revision.require_lead(p, working.margin or EXACT.zero)
    return revision


def _with_other_pairs(synthesis: Synthesis, p: int, members: Sequence[int], margin: object) -> Revision:
    """The pairs now cost differently. A least change that stays clear of a scale's ends is also the least of all."""
    from exactpc.decisions.overturning.scale import Scale

    require_linear(synthesis, "The least change of members who judged different pairs")
    synthesis.require_numbers("the least change of members who judged different pairs")
    scale = Scale.of(synthesis, None, margin)
    bound = logarithms.total([scale.bound, scale.margin]) or Fraction(1)
    while True:
        bound *= 4
        wide = scale._replace(bound=bound)
        if (found := _solved(synthesis, p, members, wide)) is not None and not found[1]:
            return replace(_revision(synthesis, p, members, wide, found[0]), within=None)


def require_linear(synthesis: Synthesis, subject: str) -> None:
    if not synthesis.is_one_matrix:
        raise ArgumentError(
            f'{subject} is found only for judgments aggregated and weighted by the geometric mean. Use method="fewest".'
        )


def _program_of_mean(synthesis: Synthesis, p: int, scale: Scale) -> Program:
    from exactpc.manipulation.on_scale import checked_program

    panel = synthesis.tree.panel
    if panel.judgment_count > limits.MAX_COALITION_JUDGMENTS:
        raise LimitError(
            f"The group has {panel.judgment_count:,} judgments; the limit here is {limits.MAX_COALITION_JUDGMENTS:,}."
        )
    bound, margin = map(table_of(panel.mean).arithmetic.from_exact, (scale.bound, scale.margin))
    return checked_program(panel.mean, p, bound, margin)


def _solved(synthesis: Synthesis, p: int, members: Sequence[int], scale: Scale) -> tuple[dict[int, Table], bool] | None:
    """The members' new tables and whether the scale held any back, or None if they cannot do it."""
    from exactpc.decisions.overturning.coalition_program import CoalitionProgram
    from exactpc.manipulation.solvers import active_set

    if synthesis.leads(p, scale.margin):
        return {}, False
    program = CoalitionProgram.among(synthesis.tree.panel, members, _program_of_mean(synthesis, p, scale))
    point = active_set.solve(program)
    return None if point is None else (program.tables(synthesis.tree.panel, point.x), bool(point.clipped.any()))


def _revision(
    synthesis: Synthesis,
    p: int,
    members: Sequence[int],
    scale: Scale,
    new: Mapping[int, Table],
    minimality: Minimality | None = None,
) -> Revision:
    root, olds = synthesis.nodes[0], synthesis.tree.panel.tables
    arithmetic = table_of(synthesis.tree.panel.mean).arithmetic
    gaps = [table.entry(i, j) - olds[k].entry(i, j) for k, table in new.items() for i, j in table.pairs()]
    tables = {(root, k): (olds[k], table) for k, table in new.items()}
    square = arithmetic.products(2, [(gap, gap) for gap in gaps])
    revision = Revision(synthesis, tables, arithmetic, square, minimality, tuple(members), *scale.shown())
    revision.require_lead(p, scale.margin)
    return revision


def least_change_within(
    synthesis: Synthesis, p: int, members: Sequence[int], within: object, margin: object
) -> Revision:
    from exactpc.decisions.overturning.scale import Scale

    require_linear(synthesis, "The least change within a scale")
    scale = Scale.of(synthesis, within, margin)
    if (found := _solved(synthesis, p, members, scale)) is None:
        names = [(synthesis.tree.panel.names or ())[k] for k in members]
        raise ArgumentError(
            f"On that scale, {quote_all(names)} cannot make {quote(synthesis.tree.alternatives[p])} lead. "
            'Widen the scale, or find a coalition that can with method="fewest-members".'
        )
    return _revision(synthesis, p, members, scale, found[0])


def fewest_members(synthesis: Synthesis, p: int, within: object, margin: object, seconds: float) -> Revision:
    from exactpc.decisions.overturning.coalition_program import CoalitionProgram
    from exactpc.decisions.overturning.fewest_members import search
    from exactpc.decisions.overturning.scale import Scale

    require_linear(synthesis, "The least number of members")
    scale = Scale.of(synthesis, within, margin)
    if synthesis.leads(p, scale.margin):
        return _revision(synthesis, p, (), scale, {}, Minimality(True, 0, "exact bound"))
    panel, mean = synthesis.tree.panel, _program_of_mean(synthesis, p, scale).in_floats()
    everyone = CoalitionProgram.among(panel, range(len(panel.matrices)), mean, rough_float(scale.bound))
    members, found, minimality = search(everyone, lambda members: _solved(synthesis, p, members, scale), seconds)
    if found is None:
        raise ArgumentError('The margin is too near the end of the scale for floats. Use arithmetic="exact".')
    return _revision(synthesis, p, members, scale, found[0], minimality)
