"""Bring a matrix's CR down to a limit."""

import math
from bisect import bisect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal, TypeAlias, get_args

from exactpc.arithmetic import forms, logarithms
from exactpc.arithmetic.base import Number
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, positive_seconds, quote, require_choice
from exactpc.manipulation.results import Minimality, Outcome
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.amounts import SAATY_BOUND
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import export, table_of, with_table
from exactpc.matrix.labels import Alternative, distinct_positions, named_pairs
from exactpc.measures.consistency import consistency_index
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice
from exactpc.measures.ratio_limit import USUAL_LIMIT, RatioLimit
from exactpc.measures.spectra import numeric
from exactpc.measures.spectra.numeric import Enclosure
from exactpc.support.progress import Progress, counter

RepairMethod: TypeAlias = Literal["fewest", "keep-weights"]
REPAIR_METHODS: tuple[RepairMethod, ...] = get_args(RepairMethod)
_SHARE_DIGITS = 6


@dataclass(frozen=True, eq=False, repr=False)
class Repair(Outcome):
    """The result of `repair`: a matrix whose CR is proved to be at most `limit`.

    Attributes
    ----------
    method, locked, keep_leader
        As they were asked for.
    minimality
        For "fewest", whether fewer changes may do.

    Examples
    --------
    >>> import exactpc as pc
    >>> result = pc.repair(pc.from_upper([2, 1, 4]), method="keep-weights")
    >>> result.limit, result.ranking_changed
    (1/10, False)
    """

    _working: Working
    _kept: Fraction | None
    method: str
    minimality: Minimality | None = None
    locked: tuple[tuple[str, str], ...] = ()
    keep_leader: bool = False

    def _identity(self) -> tuple[object, ...]:
        return self.method, *super()._identity()

    @property
    def original(self) -> Matrix:
        """The input."""
        return self._working.baseline.matrix

    @property
    def limit(self) -> Number:
        """The greatest CR that was allowed."""
        return EXACT.export(limit_of(self).ratio)

    @property
    def table(self) -> str:
        """The table of random indices behind CR."""
        return limit_of(self).table

    @property
    def eigenvalue(self) -> Enclosure:
        """Rigorous bounds on lambda_max of the repaired matrix."""
        bounds = limit_of(self).proof_for(self.matrix)
        return Enclosure(*(export(self.matrix, bound) for bound in bounds))

    @property
    def residual_kept(self) -> Number | None:
        """For "keep-weights", the factor on every residual."""
        return None if self._kept is None else EXACT.export(self._kept)

    @property
    def ranking_changed(self) -> bool:
        """Whether the ranking by geometric means differs from the input's."""
        return self.ranking != self.original.ranking()

    def __repr__(self) -> str:
        count = len(self._working.changed_pairs())
        return f"<Repair: {self.method}, {count:,} judgment{'s' * (count != 1)} changed, {self.arithmetic}>"


def limit_of(result: Repair) -> RatioLimit:
    assert result._working.limit is not None
    return result._working.limit


def kept_share_of(result: Repair) -> Fraction | None:
    return result._kept


def repair(
    M: Matrix,
    *,
    method: RepairMethod = "fewest",
    limit: object = USUAL_LIMIT,
    table: TableChoice = DEFAULT_TABLE,
    locked: Iterable[tuple[Alternative, Alternative]] = (),
    keep_leader: bool = False,
    timeout: float = 30,
    progress: Progress = None,
) -> Repair:
    """Change M so that CR <= limit, and prove that it is.

    Parameters
    ----------
    M
        A matrix of numbers, of either kind, with no missing pairs.
    method
        "fewest" changes as few judgments as it can, to values on Saaty's scale, and among those takes a small change.
        "keep-weights" shrinks every residual a_ij - w_i + w_j by one factor, which keeps the geometric means exactly.
    limit
        The greatest CR that is allowed.
    table
        The table of random indices: "auto", "saaty-1980", "saaty-2005", "donegan-dodd" or "simulated".
    locked
        Pairs of labels or positions that "fewest" must not change.
    keep_leader
        Keep first place by geometric means as it is.
    timeout
        The seconds that "fewest" may search.
    progress
        Whether to show a count of the work, or a function that receives it. By default it shows in a terminal.

    Returns
    -------
    A `Repair`, with the new `matrix` and its `changes`.

    Examples
    --------
    >>> import exactpc as pc
    >>> result = pc.repair(pc.sample("house"))
    >>> result.changes[0].pair, result.minimality.established
    (('Neighborhood', 'General condition'), True)
    """
    require_choice("method", method, REPAIR_METHODS)
    allowed = RatioLimit.of(numeric.eigen_table(M, "A repair of CR").n, limit, table)
    spared, seconds = _locked_pairs(M, locked), positive_seconds(timeout)
    if method == "keep-weights":
        if spared:
            raise ArgumentError('Keeping the weights changes every judgment. To lock some, use method="fewest".')
        kept, changed = _shrunk(M, allowed)
        return Repair(Working(Baseline.of(M, M), changed, limit=allowed), kept, method, keep_leader=bool(keep_leader))
    with counter("cases", progress) as show:
        return fewest_repair(M, allowed, seconds, show, spared, keep_leader=bool(keep_leader))


