import io
import json
import zipfile
from fractions import Fraction

import openpyxl
import pytest
from draws import DATA
from outlines import notes_of, outline

import exactpc as pc
from exactpc import limits

GRID = [[None, "a", "b"], ["a", 1, 3], ["b", "=1/C2", 1]]


def book(hidden=(), **sheets):
    made, content = openpyxl.Workbook(), io.BytesIO()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    made.save(content)
    return content.getvalue()


def test_a_hidden_sheet_is_named(file):
    notes = notes_of(file(book(["Old"], Front=[["To do"]], Old=GRID)))
    assert "hidden sheet 'Old'" in notes
    assert "the text of 'Front'" in notes


def test_an_old_excel_file(file):
    path = DATA / "layouts" / "hidden.xls"
    assert outline(path) == "Flat: Rent,Noise = 3 | Old: Rent,Noise = 3"
    assert ["hidden" in " ".join(M.notes) for M in pc.read_all(path)] == [False, True]
    assert pc.show(path, range="Flat!B3:D5").matrices[0].cells == "C4:D5"
    with pytest.raises(pc.FileError, match="damaged"):
        pc.read(file(path.read_bytes()[:900]))


def test_faulty_formulas_elsewhere_do_no_harm(file):
    path = file(book(M=GRID, Loan=[[f"=A{k + 2}+1"] for k in range(300)] + [[1]], Loop=[["=B1", "=A1"]]))
    assert outline(path) == "M: a,b = 3"


