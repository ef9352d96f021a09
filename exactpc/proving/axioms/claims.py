"""The axioms as claims about a multiplicative matrix. The guards watch this file as they do a user's claim.

An axiom that singles out two alternatives is stated for the first two, or with `anywhere` for every pair. The two are
the same for a measure that passes `renumbering`.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias, cast

from exactpc.arithmetic.base import Number
from exactpc.matrix.core import Matrix
from exactpc.matrix.positions import antisymmetric, every, from_function, total
from exactpc.matrix.words import named
from exactpc.measures.consistency import is_consistent
from exactpc.proving.axioms.domains import checked, has_value
from exactpc.proving.trial import Predicate

IndexFunction: TypeAlias = Callable[[Matrix], Number]
# From a matrix to the function that gives the weight at a position.
WeightsFunction: TypeAlias = Callable[[Matrix], Callable[[int], Number]]
PairClaim: TypeAlias = Callable[[int, int], object]


class AxiomPart(NamedTuple):
    """The arguments of `prove`, and whether the claim changes with `anywhere`."""

    claim: Predicate
    assuming: Predicate | None = None
    matrices: int = 1
    scalars: int = 0
    is_about_a_pair: bool = False


def _other(i: int, p: int, q: int) -> int:
    return q if i == p else p if i == q else i


@named("swap(#0; #1, #2)", r"\operatorname{swap}(#0; #1, #2)")
def swapped(M: Matrix, p: int, q: int) -> Matrix:
    """Every renumbering is a sequence of swaps."""
    A = M.to_additive()
    return antisymmetric(lambda i, j: A[_other(i, p, q), _other(j, p, q)], A.n).to_multiplicative()


def _raised(M: Matrix, b: Number) -> Matrix:
    return from_function(lambda i, j: M[i, j] ** b, M.n)


def _moved(M: Matrix, p: int, q: int, x: Number) -> Matrix:
    return M.with_entry(p, q, x * M[p, q])


def _is_farther(M: Matrix, x: Number, y: Number) -> object:
    return is_consistent(M) and (1 <= x <= y or 0 < y <= x <= 1)


def _of_pair(claim: PairClaim, M: Matrix, anywhere: bool) -> object:
    return every(lambda p, q: p == q or claim(p, q), M.n) if anywhere else claim(0, 1)


def _of_move(claim: PairClaim, M: Matrix, anywhere: bool) -> object:
    """A move that leaves the measure's domain at one pair does not excuse the other pairs."""

    def where_defined(p: int, q: int) -> object:
        return not has_value(lambda _: claim(p, q), M) or claim(p, q)

    return _of_pair(where_defined if anywhere else claim, M, anywhere)


def index_claims(f: IndexFunction, *, anywhere: bool = False) -> dict[str, AxiomPart]:
    def least_if_consistent(M: Matrix, N: Matrix) -> object:
        return f(M) == f(N) if is_consistent(M) else f(M) > f(N)

    def farther_is_no_lower(M: Matrix, x: Number, y: Number) -> object:
        return _of_move(lambda p, q: f(_moved(M, p, q, x)) <= f(_moved(M, p, q, y)), M, anywhere)

    return {
        "consistent": AxiomPart(least_if_consistent, lambda M, N: is_consistent(N), matrices=2),
        "renumbering": AxiomPart(lambda M: every(lambda p, q: f(swapped(M, p, q)) == f(M), M.n, increasing=True)),
        "intensifying": AxiomPart(lambda M, b: f(_raised(M, b)) >= f(M), lambda M, b: b >= 1, scalars=1),
        "one-judgment": AxiomPart(farther_is_no_lower, _is_farther, scalars=2, is_about_a_pair=True),
        "transposing": AxiomPart(lambda M: f(M.transposed()) == f(M)),
    }


