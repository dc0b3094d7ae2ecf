"""The Table page's downloads."""

from functools import partial

from pesl1_core.experiments.table1 import SnrTable

from ..paper import zip_bundle
from ..server.jobs import Lane
from ..widgets import downloads


def buttons(table: SnrTable) -> None:
    downloads.button("Download CSV", partial(table.to_csv, with_settings=True), "table1.csv", "text/csv")
    downloads.button("Download LaTeX", table.to_latex, "table1.tex", "application/x-tex")
    name = f"figures-seed-{table.seed}.zip"
    downloads.button(
        "Download the ten figures", partial(zip_bundle, table), name, "application/zip", lane=Lane.LONG
    )
