import pytest
from draws import LABELS, random_saaty
from typesetting import compiled, needs_tex

import exactpc as pc


def test_the_derivation_has_the_papers_figures(run):
    text = " ".join(run("promote", "paper", 4, "--method", "greedy", "--format", "latex").stdout.split())
    for figure in (
        r"\langle H^{3}, B^{4}\rangle = \frac{2}{5}",
        r"H^{5} = \left(\begin{array}{cccc} 0 & \frac{2}{7} & \frac{1}{7} & \frac{1}{7}",
        r"P_{2,4} = \left(\begin{array}{cccc} 0 & 0 & 0 & 1",
        r"A^{(2)} = P_{1,4} A P_{1,4} = \left(\begin{array}{cccc} 0 & 9 & 2 & 1",
        r"A^{(6)} = \sum_k \varepsilon_k H^k = \left(\begin{array}{cccc} 0 & 0 & -\frac{3}{4} & \frac{7}{4}",
        r"A^{(10)} = P_{3,4} A^{(9)} P_{3,4} = \left(\begin{array}{cccc} 0 & -\frac{7}{4} & -\frac{17}{8}",
        r"$w_{3} = \frac{5}{8}$, $w_{4} = \frac{5}{8}$",
    ):
        assert figure in text
    assert "documentclass" not in text
    assert "Derivation" not in run("promote", "paper", 4, "--format", "markdown", "--summary").stdout


def test_python_writes_the_same(run):
    example = pc.worked_example(pc.sample("leader"), "Age", 0)
    assert run("equate", "leader", "Age", 1, "--format", "markdown").stdout == example.to_markdown()


@needs_tex
def test_nine_alternatives_fit_the_page_and_labels_stay_text(tmp_path):
    M = pc.multiplicative(random_saaty(9, seed=4), LABELS)
    text = compiled(pc.worked_example(pc.promote(M, 3, "bubble", margin=2)).to_latex(standalone=True), tmp_path)
    assert all(label in text for label in ["R&D_50%", r"\input{x}", "[a]*", "$x$ #1~^", "<b>|c</b>", "U+4EF7"])


@needs_tex
@pytest.mark.parametrize(
    "command",
    [
        "promote house Age --method all --margin 1.1 --steps",
        "promote leader Age --full",
        "equate paper 1 2 --arithmetic float",
        "basis 2",
        "basis 6",
        "verify scale-kept",
        "samples",
        "audit house",
        "promote gaps c --method fewest",
    ],
)
def test_commands_compile(run, tmp_path, command):
    assert compiled(run(*command.split(), "--format", "latex", "--standalone").stdout, tmp_path).strip()


@needs_tex
def test_long_labels_wrap(tmp_path):
    M = pc.sample("leader").with_labels([f"Total_cost_of_ownership_over_ten_years_in_EUR_{k}" for k in range(4)])
    assert "EUR" in compiled(pc.worked_example(pc.promote(M, 3)).to_latex(standalone=True), tmp_path)


@needs_tex
def test_a_fragment_compiles_with_the_packages_that_it_names(tmp_path):
    fragment = pc.worked_example(pc.sample("house"), 0, 3).to_latex()
    opening = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{lmodern,amsmath,graphicx}"
    opening += r"\begin{document}"
    assert "Equating Size and Age" in compiled(f"{opening}\n{fragment}\\end{{document}}", tmp_path)


def test_notebooks_show_mathematics():
    result = pc.promote(pc.sample("leader"), "Age")
    for subject in (result.matrix, result, result.steps[0], pc.prove(lambda A: A[0, 1] > 0, 2)):
        assert "$" in subject._repr_markdown_()
        assert r"\begin{array}" in subject._repr_latex_()


def test_a_large_matrix_gets_only_the_summary():
    example = pc.worked_example(pc.multiplicative(random_saaty(13, seed=0)), 0, 1)
    assert "derivation is left out" in example.to_markdown()