def weighting_claims(f: WeightsFunction, *, anywhere: bool = False, is_positive: bool = True) -> dict[str, AxiomPart]:
    """Dividing by a weight of zero would put its matrix outside the axiom, so only positive weights are divided by."""

    def gives_the_ratios(M: Matrix) -> bool:
        u = f(M)
        return every(lambda i, j: u(i) / u(j) == M[i, j] if is_positive else u(i) == M[i, j] * u(j), M.n)

    def follows_a_swap(M: Matrix) -> bool:
        def follows(p: int, q: int) -> bool:
            u, v = f(M), f(swapped(M, p, q))
            return every(lambda i: v(i) == u(_other(i, p, q)), M.n)

        return every(follows, M.n, increasing=True)

    def is_reversed(M: Matrix) -> object:
        u, v = f(M), f(M.transposed())
        return _of_pair(lambda p, q: u(p) <= u(q) or v(p) <= v(q), M, anywhere)

    def survives_a_power(M: Matrix, b: Number) -> object:
        u, v = f(M), f(_raised(M, b))
        return _of_pair(lambda p, q: u(p) <= u(q) or v(p) >= v(q), M, anywhere)

    def gains(M: Matrix, x: Number) -> object:
        def against_all(p: int, q: int) -> bool:
            u, v = f(M), f(_moved(M, p, q, x))
            if is_positive:  # the prover finds this form easier
                return every(lambda j: v(j) / v(p) <= u(j) / u(p), M.n)
            return every(lambda j: u(j) == 0 or v(j) == 0 or v(p) / v(j) >= u(p) / u(j), M.n)

        return _of_move(against_all, M, anywhere)

    def follows_the_rows(M: Matrix) -> object:
        u = f(M)
        return _of_pair(lambda p, q: not every(lambda j: M[p, j] >= M[q, j], M.n) or u(p) >= u(q), M, anywhere)

    return {
        "consistent": AxiomPart(gives_the_ratios, is_consistent),
        "renumbering": AxiomPart(follows_a_swap),
        "transposing": AxiomPart(is_reversed, is_about_a_pair=True),
        "powers": AxiomPart(survives_a_power, lambda M, b: b > 0, scalars=1, is_about_a_pair=True),
        "monotone": AxiomPart(gains, lambda M, x: x >= 1, scalars=1, is_about_a_pair=True),
        "row-dominance": AxiomPart(follows_the_rows, is_about_a_pair=True),
    }


def listed(f: Callable[..., object]) -> WeightsFunction:
    """For a function that returns all the weights."""

    def weights(M: Matrix) -> Callable[[int], Number]:
        found = cast(Sequence[Number], f(M))
        return lambda i: found[i]

    return weights


def shares_of(f: Callable[..., object], *, by_position: bool) -> WeightsFunction:
    """For a user's weighting, whose weights may have any sum."""

    def scores(M: Matrix) -> Callable[[int], Number]:
        score = (lambda i: f(M, i)) if by_position else listed(f)(M)
        return lambda i: checked(score(i))

    def shares(M: Matrix) -> Callable[[int], Number]:
        score = scores(M)
        whole = total(lambda j: score(j), M.n)
        return lambda i: checked(score(i) / whole)

    return shares


def positivity(shares: WeightsFunction) -> AxiomPart:
    def is_positive(M: Matrix) -> bool:
        u = shares(M)
        return every(lambda i: u(i) > 0, M.n)

    return AxiomPart(is_positive)


def of_own_function(
    f: Callable[..., object], kind: str, *, by_position: bool, anywhere: bool, is_positive: bool
) -> dict[str, AxiomPart]:
    """The claims about a function that may lack a value on some matrices."""
    shares = shares_of(f, by_position=by_position)

    def index(M: Matrix) -> Number:
        return checked(f(M))

    def where_defined(claim: AxiomPart, needed: Predicate) -> AxiomPart:
        def assuming(*arguments: object) -> object:
            return (claim.assuming is None or claim.assuming(*arguments)) and has_value(needed, *arguments)

        return claim._replace(assuming=assuming)

    if kind == "index":
        found = index_claims(index, anywhere=anywhere)
    else:
        found = weighting_claims(shares, anywhere=anywhere, is_positive=is_positive)
    # Swaps reach every renumbering only if none leaves the domain, so that has to be proved.
    itself = index if kind == "index" else lambda M: total(shares(M), M.n)
    pair_by_pair = ("one-judgment", "monotone") if anywhere else ()  # these ask for a value at each pair
    return found | {
        name: where_defined(claim, itself if name == "renumbering" else claim.claim)
        for name, claim in found.items()
        if name not in pair_by_pair
    }
