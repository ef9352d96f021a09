"""Sums, extremes and quantifiers over the positions of a matrix, in every arithmetic and in claims."""

import inspect
import itertools
import math
import numbers
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from types import FunctionType
from typing import cast

from exactpc import limits
from exactpc.arithmetic import functions
from exactpc.arithmetic.base import KINDS, UNKNOWNS, Kind, Number
from exactpc.arithmetic.forms import has_symbols
from exactpc.errors import ArgumentError, LimitError, MatrixError, UndecidedError, quote, require_choice, whole_number
from exactpc.matrix.build import build
from exactpc.matrix.core import Matrix
from exactpc.matrix.on_values import ON_VALUES, exported, is_value
from exactpc.matrix.words import Aggregate, OwnRange, tracing

_MOST_POSITIONS = 4
_ON_VALUES: dict[str, Callable[..., Number]] = {
    "exp": functions.exp,
    "log": functions.log,
    "Pow": functions.power,
    "total": functions.total,
    "product": functions.product,
    "largest": functions.largest,
    "least": functions.least,
}


def total(f: Callable[..., object], n: int, *, increasing: bool = False) -> Number:
    """The sum of f over all positions. An empty sum is 0.

    In a claim for every size, n is `A.n`, and f may index by its positions and compare them, but not do sums with them.

    Parameters
    ----------
    f
        A function of one to four positions, which returns a number and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    A float if any value is one, and otherwise an exact SymPy number or formula.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 1, 4])
    >>> total(lambda i, j: M[i, j], M.n), total(lambda i, j: M[i, j], M.n, increasing=True)
    (47/4, 7)
    """
    return _aggregate("total", f, n, increasing)


def product(f: Callable[..., object], n: int, *, increasing: bool = False) -> Number:
    """The product of f over all positions. An empty product is 1.

    Parameters
    ----------
    f
        A function of one to four positions, which returns a number and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    A float if any value is one, and otherwise an exact SymPy number or formula.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 3, 4])
    >>> product(lambda j: M[0, j], M.n)
    6
    """
    return _aggregate("product", f, n, increasing)


def largest(f: Callable[..., object], n: int, *, increasing: bool = False) -> Number:
    """The largest value of f over all positions. Exact numbers are compared by value, and an empty range is an error.

    Parameters
    ----------
    f
        A function of one to four positions, which returns a number and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    A float if any value is one, and otherwise an exact SymPy number, or SymPy's Max of formulas.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 1, 4])
    >>> largest(lambda i: total(lambda j: M[i, j], M.n), M.n)
    11/2
    """
    return _aggregate("largest", f, n, increasing)


def least(f: Callable[..., object], n: int, *, increasing: bool = False) -> Number:
    """The least value of f over all positions. Exact numbers are compared by value, and an empty range is an error.

    Parameters
    ----------
    f
        A function of one to four positions, which returns a number and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    A float if any value is one, and otherwise an exact SymPy number, or SymPy's Min of formulas.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 1, 4])
    >>> least(lambda i, j: M[i, j], M.n)
    1/4
    """
    return _aggregate("least", f, n, increasing)


def count(f: Callable[..., object], n: int, *, increasing: bool = False) -> int:
    """The number of choices of positions at which f is true.

    Parameters
    ----------
    f
        A function of one to four positions, which returns True or False and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    A Python integer.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 4, 8, 2, 4, 3])
    >>> count(lambda i, j, k: M[i, j] * M[j, k] != M[i, k], M.n, increasing=True)
    2
    """
    return cast(int, _aggregate("count", f, n, increasing))


def every(f: Callable[..., object], n: int, *, increasing: bool = False) -> bool:
    """Tell whether f is true at all positions, as it is over an empty range.

    Parameters
    ----------
    f
        A function of one to four positions, which returns True or False and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    True or False.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 3, 4])
    >>> every(lambda i, j: M[i, j] > 1, M.n), every(lambda i, j: M[i, j] > 1, M.n, increasing=True)
    (False, True)
    """
    return bool(_aggregate("every", f, n, increasing))


def some(f: Callable[..., object], n: int, *, increasing: bool = False) -> bool:
    """Tell whether f is true at some positions, which it is not over an empty range.

    Parameters
    ----------
    f
        A function of one to four positions, which returns True or False and changes nothing.
    n
        Each position runs over range(n).
    increasing
        Take only positions with i < j < k.

    Returns
    -------
    True or False.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 1, 4])
    >>> some(lambda i, j: i != j and M[i, j] == 1, M.n)
    True
    """
    return bool(_aggregate("some", f, n, increasing))


