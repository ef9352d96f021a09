"""Hierarchies as R's ahp and pyAHP state them. Every name and number is still the text that was typed.

YAML is only composed: no object is built, no R code is run, and "No" or 0.10 stay as typed.
"""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeVar

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, printable, quote, quote_all

if TYPE_CHECKING:
    import yaml

_Value = TypeVar("_Value")


@dataclass(frozen=True)
class Preference:
    """What one decision maker says about a node's children. `who` is None if the file names nobody.

    `rows` holds [first, second, value] for "pairs", the entries for "matrix", and [child, value] for "scores" and
    "priorities". For "function" it holds only the keyword, since the code is never looked at.
    """

    who: str | None
    form: Literal["pairs", "matrix", "scores", "priorities", "function"]
    rows: list[list[str]]
    place: str


@dataclass(frozen=True)
class ModelNode:
    """The goal, a criterion, or an alternative, which has neither children nor preferences.

    `shares` are the decision makers' here, inherited from above if need be. None means equal shares.
    """

    name: str
    children: list["ModelNode"] = field(default_factory=list)
    preferences: list[Preference] = field(default_factory=list)
    shares: dict[str, str] | None = None

    def walk(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], "ModelNode"]]:
        """Each node with the names that lead to it. The goal's path is empty."""
        yield path, self
        for child in self.children:
            yield from child.walk((*path, child.name))


@dataclass(frozen=True)
class Model:
    """`method` is the weighting that the file asks for, in its own word. `unused` names what is no judgment."""

    program: str
    goal: ModelNode
    method: str | None = None
    unused: list[str] = field(default_factory=list)
    # Whether the file says that it has sub-criteria but no alternatives.
    weights_only: bool = False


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
    fields = _unrepeated([(key.lower(), value) for key, value in document.items() if key.lower() in _FIELDS])
    matrices, below = (_mapping(fields.get(name.lower()) or {}, name) for name in ("preferenceMatrices", "subCriteria"))
    keys = _unrepeated([(_key(*key.split(":", 1)), key) for key in matrices])
    alternatives = _names(fields.get("alternatives") or [], "alternatives")
    made: dict[str, ModelNode] = {}
    sizes: dict[str, int] = {}

    def node(name: str, key: str, children: list[ModelNode]) -> ModelNode:
        if key not in keys:
            return ModelNode(name, children)
        key = keys.pop(key)
        return ModelNode(name, children, [Preference(None, "matrix", _rows(matrices[key], key), quote(key))])

    def criterion(name: str, above: tuple[str, ...]) -> ModelNode:
        """A name stands for one criterion, however many list it."""
        if name in above:
            raise MatrixError(f"The criterion {quote(name)} stands under itself. Rename one.")
        if len(above) >= limits.MAX_NESTING:
            raise LimitError(f"The model has more than {limits.MAX_NESTING} levels. Give a flatter one.")
        if name not in made:
            names = _names(below.get(name) or [], f"subCriteria of {name}")
            children = [criterion(child, (*above, name)) for child in names] or list(map(ModelNode, alternatives))
            made[name] = node(name, _key("subCriteria" if names else "alternatives", name), children)
            sizes[name] = 1 + sum(sizes[child] for child in names)
        if sizes[name] > limits.MAX_NODES:
            raise LimitError(f"With all the places of its criteria, the model has over {limits.MAX_NODES:,} nodes.")
        return made[name]

    goal = node("criteria", "criteria", [criterion(name, ()) for name in _names(fields.get("criteria"), "criteria")])
    if keys:
        raise MatrixError(
            f"The model has no place for the matrices {quote_all(list(keys.values()))}. List their criteria under "
            "'criteria' or 'subCriteria', or remove them."
        )
    method = fields.get("method")
    unused = [key for key in document if key.lower() not in _FIELDS]
    unused += [f"subCriteria: {name}" for name in below if name not in made]
    return Model(
        "pyAHP", goal, method if isinstance(method, str) else None, unused, any(below.values()) and not alternatives
    )


