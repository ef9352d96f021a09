import pytest
from outlines import notes_of, outline

import exactpc as pc

SCALE = "Left,5,3,1,3,5,Right\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Expert,a,b,value\nIda,x,y,3\n,x,z,5\nOle,x,y,2\n,x,z,4", "Ida: x,y,z = 3 5 ? | Ole: x,y,z = 2 4 ?"),
        ("a,b,value,Expert\nx,y,3,Ida\nx,z,5\ny,z,2", "Ida: x,y,z = 3 5 2"),
        (
            "Expert,Criterion,a,b,value\nIda,Fare,x,y,3\n,,x,z,5\n,Speed,x,y,2\nOle,Fare,x,y,6",
            "Ida: Fare: x,y,z = 3 5 ? | Ida: Speed: x,y = 2 | Ole: Fare: x,y = 6",
        ),
        (
            "expert,criterion,a,b,value\nIda,,F,S,3\nIda,F,x,y,4\nOle,,F,S,6",
            "Ida: F,S = 3 | Ida: F: x,y = 4 | Ole: F,S = 6",
        ),
        (
            "Runde,Person,a,b,Wert\n1,Ida,x,y,3\n2,Ida,x,y,4\n1,Ole,x,y,5",
            "1: Ida: x,y = 3 | 2: Ida: x,y = 4 | 1: Ole: x,y = 5",
        ),
        (
            "Person,Thema,a,b,value\nIda,Fare,x,y,3\nIda,Speed,x,z,2\nOle,Fare,x,y,4\nOle,Speed,x,z,5",
            "Ida: Fare: x,y = 3 | Ida: Speed: x,z = 2 | Ole: Fare: x,y = 4 | Ole: Speed: x,z = 5",
        ),
        ("ID,Expert,a,b,value\n1,Ida,x,y,3\n2,Ida,x,z,3\n3,Ole,x,y,2", "Ida: x,y,z = 3 3 ? | Ole: x,y = 2"),
        ("Fare\na,b,value\nx,y,3\n\nSpeed\na,b,value\nx,y,1/3", "Fare: x,y = 3 | Speed: x,y = 1/3"),
        ("Pair,Preferred,Strength\nx vs y,y,3\nx vs z,x,5\ny vs z,z,2", "x,y,z = 1/3 5 1/2"),
        (
            "Expert,Pair,Value\nIda,x vs y wrt Fare,3\nIda,x vs y wrt Speed,2",
            "Ida: Fare: x,y = 3 | Ida: Speed: x,y = 2",
        ),
        *(
            (f"a,b,value,{h}\nx,y,3,y\nx,z,5,x\ny,z,2,z", "x,y,z = 1/3 5 1/2")
            for h in ("Who wins", "Note", "Criterion")
        ),
        ("a,b,value\nx,y,NaN\nx,z,5\ny,z,2", "x,y,z = ? 5 2"),
        ("Left,Right,Left wins by,Right wins by\nx,y,,3\nx,z,,5", "x,y,z = 1/3 1/5 ?"),
        ("Home,Away,Away loses by,Home loses by\nx,y,3,\nx,z,,5", "x,y,z = 3 1/5 ?"),
        ("A,B,A over B,B over A\nx,y,3,1/3\nx,z,1/5,5", "x,y,z = 3 1/5 ?"),
        ("Links,Vorteil,Vorteil,Rechts\nx,3,,y\nx,,5,z\nTotal,3,5", "x,y,z = 3 1/5 ?"),
        (",5,3,1,3,5,\nx,0,1,0,0,0,y\nx,0,0,0,0,1,z\ny,0,0,0,0,0,z", "x,y,z = 3 1/5 ?"),
        ("No,One,Other,5,3,Equal,3,5\n1,x,y,☐,☒,☐,☐,☐\n2,x,z,☐,☐,☐,☐,☒", "x,y,z = 3 1/5 ?"),
        ("p,5,3,1,3,5,q\n,,x,,,,\np,5,3,1,3,5,r\n,,,,,*,\nq,5,3,1,3,5,r", "p,q,r = 3 1/5 ?"),
        ("Expert," + SCALE + "Ida,p,,x,,,,q\nOle,p,,,,,x,q", "Ida: p,q = 3 | Ole: p,q = 1/5"),
        (f"Fare\n{SCALE}p,,x,,,,q\nSpeed\n{SCALE}p,,,,,x,q", "Fare: p,q = 3 | Speed: p,q = 1/5"),
        (
            ",a,b,c,d,e\na,1,1/2,1/3,2,2\nb,2,1,1/2,2,2\nc,3,2,1,2,3\nd,1/2,1/2,1/2,1,1\ne,1/2,1/2,1/3,1,1",
            "a,b,c,d,e = 1/2 1/3 2 2 1/2 2 2 2 3 1",
        ),
    ],
)
def test_lists(file, text, expected):
    assert outline(file(text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Expert,a,b,value\n,x,y,3\nIda,x,z,5\n,x,y,2\nOle,x,z,4", "'Expert'.*empty in A2"),
        ("a,b,one,other\nx,y,3,\nx,z,,5\ny,z,2,", "column 'other'"),
        ("a,b,Ida,Ole\nx,y,3,1\nx,z,1,5\ny,z,2,4", "'Ida', 'Ole'"),
        ("a,b,value,flip\nx,y,3,\nx,z,5,x\ny,z,2,", "column 'flip'"),
        ("A,A wins by,B wins by,B\nx,3,2,y", "'3' in B2 and '2' in C2"),
        ("a,b,value\nx,y,2\nx,y,3", "'2' and '3' in C2 and C3"),
        (SCALE + "p,x,x,,,,q\np,,x,,,,r", "line 2 has 2 ticks"),
        (SCALE + "p,,7,,,,q", "'7' under 3"),
        ("Left,1/5,1/3,1,3,5,Right\np,,x,,,,q", "starts with '1/5'"),
    ],
)
def test_faults(file, text, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read_all(file(text))


def test_labels_that_look_alike_get_a_note(file):
    assert "'Rent' and 'Rnet' as two" in notes_of(file("a,b,value\nRent,Noise,3\nRnet,Light,5\nNoise,Light,2"))
    assert "as two" not in notes_of(file("a,b,value\nPlan A,Noise,3\nPlan B,Noise,5"))
