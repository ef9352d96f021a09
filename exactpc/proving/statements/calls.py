"""What stands for the results of library calls in a traced claim, where that is more than one word."""

# What stands in for a value during a proof has a type of its own.
# mypy: disable-error-code="override"

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations
from typing import NoReturn

from exactpc import limits
from exactpc.arithmetic.base import Kind, Number
from exactpc.decisions.group import Group
from exactpc.matrix.core import Matrix
from exactpc.measures import definitions
from exactpc.measures.efficiency import Efficiency
from exactpc.measures.random_indices import index_for
from exactpc.measures.spectra.exact import Eigenpair
from exactpc.proving.guards.disguise import Disguised
from exactpc.proving.statements import building
from exactpc.proving.statements.matrices import (
    IncompleteMatrix,
    TracedMatrix,
    amount,
    as_traced,
    by_position,
    items_of,
    judgment,
    matrix_from,
    vector,
)
from exactpc.proving.statements.polynomial import TracedPolynomial
from exactpc.proving.statements.recording import Recorder
from exactpc.proving.statements.terms import TRUE, ZERO, At, Eigenvalue, Eigenvector, Expr, MatrixVar, Named, Operation
from exactpc.proving.statements.values import TracedNumber, TracedPosition, opaque, quotient, real

_LARGEST_EFFICIENCY = 10


class OpaqueResult(TracedNumber):
    """The result of a call that has no definition, or a part of one. It is taken for a number if it is used as one."""

    __slots__ = ()

    def _part(self, text: str, *arguments: object) -> OpaqueResult:
        return OpaqueResult(self._recorder, opaque(self._recorder, text, [self, *arguments]))

    def __getattr__(self, name: str) -> object:
        if name.startswith("_") or name.startswith("is_"):
            raise AttributeError(name)
        if name in ("matrix", "original"):
            term = opaque(self._recorder, "{}." + name, [self], "matrix")
            return TracedMatrix(self._recorder, term, _kind_in(self._term))
        return self._part("{}." + name)

    def __getitem__(self, index: object) -> OpaqueResult:
        return self._part("{}[{}]", index)

    def __call__(self, *arguments: object) -> OpaqueResult:
        return self._part("{}(" + ", ".join(["{}"] * len(arguments)) + ")", *arguments)

    def __contains__(self, item: object) -> bool:
        return self._recorder.decide(opaque(self._recorder, "{} in {}", [item, self], "truth"))

    def __bool__(self) -> bool:
        return self._recorder.decide(opaque(self._recorder, "{}", [self], "truth"))

    def __eq__(self, other: object) -> bool:
        if other is None or type(other) in (str, tuple):
            return self._recorder.decide(opaque(self._recorder, "{} = {}", [self, other], "truth"))
        return super().__eq__(other)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __len__(self) -> NoReturn:
        self._refuse("counts or goes through the result of a function that has no definition in sums")

    __iter__ = __len__
    __hash__ = Disguised.__hash__


def _kind_in(term: Expr) -> Kind:
    return next((part.kind for part in building.subterms(term) if isinstance(part, MatrixVar)), "additive")


def _undefined(recorder: Recorder, name: str, arguments: tuple[object, ...]) -> object:
    """A mapping at the end holds keywords, of which those that are None or False are left out."""
    keywords = arguments[-1] if type(arguments[-1]) is dict else {}
    given = {key: value for key, value in keywords.items() if value is not None and value is not False}
    plain = [*(arguments[:-1] if type(arguments[-1]) is dict else arguments)]
    text = f"{name}({', '.join(['{}'] * len(plain) + [f'{key}={{}}' for key in given])})"
    parts = [as_traced(recorder, x)._read() if isinstance(x, Matrix) else x for x in (*plain, *given.values())]
    return OpaqueResult(recorder, opaque(recorder, text, parts))


class _TracedEigenpair(Eigenpair):
    """Its other members reach the matrix's table, and are refused."""

    matrix: TracedMatrix

    @property
    def value(self) -> Number:
        return TracedNumber(self.matrix._recorder, Eigenvalue(self.matrix._read()))

    @property
    def consistency_index(self) -> Number:
        return definitions.ci(self.matrix)

    @property
    def vector(self) -> Number:
        recorder, term = self.matrix._recorder, self.matrix._read()
        return vector(recorder, "weights", lambda i: TracedNumber(recorder, Eigenvector(term, i._read())))

    @property
    def ranking(self) -> Number:
        return _undefined(self.matrix._recorder, "eigenvector_ranking", (self.matrix,))


def _rounded_eigenvector(recorder: Recorder, M: TracedMatrix) -> object:
    recorder.rounds("the claim needs a rounded eigenpair instead of exact_eigenpair(M), which the solver cannot follow")
    return _TracedEigenpair(M).vector


