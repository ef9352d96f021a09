import json
from fractions import Fraction

import pytest
import sympy as sp
from draws import DATA, three_decimal_ratios

import exactpc as pc

SAMPLE = DATA / "saved" / "format-102-factored.csv"


@pytest.mark.parametrize(
    ("ending", "kind", "method", "missing"),
    [
        (".csv", "multiplicative", "bubble", 0),
        (".tsv", "additive", "optimal", 0),
        (".json", "multiplicative", "optimal", 0.2),
    ],
)
def test_a_long_result_is_saved_short_and_reads_back_equal(tmp_path, monkeypatch, ending, kind, method, missing):
    monkeypatch.setattr("exactpc.limits.MAX_SAVED_TERMS", 100)
    monkeypatch.setattr("exactpc.output.saving.factored._PIECE_LENGTH", 300)
    M = getattr(pc.from_upper(three_decimal_ratios(10, missing)), f"to_{kind}")()
    result, path = pc.promote(M, "e10", method, margin=Fraction(11, 10)).matrix, tmp_path / f"a{ending}"
    pc.write(result, path)
    assert "102" in path.read_text()[:20]
    again = pc.read(path)
    assert (again == result, again.ranking(), again.kind) == (True, result.ranking(), kind)
    assert pc.read(path, arithmetic="float").to_numpy() == pytest.approx(result.to_numpy(), nan_ok=True)
    if ending == ".json":
        assert json.loads(path.read_text())["matrix"]["entries"][0][1]["value"] == pytest.approx(float(result[0, 1]))


def test_short_results_stay_in_format_1(tmp_path):
    pc.write(pc.promote(pc.from_upper(three_decimal_ratios(12)), "e12").matrix, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().startswith("exactpc 1 exact")


@pytest.mark.parametrize("path", [SAMPLE, SAMPLE.with_suffix(".json")])
def test_files_of_format_102_still_open(path):
    M = pc.read(path)
    assert [M["a", "b"], M["a", "c"], M["b", "c"]] == [2 * sp.sqrt(6), 6 * sp.sqrt(6), 15 * sp.Rational(1, 2)]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2*s1", "2"),
        ("\ns3,1/3", ""),
        ("\ns3,", "\ns9,"),
        ("\nb,", "\nx,"),
        ("3^(1/2)", "x"),
        ("s3,1/3", "s3,1/3\ns3,2"),
    ],
)
def test_an_edit_is_never_misread(file, old, new):
    assert old in SAMPLE.read_text()
    with pytest.raises(pc.MatrixError):
        pc.read(file(SAMPLE.read_text().replace(old, new, 1)))
