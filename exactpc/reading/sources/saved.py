"""Read what the package saves, as docs/reference/formats.md specifies."""

import json
import re
from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from exactpc.arithmetic.base import Kind
from exactpc.errors import FileError, MatrixError, printable, quote
from exactpc.reading.sources.delimited import csv_rows
from exactpc.support.versions import (
    DECISION_FORMAT_VERSION,
    FACTORED_FORMAT_VERSION,
    FORMAT_VERSION,
    SYMBOLIC_FORMAT_VERSION,
    WIDER_DECISION_FORMAT_VERSION,
)

# The corner cell says how to read the rest, and other programs take it for a column title.
_CORNER = re.compile(r"exactpc (\d{1,9}) (exact|float)([,\t])")
# In the symbolic format, this starts the last row, whose second cell declares the symbols.
SYMBOLS_ROW = "symbols"


class Saved(NamedTuple):
    rows: Sequence[Sequence[str | None]]
    labels: list[str]
    arithmetic: Any
    kind: Kind | None = None
    name: str | None = None
    notes: tuple[str, ...] = ()
    symbols: object = None
    # In the factored format, the pieces of each alternative's factor. `rows` are then without the factors.
    shifts: list[list[str]] | None = None


def shift_name(k: int) -> str:
    return f"s{k + 1}"


def shift_suffix(i: int, j: int, names: Container[str], kind: str | None) -> str:
    """What follows the original entry in a cell of the factored format, such as *s1/s2."""
    signs = (" + ", " - ") if kind == "additive" else ("*", "/")
    used = zip(signs, map(shift_name, (i, j)), strict=True)
    return "".join(sign + name for sign, name in used if i != j and name in names)


def is_exact_csv(text: str) -> bool:
    """Tell whether the text is a saved file that must not be parsed as floats."""
    corner = _CORNER.match(text)
    return corner is not None and (corner[1], corner[2]) != (str(FORMAT_VERSION), "float")


def from_csv(text: str) -> list[Saved]:
    """The matrix in a saved CSV file, or nothing if the text is not one."""
    corner = _CORNER.match(text)
    if corner is None:
        return []
    require_known_version(int(corner[1]))
    top, *body = (row for _, row in csv_rows(text, corner[3], skip_spaces=False) if any(row))
    if int(corner[1]) == FACTORED_FORMAT_VERSION:
        return [_from_factored_csv(top, body)]
    symbols = None
    if int(corner[1]) == SYMBOLIC_FORMAT_VERSION:
        last = body.pop() if body else [""]
        symbols = " ".join(last[1:]) if last[0] == SYMBOLS_ROW else None
    labels = [cell.removeprefix("'") for cell in top[1:]]
    intact = labels == [row[0].removeprefix("'") for row in body] and all(len(row) == len(top) for row in body)
    if int(corner[1]) == SYMBOLIC_FORMAT_VERSION and (symbols is None or not intact):
        raise MatrixError(
            "This saved symbolic matrix was rearranged. Restore its rows, with that of the symbols last; "
            "or clear its corner cell, and declare the symbols when you read it."
        )
    if not intact:
        return []  # someone has rearranged it, so it is read like any other file
    rows = [[cell or None for cell in row[1:]] for row in body]
    return [Saved(rows, labels, corner[2] if symbols is None else "symbolic", symbols=symbols)]


def _from_factored_csv(top: list[str], body: list[list[str]]) -> Saved:
    """A spreadsheet pads short rows with empty cells."""
    labels = [cell.removeprefix("'") for cell in top[1:] if cell]
    n, names = len(labels), [row[0] for row in body]
    if labels != [name.removeprefix("'") for name in names[:n]] or len(set(names[n:])) < len(names[n:]):
        raise _edited()
    if not labels or any(len(row) <= n or any(row[n + 1 :]) for row in body[:n]):
        raise _edited()
    rows = [[cell or None for cell in row[1 : n + 1]] for row in body[:n]]
    saved = Saved(rows, labels, "exact", "additive" if rows[0][0] == "0" else "multiplicative")
    return _without_factors(saved, {row[0]: [piece for piece in row[1:] if piece] for row in body[n:]})