def fewest_repair(
    M: Matrix,
    limit: RatioLimit,
    seconds: float,
    show: Callable[[int], None] = lambda cases: None,
    locked: tuple[tuple[int, int], ...] = (),
    *,
    keep_leader: bool = False,
    most_cases: float = math.inf,
) -> Repair:
    from exactpc.manipulation.under_limit.goal import LimitGoal, NoSolutionError

    table = table_of(M)
    arithmetic = table.arithmetic
    bound = arithmetic.from_exact(logarithms.log(Fraction(SAATY_BOUND)))
    leaders = arithmetic.ranking(table.weights)[0] if keep_leader else []
    goal = LimitGoal(M, limit, bound, True, arithmetic.zero, leaders, strictly=True, locked=set(locked))
    try:
        changed, minimality = goal.fewest_changes(seconds, show, most_cases)
    except NoSolutionError:
        leader = " with the same leader" * keep_leader
        raise ArgumentError(
            f"No repair exists: whatever values of Saaty's scale the unlocked judgments take, CR{leader} stays above "
            f"{forms.to_float(limit.ratio):g}. Lock fewer judgments, or raise the limit."
        ) from None
    working = Working(Baseline.of(M, M), changed, limit=limit)
    return Repair(working, None, "fewest", minimality, named_pairs(M.labels, locked), keep_leader)


def _locked_pairs(M: Matrix, locked: Iterable[Iterable[Alternative]]) -> tuple[tuple[int, int], ...]:
    def is_list(value: object) -> bool:
        return isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)

    pairs = [list(pair) if is_list(pair) else [] for pair in locked] if is_list(locked) else [[]] * (locked is not None)
    if any(len(pair) != 2 for pair in pairs):
        raise ArgumentError(f'Give locked as a list of pairs, such as [("a", "b")], not {quote(locked)}.')
    positions = (distinct_positions(M.labels, *pair) for pair in pairs)
    return tuple(sorted({(min(pair), max(pair)) for pair in positions}))


def _shrunk(M: Matrix, limit: RatioLimit) -> tuple[Fraction, Table]:
    """lambda_max is convex in the residuals' factor and least at 0, so it rises with the factor."""
    table = table_of(M)
    if limit.is_met_by(M):
        return Fraction(1), table

    def scaled(source: Table, factor: Fraction) -> Matrix:
        return with_table(M, source.with_scaled_residuals(factor))

    from exactpc.arithmetic.float_table import as_floats

    floats, room = as_floats(table.residuals()), float((limit.eigenvalue - M.n) / (M.n - 1))

    def passes(factor: Fraction) -> bool:
        return bool(consistency_index(scaled(floats, factor)) <= room)

    unit = Fraction(1, 10)
    while room and not passes(unit):
        unit /= 10
    unit /= 10 ** (_SHARE_DIGITS - 1)
    steps = bisect(range(10**_SHARE_DIGITS), False, key=lambda k: not passes(k * unit)) - 1 if room else 0
    back = 1
    while not limit.is_met_by(shrunk := scaled(table, steps * unit)):  # floats only propose
        steps, back = max(0, steps - back), 2 * back
    return steps * unit, table_of(shrunk)
