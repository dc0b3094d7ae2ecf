"""The notebook of exercises. It is kept as Markdown, in which each block of Python is a code cell."""

import json
import re
from importlib.resources import files
from typing import Any

from ..widgets import downloads

_CODE = re.compile(r"^```python\n(.*?)^```$", re.DOTALL | re.MULTILINE)
_KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}


def download_button() -> None:
    downloads.button("Notebook of exercises", notebook, "pesl1-exercises.ipynb", "application/x-ipynb+json")


def notebook() -> str:
    """The text of the .ipynb file."""
    parts = _CODE.split((files(__package__) / "exercises.md").read_text("utf-8"))
    cells = [_cell(index, part.strip()) for index, part in enumerate(parts) if part.strip()]
    content = {"cells": cells, "metadata": {"kernelspec": _KERNEL}, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(content, indent=1)


def _cell(index: int, source: str) -> dict[str, Any]:
    """Text and code alternate, and text comes first."""
    code: dict[str, Any] = {"cell_type": "code", "execution_count": None, "outputs": []}
    kind = code if index % 2 else {"cell_type": "markdown"}
    return {"id": f"cell-{index}", "metadata": {}, "source": source, **kind}