def _without_factors(saved: Saved, shifts: Mapping[str, list[str]]) -> Saved:
    names = [shift_name(k) for k in range(len(saved.rows))]
    if set(shifts) - set(names) or not all(pieces and isinstance(pieces, list) for pieces in shifts.values()):
        raise _edited()

    def original(i: int, j: int, cell: str) -> str:
        if not cell.endswith(suffix := shift_suffix(i, j, shifts, saved.kind)):
            raise _edited()
        return cell.removesuffix(suffix)

    rows = [[cell and original(i, j, cell) for j, cell in enumerate(row)] for i, row in enumerate(saved.rows)]
    return saved._replace(rows=rows, shifts=[list(map(str, shifts.get(name, []))) for name in names])


def _edited() -> MatrixError:
    return MatrixError(
        "This matrix was saved with the factors s1, s2, ... and has been edited since. Restore the file, "
        "or change the input and save the result again."
    )


def from_json(text: str) -> list[Saved]:
    """The matrices in the package's JSON, or nothing if the text is not a JSON object."""
    if not re.match(r'\s*\{\s*"', text):
        return []
    try:
        document = json.loads(text, object_hook=lambda item: item)  # the hook lets Ctrl-C in
        require_known_version(document["format"])
        return [from_holder(holder) for holder in document.get("results") or [document]]
    except (json.JSONDecodeError, RecursionError) as error:
        raise MatrixError(f"The JSON is damaged ({error}). Save the matrix again.") from None
    except (KeyError, TypeError, ValueError, AttributeError):
        raise MatrixError("This JSON holds no matrix in exactpc's format. Save one with --output.") from None


def from_holder(holder: Any) -> Saved:
    data = holder["matrix"]
    field = "value" if data["arithmetic"] == "float" else "exact"
    rows = [[cell and cell[field] for cell in row] for row in data["entries"]]
    name, notes = str(holder.get("method") or ""), tuple(printable(str(note)) for note in data.get("notes", ()))
    saved = Saved(rows, data["labels"], data["arithmetic"], data["kind"], name or None, notes, data.get("symbols"))
    return _without_factors(saved, data["shifts"]) if "shifts" in data else saved


def require_known_version(version: object) -> None:
    if version not in (FORMAT_VERSION, SYMBOLIC_FORMAT_VERSION, FACTORED_FORMAT_VERSION):
        raise FileError(f"The file is in format {quote(version)}, not {FORMAT_VERSION}. Upgrade exactpc to read it.")


class SavedNode(NamedTuple):
    """`judges` has each member's matrix, or one matrix or dict of scores under None. A bare criterion has none."""

    judges: dict[str | None, Any]
    children: dict[str, "SavedNode"]
    shares: dict[str, Any] | None = None
    aggregate: Any = "judgments"
    # If the matrix holds the ratios of direct scores, all their labels. Those that it lacks score 0.
    scored: list[str] | None = None
    is_shared: bool = False

    def matrices(self, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], str | None, Saved]]:
        yield from ((path, who, M) for who, M in self.judges.items() if isinstance(M, Saved) and not self.scored)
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
        if document["format"] not in (DECISION_FORMAT_VERSION, WIDER_DECISION_FORMAT_VERSION):
            require_known_version(document["format"])  # the JSON of a command holds one too
        data = document["decision"]
        return SavedDecision(_node(data), data["weighting"], data["synthesis"])
    except (json.JSONDecodeError, RecursionError) as error:
        raise MatrixError(f"The JSON is damaged ({error}). Save the decision again.") from None
    except (KeyError, TypeError, ValueError, AttributeError):
        raise MatrixError("This JSON holds no decision in exactpc's format. Save one with --output.") from None


def _number(data: Any) -> Any:
    return data["value"] if data["exact"] is None else data["exact"]


def _node(data: Any) -> SavedNode:
    if data is None:
        return SavedNode({}, {})
    if "shared" in data:
        return _node(data["shared"])._replace(is_shared=True)
    children = {label: _node(child) for label, child in data.get("children", {}).items()}
    if "members" in data:
        shares = {str(member["name"]): _number(member["share"]) for member in data["members"]}
        judges: dict[str | None, Any] = dict(zip(shares, map(from_holder, data["members"]), strict=True))
        return SavedNode(judges, children, shares, data["aggregate"])
    if "scores" in data:
        return SavedNode({None: {label: _number(score) for label, score in data["scores"].items()}}, children)
    if "score_ratios" in data:
        ratios = data["score_ratios"]
        matrix = from_holder({"matrix": ratios.get("of", ratios)})
        return SavedNode({None: matrix}, children, scored=list(map(str, ratios["labels"])))
    return SavedNode({None: from_holder(data)}, children)
