"""Files that were once read wrongly, each in the several forms that its kind takes."""

import datetime
import gzip
import tracemalloc

import numpy as np
import pytest
from babel.dates import format_date, get_month_names

from pesl1_files import ReadError, read_measurements
from pesl1_files.reader import read_content
from pesl1_files.request import MB, Limits, Overrides
from pesl1_files.tables.months import LANGUAGES

RNG = np.random.default_rng(5)
ROW = np.arange(60)
A, B, C = (RNG.normal(mean, 1, 60).round(4) for mean in (5, 90, -20))


def lines(*columns, glue=","):
    return "".join(glue.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))


def read(text, **overrides):
    return read_measurements(text.encode(), **overrides)


def said(data):
    return " ".join(data.notices)


def signals(data):
    return [column.values for column in data.signals]


LONG = np.arange(5120)
ONE_SIGNAL = {
    "smooth": (np.sin(LONG / 90) + RNG.normal(0, 0.01, 5120)).round(4),
    "white noise": RNG.normal(0, 1, 5120).round(4),
}
# name: (the axis, the counter)
COUNTERS = {
    "sub-frames": (1 + LONG // 10, LONG % 10),
    "two sub-frames": (1 + LONG // 2, LONG % 2),
    "from one": (1 + LONG // 4, 1 + LONG % 4),
    "downwards": (1 + LONG // 8, 7 - LONG % 8),
    "packets that come in bursts": (LONG // 3 * 0.012, LONG % 256),
    "every other packet": (LONG // 3 * 0.012, 2 * LONG % 256),
}


@pytest.mark.parametrize("kind", COUNTERS)
@pytest.mark.parametrize("signal", ONE_SIGNAL)
@pytest.mark.parametrize("name", ["Sub Frame", "k"])
def test_a_counter_that_wraps_does_not_divide_a_signal(kind, signal, name):
    data = read(f"time,{name},v\n" + lines(*COUNTERS[kind], ONE_SIGNAL[signal]))
    np.testing.assert_array_equal(data.column("v").values, ONE_SIGNAL[signal])
    if name == "k":
        assert "'sensor id'" in said(data)
    else:
        assert [column.name for column in data.signals] == ["v"]


def test_hum_in_step_with_the_sub_frames_does_not_divide_a_signal():
    hum = (np.sin(LONG * np.pi / 2 + 1) + RNG.normal(0, 0.01, 5120)).round(4)
    assert read("Frame,Sub Frame,v\n" + lines(1 + LONG // 4, LONG % 4, hum)).rows == 5120


@pytest.mark.parametrize(
    ("name", "levels"), [("k", np.arange(8) % 3 * 9), ("sensor id", np.zeros(8)), ("ch", np.zeros(8))]
)
def test_numbered_sensors_are_divided_on_the_evidence_of_their_name_or_their_readings(name, levels):
    values = (RNG.normal(0, 1, (60, 8)) + levels).round(4)
    data = read(f"time,{name},v\n" + lines(np.repeat(ROW, 8), [*range(8)] * 60, values.ravel()), table=3)
    np.testing.assert_array_equal(signals(data), [values[:, 2]])


MOMENTS = [datetime.datetime(2021, 3, 14, 9) + datetime.timedelta(minutes=int(row)) for row in ROW]


@pytest.mark.parametrize(
    "stamp",
    ["%m/%d/%Y %H:%M:%S", "%H:%M:%S", "%H:%M", "%Y-%m-%dT%H:%M:%S.%f", "%d %b %Y %I:%M %p", "%F %T+01:00"],
)
@pytest.mark.parametrize(
    "values", ["{}C, {}C, {}C", "{};{};{}", "{} V,{} V,{} V", "{}, {}, {}", "{}\t{}\t{}"]
)
def test_a_first_value_that_follows_the_time_after_a_blank_is_read(stamp, values):
    rows = zip(MOMENTS, C, A, B, strict=True)
    data = read("".join(f"{moment:{stamp}} {values.format(*row)}\n" for moment, *row in rows))
    np.testing.assert_array_equal(signals(data), [C, A, B])
    assert data.rate == pytest.approx(1 / 60)


@pytest.mark.parametrize("line", ["{}000 {}, {}, {}", "09:00:{:02} {},{},{}", '"09:00:{:02} {}","{}","{}"'])
def test_a_first_value_is_read_after_a_boards_own_clock_among_whole_numbers_and_in_quotes(line):
    counts = RNG.integers(100, 1000, (3, 60))
    data = read("".join(line.format(*row) + "\n" for row in zip(ROW, *counts, strict=True)))
    np.testing.assert_array_equal(signals(data), counts)


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("time a;b;c", ["a", "b", "c"]),
        ("Date Time a (V);b;c", ["a (V)", "b", "c"]),
        ("8 channels;at once;made up\ntime a;b;c", ["a", "b", "c"]),
        ("time;a;b;c", ["a", "b", "c"]),
        ("Date Time;b;c", ["column_2", "b", "c"]),
    ],
)
def test_the_names_stay_over_their_columns_when_a_first_value_is_cut_off(header, names):
    first = ["--", *A[1:]]
    data = read(
        f"{header}\n" + lines([f"{t} {a}" for t, a in zip(MOMENTS, first, strict=True)], B, C, glue=";")
    )
    assert [column.name for column in data.signals] == names
    np.testing.assert_array_equal(signals(data), [[np.nan, *A[1:]], B, C])


@pytest.mark.parametrize("stamp", ["%F %T +0100", "%F %T -05:00", "%F %H", "%F %H%M", "%a %b %d %T %Y"])
def test_the_end_of_a_time_is_no_first_value(stamp):
    data = read("time;a;b\n" + lines([f"{moment:{stamp}}" for moment in MOMENTS], A, B, glue=";"))
    np.testing.assert_array_equal(signals(data), [A, B])


WITH_ZEROS = np.where(ROW % 9 == 4, 0, A - 5)


@pytest.mark.parametrize(
    "line",
    [
        "# missing: 0",
        "Missing,0.0",
        "# missing value = 0",
        "NODATA_value 0",
        "v:_FillValue = 0",
        "# 0 = missing",
        "# Missing readings are recorded as 0.",
    ],
)
def test_zero_can_be_declared_missing_and_stays_a_time(line):
    data = read(f"{line}\nt,n,v\n" + lines(ROW / 2, ROW, WITH_ZEROS))
    np.testing.assert_array_equal(data.column("v").values, np.where(ROW % 9 == 4, np.nan, WITH_ZEROS))
    np.testing.assert_array_equal([data.axis.values, data.column("n").values], [ROW / 2, ROW])
    assert "makes 7 cells missing" in said(data)


@pytest.mark.parametrize(
    ("line", "is_pointed_out"),
    [
        ("# missing samples: 0", False),
        ("# Null Configuration: 0", False),
        ("# missing channels are listed for ch0", False),
        ("# Missing values: 0", True),
        ("# Number missing: 0", True),
        ("# missing: 0 %", True),
        ("# flag: 1 = good, 0 = missing", True),
    ],
)
def test_a_zero_that_may_be_a_count_is_kept(line, is_pointed_out):
    data = read(f"{line}\nt,v\n" + lines(ROW / 2, WITH_ZEROS))
    np.testing.assert_array_equal(data.column("v").values, WITH_ZEROS)
    assert ("kept as a value in column 2" in said(data)) == is_pointed_out


def test_a_small_code_needs_plain_words():
    text = "t,v\n" + lines(ROW / 2, np.where(ROW == 9, 1, B))
    assert read("# missing value: 1\n" + text).column("v").missing == 1
    assert read("# missing: 1\n" + text).column("v").missing == 0


WHOLE_LINES = {
    "two, then text": "40 0 0 0 1 40 0\n0 0 0\n3 (F12.5,2E16.6)\n",
    "two, right above the samples": "60 1 1\n7 0 0\n",
    "zeros, then text": "0 0 0\nbegin\n",
    "five": "60 1 1\n2 0 0\n9 9 9\n1 0 4\n0 0 0\n",
    "a wider one": "0 0 0 0 0 1\n",
    "short ones among them": "60 1 1 1\n1\n0 0\n",
    "below the names": "q a b\n60 1 1\n7 0 0\n",
}


@pytest.mark.parametrize("kind", WHOLE_LINES)
@pytest.mark.parametrize("glue", [" ", "\t", ";"])
def test_whole_numbers_in_a_header_are_no_samples(kind, glue):
    axis = (0.006 + 0.002 * ROW).round(3)
    data = read(WHOLE_LINES[kind].replace(" ", glue) + lines(axis, A, B, glue=glue))
    np.testing.assert_array_equal([data.axis.values, *signals(data)], [axis, A, B])
    assert "taken for a part of the header" in said(data)
    if kind == "below the names":
        assert [column.name for column in data.signals] == ["a", "b"]


@pytest.mark.parametrize("above", ["", "60,1,1\n7,0,0\n"])
def test_first_samples_that_are_whole_are_kept(above):
    data = read(above + "0,0,0\n1,0,0\n" + lines(2 + ROW, A, B))
    np.testing.assert_array_equal(signals(data), [[0, 0, *A], [0, 0, *B]])


def test_whole_numbers_that_were_taken_for_a_header_are_one_override_away():
    text = WHOLE_LINES["five"] + lines(0.5 + ROW, A, B, glue=" ")
    assert read(text, skip=0, header=0).rows == 65
    assert read(text).layout.skipped == ((1, 5),)


def dated(days, language, pattern="dd MMM y"):
    dates = [format_date(day, pattern, language) for day in days]
    return read("day;v\n" + lines(dates, RNG.normal(size=len(days)).round(3), glue=";"))


def seconds(days):
    return [86_400 * (day - datetime.date(1970, 1, 1)).days for day in days]


@pytest.mark.parametrize("language", LANGUAGES.split())
def test_any_two_months_in_a_row_are_read_in_their_own_language(language):
    for month in range(2, 13):
        days = [datetime.date(2025, month, 1) + datetime.timedelta(days=lag) for lag in range(-2, 2)]
        assert dated(days, language).axis.values.tolist() == seconds(days)


@pytest.mark.parametrize("language", ["pl", "tr", "ro", "cs", "hr"])
def test_a_lone_month_is_right_or_called_a_guess(language):
    guessed = []
    for month in range(1, 13):
        days = [datetime.date(2025, month, day) for day in range(1, 5)]
        data = dated(days, language)
        if data.axis.values.tolist() != seconds(days):
            assert "in Croatian they are other months" in said(data)
            guessed.append(month)
    # Croatian lip, srp and lis come a month before the Polish or Czech months of those names.
    assert guessed == ([6, 7, 10] if language == "hr" else [])


def test_a_31st_settles_the_language():
    days = [datetime.date(2025, 10, day) for day in range(28, 32)]  # in Polish and Czech, lis is November
    data = dated(days, "hr")
    assert (data.axis.values.tolist(), data.notices) == (seconds(days), ())


def test_no_language_gives_an_english_name_to_another_month():
    """This is what lets the reader stop at English."""
    for width in ("abbreviated", "wide"):
        english = {name.lower(): month for month, name in get_month_names(width, locale="en").items()}
        for language in LANGUAGES.split():
            for month, name in get_month_names(width, locale=language).items():
                assert english.get(name.lower().rstrip("."), month) == month


def test_a_gzip_file_that_unpacks_past_the_limit_is_refused_before_the_memory_is_spent():
    content = gzip.compress(b"1.5\n" * (MB // 4)) * 80  # the size that it states is one part's: 1 MB
    read_measurements(gzip.compress(b"1.5\n2.5\n" * 20))  # loads the libraries
    tracemalloc.start()
    try:
        with pytest.raises(ReadError, match="unpacks to more than the limit of 64 MB"):
            read_content(content, Overrides(), Limits(unpacked_bytes=64 * MB))
        assert tracemalloc.get_traced_memory()[1] < 8 * MB
    finally:
        tracemalloc.stop()
