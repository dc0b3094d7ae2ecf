"""Files of several tables, stated settings, and readings that only the numbers can settle."""

import datetime
import io
import pickle

import numpy as np
import openpyxl
import pytest

from pesl1_core import ReadError, read_measurements
from pesl1_files.writing import csv_chunks

RNG = np.random.default_rng(3)
ROW = np.arange(60)
A, B = RNG.normal(5, 1, 60).round(4), RNG.normal(90, 1, 60).round(4)
PEAK = (400 + 900 * np.exp(-(((np.arange(240) - 120) / 25) ** 2)) + RNG.normal(0, 9, 240)).round()
SPECTRA = (RNG.uniform(1, 3, (30, 1)) * (2 + np.sin(ROW / 9)) + RNG.normal(0, 0.01, (30, 60))).round(4)


def lines(*columns, glue=","):
    return "".join(glue.join(map(str, row)) + "\n" for row in zip(*columns, strict=False))


def read(text, **overrides):
    return read_measurements(text.encode(), **overrides)


def said(data):
    return " ".join(data.notices)


# name: (text, the last signal of each table)
SEVERAL = {
    "new names": ("t,a\n" + lines(ROW, A) + "t,b\n" + lines(ROW[:30], B), [A, B[:30]]),
    "the same names": ("t,v\n" + lines(ROW[:30], A) + "t,v\n" + lines(ROW, B), [A[:30], B]),
    "blank lines": (lines(ROW, A, glue=" ") + "\n\n" + lines(ROW, B, glue=" "), [A, B]),
    "comments": ("# scan 1\n" + lines(ROW, A, glue=" ") + "# scan 2\n" + lines(ROW, B, glue=" "), [A, B]),
    "nothing between": ("nm,v\n" + lines(np.tile(400 + ROW, 2), [*A, *B]), [A, B]),
    "many short spectra": (lines(np.tile(ROW[:20] / 2, 30), SPECTRA[:, :20].ravel()), SPECTRA[:, :20]),
    "a map": (lines(np.repeat([1.5, 2.5], 60), np.tile(900 - ROW, 2), [*A, *B], glue="\t"), [A, B]),
    "a wider table first": (
        "n,t,h,w\n" + lines(ROW[:20], A, A, B) + "\nt,v\n" + lines(ROW / 4, A),
        [B[:20], A],
    ),
    "a wider table last": (
        "t v\n" + lines(ROW, A, glue=" ") + "\nn t h\n" + lines(ROW[:40], A, B, glue=" "),
        [A, B[:40]],
    ),
    "dates above numbers": (
        "day,a\n" + lines(np.datetime64("2020-01-01") + ROW[:20], A) + "\nnm,b\n" + lines(ROW, B),
        [A[:20], B],
    ),
    "lone columns under headings": ("Trace A\n" + lines(A) + "Trace B\n" + lines(A[:30]), [A, A[:30]]),
    "lone columns that leap": ("Volts\n" + lines(A) + "Oven\n" + lines(B[:30]), [A, B[:30]]),
    "lone columns of a stated length": ("Channels: 2\nPoints: 60\n" + lines([*A, *A[::-1]]), [A, A[::-1]]),
    "new names on the same axis": ("t,a\n" + lines(ROW, A) + "t,b\n" + lines(60 + ROW[:30], B), [A, B[:30]]),
    "indented, with a narrower table first": (
        "\tT\tV\tOver\n"
        + lines([""] * 30, ROW, A, ["..."] * 30, glue="\t")
        + "\tT\tV\tI\n"
        + lines([""] * 60, ROW, A, B, glue="\t"),
        [A[:30], B],
    ),
    "shares one after another": (
        "t,share,close\n" + lines([*ROW / 2, *ROW[30:] / 2], ["AB"] * 60 + ["CD"] * 30, [*A, *B]),
        [A, B[:30]],
    ),
    "side by side under units": (
        "UV,,Cond,\nml,mAU,ml,mS/cm\n"
        + lines(ROW / 8, A, [*ROW[:30] / 4, *[""] * 30], [*B[:30], *[""] * 30]),
        [A, B[:30]],
    ),
    "side by side": ("nm,a,nm,b\n" + lines(400 + ROW, A, 700 + 2 * ROW, B), [A, B]),
    "side by side after a row counter": (",nm,a,nm,b\n" + lines(ROW, ROW / 2, A, 700 + 2 * ROW, B), [A, B]),
    "side by side without names": (lines(ROW / 2, A, 10 + ROW / 3, B), [A, B]),
    "channels that share times": (
        "time,sensor,v\n" + lines(np.repeat(ROW, 2), ["in", "out"] * 60, np.column_stack([A, B]).ravel()),
        [A, B],
    ),
    "a second scan that starts lower": (
        "nm,v\n" + lines([*500 + ROW[:30], *420 + 2 * ROW], [*A[:30], *B]),
        [A[:30], B],
    ),
    "two runs of one day": (
        "Date,Time,T,Date,Time,T\n"
        + "".join(f"2024-03-05,09:{n:02},{A[n]},2024-03-05,14:{n:02},{B[n]}\n" for n in ROW),
        [A, B],
    ),
    "seventy stations that share their years": (
        "year,no,v\n" + lines(np.repeat(1960 + ROW, 70), [*range(70)] * 60, np.repeat(A, 70)),
        [A] * 70,
    ),
    "stations with their own times": (
        "station,time,v\n"
        + lines(["N", "S"] * 60, np.arange(120) / 2, np.column_stack([A, A[::-1]]).ravel()),
        [A, A[::-1]],
    ),
    "channels that take turns": (
        "time,ch,v\n" + lines(np.arange(120) / 2, [1, 2] * 60, np.column_stack([A, B]).ravel()),
        [A, B],
    ),
}


