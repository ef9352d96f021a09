"""The numbers and positions that a claim sees while it is traced."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from contextvars import ContextVar
from fractions import Fraction
from functools import reduce
from typing import Literal, NoReturn, TypeAlias

import sympy

from exactpc import limits
from exactpc.arithmetic.intake import meant_by
from exactpc.errors import ArgumentError, is_whole_number
from exactpc.matrix.core import Matrix
from exactpc.proving.guards.disguise import SYMPY_ESCAPE, Disguised
from exactpc.proving.statements import building, evident
from exactpc.proving.statements.recording import Recorder
from exactpc.proving.statements.terms import DECIMAL, ONE, ZERO, At, Const, Expr, N, Named, Opaque, Relation, Sort

# What a value would be on a real matrix: one of SymPy's numbers, a Python int, or another number of Python's.
Flavour: TypeAlias = Literal["sympy", "whole", "plain"]

RECORDER: ContextVar[Recorder | None] = ContextVar("recorder of the traced claim", default=None)

_TO_FLOAT = "divides whole numbers, which gives a float; write 2 * x / A.n for 2 / A.n * x, or Fraction(2) / A.n"
_AS_INTEGER = (
    "needs n or a count as a plain integer, as range(A.n), len(A) and most functions do; use pc.total, pc.every and "
    "the like for a loop, A.n for len(A), and plain arithmetic for the rest, as in Fraction(1) / A.n"
)


class StandIn(Disguised):
    """A term in the hands of a claim."""

    __slots__ = ("_recorder", "_term")

    def __init__(self, recorder: Recorder, term: Expr) -> None:
        self._recorder, self._term = recorder, term

    def _refuse(self, action: str) -> NoReturn:
        live(self._recorder).escape(f"the claim {action}")

    def _offer(self) -> bool:
        recorder = live(self._recorder)
        is_first, recorder.offered_to_sympy = recorder.offered_to_sympy is None, self
        return is_first

    def _read(self) -> Expr:
        return live(self._recorder).step(self._term)


def live(recorder: Recorder) -> Recorder:
    """The recorder of a stand-in that is being used, which must be the running one."""
    running = RECORDER.get()
    if running is None:
        raise ArgumentError("This value stood for an unknown in a proof, and has no meaning outside it.")
    if running is not recorder:
        running.escape("the claim uses an unknown outside the run that it belongs to")
    return recorder


def real(recorder: Recorder, value: object, *, ordering: bool = False) -> Expr:
    """The term for one of the claim's numbers. In an `ordering`, a float is not rounded any further."""
    if isinstance(value, StandIn):
        if isinstance(value, TracedPosition):
            value._refuse("")
        return value._read()
    if isinstance(value, numbers.Rational):
        return building.const(Fraction(int(value.numerator), int(value.denominator)))
    if isinstance(value, float) and math.isfinite(value):
        written = meant_by(float(value))
        if not (ordering and (value == 0 or 1e-300 < abs(value) < 1e15)):
            recorder.rounds(
                "the claim mixes an unknown with a value of type float; "
                "write constants as integers, Fractions or SymPy rationals"
            )
        return Const(written) if Fraction(value) == written else Named(DECIMAL, (Const(written),))
    term = _constant(recorder, value) if isinstance(value, sympy.Expr) else None
    if term is None:
        recorder.escape(
            f"the claim mixes an unknown with a value of type {type(value).__name__}; "
            "write constants as integers, Fractions or SymPy rationals"
        )
    return term


def _constant(recorder: Recorder, value: sympy.Expr) -> Expr | None:
    """One of SymPy's numbers that is made of rationals, powers, exp and log."""
    if value.is_Rational or value is sympy.E:
        return real(recorder, value) if value.is_Rational else building.exp(ONE)
    parts = [part for part in (_constant(recorder, argument) for argument in value.args) if part is not None]
    if not parts or len(parts) < len(value.args) or value.func.__name__ not in ("Add", "Mul", "Pow", "exp", "log"):
        return None
    return function_of(recorder, value.func.__name__, parts)


def function_of(recorder: Recorder, name: str, parts: list[Expr]) -> Expr:
    """One of SymPy's functions, by its name."""
    if name == "log":
        return reduce(lambda x, y: quotient(recorder, x, y), (logarithm(recorder, part) for part in parts))
    if name == "Pow":
        return power(recorder, *parts)
    if name in ("Max", "Min"):
        return building.extreme("max" if name == "Max" else "min", *parts)
    if name in ("Add", "Mul"):
        return building.add(*parts) if name == "Add" else building.multiply(*parts)
    return building.exp(*parts) if name == "exp" else building.absolute(*parts)


