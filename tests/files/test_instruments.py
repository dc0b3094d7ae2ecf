"""Look-alikes of what instruments and programs export. Each must be read with no options."""

import datetime

import numpy as np
import pytest

from pesl1_core import read_measurements

N = 40
ROW = np.arange(N)
RNG = np.random.default_rng(5)
A, B = RNG.normal(0, 1, N).round(4), RNG.normal(20, 3, N).round(4)
X = (400 + 0.5 * np.arange(N)).round(1)
START = datetime.datetime(2021, 8, 18, 14)


def rows(template, start=0, stop=N, comma=False):
    def line(i):
        when = START + datetime.timedelta(hours=i)
        text = template.format(i=i, k=i + 1, x=X[i], a=A[i], b=B[i], t=i / 250, when=when, d=X[N - 1 - i])
        return text.replace(".", ",") if comma else text

    return "".join(line(i) + "\n" for i in range(start, stop))


TEK_SETTINGS = ["Record Length,4.0e+01", "Sample Interval,4e-3", "Trigger Point,20", ",", ",", "Source,CH1"]
TEK_SETTINGS += ["Vertical Units,V", "Vertical Scale,2.0e-02", "Vertical Offset,0.0", "Pt Fmt,Y"]
TEKTRONIX = "".join(
    (TEK_SETTINGS[i] if i < len(TEK_SETTINGS) else ",") + rows(",,  {t:.9f},  {a},", i, i + 1)
    for i in range(N)
)
LVM = (
    "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\nDate\t2019/07/22\nTime\t17:18:18,93\n"
    "***End_of_Header***\t\n\t\n"
)
LVM_SEGMENT = (
    "Channels\t2\t\t\nSamples\t20\t20\t\nDate\t2019/07/22\t2019/07/22\t\nY_Unit_Label\tVolts\tVolts\t\n"
    "X_Dimension\tTime\tTime\t\nX0\t0,00E+0\t0,00E+0\t\nDelta_X\t0,004\t0,004\t\n***End_of_Header***\t\t\t\n"
    "X_Value\tVoltage\tVoltage_0\tComment\n"
)

