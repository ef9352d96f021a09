"""`exactpc verify`."""

import os
import re
from functools import partial

import click

from exactpc.cli.destinations import announce
from exactpc.cli.messages import note
from exactpc.cli.output import Printer, emit, with_printer
from exactpc.errors import ArgumentError, quote
from exactpc.output.reports.proofs.verification import verification_data, verification_report
from exactpc.output.saving.atomic import write_atomically
from exactpc.paper.claims.catalogue import checked_claim, verify
from exactpc.paper.coq_file import coq_file
from exactpc.support.paths import checked_path


def _save_for_coq(text: str, path: str) -> None:
    if not re.fullmatch(r"[A-Za-z]\w*\.v", os.path.basename(checked_path(path)), re.ASCII):
        raise ArgumentError(
            f"Coq would refuse the name {quote(path, 200)}. Begin with a letter, go on with letters, digits or _, "
            "and end in .v, as in theorem_5.v."
        )
    announce("--output", path)
    write_atomically(path, text.encode())
    note(f"Saved the theorems to {quote(path, 200)}. Check them with coqc.")


@click.command("verify")
@click.argument("claim", required=False)
@click.option("--output", "-o", metavar="FILE", help="With --format coq, save the file under this name.")
@partial(with_printer, own_formats=("coq",))
def command(claim: str | None, output: str | None, printer: Printer) -> None:
    """Most claims need the extra prove. The exit status is 1 only if a derived verdict differs from the documented one.

    --format coq derives nothing: it writes the paper's theorems with their proofs, for coqc to check.

    \b
    Examples:
      exactpc verify theorem-9
      exactpc verify scale-kept --format json
      exactpc verify theorem-5 --format coq --output theorem_5.v
    """
    if printer.format == "coq":
        text = coq_file(checked_claim(claim))
        if output is None:
            emit(text)
        else:
            _save_for_coq(text, output)
        return
    if output is not None:
        raise ArgumentError("--output goes with --format coq. To save a report, redirect standard output.")
    verification = verify(claim)
    printer.show(lambda: verification_report(verification), lambda: verification_data(verification))
    if verification.differences:
        raise SystemExit(1)
