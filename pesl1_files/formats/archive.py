"""The files inside a .gz or .zip file."""

import gzip
import io
import zipfile

from ..model import ReadError
from ..request import MB, Limits

MOST_FILES = 200  # each is read in full to list its tables
ENCRYPTED = 1  # a flag of the zip format


def gunzip(content: bytes, limits: Limits) -> bytes:
    """Unpack a .gz file, stopping at the limit whatever size it states."""
    unpacked = io.BytesIO()
    with gzip.open(io.BytesIO(content)) as file:
        while piece := file.read(MB):
            unpacked.write(piece)
            limits.check_unpacked(unpacked.tell())
    return unpacked.getvalue()


def members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    """List an archive's files, without the hidden ones that macOS adds."""
    files = [each for each in archive.infolist() if not each.filename.rpartition("/")[2].startswith(".")]
    return [each for each in files if not each.is_dir()]


def data_members(archive: zipfile.ZipFile, limits: Limits) -> list[zipfile.ZipInfo]:
    """List the files that may hold samples. A phone app describes its device and clock in a folder `meta`."""
    files = [each for each in members(archive) if "meta" not in each.filename.split("/")[:-1]]
    files = files or members(archive)
    if not 0 < len(files) <= MOST_FILES:
        raise ReadError(f"The zip archive holds {len(files):,} files, and 1 to {MOST_FILES} can be read.")
    if any(each.flag_bits & ENCRYPTED for each in files):
        raise ReadError("The zip archive is protected by a password. Unpack it first.")
    limits.check_unpacked(sum(each.file_size for each in files))  # zipfile reads no more than is stated
    return files


def unzip(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Unpack one file in pieces, as `read` without a size would inflate it all before checking its length."""
    with archive.open(member) as file:
        return b"".join(iter(lambda: file.read(MB), b""))
