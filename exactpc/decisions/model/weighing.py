"""How a decision gets local priorities from a matrix, in the arithmetic in which its totals are worked out."""

from collections.abc import Sequence

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Arithmetic, Result
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.floating import TIE_TOLERANCE, FloatArithmetic, out_of_range
from exactpc.arithmetic.forms import rough_float
from exactpc.decisions.model.panel import Panel
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra import numeric

# Up to this size, lists are quicker than NumPy.
_SMALL = 16
_MODERATE_LOG = 20


class Weighing:
    """By the geometric mean, from the values that users get. This serves the unknowns of a proof."""

    def __init__(self, arithmetic: Arithmetic) -> None:
        self.arithmetic = arithmetic

    def log_weights(self, M: Matrix) -> list[Result]:
        """The logarithms of the priorities, up to a constant."""
        return list(M.to_additive().weights())

    def weights(self, M: Matrix) -> list[Result]:
        """The priorities, up to a factor."""
        return self.priorities(M)

    def priorities(self, M: Matrix) -> list[Result]:
        return list(M.priorities())

    def mean_priorities(self, panel: Panel) -> list[Result]:
        return self.weighted_sum(panel.shares, [self.priorities(M) for M in panel.aligned])

    def scaled_to_one(self, values: Sequence[Result]) -> list[Result]:
        whole = self.arithmetic.total(values)
        return [value / whole for value in values]

    def weighted_sum(self, weights: Sequence[Result], vectors: Sequence[Sequence[Result]]) -> list[Result]:
        columns = zip(*vectors, strict=True)
        return [self.arithmetic.total([x * w for x, w in zip(column, weights, strict=True)]) for column in columns]


class ExactWeighing(Weighing):
    def __init__(self) -> None:
        super().__init__(EXACT)

    def log_weights(self, M: Matrix) -> list[Result]:
        return list(table_of(M).weights)

    def priorities(self, M: Matrix) -> list[Result]:
        return self.scaled_to_one(self.weights(M))

    def weights(self, M: Matrix) -> list[Result]:
        table = table_of(M)
        if "radical weights" not in table.remembered:
            weights = table.weights
            # Against the first, the weights of a consistent matrix of rationals are rational.
            if all(forms.as_exact(weight - weights[0]).denominator == 1 for weight in weights[1:]):
                weights = tuple(weight - weights[0] for weight in weights)
            table.remembered["radical weights"] = list(map(EXACT.exp, weights))
        return list(table.remembered["radical weights"])


class SymbolicWeighing(Weighing):
    """A symbol with no assumptions is positive throughout, if it stands in a ratio anywhere in the tree."""

    def __init__(self, arithmetic: Arithmetic, matrices: Sequence[Matrix]) -> None:
        from exactpc.matrix.cells.formulas import ratios_in

        super().__init__(arithmetic)
        self._ratios = frozenset().union(*(ratios_in(table_of(M)) for M in matrices))

    def log_weights(self, M: Matrix) -> list[Result]:
        return self._as_formulas(table_of(M).shown_weights("additive"))

    def priorities(self, M: Matrix) -> list[Result]:
        return self._as_formulas(table_of(M).priorities())

    def _as_formulas(self, values: Sequence[Result]) -> list[Result]:
        from exactpc.arithmetic.symbolic.formula import expression

        return [expression(forms.to_sympy(value), self._ratios) for value in values]


class FloatWeighing(Weighing):
    """`scale` is the largest additive entry, on which the rounding errors of the weights depend."""

    def __init__(self, scale: float, *, by_eigenvector: bool) -> None:
        super().__init__(FloatArithmetic(max(scale, 10.0 if by_eigenvector else 1.0)))
        self._scale, self._by_eigenvector = scale, by_eigenvector

    def log_weights(self, M: Matrix) -> list[Result]:
        if self._by_eigenvector and M.n > 3:  # up to 3 it is the geometric mean
            return [self.arithmetic.log(share) for share in numeric.in_floats(M)[1].tolist()]
        table = table_of(M)
        if table.graph is None and table.arithmetic.name == "float" and not table.has_other_weights:
            return [sum(row) / table.n for row in table.rows.tolist()] if table.n <= _SMALL else list(table.weights)
        return list(map(rough_float, table.weights))

    def priorities(self, M: Matrix) -> list[Result]:
        return list(self.arithmetic.shares(self.log_weights(M)))

    def mean_priorities(self, panel: Panel) -> list[Result]:
        tables = list(map(table_of, panel.aligned))
        if any(table.graph is not None for table in tables) or tables[0].n > _SMALL:
            return super().mean_priorities(panel)
        import numpy as np

        from exactpc.measures.spectra import perron

        are_floats = all(table.arithmetic.name == "float" for table in tables)
        stack = np.array([table.rows for table in tables]) if are_floats else panel.stack
        if (self._scale if are_floats else np.abs(stack).max()) > _MODERATE_LOG:
            return super().mean_priorities(panel)
        weights = np.exp(perron.solve_logs(stack)[1] if self._by_eigenvector else stack.mean(axis=2))
        return list(np.dot(list(map(float, panel.shares)), weights / weights.sum(axis=1, keepdims=True)).tolist())


class RoughWeighing(FloatWeighing):
    """Exact matrices in floats, for a first look that settles every ranking without a near tie.

    An entry is off by at most 2e-11 here. That moves a priority by a relative 4e-11, and so even in the deepest tree
    it moves no total, nor its logarithm, by more than 1e-7.
    """

    def __init__(self) -> None:
        super().__init__(1.0, by_eigenvector=False)
        self.arithmetic = FloatArithmetic(1e-6 / TIE_TOLERANCE)

    def log_weights(self, M: Matrix) -> list[Result]:
        table = table_of(M)
        if table.graph is not None:
            logs = list(map(rough_float, table.weights))
            size = max(map(abs, logs))
        else:
            logs, size = [0.0] * table.n, 0.0
            for i, j in table.pairs():
                entry = rough_float(table.rows[i][j])
                logs[i], logs[j], size = logs[i] + entry / table.n, logs[j] - entry / table.n, max(size, abs(entry))
        if size > _MODERATE_LOG:
            raise out_of_range()
        return list(logs)
