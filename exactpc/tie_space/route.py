"""The paper's route to EQ, with each stage kept for a worked example."""

from typing import NamedTuple

from exactpc.arithmetic.base import Scalar
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.tie_space.orthogonalisation import coefficients, project
from exactpc.tie_space.permutation import front_order
from exactpc.tie_space.space import orthogonal_matrices


class Route(NamedTuple):
    """`order` brings the pair to the front, and afterwards restores the order."""

    order: list[int]
    permuted: Matrix
    coefficients: list[Scalar]
    projected: Matrix
    restored: Matrix


def route(A: Matrix, i: int, j: int) -> Route:
    order, orthogonal = front_order(A.n, i, j), orthogonal_matrices(A.n)
    permuted = A.reordered([A.labels[k] for k in order])
    table = table_of(permuted)
    projected = with_table(permuted, project(table, orthogonal))
    return Route(order, permuted, coefficients(table, orthogonal), projected, projected.reordered(A.labels))
