"""The result as the bytes of a file. Large ones are made in a worker, so nothing here imports Streamlit."""

import io
from collections.abc import Callable, Sequence

from pesl1_core.validation import Array
from pesl1_files.formats.wav import wav_bytes
from pesl1_files.model import Axis, Column, Measurements
from pesl1_files.writing import csv_chunks, extra_columns

Pairs = Sequence[tuple[Column, Array]]
Progress = Callable[[float], None]


def csv_file(
    axis: Axis | None,
    pairs: Pairs,
    intervals: Sequence[tuple[Array, Array] | None],
    noisy: Sequence[Array | None],
    mark_filled: bool,
    progress: Progress = lambda done: None,
) -> bytes:
    """A column keeps its measured values. Where noise was added, what was denoised is NAME_noisy."""
    extras = [
        ({} if added is None else {"noisy": added})
        | extra_columns(column, denoised, interval, mark_filled=mark_filled)
        for (column, denoised), interval, added in zip(pairs, intervals, noisy, strict=True)
    ]
    file, lines, rows = io.BytesIO(), 0, len(pairs[0][1])
    for chunk in csv_chunks(axis, pairs, extras):
        file.write(chunk)
        lines += chunk.count(b"\n")
        progress(min(lines / rows, 1.0))
    return file.getvalue()


def wav_file(data: Measurements, pairs: Pairs, progress: Progress = lambda done: None) -> bytes:
    content, _clipped = wav_bytes(data, pairs)
    progress(1.0)
    return content