def quotient(recorder: Recorder, top: Expr, bottom: Expr) -> Expr:
    recorder.require(building.compare("!=", bottom, ZERO), "divides by zero")
    return building.divide(top, bottom)


def logarithm(
    recorder: Recorder, term: Expr, problem: str = "takes the logarithm of a number that is not positive"
) -> Expr:
    recorder.require(building.compare(">", term, ZERO), problem)
    return building.log(term)


def power(recorder: Recorder, base: Expr, exponent: Expr) -> Expr:
    fixed = exponent.value if isinstance(exponent, Const) else None
    if fixed is None or fixed.denominator > 1:
        may_be_zero = fixed is not None and fixed > 0
        problem = f"takes a root or an unknown power of a number that is negative{'' if may_be_zero else ' or zero'}"
        recorder.require(building.compare(">=" if may_be_zero else ">", base, ZERO), problem)
    elif fixed < 0:
        recorder.require(building.compare("!=", base, ZERO), "divides by zero")
    return building.power(base, exponent)


def _flavour(value: object) -> Flavour:
    if isinstance(value, TracedNumber):
        return value._flavour
    return "sympy" if isinstance(value, sympy.Expr) else "whole" if isinstance(value, numbers.Integral) else "plain"


def _operator(name: str, reflected: bool = False) -> Callable[[TracedNumber, object], TracedNumber]:
    def method(self: TracedNumber, other: object) -> TracedNumber:
        recorder, terms, flavours = self._recorder, self._with(other), (self._flavour, _flavour(other))
        left, right = reversed(terms) if reflected else terms
        flavour: Flavour = "sympy" if "sympy" in flavours else "plain" if "plain" in flavours else "whole"
        if name == "/" and flavour == "whole":
            recorder.rounds(f"the claim {_TO_FLOAT}")
            flavour = "plain"
        if name == "**" and flavour != "sympy":
            is_whole = flavours[0 if reflected else 1] == "whole"
            if not is_whole or (flavour == "whole" and evident.least_sign(right) < 0):
                recorder.rounds("the claim takes a root or a negative power of Python's numbers, which gives a float")
        if name in ("/", "**"):
            return TracedNumber(recorder, (quotient if name == "/" else power)(recorder, left, right), flavour)
        combine = building.add if name == "+" else building.subtract if name == "-" else building.multiply
        return TracedNumber(recorder, combine(left, right), flavour)

    return method


def _ordering(relation: Relation) -> Callable[[TracedNumber, object], object]:
    def method(self: TracedNumber, other: object) -> object:
        if isinstance(other, TracedPosition):
            return NotImplemented
        outcome = self._recorder.decide(building.compare(relation, *self._with(other, ordering=True)))
        # Real entries are ordered into SymPy's booleans, on which ~ and `is` act unlike on Python's.
        return (sympy.true if outcome else sympy.false) if "sympy" in (self._flavour, _flavour(other)) else outcome

    return method


class TracedNumber(StandIn):
    """Arithmetic builds terms, and a comparison asks the recorder for this run's outcome."""

    __slots__ = ("_flavour",)

    def __init__(self, recorder: Recorder, term: Expr, flavour: Flavour = "sympy") -> None:
        super().__init__(recorder, term)
        self._flavour = flavour

    def _refuse(self, action: str) -> NoReturn:
        is_misused_integer = self._flavour == "whole" and "remainder" not in action
        super()._refuse(_AS_INTEGER if is_misused_integer else action)

    def _with(self, other: object, *, ordering: bool = False) -> tuple[Expr, Expr]:
        term, recorder = self._read(), self._recorder
        if recorder.offered_to_sympy is not None:
            if recorder.offered_to_sympy is not self or not isinstance(other, sympy.Expr):
                recorder.escape(SYMPY_ESCAPE)
            recorder.offered_to_sympy = None
        return term, real(recorder, other, ordering=ordering)

    __add__, __sub__, __mul__, __truediv__, __pow__ = map(_operator, ("+", "-", "*", "/", "**"))
    __radd__, __rsub__, __rmul__ = _operator("+", True), _operator("-", True), _operator("*", True)
    __rtruediv__, __rpow__ = _operator("/", True), _operator("**", True)
    __lt__, __le__, __ge__, __gt__ = _ordering("<"), _ordering("<="), _ordering(">="), _ordering(">")

    def __floordiv__(self, other: object) -> TracedNumber:
        """As in n * (n - 1) // 2. A polynomial is whole everywhere if it is at one more point than its degree."""
        term = building.divide(*self._with(other))
        polynomial = evident.polynomial_in_n(term) if self._flavour == _flavour(other) == "whole" else None
        if polynomial is None or any(evident.value_at(polynomial, n).denominator > 1 for n in range(len(polynomial))):
            self._refuse("divides with a remainder, which the solver cannot follow")
        return TracedNumber(self._recorder, term, "whole")

    def __neg__(self) -> TracedNumber:
        return TracedNumber(self._recorder, building.negative(self._read()), self._flavour)

    def __pos__(self) -> TracedNumber:
        return self

    def __abs__(self) -> TracedNumber:
        return TracedNumber(self._recorder, building.absolute(self._read()), self._flavour)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, TracedPosition):
            return NotImplemented
        if other is None or type(other) in (str, tuple, list) or isinstance(other, Matrix):
            return False
        return self._recorder.decide(building.compare("==", *self._with(other)))

    def __ne__(self, other: object) -> bool:
        if isinstance(other, TracedPosition):
            return NotImplemented
        if other is None or type(other) in (str, tuple, list) or isinstance(other, Matrix):
            return True
        return self._recorder.decide(building.compare("!=", *self._with(other)))

    def __bool__(self) -> bool:
        return self != 0

    __hash__ = Disguised.__hash__


