"""An answer by cases, as a report and as JSON data."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, cast

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.manipulation.results import Outcome, working_of
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import declarations, shown_weights
from exactpc.output.formats.document import Block, Document, Heading, Inline, Math, Paragraph
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.json_data import Data, envelope, number_data, numbers_data
from exactpc.output.reports import parts
from exactpc.output.reports.matrix import matrix_data
from exactpc.proving.by_cases.answers import Cases

Inlines = tuple[Inline, ...]

_RELATIONS = {
    "<": Math(" < ", "<"),
    "<=": Math(" <= ", r"\le"),
    ">": Math(" > ", ">"),
    ">=": Math(" >= ", r"\ge"),
    "==": Math(" = ", "="),
    "!=": Math(" != ", r"\ne"),
}


class _Comparison(NamedTuple):
    left: Result
    relation: str
    right: Result


def _formula(value: Any) -> Result | None:
    import sympy

    from exactpc.arithmetic.symbolic.verbatim import as_written

    if isinstance(value, int | Fraction) and not isinstance(value, bool):
        return Fraction(value)
    if isinstance(value, float | sympy.Float):
        return float(value)
    return as_written(value) if isinstance(value, sympy.Expr) and not value.is_Matrix else None


def _alternatives(condition: Any) -> list[list[_Comparison]]:
    """The condition holds if all the comparisons of one list do. Lower bounds come first."""
    import sympy

    def comparisons(conjunction: Any) -> list[Any]:
        found = [] if conjunction is sympy.true else sympy.And.make_args(conjunction)
        return sorted(sympy.ordered(found), key=lambda relation: relation.rel_op.startswith("<"))

    options = list(map(comparisons, sympy.ordered(sympy.Or.make_args(condition))))
    if len(condition.free_symbols) == 1 and all(c.rhs.is_number for option in options for c in option):
        options.sort(key=lambda option: [c.rhs.evalf(30) for c in option])
    return [
        [_Comparison(cast(Result, _formula(c.lhs)), c.rel_op, cast(Result, _formula(c.rhs))) for c in option]
        for option in options
    ]


def _joined(items: Iterable[Inlines], separator: Inline) -> Inlines:
    return tuple(part for item in items for part in (separator, *item))[1:]


def _figure(value: Result) -> Figure:
    return Figure(value, parts.SENTENCE_ROOM)


def _conjunction(option: list[_Comparison]) -> Inlines:
    if [c.relation[0] for c in option] == [">", "<"] and option[0].left == option[1].left:
        low, high = option
        opening = _figure(low.right), _RELATIONS[low.relation.replace(">", "<")]
        return (*opening, _figure(high.left), _RELATIONS[high.relation], _figure(high.right))
    return _joined(((_figure(c.left), _RELATIONS[c.relation], _figure(c.right)) for c in option), " and ")


def _inline(value: Any) -> Inlines:
    if (formula := _formula(value)) is not None:
        return (_figure(formula),)
    if isinstance(value, Mapping):
        return ("{", *_joined(((*_inline(key), ": ", *_inline(part)) for key, part in value.items()), ", "), "}")
    if isinstance(value, tuple | list):
        return ("(", *_joined(map(_inline, value), ", "), ")")
    return (str(value),)


def ranking_line(ranking: Iterable[Iterable[str]]) -> Inlines:
    groups = (_joined(((label,) for label in group), _RELATIONS["=="]) for group in ranking)
    return _joined(groups, _RELATIONS[">"])


def cases_report(cases: Cases, title: str = "By cases", spell: Callable[[Any], Inlines] = _inline) -> Document:
    document: Document = [Heading(title, 1)]
    if len(cases) > 1:
        count = parts.plural(len(cases), "case")
        document.append(Paragraph(f"There are {count}. Wherever the symbols' assumptions hold, exactly one applies."))
    for condition, value in cases:
        options = _alternatives(condition)
        opening = ("Always",) if options == [[]] else ("If ", *_joined(map(_conjunction, options), ", or if "))
        document += _piece(opening, value, spell)
    return document


def _piece(opening: Inlines, value: Any, spell: Callable[[Any], Inlines]) -> list[Block]:
    if isinstance(value, Outcome):
        cost = _figure(working_of(value).distance_squared)
        return [Paragraph((*opening, ": the squared distance is ", cost, ".")), parts.matrix_equation(value.matrix)]
    if isinstance(value, Matrix):
        return [Paragraph((*opening, ":")), parts.matrix_equation(value)]
    return [Paragraph((*opening, ": ", *spell(value)))]


def cases_data(cases: Cases, matrix: Matrix, subject: str) -> Data:
    return {
        **envelope("cases"),
        "kind": matrix.kind,
        "arithmetic": matrix.arithmetic,
        "labels": matrix.labels,
        "symbols": declarations(matrix) if matrix.symbols else [],
        "of": subject,
        "cases": [{**_condition_data(condition), "value": _value_data(value)} for condition, value in cases],
    }


def _condition_data(condition: Any) -> Data:
    options = _alternatives(condition)
    texts = (" and ".join(f"{forms.text(c.left)} {c.relation} {forms.text(c.right)}" for c in o) for o in options)
    return {
        "condition": " or ".join(texts) or "true",
        "any_of": [
            [{"left": number_data(c.left), "relation": c.relation, "right": number_data(c.right)} for c in option]
            for option in options
        ],
    }


def _value_data(value: Any) -> Any:
    if isinstance(value, Outcome):
        return {
            "distance_squared": number_data(working_of(value).distance_squared),
            "weights": numbers_data(shown_weights(value.matrix)),
            "matrix": matrix_data(value.matrix),
        }
    if isinstance(value, tuple):
        return list(map(_value_data, value))
    return value if (formula := _formula(value)) is None else number_data(formula)
