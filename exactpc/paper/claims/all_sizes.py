"""Proofs in which n itself is a symbol.

Split the alternatives into classes: i, j, some named others, and the rest. The normal N of the tie
space is constant on each block of classes. So every sum over the n^2 entries is a short sum over
blocks, weighted by their sizes, and SymPy can check the identities as rational functions of n.
"""

from dataclasses import dataclass
from itertools import combinations, product
from typing import Any

import sympy

from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.manipulation import kernels

n = sympy.Symbol("n", integer=True, positive=True)


def is_zero(expression: Any) -> bool:
    return bool(sympy.cancel(sympy.together(expression)) == 0)


@dataclass(frozen=True)
class Blocks:
    """A general additive matrix. Class 0 is i, class 1 is j, and the last class is the rest."""

    sizes: list[Any]
    sums: Any

    @staticmethod
    def general(named: int) -> "Blocks":
        """It covers every n >= named."""
        return Blocks([*[sympy.S.One] * named, n - named], antisymmetric("a", named + 1))

    def normal(self, row: int, column: int) -> int:
        return (row == 0) - (row == 1) - (column == 0) + (column == 1)

    def _blocks(self) -> Any:
        return product(range(len(self.sizes)), repeat=2)

    def product_with_normal(self) -> Any:
        return sum(self.normal(c, d) * self.sums[c, d] for c, d in self._blocks())

    def row_sum(self, row: int) -> Any:
        return sum(self.sums.row(row))

    def change(self, row: int, column: int) -> Any:
        """What projecting along N adds to each entry of a block."""
        norm = sum(self.normal(c, d) ** 2 * self.sizes[c] * self.sizes[d] for c, d in self._blocks())
        return -self.product_with_normal() / norm * self.normal(row, column)

    def projected(self) -> "Blocks":
        count = len(self.sizes)
        changes = sympy.Matrix(count, count, lambda c, d: self.change(c, d) * self.sizes[c] * self.sizes[d])
        return Blocks(self.sizes, self.sums + changes)


def antisymmetric(letter: str, size: int) -> Any:
    matrix = sympy.zeros(size)
    for c, d in combinations(range(size), 2):
        matrix[c, d] = sympy.Symbol(f"{letter}_{c}_{d}")
    return matrix - matrix.T


def theorem_9() -> dict[str, bool]:
    pair, triple = Blocks.general(2), Blocks.general(3)
    mean = (pair.row_sum(0) + pair.row_sum(1)) / 2
    return {
        "N is the normal of the tie space": is_zero(
            pair.product_with_normal() - 2 * (pair.row_sum(0) - pair.row_sum(1))
        ),
        "other rows keep their sums": is_zero(triple.projected().row_sum(2) - triple.row_sum(2)),
        "i and j get their mean": all(is_zero(pair.projected().row_sum(k) - mean) for k in (0, 1)),
    }


def _shifted_by_the_code(entries: Any, old: list[Any], new: list[Any]) -> Any:
    """Run the package's own shift on a few symbolic rows and columns of a matrix of any size."""
    table = Table(EXACT, entries.tolist())
    table.weights = tuple(old)
    shifted = table.reweighted(new)
    return sympy.Matrix(table.n, table.n, lambda row, column: shifted.entry(int(row), int(column)))


def closed_form() -> dict[str, bool]:
    """The closed-form kernel, run on symbols, against the projection on each kind of entry."""
    blocks, entries = Blocks.general(2), antisymmetric("x", 4)
    weights = [blocks.row_sum(0) / n, blocks.row_sum(1) / n, *sympy.symbols("w_k w_l")]
    change = _shifted_by_the_code(entries, weights, kernels.equalised(weights, 0, 1)) - entries
    classes = [0, 1, 2, 2]
    return {
        "the closed form is the projection": all(
            is_zero(change[row, column] - blocks.change(classes[row], classes[column]))
            for row, column in product(range(4), repeat=2)
        )
    }


def triads_are_kept() -> dict[str, bool]:
    """Any triad of any matrix, under any shift."""
    entries, old, new = antisymmetric("x", 3), sympy.symbols("w:3"), sympy.symbols("v:3")
    change = _shifted_by_the_code(entries, list(old), list(new)) - entries
    return {"a shift keeps every triad": is_zero(change[0, 1] + change[1, 2] - change[0, 2])}
