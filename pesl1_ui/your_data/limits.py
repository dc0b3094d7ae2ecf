"""How much the page takes on, and where it does the work. The operator sets `server.maxUploadSize` alone.

Memory goes with the number of samples rather than with a file's size: two bytes of a WAV file become eight
in an array and forty in the CSV. So every limit is in proportion to that one setting.
"""

import streamlit as st

from pesl1_files.reader import may_unpack
from pesl1_files.request import MB, Limits

from ..server.jobs import Lane

_SAMPLES_PER_MB = 42_000  # 2^21 and a little more at 50 MB
_CELLS_PER_SAMPLE = 8
_FULL_COLUMNS_AT_A_TIME = 2
_UNPACKED_PER_BYTE = 4
_COLUMNS = 256

FOR_A_LARGER_FILE = (
    "For a file that is too large, upload a part of it, or run `pesl1 denoise FILE -o OUT` on your own computer, "
    "which takes far more."
)

# Up to the first of each pair, work is done sooner than a process starts. Up to the second, it is short.
_LIGHT_BYTES, _SHORT_BYTES = 2**17, 2**19
_LIGHT_SAMPLES, _SHORT_SAMPLES = 2**14, 2**16


def in_force() -> Limits:
    return for_upload_size(st.get_option("server.maxUploadSize"))


def for_upload_size(megabytes: int) -> Limits:
    size, samples = megabytes * MB, megabytes * _SAMPLES_PER_MB
    return Limits(size, _UNPACKED_PER_BYTE * size, samples, _COLUMNS, _CELLS_PER_SAMPLE * samples)


def samples_at_a_time() -> int:
    """The most samples to denoise and download, over all chosen columns."""
    return _FULL_COLUMNS_AT_A_TIME * in_force().samples


def lane_to_read(content: bytes) -> Lane | None:
    """The queue in which to read a file; None to read it at once."""
    if may_unpack(content):  # to far more than its size
        return Lane.SHORT if len(content) <= _LIGHT_BYTES else Lane.LARGE
    if len(content) <= _LIGHT_BYTES:
        return None
    return Lane.SHORT if len(content) <= _SHORT_BYTES else Lane.LARGE


def lane_for(samples: int) -> Lane | None:
    """The queue in which to denoise or write so many samples; None to do it at once."""
    if samples <= _LIGHT_SAMPLES:
        return None
    return Lane.SHORT if samples <= _SHORT_SAMPLES else Lane.LARGE
