"""Proofs about particular matrices: a counterexample, or an example that meets a theorem's premises."""

import random
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np
import sympy

from exactpc.errors import ExportError
from exactpc.proving.export.reasoning import logic, syntax
from exactpc.proving.export.reasoning.knowledge import Setting
from exactpc.proving.export.reasoning.normal_form import ProvingNormaliser
from exactpc.proving.export.reasoning.polynomials import of_atom
from exactpc.proving.export.reasoning.steps import CoqStep, by, exactly, supposed
from exactpc.proving.export.reasoning.syntax import ONE, SIZE, ZERO, CoqTerm, at, make, number
from exactpc.proving.export.reasoning.tableau import StuckError, Tableau, decided, derived
from exactpc.proving.export.translation import EigenVariables, scale_of, variable
from exactpc.proving.search.evaluation import Evaluator
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import Const

_SAMPLES = 1500
_MOST_TRIED = 40
_SIZES_TRIED = 5
_FUNCTIONS = {sympy.Add: "+", sympy.Mul: "*", sympy.Pow: "power", sympy.exp: "exp", sympy.log: "ln"}


def term_of(value: object) -> CoqTerm:
    """An exact number of a counterexample."""
    exact = sympy.Rational(value.numerator, value.denominator) if isinstance(value, int | Fraction) else value
    if isinstance(exact, sympy.Rational):
        return number(Fraction(int(exact.p), int(exact.q)))
    if exact is sympy.E:
        return make("exp", ONE)
    if not isinstance(exact, sympy.Expr) or exact.func not in _FUNCTIONS:
        raise ExportError(f"The counterexample holds the number {value}, which Coq export cannot write.")
    parts = [term_of(argument) for argument in exact.args]
    if exact.is_Pow and exact.args[1].is_Integer:
        return syntax.raised(parts[0], int(exact.args[1]))
    return make(_FUNCTIONS[exact.func], *parts)


class Candidate(NamedTuple):
    """The rows of each matrix in its own kind, and the scalars."""

    n: int
    matrices: Sequence[Sequence[Sequence[CoqTerm]]]
    scalars: Sequence[CoqTerm]


class Example:
    """A value for each of a theorem's variables. An eigenpair is found where it is the rows' geometric means."""

    def __init__(
        self, statement: Statement, point: Candidate, eigenpairs: Sequence[EigenVariables], deadline: float
    ) -> None:
        size = supposed(make("=", SIZE, at(point.n)))
        self._setting = Setting((size,), deadline, point.n, point.n, is_unrolled=True)
        self._root = ProvingNormaliser(self._setting)
        self._setting.decide = lambda formula: decided(self._root, formula)
        self.equations = [size]
        self._scale = scale_of(statement)
        for matrix, rows in zip(statement.matrices, point.matrices, strict=True):
            self._let(variable(matrix), make("from_rows", make("list", *(make("list", *row) for row in rows))))
        for scalar, value in zip(statement.scalars, point.scalars, strict=True):
            self._let(variable(scalar), value)
        for pair in eigenpairs:
            self._let_eigenpair(pair, point.n)

    def _let(self, name: CoqTerm, value: CoqTerm) -> None:
        named = make("call", make("definition", value, name=f"example_{name.name}"))
        self.equations.append(supposed(make("=", name, named)))
        self._setting.values[name] = self.equations[-1]

    def _let_eigenpair(self, pair: EigenVariables, n: int) -> None:
        rows = [[make("apply", pair.matrix, at(i), at(j)) for j in range(n)] for i in range(n)]
        means = [self._value(make("exp", make("/", make("+", *row), number(n)))) for row in rows]
        first = make("+", *(make("*", make("exp", entry), mean) for entry, mean in zip(rows[0], means, strict=True)))
        self._let(pair.value, self._value(make("/", first, means[0])))
        whole = self._value(make("+", *means))
        self._let(pair.vector, make("from_list", make("list", *(self._value(make("/", x, whole)) for x in means))))

    def _value(self, term: CoqTerm) -> CoqTerm:
        return self._root.form(term).value.term

    def proof(self, formula: CoqTerm) -> CoqStep:
        """Raises `StuckError` if the formula does not hold."""
        i = syntax.local_beside()
        j = syntax.local_beside(i)
        if formula.head in ("additive", "multiplicative"):
            entry, mirror = make("apply", formula.parts[1], i, j), make("apply", formula.parts[1], j, i)
            rule = make("=", mirror, make("opp", entry))
            if formula.head == "multiplicative":
                rule = make("/\\", make("<", ZERO, entry), make("=", mirror, make("inv", entry)))
            cells = self.proof_for_cells(syntax.bound("every", [i, j], rule))
            return exactly(formula, "fun i j Hi Hj => {0} i Hi j Hj", cells)
        if formula.head == "eigenpair":
            _, matrix, value, vector = formula.parts
            own = make("apply", vector, i)
            row = syntax.bound("total", [j], make("*", make("apply", matrix, i, j), make("apply", vector, j)))
            parts = (
                syntax.bound("every", [i], make("<", ZERO, own)),
                make("=", syntax.bound("total", [i], own), ONE),
                syntax.bound("every", [i], make("=", row, make("*", value, own))),
            )
            return exactly(formula, "{0}", self.proof(make("/\\", *parts)))
        return self.proof_for_cells(formula) if formula in self._scale else derived(self._root, formula, [])

    def proof_for_cells(self, formula: CoqTerm) -> CoqStep:
        """For a linear rule about the cells of one matrix, which takes one step if they are rational."""
        step, [matrix] = derived(self._root, formula, []), (x for x in formula.free if x.head == "matrix")
        equation = self._setting.values[matrix]
        table = equation.statement.parts[1]
        if any(cell.head != "number" for row in syntax.meaning(table).parts[0].parts for cell in row.parts):
            return step
        script = "rewrite {0}, {1}; clear; repeat (apply every_none || apply every_step); "
        return by(formula, script + f"cbv [{table.text} from_rows nth]; lra", self.equations[0], equation)

    def proof_of_all(self, formulas: Sequence[CoqTerm]) -> CoqStep:
        steps = [self.proof(formula) for formula in reversed(formulas)]  # the likeliest to fail come last
        return logic.conjoined(steps[::-1])


