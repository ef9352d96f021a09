import math
from fractions import Fraction

import pytest
import sympy as sp
from draws import from_upper
from hypothesis import given, settings
from hypothesis import strategies as st

import exactpc as pc
from exactpc.arithmetic import algebra, forms, parsing
from exactpc.arithmetic.logarithms import log, total
from exactpc.arithmetic.real import factors
from exactpc.output.formats.figures import Figure

P, Q, S = (int(sp.nextprime(10**30 * k)) for k in (1, 3, 7))
integers = st.lists(st.sampled_from([2, 3, 32749, 32771, 1_000_003, P, Q, S]), max_size=4).map(math.prod)
powers = st.lists(st.tuples(integers, st.integers(-3, 3)), max_size=5)


@settings(max_examples=200)
@given(powers)
def test_the_sign_of_a_sum_of_logarithms_matches_integer_arithmetic(terms):
    value = total(log(Fraction(base)) * power for base, power in terms)
    product = math.prod((Fraction(base) ** power for base, power in terms), start=Fraction(1))
    assert (value > 0, value == 0, value < 0) == (product > 1, product == 1, product < 1)
    assert forms.exp(value) == product
    assert value == log(product)
    assert hash(value) == hash(log(product))


@given(st.integers(1, 10**9))
def test_split_matches_sympy(number):
    assert dict(factors.split(number)) == sp.factorint(number)


def test_sixty_digit_entries_tie_without_factoring():
    M = pc.multiplicative(from_upper(4, [1, P * Q, S, P * S, Q, 1], "multiplicative"))
    assert M.ranking()[0] == ("e1", "e2")
    assert M.weights()[0] == M.weights()[1]
    assert "e4" in pc.promote(M, 3, "bubble").matrix.ranking()[0]


def test_a_near_tie_is_not_a_tie():
    M = pc.multiplicative(from_upper(3, [1, 10**500, 10**500 + 1], "multiplicative"))
    assert M.ranking() == (("e2",), ("e1",), ("e3",))


def test_a_root_of_a_large_square_is_rational():
    assert pc.multiplicative(from_upper(2, [(P * Q) ** 2], "multiplicative")).weights()[0] == P * Q


def test_a_rational_next_to_a_logarithm():
    below = Fraction(str(sp.log(2).evalf(120))[:100])
    assert below < log(Fraction(2)) < below + Fraction(1, 10**98)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("−5/8", sp.Rational(-5, 8)),
        ("1/0.3", sp.Rational(10, 3)),
        ("2^(3/4)·3^(1/2)", 2 ** sp.Rational(3, 4) * sp.sqrt(3)),
        ("5*2**(1/3)/7", 5 * sp.cbrt(2) / 7),
        ("1/sqrt(2)", sp.sqrt(2) / 2),
        ("-2^2", -4),
        ("exp(1/2)*3", 3 * sp.exp(sp.Rational(1, 2))),
        ("1/2 - 3*log(6)/4 + ln(2)", sp.Rational(1, 2) + sp.log(2) / 4 - 3 * sp.log(3) / 4),
    ],
)
def test_closed_forms_parse_and_print(text, expected):
    value = parsing.parse(text)
    assert forms.to_sympy(value) == expected
    assert forms.to_sympy(parsing.parse(forms.text(value))) == expected
    assert forms.to_float(value) == float(sp.N(expected, 40))


TOKENS = ["0", "1", "2", "9e999", "0.5", "/", "*", "^", "-", "+", "(", ")", "log(", "exp(", "sqrt(", " ", "x"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(TOKENS), max_size=9).map("".join))
def test_any_text_gives_a_number_or_a_clear_refusal(text):
    try:
        outcome = forms.text(parsing.parse(text))
    except algebra.BadNumberError as problem:
        outcome = str(problem)
    assert outcome


@pytest.mark.parametrize(
    ("value", "shown"),
    [
        (Fraction(-2155, 4), "-2155/4"),
        (Fraction(10**14, 3), "≈3.3333e+13"),
        (Fraction(1, 3 * 10**14), "≈3.3333e-15"),
        (Fraction(12345671234, 10**4), "1234567.1234"),
        (Fraction(10**20 + 1, 10**20), "≈1.0000"),
        (Fraction(10**5000, 3), "≈3.3333e+4999"),
        (0.5, "≈0.5000"),
    ],
    ids=range(7),
)
def test_only_a_rounded_figure_is_marked(value, shown):
    assert Figure(value).text() == shown
