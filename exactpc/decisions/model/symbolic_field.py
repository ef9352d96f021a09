"""Totals that are formulas in a user's symbols."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Number, Result
from exactpc.arithmetic.symbolic.arithmetic import SYMBOLIC
from exactpc.arithmetic.symbolic.formula import Formula
from exactpc.arithmetic.symbolic.spelling import name_latex
from exactpc.arithmetic.table import Table
from exactpc.decisions.model.fields import Amount, FormulaField
from exactpc.matrix.cells.formulas import ratios_in, read_formula
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of


@dataclass(frozen=True)
class SympyFormula(forms.Form):
    """A total, in the shape in which the synthesis made it."""

    expression: Any

    @property
    def symbols(self) -> set[Any]:
        return set(self.expression.free_symbols)

    @property
    def has_symbols(self) -> bool:
        return bool(self.symbols)

    def text(self) -> str:
        return str(self.expression).replace("**", "^")

    def latex(self) -> str:
        names = {symbol: name_latex(symbol.name) for symbol in self.symbols}
        return str(sympy.latex(self.expression, ln_notation=True, symbol_names=names))

    def mirrors(self) -> dict[str, forms.Form]:
        """Totals are positive and never mirror each other, as the entries of a matrix do."""
        return {}

    def to_sympy(self) -> Any:
        return self.expression

    def evaluate(self, context: Any) -> Any:
        return context.mpf(str(self.expression.evalf(context.dps + 5)))


class SymbolicField(FormulaField):
    """The symbolic arithmetic answers each comparison, so assumptions and `piecewise` act as on one matrix."""

    def __init__(self, matrices: Sequence[Matrix]) -> None:
        super().__init__(SYMBOLIC)
        # A symbol with no assumptions is positive if it stands in a ratio anywhere in the tree.
        carrier = Formula({}, frozenset().union(*(ratios_in(table_of(M)) for M in matrices)))
        self._assumptions = Table(SYMBOLIC, [[SYMBOLIC.zero, carrier], [-carrier, SYMBOLIC.zero]])

    def finished(self, value: Amount) -> Result:
        return SympyFormula(value) if isinstance(value, sympy.Basic) else value

    def export(self, value: Result) -> Number:
        return forms.to_sympy(value)

    def exceeds(self, x: Amount, y: Amount) -> bool:
        gap = read_formula("difference of two totals", x - y, "additive", self._assumptions)
        return SYMBOLIC.exceeds(gap, SYMBOLIC.zero)
