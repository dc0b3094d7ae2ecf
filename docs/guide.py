"""Writes the plans of the page Teach into teaching.md, between its two marks. A test sees that they are current."""

import re
from pathlib import Path

from pesl1_ui.course.lesson import WHOLE
from pesl1_ui.course.plans import PLANS, running_order

GUIDE = Path(__file__).with_name("teaching.md")

_APP = "http://localhost:8501/"
_WRITTEN = re.compile(
    r"(?<=<!-- written by `make guide` -->\n).*(?=<!-- end of what is written -->)", re.DOTALL
)


def up_to_date(guide: str) -> str:
    """The guide's text with today's plans."""
    plans = [
        {
            "Plan": f"[{name}]({_APP}Teach?steps={','.join(plan.keys)})",
            "Steps": ", ".join(f"`{key}`" for key in plan.keys),
        }
        for name, plan in PLANS.items()
        if plan is not WHOLE
    ]
    lecture = (
        f"The run sheet of the 50 minutes has these rows.\n\n{_table(running_order(PLANS['50 minutes']))}"
    )
    return _WRITTEN.sub(lambda _: f"\n{_table(plans)}\n{lecture}\n", guide)


def _table(rows: list[dict[str, str]]) -> str:
    lines = [list(rows[0]), ["---"] * len(rows[0]), *(list(row.values()) for row in rows)]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


if __name__ == "__main__":
    GUIDE.write_text(up_to_date(GUIDE.read_text("utf-8")), "utf-8")
