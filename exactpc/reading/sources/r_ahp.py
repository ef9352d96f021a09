"""The YAML files of the R package ahp.

The safe loader only composes the document: no object is built and no R code is run, and "No" or 0.10 stay as typed.
"""

import re
from typing import Any

from exactpc import limits
from exactpc.errors import LimitError, MatrixError, printable, quote
from exactpc.reading.sources.models import Model, Node, Preference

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

    def node(self, name: str, source: Any, shares: dict[str, str] | None, depth: int) -> Node:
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
        return Node(name, children, preferences, shares)

    def _preferences(self, source: Any) -> list[Preference]:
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

    def _preference(self, who: str | None, keyword: str, source: Any) -> Preference:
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


def _fault(source: Any, problem: str) -> MatrixError:
    return MatrixError(f"On line {source.start_mark.line + 1} of the YAML, {problem}. Correct it.")


def _is_empty(source: Any) -> bool:
    return source is None or source.tag.endswith(":null")


def _text(source: Any) -> str:
    if not re.fullmatch(r"tag:yaml\.org,2002:\w+", source.tag):
        raise _fault(source, f"the tag {quote(source.tag)} asks for code, which is never run")
    if source.id != "scalar":
        raise _fault(source, "one name or number is expected")
    return str(source.value).strip()


def _items(source: Any) -> dict[str, Any]:
    """A mapping, or a list of small mappings or bare names, which R takes for the same."""
    if _is_empty(source):
        return {}
    if source.id == "scalar":
        raise _fault(source, f"{quote(source.value)} stands where names with colons are expected")
    found: dict[str, Any] = {}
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


def _by_keyword(source: Any) -> dict[str, Any]:
    return {key.lower(): value for key, value in _items(source).items()}
