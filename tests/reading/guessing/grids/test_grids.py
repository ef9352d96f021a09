import pytest
from draws import saaty_rows
from files import DEFAULT, EXPECTED, LABELLED, NAMES, PLAIN, described
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("# scale: 1, 3\n 1    2    4\n1/2   1    3\n\n1/4  1/3   1\n", DEFAULT),
        ("  1   2  4\n1/2   1  3\n1/4 1/3  1", DEFAULT),
        (LABELLED.replace("\n", "\r"), NAMES),
        (LABELLED.replace("\n", ",,\r\n\r\n"), NAMES),
        ("\ufeffFactor;a;b;c\na;1;2;4\nb;0,5;1;3\nc;0,25;0,333;1", NAMES),
        ('a,b,c\n1,2,4\n"0,5",1,3\n"0,25","0,33",1', NAMES),
        ("a\tb\tc\n1\t2\t4\n½\t1\t3\n¼\t1:3\t1", NAMES),
        ("a,1,2,4\nb,'1/2,1,3\nc,=1/4,1/3,1", NAMES),
        ("  a b c\na 1 2 4\nb 1/2 1 3\nc 1/4 1/3 1", NAMES),
        ('"a","b","c"\n"a",1,2,4\n"b",0.5,1,3\n"c",0.25,0.333333333333333,1', NAMES),
        (
            "| | a | b | c |\n|---|--:|--:|--:|\n| **a** | 1 | 2 | 4 |\n| b | 1/2 | 1 | 3 |\n| c | 1/4 | 1/3 | 1 |",
            NAMES,
        ),
        ("Big van 1 2 4\nSmall van 1/2 1 3\nCar 1/4 1/3 1", ("Big van", "Small van", "Car")),
        (
            "       Van 1  Van 2  Van 3\nVan 1  1  2  4\nVan 2  1/2  1  3\nVan 3  1/4  1/3  1",
            ("Van 1", "Van 2", "Van 3"),
        ),
        ("Vans by cost\n1 2 4\n1/2 1 3\n1/4 1/3 1\nCR = 0.016", DEFAULT),
        (",A,B,C\na,1,2,4\nb,1/2,1,3\nc,1/4,1/3,1", ("A", "B", "C")),
        (",C1,C2,C3\na,1,2,4\nb,1/2,1,3\nc,1/4,1/3,1", NAMES),
        (",# rooms,b,c\n# rooms,1,2,4\nb,1/2,1,3\nc,1/4,1/3,1", ("# rooms", "b", "c")),
        (",a,b,Weight\na,1,2,4\nb,1/2,1,3\nWeight,1/4,1/3,1", ("a", "b", "Weight")),
        (",a,b,Total\na,1,2,4\nb,,1,3\nTotal,,,1", ("a", "b", "Total")),
        (",0,1,2\n0,1,2,4\n1,1/2,1,3\n2,1/4,1/3,1", ("0", "1", "2")),
        ("1,2,3\n" + PLAIN, ("1", "2", "3")),
        ("2020,2021,2022\n" + PLAIN, ("2020", "2021", "2022")),
        ("1,1,2,4\n2,1/2,1,3\n3,1/4,1/3,1", ("1", "2", "3")),
        ("1 2 3\n1 1 2 4\n2 1/2 1 3\n3 1/4 1/3 1", ("1", "2", "3")),
        ("1 2 4\n1 3\n1", DEFAULT),
        ("a b c\na 1 2 4\nb 1 3\nc 1", NAMES),
        ("1\n1/2 1\n1/4 1/3 1", DEFAULT),
        ("1,2,4\n-,1,3\n-,-,1", DEFAULT),
        (",a,b,c\na,-,2,4\nb,1/2,-,3\nc,1/4,1/3,-", NAMES),
        (",2,4\n1/2,,3\n1/4,1/3,", DEFAULT),
        ("1,2,4\n2-Jan,1,3\n1/4/2026,46025,1", DEFAULT),
        ("1;2;4\n01.lut;1;3\nApr-01;2026-03-01;1", DEFAULT),
        (",a,b,c,Suma\na,1,2,4,7\nb,.5,1,3,4.5\nc,.25,.33,1,1.58\nSuma,1.75,3.33,8,13.08", NAMES),
        (",a,b,c,Priority\na,1,2,4,0.558\nb,.5,1,3,0.32\nc,.25,.33,1,0.122\nSum,1.75,3.33,8,1\nCR,0.016", NAMES),
        ("1,2,4,0.558\n.5,1,3,0.32\n.25,.33,1,0.122\n1.75,3.33,8,1", DEFAULT),
        (LABELLED + "\nNormalised\n,a,b,c\na,.57,.6,.5\nb,.29,.3,.38\nc,.14,.1,.12", NAMES),
        ("a,b,2\na,c,4\nc,b,1/3", NAMES),
        ("x,,y,value,remark\na,,b,2,sure\na,,c,4,sure\nB,,c,3,unsure\nTotal,,,9", NAMES),
        ("a 2 b\na 4 c\nb 3 c", NAMES),
        ("i,j,value\n1,2,2\n1,3,4\n2,3,3", ("1", "2", "3")),
        ("a vs b,2\na vs c,4\nb vs c,3", NAMES),
        ("id,a_b,a_c,b_c\n7,2,4,3", NAMES),
        ("M = np.array([[1, 2, 4],  # first\n  [1/2, 1, 3],\n  [Fraction(1, 4), 1 / 3, 1],\n], dtype=float)", DEFAULT),
        (
            "[[1.         2.         4.        ]\n [0.5        1.         3.        ]\n [0.25       "
            "0.33333333 1.        ]]",
            DEFAULT,
        ),
        ('[["1", "2", "4"], ["1/2", "1", "3"], ["1/4", "1/3", "1"]]', DEFAULT),
        ("Matrix([\n[  1,   2, 4],\n[1/2,   1, 3],\n[1/4, 1/3, 1]])", DEFAULT),
        ("((1, 2, 4), (.5, 1, 3), (.25, 1/3, 1))", DEFAULT),
        ("% vans\nA = [1, 2, ...\n 4\n 1/2 1 3 % second\n 1/4 1/3 1];", DEFAULT),
        ("m = {{1, Sqrt[4], 4}, {1/2, 1, 3}, {2.5*^-1, 1/3, 1}};", DEFAULT),
        (
            r"\left(\begin{array}{c|cc} 1 & 2 & 4 \\[2pt] \nicefrac{1}{2} & 1 & 3 \\ 0{,}25 & 3^{-1} & "
            r"1\end{array}\right)",
            DEFAULT,
        ),
        (
            r"\begin{tabular}{@{}lrrr@{}}\toprule & \textbf{R\&D} & b & c\\ \midrule R\&D & 1 & 2 & 4\\ b & "
            r"$\frac12$ & 1 & 3\\ c & 1/4 & 1/3 & 1\\ \bottomrule\end{tabular}",
            ("R&D", "b", "c"),
        ),
        ("1 & 2 & 4 \\\\\n1/2 & 1 & 3 \\\\\n1/4 & 1/3 & 1", DEFAULT),
    ],
)
def test_layouts(file, text, labels):
    M = pc.read(file(text))
    assert (M, M.labels, M.arithmetic) == (EXPECTED, labels, "exact")


