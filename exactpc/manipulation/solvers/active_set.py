"""Solve the quadratic program: floats propose the active set, and the program's own arithmetic finishes.

The finish is Goldfarb and Idnani's dual method. Its directions are rational and it only ever divides by a
rational, so it runs on exact logarithms too. It ends after finitely many steps even on degenerate active
sets, and at once if the proposal was right.
"""

from fractions import Fraction

import numpy as np

from exactpc.arithmetic import linear
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.linear import Array
from exactpc.errors import LimitError
from exactpc.manipulation.solvers.quadratic_program import Point, Program

_NEWTON_STEPS = 100
_NEGLIGIBLE = 1e-9


def solve(program: Program) -> Point | None:
    """The optimum, or None if the movable pairs cannot make p lead."""
    point = _without_negative_multipliers(program, *propose(program.in_floats()))
    for _ in range(100 * (len(program.given) + program.n)):
        violated = _most_violated(program, point)
        if violated is None:
            return point
        following = _enforce(program, point, *violated)
        if following is None:  # with a margin as large as the scale, floats can miss the only solution by a hair
            return point if not program.exact and violated[2] < _NEGLIGIBLE * program.margin else None
        point = following
    raise LimitError('Rounding errors kept the solver from settling. Use arithmetic="exact".')


def propose(program: Program) -> tuple[list[int], Array]:
    """Guess the active set by projected Newton steps on the dual, which has only n - 1 unknowns."""

    def evaluate(multipliers: Array) -> tuple[float, Array, Array]:
        wished = program.given + program.movable * program.differences(program.gradients.dot(multipliers))
        x = np.clip(wished, -1, 1)
        surplus = program.surplus(x)
        return (float((x - program.given).dot(x - program.given) / 2 - multipliers.dot(surplus)), surplus, wished)

    multipliers = np.zeros(program.n)
    value, surplus, wished = evaluate(multipliers)
    for _ in range(_NEWTON_STEPS):
        error = np.abs(np.minimum(multipliers, surplus)).max()
        if error < 1e-13:
            break
        rivals = np.flatnonzero((multipliers > error * surplus) | (surplus < 0)).tolist()
        hessian = program.normal_products(rivals, np.abs(wished) > 1)
        # A little damping keeps the step finite where the scale has flattened the dual.
        hessian[np.diag_indices(len(rivals))] += 1e-3 * min(error, 1.0) / program.n + 1e-13
        step = -multipliers
        step[rivals] = np.linalg.solve(hessian, -surplus[rivals])
        for size in 0.5 ** np.arange(40):
            trial = np.maximum(multipliers + size * step, 0)
            if (tried := evaluate(trial))[0] > value:
                multipliers, (value, surplus, wished) = trial, tried
                break
        else:
            break
    return np.flatnonzero(multipliers > 0).tolist(), np.where(np.abs(wished) > 1, np.sign(wished), 0).astype(int)


def _without_negative_multipliers(program: Program, rivals: list[int], clipped: Array) -> Point:
    least = -program.tolerance
    while True:
        point = program.solve_for(rivals, clipped)
        wrong_leads, wrong_ends = point.lead_multipliers < least, point.scale_multipliers < least
        if not wrong_leads.any() and not wrong_ends.any():
            return point
        rivals = [q for q, wrong in zip(point.rivals, wrong_leads, strict=True) if not wrong]
        clipped = np.where(wrong_ends, 0, clipped)


def _most_violated(program: Program, point: Point) -> tuple[int | None, int | None, Scalar] | None:
    """A rival or a pair, and by how much its constraint fails."""
    surplus = program.surplus(point.x)
    surplus[point.rivals] = program.zero
    rival = int(np.argmin(surplus))
    if -surplus[rival] > program.tolerance * program.unit:
        return rival, None, -surplus[rival]
    sizes = np.abs(point.x)
    pair = int(np.argmax(sizes))
    excess = sizes[pair] - program.bound
    return (None, pair, excess) if excess > program.tolerance else None


def _enforce(program: Program, point: Point, rival: int | None, pair: int | None, shortfall: Scalar) -> Point | None:
    """Raise the violated constraint's multiplier until it holds, dropping others as theirs reach zero."""
    rivals, clipped = list(point.rivals), point.clipped.copy()
    leads, ends = point.lead_multipliers, point.scale_multipliers.copy()
    dtype, negligible = program.given.dtype, 0 if program.exact else _NEGLIGIBLE
    side = 0 if pair is None else 1 if point.x[pair] > program.zero else -1
    if rival is not None:
        normal = program.differences(program.gradients[:, rival]) * (Fraction(1) if program.exact else 1.0)
    else:
        normal = np.full(len(clipped), program.zero, dtype=dtype)
        normal[pair] -= side
    while True:
        free = program.movable & (clipped == 0)
        gradients = program.gradients[:, rivals]
        overlap = program.times(gradients.T, program.row_sums(np.where(free, normal, np.array(program.zero))))
        lead_rates, _ = linear.solve(program.normal_products(rivals, clipped), overlap)
        direction = normal - program.differences(program.times(gradients, lead_rates))
        end_rates = -direction * clipped.astype(dtype)
        speed = direction[free].dot(direction[free])
        falling: list[tuple[Scalar, int | None, int | None]] = [
            (leads[k] / lead_rates[k], k, None) for k in np.flatnonzero(lead_rates > negligible).tolist()
        ]
        falling += [(ends[e] / end_rates[e], None, e) for e in np.flatnonzero(end_rates > negligible).tolist()]
        step, lead, end = min(falling, key=lambda entry: entry[0], default=(None, None, None))
        moves = speed > negligible**2 * normal.dot(normal)
        if moves and (step is None or not shortfall > step * speed):
            if rival is not None:
                rivals.append(rival)
            else:
                clipped[pair] = side
            return program.solve_for(rivals, clipped)
        if step is None:
            return None
        shortfall = shortfall - step * speed
        leads, ends = leads - lead_rates * step, ends - end_rates * step
        if lead is not None:
            del rivals[lead]
            leads = np.delete(leads, lead)
        else:
            clipped[end] = 0
