"""The indices and weightings: their formulas, a worked example, and all of them on one matrix."""

from collections.abc import Iterator, Sequence
from typing import cast

from exactpc import limits
from exactpc.errors import LimitError
from exactpc.matrix.core import Matrix, require_matrix
from exactpc.matrix.entries import has_missing_pairs, table_of
from exactpc.matrix.judgments import from_upper
from exactpc.measures.catalogue.comparison import Comparison
from exactpc.measures.catalogue.indices import indices
from exactpc.measures.catalogue.measure import Catalogue, Measure, values_of, word_of
from exactpc.measures.catalogue.steps import steps_of
from exactpc.output.formats.document import Block, Display, Document, Grid, Heading, Inline, Line, Math, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, envelope, number_data, numbers_data
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_data
from exactpc.output.reports.proofs.statement import definitions_in
from exactpc.proving.statements.building import subterms
from exactpc.proving.statements.statement import Statement
from exactpc.proving.statements.terms import Eigenvalue, Eigenvector

_ROOM = 30
_EXAMPLE = [2, 4, 2, 2, 4, 2]
_EIGENPAIR = Math(
    "M v(M) = lambda_max(M) v(M) with v > 0 and sum_i v_i = 1",
    r"M v(M) = \lambda_{\max}(M)\, v(M) \text{ with } v > 0 \text{ and } \sum_i v_i = 1",
)


def _traced(measure: Measure) -> Statement:
    from exactpc.proving.statements.tracing import trace

    word = word_of(measure)
    assert word is not None
    return trace(lambda M: word(M, *[0] * (measure.of == "weighting")) >= 0, kind="multiplicative")


def _has_eigenpair(statement: Statement) -> bool:
    return any(isinstance(term, Eigenvalue | Eigenvector) for term in subterms(*statement.unfolded().terms))


def definition(measure: Measure) -> list[Math]:
    """Its equation, and those of the words in it. They are traced from its code, as in a claim."""
    statement = _traced(measure)
    return definitions_in(statement) + [_EIGENPAIR] * _has_eigenpair(statement)


def _formulas(measure: Measure) -> list[Block]:
    return [Display(Math(*line)) for line in measure.formula.lines]


def measure_report(measure: Measure) -> Document:
    return [Paragraph(f"The {measure.of} {measure.name}, of {measure.source}:"), *_formulas(measure)]


def catalogue_report(catalogue: Catalogue[Measure]) -> Document:
    rows: list[list[Line]] = [[x.name, Math(x.formula.text, x.formula), x.source] for x in catalogue.values()]
    return [Grid([catalogue.of, "formula", "source"], rows)]


def _spelt(notation: str, positions: Sequence[object]) -> str:
    for k, argument in enumerate(["M", *(str(cast(int, position) + 1) for position in positions)]):
        notation = notation.replace(f"#{k}", argument)
    return notation


def _steps(measure: Measure, M: Matrix) -> Iterator[Block]:
    word = word_of(measure)
    if word is None or has_missing_pairs(M):
        return
    if _has_eigenpair(_traced(measure)):
        value = values_of(indices["saaty"], M)[0] * (M.n - 1) + M.n
        yield Paragraph(("Then ", parts.LAMBDA_MAX, " is ", Figure(value), "."))
        return
    for inner, found in steps_of(word, M, by_position=measure.of == "weighting").items():
        line: list[Inline] = []
        for places, value in found.items():
            line += [Math(*(f"{_spelt(x, places)} = " for x in (inner.text, inner.latex))), Figure(value, _ROOM), ", "]
        yield Paragraph((*line[:-1], "."))


