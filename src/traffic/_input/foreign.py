"""All that we know about the columns of pandas, Polars and Arrow. None of them is needed."""

import contextlib
import functools
import importlib
import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeGuard

import numpy as np

from traffic._base.arrays import Array
from traffic._input.arrow import in_one_piece

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

# How the names of types start in the four libraries, in lower case. ">" is big-endian in NumPy.
_TEXT_TYPES = ("str", "large_string")
_FLOAT_TYPES = ("float", "double", "halffloat", ">f")
_INTEGER_TYPES = ("int", "uint", ">i", ">u")
_INT128 = ("int128", "uint128")  # Polars has such types, and NumPy has none to match
_LONG_TEXT = 1000  # cells; for fewer, importing PyArrow would be nearly all of the time


def _has(values: object, name: str) -> bool:
    """As `hasattr`, but a DuckDB relation's columns, which are its attributes, do not count."""
    is_stream = hasattr(type(values), "__arrow_c_stream__")
    return hasattr(type(values) if is_stream else values, name)


def is_pandas(values: object) -> "TypeGuard[pd.Series]":
    """Whether this is a Series or a DataFrame, of pandas or of a library that imitates it."""
    return _has(values, "iloc")


def is_masked_array(values: object) -> "TypeGuard[np.ma.MaskedArray[Any, Any]]":
    """A plain array is spared the slow import of numpy.ma."""
    return type(values) is not np.ndarray and isinstance(values, np.ma.MaskedArray)


def is_polars(values: object) -> bool:
    kind: type = type(values)
    return _is_of_polars(kind)


@functools.lru_cache
def _is_of_polars(kind: type) -> bool:
    return any(each.__module__.startswith("polars.") for each in kind.__mro__)


def unwrapped(values: Any) -> Any:
    """What narwhals wraps, or the Series of a labelled xarray, so that no label is dropped."""
    library = type(values).__module__.partition(".")[0]
    if library == "narwhals":
        return values.to_native()
    is_labelled = library == "xarray" and getattr(values, "ndim", 0) == 1 and values.indexes
    return values.to_series() if is_labelled else values


def is_frame(table: Any) -> bool:
    """Whether `columns_of` knows this kind of table."""
    if type(table).__module__.startswith("xarray."):
        raise TypeError("an xarray cannot be read as it is; pass table.to_pandas()")
    if _has(table, "__dask_graph__"):
        raise TypeError("a Dask table cannot be read as it is; pass table.compute()")
    if is_pandas(table):
        return bool(table.ndim == 2)
    if is_polars(table):
        return hasattr(table, "lazy")
    is_arrow = _has(table, "column_names") and _has(table, "columns")
    return is_arrow or isinstance(table, Mapping)


def columns_of(frame: Any) -> list[tuple[str, object]]:
    """The titles and columns of a table in memory. A named pandas index is a column."""
    if isinstance(frame, Mapping):
        return [(str(title), column) for title, column in frame.items()]
    if is_pandas(frame):
        columns = [frame.iloc[:, place] for place in range(frame.shape[1])]
        levels = [level for level in frame.index.names if level not in (None, *frame.columns)]
        columns += map(frame.index.get_level_values, levels)
        return [(str(column.name), column) for column in columns]
    if is_polars(frame):
        frame = frame if hasattr(frame, "get_columns") else frame.collect()
        return list(zip(frame.columns, frame.get_columns(), strict=True))
    return list(zip(frame.column_names, frame.columns, strict=True))


def is_stream(table: Any) -> bool:
    return any(_has(table, name) for name in ("__arrow_c_stream__", "scanner", "projected_schema"))


def stream_of(frame: Any) -> object:
    """Something with `__arrow_c_stream__`. An Arrow dataset and its scanner have none."""
    scanner = frame.scanner() if _has(frame, "scanner") else frame
    return scanner.to_reader() if _has(scanner, "projected_schema") else frame


def polars_column(series: Any) -> "pa.Array | list[object]":
    """As Arrow, if it has a type for the values."""
    if _type_name(series) == "object":
        return to_list(series)
    return (series.cast(str) if _is_int128(series) else series).to_arrow()


