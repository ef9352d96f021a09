"""The characteristic polynomial and the principal eigenpair, exactly."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Protocol

from exactpc.arithmetic.algebra import TooLargeError
from exactpc.arithmetic.base import Number, ProofArithmetic, Result, Scalar
from exactpc.arithmetic.forms import as_exact
from exactpc.arithmetic.logarithms import LogNumber, Power
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, LimitError, quote
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import export, table_of
from exactpc.matrix.labels import named_groups
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.spectra.in_integers import has_rational_triads, root_degree, spectrum_of
from exactpc.support.typeset import Typeset, as_text

if TYPE_CHECKING:
    from sympy import Expr, PurePoly, Symbol

# SymPy puts each coefficient over one denominator, which for more terms than this can take minutes.
_MOST_TERMS_IN_A_FIELD = 150


class Solution(Protocol):
    """The internal interface to an eigenpair: finished values, before they become SymPy's."""

    @property
    def polynomial(self) -> Sequence[Result]: ...
    @property
    def value(self) -> Result: ...
    @property
    def has_formula(self) -> bool: ...
    @property
    def index(self) -> Result: ...
    @property
    def shares(self) -> Sequence[Result]: ...
    @property
    def direction(self) -> Sequence[Result]:
        """A multiple of the eigenvector that is short to write."""

    @property
    def groups(self) -> list[list[int]]: ...


@dataclass(frozen=True, repr=False)
class Eigenpair(Typeset):
    """The principal eigenvalue and eigenvector of `matrix`, as `exact_eigenpair` gives them.

    Two are equal if their matrices are. For different matrices, compare `value` and `vector`.

    Attributes
    ----------
    matrix
        The input.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = pc.exact_eigenpair(pc.from_upper([2, 1, 4]))
    >>> found.value, found.ranking
    (7/2, (('e1', 'e2'), ('e3',)))
    """

    matrix: Matrix

    @property
    def polynomial(self) -> PurePoly:
        """The minimal polynomial of lambda_max, as a monic SymPy Poly."""
        return _as_poly([export(self.matrix, c) for c in solution_of(self).polynomial], None)

    @cached_property
    def value(self) -> Number:
        """lambda_max, in real radicals where they are short, and otherwise with CRootOf."""
        return export(self.matrix, solution_of(self).value)

    @cached_property
    def consistency_index(self) -> Number:
        """(lambda_max - n) / (n - 1)."""
        return export(self.matrix, solution_of(self).index)

    @cached_property
    def vector(self) -> tuple[Number, ...]:
        """The eigenvector, scaled to sum to 1."""
        return tuple(export(self.matrix, share) for share in solution_of(self).shares)

    @property
    def ranking(self) -> tuple[tuple[str, ...], ...]:
        """Labels from best to worst, with exact ties grouped."""
        return named_groups(self.matrix.labels, solution_of(self).groups)

    def __repr__(self) -> str:
        return as_text(self)


def exact_eigenpair(M: Matrix) -> Eigenpair:
    """Solve M v = lambda_max v exactly, for the multiplicative form. docs/tasks/symbols.md says when it can.

    Parameters
    ----------
    M
        An exact or symbolic matrix with no missing pairs.

    Returns
    -------
    An `Eigenpair`, of algebraic numbers or of formulas that hold for all values of the symbols.

    References
    ----------
    Saaty, A scaling method for priorities in hierarchical structures (1977). Not checked against the article.

    Examples
    --------
    >>> import exactpc as pc
    >>> found = exact_eigenpair(pc.from_upper([2, 1, 4]))
    >>> found.value, found.consistency_index, found.vector
    (7/2, 1/4, (2/5, 2/5, 1/5))
    """
    if is_traced(M):
        return followed(exact_eigenpair, M)
    if not isinstance(table_of(require_complete(M, "The principal eigenpair")).arithmetic, ProofArithmetic):
        _exact_table(M, "The principal eigenpair")
    solution_of(found := Eigenpair(M))
    return found


def solution_of(found: Eigenpair) -> Solution:
    table = table_of(found.matrix)
    if "solution" not in table.remembered:
        table.remembered["solution"] = _solve(table)
    solution: Solution = table.remembered["solution"]
    return solution


def _solve(table: Table) -> Solution:
    if isinstance(table.arithmetic, ProofArithmetic):
        unknown: Solution = table.arithmetic.eigenpair(table)
        return unknown
    if table.is_always_consistent():
        return _ByGeometricMeans(table, [Fraction(1), Fraction(-table.n)], Fraction(table.n), Fraction(0))
    if table.n == 3 and any(root_degree(table.entry(i, j)) != 1 for i, j in table.pairs()):
        return _of_three(table)
    if not all(isinstance(value, Fraction | LogNumber) for row in table.rows for value in row):
        return _of_rescaled(table)
    spectrum = spectrum_of(table)
    from exactpc.measures.spectra.algebraic_pair import AlgebraicPair

    return AlgebraicPair(spectrum)


