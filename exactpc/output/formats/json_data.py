"""Numbers and documents as JSON. docs/reference/formats.md specifies the fields."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.forms import Rounded
from exactpc.support.versions import FORMAT_VERSION, SYMBOLIC_FORMAT_VERSION

Data: TypeAlias = dict[str, Any]


def number_data(value: Result | None) -> Data | None:
    """`exact` is null for a rounded number, and `value` for a formula in symbols or one too large for a float."""
    if value is None or isinstance(value, float):
        return None if value is None else {"exact": None, "value": value}
    near = math.nan if forms.has_symbols(value) else forms.to_float(value)
    data = {"exact": forms.text(value), "value": near if math.isfinite(near) else None}
    return data | {"exact": None, "decimal": data["exact"]} if isinstance(value, Rounded) else data


def numbers_data(values: Iterable[Result | None]) -> list[Data | None]:
    return [number_data(value) for value in values]


def envelope(command: str) -> Data:
    """The fields that open every command's JSON."""
    return {"format": FORMAT_VERSION, "command": command}


def to_json(data: Data) -> str:
    if _is_symbolic(data):
        data = data | {"format": SYMBOLIC_FORMAT_VERSION}
    return "".join((*_pieces(data), "\n"))


def _pieces(value: object) -> Iterator[str]:
    """What `json.dumps` gives. It ignores Ctrl-C while it runs, so it gets a large matrix one row at a time."""
    if isinstance(value, dict) and "value" not in value and all(isinstance(key, str) for key in value):
        opening, closing, items = "{", "}", [(f"{json.dumps(key)}: ", item) for key, item in value.items()]
    elif isinstance(value, list) and value and (isinstance(value[0], list) or _holds_lists(value[0])):
        opening, closing, items = "[", "]", [("", item) for item in value]
    else:
        yield json.dumps(value, allow_nan=False)
        return
    yield opening
    for k, (key, item) in enumerate(items):
        yield f", {key}" if k else key
        yield from _pieces(item)
    yield closing


def _holds_lists(value: object) -> bool:
    return isinstance(value, dict) and any(isinstance(item, list | tuple) for item in value.values())


def _is_symbolic(data: object) -> bool:
    if isinstance(data, dict):
        return data["arithmetic"] == "symbolic" if "arithmetic" in data else any(map(_is_symbolic, data.values()))
    return isinstance(data, list) and bool(data) and isinstance(data[0], dict) and any(map(_is_symbolic, data))
