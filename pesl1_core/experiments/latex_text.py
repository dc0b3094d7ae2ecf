"""Text from someone else, such as a rule's label or a formula, as LaTeX that only prints it."""

import re
import unicodedata

_COMMANDS = {
    **{each: f"\\{each}" for each in "#$%&_{}"},
    **{"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}"},
    **{"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", "–": "--", "ℓ1": r"$\ell_1$"},
    **{"θ": r"$\theta$", "σ": r"$\sigma$", "π": r"$\pi$", "γ": r"$\gamma$", "ℓ": r"$\ell$"},
    **{"−": "$-$", "×": r"$\times$", "·": r"$\cdot$"},
}
_SPECIAL = re.compile("|".join(map(re.escape, _COMMANDS)) + "|[^ -~]")


def literal(text: str) -> str:
    """It needs no package. Another character beyond ASCII loses its accent, or else becomes a question mark."""

    def spelled(found: re.Match[str]) -> str:
        base = unicodedata.normalize("NFD", found[0])[0]
        return _COMMANDS.get(found[0]) or (base if base.isascii() and base.isalpha() else "?")

    return _SPECIAL.sub(spelled, text)
