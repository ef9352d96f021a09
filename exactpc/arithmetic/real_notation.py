"""Text, LaTeX and SymPy spellings of one operation of a `Real`, from the spellings of its operands."""

from typing import Any

from exactpc.arithmetic import forms, notation


def _factors(node: Any, parts: list[str]) -> list[str]:
    """The operands' spellings, with brackets around sums."""
    loose = [getattr(operand, "operation", None) in ("sum", "linear") for operand in node.operands]
    return [
        f"({part})" if is_loose or (k and part.startswith("-")) else part
        for k, (part, is_loose) in enumerate(zip(parts, loose, strict=True))
    ]


def _spelt_product(node: Any, parts: list[str], times: str) -> str:
    first, second = _factors(node, parts)
    return "-" + second if first == "-1" else first + times + second


def text(node: Any, parts: list[str]) -> str:
    if not parts:
        return forms.text(node.operands[0] if node.operation == "linear" else forms.Power(node.operands[0]))
    if node.operation == "sum":
        return parts[0] + "".join(" - " + part[1:] if part[0] == "-" else " + " + part for part in parts[1:])
    if node.operation == "product":
        return _spelt_product(node, parts, "*")
    if node.operation in ("quotient", "power"):
        return f"({parts[0]}){'/' if node.operation == 'quotient' else '^'}({parts[1]})"
    return f"{node.operation}({parts[0]})"


def latex(node: Any, parts: list[str]) -> str:
    if not parts:
        return forms.latex(node.operands[0] if node.operation == "linear" else forms.Power(node.operands[0]))
    if node.operation == "sum":
        return parts[0] + "".join(part if part[0] == "-" else "+" + part for part in parts[1:])
    if node.operation == "product":
        return _spelt_product(node, parts, r"\cdot ")
    if node.operation == "quotient":  # a fraction cannot break across lines
        return rf"\frac{{{parts[0]}}}{{{parts[1]}}}" if len(parts[0] + parts[1]) < 200 else "({})/({})".format(*parts)
    if node.operation == "power":
        return f"({parts[0]})^{{{notation.rational_text(node.operands[1])}}}"
    return rf"\{'ln' if node.operation == 'log' else 'exp'}({parts[0]})"


def to_sympy(node: Any, parts: list[Any], tidy: bool) -> Any:
    import sympy

    if not parts:
        return forms.to_sympy(node.operands[0] if node.operation == "linear" else forms.Power(node.operands[0]))
    if node.operation == "quotient":
        return sympy.Mul(parts[0], sympy.Pow(parts[1], -1, evaluate=tidy), evaluate=tidy)
    if node.operation in ("sum", "product"):
        return (sympy.Add if node.operation == "sum" else sympy.Mul)(*parts, evaluate=tidy)
    # Evaluating these makes SymPy ask about signs, which it may never settle.
    return {"log": sympy.log, "exp": sympy.exp, "power": sympy.Pow}[node.operation](*parts, evaluate=False)
