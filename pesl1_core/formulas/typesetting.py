"""A formula as LaTeX mathematics. It is written from the tree, so no character of the visitor's gets through."""

from .operations import VARIABLES, Node

# How tightly each kind of node holds together. A part is bracketed where it holds less tightly than its place needs.
_SUM, _NEGATIVE, _PRODUCT, _POWER, _ATOM = range(5)
_BINDING = {"+": _SUM, "-": _SUM, "negative": _NEGATIVE, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}
_FUNCTION_NAMES = {"log": r"\ln", "log2": r"\log_2", "log10": r"\log_{10}", "ball": r"\theta_{\mathrm{ball}}"}
_FUNCTION_NAMES["sure"] = r"\theta_{\mathrm{SURE}}"
_L1_NORM = Node("sum", (Node("abs", (Node("w"),)),))


def typeset(node: Node) -> str:
    """The tree as LaTeX, without dollar signs."""
    name, arguments = node.name, node.arguments
    if name == "number":
        return _number(node.number)
    if name in VARIABLES:
        return VARIABLES[name].latex
    if node == _L1_NORM:
        return r"\|w\|_1"
    if name in ("+", "-"):
        return f"{typeset(arguments[0])} {name} {_bracketed(arguments[1], _PRODUCT)}"
    if name == "negative":
        return f"-{_bracketed(arguments[0], _PRODUCT)}"
    if name == "*":
        left, right = _bracketed(arguments[0], _NEGATIVE), _bracketed(arguments[1], _PRODUCT)
        # Side by side, a number and a digit or a fraction would read as one number.
        return left + (r" \cdot " if right[0].isdigit() or right.startswith(r"\frac") else r"\,") + right
    if name == "/":
        return rf"\frac{{{typeset(arguments[0])}}}{{{typeset(arguments[1])}}}"
    if name == "^":
        return f"{{{_bracketed(arguments[0], _ATOM)}}}^{{{typeset(arguments[1])}}}"
    inside = ", ".join(map(typeset, arguments))
    if name == "sqrt":
        return rf"\sqrt{{{inside}}}"
    if name == "abs":
        return rf"\left|{inside}\right|"
    return _FUNCTION_NAMES.get(name, rf"\mathrm{{{name}}}") + rf"\!\left({inside}\right)"


def _number(value: float) -> str:
    digits, _, exponent = f"{value:.15g}".partition("e")
    return rf"{digits} \cdot 10^{{{int(exponent)}}}" if exponent else digits


def _bracketed(node: Node, needed: int) -> str:
    text = typeset(node)
    binding = _PRODUCT if node.name == "number" and "^" in text else _BINDING.get(node.name, _ATOM)
    return text if binding >= needed else rf"\left({text}\right)"
