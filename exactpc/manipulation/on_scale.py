"""Promotions that keep every judgment within a scale."""

from fractions import Fraction

import numpy as np

from exactpc import limits
from exactpc.arithmetic import logarithms
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.forms import to_float
from exactpc.arithmetic.linear import Array
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError, quote
from exactpc.manipulation.results import Minimality
from exactpc.manipulation.solvers import active_set, fewest
from exactpc.manipulation.solvers.quadratic_program import Program
from exactpc.manipulation.working import Multipliers
from exactpc.matrix.amounts import SAATY_BOUND
from exactpc.matrix.core import Matrix, literal
from exactpc.matrix.entries import in_kind, table_of
from exactpc.matrix.labels import cell_name


def checked_program(A: Matrix, p: int, bound: Scalar, margin: Scalar, saaty: bool = False) -> Program:
    table = table_of(A)
    table.arithmetic.require_numbers("a promotion within a scale")
    most = (
        limits.MAX_BOUNDED_SIZE
        if A.arithmetic == "float"
        else limits.AUTO_EXACT_SIZE
        if table.graph is None
        else limits.MAX_BOUNDED_INCOMPLETE_SIZE
    )
    if A.n > most:
        raise LimitError(
            f"Within a scale, this matrix may have {most:,} alternatives, not {A.n:,}. See docs/reference/limits.md."
        )
    require_on_scale(A, bound, margin, saaty)
    return Program.of(table, p, bound, min(margin, bound))


def require_on_scale(A: Matrix, bound: Scalar, margin: Scalar, saaty: bool) -> None:
    if saaty and A.kind != "multiplicative":
        raise ArgumentError("Saaty's scale is one of ratios, and this matrix is additive. Leave that option out.")
    table = table_of(A)
    end = quote(literal(in_kind(A, bound)))
    if outside := table.pairs_beyond(bound):
        i, j = outside[0] if table.arithmetic.exceeds(table.entry(*outside[0]), bound) else outside[0][::-1]
        raise ArgumentError(
            f"The input is itself outside the scale that ends at {end}: {cell_name(A.labels, i, j)} is "
            f"{quote(literal(table.shown(i, j, A.kind)))}. Widen the scale to "
            f"{quote(literal(in_kind(A, table.largest)))}."
        )
    # On average p leads those that it is compared with by its mean judgment of them.
    if table.arithmetic.exceeds(margin, bound):
        raise ArgumentError(f"No matrix on the scale has that margin. The largest is {end}, the end of the scale.")


def _with_values(table: Table, program: Program, values: Array) -> Table:
    moved = np.flatnonzero(values != program.given)
    clipped = values[moved] if program.exact else values[moved].clip(-to_float(program.bound), to_float(program.bound))
    return table.replaced(program.first[moved].tolist(), program.second[moved].tolist(), clipped.tolist())


def nearest(A: Matrix, p: int, bound: Scalar, margin: Scalar) -> tuple[Table, Multipliers]:
    program = checked_program(A, p, bound, margin)
    point = active_set.solve(program)
    if point is None:
        raise ArgumentError('The margin is too near the end of the scale for floats. Use arithmetic="exact".')
    leads = {q: value * program.unit for q, value in zip(point.rivals, point.lead_multipliers.tolist(), strict=True)}
    held = np.flatnonzero(point.clipped)
    ends = zip(program.first[held].tolist(), program.second[held].tolist(), point.clipped[held].tolist(), strict=True)
    pairs = [(i, j) if side > 0 else (j, i) for i, j, side in ends]
    return _with_values(table_of(A), program, point.x), Multipliers(
        leads, dict(zip(pairs, point.scale_multipliers[held].tolist(), strict=True))
    )


def saaty_values(A: Matrix, bound: Scalar) -> list[Scalar]:
    """The logarithms of 1/9, ..., 9, as far as the bound allows."""
    arithmetic = table_of(A).arithmetic
    sizes = [arithmetic.from_exact(logarithms.log(Fraction(k))) for k in range(2, SAATY_BOUND + 1)]
    sizes = [size for size in sizes if not arithmetic.exceeds(size, bound)]
    return [*(-size for size in reversed(sizes)), arithmetic.zero, *sizes]


def fewest_changes(
    A: Matrix, p: int, bound: Scalar, margin: Scalar, saaty: bool, seconds: float, *, refine: bool = True
) -> tuple[Table, Minimality]:
    if A.n > limits.MAX_FEWEST_SIZE:
        raise LimitError(f"The fewest judgments are searched for up to n = {limits.MAX_FEWEST_SIZE}, not {A.n:,}.")
    program = checked_program(A, p, bound, margin, saaty)
    count = fewest.search(program, saaty_values(A, bound) if saaty else None, seconds, refine=refine)
    if count.values is None:
        if count.least > len(program.given):
            raise ArgumentError("No judgments from Saaty's scale give that margin. Use a smaller one.")
        raise LimitError("No solution was found in the time allowed. Raise the timeout, or lower the margin.")
    found = int(fewest.changed(program, count.values).sum())
    return _with_values(table_of(A), program, count.values), Minimality(
        found <= count.least, min(count.least, found), count.proof
    )
