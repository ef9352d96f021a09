import re

import pytest
from draws import DATA
from files import CASES, EXPECTED, PLAIN, described
from hypothesis import given, settings
from hypothesis import strategies as st

import exactpc as pc


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "matrices" in case])
def test_sample_files(name):
    matrices = pc.read_all(DATA / "files" / name)
    assert list(map(described, matrices)) == CASES[name]["matrices"]
    assert {A.arithmetic for A in matrices} == {"exact"}


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("lower_triangle_zero_diagonal.csv", "additive or multiplicative"),
        ("not_reciprocal.csv", "'Cost', column 'Range' is '3'.*'1/5'"),
        ("not_a_rounding.csv", "'e2' is '4'.*'e1' is '0.2'"),
        ("typo.csv", "'Cost', column 'Safety', '7x'"),
        ("disconnected.csv", "{'Cost', 'Range'}; {'Comfort', 'Safety'}"),
    ],
)
def test_faulty_sample_files(name, message):
    with pytest.raises(pc.MatrixError, match=message):
        pc.read(DATA / "files" / name)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no matrix"),
        ("1,2,4\n1/2,1,3", "not square"),
        ("1,2\n1/2,1\n1/4,1/3", "not square"),
        ("0,1,2\n-1,0,1", "not square"),
        (",a,b,c\na,1,2,4\nb,1/2,1,3", "not square.*'c'"),
        (",a,b\na,1,2\nb,1/2,1\nc,1/4,1/3", "not square"),
        ("1,2,4\n1/2,1\n1/4,1/3,1\n5,5,5,5", "not square"),
        ("2,2\n1/2,2", "diagonal"),
        ("1,2,4\n1/2,1,3\n1/4,1/3,7", "diagonal.*'e3' is '7'"),
        ("7,2,4\n1/2,1,3\n1/4,1/3,1", "diagonal"),
        ("1,2,4\n1/2,l,3\n1/4,1/3,1", "diagonal.*'l'"),
        (",a,a\na,1,1\na,1,1", "'a' is repeated"),
        (",a,b,c\nb,1,2,4\na,1/2,1,3\nd,1/4,1/3,1", "same labels"),
        ("1,0\n0,1", "not positive"),
        ("1,-3\n-1/3,1", "not positive"),
        (",a,b,c\na,NaN,2,4\nb,1/2,1,3\nc,1/4,1/3,1", "diagonal.*'NaN'"),
        ("Zasięg,Łódź,Żółć\n".encode() + b"\xff" + PLAIN.encode(), "damaged character on line 2"),
        ("1,nan\n3,1", "not a number"),
        ("1,6\n0.2,1", "not reciprocal"),
        ("1,7\n0.1,1", "not reciprocal"),
        ("1,3\n0.35,1", "not reciprocal"),
        ("1,5\n03-Jan,1", "date"),
        ("1,\n03-Jan,1", "became a date"),
        ("1,2,4\n2,1,3\n4,3,1", "3 problems(?s:.*)'e2', column 'e3' is '3'"),
        ('0,"1,234"\n"-1,234",0', "decimal mark or a thousands"),
        ("a,b,2\na,b,3", "given twice"),
        ("id,a vs b\nR1,-3", "additive or multiplicative"),
        ("1,1e99999\n1,1", "digits"),
        ("[[1, 2], [0.5, 1]", "closing bracket"),
        ("[[1, __import__('os').getpid()], [0.5, 1]]", "not a number"),
        (r"\begin{pmatrix} 1 & 2 \\ 1/2 & 1", "no matching"),
        (b"\xd0\xcf\x11\xe0", "old or password"),
        (b"PK\x03\x04 broken", "not a readable XLSX"),
        ('{"a": 1}', "no matrix in exactpc's format"),
        pytest.param("[[1," + "[" * 10**5, "deep", id="nested"),
        pytest.param('{"a":' * 10**5, "damaged", id="nested JSON"),
        pytest.param("1," * 10**5, "limits", id="wide"),
        pytest.param(("0," * 5001 + "0\n") * 5002, "limit is 5,000", id="large"),
    ],
)
def test_faults_are_named(file, text, message):
    with pytest.raises(pc.ExactPCError, match=message):
        pc.read(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "Cost\n1,5\n1/5,1\nRange\n" + PLAIN,
        "Cost,,,Range\n1,5,,1,2,4\n1/5,1,,1/2,1,3\n,,,1/4,1/3,1",
        "Cost,x,y,,Range,a,b,c\nx,1,5,,a,1,2,4\ny,1/5,1,,b,1/2,1,3\n,,,,c,1/4,1/3,1",
        "Cost = [1 5; 1/5 1]\nRange = [1 2 4; 1/2 1 3; 1/4 1/3 1]",
        "who,a,b,value\nCost,x,y,5\nRange,a,b,2\nRange,a,c,4\nRange,b,c,3",
    ],
)
def test_several_matrices(file, text):
    path = file(text)
    assert pc.read_all(path) == [pc.multiplicative([[1, 5], [0.2, 1]]), EXPECTED]
    assert pc.read(path, pick=2) == pc.read(path, pick="range") == EXPECTED
    with pytest.raises(pc.MatrixError, match=r"pick=(?s:.*)1 \('Cost'\), 2x2\n.*'Range'"):
        pc.read(path)
    with pytest.raises(pc.ArgumentError, match="No matrix is called 3"):
        pc.read(path, pick=3)


def test_a_fault_in_one_matrix_spares_the_others(file):
    path = file("Bad\n1,5\n1/2,1\nGood\n" + PLAIN)
    assert pc.read(path, pick="Good") == EXPECTED
    with pytest.raises(pc.MatrixError, match=r"Matrix 1 \('Bad'\)"):
        pc.read_all(path)


PIECES = [
    *'01,;\t \n\n"[]{}()&#-|',
    "1/3",
    "0.33",
    "a",
    "b",
    " vs ",
    "\\\\",
    r"\frac",
    "03-Jan",
    "1e400",
    "0,5",
    "sqrt(2)",
    "²",
    "\0",
]


@settings(max_examples=700)
@given(st.sampled_from(sorted(CASES)), st.data())
def test_damaged_files_raise_only_package_errors(file, name, data):
    content = (DATA / "files" / name).read_bytes()
    for _ in range(data.draw(st.integers(1, 4))):
        start = data.draw(st.integers(0, len(content)))
        patch = data.draw(
            st.lists(st.sampled_from(PIECES), max_size=4).map("".join).map(str.encode) | st.binary(max_size=2)
        )
        content = content[:start] + patch + content[start + data.draw(st.sampled_from([0, 1, 3, 10, 999])) :]
    try:
        sizes = [A.n for A in pc.read_all(file(content))]
    except pc.ExactPCError as error:
        message = str(error)
    else:
        message = f"read {sizes}"
    assert re.fullmatch(r"[^\x00-\x09\x0b-\x1f]+", message)


def test_the_command_line_passes_the_options_on(run):
    path = DATA / "files"
    assert "Note: Read as rounded" in run("promote", path / "rounded.csv", 4).stderr
    assert "--pick 1" in run("equate", path / "survey.csv", 1, 2, status=2).stderr
    assert "Comfort" in run("promote", path / "survey.csv", 3, "--pick", "R2").stdout
    assert "4 problems" in run("equate", path / "rounded.csv", 1, 2, "--strict", status=2).stderr
    results = run("promote", "paper", 4, "--method", "all", "--format", "json").stdout
    assert "sole leader" not in run("promote", "-", 4, "--pick", "bubble", stdin=results).stdout
