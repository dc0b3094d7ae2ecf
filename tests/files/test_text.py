"""Text files: numbers, gaps, axes, ambiguity, overrides and refusals."""

import datetime
import io
import pickle

import numpy as np
import pyarrow.compute as pc
import pytest

from pesl1_core import ReadError, read_measurements
from pesl1_files.delimited import bulk
from pesl1_files.formats import text as text_format
from pesl1_files.reader import read_content
from pesl1_files.request import Limits, Overrides
from pesl1_files.writing import csv_chunks

NAN = float("nan")
WANDER = [3.5, 1.25, 4.5, 1.5, 5.75, 9.25, 2.5, 6.5, 5.25, 3.75] * 2


def read(text, **overrides):
    return read_measurements(text.encode(), **overrides)


def table(cells, axis=None, header="t;v\n"):
    return header + "".join(f"{x};{cell}\n" for x, cell in zip(axis or range(len(cells)), cells, strict=True))


def said(data):
    return " ".join(data.notices)


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234.5", "987.25", "12,345,678.5"], [1234.5, 987.25, 12345678.5]),
        (["1.234,5", "987,25", "1.234"], [1234.5, 987.25, 1234]),
        (["1 234,5", "12\u00a0345,25", "1'234,75"], [1234.5, 12345.25, 1234.75]),
        (["998", "1,024", "871", "1,310", "950"], [998, 1024, 871, 1310, 950]),
        (["998", "1.024", "871", "1.310", "950"], [998, 1024, 871, 1310, 950]),
        (["69,557", "68,313", "70"], [69.557, 68.313, 70]),
        (["1,25", "1.234", "1,5", "1,75"], [1.25, 1.234, 1.5, 1.75]),
        (["−1.5", "2.5-", "(3.5)", "+4.5"], [-1.5, -2.5, -3.5, 4.5]),
        (["1.5e+002", "1.5D-1", ".5", "5."], [150, 0.15, 0.5, 5]),
        (["900 mV", "1.5 V", "1.25 V", "500 mV", "1.75 V"], [0.9, 1.5, 1.25, 0.5, 1.75]),
        (["１２.５", "3.5", "4.5"], [12.5, 3.5, 4.5]),
        (["45%", "47.5%", "41%"], [45, 47.5, 41]),
        (["1.5", "", "NaN", "#DIV/0!", "-inf", "1.#QNAN", "2.5 # note"], [1.5, NAN, NAN, NAN, NAN, NAN, 2.5]),
    ],
)
def test_numbers_as_they_are_written(cells, expected):
    np.testing.assert_allclose(read(table(cells)).column("v").values, expected, rtol=1e-15)


def test_a_guess_at_the_decimal_mark_is_reported_and_can_be_overridden():
    text = table(["69,557", "68,313", "70,125"])
    assert "'69,557' can be read two ways" in said(read(text))
    assert read(text, decimal="point").column("v").values.tolist() == [69557, 68313, 70125]
    assert not read(text, decimal=",").notices


def test_one_comma_a_line_is_ambiguous_until_the_caller_says():
    text = "20,5\n21,0\n19,8\n20,1\n"
    with pytest.raises(ReadError, match="'20,5' may be two columns or one number"):
        read(text)
    assert read(text, decimal=",").signals[0].values.tolist() == [20.5, 21, 19.8, 20.1]
    assert [column.values[0] for column in read(text, separator="comma").signals] == [20, 5]
    assert read("20,05\n21,10\n19,80\n").signals[0].values.tolist() == [20.05, 21.1, 19.8]
    assert read("0,512\n1,498\n2,507\n").signals[0].values.tolist() == [512, 498, 507]


def test_an_unreadable_cell_keeps_its_row_and_is_named():
    data = read(table([*WANDER[:5], "4.S", *WANDER[6:]]))
    assert (data.rows, data.column("v").missing) == (20, 1)
    assert "'4.S' on line 7" in said(data)
    assert "Missing cells: 1 in column 2 'v'" in said(data)


def test_an_unreadable_cell_in_the_first_row_or_a_lone_column_keeps_its_row():
    assert read("day,a,b\n2021-03-13,ca. 2,1.5\n2021-03-13,1.5,2.5\n2021-03-14,0.5,1.0\n").rows == 3
    np.testing.assert_array_equal(read("1.5\n1.2.3\n0.5\n2.5\n").signals[0].values, [1.5, NAN, 0.5, 2.5])


