"""Formulas for a threshold θ, such as `sigma*sqrt(2*log(K))`.

A formula may come from a stranger's link, so it is data and is never run as Python. `parser` reads it into a tree
of the few `operations` that exist, all on floats, and `typesetting` writes that tree as LaTeX.
"""

from .operations import FUNCTIONS, VARIABLES, evaluate
from .parser import MAX_DEPTH, MAX_LENGTH, Formula, FormulaError, parse
from .typesetting import typeset

__all__ = [
    "FUNCTIONS",
    "MAX_DEPTH",
    "MAX_LENGTH",
    "VARIABLES",
    "Formula",
    "FormulaError",
    "evaluate",
    "parse",
    "typeset",
]
