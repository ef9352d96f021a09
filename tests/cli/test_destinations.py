import os
import subprocess
import sys
from pathlib import Path

import pytest

import exactpc as pc

ONE = ",a,b,c\na,1,2,4\nb,1/2,1,3\nc,1/4,1/3,1\n"
TWO = f"{ONE}\n,x,y\nx,1,5\ny,1/5,1\n"


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr("exactpc.cli.commands.promote.promote", lambda *_, **__: pytest.fail("the work began"))


@pytest.mark.usefixtures("no_work")
@pytest.mark.parametrize(
    "path", ["m.csv", "./m.csv", "sub/../m.csv", "none/../m.csv", "soft.csv", "hard.csv", "up/m.csv"]
)
def test_output_spares_the_other_matrices_of_the_input(run, path):
    Path("m.csv").write_text(TWO)
    os.mkdir("sub")
    os.symlink("m.csv", "soft.csv")
    os.link("m.csv", "hard.csv")
    os.symlink(".", "up")
    for source, target in (("m.csv", path), ("soft.csv", path)):
        assert "is the input file" in run("promote", source, "c", "--pick", 1, "-o", target, status=2).stderr
    assert Path("m.csv").read_text() == TWO


@pytest.mark.usefixtures("no_work")
@pytest.mark.parametrize("piped", [TWO, ONE])
def test_output_spares_a_file_that_was_piped_in_whole_or_in_part(run, piped):
    Path("m.csv").write_bytes(TWO.encode())
    assert "would lose" in run("promote", "-", "c", "--pick", 1, "-o", "m.csv", stdin=piped, status=2).stderr


def test_redirections_are_followed(tmp_path):
    path = tmp_path / "m.csv"
    path.write_text(TWO)
    for source, stream, mode in (("-", "stdin", "r"), ("paper", "stdout", "a")):
        with path.open(mode) as opened:
            command = [sys.executable, "-m", "exactpc", "equate", source, "1", "2", "--pick", "1", "-o", path]
            assert subprocess.run(command, **{stream: opened}).returncode == 2
    assert path.read_text() == TWO


def test_output_may_replace_a_lone_matrix_or_a_copy(run):
    Path("m.csv").write_text(ONE)
    for leader in "cb":
        run("promote", "m.csv", leader, "--margin", 2, "-o", "m.csv")
        assert pc.read("m.csv").ranking()[0] == (leader,)
    for name in ("m.csv", "copy.csv"):
        Path(name).write_text(TWO)
    run("promote", "m.csv", "c", "--pick", 1, "-o", "copy.csv")
    assert len(pc.read_all("copy.csv")) == 1


@pytest.mark.usefixtures("no_work")
def test_a_plot_never_replaces_the_input_or_the_output(run):
    pytest.importorskip("matplotlib")
    Path("m.csv").write_text(ONE)
    os.symlink("m.csv", "m.svg")
    assert "is the input file" in run("promote", "m.csv", "c", "--plot", "m.svg", status=2).stderr
    assert "same file" in run("promote", "paper", 4, "--plot", "m.svg", "-o", "m.csv", status=2).stderr
    assert Path("m.csv").read_text() == ONE


@pytest.mark.usefixtures("no_work")
@pytest.mark.parametrize(
    ("path", "message"),
    [
        ("kept.csv", "it is read-only"),
        ("link.csv", "it is read-only"),
        ("no/such/a.csv", "there is no folder 'no/such'"),
        ("new/", "not a regular file"),
        (".", "not a regular file"),
        ("", "Give the path"),
    ],
)
def test_a_path_that_cannot_be_written_is_refused_first(run, path, message):
    Path("kept.csv").write_text("kept")
    os.chmod("kept.csv", 0o444)
    os.symlink("kept.csv", "link.csv")
    assert message in run("promote", "paper", 4, "-o", path, status=2).stderr
    with pytest.raises(pc.ExactPCError, match=message):
        pc.write(pc.sample("paper"), path)
    assert Path("kept.csv").read_text() == "kept"


@pytest.mark.parametrize(
    "content",
    [
        f"Board meeting\n{ONE}",
        f"Fare{ONE}",
        f"2024 board{ONE}",
        "Fare,a,b,c\na,,2,4\nb,1/2,,3\nc,1/4,1/3,\n",
        f"# asked in May\n{ONE}",
        f"{ONE}\nChecked by the board\n",
        ",a,b,c\na,1,2,4\nb,1/2,1,4\nc,1/4,1/4,1\nSum,1.75,3.25,9\n",
        "first,second,value,comment\na,b,2,unsure\nb,c,3,\na,c,4,\n",
        "We found\n\\begin{pmatrix} 1 & 2 & 4\\\\ 1/2 & 1 & 3\\\\ 1/4 & 1/3 & 1 \\end{pmatrix}\nand so on.\n",
    ],
)
@pytest.mark.usefixtures("no_work")
def test_output_spares_whatever_else_the_input_holds(run, content):
    Path("m.txt").write_text(content)
    assert "would lose" in run("promote", "m.txt", 3, "-o", "m.txt", status=2).stderr
    assert Path("m.txt").read_text() == content


@pytest.mark.parametrize(
    "content", ["1,2\n1/2,1\n", "Criteria,a,b\na,1,2\nb,1/2,1\n\n", "first,second,value\na,b,2\n", "[[1, 2], [0.5, 1]]"]
)
def test_a_lone_matrix_may_be_replaced_in_any_layout(run, content):
    Path("m.csv").write_text(content)
    run("equate", "m.csv", 1, 2, "-o", "m.csv")
    assert pc.read("m.csv").to_list() == [[1, 1], [1, 1]]
