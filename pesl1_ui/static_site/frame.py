"""What every page of the site has around its content, and the scripts and styles that it loads."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from html import escape
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs

from .. import widgets
from ..figures import theme
from ..figures.report import document
from ..paper.preview import HEIGHT, WIDTH
from ..widgets import about
from . import markup
from .folder import digest
from .plan import Plan

PREVIEW = "preview.png"

_MENU = {"index.html": "Denoise", "lesson.html": "Lesson", "table.html": "Table", "figures.html": "Figures"}
_SCRIPT_FOLDERS = {
    "site": Path(__file__).with_name("browser"),
    "app": Path(widgets.__file__).with_name("browser"),
}

# A browser runs no module of a page that was opened as a file, so this is said by a plain script.
_OPENED_AS_FILE = """<script>
if (location.protocol === "file:") document.getElementById("notices").innerHTML = `<p class="notice">The charts need a
web server. Upload this folder, or run <code>python -m http.server --bind 127.0.0.1</code> in it.</p>`;
</script><noscript><p class="notice">The charts need JavaScript.</p></noscript>"""


@dataclass(frozen=True)
class Page:
    """One HTML file.

    Attributes
    ----------
    body : str
        The HTML under the title.
    explorers : sequence of dict
        The parts of the body that show precomputed views, as `browser/explorer.js` describes them.
    fixed : mapping
        The app's other URL parameters, each with the one value that the views have.
    files : mapping
        The files that the body links to, by name.
    """

    name: str
    title: str
    description: str
    body: str
    explorers: Sequence[Mapping[str, Any]] = ()
    fixed: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, bytes] = field(default_factory=dict)


def live_link(plan: Plan, path: str = "") -> str:
    """The way to the same view in the app, if there is an app. An explorer keeps its link up to date."""
    link = f'<p><a data-live href="{escape(plan.app_url + path)}">Open in the live app</a></p>'
    return link if plan.app_url else ""


@cache
def _assets() -> tuple[str, str, dict[str, bytes]]:
    """The scripts' folder, Plotly's file, and all their files. The names change with the content."""
    sources = {
        f"{part}/{path.name}": path.read_bytes()
        for part, folder in _SCRIPT_FOLDERS.items()
        for path in sorted(folder.iterdir())
        if path.suffix in (".js", ".css")
    }
    library = get_plotlyjs().encode()
    scripts, plotly = f"scripts/{digest(b''.join(sources.values()))}", f"scripts/plotly-{digest(library)}.js"
    return scripts, plotly, {plotly: library} | {f"{scripts}/{name}": each for name, each in sources.items()}


def asset_files() -> dict[str, bytes]:
    return _assets()[2]


def html(page: Page, plan: Plan) -> str:
    """Every address in it is relative, so the site works under any path."""
    scripts, plotly, _ = _assets()
    head = [_link_preview(page, plan), f'<link rel="stylesheet" href="{scripts}/site/site.css">']
    if page.explorers:
        setup = {"explorers": page.explorers, "fixed": page.fixed, "plotly": plotly, "config": theme.CONFIG}
        text = json.dumps(setup).replace("<", "\\u003c")
        head.append(f'<link rel="preload" as="script" href="{plotly}">')
        head.append(f'<script type="application/json" id="setup">{text}</script>')
        head.append(f'<script type="module" src="{scripts}/site/main.js"></script>')
    menu = "".join(
        f'<a href="{name}"{" aria-current=page" * (name == page.name)}>{label}</a>'
        for name, label in _MENU.items()
    )
    body = (
        f'<header><strong>{about.NAME}</strong><nav aria-label="Pages">{menu}</nav></header>'
        f'<main><h1>{escape(page.title)}</h1><div id="notices" role="status"></div>'
        f"{_OPENED_AS_FILE if page.explorers else ''}{page.body}</main>"
        f"<footer>{markup.blocks(about.TEXT)}</footer>"
    )
    return document(escape(f"{_MENU[page.name]} · {page.title} · {about.NAME}"), "".join(head), body)


def _link_preview(page: Page, plan: Plan) -> str:
    """What a search engine or a chat shows of a link. Most take only an image with a whole address."""
    properties = {
        "og:type": "website",
        "og:site_name": about.NAME,
        "og:title": page.title,
        "og:description": page.description,
        "og:image": plan.site_url + PREVIEW,
        "og:image:width": str(WIDTH),
        "og:image:height": str(HEIGHT),
        "og:image:alt": "A noisy signal, and the same signal denoised.",
    }
    names = {"description": page.description, "twitter:card": "summary_large_image"}
    return "".join(
        f'<meta {attribute}="{name}" content="{escape(content)}">'
        for attribute, tags in (("name", names), ("property", properties))
        for name, content in tags.items()
    )
