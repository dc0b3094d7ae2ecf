"""The benchmarks print their tables as Markdown, ready for the docs."""

from collections.abc import Iterable
from itertools import chain


def print_table(title: str, header: Iterable[str], rows: Iterable[Iterable[object]]) -> None:
    columns = list(header)
    print(f"\n## {title}\n")
    for row in chain([columns, ["---"] * len(columns)], rows):
        print("|", " | ".join(f"{v:.2f}" if isinstance(v, float) else str(v) for v in row), "|", flush=True)