def _key(kind: str, *name: str) -> str:
    return ":".join([kind.strip().lower(), *map(str.strip, name)])


def _unrepeated(items: list[tuple[str, _Value]]) -> dict[str, _Value]:
    found: dict[str, _Value] = {}
    for key, value in items:
        if key in found:
            raise MatrixError(f"The model gives {quote(key)} twice. Keep one.")
        found[key] = value
    return found


def _mapping(value: object, field: str) -> dict[str, object]:
    if not isinstance(value, dict):
        raise MatrixError(f"In a pyAHP model, {quote(field)} must be an object, not {quote(value)}.")
    return value


def _names(value: object, field: str) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
        raise MatrixError(f"In a pyAHP model, {quote(field)} must be a list of names, not {quote(value)}.")
    return value


def _rows(value: object, key: str) -> list[list[str]]:
    if not isinstance(value, list) or not all(isinstance(row, list) for row in value):
        raise MatrixError(f"In a pyAHP model, the matrix {quote(key)} must be a list of rows, not {quote(value)}.")
    return [list(map(_cell, row)) for row in value]


def _cell(value: object) -> str:
    """pyAHP writes the fraction 1/4 as [1, 4]."""
    if isinstance(value, list) and len(value) == 2 and all(isinstance(x, str) and "/" not in x for x in value):
        return "/".join(value)
    return "" if value is None else str(value).replace("'", "")


PROGRAM = "R's ahp"
_GOAL = re.compile(r"""(?<![^\r\n])["']?goal["']?[ \t]*:[ \t]*(?:[&#{\r\n]|$)""", re.IGNORECASE)
_PREFERENCES = re.compile(r"""\b(?:preferences|preferenceFunction|children)["']?[ \t]*:""", re.IGNORECASE)
_FUNCTIONS = ("pairwisefunction", "scorefunction", "scorefun", "preferencefunction")
_FORMS = ("pairwise", "score", "priority", *_FUNCTIONS)
_KEYWORDS = ("name", "children", "preferences", "preferencefunction", "decision-makers")


def from_r_ahp(text: str) -> Model | None:
    """None if the text is not such a file."""
    if not (_GOAL.search(text, 0, 2**20) and _PREFERENCES.search(text)):
        return None
    import yaml

    try:
        document = yaml.compose(text, Loader=yaml.SafeLoader)
    except yaml.YAMLError as error:
        raise MatrixError(f"The YAML is damaged ({printable(' '.join(str(error).split()))}). Correct it.") from None
    except RecursionError:
        raise LimitError("The YAML is nested too deeply. Give a plain model.") from None
    top = _by_keyword(document)
    if "goal" not in top:
        raise MatrixError("The YAML has no 'Goal' at its top level, as a model of R's ahp does. Add one.")
    reader = _Reader()
    name = _by_keyword(top["goal"]).get("name")
    goal = reader.node("Goal" if _is_empty(name) else _text(name), top["goal"], None, 0)
    unused = [key for key in _items(document) if key.lower() not in ("goal", "version", "alternatives")]
    return Model(PROGRAM, goal, None, list(dict.fromkeys(unused + reader.unused)))


