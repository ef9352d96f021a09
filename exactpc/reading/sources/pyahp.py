"""The JSON models of pyAHP."""

import json
import re
from typing import Any

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, quote, quote_all
from exactpc.reading.sources.models import Model, Node, Preference

_FIELDS = ("name", "method", "criteria", "subcriteria", "alternatives", "preferencematrices")


def from_pyahp(text: str) -> Model | None:
    """None if the text is not such a model."""
    if not re.match(r'\s*\{\s*"', text) or not re.search(r'"preferenceMatrices"\s*:\s*\{', text, re.IGNORECASE):
        return None
    try:
        # Numbers stay as typed, so that 0.33 is seen to be a rounding.
        document = json.loads(text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=_unrepeated)
    except (json.JSONDecodeError, RecursionError) as error:
        raise MatrixError(f"The JSON is damaged ({error}). Correct it.") from None
    fields = {key.lower(): value for key, value in document.items()}
    matrices, below = (_mapping(fields.get(name.lower()) or {}, name) for name in ("preferenceMatrices", "subCriteria"))
    keys = {_key(*key.split(":", 1)): key for key in matrices}
    alternatives = _names(fields.get("alternatives") or [], "alternatives")
    seen: set[str] = set()

    def node(name: str, key: str, children: list[Node]) -> Node:
        if key not in keys:
            return Node(name, children)
        key = keys.pop(key)
        return Node(name, children, [Preference(None, "matrix", _rows(matrices[key], key), quote(key))])

    def criterion(name: str, depth: int) -> Node:
        if name in seen:
            raise MatrixError(f"The criterion {quote(name)} stands in two places, or under itself. Rename one.")
        if depth > limits.MAX_NESTING:
            raise LimitError(f"The model has more than {limits.MAX_NESTING} levels. Give a flatter one.")
        seen.add(name)
        if not below.get(name):
            return node(name, _key("alternatives", name), list(map(Node, alternatives)))
        children = [criterion(child, depth + 1) for child in _names(below[name], f"subCriteria of {name}")]
        return node(name, _key("subCriteria", name), children)

    goal = node("criteria", "criteria", [criterion(name, 1) for name in _names(fields.get("criteria"), "criteria")])
    if keys:
        raise MatrixError(
            f"The model has no place for the matrices {quote_all(list(keys.values()))}. List their criteria under "
            "'criteria' or 'subCriteria', or remove them."
        )
    method = fields.get("method")
    unused = [key for key in document if key.lower() not in _FIELDS]
    return Model("pyAHP", goal, method if isinstance(method, str) else None, unused)


def _key(kind: str, *name: str) -> str:
    return ":".join([kind.strip().lower(), *map(str.strip, name)])


def _unrepeated(items: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in items:
        if key in found:
            raise MatrixError(f"The JSON gives {quote(key)} twice. Keep one.")
        found[key] = value
    return found


def _mapping(value: Any, field: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise MatrixError(f"In a pyAHP model, {quote(field)} must be an object, not {quote(value)}.")
    return value


def _names(value: Any, field: str) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
        raise MatrixError(f"In a pyAHP model, {quote(field)} must be a list of names, not {quote(value)}.")
    return value


def _rows(value: Any, key: str) -> list[list[str]]:
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
        raise MatrixError(f"In a pyAHP model, the matrix {quote(key)} must be a list of rows, not {quote(value)}.")
    return [["" if cell is None else str(cell).replace("'", "") for cell in row] for row in value]
