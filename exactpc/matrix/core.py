"""The matrix type."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Kind, Number, Result
from exactpc.arithmetic.table import Table
from exactpc.errors import AlternativeError, ArgumentError, IncompleteError, quote
from exactpc.matrix import editing
from exactpc.matrix.amounts import admitting, read_amount, read_bound
from exactpc.matrix.labels import (
    Alternative,
    checked_labels,
    default_labels,
    distinct_positions,
    named_groups,
    named_pairs,
    position,
)
from exactpc.support.optional import require
from exactpc.support.typeset import Typeset

if TYPE_CHECKING:
    import numpy as np
    import sympy
    from numpy.typing import DTypeLike, NDArray

    # Symbols or their names with their values, or one of them, whose value then follows.
    Substitutions: TypeAlias = Mapping[sympy.Symbol, object] | Iterable[tuple[sympy.Symbol, object]] | sympy.Symbol


@dataclass(frozen=True, eq=False, repr=False)
class Matrix(Typeset):
    """An immutable, labelled, reciprocal pairwise comparison matrix.

    Build one with `additive`, `multiplicative` or `read`. An alternative is a label or a
    0-based position. Values are floats when `arithmetic` is "float", and SymPy's
    otherwise. Two matrices are equal when their kind and entries are; labels do not count.

    Attributes
    ----------
    kind
        "additive" or "multiplicative".
    labels
        The names of the alternatives.
    name, notes
        For a matrix from a file, its title there and what the reader inferred.

    Examples
    --------
    >>> import exactpc as pc
    >>> M = pc.multiplicative([[1, 2], ["1/2", 1]], labels=["tea", "coffee"])
    >>> M["coffee", "tea"], M.weights(), M.ranking()
    (1/2, (sqrt(2), sqrt(2)/2), (('tea',), ('coffee',)))
    """

    _table: Table
    kind: Kind
    labels: tuple[str, ...]
    name: str | None = None
    notes: tuple[str, ...] = ()

    @property
    def arithmetic(self) -> str:
        """One of "exact", "float" and "symbolic"."""
        return self._table.arithmetic.name

    @property
    def symbols(self) -> tuple[sympy.Symbol, ...]:
        """The SymPy symbols in the entries, in the order of their names."""
        if self.arithmetic != "symbolic":
            return ()
        from exactpc.matrix.cells.formulas import symbols_in

        return symbols_in(self._table)

    def subs(self, values: Substitutions, value: object = None) -> Matrix:
        """Put values or formulas for symbols, all at once.

        Parameters
        ----------
        values
            A dict or a list of pairs, from each symbol or its name to a value. Or one symbol.
        value
            The value of that one symbol.

        Returns
        -------
        A matrix, which is exact if no symbol is left, nor a constant such as pi.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.generic(2).subs("a12", 3)
        additive([[0, 3], [-3, 0]])
        """
        given = substitutions(values, value)
        if self.arithmetic != "symbolic":
            return self
        from exactpc.matrix.cells.formulas import substituted

        return Matrix(substituted(self._table, self.labels, given), self.kind, self.labels)

    @property
    def n(self) -> int:
        """The number of alternatives."""
        return self._table.n

    @property
    def shape(self) -> tuple[int, int]:
        """(n, n)."""
        return self.n, self.n

    def __len__(self) -> int:
        return self.n

    # Otherwise Python would iterate by calling A[0], A[1], ...
    __iter__ = None

    def __getitem__(self, pair: tuple[Alternative, Alternative]) -> Number:
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise AlternativeError(f"Index a matrix by row and column, as in A[0, 1], not by {quote(pair)}.")
        i, j = (position(self.labels, alternative) for alternative in pair)
        return self._table.export(self._table.shown(i, j, self.kind))

    def to_sympy(self) -> sympy.Matrix:
        """The entries as a new SymPy matrix, with NaN for a missing pair.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2]).to_sympy()
        Matrix([
        [  1, 2],
        [1/2, 1]])
        """
        return self._table.to_sympy(self.kind)

    def to_numpy(self) -> NDArray[np.float64]:
        """The entries as a new array, rounded to floats, with NaN for a missing pair.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2]).to_numpy().tolist()
        [[1.0, 2.0], [0.5, 1.0]]
        """
        return self._table.to_numpy(self.kind)

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[np.generic]:
        if copy is False:
            raise ArgumentError("A matrix is immutable, so NumPy can only have a copy of it.")
        return self.to_numpy().astype(dtype or float, copy=False)

    def to_list(self) -> list[list[Number]]:
        """The entries as a list of rows, with None for a missing pair.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2]).to_list()
        [[1, 2], [1/2, 1]]
        """
        return [[self._table.export(value) for value in row] for row in self._table.shown_rows(self.kind)]

    def to_pandas(self, *, exact: bool = False) -> Any:
        """The entries as a labelled table.

        Parameters
        ----------
        exact
            Keep the entries of `to_list`, as a symbolic matrix always does.

        Returns
        -------
        A DataFrame, by default of floats with NaN for a missing pair.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).to_pandas(exact=True).loc["e2", "e1"]
        1/2
        """
        pandas = require("pandas", "pandas")
        self._table.arithmetic.require_values("a DataFrame")
        formulas = self.arithmetic == "symbolic" or (exact and self.arithmetic == "exact")
        return pandas.DataFrame(self.to_list() if formulas else self.to_numpy(), list(self.labels), list(self.labels))

    def to_additive(self) -> Matrix:
        """The matrix a_ij = log m_ij, or an equal matrix if this one is additive.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).to_additive()[0, 1]
        log(2)
        """
        return Matrix(self._table, "additive", self.labels)

    def to_multiplicative(self) -> Matrix:
        """The matrix m_ij = exp a_ij, or an equal matrix if this one is multiplicative.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2], kind="additive").to_multiplicative()[0, 1]
        exp(2)
        """
        return Matrix(self._table, "multiplicative", self.labels)

    def with_labels(self, labels: Iterable[object] | None) -> Matrix:
        """Rename the alternatives.

        Parameters
        ----------
        labels
            A distinct name for each, or None for e1, e2, ...

        Returns
        -------
        A matrix with the same entries.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2]).with_labels(["tea", "milk"]).ranking()
        (('tea',), ('milk',))
        """
        return Matrix(self._table, self.kind, checked_labels(labels, self.n))

    def reordered(self, order: Iterable[Alternative]) -> Matrix:
        """List the alternatives in another order.

        Parameters
        ----------
        order
            Each alternative once, by label or position.

        Returns
        -------
        A matrix with the same judgments and labels.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).reordered([2, 0, 1]).weights()
        (1/2, 2, 1)
        """
        positions = [position(self.labels, a) for a in order] if isinstance(order, Iterable) else []
        if sorted(positions) != list(range(self.n)):
            raise AlternativeError(f"A new order must list each of the {self.n} alternatives once.")
        return Matrix(self._table.reordered(positions), self.kind, tuple(self.labels[k] for k in positions))

    def transposed(self) -> Matrix:
        """The matrix with every judgment reversed.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).transposed()[0, 1]
        1/2
        """
        return Matrix(self._table.transposed(), self.kind, self.labels)

    def with_entry(self, i: Alternative, j: Alternative, value: object) -> Matrix:
        """Change one judgment, and its mirror.

        Parameters
        ----------
        i, j
            The row and the column, by label or position.
        value
            The new judgment of i against j. None makes the pair missing.

        Returns
        -------
        A new matrix.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).with_entry(0, 1, 5)[1, 0]
        1/5
        """
        pair = distinct_positions(self.labels, i, j)
        return Matrix(editing.with_judgment(self._table, self.kind, self.labels, *pair, value), self.kind, self.labels)

    def without(self, alternative: Alternative, *others: Alternative) -> Matrix:
        """Drop alternatives.

        Parameters
        ----------
        alternative, *others
            Those to drop, by label or position.

        Returns
        -------
        The matrix of the rest, which keep their labels.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).without("e2").labels
        ('e1', 'e3')
        """
        removed = {position(self.labels, a) for a in (alternative, *others)}
        kept = [k for k in range(self.n) if k not in removed]
        labels = tuple(self.labels[k] for k in kept)
        return Matrix(editing.restricted(self._table, labels, kept), self.kind, labels)

    def weights(self) -> tuple[Number, ...]:
        """Row means w_i = sum_j a_ij / n, or row geometric means w_i = (prod_j m_ij)^(1/n).

        Returns
        -------
        Weights that sum to 0, or whose product is 1. With missing pairs they are the least-squares weights.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).weights()
        (2, 1, 1/2)
        """
        return self._table.exported_weights(self.kind)

    def priorities(self) -> tuple[Number, ...]:
        """The weights of the multiplicative form, scaled to sum to 1: w_i / sum_k w_k.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).priorities()
        (4/7, 2/7, 1/7)
        """
        return tuple(map(self._table.export, self._table.priorities()))

    def ranking(self) -> tuple[tuple[str, ...], ...]:
        """Order the alternatives by their weights.

        Returns
        -------
        Groups of labels from best to worst. Tied ones share a group, in which they stand by position.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([1, 2, 2]).ranking()
        (('e1', 'e2'), ('e3',))
        """
        return named_groups(self.labels, self._table.arithmetic.ranking(self._table.weights))

    def missing_pairs(self) -> tuple[tuple[str, str], ...]:
        """The pairs of labels that have no judgment.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, None, 2]).missing_pairs()
        (('e1', 'e3'),)
        """
        return named_pairs(self.labels, self._table.missing())

    def bound(self) -> Number:
        """The end of the matrix's scale: its largest entry, and at least 9 if it is multiplicative.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 12, 2]).bound()
        12
        """
        return self._table.export(self._table.arithmetic.in_kind(read_bound(self._table, self.kind, None), self.kind))

    def pairs_outside(self, bound: object) -> tuple[tuple[str, str], ...]:
        """Find the judgments that lie outside a scale.

        Parameters
        ----------
        bound
            The scale is [-bound, bound], or [1/bound, bound] if the matrix is multiplicative.

        Returns
        -------
        The pairs of labels.

        Examples
        --------
        >>> import exactpc as pc
        >>> pc.from_upper([2, 4, 2]).pairs_outside(3)
        (('e1', 'e3'),)
        """
        table = admitting(self._table, self.kind, bound=bound)
        limit = read_amount("bound", bound, self.kind, table.arithmetic, allow_zero=True)
        return named_pairs(self.labels, table.pairs_beyond(limit))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Matrix):
            return NotImplemented
        if (self.kind, self.n) != (other.kind, other.n):
            return False
        if "float" not in (self.arithmetic, other.arithmetic):
            return self._table.same_entries(other._table)
        return self._table.shown_rows(self.kind) == other._table.shown_rows(self.kind)

    def __hash__(self) -> int:
        return hash((self.kind, *(self._table.shown(0, j, self.kind) for j in range(self.n))))

    def __repr__(self) -> str:
        if self.n > limits.MAX_REPR_SIZE:
            return f"<{self.n}x{self.n} {self.kind} matrix, {self.arithmetic}>"
        self._table.arithmetic.require_values("a matrix as text")
        rows = [[literal(value) for value in row] for row in self._table.shown_rows(self.kind)]
        labels = "" if self.labels == default_labels(self.n) else f", labels={list(self.labels)}"
        arithmetic = "" if self.arithmetic == "exact" else f", arithmetic={self.arithmetic!r}"
        if self.symbols:
            from exactpc.matrix.cells.formulas import declarations_of

            arithmetic = f", symbols={','.join(declarations_of(self._table, self.kind))!r}"
        return f"{self.kind}({rows}{labels}{arithmetic})"


def literal(value: Result | None) -> int | float | str | None:
    """The value as one would type it."""
    if value is None or isinstance(value, float):
        return value
    if isinstance(value, Fraction) and value.denominator == 1 and abs(value) < 10**18:
        return int(value)
    return forms.text(value)


def substitutions(values: Substitutions, value: object) -> dict[sympy.Symbol | str, object]:
    """The arguments of `subs`, by symbol."""
    try:
        return dict(values) if value is None else {values: value}
    except (TypeError, ValueError):
        raise ArgumentError(f"Give the values as in subs({{x: 2}}), not as {quote(values)}.") from None


def require_matrix(value: object) -> Matrix:
    if not isinstance(value, Matrix):
        remedy = "Build one with exactpc.additive(rows) or exactpc.multiplicative(rows)."
        if isinstance(value, str | PathLike):
            remedy = "Get one from exactpc.read(path) or exactpc.sample(name)."
        elif isinstance(value, Typeset) and hasattr(value, "matrix"):
            remedy = "Pass its .matrix."
        raise ArgumentError(f"Expected an exactpc matrix, not {type(value).__name__}. {remedy}")
    return value


def require_complete(value: object, subject: str, alternative: str = "") -> Matrix:
    matrix = require_matrix(value)
    if matrix._table.graph is not None:
        first, second = matrix.missing_pairs()[0]
        raise IncompleteError(
            f"{subject} has no meaning when pairs are missing, as {quote(first)} vs {quote(second)} is. "
            f"Fill them in first, for example with complete.{alternative}"
        )
    return matrix
