"""The tie space as users see it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from exactpc import limits
from exactpc.arithmetic.base import Number
from exactpc.arithmetic.real.notation import rational_to_sympy
from exactpc.arithmetic.table import Table, rational_matrix
from exactpc.errors import ArgumentError, LimitError, MatrixError, is_whole_number, quote
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import table_of, with_table
from exactpc.tie_space import orthogonalisation
from exactpc.tie_space.basis import Pair, checked_size, named_basis
from exactpc.tie_space.orthogonalisation import Scaled

if TYPE_CHECKING:
    import sympy


@lru_cache(maxsize=8)
def orthogonal_matrices(n: int) -> Sequence[Scaled]:
    return orthogonalisation.orthogonalise(matrix for _, matrix in named_basis(n))


def all_cells(matrix: Scaled) -> dict[Pair, Fraction]:
    """The nonzero entries on both sides of the diagonal."""
    upper = {pair: Fraction(value, matrix.denominator) for pair, value in matrix.numerators.items()}
    return upper | {(j, i): -value for (i, j), value in upper.items()}


class BasisEntry(NamedTuple):
    """One round of Gram-Schmidt. `inner_products` has the nonzero <H_l, B> of the earlier rounds."""

    name: str
    matrix: list[list[Fraction]]
    inner_products: dict[int, Fraction]
    orthogonal: list[list[Fraction]]
    squared_norm: Fraction


def basis_entries(n: int) -> Iterator[BasisEntry]:
    """The whole process written out, for printing."""
    if checked_size(n) > limits.MAX_PRINTED_BASIS_SIZE:
        raise LimitError(
            f"The basis for n = {n} is too large to print; the limit is n = {limits.MAX_PRINTED_BASIS_SIZE}. "
            f"In Python, exactpc.orthogonal_basis goes up to n = {limits.MAX_BASIS_SIZE}."
        )

    def dense(matrix: Scaled) -> list[list[Fraction]]:
        cells, zero = all_cells(matrix), Fraction(0)
        return [[cells.get((i, j), zero) for j in range(n)] for i in range(n)]

    orthogonal = orthogonal_matrices(n)
    for k, (name, B) in enumerate(named_basis(n)):
        products = {h: product for h in range(k) if (product := orthogonal[h].product(B))}
        yield BasisEntry(name, dense(Scaled(B, 1)), products, dense(orthogonal[k]), orthogonal[k].squared_norm)


class TieSpace:
    """The n x n additive matrices in which the first two alternatives have equal weights.

    Basis matrices are numbered from 0, so the paper's <H^2, B^3> is `inner_product(1, 2)`.

    Parameters
    ----------
    n
        The number of alternatives.

    References
    ----------
    arXiv:2403.14885, section 3.1.

    Examples
    --------
    >>> space = TieSpace(4)
    >>> space.names
    ('C(3,4)', 'E(1)', 'F(3)', 'F(4)', 'G(3)')
    >>> space.inner_product(1, 2), space.squared_norms()
    (4, (2, 10, 12/5, 7/3, 16/7))
    """

    def __init__(self, n: int) -> None:
        self._n = checked_size(n)
        self._basis = dict(named_basis(self._n))
        self._matrices = list(self._basis.values())

    def __eq__(self, other: object) -> bool:
        return self._n == other._n if isinstance(other, TieSpace) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._n)

    @property
    def n(self) -> int:
        """The number of alternatives."""
        return self._n

    @property
    def dimension(self) -> int:
        """The number of basis matrices, (n^2 - n - 2) / 2."""
        return len(self._basis)

    @property
    def names(self) -> tuple[str, ...]:
        """The paper's name for each basis matrix."""
        return tuple(self._basis)

    def basis(self) -> tuple[sympy.Matrix, ...]:
        """The matrices B, as SymPy matrices.

        Examples
        --------
        >>> TieSpace(3).basis()[0].tolist()
        [[0, 1, 0], [-1, 0, 2], [0, -2, 0]]
        """
        return tuple(rational_matrix(self._n, all_cells(Scaled(B, 1))) for B in self._matrices)

    def orthogonal_basis(self) -> tuple[sympy.Matrix, ...]:
        """The matrices H that Gram-Schmidt makes of them, not normalised.

        Examples
        --------
        >>> TieSpace(3).orthogonal_basis()[1][0, 1]
        -2/5
        """
        return tuple(rational_matrix(self._n, all_cells(H)) for H in orthogonal_matrices(self._n))

    def inner_product(self, h: int, b: int) -> Number:
        """The Frobenius product <H_h, B_b>.

        Parameters
        ----------
        h, b
            The numbers of an orthogonal matrix and of a basis matrix, counted from 0.

        Returns
        -------
        A SymPy rational.

        Examples
        --------
        >>> TieSpace(4).inner_product(1, 2)
        4
        """
        for index in (h, b):
            if not is_whole_number(index) or not 0 <= int(index) < self.dimension:
                raise ArgumentError(
                    f"There is no basis matrix {quote(index)}. For n = {self._n} there are "
                    f"{self.dimension}, numbered from 0."
                )
        return rational_to_sympy(orthogonal_matrices(self._n)[h].product(self._matrices[b]))

    def squared_norms(self) -> tuple[Number, ...]:
        """<H_k, H_k> for each k.

        Examples
        --------
        >>> TieSpace(3).squared_norms()
        (10, 12/5)
        """
        return tuple(rational_to_sympy(H.squared_norm) for H in orthogonal_matrices(self._n))

    def coefficients(self, A: Matrix) -> tuple[Number, ...]:
        """The coordinates <A, H_k> / <H_k, H_k> of the projection of A.

        Parameters
        ----------
        A
            A complete matrix of this size. Its additive form is used.

        Returns
        -------
        One for each H_k.

        Examples
        --------
        >>> import exactpc as pc
        >>> TieSpace(3).coefficients(pc.from_upper([1, 0, 2], kind="additive"))
        (1, 0)
        """
        values = orthogonalisation.coefficients(self._checked_table(A), orthogonal_matrices(self._n))
        return tuple(map(table_of(A).export, values))

    def project(self, A: Matrix) -> Matrix:
        """The orthogonal projection onto the space, sum over k of <A, H_k> / <H_k, H_k> H_k: the paper's EQ(A, 1, 2).

        Parameters
        ----------
        A
            A complete matrix of this size. Its additive form is used.

        Returns
        -------
        The nearest matrix in which the first two alternatives tie, of the same kind as A.

        Examples
        --------
        >>> import exactpc as pc
        >>> TieSpace(3).project(pc.from_upper([3, 3, 0], kind="additive")).weights()
        (1/2, 1/2, -1)
        """
        table = orthogonalisation.project(self._checked_table(A), orthogonal_matrices(self._n))
        return with_table(A, table)

    def _checked_table(self, A: Matrix) -> Table:
        if require_complete(A, "The tie space").n != self._n:
            raise MatrixError(f"This tie space is for n = {self._n}, not {A.n}. Use TieSpace({A.n}).")
        return table_of(A)

    def __repr__(self) -> str:
        return f"TieSpace({self._n})"


def tie_basis(n: int) -> tuple[sympy.Matrix, ...]:
    """The basis C, E, F, G of the matrices in which the first two alternatives tie.

    Parameters
    ----------
    n
        The number of alternatives.

    Returns
    -------
    (n^2 - n - 2) / 2 SymPy matrices, in the paper's order.

    References
    ----------
    arXiv:2403.14885, section 3.1.

    Examples
    --------
    >>> tie_basis(3)[0].tolist()
    [[0, 1, 0], [-1, 0, 2], [0, -2, 0]]
    """
    return TieSpace(n).basis()


def orthogonal_basis(n: int) -> tuple[sympy.Matrix, ...]:
    """Gram-Schmidt on `tie_basis(n)`: H_k = B_k - sum over l < k of <H_l, B_k> / <H_l, H_l> H_l.

    Parameters
    ----------
    n
        The number of alternatives.

    Returns
    -------
    SymPy matrices, which are not normalised.

    References
    ----------
    arXiv:2403.14885, section 3.1.

    Examples
    --------
    >>> orthogonal_basis(3)[1].tolist()
    [[0, -2/5, 1], [2/5, 0, 1/5], [-1, -1/5, 0]]
    """
    return TieSpace(n).orthogonal_basis()