class _TracedGroup(Group):
    """Only the mean of the judgments is followed."""

    def __init__(self, *_: object, **__: object) -> None:
        """Python calls this again after `Group.__new__`."""

    _mean: TracedMatrix

    @property
    def matrix(self) -> Matrix:
        return self._mean

    def __getattr__(self, name: str) -> NoReturn:
        self._mean._recorder.escape("the claim needs more of a group than its .matrix, which a statement cannot hold")


def _group(recorder: Recorder, members: Iterable[Matrix], options: dict[str, Iterable[object] | None]) -> Group:
    shares = options.get("shares")
    if options.keys() - {"shares"}:
        recorder.escape("the claim gives a group options other than shares, which a statement cannot hold")
    if isinstance(shares, Mapping):
        if not isinstance(members, Mapping) or list(members) != list(shares):
            recorder.escape("the claim gives shares by name in another order than the members; give them as a list")
        shares = shares.values()
    matrices = [as_traced(recorder, M) for M in (members.values() if isinstance(members, Mapping) else members)]
    first = matrices[0]
    if shares is not None and type(shares) not in (list, tuple, type({}.values())):
        recorder.escape("the claim gives shares that are neither a list nor a dict")
    parts = [amount(recorder, "share", x, "additive") for x in ([1] * len(matrices) if shares is None else shares)]
    if len(parts) != len(matrices) or any(M.kind != first.kind or M.labels != first.labels for M in matrices):
        recorder.escape("the claim builds a group whose members differ in kind or labels, or lack shares")

    def entry(i: Expr, j: Expr) -> Expr:
        terms = (building.multiply(s, building.element(M._read(), i, j)) for s, M in zip(parts, matrices, strict=True))
        return building.divide(building.add(*terms), building.add(*parts))

    group = object.__new__(_TracedGroup)
    group._mean = first._like(matrix_from(entry, first.kind))
    return group


def _levels(recorder: Recorder, weights: object, kind: Kind) -> Callable[[Expr], Expr]:
    """The additive form of the weight at each position."""
    item = items_of(weights)
    if item is None:
        if type(weights) not in (list, tuple) or not isinstance(weights, list | tuple) or len(weights) != recorder.n:
            recorder.escape("the claim gives a fixed number of weights; use pc.from_function")
        levels = [judgment(recorder, weight, kind) for weight in weights]
        return lambda position: by_position(position, levels)
    i = building.fresh()
    level, needs = recorder.explore(lambda: judgment(recorder, item(i), kind), None, [i])
    recorder.pass_on(needs, [i])
    return lambda position: building.substitute(level, {i: position})


def _from_weights(recorder: Recorder, weights: object, kind: Kind, labels: Iterable[object] | None) -> Matrix:
    level = _levels(recorder, weights, kind)
    term = matrix_from(lambda i, j: building.subtract(level(i), level(j)), kind)
    return TracedMatrix(recorder, term, kind).with_labels(labels)


def _equate(recorder: Recorder, A: TracedMatrix, i: object, j: object) -> Matrix:
    return definitions.equated(A, *(TracedPosition(recorder, position) for position in A._pair(i, j)))


def _nudge(recorder: Recorder, A: TracedMatrix, i: object, j: object, step: object) -> Matrix:
    p, q = A._pair(i, j)
    return A._replaced(p, q, building.add(building.element(A._read(), p, q), amount(recorder, "amount", step, A.kind)))


def _scale(recorder: Recorder, A: TracedMatrix, bound: object) -> Number:
    return definitions.scale(A) if bound is None else TracedNumber(recorder, amount(recorder, "bound", bound, A.kind))


def _rsi(recorder: Recorder, A: TracedMatrix, i: object, j: object, bound: object) -> Number:
    if i is None and j is None:
        return definitions.stability(A, _scale(recorder, A, bound))
    pair = (TracedPosition(recorder, position) for position in A._pair(i, j))
    return definitions.pair_stability(A, *pair, _scale(recorder, A, bound))


def _consistency_ratio(recorder: Recorder, M: TracedMatrix, table: str) -> Number:
    if recorder.n is None:
        recorder.escape("the claim needs CR, whose random index is known only size by size; use CI")
    index = index_for(recorder.n, table)[1]
    return definitions.cr(M, Fraction(repr(index))) if index else TracedNumber(recorder, ZERO)


class _TracedEfficiency(Efficiency):
    _recorder: Recorder
    _condition: Expr

    def __init__(self, recorder: Recorder, condition: Expr) -> None:
        vars(self).update(_recorder=recorder, _condition=condition)

    @property
    def efficient(self) -> bool:
        return bool(self._recorder.decide(self._condition))

    def __getattr__(self, name: str) -> NoReturn:
        recorder: Recorder = vars(self)["_recorder"]
        recorder.escape("the claim needs more of efficiency(M) than .efficient")


