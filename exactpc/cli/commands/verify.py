"""`exactpc verify`."""

from functools import partial

import click

from exactpc.cli.output import Printer, emit, with_printer
from exactpc.output.reports.proofs.verification import verification_data, verification_report
from exactpc.paper.claims.catalogue import checked_claim, verify
from exactpc.paper.coq_file import coq_file


@click.command("verify")
@click.argument("claim", required=False)
@partial(with_printer, own_formats=("coq",))
def command(claim: str | None, printer: Printer) -> None:
    """Most claims need the extra prove. The exit status is 1 only if a derived verdict differs from the documented one.

    --format coq derives nothing: it writes the paper's theorems with their proofs, for coqc to check.

    \b
    Examples:
      exactpc verify theorem-9
      exactpc verify scale-kept --format json
      exactpc verify theorem-5 --format coq
    """
    if printer.format == "coq":
        emit(coq_file(checked_claim(claim)))
        return
    verification = verify(claim)
    printer.show(lambda: verification_report(verification), lambda: verification_data(verification))
    if verification.differences:
        raise SystemExit(1)
