"""Tell which cases have equal values."""

from __future__ import annotations

import cmath
import math
import zlib
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.symbolic import expressions, formula
from exactpc.arithmetic.symbolic.formula import Value, terms_of
from exactpc.arithmetic.symbolic.operations import Operations
from exactpc.arithmetic.symbolic.signs import Ratios
from exactpc.arithmetic.symbolic.terms import Base, Bracket, Constant, Exp, Log, Terms, Variable
from exactpc.manipulation.results import Promotion, working_of
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.proving.exploring.cases import Case


@lru_cache(maxsize=2**12)
def read(expression: Any, ratios: Ratios) -> Value:
    node = expressions.from_cell(expression, {}, forced=True)
    operations = Operations(ratios)
    return formula.value_of(operations.additive_form(expressions.evaluate(node, operations), False), ratios)


@dataclass(eq=False)
class CommonValue:
    """The cases that have one value. That is taken apart into formulas, the `leaves`, and the `frame` around them."""

    value: Any
    frame: list[Any] = field(default_factory=list)
    leaves: list[Value] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    sample: complex = 0

    def adopts(self, other: CommonValue, agree: Callable[[Value, Value], bool]) -> bool:
        """Tell whether this value can stand for the other, and make it fit if so."""
        if not _are_equal(self.frame, other.frame) or not all(map(agree, self.leaves, other.leaves)):
            return False
        self.value = _shared(self.value, other.value)
        return True


def grouped(answers: list[tuple[Case, Any]], ratios: Ratios) -> list[CommonValue]:
    groups: list[CommonValue] = []
    for case, value in answers:
        new = CommonValue(value)
        _take_apart(value, new, ratios)
        new.sample = _sample_of_all(new.leaves)
        near = (g for g in groups if not abs(g.sample - new.sample) > 1e-6 * (1 + abs(new.sample)))
        if (group := next((g for g in near if g.adopts(new, lambda x, y: not x - y)), None)) is None:
            groups.append(group := new)
        group.cases.append(case)
    return groups


def _take_apart(value: Any, group: CommonValue, ratios: Ratios) -> None:
    if (parts := _parts(value)) is not None:
        group.frame.append((type(value), len(parts)))
        for part in parts:
            _take_apart(part, group, ratios)
    elif isinstance(value, Matrix) and value.arithmetic != "float":
        table = table_of(value)
        group.frame.append((value.kind, value.labels, value.missing_pairs()))
        group.leaves += (table.entry(i, j) for i, j in table.pairs())
    elif isinstance(value, int | Fraction) and not isinstance(value, bool):
        _take_apart(sympy.Rational(value.numerator, value.denominator), group, ratios)
    elif isinstance(value, sympy.Expr) and not value.has(sympy.Float):
        # A distance cannot be read as it stands, since the sum under its root may be zero.
        for power in (1, 2) if value.as_coeff_Mul()[0] > 0 and _is_root(value.as_coeff_Mul()[1]) else (1,):
            try:
                group.leaves.append(read(value**power, ratios))
            except BadNumberError:
                continue
            group.frame.append((sympy.Expr, power))
            return
        group.frame.append(value)
    else:
        group.frame.append((type(value), value))


def _is_root(value: Any) -> bool:
    return all(factor.is_Pow and factor.exp is sympy.S.Half for factor in sympy.Mul.make_args(value))


def _parts(value: Any) -> list[Any] | None:
    if isinstance(value, Promotion):
        return [value.method, value.alternative, value.original, value.matrix]
    if isinstance(value, Mapping):
        return list(value.items())
    if isinstance(value, sympy.MatrixBase):
        return list(value.tolist())
    return list(value) if isinstance(value, tuple | list) else None


def _are_equal(first: list[Any], second: list[Any]) -> bool:
    try:
        return first == second
    except ValueError:  # arrays have no one truth value
        return False


def _shared(value: Any, other: Any) -> Any:
    """What two equal values have in common: promotions can reach one matrix by different steps."""
    if isinstance(value, Promotion):
        if [step.rival for step in value.steps] == [step.rival for step in other.steps]:
            return value
        return Promotion(replace(working_of(value), path=None), value.method, value.alternative, value.minimality)
    if type(value) in (tuple, list):
        return type(value)(map(_shared, value, other))
    return {key: _shared(part, other[key]) for key, part in value.items()} if type(value) is dict else value


def _sample_of_all(leaves: list[Value]) -> complex:
    """A float that equal values share. It only saves comparing those that clearly differ."""
    try:
        return sum(_sample(terms_of(leaf)) / k for k, leaf in enumerate(leaves, 1))
    except (ArithmeticError, ValueError):
        return cmath.nan


def _sample(terms: Terms) -> complex:
    def powers(key: Any) -> Iterator[complex]:
        return (_sample_of_base(base) ** float(e) for base, e in key)

    return sum(math.prod(powers(key), start=complex(c)) for key, c in terms.items())


def _sample_of_base(base: Base) -> complex:
    if isinstance(base, Variable):
        return 1 + zlib.crc32(ascii(base.symbol.name).encode()) / 2**32
    if isinstance(base, Log):
        return cmath.log(_sample_of_base(base.base))
    if isinstance(base, Exp):
        return cmath.exp(_sample({base.exponent: Fraction(1)}))
    if isinstance(base, Bracket):
        return _sample(base.terms)
    return complex(base.value if isinstance(base, Constant) else base)
