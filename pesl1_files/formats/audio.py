"""Sound, through libsndfile: FLAC, Ogg, MP3, and the samples of a WAV file."""

import io

import numpy as np

from ..array_types import Array
from ..model import Field, Found, Layout, ReadError, Table
from ..request import Limits, Overrides
from .arrays import array_fields

# A shorter sound is called truncated. The margin is there because an MP3 file's length may be an estimate.
MIN_SHARE_OF_STATED_LENGTH = 0.95
UNKNOWN_LENGTH = 2**63 - 1  # what libsndfile reports for a stream that was written to a pipe
FRAMES_PER_BLOCK = 2**16
OGG_HEADER_BYTES, OGG_FLAGS_OFFSET, OGG_LAST_PAGE_FLAG = 27, 5, 4


def read_audio(content: bytes, overrides: Overrides, limits: Limits, format_name: str) -> list[Found]:
    """Read each channel as a column, with full scale at 1, against time in seconds."""
    import soundfile

    with soundfile.SoundFile(io.BytesIO(content)) as file:
        file.seekable = lambda: False  # or soundfile seeks after each read, which fails at an unknown end
        stated = 0 if file.frames == UNKNOWN_LENGTH else file.frames
        blocks, frames = [np.empty((0, file.channels))], 0
        while len(block := file.read(FRAMES_PER_BLOCK, always_2d=True)):
            blocks.append(block)
            frames += len(block)
            limits.check_sound(frames, file.channels, file.samplerate)
        layout = Layout(format_name, rate=file.samplerate, depth=file.subtype)
    samples = np.concatenate(blocks)
    blocks.clear()
    found = recording(samples, layout, overrides, limits)
    if frames < MIN_SHARE_OF_STATED_LENGTH * stated or (
        format_name == "Ogg" and not _ends_its_stream(content)
    ):
        return [found.noting(f"The {format_name} file seems to be truncated after {frames:,} samples.")]
    return [found]


def _ends_its_stream(content: bytes) -> bool:
    """Tell whether an Ogg file's last page is whole, and flagged as the last."""
    page = content[content.rfind(b"OggS\0") :].ljust(OGG_HEADER_BYTES, b"\xff")
    body = (
        OGG_HEADER_BYTES + page[OGG_HEADER_BYTES - 1]
    )  # the header ends in a count of the sizes that follow
    return bool(page[OGG_FLAGS_OFFSET] & OGG_LAST_PAGE_FLAG) and len(page) >= body + sum(
        page[OGG_HEADER_BYTES:body]
    )


def recording(samples: Array, layout: Layout, overrides: Overrides, limits: Limits) -> Found:
    """Make the table of a sound, which has a channel in each column."""
    overrides.allow_only(f"{layout.format} audio")
    if overrides.axis:
        raise ReadError("A sound's axis is its time. Leave the axis setting out, or set it to 0 for none.")
    if not len(samples) or not layout.rate:
        raise ReadError(f"The {layout.format} file holds no samples.")
    channels = {f"channel_{number}": channel for number, channel in enumerate(samples.T, start=1)}
    time = Field(0, "time", np.arange(len(samples)) / layout.rate, unit="s")
    return Found.of(Table([time, *array_fields(channels, False, limits)], layout, [], rate=layout.rate))
