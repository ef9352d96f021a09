import re
from fractions import Fraction

import pytest

from exactpc.output.formats.document import Equation, Equations, Grid, Math
from exactpc.output.formats.figures import Figure
from exactpc.output.formats.report import Report


@pytest.mark.parametrize(
    ("values", "texts"),
    [
        ([0.0146, 0.0034113, Fraction(1, 3)], ["≈0.01460", "≈0.00341", "1/3"]),
        ([-12.5, 0.0, 0.00099996], ["≈-12.500000", "≈0", "≈0.001000"]),
        ([0.25, 3e-9], ["≈2.5000e-1", "≈3.0000e-9"]),
        ([1.5, 2e12], ["≈1.5000e+0", "≈2.0000e+12"]),
        ([0.25, 0.5], ["≈0.2500", "≈0.5000"]),
    ],
)
def test_a_column_and_a_matrix_have_one_number_format(values, texts):
    column = Grid(["", "x"], [["a", Figure(value)] for value in values])
    matrix = Equations([Equation(Math("M", "M"), [list(map(Figure, values))])])
    for report in (Report([column]), Report([matrix])):
        assert re.findall(r"≈[-\d][\d.e+-]*|1/3", report.to_text()) == texts
        for source in (report.to_latex(), report.to_markdown()):
            assert source.count(r"\times10") == sum("e" in text for text in texts)
