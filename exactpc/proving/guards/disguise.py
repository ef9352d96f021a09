"""What every stand-in for a number must refuse, so that a claim learns nothing about it but by comparing."""

import sys
from collections.abc import Callable
from typing import NoReturn, Self

import sympy

from exactpc.proving.guards.frames import is_in_sympy_function

_INSTEAD_OF_SYMPY = "of SymPy's functions, use only sqrt, cbrt, root, Pow, exp, log, Abs, Max and Min"
_PASSES_TO_SYMPY = f"passes an unknown to SymPy, which the solver cannot follow; {_INSTEAD_OF_SYMPY}"
SYMPY_ESCAPE = f"the claim {_PASSES_TO_SYMPY}"
_SAMPLE_ENTRIES = (sympy.S.Zero, sympy.Integer(2), sympy.S.Half, sympy.sqrt(2), sympy.log(2), 1 + sympy.sqrt(2))
_FRACTION_OPERATORS = {"forward", "reverse", "_richcmp", "__eq__"}


def _refusing(action: str) -> Callable[..., object]:
    def method(self: "Disguised", *_: object) -> NoReturn:
        self._refuse(f"{action}, which the solver cannot follow")

    return method


class HidesItsType:
    """For what stands in for a tuple or the like: isinstance would tell that it is none, so to ask ends the run."""

    def _refuse(self, *_: object) -> NoReturn:
        raise NotImplementedError

    __class__ = property(lambda self: self._refuse())


class Disguised:
    """A subclass adds arithmetic and comparisons, and says how a run ends."""

    __slots__ = ()

    def _refuse(self, action: str) -> NoReturn:
        """End the run. `action` completes the sentence "the claim ..."."""
        raise NotImplementedError

    def _offer(self) -> bool:
        """Note that SymPy has failed to convert this value, so that Python must now call one of its operators.

        False if the last such offer is still open.
        """
        raise NotImplementedError

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _: object) -> Self:
        return self

    __float__ = __complex__ = _refusing("turns an unknown into a float")
    __int__ = __round__ = __trunc__ = __floor__ = __ceil__ = _refusing("rounds an unknown")
    __mod__ = __rmod__ = __floordiv__ = __rfloordiv__ = __divmod__ = __rdivmod__ = _refusing("takes a remainder")
    # Only whole numbers have these, so even to ask for one, as hasattr does, is an escape.
    __index__ = property(_refusing("uses an unknown as a whole number"))
    __and__ = __rand__ = __or__ = __ror__ = __xor__ = __rxor__ = property(_refusing("uses an unknown's bits"))
    __invert__ = __lshift__ = __rlshift__ = __rshift__ = __rrshift__ = __and__

    def __repr__(self, *_: object) -> NoReturn:
        self._refuse("turns an unknown into text, which the solver cannot follow")

    __str__ = __format__ = __reduce_ex__ = __repr__

    def __hash__(self) -> NoReturn:
        self._refuse(
            "hashes an unknown, as sets, dicts and much of SymPy do, which the solver cannot follow; "
            + _INSTEAD_OF_SYMPY
        )

    def _sympy_(self) -> NoReturn:
        # In `Rational(1, 2) * unknown`, SymPy tries this first and then leaves the operation to the unknown.
        if not self._offer():
            self._refuse(_PASSES_TO_SYMPY)
        raise sympy.SympifyError("an unknown")

    def __getattr__(self, name: str) -> object:
        # Libraries probe for protocols before they use operators.
        if _caller()[0] == "sympy" and (name.startswith("__") or name in ("_op_priority", "_sympy_")):
            raise AttributeError(name)
        if name.startswith("__") and not any(hasattr(number, name) for number in _SAMPLE_ENTRIES):
            raise AttributeError(name)
        self._refuse(f"reads .{name} of an unknown, which the solver cannot follow")

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """isinstance reads this. A real entry's type depends on its value, so asking is an escape."""
        package, function = _caller()
        if package == "sympy" and is_in_sympy_function(sys._getframe(1)):
            self._refuse(_PASSES_TO_SYMPY)
        if package not in ("exactpc", "sympy") and not (package == "fractions" and function in _FRACTION_OPERATORS):
            self._refuse("asks for the type of an unknown, which the solver cannot follow")
        return type(self)


def _caller() -> tuple[str, str]:
    """The package and the function that used the stand-in."""
    frame = sys._getframe(2)
    while frame.f_globals.get("__name__") == "abc" and frame.f_back is not None:
        frame = frame.f_back
    return str(frame.f_globals.get("__name__")).partition(".")[0], frame.f_code.co_name
