"""Fill in the missing pairs."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from exactpc.arithmetic.base import UNKNOWNS
from exactpc.errors import require_choice
from exactpc.manipulation.results import Outcome
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.matrix.words import followed, is_traced

CompletionMethod: TypeAlias = Literal["least-squares", "eigenvalue"]
COMPLETION_METHODS: tuple[CompletionMethod, ...] = ("least-squares", "eigenvalue")


def complete(A: Matrix, method: CompletionMethod = "least-squares") -> Matrix:
    """Fill the missing pairs and keep the known ones.

    Parameters
    ----------
    A
        A matrix of either kind. A complete one is returned as it is.
    method
        "least-squares" fills in a_ij = w_i - w_j, which is exact and leaves the weights as they are. "eigenvalue"
        finds, in floats, the values that make lambda_max least.

    Returns
    -------
    A complete matrix of the same kind, with the same labels.

    References
    ----------
    Bozóki, Fülöp and Rónyai, On optimal completion of incomplete pairwise comparison matrices (2010). Cited from
    memory.

    Examples
    --------
    >>> import exactpc as pc
    >>> complete(pc.multiplicative([[1, 2, None], ["1/2", 1, 3], [None, "1/3", 1]]))[0, 2]
    6
    """
    require_choice("method", method, COMPLETION_METHODS)
    if is_traced(A):
        return followed(complete, A, method)
    table = table_of(require_matrix(A))
    if table.graph is None:
        return A
    if method == "least-squares":
        return with_table(A, table.completed(table.weights))
    if table.arithmetic is UNKNOWNS.get():
        table.arithmetic.require_numbers("the eigenvalue completion in floats (compare exact eigenvalues instead)")
    return replace(_least_eigenvalue(A), notes=("The missing pairs were filled in floats, to minimise lambda_max.",))


@dataclass(frozen=True, eq=False, repr=False)
class Completion(Outcome):
    """The result of `complete`, with what a report of it needs."""

    _working: Working
    original: Matrix
    completed: Matrix
    method: str


def completion(A: Matrix, method: CompletionMethod) -> Completion:
    completed, view = complete(A, method), A
    if completed.arithmetic != A.arithmetic:
        from exactpc.arithmetic.float_table import as_floats

        view = with_table(A, as_floats(table_of(A), A.kind))
    return Completion(Working(Baseline.of(A, view), table_of(completed)), A, completed, method)


def _least_eigenvalue(A: Matrix) -> Matrix:
    import numpy as np

    from exactpc.arithmetic.float_table import as_floats
    from exactpc.manipulation.solvers import least_eigenvalue

    table = as_floats(table_of(A), A.kind)
    residuals = table.residuals().to_numpy("additive")
    levels = np.array(table.weights) + least_eigenvalue.levels(np.nan_to_num(residuals), np.isnan(residuals))
    return with_table(A, table.completed(levels.tolist()))
