import json

import pytest
import sympy as sp
from draws import DATA
from typesetting import compiled, needs_tex

import exactpc as pc

x, y = sp.symbols("x y")
FAMILY = pc.from_upper([x, 2 * x + 1, y])


@pytest.mark.parametrize(
    "content",
    [
        "1,x,2*x+1\n1/x,1,y\n1/(2*x+1),1/y,1\n",
        "1;x;2*x + 1\n;1;y\n;;1\n",
        ",x,y,z\nx,1,x,2*x+1\ny,x^-1,1,y\nz,1/(1+2*x),1/y,1\n",
        "Title\n\n,a,b,c\na,1,x,2*x+1\nb,1/x,1,y\nc,1/(2*x+1),1/y,1\n",
        "a,b,x\na,c,2*x+1\nc,b,1/y\n",
        "[1 x 2*x+1; 1/x 1 y; 1/(2*x+1) 1/y 1]",
        str(FAMILY.to_sympy()),
    ],
)
def test_layouts_hold_formulas(file, content):
    assert pc.read(file(content), symbols="x,y") == pc.read(file(content), symbols=[x, y]) == FAMILY


def test_a_declared_name_is_no_placeholder(file):
    assert pc.read(file("1,na,2\n,1,2\n,,1\n"), symbols="na") == pc.from_upper([sp.Symbol("na"), 2, 2])


def test_only_declared_names_are_symbols(run, file):
    path = file("1,x,0.333\n1/x,1,y\n3,1/y,1\n")
    assert pc.read(path, symbols="x y") == pc.from_upper([x, "1/3", y])
    assert "'y' is not a symbol" in run("equate", path, 1, 2, "--symbols", "x", status=2).stderr
    assert "--symbols x" in run("equate", path, 1, 2, status=2).stderr
    assert "not reciprocal" in run("equate", file("1,x\nx,1\n"), 1, 2, "--symbols", "x", status=2).stderr
    assert "degree" in run("equate", file("1,(x+y)^99999\n,1\n"), 1, 2, "--symbols", "x,y", status=2).stderr


def test_equate_as_json(run, file):
    arguments = ("equate", file("0,x,1\n-x,0,y\n-1,-y,0\n"), 1, 2, "--symbols", "x,y:positive", "--format", "json")
    output = run(*arguments).stdout
    data = json.loads(output)
    assert data["weights"][0] == data["weights"][1] == {"exact": "y/6 + 1/6", "value": None}
    assert data["distance_squared"]["exact"] == "(2*x - y + 1)^2/3"
    assert (data["arithmetic"], data["matrix"]["symbols"]) == ("symbolic", ["x", "y:positive"])
    assert data["ranking"] == [["e1", "e2"], ["e3"]]
    assert data["input"]["ranking"] is data["arsi"] is data["left_scale"] is None
    assert pc.read(file(output)).weights()[2] == -(sp.Symbol("y", positive=True) + 1) / 3


def test_promote(run, file):
    path = file(",A,B,C\nA,0,t,2*t\nB,-t,0,t\nC,-2*t,-t,0\n")
    arguments = ("promote", path, "C", "--symbols", "t:positive", "--method", "all", "--margin", "t", "--steps")
    # The weights go from (t, 0, -t) to (-t/3, -t/3, 2t/3), at 2n times the sum of the squared moves.
    assert "The squared distance from the input is 28*t^2." in run(*arguments).stdout
    assert json.loads(run(*arguments, "--format", "json").stdout)["results"][0]["distance"]["exact"] == "2*sqrt(7)*t"
    assert "piecewise" in run("promote", path, "C", "--symbols", "t", status=2).stderr


def test_a_promotion_is_reported_though_the_ranking_is_open():
    result = pc.promote(pc.from_upper([1 + x + y, 1 + x + y, (1 + x) / (1 + y)]), 0)
    text = pc.report(result).to_text()
    assert "e1 is the sole leader" in text
    assert "ranking depends on the symbols" in text


@pytest.mark.parametrize("ending", ["csv", "tsv", "json"])
@pytest.mark.parametrize(
    "A",
    [
        pc.equate(FAMILY, 0, 2).with_labels(["symbols", "x", "=1"]),
        FAMILY.to_additive().with_entry(0, 1, None),
        pc.generic(3).to_multiplicative(),
        pc.from_upper([sp.pi, 1 + sp.sqrt(2), sp.E], arithmetic="symbolic"),
        pc.from_upper(
            [sp.Symbol("k", odd=True, negative=True), 1 / sp.Symbol("a_{1,2}", zero=False), sp.Symbol("θ'", real=True)],
            kind="additive",
        ),
    ],
    ids=range(5),
)
def test_saved_matrices_read_back_equal(A, ending, tmp_path):
    pc.write(A, tmp_path / f"a.{ending}")
    copy = pc.read(tmp_path / f"a.{ending}")
    assert (copy, copy.symbols, copy.labels, copy.arithmetic) == (A, A.symbols, A.labels, "symbolic")


def test_a_symbol_of_either_sign_stays_so(tmp_path):
    pc.write(pc.from_upper([sp.log(x**2 + 1)], kind="additive").to_multiplicative(), tmp_path / "a.csv")
    assert pc.read(tmp_path / "a.csv").subs(x, -2)[0, 1] == 5


@pytest.mark.parametrize("ending", ["csv", "json"])
def test_the_samples_of_the_format_open(ending):
    expected = pc.from_upper([x, 2 * x + 1, sp.Symbol("t", positive=True)])
    assert pc.read(DATA / "saved" / f"format-101-symbolic.{ending}") == expected


def test_what_would_change_is_not_saved_and_what_was_changed_is_not_read(tmp_path, file):
    with pytest.raises(pc.ArgumentError, match="Nothing was saved"):
        pc.write(pc.from_upper([sp.Dummy("d")]), tmp_path / "a.csv")
    with pytest.raises(pc.MatrixError, match="rearranged"):
        pc.read(file("exactpc 101 exact,a,b\na,1,x\nb,1/x,1\n"))


def test_long_formulas_stand_below_their_table():
    example = pc.worked_example(pc.generic(4), 0, 1)
    assert "where f1 = a12/2 - a13/4 - a14/4 + a23/4 + a24/4" in example.to_text()
    assert max(map(len, example.to_text().splitlines())) <= 100
    assert r"\varepsilon_{1} = a_{34}$" in example._repr_markdown_()
    assert "a_{12}" in pc.generic(2)._repr_latex_()
    assert "where g1" in pc.worked_example(pc.generic(4, name="f"), 0, 1).to_text()


@needs_tex
def test_long_formulas_stay_on_the_page_and_names_stay_text(tmp_path):
    odd = [sp.Symbol(name) for name in (r"\input{x}", "a%b", "价", "λ1", "$")]
    long = sum(sp.symbols("cost_a:z"))
    examples = [
        pc.worked_example(pc.generic(7, "multiplicative"), 1, 4),
        pc.worked_example(pc.from_upper([*odd, long]), 0, 3),
        pc.worked_example(
            pc.from_upper([long**2, sp.exp(long), 1 / long + 7**300 * x / 11**200], kind="additive"), 0, 1
        ),
    ]
    opening, _, _ = examples[0].to_latex(standalone=True).partition(r"\begin{document}")
    body = "".join(example.to_latex() for example in examples)
    assert "input" in compiled(rf"{opening}\begin{{document}}{body}\end{{document}}", tmp_path)
