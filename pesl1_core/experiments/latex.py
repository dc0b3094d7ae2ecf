"""Our own texts as LaTeX that needs no package.

Labels and captions are written in Unicode, with mathematics between dollar signs: "the ball $‖u‖₁ ≤ d$". Questions
are plain Unicode, and `typeset` finds their mathematics.
"""

import re
import unicodedata

from .latex_text import literal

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


_GREEK = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
_SIGNS = {
    **{
        "−": "-",
        "+": "+",
        "=": "=",
        "<": "<",
        ">": ">",
        "|": "|",
        "‖": r"\|",
        "ℓ": r"\ell ",
        "…": r"\ldots ",
    },
    **{"±": r"\pm ", "×": r"\times ", "·": r"\cdot ", "≤": r"\leq ", "≥": r"\geq ", "≈": r"\approx "},
    **{"≠": r"\neq ", "→": r"\to ", "∞": r"\infty ", "∑": r"\sum ", "√": r"\surd ", "°": r"{}^\circ "},
}
_PUNCTUATION = {"“": "``", "”": "''", "‘": "`", "’": "'", "–": "--", "—": "---", "\u00a0": "~"}
_LOWERED, _RAISED = "₀₁₂₃₄₅₆₇₈₉", "⁰¹²³⁴⁵⁶⁷⁸⁹"
_VECTOR = re.compile(r"\([−\d., ]+\)")  # it stays on one line
_PIECE = re.compile(
    "|".join(
        [
            r"√(?P<root>\d+(?:\.\d+)?|\([^()]*\))",
            f"(?P<lowered>[{_LOWERED}]+|(?<=ℓ)1)",
            f"(?P<raised>[{_RAISED}]+)",
            # A letter on its own is a variable, but for the words "a" and "I", an initial, and the rivals A and B.
            r"(?P<variable>(?<![A-Za-z'’])(?:[b-z]|[KLNPS])(?![A-Za-z]))",
            r"(?P<other>.)",
        ]
    ),
    re.DOTALL,
)


def typeset(text: str) -> str:
    """Plain Unicode such as "θ = ‖w‖₁/√2" as LaTeX. A character that it cannot set is refused, not dropped."""
    written, is_in_formula = [], False
    unbroken = _VECTOR.sub(lambda found: found[0].replace(" ", "\u00a0"), text)
    for found in _PIECE.finditer(unbroken):
        formula = _formula(found)
        if (formula is not None) != is_in_formula:
            written.append("$")
            is_in_formula = not is_in_formula
        written.append(_prose(found[0]) if formula is None else formula)
    return re.sub(r"(?<=\d) (?=\\%|dB|Hz)", r"\\,", "".join(written) + "$" * is_in_formula)


def _formula(found: re.Match[str]) -> str | None:
    """The piece in mathematical mode, or None if it is prose."""
    piece = found[0]
    match found.lastgroup:
        case "root":
            return rf"\sqrt{{\mbox{{{typeset(found['root'].strip('()'))}}}}}"
        case "lowered" | "raised":
            return f"{'_' if found['lowered'] else '^'}{{{unicodedata.normalize('NFKC', piece)}}}"
        case "variable":
            return piece
    if piece in _GREEK:
        name = unicodedata.name(piece).split()[-1].replace("LAMDA", "LAMBDA")
        return f"\\{name.capitalize() if piece.isupper() else name.lower()} "
    return _SIGNS.get(piece)


def _prose(character: str) -> str:
    if character in _PUNCTUATION:
        return _PUNCTUATION[character]
    if character.isascii():
        return " " if character.isspace() else literal(character)
    if "À" <= character <= "ÿ" and character.isalpha() and unicodedata.decomposition(character):
        return character  # LaTeX reads accented letters as they are
    raise ValueError(
        f"LaTeX cannot set the character {character} (U+{ord(character):04X}). Write it in another way, or use HTML."
    )
