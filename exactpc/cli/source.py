"""The FILE argument, and alternatives as the command line names them."""

import dataclasses
import functools
import os
import sys
from collections.abc import Sequence
from typing import Any

import click

from exactpc import limits
from exactpc.arithmetic.base import KINDS
from exactpc.cli.destinations import protect_input
from exactpc.cli.messages import note
from exactpc.cli.output import Command
from exactpc.decisions.decision import Decision
from exactpc.errors import FileError, quote, quote_all
from exactpc.matrix.build import ARITHMETICS
from exactpc.matrix.core import Matrix
from exactpc.matrix.entries import table_of
from exactpc.matrix.labels import unknown_alternative
from exactpc.reading import samples
from exactpc.reading.maps.written import opened
from exactpc.reading.options import ON_ERROR, SIDES, Options
from exactpc.reading.picking import one_of
from exactpc.reading.pipeline import FileMatrix, entries
from exactpc.reading.showing import besides_the_matrix
from exactpc.reading.sources.decoding import load, load_stream


def with_reading(command: Command) -> Command:
    """Add FILE, --pick and the reading options, and pass them on as `file`, `content`, `pick` and `options`."""

    @click.argument("file")
    @click.option("--kind", type=click.Choice(KINDS), help="By default the diagonal tells it.")
    @click.option(
        "--arithmetic",
        type=click.Choice(ARITHMETICS),
        default="auto",
        help=f"By default exact up to n = {limits.AUTO_EXACT_SIZE}, and float beyond.",
    )
    @click.option("--pick", metavar="NAME", help="Which of the file's matrices, by name or by number from 1.")
    @click.option("--range", metavar="CELLS", help="Read only these cells, such as B2:F6 or 'Costs!B2:F6'.")
    @click.option("--negative", type=click.Choice(SIDES), help="In signed answers, the side that a minus favours.")
    @click.option("--on-error", type=click.Choice(ON_ERROR), help="With warn, go on without the faulty matrices.")
    @click.option("--strict", is_flag=True, help="Infer nothing: no rounding, dates, blanks or code page.")
    @click.option("--encoding", metavar="NAME", help="The file's code page, such as cp1252.")
    @click.option("--decimal", type=click.Choice([".", ","]), help="The decimal mark, where 1,234 is ambiguous.")
    @click.option("--symbols", metavar="NAMES", help="Names that cells may hold, such as x,y or x:positive.")
    @functools.wraps(command)
    def wrapper(file: str, **arguments: Any) -> None:
        given = {field.name: arguments.pop(field.name, None) for field in dataclasses.fields(Options)}
        options = Options(**{name: value for name, value in given.items() if value is not None})
        get = functools.cache(_content)
        content, options = opened(file, options, get)
        if options.file != file:
            protect_input(file, get(file), lambda: "the map")
        command(file=options.file, content=content, options=options, **arguments)

    return wrapper


def with_matrix(command: Command) -> Command:
    """Add FILE and the reading options, and pass the result on as `matrix`."""

    @with_reading
    @functools.wraps(command)
    def wrapper(file: str, content: bytes, pick: str | None, options: Options, **arguments: Any) -> None:
        matrix = matrix_in(file, content, entries(content, options), options, pick)
        command(matrix=matrix, **with_formulas(arguments, matrix, options))

    return wrapper


def matrix_in(file: str, content: bytes, found: Sequence[FileMatrix], options: Options, pick: str | None) -> Matrix:
    matrix = one_of(found, options, pick)
    protect_input(file, content, lambda: besides_the_matrix(content, options))
    for text in matrix.notes:
        note(f"Note: {text}")
    if matrix.arithmetic == "float" and options.arithmetic == "auto":
        note('Note: computed in floats, so results are rounded. arithmetic="exact" overrides that.')
    return matrix


def with_formulas(arguments: dict[str, Any], matrix: Matrix, options: Options) -> dict[str, Any]:
    """A margin or a bound may use the symbols too."""
    if options.symbols is None and matrix.arithmetic != "symbolic":
        return arguments
    from exactpc.matrix.cells.formulas import amount_from_text

    given = [name for name in ("margin", "bound") if arguments.get(name) is not None]
    return arguments | {k: amount_from_text(k, arguments[k], options.symbols, table_of(matrix)) for k in given}


def _content(file: str) -> bytes:
    if file == "-":
        if sys.stdin is None:
            raise FileError("Standard input is closed. Pipe a matrix into it, or name a file.")
        return load_stream(sys.stdin.buffer)
    if file in samples.ALL_NAMES and not os.path.isfile(file):
        return samples.sample_bytes(file)
    if not os.path.lexists(file):
        raise FileError(
            f"There is no file {quote(file, 200)}. Check the path, or name one of the samples "
            f"{quote_all(samples.ALL_NAMES)}."
        )
    return load(file)


def find_label(matrix: Matrix | Decision, name: str) -> str:
    """A label as it is, or else the label at a 1-based position."""
    if name in matrix.labels:
        return name
    if name.isascii() and name.isdigit() and len(name) < 10 and 1 <= int(name) <= len(matrix.labels):
        return matrix.labels[int(name) - 1]
    raise unknown_alternative(matrix.labels, name, first_position=1)
