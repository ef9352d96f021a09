"""What a verdict rests on, as one script in SMT-LIB 2 that any solver can recheck."""

import re

from exactpc.errors import printable
from exactpc.proving.algebra.smtlib import Obligation, Script, all_of, any_of, declarations, names_in

_NUMBER = re.compile(r"\(/ (?:\d+|\(- \d+\)) \d+\)|\(- \d+\)|(?<= )\d+(?=[ )])")
_SAME_SIDES = re.compile(r"\(distinct (.+) \1\)")
_NOTHING_LEFT = "Nothing is left for the solver: its answer to this script is no evidence for or against the claim."


def script_text(script: Script, claim: str, *, proved: bool) -> str:
    """The script under a heading that names the claim. It is unsat for a proof, and sat for a refutation."""
    defined: dict[str, str] = {}
    body: list[str] = []

    def named(formula: str, prefix: str, *comments: str) -> str:
        """Many obligations share a formula, so each is written once."""
        if formula not in defined:
            defined[formula] = f"{prefix}{len(defined) + 1}"
            body.extend([*comments, f"(define-fun {defined[formula]} () Bool {formula})"])
        return defined[formula]

    for k, (note, formulas, lemmas) in enumerate(script.obligations, 1):
        parts = [named(formula, "fact") for formula in formulas]
        parts += [named(formula, "lemma", _comment(f"Lemma: {reason}")) for reason, formula in lemmas]
        body += [_comment(note), f"(define-fun obligation{k} () Bool {all_of(parts)})"]
    heading = [*claim.splitlines(), f"The expected answer is {'unsat' if proved else 'sat'}.", *script.notes]
    if all(_is_idle(obligation, proved) for obligation in script.obligations):
        heading.insert(0, _NOTHING_LEFT)
    lines = [*map(_comment, heading), "(set-info :smt-lib-version 2.6)"]
    lines.append(f"(set-logic {'QF_LRA' if all(map(_is_linear, defined)) else 'QF_NRA'})")
    lines += [*declarations(names_in(defined)), *body]
    lines.append(f"(assert {any_of(f'obligation{k + 1}' for k in range(len(script.obligations)))})")
    return "\n".join([*lines, "(check-sat)", ""])


def _is_idle(obligation: Obligation, proved: bool) -> bool:
    """Whether the solver would only compare constants, or a term with itself, or accept the counterexample's values."""
    formulas = obligation.formulas if proved else obligation.formulas[1:]
    return all(not names_in([formula]) or _SAME_SIDES.fullmatch(formula) for formula in formulas)


def _is_linear(formula: str) -> bool:
    """Tell whether each product is a number times an unknown. Solvers are far quicker if they are told so."""
    text = _NUMBER.sub("#", formula)
    return text.count("(* ") == len(re.findall(r"\(\* # [\w.!]+\)", text)) and "(/ " not in text


def _comment(text: str) -> str:
    return f"; {printable(text)}".rstrip()
