import pytest
from outlines import notes_of, outline

import exactpc as pc

MAIN = ",a,b,c\na,1,3,5\nb,1/3,1,2\nc,1/5,1/2,1\n"


def grid(value, corner=""):
    return f"{corner},p,q\np,1,{value}\nq,1/{value},1\n"


FOUR = "Ida: Fare: p,q = 2 | Ida: Speed: p,q = 3 | Ole: Fare: p,q = 4 | Ole: Speed: p,q = 5"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"Study\nIda\nFare\n{grid(2)}Speed\n{grid(3)}\nOle\nFare\n{grid(4)}Speed\n{grid(5)}", FOUR),
        (f"Ida\n{grid(2, 'Fare')}{grid(3, 'Speed')}Ole\n{grid(4, 'Fare')}{grid(5, 'Speed')}", FOUR),
        (f"Expert:,Ida\nFare\n{grid(2)}Speed\n{grid(3)}Expert:,Ole\nFare\n{grid(4)}Speed\n{grid(5)}", FOUR),
        (
            "Ida\nFare,,,,Speed\n,p,q,,,p,q\np,1,2,,p,1,3\nq,,1,,q,,1\nOle\nFare,,,,Speed\n,p,q,,,p,q\np,1,4,,p,1,5\nq,,1,,q,,1",
            FOUR,
        ),
        (
            "Expert,Aspect,Option,p,q\nIda,Fare,p,1,2\n,,q,,1\n,Speed,q,,1\n,,p,1,3\nOle,Fare,p,1,4\n,,q,,1\n,Speed,p,1,5\n,,q,,1",
            FOUR,
        ),
        ("Fare\n,,,,p,q\n,,,p,1,3\n,,,q,1/3,1", "Fare: p,q = 3"),
        (
            f"Fare\nUpper triangle first\n{grid(2)}Speed\nUpper triangle first\n{grid(3)}",
            "Fare: p,q = 2 | Speed: p,q = 3",
        ),
        (f"My study\nUse of space\n{grid(2)}", "Use of space: p,q = 2"),
        ("a,b,c,\n1/5,1/2,1,c\n1,3,5,a\n1/3,1,2,b", "c,a,b = 1/5 1/2 3"),
        ("---,3,5\n1/3,---,2\n,,---", "e1,e2,e3 = 3 5 2"),
    ],
)
def test_names_and_labels(file, text, expected):
    assert outline(file(text)) == expected


@pytest.mark.parametrize(
    "table",
    [
        "Item,Rounded,Rank\na,1,1\nb,0,1\nc,0,3",
        "Item,Rounded,Rank\na,1,1\nb,0,1",
        ",Picked,Flag\nx,1,0\ny,0,1",
        "1,1\n1,1\n0.2,3",
        "Item,Score,Rank\nx,1,2\ny,0.5,1",
        ",Min,Max\nx,1,5\ny,0,1",
        ",Min,Max\nx,1,1\ny,1,1",
        "Expert,Round,Vote\nIda,1,3\nOle,,1",
        ",Old,New\nx,0,2\ny,3,0",
    ],
)
def test_a_side_table_is_no_matrix(file, table):
    path = file(f"{MAIN}\n{table}")
    assert outline(path) == "a,b,c = 3 5 2"
    assert "Left out the unexplained cells" in notes_of(path)


@pytest.mark.parametrize("top", ["C1,C2", "A,B", "1,2", "Cst,Rng.", "Cost,Rnage"])
def test_a_small_matrix_may_have_its_labels_shortened_on_top(file, top):
    assert outline(file(f"{MAIN}\n,{top}\nCost,1,3\nRange,,1")) == "a,b,c = 3 5 2 | Cost,Range = 3"


def test_a_side_table_does_not_stand_in_for_judgments_that_were_not_understood(file):
    path = file("a,b,value\nx,y,3\nx,z,5\n\n,Min,Max\nx,1,5\ny,0,1")
    with pytest.raises(pc.MatrixError, match="B6:C7 seems to be a side table"):
        pc.read(path)
    assert pc.read(path, range="1:3")["x", "y"] == 3


def test_a_column_that_may_reverse_a_grid(file):
    with pytest.raises(pc.MatrixError, match="'Reversed'"):
        pc.read(file(",a,b,Reversed\na,1,3,no\nb,1/3,1,yes"))


@pytest.mark.parametrize(
    "text",
    [
        "a,b,l,m,u\nx,y,2,3,4\nx,z,4,5,6",
        ",a,,,b,,\n,l,m,u,l,m,u\na,1,1,1,2,3,4\nb,0.25,0.33,0.5,1,1,1",
        "a,1,1,1,2,3,4\nb,0.25,0.33,0.5,1,1,1",
        "[[(1,1,1),(2,3,4)],[(1/4,1/3,1/2),(1,1,1)]]",
        ";a;b\na;1;(2,3,4)\nb;(1/4,1/3,1/2);1",
        ",a,b\na,(1,1,1),(2,3,4)\nb,(1/4,1/3,1/2),(1,1,1)",
        'Who,a vs b\nIda,"(2,3,4)"',
    ],
)
def test_fuzzy_judgments_are_refused_by_name(file, text):
    with pytest.raises(pc.MatrixError, match="fuzzy"):
        pc.read(file(text))


def test_a_pick_by_the_nearest_name_or_the_number_comes_first(file):
    path = file("Expert,Criterion,a,b,value\n2,Fare,x,y,3\n1,Speed,x,y,4")
    assert [pc.read(path, pick=pick)["x", "y"] for pick in ("2", 2, "speed", "2: Fare", "fare: 2")] == [3, 4, 4, 3, 3]
    path = file(f"Fare\nFill in the upper cells\n{grid(2)}Speed\n{grid(3)}")
    assert pc.read(path, pick="Fare") == pc.read(path, pick="Fill in the upper cells") == pc.read(path, pick=1)
