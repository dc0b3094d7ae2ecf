"""Sheets or keys as one LaTeX file. Each version starts a new page, and each page bears its code.

The file needs only packages and fonts that every TeX installation has. Its layout is in a few commands at the top,
for an instructor to change.
"""

from collections.abc import Sequence
from urllib.parse import quote

from pesl1_core.experiments.latex import typeset

from .papers import Item, Paper

_PREAMBLE = r"""% Compile this file with pdflatex, or upload it to an online LaTeX editor.
\documentclass[11pt,a4paper]{article} % or letterpaper
\usepackage[margin=2.2cm]{geometry}
\usepackage{amssymb}
\usepackage{url}

\newcommand{\workingroom}{2.2cm} % the space under a question
\newcounter{problem}
\newcommand{\paper}[2]{\clearpage\setcounter{page}{1}\setcounter{problem}{0}\markright{#2}%
  {\Large\bfseries\boldmath #1\par}}
% A problem stays on one page.
\newenvironment{problem}
  {\par\bigskip\stepcounter{problem}\makebox[2em][l]{\theproblem.}%
   \begin{minipage}[t]{\dimexpr\linewidth-2em}\setlength{\parskip}{0.3em}}
  {\end{minipage}\par}
\newcommand{\lead}[1]{{\bfseries\boldmath #1}}
\newcommand{\option}[1]{\par$\square$\enspace #1}
\newcommand{\answerline}[2]{\par\vspace{\workingroom}\hfill #1 \rule[-0.3ex]{3.5cm}{0.4pt} #2\par}
\newcommand{\remark}[1]{\par{\footnotesize\setlength{\parskip}{0pt}\hangindent=1.5em #1\par}}
\pagestyle{myheadings}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.4em}
\setlength{\emergencystretch}{3em}
"""


def write(papers: Sequence[Paper]) -> str:
    return "\n".join([_PREAMBLE, r"\begin{document}", *map(_paper, papers), r"\end{document}", ""])


def _paper(paper: Paper) -> str:
    blocks = [rf"\paper{{{typeset(paper.title)}}}{{{paper.label}}}"]
    if paper.asks_for_a_name:
        blocks.append(r"\bigskip Name: \rule[-0.3ex]{8cm}{0.4pt}")
    blocks += map(typeset, paper.preamble)
    for heading, items in paper.sections:
        blocks += [rf"\subsection*{{{typeset(heading)}}}", *map(_item, items)]
    return "\n" + "\n\n".join(blocks) + "\n"


def _item(item: Item) -> str:
    lines = ["\n\n".join(rf"\lead{{{typeset(lead)}}} {typeset(text)}" for lead, text in item.paragraphs)]
    lines += [rf"\option{{{typeset(option)}}}" for option in item.options]
    lines += [rf"\remark{{{typeset(remark)}}}" for remark in item.remarks]
    if item.blank:
        lines.append(r"\answerline" + "".join(f"{{{typeset(part)}}}" for part in item.blank))
    if item.link:
        lines.append(rf"\par{{\footnotesize\raggedright\url{{{quote(item.link, safe=':/?&=,%[]')}}}\par}}")
    return "\n".join([r"\begin{problem}", *lines, r"\end{problem}"])
