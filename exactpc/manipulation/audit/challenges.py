"""What it would take for each alternative to lead."""

from __future__ import annotations

import math
import time
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from exactpc import limits
from exactpc.arithmetic import forms, intake
from exactpc.arithmetic.base import Scalar
from exactpc.errors import ArgumentError, LimitError
from exactpc.manipulation.promotion import promote
from exactpc.manipulation.results import Minimality, Promotion, working_of
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import has_missing_pairs, table_of
from exactpc.support.progress import Show

if TYPE_CHECKING:
    from exactpc.manipulation.audit.counts import CountBounds

_ALWAYS_SEARCHED_SIZE = 20


@dataclass(eq=False)
class WaysToLead:
    """What the time allowed: distances for the `measured` labels, and the fewest judgments for the `searched`.

    The other rivals have quick `estimates`. Unless `certain`, another rival may be closer than `closest`.
    """

    baseline: Baseline
    measured: list[str] = field(default_factory=list)
    estimates: dict[str, CountBounds] = field(default_factory=dict)
    searched: dict[str, Promotion] = field(default_factory=dict)
    closest: Promotion | None = None
    certain: bool = True
    _nearest: dict[str, Promotion] = field(default_factory=dict)

    @cached_property
    def scale(self) -> Scalar:
        return max(self.baseline.bound, table_of(self.baseline.matrix).largest)

    def nearest(self, label: str) -> Promotion:
        if label not in self._nearest:
            self._nearest[label] = promote(self.baseline.matrix, label)
        return self._nearest[label]

    def bounds(self, label: str) -> tuple[int, int]:
        """The least and the most judgments that a rival with an estimate may need."""
        found = self.searched.get(label)
        if found is None or found.minimality is None:
            return self.estimates[label].least, self.estimates[label].most
        return found.minimality.lower_bound, len(working_of(found).changed_pairs())

    @cached_property
    def fewest(self) -> dict[str, Promotion]:
        labels = self.estimates if self.baseline.matrix.n <= limits.MAX_FEWEST_SIZE else {}
        return {label: self.best(label) for label in labels}

    def best(self, label: str) -> Promotion:
        """The promotion that the search found, or else the one behind the estimate."""
        if label in self.searched:
            return self.searched[label]
        A, (least, raised, levelled) = self.baseline.matrix, self.estimates[label]
        table = table_of(A)
        firsts, seconds = zip(*[(A.labels.index(label), k) for k in raised], *levelled, strict=True)
        values = [self.scale] * len(raised) + [table.arithmetic.zero] * len(levelled)
        working = Working(self.baseline, table.replaced(firsts, seconds, values), within=self.scale)
        return Promotion(working, "fewest", label, Minimality(least == len(values), least, "exact bound"))


def ways_to_lead(baseline: Baseline, seconds: float, show: Show) -> WaysToLead:
    """`show` is told how many alternatives have been dealt with."""
    from exactpc.manipulation.audit.counts import CountEstimator

    A, ranking, ways = baseline.matrix, baseline.matrix.ranking(), WaysToLead(baseline)
    order = list(chain.from_iterable(ranking))
    deadline = time.monotonic() + 2 * seconds
    for label in order:
        if has_missing_pairs(A):  # only then does a distance take any time
            if ways.measured and time.monotonic() >= deadline:
                break
            show(0)
            ways.nearest(label)
        ways.measured.append(label)
    rivals = order[len(ranking[0]) :]
    if not rivals or (has_missing_pairs(A) and A.n > limits.MAX_COUNTED_INCOMPLETE_SIZE):
        return ways
    estimator, places = CountEstimator(table_of(A), ways.scale), {label: k for k, label in enumerate(A.labels)}
    ways.estimates = {label: estimator.of(places[label]) for label in rivals}
    if A.n <= limits.MAX_FEWEST_SIZE:
        deadline = time.monotonic() + seconds
        for done, label in enumerate(rivals, len(ranking[0])):
            show(done)
            if (left := deadline - time.monotonic()) > 0:
                _search(ways, label, min(left, seconds / 3))
        _choose_closest(ways, refine=bool(ways.searched) or time.monotonic() < deadline)
    return ways


