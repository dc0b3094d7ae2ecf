"""Unpack and check a version 5 .mat file before SciPy reads it.

SciPy trusts the sizes and type codes in a file: a wrong one can claim gigabytes or crash the interpreter.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice

from ..model import ReadError
from ..request import Limits

HEADER_BYTES = 128
MATRIX, COMPRESSED = 14, 15
DATA_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
CELL, STRUCT, OBJECT = 1, 2, 3
# How many parts come before the items: flags, shape, name, and then a class's name and the fields' names.
HEADINGS = {CELL: 3, STRUCT: 5, OBJECT: 6}
NUMERIC_CLASSES = range(6, 16)
COMPLEX_FLAG = 0x800
MAX_NESTING = 20  # SciPy recurses for each struct inside another, and real files nest only a handful
MAX_ARRAYS = 100_000  # each costs SciPy a Python object, and this many take seconds

Element = tuple[int, memoryview]
Pieces = list[bytes | memoryview]


def checked_copy(content: bytes, limits: Limits) -> bytes:
    """Return the file uncompressed, with text, sparse arrays, functions and opaque objects left empty."""
    order = {b"IM": "<", b"MI": ">"}.get(content[126:HEADER_BYTES])
    if order is None:
        raise _damaged()
    pieces: Pieces = [content[:116] + bytes(8) + content[124:HEADER_BYTES]]
    unpacked, checker = 0, _Checker(order)
    for kind, body in checker.elements(memoryview(content)[HEADER_BYTES:]):
        if kind == COMPRESSED:
            inflated = zlib.decompressobj().decompress(body, limits.unpacked_bytes - unpacked + 1)
            unpacked += len(inflated)
            limits.check_unpacked(unpacked)
            kind, body = next(checker.elements(memoryview(inflated)))
        if array := checker.array(kind, body, depth=0):
            pieces += checker.tagged(MATRIX, array)
    return b"".join(pieces)


def _damaged() -> ReadError:
    return ReadError("The .mat file is truncated or damaged.")


class _Checker:
    def __init__(self, order: str) -> None:
        self.order, self.arrays = order, 0

    def elements(self, data: memoryview) -> Iterator[Element]:
        """Yield the type and content of each tagged element."""
        place = 0
        while place < len(data):
            kind, size = struct.unpack_from(self.order + "II", data, place)
            if kind >> 16:  # up to four bytes, packed into the tag
                kind, size, start, place = kind & 0xFFFF, kind >> 16, place + 4, place + 8
            else:
                start = place + 8
                place = start + size + (0 if kind == COMPRESSED else -size % 8)
            if start + size > min(place, len(data)):
                raise _damaged()
            yield kind, data[start : start + size]

    def tagged(self, kind: int, pieces: Pieces) -> Pieces:
        """Write an element again, with its true size."""
        size = sum(map(len, pieces))
        return [struct.pack(self.order + "II", kind, size), *pieces, bytes(-size % 8)]

    def array(self, kind: int, matrix: memoryview, depth: int) -> Pieces:
        """Copy an array that holds exactly the parts that its class and shape promise."""
        self.arrays += 1
        if self.arrays > MAX_ARRAYS or depth > MAX_NESTING:
            raise ReadError(
                f"The .mat file has over {MAX_ARRAYS:,} arrays, or nests them over {MAX_NESTING} deep."
            )
        if kind != MATRIX:
            raise _damaged()
        parts = list(islice(self.elements(matrix), MAX_ARRAYS + 6))
        flags = struct.unpack(self.order + "II", parts[0][1])[0] if parts else 0
        array_class = flags & 0xFF
        if array_class not in (*HEADINGS, *NUMERIC_CLASSES):
            return []
        sizes = struct.unpack(f"{self.order}{len(parts[1][1]) // 4}i", parts[1][1])
        count, heading = math.prod(sizes), HEADINGS.get(array_class, 0)
        if len(sizes) < 2 or min(sizes) < 0 or count > len(matrix):
            raise _damaged()
        if array_class in NUMERIC_CLASSES:
            count, heading = 0, 5 if flags & COMPLEX_FLAG else 4
        elif array_class != CELL:
            count *= len(parts[heading - 1][1]) // struct.unpack(self.order + "i", parts[heading - 2][1])[0]
        if len(parts) != heading + count or not DATA_TYPES.issuperset(kind for kind, _ in parts[:heading]):
            raise _damaged()
        pieces = [piece for kind, body in parts[:heading] for piece in self.tagged(kind, [body])]
        for kind, body in parts[heading:]:
            pieces += self.tagged(MATRIX, self.array(kind, body, depth + 1))
        return pieces
