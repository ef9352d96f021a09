"""The characteristic polynomial of a traced matrix."""

from collections.abc import Callable
from functools import lru_cache
from typing import NoReturn

import sympy

from exactpc.errors import is_whole_number
from exactpc.proving.guards.disguise import HidesItsType
from exactpc.proving.statements import building
from exactpc.proving.statements.matrices import TracedMatrix, Unreadable
from exactpc.proving.statements.terms import ONE, ZERO, Expr, MatrixVar, Named, Operation
from exactpc.proving.statements.values import TracedNumber, offset_from_n, real

_MATRIX = MatrixVar("A", "additive")
_LARGEST = 12
_MEMBERS = "all_coeffs, nth, coeff_monomial, eval and degree"


def _power_entry(k: int, i: Expr, j: Expr) -> Expr:
    """Entry (i, j) of the k-th power of the ratios."""
    if k == 1:
        return building.exp(building.element(_MATRIX, i, j))
    between = building.fresh()
    return building.bind(
        "total", [between], building.multiply(_power_entry(k - 1, i, between), _power_entry(1, between, j))
    )


@lru_cache
def _trace(k: int) -> Expr:
    i = building.fresh()
    body = building.bind("total", [i], _power_entry(k, i, i))
    return Named(
        Operation(f"trace_{k}", f"tr(#0^{k})", rf"\operatorname{{tr}}(#0^{{{k}}})", (_MATRIX,), body), (_MATRIX,)
    )


@lru_cache
def _coefficient(k: int) -> Operation:
    """That of x^(n-k), by Newton's identities."""
    earlier = [ONE, *(Named(_coefficient(j), (_MATRIX,)) for j in range(1, k))]
    total = building.add(*(building.multiply(earlier[k - j], _trace(j)) for j in range(1, k + 1)))
    body = building.divide(building.negative(total), building.const(k))
    notation = f"coefficient(charpoly(#0), n - {k})", rf"\operatorname{{coeff}}_{{n-{k}}}(\chi_{{#0}})"
    return Operation(f"coefficient_{k}", *notation, (_MATRIX,), body)


class _Coefficients(Unreadable, HidesItsType):
    """Stands for `all_coeffs()` where its length is not known."""

    def __init__(self, M: TracedMatrix, item: Callable[[int], TracedNumber]) -> None:
        super().__init__(M._recorder, "needs all the coefficients of a polynomial whose degree is n")
        self._item = item

    def __getitem__(self, k: object) -> TracedNumber:
        if not is_whole_number(k) or int(k) < 0:
            self._refuse()
        return self._item(int(k))


class TracedPolynomial(Unreadable, HidesItsType):
    """Stands for the PurePoly that `characteristic_polynomial` returns."""

    def __init__(self, M: TracedMatrix, variable: object) -> None:
        super().__init__(M._recorder, f"needs more of the characteristic polynomial than {_MEMBERS}")
        variable = sympy.Symbol("lambda") if variable is None else variable
        if not isinstance(variable, sympy.Symbol):
            self._refuse()
        self._matrix, self.gen = M, variable

    def _from_top(self, k: int) -> TracedNumber:
        recorder = self._recorder
        if k > _LARGEST:
            recorder.escape(f"the claim needs more than the first {_LARGEST} coefficients of a polynomial")
        has_room = building.compare(">=", recorder.size, building.const(k))
        recorder.require(has_room, "reads a coefficient that the polynomial lacks", is_room=True)
        return TracedNumber(recorder, Named(_coefficient(k), (self._matrix._read(),)) if k else ONE)

    def degree(self) -> object:
        return self._matrix.n

    def all_coeffs(self) -> object:
        n = self._recorder.n
        return _Coefficients(self._matrix, self._from_top) if n is None else [*map(self._from_top, range(n + 1))]

    def nth(self, power: object) -> TracedNumber:
        n, offset = self._recorder.n, offset_from_n(power)
        if n is not None and is_whole_number(power) and int(power) >= 0:
            offset = int(power) - n
        if offset is None:
            self._refuse()
        return self._from_top(-offset) if offset <= 0 else TracedNumber(self._recorder, ZERO)

    def coeff_monomial(self, monomial: object) -> TracedNumber:
        for power in range(_LARGEST * 4):
            if monomial == self.gen**power:
                return self.nth(power)
        self._refuse()

    def eval(self, x: object) -> TracedNumber:
        recorder = self._recorder
        if recorder.n is None:
            self._refuse()
        powers = (building.power(real(recorder, x), building.const(recorder.n - k)) for k in range(recorder.n + 1))
        terms = (building.multiply(self._from_top(k)._read(), power) for k, power in enumerate(powers))
        return TracedNumber(recorder, building.add(*terms))

    __call__ = eval

    def __bool__(self) -> NoReturn:
        self._refuse()
