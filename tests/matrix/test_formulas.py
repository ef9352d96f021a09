import math
import pickle
from functools import reduce

import pytest
import sympy as sp

import exactpc as pc

x, y, z, w = sp.symbols("x y z w")
t = sp.Symbol("t", positive=True)


@pytest.mark.parametrize(
    ("build", "upper", "lower"),
    [
        (pc.additive, x * (x + 1), -(x**2) - x),
        (pc.additive, (x**2 - 1) / (x - 1), -x - 1),
        (pc.additive, 1 / (x + 1) + 1 / (x + 2), -(2 * x + 3) / (x**2 + 3 * x + 2)),
        (pc.additive, sp.log(6 * x * y), -sp.log(2 * x) - sp.log(3 * y)),
        (pc.additive, 0.1 * x, -x / 10),
        (pc.multiplicative, 1 + 1 / x, x / (x + 1)),
        (pc.multiplicative, sp.sqrt(x**2 + 2 * x + 1), 1 / (x + 1)),
        (pc.multiplicative, (x + y + z) ** 9 + 1, 1 / ((x + y + z) ** 9 + 1)),
        (pc.multiplicative, 6**x * y**z, 2**-x * 3**-x / y**z),
        (pc.multiplicative, sp.exp(x + y), sp.exp(-x) * sp.exp(-y)),
        (pc.multiplicative, sp.expand((x + y + 1) ** 14), (x + y + 1) ** -14),
        (pc.multiplicative, x * (1 + sp.sqrt(2)), (sp.sqrt(2) - 1) / x),
        (pc.multiplicative, x * sp.sqrt(3 + 2 * sp.sqrt(2)), (sp.sqrt(2) - 1) / x),
    ],
)
def test_reciprocity_is_decided_by_value(build, upper, lower):
    neutral = int(build is pc.multiplicative)
    A = build([[neutral, upper], [lower, neutral]])
    assert A.arithmetic == "symbolic"
    assert abs((A[0, 1] - upper).subs({x: 2, y: 3, z: 1}).evalf(30)) < 1e-14
    with pytest.raises(pc.MatrixError, match="not reciprocal"):
        build([[neutral, upper], [lower * sp.Rational(10**30 + 1, 10**30) + sp.Rational(1, 10**9), neutral]])


def test_the_users_own_symbols_come_back():
    k, d = sp.Symbol("k", integer=True, positive=True), sp.Dummy("d")
    M = pc.from_upper([x, k, d])
    assert M.symbols == (d, k, x)
    assert pc.equate(M, 0, 1).to_sympy().free_symbols == {d, k, x}
    assert pc.sample("paper").symbols == ()
    assert [s.name for s in pc.generic(11).symbols[8:11]] == ["a1_10", "a1_11", "a2_3"]
    assert all(s.is_positive for s in pc.generic(3, "multiplicative").symbols)


def test_a_symbol_with_no_assumptions_is_positive_only_as_a_ratio():
    assert pc.from_upper([x + 1]).to_additive().ranking() == (("e1",), ("e2",))
    for A in (pc.from_upper([x + 1], kind="additive"), pc.from_upper([sp.exp(x)])):
        with pytest.raises(pc.UndecidedError):
            A.ranking()
        assert A.subs(x, -2).ranking() == (("e2",), ("e1",))


def test_constants_stay_exact_only_on_request():
    rows = [[0, sp.pi, sp.sqrt(2)], [-sp.pi, 0, 3], [-sp.sqrt(2), -3, 0]]
    assert pc.additive(rows).arithmetic == "float"
    A = pc.additive(rows, arithmetic="symbolic")
    assert A.weights()[0] == sp.pi / 3 + sp.sqrt(2) / 3
    assert A.ranking() == (("e1",), ("e2",), ("e3",))
    assert A.to_numpy()[0].tolist() == [0, math.pi, math.sqrt(2)]
    assert pc.from_upper(["pi", "sqrt(2)", 3], kind="additive", arithmetic="symbolic") == A
    assert pc.additive(A, arithmetic="float").arithmetic == "float"
    # 4e-16 apart, and exactly tied.
    near = sp.Rational(884279719003555, 281474976710656)
    assert pc.from_upper([sp.pi - near], kind="additive", arithmetic="symbolic").ranking() == (("e1",), ("e2",))
    tied = pc.from_upper([sp.sqrt(5 + 2 * sp.sqrt(6)) / (sp.sqrt(2) + sp.sqrt(3))], arithmetic="symbolic")
    assert tied.ranking() == (("e1", "e2"),)


