"""The tie space's basis and Gram-Schmidt on it, as a report and as JSON data."""

from collections.abc import Sequence
from fractions import Fraction

from exactpc.output.formats.document import Block, Document, Equations, Heading, Math, Paragraph
from exactpc.output.formats.json_data import Data, envelope, number_data
from exactpc.output.reports import parts
from exactpc.tie_space.space import BasisEntry, basis_entries


def basis_report(n: int) -> Document:
    return [Heading(f"The tie space for n = {n}", 1), *basis_blocks(n, every_matrix=True)]


def basis_blocks(n: int, every_matrix: bool) -> list[Block]:
    entries = list(basis_entries(n))
    if not entries:
        return [Paragraph("Only the zero matrix ties the two alternatives, so the basis is empty.")]
    blocks: list[Block] = [
        Paragraph(
            f"The matrices in which the first two alternatives tie form a space of dimension {len(entries)}. "
            "Gram-Schmidt turns its basis B into the orthogonal basis H. Inner products that are not listed "
            "are 0."
        )
    ]
    skipped = 0 if every_matrix else sum(entry.name.startswith("C") for entry in entries)
    if skipped:
        blocks.append(
            Paragraph(
                (
                    f"The first {skipped} are the matrices ",
                    Math("C(q,r)", "C^{qr}"),
                    " for ",
                    Math(f"3 <= q < r <= {n}", rf"3 \le q < r \le {n}"),
                    ", with 1 in row q, column r and ",
                    parts.count(-1),
                    " in its mirror. They are orthogonal to all the others, so each is its own H, of squared norm 2.",
                )
            )
        )
    for k, entry in enumerate(entries[skipped:], skipped + 1):
        blocks += _gram_schmidt_round(k, entry)
    return blocks


def _gram_schmidt_round(k: int, entry: BasisEntry) -> list[Block]:
    letter, indices = entry.name[0], entry.name[2:-1]
    B = Math(f"B{k} = {entry.name}", f"B^{{{k}}} = {letter}^{{{indices}}}")
    products = [(h + 1, "B", value) for h, value in entry.inner_products.items()] + [(k, "H", entry.squared_norm)]
    named = [
        (Math(f"<H{h}, {other}{k}> = ", rf"\langle H^{{{h}}}, {other}^{{{k}}}\rangle ="), value)
        for h, other, value in products
    ]
    return [
        Equations([parts.equation(B, entry.matrix), parts.equation(Math(f"H{k}", f"H^{{{k}}}"), entry.orthogonal)]),
        Paragraph(parts.listed(named)),
    ]


def basis_data(n: int) -> Data:

    zero = number_data(Fraction(0))

    def grid(rows: Sequence[Sequence[Fraction]]) -> list[list[Data | None]]:
        return [[number_data(value) if value else zero for value in row] for row in rows]

    entries = [
        {
            "name": entry.name,
            "matrix": grid(entry.matrix),
            "inner_products": [
                {"with": k + 1, **(number_data(value) or {})} for k, value in entry.inner_products.items()
            ],
            "orthogonal": grid(entry.orthogonal),
            "squared_norm": number_data(entry.squared_norm),
        }
        for entry in basis_entries(n)
    ]
    return {**envelope("basis"), "n": n, "dimension": len(entries), "basis": entries}
