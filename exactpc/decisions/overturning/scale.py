"""The scale and the margin of a promotion in a decision."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from exactpc.arithmetic import logarithms
from exactpc.arithmetic.base import Kind, Result
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.forms import as_exact, rough_float
from exactpc.arithmetic.logarithms import Exact
from exactpc.decisions.model.inputs import within as about
from exactpc.decisions.model.panel import leading_arithmetic
from exactpc.decisions.model.synthesis import Synthesis
from exactpc.decisions.model.tree import Node
from exactpc.errors import ArgumentError
from exactpc.manipulation.on_scale import require_on_scale
from exactpc.matrix.amounts import SAATY_BOUND, read_amount
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of


class Scale(NamedTuple):
    """The end of the scale and the margin, in additive form."""

    kind: Kind
    bound: Exact
    margin: Exact

    @staticmethod
    def of(synthesis: Synthesis, within: object, margin: object) -> "Scale":
        """By default the scale ends at the largest judgment, and for ratios at 9 or above."""
        judged = [M for node in synthesis.nodes if node.panel.scores is None for M in node.panel.matrices]
        leading_arithmetic(judged).require_numbers("a promotion within a scale")
        if len(kinds := {M.kind for M in judged} or {"multiplicative"}) > 1:
            raise ArgumentError("A scale needs matrices of one kind. Convert the additive ones with to_multiplicative.")
        kind: Kind = "additive" if "additive" in kinds else "multiplicative"
        lead = EXACT.zero if margin is None else as_exact(read_amount("margin", margin, kind, EXACT, allow_zero=True))
        if within is not None:
            bound = as_exact(read_amount("bound", within, kind, EXACT))
            for node, k in _members_beyond(synthesis, bound):
                M = node.panel.matrices[k]
                about(f"In {node.describe(k)}", require_on_scale, M, table_of(M).arithmetic.from_exact(bound), 0, False)
            return Scale(kind, bound, lead)
        bound = lead if kind == "additive" else logarithms.log(Fraction(SAATY_BOUND))
        for node, k in _members_beyond(synthesis, bound):
            table = table_of(node.panel.matrices[k])
            if table.arithmetic.exceeds(table.largest, table.arithmetic.from_exact(bound)):
                bound = _largest(node.panel.matrices[k])
        return Scale(kind, bound, lead)

    def shown(self) -> tuple[Result | None, Result]:
        """The margin, if any, and the end of the scale, in the matrices' own kind."""
        return EXACT.in_kind(self.margin, self.kind) if self.margin else None, EXACT.in_kind(self.bound, self.kind)


def _members_beyond(synthesis: Synthesis, bound: Exact) -> Iterator[tuple[Node, int]]:
    """Each member with a judgment past the bound. Floats clear all but the nearest cells."""
    import numpy as np

    near = rough_float(bound) * (1 - 1e-9)
    for node in (node for node in synthesis.nodes if node.panel.scores is None):
        found = set()
        for k, i, j in np.argwhere(node.panel.stack >= near).tolist():
            table = table_of(node.panel.aligned[k])
            if k not in found and table.arithmetic.exceeds(table.entry(i, j), table.arithmetic.from_exact(bound)):
                found.add(k)
                yield node, k


def _largest(M: Matrix) -> Exact:
    table = table_of(M)
    if M.arithmetic == "float":
        end = float(f"{table.arithmetic.in_kind(table.largest, M.kind):.15g}")
        return as_exact(read_amount("bound", end, M.kind, EXACT))
    return as_exact(table.largest)
