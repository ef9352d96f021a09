"""A claim, as a paper would state it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count

from exactpc.output.formats.document import Block, Display, Inline, Math, Paragraph
from exactpc.output.formats.json_data import Data, envelope, number_data, to_json
from exactpc.output.formats.report import Report
from exactpc.output.reports.proofs.formulas import Speller, as_ratio, is_log_of_ratio, kind_of
from exactpc.proving.statements import building
from exactpc.proving.statements.statement import Statement, Unwritten
from exactpc.proving.statements.terms import (
    DECIMAL,
    TRUE,
    At,
    Eigenvalue,
    Eigenvector,
    Element,
    Expr,
    MatrixOf,
    MatrixVar,
    N,
    Named,
    Op,
    Position,
)
from exactpc.proving.verdict import Verdict, claim_of

_TITLES = {"proved": "Theorem.", "refuted": "False claim.", "undecided": "Undecided claim.", "counted": "Claim."}
_FREE_LETTERS = "BCFHQRSTUXYZ"
_MOST_TERMS_IN_A_DEFINITION = 100
_MOST_LISTED_ENTRIES, _MOST_WRITTEN_BY_HAND = 6, 12


class DataReport(Report):
    """A report that has JSON too."""

    def __init__(self, document: list[Block], data: Data) -> None:
        super().__init__(document)
        self._data = data

    def to_json(self) -> str:
        return to_json(self._data)


def statement_blocks(verdict: Verdict) -> list[Block]:
    return Wording(claim_of(verdict), verdict.status, verdict.n).document


def definitions_in(statement: Statement) -> list[Math]:
    """The equations that define its words."""
    return Wording(statement, "undecided", "all").definitions


def _joined(items: Sequence[Inline]) -> list[Inline]:
    joints = [*[", "] * (len(items) - 2), " and ", ""][-len(items) :]
    return [part for pair in zip(items, joints, strict=True) for part in pair]


def _plain(symbols: str) -> Math:
    return Math(symbols, symbols)


def _data(formula: Math | None) -> Data | None:
    return None if formula is None else {"text": formula.text, "latex": formula.latex}


class Wording:
    """The claim as a `document`, and its parts as `data`."""

    def __init__(self, claim: Statement | Unwritten, status: str, n: int | str) -> None:
        self._status, self._statement = status, claim if isinstance(claim, Statement) else claim.about
        statement = self._statement
        scalars = {scalar.name for scalar in statement.scalars}
        self._terms = list(building.subterms(statement.assumption, statement.conclusion))
        taken = {matrix.name for matrix in statement.matrices} | {name.upper() for name in scalars}
        letters = [letter for letter in _FREE_LETTERS if letter not in taken]
        built = [term for term in self._terms if isinstance(term, MatrixOf) and not term.free]
        numbered = (f"Z{chr(39) * k}" for k in count(1))
        self._names: dict[Expr, str] = {term: letters.pop(0) if letters else next(numbered) for term in built}
        most = _MOST_LISTED_ENTRIES if statement.unrolled else _MOST_WRITTEN_BY_HAND
        self._spellers = [Speller(self._names, scalars, latex=x, most_listed=most) for x in (False, True)]
        assumption = conclusion = None
        definitions: list[Math] = []
        if isinstance(claim, Unwritten):
            self.document: list[Block] = self._unwritten(claim)
        else:
            assumption = None if claim.assumption is TRUE else self._math(claim.assumption)
            conclusion = self._math(claim.conclusion)
            definitions = [*self._built_matrices(built), *self._words()]
            self.document = self._written(assumption, conclusion, definitions)
        self.definitions = definitions
        self.data = envelope("statement") | {
            "status": status,
            "n": n,
            "least_n": statement.least_n,
            "kind": statement.kind,
            "within": number_data(statement.within),
            "matrices": [matrix.name for matrix in statement.matrices],
            "scalars": [scalar.name for scalar in statement.scalars],
            "assumption": _data(assumption),
            "conclusion": _data(conclusion),
            "definitions": list(map(_data, definitions)),
            "unrolled": statement.unrolled,
            "cut_short": self._spellers[0].has_cut,
            "unwritten": claim.reason if isinstance(claim, Unwritten) else None,
        }

    def _math(self, term: Expr, positions: Sequence[Position] = ()) -> Math:
        return Math(*(speller.spell(term, positions) for speller in self._spellers))

    def _opening(self) -> list[Inline]:
        statement, many = self._statement, len(self._statement.matrices) > 1
        size = building.compare(">=" if statement.n is None else "==", N, building.const(statement.least_n))
        quality = "antisymmetric real" if statement.kind == "additive" else "positive reciprocal"
        line: list[Inline] = [f"{_TITLES[self._status]} Let ", self._math(size), ", and let "]
        line += [*_joined([_plain(matrix.name) for matrix in statement.matrices])]
        line += [" be " + ("" if many else "an " if statement.kind == "additive" else "a ") + quality + " "]
        line += [Math("n x n", r"n \times n"), " matrices" if many else " matrix"]
        if statement.within is not None:
            low = -statement.within if statement.kind == "additive" else Fraction(1) / statement.within
            line += [" with entries in ", _plain(f"[{low}, {statement.within}]")]
        if statement.scalars:
            numbers = " be real numbers" if len(statement.scalars) > 1 else " be a real number"
            line += [". Let ", *_joined([_plain(scalar.name) for scalar in statement.scalars]), numbers]
        return [*line, ". "]

    def _written(self, assumption: Math | None, conclusion: Math, definitions: list[Math]) -> list[Block]:
        def ended(formula: Math, mark: str) -> Display:
            return Display(Math(formula.text + mark, formula.latex + mark))

        blocks: list[Block] = [Paragraph((*self._opening(), "Then" if assumption is None else "If"))]
        blocks += [] if assumption is None else [ended(assumption, ","), Paragraph("then")]
        blocks.append(ended(conclusion, "."))
        if definitions:
            blocks += [Paragraph("Here"), *(ended(x, "." if x is definitions[-1] else ",") for x in definitions)]
        notes = list(self._notes())
        return [*blocks, Paragraph(tuple(notes))] if notes else blocks

    def _unwritten(self, claim: Unwritten) -> list[Block]:
        given = "" if claim.assumption is None else f"If {claim.assumption} returns True, then "
        return [
            Paragraph((*self._opening(), f"{given or 'Then '}{claim.conclusion} returns True.")),
            Paragraph(f"It is not written as a formula, since {claim.reason}."),
        ]

    def _notes(self) -> Iterator[Inline]:
        terms = list(building.subterms(*self._statement.unfolded().terms[:2]))
        if any(isinstance(term, Eigenvalue) for term in terms):
            yield from ("The principal eigenvalue is ", Math("lambda_max", r"\lambda_{\max}"), ". ")
        if any(isinstance(term, Eigenvector) for term in terms):
            yield from ("The principal eigenvector ", _plain("v"), " is scaled to sum to 1. ")
        if self._statement.kind == "additive" and any(isinstance(term, Eigenvalue | Eigenvector) for term in terms):
            yield "The eigenpair of an antisymmetric matrix is that of its entries' exponentials. "
        if any(term.bound or isinstance(term, At) for term in terms):
            yield from ("Indices run from 1 to ", _plain("n"), ". ")
        if self._statement.is_opaque:
            yield "Calls are exactpc's, and count positions from 0. "
        if self._statement.unrolled or self._spellers[0].has_cut:
            yield "Any loops of the claim's own are unrolled. "
        if self._spellers[0].has_cut:
            yield "Dots stand for terms that are left out."

    def _equation(self, left: Expr, right: Expr, positions: Sequence[Position] = ()) -> Math:
        if left.sort == "truth":
            return self._math(Op("iff", (left, right)), positions)
        if is_log_of_ratio(left):
            left, right = building.exp(left), as_ratio(right)
        sides = [self._math(side, positions) for side in (left, right)]
        return Math(f"{sides[0].text} = {sides[1].text}", f"{sides[0].latex} = {sides[1].latex}")

    def _built_matrices(self, built: list[MatrixOf]) -> Iterator[Math]:
        n = self._statement.n
        for matrix in built:
            tests = sum(isinstance(term, At) for term in building.subterms(matrix.entry))
            if n is None or tests < n - 1 or not self._statement.unrolled:
                yield self._equation(Element(matrix, *matrix.bound), matrix.entry, matrix.bound)
                continue
            # It was given cell by cell.
            cells = [(At(i), At(j)) for i, j in combinations(range(n), 2)]
            for cell in cells if len(cells) <= _MOST_LISTED_ENTRIES else [*cells[:2], None, cells[-1]]:
                if cell is None:
                    self._spellers[0].has_cut = True
                    yield Math("...", r"\dots")
                else:
                    yield self._equation(Element(matrix, *cell), building.instance(matrix, cell))

    def _words(self) -> Iterator[Math]:
        """Each of the library's words once for a kind of matrix, and then those that its definition uses."""
        pending, seen = [term for term in self._terms if isinstance(term, Named)], set()
        for term in pending:
            operation = term.operation
            key = operation.name, *(kind_of(x) for x in term.arguments if x.sort == "matrix")
            if operation is DECIMAL or key in seen:
                continue
            seen.add(key)
            letters = zip("AB", "MN", strict=True)
            formals = tuple(
                MatrixVar(next(letters)[kind_of(given) != "additive"], kind_of(given))
                if given.sort == "matrix"
                else formal
                for formal, given in zip(operation.parameters, term.arguments, strict=True)
            )
            word, positions = Named(operation, formals), [x for x in formals if isinstance(x, Position)]
            body = building.meaning(word)
            if len(inner := list(building.subterms(body))) > _MOST_TERMS_IN_A_DEFINITION:
                continue
            pending += [part for part in inner if isinstance(part, Named)]
            if isinstance(body, MatrixOf):
                yield self._equation(Element(word, *body.bound), body.entry, [*body.bound, *positions])
            else:
                yield self._equation(word, body, positions)
