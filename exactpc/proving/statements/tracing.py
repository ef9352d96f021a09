"""Run a claim on stand-ins, under the guards, to get its statement."""

# What stands in for a value during a proof has a type of its own.
# mypy: disable-error-code="override"

import inspect
import textwrap
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from tokenize import TokenError
from types import FunctionType
from typing import NoReturn, TypeVar, cast

import sympy

from exactpc import limits
from exactpc.arithmetic.base import UNKNOWNS, Kind, Number, Scalar
from exactpc.arithmetic.exact import EXACT
from exactpc.errors import printable, whole_number
from exactpc.matrix.core import Matrix
from exactpc.matrix.positions import as_truth, choices, empty_range_error
from exactpc.matrix.words import Aggregate, Tracing, Word
from exactpc.proving.domain import Domain
from exactpc.proving.guards.by_value import wrapped_operators
from exactpc.proving.guards.disguise import SYMPY_ESCAPE
from exactpc.proving.statements import building, evident, values
from exactpc.proving.statements.calls import result_of
from exactpc.proving.statements.matrices import TracedMatrix, as_traced, index_of, items_of, judgment
from exactpc.proving.statements.recording import TOO_MANY_BRANCHES, BranchError, Need, Recorder
from exactpc.proving.statements.statement import NOT_RECIPROCAL, Requirement, Statement, Unwritten
from exactpc.proving.statements.terms import (
    FALSE,
    ONE,
    TRUE,
    ZERO,
    Expr,
    MatrixVar,
    N,
    Named,
    Operation,
    Position,
    ScalarVar,
    Truth,
)
from exactpc.proving.statements.values import RECORDER, StandIn, TracedNumber, TracedPosition, real
from exactpc.proving.trial import Conjecture, Escape, Predicate

T = TypeVar("T")

_MATRIX_NAMES = {"additive": "ABCDEFGHJLPQRSTUVWXY", "multiplicative": "MNPQRSTUVWXYABCDEFGH"}
_SCALAR_NAMES = "stxyzbcrughfodqpeklv"
# The other letters stand for entries, weights, positions and n.
_OWN_SCALAR_NAMES = "bcfghorstuxyz"
_TRUTHS = (bool, type(sympy.true), type(sympy.false))
_POSITION_PARAMETERS = ("i", "j", "k", "p", "q")
_FIRST_FORMAL_POSITION = 100
_LARGEST_LEAST_N = 2 * limits.MAX_STATEMENT_POSITION + 1


class UntraceableError(Exception):
    """The claim cannot become a statement. The message is the reason."""


