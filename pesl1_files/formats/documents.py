"""Documents and slides, which come in the same containers as workbooks but hold no measurements to read."""

import io
import zipfile

_OLE, _ZIP = b"\xd0\xcf\x11\xe0", b"PK\x03\x04"
_WORD, _POWERPOINT = "a Word document", "a PowerPoint presentation"

# A part that only such a file has: a member of a zip archive, or a stream of the older OLE container.
_MEMBERS = {"word/document.xml": _WORD, "ppt/presentation.xml": _POWERPOINT}
_STREAMS = {"WordDocument": _WORD, "PowerPoint Document": _POWERPOINT}
# An OpenDocument file states its type within its first bytes.
_TYPES = {b"opendocument.text": "a text document", b"opendocument.presentation": "a presentation"}
_TYPE_BYTES = 100


def kind_of(content: bytes) -> str:
    """What kind of document the file is, such as "a Word document"; empty if it is none."""
    if content.startswith(_OLE) and not _has_stream(content, "Workbook"):  # a workbook may embed a document
        return next((what for name, what in _STREAMS.items() if _has_stream(content, name)), "")
    if not content.startswith(_ZIP):
        return ""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = set(archive.namelist())
    except Exception:  # the archive's own reader will say what is wrong with it
        return ""
    found = [what for name, what in _MEMBERS.items() if name in names]
    return next(iter(found + [what for mark, what in _TYPES.items() if mark in content[:_TYPE_BYTES]]), "")


def _has_stream(content: bytes, name: str) -> bool:
    return name.encode("utf-16-le") in content