@pytest.mark.parametrize("kind", SEVERAL)
def test_the_longest_of_several_tables_is_read_and_each_can_be_chosen(kind):
    text, expected = SEVERAL[kind]
    data, lengths = read(text), [len(values) for values in expected]
    assert [table.rows for table in data.tables] == lengths
    assert (data.layout.table, data.rows) == (1 + np.argmax(lengths), max(lengths))
    assert f"holds {len(expected)} tables" in said(data)
    for number in (1, len(expected)):
        np.testing.assert_array_equal(read(text, table=number).signals[-1].values, expected[number - 1])


ONE = {
    "a page header": "t,v\n" + lines(ROW[:30], A) + "\nPage 2\nt,v\n" + lines(ROW[30:], A[30:]),
    "a remark in a lone column": "v\n" + lines(A[:25]) + "door opened\n" + lines(A[25:]),
    "the hour of the day": "hour,v\n" + lines(ROW % 24, A),
    "a packet counter": "n,v\n" + lines(ROW % 16, A),
    "axes that differ in their last digits": "nm,b,nm,v\n" + lines(ROW, B, ROW + 0.01, A),
    "one wild time": "t,v\n" + lines(np.where(ROW == 30, 0, ROW), A),
    "copies of the axis": "t,b,t,v\n" + lines(ROW / 2, B, ROW / 2, A),
    "a ramp beside the time": "t,b,oven,v\n" + lines(ROW / 2, B, 20 + ROW / 4, A),
    "a state that alternates": "t,led,v\n" + lines(ROW, ROW % 2, A),
    "a channel that starts late": "t,b,v\n" + lines(ROW, [""] * 20 + [*B[20:]], A),
    "blocks of a stated size": "Samples: 20\n" + lines(A),
}


@pytest.mark.parametrize("kind", ONE)
def test_one_table_stays_one(kind):
    data = read(ONE[kind])
    assert (data.tables, data.layout.table) == ((), None)
    np.testing.assert_array_equal(data.signals[-1].values, A)


def test_a_table_is_written_against_its_own_axis_also_after_pickling():
    data = pickle.loads(pickle.dumps(read(SEVERAL["side by side"][0], table=2)))
    output = b"".join(csv_chunks(data.axis, [(data.column("b"), B)])).decode().split()
    assert [line.split(",")[0] for line in output[1:]] == [str(x) for x in 700 + 2 * ROW]


def test_a_table_that_is_not_there_is_refused_with_the_choices():
    with pytest.raises(ReadError, match=r"no table 3\. Choose from: 1 \('t a' from line 2, 60 rows\); 2"):
        read(SEVERAL["new names"][0], table=3)


def test_a_long_table_below_a_short_one_takes_the_quick_road_whole():
    values = np.tile(A, 1000)
    data = read("n,gain\n" + lines(ROW[:20], B) + "\nt,v\n" + lines(np.arange(60_000), values))
    assert [table.rows for table in data.tables] == [20, 60_000]
    np.testing.assert_array_equal(data.column("v").values, values)


def test_a_worksheet_has_tables_too():
    book = openpyxl.Workbook()
    for row in [["t", "a"], *zip(ROW[:20], A, strict=False), [], ["t", "b"], *zip(ROW, B, strict=True)]:
        book.active.append(row)
    book.save(file := io.BytesIO())
    np.testing.assert_array_equal(read_measurements(file.getvalue(), table=1).column("a").values, A[:20])


