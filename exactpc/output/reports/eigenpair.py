"""An exact eigenpair, as a report and as JSON data."""

from collections.abc import Sequence
from fractions import Fraction

from exactpc import limits
from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.errors import LimitError
from exactpc.matrix.entries import table_of
from exactpc.measures.spectra.exact import Eigenpair, characteristic_of, solution_of
from exactpc.output.formats.document import Block, Document, Grid, Heading, Inline, Line, Paragraph
from exactpc.output.formats.figures import DECIMAL_ONLY, Figure
from exactpc.output.formats.json_data import Data, envelope, number_data, numbers_data
from exactpc.output.reports import parts
from exactpc.output.reports.parts import LAMBDA_MAX
from exactpc.output.reports.polynomials import polynomial


def eigenpair_report(found: Eigenpair) -> Document:
    M, solution = found.matrix, solution_of(found)
    opening = parts.describe(M) + (" The eigenpair is that of the ratios exp(a)." if M.kind == "additive" else "")
    return [
        Heading("Principal eigenpair", 1),
        Paragraph(opening),
        *_polynomials(found),
        Paragraph((*_eigenvalue(found), ".")),
        Paragraph(("CI is ", *parts.both_forms(solution.index), ".")),
        *_vector(found),
    ]


def _eigenvalue(found: Eigenpair) -> tuple[Inline, ...]:
    solution = solution_of(found)
    if solution.has_formula:
        return (LAMBDA_MAX, " is ", *parts.both_forms(solution.value))
    digits = () if _is_factored(found) else (", ", Figure(solution.value, DECIMAL_ONLY))
    return (LAMBDA_MAX, " is the largest real root of that polynomial", *digits)


def _characteristic(found: Eigenpair) -> Sequence[Result] | None:
    try:
        return characteristic_of(table_of(found.matrix))
    except LimitError:
        return None


def _polynomials(found: Eigenpair) -> list[Block]:
    characteristic, minimal = _characteristic(found), solution_of(found).polynomial
    lines: list[Line] = []
    if characteristic is not None:
        lines.append(("The characteristic polynomial is ", *polynomial(characteristic), "."))
    if characteristic is None or list(characteristic) != list(minimal):
        name = "The factor that has the root " if _is_factored(found) else "The minimal polynomial of "
        lines.append((name, LAMBDA_MAX, " is ", *polynomial(minimal), "."))
    elif all(isinstance(c, Fraction) for c in minimal):
        lines.append(("It is irreducible, so it is also the minimal polynomial of ", LAMBDA_MAX, "."))
    return list(map(Paragraph, lines))


def _is_factored(found: Eigenpair) -> bool:
    """Whether lambda_max comes from factoring in symbols, which proves neither a least degree nor an open ranking."""
    return found.matrix.n > 3 and not all(isinstance(c, Fraction) for c in solution_of(found).polynomial)


def _vector(found: Eigenpair) -> list[Block]:
    M, solution, ranking = found.matrix, solution_of(found), parts.if_settled(lambda: found.ranking)
    if ranking is None:
        reason = "needs values for" if _is_factored(found) else "depends on"
        return [*_direction(found), Paragraph(f"Its ranking {reason} the symbols.")]
    if any(forms.has_symbols(share) and not _fits(found, share) for share in solution.shares):
        order = " > ".join(" = ".join(group) for group in ranking)
        return [*_direction(found), Paragraph(f"Its ranking is {order}. Ties are exact.")]
    cells = parts.placed(M.labels, solution.shares, ranking)
    blocks: list[Block] = [
        Paragraph("The eigenvector, scaled to sum to 1, with each place in brackets. Ties are exact."),
        Grid(["", "priority"], [[label, cells[label]] for group in ranking for label in group]),
    ]
    if all(Figure(share).is_exact(full=False) for share in solution.shares):
        return blocks
    return blocks + _direction(found)


def _fits(found: Eigenpair, value: Result) -> bool:
    """A formula has no rounded form. One that spells out an irrational lambda_max many times can fill pages."""
    if forms.has_symbols(value) and found.matrix.n > 3 and len(solution_of(found).polynomial) > 2:
        return len(forms.text(value)) <= parts.SENTENCE_ROOM
    return Figure(value, parts.SENTENCE_ROOM).is_exact(full=False)


def _direction(found: Eigenpair) -> list[Block]:
    solution = solution_of(found)
    if len(solution.polynomial) <= limits.MAX_WRITTEN_DEGREE + 1 or found.matrix.n == 3:
        entries = [Figure(entry, parts.SENTENCE_ROOM) for entry in solution.direction]
        if all(_fits(found, entry.value) for entry in entries):
            lines = ((f"{label}: ", entry) for label, entry in zip(found.matrix.labels, entries, strict=True))
            return [Paragraph("The eigenvector is exactly proportional to these values."), *map(Paragraph, lines)]
    return [Paragraph("The eigenvector's exact entries are too long for a page. JSON has them, and so has .vector.")]


def eigenpair_data(found: Eigenpair) -> Data:
    M, solution, characteristic = found.matrix, solution_of(found), _characteristic(found)
    return {
        **envelope("eigen"),
        "kind": M.kind,
        "arithmetic": M.arithmetic,
        "labels": M.labels,
        "characteristic_polynomial": characteristic and numbers_data(characteristic),
        "polynomial": numbers_data(solution.polynomial),
        "lambda_max": number_data(solution.value),
        "consistency_index": number_data(solution.index),
        "vector": numbers_data(solution.shares),
        "ranking": parts.if_settled(lambda: found.ranking),
    }
