from fractions import Fraction

import pytest
from rechecking import rechecked

import exactpc as pc
from exactpc.proving.algebra.smtlib import Obligation, Script, number
from exactpc.proving.export.smtlib_script import script_text

NOTHING = "; Nothing is left for the solver"


def test_numbers_are_written_as_linear_logic_defines_them():
    assert [number(Fraction(x)) for x in ("-1/3", "1/3", "-2", "0")] == ["(/ (- 1) 3)", "(/ 1 3)", "(- 2)", "0"]
    script = pc.prove(lambda A: A[0, 1] != Fraction(-1, 3), 2).to_smtlib()
    assert "(/ (- 1) 3)" in script
    assert rechecked(script) == "sat"


@pytest.mark.parametrize(("product", "logic"), [("(* (/ (- 1) 3) x0)", "QF_LRA"), ("(* x0 x0)", "QF_NRA")])
def test_a_negative_fraction_is_a_linear_coefficient(product, logic):
    text = script_text(Script((), (Obligation("", ("(= x0 0)", f"(> {product} 0)")),)), "", proved=True)
    assert f"(set-logic {logic})" in text
    assert rechecked(text) == "unsat"


@pytest.mark.parametrize(
    ("formulas", "proved", "is_idle"),
    [
        (None, True, True),
        (["(distinct (+ 1 x0) (+ 1 x0))"], True, True),
        (["(> 0 1)"], True, True),
        (["(distinct (+ 1 x0) (+ x0 1))"], True, False),
        (["(= x0 1)"], False, True),
        (["(= x0 1)", "(> x0 0)"], False, False),
    ],
)
def test_the_first_line_says_when_nothing_is_left(formulas, proved, is_idle):
    script = Script((), () if formulas is None else (Obligation("", tuple(formulas)),))
    assert script_text(script, "claim", proved=proved).startswith(NOTHING) == is_idle


def test_verdicts_say_so_too():
    assert pc.prove(lambda A: True, 3).to_smtlib().startswith(NOTHING)
    assert NOTHING not in pc.prove(lambda A: abs(A[0, 1]) + abs(A[1, 2]) >= abs(A[0, 1] + A[1, 2]), 3).to_smtlib()


@pytest.mark.parametrize("claim", [lambda M: pc.koczkodaj_index(M) < 1, lambda M: True, lambda M: M[0, 1] < 2])
def test_a_script_opens_with_its_statement(claim):
    verdict = pc.prove(claim, 3, kind="multiplicative")
    heading = verdict.to_smtlib().partition("; The expected answer")[0]
    uncommented = " ".join(line.removeprefix(";") for line in heading.splitlines())
    assert " ".join(verdict.statement.to_text(full=True).split()) in " ".join(uncommented.split())


def test_a_claim_without_a_formula_is_named_by_its_source():
    def few_steps(A):
        return len(pc.promote(A, 2, "greedy").steps) <= 2

    assert ';     return len(pc.promote(A, 2, "greedy").steps) <= 2' in pc.prove(few_steps, 3).to_smtlib()
    at_a_prompt = {"pc": pc}
    exec("claim = lambda A: len(pc.promote(A, 2, 'greedy').steps) <= 2", at_a_prompt)
    assert "uses the names len, pc, promote, steps" in pc.prove(at_a_prompt["claim"], 3).to_smtlib()


def test_a_claims_text_stays_a_comment():
    text = script_text(Script((), ()), "a\n(check-sat)\r(exit)\x1b\u2028(exit)", proved=True)
    assert "\x1b" not in text
    assert all(line.startswith(";") for line in text.partition("(set-info")[0].splitlines())
    assert rechecked(text) == "unsat"
