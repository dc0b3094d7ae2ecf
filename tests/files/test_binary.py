"""Workbooks, WAV files, .npy arrays and .mat files."""

import datetime
import io
import struct
import zipfile

import numpy as np
import openpyxl
import pytest
import soundfile
from scipy import sparse
from scipy.io import savemat, wavfile

from pesl1_core import ReadError, read_measurements
from pesl1_files.formats.wav import wav_bytes
from pesl1_files.reader import read_content
from pesl1_files.request import Limits, Overrides

VALUES = np.random.default_rng(1).normal(0, 0.2, (30, 2)).round(12)
TIME = np.arange(30) / 10


def saved(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def npy(array):
    return saved(lambda file: np.save(file, array))


def mat(variables, **options):
    return saved(lambda file: savemat(file, variables, **options))


def wav(subtype="PCM_16", form="WAV"):
    return saved(lambda file: soundfile.write(file, VALUES, 8000, subtype, format=form))


def zipped(members):
    def write(file):
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, content in members.items():
                archive.writestr(name, content)

    return saved(write)


def signals(data):
    return np.column_stack([column.values for column in data.signals])


def test_a_workbook_with_a_cover_sheet_a_title_and_dates():
    start = datetime.datetime(2024, 5, 1, 23)
    rows = [[None, start + datetime.timedelta(minutes=10 * i), *row] for i, row in enumerate(VALUES.tolist())]
    content = workbook(
        About=[["Gain", 10], ["Rate", 5]],
        Run=[["Trial 3"], [], [None, "When", "a", "b"], *rows, [None, "Mean", 0.1, 0.2]],
        Other=[[value] for value in VALUES[:, 1].tolist()],
    )
    data = read_measurements(content)
    np.testing.assert_array_equal(signals(data), VALUES)
    np.testing.assert_array_equal(np.diff(data.axis.values), 600)
    assert (data.layout.sheet, data.layout.header, data.layout.skipped) == ("Run", 3, ((1, 1), (34, 34)))
    np.testing.assert_array_equal(signals(read_measurements(content, sheet="Other")), VALUES[:, 1:])
    with pytest.raises(ReadError, match=r"no sheet 'X'\. Choose from: 'About', 'Run', 'Other'"):
        read_measurements(content, sheet="X")


def test_a_workbooks_numbers_are_never_taken_for_grouped_thousands():
    values = [998, 1.024, 871, 1.311, 950]
    assert read_measurements(workbook(A=[[value] for value in values])).signals[0].values.tolist() == values


def test_a_strict_open_xml_workbook():
    with zipfile.ZipFile(io.BytesIO(workbook(A=VALUES.tolist()))) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    for part in (b"spreadsheetml/%smain", b"officeDocument/%srelationships"):
        usual, strict = b"schemas.openxmlformats.org/" + part % b"2006/", b"purl.oclc.org/ooxml/" + part % b""
        members = {name: content.replace(usual, strict) for name, content in members.items()}
    np.testing.assert_array_equal(signals(read_measurements(zipped(members))), VALUES)


def test_a_workbooks_columns_keep_their_numbers():
    data = read_measurements(workbook(A=[[], [], *([None, None, value] for value in VALUES[:, 0].tolist())]))
    assert [column.number for column in data.signals] == [3]


def test_one_far_cell_does_not_make_a_workbook_claim_the_memory():
    book = openpyxl.Workbook()
    book.active["A1"], book.active["CV900000"] = 1, 2
    with pytest.raises(ReadError, match="more than the limit"):
        read_measurements(saved(book.save))


def test_64_bit_pcm_and_rf64():
    content = saved(lambda file: wavfile.write(file, 8000, (VALUES * 2.0**63).astype(np.int64)))
    data = read_measurements(content)
    np.testing.assert_allclose(signals(data), VALUES, atol=2.0**-62)
    assert data.rate == 8000
    np.testing.assert_array_equal(signals(read_measurements(wav_bytes(data, [])[0])), signals(data))
    np.testing.assert_array_equal(signals(read_measurements(wav("DOUBLE", "RF64"))), VALUES)


def test_complex_samples_in_a_mat_file():
    data = read_measurements(mat({"t": TIME, "fid": VALUES @ [1, 1j]}))
    np.testing.assert_array_equal(data.column("fid").values, VALUES @ [1, 1j])
    assert data.axis.name == "t"


def test_a_lack_of_memory_is_not_blamed_on_the_file(monkeypatch):
    def exhausted(*_, **__):
        raise MemoryError

    monkeypatch.setattr(np, "load", exhausted)
    with pytest.raises(ReadError, match="not enough memory") as caught:
        read_measurements(npy(VALUES))
    assert isinstance(caught.value.__cause__, MemoryError)


def test_csv_lines_left_in_a_workbooks_first_column():
    data = read_measurements(
        workbook(A=[["t,v"], *([f"{t},{v}"] for t, v in zip(TIME, VALUES[:, 0], strict=True))])
    )
    np.testing.assert_array_equal(data.column("v").values, VALUES[:, 0])


@pytest.mark.parametrize(("subtype", "step"), [("PCM_U8", 2**-7), ("PCM_24", 2**-23), ("FLOAT", 1e-7)])
def test_wav_channels_against_time(subtype, step):
    data = read_measurements(wav(subtype))
    np.testing.assert_allclose(signals(data), VALUES, atol=step)
    assert (data.layout.rate, data.layout.depth, data.axis.values[8]) == (8000, subtype, 0.001)


@pytest.mark.parametrize("array", [VALUES, VALUES.T, np.column_stack([TIME, VALUES]), VALUES.astype(">f8")])
def test_npy_either_way_round(array):
    np.testing.assert_array_equal(signals(read_measurements(npy(array))), VALUES)


def test_npy_with_named_fields():
    data = read_measurements(npy(np.rec.fromarrays([TIME, VALUES[:, 0]], names="time,volts")))
    assert (data.axis.name, data.signals[0].name) == ("time", "volts")


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
def test_mat_variables_of_one_length(options):
    content = mat({"ecg": VALUES, "t": TIME, "fs": 10.0, "taps": [1.0, 3.0, 2.0], "note": "hello"}, **options)
    data = read_measurements(content)
    np.testing.assert_array_equal(signals(data), VALUES)
    assert (data.axis.name, data.signals[1].name) == ("t", "ecg_2")
    assert "'taps'" in data.notices[0]
    assert read_measurements(content, sheet="taps").signals[0].values.tolist() == [1, 3, 2]


def test_mat_structs_and_cells_beside_what_cannot_be_read():
    run = {
        "name": "x",
        "links": sparse.eye(3).tocsc(),
        "trials": np.array([VALUES[:, 0], "y"], object),
        "no": [],
    }
    data = read_measurements(mat({"run": run}))
    np.testing.assert_array_equal(data.column("run.trials(1)").values, VALUES[:, 0])


def with_shape(content, rows):
    """Overwrite the first dimension of a .mat file's first variable."""
    return content[:160] + struct.pack("<i", rows) + content[164:]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (npy(np.array([{"a": 1}], object)), "never loaded"),
        (npy(VALUES)[:-8], "truncated"),
        (npy(np.zeros((3, 4, 5))), "3 dimensions"),
        (npy(np.full(20, np.nan)), "no column of numbers"),
        (wav()[:-20], "truncated"),
        (wav()[:30], "truncated"),
        (wav(form="RF64")[:-60], "truncated: it has 60 of its 120 bytes"),
        (wav()[:20] + b"\x99\x99" + wav()[22:], r"\('[^<]+'\).*not supported"),
        (workbook(A=[[1.0]])[:-50], "truncated"),
        (workbook(A=[]), "empty"),
        (saved(lambda file: np.savez(file, np.array([{}, {}]))), "no vector or matrix"),
        (mat({"v": VALUES})[:-20], "truncated"),
        (mat({"v": "text"}), "no vector or matrix"),
        (with_shape(mat({"v": np.array([VALUES, 1], object)}), 2**30), "damaged"),
        (b"MATLAB 7.3 MAT-file".ljust(600), "-v7"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(ReadError, match=cause):
        read_measurements(content)


@pytest.mark.parametrize(
    "content",
    [
        mat({"v": np.zeros(10**5)}, do_compression=True),
        workbook(A=[["x" * 30_000 + str(i)] for i in range(9)]),
    ],
    ids=["mat", "xlsx"],
)
def test_the_unpacked_size_is_limited(content):
    assert len(content) < 10**4
    with pytest.raises(ReadError, match="unpacks to more than"):
        read_content(content, Overrides(), Limits(unpacked_bytes=10**5))


@pytest.mark.parametrize("content", [wav(), npy(VALUES), mat({"v": VALUES})], ids=["wav", "npy", "mat"])
def test_the_length_is_limited(content):
    with pytest.raises(ReadError, match=r"29 samples a (column|channel)"):
        read_content(content, Overrides(), Limits(samples=29))
