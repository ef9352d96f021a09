import pytest
from outlines import notes_of

import exactpc as pc

openpyxl = pytest.importorskip("openpyxl")

TRIANGLE = [[None, "x", "y", "z"], ["x", 1, 3, 5], ["y", None, 1, 2], ["z", None, None, 1]]
LIST = [["a", "b", "value"], ["x", "y", 3], ["x", "z", 5], ["y", "z", 2]]
SURVEY = [["Name", "x vs y", "x vs z", "y vs z"], ["Ida", 4, 3, 2]]


@pytest.fixture
def book(tmp_path):
    def make(rows, *cells, colour=None, shown="General"):
        workbook = openpyxl.Workbook()
        for row in rows:
            workbook.active.append(row)
        for cell in cells:
            workbook.active[cell].font = openpyxl.styles.Font(color=colour)
            workbook.active[cell].number_format = shown
        workbook.save(tmp_path / "m.xlsx")
        return tmp_path / "m.xlsx"

    return make


@pytest.mark.parametrize("rows", [TRIANGLE, LIST, SURVEY])
def test_a_format_is_refused_and_a_colour_noted(book, rows):
    for shown in ('"1/"0', r"\1\/General", '[Red]"1:"#', "-0"):
        with pytest.raises(pc.MatrixError, match="C2 holds 3, but its number format"):
            pc.read(book(rows, "C2", shown=shown))
    for look in ({"colour": "FF0000"}, {"shown": "[Red]0"}):
        assert "differ in font colour" in notes_of(book(rows, "C2", **look))


def test_one_respondent_may_have_the_colour_throughout(book):
    path = book([*SURVEY, ["Ole", 2, 3, 4]], "B3", "C3", "D3", colour="FF0000")
    assert "B2 and B3 differ in font colour" in notes_of(path, pick="Ole")


def test_harmless_looks_pass(book):
    for shown in ("# ?/?", "0.00", '0":1"', "0;[Red]-0", '_-* #,##0_-;-* #,##0_-;_-* "-"_-'):
        assert "colour" not in notes_of(book(LIST, "C2", colour="000000", shown=shown))
    assert "colour" not in notes_of(book(LIST, "C1", "C2", "C3", "C4", colour="0000FF"))
    assert "colour" not in notes_of(book(TRIANGLE, "B2", "C3", "D4", colour="FF0000"))
    assert "colour" not in notes_of(book([*LIST[:3], ["y", "z", 0.5]], "C2", colour="FF0000"))
