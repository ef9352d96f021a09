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


@pytest.mark.parametrize("text", [asked("{} vs {}", "7,13,9\nOle,2,9,4"), "a,b,value\nx,y,7\nx,z,13\ny,z,9"])
def test_numbered_points_of_a_scale_are_refused_until_called_ratios(file, text):
    for pick in (1, text.count("Ole") + 1):
        with pytest.raises(pc.MatrixError, match=r"1 to 17.*C[23] has '13'.*--map"):
            pc.read(file(text), pick=pick)
    assert pc.read(file(text), "multiplicative", pick=1)["x", "z"] == 13


@pytest.mark.parametrize("head", ["a,b,ratio", "winner,loser,value"])
def test_headings_may_say_that_large_values_are_ratios(file, head):
    assert outline(file(f"{head}\nx,y,7\nx,z,13\ny,z,9")) == "x,y,z = 7 13 9"


@pytest.mark.parametrize(
    "text",
    [
        "Name,x vs y,x vs z,y vs z,Q7\nIda,3,5,2,1\nOle,2,4,3,2",
        "Name,Q7,x vs y,x vs z,y vs z\nIda,1,3,5,2\nOle,2,2,4,3",
        "Name,x vs y,Q7\nIda,3,1\nOle,2,2",
        "Q7,x vs y\n1,3\n2,2\n1,4",
        "a,b,value,Q7\nx,y,3,1\nx,z,5,2\ny,z,1,0",
        "a,b,value,Q7\nx,y,3,1.0\nx,z,5,2.0\ny,z,2,1",
    ],
)
def test_side_codes_under_a_meaningless_heading_are_refused(file, text):
    with pytest.raises(pc.MatrixError, match="column 'Q7'"):
        pc.read_all(file(text))


@pytest.mark.parametrize(("head", "last"), [("Region", "3"), ("Note", "3"), ("Q7", "1/3")])
def test_codes_that_are_no_sides_are_left_out(file, head, last):
    path = file(f"No,{head},x vs y,x vs z\n1,1,3,5\n2,2,2,{last}")
    assert [M["x", "y"] for M in pc.read_all(path)] == [3, 2]
    path = file(f"No,x vs y,x vs z,{head}\n1,3,5,1\n2,2,{last},2")
    assert [M["x", "y"] for M in pc.read_all(path)] == [3, 2]


def test_two_spellings_of_an_expert_get_a_note(file):
    path = file("expert,a,b,value\nIda,x,y,3\nIDA.,x,z,5\nOle,x,y,2\nOle,x,z,4")
    assert "'Ida' and 'IDA.' as two names" in notes_of(path, pick=1)


def test_brackets_in_a_fraction_or_after_a_sign(file):
    assert pc.read(file(",x,y\nx,1,1/(4)\ny,(8)/(2),1"))["y", "x"] == 4
    A = pc.read(file("0,-(2),-(1/2)\n2,0,1\n0.5,-1,0"))
    assert [str(x) for x in A.to_list()[0]] == ["0", "-2", "-1/2"]


@pytest.mark.parametrize(
    "text",
    [
        "expert,weight,a,b,value\nIda,0.7,x,y,3\nOle,0.3,x,y,2",
        "expert,weight,a,b,rating\nIda,0.7,x,y,3\nIda,0.7,x,z,5\nOle,0.3,x,y,2\nOle,0.3,x,z,4",
        "expert,weight,a,b,rating\nIda,NaN,x,y,3\nIda,0.7,x,z,5\nOle,0.3,x,y,2\nOle,0.30,x,z,4",
        "Name,a,b,Score,Share\nIda,x,y,3,2\n,x,z,5,\nOle,x,y,2,1\n,x,z,4,",
        "expert,Expert weight,a,b,value\nIda,0.7,x,y,3\nOle,0.3,x,y,2",
    ],
)
def test_a_decision_beside_the_weights_of_its_experts(file, text):
    with pytest.warns(pc.ReadingWarning, match="give their shares"):
        group = pc.read_decision(file(text))
    assert {name: M["x", "y"] for name, M in group.members.items()} == {"Ida": 3, "Ole": 2}


def test_numbered_points_of_a_scale_get_a_hint(file):
    assert "1 to 17" in notes_of(file(asked("{} vs {}", "3,12,4")))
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