def is_missing(value: object) -> bool:
    """Whether this is None, NaN, or the null of NumPy or pandas."""
    if value is None or type(value).__name__ in ("NAType", "MaskedConstant"):
        return True
    try:
        return bool(value != value)
    except ArithmeticError:  # a signalling decimal NaN
        return True
    except (TypeError, ValueError):  # an array
        return False


def to_list(values: Any) -> list[object]:
    """A collection as plain Python values."""
    is_times = isinstance(values, np.ndarray) and values.dtype.kind in "mM"  # tolist() loses units
    if not is_times:
        for method in ("to_pylist", "to_list", "tolist"):
            if hasattr(values, method):
                return list(getattr(values, method)())
    return list(values)


def to_numpy(values: object) -> Array:
    if _is_int128(values):
        return np.array(to_list(values), dtype=object)
    try:
        return np.asarray(decoded(values))
    except NotImplementedError:  # pandas holds more of Arrow's types than it can convert
        return np.asarray(decoded(_arrow_in_pandas(values)))


def decoded(values: Any) -> Any:
    """An Arrow dictionary or view as plain values: NumPy would fill in a dictionary's nulls."""
    if hasattr(getattr(getattr(values, "dtype", None), "pyarrow_dtype", None), "index_type"):
        values = _arrow_in_pandas(values)
    kind = getattr(values, "type", None)
    if kind is None or not hasattr(kind, "num_fields"):
        return values
    return _plain_arrow(values)


def _plain_arrow(values: "pa.Array | pa.ChunkedArray") -> "pa.Array | pa.ChunkedArray":
    arrow = sys.modules["pyarrow"]
    is_dictionary, is_view = (
        arrow.types.is_dictionary(values.type),
        str(values.type) == "string_view",
    )
    if not (is_dictionary or is_view):
        return values
    if isinstance(values, arrow.ChunkedArray):
        chunks = values.chunks or [arrow.array([], values.type)]
        return arrow.chunked_array(map(_plain_arrow, chunks))
    if is_dictionary:
        return _plain_arrow(values.dictionary).take(values.indices)
    try:
        return values.cast(arrow.large_string())
    except arrow.ArrowNotImplementedError:  # before PyArrow 18
        return arrow.array(values.to_pylist(), arrow.large_string())


def machine_numbers(values: object) -> Array | None:
    """The column as ints or floats, if that is what it holds and none is changed on the way."""
    name = _type_name(values)
    floating = name.startswith(_FLOAT_TYPES)
    if not (floating or name.startswith(_INTEGER_TYPES)) or name in _INT128:
        return None
    if is_masked_array(values):
        return machine_numbers(values.filled(np.nan)) if floating else None
    array = np.asarray(values)
    if array.dtype.kind == "f" and not floating:  # integers with nulls
        return None
    fits = array.dtype.kind in "if" or (array.dtype.kind == "u" and array.max(initial=0) < 2**63)
    return array if fits else None


def arrow_text(values: Any) -> "pa.Array | None":
    """The column as one Arrow array, if it is text that is stored in Arrow's form already."""
    if not _type_name(values).startswith(_TEXT_TYPES):
        return None
    if is_polars(values) and len(values) >= _LONG_TEXT:
        with contextlib.suppress(ImportError):  # Polars itself does without it
            importlib.import_module("pyarrow")
    if (arrow := sys.modules.get("pyarrow")) is None:
        return None
    if hasattr(values, "to_arrow"):  # Polars
        values = values.to_arrow()
    elif getattr(getattr(values, "dtype", None), "storage", "").startswith("pyarrow"):
        values = _arrow_in_pandas(values)
    is_arrow = isinstance(values, (arrow.Array, arrow.ChunkedArray))
    if not is_arrow or arrow.types.is_struct(values.type):
        return None
    return in_one_piece(_plain_arrow(values).cast(arrow.large_string()))


def _arrow_in_pandas(values: Any) -> "pa.ChunkedArray":
    return getattr(values, "array", values).__arrow_array__()


def _type_name(values: object) -> str:
    """In lower case. For a pandas Categorical, it is the type of the categories."""
    dtype = getattr(values, "dtype", getattr(values, "type", ""))
    return str(getattr(getattr(dtype, "categories", None), "dtype", dtype)).lower()


def _is_int128(values: object) -> bool:
    return _type_name(values) in _INT128