class _TracingArithmetic(Tracing):
    """How the package's own functions reach the recorder."""

    def __init__(self, recorder: Recorder, unrolls: bool) -> None:
        self._recorder, self._unrolls = recorder, unrolls
        self._definitions: dict[tuple[object, ...], tuple[Operation, list[Need]]] = {}
        self.zero = cast(Scalar, TracedNumber(recorder, ZERO))

    def require_numbers(self, purpose: str) -> NoReturn:
        self._recorder.escape(f"the claim needs {purpose}, which a statement cannot hold")

    def _no_kernel(self, *_: object) -> NoReturn:
        self.require_numbers("a function of the package that has no definition in sums")

    total = exp = shares = products = shortfall = root = quotient = eigenpair = _no_kernel  # type: ignore[assignment]
    name = property(_no_kernel)

    def is_unknown(self, value: object) -> bool:
        return issubclass(type(value), StandIn) or items_of(value) is not None

    def export(self, value: object) -> TracedNumber:
        return TracedNumber(self._recorder, real(self._recorder, value))

    def from_exact(self, value: Scalar) -> Scalar:
        return cast(Scalar, self.export(EXACT.export(value)))

    def exceeds(self, x: Scalar, y: Scalar) -> bool:
        condition = building.compare(">", real(self._recorder, x), real(self._recorder, y))
        return evident.is_evident(condition) or self._recorder.decide(condition)

    def equal(self, x: Scalar, y: Scalar) -> bool:
        return real(self._recorder, x) is real(self._recorder, y) or bool(x == y)

    def log(self, ratio: Scalar) -> Scalar:
        return self.sympy_function("log", [ratio])

    def sympy_function(self, name: str, arguments: Sequence[object]) -> Number:
        recorder = self._recorder
        return TracedNumber(recorder, values.function_of(recorder, name, [real(recorder, x) for x in arguments]))

    def follow(self, name: str, arguments: tuple[object, ...]) -> Number:
        return result_of(self._recorder, name, arguments)

    def delta(self, i: object, j: object) -> Number:
        is_same = building.compare("==", index_of(self._recorder, i), index_of(self._recorder, j))
        return TracedNumber(self._recorder, building.choice(is_same, ONE, ZERO), "whole")

    def _is_size(self, n: object) -> bool:
        if isinstance(n, StandIn):
            if values.offset_from_n(n) != 0:
                self._recorder.escape("the claim has a range other than A.n; compare the positions to leave some out")
            return True
        return type(n) is int and n == self._recorder.n and not self._unrolls

    def _explored(
        self, f: Callable[..., object], places: Sequence[Position | int], term_of: Callable[[object], Expr]
    ) -> tuple[Expr, list[Need]]:
        recorder, positions = self._recorder, [place for place in places if isinstance(place, Position)]

        def run() -> Expr:
            try:
                return term_of(f(*(TracedPosition(recorder, p) if isinstance(p, Position) else p for p in places)))
            except Exception as error:
                raise BranchError(f"raised {type(error).__name__} ({printable(str(error)[:200])})") from None

        return recorder.explore(run, f, positions)

    def aggregate(self, name: Aggregate, f: Callable[..., object], count: int, n: object, increasing: bool) -> Number:
        recorder, is_logical = self._recorder, name in ("count", "every", "some")

        def term_of(value: object) -> Expr:
            if type(value) in _TRUTHS and not is_logical:
                raise TypeError(f"{name} needs numbers. To count truths, use count.")
            return Truth(as_truth(name, value)) if is_logical else real(recorder, value)

        if self._is_size(n):
            positions = [building.fresh() for _ in range(count)]
            body, needs = self._explored(f, positions, term_of)
            recorder.pass_on(needs, positions, increasing)
            if name in ("largest", "least") and increasing:
                has_room = building.compare(">=", recorder.size, building.const(count))
                recorder.require(has_room, f"takes the {name} of no values", is_room=True)
            term = building.bind(name, positions, body, increasing)
        else:
            terms = []
            for places in choices(whole_number("n", n, 0), count, increasing):
                body, needs = self._explored(f, places, term_of)
                recorder.pass_on(needs)
                terms.append(recorder.step(body))
            if name in ("largest", "least") and not terms:
                raise empty_range_error(name, count, whole_number("n", n, 0))
            term = building.aggregated(name, terms)
        if term.sort == "truth":
            return recorder.decide(term)
        return TracedNumber(recorder, term, "whole" if name == "count" else "sympy")

    def from_function(self, f: Callable[..., object], n: object, kind: Kind, *, checked: bool) -> Matrix | None:
        if not self._is_size(n):
            return None
        recorder, i, j = self._recorder, building.fresh(), building.fresh()
        entry, needs = self._explored(f, [i, j], lambda value: judgment(recorder, value, kind))
        recorder.pass_on(needs, [i, j])
        if checked:
            mirrored = building.compare("==", building.add(entry, building.substitute(entry, {i: j, j: i})), ZERO)
            recorder.require(building.bind("every", [i, j], mirrored), NOT_RECIPROCAL)
        return TracedMatrix(recorder, building.matrix_of(i, j, entry, kind), kind)

    def word(self, word: Word[T], arguments: tuple[object, ...]) -> Number:
        recorder, code = self._recorder, word.function.__code__
        names = code.co_varnames[: code.co_argcount]
        matrices = [as_traced(recorder, value) for value in arguments if isinstance(value, Matrix)]
        if any(M.labels != matrices[0].labels for M in matrices[1:]):
            recorder.escape("the claim combines matrices whose labels differ")
        formals: list[Expr] = []
        terms: list[Expr] = []
        for k, (name, value) in enumerate(zip(names, arguments, strict=True)):
            if isinstance(value, Matrix):
                formals.append(MatrixVar("AB"[k] if k < 2 else name, "additive"))
                terms.append(as_traced(recorder, value)._read())
            elif name in _POSITION_PARAMETERS:
                formals.append(Position(_FIRST_FORMAL_POSITION + k))
                terms.append(matrices[0]._position(value))
            else:
                formals.append(ScalarVar(name))
                terms.append(real(recorder, value))
        key = (word, *(M.kind for M in matrices))
        if key not in self._definitions:
            self._definitions[key] = self._defined(word, formals, [M.kind for M in matrices])
        operation, needs = self._definitions[key]
        actual = dict(zip(formals, terms, strict=True)) | {N: recorder.size}
        for guard, condition, problem, is_room in needs:
            guard, condition = building.substitute(guard, actual), building.substitute(condition, actual)
            recorder.require(condition, problem, is_room=is_room, guard=guard)
        term = Named(operation, tuple(terms))
        if term.sort == "truth":
            return recorder.decide(term)
        return matrices[0]._like(term) if term.sort == "matrix" else TracedNumber(recorder, term)

    def _defined(self, word: Word[T], formals: list[Expr], kinds: list[Kind]) -> tuple[Operation, list[Need]]:
        """A definition is for every size, whatever the claim is for."""
        recorder = self._recorder

        def run() -> Expr:
            unread = iter(kinds)
            arguments = [
                TracedMatrix(recorder, formal, next(unread))
                if formal.sort == "matrix"
                else (TracedPosition if formal.sort == "position" else TracedNumber)(recorder, formal)
                for formal in formals
            ]
            value = word.function(*arguments)
            if isinstance(value, Matrix):
                return as_traced(recorder, value)._read()
            return Truth(bool(value)) if type(value) is bool else real(recorder, value)

        size, recorder.n = recorder.n, None
        try:
            positions = [formal for formal in formals if isinstance(formal, Position)]
            body, needs = recorder.explore(run, word.function, positions, apart=True)
        finally:
            recorder.n = size
        return Operation(word.name, word.text, word.latex, tuple(formals), body), needs


