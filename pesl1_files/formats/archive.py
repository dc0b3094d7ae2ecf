"""The files inside a .gz or .zip file."""

import io
import zipfile
from collections.abc import Iterator
from itertools import accumulate

from ..model import ReadError
from ..request import MB, Limits

MAX_FILES = 200  # each file of a zip archive is read in full to list its tables
PIECE_BYTES = 2**17  # small enough to stay in the processor's cache
MAX_DEFLATE_RATIO = 1032  # no byte of a .gz file can unpack to more bytes than this
ENCRYPTED_FLAG = 1


def gunzip(content: bytes, limits: Limits) -> bytes:
    """Unpack a .gz file, unless it would pass the limit.

    The size that the file states cannot be trusted: it is that of the last part alone, modulo 4 GB. So a file
    that could pass the limit is first unpacked only to be measured, which takes no memory.
    """
    if len(content) * MAX_DEFLATE_RATIO > limits.unpacked_bytes:
        for size in accumulate(map(len, _unpacked_pieces(content))):
            limits.check_unpacked(size)
    unpacked = io.BytesIO()
    unpacked.writelines(_unpacked_pieces(content))
    return unpacked.getvalue()


def _unpacked_pieces(content: bytes) -> Iterator[bytes]:
    from zlib_ng import (
        gzip_ng,  # five to fifteen times as fast as Python's gzip on a file that repeats itself
    )

    with gzip_ng.open(io.BytesIO(content)) as file:
        while piece := file.read(PIECE_BYTES):
            yield piece


def members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """List an archive's files, without the hidden ones that macOS adds."""
    files = [each for each in archive.infolist() if not each.filename.rpartition("/")[2].startswith(".")]
    return [each for each in files if not each.is_dir()]


def data_members(archive: zipfile.ZipFile, limits: Limits) -> list[zipfile.ZipInfo]:
    """List the files that may hold samples. A phone app describes its device and clock in a folder `meta`."""
    files = [each for each in members(archive) if "meta" not in each.filename.split("/")[:-1]]
    files = files or members(archive)
    if not 0 < len(files) <= MAX_FILES:
        raise ReadError(f"The zip archive holds {len(files):,} files, and 1 to {MAX_FILES} can be read.")
    if any(each.flag_bits & ENCRYPTED_FLAG for each in files):
        raise ReadError("The zip archive is protected by a password. Unpack it first.")
    limits.check_unpacked(sum(each.file_size for each in files))  # zipfile reads no more than is stated
    return files


def unzip(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Unpack one file in pieces, as `read` without a size would inflate it all before checking its length."""
    with archive.open(member) as file:
        return b"".join(iter(lambda: file.read(MB), b""))
