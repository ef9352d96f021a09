"""A statement's terms as Coq's. Each of the library's words becomes a definition, and each eigenpair two variables."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from exactpc.errors import ExportError, quote
from exactpc.proving.export import coq_library
from exactpc.proving.export.reasoning import syntax
from exactpc.proving.export.reasoning.syntax import ONE, REAL_SIZE, SIZE, ZERO, CoqTerm, make, negated, number
from exactpc.proving.statements import building, terms
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import Binder, Const, Element, Expr, MatrixVar, Named, Op, Operation

_OPERATORS = {"==": "=", "!=": "<>", "log": "ln", "abs": "Rabs", "not": "~", "and": "/\\", "or": "\\/", "iff": "<->"}
_EXTREMES = {"max": ("Rmax", "largest"), "min": ("Rmin", "least")}
_HIGHEST_POWER = 1000
# Coq's keywords, and the names that a generated proof uses for itself.
_RESERVED = re.compile(
    r"[RSOIZijkln]|[Lv]\d*|(step|case|slack|[hipqr])\d+|hole|claim|well_defined|counterexample|premises_can_be_met|[A-Z][a-z]+"
    r"|as|at|by|cofix|else|end|exists2?|fix|for|forall|fun|if|in|let|match|mod|return|then|using|where|with|_"
)


@cache
def _library_words() -> frozenset[str]:
    found = frozenset[str]().union(*(paragraph.mentions for paragraph in coq_library.for_verdicts()))
    return frozenset(word for word in found if len(word) > 1)


def identifier(name: str) -> str:
    """A name that Coq accepts, and that hides nothing which a statement or a proof needs."""
    plain = re.sub(r"[^A-Za-z0-9_]", "_", name).lstrip("0123456789_") or "x"
    return plain + "'" if _RESERVED.fullmatch(plain) or plain in _library_words() else plain


def variable(term: MatrixVar | terms.ScalarVar) -> CoqTerm:
    return make("matrix" if isinstance(term, MatrixVar) else "real", name=identifier(term.name))


class EigenVariables(NamedTuple):
    """The variables that stand for the eigenpair of a matrix, and that matrix in additive form."""

    value: CoqTerm
    vector: CoqTerm
    matrix: CoqTerm

    @property
    def premise(self) -> CoqTerm:
        ratios = self.matrix.parts[0] if self.matrix.head == "logarithms" else make("ratios", self.matrix)
        return make("eigenpair", SIZE, ratios, self.value, self.vector)


@dataclass
class Translation:
    """The terms of one file, or of one definition in it.

    A trail writes a matrix in a form of its own. Once the statement is translated, `recognise` finds its eigenpair.
    """

    definitions: dict[Operation, tuple[CoqTerm, Translation]] = field(default_factory=dict)
    eigenpairs: dict[Expr, EigenVariables] = field(default_factory=dict)
    recognise: Callable[[CoqTerm], EigenVariables] | None = None
    _sources: list[tuple[Expr, EigenVariables]] = field(default_factory=list)
    _done: dict[Expr, CoqTerm] = field(default_factory=dict)
    _positions: int = 0

    def __call__(self, term: Expr) -> CoqTerm:
        if term not in self._done:
            self._done[term] = self._translated(term)
        return self._done[term]

    def eigenpair(self, matrix: Expr) -> EigenVariables:
        key = building.unfolded(matrix)
        if matrix.free:
            raise ExportError("Coq export has no words for an eigenpair of a matrix that changes with a position.")
        if key in self.eigenpairs:
            return self.eigenpairs[key]
        entries = self(matrix)
        if self.recognise:
            return self.recognise(entries)
        suffix = str(len(self.eigenpairs) + 1) if self.eigenpairs else ""
        pair = EigenVariables(make("real", name=f"L{suffix}"), make("vector", name=f"v{suffix}"), entries)
        self.eigenpairs[key] = pair
        self._sources.append((matrix, pair))
        return pair

    def _translated(self, term: Expr) -> CoqTerm:
        match term:
            case Const(value):
                return number(value)
            case terms.Truth(value):
                return make(str(value))
            case terms.SizeVar():
                return REAL_SIZE
            case terms.Position():
                self._positions += 1
                return make("position", value=self._positions, name=f"p{self._positions}")
            case terms.At(index):
                return syntax.at(index)
            case MatrixVar(_, "multiplicative"):
                return make("logarithms", variable(term))
            case MatrixVar() | terms.ScalarVar():
                return variable(term)
            case terms.MatrixOf(row, column, entry):
                return syntax.function_of([self(row), self(column)], self(entry))
            case Element(MatrixVar(_, "multiplicative") as matrix, row, column):
                return make("ln", make("apply", variable(matrix), self(row), self(column)))
            case Element(terms.MatrixOf() as matrix, row, column):
                return syntax.opened(self(matrix), self(row), self(column))
            case Element():
                return make("apply", *map(self, term.parts))
            case Op("exp", (Element(MatrixVar(_, "multiplicative")) as element,)):
                return self(element).parts[0]
            case terms.Eigenvalue(matrix):
                return self.eigenpair(matrix).value
            case terms.Eigenvector(matrix, position):
                return make("apply", self.eigenpair(matrix).vector, self(position))
            case Op():
                return self._operation(term)
            case Binder():
                return self._binder(term)
            case Named(operation, arguments):
                return self(arguments[0]) if operation is terms.DECIMAL else self._call(term)
        call = [part for part in building.subterms(term) if isinstance(part, terms.Opaque)][-1].text.partition("(")[0]
        raise ExportError(f"The claim calls {quote(call)}, which has no definition that Coq could read.")

    def _operation(self, term: Op) -> CoqTerm:
        name, operands = term.operator, term.operands
        if name == "+":
            return make("+", self(operands[0]), *map(self._summand, operands[1:]))
        if name == "*" and operands[0] is terms.MINUS_ONE:
            return make("opp", self(building.negative(term)))
        parts = [self(operand) for operand in operands]
        if name == "**":
            return _power(*parts)
        if name in _EXTREMES:
            of_two, of_list = _EXTREMES[name]
            return make(of_two, *parts) if len(parts) == 2 else make(of_list, make("list", *parts))
        if name == "if" and term.sort == "truth":
            return make("\\/", make("/\\", *parts[:2]), make("/\\", negated(parts[0]), parts[2]))
        return make("if_else" if name == "if" else _OPERATORS.get(name, name), *parts)

    def _summand(self, term: Expr) -> CoqTerm:
        first = term.operands[0] if isinstance(term, Op) and term.operator == "*" else term
        if isinstance(first, Const) and first.value < 0:
            return make("minus", self(building.negative(term)))
        return self(term)

    def _binder(self, term: Binder) -> CoqTerm:
        head, positions, body = term.aggregate, [self(position) for position in term.positions], self(term.body)
        if head in ("largest", "least"):
            return make(head, syntax.bound("each", positions, make("list", body), term.increasing))
        if head == "count":
            return syntax.bound("total", positions, make("if_else", body, ONE, ZERO), term.increasing)
        return syntax.bound(head, positions, body, term.increasing)

    def _call(self, term: Named) -> CoqTerm:
        operation = term.operation
        definition, inner = self._definition(operation)
        arguments = dict(zip(operation.parameters, term.arguments, strict=True))
        actual = {inner(formal): self(x) for formal, x in arguments.items()}
        for matrix, pair in inner._sources:
            outer = self.eigenpair(building.substitute(matrix, arguments))
            actual |= {pair.value: outer.value, pair.vector: outer.vector}
        return make("call", definition, *(actual.get(parameter, SIZE) for parameter in definition.parts[1:]))

    def _definition(self, operation: Operation) -> tuple[CoqTerm, Translation]:
        """It takes only what it uses of n, the operation's parameters and the eigenpairs in it."""
        if operation not in self.definitions:
            inner = Translation(self.definitions)
            formals = [inner(parameter) for parameter in operation.parameters]
            body = inner(operation.body)
            eigen = [part for pair in inner.eigenpairs.values() for part in (pair.value, pair.vector)]
            parts = (body, *(parameter for parameter in (SIZE, *formals, *eigen) if parameter in body.free))
            others = {known.name: known.parts for known, _ in self.definitions.values()}
            name = identifier(operation.name)
            while others.get(name, parts) != parts or len(name) == 1:
                name += "'"
            self.definitions[operation] = make("definition", *parts, name=name), inner
        return self.definitions[operation]


def _power(base: CoqTerm, exponent: CoqTerm) -> CoqTerm:
    value = exponent.value
    if exponent.head == "number" and value.denominator == 1:
        if abs(value) > _HIGHEST_POWER:
            raise ExportError(f"Coq export takes whole powers up to {_HIGHEST_POWER}, and the claim has {value}.")
        return syntax.raised(base, int(value))
    return make("sqrt", base) if exponent.head == "number" and 2 * value == 1 else make("power", base, exponent)


def scale_of(statement: Statement) -> list[CoqTerm]:
    """For each matrix, that no entry passes the statement's bound. So none is below its opposite."""
    i = syntax.local_beside()
    j = syntax.local_beside(i)
    if statement.within is None:
        return []
    entries = (make("apply", variable(matrix), i, j) for matrix in statement.matrices)
    return [syntax.bound("every", [i, j], make("<=", entry, number(statement.within))) for entry in entries]
