"""Bounds, margins and other single values that are given in a matrix's own kind."""

from fractions import Fraction
from typing import cast

from exactpc import limits
from exactpc.arithmetic import intake, logarithms
from exactpc.arithmetic.algebra import BadNumberError, NoExactFormError, TooLargeError
from exactpc.arithmetic.base import Arithmetic, Kind, ProofArithmetic, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError, quote

SAATY_BOUND = 9


def admitting(table: Table, kind: Kind, **amounts: object) -> Table:
    """The table in an arithmetic that can hold the amounts: an exact one becomes symbolic if they have symbols."""
    for name, given in amounts.items():
        if intake.has_symbols(given) and (table.arithmetic is EXACT or table.arithmetic.name == "symbolic"):
            from exactpc.matrix.cells.formulas import lifted, read_formula

            read_formula(name, given, kind, table := lifted(table))  # refuses a second symbol of the same name
    return table


def _formula_amount(name: str, given: object, kind: Kind, allow_zero: bool, open_sign: bool) -> Scalar:
    from exactpc.arithmetic.symbolic.formula import holds, possible_signs
    from exactpc.matrix.cells.formulas import read_formula

    amount = read_formula(name, given, kind)
    if open_sign and 1 in possible_signs(amount):
        return amount
    if holds(-amount, ">") if allow_zero else not holds(amount, ">"):
        raise ArgumentError(f"The {name} {quote(given)} {_too_small(kind, allow_zero)}.")
    return amount


def _too_small(kind: Kind, allow_zero: bool) -> BadNumberError:
    least = "0" if kind == "additive" else "1, as it is a ratio for a multiplicative matrix"
    return BadNumberError(f"is too small. It must be {'at least' if allow_zero else 'above'} {least}")


def read_amount(
    name: str, given: object, kind: Kind, arithmetic: Arithmetic, *, allow_zero: bool = False, open_sign: bool = False
) -> Scalar:
    """The additive form of a positive amount, in the given arithmetic.

    With `open_sign`, for a use that is right whatever the sign, a formula need only be positive somewhere.
    """
    if arithmetic.name == "symbolic":
        return _formula_amount(name, given, kind, allow_zero, open_sign)
    zero = Fraction(0)
    if isinstance(arithmetic, ProofArithmetic) and arithmetic.is_unknown(given):
        neutral, unknown = int(kind == "multiplicative"), cast(Scalar, given)
        if arithmetic.exceeds(neutral, unknown) if allow_zero else not arithmetic.exceeds(unknown, neutral):
            raise ArgumentError(f"The {name} must be {'at least' if allow_zero else 'above'} {neutral}.")
        return unknown if kind == "additive" else arithmetic.log(unknown)
    try:
        value = intake.read_number(given)
        if isinstance(value, float) and arithmetic.name != "float" and intake.is_irrational(given):
            raise NoExactFormError
        exact = intake.forced_exact(value)
        positive = kind == "additive" or not isinstance(exact, Fraction) or exact > 0
        amount = intake.additive_form(exact, kind) if positive else Fraction(-1)
        if amount < zero or (amount == zero and not allow_zero):
            raise _too_small(kind, allow_zero)
        scalar = arithmetic.from_exact(amount)
        if isinstance(scalar, float) and (scalar > limits.MAX_FLOAT or (scalar == 0 and amount)):
            raise intake.float_range_error()
    except BadNumberError as problem:
        error = LimitError if isinstance(problem, TooLargeError) else ArgumentError
        raise error(f"The {name} {quote(given)} {problem}.") from None
    return scalar


def read_bound(table: Table, kind: Kind, bound: object) -> Scalar:
    """The M of the scale [-M, M]: by default the largest entry, and for ratios at least log 9."""
    if bound is not None:
        return read_amount("bound", bound, kind, table.arithmetic)
    if kind == "additive":
        return table.largest
    saaty = table.arithmetic.from_exact(logarithms.log(Fraction(SAATY_BOUND)))
    if table.arithmetic.name == "symbolic":  # entries that are all below 9 need not be compared with each other
        return table.arithmetic.largest_size([saaty, *(table.entry(i, j) for i, j in table.pairs())])
    return table.largest if table.arithmetic.exceeds(table.largest, saaty) else saaty
