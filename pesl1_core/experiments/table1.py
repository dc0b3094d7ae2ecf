"""The note's Table 1, run again.

`table1.csv` holds the figures printed by Cetin and Tofighi (arXiv:1406.2528), and the iteration count
and level that their scripts use for each row.
"""

import csv
import io
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from .. import validation
from ..denoising import denoise
from ..methods.base import Method
from ..methods.registry import METHODS, distinct_methods, resolve
from ..signals import add_noise, make_signal, noise_sigma, snr
from ..validation import Array
from . import latex, latex_text

NOTE_METHODS = ("pes-pyramid", "pes-wavelet", "universal", "three-sigma", "rigrsure", "minimaxi")
SETTINGS = ("authors", "automatic")

# The note's last row. For the pyramid it is not the mean of the column above it.
PRINTED_AVERAGES = dict(
    zip(("input", *NOTE_METHODS), (9.13, 19.68, 18.73, 17.84, 17.06, 18.53, 18.19), strict=True)
)

_TRIALS_AT_ONCE = 300

Contender = tuple[str | Method, dict[str, Any]]  # a method and its options


@dataclass(frozen=True)
class PrintedRow:
    """A row of the note's table: its SNR in dB by column, and the authors' settings for it."""

    signal: str
    noise: float
    snr: dict[str, float]
    iterations: int
    level: int


@dataclass(frozen=True, eq=False)
class SnrTable:
    """Mean SNR in dB, in arrays with a row for each of `rows` and a column for each of `columns`.

    Attributes
    ----------
    rows : tuple of (signal, noise fraction)
    columns : tuple of str
        "input", then the methods.
    printed : ndarray
        The note's values; NaN for a method that it does not list.
    computed, standard_error : ndarray
        The mean over the trials and its standard error, which is NaN for a single trial.
    trials, seed, settings, shifts
        The arguments with which `reproduce_table` made it.
    labels : dict
        Each column's name for readers.
    """

    rows: tuple[tuple[str, float], ...]
    columns: tuple[str, ...]
    printed: Array
    computed: Array
    standard_error: Array
    trials: int
    seed: int
    settings: str
    shifts: int | None
    labels: Mapping[str, str]

    @property
    def difference(self) -> Array:
        """Computed less printed."""
        return self.computed - self.printed

    def with_means(self) -> "SnrTable":
        """The table with one more row, ("mean", NaN), for the mean of each column."""
        error = np.hypot.reduce(self.standard_error) / len(self.rows)
        return replace(
            self,
            rows=(*self.rows, ("mean", np.nan)),
            printed=np.vstack([self.printed, self.printed.mean(axis=0)]),
            computed=np.vstack([self.computed, self.computed.mean(axis=0)]),
            standard_error=np.vstack([self.standard_error, error]),
        )

    def row_labels(self) -> list[str]:
        """Such as "blocks 10 %"."""
        return [name if np.isnan(noise) else f"{name} {100 * noise:g} %" for name, noise in self.rows]

    def rounded(self, decimals: int) -> "SnrTable":
        """The table as it is shown. Its `difference` is that of the rounded cells, so a reader can check it."""
        as_shown = np.vectorize(lambda value: round(float(value), decimals))
        return replace(self, printed=as_shown(self.printed), computed=as_shown(self.computed))

    def describe(self) -> str:
        """All that is needed to compute the table again, in words."""
        trials = f"{self.trials} {'trial' if self.trials == 1 else 'trials'}"
        settings = "the authors' settings" if self.settings == "authors" else "automatic settings"
        shifts = "shifts as in the note" if self.shifts is None else f"equal shifts ({self.shifts})"
        return f"Mean SNR in dB over {trials}, with seed {self.seed}, {settings} and {shifts}."

    def to_latex(self) -> str:
        """The table as a LaTeX `tabular`, with the printed value in brackets, and the settings under it."""
        table = self.with_means()
        lines = [" & ".join(["Signal, noise", *(_two_lines(self.labels[name]) for name in self.columns)])]
        for label, computed, printed in zip(table.row_labels(), table.computed, table.printed, strict=True):
            cells = (
                f"{a:.2f}" + f" ({b:.2f})" * bool(np.isfinite(b))
                for a, b in zip(computed, printed, strict=True)
            )
            lines.append(" & ".join([latex.to_latex(label), *cells]))
        head, *body, means = (line + r" \\" for line in lines)
        source = "In brackets: Cetin and Tofighi, arXiv:1406.2528."
        notes = rf"\footnotesize\shortstack[l]{{\rule{{0pt}}{{3ex}}{self.describe()}\\{source}}}"
        foot = rf"\multicolumn{{{len(self.columns) + 1}}}{{l}}{{{notes}}}"
        begin, end = r"\begin{tabular}{l" + "r" * len(self.columns) + "}", r"\end{tabular}"
        rule = r"\hline"
        return "\n".join([begin, rule, head, rule, *body, rule, means, rule, foot, end, ""])

    def to_csv(self, *, with_settings: bool = False) -> str:
        """The table as CSV text, with a line for each cell.

        `with_settings` adds the columns label, settings, shifts, trials and seed after the others.
        """
        text, shown = io.StringIO(), self.rounded(3)
        stated = {
            "settings": self.settings,
            "shifts": self.shifts or "as in the note",
            "trials": self.trials,
            "seed": self.seed,
        }
        names = ["signal", "noise", "column", "printed", "computed", "difference", "standard_error"]
        writer = csv.writer(text, lineterminator="\n")
        writer.writerow([*names, "label", *stated] if with_settings else names)
        cells = np.stack([shown.printed, shown.computed, shown.difference, shown.standard_error], -1)
        for row, row_cells in zip(self.rows, cells, strict=True):
            for column, cell in zip(self.columns, row_cells, strict=True):
                line = [*row, column, *("" if np.isnan(value) else f"{value:z.3f}" for value in cell)]
                label = as_csv_text(self.labels[column])
                writer.writerow([*line, label, *stated.values()] if with_settings else line)
        return text.getvalue()