def test_short_rows_and_blank_lines_hold_their_place():
    ragged = read("t,a,b\n0,1.5\n1,2.5,7.5\n2\n3,,8.5\n4,0.5,6.5\n5,3.5,9.5\n6")
    np.testing.assert_array_equal(ragged.column("a").values, [1.5, 2.5, NAN, NAN, 0.5, 3.5, NAN])
    single = read("v\n1.5\n3.5\n\n2.5\nNaN\n0.5\n4.5\n\n")
    np.testing.assert_array_equal(single.column("v").values, [1.5, 3.5, NAN, 2.5, NAN, 0.5, 4.5])


def test_a_gap_in_a_table_of_spaces_is_placed_by_position_or_reported():
    lines = [f"{i:4} {a:8.2f} {-a:8.2f}" for i, a in enumerate(WANDER)]
    lines[4] = f"{4:4} {'':8} {-7:8.2f}"
    first, second = read("\n".join(lines)).signals
    assert np.isnan(first.values[4])
    assert second.values[4] == -7
    assert "line 5, have too few cells" in said(read("\n".join(" ".join(line.split()) for line in lines)))


def test_an_empty_cell_changes_no_other_value():
    values = np.random.default_rng(0).uniform(0, 400, 1000).round(3)
    for gap in range(260, 1000, 150):
        expected = np.where(np.arange(1000) == gap, NAN, values)
        data = read(table(["" if np.isnan(value) else value for value in expected.tolist()]))
        np.testing.assert_array_equal(data.column("v").values, expected)


def test_only_real_samples_count_towards_the_shortest_length():
    column = read(table([*WANDER[:7], "", "", "", *WANDER[:8]])).column("v")
    with pytest.raises(ValueError, match="'v' has 15"):
        column.check_length()


def test_gaps_are_bridged_and_restored():
    column = read(table(["", 1.0, 2.0, "", "", 8.0, 9.0, 7.0, ""])).column("v")
    assert column.bridged().tolist() == [1, 2, 4, 6, 8, 9, 7]
    np.testing.assert_array_equal(column.restore(-column.bridged()), -column.values)
    assert len(read(table([*WANDER, *[""] * 100, *WANDER])).column("v").bridged()) == 48


@pytest.mark.parametrize(("cut", "truncated"), [(0, False), (1, False), (5, True), (11, True)])
def test_a_last_line_that_stops_short_is_pointed_out(cut, truncated):
    text = table([f"{value:.3e}" for value in WANDER])
    assert ("may be truncated: line 21" in said(read(text[: len(text) - cut]))) == truncated


def test_a_code_for_no_reading_is_pointed_out():
    assert "kept as a value: -9999 in column 2" in said(read(table([*WANDER, -9999])))


@pytest.mark.parametrize(
    ("times", "step"),
    [
        (["23:59:58", "23:59:59", "00:00:00", "00:00:01"], 1),
        (["30/01/2021", "31/01/2021", "01/02/2021", "02/02/2021"], 86400),
        (["1/30/2021", "1/31/2021", "2/1/2021", "2/2/2021"], 86400),
        (["31-Dec-2020 11:00 PM", "01-Jan-2021 12:00 AM", "01-Jan-2021 01:00 AM"], 3600),
        (["Feb 28, 2020", "Feb 29, 2020", "Mar 1, 2020"], 86400),
        (["2021-03-28T01:00+01:00", "2021-03-28T03:00+02:00", "2021-03-28T04:00+02:00"], 3600),
        (["0:59.500", "1:00.000", "1:00.500"], 0.5),
    ],
)
def test_times(times, step):
    np.testing.assert_allclose(np.diff(read(table(WANDER[: len(times)], times)).axis.values), step)


def test_dates_that_hide_their_order_are_reported():
    assert "do not show their order" in said(
        read(table(WANDER[:3], [f"01/02/2024 10:0{i}" for i in range(3)]))
    )


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Température (°C)", "cp1252"), ("Напряжение датчика", "cp1251"), ("温度センサーの値", "cp932")],
)
def test_legacy_code_pages(name, encoding):
    data = read_measurements(table(WANDER, header=f"t;{name}\n").encode(encoding))
    assert (data.signals[0].name, data.layout.encoding) == (name, encoding)