@given(st.lists(saaty_rows(4), min_size=2, max_size=3), st.sampled_from(["", "\n"]))
def test_stacked_matrices_need_no_titles(file, stack, gap):
    text = gap.join("".join(",".join(map(str, row)) + "\n" for row in rows) for rows in stack)
    assert pc.read_all(file(text)) == list(map(pc.multiplicative, stack))


@given(saaty_rows(5), st.data())
def test_a_lost_row_or_column_is_never_read_silently(file, rows, data):
    k, lose_row = data.draw(st.integers(0, len(rows) - 1)), data.draw(st.booleans())
    damaged = [
        [x for j, x in enumerate(row) if lose_row or j != k] for i, row in enumerate(rows) if not lose_row or i != k
    ]
    try:
        notes = pc.read(file("\n".join(",".join(map(str, row)) for row in damaged))).notes
    except pc.ExactPCError as error:
        notes = [str(error)]
    assert notes


@pytest.mark.parametrize(
    ("text", "labels", "upper"),
    [
        (",a,Control over data,c\na,1,3,5\nControl over data,1/3,1,2\nc,1/5,1/2,1", "a|Control over data|c", "3 5 2"),
        ("Vans compared with respect to cost\n" + PLAIN, None, "2 4 3"),
        ("Expert one results\n1 2 4\n1/2 1 3\n1/4 1/3 1", None, "2 4 3"),
        ("# a,b,c\n" + PLAIN, "a|b|c", "2 4 3"),
        ("a,1,1,1,1\nb,,1,1,1\nc,,,1,2\nd,,,,1", "a|b|c|d", "1 1 1 1 1 2"),
        (",a,b,c,Prioridad\na,1,2,4,0.571\nb,0.5,1,2,0.286\nc,0.25,0.5,1,0.143\nSuma,1.75,3.5,7,1", "a|b|c", "2 4 2"),
        (",a,b,c,Priority\na,-,1/8,1,0.1\nb,8,-,8,0.8\nc,1,1/8,-,0.1\nSum,10,1.25,10,1", "a|b|c", "1/8 1 8"),
        (",a,b,c,Total\na,0,1,2,3\nb,-1,0,3,2\nc,-2,-3,0,-5\nTotal,-3,-2,5,0", "a|b|c", "1 2 3"),
        (",a,b,c\na,1,2,4\nb,,1,3\nc,,,1\nSuma,1.75,3.33,8", "a|b|c", "2 4 3"),
        (",C1,C2,C3\na,1,1,1/2\nb,1,1,1/2\nc,2,2,1", "a|b|c", "1 1/2 1/2"),
        ("a,-,1,6\nb,1,-,1\nc,1/6,1,-", "a|b|c", "1 6 1"),
        (",1,2,3\n1,-,2,1\n2,1/2,-,3\n3,1,1/3,-", "1|2|3", "2 1 3"),
        ("a,,1,1\nb,1,,1\nc,1,1,\nCR,0", "a|b|c", "1 1 1"),
        ("a b c Priority\n1 2 4 0.558\n.5 1 3 0.32\n.25 1/3 1 0.122", "a|b|c", "2 4 3"),
        (",1,6\n1,,1\n1/6,1,", None, "1 6 1"),
        (",a,b,Product\na,1,3,5\nb,0,1,2\nProduct,0,0,1", "a|b|Product", "3 5 2"),
        (",a,b,c\na,1,5,6\nb,0,1,1\nc,0,0,1", "a|b|c", "5 6 1"),
        (r"\begin{pmatrix}1&1\frac{1}{2}\\ &1\end{pmatrix}", None, "3/2"),
        (r"\bordermatrix{ & a & b \cr a & \cellcolor{gray}1 & \(3\) \cr b & {1\over 3} & 1}", "a|b", "3"),
        ("A,B,More important,Intensity\nx,y,A,3\nx,z,B,5\ny,z,B,2", "x|y|z", "3 1/5 1/2"),
        ("First,Second,Preferred,Value\nx,y,x,3\nx,z,z,5\ny,z,equal,1", "x|y|z", "3 1/5 1"),
        ("a,b,value\nx,y,2\nx,None,4\ny,None,3\nCR,0.01", "x|y|None", "2 4 3"),
        (",level_0,level_1,0\n0,x,x,1\n1,x,y,2\n2,y,x,0.5\n3,y,y,1", "x|y", "2"),
        ("x y 2\nx z 4\ny z 3", "x|y|z", "2 4 3"),
        ("{('x', 'y'): 2, ('x', 'z'): 4,\n ('z', 'y'): 1 / 3}", "x|y|z", "2 4 3"),
        (
            "id,Q1: How good is x vs y (1-9),Q2: How good is x vs z (1-9),Q3: How good is y vs z (1-9)\nR,2,4,3",
            "x|y|z",
            "2 4 3",
        ),
        ("id,Van a vs Van b,Van a vs Van c,Van b vs Van c\nR,2,4,3", "Van a|Van b|Van c", "2 4 3"),
        ("respondent_id,x_y,x_z,y_z\n1,2,4,3", "x|y|z", "2 4 3"),
        ("     [,1] [,2]\n[1,] 1.00    4\n[2,] 0.25    1", None, "4"),
        ("In[1]:= a = {{1, 4}, {1/4, 1}}", None, "4"),
        ("A(:,:,1) = [1 4; 1/4 1]", None, "4"),
        ("[[np.float64(1.0), np.float64(4.0)], [np.float64(0.25), np.float64(1.0)]]", None, "4"),
    ],
)
def test_layouts_that_resemble_others(file, text, labels, upper):
    found = described(pc.read(file(text)))
    assert (found["labels"], " ".join(map(" ".join, found["upper"]))) == (labels and labels.split("|"), upper)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",N,S,W\nN,1,3,5\nS,1/3,1,2\nW,5,2,1", "2 problems"),
        ("a,b,c,Weight\n,3,1/8,0.232\n1/3,,3,0.322\n8,1/3,,0.446", "not square"),
        ("a,b,value\nx,y,03-Jan\nx,z,5\ny,z,2", "became a date"),
        ("id,x vs y,x vs z,y vs z\nAnn,1,2,3\nBob,3 - moderate,strong,equal", "'Bob'.*C3 has 'strong'"),
        ("A=[1 3;1/3 1]; B=[1 5;1/5 1];", r"'B'\), 2x2"),
        ("[[[1, 3], [1/3, 1]], [[1, 5], [1/5, 1]]]", "holds 2 matrices"),
    ],
)
def test_nothing_is_dropped_silently(file, text, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read(file(text), pick=2 if "Bob" in text else None)


@given(saaty_rows(6), st.sampled_from(["", "0", "-"]), st.booleans(), st.sampled_from(["none", "top", "side", "both"]))
def test_any_triangle_is_read(file, rows, filler, upper, labels):
    n = len(rows)
    lines = [
        [str(x) if i == j or (i < j) == upper else filler for j, x in enumerate(row)] for i, row in enumerate(rows)
    ]
    if labels in ("side", "both"):
        lines = [[name, *line] for name, line in zip("abcdef", lines, strict=False)]
    if labels in ("top", "both"):
        lines.insert(0, [""] * (labels == "both") + list("abcdef"[:n]))
    assert pc.read(file("\n".join(map(",".join, lines)))) == pc.multiplicative(rows)
