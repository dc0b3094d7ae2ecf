"""Compressed sound, Parquet, .npz, archives, old and open workbooks, EDF and JCAMP-DX."""

import gzip
import io
import zipfile

import edfio
import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
import soundfile
import xlwt
from pyarrow import parquet

from pesl1_core import ReadError, read_measurements
from pesl1_files.formats.wav import wav_bytes
from pesl1_files.reader import may_unpack, read_content
from pesl1_files.request import Limits, Overrides
from pesl1_files.writing import csv_chunks

TIME = np.arange(4000) / 8000
TONE = 0.5 * np.sin(2 * np.pi * 440 * TIME)
VALUES = np.random.default_rng(1).normal(0, 0.2, 40).round(5)
CSV = ("t (s),v\n" + "".join(f"{n / 10},{value}\n" for n, value in enumerate(VALUES))).encode()


def saved(write):
    write(file := io.BytesIO())
    return file.getvalue()


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


def sound(form, samples=TONE):
    return saved(lambda file: soundfile.write(file, samples, 8000, format=form))


def as_parquet(**columns):
    return saved(lambda file: parquet.write_table(pa.table(columns), file, compression="zstd"))


def npz(**arrays):
    return saved(lambda file: np.savez_compressed(file, **arrays))


def encrypted(book):
    """Put the record that announces encryption after the workbook's first."""
    place = book.index(b"\x09\x08\x10\0") + 20
    return book[:place] + b"\x2f\0\2\0\1\0" + book[place + 6 :]


def xls():
    book = xlwt.Workbook()
    sheet = book.add_sheet("Run")
    for row, cells in enumerate(
        [["t (s)", "v"], *([n / 10, value] for n, value in enumerate(VALUES.tolist()))]
    ):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    return saved(book.save)


def ods(values=VALUES, repeats=1):
    cell = '<table:table-cell office:value-type="float" office:value="{}"/>'
    row = f'<table:table-row table:number-rows-repeated="{repeats}">{cell}{cell}</table:table-row>'
    rows = "".join(row.format(n / 10, value) for n, value in enumerate(values))
    padding = '<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row>'
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"' for name in ("office", "table")
    )
    sheets = f'<office:spreadsheet><table:table table:name="Run">{rows}{padding}</table:table></office:spreadsheet>'
    content = (
        f"<office:document-content {spaces}><office:body>{sheets}</office:body></office:document-content>"
    )
    mimetype = "application/vnd.oasis.opendocument.spreadsheet"
    return zipped({"mimetype": mimetype, "META-INF/manifest.xml": "<manifest/>", "content.xml": content})


def edf(recording=edfio.Edf, signal=edfio.EdfSignal):
    signals = [signal(VALUES, 10, label="Resp"), signal(TONE, 1000, label="ECG", physical_dimension="mV")]
    return saved(recording(signals).write)


def jcamp(data, count=10):
    labels = (
        f"##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n##YFACTOR=0.5\n##FIRSTX=400\n##LASTX=409\n##NPOINTS={count}"
    )
    return f"##TITLE=Film\n##JCAMP-DX=4.24\n{labels}\n##XYDATA=(X++(Y..Y))\n{data}\n##END=\n".encode()


@pytest.mark.parametrize(("form", "error"), [("FLAC", 2**-15), ("OGG", 0.03), ("MP3", 0.03)])
def test_compressed_sound_is_read_and_can_be_written_as_wav(form, error):
    data = read_measurements(sound(form))
    assert (data.rate, data.rows, data.layout.format.upper()) == (8000, 4000, form)
    assert np.std(data.signals[0].values - TONE) < error
    assert not data.notices
    again = read_measurements(wav_bytes(data, [(data.signals[0], TONE)])[0])
    np.testing.assert_allclose(again.signals[0].values, TONE, atol=2**-15)


