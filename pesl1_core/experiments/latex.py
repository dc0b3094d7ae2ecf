"""Our own labels and captions as LaTeX that needs no package.

They are written in Unicode, with mathematics between dollar signs: "the ball $‖u‖₁ ≤ d$".
"""

import re

_SYMBOLS = str.maketrans(
    {
        **{"θ": r"\theta ", "π": r"\pi ", "σ": r"\sigma ", "ω": r"\omega ", "ℓ": r"\ell "},
        **{"≤": r"\leq ", "≥": r"\geq ", "‖": r"\|", "−": "-"},
        **{"₀": "_0", "₁": "_1", "₂": "_2", "³": "^3", "ᴸ": "^L"},
    }
)
_IN_PROSE = {"ℓ1": r"$\ell_1$", " %": r"\,\%", " dB": r"\,dB", "–": "--", "&": r"\&", "_": r"\_", "#": r"\#"}
_PROSE_PATTERN = re.compile("|".join(_IN_PROSE))


def to_latex(text: str) -> str:
    pieces = text.split("$")
    pieces[::2] = [_PROSE_PATTERN.sub(lambda found: _IN_PROSE[found[0]], prose) for prose in pieces[::2]]
    pieces[1::2] = [formula.translate(_SYMBOLS).strip() for formula in pieces[1::2]]
    return "$".join(pieces)


def to_plain(text: str) -> str:
    return text.replace("$", "")