def as_csv_text(label: str) -> str:
    """A label that no spreadsheet takes for a formula of its own."""
    return f"'{label}" if label.startswith(("=", "+", "-", "@")) else label


def _two_lines(label: str) -> str:
    """A LaTeX heading that breaks after its first word, which keeps its column narrow."""
    lines = (r"\strut " + latex_text.literal(line) for line in label.split(" ", 1))
    return r"\shortstack[r]{" + r"\\".join(lines) + "}"


@cache
def printed_rows() -> tuple[PrintedRow, ...]:
    """The 18 rows of the note's table."""
    lines = files(__package__).joinpath("table1.csv").read_text(encoding="utf-8").splitlines()
    return tuple(
        PrintedRow(
            row["signal"],
            float(row["noise"]),
            {column: float(row[column]) for column in PRINTED_AVERAGES},
            int(row["iterations"]),
            int(row["level"]),
        )
        for row in csv.DictReader(lines)
    )


def authors_options(method: str, row: PrintedRow) -> dict[str, Any]:
    """The options behind a cell of the note's table, where they differ from the method's defaults."""
    if method == "pes-pyramid":
        return {"iterations": row.iterations}
    if method == "pes-wavelet":
        return {"level": row.level, "boundary": "periodic"}
    if method == "three-sigma":
        return {"sigma": noise_sigma(make_signal(row.signal), row.noise).item()}
    return {}


def shift_options(method: str | Method, shifts: int | None) -> dict[str, Any]:
    """The option that gives `method` so many shifts. The pyramids have none: they never drop samples."""
    return {"shifts": shifts} if shifts and "shifts" in resolve(method).options else {}