def named_position(recorder: Recorder, index: int) -> Expr:
    """A position that must exist. A negative one counts from the end."""
    room = index + 1 if index >= 0 else -index
    if room > limits.MAX_STATEMENT_POSITION:
        recorder.escape(f"the claim names a position more than {limits.MAX_STATEMENT_POSITION} from either end")
    if room > (recorder.n or 2):
        condition = building.compare(">=", recorder.size, building.const(room))
        recorder.require(condition, "names a position that the matrix lacks", is_room=True)
    return At(index if recorder.n is None or index >= 0 or room > recorder.n else recorder.n + index)


def offset_from_n(value: object) -> int | None:
    """k, if the value stands for the integer n + k."""
    if not isinstance(value, TracedNumber) or value._flavour != "whole":
        return None
    polynomial = evident.polynomial_in_n(building.subtract(value._read(), N))
    return int(polynomial[0]) if polynomial is not None and len(polynomial) == 1 else None


def _position_comparison(relation: Relation) -> Callable[[TracedPosition, object], bool]:
    def method(self: TracedPosition, other: object) -> bool:
        term, recorder, offset = self._read(), self._recorder, offset_from_n(other)
        if relation in ("==", "!=") and (other is None or type(other) is str):
            return relation == "!="
        if isinstance(other, TracedPosition):
            return recorder.decide(building.compare(relation, term, other._read()))
        if offset is not None and offset < 0:
            # In a small matrix n - 3 is no position, but the comparison has a value all the same.
            if not recorder.decide(building.compare(">=", recorder.size, building.const(-offset))):
                return relation in (">", ">=", "!=")
            return recorder.decide(building.compare(relation, term, named_position(recorder, offset)))
        if offset is not None:
            return relation in ("<", "<=", "!=")
        if not is_whole_number(other) or int(other) >= limits.MAX_STATEMENT_POSITION:
            self._refuse("")
        if int(other) < 0:
            return relation in (">", ">=", "!=")
        return recorder.decide(building.compare(relation, term, At(int(other))))

    return method


class TracedPosition(StandIn):
    """It can be compared and used as an index, and nothing else."""

    __slots__ = ()

    def _refuse(self, action: object = "", *_: object) -> NoReturn:
        self._recorder.needs_real_positions = True
        super()._refuse(
            "uses a position as a Python number; it can only be compared, or index a matrix, its weights, its "
            "priorities or its eigenvector"
        )

    __eq__, __ne__ = _position_comparison("=="), _position_comparison("!=")
    __lt__, __le__ = _position_comparison("<"), _position_comparison("<=")
    __gt__, __ge__ = _position_comparison(">"), _position_comparison(">=")
    __add__ = __sub__ = __mul__ = __truediv__ = __pow__ = __neg__ = __pos__ = __abs__ = _refuse
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = __rpow__ = __hash__ = _sympy_ = _refuse

    def __bool__(self) -> bool:
        return bool(self != 0)


def opaque(recorder: Recorder, text: str, arguments: list[object], sort: Sort = "real") -> Opaque:
    """A call that has no definition. `text` has "{}" where the arguments go, and only plain data is written into it."""
    terms: list[Expr] = []
    written = []
    for argument in arguments:
        if isinstance(argument, Expr | StandIn):
            written.append(f"#{len(terms)}")
            terms.append(argument if isinstance(argument, Expr) else argument._read())
        elif type(argument) in (str, int, bool, float, tuple, slice, type(None)):
            written.append(repr(argument).replace("#", "\\x23"))
        else:
            written.append(f"#{len(terms)}")
            terms.append(real(recorder, argument))
    return Opaque(text.format(*written), tuple(terms), sort)
