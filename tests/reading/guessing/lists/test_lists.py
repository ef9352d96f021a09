from fractions import Fraction

import pytest
from files import LABELLED, described

import exactpc as pc


def listed(heading, codes, template="{a},{b},{side},{value}"):
    rows = zip("aab", "bcc", codes.split("|"), (3, 5, 2), strict=True)
    lines = [template.format(a=a, b=b, side=side, value=value) for a, b, side, value in rows]
    return "\n".join([template.format(a="One", b="Other", side=heading, value="Value"), *lines])


@pytest.mark.parametrize(
    "template", ["{a},{b},{side},{value}", "{a},{side},{b},{value}", "{side},{a},{b},{value}", "{a},{b},{value},{side}"]
)
@pytest.mark.parametrize(
    ("heading", "codes"),
    [
        ("Preferred", "b|a|c"),
        ("Preferred", "2|1|2"),
        ("Preferred", "Other|One|Other"),
        ("more_important", "R|L|R"),
        ("Less important", "a|c|b"),
        ("Direction", "<|>|<"),
        ("Kierunek", "<|>|<"),
        ("x", "right|left|right"),
    ],
)
def test_a_column_that_tells_the_preferred_side(file, template, heading, codes):
    assert described(pc.read(file(listed(heading, codes, template))))["upper"] == [["1/3", "5"], ["1/2"]]


@pytest.mark.parametrize(
    ("text", "upper"),
    [
        (listed("Preferred", "2|2|2"), "1/3 1/5 1/2"),
        (listed("Remark", "yes|no|yes"), "3 5 2"),
        (listed("Expert", "B|B|B"), "3 5 2"),
        ("A,B,Preferred,How much\nx,y,2,3\nx,z,1,5\ny,z,2,2", "1/3 5 1/2"),
        ("A,B,Preferred,Value\nA,B,B,3\nA,C,B,5\nB,C,B,2", "1/3 1/5 1/2"),
        ("Choice A,Choice B,Which criterion is more important?,Value\nx,y,y,3\nx,z,x,5\ny,z,z,2", "1/3 5 1/2"),
        ("Expert,Winner,Loser,Value\nAnn,x,y,3", "3"),
        ("Item 1,Wichtiger,Item 2,Value\nx,B,y,3\nx,equal,z,1\ny,A,z,2", "1/3 1 2"),
        ("No.,a,b,value\n1,x,y,3\n2,y,z,2", "3 None 2"),
        ("x,vs,y,3\nx,vs,z,5\ny,vs,z,2", "3 5 2"),
        ("x,is less important than,y,3\nx,is preferred to,z,5\ny,is worse than,z,2", "1/3 5 1/2"),
        ("value,b,a\n3,y,x\n5,z,x\n2,z,y", "3 5 2"),
        ("Choice 1,Winner,Choice 2,Value\nx,Choice 2,y,3", "1/3"),
        ("Loser,Winner,Value\nx,y,3\nx,z,5\ny,z,2", "1/3 1/5 1/2"),
        ("Topic,Preferred,Over,Value\nT,x,y,3\nT,z,x,5\nT,y,z,2", "3 1/5 2"),
        ("Name,x vs y,x - z,y vs z\nAnn,3,1/5,2", "3 1/5 2"),
        (",#1,#2,#3\n#1,1,3,5\n#2,1/3,1,2\n#3,1/5,1/2,1", "3 5 2"),
        (";%a;%b\n%a;1;3\n%b;1/3;1", "3"),
        ("id,x vs y,x vs z,y vs z\n#1,3,5,2", "3 5 2"),
    ],
)
def test_columns_that_could_be_taken_for_others(file, text, upper):
    assert " ".join(map(" ".join, described(pc.read(file(text)))["upper"])) == upper


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (listed("Preferred", "b|a|"), "'b' against 'c'.*C4 has ''"),
        (listed("Preferred", "b|a|cc"), "'b' against 'c'.*has 'cc'.*Write 'b' or 'c'"),
        (listed("Wybór", "b|a|cc"), "has 'cc'"),
        (listed("Preferred", "b|a|equal"), "C4 says that 'b' and 'c' are equal"),
        (listed("Preferred", "yes|no|yes"), "has 'yes'"),
        (listed("Preferred", "1|0|1"), "has '0'"),
        ("A,B,Preferred,Value\nx,y,y,1/3\nx,z,x,5\ny,z,y,2", "'1/3' has a direction of its own"),
        ("A,B,Preferred,Value\nA,B,B,3\nA,C,A,5\nB,C,B,2", "side 'B' may be a name.*Write 'left' or 'right'"),
        ("a,b,value\nCost,Range,high\nCost,Style,5\nRange,Style,2", "'high' is not a number"),
        ("Cost,Range,about 3\nCost,Style,5\nRange,Style,2", "'about 3' is not a number"),
        (listed("Strona", "P|L|P"), "only 'l' and 'p'"),
        (listed("Strona", "2|1|2"), "only '1' and '2'"),
        ("id,x vs y,x vs z,y vs z\nAnn,3,5,-2", "'y' against 'z' is '-2'.*write 1/x"),
        (f"Ann\n{LABELLED}\nBob\n,a,b,c\na,1,2,4\nc,1/4,1/3,1", r"2 \('Bob'\).*line 9 has no row for 'b'"),
    ],
)
def test_what_could_reverse_or_lose_judgments_is_refused(file, text, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read_all(file(text))


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("x and z,x vs y,y vs z\n5,3,2", "Took no judgments from the numbers under 'x and z'."),
        (listed("Strona", "P|P|P"), "Read the column 'Strona' as the names of matrices."),
        (
            listed("Preferred", "1|1|1"),
            "Read the column 'Preferred' as 1 for the first alternative and 2 for the second.",
        ),
        (",a,b,Sum\na,1,2,3\nb,.5,1,1.5\nCR,0", "Ignored the numbers beside the matrix, and on line 4."),
    ],
)
def test_notes_name_what_was_set_aside(file, text, note):
    assert note in pc.read(file(text)).notes


def test_respondents_who_compare_one_pair(file):
    found = pc.read_all(file("Expert,A,B,Preferred,Value\nAnn,x,y,x,3\nBob,x,y,y,3"))
    assert [(M.name, M["x", "y"]) for M in found] == [("Ann", 3), ("Bob", Fraction(1, 3))]
