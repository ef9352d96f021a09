"""The manual's tables of measures and axioms. Run as a script, it derives them afresh, which takes minutes."""

import re
from pathlib import Path

import exactpc as pc

PAGE = Path(__file__).parent.parent / "docs" / "tasks" / "measures.md"
CATALOGUES = {"index": pc.indices, "weighting": pc.weightings}
WORDS = {"proved": "yes", "refuted": "**no**", "undecided": "open"}


def markdown(header, rows):
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, ["---"] * len(header), *rows))


def formula_table(of):
    def spelt(latex):
        return "$`" + re.sub(r"(?<!\\)\|", r"\\vert ", latex) + "`$"

    rows = [
        [f"`{name}`", "<br>".join(spelt(latex) for _, latex in measure.formula.lines), measure.source]
        for name, measure in CATALOGUES[of].items()
    ]
    return markdown([of.title(), "Formula", "Source"], rows)


def axiom_table(of):
    found = {name: pc.axioms(measure) for name, measure in CATALOGUES[of].items()}
    rows = [[f"`{name}`", *(WORDS[verdict.status] for verdict in row.values())] for name, row in found.items()]
    return markdown([of.title(), *next(iter(found.values()))], rows)


def table_in_manual(of, second_column):
    return re.search(rf"^\| {of.title()} \| {second_column} \|.*\n(\|.*\n)*", PAGE.read_text("utf-8"), re.MULTILINE)[0]


def cells_in_manual(of):
    header, _, *rows = (line.strip("| ").split(" | ") for line in table_in_manual(of, "consistent").splitlines())
    return {(row[0].strip("`"), axiom): word for row in rows for axiom, word in zip(header[1:], row[1:], strict=True)}


if __name__ == "__main__":
    for of in CATALOGUES:
        for column, derive in (("Formula", formula_table), ("consistent", axiom_table)):
            table = derive(of)
            PAGE.write_text(PAGE.read_text("utf-8").replace(table_in_manual(of, column), table), "utf-8")
