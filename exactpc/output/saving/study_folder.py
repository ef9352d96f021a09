"""A study's output folder, from which an interrupted run resumes."""

import csv
import dataclasses
import io
import json
from pathlib import Path
from typing import Any

import numpy as np

from exactpc.errors import FileError, MissingExtraError, quote
from exactpc.output.formats.markdown import to_markdown
from exactpc.output.reports.study import study_report
from exactpc.output.saving.atomic import DRAFT_PATTERN, write_atomically
from exactpc.output.saving.pictures import picture_bytes
from exactpc.paper.study.chunks import Key, Sums
from exactpc.paper.study.conclusions import columns_of
from exactpc.paper.study.result import Row, Study
from exactpc.paper.study.settings import Chunk, Settings
from exactpc.support.versions import STUDY_FOLDER_VERSION


class Folder:
    """It holds settings.json, a file in chunks/ for each finished chunk, and at the end the tables and figures."""

    def __init__(self, path: str, settings: Settings) -> None:
        self.path = Path(path)
        self._stamp: dict[str, Any] = json.loads(
            json.dumps({"format": STUDY_FOLDER_VERSION, **dataclasses.asdict(settings)})
        )
        self._shown = quote(path, 200)

    def check(self) -> None:
        """Refuse a folder that holds anything but this study."""
        record = self.path / "settings.json"
        try:
            if not record.exists():
                if self.path.exists() and any(not item.name.startswith(".") for item in self.path.iterdir()):
                    raise FileError(f"{self._shown} holds other files. Choose a new or empty folder.")
                return
            earlier = dict(json.loads(record.read_bytes()))
        except FileError:
            raise
        except (OSError, ValueError, TypeError) as error:
            raise FileError(f"Cannot use {self._shown} as a study's folder: {quote(error, 200)}") from None
        if differing := [name for name in self._stamp | earlier if earlier.get(name) != self._stamp.get(name)]:
            name = differing[0]
            raise FileError(
                f"{self._shown} holds a study with other settings: {quote(name)} is {quote(earlier.get(name))} there, "
                f"and {quote(self._stamp.get(name))} now. Use the same settings, or another folder."
            )

    def open(self) -> None:
        try:
            self.path.mkdir(parents=True, exist_ok=True)
            self.write("settings.json", (json.dumps(self._stamp) + "\n").encode())
            (self.path / "chunks").mkdir(exist_ok=True)
            for draft in (*self.path.glob(DRAFT_PATTERN), *self.path.glob(f"chunks/{DRAFT_PATTERN}")):
                draft.unlink(missing_ok=True)  # left by a run that was killed
        except OSError as error:
            raise FileError(f"Cannot write to {self._shown}: {error.strerror or error}") from None

    def write(self, name: str, content: bytes) -> None:
        write_atomically(self.path / name, content)

    @staticmethod
    def _name(chunk: Chunk) -> str:
        return f"chunks/n{chunk.n}-{chunk.number:05}.json"

    def store(self, chunk: Chunk, sums: Sums) -> None:
        rows = [[*key, block.tolist()] for key, block in sums.items()]
        self.write(self._name(chunk), json.dumps({"settings": self._stamp, "chunk": chunk, "sums": rows}).encode())

    def stored(self, chunk: Chunk) -> Sums | None:
        """None for a chunk that is absent, damaged or from other settings, so that it is computed again."""
        try:
            record = json.loads((self.path / self._name(chunk)).read_bytes())
            if record["settings"] != self._stamp or record["chunk"] != list(chunk):
                return None
            return {Key(*key): np.array(block, dtype=float) for *key, block in record["sums"]}
        except (OSError, ValueError, KeyError, TypeError):
            return None

    def write_results(self, study: Study) -> None:
        for name, rows in study.tables.items():
            self.write(f"{name}.csv", _as_csv(columns_of(name), rows))
        self.write("summary.md", to_markdown(study_report(study)).encode())
        try:
            figures = study.figures()
        except MissingExtraError:  # the tables are worth having without them, and a second run adds them
            return
        for name, figure in figures.items():
            self.write(f"{name}.png", picture_bytes(figure, f"{name}.png"))


def _as_csv(columns: list[str], rows: list[Row]) -> bytes:
    text = io.StringIO()
    writer = csv.DictWriter(text, columns)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()
