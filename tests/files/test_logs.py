"""What programs print to a serial monitor."""

import numpy as np
import pytest

from pesl1_core import read_measurements

RNG = np.random.default_rng(4)
A, B = RNG.normal(22, 1, 40).round(2), RNG.normal(-5, 3, 40).round(1)


def log(template, rows=range(40)):
    return "".join(template.format(s=f"09:14:{i / 2:06.3f}", i=i, a=A[i], b=B[i]) + "\n" for i in rows)


# name: (text, the labels of the columns that hold A and B)
LOGS = {
    "commas": (log("{s} -> {a},{b}"), ["column_2", "column_3"]),
    "tabs": (log("{s} -> {a}\t{b}"), ["column_2", "column_3"]),
    "quoted by a spreadsheet": (log('"{s} -> {a}","{b}"'), ["column_2", "column_3"]),
    "spaces after a message": ("09:13:59.000 -> Ready\n" + log("{s} -> {a} {b}"), ["column_3", "column_4"]),
    "names and the board's own clock": (
        "09:13:59.000 -> time,a,b\n" + log("{s} -> {i}0,{a},{b}"),
        ["a", "b"],
    ),
    "a date in brackets": (log("[2024-03-05 {s}] {a};{b}"), ["column_2", "column_3"]),
    "labels and units": (log("Bath: {a} *C  Tilt = {b}°"), ["Bath (*C)", "Tilt (°)"]),
    "a line each": (log("{s} -> CO2: {a} ppm\n{s} -> Lag is {b} ms\n{s} -> "), ["CO2 (ppm)", "Lag is (ms)"]),
    "the time on a line of its own": (log("{s}\nA0: {a}\nA1: {b}\n-----"), ["A0", "A1"]),
    "messages with numbers": (
        log("{s} -> {a} *C, {b} deg C\n{s} -> Sent: {i}"),
        ["column_2 (*C)", "column_3 (deg C)"],
    ),
    "no colons": (log("Flow rate {a} l/h\nHead {b} m"), ["Flow rate (l/h)", "Head (m)"]),
    "numbered sensors": (log("Sensor 1: {a}\nSensor 2: {b}"), ["Sensor 1", "Sensor 2"]),
    "headings": (log("Accelerometer:\n X = {a}\nGyroscope:\n X = {b}"), ["X", "X_2"]),
    "one label for two values": (log("acc: {a}, {b}"), ["acc", "acc_2"]),
    "messages between": (log("[{i}] [INFO] sent - T: {a}, H: {b}\n[{i}] [INFO] LED: ON"), ["T", "H"]),
    "an object on each line": (log('{{"time": {i}, "u": {a}, "v": {b}}}'), ["u", "v"]),
    "decimal commas": (log("U: {a} V; I: {b} mA").replace(".", ","), ["U (V)", "I (mA)"]),
    "a greeting with a comma": ("Hello, starting up\n" + log("T: {a}, H: {b}"), ["T", "H"]),
    "each value below its label": (log("{s} -> T:\n{s} -> {a}\n{s} -> H:\n{s} -> {b}"), ["T", "H"]),
    "a tab after the stamp": (log("{s}\t{a},{b}"), ["column_2", "column_3"]),
    "Python's tuples": (log("({a}, {b})"), ["column_1", "column_2"]),
    "Python's bytes": (log(r"b'{a},{b}\r\n'"), ["column_1", "column_2"]),
    "tuples after a stamp": (log("{s} -> ({a}, {b})"), ["column_2", "column_3"]),
    "packets": (log("<{a},{b}>"), ["column_1", "column_2"]),
    "the board's own stamps": (log("{i}00 -> {a},{b}"), ["column_2", "column_3"]),
    "a state in brackets": (log("[{s}] {a}, {b} [ok]"), ["column_2", "column_3 ([ok])"]),
    "a header outranks the labels": ("t,p,q\n" + log("{i},x={a},{b}"), ["p", "q"]),
}


@pytest.mark.parametrize("kind", LOGS)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_each_quantity_is_a_signal(kind, encoding, line_end):
    text, labels = LOGS[kind]
    data = read_measurements(text.replace("\n", line_end).encode(encoding))
    assert [column.label for column in data.signals] == labels
    np.testing.assert_array_equal([column.values for column in data.signals], [A, B])
    assert data.rate == (2 if "09:14" in text else None)


def test_a_lost_line_leaves_a_gap_and_is_named():
    text = (
        log("T: {a}\nH: {b}", range(9)) + log("T: {a}\nH: failed", [9]) + log("T: {a}\nH: {b}", range(10, 40))
    )
    data = read_measurements(text.encode())
    np.testing.assert_array_equal(data.column("H").values, np.where(np.arange(40) == 9, np.nan, B))
    assert "line 20 ('H: failed')" in data.notices[0]


def test_a_meter_that_changes_its_range():
    data = read_measurements((log("U = {a} mV", range(10)) + log("U = {a} V", range(10, 40))).encode())
    np.testing.assert_allclose(data.column("U (V)").values, [*A[:10] / 1000, *A[10:]])


def test_labelled_values_keep_the_numbers_of_their_cells():
    data = read_measurements(log("{s} -> Distance: {a}").encode())
    assert data.column(4) is data.column("column_4") is data.column("Distance")


def test_a_log_that_starts_in_mid_round_keeps_each_value_at_its_time():
    data = read_measurements(log("{s} -> T: {a}\n{s} -> H: {b}").partition("\n")[2].encode())
    np.testing.assert_array_equal(data.column("T").values, [np.nan, *A[1:]])
    np.testing.assert_array_equal(data.column("H").values, B)


def test_bare_quantities_that_take_turns_are_pointed_out():
    assert "2 quantities in turn" in read_measurements(log("{a}\n9{a}").encode()).notices[-1]
    assert not read_measurements(log("{a}\n{a}1").encode()).notices
