from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from outlines import notes_of, outline

import exactpc as pc


@given(st.integers(11, 99))
def test_a_reading_rounds_to_both_cells(file, hundredths):
    small, large = f"0.{hundredths}", f"{100 / hundredths:.2f}"
    for text in (f"1,{large},2\n{small},1,3\n.5,,1", f"1,{small},2.5\n{large},1,3\n.4,,1"):
        M = pc.read(file(text))
        for value, typed in zip(sorted([M[0, 1], M[1, 0]]), (small, large), strict=True):
            assert -Fraction(1, 200) <= value - Fraction(typed) < Fraction(1, 100)  # rounded, or cut


def test_the_leader_survives_8_33(file):
    assert outline(file("1,8.33\n0.12,1")) == "e1,e2 = 25/3"
    assert outline(file("1,0.12\n8.33,1")) == "e1,e2 = 3/25"
    # The rows' products are 25/3 and 8.2, so reading 8 would put b first.
    assert pc.read(file(",a,b,c\na,1,1,8.33\nb,1,1,8.2\nc,0.12,,1")).ranking()[0] == ("a",)


def test_a_reciprocal_of_a_rounding_is_noted(file):
    assert "the reciprocal that was computed from it" in notes_of(file("1,0.14\n7.14,1"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("0.1428571", "1/7"), ("0.666666667", "2/3"), ("0.333333", "0.333333"), ("1.23456789", "1.23456789")],
)
def test_a_lone_decimal_of_many_digits(file, typed, meant):
    assert pc.read(file(f"1,{typed}\n,1"))[0, 1] == Fraction(meant)


@pytest.mark.parametrize("mirror", ["", "1/46025", "2.17273E-05"])
def test_a_date_serial_is_noted(file, mirror):
    assert "'46025' as 46025, not the date of 1/3" in notes_of(file(f"1,46025\n{mirror},1"))


@pytest.mark.parametrize(
    "text",
    [
        "1,3,NaN\n1/3,1,2\nNaN,1/2,1",
        "1,3,#N/A\n1/3,1,2\n#N/A,1/2,1",
        "1,3,\n1/3,1,2\n#DIV/0!,1/2,1",
        "1 3 nan\nnan 1 2\nnan nan 1",
        "[[1, 3, np.nan], [1/3, 1, 2], [np.nan, 1/2, 1]]",
    ],
)
def test_what_programs_write_for_a_missing_pair(file, text):
    assert outline(file(text)) == "e1,e2,e3 = 3 ? 2"


def test_200_labelled_alternatives_are_read_exactly(file):
    labels = [f"x{k}" for k in range(200)]
    rows = [f"{label},{'0.500,' * k}1.000{',2.000' * (199 - k)}" for k, label in enumerate(labels)]
    assert pc.read(file("\n".join([",".join(["", *labels]), *rows]))).arithmetic == "exact"
