"""`exactpc verify`."""

import click

from exactpc.cli.output import Printer, with_printer
from exactpc.output.reports.proofs.verification import verification_data, verification_report
from exactpc.paper.claims.catalogue import verify


@click.command("verify")
@click.argument("claim", required=False)
@with_printer
def command(claim: str | None, printer: Printer) -> None:
    """Most claims need the extra prove. The exit status is 1 only if a derived verdict differs from the documented one.

    \b
    Examples:
      exactpc verify theorem-9
      exactpc verify scale-kept --format json
    """
    verification = verify(claim)
    printer.show(lambda: verification_report(verification), lambda: verification_data(verification))
    if verification.differences:
        raise SystemExit(1)
