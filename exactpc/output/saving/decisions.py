"""Save a decision. docs/reference/formats.md specifies the format."""

import os

from exactpc.decisions.decision import Decision, synthesis_of
from exactpc.errors import ArgumentError, ExactPCError, LimitError, quote
from exactpc.output.formats.json_data import to_json
from exactpc.output.reports.decisions.saved_decision import decision_data
from exactpc.output.saving.atomic import require_writable, write_atomically
from exactpc.reading.decision_files import decision_in
from exactpc.reading.options import Options
from exactpc.reading.pipeline import contents
from exactpc.reading.trees.plan import Choices
from exactpc.support.versions import DECISION_FORMAT_VERSION, WIDER_DECISION_FORMAT_VERSION


def require_json_name(path: str) -> None:
    if os.path.splitext(path)[1].lower() != ".json":
        raise ArgumentError(f"A decision is saved as JSON, not as {quote(path, 200)}. End the name with .json.")


def write_decision(decision: Decision, path: str) -> None:
    require_json_name(path)
    require_writable(path)
    synthesis = synthesis_of(decision)
    is_wider = synthesis.shared or synthesis.tree.weights_only or any(node.panel.has_zeros for node in synthesis.nodes)
    version = WIDER_DECISION_FORMAT_VERSION if is_wider else DECISION_FORMAT_VERSION
    content = to_json({"format": version, "decision": decision_data(decision)}).encode()
    # Exact results can outgrow what the reader accepts, and such a file would be lost work.
    try:
        copy, _ = decision_in(contents(content, Options()), Options(), Choices())
    except ExactPCError as error:
        raise LimitError(f"Nothing was saved, because the file could not be read back. {error}") from None
    if copy != decision:
        raise ArgumentError("Nothing was saved, because the file would read back as another decision.")
    write_atomically(path, content)