def test_a_formula_whose_stored_value_is_empty(file):
    rows = [[1, 3, "=LOOKUP(1,X:X)"], ["=1/B1", 1, 2], ["=1/C1", '=IF(C2<>"",1/C2,"")', 1]]
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book(M=rows))) as old, zipfile.ZipFile(content, "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'r="C1"', b'r="C1" t="str"'))
    assert outline(file(content.getvalue())) == "M: e1,e2,e3 = 3 ? 2"
    rows[0][2] = '=IF(X1="","",X1)'
    assert outline(file(book(M=rows))) == "M: e1,e2,e3 = 3 ? 2"


@pytest.mark.parametrize(
    ("encoding", "labels"),
    [
        *(("cp1252", label) for label in ("Diseño", "Price €", "Área (m²)", "Temp °C", "Hygiène", "Größe Qualité")),
        *(("cp1250", label) for label in ("Jakość", "Cena zł", "Světlo")),
        *(("gbk", label) for label in ("价格", "安全性")),
        ("cp949", "임대료"),
        ("cp932", "デザイン"),
    ],
)
def test_one_foreign_label(file, encoding, labels):
    assert pc.read(file(f"a,b,value\n{labels},Noise,3".encode(encoding))).labels[0] == labels


ROOTS = pc.multiplicative([[1, 3, "2^(1/3)"], ["1/3", 1, None], ["2^(-1/3)", None, 1]], ["R&D", "b_1^ ~x", "房 c"])
WIDE = pc.multiplicative([[Fraction(1 + i % 7, 1 + j % 7) for j in range(36)] for i in range(36)])


@pytest.mark.parametrize("M", [ROOTS, ROOTS.to_additive(), pc.sample("paper").to_multiplicative(), WIDE], ids=range(4))
def test_the_packages_own_latex(file, M):
    for text in (pc.report(M).to_latex(), pc.report(M).to_latex(standalone=True), pc.report(M).to_markdown()):
        read = pc.read(file(text))
        assert (read, read.labels) == (M, M.labels)


@pytest.mark.parametrize("M", [pc.sample("house"), WIDE], ids=range(2))
def test_the_packages_own_tables(file, tmp_path, M):
    pc.write(M, tmp_path / "m.csv")
    read = pc.read(file(pc.report(pc.show(tmp_path / "m.csv")).to_latex()))
    assert (read, read.labels) == (M, M.labels)


def test_a_rounded_report_says_so(file):
    M = pc.read(file(pc.report(pc.promote(pc.sample("leader"), "Age")).to_latex()))
    assert M.labels == pc.sample("leader").labels
    assert "marked as approximate" in " ".join(M.notes)


def test_numbers_around_a_pasted_matrix_are_noted(file):
    assert "'1,5,7'" in notes_of(file("A = [1 3; 1/3 1]\n1,5,7"))


TRIP = """Version: 2.0
Alternatives: &alternatives
  No:
  Yes:
Goal:
  name: Trip
  decision-makers:
    - Ida: 2/3
    - Ole: 1/3
  preferences:
    Ida:
      pairwise:
        - [Fun, Cost, 0.25]
    Ole:
      score:
        - Cost: 1
        - Fun: 2
  children:
    Cost:
      preferences:
        Ida:
          pairwiseFunction: function(a1, a2) stop("run")
        Ole:
          pairwise: [No, Yes, 1/7]
      children: *alternatives
    Fun:
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_a_model_of_r_ahp(file, newline):
    path = file(TRIP.replace("\n", newline).encode("utf-16"))
    assert outline(path, on_error="warn") == "Ida: Trip: Cost,Fun = 4 | Ole: Cost: No,Yes = 1/7"
    assert "direct scores under 'Trip'" in notes_of(path, pick=1)
    with pytest.raises(pc.MatrixError, match=r"pairwiseFunction on line 22.*R function"):
        pc.read_all(path)


def pyahp(**changes):
    matrices = {"criteria": [[1]], "subCriteria:All": [[1, 0.33], [3, 1]], "alternatives:F": [[1, 2], [0.5, 1]]}
    model = {"criteria": ["All"], "subCriteria": {"All": ["F", "S"]}, "alternatives": ["x", "y"]}
    return json.dumps(model | {"preferenceMatrices": matrices} | changes)


def test_a_model_of_pyahp(file):
    assert outline(file(pyahp())) == "All: F,S = 1/3 | F: x,y = 2"
    fractions = {
        "criteria": [[1]],
        "subCriteria:All": [[1, [1, 4]], [4, 1]],
        "alternatives:F": [[1, [3, 2]], [[2, 3], 1]],
    }
    assert outline(file(pyahp(preferenceMatrices=fractions))) == "All: F,S = 1/4 | F: x,y = 3/2"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TRIP.replace("[Fun, Cost", "[Fan, Cost"), "'Fan'.*not among the children"),
        (TRIP.replace("0.25", "!!python/object/apply:os.getpid []"), "never run"),
        (TRIP.replace("0.25]", "0.25"), "YAML is damaged"),
        (TRIP.replace(", 0.25]", "]"), "line 13.*must look like"),
        (TRIP + "    Fun:\n", "'Fun' is given twice"),
        ("Goal: &goal\n  children:\n    Again: *goal", "contains itself"),
        (pyahp(alternatives=["x", "y", "z"]), "a row and a column for each"),
        (pyahp(subCriteria={"All": ["All"]}), "under itself"),
        (pyahp(subCriteria={}), "no place for the matrices"),
        (pyahp(criteria=3), "list of names"),
    ],
)
def test_faulty_models(file, text, message):
    with pytest.raises(pc.ExactPCError, match=message):
        pc.read_all(file(text))


@pytest.mark.parametrize(
    ("limit", "text", "options", "message"),
    [
        ("MAX_SIZE", "Title 1\n" + "".join(f"x{i},{'1/3,' * i}1{',3' * (60 - i)}\n" for i in range(61)), {}, "61 rows"),
        (
            "MAX_EXACT_SIZE",
            "".join(f"{'1/3 ' * i}1{' 3' * (60 - i)}\n" for i in range(61)),
            {"arithmetic": "exact"},
            "not 61",
        ),
        ("MAX_ROWS", "a,b,3\n" * 61, {}, "60 rows"),
        ("MAX_CELLS", "a,b,3\n" * 61, {}, "60 cells in all"),
    ],
    ids=range(4),
)
def test_a_file_past_a_limit_is_refused_before_it_is_split(file, monkeypatch, limit, text, options, message):
    monkeypatch.setattr(limits, limit, 60)
    monkeypatch.setattr("exactpc.reading.pipeline.classify", None)
    monkeypatch.setattr("exactpc.reading.sources.delimited.split", None)
    with pytest.raises(pc.LimitError, match=message):
        pc.read(file(text), **options)


def test_totals_do_not_take_a_matrix_past_the_limit(file, monkeypatch):
    monkeypatch.setattr(limits, "MAX_SIZE", 60)
    labels = [f"x{k}" for k in range(60)]
    rows = [["", *labels, "Sum"], *([label, *"1" * 60, "60"] for label in labels), ["Sum", *["60"] * 60, "3600"]]
    assert pc.read(file("\n".join(map(",".join, rows)))).n == 60