@pytest.mark.parametrize(
    ("settings", "start", "step", "rate"),
    [
        ("# Sampling Rate (Hz):= 1000.00", 0, 0.001, 1000),
        ("%Sample Rate = 250 Hz", 0, 0.004, 250),
        ('"Sample_Rate": 2.5MS/s', 0, 4e-7, 2.5e6),
        ("Sample rate: 44,100.0 Hz", 0, 1 / 44_100, 44_100),
        ("2 msec/sample", 0, 0.002, 500),
        ("Time interval : 10.00000uS", 0, 1e-5, 1e5),
        ("Interval(msec)\t500\nStart Time(min)\t2", 120, 0.5, 2),
        ("Start time: 12:30:00\ndt = 0.5 s", 0, 0.5, 2),
        ("_STEPSIZE = 0.02\n_START = 18.5", 18.5, 0.02, None),
        ("Start: 700\nEnd: 641\nStep: 1", 700, -1, None),
        ("Start = 10\nIncrement = 0.02", 10, 0.02, None),
        ("Interval: 10", 0, 10, None),
        ("Sample period 00:01:40", 0, 100, 0.01),
        ('# {"note": "' + "long " * 70 + '", "sampling rate": 100, "mode": 0}', 0, 0.01, 100),
    ],
)
def test_a_stated_start_and_step_or_rate_becomes_the_axis(settings, start, step, rate):
    data = read(f"{settings}\nsignal\n{lines(A)}")
    np.testing.assert_allclose(data.axis.values, start + step * ROW, rtol=1e-9)
    assert data.rate == pytest.approx(rate)
    assert "from the file's settings" in said(data)


@pytest.mark.parametrize(
    "settings",
    ["Heating rate: 10 K/min", "Rate: 5", "Integration time: 100 ms", "Sample time: 12:00:10", "Start: 5"],
)
def test_other_settings_make_no_axis(settings):
    data = read(f"{settings}\nsignal\n{lines(A)}")
    assert (data.axis, data.rate) == (None, None)


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("$TIME:\n300 301\n$DATA:\n0 59\n", "$ROI:\n4\n$PRESETS:\n5\n6\n$FIT:\n5.5 4.5\n"),
        ("Header\n5\nMode\n6\n4\n<<DATA>>\n", "<<END>>\n"),
        ("0\n0\n60\n4.25\n6.75\n", ""),
        ("Lead,II\nUnit,mV\n", ""),
    ],
)
def test_settings_around_a_lone_column_are_neither_samples_nor_its_name(above, below):
    data = read(above + lines(A) + below)
    np.testing.assert_array_equal(data.signals[0].values, A)
    assert (data.signals[0].name, data.axis) == ("column_1", None)


@pytest.mark.parametrize(
    ("above", "names"),
    [
        ("Sig1\tTime\nSig2\tHeat flow\nStartOfData\n", ["column_2", "column_3"]),
        ("time\ta\tb\nGain\t10\t100\n", ["a", "b"]),
        ("time\ta\tb\n20d\t14n\t14n\n", ["a", "b"]),
        ("Price\tClose\tOpen\nTicker\tABC\tABC\n", ["Close", "Open"]),
    ],
)
def test_names_come_from_the_line_that_fits(above, names):
    assert [column.name for column in read(above + lines(ROW / 2, A, B, glue="\t")).signals] == names


def test_a_stated_rate_yields_to_the_files_own_times():
    assert read("Sample rate: 1000 Hz\nt (s),v\n" + lines(ROW / 100, A)).rate == 100


@pytest.mark.parametrize(
    ("line", "code", "missing"),
    [
        ("# Missing values are denoted by -99.99.", -99.99, 1),
        ("NODATA_value -1", -1, 1),
        ("# 9999 = missing", 9999, 1),
        ("# missing samples: 0", 0, 0),
    ],
)
def test_a_declared_code_is_missing(line, code, missing):
    assert read(f"{line}\nt,v\n" + lines(ROW, np.where(ROW == 9, code, A))).column("v").missing == missing


@pytest.mark.parametrize(
    ("times", "step"),
    [
        ([f"{day}".replace("-", "") for day in np.datetime64("2023-12-10") + ROW], 86_400),
        ([f"{9 + n // 60:02}{n % 60:02}" for n in 30 + ROW], 60),
        ([f"12{n // 60:02}{n % 60:02}" for n in 30 + ROW], 1),
        (1_700_000_000_000 + 20 * ROW, 0.02),
    ],
    ids=["yyyymmdd", "hhmm", "hhmmss", "milliseconds since 1970"],
)
def test_times_written_as_plain_numbers_are_even(times, step):
    data = read("time,v\n" + lines(times, A))
    assert (data.positions, data.rate) == (None, pytest.approx(1 / step))


