"""The reader is a package of its own, and the core still offers what it exported."""

import subprocess
import sys
from pathlib import Path

import pytest

import pesl1_core.files
import pesl1_files
from pesl1_core.validation import MIN_LENGTH
from pesl1_files.model import MIN_SAMPLES


@pytest.mark.parametrize(
    "name", ["Axis", "Column", "Layout", "Measurements", "ReadError", "TableEntry", "read_measurements"]
)
def test_a_name_that_a_release_exported_is_the_readers_own(name):
    assert getattr(pesl1_core.files, name) is getattr(pesl1_files, name)


def test_the_reader_asks_for_as_many_samples_as_denoising_does():
    assert MIN_SAMPLES == MIN_LENGTH


def test_a_file_is_read_without_the_other_packages():
    code = (
        "import sys, pesl1_files; data = pesl1_files.read_measurements(b'1.5\\n2.5\\n' * 10); "
        "print(data.rows, {'pesl1_core', 'pesl1_ui'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[2], text=True)
    assert printed.strip() == "20 set()"
