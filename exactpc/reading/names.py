"""A matrix's name, in the parts that the file gives, and the names in a text such as "Bus vs Tram wrt Fare"."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import filterfalse
from typing import Literal, NamedTuple, TypeAlias

from exactpc.reading.sources.cells import Cell, is_summary_word

# A "title" is any part whose role the file does not tell. A "summary" is a row of means among respondents.
NameRole: TypeAlias = Literal["sheet", "expert", "criterion", "title", "summary"]

_EXPERT = re.compile(
    r"\b(?:respondents?|experts?|judges?|raters?|participants?|person|who|dm|decision[ -]?makers?|evaluators?"
    r"|assessors?|stakeholders?|members?|panell?ists?)(?:\b|(?=\d))",
    re.IGNORECASE,
)
_CRITERION = re.compile(
    r"\b(?:(?:sub-?)?criteri(?:on|a)|aspect|parent|node|wrt|w\.r\.t|with respect to)\b", re.IGNORECASE
)
_ROLE_ALONE = re.compile(rf"(?:{_EXPERT.pattern}|{_CRITERION.pattern}|name)(?: name)? ?:?", re.IGNORECASE)
_LABELS = (
    r"(?:(?:sub-?)?criteri(?:on|a)|(?:alternative|option|item|factor|label|name|row|col|column)s?|index|unnamed: 0)"
)
_OVER_LABELS = re.compile(rf"{_LABELS}(?: ?[/\\] ?{_LABELS})?|\W*|x|exactpc \d+ \w+", re.IGNORECASE)
_INSTRUCTION = re.compile(
    r"^\(?(?:please|fill (?:in|out|the|only)|do not|don't|(?:note|nb|hint|instructions?|scale) ?:"
    r"|(?:use|enter|type|insert|compare|rate|complete|mark|put|write|tick|edit) (?:the|a|each|only|your|values|all))"
    r"(?!\w)|\b(?:cells|triangle|diagonal)\b.*\bonly\b|\bonly\b.*\b(?:cells|triangle|diagonal)\b|\b1 ?= ?equal",
    re.IGNORECASE,
)
VERSUS = re.compile(r"[ _](?:vs?\.?|versus|over|against|compared (?:to|with)|than)[ _]|\.vs\.", re.IGNORECASE)
_WRT = r"(?:wrt\.?|w\.r\.t\.?|w/r/t|with (?:respect|regard|reference) to|in terms of|regarding)[\s:_]+"
_CRITERION_FIRST = re.compile(rf"{_WRT}(?P<criterion>[^,:]+)(?:[,:]\s*(?P<rest>.*))?", re.IGNORECASE)
_CRITERION_LATER = re.compile(
    rf"(?P<rest>.+?)[\s,_]+\(?{_WRT}(?P<criterion>[^:?]+?)\)?(?P<end>\s*[:?].*)?", re.IGNORECASE
)


class NamePart(NamedTuple):
    text: str
    role: NameRole = "title"


Name: TypeAlias = tuple[NamePart, ...]


def joined(parts: Iterable[NamePart]) -> str | None:
    """
    >>> joined([NamePart("Ida", "expert"), NamePart("Fare", "criterion")])
    'Ida: Fare'
    """
    return ": ".join(part.text for part in parts) or None


def sheet_first(name: Name) -> Name:
    return tuple(sorted(name, key=lambda part: part.role != "sheet"))


def role_under(heading: str) -> NameRole:
    """The role of the names that stand under or after this heading."""
    heading = heading.replace("_", " ")
    return "expert" if _EXPERT.search(heading) else "criterion" if _CRITERION.search(heading) else "title"


def only_heads_labels(corner: Cell) -> bool:
    """Tell whether a grid's corner says nothing of this matrix in particular."""
    return corner.type == "blank" or _OVER_LABELS.fullmatch(corner.text) is not None


def named(text: str | None, role: NameRole = "title") -> Name:
    return (NamePart(text, role),) if text else ()


def without_criterion(text: str) -> tuple[str, str]:
    """The text without its "with respect to Cost", and that criterion."""
    if match := _CRITERION_FIRST.fullmatch(text):
        return match["rest"] or "", match["criterion"].strip()
    if match := _CRITERION_LATER.fullmatch(text):
        return match["rest"] + (match["end"] or ""), match["criterion"].strip()
    return text, ""


def halves(text: str) -> list[str]:
    """The text split at each "vs", without its number and its criterion."""
    return [half.strip() for half in VERSUS.split(re.sub(r"^Q?\d+[.:)] +|\?$", "", without_criterion(text)[0]))]


def filled_down(texts: Sequence[str], outer: Sequence[Hashable] = ()) -> list[str]:
    """The texts, with each blank taken from above, but not past a change of the `outer` name."""
    filled: list[str] = []
    for k, text in enumerate(texts):
        filled.append(text or (filled[-1] if k and (not outer or outer[k] == outer[k - 1]) else ""))
    return filled


def title_in(line: Sequence[Cell]) -> NamePart | None:
    """The title that a line's filled cells make: one text, or a word such as "Expert:" and then a name."""
    if len(line) == 2 and _ROLE_ALONE.fullmatch(line[0].text) and not _ROLE_ALONE.fullmatch(line[1].text):
        number = line[1].type == "number"
        return NamePart(f"{line[0].text.rstrip(' :')} " * number + line[1].text, role_under(line[0].text))
    if len(line) != 1 or line[0].type != "text" or is_summary_word(line[0]):
        return None
    text = line[0].text.rstrip(" :=")
    # "Criteria" alone heads the matrix of the criteria, and is not itself one.
    told = _EXPERT.match(text) or ((word := _CRITERION.match(text)) and text[word.end() :].startswith(":"))
    return NamePart(text, role_under(text) if told else "title")


def names_from_titles(stacks: Sequence[Sequence[NamePart]], outer: Sequence[int | None]) -> list[Name]:
    """Name some matrices after the titles above each, which are given nearest first.

    The nearest title that is no instruction is enough if it tells them apart. If not, the further titles that
    vary go before it. A matrix with fewer titles stands under the further ones of the earlier matrix `outer`.
    """
    repeated = Counter(part.text for stack in stacks for part in stack)

    def instructs(part: NamePart) -> bool:
        sentence = len(part.text.split()) > 4 or part.text.endswith((".", "!")) or part.text.startswith("(")
        sentence = sentence or bool(re.search(r"\b(?:triangle|diagonal|cells|rows|columns|only)\b", part.text.lower()))
        return bool(_INSTRUCTION.search(part.text)) or (sentence and repeated[part.text] == len(stacks) > 1)

    levels: list[list[NamePart | None]] = []
    for stack, k in zip(stacks, outer, strict=True):
        own: list[NamePart | None] = [*filterfalse(instructs, stack)] or [*stack[:1]] or [None]
        levels.append(own + ([] if k is None else levels[k][len(own) :]))
    names: list[Name] = [(parts[0],) if parts[0] else () for parts in levels]
    for level in range(1, max(map(len, levels), default=0)):
        further = [parts[level] if level < len(parts) else None for parts in levels]
        if len(set(zip(further, names, strict=True))) > len(set(names)):
            names = [(part, *name) if part else name for part, name in zip(further, names, strict=True)]
    return names
