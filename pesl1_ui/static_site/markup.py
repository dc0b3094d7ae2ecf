"""The app's Markdown as HTML. Its mathematics becomes MathML, which browsers typeset without a script."""

from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from math_core import LatexError, LatexToMathML
from mdit_py_plugins.dollarmath import dollarmath_plugin

_CONVERTER = LatexToMathML()


def _mathml(latex: str, options: dict[str, Any]) -> str:
    try:
        return _CONVERTER.convert_with_local_state(latex, displaystyle=options["display_mode"])
    except LatexError as error:
        raise ValueError(f"The formula {latex.strip()} cannot be typeset: {error}") from None


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).use(dollarmath_plugin, renderer=_mathml)


@lru_cache(maxsize=256)
def blocks(markdown: str) -> str:
    """Paragraphs, lists and displayed formulas. A wide formula scrolls, so the keyboard must reach it."""
    return _MARKDOWN.render(markdown).replace(
        '<div class="math block">', '<div class="formula" tabindex="0">'
    )


def inline(markdown: str) -> str:
    return _MARKDOWN.renderInline(markdown)


def listed(items: Iterable[str], tag: str = "ul") -> str:
    """A list of Markdown items."""
    return f"<{tag}>{''.join(f'<li>{inline(item)}</li>' for item in items)}</{tag}>"


def folded(summary: str, content: str, attributes: str = "") -> str:
    """HTML that is hidden until its `summary` is clicked."""
    return f"<details {attributes}><summary>{escape(summary)}</summary>{content}</details>"