def _point(
    statement: Statement, n: int, uppers: Sequence[Sequence[Fraction]], scalars: Sequence[Fraction]
) -> Candidate:
    is_additive, matrices = statement.kind == "additive", []
    for upper in uppers:
        rows = [[ZERO if is_additive else ONE] * n for _ in range(n)]
        for (i, j), x in zip(combinations(range(n), 2), upper, strict=True):
            rows[i][j], rows[j][i] = number(x), number(-x if is_additive else 1 / x)
        matrices.append(rows)
    return Candidate(n, matrices, [number(x) for x in scalars])


def _drawn(statement: Statement, n: int) -> Iterator[tuple[list[list[Fraction]], list[Fraction]]]:
    """Matrices of ones first, then ones with an eigenpair in closed form, and any others. Later draws go farther."""
    chance, pairs = random.Random(0), list(combinations(range(n), 2))
    named = [term.value for term in building.subterms(statement.assumption) if isinstance(term, Const)]
    for k in range(_SAMPLES):
        reach = 0 if k < 10 else 1 + k // 300
        near = [x + Fraction(d, 2) for x in (Fraction(1), *named) for d in range(-2, 3)] + [Fraction(k % 64)]
        uppers = []
        for _ in statement.matrices:
            levels = [chance.randint(-reach, reach) * (k % 4 != 3) for _ in range(n)]
            turns = [chance.randint(-reach, reach) * (k % 4 == 1) for _ in range(n)]
            noise = [chance.randint(-reach, reach) * (k % 4 > 1) for _ in pairs]
            steps = [
                levels[i] - levels[j] + turns[j - i] - turns[i - j] + x for (i, j), x in zip(pairs, noise, strict=True)
            ]
            unit = chance.choice([Fraction(2), Fraction(2), Fraction(3), Fraction(9, 8), Fraction(101, 100)])
            uppers.append([x * (unit - 1) if statement.kind == "additive" else unit**x for x in steps])
        yield uppers, [chance.choice(near) if k else Fraction(1) for _ in statement.scalars]


def _sampled(statement: Statement, n: int) -> Iterator[Candidate]:
    """Points at which floats do not rule out the assumption."""
    draws, upper = list(_drawn(statement, n)), np.triu_indices(n, 1)
    values = np.array([draw[0] for draw in draws], dtype=float).transpose(1, 2, 0)
    matrices = np.zeros((len(statement.matrices), n, n, len(draws)))
    matrices[:, upper[0], upper[1]] = values if statement.kind == "additive" else np.log(values)
    scalars = np.array([draw[1] for draw in draws], dtype=float).T
    outcomes = Evaluator(statement, n)(list(matrices - matrices.swapaxes(1, 2)), list(scalars))
    sure, close = np.flatnonzero(outcomes.assumption.low > 0), np.flatnonzero(outcomes.assumption.high >= 0)
    for k in dict.fromkeys([*sure[: _MOST_TRIED // 2], *close[:: 1 + len(close) // _MOST_TRIED], *sure]):
        sizes = (max(x, -x if statement.kind == "additive" else 1 / x) for upper in draws[k][0] for x in upper)
        if statement.within is None or max(sizes) <= statement.within:
            yield _point(statement, n, *draws[k])


def _solved(statement: Statement, n: int, premises: Sequence[CoqTerm], setting: Setting) -> Iterator[Candidate]:
    """The point at which the tableau gets stuck on the premises, which meets them if they are linear."""
    try:
        Tableau(ProvingNormaliser(setting)).refuted([supposed(premise) for premise in premises])
    except StuckError as stuck:
        point = stuck.point
        if point is None:
            return

        def cell(matrix: CoqTerm, i: int, j: int) -> Fraction:
            if statement.kind == "additive":
                return point(of_atom(make("apply", matrix, at(i), at(j))))
            ratio = make("exp", make("apply", make("logarithms", matrix), at(i), at(j)))
            return point(of_atom(ratio)) or 1 / (point(of_atom(ratio, -1)) or Fraction(1))

        uppers = [[cell(variable(M), i, j) for i, j in combinations(range(n), 2)] for M in statement.matrices]
        yield _point(statement, n, uppers, [point(of_atom(variable(x))) for x in statement.scalars])


def points(
    statement: Statement, premises: Sequence[CoqTerm], setting_at: Callable[[int], Setting]
) -> Iterator[Candidate]:
    """Points that may well meet the premises, the simplest first."""
    least = statement.n or statement.least_n
    for n in range(least, least + (1 if statement.n else _SIZES_TRIED)):
        ones = [Fraction(statement.kind != "additive")] * (n * (n - 1) // 2)
        yield _point(statement, n, [ones] * len(statement.matrices), [Fraction(1)] * len(statement.scalars))
        yield from islice(_sampled(statement, n), _MOST_TRIED)
        yield from _solved(statement, n, premises, setting_at(n))
