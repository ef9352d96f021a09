"""The strict run, which a counterexample must pass: no rounded number may decide its outcome.

CI, the eigenvector and the claim's own floats become symbols with a known range, and a comparison counts only if it
comes out the same all over those ranges. Any other rounded number that reaches the claim is a doubt.
"""

import dataclasses
import decimal
import dis
import inspect
import math
import sys
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from functools import lru_cache
from types import CodeType, FrameType

import numpy as np
import sympy

from exactpc.matrix.core import Matrix
from exactpc.measures.spectra.numeric import Enclosure
from exactpc.measures.spectra.stand_ins import STAND_IN
from exactpc.proving.guards.by_value import Judge, judged_by
from exactpc.proving.guards.frames import Tracer, is_beside_the_claim, role_of, skip, traced, works_for_claim
from exactpc.support.typeset import Typeset

# Relative errors allowed: for a float that the claim wrote or worked out, and for one that the package found.
_FLOAT_SLACK = sympy.Rational(1, 10**15)
_FLOAT_DIGITS = 15

_INSTEAD = {
    "eigenvector": "exact_eigenpair(M).vector",
    "principal_eigenvalue": "exact_eigenpair(M).value",
    "eigenvalue": "exact_eigenpair(M).value",
    "consistency_index": "exact_eigenpair(M).consistency_index",
    "consistency_ratio": "exact_eigenpair(M).consistency_index",
    "consistency_ratios": "exact_eigenpair(M).consistency_index",
    "promote": "the geometric mean, or exact_eigenpair(M).ranking",
    "priorities": "M.priorities() or exact_eigenpair(M).vector",
    "column_means": "M.to_list() and sums",
    "to_numpy": "M.to_list()",
    "to_pandas": "M.to_list()",
    "additive": "integers, Fractions or SymPy numbers as its entries",
    "multiplicative": "integers, Fractions or SymPy numbers as its entries",
}
_SHOWN_AS = {"__float__": "float", "__complex__": "complex", "__round__": "round", "__array__": "to_numpy"}
# It returns a figure from a printed table, which is then like any float that the claim wrote.
_CONSTANTS = {"random_index"}
# SymPy's answers to `is_zero`, `equals` and the like are None when it does not know, and None reads as False.
_MAY_NOT_KNOW = {"getit", "equals"}
_UNSETTLED = "needs a comparison of numbers that could not be settled by value"


class _CannotTell(BaseException):
    """Ends a run whose outcome no longer counts."""


