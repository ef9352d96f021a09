"""What a proof rests on, kept as it is found and written out only on demand."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple, TypeAlias

from exactpc import limits
from exactpc.proving.algebra import smtlib
from exactpc.proving.algebra.derived import Choice, Maximum, Perron, Unknowns
from exactpc.proving.algebra.eigenpairs import has_closed_form
from exactpc.proving.algebra.exponentials import exp
from exactpc.proving.algebra.facts import Fact, Lemma, each, polynomials_of
from exactpc.proving.algebra.polynomials import Polynomial
from exactpc.proving.algebra.smtlib import Obligation, Script, expression
from exactpc.proving.solving.definitions import definitions

_LONGEST_WORKING = 4000

_NOTES = (
    "Each obligation is an outcome of the claim's comparisons that the proof ruled out, so unsat confirms them all.",
    "Taken on trust: that the comparisons are the claim's, that the claim holds in the cases that remain,",
    "the lemmas, which are instances of the facts named above them, and any comparison that the laws of",
    "exponents settle by themselves.",
)


class WorkedStep(NamedTuple):
    """How a polynomial was worked out, before it was multiplied out."""

    size: int
    operator: str
    operands: tuple["Working", ...]


Working: TypeAlias = WorkedStep | Polynomial


def operation(operator: str, operands: Sequence[Working], result: Polynomial) -> Working:
    size = 1 + sum(x.size if type(x) is WorkedStep else 1 for x in operands)
    return WorkedStep(size, operator, tuple(operands)) if size <= _LONGEST_WORKING else result


def _written(working: Working) -> str:
    if isinstance(working, Polynomial):
        return expression(working)
    return f"({working.operator} {' '.join(map(_written, working.operands))})"


class Record:
    def __init__(self, unknowns: Unknowns) -> None:
        self._unknowns = unknowns
        self.scale: list[Fact] = []
        self._impossible: list[tuple[Sequence[Fact], Sequence[Lemma]]] = []
        self._identities: dict[tuple[Polynomial, Polynomial], tuple[Working, Polynomial]] = {}

    def impossible(self, facts: Sequence[Fact], lemmas: Sequence[Lemma]) -> None:
        self._impossible.append((facts, lemmas))

    def identity(self, left: Polynomial, working: Working, difference: Polynomial) -> None:
        """A comparison that needed no solver, because the difference of its sides came out as a constant."""
        if len(self._identities) < limits.MAX_RECORDED_IDENTITIES:
            self._identities.setdefault((left, difference), (working, difference))

    def script(self, notes: Iterable[str]) -> Script:
        obligations = [*self._closed_forms(), *self._obligations()]
        texts = (text for part in obligations for text in (*part.formulas, *(text for _, text in part.lemmas)))
        numbers = (int(name[1:]) for name in smtlib.names_in(texts))
        meanings = described(self._unknowns, map(Polynomial.unknown, numbers))
        return Script((*_NOTES, *notes, *meanings), tuple(obligations))

    def _obligations(self) -> Iterator[Obligation]:
        for working, difference in self._identities.values():
            formula = f"(distinct {_written(working)} {expression(difference)})"
            yield Obligation("The two sides of a comparison differ by a constant.", (formula,))
        scale = (smtlib.formula(each(self.scale)),) if self.scale else ()
        for facts, chosen in dict.fromkeys((tuple(facts), tuple(lemmas)) for facts, lemmas in self._impossible):
            lemmas = chosen or definitions(self._unknowns, polynomials_of([*facts, *self.scale]))
            formulas = (*scale, *(smtlib.formula([(fact,)]) for fact in facts))
            given = tuple((lemma.reason, smtlib.formula(lemma.clauses)) for lemma in lemmas)
            yield Obligation("These outcomes cannot occur together.", formulas, given)
        for total, squares in dict.fromkeys(x.identity for _, lemmas in self._impossible for x in lemmas if x.identity):
            parts = " ".join(f"(* {smtlib.number(c)} {expression(line)} {expression(line)})" for c, line in squares)
            formula = f"(distinct {expression(total)} (+ 0 {parts}))"
            yield Obligation("What a lemma calls a sum of squares is this one.", (formula,))

    def _closed_forms(self) -> Iterator[Obligation]:
        for spectrum in filter(has_closed_form, self._unknowns.spectra.values()):
            sums = (" ".join(expression(exp(self._unknowns, x)) for x in row) for row in spectrum.rows)
            differences = (f"(distinct (+ {terms}) {expression(spectrum.value)})" for terms in sums)
            note = (
                f"Lemma (Perron): if all rows of the entrywise exp of {_rows(spectrum.rows)} have the same sum, "
                "that is its principal eigenvalue, and its principal eigenvector is constant. Here they do."
            )
            yield Obligation(note, (smtlib.any_of(differences),))


def _rows(rows: Sequence[Sequence[Polynomial]]) -> str:
    return "[" + "; ".join(", ".join(map(expression, row)) for row in rows) + "]"


def described(unknowns: Unknowns, polynomials: Iterable[Polynomial]) -> Iterator[str]:
    """What the derived unknowns behind the polynomials stand for."""
    matrices: dict[object, str] = {}
    for number in unknowns.behind(polynomials):
        meaning = unknowns.meanings[number]
        if isinstance(meaning, Perron):
            if meaning.rows not in matrices:
                matrices[meaning.rows] = f"E{len(matrices) + 1}"
                yield f"{matrices[meaning.rows]} is the entrywise exp of {_rows(meaning.rows)}"
            part = f"v[{meaning.index}] / v[0] for the principal eigenvector v" if meaning.index else "lambda_max"
            yield f"x{number} is log of {part} of {matrices[meaning.rows]}"
        elif isinstance(meaning, Maximum):
            yield f"x{number} is the greatest of {', '.join(map(expression, meaning.parts))}"
        elif isinstance(meaning, Choice):
            condition = smtlib.formula([meaning.facts])
            yield f"x{number} is {expression(meaning.then)} if {condition}, and else {expression(meaning.otherwise)}"
        else:
            yield f"x{number} is {meaning.function} {expression(meaning.argument)}"
