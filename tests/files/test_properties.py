"""Seeded properties: any dialect reads back the same, and any bytes give a table or the reader's error."""

import io

import numpy as np
import openpyxl
import pytest
import soundfile
from scipy.io import savemat

from pesl1_core import ReadError, read_measurements

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
PREAMBLES = [
    [],
    ["Export of 2021-03-04", ""],
    ["# gain: 10", "# 2 channels, 16 bit"],
    ["Model: X-200 (v1.2)"],
]
FOOTERS = [[], ["", ""], ["End of data"], ["", "Checksum: 4F2A"]]


def random_file(rng):
    """Return a table in a random dialect, with the axis, values and names that went into it."""

    def pick(choices):
        return choices[rng.integers(len(choices))]

    n, width = int(rng.integers(20, 120)), int(rng.integers(1, 5))
    separator, decimal, quote = pick([",", ";", "\t", " ", "|"]), pick(".,"), pick(["", "", '"', "'"])
    quote = '"' if separator == decimal else quote
    form = pick(["{!r}", "{:.5f}", "{:.2f}", "{:+.6E}"])
    values = rng.normal(pick([0, 5, -300]), pick([1, 40]), (n, width))
    axis = np.arange(n) * pick([0.25, -0.5, 2.0]) + pick([0.0, 400.0]) if rng.random() < 0.7 else None
    cells = [[form.format(float(value)) for value in row] for row in values]
    if width > 1 or axis is not None:
        for row in rng.integers(0, n, pick([0, 0, 3])):
            cells[row][rng.integers(width)] = pick(["NaN", "NA"] if separator == " " else ["", "NaN", "#N/A"])
    values = np.array([[float(cell) if cell[-1:].isdigit() else np.nan for cell in row] for row in cells])
    if axis is not None:
        cells = [[repr(float(x)), *row] for x, row in zip(axis, cells, strict=True)]
    names = [f"Température{index}" for index in range(width)] if rng.random() < 0.7 else None
    table = [[cell.replace(".", decimal) for cell in row] for row in cells]
    if names:
        lead = ["time"] if axis is not None else []
        units = [["s"] * len(lead) + ["°C"] * width] if rng.random() < 0.3 else []
        table = [lead + names, *units, *table]
    glue = separator + pick(["", "", " "])
    tail = separator if separator != " " and rng.random() < 0.2 else ""
    lines = [glue.join(quote + cell + quote for cell in row) + tail for row in table]
    if rng.random() < 0.3:
        lines.insert(
            len(lines) - int(rng.integers(1, n)), pick(["# lamp changed", "operator paused the run"])
        )
    text = pick(["\n", "\r\n", "\r"]).join(pick(PREAMBLES) + lines + pick(FOOTERS))
    return text.encode(pick(ENCODINGS)), axis, values, names


@pytest.mark.parametrize("seed", range(4))
def test_a_table_in_any_dialect_reads_back_the_same(seed):
    rng = np.random.default_rng(seed)
    for _ in range(50):
        content, axis, values, names = random_file(rng)
        data = read_measurements(content)
        np.testing.assert_array_equal(
            np.column_stack([c.values for c in data.signals]), values, repr(content)
        )
        assert data.axis is None if axis is None else np.array_equal(data.axis.values, axis), content
        assert names is None or [column.name for column in data.signals] == names, content


def binary_samples():
    values = np.random.default_rng(0).normal(0, 0.1, (24, 2))
    files = [io.BytesIO() for _ in range(6)]
    np.save(files[0], values)
    soundfile.write(files[1], values, 8000, format="WAV")
    savemat(
        files[2], {"v": values, "s": {"a": values[:, 0], "name": "x"}, "c": np.array([values, 1], object)}
    )
    savemat(files[3], {"v": values}, do_compression=True)
    savemat(files[4], {"v": values}, format="4")
    book = openpyxl.Workbook()
    for row in values.tolist():
        book.active.append(row)
    book.save(files[5])
    return [file.getvalue() for file in files]


def damaged(content, rng):
    data = bytearray(content)
    for _ in range(rng.integers(1, 6)):
        place = int(rng.integers(len(data) if rng.random() < 0.5 else min(len(data), 300)))
        choice = rng.integers(4)
        if choice == 0:
            data[place] = rng.integers(256)
        elif choice == 1:
            data[place] = rng.choice(list(b"\0\1\n\r\t ,;.\"'-:/#e19"))
        elif choice == 2:
            del data[place + 1 : place + int(rng.integers(30))]
        elif rng.random() < 0.3:
            del data[place + 1 :]
    return bytes(data)


def arbitrary(rng, samples):
    words = [
        "1",
        "23",
        "0.5",
        "-",
        ",",
        ";",
        "\t",
        " ",
        "\n",
        "\n",
        '"',
        "'",
        "t",
        "nan",
        "1e308",
        "12:30",
        "é",
        "#",
    ]
    words += ["2020-01-02", "1/2/03", "[", "]", "V", "-1e308"]
    choice = rng.integers(5)
    if choice == 0:
        return rng.bytes(int(rng.integers(0, 200)))
    if choice == 1:
        return "".join(rng.choice(rng.choice(words, 8), rng.integers(1, 200))).encode()
    return damaged(random_file(rng)[0] if choice == 2 else samples[rng.integers(len(samples))], rng)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(4))
def test_arbitrary_bytes_give_a_table_or_the_readers_error(seed):
    rng, samples = np.random.default_rng(seed), binary_samples()
    outcomes = set()
    for _ in range(150):
        try:
            data = read_measurements(arbitrary(rng, samples))
        except ReadError as error:
            outcomes.add("error" if len(str(error).splitlines()) == 1 else "several lines")
        else:
            outcomes.add("table")
            assert {len(column.values) for column in data.columns} == {data.rows}
            assert all(np.isfinite(column.bridged()).all() for column in data.signals)
    assert outcomes == {"table", "error"}
