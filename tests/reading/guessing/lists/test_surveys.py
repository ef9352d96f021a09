import random
from fractions import Fraction
from itertools import combinations

import pytest
from outlines import notes_of, outline

import exactpc as pc

IDA = "Ida: Rent,Noise,Light = 1/3 5 1/2"
THREE = "Name,Rent vs Noise,Rent vs Light,Noise vs Light"
BY_CRITERION = "Ida: Fare: Bus,Tram = 3 | Ida: Speed: Bus,Tram = 1/5"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Name,Preferred,Rent vs Noise,Preferred,Rent vs Light,Preferred,Noise vs Light\nIda,Noise,3,Rent,5,Light,2",
            IDA,
        ),
        ("Name,Rent vs Noise,Seite,Rent vs Light,Seite,Noise vs Light,Seite\nIda,3,R,5,L,2,R", IDA),
        *(
            (f"Name,Rent vs Noise,{h},Rent vs Light,{h},Noise vs Light,{h}\nIda,3,Noise,5,Rent,2,Light", IDA)
            for h in ("Note", "Most important", "Criterion")
        ),
        ("Name,Which: x or y?,Weight,Which: x or z?,Weight\nIda,y,4,x,2", "Ida: x,y,z = 1/4 2 ?"),
        ("Name,x vs y,Confidence,x vs z,Confidence\nIda,3,4,5,2", "Ida: x,y,z = 3 5 ?"),
        (THREE + ",Winner 1,Winner 2,Winner 3\nIda,3,5,2,noise,rent,light", IDA),
        ("Name,Rent vs Noise (side),Rent vs Noise (strength)\nIda,Noise,3", "Ida: Rent,Noise = 1/3"),
        ("Name,Rent vs Noise,Rent vs Noise\nIda,Noise,3", "Ida: Rent,Noise = 1/3"),
        ("Name,Rent vs Noise,How much,Rent vs Light,How much\nIda,Noise,3,Equal,", "Ida: Rent,Noise,Light = 1/3 1 ?"),
        ("Name,Which is less important: Rent or Noise?,By how much?\nIda,Noise,4", "Ida: Rent,Noise = 4"),
        ("Name,Is Rent or Noise more important?,Strength\nIda,Noise,4", "Ida: Rent,Noise = 1/4"),
        ('Name,"Between Rent and Noise, which matters more?",By how much?\nIda,Noise,4', "Ida: Rent,Noise = 1/4"),
        (
            "Name,Which: More space or Cost of rent?,By how much?\nIda,Cost of rent,4",
            "Ida: More space,Cost of rent = 1/4",
        ),
        ("Name,Which matters more: Rent or Noise?,By how much?\nIda,2,4", "Ida: Rent,Noise = 1/4"),
        ("Who,Bus vs Tram (w.r.t. Fare),Bus vs Tram with respect to Speed\nIda,3,1/5", BY_CRITERION),
        ('Who,"In terms of Fare, Bus vs Tram","In terms of Speed, Bus vs Tram"\nIda,3,1/5', BY_CRITERION),
        ("Who,Fare: Bus vs Tram,Speed: Bus vs Tram\nIda,3,1/5", BY_CRITERION),
        ("Who,Fare [Bus vs Tram],Speed [Bus vs Tram]\nIda,3,1/5", BY_CRITERION),
        ("Who,Bus vs Tram for Fare,Bus vs Tram for Speed\nIda,3,1/5", BY_CRITERION),
        (",Fare,Speed\nWho,Bus vs Tram,Bus vs Tram\nIda,3,1/5", BY_CRITERION),
        ("Who,Criterion,Bus vs Tram\nIda,Fare,3\n,Speed,1/5", BY_CRITERION),
        ("Question,Ida\nBus vs Tram wrt Fare,3\nBus vs Tram wrt Speed,1/5", BY_CRITERION),
        (
            "Who,Bus vs Tram (Fare),Bus vs Tram (Speed),Fare vs Speed\nIda,3,1/5,2",
            BY_CRITERION + " | Ida: Fare,Speed = 2",
        ),
        ("Who,Car (new) vs Car (old),Car (old) vs Bus\nIda,3,2", "Ida: Car (new),Car (old),Bus = 3 ? 2"),
        (
            "Who,How good is x vs y,How good is x vs z,How good is y vs z,How dear is p vs q,How dear is q vs r\nIda,3,2,4,5,6",
            "Ida: x,y,z = 3 2 4 | Ida: p,q,r = 5 ? 6",
        ),
        ("Group,Name,Age,a vs b\nG,Ida,33,3\nG,Ole,44,4", "G: Ida: a,b = 3 | G: Ole: a,b = 4"),
        (THREE + ",Highest degree,Overall favourite\nIda,1/3,5,1/2,MSc,Light", IDA),
        (THREE + "\nIda,1/3,5,1/2\nTotal,0.33,5,0.5", IDA),
        (THREE + "\nIda,3,NaN,1\nOle,#N/A,2,3", "Ida: Rent,Noise,Light = 3 ? 1 | Ole: Rent,Noise,Light = ? 2 3"),
    ],
)
def test_surveys(file, text, expected):
    assert outline(file(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Name,a vs b,Seite,a vs c,Seite\nIda,3,rechts,5,links", "column 'Seite'"),
        (THREE + ",Dir 1,Dir 2,Dir 3\nIda,3,5,2,2,1,2", "column 'Dir 1'"),
        (THREE + ",Reversed\nIda,3,5,2,yes", "column 'Reversed'"),
        (THREE + ",Preferred\nIda,3,5,2,Light", "'Preferred'.*no column does so for 'Rent vs Noise'"),
        ("Name,a vs b,a vs b strength,a vs c,a vs c strength\nIda,2,3,1,5", "column 'a vs b strength'"),
        ("Name,a vs b,a vs b [wie stark],a vs c,a vs c [wie stark]\nIda,2,3,1,5", "wie stark"),
        ("Name,x vs y,Preferred,x vs z,Preferred\nIda,3,yy,5,z", "C2 has 'yy'"),
        ("Name,x vs y,Preferred\nIda,1/3,y", "'1/3' has a direction of its own"),
        ("Name,Rent. vs Noise,Rent vs Light\nIda,3,2", "'Rent.' and 'Rent'"),
        ("Name,x vs y,Weight,x vs z,Weight\nIda,2,4,1,2", "column 'Weight'"),
        ("Name,Preferred,x vs y,Preferred\n3,,,5", "layout was not recognised"),
        (THREE + "\nIda,3,0,1", "'0' in cell C2"),
    ],
)
def test_what_could_change_the_answers_is_refused(file, text, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read_all(file(text))


def test_a_large_survey_with_sides_and_criteria(file):
    draw, labels = random.Random(1), ["Bus", "Tram", "Bike", "Car share", "On foot"]
    asked = [(criterion, *pair) for criterion in ("Fare", "Travel time") for pair in combinations(labels, 2)]
    answers = [[(draw.choice(pair), draw.randint(2, 9)) for _, *pair in asked] for _ in range(12)]
    header = "Timestamp;Name;" + ";".join(
        f"Regarding {c}, which is better: {a} or {b}?;By how much?" for c, a, b in asked
    )
    rows = [
        f"2024-05-01 10:00;R{k};" + ";".join(f"{side};{size}" for side, size in row) for k, row in enumerate(answers)
    ]
    found = {M.name: M for M in pc.read_all(file("\n".join([header, *rows])))}
    assert len(found) == 24
    for k, row in enumerate(answers):
        for (criterion, a, b), (side, size) in zip(asked, row, strict=True):
            assert found[f"R{k}: {criterion}"][a, b] == (size if side == a else Fraction(1, size))


SIGNED = "Who,a vs b,a vs c,b vs c\nIda,1,7,7\nOle,-3,4,-1"


def test_the_user_states_what_a_sign_means(file):
    assert outline(file(SIGNED), negative="left") == "Ida: a,b,c = 1 1/7 1/7 | Ole: a,b,c = 3 1/4 1"
    assert outline(file(SIGNED), negative="right") == "Ida: a,b,c = 1 7 7 | Ole: a,b,c = 1/3 4 1"
    assert outline(file(SIGNED), kind="additive") == "Ida: a,b,c = 1 7 7 | Ole: a,b,c = -3 4 -1"
    assert outline(file("a,b,value\nx,y,-3\nx,z,2"), negative="left") == "x,y,z = 3 1/2 ?"
    assert outline(file(",x,y\nx,1,-3\ny,3,1"), negative="right") == "x,y = 1/3"


@pytest.mark.parametrize("kind", [None, "multiplicative"])
@pytest.mark.parametrize("text", [SIGNED, "Who,a,b,value\nIda,x,y,3\nOle,x,y,-3"])
def test_a_row_without_a_minus_is_not_guessed(file, text, kind):
    with pytest.raises(pc.MatrixError, match=r"""'-3' in [BD]3.*negative="left\""""):
        pc.read(file(text), kind, pick="Ida")


def test_faults_in_signed_answers(file):
    for text, message in [("Who,a vs b\nIda,0", "'0' in cell B2"), (",x,y\nx,1,3\ny,2,1", "mirror contradicts")]:
        with pytest.raises(pc.MatrixError, match=message):
            pc.read(file(text), negative="left")
    with pytest.raises(pc.ArgumentError, match="'left', 'right'"):
        pc.read(file(SIGNED), negative="up")
    assert "no sign was read" in notes_of(file("Who,x vs y,Preferred\nIda,3,y"), negative="left")