class _Reader:
    def __init__(self) -> None:
        self.unused: list[str] = []
        self._size = 0

    def _count(self, items: int, depth: int = 0) -> None:
        """Aliases let a short file stand for a huge tree, or an endless one."""
        self._size += items
        if self._size > limits.MAX_MODEL_ITEMS or depth > limits.MAX_NESTING:
            raise LimitError(
                f"The model has more than {limits.MAX_MODEL_ITEMS:,} nodes and judgments, or more than "
                f"{limits.MAX_NESTING} levels. Check that no node contains itself."
            )

    def node(self, name: str, source: "yaml.Node", shares: dict[str, str] | None, depth: int) -> ModelNode:
        self._count(1, depth)
        fields = _by_keyword(source)
        self.unused += [key for key in _items(source) if key.lower() not in _KEYWORDS]
        if not _is_empty(makers := fields.get("decision-makers")):
            shares = {who: _text(share) for who, share in _items(makers).items()}
            shares = shares if any(shares.values()) else dict.fromkeys(shares, "1")  # names alone
        preferences = self._preferences(fields.get("preferences"))
        if "preferencefunction" in fields:
            preferences.append(self._preference(None, "preferenceFunction", fields["preferencefunction"]))
        children = [self.node(key, child, shares, depth + 1) for key, child in _items(fields.get("children")).items()]
        return ModelNode(name, children, preferences, shares)

    def _preferences(self, source: "yaml.Node") -> list[Preference]:
        if _is_empty(source):
            return []
        if source.id == "sequence":  # version 1 lists the pairs at once
            return [self._preference(None, "pairwise", source)]
        found = []
        for key, value in _items(source).items():
            if key.lower() in _FORMS:
                found.append(self._preference(None, key, value))
            elif value.id != "mapping":
                raise _fault(value, f"{quote(key)} is none of pairwise, score and priority, nor a person with one")
            else:
                found += [self._preference(key, form, inner) for form, inner in _items(value).items()]
        return found

    def _preference(self, who: str | None, keyword: str, source: "yaml.Node") -> Preference:
        form, place = keyword.lower(), f"line {source.start_mark.line + 1}"
        if form in _FUNCTIONS:
            return Preference(who, "function", [[keyword]], place)
        if form not in _FORMS:
            raise _fault(source, f"{quote(keyword)} is none of pairwise, score and priority")
        self._count(len(source.value))
        if form != "pairwise":
            rows = [[child, _text(value)] for child, value in _items(source).items()]
            return Preference(who, "scores" if form == "score" else "priorities", rows, place)
        alone = source.id != "sequence" or (source.value and source.value[0].id == "scalar")
        pairs = [source] if alone else source.value
        for pair in pairs:
            if pair.id != "sequence" or len(pair.value) != 3:
                raise _fault(pair, "a judgment must look like [Cost, Range, 3]")
        if len(pairs) > 1:
            place = f"lines {pairs[0].start_mark.line + 1} to {pairs[-1].start_mark.line + 1}"
        return Preference(who, "pairs", [list(map(_text, pair.value)) for pair in pairs], place)


def _fault(source: "yaml.Node", problem: str) -> MatrixError:
    return MatrixError(f"On line {source.start_mark.line + 1} of the YAML, {problem}. Correct it.")


def _is_empty(source: "yaml.Node") -> bool:
    return source is None or source.tag.endswith(":null")


def _text(source: "yaml.Node") -> str:
    if not re.fullmatch(r"tag:yaml\.org,2002:\w+", source.tag):
        raise _fault(source, f"the tag {quote(source.tag)} asks for code, which is never run")
    if source.id != "scalar":
        raise _fault(source, "one name or number is expected")
    return str(source.value).strip()


def _items(source: "yaml.Node") -> dict[str, "yaml.Node"]:
    """A mapping, or a list of small mappings or bare names, which R takes for the same."""
    if _is_empty(source):
        return {}
    if source.id == "scalar":
        raise _fault(source, f"{quote(source.value)} stands where names with colons are expected")
    found = {}
    for group in source.value if source.id == "sequence" else [source]:
        for key, value in group.value if group.id == "mapping" else [(group, None)]:
            if (name := _text(key)) in found:
                raise _fault(key, f"{quote(name)} is given twice")
            if name == "<<":
                raise _fault(key, "'<<' merges in another node, which must be written out instead")
            if value is None and source.id == "sequence":
                value = type(key)("tag:yaml.org,2002:null", "", key.start_mark, key.end_mark)
            found[name] = value
    return found


def _by_keyword(source: "yaml.Node") -> dict[str, "yaml.Node"]:
    return _unrepeated([(key.lower(), x) for key, x in _items(source).items() if key.lower() in (*_KEYWORDS, "goal")])
