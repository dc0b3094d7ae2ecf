"""NumPy's .npy and .npz files, and arrays as columns."""

import io
import math
import zipfile
from dataclasses import replace

import numpy as np
from numpy.lib import format as npy

from ..model import Field, Found, Layout, ReadError, Table
from ..phrases import listed, quoted
from ..request import Limits, Overrides
from ..tables import trend, vocabulary
from . import archive

NUMBER_KINDS = "biufc"


def read_npy(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read a vector, a matrix or a structured array."""
    overrides.allow_only("a .npy file", "transpose", "wrapped")
    array = _load(content, limits)
    if array.dtype.hasobject:
        raise ReadError("The .npy file holds pickled Python objects, which are never loaded. Save numbers.")
    if array.dtype.names:
        return read_variables(_by_field("", array), ".npy", overrides, limits)
    return [Found.of(_table({"": array}, Layout(".npy"), overrides.transpose, limits))]


def is_npz(file: zipfile.ZipFile) -> bool:
    """Tell whether a zip archive holds .npy files and nothing else."""
    return {member.filename[-4:] for member in archive.members(file)} == {".npy"}


def read_npz(file: zipfile.ZipFile, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read the longest arrays, or the one that is asked for."""
    overrides.allow_only("a .npz file", "sheet", "transpose", "wrapped")
    limits.check_unpacked(sum(member.file_size for member in file.infolist()))
    variables: dict[str, np.ndarray] = {}
    for member in archive.members(file):
        array, name = _load(archive.unzip(file, member), limits), member.filename.removesuffix(".npy")
        variables |= _by_field(f"{name}.", array) or {name: array}
    return read_variables(variables, ".npz", overrides, limits)


def _by_field(prefix: str, array: np.ndarray) -> dict[str, np.ndarray]:
    return {prefix + name: array[name] for name in array.dtype.names or ()}


def _load(content: bytes, limits: Limits) -> np.ndarray:
    """Return the array of a .npy file; empty objects for pickled ones, which are never loaded."""
    file = io.BytesIO(content)
    is_old = npy.read_magic(file) < (2, 0)
    shape, _, dtype = (npy.read_array_header_1_0 if is_old else npy.read_array_header_2_0)(file)
    if dtype.hasobject:
        return np.empty(2, object)
    needed, present = math.prod(shape) * dtype.itemsize, len(content) - file.tell()
    if needed > present:
        raise ReadError(f"The .npy file is truncated: it has {present:,} of its {needed:,} bytes of data.")
    limits.check_cells(math.prod(shape))
    return np.load(io.BytesIO(content), allow_pickle=False)


def read_variables(
    variables: dict[str, np.ndarray], format_name: str, overrides: Overrides, limits: Limits
) -> list[Found]:
    """Read the longest of some named arrays, or the one that is asked for. Single numbers are settings."""
    arrays = {name: array for name, array in variables.items() if array.size > 1}
    usable = {name: array for name, array in arrays.items() if _is_table(array)}
    if not usable:
        if numeric := [array for array in arrays.values() if array.dtype.kind in NUMBER_KINDS]:
            as_columns(max(numeric, key=np.size), None)
        raise ReadError(
            f"The {format_name} file holds no vector or matrix of numbers. Tables must be saved as arrays."
        )
    names = _chosen(usable, overrides)
    layout = Layout(format_name, sheet=overrides.sheet)
    table = _table({name: usable[name] for name in names}, layout, overrides.transpose, limits)
    if left_out := [quoted(name) for name in arrays if name not in names]:
        hint = " To read one, set the sheet to its name." if len(usable) > len(names) else ""
        table = table.noting(f"Arrays not read: {listed(left_out)}.{hint}")
    singles = [
        (name, each) for name, each in variables.items() if each.size == 1 and each.dtype.kind in "iuf"
    ]
    settings = tuple(f"{name.rpartition('.')[2]}: {each.item()!r}" for name, each in singles)
    return [Found.of(replace(table, preamble=settings))]


def _chosen(usable: dict[str, np.ndarray], overrides: Overrides) -> list[str]:
    """Return the names of the arrays to read, with an axis first."""
    if overrides.sheet is not None and overrides.sheet not in usable:
        choices = listed([quoted(name) for name in usable], most=12)
        raise ReadError(f"The file has no array {quoted(overrides.sheet)}. Choose from: {choices}.")
    lengths = {name: len(as_columns(array, overrides.transpose)) for name, array in usable.items()}
    length = lengths[overrides.sheet] if overrides.sheet else max(lengths.values())
    names = [name for name in usable if lengths[name] == length]
    axes = [name for name in names if _is_axis(name, usable[name])]
    return axes + [name for name in names if name not in axes and overrides.sheet in (None, name)]


def _is_table(array: np.ndarray) -> bool:
    return array.dtype.kind in NUMBER_KINDS and np.squeeze(array).ndim <= 2


def _is_axis(name: str, array: np.ndarray) -> bool:
    is_real_vector = np.squeeze(array).ndim == 1 and np.isrealobj(array)
    may_be = is_real_vector and vocabulary.is_axis_name(name.split(".")[-1])
    return may_be and bool(trend.direction(trend.steps_of(array.ravel().astype(np.float64))))


def _table(arrays: dict[str, np.ndarray], layout: Layout, transpose: bool | None, limits: Limits) -> Table:
    fields = array_fields(arrays, transpose, limits)
    shapes = (np.squeeze(array).shape for array in arrays.values())
    is_transposed = any(len(shape) == 2 and shape[1] > shape[0] for shape in shapes)
    return Table(fields, layout, [], is_transposed=is_transposed)


def array_fields(arrays: dict[str, np.ndarray], transpose: bool | None, limits: Limits) -> list[Field]:
    """Make a field of each column of some named arrays of one length."""
    matrices = {name: as_columns(array, transpose) for name, array in arrays.items()}
    limits.check_shape(max(map(len, matrices.values())), sum(matrix.shape[1] for matrix in matrices.values()))
    fields: list[Field] = []
    for name, matrix in matrices.items():
        for index, column in enumerate(matrix.T, start=1):
            values = column.astype(np.complex128 if column.dtype.kind == "c" else np.float64)
            values[~np.isfinite(values)] = np.nan
            title = f"{name}_{index}" if name and matrix.shape[1] > 1 else name
            fields.append(Field(len(fields) + 1, title, values))
    return fields


def as_columns(array: np.ndarray, transpose: bool | None) -> np.ndarray:
    """Return an array with time down its columns: along its longer side, unless `transpose` says."""
    if array.dtype.kind not in NUMBER_KINDS:
        raise ReadError(f"The array holds {array.dtype.name} values, not numbers.")
    if not array.size:
        raise ReadError("The array is empty.")
    array = np.squeeze(array)
    if array.ndim > 2:
        raise ReadError(f"The array has {array.ndim} dimensions. Save a vector, or a matrix of signals.")
    if array.ndim < 2:
        return array.reshape(-1, 1)
    return array.T if (array.shape[1] > array.shape[0] if transpose is None else transpose) else array