# name: (text, the axis's name or None, the signals by name)
FILES = {
    "oscilloscope with numeric names and units": (
        "x-axis,1,2\nsecond,Volt,Volt\n" + rows("{t:+.5E},{a:+.6E},{b:+.6E}"),
        "x-axis",
        {"1": A, "2": B},
    ),
    "oscilloscope with settings beside the rows": (TEKTRONIX, "column_4", {"column_5": A}),
    "oscilloscope with start and increment": (
        "X,CH1,Start,Increment,\nSequence,Volt,-1.2e-04,2.0e-07,\n" + rows("{i},{a:.4e},"),
        "time",
        {"CH1": A},
    ),
    "oscilloscope with a preamble of settings": (
        "Points,40\nSample Interval,4e-3\nVertical Units,V\nLabel,\nTIME,CH1\n" + rows("{t},{a}"),
        "TIME",
        {"CH1": A},
    ),
    "oscilloscope with segments": (
        "WAVERUNNER,23077,Waveform\nSegments,1,SegmentSize,40\nSegment,TrigTime,TimeSinceSegment1\n"
        "#1,12-Mar-2020 10:11:12,0\nTime,Ampl\n" + rows("{t},{a}"),
        "Time",
        {"Ampl": A},
    ),
    "oscilloscope with a gap below the units": (
        "Time;Channel A;Channel B\n(ms);(V);(mV)\n\n" + rows("{t};{a};{b}", comma=True),
        "Time",
        {"Channel A": A, "Channel B": B},
    ),
    "LabVIEW with two segments": (
        LVM + LVM_SEGMENT + rows("{t:.6f}\t{a}\t{b}", 0, 20, True) + "\n"
        + LVM_SEGMENT + rows("{t:.6f}\t{a}\t{b}", 20, N, True),
        "X_Value",
        {"Voltage": A, "Voltage_0": B},
    ),
    "LabVIEW without its x column": (
        LVM + LVM_SEGMENT + rows("\t{a}\t{b}", 0, 20, True) + LVM_SEGMENT + rows("\t{a}\t{b}", 20, N, True),
        "time",
        {"Voltage": A, "Voltage_0": B},
    ),
    "ECG with single quotes": (
        "'Elapsed time','MLII','V5'\n'hh:mm:ss.mmm','mV','mV'\n" + rows("'0:{t:06.3f}',{a},{b}"),
        "Elapsed time",
        {"MLII": A, "V5": B},
    ),
    "ECG with padded tabs": (
        "   Elapsed time\t   MLII\t     V5\n   hh:mm:ss.mmm\t   (mV)\t   (mV)\n"
        + rows("       0:{t:06.3f}\t{a:8}\t{b:8}"),
        "Elapsed time",
        {"MLII": A, "V5": B},
    ),
    "ECG with a bracketed time and date": (
        "'Time and date','II'\n'hh:mm:ss.mmm dd/mm/yyyy','mV'\n" + rows("'[10:00:{t:06.3f} 21/01/2000]',{a}"),
        "Time and date",
        {"II": A},
    ),
    "spectrometer between markers": (
        "Data File\n++++++++\nDate: Tue Mar 17 10:00:00 CET 2015\nIntegration Time (usec): 20000 (USB4)\n"
        "Number of Pixels: 40\n>>>>>Begin Spectral Data<<<<<\n" + rows("{x}\t{a}", comma=True)
        + ">>>>>End Spectral Data<<<<<\n",
        "column_1",
        {"column_2": A},
    ),
    "spectrometer with padded names": (
        "\xa0\nIntegration time: 175 ms\nWave   ;Dark     ;Ref\n[nm]   ;[counts] ;[counts] \n"
        + rows("{x};{a};{b}", comma=True),
        "Wave",
        {"Dark": A, "Ref": B},
    ),
    "spectrometer with keys above and below": (
        "TITLE,\nXUNITS,1/CM\nYUNITS,ABSORBANCE\nFIRSTX,400.0\nNPOINTS,40\nMINY,-2.1\nXYDATA\n"
        + rows("{x},{a}") + "\n##### Extended Information\n[Comments]\nAccumulation,16\nResolution,4 cm-1\n",
        "column_1",
        {"column_2": A},
    ),
    "spectrometer with an axis for each sample": (
        "Blank,,Dye,,\nWavelength (nm),Abs,Wavelength (nm),Abs,\n" + rows("{d},{a},{d},{b},")
        + "\nBlank\nCollection Time: 1/2/2020 3:04:05 PM\nScan Rate (nm/min)  600.000\n",
        "Wavelength (nm)",
        {"Abs": A, "Abs_2": B},
    ),
    "spectrometer with a pixel count": (
        "Pixel;Wavelength;Raw\n" + rows("{i};{x};{a}"),
        "Wavelength",
        {"Raw": A},
    ),
    "spectrum with commented names": ("#Wave\t\t#Intensity\n" + rows("{d}\t{a}"), "Wave", {"Intensity": A}),
    "spectrum as JCAMP points": (
        "##TITLE=Quartz\n##NPOINTS=40\n##XYPOINTS=(XY..XY)\n" + rows("{x}, {a}") + "##END=\n",
        "x",
        {"y": A},
    ),
    "spectrum after bare counts": (
        "PE IR SPECTRUM ASCII\n-1\n40\n400.0\n#GR\nCM-1\n%T\n0.5\n8\n#DATA\n" + rows("{x}\t{a}"),
        "column_1",
        {"column_2": A},
    ),
    "spectrum with a peak table below": (
        "nm,Abs\n" + rows("{x},{a}") + "\nPeak,Height\n403.5,1.2\n410.0,2.2\n412.5,0.7\n415.0,0.9\n417.5,1.0\n",
        "nm",
        {"Abs": A},
    ),
    "spectra under their wavelengths": (
        "Time,450,532\n" + rows("{t},{a},{b}"),
        "Time",
        {"450": A, "532": B},
    ),
    "logger with a counter and events": (
        '"Plot Title: 97"\n"#","Date Time, GMT-07:00","Temp, °F","Coupler Attached"\n'
        + rows("{k},{when:%m/%d/%y %I:%M:%S %p},{b},Logged", 0, 1)
        + rows("{k},{when:%m/%d/%y %I:%M:%S %p},{b},", 1),
        "Date Time, GMT-07:00",
        {"Temp, °F": B},
    ),
    "logger with four header rows": (
        '"TOA5","Site","CR1000","Std.32","CPU:a.CR1","5678","Hourly"\n"TIMESTAMP","RECORD","Flux","AirT"\n'
        '"TS","RN","W/m^2","Deg C"\n"","","Avg","Smp"\n' + rows('"{when}",{i},{a},{b}'),
        "TIMESTAMP",
        {"Flux": A, "AirT": B},
    ),
    "logger with date and time apart": (
        "Datum;Zeit;Druck\n" + rows("{when:%d.%m.%Y};{when:%H:%M};{b}"),
        "Datum Zeit",
        {"Druck": B},
    ),
    "logger lined up with spaces": (
        "Logger 4.2 serial 0123\nNumber of channels = 2\n\n                         Cond       Temp\n"
        + rows("{when:%Y/%m/%d %H:%M:%S} {a:10.4f} {b:10.4f}"),
        "column_1 column_2",
        {"Cond": A, "Temp": B},
    ),
    "logger with zones": ("time,v\n" + rows("{when:%Y-%m-%dT%H:%M:%S}.5+02:00,{a}"), "time", {"v": A}),
    "logger with the date in parts": (
        "year,month,day,hour,level\n" + rows("{when.year},{when.month},{when.day},{when.hour},{a}"),
        "year month day hour",
        {"level": A},
    ),
    "meter with units in the cells": (
        "No,Reading\n" + rows("{k},{a} V"),
        "No",
        {"Reading": A},
    ),
    "serial monitor": (rows("12:00:{t:06.3f} -> {a}"), "column_1", {"column_3": A}),
    "serial plotter": (rows("x:{a},y:{b}"), None, {"x": A, "y": B}),
    "accelerometer": ("x,y\n" + rows("{a},{b}"), None, {"x": A, "y": B}),
    "numpy.savetxt": ("# t a b\n" + rows("{t:.18e} {a:.18e} {b:.18e}"), "t", {"a": A, "b": B}),
    "names with spaces over spaces": (
        "Time (s) Force (N)\n" + rows("{t} {a}"),
        "Time (s)",
        {"Force (N)": A},
    ),
    "pandas with its index": (",0,1\n" + rows("{i},{a},{b}"), "column_1", {"0": A, "1": B}),
    "pandas without names": ("0,1\n" + rows("{a},{b}"), None, {"0": A, "1": B}),
    "R with row names": ('"","v"\n' + rows('"{k}",{a}'), "column_1", {"v": A}),
    "R's write.table": ('"t" "v"\n' + rows('"{k}" {x} {a}'), "t", {"v": A}),
    "Fortran": ("".join(f"  {x:.6E} {a: .6E}\n" for x, a in zip(X, A, strict=True)).replace("E", "D"),
                "column_1", {"column_2": A}),
    "Markdown": ("| t | v |\n|---|---|\n" + rows("| {t} | {a} |"), "t", {"v": A}),
    "a size line": ("40 2\n" + rows("{x} {a}"), "40", {"2": A}),
    "one bare column": (rows("{a}"), None, {"column_1": A}),
    "one named column": ("Output voltage (V)\n" + rows("{a}"), None, {"Output voltage (V)": A}),
    "one column with decimal commas": ("Wert\n" + rows("{a}", comma=True), None, {"Wert": A}),
    "one column after settings": ("Points\n40\nRate\n1000\nSignal\n" + rows("{a}"), None, {"Signal": A}),
    "one row": (",".join(map(str, A)), None, {"column_1": A}),
    "two named rows": (
        "nm\t" + "\t".join(map(str, X)) + "\nabs\t" + "\t".join(map(str, A)),
        "nm",
        {"abs": A},
    ),
    "a Python list": (str(A.tolist()), None, {"column_1": A}),
    "a printed array": (str(np.column_stack([X, A]).tolist()), "column_1", {"column_2": A}),
    "spaces and decimal commas": (rows("{x} {a}", comma=True), "column_1", {"column_2": A}),
    "quoted decimal commas": ("t;v\n".replace(";", ",") + rows('"{x}";"{a}"', comma=True).replace(";", ","),
                              "t", {"v": A}),
    "whole lines in quotes": ('"t,v"\n' + rows('"{x},{a}"'), "t", {"v": A}),
    "a name on two lines": ('t,"Load\n(kN)"\n' + rows("{x},{a}"), "t", {"Load (kN)": A}),
    "labels first": ("id\tv\n" + rows("Sample {k}\t{a}"), "id", {"v": A}),
    "months": ("month,v\n" + "".join(f"{2000 + i // 12}-{i % 12 + 1:02},{A[i]}\n" for i in range(N)),
               "month", {"v": A}),
    "the axis last": ("v,time\n" + rows("{a},{t}"), "time", {"v": A}),
    "a constant first": ("unit,t,v\n" + rows("7,{t},{a}"), "t", {"unit": np.full(N, 7), "v": A}),
    "remarks and totals": (
        "t,v\n" + rows("{x},{a}", 0, 2) + "paused, then resumed\n" + rows("{x},{a}", 2, 20)
        + "# gain,10\nMarker,3\n,\n" + rows("{x},{a}", 20) + "Mean,0.1\nTotal,4\n",
        "t",
        {"v": A},
    ),
    "a repeated header": (
        "t,v\n" + rows("{t},{a}", 0, 20) + "t,v\n" + rows("{t},{a}", 20),
        "t",
        {"v": A},
    ),
    "a long preamble": (
        "".join(f"Setting {i},{i * 7 % 13}\n" for i in range(300)) + "t,v\n" + rows("{x},{a}"),
        "t",
        {"v": A},
    ),
    "tabs that line up": (
        "t\t\tv\n" + rows("{x}\t\t{a}", 0, 20) + rows("{x:.6f}\t{a}", 20),
        "t",
        {"v": A},
    ),
    "stray quotes": (
        "t,v,note\n" + rows('{x},{a},"open', 0, 1) + rows("{x},{a},it's", 1, 5) + rows('{x},{a},5"', 5, 6)
        + rows("{x},{a}", 6),
        "t",
        {"v": A},
    ),
    "a comma in both roles": ("t,v\n" + rows("{x},{a}", comma=True), "t", {"v": A}),
    "counts that look like grouped thousands": (
        "".join(f"{500 + i % 7},{900 - i % 5},{100 + i % 3}\n" for i in range(N)),
        None,
        {"column_1": 500 + ROW % 7, "column_2": 900 - ROW % 5, "column_3": 100 + ROW % 3},
    ),
    "a counter and hundreds": (
        "".join(f"{i + 1},{200.5 + i % 7}\n" for i in range(N)),
        "column_1",
        {"column_2": 200.5 + ROW % 7},
    ),
    "recorder with a setting for each channel": (
        "Interval=\t0.004 s\nChannelTitle=\tECG\tBP\nRange=\t2 V\t10 V\n" + rows("{t}\t{a}\t{b}"),
        "column_1",
        {"ECG": A, "BP": B},
    ),
    "recorder with counts below its names": (
        "2 channels\nsec\tCH1\tCH2\t\n\t40\t40\t\n" + rows("{t}\t{a}\t{b}\t"),
        "sec",
        {"CH1": A, "CH2": B},
    ),
    "a spreadsheet's sums": (
        "Title,,\n,,\nt,a,b\n" + rows("{t},{a},{b}") + ",,\n,Mean,3.3\n,1.1,2.2\n",
        "t",
        {"a": A, "b": B},
    ),
    "one column and its mean": ("v\n" + rows("{a}") + "\nMean\n0.0312\n", None, {"v": A}),
    "recorder with settings over its channels": (
        '"Model","DL850"\n"BlockSize",40,40\n"HOffset",-0.5,-0.5\n\n' + rows(",{a},{b}"),
        None,
        {"column_2": A, "column_3": B},
    ),
    "settings beside a lone column": (
        rows("Length,40,,{a}", 0, 1) + rows("Source,CH1,,{a}", 1, 2) + rows(",,,{a}", 2),
        None,
        {"column_4": A},
    ),
    "oscilloscope with its timing in the header": (
        "CH1(V),t0 = -1e-3, tInc = 2e-7,\n" + rows("{a},,"),
        "time",
        {"CH1(V)": A},
    ),
    "a long sentence above spaces": (
        "word " * 30 + "\n" + rows("{x} {a}"),
        "column_1",
        {"column_2": A},
    ),
    "a reading that creeps upwards": (
        "temp,flow\n" + "".join(f"{20 + i // 6 / 2},{A[i]}\n" for i in range(N)),
        None,
        {"temp": 20 + ROW // 6 / 2, "flow": A},
    ),
    "a position that only grows": (
        "time,position,force\n" + "".join(f"{i / 10},{i * i},{A[i]}\n" for i in range(N)),
        "time",
        {"position": ROW**2, "force": A},
    ),
    "spectrometer whose last setting has a decimal comma": (
        "Integration Time (sec): 1,0E-1\n>>>>>Begin Spectral Data<<<<<\n" + rows("{x}\t{a}", comma=True),
        "column_1",
        {"column_2": A},
    ),
    "double spacing": (rows("{a}\n"), None, {"column_1": A}),
}  # fmt: skip


@pytest.mark.parametrize("kind", FILES)
def test_reads_with_no_options(kind):
    text, axis, signals = FILES[kind]
    data = read_measurements(text.encode())
    assert (data.axis and data.axis.name) == axis
    assert [column.name for column in data.signals] == list(signals)
    for column, expected in zip(data.signals, signals.values(), strict=True):
        np.testing.assert_array_equal(column.values, expected)


@pytest.mark.parametrize("kind", [kind for kind in FILES if kind.startswith("logger") and FILES[kind][1]])
def test_a_loggers_times_are_an_hour_apart(kind):
    axis = read_measurements(FILES[kind][0].encode()).axis
    assert int(axis.values[0]) == START.replace(tzinfo=datetime.UTC).timestamp()
    np.testing.assert_array_equal(np.diff(axis.values), 3600)


@pytest.mark.parametrize("kind", [kind for kind in FILES if kind.startswith("ECG")])
def test_an_ecgs_times_and_units(kind):
    data = read_measurements(FILES[kind][0].encode())
    np.testing.assert_allclose(np.diff(data.axis.values), 0.004, atol=1e-6)
    assert {column.unit for column in data.signals} == {"mV"}
    assert not data.notices
