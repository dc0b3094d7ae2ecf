"""EDF and BDF recordings of EEG, ECG and sleep."""

import re
from functools import partial
from typing import Any

import numpy as np

from ..model import Field, Found, Layout, ReadError, Table
from ..phrases import listed, quoted
from ..request import Limits, Overrides

SIGNATURE = rb"(?s)(?:0 {7}|\xffBIOSEMI).{160}\d\d\D\d\d\D\d\d.{8}[ \d]{8}"
RECORD_COUNT_BYTES = slice(236, 244)


def is_edf(content: bytes) -> bool:
    """Recognise the version, the date and the header's size, each in its place."""
    return bool(re.match(SIGNATURE, content[:256])) and b"\n" not in content[:256]


def read_edf(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Make a table of the channels of each sampling rate, in their physical units."""
    import edfio

    format_name, read = ("EDF", edfio.read_edf) if content[:1] == b"0" else ("BDF", edfio.read_bdf)
    overrides.allow_only(f"{format_name} files")
    limits.check_cells(len(content) // (2 if format_name == "EDF" else 3))
    recording = read(content, header_encoding="latin-1")
    if recording.num_data_records < (stated := int(content[RECORD_COUNT_BYTES])):
        raise ReadError(
            f"The {format_name} file is truncated: it has {recording.num_data_records:,} of its {stated:,} records."
        )
    by_rate: dict[float, list[Any]] = {}
    for signal in recording.signals:
        by_rate.setdefault(signal.sampling_frequency, []).append(signal)
    if not by_rate or not recording.num_data_records:
        raise ReadError(f"The {format_name} file holds no samples.")
    is_broken = recording.reserved.endswith("+D") and not recording.is_continuous
    notices = ["The recording has pauses, which the time axis leaves out."] if is_broken else []
    found = []
    for rate, signals in by_rate.items():
        rows = signals[0].samples_per_data_record * recording.num_data_records
        title = f"{listed([quoted(signal.label) for signal in signals], most=3)} at {rate:g} Hz"
        found.append(Found(title, rows, partial(_table, signals, rows, Layout(format_name), notices, limits)))
    return found


def _table(signals: list[Any], rows: int, layout: Layout, notices: list[str], limits: Limits) -> Table:
    limits.check_shape(rows, len(signals))
    rate = signals[0].sampling_frequency
    fields = [Field(0, "time", np.arange(rows) / rate, unit="s")]
    for number, signal in enumerate(signals, start=1):
        fields.append(Field(number, signal.label, np.array(signal.data, float), signal.physical_dimension))
    return Table(fields, layout, notices, rate=rate)
