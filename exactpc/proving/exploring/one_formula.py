"""Decide a statement about one size by ruling out each way in which it could fail."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

from exactpc.proving.algebra.derived import Applied
from exactpc.proving.algebra.elimination import solved
from exactpc.proving.algebra.facts import Fact, equations
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.exploring.cases import Case, explore
from exactpc.proving.exploring.coordinates import Coordinates
from exactpc.proving.exploring.translating import ALWAYS, NEVER, Translator, as_alternatives
from exactpc.proving.solving.solver import Solver
from exactpc.proving.statements import building
from exactpc.proving.statements.building import opened
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import DECIMAL, At, Const, Expr, N, Named, Op, ScalarVar
from exactpc.proving.trial import Trial

# Past this many combinations, alternatives stay in one formula even if they are not linear.
_MOST_BRANCHES = 512
_MOST_CASES_OF_THE_ASSUMPTION = 5


class _Branch(NamedTuple):
    """Facts, and the truths that are still to become facts."""

    facts: list[Fact]
    truths: list[Expr]


class OneFormula:
    """What is linear goes to the solver whole. Alternatives that are not are taken in turn, as the lemmas need."""

    def __init__(self, statement: Statement, coordinates: Coordinates, solver: Solver) -> None:
        self._statement, self._solver, self._n = statement, solver, coordinates.domain.n
        self._leaves: dict[Expr, Polynomial] = dict(zip(statement.scalars, coordinates.scalars, strict=True))
        self._leaves[N] = Polynomial.constant(self._n)
        for matrix, rows in zip(statement.matrices, coordinates.entries, strict=True):
            for i, j in product(range(self._n), repeat=2):
                self._leaves[building.element(matrix, At(i), At(j))] = rows[i][j]

    def cases(self) -> Iterator[tuple[Case, Trial | None]]:
        """The cases that the solver cannot rule out at once, each with what the claim does in it.

        The last few only meet the assumption. They show that the claim is about something, and give it a real run.
        """
        assumption, conclusion, *conditions = map(self._at_size, self._statement.terms)
        for condition, (_, problem) in zip(conditions, self._statement.requirements, strict=True):
            for case in self._where(building.negation(condition)):
                case.escaped = case.escaped or f"the claim {problem} on some matrices"
                yield case, None
        for case in self._where(building.conjunction(assumption, building.negation(conclusion))):
            yield case, Trial("fails")
        for count, case in enumerate(self._where(assumption), 1):
            yield case, Trial("holds")
            if case.answer.status == "yes" or count == _MOST_CASES_OF_THE_ASSUMPTION:
                return

    def _at_size(self, term: Expr) -> Expr:
        """A float becomes an unknown within rounding of it, so that a proof holds however the float is read."""

        def without_float(part: Expr) -> Expr:
            match part:
                case Named(operation, (Const(value),)) if operation is DECIMAL:
                    near = ScalarVar(f"near {value}")
                    self._leaves[near] = self._solver.unknowns.named(Applied("near", Polynomial.constant(value)))
                    return near
            return part

        return building.at_size(building.rewritten(term, without_float), self._n)

    def _where(self, truth: Expr) -> Iterator[Case]:
        """Cases that cover all the points at which the truth holds."""
        truths = self._operands(truth, "and")
        equalities = [part for part in truths if isinstance(part, Op) and part.operator == "=="]
        for case, facts in explore(self._solver, partial(self._linear_facts, equalities)):
            if facts is None or case.escaped:
                yield case
                continue
            # With the equations solved, a consistent matrix is seen to be one, and so are its alike alternatives.
            values = solved(equations(facts), self._solver.count)
            leaves = {leaf: value.substituted(values) for leaf, value in self._leaves.items()}
            yield from self._branches(_Branch([*case.facts, *facts], truths), leaves)

    def _linear_facts(self, truths: Sequence[Expr], case: Case) -> list[Fact]:
        facts = map(Translator(case, self._n, self._leaves).fact, truths)
        return [fact for fact in dict.fromkeys(facts) if fact != ALWAYS and self._is_linear(fact)]

    def _branches(self, branch: _Branch, leaves: dict[Expr, Polynomial]) -> Iterator[Case]:
        for case, branches in explore(self._solver, partial(self._step, branch.truths, leaves), branch.facts):
            if branches is None or case.escaped or not branch.truths:
                yield case
                continue
            for facts, truths in branches:
                yield from self._branches(_Branch(list(dict.fromkeys([*case.facts, *facts])), truths), leaves)

    def _step(self, truths: Sequence[Expr], leaves: dict[Expr, Polynomial], case: Case) -> list[_Branch]:
        """Turn the truths into facts, but for alternatives, of which one set is split."""
        translator = Translator(case, self._n, leaves)
        facts: list[Fact] = []
        splits: dict[Fact, tuple[Expr, list[_Branch]]] = {}
        for truth in truths:
            fact = translator.fact(truth)
            if fact == NEVER:
                return []
            options = [] if self._is_linear(fact) else self._options(truth, translator)
            if len(options) > 1 or (options and options[0].truths != [truth]):
                splits[fact] = truth, options
            elif fact != ALWAYS:
                facts.append(fact)
        if not splits or (len(splits) > 1 and math.prod(len(x) for _, x in splits.values()) > _MOST_BRANCHES):
            return [_Branch([*facts, *splits], [])]
        (_, options), *later = reversed(splits.values())
        return [_Branch([*facts, *own], [*(truth for truth, _ in later), *rest]) for own, rest in options]

    def _options(self, truth: Expr, translator: Translator) -> list[_Branch]:
        """The ways in which a truth can hold. Those that are linear count as one."""
        parts = {translator.fact(part): part for part in self._operands(truth, "or")}
        linear = translator.any_of([fact for fact in parts if self._is_linear(fact)])
        curved = [_Branch([], self._operands(part, "and")) for fact, part in parts.items() if not self._is_linear(fact)]
        return curved if linear == NEVER else [_Branch([linear], []), *curved]

    def _operands(self, truth: Expr, operator: str) -> list[Expr]:
        """The truths that "and", or "or", joins in this one."""
        truth = self._positive(truth)
        if isinstance(truth, Op) and truth.operator == operator:
            return [part for operand in truth.operands for part in self._operands(operand, operator)]
        return [truth]

    def _positive(self, truth: Expr) -> Expr:
        """The same truth with "and", "or" or a comparison at its top."""
        truth = opened(truth, self._n)
        match truth:
            case Op("iff" | "if"):
                return self._positive(as_alternatives(truth))
            case Op("not", (operand,)):
                match opened(operand, self._n):
                    case Op("and" | "or" as operator, operands):
                        join = building.disjunction if operator == "and" else building.conjunction
                        return self._positive(join(*map(building.negation, operands)))
                    case Op("iff" | "if" as operator, (condition, *branches)):
                        return self._positive(building.apply(operator, condition, *map(building.negation, branches)))
                    case other:
                        return self._positive(building.negation(other))
        return truth

    def _is_linear(self, fact: Fact) -> bool:
        return self._solver.unknowns.is_linear(fact[0].polynomial)
