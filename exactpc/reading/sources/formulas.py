"""Simple spreadsheet formulas, worked out exactly by the package's own number grammar."""

import re
from collections.abc import Mapping

from exactpc import limits
from exactpc.arithmetic import forms, parsing
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.errors import ExactPCError, LimitError, MatrixError, quote
from exactpc.reading.sources.spelling import read_cell

# A sheet's name and a cell's reference, such as ("Vans", "B2").
Address = tuple[str, str]

_REFERENCE = re.compile(r"(?:'([^']{1,31})'!|(\w{1,31})!)?\$?\b([A-Za-z]{1,3})\$?([0-9]{1,7})\b(?!\()")
_GUARDED_RECIPROCAL = re.compile(
    r'IF\([^"]*(?:""[^"]*)?, *"" *, *(1/[$\w]+)\)|IFERROR\((1/[$\w]+), *""\)|IF\([^"]*(?:""[^"]*)?, *(1/[$\w]+), *""\)',
    re.IGNORECASE,
)
_UNLESS_BLANK = re.compile(r'IF\((?:([^,"]+?) *= *""|ISBLANK\(([^,()]+)\)), *"", *(.+)\)', re.IGNORECASE)


class Formulas:
    """`stored` has the values that the spreadsheet last computed, if it saved them."""

    def __init__(self, cells: Mapping[Address, str], stored: Mapping[Address, str]) -> None:
        self._cells, self._stored = cells, stored
        self._values: dict[Address, str | None] = {}
        self._faults: dict[Address, ExactPCError] = {}
        self._open: list[Address] = []

    def shown(self, address: Address, faults: dict[str, ExactPCError]) -> str:
        """The value, or else the formula's own text. If there is an error to tell about that, it goes in `faults`."""
        try:
            value = self.value(address)
        except (LimitError, MatrixError) as error:
            self._faults |= dict.fromkeys(self._open, error)
            self._open.clear()
            if isinstance(error, MatrixError) or address not in self._stored:
                faults.setdefault(self._cells[address], error)
                return self._cells[address]
            value = None
        # Some writers store 0 for every formula, so our own result comes first.
        return self._stored.get(address, self._cells[address]) if value is None else value

    def value(self, address: Address) -> str | None:
        """The cell as exact text, or None if its formula is more than arithmetic on other cells."""
        content = self._cells.get(address)
        if content is None or not content.startswith("="):
            return content
        if address in self._faults:
            raise self._faults[address].with_traceback(None)
        if address in self._open:
            raise MatrixError(f"The formula in {_name(address)} is circular. Give one of its cells a number.")
        if address not in self._values:
            if len(self._open) >= limits.MAX_FORMULA_DEPTH:
                raise LimitError(
                    f"The formula in {_name(self._open[0])} rests on a chain of more than "
                    f"{limits.MAX_FORMULA_DEPTH} others. Paste the values instead."
                )
            self._open.append(address)
            empty = content == '=""' or self._stored.get(address) == ""
            self._values[address] = self._evaluate(address[0], content[1:].lstrip("+")) or ("" if empty else None)
            self._open.pop()
        return self._values[address]

    def _evaluate(self, sheet: str, formula: str) -> str | None:
        if len(formula) <= limits.MAX_FORMULA_LENGTH and (guarded := _GUARDED_RECIPROCAL.fullmatch(formula)):
            formula = guarded[1] or guarded[2] or guarded[3]
        elif len(formula) <= limits.MAX_FORMULA_LENGTH and (guarded := _UNLESS_BLANK.fullmatch(formula)):
            tested = _REFERENCE.fullmatch(guarded[1] or guarded[2])
            if tested and self._is_blank(_address(sheet, tested)):
                return "-"
            formula = guarded[3] if tested else formula
        # A spreadsheet reads -2^2 as 4, and ranges need its functions.
        if (
            len(formula) > limits.MAX_FORMULA_LENGTH
            or ":" in formula
            or ("^" in formula and re.search(r"(?:^|(?<!\^)\(|[*/+-]) *-", formula))
        ):
            return None
        if re.search(r"\bLOG\(", formula, re.IGNORECASE):  # to base 10
            return None

        if label := _REFERENCE.fullmatch(formula):
            return self.value(_address(sheet, label))
        if (mirror := _REFERENCE.fullmatch(formula.removeprefix("1/"))) and self._is_blank(_address(sheet, mirror)):
            return "-"  # a template's pair that nobody filled in

        def substitute(match: re.Match[str]) -> str:
            value = self.value(_address(sheet, match))
            return f"({value if value and parsing.is_number(value) else '?'})"

        try:
            value = forms.text(parsing.parse(_REFERENCE.sub(substitute, formula).lower(), any_arithmetic=True))
        except BadNumberError:
            return None
        return value if len(value) <= limits.MAX_FORMULA_LENGTH else None

    def _is_blank(self, address: Address) -> bool:
        value = self.value(address)
        return address not in self._cells or (value is not None and read_cell(value).type == "blank")


def _address(sheet: str, reference: re.Match[str]) -> Address:
    return reference[1] or reference[2] or sheet, reference[3].upper() + reference[4]


def _name(address: Address) -> str:
    return f"cell {address[1]} of sheet {quote(address[0])}"