def from_function(
    f: Callable[[int, int], object], n: int, *, kind: Kind = "multiplicative", labels: Iterable[object] | None = None
) -> Matrix:
    """Build the matrix with the entries f(i, j), which must be reciprocal, on the diagonal too.

    Parameters
    ----------
    f
        A function of a row and a column. It returns a cell as for `additive`, and changes nothing.
    n
        The number of alternatives. In a claim for every size it is `A.n`.
    kind
        "multiplicative" or "additive".
    labels
        The names of the alternatives, by default e1, e2, ...

    Returns
    -------
    The matrix, in the arithmetic that its entries call for.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.from_upper([2, 3, 4])
    >>> from_function(lambda i, j: M[i, j] ** 2, M.n) == pc.from_upper([4, 9, 16])
    True
    """
    require_choice("kind", kind, KINDS)
    if _positions_of(f) != 2:
        raise ArgumentError("from_function needs a function of a row and a column, such as lambda i, j: ...")
    tracer = tracing()
    traced = None if tracer is None else tracer.from_function(f, n, kind, checked=True)
    if traced is not None:
        return traced if labels is None else traced.with_labels(labels)
    n = whole_number("n", n, 0)
    limits.require_size(n)
    if n < 2:
        raise MatrixError(f"A comparison needs at least 2 alternatives, not {n}.")
    return build([[exported(f(i, j)) for j in range(n)] for i in range(n)], kind, labels)


def antisymmetric(f: Callable[[int, int], object], n: int) -> Matrix:
    """`from_function` for the package's own additive matrices, whose reciprocity a proof need not show."""
    tracer = tracing()
    traced = None if tracer is None else tracer.from_function(f, n, "additive", checked=False)
    return from_function(f, n, kind="additive") if traced is None else traced


def delta(i: int, j: int) -> Number:
    """Kronecker's delta, which does not fork a claim as `i == j` does."""
    tracer = tracing()
    return int(i == j) if tracer is None else tracer.delta(i, j)


def absolute(x: Number) -> Number:
    """abs, but an entry's formula of open sign gives a maximum, where abs would ask for the sign."""
    return functions.largest([x, -x]) if ON_VALUES.get() and has_symbols(x) else abs(x)


def exp(x: Number) -> Number:
    return math.exp(x) if type(x) is float else _exactly("exp", x)


def log(x: Number) -> Number:
    return math.log(x) if type(x) is float else _exactly("log", x)


def sqrt(x: Number) -> Number:
    return math.sqrt(x) if type(x) is float else power(x, Fraction(1, 2))


def power(x: Number, exponent: Number | Fraction) -> Number:
    """x ** exponent, which stays exact where Python's own operator gives a float for a root of a Fraction."""
    return math.pow(x, float(exponent)) if type(x) is float else _exactly("Pow", x, exponent)


def _exactly(function: str, *arguments: Number) -> Number:
    if type(arguments[0]).__name__ == "ndarray":
        first, last = arguments[0], arguments[-1]
        return first ** float(last) if function == "Pow" else getattr(sys.modules["numpy"], function)(first)
    if ON_VALUES.get() and all(map(is_value, arguments)):
        return _ON_VALUES[function](*arguments)
    import sympy

    arguments = tuple(map(exported, arguments))
    unknowns = UNKNOWNS.get()
    if unknowns is not None and unknowns.is_unknown(arguments[0]):
        return unknowns.sympy_function(function, arguments)
    return getattr(sympy, function)(*arguments)


def _positions_of(f: object) -> int:
    """The number of parameters that have no default."""
    if type(f) is FunctionType and not hasattr(f, "__wrapped__"):
        found = f.__code__.co_argcount - len(f.__defaults__ or ())
    elif callable(f):
        try:
            parameters = list(inspect.signature(f).parameters.values())
        except ValueError:
            parameters = []
        found = sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters)
    else:
        raise ArgumentError(f"Give a function of positions, such as lambda i, j: A[i, j], not {quote(f)}.")
    if not 1 <= found <= _MOST_POSITIONS:
        raise ArgumentError(f"The function must take 1 to {_MOST_POSITIONS} positions, not {found}.")
    return found


def choices(n: int, positions: int, increasing: bool) -> Iterator[tuple[int, ...]]:
    return itertools.combinations(range(n), positions) if increasing else itertools.product(range(n), repeat=positions)


class EmptyRangeError(ArgumentError):
    """The largest or least of no values was asked for."""


