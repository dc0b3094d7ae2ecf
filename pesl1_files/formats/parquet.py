"""Parquet files."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..model import Field, Found, Layout, ReadError, Table
from ..request import BYTES_PER_NUMBER, Limits, Overrides
from ..tables.axis import find_axis
from ..tables.cells import classify
from ..tables.shape import transposed


def read_parquet(content: bytes, overrides: Overrides, limits: Limits) -> list[Found]:
    """Read the columns of numbers, times and text."""
    from pyarrow import parquet

    overrides.allow_only("a Parquet file", "transpose", "wrapped")
    metadata = parquet.read_metadata(pa.BufferReader(content))
    groups = [metadata.row_group(index) for index in range(metadata.num_row_groups)]
    rows = sum(group.num_rows for group in groups)
    limits.check_shape(rows, metadata.num_columns)
    limits.check_unpacked(rows * metadata.num_columns * BYTES_PER_NUMBER)
    limits.check_unpacked(sum(group.total_byte_size for group in groups))
    if not rows:
        raise ReadError("The Parquet file has no rows.")
    schema = metadata.schema.to_arrow_schema()
    flat = [field.name for field in schema if not pa.types.is_nested(field.type)]
    # As dictionaries, texts that repeat stay small until their size has been checked.
    file = parquet.ParquetFile(pa.BufferReader(content), read_dictionary=flat)
    data = file.read(list(dict.fromkeys(flat)), use_threads=False)
    limits.check_unpacked(sum(map(_text_bytes, data.columns)))
    places = {name: data.schema.get_all_field_indices(name) for name in flat}  # names may repeat
    fields = [
        Field(number, field.name, np.full(rows, np.nan), example=str(field.type))
        if pa.types.is_nested(field.type)
        else _field(number, field.name, data.column(places[field.name].pop(0)))
        for number, field in enumerate(schema, start=1)
    ]
    table = Table(fields, Layout("Parquet"), [])
    if overrides.axis is None:
        table = _with_index(table, (schema.pandas_metadata or {}).get("index_columns", []))
    if overrides.transpose:
        table = transposed(replace(table, axis=table.axis or find_axis(fields, None)), limits)
    return [Found.of(table)]


def _with_index(table: Table, levels: list[Any]) -> Table:
    """Make pandas' index the axis. Row numbers without a name give way to an axis among the columns."""
    index = [field for field in table.fields if field.name in levels]
    columns = [field for field in table.fields if field not in index]
    if levels and isinstance(even := levels[0], dict):  # a range is stored as its start and step
        if not even["name"] and (even["start"], even["step"]) == (0, 1):
            return table
        index = [Field(0, even["name"] or "", even["start"] + even["step"] * np.arange(float(table.rows)))]
        table = replace(table, fields=index + columns)
    if not index or not columns:
        return table
    is_nameless = all(re.fullmatch(r"(__index_level_\d+__)?", field.name) for field in index)
    if is_nameless and index[0].kind == "number" and index[0].is_multiple_of(1) and find_axis(columns, None):
        return replace(table, fields=columns).noting("The row numbers that pandas stored were left out.")
    fields = [replace(each, name="index") if is_nameless and each in index else each for each in table.fields]
    return replace(table, fields=fields, axis=find_axis(index, None) or (index[-1].number,))


def _text_bytes(column: pa.ChunkedArray) -> int:
    if not pa.types.is_dictionary(column.type):
        return 0
    sizes = (pc.binary_length(chunk.dictionary).take(chunk.indices) for chunk in column.chunks)
    return sum(pc.sum(each).as_py() or 0 for each in sizes)


def _field(number: int, name: str, column: pa.ChunkedArray) -> Field:
    kind = column.type
    if pa.types.is_duration(kind):
        seconds = column.to_numpy() / np.timedelta64(1, "s")
        return Field(number, name, seconds, kind="duration")
    if any(test(kind) for test in (pa.types.is_integer, pa.types.is_floating, pa.types.is_decimal)):
        values = column.cast(pa.float64(), safe=False).to_numpy()
        return Field(number, name, np.where(np.isinf(values), np.nan, values))
    try:
        text = column.cast(pa.string()).fill_null("").combine_chunks()
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
        return Field(number, name, np.full(len(column), np.nan), example=str(kind))
    return classify(text).as_field(number, name)