def test_overrides_replace_each_guess():
    text = "junk:1\na:b\nV:mV\n" + "".join(f"{i}:{v}\n" for i, v in enumerate(WANDER))
    data = read(text, separator=":", header=2, axis=0)
    assert [(column.name, column.unit) for column in data.signals] == [("a", "V"), ("b", "mV")]
    assert (data.axis, data.layout.header, data.layout.skipped) == (None, 2, ((1, 1),))
    assert read(text, separator=":", skip=8, header=0).signals[0].values.tolist() == WANDER[5:]
    assert read(text, separator=":", axis="b").signals[0].name == "a"
    assert read_measurements("t;Ž\n0;1\n1;3\n".encode("cp852"), encoding="cp852").signals[0].name == "Ž"
    assert read("1.5,2.5,0.5\n7.5,3.5,9.5\n", transpose=True).signals[1].values.tolist() == [7.5, 3.5, 9.5]


def test_paths_and_open_files_are_read_alike(tmp_path):
    path = tmp_path / "run.anything"
    path.write_text(table(WANDER))
    for source in (path, str(path), io.BytesIO(path.read_bytes()), io.StringIO(path.read_text())):
        assert read_measurements(source).column(2).values.tolist() == WANDER


@pytest.mark.parametrize(
    ("content", "overrides", "cause"),
    [
        (b"", {}, "empty"),
        (b" \r\n\t\n", {}, "empty"),
        (bytes(range(256)) * 8, {}, "binary"),
        (b"name,town\nAda,London\n", {}, "no column of numbers. It begins 'name,town'"),
        (b"t,v\n", {}, "no column of numbers"),
        (b"time,v\n0,\n1,\n2,\n3,\n", {}, "an axis, but no column of numbers"),
        (b"%PDF-1.7 1 2 3", {}, "PDF"),
        (pickle.dumps([1.0, 2.0]), {}, "pickle"),
        (b'{"v": [1, 2, 3]}', {}, "JSON"),
        (
            b"##TITLE=x\n##XYDATA=(X++(Y..Y))\n400 1 2 3\n403 4 5 6\n",
            {},
            "JCAMP-DX file gives no number for NPOINTS",
        ),
        ("t,v\n0,1.5\n".encode("utf-16")[:-1], {}, "truncated"),
        (b"0,1.5\n", {"separator": "ab"}, "separator must be"),
        (b"0,1.5\n", {"encoding": "base64"}, "not a text encoding"),
        (b"0,1.5\n", {"skip": 9}, "Nothing is left"),
        (b"0,1.5\n", {"sheet": "A"}, "does not apply to text"),
        (b"0,1.5\n1,2.5\n", {"axis": 7}, "no column 7"),
    ],
)
def test_refusals_name_the_cause(content, overrides, cause):
    with pytest.raises(ReadError, match=cause):
        read_measurements(content, **overrides)


@pytest.mark.parametrize(
    ("limits", "cause"),
    [
        (Limits(file_bytes=50), "larger than"),
        (Limits(samples=19), "19 samples a column"),
        (Limits(columns=1), "2 columns and the limit is 1"),
        (Limits(cells=30), "30 cells"),
    ],
)
def test_limits(limits, cause):
    content = table(WANDER).encode()
    assert read_content(content, Overrides(), Limits(samples=20, columns=2)).rows == 20
    with pytest.raises(ReadError, match=cause):
        read_content(content, Overrides(), limits)


@pytest.mark.parametrize("limits", [Limits(samples=69_000), Limits(cells=100_000)])
def test_a_long_file_beyond_a_limit_is_not_parsed_again(limits, monkeypatch):
    content, sizes, split = table(WANDER * 3500).encode(), [], text_format.split
    monkeypatch.setattr(text_format, "split", lambda text, mark: sizes.append(len(text)) or split(text, mark))
    with pytest.raises(ReadError, match="more than the limit"):
        read_content(content, Overrides(), limits)
    assert max(sizes) < len(content) / 10


