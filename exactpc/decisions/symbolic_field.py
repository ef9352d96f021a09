"""Totals that are formulas in a user's symbols."""

from collections.abc import Sequence

from exactpc.arithmetic.symbolic.arithmetic import SYMBOLIC
from exactpc.arithmetic.symbolic.formula import Formula
from exactpc.arithmetic.table import Table
from exactpc.decisions.fields import Amount, FormulaField
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.formulas import ratios_in, read_formula


class SymbolicField(FormulaField):
    """The symbolic arithmetic answers each comparison, so assumptions and `piecewise` act as on one matrix."""

    def __init__(self, matrices: Sequence[Matrix]) -> None:
        super().__init__(SYMBOLIC)
        # A symbol with no assumptions is positive if it stands in a ratio anywhere in the tree.
        carrier = Formula({}, frozenset().union(*(ratios_in(table_of(M)) for M in matrices)))
        self._assumptions = Table(SYMBOLIC, [[SYMBOLIC.zero, carrier], [-carrier, SYMBOLIC.zero]])

    def exceeds(self, x: Amount, y: Amount) -> bool:
        gap = read_formula("difference of two totals", x - y, "additive", self._assumptions)
        return SYMBOLIC.exceeds(gap, SYMBOLIC.zero)
