"""The CSV output."""

import io

import numpy as np
import pytest

from pesl1_core import read_measurements
from pesl1_files import Column
from pesl1_files.writing import csv_chunks


def test_a_wide_table_is_written_in_small_chunks():
    values = np.random.default_rng(0).normal(size=2**16)
    chunks = csv_chunks(None, [(Column(n, f"c{n}", "", values), -values) for n in range(780)])
    start = [next(chunks) for _ in range(4)]
    assert max(map(len, start)) < 2**20
    table = np.genfromtxt(b"".join(start).splitlines(), delimiter=",", names=True)
    np.testing.assert_array_equal(table["c779_denoised"], -values[: len(table)])


def test_complex_samples_are_written_as_two_columns():
    samples = np.random.default_rng(0).normal(size=(40, 2)) @ [1, 1j]
    samples[3] = np.nan
    np.save(file := io.BytesIO(), samples)
    (column,) = read_measurements(file.getvalue()).signals
    assert (column.values.dtype, column.missing) == (np.complex128, 1)
    np.testing.assert_array_equal(column.restore(column.bridged()), samples)
    text = b"".join(csv_chunks(None, [(column, 2 * column.values)]))
    table = np.genfromtxt(text.splitlines(), delimiter=",", skip_header=1)
    assert text.decode().split()[0].split(",") == [
        f"column_1_{end}" for end in ("real", "imag", "denoised_real", "denoised_imag")
    ]
    assert np.isnan(table[3]).all()
    np.testing.assert_array_equal(table[:, 2:] @ [1, 1j], 2 * samples)


@pytest.mark.parametrize(
    ("head", "row", "header"),
    [
        ("Time,Load\ns,kN\n", "{},{}\n", "Time (s),Load (kN),Load_denoised (kN)"),
        ("Time,Load\n", "{},{} kN\n", "Time,Load (kN),Load_denoised (kN)"),
        ("Time (s),Load (kN)\n", "{},{}\n", "Time (s),Load (kN),Load (kN)_denoised"),
        ("Sample rate: 5 Hz\nLoad\n", "{1}\n", "time,Load,Load_denoised"),
    ],
)
def test_the_header_keeps_the_files_units_and_adds_none(head, row, header):
    data = read_measurements((head + "".join(row.format(n / 4, n % 7 + 0.5) for n in range(30))).encode())
    (column,) = data.signals
    assert next(csv_chunks(data.axis, [(column, column.values)])).decode().strip() == header
