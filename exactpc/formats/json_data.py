"""Numbers and documents as JSON. docs/command-line.md specifies the fields."""

import json
import math
from collections.abc import Iterable
from typing import Any, TypeAlias

from exactpc.arithmetic import forms
from exactpc.arithmetic.base import Result
from exactpc.arithmetic.rounded import Rounded
from exactpc.versions import FORMAT_VERSION, SYMBOLIC_FORMAT_VERSION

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
    return json.dumps(data, allow_nan=False) + "\n"


def _is_symbolic(data: object) -> bool:
    if isinstance(data, dict):
        return data["arithmetic"] == "symbolic" if "arithmetic" in data else any(map(_is_symbolic, data.values()))
    return isinstance(data, list) and bool(data) and isinstance(data[0], dict) and any(map(_is_symbolic, data))
