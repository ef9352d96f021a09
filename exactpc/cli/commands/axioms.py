"""`exactpc axioms`."""

from functools import partial

import click

from exactpc.cli.output import Printer, emit, with_printer
from exactpc.errors import ArgumentError, require_choice
from exactpc.output.reports.proofs.axioms import axioms_data, axioms_report
from exactpc.proving.axioms.table import CATALOGUES, SECONDS, Axioms, axiom_names, axioms
from exactpc.support.progress import counter


@click.command("axioms")
@click.argument("name", required=False)
@click.option("--of", type=click.Choice(list(CATALOGUES)), help="Only the indices, or only the weightings.")
@click.option("--axiom", metavar="AXIOM", help="Decide only this axiom. Of one measure, show its statement too.")
@click.option("--timeout", type=float, default=SECONDS, show_default=True, help="The seconds for each cell.")
@partial(with_printer, own_formats=("coq",))
def command(name: str | None, of: str | None, axiom: str | None, timeout: float, printer: Printer) -> None:
    """It needs the extra prove. Without NAME it derives both whole tables, which takes minutes.

    --format coq writes the proof or refutation of one cell, for coqc to check.

    \b
    Examples:
      exactpc axioms wu-xu --axiom transposing
      exactpc axioms row-sums --format latex
      exactpc axioms geometric --axiom transposing --format coq
    """
    measures = [x for kind, catalogue in CATALOGUES.items() if of in (None, kind) for x in catalogue.values()]
    if name is not None:
        require_choice("NAME", name, list(dict.fromkeys(x.name for x in measures)))
        measures = [x for x in measures if x.name == name]
    if axiom is not None:
        require_choice("--axiom", axiom, list(dict.fromkeys(a for x in measures for a in axiom_names(x))))
        measures = [x for x in measures if axiom in axiom_names(x)]
    is_one_cell = len(measures) == 1 and axiom is not None
    if printer.format == "coq" and not is_one_cell:
        raise ArgumentError("--format coq writes one cell. Give NAME and --axiom, and for cosine --of too.")
    results: list[Axioms] = []
    with counter("measures", None, len(measures)) as count:
        for measure in measures:
            results.append(axioms(measure, timeout=timeout, only=axiom))
            count(len(results))
    if printer.format == "coq":
        emit(results[0][str(axiom)].to_coq())
    else:
        printer.show(lambda: axioms_report(results, statements=is_one_cell), lambda: axioms_data(results))
