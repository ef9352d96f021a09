"""A matrix's name, in the parts that the file gives."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple, TypeAlias

# A "title" is any part whose role the file does not tell. A "summary" is a row of means among respondents.
Role: TypeAlias = Literal["sheet", "expert", "criterion", "title", "summary"]

_EXPERT = re.compile(
    r"\b(?:respondents?|experts?|judges?|raters?|participants?|person|who|dm|decision[ -]?makers?|evaluators?"
    r"|assessors?|stakeholders?|members?|panell?ists?)(?:\b|(?=\d))",
    re.IGNORECASE,
)
_CRITERION = re.compile(
    r"\b(?:(?:sub-?)?criteri(?:on|a)|aspect|parent|node|wrt|w\.r\.t|with respect to)\b", re.IGNORECASE
)


class Part(NamedTuple):
    text: str
    role: Role = "title"


Name: TypeAlias = tuple[Part, ...]


def joined(parts: Iterable[Part]) -> str | None:
    """
    >>> joined([Part("Ida", "expert"), Part("Fare", "criterion")])
    'Ida: Fare'
    """
    return ": ".join(part.text for part in parts) or None


def role_under(heading: str) -> Role:
    """The role of the names that stand under or after this heading."""
    heading = heading.replace("_", " ")
    return "expert" if _EXPERT.search(heading) else "criterion" if _CRITERION.search(heading) else "title"


def named(text: str | None, role: Role = "title") -> Name:
    return (Part(text, role),) if text else ()
