import datetime
import zipfile
from fractions import Fraction

import numpy as np
import pytest
from files import EXPECTED, NAMES, PLAIN, workbook

import exactpc as pc


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-16-be", "Koszt Zasięg 价格"),
        ("utf-16-le", "a b c"),
        ("utf-32", "Koszt Zasięg 价格"),
        ("cp1250", "Koszt Zasięg Bezpieczeństwo"),
        ("cp1252", "Coût Sécurité Qualité"),
        ("cp1252", "Coût Qualité Délai"),
        ("cp1252", "Tamaño Diseño Precio"),
        ("cp1251", "Цена Комфорт Безопасность"),
    ],
)
def test_encodings(file, encoding, names):
    path = file((names.replace(" ", ",") + "\n" + PLAIN).encode(encoding))
    M = pc.read(path)
    assert M.labels == pc.read(path, encoding=encoding).labels == tuple(names.split())
    assert bool(M.notes) == encoding.startswith("cp")


def test_formulas_and_dates_in_a_workbook(tmp_path):
    rows = [[1, "=sqrt(4)", "=$B$1*Sheet!B1"], ["=1/B1", 1, "=+(1+2)"], ["=C1^2/64", datetime.date(2026, 3, 1), 1]]
    assert pc.read(workbook(tmp_path / "a.xlsx", rows)) == EXPECTED
    for rows, message in [
        ([[1, "=1/A2"], ["=1/B1", 1]], "circular"),
        ([[1, "=VLOOKUP(A1,D:E,2)"], [2, 1]], "VLOOKUP.*not a number"),
        ([[f"=A{k + 2}"] for k in range(500)], "chain"),
    ]:
        with pytest.raises(pc.ExactPCError, match=message):
            pc.read(workbook(tmp_path / "a.xlsx", rows))


def test_a_workbook_that_unpacks_too_far(tmp_path):
    with zipfile.ZipFile(tmp_path / "a.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(65 * 2**20))
    with pytest.raises(pc.LimitError, match="unpacks"):
        pc.read(tmp_path / "a.xlsx")


def test_formulas_of_a_template(tmp_path):
    rows = [
        [None, "a", "b", "c"],
        ["=B1", 1, 2, None],
        ["=C1", "=C2^(-1)", 1, 3],
        ["=D1", "=1/D2", '=IF(D3="","",1/D3)', 1],
    ]
    M = pc.read(workbook(tmp_path / "a.xlsx", rows))
    assert (M.labels, M.missing_pairs(), M["c", "b"], M["b", "a"]) == (
        NAMES,
        (("a", "c"),),
        Fraction(1, 3),
        Fraction(1, 2),
    )


@pytest.mark.parametrize("labelled", [False, True])
def test_a_large_file_reads_the_same_by_both_ways(file, labelled):
    upper = np.triu(np.random.default_rng(2).normal(size=(210, 210)), 1)
    rows = [[f"x{k}"] * labelled + list(map(repr, row)) for k, row in enumerate((upper - upper.T).tolist())]
    text = "\n".join(map(",".join, [["", *(row[0] for row in rows)]] * labelled + rows))
    short, long = pc.read(file(text)), pc.read(file("Title\n\n" + text + "\nEnd"))
    assert short.labels == long.labels
    assert short.to_numpy().tolist() == (upper - upper.T).tolist()
    assert long.to_numpy() == pytest.approx(upper - upper.T, rel=1e-14)
