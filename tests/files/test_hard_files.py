"""Small made-up files in layouts that real instruments write, each of which was once misread."""

from pathlib import Path

import numpy as np
import pytest

from pesl1_core import ReadError, read_measurements

FOLDER = Path(__file__).parents[1] / "data" / "hard_files"

# file: rows, the axis's columns, a signal's number and name, its first and last value, a part of a notice
FILES = {
    "burst_stamps.txt": (100, (5,), 2, "Lead A", 820.01, 797.84, "times of arrival"),
    "burst_stamps_unnamed.txt": (100, (4,), 2, "column_2", 820.01, 797.84, "'column_5' (another axis"),
    "jcamp_one_over.jdx": (48, (), 1, "ABSORBANCE", 0.5, 0.777, "states 47 points and has 48"),
    "jcamp_peak_table.jdx": (40, (1,), 2, "RELATIVE ABUNDANCE", 820, 359, "uneven"),
    "jcamp_tab.jdx": (48, (), 1, "ABSORBANCE", 0.5, 0.777, None),
    "lvm_names_from_delta.lvm": (30, (1,), 2, "Volts", 2.5103, 2.0812, "copy of the axis"),
    "many_stations.txt": (16, (2,), 3, "air", 52, 57, "22 tables"),
    "months_german.csv": (48, (1,), 2, "Pegel", 13.6, 9.6, None),
    "months_spanish.csv": (48, (1,), 2, "Caudal", 13.6, 9.6, None),
    "missing_is_zero.csv": (100, (1,), 2, "diameter", 4.033, 3.702, "Missing cells: 12 in column 2"),
    "months_polish.csv": (48, (1,), 2, "temp", 0, 0.711, None),
    "months_turkish.csv": (31, (1,), 2, "temp", 0, 0.997, None),
    "numbers_in_header.txt": (40, (1,), 2, "column_2", 0.6666667, 0.04761905, "lines 3-4"),
    "stamp_space_first_value.txt": (120, (1,), 2, "column_2", 19, 21.38, "'19.00C'"),
    "mostly_m.txt": (90, (2,), 3, "air", 51, 44.8, "66 in column 4 'gust'"),
    "phone_export_meta.zip": (60, (1,), 2, "Sway x (m/s^2)", 0.011, -0.4963, None),
    "runs_with_dates.csv": (50, (2,), 3, "Plate (°C) Run #1", 17.97, 19.64, "against column 5, 30 rows"),
    "serial_arrow_commas.txt": (40, (1,), 2, "column_2", 21.51, 21.72, None),
    "serial_arrow_labels.txt": (40, (1,), 2, "Bath", 21.87, 22.13, None),
    "serial_line_each.txt": (40, None, 1, "Flow rate", 21.51, 21.72, "'Valve state: OPEN'"),
    "serial_word_after.csv": (40, (1,), 2, "level", 21.87, 22.13, "9 values whose remark"),
    "two_rising_scans.csv": (30, (1,), 2, "signal", 0.5, 0.215, "2 tables"),
    "two_sensors_own_time.csv": (60, (1,), 2, "left (V)", 0.103, -0.53, "against column 3, 60 rows"),
    "two_sensors_unlike_scale.csv": (40, (1,), 2, "Air (hPa)", 990.002, 990.126, "column 3, 39 rows"),
    "units_row.csv": (40, (1,), 2, "Stretch", 3.266, 3.296, None),
    "whole_but_called_truncated.csv": (40, (1,), 2, "Air (hPa)", 989.989, 990.144, "2 tables"),
    "year_both_sides.txt": (45, (1,), 2, "Whole", -2, -23, "'Year_2' (a copy of the axis)"),
    "class_object.mat": (40, None, 1, "X.data", 1.0052, 1.0897, None),
    "names_from_prose.txt": (30, (2,), 4, "HeatFlow(mW)", 0.2873, 0.2956, "row counter"),
    "names_from_setting.csv": (30, (1,), 2, "ABS", 0.213, 0.209, None),
    "names_shifted.xy": (30, (1,), 2, "counts/s", 611.311, 580.327, None),
    "null_code.las": (30, (1,), 2, "GR", 64.042, 59.88, "2 in column 2 'GR'"),
    "numeric_preamble.asp": (40, (), 1, "column_1", 0.009604, 0.008495, "lines 1-6"),
    "own_axis_each.csv": (36, (3,), 4, "%T", 89.979, 89.874, "2 tables"),
    "pcm64.wav": (40, (), 1, "channel_1", 0.030670166015625, 0.03326416015625, None),
    "settings_table_above.dat": (48, (1,), 4, "2", 249938, 249419, "lines 2-7"),
    "stacked_blocks.txt": (30, (1,), 2, "Intensity", 3, 3, "Oven Temp."),
    "start_and_rate.csv": (40, (), 1, "column_1", -0.46, 23.09, "lines 1-2"),
    "start_increment.csv": (30, (), 1, "CH1", 0.029, -0.248, "from the file's settings"),
    "two_channels_one_column.asc": (25, (), 1, "column_1", 5003, 4997, "2 tables"),
    "unreadable_column.csv": (30, (1,), 3, "Vol", 814.23, 855.47, "column 2 'Price' ('19.690.1')"),
    "v4_big_endian.mat": (40, None, 1, "y", 1.0052, 1.0897, None),
    "volume_k_and_m.csv": (30, (1,), 3, "Vol.", 814.23, 855.47, None),
    "wavelength_as_name.csv": (30, (1,), 2, "254.00000", -2.0683, -2.0109, "read as the column names"),
    "whole_line_quoted.csv": (30, (1,), 2, "Price", 19690.1, 18407.7, None),
    "word_in_first_time.csv": (30, (1,), 2, "voltage", 4.841, 5.039, "'about 0.0'"),
    "wrapped_counts.dat": (240, (), 1, "column_1", 400, 378, "10 to a line"),
    "wrapped_short_last_line.txt": (149, (), 1, "column_1", -204, -195, "6 to a line"),
    "year_month_decimal.txt": (48, (3,), 4, "column_4", 349.95, 356.15, "-99.99"),
}


