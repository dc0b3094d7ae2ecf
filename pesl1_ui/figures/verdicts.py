"""A contest as sections: each method's lead over a rival, its interval, and the verdict in words."""

from pesl1_core import METHODS
from pesl1_core.experiments.contest import CONFIDENCE, Contest, Lead, Verdict

from . import theme
from .base import Figure, Spec, figure, plain, points
from .notation import named
from .sections import Chart, Section

_MEAN_ROW = "all six"
_ROW_SPREAD = 0.6  # the share of a row's height over which its methods are spread
_LEAST_REACH_DB = 0.1  # of the axis on each side of 0, so that rounding errors do not look like leads
_CLAUSES = {
    Verdict.BETTER: "{} is **better** than {}",
    Verdict.WORSE: "{} is **worse** than {}",
    Verdict.CANNOT_TELL: "These draws **cannot tell** {} from {}",
}


def _challengers(contest: Contest, rival: str) -> list[str]:
    return [name for name in contest.methods if name != rival]


def _interval(lead: Lead) -> str:
    return f"{lead.mean:+z.2f} ± {lead.high - lead.mean:.2f}"


def on_one_signal(contest: Contest, rival: str) -> Section:
    """For a contest on a single signal."""
    leads = {name: contest.lead(name, rival) for name in _challengers(contest, rival)}
    text = (
        f"Each method gets the same {contest.draws} draws of {100 * contest.noise:g} % {contest.kind} noise. "
    )
    if len(leads) == 1:
        ((name, lead),) = leads.items()
        text += f"{_CLAUSES[lead.verdict].format(named(name), named(rival))}. "
    text += (
        f"A difference is taken draw by draw, against {named(rival)}, and ± is its {100 * CONFIDENCE:g} % interval. "
        "While that interval holds 0, the verdict is “cannot tell”."
    )
    table = [
        {
            "Method": label,
            "Verdict": leads[name].verdict if name in leads else "–",
            "Difference": f"{_interval(leads[name])} dB" if name in leads else "–",
            "Mean SNR": f"{contest.mean(name):.2f} dB",
            "Shifts": str(contest.shifts[name] or "all"),
            "L": _levels(contest.level_range(name)),
        }
        for name, label in contest.labels.items()
    ]
    return Section(f"The contest on {contest.signals[0]}", text, table=table)


def _levels(span: tuple[int, int] | None) -> str:
    return "–" if span is None else " to ".join(map(str, dict.fromkeys(span)))


def about_the_terms(contest: Contest) -> str:
    equal = {"numbers of shifts": contest.has_equal_shifts(), "levels L": contest.has_equal_levels()}
    if unequal := [what for what, is_equal in equal.items() if not is_equal]:
        return f":material/warning: **The {' and the '.join(unequal)} differ,** and that alone can decide a contest."
    return "The shifts and the levels L are equal for all methods that have them."


def across_signals(contest: Contest, rival: str) -> Section:
    """For a contest on the note's six signals."""
    leads = _leads(contest, rival)
    tallies = " ".join(_tally(name, [own[each] for each in contest.signals]) for name, own in leads.items())
    text = f"A rule that was tuned to one signal is found out here. {tallies}"
    table = [
        {"Signal": row}
        | {
            METHODS[name].label: f"{own[row].verdict}, {_interval(own[row])} dB"
            for name, own in leads.items()
        }
        for row in (*contest.signals, _MEAN_ROW)
    ]
    return Section("On the note's six signals", text, [leads_chart(contest, rival)], table)


def leads_chart(contest: Contest, rival: str) -> Chart:
    leads = _leads(contest, rival)
    means = ", ".join(f"{METHODS[name].label} {_interval(own[_MEAN_ROW])} dB" for name, own in leads.items())
    alt = f"The lead over {METHODS[rival].label} on each of six signals. In the mean: {means}."
    return Chart("contest", _leads_figure(leads, [*contest.signals, _MEAN_ROW], rival), alt)


def _leads(contest: Contest, rival: str) -> dict[str, dict[str, Lead]]:
    """By method, and then by signal or `_MEAN_ROW`."""
    rows = {signal: signal for signal in contest.signals} | {_MEAN_ROW: None}
    return {
        name: {row: contest.lead(name, rival, signal) for row, signal in rows.items()}
        for name in _challengers(contest, rival)
    }


def _tally(method: str, leads: list[Lead]) -> str:
    words = {Verdict.BETTER: "better", Verdict.WORSE: "worse", Verdict.CANNOT_TELL: "too close to tell"}
    counts = {word: sum(lead.verdict is verdict for lead in leads) for verdict, word in words.items()}
    return f"{named(method)} is {', '.join(f'{word} on {count}' for word, count in counts.items() if count)}."


def _leads_figure(leads: dict[str, dict[str, Lead]], rows: list[str], rival: str) -> Figure:
    """A row for each signal, with a marker and its interval for each method. The rival is the line at 0."""
    traces = []
    for place, (name, own) in enumerate(leads.items()):
        colour, symbol, _ = theme.method_style(name)
        offset = _ROW_SPREAD * ((place + 0.5) / len(leads) - 0.5)
        x, y = [lead.mean for lead in own.values()], [row + offset for row in range(len(rows))]
        errors = {
            "array": [lead.high - lead.mean for lead in own.values()],
            "color": colour,
            "thickness": 1.5,
        }
        label, hover = plain(METHODS[name].label), "%{x:+.2f} dB"
        traces.append(points(x, y, label, colour, symbol=symbol, size=9, error_x=errors, hovertemplate=hover))
    zero: Spec = {"zeroline": True, "zerolinecolor": theme.GREY, "zerolinewidth": 2}
    ends = [end for own in leads.values() for lead in own.values() for end in (lead.low, lead.high)]
    zero["range"] = [1.1 * min(*ends, -_LEAST_REACH_DB), 1.1 * max(*ends, _LEAST_REACH_DB)]
    xaxis = theme.axis(f"Lead over {plain(METHODS[rival].label)} (dB)", **zero)
    yaxis = theme.axis(tickvals=list(range(len(rows))), ticktext=rows, range=[len(rows) - 0.5, -0.5])
    return figure(traces, xaxis, yaxis, height=90 + len(rows) * min(20 + 8 * len(leads), 70), showlegend=True)
