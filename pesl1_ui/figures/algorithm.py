"""Algorithm 1 as a table, a picture and a conclusion."""

import numpy as np

from pesl1_core.experiments.by_hand import Algorithm1
from pesl1_core.experiments.notation import number, written

from . import theme
from .base import bars, figure, line
from .sections import Chart


def rows(work: Algorithm1) -> list[dict[str, str]]:
    columns = zip(work.magnitudes, work.sums, work.candidates, strict=True)
    return [
        {
            "j": str(j),
            "Sorted μⱼ": number(magnitude),
            "Running sum": number(total),
            "Trial θⱼ": number(candidate),
            "μⱼ > θⱼ?": "no" if j > work.rho else "yes: ρ" if j == work.rho and not work.inside else "yes",
        }
        for j, (magnitude, total, candidate) in enumerate(columns, 1)
    ]


def conclusion(work: Algorithm1) -> str:
    radius, threshold = number(work.radius), number(work.threshold)
    if work.inside:
        return (
            f"The magnitudes add up to {number(work.sums[-1])}, which is no more than d = {radius}. "
            "The vector is in the ball already, so the table is not needed: "
            f"**θ = 0** and it stays **{written(work.point)}**."
        )
    if not work.rho:
        return (
            f"No row passes, because a ball of radius 0 holds only the origin. "
            f"**θ = {threshold}** is the least threshold that gives the projection **{written(work.point)}**."
        )
    return (
        f"The last row that passes is **ρ = {work.rho}**, so **θ = {threshold}**, which is "
        f"({number(work.sums[work.rho - 1])} − {radius}) / {work.rho}. Soft thresholding at θ gives "
        f"**{written(work.point)}**, whose magnitudes add up to d = {radius}."
    )


def chart(work: Algorithm1, key: str) -> Chart:
    """The sorted magnitudes as bars, cut at θ. What stands above the cut adds up to d."""
    count, kept = work.w.size, np.sort(np.abs(work.point))[::-1]
    ranks = np.arange(1, count + 1)
    traces = [
        bars(ranks, work.magnitudes - kept, "Removed", theme.FAINT),
        bars(ranks, kept, "Kept", theme.BLUE),
        line([0.4, count + 0.6], [work.threshold] * 2, "θ", theme.INK, width=1.5, dash="dash"),
    ]
    few = count <= 16
    xaxis = theme.axis("Rank j", range=[0.4, count + 0.6], **({"dtick": 1} if few else {}))
    yaxis = theme.axis("Magnitude μ<sub>j</sub>", rangemode="nonnegative")
    legend = {**theme.LAYOUT["legend"], "traceorder": "normal"}
    drawn = figure(traces, xaxis, yaxis, barmode="stack", bargap=0.2 if few else 0, legend=legend)
    alt = f"The sorted magnitudes, of which {np.count_nonzero(kept)} rise above θ = {number(work.threshold)}."
    return Chart(key, drawn, alt)
