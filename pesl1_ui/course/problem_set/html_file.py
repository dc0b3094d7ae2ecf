"""Sheets or keys as one HTML file to print. Each version starts a new page."""

from collections.abc import Iterable, Sequence
from html import escape

from ...figures.report import document
from .papers import Item, Paper

_STYLE = """
body { font: 11.5pt/1.45 Georgia, "DejaVu Serif", serif; max-width: 46rem; margin: auto; padding: 1rem;
       color: black; background: white }
h1 { font-size: 1.5rem } h2 { font-size: 1.15rem; break-after: avoid } section + section { break-before: page }
li { break-inside: avoid; margin-bottom: 0.9rem } li li { margin: 0 } p { margin: 0.3rem 0 }
ul { margin: 0.3rem 0 } .options { list-style: "☐  " } .answer { margin-top: 2.6rem; text-align: right }
.remarks { font-size: smaller } a { color: inherit; overflow-wrap: anywhere }
@page { margin: 2cm }
"""
_BLANK = "_" * 14


def write(papers: Sequence[Paper]) -> str:
    title = escape(f"{papers[0].title}: {papers[0].label}")
    return document(title, f"<style>{_STYLE}</style>", "".join(map(_paper, papers)))


def _paper(paper: Paper) -> str:
    parts = [f"<h1>{escape(paper.title)}</h1><p><b>{escape(paper.label)}</b></p>"]
    if paper.asks_for_a_name:
        parts.append(f"<p>Name: {_BLANK * 2}</p>")
    parts += [f"<p>{escape(text)}</p>" for text in paper.preamble]
    first = 1
    for heading, items in paper.sections:
        parts.append(f'<h2>{escape(heading)}</h2><ol start="{first}">{_listed(map(_item, items))}</ol>')
        first += len(items)
    return f"<section>{''.join(parts)}</section>"


def _item(item: Item) -> str:
    parts = [f"<p><b>{escape(lead)}</b> {escape(text)}</p>" for lead, text in item.paragraphs]
    for kind, entries in (("options", item.options), ("remarks", item.remarks)):
        if entries:
            parts.append(f'<ul class="{kind}">{_listed(map(escape, entries))}</ul>')
    if item.blank:
        parts.append(f'<p class="answer">{f" {_BLANK} ".join(map(escape, item.blank))}</p>')
    if link := escape(item.link):
        parts.append(f'<p><small><a href="{link}">{link}</a></small></p>')
    return "".join(parts)


def _listed(entries: Iterable[str]) -> str:
    return "".join(f"<li>{entry}</li>" for entry in entries)
