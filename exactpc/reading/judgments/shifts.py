"""Apply the factors of a matrix that was saved in the factored format."""

from collections.abc import Sequence

from exactpc.arithmetic import algebra, intake, logarithms, parsing
from exactpc.arithmetic.algebra import BadNumberError, TooLargeError
from exactpc.errors import LimitError, MatrixError
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of, with_table
from exactpc.reading.sources.saved_formats import shift_name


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
