"""The pages without controls: the note's Table 1 with its errata, and its ten figures."""

import tempfile
from collections.abc import Callable
from html import escape

from pesl1_core import reproduce_table

from .. import paper
from ..figures.report import table_html
from ..table import recomputed
from ..table.errata import errata
from ..view.links import route
from ..view.settings import SEED
from . import frame, markup
from .plan import Plan


def table_page(plan: Plan, progress: Callable[[float], object]) -> frame.Page:
    cells = reproduce_table(plan.trials, SEED.default, progress=progress)
    table = cells.with_means()
    trials = f"?trials={plan.trials}" if plan.trials in recomputed.TRIALS.choices else ""
    body = [
        f"<p>The mean SNR of each column in dB, over {plan.trials} trials a row, ± one standard error. The settings "
        f"are the authors', and the seed is {SEED.default}.</p>",
        table_html(recomputed.summary_rows(table)),
        markup.blocks(recomputed.ranking(table)),
        markup.blocks(recomputed.UNEQUAL_SHIFTS),
        markup.blocks(recomputed.CHANCE),
        markup.blocks(recomputed.beyond_chance(table)),
        f'<p class="caption">{markup.inline(recomputed.PRINTED_MEANS)}</p>',
        frame.live_link(plan, route("Table") + trials),
        "<h2>The whole table</h2><p>Computed SNR in dB, with the printed value in brackets.</p>",
        table_html(recomputed.all_rows(table)),
        '<p>Download it as <a href="table1.csv" download>CSV</a> or <a href="table1.tex" download>LaTeX</a>.</p>',
        '<h2 id="errata">Errata</h2>',
        markup.listed((f"**{slip}.** {evidence}" for slip, evidence in errata().items()), "ol"),
        '<p><a href="figures.html">Next: the note\'s ten figures.</a></p>',
    ]
    return frame.Page(
        "table.html",
        "The note's Table 1, recomputed",
        "Cetin and Tofighi's comparison of six denoising methods, run again beside the printed values, with errata.",
        f'<div class="reading">{"".join(body)}</div>',
        files={
            "table1.csv": cells.to_csv(with_settings=True).encode(),
            "table1.tex": cells.to_latex().encode(),
        },
    )


def figures_page(progress: Callable[[float], object]) -> frame.Page:
    with tempfile.TemporaryDirectory() as folder:
        figures = paper.write_figures(folder, seed=SEED.default, format="svg", progress=progress)
        files = {f"figures/{each.path.name}": each.path.read_bytes() for each in figures}
    body = [
        f'<figure id="figure-{each.number}"><a href="{name}"><img src="{name}" alt="Figure {each.number}"></a>'
        f"<figcaption><strong>Figure {each.number}.</strong> {escape(each.caption)}</figcaption></figure>"
        for each, name in zip(figures, files, strict=True)
    ]
    return frame.Page(
        "figures.html",
        "The note's ten figures, drawn anew",
        "The figures of Cetin and Tofighi's lecture note on denoising, recomputed and drawn as vector graphics.",
        f'<div class="reading"><p>Click a figure to open it on its own.</p>{"".join(body)}</div>',
        files=files,
    )