class StrictJudge(Judge):
    """`doubt` completes the sentence "the claim ...", and `rounded` tells whether rounding is its cause."""

    def __init__(self) -> None:
        super().__init__()
        self.rounded = False
        self.met_a_close_call = False
        self.plain = PlainArithmetic()
        self._sources: dict[sympy.Symbol, str] = {}
        self._symbols: dict[Hashable, sympy.Symbol] = {}
        self._hashed: list[sympy.Expr] = []

    def ranging(self, key: Hashable, low: sympy.Expr, high: sympy.Expr, source: str) -> sympy.Expr:
        """The symbol for a number between `low` and `high`."""
        if low == high:
            return low
        if key not in self._symbols:
            self._symbols[key] = symbol = sympy.Dummy(real=True)
            self.ranges[symbol], self._sources[symbol] = (low, high), source
        return self._symbols[key]

    def near(self, key: Hashable, value: sympy.Expr, error: sympy.Expr, source: str) -> sympy.Expr:
        return self.ranging(key, value * (1 - error), value * (1 + error), source)

    def from_float(self, value: float) -> sympy.Expr:
        if not math.isfinite(value):
            return sympy.Float(value)
        exact, text = sympy.Rational(Fraction(value)), repr(float(value))
        if Fraction(value) == Fraction(text):
            return exact
        return self.near(value, exact, _FLOAT_SLACK, f"the float {text}, which is rounded; use a Fraction")

    def as_float(self, value: sympy.Expr | float) -> sympy.Expr:
        """What float(value) could give."""
        if not isinstance(value, sympy.Expr):
            return self.from_float(float(value))
        return self.near((float, value), value, _FLOAT_SLACK, _rounded_by("float"))

    def cannot_tell(self, difference: sympy.Expr) -> None:
        self.met_a_close_call = self.doubt is None
        sources = [source for symbol, source in self._sources.items() if difference.has(symbol)]
        if sources or difference.has(sympy.Float):
            self.blame(sources or ["a SymPy Float, which is rounded; use exact numbers"])
        else:
            self.doubt = self.doubt or _UNSETTLED
        raise _CannotTell

    def blame(self, sources: list[str] | None = None) -> None:
        """Doubt the outcome on account of these rounded numbers, by default all that were handed out."""
        if (sources := sources or list(self._sources.values())) and self.doubt is None:
            source = min(sources, key=lambda source: "exact_eigenpair" not in source)
            self.doubt, self.rounded = f"depends on {source}", True

    @contextmanager
    def judging(self) -> Iterator[None]:
        token = STAND_IN.set(self._stand_in)
        try:
            with suppress(_CannotTell), judged_by(self), traced(self._on_call):
                yield
        finally:
            STAND_IN.reset(token)

    def _stand_in(
        self, function: Callable[..., object], arguments: tuple[object, ...], keywords: dict[str, object]
    ) -> object:
        with traced(None):
            result = function(*arguments, **keywords)
            given = inspect.signature(function).bind(*arguments, **keywords).arguments
            matrix, digits = next(iter(given.values())), given.get("digits") or _FLOAT_DIGITS
            if not works_for_claim(sys._getframe(2)) or matrix.arithmetic != "exact":
                return result
            source = _rounded_by(function.__name__)

            def key(part: Hashable) -> Hashable:
                return function, matrix, repr(given.get("table")), int(digits), part

            def symbol(k: int, value: sympy.Expr | float) -> sympy.Expr:
                return self.near(key(k), sympy.Rational(value), sympy.Rational(2, 10 ** (int(digits) - 1)), source)

            if isinstance(result, Enclosure):
                return Enclosure(*(self.ranging(key(end), *result, source) for end in result._fields))
            return tuple(symbol(*item) for item in enumerate(result)) if type(result) is tuple else symbol(0, result)

    def _on_call(self, frame: FrameType, _: str, __: object) -> Tracer | None:
        role = role_of(frame.f_globals)
        self.plain.frame_starts()
        if role in ("library", "claim") and is_beside_the_claim(frame):
            return skip(frame)
        if role == "library" and frame.f_code.co_name == "__float__" and works_for_claim(frame):
            self.blame([_rounded_by("float")])
        if role == "library" and _truncates(frame) and works_for_claim(frame):
            self.blame(
                ["the module statistics, which cuts a mean of SymPy integers to an integer; use sum() and len()"]
            )
        if role in ("package", "sympy") and works_for_claim(frame.f_back):
            name, subject = _name_of(frame), frame.f_locals.get("self")
            if role == "sympy" and name == "__hash__":
                self.hashes(subject)
            frame.f_trace_lines = False
            return lambda _, event, value: self._on_return(name, role, value) if event == "return" else None
        return self.plain.tracer_for(frame) if role == "claim" else None

    def _on_return(self, name: str, role: str, value: object) -> None:
        if role == "sympy" and value is None and (name in _MAY_NOT_KNOW or name.startswith("is_")):
            self.blame()
            self.doubt = self.doubt or "asks SymPy about a number, and SymPy does not know; compare with == or <"
        elif role == "sympy" and isinstance(value, sympy.Expr) and value.has(sympy.nan, sympy.zoo):
            self.doubt = self.doubt or "divides by zero; exclude that with `assuming`"
        elif name not in _CONSTANTS and _is_rounded(value, exact_bounds=name == "principal_eigenvalue"):
            self.blame([_rounded_by(_SHOWN_AS.get(name, name))])

    def hashes(self, number: sympy.Expr) -> None:
        """Sets and dicts miss that two numbers are equal if they are written differently."""
        if not isinstance(number, sympy.Expr) or number in self._hashed:
            return
        others = [other for other in self._hashed if not (number.is_Rational and other.is_Rational)]
        if not number.is_Rational and number.is_number and (near := number.evalf(40)).is_Float:
            others.append(sympy.Rational(near).limit_denominator(10**12))
        if any(self.compare(number, other, ordered=False) == 0 for other in others):
            self.doubt = self.doubt or "hashes equal numbers that SymPy writes differently; compare them with =="
        self._hashed.append(number)


def _rounded_by(name: str) -> str:
    instead = _INSTEAD.get(
        name, "the exact value itself" if name in ("float", "round", "evalf", "N") else "exact numbers"
    )
    return f"{name}(), whose result is rounded; use {instead}"