def test_equality_hash_repr_and_pickle():
    M = pc.from_upper([x * (x + 1), None, 3])
    copies = [
        pc.from_upper([x**2 + x, None, 3]),
        pickle.loads(pickle.dumps(M)),
        eval(repr(M), {"multiplicative": pc.multiplicative}),  # noqa: S307
    ]
    assert all(copy == M and hash(copy) == hash(M) and copy.symbols == (x,) for copy in copies)
    assert M not in (pc.from_upper([x, None, 3]), pc.from_upper([2, None, 3]), M.to_additive())
    assert pc.from_upper([2, None, 3]) != M
    exact = pc.sample("leader")
    lifted = pc.multiplicative(exact, arithmetic="symbolic")
    assert (lifted.arithmetic, lifted, exact, hash(lifted)) == ("symbolic", exact, lifted, hash(exact))
    assert pc.frobenius_distance(exact, exact.with_entry(0, 1, 4 * sp.exp(t))) == sp.sqrt(2) * t


def test_rounded_numbers_beside_formulas():
    rows = [[1, x, 3], [1 / x, 1, "y"], [0.333, "1/y", 1]]
    assert pc.multiplicative(rows, rounded=True, symbols="y") == pc.from_upper([x, 3, y])
    assert pc.is_reciprocal([[0, x], [-x, 0]])
    assert not pc.is_reciprocal([[x, x], [-x, 0]])