@pytest.mark.parametrize("file", FILES)
def test_reads_with_no_options(file):
    rows, axis, number, name, first, last, notice = FILES[file]
    data = read_measurements(FOLDER / file)
    column = data.column(number)
    assert (data.rows, data.axis and data.axis.numbers) == (rows, axis)
    assert (column.name, column.values[0], column.values[-1]) == (name, first, last)
    assert column in data.signals
    assert "truncated" not in " ".join(data.notices)
    assert notice in " ".join(data.notices) if notice else not data.notices


@pytest.mark.parametrize(
    ("file", "first", "last", "rate"),
    [
        ("numeric_preamble.asp", 3800.5, 700.25, None),
        ("start_and_rate.csv", 1.7e9, 1.7e9 + 39 / 32, 32),
        ("start_increment.csv", -1e-3, 4.5e-4, 20_000),
        ("two_channels_one_column.asc", 0, 4.8, 5),
        ("wrapped_counts.dat", 10, 21.95, None),
        ("wrapped_short_last_line.txt", 0, 7.4, 20),
    ],
)
def test_a_stated_axis(file, first, last, rate):
    data = read_measurements(FOLDER / file)
    np.testing.assert_allclose(data.axis.values, np.linspace(first, last, data.rows), rtol=1e-14, atol=1e-12)
    assert data.rate == rate
    assert read_measurements(FOLDER / file, axis=0).axis is None


@pytest.mark.parametrize(
    ("file", "override", "rows", "last"),
    [
        ("own_axis_each.csv", {"table": 1}, 24, 0.1074),
        ("stacked_blocks.txt", {"table": 2}, 22, 39.92),
        ("stacked_blocks.txt", {"table": 0}, 52, 39.92),
        ("two_channels_one_column.asc", {"table": 2}, 25, 8993),
        ("numeric_preamble.asp", {"skip": 0}, 46, 0.008495),
        ("wrapped_counts.dat", {"wrapped": False}, 24, 403),
    ],
)
def test_the_other_reading_is_one_override_away(file, override, rows, last):
    data = read_measurements(FOLDER / file, **override)
    assert (data.rows, data.signals[0].values[-1]) == (rows, last)


def test_millions_among_thousands():
    volume = read_measurements(FOLDER / "volume_k_and_m.csv").column("Vol.")
    assert (volume.unit, volume.missing, volume.values[5]) == ("K", 0, 1250)


def test_packed_samples_are_refused_as_binary():
    with pytest.raises(ReadError, match=r"^The file is binary[ -~]*$"):
        read_measurements(FOLDER / "packed12.dat")


@pytest.mark.parametrize(
    ("file", "table", "rate"),
    [
        ("burst_stamps.txt", None, 250),
        ("burst_stamps_unnamed.txt", None, 250),
        ("runs_with_dates.csv", 2, 20),
    ],
)
def test_rough_stamps_are_not_the_samples_positions(file, table, rate):
    data = read_measurements(FOLDER / file, table=table)
    assert (data.positions, data.rate) == (None, rate)


def test_a_logger_pro_file_is_refused_as_xml():
    with pytest.raises(ReadError, match="XML, as Logger Pro saves it"):
        read_measurements(FOLDER / "logger_columns.cmbl")