def test_a_date_in_nameless_parts():
    data = read(lines(1999 + ROW // 12, 1 + ROW % 12, A, glue=" "))
    months = (np.datetime64("1999-01") + ROW).astype("datetime64[s]").astype(float)
    np.testing.assert_array_equal(data.axis.values, months)
    assert [column.number for column in data.signals] == [3]


@pytest.mark.parametrize(
    ("text", "axis"),
    [
        (lines(*PEAK.reshape(-1, 8).T, glue=" "), None),
        (lines(10 + 4 * ROW, *PEAK.reshape(-1, 4).T, glue=" "), 10 + np.arange(240)),
        (lines(*np.column_stack([np.arange(240) / 2, PEAK]).reshape(-1, 6).T), np.arange(240) / 2),
    ],
    ids=["values", "an axis value a line", "pairs"],
)
def test_a_wrapped_series(text, axis):
    data = read(text)
    np.testing.assert_array_equal([column.values for column in data.signals], [PEAK])
    np.testing.assert_array_equal(data.axis and data.axis.values, axis)
    assert "set wrapped to no" in said(data)
    assert len(read(text, wrapped=False, table=0).columns) > 1


def test_a_wrapped_series_and_then_its_errors_below_lines_of_bare_settings():
    cells = np.append(PEAK, np.sqrt(PEAK).round()).reshape(-1, 10)
    text = "Run 7 of 9\n     240   100.5\n    10.0     0.5   129.5\n"
    data = read(text + "".join("".join(f"{value:8.1f}" for value in row) + "\n" for row in cells))
    np.testing.assert_array_equal(data.signals[0].values, PEAK)
    assert (len(data.tables), data.axis.values[-1]) == (2, 129.5)


@pytest.mark.parametrize(("width", "count"), [(4, 803), (8, 800)])
def test_noise_that_ends_short_or_fills_its_lines_may_be_wrapped(width, count):
    values = np.random.default_rng(0).normal(size=count).round(2)
    text = lines(*values[:800].reshape(-1, width).T) + lines(*values[800:, None])
    assert "If so, set wrapped" in said(read(text))
    np.testing.assert_array_equal(read(text, wrapped=True).signals[0].values, values)


def test_channels_that_follow_each_other_closely_are_not_wrapped():
    channels = (PEAK[::4, None] + RNG.normal(0, 1, (60, 6))).round(2)
    data = read(lines(*channels.T))
    np.testing.assert_array_equal([column.values for column in data.signals], channels.T)


@pytest.mark.parametrize(
    ("text", "first_name", "axis"),
    [
        (lines(*SPECTRA.T), "column_1", None),
        (
            lines(
                ["id", *(f"s{n}" for n in range(30))],
                ["fat", *A],
                *np.vstack([900 + 2 * ROW, SPECTRA]).T.round(4),
            ),
            "s0",
            900 + 2 * ROW,
        ),
        (",".join(f"X{900 + 2 * n}" for n in ROW) + "\n" + lines(*SPECTRA.T), "column_2", 900 + 2 * ROW),
    ],
    ids=["bare", "labelled", "wavelengths in the names"],
)
def test_a_table_of_spectra_is_turned(text, first_name, axis):
    data = read(text)
    np.testing.assert_array_equal([column.values for column in data.signals], SPECTRA)
    np.testing.assert_array_equal(data.axis and data.axis.values, axis)
    assert data.signals[0].name == first_name
    assert "set transpose to no" in said(data)
    assert read(text, transpose=False).rows == 30


def test_channels_against_time_are_only_pointed_out():
    data = read("time," + ",".join(f"ch{n + 1}" for n in ROW) + "\n" + lines(ROW / 4, *SPECTRA.T))
    assert data.rows == 30
    assert "If so, set transpose to yes" in said(data)


def test_an_unsorted_first_column_is_pointed_out_and_can_be_the_axis():
    text = "x,y\n" + lines(A, (A**2).round(3))
    assert "set the axis to 1" in said(read(text))
    np.testing.assert_array_equal(read(text, axis=1).positions, A)


@pytest.mark.parametrize("name", ["rep{}", "{}5 K", None])
def test_repeats_that_are_nearly_alike_stay_columns(name):
    repeats = (PEAK[:, None] + np.random.default_rng(0).normal(0, 0.1, (240, 20))).round(2)
    data = read((",".join(map(name.format, range(20))) + "\n" if name else "") + lines(*repeats.T))
    np.testing.assert_array_equal([column.values for column in data.signals], repeats.T)
    assert "If so, set transpose to yes" in said(data)


def test_a_name_from_the_calendar_needs_values_to_match():
    data = read("date,day,month\n" + lines(np.datetime64("2020-01-01") + ROW, A, 1 + ROW // 31))
    assert [column.name for column in data.signals] == ["day"]


DAYS = [datetime.date(2015, 1, 15) + datetime.timedelta(days=int(day)) for day in ROW]


@pytest.mark.parametrize("form", ["%d. %b %Y", "%d %B %Y", "%b %d, %Y", "%a %d %b %Y"])
@pytest.mark.parametrize("header", ["", "Date a b\n", "Day Month Year a b\n"])
def test_a_date_that_names_its_month_is_one_cell_among_spaces(form, header):
    data = read(header + lines([f"{day:{form}}" for day in DAYS], A, B, glue=" "))
    np.testing.assert_array_equal(data.axis.values, 1_421_280_000 + 86_400 * ROW)
    np.testing.assert_array_equal([column.values for column in data.signals], [A, B])
    assert [column.name for column in data.signals] == (["a", "b"] if header else ["column_2", "column_3"])


def test_a_word_between_two_numbers_is_no_month():
    data = read(lines(ROW % 7 + 20, ["ppm"] * 60, 1900 + ROW % 9, glue=" "))
    assert [column.number for column in data.signals] == [1, 3]


@pytest.mark.parametrize(("later", "rows"), [(A, 120), (B, 60)])
def test_a_renamed_station_stays_whole_unless_its_values_leap(later, rows):
    data = read("time,station,v\n" + lines(np.arange(120) / 2, ["old"] * 60 + ["new"] * 60, [*A, *later]))
    assert data.rows == rows
    assert "'station'" in said(data)


def test_numbered_stations_with_packed_dates():
    starts, ends = ([f"{day + datetime.timedelta(days=lag):%Y%m%d}" for day in DAYS] * 2 for lag in (0, 1))
    text = "STATIONS_ID;MESS_DATUM;ENDE;TT\n" + lines([44] * 60 + [73] * 60, starts, ends, [*A, *B], glue=";")
    data = read(text, table=2)
    assert data.rate == pytest.approx(1 / 86_400)
    np.testing.assert_array_equal([column.values for column in data.signals], [B])


@pytest.mark.parametrize(
    "names",
    [
        "Run 1: Time (s),Run 1: F (N),Latest: Time (s),Latest: F (N)",
        "Time (s),F (N),Time (s),F (N)",
        "Zeit (s) Reihe Nr. 1,F (N) Reihe Nr. 1,Zeit (s) Reihe Nr. 2,F (N) Reihe Nr. 2",
    ],
)
def test_runs_of_one_length_keep_their_own_rates(names):
    text = names + "\n" + lines(ROW / 50, A, ROW * 2, B)
    assert [read(text, table=table).rate for table in (1, 2)] == [50, 0.5]


def test_a_heart_rate_is_no_hour():
    data = read("time,HR,SpO2\n" + lines(ROW / 2, 70 + ROW // 5 % 4, B))
    assert [column.name for column in data.signals] == ["HR", "SpO2"]


def test_a_column_of_named_months_is_a_part_of_the_date():
    months = [datetime.datetime(1990 + row // 12, row % 12 + 1, 1, tzinfo=datetime.UTC) for row in range(240)]
    data = read("Year,Month,v\n" + lines([f"{month:%Y,%b}" for month in months], PEAK))
    np.testing.assert_array_equal(data.axis.values, [month.timestamp() for month in months])
    np.testing.assert_array_equal([column.values for column in data.signals], [PEAK])


def test_quarters_and_hours_do_not_divide_a_series():
    row = np.arange(240)
    assert (
        read("Year,Quarter,v\n" + lines(1950 + row // 4, [f"Q{each % 4 + 1}" for each in row], PEAK)).rows
        == 240
    )
    data = read("YYYYMMDD,HH,v\n" + lines(20210301 + row // 8, row % 8 * 3, PEAK))
    assert data.rate == pytest.approx(8 / 86_400)
    np.testing.assert_array_equal([column.values for column in data.signals], [PEAK])


def test_days_still_divide_spectra_that_are_mixed_row_by_row():
    data = read(
        "nm,day,v\n" + lines(np.repeat(400 + 2 * ROW, 2), [1, 7] * 60, np.ravel([A, B], "F")), table=2
    )
    np.testing.assert_array_equal([column.values for column in data.signals], [B])
