import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from draws import PUBLISHED, random_saaty

import exactpc as pc
from exactpc.cli import main


def save_rows(name, rows):
    Path(name).write_text("\n".join(",".join(map(str, row)) for row in rows), encoding="utf-8")


def test_the_main_job(run):
    text = run("promote", "house", "Age", "--method", "all").stdout
    for method, expected in list(PUBLISHED["saaty_house.csv"]["promote"].items())[1:]:
        assert re.search(rf"{method} .*≈{float(expected['distance_squared']):.4f} ", text)
    assert "exact arithmetic" in text
    assert "log(2)^2" in text
    assert "≈ marks a rounded value" in text


def test_promote_as_json(run):
    data = json.loads(run("promote", "paper", 4, "--method", "all", "--format", "json").stdout)
    assert (data["format"], data["arithmetic"], data["alternative"]) == (1, "exact", "e4")
    assert [result["distance_squared"]["exact"] for result in data["results"]] == ["400", "2155/4", "2379/4"]
    greedy = data["results"][1]
    assert greedy["weights"][3] == {"exact": "5/8", "value": 0.625}
    assert [step["rival"] for step in greedy["steps"]] == ["e1", "e2", "e3"]
    assert greedy["matrix"]["entries"][0][1]["value"] == -1.75


def test_floats_say_so(run):
    result = run("equate", "paper", 1, 4, "--arithmetic", "float", "--format", "json")
    data = json.loads(result.stdout)
    assert (data["arithmetic"], data["distance_squared"]) == ("float", {"exact": None, "value": 324.0})
    save_rows("big.csv", [[0] * 201] * 201)
    result = run("promote", "big.csv", 1)
    assert "floats" in result.stderr
    assert "float arithmetic" in result.stdout


def test_basis(run):
    data = json.loads(run("basis", 4, "--format", "json").stdout)
    assert [entry["squared_norm"]["exact"] for entry in data["basis"]][1:4] == ["10", "12/5", "7/3"]
    assert data["basis"][4]["inner_products"][-1] == {"with": 4, "exact": "-1/3", "value": -1 / 3}
    assert "<H2, B4> = 4, <H3, B4> = 2/5, <H4, H4> = 7/3" in run("basis", 4).stdout
    assert "empty" in run("basis", 2).stdout


def test_a_label_outranks_a_position(run):
    text = ",2,1\n2,0,1\n1,-1,0\n"
    assert json.loads(run("promote", "-", "1", "--format", "json", stdin=text).stdout)["alternative"] == "1"


def test_a_file_outranks_a_sample(run):
    save_rows("house", [[0, 1], [-1, 0]])
    assert "2 alternatives" in run("promote", "house", 2).stdout


def test_output_saves_the_result(run):
    result = run("promote", "house", "Age", "--margin", "1.05", "--output", "new.csv", "--format", "json")
    assert pc.read("new.csv") == pc.promote(pc.sample("house"), "Age", margin="21/20").matrix
    assert "Saved" in result.stderr
    assert "Age is the sole leader" in run("promote", "-", "Age", stdin=result.stdout).stdout


def test_full_shows_long_values(run):
    assert "^(" not in run("equate", "leader", 1, 4).stdout.split("The least change")[0]
    assert "7^(" in run("equate", "leader", 1, 4, "--full").stdout.split("The least change")[0]


def test_leaving_the_scale_is_reported(run):
    assert (
        "leaves the scale [-1, 1] in 1 pair: e1 vs e3"
        in run("equate", "-", 1, 2, stdin="0 -1 1\n1 0 1\n-1 -1 0").stdout
    )


@pytest.mark.parametrize("options", [[], ["--full"], ["--format", "json"]])
def test_exact_bubble_on_thirty_alternatives_prints(run, options):
    rows = random_saaty(30, seed=1)
    save_rows("m.csv", rows)
    last = pc.multiplicative(rows).ranking()[-1][0]
    text = run("promote", "m.csv", last, "--method", "bubble", "-o", "out.csv", *options).stdout
    assert "…" not in text
    assert "json" in options or max(map(len, text.splitlines())) <= 100
    assert last in pc.read("out.csv").ranking()[0]


def test_labels_cannot_act_as_markup_or_escape_codes(run):
    pc.write(pc.sample("paper").with_labels(["[red]x[/]", "\x1b[2Jy", ":smile:", "a\u202eb"]), "m.csv")
    for result in (run("promote", "m.csv", 4, "--steps"), run("promote", "m.csv", "\x1b]0;z", status=2)):
        assert all(text in result.output for text in ("[red]x[/]", r"\x1b[2Jy", ":smile:", r"a\u202eb"))
        assert not {"\x1b", "\u202e"} & set(result.output)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("promote missing.csv 1", "no file 'missing.csv'.*'house'"),
        ("promote . 1", "Cannot read"),
        ("promote paper 0", "from 1 to 4"),
        ("promote house age", "Did you mean 'Age'"),
        ("promote house Age --margin 0.5", "at least 1"),
        ("promote house Age --kind additive", "diagonal must be 0"),
        ("promote house Age -o no/folder.csv", "Cannot write"),
        ("promote house Age -o out.xlsx", "Cannot save as"),
        ("equate paper 2 e2", "two different"),
        ("basis 1", "at least 2"),
        ("basis 100", "too large to print"),
        ("basis 100000", "too large to build"),
    ],
)
def test_bad_input_exits_with_2(run, arguments, message):
    result = run(*arguments.split(), status=2)
    assert re.search(message, result.stderr)
    assert result.stdout == ""


@pytest.mark.parametrize("command", sorted(main.commands))
def test_the_examples_in_help_run(run, command):
    examples = re.findall(r"^ +exactpc (.*)$", run(command, "--help").stdout, re.MULTILINE)
    assert examples
    for example in examples:
        assert run(*shlex.split(example)).output


def test_version(run):
    assert run("--version").stdout == f"exactpc {pc.__version__}\n"
    assert all(name in run("--help").stdout for name in main.commands)


def test_help_imports_nothing_heavy():
    code = "import sys, exactpc.cli; print({'sympy', 'numpy', 'mpmath', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_a_terminal_without_unicode(monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    assert b"~76.2503" in subprocess.check_output([sys.executable, "-m", "exactpc", "promote", "house", "Age"])


def test_help_puts_a_commands_own_options_first(run):
    text = run("audit", "--help").stdout
    assert text.index("--bound X") < text.index("Reading options:") < text.index("--kind [")
    assert "Reading options:" not in run("basis", "--help").stdout