@pytest.mark.parametrize("form", ["OGG", "MP3"])
def test_lossy_sound_that_stops_short_is_pointed_out(form):
    content = sound(form, np.random.default_rng(0).normal(0, 0.1, 60_000))
    assert "truncated" in read_measurements(content[: len(content) // 2]).notices[0]


TABLES = {
    "xls": xls(),
    "ods": ods(),
    "gz": gzip.compress(CSV),
    "zip": zipped({"run/": b"", "run/a.csv": CSV, "__MACOSX/run/._a.csv": b"\0\5"}),
    "ods in gz": gzip.compress(ods()),
    "npz": npz(v=VALUES, time=np.arange(40) / 10, taps=np.ones(3)),
    "npz with a rate": npz(v=VALUES, fs=10),
    "Parquet": as_parquet(t=np.arange(40) / 10, v=VALUES),
}


@pytest.mark.parametrize("kind", TABLES)
def test_one_table_in_each_format(kind):
    data = read_measurements(TABLES[kind])
    np.testing.assert_array_equal(data.axis.values, np.arange(40) / 10)
    np.testing.assert_array_equal([column.values for column in data.signals], [VALUES])
    assert may_unpack(TABLES[kind])
    assert not may_unpack(CSV)


def test_parquet_with_times_gaps_text_and_lists():
    times = np.datetime64("2024-05-01T00:00:00") + np.arange(40) * np.timedelta64(2, "s")
    counts = [None, *range(7, 280, 7)][::-1]
    data = read_measurements(as_parquet(site=["A"] * 40, n2=counts, parts=[[1, 2]] * 40, when=times))
    assert (data.axis.name, data.rate, data.column(2).missing) == ("when", 0.5, 1)
    assert "column 1 'site' ('A'), column 3 'parts'" in data.notices[0]
    assert b"2024-05-01 00:00:02" in b"".join(
        csv_chunks(data.axis, [(data.column(2), data.column(2).values)])
    )


@pytest.mark.parametrize("content", [edf(), edf(edfio.Bdf, edfio.BdfSignal)], ids=["EDF", "BDF"])
def test_edf_has_a_table_for_each_rate(content):
    data = read_measurements(content)
    assert (data.rate, data.signals[0].label, [table.rows for table in data.tables]) == (
        1000,
        "ECG (mV)",
        [40, 4000],
    )
    np.testing.assert_allclose(data.signals[0].values, TONE, atol=2**-15)
    np.testing.assert_allclose(read_measurements(content, table=1).column("Resp").values, VALUES, atol=2**-15)


@pytest.mark.parametrize(
    "data",
    [
        "400 10 20 30 30 30\n405 20 10 0 -15 -25",
        "400+10+20+30+30+30+20+10+0-15-25",
        "400A0B0C0C0C0B0A0@a5b5",
        "400A0J0J0%%\n404C0j0j0j0j5j0 $$ the first value repeats\n409b5",
        "400A0J0T%Tj0Uj5j0",
        "400A0B0C0U\n405B0A0@a5b5",
    ],
    ids=["plain", "signs", "squeezed", "differences", "repeated differences", "repeated values"],
)
def test_each_packing_of_jcamp(data):
    spectrum = read_measurements(jcamp(data))
    assert spectrum.column("ABSORBANCE").values.tolist() == [5, 10, 15, 15, 15, 10, 5, 0, -7.5, -12.5]
    assert (spectrum.axis.values.tolist(), spectrum.axis.unit) == (list(range(400, 410)), "1/CM")


def test_jcamp_with_real_and_imaginary_pages():
    labels = "##SYMBOL=X,R,I,N\n##VAR_DIM=3,3,3,2\n##UNITS=HZ,A,B,\n##FIRST=8,1,4,1\n##LAST=4,3,6,2\n##FACTOR=1,1,2,1"
    pages = "##PAGE=N=1\n##DATA TABLE=(X++(R..R)), XYDATA\n8ABC\n##PAGE=N=2\n##DATA TABLE=(X++(I..I)), XYDATA\n8DEF"
    data = read_measurements(f"##TITLE=n\n##NTUPLES=NMR\n{labels}\n{pages}\n##END=".encode(), table=2)
    assert (data.axis.values.tolist(), data.signals[0].values.tolist()) == ([8, 6, 4], [8, 10, 12])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (zipped({"a.txt": "notes"}), "'a.txt' in the zip archive was not read. The file holds no column"),
        (zipped({"a.zip": zipped({"a.csv": CSV})}), "another archive"),
        (encrypted(xls()), "protected by a password"),
        (gzip.compress(gzip.compress(CSV)), "another archive"),
        (gzip.compress(CSV)[:-20], "truncated"),
        (gzip.compress(b""), "empty"),
        (sound("FLAC")[:-500], "truncated"),
        (TABLES["Parquet"][:-20], "truncated"),
        (xls()[:2000], "truncated"),
        (edf()[:-3000], "truncated: it has 2 of its 4 records"),
        (jcamp("400A0J0J0"), "states 10 points and has 3"),
        (jcamp("400A0J0J0%%\n404C1j0j0j0j5j0"), "check value fails"),
        (jcamp("400A0s99999999999"), "states 10 points"),
        (b"\x28\xb5\x2f\xfd" + CSV, "an archive"),
        (CSV * 300 + bytes(range(256)) * 50, "binary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, cause):
    with pytest.raises(ReadError, match=cause):
        read_measurements(content)


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(CSV * 1000),
        zipped({"a.csv": CSV * 1000}),
        npz(v=np.zeros(10**5)),
        sound("FLAC", np.zeros(10**5)),
        as_parquet(v=np.zeros(10**5)),
        as_parquet(v=VALUES, note=["x" * 10**4] * 40),
        ods(VALUES[:2], repeats=10**5),
        jcamp("400A0S00000", count=10**5),
    ],
    ids=["gz", "zip", "npz", "FLAC", "Parquet numbers", "Parquet text", "ods", "JCAMP-DX"],
)
def test_the_unpacked_size_is_limited(content):
    assert len(content) < 10**4
    with pytest.raises(ReadError, match=r"unpacks to more than|the limit is 6 seconds"):
        read_content(content, Overrides(), Limits(unpacked_bytes=10**5))


@pytest.mark.filterwarnings("error")
def test_damaged_files_give_a_table_or_the_readers_error():
    rng, outcomes = np.random.default_rng(0), set()
    for content in [*TABLES.values(), edf(), sound("FLAC"), sound("OGG"), jcamp("400A0J0T%Tj0Uj5j0")]:
        for _ in range(15):
            damaged = np.frombuffer(content, np.uint8).copy()
            damaged[rng.integers(0, min(len(content), 2000), 2)] = rng.integers(0, 256, 2)
            try:
                outcomes.add(type(read_measurements(damaged.tobytes())).__name__)
            except ReadError:
                outcomes.add("ReadError")
    assert outcomes == {"Measurements", "ReadError"}


def test_each_data_file_of_a_zip_archive_is_a_table():
    files = {"a.csv": CSV[:200], "b.csv": CSV, "meta/time.csv": "a,b\n1,2\n", "notes.txt": "Windy"}
    data = read_measurements(zipped(files))
    assert [table.title for table in data.tables] == ["'a.csv'", "'b.csv'"]
    np.testing.assert_array_equal(data.column("v").values, VALUES)
    assert "'notes.txt' in the zip archive was not read" in data.notices[1]


def test_a_flac_stream_of_unknown_length():
    content = bytearray(sound("FLAC"))
    content[22:26] = bytes(4)  # the count of samples in the stream's header
    np.testing.assert_allclose(read_measurements(content).signals[0].values, TONE, atol=2**-15)


@pytest.mark.parametrize(("form", "start"), [("[h]:mm:ss", -7500), ("hh:mm:ss", 0), ("hh:mm:ss", -93_900)])
@pytest.mark.parametrize("corner", [1, 3])
def test_a_workbooks_elapsed_times_below_zero_and_past_a_day(form, start, corner):
    book, seconds = openpyxl.Workbook(), start + 7200 * np.arange(40)
    for row, (days, value) in enumerate(zip(seconds / 86_400, VALUES, strict=True), start=corner):
        book.active.cell(row, corner, days).number_format = form
        book.active.cell(row, corner + 1, value)
    book.create_sheet("other").cell(corner, corner, -5)
    np.testing.assert_array_equal(read_measurements(saved(book.save)).axis.values, seconds)


def test_parquet_columns_of_one_name_keep_their_own_values():
    table = pa.table([VALUES, 2 * VALUES, 3 * VALUES], names=["a", "b", "a"])
    data = read_measurements(saved(lambda file: parquet.write_table(table, file)))
    np.testing.assert_array_equal([column.values for column in data.signals], np.outer([1, 2, 3], VALUES))


@pytest.mark.parametrize(
    "index",
    [pd.RangeIndex(400, 480, 2), pd.Index(np.arange(40.0) ** 2, name="field"), pd.Index(np.arange(40) ** 2)],
)
def test_the_index_of_pandas_is_the_axis(index):
    data = read_measurements(pd.DataFrame({"v": VALUES}, index).to_parquet())
    np.testing.assert_array_equal(data.axis.values, index)
    assert [column.name for column in data.signals] == ["v"]


def test_row_numbers_of_pandas_give_way_to_a_time_column():
    data = read_measurements(pd.DataFrame({"v": VALUES, "t": np.arange(40) / 4})[VALUES > -0.1].to_parquet())
    assert (data.axis.name, [column.name for column in data.columns]) == ("t", ["v"])


@pytest.mark.parametrize(
    "pairs", ["15,10 16,25\n18,5", "15, 10; 16, 25; 18, 5", "15,0; 10,0\n16,0; 25,0\n18,0; 5,0"]
)
def test_jcamp_pairs(pairs):
    data = read_measurements(
        f"##TITLE=p\n##YFACTOR=2\n##NPOINTS=3\n##PEAK TABLE=\t(XY..XY)\n{pairs}\n##END=".encode()
    )
    assert (data.axis.values.tolist(), data.signals[0].values.tolist()) == ([15, 16, 18], [20, 50, 10])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_jcamp_in_any_encoding(encoding):
    text = "##TITLE=p\r\n##XUNITS=µm\r\n##PEAK TABLE=(XY..XY)\r\n15,10 16,25 18,5\r\n##END="
    data = read_measurements(text.encode(encoding))
    assert (data.axis.unit, data.signals[0].values.tolist()) == ("µm", [10, 25, 5])
