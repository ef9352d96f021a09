"""Keep a user's text from acting as LaTeX or Markdown."""

import re
import unicodedata
from itertools import chain, pairwise

from exactpc.errors import printable

_LATEX = {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "`": r"\textasciigrave{}",
    "€": r"\texteuro{}",
    "\N{EN DASH}": "--",
    "\N{EM DASH}": "---",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    **{character: "\\" + character for character in "{}$&#_%"},
    **{character: "{" + character + "}" for character in "[]*"},  # after \\ they would be its options
}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
_LATEX |= {
    unicodedata.lookup(f"GREEK SMALL LETTER {name.replace('lambda', 'lamda')}"): rf"\ensuremath{{\{name}}}"
    for name in _GREEK.split()
}
# What pdfLaTeX is given for characters that it has no font for.
_STAND_INS = {
    **{raised: rf"\textsuperscript{{{plain}}}" for raised, plain in zip("⁰⁴⁵⁶⁷⁸⁹⁺⁻ⁿ", "0456789+-n", strict=True)},
    **{lowered: rf"\textsubscript{{{digit}}}" for digit, lowered in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    "\N{NARROW NO-BREAK SPACE}": r"\,",
    "\N{THIN SPACE}": r"\,",
    "\N{NON-BREAKING HYPHEN}": r"\mbox{-}",
    "\N{LEFT SINGLE QUOTATION MARK}": r"\textquoteleft",
    "\N{LEFT DOUBLE QUOTATION MARK}": r"\textquotedblleft",
    "\N{RIGHT DOUBLE QUOTATION MARK}": r"\textquotedblright",
    "…": r"\dots",
    "™": r"\texttrademark",
    "‰": r"\textperthousand",
    "−": r"\ensuremath{-}",
    "≈": r"\ensuremath{\approx}",
    "≤": r"\ensuremath{\le}",
    "≥": r"\ensuremath{\ge}",
}
_MISSING_FROM_T1 = {0x126, 0x127, 0x138, 0x13F, 0x140, 0x149, 0x166, 0x167, 0x17F}

_MARKDOWN_SPECIAL = re.compile(r"[\\`*_\[\]|&~#{}^@<>$]|:(?=\S)|(?<=www)\.|^[-+=]|[.)](?= |$)", re.IGNORECASE)


def escape_latex(text: str) -> str:
    r"""
    >>> print(escape_latex(r"R&D_50% \input{x}"))
    R\&D\_50\% \textbackslash{}input\{x\}
    """
    escaped = (_latex_character(character) for character in printable(text))
    # Doubled marks would join into dashes or quotes.
    return "".join(
        "{}" + piece if piece in "-,'" and piece == previous else piece
        for previous, piece in pairwise(chain([""], escaped))
    )


def _latex_character(character: str) -> str:
    code = ord(character)
    if character in _LATEX or (code < 0x180 and code not in _MISSING_FROM_T1):
        return _LATEX.get(character, character)
    # pdfLaTeX stops at a character that it has no font for, so it gets a stand-in or the code point.
    blank = {"Zs": r"\ ", "Cf": ""}.get(unicodedata.category(character))
    stand_in = _STAND_INS.get(character, f"[U+{code:04X}]" if blank is None else blank)
    return rf"\ifdefined\Uchar {character}\else{{{stand_in}}}\fi{{}}"


def escape_markdown(text: str) -> str:
    r"""
    >>> print(escape_markdown("R&D_50% <b>"))
    R\&D\_50% &lt;b&gt;
    """
    return _MARKDOWN_SPECIAL.sub(_markdown_character, printable(text))


def _markdown_character(match: re.Match[str]) -> str:
    character, rest = match[0], match.string[match.end() :]
    if character in ".)" and not re.fullmatch(
        r"\s*\(?(?:\d+|[a-z]|[ivxlc]+)|.*www", match.string[: match.start()], re.IGNORECASE
    ):
        return character  # only at the start could it make a list
    if character in "<>":
        return "&lt;" if character == "<" else "&gt;"
    # MathJax reads the page after Markdown has dropped the backslashes, but never across a tag.
    if character == "$" or (character == "\\" and rest.startswith(("(", "[", "begin", "ref", "eqref"))):
        return f"<span>\\{character}</span>"
    return "\\" + character
