"""The fewest judgments that make p lead. HiGHS searches in floats, and every witness is then solved exactly."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from exactpc import limits
from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.linear import Array
from exactpc.manipulation.solvers import active_set
from exactpc.manipulation.solvers.integer_program import IntegerProgram
from exactpc.manipulation.solvers.quadratic_program import Program

Proof: TypeAlias = Literal["exact bound", "HiGHS"]


class FewestFound(NamedTuple):
    """No fewer than `least` judgments will do, as `proof` shows. `values` is the best witness found, if any."""

    values: Array | None
    least: int
    proof: Proof


def changed(program: Program, values: Array) -> Array:
    return np.asarray(np.abs(values - program.given) > program.tolerance)


def counting_bound(program: Program) -> int:
    """To pass a rival, the largest possible gains against that rival alone must cover the deficit."""
    least, surplus = 0, program.surplus(program.given)
    for q in np.flatnonzero(surplus < -program.tolerance * program.unit):
        rates = program.differences(program.gradients[:, q])
        useful = np.flatnonzero(rates != 0)
        gains = np.abs(rates[useful]) * program.bound - rates[useful] * program.given[useful]
        deficit, count = -surplus[q], 0
        for gain in sorted(gains, reverse=True):
            if not deficit > program.tolerance * program.unit:
                break
            deficit, count = deficit - gain, count + 1
        least = max(least, count)
    return least


def search(program: Program, choices: Sequence[Scalar] | None, seconds: float, *, refine: bool = True) -> FewestFound:
    """With `choices`, a changed pair must take one of those values. `refine` then looks for a small change."""
    deadline = time.monotonic() + seconds
    exact_least = counting_bound(program)
    if not exact_least:
        return FewestFound(program.given, 0, "exact bound")
    floats = program.in_floats()
    scaled = (
        None
        if choices is None
        else replace(program, given=np.array(choices, dtype=program.given.dtype)).in_floats().given
    )
    model = IntegerProgram(floats, scaled, exact_least)

    def witness(picks: dict[int, int]) -> Array | None:
        if choices is None:
            movable = np.zeros(len(program.given), dtype=bool)
            movable[list(picks)] = True
            point = active_set.solve(replace(program, movable=movable))
            return None if point is None else point.x
        values = program.given.copy()
        for pair, choice in picks.items():
            values[pair] = choices[choice]
        return None if program.rivals_ahead(values).any() else values

    best, solver_least = _first_witness(model, witness, deadline)
    if best is None and solver_least < math.inf:
        best = _fallback(program, choices, witness)
    least = exact_least if solver_least == math.inf else max(exact_least, int(solver_least))
    if best is not None and refine:
        count = int(changed(program, best).sum())
        model.prefer_small_changes(count)
        smaller, _ = _first_witness(model, witness, min(deadline, time.monotonic() + limits.REFINING_SECONDS))
        best = best if smaller is None else min(smaller, best, key=lambda x: _size(program, x))
    return FewestFound(
        best,
        least if solver_least < math.inf else len(program.given) + 1,
        "exact bound" if least == exact_least else "HiGHS",
    )


def _first_witness(
    model: IntegerProgram, witness: Callable[[dict[int, int]], Array | None], deadline: float
) -> tuple[Array | None, float]:
    """The model is slightly relaxed, so that rounding loses no solution. What it wrongly admits is cut off."""
    least = 0.0
    while (left := deadline - time.monotonic()) > 0:
        picks, bound = model.solve(left)
        least = max(least, bound)
        if picks is None:
            break
        if (values := witness(picks)) is not None:
            return values, least
        model.exclude(picks)
    return None, least


def _fallback(
    program: Program, choices: Sequence[Scalar] | None, witness: Callable[[dict[int, int]], Array | None]
) -> Array | None:
    """Out of time: raise p's own judgments, the weakest first, and failing that level all the others too."""
    side = program.sides()
    own = sorted(np.flatnonzero(side).tolist(), key=lambda e: program.given[e] * int(side[e]))
    end = program.bound if choices is None else max(choices)

    def picks(pairs: Sequence[int]) -> dict[int, int]:
        return {e: 0 if choices is None else list(choices).index(end * int(side[e])) for e in pairs}

    values = program.given.copy()
    for count, pair in enumerate(own, 1):
        values[pair] = end * int(side[pair])
        if not program.rivals_ahead(values).any():
            return witness(picks(own[:count]))
    return witness(picks(range(len(values))))


def _size(program: Program, values: Array) -> tuple[int, float]:
    moved = replace(program, given=values).in_floats().given - program.in_floats().given
    return int(changed(program, values).sum()), float(moved.dot(moved))
