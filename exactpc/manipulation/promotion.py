"""Make one alternative the leader."""

from typing import Literal, TypeAlias

from exactpc.arithmetic.base import Scalar
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, positive_seconds, quote, require_choice
from exactpc.manipulation import kernels
from exactpc.manipulation.by_eigenvector import Ranking, ranked_view
from exactpc.manipulation.results import Minimality, Promotion
from exactpc.manipulation.working import Baseline, Working
from exactpc.matrix.amounts import read_amount
from exactpc.matrix.core import Matrix, require_complete, require_matrix
from exactpc.matrix.entries import table_of, with_room_for
from exactpc.matrix.labels import Alternative, position
from exactpc.matrix.words import followed, is_traced
from exactpc.measures.random_indices import DEFAULT_TABLE, TableChoice
from exactpc.measures.ratio_limit import RatioLimit
from exactpc.measures.spectra.numeric import eigen_table
from exactpc.support.progress import Progress, Show, counter

PromoteMethod: TypeAlias = Literal["optimal", "greedy", "bubble", "fewest"]
SHIFT_METHODS: tuple[PromoteMethod, ...] = ("optimal", "greedy", "bubble")
PROMOTE_METHODS: tuple[PromoteMethod, ...] = (*SHIFT_METHODS, "fewest")


def promote(
    A: Matrix,
    p: Alternative,
    method: PromoteMethod = "optimal",
    margin: object = None,
    *,
    within: object = None,
    bound: object = None,
    saaty: bool = False,
    timeout: float = 30,
    ranking: Ranking = "geometric-mean",
    digits: int | None = None,
    limit: object = None,
    table: TableChoice = DEFAULT_TABLE,
    progress: Progress = None,
) -> Promotion:
    """Change A so that nobody is ahead of p: w_p - w_q >= margin for every other q, in additive form.

    Without a scale the change is a shift, so triads and CI stay as they are.

    Parameters
    ----------
    A
        A matrix of either kind.
    p
        A label or a position.
    method
        "optimal" gives the nearest such matrix in the Frobenius distance. "greedy" and "bubble" are the paper's: they
        equate p with the leader, or with the alternative just ahead, until p leads. "fewest" changes as few judgments
        as it can.
    margin
        The least lead, as a difference, or as a factor if A is multiplicative. Without it, p may share first place.
    within
        Keep every entry on the scale with this end. "fewest" takes `A.bound()` by default.
    bound
        The end of the scale for ARSI and `left_scale`. It does not limit the change.
    saaty
        With "fewest", take new values only from 1/9, ..., 9.
    timeout
        The seconds that "fewest" may search.
    ranking
        "geometric-mean" or "eigenvector". The latter is approximate, and nearest among shifts only.
    digits
        For the eigenvector, the digits to work to. By default the work is in floats.
    limit
        With "fewest", keep CR at most this.
    table
        The table of random indices behind `limit`, as for `random_index`.
    progress
        Whether to show a count of the work, or a function that receives it. By default it shows in a terminal.

    Returns
    -------
    A `Promotion`, with the new `matrix`, its `distance`, and the `steps` or `changes`.

    References
    ----------
    Szybowski, Kułakowski, Mazurek and Ernst, Establishing a leader in a pairwise comparisons method,
    arXiv:2403.14885.

    Examples
    --------
    >>> import exactpc as pc
    >>> A = pc.sample("paper")
    >>> [promote(A, "e4", method).distance_squared for method in ("optimal", "greedy", "bubble")]
    [400, 2155/4, 2379/4]
    >>> promote(A, "e4", margin="1/10").matrix.ranking()
    (('e4',), ('e1', 'e2', 'e3'))
    >>> len(promote(A, "e4", "fewest", within=9).changes)
    2
    """
    if is_traced(A):
        options = {"margin": margin, "within": within, "bound": bound, "saaty": saaty, "digits": digits, "limit": limit}
        return followed(promote, A, p, method, options | ({} if ranking == "geometric-mean" else {"ranking": ranking}))
    k = position(require_matrix(A).labels, p)
    A = with_room_for(A, margin=margin, bound=bound, within=within)
    _require_compatible(method, within, saaty, ranking)
    allowed = _read_limit(A, method, limit, table)
    view = ranked_view(A, ranking, digits)
    entries = table_of(view)
    lead = _read_margin(view, margin)
    gap = entries.arithmetic.zero if lead is None else lead
    baseline = _baseline(A, view, within if bound is None else bound, lead)
    if method == "fewest" or within is not None:
        from exactpc.manipulation import on_scale

        entries.arithmetic.require_numbers("a promotion within a scale")
        scale = _baseline(A, view, within, lead).bound
        if allowed is not None:
            with counter("cases", progress) as show:
                changed, minimality = _under_limit(A, k, scale, gap, saaty, allowed, positive_seconds(timeout), show)
            working = Working(baseline, changed, lead, within=scale, limit=allowed)
            return Promotion(working, method, A.labels[k], minimality)
        if method == "fewest":
            changed, minimality = on_scale.fewest_changes(A, k, scale, gap, saaty, positive_seconds(timeout))
            return Promotion(Working(baseline, changed, lead, within=scale), method, A.labels[k], minimality)
        changed, multipliers = on_scale.nearest(A, k, scale, gap)
        return Promotion(Working(baseline, changed, lead, within=scale, multipliers=multipliers), method, A.labels[k])
    if entries.graph is not None and method == "optimal":
        from exactpc.manipulation import missing_pairs

        weights = missing_pairs.optimal(entries, k, gap)
        return Promotion(Working(baseline, entries.reweighted(weights), lead), method, A.labels[k])
    require_complete(view, f"The {method} algorithm", ' Or use method="optimal" or method="fewest".')
    path, weights = _shift(entries, k, method, lead)
    return Promotion(Working(baseline, entries.reweighted(weights), lead, path), method, A.labels[k])