def _truncates(frame: FrameType) -> bool:
    """`statistics` turns its exact result into the type of the data, and Integer drops the fraction."""
    if frame.f_code.co_name != "_convert" or frame.f_globals.get("__name__") != "statistics":
        return False
    return frame.f_locals.get("T") is sympy.Integer and getattr(frame.f_locals.get("value"), "denominator", 0) != 1


def _name_of(frame: FrameType) -> str:
    function = frame.f_locals.get("function") if frame.f_code.co_name == "wrapper" else None
    return str(getattr(function, "__name__", frame.f_code.co_name))


def _is_rounded(value: object, exact_bounds: bool = False) -> bool:
    if isinstance(value, float | complex | np.inexact):
        return True
    if isinstance(value, sympy.Basic | sympy.MatrixBase):
        return bool(value.has(sympy.Float))
    if hasattr(type(value), "_mpf_"):
        return True
    if isinstance(value, Enclosure) and not exact_bounds:
        return bool(value.low != value.high)
    if isinstance(value, np.ndarray):
        return value.dtype.kind in "fc"
    if isinstance(value, tuple | list | dict):
        return any(map(_is_rounded, value.values() if isinstance(value, dict) else value))
    if isinstance(value, Matrix | Typeset) and getattr(value, "arithmetic", None) == "float":
        return True
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        names = (field.name for field in dataclasses.fields(value) if not field.name.startswith("_"))
        return any(_is_rounded(getattr(value, name)) for name in names)
    return hasattr(value, "dtypes") and hasattr(value, "to_numpy") and _is_rounded(value.to_numpy())


_QUOTIENT = "a quotient of Python's own numbers, which is rounded; use a Fraction"
_FLOAT = "arithmetic on a float, which is rounded; use a Fraction"
_DECIMAL = "arithmetic on a Decimal, which is rounded; use a Fraction"
_ARITHMETIC = {"+", "-", "*", "/", "**", "%", "//"}
_DECIMAL_METHODS = {"sqrt", "ln", "log10", "exp", "quantize"}


class PlainArithmetic:
    """Notices where the claim's own code rounds, in arithmetic on Python's numbers.

    The operators of SymPy and Fraction are written in Python, so one that starts no frame was of plain numbers.

    `source` says what may have been rounded, if anything.
    """

    def __init__(self) -> None:
        self.source: str | None = None
        self._under_way: str | None = None

    def frame_starts(self) -> None:
        self._under_way = None

    def tracer_for(self, frame: FrameType) -> Tracer | None:
        code = frame.f_code
        has_decimals = any(name == "Decimal" or frame.f_globals.get(name) is decimal.Decimal for name in code.co_names)
        if not (steps := _may_round(code, has_decimals)):
            return None

        def on_step(frame: FrameType, event: str, _: object) -> Tracer:
            if event == "opcode":
                self.source, self._under_way = self.source or self._under_way, steps.get(frame.f_lasti)
            elif event == "exception":
                self._under_way = None
            return on_step

        frame.f_trace = on_step  # Python 3.12 and later look for it when the next line runs
        frame.f_trace_lines, frame.f_trace_opcodes = False, True
        return on_step


@lru_cache(maxsize=256)
def _may_round(code: CodeType, has_decimals: bool) -> dict[int, str]:
    """By offset: divisions, negative powers, the first operator after a float, and with Decimals every operator."""
    steps, after_float, negative = {}, False, False
    for step in dis.get_instructions(code):
        if step.opname == "BINARY_OP" and (operator := step.argrepr.rstrip("=")) in _ARITHMETIC:
            if has_decimals or after_float or operator == "/" or (operator == "**" and negative):
                steps[step.offset] = _DECIMAL if has_decimals else _FLOAT if after_float else _QUOTIENT
            after_float = False
        elif step.opname in ("LOAD_METHOD", "LOAD_ATTR") and has_decimals and step.argval in _DECIMAL_METHODS:
            steps[step.offset] = _DECIMAL
        elif step.opname == "COMPARE_OP":
            after_float = False
        elif step.opname == "LOAD_CONST" and type(step.argval) is float:
            after_float = True
        negative = step.opname == "LOAD_CONST" and isinstance(step.argval, int) and step.argval < 0
    return steps
