"""The Your data page's settings. Their keys are in people's links, so they never change."""

from pesl1_core import METHODS
from pesl1_core.experiments.examples import EXAMPLES
from pesl1_core.methods.registry import DEFAULT_METHOD
from pesl1_core.options import IN_SIGNAL_UNITS

from ..view.kinds import Choice, MultiChoice, Number, Pair, Param, Several, Snapshot, Switch, Text
from ..view.settings import INTERVAL, METHOD_OPTIONS

# Apart from the teaching pages' method, which starts as the note's.
METHOD = Choice(
    "data_method", DEFAULT_METHOD, tuple(sorted(METHODS, key=lambda name: name != DEFAULT_METHOD))
)
# The electrocardiogram was once the only example, so links without `example` mean it.
EXAMPLE = Choice("example", "ecg", tuple(EXAMPLES))
# On while the visitor's own data are on show. FILE is then their fingerprint, and says whose settings these are.
OWN_DATA = Switch("own")
FILE = Text("file", None, 64)
FILL = Switch("fill")
COMPARED = MultiChoice("compare", (), METHOD.choices)

# How the file is read: one for each argument of `read_measurements`.
SEPARATORS, DECIMAL_MARKS = ("comma", "semicolon", "tab", "spaces", "|", ":"), ("point", "comma")
MOST_LINES = 10**7
OVERRIDES: dict[str, Param] = {
    "separator": Choice("separator", None, SEPARATORS),
    "decimal": Choice("decimal", None, DECIMAL_MARKS),
    **{name: Number(name, None, 0, MOST_LINES) for name in ("header", "skip", "axis", "table")},
    **{name: Choice(name, None, ("yes", "no")) for name in ("transpose", "wrapped")},
    **{name: Text(name, None, 100) for name in ("encoding", "sheet")},
}

SPIKES = Switch("spikes")
HUM = Number("hum", None, 1e-9, 1e12)
RATE = Number("rate", None, 1e-9, 1e12)
PERIOD = Number("period", None, 1e-9, 1e12)
PREPROCESSING: dict[str, Param] = {"spikes": SPIKES, "hum": HUM, "rate": RATE, "period": PERIOD}

ADDED_NOISE = Number("added_noise", 0, 0, 50)
# The first and the last row of a stretch that holds only noise, counted from 1.
NOISE_ROWS = Number("noise_from", None, 1, 10**9), Number("noise_to", None, 1, 10**9)

# The first and the last row on show, and what a drag on the chart does.
ROWS_ON_SHOW = Number("show_from", None, 1, 10**9), Number("show_to", None, 1, 10**9)
DRAG = Choice("drag", "zoom", ("zoom", "mark"))

# Columns go by their numbers, so that no name from the file is in the address.
COLUMN = Number("column", None, 1, 10**7)
PART = Choice("part", "real", ("real", "imaginary"))
COLUMNS = Several("columns", None, COLUMN)
ERROR_BARS = Number("error_bars", None, COLUMN.low, COLUMN.high)
# These are the settings of the column on show; see column_settings.py.
OF_A_COLUMN = (*(METHOD_OPTIONS[name] for name in IN_SIGNAL_UNITS), PERIOD, ERROR_BARS)
OTHER_COLUMNS = Several("other_columns", (), Pair("", None, COLUMN, Snapshot("", (), OF_A_COLUMN)), ";")

# These name rows and columns, so they end when the file is read in another way.
ABOUT_THE_TABLE = (COLUMN, PART, COLUMNS, *OF_A_COLUMN, OTHER_COLUMNS, *NOISE_ROWS, *ROWS_ON_SHOW)
# These say something about one file, so they end with it.
ABOUT_THE_FILE = (
    *(*OVERRIDES.values(), *ABOUT_THE_TABLE, DRAG),
    *(SPIKES, HUM, RATE, ADDED_NOISE, METHOD_OPTIONS["noise"]),
)

PARAMS = tuple(
    dict.fromkeys(
        [METHOD, EXAMPLE, OWN_DATA, FILE, INTERVAL, FILL, COMPARED, *ABOUT_THE_FILE, *METHOD_OPTIONS.values()]
    )
)
