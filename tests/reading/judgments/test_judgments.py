import warnings
from fractions import Fraction

import numpy as np
import pytest
from draws import DATA, from_upper, saaty_rows
from files import CASES, EXPECTED, LABELLED, described
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc
from exactpc.reading.judgments.rounding import without_rounding
from exactpc.reading.options import Options
from exactpc.reading.sources import large_texts


def test_the_kind_settles_a_zero_diagonal():
    path = DATA / "files" / (name := "lower_triangle_zero_diagonal.csv")
    assert described(pc.read(path, "multiplicative")) == CASES[name]["with_kind"]
    assert pc.read(path, "additive") == pc.additive(from_upper(3, [-2, -5, -3]))


@pytest.mark.parametrize(
    ("upper", "lower", "meant"),
    [
        ("8", "0.12", "8"),
        ("8", "0.13", "8"),
        ("0.3", "3", "1/3"),
        ("9.00", "0.11", "9"),
        ("0.14", "7.14", "1/7"),
        ("7.1", "0.14", "71/10"),
        ("1.5", "0.67", "3/2"),
        ("2.333", "0.429", "7/3"),
        ("2.7", "0.37", "27/10"),
        ("1/3", "3.0000000000000004", "1/3"),
        ("0.33333334", "3", "1/3"),
        ("3.333333333333333148e-01", "3.000000000000000000e+00", "1/3"),
        ("1 1/2", "2/3", "3/2"),
        ('"1,000"', "0.001", "1000"),
        ("0.33", "", "33/100"),
        ("0.3333333333333333", "", "1/3"),
    ],
)
def test_roundings(file, upper, lower, meant):
    assert pc.read(file(f"1,{upper}\n{lower},1"))[0, 1] == Fraction(meant)


@given(
    saaty_rows(6),
    st.sampled_from([".2f", ".3f", ".4g", ".15g", ".18e"]),
    st.sampled_from(";\t "),
    st.sampled_from(".,"),
)
def test_any_rounded_saaty_matrix_is_recovered(file, rows, style, separator, mark):
    text = "\n".join(separator.join(format(float(x), style).replace(".", mark) for x in row) for row in rows)
    assert pc.read(file(text), decimal=mark if style == ".3f" else None) == pc.multiplicative(rows)


def test_genuine_floats_stay_floats(file):
    weights = np.random.default_rng(1).uniform(1, 9, 4)
    array = weights[:, None] / weights
    M = pc.read(file("\n".join(",".join(map(repr, row)) for row in array.tolist())))
    assert (M.arithmetic, M.to_numpy().tolist()) == ("float", array.tolist())


@pytest.mark.parametrize("style", ["%.6f", "%.5g", "%.18e"])
def test_a_large_rounded_file(tmp_path, style):
    array = pc.random_matrices(220, 1, 2)[0]
    np.savetxt(tmp_path / "a.csv", array, style, ",", header="saved by NumPy, version 2")
    assert pc.read(tmp_path / "a.csv").to_numpy() == pytest.approx(array, rel=1e-4)
    array[3, 200] *= 1.01
    np.savetxt(tmp_path / "a.csv", array, style, ",")
    assert without_rounding(large_texts.large_array((tmp_path / "a.csv").read_text(), Options())) is None


def test_strict_reading_does_not_infer_the_kind(file):
    path = file(",2,4\n1/2,,3\n1/4,1/3,")
    assert pc.read(path, "multiplicative", strict=True) == EXPECTED
    with pytest.raises(pc.MatrixError, match="diagonal is empty"):
        pc.read(path, strict=True)


def test_inference_is_reported_once_and_strict_refuses_it(file):
    with pytest.warns(pc.ReadingWarning, match=r"'0.33' as 1/3 \('Range' vs 'Cost'\)") as caught:
        pc.read(DATA / "files" / "rounded.csv")
    assert len(caught) == 1
    assert "33/100, not 1/3" in pc.read(file("1,0.33\n,1")).notes[0]
    for name in ("rounded", "float_noise", "upper_triangle", "fraction_became_date"):
        with pytest.raises(pc.MatrixError):
            pc.read(DATA / "files" / f"{name}.csv", strict=True)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert pc.read(file(LABELLED), strict=True) == EXPECTED
