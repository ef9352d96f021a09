import math
import os
from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from draws import DATA, METHODS, from_upper, matrices
from hypothesis import given
from hypothesis import strategies as st

import exactpc as pc

ENDINGS = [".csv", ".tsv", ".json"]
AWKWARD = ["=1+1", "'quoted", " padded ", 'a,"b";c\td', "two\r\nlines", "# hash", "1", "1/3", "-", "Zasięg", "\x00"]
labels = st.lists(
    st.sampled_from(AWKWARD) | st.text(min_size=1, max_size=4).filter(str.strip), min_size=6, max_size=6, unique=True
)


@pytest.mark.parametrize("ending", ENDINGS)
@given(A=matrices(), names=labels, method=st.sampled_from(METHODS), form=st.sampled_from(["own", "other", "float"]))
def test_a_result_reads_back_equal(tmp_path, ending, A, names, method, form):
    A = A.with_labels(names[: A.n])
    if form == "other":
        A = A.to_additive() if A.kind == "multiplicative" else A.to_multiplicative()
    elif form == "float":
        A = getattr(pc, A.kind)(A, arithmetic="float")
    changed = pc.promote(A, A.n - 1, method, margin="11/10").matrix
    pc.write(changed, tmp_path / f"saved{ending}")
    again = pc.read(tmp_path / f"saved{ending}")
    assert again == changed
    assert (again.labels, again.arithmetic, again.ranking()) == (A.labels, A.arithmetic, changed.ranking())


@pytest.mark.parametrize("ending", ENDINGS)
def test_files_of_format_1_still_open(ending):
    M = pc.read(DATA / "saved" / f"format-1-exact{ending}")
    assert M.labels == ("=Cost", "Range, km", "Zasięg")
    assert [M[0, 1], M[0, 2], M[1, 2]] == [2 ** sp.Rational(3, 4) * sp.sqrt(3), sp.Rational(1, 3), 5 * sp.exp(1)]
    A = pc.read(DATA / "saved" / f"format-1-float{ending}")
    assert (A.kind, A.arithmetic, A[0, 1]) == ("additive", "float", math.pi)


def test_a_large_exact_matrix_stays_exact(tmp_path):
    pc.write(pc.additive(np.zeros((201, 201)), arithmetic="exact"), tmp_path / "a.csv")
    assert pc.read(tmp_path / "a.csv").arithmetic == "exact"


def test_labels_cannot_act_as_formulas(tmp_path):
    pc.write(pc.sample("paper").with_labels(["=A1", "+x", " -y", "@z"]), tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().splitlines()[0] == "exactpc 1 exact,'=A1,'+x,' -y,'@z"


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "a.csv"
    target.write_text("old")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(pc.FileError, match="No space left"):
        pc.write(pc.sample("paper"), target)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "old")]


def test_links_and_permissions_survive(tmp_path):
    target, link = tmp_path / "a.csv", tmp_path / "link.csv"
    target.touch(0o600)
    link.symlink_to(target)
    pc.write(pc.sample("paper"), link)
    assert (link.is_symlink(), target.stat().st_mode & 0o777, pc.read(target)) == (True, 0o600, pc.sample("paper"))


def test_a_file_that_could_not_be_read_back_is_not_written(tmp_path):
    A = pc.additive(from_upper(3, [Fraction(1, 10**3000 + k) for k in (1, 3, 7)]))
    with pytest.raises(pc.LimitError, match="Nothing was saved"):
        pc.write(pc.equate(A, 0, 1), tmp_path / "a.csv")
    assert not list(tmp_path.iterdir())


def test_a_newer_format_is_refused(tmp_path):
    for content in ("exactpc 2 exact,a,b\na,0,1\nb,-1,0\n", '{"format": 2}'):
        (tmp_path / "new").write_text(content)
        with pytest.raises(pc.FileError, match="Upgrade"):
            pc.read(tmp_path / "new")
