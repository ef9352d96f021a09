"""Take a function's values apart, to tell which cases have equal ones."""

from __future__ import annotations

import cmath
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Protocol, TypeAlias
from zlib import crc32

import sympy

from exactpc.arithmetic import forms
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.real.value import Value
from exactpc.arithmetic.symbolic import expressions, formula
from exactpc.arithmetic.symbolic.formula import terms_of
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.manipulation.results import Promotion, working_of
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.proving.exploring.cases import Case

# A number for each symbol.
Assignment: TypeAlias = dict[sympy.Symbol, sympy.Expr]


@lru_cache(maxsize=2**12)
def read(expression: sympy.Expr, ratios: Ratios) -> Value:
    node = expressions.from_cell(expression, {}, forced=True)
    operations = Operations(ratios)
    return formula.value_of(operations.additive_form(expressions.evaluate(node, operations), False), ratios)


def at(expression: sympy.Expr, point: Assignment) -> sympy.Expr:
    """The expression at a point. The variable inside a polynomial's root may have a symbol's name, and stays."""
    return expression.xreplace({root: root for root in expression.atoms(sympy.CRootOf)} | point)


def parts_of(value: object) -> list[object] | None:
    """What a container or a promotion consists of. None for anything else."""
    if isinstance(value, Promotion):
        return [value.method, value.alternative, value.original, value.matrix]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, sympy.MatrixBase):
        return list(value.tolist())
    return list(value) if isinstance(value, tuple | list) else None


class Place(Protocol):
    """A case or a point, in which one value might stand for another."""

    def agree(self, first: Value, second: Value) -> bool:
        """True only if the two are defined and equal throughout."""

    def is_nonzero(self, divisor: sympy.Expr) -> bool:
        """True only if it is nowhere zero."""


class CommonValue:
    """A value with the `cases` that have it.

    It is taken apart into formulas, the `leaves`, and the `frame` around them. The leaves have their common factors
    cancelled, so `divisors` lists what must not be zero in the value as the user sees it.
    """

    def __init__(self, value: object, ratios: Ratios) -> None:
        self.value = value
        self.cases: list[Case] = []
        self.frame: list[object] = []
        self.leaves: list[Value] = []
        self.divisors: dict[sympy.Expr, None] = {}
        self._take_apart(value, ratios)
        self._sample = sum(_sample(leaf) / k for k, leaf in enumerate(self.leaves, 1))

    def _take_apart(self, value: object, ratios: Ratios) -> None:
        if (parts := parts_of(value)) is not None:
            self.frame.append((type(value), len(parts)))
            for part in parts:
                self._take_apart(part, ratios)
        elif isinstance(value, Matrix) and value.arithmetic != "float":
            table = table_of(value)
            self.frame.append((value.kind, value.labels, value.missing_pairs()))
            entries = [table.entry(i, j) for i, j in table.pairs()]
            self.leaves += map(forms.as_value, entries)
            for entry in entries:
                if any(exponent < 0 for key in terms_of(entry) for _, exponent in key):
                    self.divisors |= _divisors(forms.to_sympy(entry))
        elif isinstance(value, int | Fraction) and not isinstance(value, bool):
            self._take_apart(sympy.Rational(value.numerator, value.denominator), ratios)
        elif isinstance(value, sympy.Expr) and not value.has(sympy.Float):
            self.divisors |= _divisors(value)
            self._take_formula(value, ratios)
        else:
            self.frame.append((type(value), value))

    def _take_formula(self, value: sympy.Expr, ratios: Ratios) -> None:
        # A distance cannot be read as it stands, since the sum under its root may be zero.
        coefficient, rest = value.as_coeff_Mul()
        is_root = all(factor.is_Pow and factor.exp is sympy.S.Half for factor in sympy.Mul.make_args(rest))
        for power in (1, 2) if is_root and coefficient > 0 else (1,):
            try:
                self.leaves.append(read(value**power, ratios))
            except BadNumberError:
                continue
            self.frame.append((sympy.Expr, power))
            return
        self.frame.append(value)

    def is_same_formula(self, other: CommonValue) -> bool:
        if abs(self._sample - other._sample) > 1e-6 * (1 + abs(self._sample)) or not self._has_frame_of(other):
            return False
        return all(formula.is_always_zero(x - y) for x, y in zip(self.leaves, other.leaves, strict=True))

    def is_defined_like(self, other: CommonValue, place: Place) -> bool:
        """Tell whether this value divides by zero nowhere in a place, unless the other does too."""
        return all(place.is_nonzero(divisor) for divisor in self.divisors if divisor not in other.divisors)

    def can_stand_for(self, other: CommonValue, place: Place) -> bool:
        if not self._has_frame_of(other) or not all(map(place.agree, self.leaves, other.leaves)):
            return False
        return self.is_defined_like(other, place)

    def absorb(self, other: CommonValue) -> None:
        """Keep only what the two values have in common, so that this one can stand for both."""
        self.value = _shared(self.value, other.value)

    def _has_frame_of(self, other: CommonValue) -> bool:
        try:
            return self.frame == other.frame
        except ValueError:  # arrays have no one truth value
            return False


def grouped(answers: list[tuple[Case, object]], ratios: Ratios, place_of: Callable[[Case], Place]) -> list[CommonValue]:
    groups: list[CommonValue] = []
    for case, value in answers:
        new = CommonValue(value, ratios)
        alike = (old for old in groups if old.is_same_formula(new) and old.is_defined_like(new, place_of(case)))
        group = next(alike, new)
        if group is new:
            groups.append(new)
        else:
            group.absorb(new)
        group.cases.append(case)
    return groups


def _divisors(expression: sympy.Expr) -> dict[sympy.Expr, None]:
    """The formulas that must not be zero: those under a negative power or a logarithm."""

    def found() -> Iterator[sympy.Expr]:
        yield from (power.base for power in expression.atoms(sympy.Pow) if not power.exp.is_nonnegative)
        yield from (logarithm.args[0] for logarithm in expression.atoms(sympy.log))

    return dict.fromkeys(sympy.ordered(divisor for divisor in found() if divisor.free_symbols))


def _shared(value: object, other: object) -> object:
    """What two equal values have in common: promotions can reach one matrix by different steps."""
    if isinstance(value, Promotion) and isinstance(other, Promotion):
        if [step.rival for step in value.steps] == [step.rival for step in other.steps]:
            return value
        return Promotion(replace(working_of(value), path=None), value.method, value.alternative, value.minimality)
    if (type(value) is tuple or type(value) is list) and isinstance(other, tuple | list):
        return type(value)(map(_shared, value, other))
    if type(value) is dict and isinstance(other, dict):
        return {key: _shared(part, other[key]) for key, part in value.items()}
    return value


def _sample(value: Value) -> complex:
    """A float that equal formulas share. It only saves comparing those that clearly differ."""
    expression = forms.to_sympy(value)
    point = {s: sympy.Float(1 + crc32(ascii(s.name).encode()) / 2**32) for s in expression.free_symbols}
    try:
        return complex(at(expression, point))
    except (ArithmeticError, TypeError, ValueError):
        return cmath.nan
