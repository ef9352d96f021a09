"""Hypothesis strategies for exact matrices. They need the extra `prove`.

Judgments stay within the scale, ties are common, and a failing matrix shrinks towards small whole numbers.

>>> import exactpc as pc
>>> from hypothesis import given
>>> @given(saaty_matrices(n=(3, 5)))
... def the_last_can_lead(M):
...     assert "e3" in pc.promote(M, "e3").matrix.ranking()[0]
>>> the_last_can_lead()
"""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from exactpc.arithmetic.base import KINDS, Kind
from exactpc.errors import require_choice, whole_number
from exactpc.matrix.core import Matrix
from exactpc.proving import families
from exactpc.support.optional import require

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["additive_matrices", "consistent_matrices", "saaty_matrices", "tied_matrices"]

Size = int | tuple[int, int]


def additive_matrices(n: Size = (2, 6), within: object = 9) -> SearchStrategy[Matrix]:
    """Additive matrices of integers and simple fractions.

    Parameters
    ----------
    n
        A size, or a pair of the least and the greatest.
    within
        The end of the scale, in the matrices' own kind.
    """
    return _matrices("additive", "additive", n, within)


def saaty_matrices(n: Size = (2, 6)) -> SearchStrategy[Matrix]:
    """Multiplicative matrices on Saaty's scale 1/9, ..., 1/2, 1, 2, ..., 9.

    Parameters
    ----------
    n
        A size, or a pair of the least and the greatest.
    """
    return _matrices("saaty", "multiplicative", n, 9)


def consistent_matrices(n: Size = (2, 6), within: object = 9, kind: Kind = "additive") -> SearchStrategy[Matrix]:
    """Matrices in which every triad closes.

    Parameters
    ----------
    n
        A size, or a pair of the least and the greatest.
    within
        The end of the scale, in the matrices' own kind.
    kind
        "additive" or "multiplicative".
    """
    return _matrices("consistent", kind, n, within)


def tied_matrices(n: Size = (2, 6), within: object = 9, kind: Kind = "additive") -> SearchStrategy[Matrix]:
    """Matrices in which at least two alternatives have equal weights.

    Parameters
    ----------
    n
        A size, or a pair of the least and the greatest.
    within
        The end of the scale, in the matrices' own kind.
    kind
        "additive" or "multiplicative".
    """
    return _matrices("tied", kind, n, within)


def _matrices(family: families.Family, kind: Kind, n: Size, within: object) -> SearchStrategy[Matrix]:
    st = require("hypothesis.strategies", "prove")
    require_choice("kind", kind, KINDS)
    least, greatest = n if isinstance(n, tuple) and len(n) == 2 else (n, n)
    smallest = whole_number("n", least, 2)
    sizes = st.integers(smallest, whole_number("The greatest n", greatest, smallest))
    bound = families.read_scale(within, kind)

    def matrices(draw: Any) -> Matrix:
        return families.draw(family, kind, draw(sizes), bound, lambda count: draw(st.integers(0, count - 1)))

    strategy: SearchStrategy[Matrix] = st.composite(matrices)()
    return strategy
