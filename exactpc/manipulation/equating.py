"""Changes that concern one pair of alternatives."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, IncompleteError, require_choice
from exactpc.manipulation import kernels
from exactpc.manipulation.by_eigenvector import Ranking, plain_matrix, ranked_view
from exactpc.manipulation.results import Outcome
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.amounts import read_amount
from exactpc.matrix.core import Matrix, require_complete, require_matrix
from exactpc.matrix.entries import table_of, with_room_for, with_table
from exactpc.matrix.labels import Alternative, distinct_positions, named_pairs
from exactpc.matrix.words import followed, is_traced
from exactpc.tie_space.basis import checked_size
from exactpc.tie_space.orthogonalisation import project
from exactpc.tie_space.permutation import front_order
from exactpc.tie_space.space import orthogonal_matrices

EquateMethod: TypeAlias = Literal["closed-form", "gram-schmidt"]
EQUATE_METHODS: tuple[EquateMethod, ...] = ("closed-form", "gram-schmidt")


def equate(
    A: Matrix,
    i: Alternative,
    j: Alternative,
    method: EquateMethod = "closed-form",
    *,
    ranking: Ranking = "geometric-mean",
    digits: int | None = None,
) -> Matrix:
    """The paper's EQ: the nearest matrix, in the Frobenius distance, in which i and j have equal weights.

    Both weights become (w_i + w_j) / 2. If pairs are missing, only the known ones change, and the other weights move
    too.

    Parameters
    ----------
    A
        A matrix of either kind.
    i, j
        Two labels or positions.
    method
        "gram-schmidt" permutes, projects onto the orthogonal basis and permutes back, as the paper does. "closed-form"
        moves the two weights directly. Both give the same matrix.
    ranking
        "geometric-mean" or "eigenvector". The latter is approximate, and nearest among shifts only.
    digits
        For the eigenvector, the digits to work to. By default the work is in floats.

    Returns
    -------
    A matrix of the same kind. Its `notes` say so if it is approximate.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method,
    arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> equate(pc.sample("paper"), "e1", "e4").weights()
    (-3/2, 2, 1, -3/2)
    """
    if is_traced(A) and (method, ranking, digits) == ("closed-form", "geometric-mean", None):
        return followed(equate, A, i, j)
    return plain_matrix(_equated_view(ranked_view(require_matrix(A), ranking, digits), i, j, method))


@dataclass(frozen=True, eq=False, repr=False)
class Equating(Outcome):
    """The result of `equate`, with what a report of it needs."""

    _working: Working
    pair: tuple[str, str]
    method: str


def equating(
    A: Matrix,
    i: Alternative,
    j: Alternative,
    method: str = "closed-form",
    *,
    ranking: str = "geometric-mean",
    digits: int | None = None,
    bound: object = None,
) -> Equating:
    (pair,) = named_pairs(require_matrix(A).labels, [distinct_positions(A.labels, i, j)])
    view = ranked_view(A, ranking, digits)
    return Equating(Working(Baseline.of(A, view, bound), table_of(_equated_view(view, *pair, method))), pair, method)


def _equated_view(view: Matrix, i: Alternative, j: Alternative, method: str) -> Matrix:
    require_choice("method", method, EQUATE_METHODS)
    first, second = distinct_positions(view.labels, i, j)
    if method == "closed-form":
        return with_table(view, _closed_form(table_of(view), first, second))
    if table_of(view).has_other_weights:
        raise ArgumentError('The tie space is that of the geometric mean. Use method="closed-form".')
    return with_table(view, _by_projection(table_of(require_complete(view, "The paper's basis")), first, second))


def _closed_form(table: Table, i: int, j: int) -> Table:
    if table.graph is None:
        first, second = kernels.equalised([table.weights[i], table.weights[j]], 0, 1)
        return table.reweighted_at({i: first, j: second})
    from exactpc.manipulation import missing_pairs

    return table.reweighted(missing_pairs.equalised(table.arithmetic, table.graph, table.weights, i, j))


def _by_projection(table: Table, i: int, j: int) -> Table:
    order = front_order(checked_size(table.n), i, j)
    return project(table.reordered(order), orthogonal_matrices(table.n)).reordered(order)


def nudge(A: Matrix, p: Alternative, q: Alternative, amount: object) -> Matrix:
    """The paper's last step: raise the one judgment of p over q, which breaks their tie in p's favour.

    Unlike `equate` and `promote`, this changes the triads that hold the pair, and so the inconsistency.

    Parameters
    ----------
    A
        A matrix of either kind, in which the pair is known.
    p, q
        Two labels or positions.
    amount
        It is added to an additive judgment, and multiplies a multiplicative one.

    Returns
    -------
    A matrix of the same kind.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method,
    arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> tied = pc.promote(pc.sample("paper"), "e4", method="greedy").matrix
    >>> nudge(tied, "e4", "e3", 0.1).weights()
    (-3/2, 1/4, 3/5, 13/20)
    """
    if is_traced(A):
        return followed(nudge, A, p, q, amount)
    table = table_of(with_room_for(require_matrix(A), amount=amount))
    i, j = distinct_positions(A.labels, p, q)
    if table.is_missing(i, j):
        raise IncompleteError("That pair is missing, so it has no judgment to nudge. Choose a known pair.")
    raised = table.entry(i, j) + read_amount("amount", amount, A.kind, table.arithmetic, open_sign=True)
    return with_table(A, table.replaced([i], [j], [raised]))