def _read_limit(A: Matrix, method: str, limit: object, table: TableChoice) -> RatioLimit | None:
    if limit is None:
        if table != DEFAULT_TABLE:
            raise ArgumentError('A table of random indices applies only with a limit on CR, such as limit="0.1".')
        return None
    if method != "fewest":
        raise ArgumentError('Only method="fewest" can keep to a limit on CR. Without a scale, the others keep CR.')
    return RatioLimit.of(eigen_table(A, "A limit on CR").n, limit, table)


def _under_limit(
    A: Matrix, p: int, bound: Scalar, margin: Scalar, saaty: bool, limit: RatioLimit, seconds: float, show: Show
) -> tuple[Table, Minimality]:
    from exactpc.manipulation.on_scale import require_on_scale
    from exactpc.manipulation.under_limit.goal import LimitGoal, NoSolutionError

    require_on_scale(A, bound, margin, saaty)
    try:
        return LimitGoal(A, limit, bound, saaty, margin, leaders=[p]).fewest_changes(seconds, show)
    except NoSolutionError:
        raise ArgumentError(
            f"No such promotion exists: no judgments on the scale give {quote(A.labels[p])} that margin with CR at "
            f"most {float(limit.ratio):g}. Use a smaller margin, or a higher limit."
        ) from None


def _require_compatible(method: str, within: object, saaty: bool, ranking: str) -> None:
    require_choice("method", method, PROMOTE_METHODS)
    if within is not None and method in ("greedy", "bubble"):
        raise ArgumentError(f'The {method} algorithm cannot keep to a scale. Use method="optimal" or method="fewest".')
    if saaty and method != "fewest":
        raise ArgumentError('Only method="fewest" can keep to the values of the Saaty scale.')
    if ranking == "eigenvector" and (within is not None or method == "fewest"):
        raise ArgumentError(
            "Under the eigenvector only shifts are offered, and they neither keep to a scale nor change few pairs."
        )


def _baseline(A: Matrix, view: Matrix, bound: object, lead: Scalar | None) -> Baseline:
    return Baseline(A, view, None, lead) if bound is None else Baseline.of(A, view, bound)


def _shift(table: Table, p: int, method: str, lead: Scalar | None) -> tuple[kernels.Path, list[Scalar]]:
    arithmetic = table.arithmetic
    if method == "optimal":
        path = kernels.optimal(arithmetic, table.weights, p, arithmetic.zero if lead is None else lead)
        return path, path.end()
    path = (kernels.greedy if method == "greedy" else kernels.bubble)(arithmetic, table.weights, p)
    if lead is None:
        return path, path.end()
    if method == "greedy":
        return path, kernels.optimal(arithmetic, path.end(), p, lead).end()
    return path, kernels.lifted(arithmetic, path.end(), p, lead)  # the least change could tie the others


def _read_margin(A: Matrix, margin: object) -> Scalar | None:
    if margin is None:
        return None
    arithmetic = table_of(A).arithmetic
    lead = read_amount("margin", margin, A.kind, arithmetic, allow_zero=True)
    # A rival within the tolerance of the margin is left alone, and must still not tie.
    if arithmetic.name == "float" and lead and not arithmetic.exceeds(lead / 4, arithmetic.zero):
        raise ArgumentError(
            f"The margin {quote(margin)} is too small to tell from a tie at this precision. "
            'Use a larger one, or arithmetic="exact".'
        )
    return lead
