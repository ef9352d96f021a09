"""Files whose meaning is not in the file, and things that only look like matrices."""

import json
import zipfile
from itertools import combinations

import pytest
import sympy
from draws import DATA
from files import LABELLED
from outlines import outline

import exactpc as pc

FOLDER = DATA / "unfamiliar"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("name", CASES)
def test_a_file_is_read_or_refused_for_the_right_cause(name):
    case = CASES[name]
    if "priorities" in case:
        decision = pc.read_decision(FOLDER / name)
        found = dict(zip(decision.labels, decision.priorities(), strict=True))
        assert all(found[label] == sympy.Rational(value) for label, value in case["priorities"].items())
        return
    try:
        matrices = pc.read_all(FOLDER / name)
    except pc.MatrixError as error:
        message = str(error)
        assert all(word in message for word in case["refusal"])
        assert not any(word in message for word in case.get("never", ()))
        return
    for M, expected in zip(matrices, case["matrices"], strict=True):
        assert expected["labels"] in (None, list(M.labels))
        assert [M[pair] and str(M[pair]) for pair in combinations(M.labels, 2)] == expected["upper"]


@pytest.mark.parametrize(
    "other",
    [
        "Intensity,Definition,Explanation\n1,Equal,Both the same\n3,Moderate,Slightly\n5,Strong,Clearly",
        "9,7,5,3,1,3,5,7,9\nleft,,,,equal,,,,right",
        "Legend\n,A,B\nA,1,x\nB,1/x,1",
        ",a,b,c\na,1,,\nb,,1,\nc,,,1",
        ",a,b,c\na,0,0,0\nb,0,0,0\nc,0,0,0",
        "1,2,4\n0.5,1,3\n0.25,0.33,1",
        ",a,b,c\na,1,2,4\nb,0.5,1,3\nc,0.25,0.33,1",
        "Working copy\n" + LABELLED,
    ],
)
def test_what_only_looks_like_a_matrix_stops_no_real_one(file, other):
    assert outline(file(f"{LABELLED}\n{other}")) == "a,b,c = 2 4 3"
    assert pc.read(file(f"{LABELLED}\n{other}")).notes


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (",a,b,-,-\na,1,2,0,0\nb,1/2,1,0,0\n-,0,0,1,0\n-,0,0,0,1", "a,b = 2"),
        (",a,b,c\na,1,2,0\nb,1/2,1,0\nc,0,0,0", "a,b = 2"),
        (f"{LABELLED}\n{LABELLED}", "a,b,c = 2 4 3 | a,b,c = 2 4 3"),
        (f"Pay\n{LABELLED}\nWorking hours\n{LABELLED}", "Pay: a,b,c = 2 4 3 | Working hours: a,b,c = 2 4 3"),
        (f"{LABELLED}n,3,Experts,5", "a,b,c = 2 4 3"),
        ("0,0\n0,0\n\n0,3\n-3,0", "e1,e2 = ? | e1,e2 = 3"),  # the outline writes 0 as ?
    ],
)
def test_padding_goes_but_ties_and_members_who_agree_stay(file, text, expected):
    assert outline(file(text)) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Name,Q1,Q2,Q3\nAnn,1,3,5\nBob,2,1,4", "not recognised.*--map"),
        ("Name,x vs y,Preferred,x vs z,Preferred\nIda,about 3,y,5,x", "'about 3' is not a number.*B2"),
        ("3,5,2\n4,2,7\n1,6,3", "not recognised"),
        ("1 3 0 7\n0 1", "not recognised"),
        (",a,b,c,d\na,1,2,4,1/2\nb,1/2,1,3,\nc,1/4,1/3,1,", "'d'"),
        ("7,2,4\n1/2,1,3\n1/4,1/3,1", "A1"),
        ("a,b,3,0.9\na,c,5\nb,c,2,0.8", "list of pairs"),
        ("Oak,Elm,3,2\nOak,Ash,1\nElm,Ash,2,1", "list of pairs"),
        ("Oak,Elm,1,2\nElm,Ash,3,1\nOak,Ash,2", "list of pairs"),
        ("a b 3\na c 5 sure\nb c 2", "list of pairs"),
        ("1,1,1;2,3,4\n1/4,1/3,1/2;1,1,1", "fuzzy"),
        ("1;1;1,2;3;4\n0.25;0.33;0.5,1;1;1", "fuzzy"),
        ("1 1 1;2 3 4\n0.25 0.33 0.5;1 1 1", "fuzzy"),
        ("a;b;2,3,4\na;c;4,5,6\nb;c;1,2,3", "fuzzy"),
        ('[{"a": "x", "b": "y", "value": 3}, {"a": "x", "b": "z", "value": 2}]', "JSON"),
        ("[1, 2, 3]", "JSON"),
        ("pairs:\n- a: x\n  b: y\n  v: 3", "YAML"),
    ],
)
def test_the_cause_is_named(file, text, cause):
    with pytest.raises(pc.MatrixError, match=cause):
        pc.read_all(file(text))


