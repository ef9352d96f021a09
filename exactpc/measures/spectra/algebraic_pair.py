"""A `IntegerEigenpair` as finished values: lambda_max, CI, and the eigenvector scaled to sum to 1."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import mul

import sympy
from flint import fmpq_poly, fmpz_mat
from sympy import Expr

from exactpc import limits
from exactpc.arithmetic import forms, functions, logarithms, sympy_numbers
from exactpc.arithmetic.logarithms import Exact, Power
from exactpc.arithmetic.real.algebraic import Coefficients, as_poly, coefficients_of, primitive
from exactpc.arithmetic.real.value import Real, Value, total
from exactpc.errors import LimitError
from exactpc.measures.spectra.in_integers import IntegerEigenpair, jointly_primitive

_VARIABLE = sympy.Symbol("lambda_max")
_LATEX_NAMES = {_VARIABLE: r"\lambda_{\max}"}
# Dividing by the sum in the field multiplies the coefficients' length by about half the degree.
_MOST_DIVIDED_BITS = 8_000


@dataclass(frozen=True, eq=False)
class Algebraic(Real):
    """A number that is `written` for people, perhaps in terms of lambda_max, and `exported` on its own."""

    written: Callable[[], Expr]
    exported: Callable[[], Expr]
    value: Value
    order: str | None = None

    @property
    def definition(self) -> Value:
        return self.value

    def text(self) -> str:
        return str(sympy.sstr(self.written(), order=self.order)).replace("**", "^")

    def latex(self) -> str:
        top, bottom = sympy.fraction(self.written(), exact=True)
        if top.has(_VARIABLE) and bottom.has(_VARIABLE):  # a fraction cannot break across lines
            return f"({self._latex(top)})/({self._latex(bottom)})"
        return self._latex(self.written())

    def _latex(self, expression: Expr) -> str:
        return str(sympy.latex(expression, order=self.order, symbol_names=_LATEX_NAMES))

    def to_sympy(self) -> Expr:
        return self.exported()


class AlgebraicPair:
    """`closed_form` is lambda_max in radicals, where the caller knows them."""

    def __init__(self, spectrum: IntegerEigenpair, closed_form: Expr | None = None) -> None:
        self._spectrum, self._root, self._n = spectrum, spectrum.root, spectrum.n
        self._minimal = self._root.minimal
        self._degree = len(self._minimal) - 1
        self._radicals = sympy_numbers.in_radicals(self._minimal) if closed_form is None else closed_form
        self.polynomial = [Fraction(c, self._minimal[0]) for c in self._minimal]
        self.has_formula = self._degree == 1 or self._radicals is not None

    @property
    def groups(self) -> list[list[int]]:
        return self._spectrum.ranking

    @cached_property
    def value(self) -> Value:
        if self._degree == 1:
            return -self.polynomial[1]
        return Algebraic(
            lambda: self._radicals or self._root_of(),
            lambda: self._number,
            self._root.at([1, 0]),
            order="none" if self._radicals else None,
        )

    def _root_of(self) -> Expr:
        return sympy.Function("CRootOf")(
            sympy_numbers.sympy_poly(self._minimal).as_expr(), sympy_numbers.place_of_largest(self._minimal)
        )

    @cached_property
    def _number(self) -> Expr:
        return sympy_numbers.as_root_of(self._minimal) if self._radicals is None else self._radicals.doit()

    @cached_property
    def index(self) -> Value:
        n = self._n
        if isinstance(self.value, Fraction):
            return (self.value - n) / (n - 1)
        return Algebraic(
            lambda: sympy.Mul(sympy.Rational(1, n - 1), _VARIABLE - n, evaluate=False),
            self._exported_index,
            (self.value - n) / (n - 1),
        )

    def _exported_index(self) -> Expr:
        n = self._n
        if self._is_evaluable([1, -n]):
            return (self._number - n) / (n - 1)
        return sympy_numbers.as_root_of(primitive(coefficients_of(as_poly(self._minimal)(as_poly([n - 1, n])))))

    @cached_property
    def _column(self) -> list[list[int]]:
        """The spectrum's column in lowest degree."""
        if self._degree == self._root.degree:
            return self._spectrum.column
        minimal = fmpq_poly(as_poly(self._minimal))
        rests = [fmpq_poly(as_poly(entry)) % minimal for entry in self._spectrum.column]
        powers = range(self._degree)[::-1]
        return jointly_primitive([[Fraction(int(rest[k].p), int(rest[k].q)) for k in powers] for rest in rests])

    @cached_property
    def shares(self) -> Sequence[Value]:
        if self._degree == 1:
            return functions.shares(self._logs_of_column())
        return [self._share(k) for k in range(self._n)]

    def _share(self, k: int) -> Value:
        if not any(self._spectrum.scales):
            sums = [sum(powers) for powers in zip(*self._column, strict=True)]
            if primitive(self._column[k]) == primitive(sums):
                return Fraction(math.gcd(*self._column[k]), math.gcd(*sums))
        return Algebraic(lambda: self._in_variable[k], lambda: self._vector[k], self._entries[k] / self._whole)

    @property
    def direction(self) -> Sequence[Value]:
        if self._degree == 1:
            return list(map(forms.exp, self._logs_of_column()))
        return [self._multiple(k, entry) for k, entry in enumerate(self._multiples(_VARIABLE))]

    def _multiple(self, k: int, entry: Expr) -> Algebraic:
        return Algebraic(lambda: entry, lambda: self._multiples(self._number)[k], self._entries[k])

    def _logs_of_column(self) -> list[Exact]:
        logs = [logarithms.log(Fraction(entry[0])) for entry in self._column]
        return [log + scale for log, scale in zip(logs, self._spectrum.scales, strict=True)]

    @cached_property
    def _entries(self) -> list[Value]:
        pairs = zip(self._spectrum.scales, self._column, strict=True)
        return [forms.exp(scale) * self._root.at(entry) for scale, entry in pairs]

    @cached_property
    def _whole(self) -> Value:
        return total(self._entries)

    @cached_property
    def _in_variable(self) -> list[Expr]:
        return self._quotients(_VARIABLE)

    @cached_property
    def _vector(self) -> list[Expr]:
        """Polynomials in lambda_max where they are short, since equal ones then look equal and the sum is 1."""
        size = self._degree * max(map(abs, self._minimal)).bit_length()
        if not any(self._spectrum.scales) and size <= _MOST_DIVIDED_BITS:
            tops, bottom = self._divided_in_the_field()
            if all(map(self._is_evaluable, tops)):
                powers = self._powers(self._number)
                return [_combination([sympy.Rational(c, bottom) for c in top], powers) for top in tops]
        if not all(map(self._is_evaluable, self._column)):
            raise LimitError(
                "The exact eigenvector's terms cancel to more digits than SymPy can evaluate. Use the ranking, "
                "which is exact, and eigenvector for any number of digits."
            )
        return self._quotients(self._number)

    def _powers(self, number: Expr) -> list[Expr]:
        powers = [number**k for k in reversed(range(self._degree))]
        return [power.expand() for power in powers] if number.is_Add else powers

    def _multiples(self, number: Expr) -> list[Expr]:
        powers, scales = self._powers(number), self._spectrum.scales
        entries = [_combination(entry, powers) for entry in self._column]
        if any(scales):
            entries = [
                sympy.Mul(Power(scale).to_sympy(), entry, evaluate=self._is_safe) if scale else entry
                for scale, entry in zip(scales, entries, strict=True)
            ]
            for first, *others in self.groups:  # tied entries get one spelling
                for k in others:
                    entries[k] = entries[first]
        return entries

    @cached_property
    def _is_safe(self) -> bool:
        return all(Power(scale).is_safe_for_sympy() for scale in self._spectrum.scales)

    def _quotients(self, number: Expr) -> list[Expr]:
        entries = self._multiples(number)
        divisor = sympy.Pow(sympy.Add(*entries), -1, evaluate=self._is_safe)
        return [sympy.Mul(entry, divisor, evaluate=self._is_safe) for entry in entries]

    def _divided_in_the_field(self) -> tuple[list[list[int]], int]:
        """The eigenvector as polynomials in lambda_max over one denominator.

        If v sums to 1, then M^k v sums to lambda_max^k. With f(M) v = 0 for the minimal polynomial f, those are
        enough linear equations, and their matrix is rational. That is far cheaper than inverting modulo f.
        """
        rows, scale, degree = self._spectrum.rows, self._spectrum.denominator, self._degree
        size, columns = len(rows), list(zip(*rows, strict=True))
        equations, sums = [], [1] * self._n + [0] * (size - self._n)
        for k in range(degree):
            equations.append(primitive(sums + [scale**k * (power == k) for power in reversed(range(degree))]))
            sums = [sum(map(mul, sums, column)) for column in columns]
        if degree < size:
            matrix, killer = fmpz_mat(rows), fmpz_mat(size, size)
            for k, c in enumerate(self._minimal):
                killer = killer * matrix + matrix**0 * (c * scale**k)
            equations += [primitive(map(int, row)) + [0] * degree for row in killer.tolist()]
        solved, bottom, _ = fmpz_mat(equations).rref()
        return [[int(c) for c in row[size:]] for row in solved.tolist()[: self._n]], int(bottom)

    def _is_evaluable(self, polynomial: Coefficients) -> bool:
        """Tell whether its terms at lambda_max cancel little enough for SymPy."""
        whole, value = (self._root.bounds_of(p, 1)[0] for p in ([abs(c) for c in polynomial], polynomial))
        return math.floor(whole / value).bit_length() <= limits.MAX_CANCELLED_BITS


def _combination(coefficients: Sequence[Expr], powers: Sequence[Expr]) -> Expr:
    return sympy.Add(*map(mul, coefficients, powers))
