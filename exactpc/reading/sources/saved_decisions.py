"""Read the JSON in which the package saves a decision. docs/decision-files.md specifies it."""

import json
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from exactpc.errors import MatrixError
from exactpc.reading.sources.saved_formats import Saved, from_holder, require_known_version
from exactpc.support.versions import DECISION_FORMAT_VERSION


class SavedNode(NamedTuple):
    """`judges` has each member's matrix, or one matrix or dict of scores under None."""

    judges: dict[str | None, Any]
    children: dict[str, "SavedNode"]
    shares: dict[str, Any] | None = None
    aggregate: Any = "judgments"
    # Whether the matrix holds the ratios of direct scores.
    is_scored: bool = False

    def matrices(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str | None, Saved]]:
        yield from ((path, who, M) for who, M in self.judges.items() if isinstance(M, Saved) and not self.is_scored)
        for label, child in self.children.items():
            yield from child.matrices((*path, label))


class SavedDecision(NamedTuple):
    root: SavedNode
    weighting: Any
    synthesis: Any


def saved_decision(text: str) -> SavedDecision | None:
    """None if the text is not one."""
    if not re.match(r'\s*\{\s*"', text) or not re.search(r'"decision"\s*:\s*\{', text):
        return None
    try:
        document = json.loads(text)
        if "decision" not in document:
            return None
        if document["format"] != DECISION_FORMAT_VERSION:  # the JSON of a command holds one too
            require_known_version(document["format"])
        data = document["decision"]
        return SavedDecision(_node(data), data["weighting"], data["synthesis"])
    except (json.JSONDecodeError, RecursionError) as error:
        raise MatrixError(f"The JSON is damaged ({error}). Save the decision again.") from None
    except (KeyError, TypeError, ValueError, AttributeError):
        raise MatrixError("This JSON holds no decision in exactpc's format. Save one with --output.") from None


def _number(data: Any) -> Any:
    return data["value"] if data["exact"] is None else data["exact"]


def _node(data: Any) -> SavedNode:
    children = {label: _node(child) for label, child in data.get("children", {}).items()}
    if "members" in data:
        shares = {str(member["name"]): _number(member["share"]) for member in data["members"]}
        judges: dict[str | None, Any] = dict(zip(shares, map(from_holder, data["members"]), strict=True))
        return SavedNode(judges, children, shares, data["aggregate"])
    if "scores" in data:
        return SavedNode({None: {label: _number(score) for label, score in data["scores"].items()}}, children)
    if "score_ratios" in data:
        return SavedNode({None: from_holder({"matrix": data["score_ratios"]})}, children, is_scored=True)
    return SavedNode({None: from_holder(data)}, children)