def worked_measure(measure: Measure, matrix: Matrix | None) -> Document:
    M = from_upper(_EXAMPLE) if matrix is None else require_matrix(matrix).to_multiplicative()
    if M.n > limits.MAX_WORKED_SIZE:
        raise LimitError(f"A worked example has at most {limits.MAX_WORKED_SIZE} alternatives, not {M.n}.")
    values = values_of(measure, M)
    blocks = [*measure_report(measure), Paragraph("Take"), parts.matrix_equation(M)]
    blocks += _steps(measure, M)
    if measure.of == "index":
        return [*blocks, Paragraph(("The index is ", *parts.both_forms(values[0]), "."))]
    rows: list[list[Line]] = [[label, Figure(value, _ROOM)] for label, value in zip(M.labels, values, strict=True)]
    return [*blocks, Paragraph("The weights are"), Grid(["", "weight"], rows)]


def _order(ranking: Sequence[Sequence[str]]) -> str:
    return " > ".join(" = ".join(group) for group in ranking)


def _disagreements(found: Comparison) -> Iterator[Block]:
    camps = found.camps()
    unranked = [name for name in found.weightings if name not in found.rankings]
    if len(camps) == 1 and len(found.rankings) > 1:
        yield Paragraph(f"{'The other' if unranked else 'All'} {len(found.rankings)} weightings rank alike.")
    elif len(camps) > 1:
        pairs = found.disputed_pairs()
        disputed = parts.join([f"{first} vs {second}" for first, second in pairs])
        yield Paragraph(f"The weightings rank differently, in {parts.plural(len(pairs), 'pair')}: {disputed}.")
        if found.matrix.n <= limits.MAX_WORKED_SIZE:
            yield Grid(["ranking", "weightings"], [[_order(order), ", ".join(names)] for order, names in camps.items()])
    if unranked:
        cause = (
            "depends on the symbols" if found.matrix.arithmetic == "symbolic" else "has a tie that cannot be settled"
        )
        yield Paragraph(f"The ranking by {parts.join(unranked, 8)} {cause}.")
    if any(isinstance(values[0], float) for values in found.weightings.values()) and len(camps) > 1:
        yield Paragraph("Weights in floats count as tied if they agree to the tie tolerance.")


def comparison_report(found: Comparison) -> Document:
    M = found.matrix
    blocks: list[Block] = [Heading("Indices and weightings", 1), Paragraph(parts.describe(M))]
    if found.indices:
        rows: list[list[Line]] = [[name, Figure(value)] for name, value in found.indices.items()]
        blocks += [Heading("Inconsistency"), Grid(["index", "value"], rows)]
    if found.indices and M.n == 2:
        blocks.append(Paragraph("Two alternatives are always consistent, so each index has its least value."))
    if found.indices and not M.symbols and not table_of(M).largest:
        blocks.append(Paragraph("The relative error is 0/0 when all judgments are ties. It is given as 0."))
    columns: list[Sequence[Line]] = []
    for name, values in found.weightings.items():
        ranking = found.rankings.get(name)
        columns.append([*(parts.placed(M.labels, values, ranking).values() if ranking else map(Figure, values))])
    rows = [[label, *cells] for label, *cells in zip(M.labels, *columns, strict=True)]
    blocks += [Heading("Weights"), Paragraph("Each weighting sums to 1, and has each place in brackets:")]
    blocks += [Grid(["", *found.weightings], rows), *_disagreements(found)]
    if has_missing_pairs(M):
        advice = "Fill them in with exactpc complete FILE --output FULL, and measure that."
        return [*blocks, Paragraph(f"The other measures have no meaning when pairs are missing. {advice}")]
    return blocks + [Paragraph(f"{name} is left out. {reason}") for name, reason in found.left_out.items()]


def comparison_data(found: Comparison) -> Data:
    weightings = {
        name: {"weights": numbers_data(values), "ranking": found.rankings.get(name)}
        for name, values in found.weightings.items()
    }
    return envelope("measures") | {
        "matrix": matrix_data(found.matrix),
        "indices": {name: number_data(value) for name, value in found.indices.items()},
        "weightings": weightings,
        "disputed_pairs": found.disputed_pairs(),
        "left_out": found.left_out,
    }