def empty_range_error(name: str, positions: int, n: int) -> ArgumentError:
    return EmptyRangeError(f"{name} has no value over an empty range: n = {n} is too small for {positions} positions.")


def _aggregate(name: Aggregate, f: Callable[..., object], n: int, increasing: bool) -> Number:
    positions = _positions_of(f)
    if type(increasing) is not bool:
        raise ArgumentError(f"increasing must be True or False, not {quote(increasing)}.")
    if type(n) is not int and issubclass(type(n), OwnRange):
        return cast(OwnRange, n).aggregate(name, f, positions, increasing)
    tracer = tracing()
    if tracer is not None:
        return tracer.aggregate(name, f, positions, n, increasing)
    n = whole_number("n", n, 0)
    limits.require_size(n)
    values = itertools.starmap(f, choices(n, positions, increasing))
    if name in ("count", "every", "some"):
        truths = (as_truth(name, value) for value in values)
        return sum(truths) if name == "count" else all(truths) if name == "every" else any(truths)
    if name in ("largest", "least") and n < (positions if increasing else 1):
        raise empty_range_error(name, positions, n)
    # In runs, so that memory stays flat.
    runs = iter(lambda: list(itertools.islice(values, 10_000)), [])
    return _combined(name, [_combined(name, run) for run in runs])


def as_truth(name: str, value: object) -> bool:
    """Only a real truth value counts: a number or a generator would pass unnoticed."""
    if type(value) is bool:
        return value
    if "numpy" in sys.modules and type(value) is sys.modules["numpy"].bool_:
        return bool(value)
    from sympy.logic.boolalg import Boolean, BooleanAtom

    if issubclass(type(value), BooleanAtom):
        return bool(value)
    if issubclass(type(value), Boolean) and not getattr(value, "is_Symbol", False):
        raise UndecidedError(f"{name} cannot tell whether {quote(value)} holds. Give its symbols values.")
    raise ArgumentError(f"The function given to {name} must return True or False, not a {type(value).__name__}.")


def _combined(name: Aggregate, values: Sequence[Number]) -> Number:
    unknowns = UNKNOWNS.get()
    if unknowns is not None and any(map(unknowns.is_unknown, values)):
        terms = [unknowns.export(value) for value in values]
        if name in ("total", "product"):
            return unknowns.total(terms) if name == "total" else math.prod(terms)
        return unknowns.least(terms) if name == "least" else -unknowns.least([-term for term in terms])
    if ON_VALUES.get():
        if all(map(is_value, values)):
            return _ON_VALUES[name](values)
        values = list(map(exported, values))
    kinds = set(map(type, values))
    if kinds != {float}:
        values = [_as_number(name, value) for value in values]
    if any(issubclass(kind, float) for kind in kinds) and not any(getattr(x, "free_symbols", ()) for x in values):
        return _of_floats(name, [float(value) for value in values])
    import sympy

    exact = [sympy.Float(value) if isinstance(value, float) else value for value in values]
    if name in ("total", "product"):
        return sympy.Add(*exact) if name == "total" else sympy.Mul(*exact)
    return _extreme(name, list(dict.fromkeys(exact)))


def _as_number(name: str, value: object) -> Number:
    import sympy

    if isinstance(value, sympy.Expr | float):
        return value
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if value is None:
        raise ArgumentError(f"The function given to {name} returned None, as a missing pair does. Leave those out.")
    hint = " To count truths, use count." if isinstance(value, bool | sympy.logic.boolalg.Boolean) else ""
    raise ArgumentError(f"The function given to {name} must return a number, not a {type(value).__name__}.{hint}")


def _of_floats(name: Aggregate, values: list[float]) -> float:
    if any(map(math.isnan, values)):  # max and min would drop it, or not, by its place
        return math.nan
    if name in ("total", "product"):
        return math.fsum(values) if name == "total" else math.prod(values)
    return max(values) if name == "largest" else min(values)


def _extreme(name: Aggregate, values: list[Number]) -> Number:
    import sympy

    from exactpc.arithmetic.sympy_numbers import UnsupportedError, sign_of

    if any(getattr(value, "free_symbols", ()) for value in values):
        return (sympy.Max if name == "largest" else sympy.Min)(*values)
    best, wanted = values[0], 1 if name == "largest" else -1
    for value in values[1:]:
        try:
            found = sign_of(value - best)
        except UnsupportedError:
            raise ArgumentError(f"{name} cannot compare {quote(value)} with {quote(best)} exactly.") from None
        if found is None:
            raise LimitError(f"{name} could not settle whether {quote(value)} and {quote(best)} are equal.")
        best = value if found == wanted else best
    return best
