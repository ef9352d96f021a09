"""Sentences with formulas in them."""

from typing import Self


class Prose(str):
    """Plain text that remembers its formulas, which are written between dollar signs.

    >>> sentence = Prose("At most $n - 1$ steps.")
    >>> sentence, marked(sentence)
    ('At most n - 1 steps.', 'At most $n - 1$ steps.')
    """

    _marked: str

    def __new__(cls, marked: str) -> Self:
        prose = super().__new__(cls, marked.replace("$", ""))
        prose._marked = marked
        return prose


def marked(text: str) -> str:
    """The text with its dollar signs, so that splitting at them gives words and formulas in turn."""
    return text._marked if isinstance(text, Prose) else text
