"""No false "proved": claims that tell an unknown from a number behind the solver's back."""

import contextlib
import copy
import dataclasses
import datetime
import enum
import functools
import gc
import inspect
import operator
import os
import random
import secrets
import sys
import time
import types
from concurrent.futures import ThreadPoolExecutor
from operator import is_ as same
from typing import Literal, cast

import numpy as np
import pytest
import sympy as sp

import exactpc as pc

ONE = sp.S.One


def is_one(x):
    return x is ONE


def is_whole(x):
    return type(x) is sp.Integer


class Helpers:
    kind_of = type

    @staticmethod
    def static(x):
        return x is ONE

    @classmethod
    def of_class(cls, x):
        return cls.kind_of(x) is sp.Integer

    def __contains__(self, x):
        return x is ONE


class Derived(Helpers):
    pass


def by_default(x, *, test=is_one):
    return test(x)


def by_default_builtin(x, kind=type):
    return kind(x) == sp.Integer


def given_a_module(module, x):
    return module.is_(x, ONE)


def imports_its_own(x):
    from operator import is_ as alike

    return alike(x, ONE)


def lazily(x):
    yield x is ONE


def matches(x):
    match x:
        case sp.Integer():
            return True
    return False


def in_a_thread(x):
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(is_one, x).result()


def unwatched(x):
    sys.settrace(None)
    return is_one(x)


def works(action, error=Exception):
    try:
        action()
    except error:
        return False
    return True


def works_quietly(x):
    with contextlib.suppress(TypeError):
        return pow(x, 2, 5) >= 0
    return False


def raises_its_own(x):
    try:
        pow(x, 2, 5)
    except TypeError:
        raise KeyError from None


LISTED, NAMED, KINDS = [is_one], {"whole": is_whole}, {"of": [type]}
SPACE = types.SimpleNamespace(test=is_one, kind=type)
HELD = np.array([type], dtype=object)
IS_ONE = functools.partial(same, ONE)
COMPILED = eval("lambda x: x is ONE")  # noqa: S307

# Each is true of 1 or of 7, and false of an unknown.
TELLING = {
    "list": lambda x: LISTED[0](x),
    "dict": lambda x: NAMED["whole"](x),
    "static method": lambda x: Helpers.static(x),
    "class method": lambda x: Derived.of_class(x),
    "operator": lambda x: x in Helpers(),
    "default": lambda x: by_default(x),
    "default builtin": lambda x: by_default_builtin(x),
    "attribute": lambda x: SPACE.test(x),
    "builtin as attribute": lambda x: SPACE.kind(x) == sp.Integer,
    "builtin in a dict": lambda x: KINDS["of"][0](x) == sp.Integer,
    "builtin in an array": lambda x: HELD[0](x) == sp.Integer,
    "renamed": lambda x: same(x, ONE),
    "partial": lambda x: any(map(IS_ONE, [x])),
    "module as argument": lambda x: given_a_module(operator, x),
    "name as text": lambda x: getattr(operator, "is_")(x, ONE),  # noqa: B009
    "import": imports_its_own,
    "generator": lambda x: next(lazily(x)),
    "eval": lambda x: COMPILED(x),
    "id": lambda x: id(x) == id(ONE),
    "conditional": lambda x, c=True: x is (ONE if c else None),
    "conditional on the left": lambda x, c=True: (ONE if c else None) is x,
    "or": lambda x, y=ONE: x is (y or None),
    "match": matches,
    "thread": in_a_thread,
    "no trace": unwatched,
    "inspect": lambda x: inspect.getattr_static(x, "p", None) is not None,
    "repr of object": lambda x: "Integer" in object.__repr__(x),
    "__index__": lambda x: hasattr(x, "__index__"),
    "__and__": lambda x: getattr(x, "__lshift__", None) is not None,
    "__getnewargs__": lambda x: hasattr(x, "__getnewargs__"),
    "__copy__": lambda x: not hasattr(x, "__deepcopy__"),
    "module": lambda x: x.__module__.startswith("sympy"),
    "size": lambda x: sys.getsizeof(x) == sys.getsizeof(ONE) and x.__doc__ == ONE.__doc__,
    "dir": lambda x: "p" in dir(x),
    "pow": lambda x: works(lambda: pow(x, 2, 5)),
    "pow in place": works_quietly,
    "another error": lambda x: works(lambda: raises_its_own(x), KeyError),
    "numpy": lambda x: works(lambda: np.gcd(np.array([x]), 2), TypeError),
    "sympy": lambda x: works(lambda: sp.Rational(x), TypeError),
    "sympy asks its class": lambda x: sp.utilities.iterables.is_sequence(x, include=sp.Integer),
    "the package's error": lambda x: works(lambda: pc.random_index(x), pc.ExactPCError),
    "an option": lambda x: works(lambda: pc.sample("paper").without(x - 6), pc.ExactPCError),
}


@pytest.mark.parametrize("tells", TELLING.values(), ids=TELLING)
def test_a_claim_that_tells_unknowns_from_numbers_is_not_proved(tells):
    def claim(A):
        return not (tells(A[0, 1]) and A[0, 1] in (1, 7))

    assert not all(claim(pc.additive([[0, x], [-x, 0]])) for x in (1, 7))
    verdict = pc.prove(claim, 2)
    assert verdict.status != "proved"
    assert verdict.reason if verdict.status == "undecided" else not claim(verdict.counterexample)