def _search(ways: WaysToLead, label: str, seconds: float) -> None:
    """Keep the better of each bound. In a large matrix the time goes to the rivals whose count is still open."""
    estimate = ways.estimates[label]
    if estimate.least == estimate.most and ways.baseline.matrix.n > _ALWAYS_SEARCHED_SIZE:
        return
    found = _fewest(ways, label, seconds, saaty=False, refine=False)
    if found is None or found.minimality is None:
        return
    proof, count = found.minimality, len(working_of(found).changed_pairs())
    if estimate.least > proof.lower_bound:
        proof = Minimality(False, estimate.least, "exact bound")
    if estimate.most < count:
        found, count = ways.best(label), estimate.most
    ways.searched[label] = replace(found, minimality=proof._replace(established=count <= proof.lower_bound))


def _choose_closest(ways: WaysToLead, *, refine: bool) -> None:
    bounds = {label: ways.bounds(label) for label in ways.estimates}
    count = min(most for _, most in bounds.values())
    tied = [label for label, (_, most) in bounds.items() if most == count]
    # The distance to lead falls with the weight in a complete matrix, so there the best placed is the nearest.
    measured = [label for label in tied if label in ways.measured] if has_missing_pairs(ways.baseline.matrix) else []
    label = min(measured, key=lambda k: forms.to_float(working_of(ways.nearest(k)).distance_squared), default=tied[0])
    best = ways.best(label)
    # A committee would give answers from the scale that it used, if those need no more changes.
    for saaty in () if not refine else (True, False) if _is_on_saaty_scale(ways.baseline.matrix) else (False,):
        found = _fewest(ways, label, limits.AUDIT_REFINING_SECONDS, saaty, refine=True)
        if found is not None and len(working_of(found).changed_pairs()) == count:
            best = replace(found, minimality=best.minimality)
            break
    ways.closest = ways.searched[label] = _with_plain_values(best) if refine else best
    ways.certain = count <= min(least for least, _ in bounds.values())


def _with_plain_values(promotion: Promotion) -> Promotion:
    """Round the new values to two decimals, away from the old ones, so that typing them in really works."""
    A, working = promotion.original, working_of(promotion)
    table = working.table
    arithmetic, bound = table.arithmetic, working.within or table.largest
    for i, j in working.raised_pairs():
        shown = arithmetic.in_kind(table.entry(i, j), A.kind)
        near = forms.to_float(shown)
        if not (isinstance(shown, Fraction) and shown.denominator < 100) and 0.01 < abs(near) < 1e9:
            plain = intake.additive_form(Fraction(math.ceil(near * 100 - 1e-9), 100), A.kind)
            table = table.replaced([i], [j], [min(arithmetic.from_exact(plain), bound)])
    rounded = Promotion(replace(working, table=table), promotion.method, promotion.alternative, promotion.minimality)
    return rounded if promotion.alternative in rounded.ranking[0] else promotion


def _fewest(ways: WaysToLead, label: str, seconds: float, saaty: bool, refine: bool) -> Promotion | None:
    from exactpc.manipulation.on_scale import fewest_changes

    A = ways.baseline.matrix
    zero = table_of(A).arithmetic.zero
    try:
        changed, minimality = fewest_changes(A, A.labels.index(label), ways.scale, zero, saaty, seconds, refine=refine)
    except (LimitError, ArgumentError):  # out of time, or no answer on Saaty's scale
        return None
    return Promotion(Working(ways.baseline, changed, within=ways.scale), "fewest", label, minimality)


def _is_on_saaty_scale(A: Matrix) -> bool:
    from exactpc.manipulation.on_scale import saaty_values

    table = table_of(A)
    values = saaty_values(A, table.largest)
    on_scale = (any(table.arithmetic.equal(table.entry(*pair), value) for value in values) for pair in table.pairs())
    return A.kind == "multiplicative" and all(on_scale)
