"""An exact number whose closed form is too deep for SymPy, whose `evalf` takes twice as long with each level."""

from typing import Any

import sympy

from exactpc.arithmetic import forms


class LongNumber(sympy.AtomicExpr):  # type: ignore[misc]
    """It acts as a constant such as pi does: exact, and quick to evaluate to any precision. `doit` spells it out."""

    is_number = is_commutative = is_real = True

    def __new__(cls, value: Any) -> "LongNumber":
        number: LongNumber = super().__new__(cls)
        number.source = value
        return number

    def __reduce_ex__(self, protocol: object) -> tuple[Any, ...]:
        return LongNumber, (self.source,)

    def _hashable_content(self) -> tuple[str]:
        return (self.source.fingerprint(),)

    def _eval_evalf(self, precision: int) -> Any:
        context = forms.context_for(precision // 3 + 5)
        return sympy.Float(self.source.evaluate(context), precision=precision)

    def doit(self, **hints: Any) -> Any:
        return self.source.closed_form()

    def _sympystr(self, printer: Any) -> str:
        return f"LongNumber({self.evalf(12)}...)"

    _sympyrepr = _sympystr

    def _latex(self, printer: Any) -> str:
        return rf"\left({sympy.latex(self.evalf(12))}\ldots\right)"
