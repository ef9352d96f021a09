"""Seeing and steering: show, range and on_error."""

import json

import pytest
from draws import DATA
from outlines import notes_of, outline
from typesetting import compiled, needs_tex

import exactpc as pc

ONE_BAD = DATA / "layouts" / "one-bad.csv"
BUSY = """# from the meeting
Vans & $more_
,a,b,c,Sum
a,1,3,,4
b,0.33,1,2,3.33
c,,,1,1
CR,0.01

,a,b,c
a,.5,.5,.5
b,.3,.3,.3
c,.2,.2,.2
,,,,,ask Ida
"""


def test_the_account_of_a_busy_sheet(file):
    reading = pc.show(file(BUSY))
    (item,) = reading.matrices
    assert (item.number, item.name, item.cells, item.error) == (1, "Vans & $more_", "B4:D6", None)
    assert [(x.cell, x.typed, x.read_as) for x in item.inferences] == [("B5", "0.33", "1/3"), ("C6", "", "1/2")]
    assert {(block.cells, block.taken_as) for block in reading.others} == {
        ("line 1", "comment"),
        ("A2", "title"),
        ("B3:D3", "labels"),
        ("A4:A6", "labels"),
        ("E3:E6", "totals or weights"),
        ("A7:B7", "totals or weights"),
        ("B9:D9", "derived table"),
        ("A10:D12", "derived table"),
        ("F13", "left out"),
    }
    assert [block.text for block in reading.left_out] == ["ask Ida"]
    assert "ask Ida" in repr(reading)
    assert "ask Ida" in reading._repr_markdown_()


def test_show_in_each_format(run, file):
    path = file(BUSY)
    for format_ in ("text", "markdown", "latex"):
        assert all(word in run("show", path, "--format", format_).stdout for word in ("F13", "ask Ida", "0.33", "B5"))
    data = json.loads(run("show", path, "--format", "json").stdout)
    assert data["matrices"][0]["matrix"]["entries"][1][0]["exact"] == "1/3"
    assert {"sheet": None, "cells": "F13", "taken_as": "left out", "text": "ask Ida"} in data["others"]


@needs_tex
def test_the_account_typesets(run, file, tmp_path):
    assert "ask Ida" in compiled(run("show", file(BUSY), "--format", "latex", "--standalone").stdout, tmp_path)


def test_show_goes_on_past_a_faulty_matrix(run):
    output = run("show", ONE_BAD).stdout
    assert "Matrix 1: Fare" in output
    assert "See cells C8 and B9" in " ".join(output.split())
    assert "not reciprocal" in run("show", ONE_BAD, "--on-error", "raise", status=2).stderr
    assert "--negative left" in run("show", DATA / "layouts" / "signed.csv", status=2).stderr
    assert "Ole" in run("show", DATA / "layouts" / "signed.csv", "--negative", "left", "--pick", "2").stdout


def test_the_sound_matrices_beside_a_faulty_one(run):
    with pytest.warns(pc.ReadingWarning, match="'Speed'.*not reciprocal") as caught:
        assert outline(ONE_BAD, on_error="warn") == "Fare: Bus,Tram = 3"
    assert len(caught) == 1
    assert "'Speed'" in notes_of(ONE_BAD, on_error="warn")
    assert "Left out a faulty matrix" in run("equate", ONE_BAD, 1, 2, "--on-error", "warn").stderr
    with pytest.raises(pc.MatrixError, match='on_error="warn"'):
        pc.read_all(ONE_BAD)
    with pytest.raises(pc.ArgumentError, match="on_error"):
        pc.read_all(ONE_BAD, on_error="ignore")


JUNK = "x,,,,\n\n,,a,b,junk\n,a,1,3,7\n,b,1/3,1,9"


@pytest.mark.parametrize("cells", ["B3:D5", "$b$3:$d$5", "D5:B3", "B:D"])
def test_a_range_picks_cells(file, cells):
    assert outline(file(JUNK), range=cells) == "a,b = 3"
    assert pc.show(file(JUNK), range=cells).matrices[0].cells == "C4:D5"


def test_a_refusal_offers_a_map_and_a_range_still_works(run, file):
    assert "show FILE --map" in run("audit", file(JUNK), status=2).stderr
    assert "distance" in run("equate", file(JUNK), 1, 2, "--range", "C4:D5").stdout
    assert "outside the range" in run("equate", file(JUNK), 1, 2, "--range", "C4:D5", "--output", "m", status=2).stderr


def test_a_range_may_name_a_sheet():
    path = DATA / "files" / "sheets.xlsx"
    for M in pc.read_all(path):
        assert pc.read(path, range=f"'{M.name.split(': ')[0].upper()}'!A1:Z99") == M


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ("B3", "two corners"),
        (5, "two corners"),
        ("B:5", "two corners"),
        ("S!B3:D5", "no sheets"),
        ("K9:L10", "no filled cell"),
    ],
)
def test_faulty_ranges(file, cells, message):
    with pytest.raises(pc.ExactPCError, match=message):
        pc.read(file(JUNK), range=cells)
