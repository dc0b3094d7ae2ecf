"""Write the table of options in library.md from their declarations: `python -m docs.tables`."""

import re
from pathlib import Path

from pesl1_core.methods.registry import all_choices
from pesl1_core.options import MAX_WHOLE_NUMBER, OPTIONS


def options() -> str:
    lines = ["| option | meaning | values | on a page |", "| --- | --- | --- | --- |"]
    lines += [
        f"| `{name}` | {_code(OPTIONS[name].help)} | {_values(name)} | {_on_a_page(name)} |"
        for name in OPTIONS
    ]
    return "\n".join(lines) + "\n"


def _code(text: str) -> str:
    return text.replace("*", r"\*")


def _values(name: str) -> str:
    option = OPTIONS[name]
    numbers = f"1 to {MAX_WHOLE_NUMBER:,}" if option.kind is int else "0 or more"
    values = option.values or ", ".join(f"`{choice}`" for choice in all_choices(name)) or numbers
    return values + ", in the signal's units" * option.in_signal_units


def _on_a_page(name: str) -> str:
    """Where the URL parameter differs from the option."""
    option = OPTIONS[name]
    differences = [f"named `{option.url_key}`"] * bool(option.url_key)
    return (
        ", ".join(differences + [f"at most {option.page_limit:,.0f}"] * bool(option.page_limit)) or "the same"
    )


if __name__ == "__main__":
    page = Path(__file__).with_name("library.md")
    table = re.compile(r"^\| option \|.*\n(\|.*\n)+", re.MULTILINE)
    page.write_text(table.sub(lambda _: options(), page.read_text("utf-8")), "utf-8")