def _efficiency(recorder: Recorder, M: TracedMatrix, weights: object) -> object:
    """Blanquero, Carrizosa and Conde (2006): each group has a member who gets no less than judged against another."""
    n = recorder.n
    if n is None or n > _LARGEST_EFFICIENCY:
        recorder.escape(f"the claim needs efficiency(M), which is followed at one size, up to {_LARGEST_EFFICIENCY}")
    by_name = weights is None or (type(weights) is str and weights in ("eigenvector", "geometric-mean"))
    matrix = TracedMatrix(recorder, MatrixVar("A", "additive"), "multiplicative") if by_name else M
    if by_name:
        name = "geometric_mean" if weights == "geometric-mean" else "eigenvector"
        weights = matrix.weights() if name == "geometric_mean" else _TracedEigenpair(matrix).vector
    level = _levels(recorder, weights, matrix.kind)
    levels = [level(At(k)) for k in range(n)]

    def arc(i: int, j: int) -> Expr:
        gap = building.subtract(levels[i], levels[j])
        return building.compare(">=", gap, building.element(matrix._term, At(i), At(j)))

    arcs = [[arc(i, j) for j in range(n)] for i in range(n)]
    groups = (group for size in range(1, n) for group in combinations(range(n), size))
    cuts = (building.disjunction(*(arcs[i][j] for i in group for j in range(n) if j not in group)) for group in groups)
    condition = building.conjunction(*cuts)
    if by_name:
        words = f"the {name.replace('_', ' ')} of "
        notation = f"{words}#0 is efficient", rf"\text{{{words}}}#0\text{{ is efficient}}"
        condition = Named(Operation(f"efficient_{name}", *notation, (matrix._term,), condition), (M._read(),))
    return _TracedEfficiency(recorder, condition)


def _at_one_size(
    recorder: Recorder, M: TracedMatrix, scores: Callable[[Matrix], Sequence[Number]], symbol: str
) -> object:
    """Numbers for the alternatives that have no formula for every size. Each becomes a word for this size."""
    if recorder.n is None or recorder.n > limits.MAX_COFACTOR_CLAIM_SIZE:
        name, most = scores.__name__.replace("_", " "), limits.MAX_COFACTOR_CLAIM_SIZE
        recorder.escape(f"the claim needs {name}, which has a formula only size by size, up to {most}")
    formal = TracedMatrix(recorder, MatrixVar("A", "additive"), "multiplicative")
    terms: list[Expr] = []
    for k, score in enumerate(scores(formal), 1):
        notation = f"{symbol}_{k}(#0)", rf"\operatorname{{{symbol}}}_{{{k}}}(#0)"
        operation = Operation(f"{scores.__name__}_{k}", *notation, (formal._term,), real(recorder, score))
        terms.append(Named(operation, (M._read(),)))
    shares = [quotient(recorder, term, building.add(*terms)) for term in terms]
    return vector(recorder, "weights", lambda i: TracedNumber(recorder, by_position(i._read(), shares)))


def _has_value(recorder: Recorder, function: Callable[..., object], *arguments: object) -> bool:
    def run() -> Expr:
        function(*arguments)
        return TRUE

    needs = recorder.explore(run, function)[1]
    return recorder.decide(building.conjunction(*(building.implies(need.guard, need.condition) for need in needs)))


def _complete(recorder: Recorder, A: Matrix, method: str) -> Matrix:
    if not isinstance(A, IncompleteMatrix):
        return A
    if method != "least-squares":
        recorder.escape(f"the claim needs the {method} completion, which is found in floats")
    return A.completed()


_WORDS: dict[str, Callable[..., object]] = {
    "is_consistent": definitions.consistent,
    "consistency_index": definitions.ci,
    "koczkodaj_index": definitions.koczkodaj,
    "geometric_consistency_index": definitions.gci,
    "relative_error": definitions.relative_error,
    "frobenius_product": definitions.inner_product,
    "frobenius_norm": definitions.norm,
    "frobenius_distance": definitions.distance,
}
_CALLS: dict[str, Callable[..., object]] = {
    "build": as_traced,
    "for_each_alternative": lambda recorder, M, word: vector(recorder, "weights", lambda i: word(M, i)),
    "at_one_size": _at_one_size,
    "has_value": _has_value,
    "column_means": lambda recorder, M: vector(recorder, "weights", lambda i: definitions.column_mean(M, i)),
    "exact_eigenpair": lambda recorder, M: _TracedEigenpair(M),
    "eigenvector": _rounded_eigenvector,
    "consistency_ratio": _consistency_ratio,
    "characteristic_polynomial": lambda recorder, M, variable: TracedPolynomial(M, variable),
    "complete": _complete,
    "Group": _group,
    "from_weights": _from_weights,
    "equate": _equate,
    "nudge": _nudge,
    "rsi": _rsi,
    "arsi": lambda recorder, A, bound: definitions.average_stability(A, _scale(recorder, A, bound)),
    "efficiency": _efficiency,
}


def result_of(recorder: Recorder, name: str, arguments: tuple[object, ...]) -> object:
    if name in _WORDS:
        return _WORDS[name](*arguments)
    return _CALLS[name](recorder, *arguments) if name in _CALLS else _undefined(recorder, name, arguments)
