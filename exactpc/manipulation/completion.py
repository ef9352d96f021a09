"""Fill in the missing pairs."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from exactpc.errors import LimitError, require_choice
from exactpc.manipulation.results import Outcome
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.measures import eigen

CompletionMethod: TypeAlias = Literal["least-squares", "eigenvalue"]
COMPLETION_METHODS: tuple[CompletionMethod, ...] = ("least-squares", "eigenvalue")

_SETTLED = 1e-12
_MOST_ROUNDS = 2_000


def complete(A: Matrix, method: CompletionMethod = "least-squares") -> Matrix:
    """Fill the missing pairs and keep the known ones.

    "least-squares" fills in what the weights imply, which is exact and leaves them as they are.
    "eigenvalue" finds, in floats, the values that make lambda_max least.

    >>> import exactpc as pc
    >>> complete(pc.multiplicative([[1, 2, None], ["1/2", 1, 3], [None, "1/3", 1]]))[0, 2]
    6
    """
    require_choice("method", method, COMPLETION_METHODS)
    table = table_of(require_matrix(A))
    if table.graph is None:
        return A
    if method == "least-squares":
        return with_table(A, table.completed(table.weights))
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
    """At the minimum a missing a_ij is t_i - t_j, where t is half the log of right over left eigenvector.

    lambda_max is convex in these entries, so that fixed point is the only one. Near consistency, solving with
    the Laplacian is Newton's step towards it.
    """
    import numpy as np

    from exactpc.arithmetic.float_table import as_floats

    table = as_floats(table_of(A), A.kind)
    graph = table.graph
    assert graph is not None

    def state(levels: "np.typing.NDArray[np.float64]") -> tuple[Matrix, float, "np.typing.NDArray[np.float64]"]:
        filled = as_floats(table.completed(levels.tolist()))
        excess, right = eigen.in_floats(with_table(A, filled))
        _, left = eigen.in_floats(with_table(A, filled.transposed()))
        gap = np.log(right / left) / 2 - levels
        return with_table(A, filled), excess, gap - gap.mean()

    levels = np.array(table.weights)
    matrix, excess, gap = state(levels)
    size = 1.0
    for _ in range(_MOST_ROUNDS):
        if np.abs(gap).max() <= _SETTLED * max(1.0, table.largest):
            return matrix
        trial = levels + size * A.n * np.array(graph.potentials(table.arithmetic, gap.tolist()))
        tried = state(trial)
        # Near the minimum the eigenvalue is too flat to compare, and the gap decides.
        if tried[1] < excess * (1 - 1e-9) or (
            tried[1] <= excess * (1 + 1e-9) + 1e-13 and tried[2] @ tried[2] < gap @ gap
        ):
            levels, (matrix, excess, gap), size = trial, tried, min(1.0, 1.5 * size)
        else:
            size /= 2
    raise LimitError('The search for the least eigenvalue did not settle. Use method="least-squares".')
