"""The text files that go with the figures: the table, and the captions as LaTeX or as plain text."""

from collections.abc import Sequence
from dataclasses import dataclass

from pesl1_core.experiments.latex import to_latex, to_plain
from pesl1_core.experiments.table1 import SnrTable

MARK = "pesl1 figures"
"""Every file holds these words, by which a later run knows that it may replace it."""

_NOTICE = f"Written by `{MARK}`, which replaces this file when it runs again. Edit a copy."
_CREDIT = "Drawn anew by PES-ℓ1, after A. E. Cetin and M. Tofighi, arXiv:1406.2528."

_PREAMBLE = r"""\documentclass[a4paper]{article}
\usepackage[textwidth=7in, vmargin=0.9in]{geometry}
\usepackage{graphicx}
\renewcommand{\topfraction}{1}
\renewcommand{\bottomfraction}{1}
\renewcommand{\textfraction}{0}
\setlength{\parindent}{0pt}
\begin{document}"""

_TABLE = r"""\clearpage
\begin{table}[!htbp]
  \centering
  \caption{The note's table, computed again. In each row all methods get the same noise. The bracketed means are those
    of the printed columns.}
  \label{tab:snr}
  \medskip
  \resizebox{\linewidth}{!}{\input{table1.tex}}
\end{table}"""


@dataclass(frozen=True)
class Drawn:
    """A figure's file in memory. Its caption has mathematics between dollar signs."""

    number: int
    name: str
    content: bytes
    caption: str


def figure_name(number: int, format: str) -> str:
    return f"figure-{number:02}.{format}"


def names(format: str) -> tuple[str, str]:
    """The files of the table and of the captions. LaTeX cannot read SVG, so those get plain text."""
    return "table1.tex", "figures.tex" if format == "pdf" else "captions.txt"


def files(figures: Sequence[Drawn], table: SnrTable, format: str) -> dict[str, str]:
    captions = _as_latex(figures) if format == "pdf" else _as_text(figures)
    return dict(zip(names(format), (f"% {_NOTICE}\n{table.to_latex()}", captions), strict=True))


def _as_latex(figures: Sequence[Drawn]) -> str:
    heading = "\n".join(
        [r"\section*{Wavelet denoising and the $\ell_1$-ball: the figures}", to_latex(_CREDIT)]
    )
    parts = [f"% {_NOTICE}\n{_PREAMBLE}", heading, *map(_float, figures), _TABLE, r"\end{document}"]
    return "\n\n".join(parts) + "\n"


def _float(figure: Drawn) -> str:
    lines = [
        r"\centering",
        rf"\includegraphics{{{figure.name}}}",
        rf"\caption{{{to_latex(figure.caption)}}}",
        rf"\label{{fig:{figure.number}}}",
    ]
    return "\n".join([r"\begin{figure}[!htbp]", *(f"  {line}" for line in lines), r"\end{figure}"])


def _as_text(figures: Sequence[Drawn]) -> str:
    captions = (f"Figure {each.number} ({each.name}). {to_plain(each.caption)}" for each in figures)
    return "\n\n".join([_NOTICE, _CREDIT, *captions]) + "\n"