def ods(path, rows):
    spaces = " ".join(f'xmlns:{x}="urn:oasis:names:tc:opendocument:xmlns:{x}:1.0"' for x in ("office", "table", "text"))
    table = f'<table:table table:name="S">{rows}</table:table>'
    with zipfile.ZipFile(path, "w") as archive:
        body = f"<office:body><office:spreadsheet>{table}</office:spreadsheet></office:body>"
        archive.writestr("content.xml", f"<office:document-content {spaces}>{body}</office:document-content>")
    return path


def row(*cells):
    inner = (f'<table:table-cell office:value="{x}"/>' if isinstance(x, float) else x for x in cells)
    return f"<table:table-row>{''.join(inner)}</table:table-row>"


@pytest.mark.parametrize(("stored", "shown"), [('office:string-value=""', "#REF!"), ('office:value="0"', "Err:502")])
def test_an_error_cell_of_ods_is_no_missing_pair(tmp_path, stored, shown):
    error = f"<table:table-cell {stored}><text:p>{shown}</text:p></table:table-cell>"
    with pytest.raises(pc.MatrixError, match=f"{shown}.*C1"):
        pc.read(ods(tmp_path / "a.ods", row(1.0, 2.0, error) + row(0.5, 1.0, 4.0) + row(error, 0.25, 1.0)))


def test_an_error_cell_of_xls_is_no_missing_pair():
    with pytest.raises(pc.MatrixError, match=r"#REF!.*D2"):
        pc.read(DATA / "layouts" / "error-cells.xls")


def test_an_ods_with_one_distant_cell(tmp_path):
    gap = '<table:table-row table:number-rows-repeated="1000000"><table:table-cell/></table:table-row>'
    far = row('<table:table-cell table:number-columns-repeated="16000"/>', 7.0)
    M = pc.read(ods(tmp_path / "a.ods", row(1.0, 2.0) + row(0.5, 1.0) + gap + far))
    assert M[0, 1] == 2
    assert "line 1000003" in " ".join(M.notes)


@pytest.mark.parametrize("label", ['a="b"', 'it\'s kind="x"', 'x pick="1" y'])
def test_a_message_keeps_the_users_label(run, file, label):
    quoted = label.replace('"', '""')
    error = run("audit", file(f'first,second,value\n"{quoted}",y,-3'), status=2).stderr
    assert repr(label) in error
    assert "--negative left" in error


@pytest.mark.parametrize(
    "text", ["1 1 1; 2 3 4; 1 2 3\n1/4 1/3 1/2; 1 1 1; 1 1 1\n1/3 1/2 1; 1 1 1; 1 1 1", "a,b,2;3;4\na,c,1;2;3"]
)
def test_fuzzy_triples_with_semicolons(file, text):
    with pytest.raises(pc.MatrixError, match=r"Line 1 holds fuzzy judgments, such as '(2,3,4|1 1 1)'"):
        pc.read_all(file(text))


def test_two_chance_ones_with_names_do_not_stop_a_matrix(file):
    assert outline(file(",a,b\na,1,4\nb,1/4,1\n\nVersion,1,2\nPage,3,1")) == "a,b = 4"
    with pytest.raises(pc.MatrixError, match="not reciprocal"):  # a fraction shows that a matrix is meant
        pc.read_all(file(",a,b\na,1,4\nb,1/4,1\n\nFast,1,5\nSlow,1/4,1"))


def test_the_advice_on_picking_works(run, file):
    path = file("Id,x vs y wrt P,x vs y wrt Q\n1,3,2\n2,5,4")
    assert "--pick '#1'" in run("audit", path, "--pick", "1", status=2).stderr
    assert pc.read(path, pick="#2").name == "1: Q"
