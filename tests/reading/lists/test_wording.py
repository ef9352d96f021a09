import pytest
from outlines import notes_of, outline

import exactpc as pc

SCALE = "5,3,1,3,5"


def asked(wording, answers):
    return ",".join(["Name", *(wording.format(*pair) for pair in ("xy", "xz", "yz"))]) + f"\nIda,{answers}"


@pytest.mark.parametrize(
    "text",
    [
        asked("{} is more important than {}", "3,1/5,1"),
        asked("How much more or less important is {} than {}?", "3,1/5,1"),
        asked("How much less costly is {} than {}?", "3,1/5,1"),
        asked("{}.vs.{}", "3,1/5,1"),
        asked("Compare [{}|{}]", "3,1/5,1"),
        asked("{0} vs {1} (9 = {0}; 1/9 = {1})", "3,1/5,1"),
        asked("{0} vs {1} (A or B),{0} vs {1} (scale)", "A,3,B,5,A,1"),
        asked("Which would you give up: {} or {}?,How much?", "y,3,x,5,y,1"),
        asked("Which is better: {} or {}?,How much?", "x,3 - Moderate importance,z,Strong (5),y,1 = Equal"),
        "No,Pair,Ida,Mean\n1,x vs y,3,3\n2,x vs z,1/5,1/5\n3,y vs z,1,1",
        "A,B,B/A\nx,y,1/3\nx,z,5\ny,z,1",
        "A,B,How much more important is B than A?\nx,y,1/3\nx,z,5\ny,z,1",
        "column,row,value\ny,x,3\nz,x,1/5\nz,y,1",
        "A,B,Not preferred,Value\nx,y,y,3\nx,z,x,5\ny,z,,1",
        "i,j,A,B,More important? A or B,Scale (1-9)\n1,2,x,y,A,3\n1,3,x,z,B,5\n2,3,y,z,A,1",
        "Pair,Left,Right\nx vs y,3,1\nx vs z,1,5\ny vs z,1,1",
        "A,B,Value\nx,y,3\n,z,1/5\ny,z,1",
        f"A,{SCALE},B\nx,,✓,,,,y\n,,,,,✓,z\ny,,,✓,,,z",
        f"Pair,{SCALE}\nx vs y,,✓\nx vs z,,,,,✓\ny vs z,,,✓",
        f",B is less important,,,A is less important\nA,{SCALE},B\nx,,✓,,,,y\nx,,,,,✓,z\ny,,,✓,,,z",
    ],
)
def test_one_matrix_in_many_wordings(file, text):
    assert outline(file(text)).split(" | ")[0].removeprefix("Ida: ") == "x,y,z = 3 1/5 1"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (asked("How much less important is {} than {}?", "3,5,2"), "loses by"),
        (asked("Which is less costly: {} or {}?,How much?", "x,3,z,5,y,2"), "winner or the loser"),
        (asked("{0} vs {1} (1 = {0}; 9 = {1})", "3,5,2"), "no ratios"),
        (asked("{0} vs {1} [{0}],{0} vs {1} [{1}]", "3,1,1,5,1,1"), "one side of a judgment"),
        (asked("{} vs {}", "x 3,z 5,y 2"), "B2 has 'x 3'"),
        (asked("{} vs {}", "3,5,2\nSide,1,2,1"), "'Side' seem to be the sides"),
        ("A,B,Verdict,Value\nx,y,x is better,3\nx,z,z is better,5\ny,z,y is better,2", "'Verdict' points to one"),
        (f",,B preferred,,,A preferred\nA,B,{SCALE}\nx,y,,✓", "'B preferred' in C1"),
        (",y,z\nx,3,5\ny,,2", "triangle without its diagonal"),
        (",x,y,z\nx,,3,(5)\ny,,,2\nz,,,", "is not a number"),
        ("<table><tr><td>1</td></tr></table>", "HTML"),
    ],
)
def test_what_would_be_misread_is_refused(file, text, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read_all(file(text))


def test_numbered_points_of_a_scale_get_a_hint(file):
    assert "1 to 17" in notes_of(file(asked("{} vs {}", "7,13,9")))
    assert "1 to 17" not in notes_of(file(asked("{} vs {}", "7,13,1/9")))


def test_a_caption_below_names_the_grid_above_it(file):
    path = file(",x,y\nx,1,3\ny,1/3,1\nTable 1: Fare\n\n,x,y\nx,1,5\ny,1/5,1\nTable 2: Speed")
    assert outline(path) == "Table 1: Fare: x,y = 3 | Table 2: Speed: x,y = 5"


def test_judgments_among_missing_pairs_make_no_second_matrix(file):
    assert pc.read(file("1,1/9,,,1/9,1\n,1,1,1/9,1,1\n,,1,1,1/9,\n,,,1,1,9\n,,,,1,9\n,,,,,1")).n == 6


def test_the_weights_of_experts_are_no_judgments(file):
    path = file("expert,weight,a,b,value\nIda,0.7,x,y,3\nIda,0.7,x,z,5\nOle,0.3,x,y,2\nOle,0.3,x,z,4")
    assert [(M["x", "y"], M["x", "z"]) for M in pc.read_all(path)] == [(3, 5), (2, 4)]
    assert "'weight'" in notes_of(path, pick="Ida")
