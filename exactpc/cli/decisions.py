"""The options by which a command reads a whole decision, and `promote` on one."""

import functools
from dataclasses import replace
from typing import Any

import click

from exactpc.cli import options as shared
from exactpc.cli.destinations import protect_input
from exactpc.cli.messages import note
from exactpc.cli.output import Command, Printer
from exactpc.cli.source import find_label
from exactpc.decisions.group import Group
from exactpc.decisions.hierarchy import Hierarchy
from exactpc.decisions.model.panel import AGGREGATES, Aggregate
from exactpc.decisions.model.synthesis import SYNTHESES, SynthesisRule
from exactpc.errors import ArgumentError, quote, quote_all
from exactpc.manipulation.by_eigenvector import RANKINGS, Ranking
from exactpc.output.reports.decisions.overturning import overturning_data, overturning_report
from exactpc.output.saving.decisions import require_json_name
from exactpc.reading.decision_files import decision_in
from exactpc.reading.options import Options
from exactpc.reading.picking import FAULTS, choice_among, sound_ones
from exactpc.reading.pipeline import Contents
from exactpc.reading.trees.plan import Choices

_FOR_ONE_MATRIX = ("limit", "digits", "bound", "steps")


def _assignments(option: str, given: tuple[str, ...]) -> dict[str, str] | None:
    found: dict[str, str] = {}
    for text in given:
        name, equals, value = (piece.strip() for piece in text.rpartition("="))
        if not equals or not name:
            raise ArgumentError(f"{option} needs a name, an equals sign and a value, not {quote(text)}.")
        if name in found:
            raise ArgumentError(f"{option} is given twice for {quote(name)}. Keep one.")
        found[name] = value
    return found or None


def with_choices(command: Command) -> Command:
    """Add the options of a decision, and pass them on as `choices`."""

    @click.option("--weighting", type=click.Choice(RANKINGS), help="For a decision. By default the geometric mean.")
    @click.option("--synthesis", type=click.Choice(SYNTHESES), help="For a hierarchy. By default distributive.")
    @click.option("--aggregate", type=click.Choice(AGGREGATES), help="What a group averages. By default judgments.")
    @click.option("--share", metavar="MEMBER=X", multiple=True, help="A member's share. Give one for each, or none.")
    @click.option(
        "--under",
        metavar="MATRIX=CRITERION",
        multiple=True,
        help="Where a matrix stands in the tree, if its name does not tell. No criterion means the top.",
    )
    @click.option("--weights-only", is_flag=True, help="The tree has criteria and sub-criteria, but no alternatives.")
    @functools.wraps(command)
    def wrapper(
        weighting: Ranking | None,
        synthesis: SynthesisRule | None,
        aggregate: Aggregate | None,
        share: tuple[str, ...],
        under: tuple[str, ...],
        weights_only: bool,
        **arguments: object,
    ) -> None:
        shares, places = _assignments("--share", share), _assignments("--under", under)
        choices = Choices(weighting, synthesis, aggregate, shares, dict((places or {}).items()) or None, weights_only)
        command(choices=choices, **arguments)

    return wrapper


def read_whole(file: str, content: bytes, found: Contents, options: Options, choices: Choices) -> Group | Hierarchy:
    decision, notes = decision_in(found, options, choices)
    is_plain = found.saved is not None and not found.aside
    protect_input(file, content, lambda: None if is_plain else "its layout, and whatever else it holds")
    for text in notes:
        note(f"Note: {text}")
    return decision


def decision_to_promote(
    file: str, content: bytes, found: Contents, options: Options, choices: Choices, ranking: str
) -> Group | Hierarchy | None:
    """None if the file is no more than one matrix, or the results of a command side by side."""
    has_criteria = found.model is not None and any(child.preferences for child in found.model.goal.children)
    if found.saved is None and not has_criteria:
        count = len(sound_ones(found.entries)[0] if options.on_error == "warn" else found.entries)
        if count < 2 or (found.aside and not found.pages):
            return None
    if ranking == "eigenvector":
        if choices.weighting not in (None, ranking):
            raise ArgumentError("--ranking and --weighting disagree. For a decision, give only --weighting.")
        choices = replace(choices, weighting="eigenvector")
    try:
        decision = read_whole(file, content, found, options, choices)
    except FAULTS as error:
        raise type(error)(f"The file is not one decision. {error}\n{choice_among(found.entries)}") from None
    note("Note: The whole file was taken as one decision. For one of its matrices, give --pick with its name.")
    return decision


def promote_decision(
    decision: Group | Hierarchy, p: str, method: str | None, printer: Printer, settings: dict[str, Any]
) -> None:
    if given := [name for name in _FOR_ONE_MATRIX if settings[name] not in (None, False)]:
        raise ArgumentError(f"--{given[0]} is for one matrix, and this is a whole decision. Choose one with --pick.")
    if settings["output"] is not None:
        require_json_name(settings["output"])
    arguments = {name: settings[name] for name in ("margin", "within", "saaty", "timeout")}
    if settings["coalition"]:
        if not isinstance(decision, Group):
            raise ArgumentError("--coalition is for a group, and this is a hierarchy.")
        names = tuple(decision.members)
        arguments["coalition"] = [_member(names, name) for name in settings["coalition"]]
    is_linear = isinstance(decision, Group) and decision.aggregate == "judgments"
    promote: Any = decision.promote
    result = promote(find_label(decision, p), method or ("optimal" if is_linear else "fewest"), **arguments)
    shared.save(result.decision, settings["output"], "promoted")
    shared.draw(result, settings["plot"])
    printer.show(lambda: overturning_report(result), lambda: overturning_data(result))


def _member(names: tuple[str, ...], name: str) -> str:
    """A name as it is, or else the name at a 1-based position."""
    by_position = {str(k): member for k, member in enumerate(names, 1)}
    if name not in names and name not in by_position:
        raise ArgumentError(
            f"There is no member {quote(name)}. Use a position from 1 to {len(names)}, or one of the names "
            f"{quote_all(names)}."
        )
    return name if name in names else by_position[name]
