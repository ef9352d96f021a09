"""KKT multipliers, and a checker that shares no code with the solvers."""

from collections.abc import Mapping
from dataclasses import dataclass

from exactpc.arithmetic import intake
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.arithmetic.base import Number, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.arithmetic.table import Table
from exactpc.errors import ArgumentError, quote
from exactpc.matrix.amounts import read_amount
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.entries import table_of, with_room_for
from exactpc.matrix.labels import Alternative, distinct_positions, position


@dataclass(frozen=True)
class Certificate:
    """The nonzero KKT multipliers for minimising a quarter of the squared distance, in additive form.

    Attributes
    ----------
    leads
        `leads[q]` belongs to w_p - w_q >= margin.
    scale
        `scale[i, j]` belongs to x_ij <= bound.

    Examples
    --------
    >>> import exactpc as pc
    >>> pc.promote(pc.additive([[0, 3], [-3, 0]]), "e2").certificate
    Certificate(leads={'e1': 3}, scale={})
    """

    leads: Mapping[str, Number]
    scale: Mapping[tuple[str, str], Number]


def check_optimality(
    A: Matrix, X: Matrix, p: Alternative, certificate: Certificate, *, margin: object = None, within: object = None
) -> bool:
    """Tell whether the certificate proves X the nearest matrix to A in which p leads.

    The problem is convex, so the KKT conditions are a proof. Floats are checked to their tie tolerance.

    Parameters
    ----------
    A, X
        The input and the result, with the same labels, arithmetic and missing pairs.
    p
        A label or a position.
    certificate
        The multipliers, as `Promotion.certificate` gives them.
    margin, within
        As they were given to `promote`.

    Returns
    -------
    True if X is feasible, and the multipliers are nonnegative, complementary and stationary.

    Examples
    --------
    >>> import exactpc as pc
    >>> A = pc.additive([[0, -1, 1], [1, 0, 1], [-1, -1, 0]])
    >>> result = pc.promote(A, "e1", within=1)
    >>> check_optimality(A, result.matrix, "e1", result.certificate, within=1)
    True
    """
    A, X = (with_room_for(require_matrix(M), margin=margin, within=within) for M in (A, X))
    old, new = table_of(A), table_of(X)
    if not isinstance(certificate, Certificate):
        raise ArgumentError(f"Give the certificate of an optimal promotion, not {quote(certificate)}.")
    if (A.labels, A.arithmetic, A.missing_pairs()) != (X.labels, X.arithmetic, X.missing_pairs()):
        raise ArgumentError("Give two matrices with the same labels, arithmetic and missing pairs.")
    arithmetic, k = new.arithmetic, position(A.labels, p)
    zero = arithmetic.zero

    def at_least(x: Scalar, y: Scalar) -> bool:
        return not arithmetic.exceeds(y, x)

    def scalar(value: Number) -> Scalar:
        if arithmetic.name == "symbolic":
            from exactpc.matrix.cells.formulas import read_formula

            return read_formula("multiplier", value, "additive", new)
        try:
            return arithmetic.from_exact(
                intake.additive_form(intake.forced_exact(intake.read_number(value)), "additive")
            )
        except BadNumberError as problem:
            raise ArgumentError(f"The multiplier {quote(value)} {problem}.") from None

    lead = zero if margin is None else read_amount("margin", margin, A.kind, arithmetic, allow_zero=True)
    bound = None if within is None else read_amount("bound", within, A.kind, arithmetic)
    leads = {position(A.labels, q): scalar(value) for q, value in certificate.leads.items()}
    scale = {distinct_positions(A.labels, *pair): scalar(value) for pair, value in certificate.scale.items()}
    # The entries of an exact shift are defined by its weights. Any others are not taken as a solver reported them.
    is_shift = arithmetic is EXACT and not new.has_other_weights and new.unshifted().same_entries(old.unshifted())
    weights = new.weights if is_shift else new.from_upper(new.entry).weights
    feasible = all(at_least(weights[k] - weights[q], lead) for q in range(A.n) if q != k) and (
        bound is None or at_least(bound, new.largest)
    )
    complementary = all(q != k and arithmetic.equal(weights[k] - weights[q], lead) for q in leads) and all(
        bound is not None and arithmetic.equal(new.entry(i, j), bound) for i, j in scale
    )
    # The gradient of w_p - w_q is the consistent matrix whose row sums are e_p - e_q.
    if is_shift and not scale:
        is_consistent, sums = True, _row_sums(new, new.shift_from(old))
    else:
        pull = new.from_upper(
            lambda i, j: new.entry(i, j) - old.entry(i, j) + scale.get((i, j), zero) - scale.get((j, i), zero)
        )
        is_consistent, sums = pull.is_consistent(), list(map(arithmetic.total, pull.rows))
    wanted = [arithmetic.total(leads.values()) if q == k else zero - leads.get(q, zero) for q in range(A.n)]
    stationary = is_consistent and all(arithmetic.equal(x / A.n, y / A.n) for x, y in zip(sums, wanted, strict=True))
    return (
        feasible and complementary and stationary and all(at_least(x, zero) for x in (*leads.values(), *scale.values()))
    )


def _row_sums(table: Table, shift: list[Scalar]) -> list[Scalar]:
    """Of the differences shift[i] - shift[j] over the table's known pairs."""
    whole, sums = EXACT.total(shift), []
    for i in range(table.n):
        missing = [shift[j] for j in range(table.n) if table.is_missing(i, j)]
        sums.append(EXACT.combination([table.n - len(missing), -1, *[1] * len(missing)], [shift[i], whole, *missing]))
    return sums
