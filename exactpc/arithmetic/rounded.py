"""High-precision arithmetic for values that are known only to some digits."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from exactpc.arithmetic import forms, functions
from exactpc.arithmetic.base import Kind
from exactpc.arithmetic.exact import ExactArithmetic
from exactpc.arithmetic.logarithms import Exact
from exactpc.arithmetic.real.value import Operation, Real, Value, operate

if TYPE_CHECKING:
    from sympy import Expr


@dataclass(frozen=True, eq=False)
class Rounded(Real):
    """Stands for an unknown value near `near`. It never shows as exact."""

    near: Value
    digits: int

    rank = 3

    @property
    def definition(self) -> Value:
        return self.near

    def apply(self, operation: str, operands: Sequence[Value]) -> Value:
        nears = [Operation("defined", (x.near,)) if isinstance(x, Rounded) else x for x in operands]
        return Rounded(operate(operation, nears), min(x.digits for x in operands if isinstance(x, Rounded)))

    def text(self) -> str:
        context = forms.context_for(self.digits + 5)
        return str(context.nstr(self.evaluate(context), self.digits))

    def latex(self) -> str:
        return self.text()

    def to_sympy(self) -> Expr:
        import sympy

        return sympy.Float(self.text(), self.digits)


class RoundedArithmetic(ExactArithmetic):
    """Exact operations on approximate weights. Two tie when they agree to `digits` decimals and a few more."""

    name = "float"

    def __init__(self, digits: int, spare_digits: int) -> None:
        self.digits = digits
        self.tolerance = Fraction(1, 10 ** (digits + spare_digits))

    def exceeds(self, x: Exact, y: Exact) -> bool:
        return x - y > self.tolerance

    def equal(self, x: Exact, y: Exact) -> bool:
        return not self.exceeds(x, y) and not self.exceeds(y, x)

    def in_kind(self, value: Exact, kind: Kind) -> Value:
        return Rounded(super().in_kind(value, kind), self.digits)

    def shares(self, values: Sequence[Exact]) -> Sequence[Value]:
        return [Rounded(share, self.digits) for share in super().shares(values)]

    def products(self, factor: Fraction | int, pairs: Iterable[tuple[Exact, Exact]]) -> Value:
        return Rounded(super().products(factor, pairs), self.digits)

    def root(self, square: Value) -> Value:
        return self._rounded(functions.sqrt(square))

    def quotient(self, top: Value, bottom: Value) -> Value:
        return self._rounded(top / bottom)

    def _rounded(self, value: Value) -> Rounded:
        return value if isinstance(value, Rounded) else Rounded(value, self.digits)
