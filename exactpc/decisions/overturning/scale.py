"""The scale and the margin of a promotion in a decision."""

from fractions import Fraction
from typing import NamedTuple

from exactpc.arithmetic import logarithms
from exactpc.arithmetic.base import Kind, Result
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.logarithms import Exact
from exactpc.decisions.model.inputs import within as about
from exactpc.decisions.model.panel import leading_arithmetic
from exactpc.decisions.model.synthesis import Synthesis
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
        judged = [
            (node, k, M)
            for node in synthesis.nodes
            if node.panel.scores is None
            for k, M in enumerate(node.panel.matrices)
        ]
        leading_arithmetic([M for _, _, M in judged]).require_numbers("a promotion within a scale")
        if len(kinds := {M.kind for _, _, M in judged} or {"multiplicative"}) > 1:
            raise ArgumentError("A scale needs matrices of one kind. Convert the additive ones with to_multiplicative.")
        kind: Kind = "additive" if "additive" in kinds else "multiplicative"
        lead = EXACT.zero if margin is None else read_amount("margin", margin, kind, EXACT, allow_zero=True)
        if within is not None:
            bound = read_amount("bound", within, kind, EXACT)
            for node, k, M in judged:
                about(f"In {node.describe(k)}", require_on_scale, M, table_of(M).arithmetic.from_exact(bound), 0, False)
            return Scale(kind, bound, lead)
        bound = lead if kind == "additive" else logarithms.log(Fraction(SAATY_BOUND))
        for _, _, M in judged:
            table = table_of(M)
            if M.n > 1 and table.arithmetic.exceeds(table.largest, table.arithmetic.from_exact(bound)):
                bound = _largest(M)
        return Scale(kind, bound, lead)

    def shown(self) -> tuple[Result | None, Result]:
        """The margin, if any, and the end of the scale, in the matrices' own kind."""
        return EXACT.in_kind(self.margin, self.kind) if self.margin else None, EXACT.in_kind(self.bound, self.kind)


def _largest(M: Matrix) -> Exact:
    table = table_of(M)
    if M.arithmetic == "float":
        return read_amount("bound", float(f"{table.arithmetic.in_kind(table.largest, M.kind):.15g}"), M.kind, EXACT)  # type: ignore[no-any-return]
    return table.largest  # type: ignore[no-any-return]
