import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import exactpc as pc
from exactpc.arithmetic.symbolic.formula import ORACLE, possible_signs
from exactpc.matrix.entries import table_of

x, y = sp.symbols("x y", real=True)
p, q = sp.symbols("p q", positive=True)
m, u = sp.Symbol("m", negative=True), sp.Symbol("u", nonnegative=True)
k = sp.Symbol("k", positive=True, integer=True)


def entry(expression):
    return table_of(pc.from_upper([expression], kind="additive", arithmetic="symbolic")).entry(0, 1)


@pytest.mark.parametrize(
    ("expression", "signs"),
    [
        (p - m, {1}),
        (p - q, {-1, 0, 1}),
        (u * m, {-1, 0}),
        (x**2 + u, {0, 1}),
        (x**4 - 3 * x + 3, {1}),
        (p**3 - 3 * p + 2, {0, 1}),
        (x**3 - 3 * x + 2, {-1, 0, 1}),
        (m**3 - m - 1, {-1}),
        (p - sp.sqrt(p) + 1, {1}),
        (p + 1 / p - 2, {0, 1}),
        (1 / (p + 1) - 1 / (p + 2), {1}),
        (x**2 - x * y + y**2 + 1, {1}),
        (sp.expand(p * (p - q) ** 2), {0, 1}),
        (p / 2 + (p - x) ** 2, {1}),
        (2 * k - 1, {1}),
        (k - 1, {0, 1}),
        (sp.log(2 * p + 1) - sp.log(p + 1), {1}),
        (2 * sp.log(p + 1) - sp.log(4 * p), {0, 1}),
        (sp.log(p + 3) - 1, {1}),
        (sp.log(-m) - sp.log(1 - m), {-1}),
        ((sp.pi - 3) * p + sp.exp(x), {1}),
    ],
    ids=str,
)
def test_known_signs(expression, signs):
    assert possible_signs(entry(expression)) == signs


def combined(parts):
    return st.one_of(
        st.builds(lambda a, b: a + b, parts, parts),
        st.builds(lambda a, b: a - b, parts, parts),
        st.builds(lambda a, b: a * b, parts, parts),
        st.builds(lambda a, b: a**2 + b, parts, parts),
        st.builds(lambda a, b: a / b, parts, parts),
    )


LEAVES = [x, p, p, q, m, u, k, sp.S(1), sp.S(2), sp.sqrt(2), sp.sqrt(p), sp.log(p + 1), sp.log(p), sp.log(2), sp.exp(x)]
SIZES = st.sampled_from([sp.Rational(1, 7), sp.Rational(1, 2), 1, 2, 3, 10])


@settings(max_examples=80)
@given(st.recursive(st.sampled_from(LEAVES), combined, max_leaves=6), st.lists(SIZES, min_size=5, max_size=5))
def test_no_sign_that_occurs_is_ruled_out(expression, sizes):
    point = {x: sizes[0] - 2, p: sizes[1], q: sizes[2], m: -sizes[3], u: int(sizes[4]), k: int(sizes[4]) + 1}
    value = expression.subs(point).evalf(50, chop=True)
    assume(value.is_real and not expression.has(sp.zoo, sp.nan))
    assert sp.sign(value) in possible_signs(entry(expression))


def test_an_oracle_gets_the_open_conditions():
    asked = []

    def oracle(question):
        asked.append(question.to_sympy())
        return bool(question.to_sympy().subs(p, 3))

    token = ORACLE.set(oracle)
    try:
        assert pc.from_upper([p / 2]).ranking() == (("e1",), ("e2",))
    finally:
        ORACLE.reset(token)
    assert [condition.canonical for condition in asked] == [sp.Lt(p, 2), sp.Gt(p, 2)]
