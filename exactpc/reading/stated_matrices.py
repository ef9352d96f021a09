"""The matrices of files that state what they mean: other programs' models, and what the package saved."""

from collections.abc import Iterator, Sequence
from functools import partial

from exactpc.arithmetic import algebra, intake, logarithms, parsing
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.errors import LimitError, MatrixError, quote, quote_all
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.reading.judgments.raw import Found, RawMatrix, listed_grid
from exactpc.reading.names import named
from exactpc.reading.sources.cells import label_key
from exactpc.reading.sources.models import Model, ModelNode, Preference
from exactpc.reading.sources.saved import shift_name
from exactpc.reading.sources.spelling import read_cell


def model_matrices(model: Model) -> Iterator[Found]:
    """Scores are no matrix. An R function stands for one, which is refused when it is asked for."""
    first_places = {id(node): path for path, node in reversed(list(model.goal.walk()))}
    for path, node in model.goal.walk():
        for preference in node.preferences if first_places[id(node)] == path else ():
            if preference.form not in ("scores", "priorities") and not _is_lone_child(node, preference):
                parts = named(preference.who, "expert") + named(node.name, "criterion")
                grid = partial(_grid, node, preference)
                yield Found(parts, len(_labels(node, preference)), grid, partial(str, preference.place), path=path)


def score_notes(model: Model) -> list[str]:
    """For those who read the matrices alone. A decision uses the scores too."""
    nodes = (node for _, node in model.goal.walk())
    scored = [node.name for node in nodes if any(item.form in ("scores", "priorities") for item in node.preferences)]
    return [f"The direct scores under {quote_all(scored, 4)} are no matrices."] * bool(scored)


def model_notes(model: Model) -> list[str]:
    unused = [field for field in model.unused if field.lower() != "description"]
    return score_notes(model) + [f"Took nothing from the model's fields {quote_all(unused, 4)}."] * bool(unused)


def _is_lone_child(node: ModelNode, preference: Preference) -> bool:
    return len(node.children) == 1 and preference.form == "matrix" and len(preference.rows) == 1


def _labels(node: ModelNode, preference: Preference) -> list[str]:
    if node.children or preference.form != "pairs":
        return [child.name for child in node.children]
    return list(dict.fromkeys(label for row in preference.rows for label in row[:2]))


def _grid(node: ModelNode, preference: Preference) -> RawMatrix:
    labels, rows = _labels(node, preference), preference.rows
    if preference.form == "function":
        raise MatrixError(
            f"{quote(node.name)} has a {rows[0][0]} on {preference.place}. That is an R function, which is never run. "
            "Write its judgments out under 'pairwise'."
        )
    if preference.form == "matrix":
        if {len(rows), *map(len, rows)} != {len(labels)}:
            raise MatrixError(
                f"The matrix {preference.place} must have a row and a column for each of {quote_all(labels)}. "
                "Add or remove some."
            )
        return RawMatrix([list(map(read_cell, row)) for row in rows], labels)
    known = {label_key(label): label for label in labels}
    if strange := [label for row in rows for label in row[:2] if label_key(label) not in known]:
        raise MatrixError(
            f"{quote(strange[0])} on {preference.place} is not among the children of {quote(node.name)}, which are "
            f"{quote_all(labels)}. Correct the name."
        )
    judgments = [(known[label_key(first)], known[label_key(second)], read_cell(x)) for first, second, x in rows]
    return listed_grid(judgments, [(x, x) for x in labels])


def shifted(given: Matrix, shifts: Sequence[Sequence[str]]) -> Matrix:
    """`shifts` has the pieces of each alternative's factor."""
    amounts = []
    for k, pieces in enumerate(shifts):
        try:
            amount = logarithms.total(intake.additive_form(parsing.parse(piece), given.kind) for piece in pieces)
            algebra.checked(amount if given.kind == "additive" else algebra.exp(amount))
        except BadNumberError as problem:
            error = LimitError if isinstance(problem, TooLargeError) else MatrixError
            raise error(f"The factor {shift_name(k)} {problem}.") from None
        amounts.append(amount)
    table, mean = table_of(given), logarithms.total(amounts) / given.n
    return with_table(given, table.reweighted([w + (d - mean) for w, d in zip(table.weights, amounts, strict=True)]))