def test_a_column_costs_no_pattern_of_its_own(monkeypatch):
    calls, match = [], pc.match_substring_regex
    monkeypatch.setattr(pc, "match_substring_regex", lambda *given: calls.append(1) or match(*given))
    values = np.random.default_rng(0).normal(20, 3, (200, 800)).round(3)
    data = read("\n".join(";".join(f"{value:.3f}" for value in row) for row in values))
    np.testing.assert_array_equal(np.transpose([column.values for column in data.signals]), values)
    assert len(calls) < 200


@pytest.mark.parametrize(
    "oddity", [None, "", "# remark", "{i};;", "{i};4,S;", "{i};1.5;", "{i};1,5;note", ";;"]
)
def test_a_long_file_reads_the_same_by_the_quick_road_and_the_full_analysis(oddity, monkeypatch):
    values = np.random.default_rng(0).normal(size=30_000)
    lines = [f"{i};{value!r};".replace(".", ",") for i, value in enumerate(values.tolist())]
    if oddity is not None:
        lines[15_000] = oddity.format(i=15_000)
    content = "\r\n".join(["Logger 7", "n;v;", *lines, "End"]).encode()
    assert bulk.middle_of(content)
    quick = read_measurements(content)
    monkeypatch.setattr(bulk, "MIN_BULK_BYTES", 10**9)
    full = read_measurements(content)
    assert (quick.layout, quick.notices) == (full.layout, full.notices)
    assert quick.layout.skipped[-1] == (30_003, 30_003)
    np.testing.assert_array_equal(quick.column("v").values, full.column("v").values)
    np.testing.assert_array_equal(quick.column("v").values[-14_000:], values[-14_000:])


def test_a_long_file_with_mixed_line_ends_keeps_its_order():
    text = "".join(f"{i},{i % 7}.5\n" for i in range(70_000)).replace("\n", "\r", 3)
    np.testing.assert_array_equal(read(text).axis.values, np.arange(70_000))


@pytest.mark.parametrize(
    "form",
    ["%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M:%S.%f %p", "%H:%M:%S", "%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M"],
)
def test_a_long_files_times_are_exact_and_written_back_as_they_came(form):
    start = datetime.datetime(2023, 12, 25, 22, 30)
    times = [(start + datetime.timedelta(minutes=n)).strftime(form) for n in range(45_000)]
    data = read(table(WANDER * 2250, times))
    first = start.replace(tzinfo=datetime.UTC).timestamp() if "d" in form else 22.5 * 3600
    np.testing.assert_array_equal(data.axis.values, first + 60 * np.arange(45_000))
    lines = b"".join(csv_chunks(data.axis, [(data.signals[0], data.signals[0].values)])).decode().splitlines()
    assert [line.partition(",")[0] for line in lines[1:]] == times
    assert not data.notices


@pytest.mark.parametrize(
    "months", ["févr. mars avr.", "Feb Mrz Apr", "lut mar kwi", "февраля марта апреля", "Şub Mar Nis"]
)
def test_months_in_other_languages(months):
    data = read(table(WANDER[:3], [f"1 {month} 1970" for month in months.split()]))
    assert (data.axis.values / 86_400).tolist() == [31, 59, 90]


def test_a_last_row_whose_date_is_unreadable_is_kept():
    data = read(table(WANDER, [*np.datetime64("2024-01-01") + np.arange(19), "2024-13-45"]))
    assert data.column("v").values.tolist() == WANDER
    assert "'2024-13-45' on line 21" in said(data)


def test_asterisks_that_touch_a_number_shift_no_cell():
    lines = [f"{1990 + n}{a:6}{-a:6}{a:6}{a:6}" for n, a in enumerate(WANDER)]
    data = read("\n".join([*lines, f"2010{1.5:6}{'*' * 12}{2.5:6}"]))
    np.testing.assert_array_equal([column.values[-1] for column in data.signals], [1.5, NAN, NAN, 2.5])


def test_a_remark_after_a_number_is_left_out_but_a_unit_is_not():
    column = read(table(["1.5 OK", "2.5 too high", "0.5 OK", "3.5*", "1.25 OK", "900 mV", "4.5 OK"])).column(
        "v"
    )
    np.testing.assert_array_equal(column.values, [1.5, 2.5, 0.5, 3.5, 1.25, NAN, 4.5])
    assert column.unit == ""
