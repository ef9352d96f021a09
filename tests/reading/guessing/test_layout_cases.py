"""One small file for each way in which public files were refused or misread, as it is and as others would save it."""

import csv
import io
import json
from itertools import combinations

import openpyxl
import pytest
from draws import DATA

import exactpc as pc

FOLDER = DATA / "layouts"
CASES = json.loads((FOLDER / "expected.json").read_text(encoding="utf-8"))
TABLES = [name for name in CASES if name.endswith(".csv") and name != "gbk.csv"]


def check(path, case, spelt=str):
    if "error_names" in case:
        with pytest.raises(pc.ExactPCError) as caught:
            pc.read_all(path)
        assert all(word.lower() in str(caught.value).lower() for word in case["error_names"].split())
    if "matrices" in case:
        for M, expected in zip(pc.read_all(path, on_error="warn"), case["matrices"], strict=True):
            assert list(M.labels) == list(map(spelt, expected["labels"]))
            assert [str(M[pair]) for pair in combinations(M.labels, 2)] == expected["upper"]
            assert expected["name"] is None or M.name.removeprefix("Sheet: ") == spelt(expected["name"])


@pytest.mark.parametrize("name", CASES)
def test_the_file_as_it_is(name):
    check(FOLDER / name, CASES[name])


def rows_of(name):
    return list(csv.reader(io.StringIO((FOLDER / name).read_text(encoding="utf-8"))))


def as_text(rows, separator=","):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue()


def as_workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    for row in [[], *rows]:
        book.active.append([None, *(int(cell) if cell.isdigit() else cell or None for cell in row)])
    book.save(content)
    return content.getvalue()


SAVINGS = {
    "UTF-16 with tabs": lambda rows: as_text(rows, "\t").encode("utf-16"),
    "semicolons": lambda rows: as_text(rows, ";").encode("utf-8-sig"),
    "empty rows": lambda rows: as_text([line for row in rows for line in (row, [""] * len(row))]),
    "under a title": lambda rows: as_text([["Choice of a flat, 2024"], [], *rows]),
    "workbook": as_workbook,
    "capitals": lambda rows: as_text(rows).upper(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", TABLES)
def test_the_file_saved_otherwise(file, name, saving):
    check(file(SAVINGS[saving](rows_of(name))), CASES[name], str.upper if saving == "capitals" else str)


def cells_in(spans):
    for span in spans.split(", "):
        left, top, right, bottom = openpyxl.utils.range_boundaries(span)
        yield from ((r, c) for r in range(top, bottom + 1) for c in range(left, right + 1))


@pytest.mark.parametrize("name", [name for name in TABLES if name != "fuzzy.csv"])
def test_every_filled_cell_is_accounted_for(file, name):
    rows = [*rows_of(name), [], [""] * 15 + ["see the other file"]]
    reading = pc.show(file(as_text(rows)))
    covered = {cell for item in (*reading.matrices, *reading.others) for cell in cells_in(item.cells)}
    assert {(r, c) for r, row in enumerate(rows, 1) for c, text in enumerate(row, 1) if text} <= covered
    if reading.matrices[0].matrix is not None:
        assert f"P{len(rows)} ('see the other file')" in " ".join(reading.matrices[0].matrix.notes)
