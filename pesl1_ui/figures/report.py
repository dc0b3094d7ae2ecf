"""A view as one HTML file that opens offline."""

from collections.abc import Mapping, Sequence
from html import escape

from plotly.io import to_html

from pesl1_core import __version__

from . import theme
from .base import packed
from .notation import unescaped
from .sections import Chart, Section

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #31333e; background: white; max-width: 60rem;
       margin: auto; padding: 1rem }
.pesl1-table, pre { overflow-x: auto }
table { border-collapse: collapse; width: 100% }
th, td { border-bottom: 1px solid #ddd; padding: .3rem .6rem; text-align: right }
th:first-child, td:first-child { text-align: left }
figure { margin: 1rem 0 }
"""
_CREDIT = (
    f"Made with PES-ℓ1 {__version__}, after the lecture note by A. E. Cetin and M. Tofighi, arXiv:1406.2528."
)


def table_html(rows: Sequence[Mapping[str, str]]) -> str:
    head = "".join(f'<th scope="col">{escape(name)}</th>' for name in rows[0])
    body = "".join(
        "<tr>" + "".join(f"<td>{escape(cell)}</td>" for cell in row.values()) + "</tr>" for row in rows
    )
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return f'<div class="pesl1-table" tabindex="0">{table}</div>'


def report_html(title: str, subtitle: str, sections: Sequence[Section], code: str = "") -> str:
    """The page, with Plotly's script inside it."""
    from plotly.offline import get_plotlyjs

    body = [f"<h1>{escape(title)}</h1><p>{escape(subtitle)}</p>"]
    for section in sections:
        body.append(f"<h2>{escape(section.title)}</h2><p>{escape(unescaped(section.text))}</p>")
        body += map(_chart_html, section.charts)
        if section.table:
            body.append(table_html(section.table))
    if code:
        body.append(f"<h2>The same in Python</h2><pre>{escape(code)}</pre>")
    head = f"<style>{_STYLE}</style><script>{get_plotlyjs()}</script>"
    return document(escape(title), head, f"{''.join(body)}<hr><p>{_CREDIT}</p>")


def document(title: str, head: str, body: str) -> str:
    """A whole HTML file. All three parts are HTML already."""
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{title}</title>{head}</head><body>{body}</body></html>"
    )


def _chart_html(chart: Chart) -> str:
    plot = to_html(
        packed(chart.figure), theme.CONFIG, include_plotlyjs=False, full_html=False, validate=False
    )
    return f'<figure aria-label="{escape(chart.alt)}">{plot}</figure>'
