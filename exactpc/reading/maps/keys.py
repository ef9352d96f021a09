"""A map's TOML, key by key, with errors that name the line."""

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import TypeVar

from exactpc.errors import MatrixError, printable, quote, quote_all
from exactpc.support.versions import MAP_FORMAT_VERSION

_Value = TypeVar("_Value")
_TYPES = {str: "a text in quotes", int: "a whole number", bool: "true or false", list: "a list in [ ]"}


@dataclass(frozen=True)
class Section:
    """The map or one of its tables. tomllib tells no places, so a key is looked for in the `text` from `start` on."""

    values: Mapping[str, object]
    text: str
    start: int = 0

    def _place(self, key: str) -> int:
        name = re.escape(key)
        found = re.compile(rf"(?<![\w-]){name}[\"']?\s*(?:=|\.)|[\[.]{name}\]").search(self.text, self.start)
        return found.start() if found and key in self.values else self.start

    def fault(self, key: str, problem: str) -> MatrixError:
        line = self.text.count("\n", 0, self._place(key)) + 1
        return MatrixError(f"On line {line} of the map, {quote(key)} {problem}.")

    def allow(self, *keys: str) -> None:
        for key in self.values:
            if key not in keys:
                raise self.fault(key, f"is no key in this place. Use one of {quote_all(keys, 20)}")

    def get(self, key: str, form: type[_Value]) -> _Value | None:
        return self.need(key, form) if key in self.values else None

    def need(self, key: str, form: type[_Value]) -> _Value:
        if key not in self.values:
            raise self.fault(key, "is missing. Add it")
        value = self.values[key]
        if type(value) is not form:
            raise self.fault(key, f"must be {_TYPES[form]}, not {quote(value)}")
        return value

    def texts(self, key: str) -> list[str]:
        """One text or number, or a list of them."""
        value = self.values.get(key, [])
        items = value if isinstance(value, list) else [value]
        if not all(type(item) in (str, int, float) for item in items):
            raise self.fault(key, f'must be a text, not {quote(value)}. Write it in quotes, also a name such as "0.5"')
        return [str(item).strip() for item in items]

    def single(self, key: str) -> str:
        """One text or number, or "" if the key is not there."""
        if len(texts := self.texts(key)) > 1:
            raise self.fault(key, "must be one value, not a list")
        return "".join(texts)

    def choice(self, key: str, choices: Collection[_Value]) -> _Value | None:
        chosen = next((choice for choice in choices if choice == self.values.get(key)), None)
        if chosen is None and key in self.values:
            raise self.fault(key, f"must be one of {quote_all(list(choices))}, not {quote(self.values[key])}")
        return chosen

    def inner(self, key: str) -> "Section":
        values = self.values.get(key, {})
        if not isinstance(values, dict):
            raise self.fault(key, f"must be a table in {{ }}, not {quote(values)}")
        return Section(values, self.text, self._place(key))

    def each(self, key: str) -> list["Section"]:
        items = self.values.get(key, [])
        if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
            raise self.fault(key, f"must be a list of tables, each under [[{key}]] or in {{ }}")
        place = self._place(key)
        opening = re.compile(r"\{" if self.text[place] not in "[." else rf"[\[.]{key}\]")
        starts = [match.start() for match in opening.finditer(self.text, place)] + [place] * len(items)
        return [Section(item, self.text, start) for item, start in zip(items, starts, strict=False)]


def parsed_map(text: str) -> Section:
    try:
        values = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise MatrixError(f"The map is not valid TOML: {printable(str(error))}. Correct it.") from None
    top = Section(values, re.sub(r"(?m)^[ \t]*#.*", "", text))
    if top.need("exactpc-map", int) != MAP_FORMAT_VERSION:
        raise top.fault("exactpc-map", f"must be {MAP_FORMAT_VERSION}, the version that this exactpc reads")
    return top