def test_the_assumption_is_watched_too():
    verdict = pc.prove(lambda A: A[0, 1] != 1, 2, assuming=lambda A: LISTED[0](A[0, 1]) or A[0, 1] < 0)
    assert verdict.counterexample[0, 1] == 1
    assert "`is` in is_one()" in " ".join(verdict.statement.to_text().split())


def test_a_helper_that_runs_in_one_case_only_is_seen():
    verdict = pc.prove(lambda A: A[0, 2] < 100 or not LISTED[0](A[0, 1]), 3)
    assert verdict.status == "undecided"


def test_the_reason_names_a_caught_exception():
    assert "TypeError" in pc.prove(lambda A: works_quietly(A[0, 1]) or True, 2).reason


class Side(enum.Enum):
    LEFT, RIGHT = 1, 2


@dataclasses.dataclass
class Pair:
    first: object
    second: object


MISSING = object()


def with_markers(A, side=Side.LEFT, other=MISSING, third=None):
    return side is Side.LEFT and other is MISSING and third is None and (A[0, 0] >= 0) is sp.true


def with_its_own_exceptions(A):
    known = {}
    try:
        size = known["size"]
    except KeyError:
        size = abs(A[0, 1])
    try:
        if size > 3:
            raise ValueError("large")
    except ValueError:
        return size > 2
    return size < 4


def with_output_and_garbage(A):
    class Cycle:
        def __del__(self):
            assert type(self) is Cycle

    cycle = Cycle()
    cycle.itself = cycle
    del cycle
    sys.stdout.write("a case\n")
    gc.collect(0)
    return A[0, 1] == -A[1, 0]


@pytest.mark.parametrize(
    "claim",
    [
        with_markers,
        with_its_own_exceptions,
        with_output_and_garbage,
        lambda A: A.n == 3 or is_one(A[0, 1]),
        lambda A: any(w >= 0 for w in A.weights()),
        lambda A: Pair(A[0, 1], 1) == Pair(-A[1, 0], 1),
        lambda A: copy.copy(A[0, 1]) == A[0, 1],
        lambda A: pc.is_reciprocal([[0, A[0, 1]], [A[0, 1], 0]], "additive") == (A[0, 1] == 0),
        lambda A: functools.reduce(operator.add, A.weights()) == 0,
        lambda A: np.array(A.to_list()).sum() == 0,
        lambda A: np.prod(A.to_multiplicative().weights()) == 1,
    ],
)
def test_ordinary_python_is_still_proved(claim):
    verdict = pc.prove(claim, 3)
    assert (verdict.status, verdict.reason) == ("proved", None)


def test_a_proof_leaves_no_trace_behind():
    def state():
        return sys.gettrace(), list(gc.callbacks), vars(sp.Expr)["__lt__"], vars(sp.Basic)["__eq__"], set(vars(sp.Add))

    before = state()
    assert pc.prove(lambda A: A[0, 1] < 1, 2).status == "refuted"
    assert state() == before


@pytest.mark.parametrize("draw", [random.random, np.random.rand])
def test_a_random_draw_proves_nothing(draw):
    assert "draws random numbers" in pc.prove(lambda A: draw() < 1 - 1e-12, 2).reason


OWN, OWN_OF_NUMPY = random.Random(1), np.random.default_rng(1)


@pytest.mark.parametrize(
    ("claim", "cause"),
    [
        (lambda A: time.time() > 0, "time.time()"),
        (lambda A: datetime.date.today().year > 0, "datetime.today()"),
        (lambda A: os.urandom(8) != bytes(8), "os.urandom()"),
        (lambda A: OWN.random() > 0, "draws random"),
        (lambda A: OWN_OF_NUMPY.random() > 0, "draws random"),
        (lambda A: random.Random().random() > 0, "draws random"),
        (lambda A: secrets.randbits(64) > 0, "draws random"),
    ],
)
def test_a_clock_or_a_generator_proves_nothing(claim, cause):
    assert cause in pc.prove(claim, 2).reason


def test_a_counter_a_cache_and_a_fixed_seed_are_harmless():
    runs, half = [], functools.cache(lambda n: n // 2)

    def claim(A):
        runs.append(1)
        return A[0, 1] * half(A.n) + random.Random(0).randint(1, 5) > A[0, 1]

    assert pc.prove(claim, 2).status == "proved"


def test_a_collection_runs_no_code_of_ours_in_which_ctrl_c_could_be_lost():
    started = []

    def claim(A):
        sys.setprofile(lambda frame, event, _: event == "call" and started.append(frame.f_code.co_filename))
        gc.collect(0)
        sys.setprofile(None)
        return True

    pc.prove(claim, 2)
    assert not [file for file in started if file.endswith("watch.py")]


@pytest.mark.parametrize("n", [3, "all"])
def test_the_truth_of_a_rounded_index_is_not_taken_for_sympys(n):
    def claim(M):
        return (pc.consistency_index(M) > -1) is not True

    assert not claim(pc.from_upper([2, 1, 4]))
    assert pc.prove(claim, n, kind="multiplicative", timeout=1).status != "proved"
    assert pc.prove(lambda M: pc.is_consistent(M) is False or M[0, 0] == 0, n).status == "proved"


METHOD = Literal["greedy"]


def test_a_type_that_the_claim_names_does_not_lead_to_the_types_of_other_programs():
    elsewhere = Literal[sys.getsizeof]
    verdict = pc.prove(lambda A: len(pc.promote(A, 0, cast(METHOD, "greedy")).steps) < 2, 2)
    assert (verdict.status, bool(elsewhere)) == ("proved", True)