def test_subs():
    M = pc.from_upper([x, y, x + y], labels=["a", "b", "c"])
    assert M.subs({x: y, y: x}) == pc.from_upper([y, x, x + y])
    assert M.subs({"x": "2*y"}) == M.subs([(x, 2 * y), (z, 5)]) == pc.from_upper([2 * y, y, 3 * y])
    assert M.subs(x, 1 + z).subs({y: 0.1, z: "1/2"}) == pc.from_upper(["3/2", "1/10", "8/5"])
    assert M.subs({x: sp.pi, y: 1})[1, 2] == sp.pi + 1
    assert M.subs(x, 1).labels == ("a", "b", "c")


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: pc.from_upper([x]).subs(x, 0), pc.ArgumentError, "is 0, but the symbol is positive"),
        (lambda: pc.from_upper([t], kind="additive").subs(t, -1), pc.ArgumentError, "positive"),
        (lambda: pc.from_upper([sp.Symbol("k", prime=True)]).subs("k", 4), pc.ArgumentError, "prime"),
        (lambda: pc.from_upper([1 / x], kind="additive").subs(x, 0), pc.MatrixError, "'e2' divides by zero"),
        (lambda: pc.from_upper([x]).subs({"y": 1}), pc.ArgumentError, "no symbol 'y'"),
        (lambda: pc.from_upper([x]).subs(3), pc.ArgumentError, "as in subs"),
        (lambda: pc.from_upper([x - 1]), pc.UndecidedError, "needs x > 1"),
        (lambda: pc.from_upper([sp.Symbol("r", real=True)]), pc.UndecidedError, "needs r > 0"),
        (lambda: pc.from_weights([x, x - 1]), pc.UndecidedError, "weight of 'e2'"),
        (lambda: pc.from_upper([-x]), pc.MatrixError, "not positive"),
        (lambda: pc.from_upper([x, sp.Symbol("x", positive=True), 1]), pc.MatrixError, "Two different symbols"),
        (lambda: pc.from_upper([sp.sin(x)]), pc.MatrixError, "'sin'"),
        (lambda: pc.from_upper([sp.I * x]), pc.MatrixError, "ImaginaryUnit"),
        (lambda: pc.from_upper([sp.Symbol("u", imaginary=True)]), pc.MatrixError, "not real"),
        (lambda: pc.from_upper([x, math.pi, 1]), pc.MatrixError, "float"),
        (lambda: pc.from_upper([x], arithmetic="exact"), pc.MatrixError, "only symbolic"),
        (lambda: pc.from_upper(["x"]), pc.MatrixError, 'symbols="x"'),
        (lambda: pc.additive([[x, 1], [-1, 0]]), pc.MatrixError, "diagonal"),
        (lambda: pc.additive([[0, x], [None, 0]]), pc.MatrixError, "mirror"),
        (lambda: pc.additive([[0, "2x"], ["-2x", 0]], symbols="x"), pc.MatrixError, r"a \* in every product"),
        (lambda: pc.additive([[0, "x.func()"], [0, 0]], symbols="x"), pc.MatrixError, "'func' is not a symbol"),
        (lambda: pc.additive([[0, 0], [0, 0]], symbols="log"), pc.ArgumentError, "cannot be a symbol"),
        (lambda: pc.additive([[0, 0], [0, 0]], symbols="x:big"), pc.ArgumentError, "Unknown assumption"),
        (lambda: pc.additive([[0, 0], [0, 0]], symbols="x:even:odd"), pc.ArgumentError, "No real number"),
        (lambda: pc.generic(21), pc.LimitError, "up to 20"),
        (lambda: pc.generic(1), pc.ArgumentError, "at least 2"),
        (lambda: pc.from_upper([x] * 465), pc.LimitError, "up to 30"),
        (lambda: pc.from_upper(sp.symbols("s:210")), pc.LimitError, "200 symbols"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()


@pytest.mark.parametrize("kind", ["additive", "multiplicative"])
@pytest.mark.parametrize(
    "cell",
    [
        "(x+y)^99999",
        "((x+y)^99)^99",
        "x^(9^(9^9))",
        "(x+y+z+w)^60+1",
        "(9^4000*x+y)^90+1",
        "exp(99999*log(x^2+1))",
        "x*exp(exp(exp(9)))",
        pytest.param("*".join(["(x+1)"] * 500), id="long product"),
        pytest.param("+".join(["x"] * 40_000), id="long sum"),
        (x + y) ** 99999,
        (x + y + z + w) ** 60 + 1,
        pytest.param(reduce(lambda part, k: (part + 1) * (part + k), range(2, 9), x), id="shared parts"),
    ],
    ids=str,
)
def test_a_huge_formula_is_refused(cell, kind):
    neutral = int(kind == "multiplicative")
    with pytest.raises(pc.LimitError, match="row 'e1', column 'e2'"):
        getattr(pc, kind)([[neutral, cell], [cell, neutral]], symbols="x,y,z,w" if isinstance(cell, str) else None)


def test_too_many_divisors_are_refused_before_they_are_multiplied_out():
    with pytest.raises(pc.LimitError, match="too many different divisors"):
        pc.from_upper([sum(1 / (x + k) for k in range(1, 99))])


def test_roots_that_nearly_coincide_leave_the_sign_open():
    with pytest.raises(pc.UndecidedError):
        pc.from_upper([x**100 - 2 * (10**50 * x - 1) ** 2], kind="additive").ranking()


def test_an_open_comparison_has_no_term_on_both_sides():
    with pytest.raises(pc.UndecidedError, match="whether t < 15,"):
        pc.promote(pc.from_upper([1 + t, 4, 2]), "e3")


def test_editing_between_formulas_and_numbers():
    assert pc.from_upper([x, y, 2]).without(0).arithmetic == "exact"
    with pytest.raises(pc.MatrixError, match='arithmetic="symbolic"'):
        pc.from_upper([2, 3, 4], arithmetic="float").with_entry(0, 1, x)
