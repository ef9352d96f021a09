"""Labels come out as they went in, and an integer that looks like one is pointed out."""

import json
import warnings

import pytest
from click.testing import CliRunner

import exactpc as pc
from exactpc.cli import main

TYPED = ["m²", "no\N{NO-BREAK SPACE}break", "a\N{ZERO WIDTH NON-JOINER}b", "CO₂\N{IDEOGRAPHIC SPACE}½"]


@pytest.mark.parametrize("form", ["text", "markdown", "latex", "json"])
def test_labels_are_not_rewritten(run, form):
    pc.write(pc.sample("paper").with_labels(TYPED), "m.csv")
    text = run("promote", "m.csv", TYPED[1], "--format", form).stdout
    assert "xa0" not in text
    if form == "json":
        assert json.loads(text)["labels"] == TYPED
    else:  # LaTeX wraps what pdfLaTeX has no font for
        assert all(label in text for label in TYPED[: 2 if form == "latex" else 4])


def test_messages_keep_labels_too(run):
    pc.write(pc.sample("paper").with_labels(TYPED), "m.csv")
    message = run("promote", "m.csv", "no break", status=2).stderr
    assert all(label in message for label in TYPED)
    assert "U+00A0" in message


@pytest.mark.parametrize(
    ("encoding", "label", "heading"), [("cp1252", "m²", "distance²"), ("ascii", r"m\xb2", "distance2")]
)
def test_a_narrow_encoding_never_turns_a_label_into_another(tmp_path, encoding, label, heading):
    pc.write(pc.sample("leader").with_labels(TYPED), tmp_path / "m.csv")
    text = CliRunner(charset=encoding).invoke(main, ["promote", str(tmp_path / "m.csv"), "4"]).stdout
    assert (label in text, heading in text, "m2" in text, "~ marks" in text) == (True, True, False, True)


@pytest.mark.parametrize("control", "\x00\x07\x08\r\x1b\x7f\x85\x9b\u2028\u202e\u2066")
def test_control_characters_are_spelt_out(control):
    M = pc.sample("paper").with_labels([f"a{control}b", *"xyz"])
    report = pc.report(pc.promote(M, "z"))
    with pytest.raises(pc.AlternativeError) as refusal:
        M["w", "x"]
    assert control not in report.to_text() + report.to_markdown() + report.to_latex() + str(refusal.value) + repr(M)


NUMBERED = pc.sample("leader").with_labels([1, 2, 3, 4])


@pytest.mark.parametrize(
    "call", [lambda a: NUMBERED[a, "1"], lambda a: pc.promote(NUMBERED, a), lambda a: pc.equate(NUMBERED, a, "1")]
)
def test_an_integer_that_is_another_label_warns_once_at_the_caller(call):
    with pytest.warns(pc.PositionWarning, match="means the alternative '3'.* write '2'") as caught:
        result = call(2)
    assert [warning.filename for warning in caught] == [__file__]
    assert result == call("3")


def test_nothing_else_warns():
    with warnings.catch_warnings():
        warnings.simplefilter("error", pc.PositionWarning)
        assert NUMBERED.with_labels([0, 1, 2, 3])[2, 1] == NUMBERED["3", "2"]
        results = [pc.promote(NUMBERED, "4", method) for method in ("optimal", "greedy", "bubble", "fewest")]
        assert pc.check_optimality(NUMBERED, results[0].matrix, "4", results[0].certificate)
        for result in (NUMBERED, pc.audit(NUMBERED), *results):
            assert pc.report(result).to_latex()
        assert pc.worked_example(NUMBERED, "2", "4").to_latex()
        assert pc.Group([NUMBERED, NUMBERED]).promote("4").changes
