import json
import pickle

import numpy as np
import pytest
import sympy
from measure_oracles import ORACLES
from measure_tables import CATALOGUES, formula_table, table_in_manual
from typesetting import compiled, needs_tex

import exactpc as pc
from exactpc import limits

MEASURES = [measure for catalogue in CATALOGUES.values() for measure in catalogue.values()]
each_measure = pytest.mark.parametrize("measure", MEASURES, ids=lambda measure: f"{measure.of}-{measure.name}")
SAATY = pc.from_upper([3, "1/5", 7, 2, "1/4", 9, "1/2", 6, "1/3", 4])
X = sympy.Symbol("x", positive=True)


def listed(value):
    return value if isinstance(value, tuple) else (value,)


def check(measure, M, values):
    expected = ORACLES[measure.of][measure.name](M.to_multiplicative().to_numpy())
    assert np.allclose([float(value) for value in values], expected, rtol=1e-9, atol=0)


def test_the_names_are_those_that_the_oracles_have():
    assert {of: list(names) for of, names in CATALOGUES.items()} == {of: list(x) for of, x in ORACLES.items()}


@each_measure
def test_exact_values(measure):
    values = listed(measure(SAATY))
    assert all(isinstance(value, sympy.Expr) and not value.has(sympy.Float) for value in values)
    check(measure, SAATY, values)


@each_measure
@pytest.mark.parametrize("n", [3, 7, 26])
def test_floats(measure, n):
    M = pc.multiplicative(pc.random_matrices(n, 1, 3)[0], arithmetic="float")
    values = listed(measure(M))
    assert {type(value) for value in values} == {float}
    check(measure, M, values)


@each_measure
def test_an_additive_matrix_stands_for_its_ratios(measure):
    A = pc.from_upper([1, -2, "1/2", 1, 0, 2], kind="additive")
    check(measure, A, listed(measure(A)))


@each_measure
def test_formulas_in_symbols(measure):
    M = pc.from_upper([X, 2, 3])
    formulas = listed(measure(M))
    for x in (sympy.Rational(1, 7), 5):
        check(measure, M.subs(X, x), [formula.subs(X, x) for formula in formulas])


@each_measure
@pytest.mark.parametrize("weights", [[1, 3], [1, 1, 1], [1, 2, 3, 4]])
def test_a_consistent_matrix_gets_the_least_index_and_its_own_weights(measure, weights):
    least = int(measure.name in ("cavallo-dapuzzo", "wu-xu"))
    expected = least if measure.of == "index" else tuple(sympy.Rational(w, sum(weights)) for w in weights)
    assert measure(pc.from_weights(weights)) == expected


def test_a_large_exact_matrix_gets_floats():
    M = pc.from_weights(range(1, limits.MAX_EXACT_MEASURE_SIZE + 2)).with_entry(0, 1, 5)
    for measure in (pc.indices["golden-wang"], pc.weightings["weighted-least-squares"]):
        values = listed(measure(M))
        assert type(values[0]) is float
        check(measure, M, values)


def test_an_overflow_is_refused():
    with pytest.raises(pc.LimitError, match="range of floats"):
        pc.indices["pelaez-lamata"](pc.from_upper([1e140, 1e-140, 1e140], arithmetic="float"))


@each_measure
def test_missing_pairs(measure):
    M = pc.from_weights([1, 2, 3, 4]).with_entry(0, 3, None)
    if measure.name == "geometric-mean":
        assert measure(M) == tuple(sympy.Rational(k, 10) for k in (1, 2, 3, 4))
    else:
        with pytest.raises(pc.IncompleteError, match=f"{measure.name} .* with complete"):
            measure(M)


def test_a_measure_can_be_sent_to_a_worker():
    assert pickle.loads(pickle.dumps(MEASURES)) == MEASURES


def test_an_unknown_name_lists_the_known():
    assert "golden" not in pc.indices
    with pytest.raises(pc.ArgumentError, match="golden-wang"):
        pc.indices["golden"]


def test_a_measure_stands_in_a_claim():
    assert pc.prove(lambda A: pc.indices["wu-xu"](A) >= 1, "all").status == "proved"
    first = pc.weightings["weighted-least-squares"]
    found = pc.prove(lambda M: first(M)[0] == M.priorities()[0], "all", kind="multiplicative").counterexample
    assert found.n == 3
    assert abs(ORACLES["weighting"][first.name](found.to_numpy())[0] - float(found.priorities()[0])) > 1e-9


def test_a_worked_example_shows_the_steps():
    shown = pc.indices["harmonic"].worked_example(pc.from_upper([2, 1, 4])).to_text()
    assert "c_1(M) = 5/2, c_2(M) = 13/4, c_3(M) = 6." in shown
    assert "The index is 98/341." in shown


@needs_tex
def test_all_worked_examples_compile(tmp_path):
    frame = pc.report(SAATY).to_latex(standalone=True)
    examples = "".join(measure.worked_example().to_latex() for measure in MEASURES)
    text = compiled(frame.replace(r"\end{document}", examples + r"\end{document}"), tmp_path)
    assert text.count("The index is") == len(pc.indices)


@pytest.mark.parametrize("of", CATALOGUES)
def test_the_manual_has_the_formulas(of):
    assert table_in_manual(of, "Formula") == formula_table(of), "Run tests/measure_tables.py."


def test_the_command_gives_every_measure_and_the_disputed_pairs(run):
    M, data = pc.sample("house"), json.loads(run("measures", "house", "--format", "json").stdout)
    for name in pc.indices:
        check(pc.indices[name], M, [data["indices"][name]["value"]])
    weights = np.array([oracle(M.to_numpy()) for oracle in ORACLES["weighting"].values()])
    assert np.allclose([[w["value"] for w in found["weights"]] for found in data["weightings"].values()], weights)
    above = weights[:, :, None] > weights[:, None, :]
    disputed = np.argwhere(np.triu(above.any(axis=0) & ~above.all(axis=0)))
    assert data["disputed_pairs"] == [[M.labels[i], M.labels[j]] for i, j in disputed] != []


@pytest.mark.parametrize(
    ("content", "options", "said"),
    [
        ("1,1,1\n1,1,1\n1,1,1\n", [], "The relative error is 0/0"),
        ("1,3\n1/3,1\n", [], "always consistent"),
        ("1,2,\n1/2,1,3\n,1/3,1\n", [], "exactpc complete"),
        ("1,x,2\n1/x,1,3\n1/2,1/3,1\n", ["--symbols", "x:positive"], "depends on the symbols"),
        ("0,1,1,3\n-1,0,0,2\n-1,0,0,2\n-3,-2,-2,0\n", [], "All 8 weightings rank alike"),
    ],
)
def test_the_command_explains_special_matrices(run, file, content, options, said):
    assert said in " ".join(run("measures", file(content), *options).stdout.split())