def reproduce_table(
    trials: int = 300,
    seed: int = 0,
    *,
    settings: str = "authors",
    methods: Sequence[str | Method] = NOTE_METHODS,
    shifts: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> SnrTable:
    """Run the experiment of the note's Table 1. Within a row, all methods get the same noise.

    Parameters
    ----------
    trials : int
        Noisy copies for each row; the note used 300.
    seed : int
        The same seed gives the same table.
    settings : {"authors", "automatic"}
        The settings of the authors' scripts, or no options at all.
    methods : sequence of str or rule
        The columns after "input": names from `METHODS`, or rules from `threshold_rule`.
    shifts : int, optional
        The same number of shifts for every method that has the option. Left out, the comparison is the
        note's: `pes-wavelet` averages 10 shifts and the classic thresholds get one.
    progress : callable, optional
        Called now and then with the share of the work that is done, from 0 to 1.

    Returns
    -------
    SnrTable
        The mean SNR in dB as `computed`, with a row for each of `rows` and a column for each of `columns`, beside the
        note's `printed` values. `to_csv()` and `to_latex()` write it out.

    Examples
    --------
    >>> from pesl1_core import reproduce_table
    >>> table = reproduce_table(trials=10, methods=["pes-wavelet"])
    >>> table.columns, table.computed.shape
    (('input', 'pes-wavelet'), (18, 2))
    >>> bool(abs(table.difference[:, 1].mean()) < 0.1)
    True
    """
    trials, seed = validation.whole_number(trials, "trials", 1), validation.whole_number(seed, "seed", 0)
    validation.choice(settings, "settings", SETTINGS)
    shifts = None if shifts is None else validation.whole_number(shifts, "shifts", 1)
    entrants = distinct_methods(methods)
    columns = ("input", *(method.name for method in entrants))
    # A caller's rule may bear the name of one of the note's columns, and is still not that column.
    in_the_note = ["input", *(each.name for each in entrants if METHODS.get(each.name) is each)]

    def options(method: Method, row: PrintedRow) -> dict[str, Any]:
        is_set = settings == "authors" and method.name in in_the_note
        return (authors_options(method.name, row) if is_set else {}) | shift_options(method, shifts)

    def contenders(row: PrintedRow) -> list[Contender]:
        return [(method, options(method, row)) for method in entrants]

    rows, scores = printed_rows(), score_rows(contenders, trials, seed, progress)
    spread = scores.std(axis=-1, ddof=1) if trials > 1 else np.full(scores.shape[:2], np.nan)
    printed = np.array([[row.snr.get(column, np.nan) for column in columns] for row in rows])
    printed[:, [column not in in_the_note for column in columns]] = np.nan
    cases = tuple((row.signal, row.noise) for row in rows)
    labels = {"input": "Input"} | {method.name: method.label for method in entrants}
    computed, error = scores.mean(axis=-1), spread / np.sqrt(trials)
    return SnrTable(cases, columns, printed, computed, error, trials, seed, settings, shifts, labels)


def score_rows(
    contenders: Callable[[PrintedRow], Sequence[Contender]],
    trials: int,
    seed: int,
    progress: Callable[[float], object] | None = None,
) -> Array:
    """The SNR as [row, column, trial]. The columns are the input, then each of a row's contenders."""
    rows, scores = printed_rows(), []
    for i, row in enumerate(rows):
        rng, parts = np.random.default_rng([seed, i]), []
        for start in range(0, trials, _TRIALS_AT_ONCE):
            stop = min(start + _TRIALS_AT_ONCE, trials)
            parts.append(_score(row, contenders(row), stop - start, rng))
            if progress:
                progress((i + stop / trials) / len(rows))
        scores.append(np.hstack(parts))
    return np.array(scores)


def _score(row: PrintedRow, contenders: Sequence[Contender], trials: int, rng: np.random.Generator) -> Array:
    clean = make_signal(row.signal)
    noisy = add_noise(np.tile(clean, (trials, 1)), row.noise, rng)
    estimates = [noisy, *(denoise(noisy, method, **options).signal for method, options in contenders)]
    return np.array([snr(clean, estimate) for estimate in estimates])


def table_mean(method: str, trials: int, **options: Any) -> float:
    """A method's mean SNR with the authors' settings and `options`. Every call draws the same noise."""
    scores = score_rows(lambda row: [(method, authors_options(method, row) | options)], trials, seed=0)
    return float(scores[:, 1].mean())
