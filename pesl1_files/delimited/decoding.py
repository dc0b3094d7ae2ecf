"""From a text file's bytes to UTF-8 with plain line ends."""

import codecs
import re

from ..model import ReadError
from ..phrases import READABLE

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gbk", "cp949", "big5"]
CONTROLS = bytes(code for code in range(32) if code not in b"\t\n\r")
CONTROLS_TO_SPACES = bytes.maketrans(CONTROLS, b" " * len(CONTROLS))
BINARY_MESSAGE = f"The file is binary, in none of the readable formats ({READABLE}). Export it as text."
NOT_ASCII = bytes(range(128, 256))
# This many bytes are examined at each end of a file, because binary samples may follow a header of text.
SAMPLED_BYTES = 2**16
# A file is binary if more than this share of its bytes are control characters. Of random bytes, a tenth are.
MAX_CONTROL_SHARE = 0.01
# A file may be binary if less than this share of its bytes end a line. Of random bytes, 0.8 % do.
MIN_LINE_END_SHARE = 0.01
# In UTF-16, every other byte of a Latin letter or a digit is zero. This share of all bytes allows for some
# letters of other scripts.
MIN_ZERO_SHARE_OF_UTF16 = 0.35
# The bytes between those are hardly ever zero.
MAX_ZERO_SHARE_OF_LOW_BYTES = 0.02
# Text may have this share of zero bytes, which is one after each short line.
MAX_PADDING_ZERO_SHARE = 0.15
# A file may be binary if more than this share of its bytes are not ASCII. Of random bytes, half are not.
MAX_NON_ASCII_SHARE = 0.3


def to_utf8(content: bytes, encoding: str | None) -> tuple[bytes, str, list[str]]:
    """Return the text as UTF-8 with a line feed after each line, the encoding it had, and notices."""
    notices: list[str] = []
    encoding = encoding or _wide_encoding(content)
    if encoding:
        content = _transcode(content, encoding)
    content = content.removeprefix(codecs.BOM_UTF8)
    _refuse_binary(content)
    if not encoding:
        content, encoding, notices = _from_narrow(content)
    return _tidy(content), encoding, notices


def _wide_encoding(content: bytes) -> str | None:
    """Recognise UTF-16 and UTF-32 by their mark, or UTF-16 by the zero half of each digit."""
    for mark, name in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return name
    head = content[:SAMPLED_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > MIN_ZERO_SHARE_OF_UTF16 * len(head) and min(
        even, odd
    ) < MAX_ZERO_SHARE_OF_LOW_BYTES * len(head):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _transcode(content: bytes, encoding: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except UnicodeError as error:
        place = f" at byte {error.start:,}" if isinstance(error, UnicodeDecodeError) else ""
        raise ReadError(
            f"The file is not valid {encoding}{place}: it is truncated, binary or in another encoding."
        ) from None


def _refuse_binary(content: bytes) -> None:
    # Loggers pad with runs of zero bytes, and terminals colour with escapes: neither makes a file binary.
    ends = content[:SAMPLED_BYTES] + content[max(SAMPLED_BYTES, len(content) - SAMPLED_BYTES) :]
    head = re.sub(rb"\0+", b"\0", ends.rstrip(b"\0\x1a")).replace(b"\x1b[", b"")
    controls = len(head) - len(head.translate(None, CONTROLS))
    zeros = head.count(0)
    if (
        not head
        or controls - zeros > 2 + MAX_CONTROL_SHARE * len(head)
        or zeros > 2 + MAX_PADDING_ZERO_SHARE * len(head)
    ):
        raise ReadError(BINARY_MESSAGE if content else "The file is empty.")


def _refuse_packed_numbers(content: bytes) -> None:
    """Refuse raw binary samples that happen to have no control bytes.

    They have more bytes beyond ASCII than digits, and hardly any line ends, which no table in a code page has.
    """
    sample = content[:SAMPLED_BYTES] + content[-SAMPLED_BYTES:]
    foreign, digits = (len(sample) - len(sample.translate(None, kind)) for kind in (NOT_ASCII, b"0123456789"))
    line_ends = sample.count(b"\n") + sample.count(b"\r")
    if foreign > max(digits, MAX_NON_ASCII_SHARE * len(sample)) and line_ends < MIN_LINE_END_SHARE * len(
        sample
    ):
        raise ReadError(BINARY_MESSAGE)


def _from_narrow(content: bytes) -> tuple[bytes, str, list[str]]:
    """Decode 8-bit text: as UTF-8 if it is valid, or else in the likeliest code page."""
    try:
        content.decode()
    except UnicodeDecodeError:
        _refuse_packed_numbers(content)
        encoding = _code_page(content)
        notice = f"The file is not UTF-8, and was read as {encoding}. If names look wrong, set the encoding."
        return content.decode(encoding, errors="replace").encode(), encoding, [notice]
    return content, "utf-8", []


def _code_page(content: bytes) -> str:
    """Guess a legacy encoding from the words that are not ASCII. No guess can change a digit."""
    from charset_normalizer import from_bytes

    pieces = re.split(
        rb"[\r\n\t,;]", content[: 8 * SAMPLED_BYTES] + b"\n" + content[8 * SAMPLED_BYTES :][-SAMPLED_BYTES:]
    )
    words = b" ".join(dict.fromkeys(piece for piece in pieces if not piece.isascii()))[:SAMPLED_BYTES]
    as_utf8 = words.decode(errors="replace")
    broken = as_utf8.count("\ufffd")
    if sum(not letter.isascii() for letter in as_utf8) >= 2 * broken > 0 and broken <= 2:
        return "utf-8"  # with a letter cut off at either end
    # Lone signs among Latin letters (°C, µm, é) are too little for statistics, and nearly always Western.
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]|(?:[\x81-\x9f].){2}", words):
        return "cp1252"
    best = from_bytes(words, cp_isolation=CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def _tidy(content: bytes) -> bytes:
    if b"\x1b" in content:
        content = re.sub(rb"\x1b\[[0-9;]*[A-Za-z]", b"", content)
    if b"\r" in content:  # twice, as a Windows program may have turned each CR LF into CR CR LF
        content = content.replace(b"\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    if not content.isascii():
        content = content.replace(codecs.BOM_UTF8, b"")
    content = content.translate(CONTROLS_TO_SPACES)
    return content if content.endswith(b"\n") else content + b"\n"