def _of_rescaled(table: Table) -> Solution:
    """The formulas may cancel in every triad, as a symbolic margin does. They then only rescale the eigenvector."""
    from exactpc.measures.spectra.algebraic_pair import AlgebraicPair
    from exactpc.measures.spectra.formula_spectra import logarithm

    scales = [row[0] for row in table.rows]
    triads = table.from_upper(lambda i, j: table.entry(i, j) - scales[i] + scales[j])
    if not all(isinstance(value, Fraction | LogNumber) for row in triads.rows for value in row):
        return _of_formulas(table)
    pair = AlgebraicPair(spectrum_of(triads))
    levels = [scale + logarithm(entry) for scale, entry in zip(scales, pair.direction, strict=True)]
    consistent = table.from_upper(lambda i, j: levels[i] - levels[j])
    return _Rescaled(consistent, pair.polynomial, pair.value, pair.index, pair.has_formula, levels)


def _of_formulas(table: Table) -> Solution:
    from exactpc.measures.spectra.formula_spectra import Lumping
    from exactpc.measures.spectra.symbolic_pair import SymbolicPair

    try:
        lumping = Lumping.coarsest(table)
        pair = SymbolicPair(lumping)
    except TooLargeError as problem:
        raise LimitError(f"A coefficient of the characteristic polynomial {problem}.") from None
    return pair if len(lumping.rows) > 1 else _ByGeometricMeans(table, pair.polynomial, pair.value, pair.index)


def _of_three(table: Table) -> Solution:
    gap = table.entry(0, 1) + table.entry(1, 2) - table.entry(0, 2)
    if root_degree(gap) is None:
        from exactpc.measures.spectra.formula_spectra import of_triad

        return _ByGeometricMeans(table, *of_triad(gap))
    from exactpc.measures.spectra.algebraic_pair import AlgebraicPair

    closed_form, third = None, as_exact(gap / 3)
    if root_degree(gap) != 1 and Power(third).is_safe_for_sympy():
        closed_form = 1 + Power(third).to_sympy() + Power(-third).to_sympy()
    pair = AlgebraicPair(spectrum_of(table), closed_form)
    return _ByGeometricMeans(table, pair.polynomial, pair.value, pair.index, pair.has_formula)


@dataclass(frozen=True)
class _ByGeometricMeans:
    """Those of the rows are an eigenvector if the matrix is consistent, is 3 x 3, or is a rescaled circulant."""

    table: Table
    polynomial: Sequence[Result]
    value: Result
    index: Result
    has_formula: bool = True

    @cached_property
    def shares(self) -> Sequence[Result]:
        return self.table.priorities()

    @property
    def direction(self) -> Sequence[Result]:
        return self.table.shown_weights("multiplicative")

    @property
    def groups(self) -> list[list[int]]:
        return self.table.arithmetic.ranking(self.table.weights)


@dataclass(frozen=True)
class _Rescaled(_ByGeometricMeans):
    """`levels` are the logarithms of an eigenvector, and `table` is their consistent matrix."""

    levels: Sequence[Scalar] = ()

    @property
    def direction(self) -> Sequence[Result]:
        return list(map(self.table.arithmetic.exp, self.levels))


def characteristic_polynomial(M: Matrix, variable: Symbol | None = None) -> PurePoly:
    """det(lambda I - M) for the multiplicative form.

    Parameters
    ----------
    M
        An exact or symbolic matrix with no missing pairs.
    variable
        A SymPy Symbol that M does not use. By default it is lambda.

    Returns
    -------
    A monic SymPy PurePoly.

    Examples
    --------
    >>> import exactpc as pc
    >>> characteristic_polynomial(pc.from_upper([3, 5, 3])).all_coeffs()
    [1, -3, 0, -16/45]
    """
    if is_traced(M):
        return followed(characteristic_polynomial, M, variable)
    coefficients = characteristic_of(_exact_table(M, "The characteristic polynomial"))
    return _as_poly([export(M, c) for c in coefficients], variable)


def characteristic_of(table: Table) -> Sequence[Result]:
    if (rational := rational_characteristic(table)) is not None:
        return rational
    from exactpc.measures.spectra.formula_spectra import characteristic

    return characteristic(table)


def rational_characteristic(table: Table) -> list[Fraction] | None:
    """The characteristic polynomial, if every triad's product is rational."""
    if not has_rational_triads(table):
        return None
    if table.is_always_consistent():
        return [Fraction(1), Fraction(-table.n), *[Fraction(0)] * (table.n - 1)]
    coefficients = spectrum_of(table).root.coefficients
    return [Fraction(c, coefficients[0]) for c in coefficients]


def _exact_table(M: Matrix, subject: str) -> Table:
    table = table_of(require_complete(M, subject))
    table.arithmetic.require_values("an exact eigenvalue")
    if M.arithmetic == "float":
        raise ArgumentError(
            f'{subject} is exact, but this matrix is in floats. Build it with arithmetic="exact", or use '
            "principal_eigenvalue and eigenvector."
        )
    return table


def _as_poly(coefficients: Sequence[Expr], variable: Symbol | None) -> PurePoly:
    import sympy

    taken = {symbol.name for c in coefficients for symbol in c.free_symbols}
    if variable is None:
        variable = sympy.Symbol("lambda")
        while variable.name in taken:
            variable = sympy.Symbol(f"_{variable.name}")
    elif not isinstance(variable, sympy.Symbol) or variable.name in taken:
        raise ArgumentError(f"variable must be a SymPy Symbol that the matrix does not use, not {quote(variable)}.")
    # Like SymPy's own charpoly it is pure, so == ignores the variable's name.
    long = sum(len(c.args) for c in coefficients) > _MOST_TERMS_IN_A_FIELD
    return sympy.PurePoly(coefficients, variable, **({"domain": sympy.EXRAW} if long else {}))
