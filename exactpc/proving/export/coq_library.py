"""The Coq definitions and lemmas that ship with the package, and the choice of those that one file needs.

A library file is a list of paragraphs, with a blank line between them. Each paragraph defines one name, and may
begin with a comment. It needs the earlier paragraphs whose names it mentions.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

HEADER = "Require Import Reals Lra Lia Psatz.\nOpen Scope R_scope."
HEADER_FOR_VERDICTS = "Require Import Reals Lra Lia List.\nImport ListNotations.\nOpen Scope R_scope."

_COMMENT = re.compile(r"\(\*.*?\*\)", re.DOTALL)
_WORD = re.compile(r"[A-Za-z_][A-Za-z0-9_']*")
_DEFINED = re.compile(r"\s*(Definition|Fixpoint|Inductive|Lemma|Ltac|Theorem|Example)\s+([A-Za-z_][A-Za-z0-9_']*)")


@dataclass(frozen=True)
class CoqParagraph:
    """One definition, lemma or tactic of the library."""

    name: str
    text: str
    mentions: frozenset[str]


def words(text: str) -> frozenset[str]:
    """The identifiers in Coq text, outside its comments."""
    return frozenset(_WORD.findall(_COMMENT.sub(" ", text)))


@cache
def paragraphs_of(package: str, path: str) -> tuple[CoqParagraph, ...]:
    """The paragraphs of a Coq file that ships in a package."""
    found = []
    for text in files(package).joinpath(path).read_text(encoding="utf-8").strip().split("\n\n"):
        defined = _DEFINED.match(_COMMENT.sub(" ", text))
        if defined:
            found.append(CoqParagraph(defined[2], text, words(text)))
    return tuple(found)


def paragraphs(names: Sequence[str]) -> tuple[CoqParagraph, ...]:
    """These files of the library. Each may use those before it."""
    return tuple(paragraph for name in names for paragraph in paragraphs_of(__package__, f"library/{name}.v"))


def for_verdicts() -> tuple[CoqParagraph, ...]:
    """The library that an exported verdict draws on."""
    return paragraphs(("sums", "words", "logic", "functions", "matrices"))


def needed_by(text: str, among: Sequence[CoqParagraph]) -> list[CoqParagraph]:
    """The paragraphs that Coq text mentions, with all that they need in turn, in the library's order."""
    wanted = set(words(text))
    chosen = []
    for paragraph in reversed(among):
        if paragraph.name in wanted:
            wanted |= paragraph.mentions
            chosen.append(paragraph)
    return chosen[::-1]


def comment(text: str) -> str:
    """Any text as a Coq comment. Coq reads brackets and quotes inside comments, so those are made harmless."""
    printable = "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)
    safe = printable.replace("(*", "( *").replace("*)", "* )").replace('"', "''")
    return "(* " + safe.replace("\n", "\n   ") + " *)"
