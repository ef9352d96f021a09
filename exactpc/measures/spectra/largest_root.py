"""An eigenvalue with no short formula in radicals, as a SymPy function of its polynomial's coefficients."""

from __future__ import annotations

import sympy

from exactpc.arithmetic import forms


class PerronRoot(sympy.Function):  # type: ignore[misc]
    """PerronRoot(c1, ..., cd) is the root of x^d + c1 x^(d-1) + ... + cd that exceeds all others in modulus.

    SymPy's own CRootOf takes no symbols. This becomes one as soon as the coefficients are rational.

    >>> x = sympy.Symbol("x", positive=True)
    >>> PerronRoot(-1, -x).subs(x, 6), PerronRoot(-1, -x).diff(x).subs(x, 6)
    (3, 1/5)
    """

    is_positive = True

    @classmethod
    def eval(cls, *coefficients: sympy.Expr) -> sympy.Expr | None:
        if not all(c.is_Rational for c in coefficients):
            return None
        return sympy.Poly([1, *coefficients], sympy.Symbol("x")).real_roots()[-1]

    def fdiff(self, argindex: int = 1) -> sympy.Expr:
        degree = len(self.args)
        slope = sum((degree - k) * c * self ** (degree - k - 1) for k, c in enumerate((1, *self.args[:-1])))
        return -(self ** (degree - argindex)) / slope

    def _eval_evalf(self, precision: int) -> sympy.Float | None:
        """Newton's method from above falls steadily, since no root lies further right. It stops when it does not."""
        digits = precision + 20  # over three times those asked for, in case another root is near
        values = [c.evalf(digits) for c in self.args]
        if not all(value.is_Float or value.is_Rational for value in values):
            return None
        context = forms.context_for(digits)
        polynomial = [context.one, *map(context.convert, values)]
        root = 2 * max(context.root(abs(c), k) for k, c in enumerate(polynomial[1:], 1))  # Fujiwara's bound
        while True:
            height, slope = context.polyval(polynomial, root, derivative=True)
            if height <= 0 or slope <= 0 or root - height / slope >= root:
                return sympy.Float(root, precision=precision)
            root -= height / slope
