"""The two headers that releases have written for a file with units. This module never changes.

Releases up to b15b066 left the units out, and b434ab2 put them after the names. Both lists are what those
releases printed for this file.
"""

import subprocess
import sys
from pathlib import Path

import pytest

UNITS_ROW = "Time,Load\n(s),(kN)\n" + "".join(f"{row / 10},{row * 7 % 11}.5\n" for row in range(64))
UNITS_IN_CELLS = "Time,Load\n" + "".join(f"{row / 10} s,{row * 7 % 11}.5 kN\n" for row in range(64))
UNITS_IN_NAMES = UNITS_ROW.replace("Time,Load\n(s),(kN)", "Time (s),Load (kN)")


def header(text, *flags):
    command = [sys.executable, "-m", "pesl1_core", "denoise", "-", "--method", "universal", *flags]
    printed = subprocess.check_output(command, input=text, text=True, cwd=Path(__file__).parents[1])
    return printed.partition("\n")[0]


def test_the_header_of_b434ab2_is_the_default():
    assert header(UNITS_ROW) == "Time (s),Load (kN),Load_denoised (kN)"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (UNITS_ROW, "Time,Load,Load_denoised"),
        (UNITS_IN_CELLS, "Time,Load,Load_denoised"),
        (UNITS_IN_NAMES, "Time (s),Load (kN),Load (kN)_denoised"),
    ],
    ids=["a row of units", "units in the cells", "units in the names"],
)
def test_no_units_gives_the_header_of_b15b066(text, expected):
    assert header(text, "--no-units") == expected