def trace(
    claim: Predicate,
    assuming: Predicate | None = None,
    n: int | None = None,
    *,
    kind: Kind = "additive",
    matrices: int = 1,
    scalars: int = 0,
    within: Fraction | None = None,
    most_steps: int = limits.MAX_TRACED_STEPS,
) -> Statement:
    """The statement of a claim for the size n, or with None for every size. Raises `UntraceableError`.

    For one size it is the statement for every size if there is one, and otherwise the claim's loops are written out.
    """
    blank = Statement(kind, *_variables(claim, kind, matrices, scalars), TRUE, within=within)
    reason = ""
    with wrapped_operators():
        for size, unrolls in [(None, False)] if n is None else [(None, False), (n, False), (n, True)]:
            recorder = Recorder(size, most_steps)
            try:
                statement = _traced(blank, claim, assuming, recorder, unrolls)
                if n is None:
                    return statement
                if statement.least_n <= n:
                    return replace(statement, n=n, least_n=n, unrolled=size is not None)
            except Escape:
                reason = recorder.escaped or "the claim kept an unknown from an earlier run"
            except RecursionError:
                reason = "the claim's statement is nested too deeply"
            if reason == TOO_MANY_BRANCHES or (size is not None and not recorder.needs_real_positions):
                break
    raise UntraceableError(reason)


def claim_as_data(conjecture: Conjecture, domain: Domain, n: int | None) -> Statement | Unwritten:
    claim, assuming, kind, within = conjecture.claim, conjecture.assuming, domain.kind, domain.within
    try:
        return trace(claim, assuming, n, kind=kind, matrices=domain.matrices, scalars=domain.scalars, within=within)
    except UntraceableError as error:
        return unwritten(conjecture, domain, n, str(error))


def unwritten(conjecture: Conjecture, domain: Domain, n: int | None, reason: str) -> Unwritten:
    def name(function: Predicate, role: str) -> str:
        is_named = type(function) is FunctionType and function.__name__.isidentifier()
        return f"the Python function {function.__name__}" if is_named else f"the Python function of the {role}"

    variables = _variables(conjecture.claim, domain.kind, domain.matrices, domain.scalars)
    about = Statement(domain.kind, *variables, TRUE, within=domain.within, n=n, least_n=n or 2)
    assumption = None if conjecture.assuming is None else name(conjecture.assuming, "assumption")
    return Unwritten(about, name(conjecture.claim, "claim"), assumption, reason, _source(conjecture))


def _source(conjecture: Conjecture) -> str:
    pieces = []
    for function in (conjecture.claim, conjecture.assuming):
        if type(function) is FunctionType:
            try:
                pieces.append(textwrap.dedent(inspect.getsource(function)).rstrip())
            except (OSError, SyntaxError, TokenError):  # typed at a prompt, or its file has changed
                pieces.append(f"{function.__name__}, which uses the names {', '.join(function.__code__.co_names)}")
    return "\n".join(dict.fromkeys(pieces))


