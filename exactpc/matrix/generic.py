"""The matrix that has a symbol for every judgment."""

from collections.abc import Iterable

import sympy

from exactpc import limits
from exactpc.arithmetic.base import KINDS, Kind
from exactpc.arithmetic.symbolic import terms as sums
from exactpc.arithmetic.symbolic.arithmetic import SYMBOLIC
from exactpc.arithmetic.symbolic.formula import Formula
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError, quote, require_choice, whole_number
from exactpc.matrix.core import Matrix
from exactpc.matrix.labels import checked_labels


def generic(n: int, kind: Kind = "additive", name: str = "a", *, labels: Iterable[object] | None = None) -> Matrix:
    """Build the general n x n matrix, with a symbol for each judgment above the diagonal.

    Parameters
    ----------
    n
        The number of alternatives.
    kind
        The symbols are real if it is "additive", and positive if it is "multiplicative".
    name
        The stem of the symbols a12, a13, ... From n = 10 on they are a1_2, a1_3, ...
    labels
        The names of the alternatives, by default e1, e2, ...

    Returns
    -------
    A symbolic matrix.

    Examples
    --------
    >>> generic(3).weights()
    (a12/3 + a13/3, -a12/3 + a23/3, -a13/3 - a23/3)
    >>> generic(3, "multiplicative", "m").weights()[0]
    m12**(1/3)*m13**(1/3)
    """
    require_choice("kind", kind, KINDS)
    if (n := whole_number("n", n, 2)) > limits.MAX_GENERIC_SIZE:
        raise LimitError(
            f"A generic matrix may have up to {limits.MAX_GENERIC_SIZE} alternatives, not {quote(n)}, "
            f"as a matrix may have up to {limits.MAX_SYMBOLS} symbols."
        )
    if not isinstance(name, str) or not name.isidentifier():
        raise ArgumentError(f'The name must be a word such as "a", not {quote(name)}.')
    gap, assumption = "_" * (n > 9), "real" if kind == "additive" else "positive"

    def entry(i: int, j: int) -> Formula:
        variable = sums.Variable(sympy.Symbol(f"{name}{i + 1}{gap}{j + 1}", **{assumption: True}))
        return Formula(sums.single(variable if kind == "additive" else sums.Log(variable)))

    return Matrix(Table(SYMBOLIC, range(n)).from_upper(entry), kind, checked_labels(labels, n))
