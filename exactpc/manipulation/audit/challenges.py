"""What it would take for each alternative to lead."""

import math
import time
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain

from exactpc import limits
from exactpc.arithmetic import forms, intake
from exactpc.errors import ArgumentError, LimitError
from exactpc.manipulation.promotion import promote
from exactpc.manipulation.results import Promotion, working_of
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import has_missing_pairs, table_of

_REFINING_SECONDS = 0.5


@dataclass(frozen=True)
class WaysToLead:
    """The promotions that the time allowed. Unless `certain`, one that was left out may be closer than `closest`."""

    nearest: dict[str, Promotion]
    fewest: dict[str, Promotion]
    closest: Promotion | None = None
    certain: bool = True


def challenges(baseline: Baseline, seconds: float) -> WaysToLead:
    A, ranking = baseline.matrix, baseline.matrix.ranking()
    nearest: dict[str, Promotion] = {}
    fewest: dict[str, Promotion] = {}
    deadline = time.monotonic() + 2 * seconds
    for label in chain.from_iterable(ranking):
        # Only with missing pairs does this take any time.
        if not has_missing_pairs(A) or not nearest or time.monotonic() < deadline:
            nearest[label] = promote(A, label)
    deadline = time.monotonic() + seconds
    for label in list(nearest)[len(ranking[0]) :] if A.n <= limits.MAX_FEWEST_SIZE else []:
        left = deadline - time.monotonic()
        if left > 0 and (found := _fewest(baseline, label, min(left, seconds / 3), saaty=False, refine=False)):
            fewest[label] = found
    if not fewest:
        return WaysToLead(nearest, fewest)
    counts = {label: len(working_of(promotion).changed_pairs()) for label, promotion in fewest.items()}
    label = min(fewest, key=lambda label: (counts[label], forms.to_float(working_of(nearest[label]).distance_squared)))
    # A committee would give answers from the scale that it used, if those need no more changes.
    for saaty in (True, False) if _is_on_saaty_scale(A) else (False,):
        found = _fewest(baseline, label, _REFINING_SECONDS, saaty, refine=True)
        if found is not None and len(working_of(found).changed_pairs()) == counts[label]:
            fewest[label] = replace(found, minimality=fewest[label].minimality)
            break
    fewest[label] = _with_plain_values(fewest[label])
    bounds = [result.minimality.lower_bound for result in fewest.values() if result.minimality]
    least = min(bounds) if len(fewest) == A.n - len(ranking[0]) else 1
    return WaysToLead(nearest, fewest, fewest[label], certain=counts[label] <= least)


def _with_plain_values(promotion: Promotion) -> Promotion:
    """Round the new values to two decimals, away from the old ones, so that typing them in really works."""
    A, working = promotion.original, working_of(promotion)
    table = working.table
    arithmetic, bound = table.arithmetic, working.within or table.largest
    for i, j in working.raised_pairs():
        shown = table.shown(i, j, A.kind)
        near = forms.to_float(shown)
        if not (isinstance(shown, Fraction) and shown.denominator < 100) and 0.01 < abs(near) < 1e9:
            plain = intake.additive_form(Fraction(math.ceil(near * 100 - 1e-9), 100), A.kind)
            table = table.replaced([i], [j], [min(arithmetic.from_exact(plain), bound)])
    rounded = Promotion(replace(working, table=table), promotion.method, promotion.alternative, promotion.minimality)
    return rounded if promotion.alternative in rounded.ranking[0] else promotion


def _fewest(baseline: Baseline, label: str, seconds: float, saaty: bool, refine: bool) -> Promotion | None:
    from exactpc.manipulation.on_scale import fewest_changes

    A, table = baseline.matrix, table_of(baseline.matrix)
    scale = max(baseline.bound, table.largest)
    try:
        changed, minimality = fewest_changes(
            A, A.labels.index(label), scale, table.arithmetic.zero, saaty, seconds, refine=refine
        )
    except (LimitError, ArgumentError):  # out of time, or no answer on Saaty's scale
        return None
    return Promotion(Working(baseline, changed, within=scale), "fewest", label, minimality)


def _is_on_saaty_scale(A: Matrix) -> bool:
    from exactpc.manipulation.on_scale import saaty_values

    table = table_of(A)
    values = saaty_values(A, table.largest)
    on_scale = (any(table.arithmetic.equal(table.entry(*pair), value) for value in values) for pair in table.pairs())
    return A.kind == "multiplicative" and all(on_scale)