def _variables(
    claim: Predicate, kind: Kind, matrices: int, scalars: int
) -> tuple[tuple[MatrixVar, ...], tuple[ScalarVar, ...]]:
    """Scalars keep the claim's own names, if those are letters that mean nothing else."""
    own = claim.__code__.co_varnames[: claim.__code__.co_argcount] if type(claim) is FunctionType else ()
    letters = _MATRIX_NAMES[kind][:matrices]
    return (
        tuple(MatrixVar(name, kind) for name in _names(own[:matrices], matrices, letters, letters)),
        tuple(map(ScalarVar, _names(own[matrices:][:scalars], scalars, _OWN_SCALAR_NAMES, _SCALAR_NAMES))),
    )


def _names(own: Sequence[str], count: int, usable: str, letters: str) -> list[str]:
    """No argument gets the name of another, which would make the statement seem to say something else."""
    unused = (letter for letter in letters if letter not in own or letter not in usable)
    return [name if name in set(usable) else next(unused) for name in [*own, *[""] * (count - len(own))]]


def _traced(
    blank: Statement, claim: Predicate, assuming: Predicate | None, recorder: Recorder, unrolls: bool
) -> Statement:
    def truth_of(predicate: Predicate) -> tuple[Expr, list[Need]]:
        conjecture = Conjecture(predicate, None)

        def run() -> Expr:
            matrices = [TracedMatrix(recorder, term, blank.kind) for term in blank.matrices]
            trial = conjecture.try_on(*matrices, *(TracedNumber(recorder, term) for term in blank.scalars))
            if recorder.offered_to_sympy is not None:
                recorder.escape(SYMPY_ESCAPE)
            if trial.outcome != "error":
                return Truth(trial.outcome == "holds")
            if not trial.problem.startswith(("raised", "returned")):
                recorder.escape(f"on a matrix of unknowns, the claim {trial.problem}")
            raise BranchError(trial.problem)

        return recorder.explore(run, predicate)

    running, in_play = RECORDER.set(recorder), UNKNOWNS.set(_TracingArithmetic(recorder, unrolls))
    try:
        assumption, needs = (TRUE, []) if assuming is None else truth_of(assuming)
        conclusion, later = truth_of(claim)
    finally:
        UNKNOWNS.reset(in_play)
        RECORDER.reset(running)
    needs += [need._replace(guard=building.conjunction(assumption, need.guard)) for need in later]
    least = recorder.n or _least_size([need for need in needs if need.is_room])
    if recorder.n is None:
        # An assumption such as n >= 3 is the statement's range.
        least = evident.first_size(building.conjuncts(assumption), least)
        assumption = _from_size(assumption, least)
    requirements = [
        Requirement(building.implies(_from_size(guard, least), condition), problem)
        for guard, condition, problem, _ in needs
        if not evident.is_evident(condition, known := building.conjuncts(guard), evident.first_size(known, least))
    ]
    statement = replace(blank, conclusion=conclusion, assumption=assumption, least_n=least, rounding=recorder.rounding)
    statement = replace(
        statement, requirements=tuple(r for r in dict.fromkeys(requirements) if r.condition is not TRUE)
    )
    _require_size(statement, recorder)
    return statement


def _from_size(condition: Expr, least: int) -> Expr:
    """The condition without those of its parts that hold for every size from `least` on."""
    return building.conjunction(*(c for c in building.conjuncts(condition) if not evident.holds_from(c, least)))


def _least_size(needs: list[Need]) -> int:
    """The first size at which the claim cannot run out of positions."""
    for n in range(2, _LARGEST_LEAST_N):
        at_size = ((building.at_size(need.guard, n), building.at_size(need.condition, n)) for need in needs)
        if not any(guard is not FALSE and condition is FALSE for guard, condition in at_size):
            return n
    return _LARGEST_LEAST_N


def _require_size(statement: Statement, recorder: Recorder) -> None:
    for count, term in enumerate(building.subterms(*statement.unfolded().terms)):
        if count > limits.MAX_STATEMENT_TERMS:
            recorder.escape(f"the claim's statement has more than {limits.MAX_STATEMENT_TERMS:,} terms")
        if len(term.free) > limits.MAX_TERM_POSITIONS:
            recorder.escape(f"a term of the claim depends on more than {limits.MAX_TERM_POSITIONS} positions at once")
