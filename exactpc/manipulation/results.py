"""What a promotion returns. Everything beyond the weights is computed on first use."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from exactpc.arithmetic.base import Arithmetic, Number, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.manipulation.by_eigenvector import plain_matrix
from exactpc.manipulation.kernels import Path
from exactpc.manipulation.solvers.certificate import Certificate
from exactpc.manipulation.working import Baseline, Change, Multipliers, Working
from exactpc.matrix.core import Matrix, require_complete
from exactpc.matrix.entries import export, table_of
from exactpc.matrix.labels import named_pairs
from exactpc.measures.consistency import consistency_ratio
from exactpc.support.remembering import cached_outside_cases
from exactpc.support.typeset import Typeset


class Minimality(NamedTuple):
    """What is known about the fewest judgments that would do.

    Attributes
    ----------
    established
        Whether the result reaches the lower bound, and so is the minimum.
    lower_bound
        No fewer changes will do.
    by
        "exact bound", a counting argument that no rounding can upset, or "HiGHS", whose search is in floats. Under a
        limit on CR it is "eigenvalue bounds": inequalities in floats that allow for their own rounding.

    Examples
    --------
    >>> import exactpc as pc
    >>> pc.promote(pc.sample("paper"), "e4", "fewest", within=9).minimality[:2]
    (True, 2)
    """

    established: bool
    lower_bound: int
    by: str


class Outcome(Typeset):
    """A changed matrix, measured against the input."""

    _working: Working

    def _identity(self) -> tuple[object, ...]:
        return type(self), self._working.baseline.matrix, self.matrix

    def __eq__(self, other: object) -> bool:
        return self._identity() == other._identity() if isinstance(other, Outcome) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._identity())

    @cached_property
    def matrix(self) -> Matrix:
        """The changed matrix, of the input's kind and with its labels."""
        return plain_matrix(self._working.view)

    @property
    def arithmetic(self) -> str:
        """One of "exact", "float" and "symbolic". Ranking by eigenvector is never exact."""
        return self._working.view.arithmetic

    @property
    def ranked_by(self) -> str:
        """Either "geometric-mean" or "eigenvector"."""
        return "eigenvector" if self._working.table.has_other_weights else "geometric-mean"

    @property
    def weights(self) -> tuple[Number, ...]:
        """The weights of `matrix` under that ranking, normalised as `Matrix.weights` are."""
        return self._working.view.weights()

    @property
    def ranking(self) -> tuple[tuple[str, ...], ...]:
        """The labels by those weights, best first, with ties grouped."""
        return self._working.view.ranking()

    @property
    def distance_squared(self) -> Number:
        """The squared Frobenius distance from the input, between additive forms."""
        return export(self._working.view, self._working.distance_squared)

    @property
    def distance(self) -> Number:
        """The Frobenius distance from the input, between additive forms."""
        return export(self._working.view, self._working.distance)

    @property
    def arsi(self) -> Number:
        """The ARSI of `matrix` on the input's scale, so that steps can be compared."""
        return export(require_complete(self._working.view, "ARSI"), self._working.arsi)

    @cached_outside_cases
    def changes(self) -> tuple[Change, ...]:
        """Each judgment that differs from the input's."""
        view = self._working.view
        return tuple(Change(pair, export(view, old), export(view, new)) for pair, old, new in self._working.changes())

    @property
    def consistency_ratios(self) -> tuple[float, float]:
        """CR before and after, by the table of a limit on it, or else by the default one."""
        table = self._working.index_table
        return consistency_ratio(self._working.baseline.matrix, table), consistency_ratio(self.matrix, table)

    @cached_outside_cases
    def pairs_outside(self) -> tuple[tuple[str, str], ...]:
        """The pairs whose judgment lies outside the input's scale."""
        return named_pairs(self._working.view.labels, self._working.table.pairs_beyond(self._working.baseline.bound))

    @property
    def left_scale(self) -> bool:
        """Whether any judgment lies outside the input's scale."""
        table = self._working.table
        return table.arithmetic.exceeds(table.largest, self._working.baseline.bound)


@dataclass(frozen=True, eq=False, repr=False)
class Step(Outcome):
    """The state after one step of a promotion, with the same measures as the promotion itself.

    Examples
    --------
    >>> import exactpc as pc
    >>> step = pc.promote(pc.from_upper([2, 4, 2]), "e2", "greedy").steps[0]
    >>> step.rival, step.ranking
    ('e1', (('e1', 'e2'), ('e3',)))
    """

    _baseline: Baseline
    _path: Path
    _number: int

    @cached_property
    def _working(self) -> Working:  # type: ignore[override]
        return Working(self._baseline, table_of(self._baseline.view).reweighted(self._path.weights_after(self._number)))

    @property
    def rival(self) -> str:
        """The label of the alternative that this step dealt with."""
        return self._baseline.matrix.labels[self._path.rivals[self._number - 1]]

    def _identity(self) -> tuple[object, ...]:
        return self.rival, *super()._identity()

    def __repr__(self) -> str:
        return f"<Step {self._number}: rival {self.rival!r}>"


