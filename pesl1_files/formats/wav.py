"""WAV files, in and out."""

import io
import struct
from collections.abc import Sequence

import numpy as np

from ..array_types import Array
from ..model import Column, Found, Layout, Measurements, ReadError
from ..request import Limits, Overrides
from .audio import FRAMES_PER_BLOCK, read_audio, recording

PCM_BITS = {"PCM_U8": 8, "PCM_16": 16, "PCM_24": 24, "PCM_32": 32}
# Programs that stream a recording cannot know its length, and write a size at least this large.
UNKNOWN_SIZE = 0x7FFF0000
PCM, FORMAT_BYTES = 1, 40
WRITABLE = (*PCM_BITS, "FLOAT", "DOUBLE", "ULAW", "ALAW")


def read_wav(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read each channel as a column, with full scale at 1, against time in seconds."""
    if len(content) >= 12 and content[8:12] != b"WAVE":
        raise ReadError("The file is a RIFF container, such as AVI or WebP, and not WAV audio.")
    chunks = _chunks(content)
    if not _is_pcm_64(chunks.get(b"fmt ", b""), _byte_order(content)):
        return read_audio(content, overrides, limits, "WAV")
    from scipy.io import wavfile  # libsndfile stops at 32-bit integers

    rate, levels = wavfile.read(io.BytesIO(content))
    layout = Layout("WAV", rate=rate, depth="PCM_64")
    return [recording(levels.reshape(len(levels), -1) / 2.0**63, layout, overrides, limits)]


def _byte_order(content: bytes) -> str:
    return ">" if content.startswith(b"RIFX") else "<"


def _chunks(content: bytes) -> dict[bytes, bytes]:
    """Return the start of each chunk before the samples.

    Refuses a file that ends before its samples do, which libsndfile would shorten without a word.
    """
    chunks: dict[bytes, bytes] = {}
    place = 12
    while place + 8 <= len(content):
        name, size = struct.unpack_from(_byte_order(content) + "4sI", content, place)
        place += 8
        if name == b"data":
            if b"ds64" in chunks:  # RF64 keeps its sizes there
                (size,) = struct.unpack_from("<Q", chunks[b"ds64"], 8)
            elif size >= UNKNOWN_SIZE:
                size = 0
            if (present := len(content) - place) < size:
                raise ReadError(
                    f"The WAV file is truncated: it has {present:,} of its {size:,} bytes of audio."
                )
            return chunks
        chunks[name] = content[place : place + min(size, FORMAT_BYTES)]
        place += size + size % 2
    raise ReadError("The WAV file is truncated or damaged: its samples are missing.")


def _is_pcm_64(form: bytes, order: str) -> bool:
    coding, bits, extended_coding = struct.unpack_from(order + "H12xH8xH", form.ljust(FORMAT_BYTES, b"\0"))
    return bits == 64 and PCM in (coding, extended_coding)


def wav_bytes(data: Measurements, results: Sequence[tuple[Column, Array]]) -> tuple[bytes, int]:
    """Write a recording again, at its own rate and depth, with some channels replaced by `results`.

    A coding that loses detail, such as MP3, becomes 16-bit PCM, and 64-bit PCM becomes 64-bit floats.
    Also returns how many samples were clipped to full scale, so that they do not wrap around.
    """
    import soundfile

    denoised = {column.number: signal for column, signal in results}
    channels = [denoised.get(column.number, column.values) for column in data.columns]
    depth = str(data.layout.depth) if data.layout.depth in WRITABLE else "PCM_16"
    depth = "DOUBLE" if data.layout.depth == "PCM_64" else depth
    file, clipped = io.BytesIO(), 0
    with soundfile.SoundFile(file, "w", data.layout.rate, len(channels), depth, format="WAV") as sound:
        for start in range(0, data.rows, FRAMES_PER_BLOCK):
            samples: np.ndarray = np.column_stack(
                [each[start : start + FRAMES_PER_BLOCK] for each in channels]
            )
            if depth not in ("FLOAT", "DOUBLE"):
                samples, beyond = _as_integers(samples, PCM_BITS.get(depth, 16))
                clipped += beyond
            sound.write(samples)
    return file.getvalue(), clipped


def _as_integers(samples: Array, bits: int) -> tuple[np.ndarray, int]:
    top = 2 ** (bits - 1)
    levels = np.rint(np.nan_to_num(samples) * top)
    beyond = int(((levels < -top) | (levels >= top)).sum())
    return np.clip(levels, -top, top - 1).astype(np.int32) << (32 - bits), beyond
