"""Notice where a claim's own code rounds, in arithmetic on Python's numbers that calls no code of ours or SymPy's."""

import decimal
import dis
from functools import lru_cache
from types import CodeType, FrameType

from exactpc.proving.guards.frames import Tracer

_QUOTIENT = "a quotient of Python's own numbers, which is rounded; use a Fraction"
_FLOAT = "arithmetic on a float, which is rounded; use a Fraction"
_DECIMAL = "arithmetic on a Decimal, which is rounded; use a Fraction"
_ARITHMETIC = {"+", "-", "*", "/", "**", "%", "//"}
_DECIMAL_METHODS = {"sqrt", "ln", "log10", "exp", "quantize"}


class PlainArithmetic:
    """The operators of SymPy and Fraction are written in Python, so one that starts no frame was of plain numbers.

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