@dataclass(frozen=True, eq=False, repr=False)
class Promotion(Outcome):
    """The result of `promote`. Its members are worked out when they are first read.

    Attributes
    ----------
    method
        How it was reached.
    alternative
        The label of the one that now leads.
    minimality
        For "fewest", whether fewer changes may do.

    Examples
    --------
    >>> import exactpc as pc
    >>> result = pc.promote(pc.sample("paper"), "e4")
    >>> result.alternative, result.distance
    ('e4', 20)
    """

    _working: Working
    method: str
    alternative: str
    minimality: Minimality | None = None

    def _identity(self) -> tuple[object, ...]:
        return self.method, self.alternative, *super()._identity()

    @property
    def original(self) -> Matrix:
        """The input."""
        return self._working.baseline.matrix

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """One step for each rival. After greedy or bubble, a margin is added beyond the last.

        There are none within a scale or with missing pairs, where the result is found in one go.
        """
        path = self._working.path
        return () if path is None else tuple(Step(self._working.baseline, path, k) for k in range(1, len(path) + 1))

    @property
    def margin(self) -> Number | None:
        """The lead that was asked for, in the matrix's own kind."""
        return export(self._working.view, self._working.amount(self._working.margin))

    @property
    def within(self) -> Number | None:
        """The end of the scale that the result was kept on, in the matrix's own kind."""
        return export(self._working.view, self._working.amount(self._working.within))

    @property
    def limit(self) -> Number | None:
        """The greatest CR that was allowed."""
        return None if self._working.limit is None else EXACT.export(self._working.limit.ratio)

    @property
    def bound(self) -> Number:
        """The end of the scale behind `arsi` and `left_scale`, in the matrix's own kind."""
        return export(self._working.view, self._working.amount(self._working.baseline.bound))

    @cached_outside_cases
    def certificate(self) -> Certificate | None:
        """The KKT multipliers of an optimal result, for `check_optimality`."""
        if (found := nonzero_multipliers(self)) is None:
            return None
        labels, table = self.original.labels, self._working.table
        return Certificate(
            {labels[q]: table.export(value) for q, value in found.leads.items()},
            {(labels[i], labels[j]): table.export(value) for (i, j), value in found.scale.items()},
        )

    def __repr__(self) -> str:
        return f"<Promotion of {self.alternative!r}: {self.method}, {self.arithmetic}>"


def working_of(outcome: Outcome) -> Working:
    """The way from a result to its internal values, which are no members so that they do not become public."""
    return outcome._working


def _counts(arithmetic: Arithmetic, multiplier: Scalar) -> bool:
    """A formula counts unless it is always zero."""
    if arithmetic.name == "symbolic":
        return not arithmetic.all_same([(multiplier, arithmetic.zero)])
    return arithmetic.exceeds(multiplier, arithmetic.zero)


def _row_losses(old: Table, new: Table, p: int, margin: Scalar | None) -> dict[int, Scalar]:
    """What the rivals' row sums lost in an optimal shift. Those that are known to have lost nothing may be absent."""
    if new.arithmetic is not EXACT:
        return {q: new.arithmetic.total(row) for q, row in enumerate(old.minus(new).rows) if q != p}
    # Only a rival that is held at the margin loses anything, and a long sum that is zero takes long to work out.
    level = new.weights[p] if margin is None else new.weights[p] - margin
    held, falls = [q for q, w in enumerate(new.weights) if q != p and not level > w], old.shift_from(new)
    losses = [falls[q] * new.n for q in held] if new.graph is None else new.graph.sums(EXACT, falls, held)
    return dict(zip(held, losses, strict=True))


def nonzero_multipliers(promotion: Promotion) -> Multipliers | None:
    """The KKT multipliers of an optimal result."""
    if promotion.method != "optimal" or promotion.ranked_by == "eigenvector":
        return None
    table, found = promotion._working.table, promotion._working.multipliers
    arithmetic = table.arithmetic
    if found is None:  # with no scale, a rival's multiplier is what its row sum lost
        p = promotion.original.labels.index(promotion.alternative)
        found = Multipliers(_row_losses(table_of(promotion.original), table, p, promotion._working.margin), {})
    return Multipliers(
        {q: x for q, x in found.leads.items() if _counts(arithmetic, x / table.n)},
        {pair: x for pair, x in found.scale.items() if arithmetic.exceeds(x, arithmetic.zero)},
    )
