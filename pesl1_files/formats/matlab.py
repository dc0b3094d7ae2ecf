"""MATLAB's .mat files, up to version 7."""

import io
import struct
from collections.abc import Iterator

import numpy as np

from ..model import Found
from ..request import Limits, Overrides
from .arrays import NUMBER_KINDS, read_variables
from .matlab_check import checked_copy

# A version 4 type code has the byte order in its thousands, the precision in its tens, and 1 for text.
VERSION_4_TYPES = {"<": range(52), ">": range(1000, 1052)}


def is_mat(content: bytes) -> bool:
    """Recognise a .mat file. Version 4, which some oscilloscopes still write, has no signature."""
    if content.startswith(b"MATLAB 5.0 MAT-file") or content[124:128] in (b"\0\1IM", b"\1\0MI"):
        return True
    return len(content) >= 24 and any(_is_version_4(content, order) for order in VERSION_4_TYPES)


def _is_version_4(content: bytes, order: str) -> bool:
    kind, rows, columns, imaginary, name_size = struct.unpack_from(order + "5i", content)
    plausible = (
        kind in VERSION_4_TYPES[order] and kind % 10 < 2 and imaginary in (0, 1) and 1 < name_size < 66
    )
    return plausible and min(rows, columns) > 0 and content[20 : 19 + name_size].isascii()


def read_mat(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read the longest arrays, also inside structs, objects and cells, or the variable that is asked for."""
    from scipy.io import loadmat

    overrides.allow_only("a .mat file", "sheet", "transpose", "wrapped")
    variables = loadmat(io.BytesIO(content if 0 in content[:4] else checked_copy(content, limits)))
    found = dict(
        pair for name, value in variables.items() if name[:2] != "__" for pair in _arrays(name, value)
    )
    return read_variables(found, ".mat", overrides, limits)


def _arrays(name: str, value: object) -> Iterator[tuple[str, np.ndarray]]:
    """Yield every numeric array under a variable, with its MATLAB path."""
    if not isinstance(value, np.ndarray):
        return
    if value.dtype.kind in NUMBER_KINDS:
        yield name, value
    elif value.dtype.hasobject:
        for index, item in enumerate(value.ravel(order="F"), start=1):
            path = f"{name}({index})" if value.size > 1 else name
            for field in value.dtype.names or ():
                yield from _arrays(f"{path}.{field}", item[field])
            yield from _arrays(path, item)
