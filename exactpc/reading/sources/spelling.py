"""What a cell holds, however it is spelt."""

import datetime
import math
import re
import unicodedata
from fractions import Fraction
from itertools import chain

from exactpc import limits
from exactpc.arithmetic import forms, parsing
from exactpc.arithmetic.algebra import BadNumberError
from exactpc.errors import MatrixError, quote
from exactpc.reading.sources.cells import BLANK, NOT_COMPUTED, Cell, is_dashes
from exactpc.reading.sources.sheets import Sheet

_PLACEHOLDERS = {"*", "?", ".", "·", "none", "null", "na", "n/a", "#n/a", "#nv", "#n/d", "<na>", *NOT_COMPUTED}
_CHARACTERS = str.maketrans(
    {"−": "-", "\N{EN DASH}": "-", "\N{FRACTION SLASH}": "/", "\N{DIVISION SLASH}": "/", "\u200b": None, "\ufeff": None}
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms
)
_DECIMAL = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_MIXED_NUMBER = re.compile(r"([+-]?)([0-9]{1,9}) +([0-9]{1,9})/([0-9]{1,9})")
_RATIO = re.compile(r"([0-9][0-9.,]*) ?: ?([0-9][0-9.,]*)")
# A bare (5) is left alone: to some it is -5, and to others 1/5.
_TERM = r"(?:[0-9.,]+|\( ?[0-9.,]+ ?\))"
_BRACKETED = re.compile(rf"[+-]?{_TERM} ?/ ?{_TERM}|[+-]\( ?[0-9.,]+(?: ?/ ?[0-9.,]+)? ?\)")
_WITH_MARK = {mark: re.compile(rf"[+-]?[0-9]*[{mark}][0-9]+(?:[eE][+-]?[0-9]+)?") for mark in ".,"}
_GROUPED = {
    mark: re.compile(rf"[+-]?[1-9][0-9]{{0,2}}(?:[{group}' \xa0\u202f][0-9]{{3}})+(?:[{mark}][0-9]+)?")
    for mark, group in (".,", ",.")
}

_MONTHS = {name: k for k, name in enumerate("jan feb mar apr may jun jul aug sep oct nov dec".split(), 1)}  # noqa: SIM905
# 1/k lands in January wherever the month comes first, so that month has its other names too.
_MONTHS |= dict.fromkeys(["jän", "ene", "gen", "sty", "led", "oca", "tam", "ian", "янв"], 1)
_MONTHS |= {
    "fév": 2,
    "fev": 2,
    "lut": 2,
    "mär": 3,
    "mrz": 3,
    "abr": 4,
    "avr": 4,
    "kwi": 4,
    "mai": 5,
    "maj": 5,
    "ago": 8,
}
_DAY_AND_MONTH = re.compile(r"([0-9]{1,2})[-./ ]+([^\W\d]{3,9})\.?(?:[-./ ]+[0-9]{2,4})?")
_MONTH_AND_DAY = re.compile(r"([^\W\d]{3,9})\.?[-./ ]+([0-9]{1,2})(?:[-./, ]+[0-9]{2,4})?")
_YEAR_FIRST = re.compile(r"[0-9]{4}([-/.])([0-9]{1,2})\1([0-9]{1,2})(?:[ T]0?0:00(?::00)?)?")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.])([0-9]{1,2})\2(?:[0-9]{2}|[0-9]{4})(?: 0?0:00(?::00)?)?")
_SERIAL_DATES = range(36526, 55154)  # the years 2000 to 2050, as a spreadsheet counts days


def classify(sheet: Sheet, decimal: str | None) -> list[list[Cell]]:
    texts = set(chain.from_iterable(sheet.rows))
    mark = decimal or _decimal_mark(texts, sheet.decimal)
    cells = {text: read_cell(text, mark) for text in texts}
    return [[cells[text] for text in row] for row in sheet.rows]


def _decimal_mark(texts: set[str], usual: str | None) -> str:
    """The mark that some cell shows to be decimal. 1,234 alone could be either."""
    doubtful, certain = [], set()
    if not any("," in text for text in texts):
        return "."
    for text in texts:
        for mark, other in (".,", ",."):
            if mark in text and _WITH_MARK[mark].fullmatch(plain := text.translate(_CHARACTERS)):
                if _GROUPED[other].fullmatch(plain):
                    doubtful.append(text)
                else:
                    certain.add(mark)
    if len(certain) == 1 or not doubtful:
        return certain.pop() if len(certain) == 1 else "."
    if usual and not certain:
        return usual
    raise MatrixError(
        f'{quote(min(doubtful))} could have a decimal mark or a thousands mark. Choose decimal="," or decimal=".".'
    )


def read_cell(text: str, decimal: str = ".") -> Cell:
    if decimal == "." and len(text) < 99 and _DECIMAL.fullmatch(text):
        return Cell(text, "number", text, float(text))
    if not text or text.lower() in _PLACEHOLDERS or is_dashes(text):
        return Cell(text, "blank") if text else BLANK
    plain = _plain_spelling(text, decimal) if len(text) <= limits.MAX_CELL_LENGTH else text
    try:
        return Cell(text, "number", plain, forms.to_float(parsing.parse(plain)))
    except parsing.NotANumberError:
        return Cell(text, "date" if date_fractions(text) else "text", text)
    except BadNumberError:  # it is meant as a number, and is reported where it is used
        return Cell(text, "number", plain, math.nan)


def _plain_spelling(text: str, decimal: str) -> str:
    text = _VULGAR_FRACTION.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    # People type '1/3 or ="1/3" to keep a spreadsheet from making a date of it.
    text = text.translate(_CHARACTERS).strip().lstrip("'=").strip('" ')
    text = re.sub(r"^([+-]) +", r"\1", text)
    if "(" in text and _BRACKETED.fullmatch(text):
        text = re.sub(r"[() ]", "", text)
    if (mixed := _MIXED_NUMBER.fullmatch(text)) and int(mixed[3]) < int(mixed[4]):
        return f"{mixed[1]}{int(mixed[2]) * int(mixed[4]) + int(mixed[3])}/{mixed[4]}"
    if ratio := _RATIO.fullmatch(text):
        text = f"{ratio[1]}/{ratio[2]}"
    if _GROUPED[decimal].fullmatch(text):
        text = re.sub(rf"[^0-9+\-{decimal}]", "", text)
    return text.replace(",", ".")


def date_fractions(text: str) -> set[Fraction]:
    """The fractions that a spreadsheet could have turned into this date.

    >>> sorted(map(str, date_fractions("03-Jan")))
    ['1/3', '3']
    """
    first = second = 0
    if len(text) > 30:
        return set()
    if match := _DAY_AND_MONTH.fullmatch(text):
        first, second = int(match[1]), _MONTHS.get(match[2][:3].lower(), 0)
    elif match := _MONTH_AND_DAY.fullmatch(text):
        first, second = _MONTHS.get(match[1][:3].lower(), 0), int(match[2])
    elif match := _YEAR_FIRST.fullmatch(text):
        first, second = int(match[2]), int(match[3])
    elif match := _YEAR_LAST.fullmatch(text):
        first, second = int(match[1]), int(match[3])
    elif match := re.fullmatch("([0-9]{1,2})[月월] ?([0-9]{1,2})[日일]", text):
        first, second = int(match[1]), int(match[2])
    elif text.isascii() and text.isdigit() and int(text) in _SERIAL_DATES:
        date = datetime.date(1899, 12, 30) + datetime.timedelta(int(text))
        first, second = date.month, date.day
    return {Fraction(first, second), Fraction(second, first)} if first and second else set()
