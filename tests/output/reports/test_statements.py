import json
import pickle
from fractions import Fraction

import pytest
from theorems import THEOREMS, THIN
from typesetting import compiled, needs_tex

import exactpc as pc
from exactpc.proving.statements.tracing import trace
from exactpc.proving.verdict import with_claim


def stated(claim, n=None, assuming=None, **options):
    options |= {"within": Fraction(options["within"])} if "within" in options else {}
    return with_claim(pc.Verdict("proved", n or "all"), trace(claim, assuming, n, **options)).statement


def conclusion(claim, n=None, **options):
    return json.loads(stated(claim, n, **options).to_json())["conclusion"]


def test_a_theorem_has_its_range_scale_and_assumption_in_every_format():
    verdict = pc.prove(lambda A, t: t * A[0, 2] <= t, "all", 1, scalars=1, assuming=lambda A, t: t > 0)
    statement = pickle.loads(pickle.dumps(verdict)).statement
    assert isinstance(statement, pc.Report)
    assert " ".join(statement.to_text().split()) == (
        "Theorem. Let n >= 3, and let A be an antisymmetric real n x n matrix with entries in [-1, 1]. "
        "Let t be a real number. If t > 0, then t * a_13 <= t. Indices run from 1 to n."
    )
    assert "$$\nt\\, a_{13} \\le t.\n$$" in statement._repr_markdown_()
    assert r"\[ t > 0, \]" in statement.to_latex()
    data = json.loads(statement.to_json())
    assert (data["status"], data["n"], data["least_n"], data["within"]["exact"]) == ("proved", "all", 3, "1")


def test_a_claim_that_was_not_proved_is_not_called_a_theorem():
    assert repr(pc.prove(lambda A: A[0, 1] > 0, 2).statement).startswith("False claim. Let n = 2,")
    assert repr(pc.prove(lambda A: float(A[0, 1]) < 1e9, 2).statement).startswith("Undecided claim.")


@pytest.mark.parametrize(
    ("claim", "text", "latex"),
    [
        (lambda A, x: x - (A[0, 1] - 1) > 0, "x - (a_12 - 1) > 0", "x - (a_{12} - 1) > 0"),
        (lambda A, x: (-x) ** 2 >= -(x**2), "(-x)^2 >= -x^2", r"(-x)^{2} \ge -x^{2}"),
        (lambda A, x: (x**2) ** 3 > x / (2 * x), "(x^2)^3 > x / (2 * x)", r"(x^{2})^{3} > \frac{x}{2\, x}"),
        (
            lambda A, x: pc.total(lambda i: A[i, A.n - 1] + x, A.n) * x == 0,
            "sum(a_in + x for i) * x = 0",
            r"\left(\sum_{i} (a_{in} + x)\right)\, x = 0",
        ),
        (
            lambda A, x: (x > 0 or x < -1) and x != 5,
            "(x > 0 or x < -1) and x != 5",
            r"(x > 0\text{ or }x < -1)\text{ and }x \ne 5",
        ),
    ],
)
def test_brackets_keep_the_meaning(claim, text, latex):
    assert conclusion(claim, scalars=1) == {"text": text, "latex": latex}


def test_the_words_that_a_theorem_uses_are_defined():
    text = stated(THEOREMS[4].claim, **THEOREMS[4].options).to_text()
    assert "g_i(B)^2 = g_i(M) * g_i(N) for all i" in text
    assert "b_ij = sqrt(m_ij * N_ij)" in text
    assert "g_i(M) = prod(m_ij for j)^(1 / n)" in text


def test_unrolled_loops_are_cut_short_and_said_to_be():
    text = " ".join(stated(lambda A: sum(A[0, j] ** 2 for j in range(A.n)) >= 0, 12).to_text().split())
    assert "a_12^2 + a_13^2 + ... + a_(1,12)^2 >= 0" in text
    assert "loops of the claim's own are unrolled. Dots stand for terms that are left out." in text


@needs_tex
def test_the_latex_compiles_and_a_label_stays_text(tmp_path):
    label = r"$\input{x}_%#1"
    statements = [stated(t.claim, **t.options) for t in THEOREMS.values()]
    statements += [stated(t.claim, 8, **t.options) for t in THIN.values()]
    statements.append(stated(lambda A: pc.promote(A.with_labels([label, "b"]), label).distance >= 0, 2))
    assert r"\input" not in statements[-1].to_latex() + statements[-1].to_markdown()
    first = statements[0].to_latex(standalone=True)
    source = first.replace(r"\end{document}", "\n".join(s.to_latex() for s in statements[1:]) + r"\end{document}")
    assert compiled(source, tmp_path).count("Theorem.") == len(statements)
