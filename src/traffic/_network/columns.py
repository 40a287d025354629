"""Columns of labels from any library, checked and brought to one of three types."""

import sys
from typing import Any, NamedTuple

import numpy as np

import traffic._validate as _validate
from traffic._diagnose import Origin
from traffic._errors import FormatError, TrafficError, quoted
from traffic._kernels import convert as _convert
from traffic._network.labels import Labels, from_arrow, objects
from traffic._types import Array, Ints


class Column(NamedTuple):
    """Labels that know their places. None is blank: `rows` are those left, if any were."""

    name: str
    labels: Labels
    origin: Origin
    rows: Ints | None = None

    def where(self, entry: int) -> str:
        row = entry if self.rows is None else self.rows[entry]
        if self.origin.unit:
            return f"{self.origin.name}, {self.origin.where(row)}: {quoted(self.name)}"
        return f"{self.name}[{row}]"

    def says(self, entry: int) -> str:
        return f"{self.where(entry)} is {quoted(self.labels[entry], reveal=True)}"

    def without(self, dropped: Array) -> "Column":
        """The column less the entries where `dropped` is true."""
        if not dropped.any():
            return self
        kept = np.flatnonzero(~dropped)
        rows = kept if self.rows is None else self.rows[kept]
        return Column(self.name, self.labels.take(kept), self.origin, rows)


def column(values: Any, name: str, origin: Origin, parents: bool = False) -> Column:
    """Check a column of labels. Only `parents` may have blanks, which are left out."""
    _validate.length(values, name)
    values = _validate.decoded(values)
    result = Column(name, Labels(range(0)), origin)
    if (text := _arrow_text(values)) is not None:
        import pyarrow.compute as pc

        lengths = pc.binary_length(text.fill_null("") if text.null_count else text)
        typed, blank = text, from_arrow(lengths) == 0
    elif (numbers := _numbers(values)) is None:
        typed, blank = _objects(items(values), result)
    elif numbers.dtype.kind == "f":
        typed, blank = _floats(numbers, result, parents)
    else:
        typed, blank = numbers.astype(np.int64, copy=False), np.zeros(1, bool)
    result = result._replace(labels=Labels(typed))
    if not parents and blank.any():
        row = int(blank.argmax())
        if origin.unit:
            raise FormatError(f"{result.where(row)} is blank, but must name a city")
        raise TrafficError(f"{result.where(row)} is missing ({quoted(result.labels[row])})")
    result = result.without(blank)
    if not result.labels.arrow and not result.labels.integers:
        result = result._replace(labels=Labels(_narrowed(result.labels.values)))
    return result


def items(values: Any) -> list[Any]:
    """A collection as plain Python values."""
    if not (isinstance(values, np.ndarray) and values.dtype.kind in "mM"):
        for method in ("to_pylist", "to_list", "tolist"):
            if hasattr(values, method):
                return list(getattr(values, method)())
    return list(values)


def _type_name(values: Any) -> str:
    dtype = getattr(values, "dtype", getattr(values, "type", ""))
    return str(getattr(getattr(dtype, "categories", None), "dtype", dtype)).lower()


def _arrow_text(values: Any) -> Any:
    """The column as one Arrow array, if it is text and Arrow's already."""
    pa = sys.modules.get("pyarrow")
    if pa is None or not _type_name(values).startswith(("str", "large_string")):
        return None
    if hasattr(values, "to_arrow"):  # Polars
        values = values.to_arrow()
    elif getattr(getattr(values, "dtype", None), "storage", "").startswith("pyarrow"):
        values = getattr(values, "array", values).__arrow_array__()
    if isinstance(values, pa.Array):
        values = pa.chunked_array([values])
    if not isinstance(values, pa.ChunkedArray) or str(values.type).startswith("struct"):
        return None
    values = values.cast(pa.large_string())
    return values.chunk(0) if values.num_chunks == 1 else values.combine_chunks()


def _numbers(values: Any) -> Array | None:
    """The column as machine numbers, if that is what it holds and none is changed on the way."""
    kind = _type_name(values)
    floating = kind.startswith(("float", "double", "halffloat", ">f"))
    if not (floating or kind.startswith(("int", "uint", ">i", ">u"))) or "128" in kind:
        return None
    if isinstance(values, np.ma.MaskedArray):
        return _numbers(values.filled(np.nan)) if floating else None
    array = np.asarray(values)
    if array.dtype.kind == "f" and not floating:  # integers with nulls
        return None
    fits = array.dtype.kind in "if" or (array.dtype.kind == "u" and array.max(initial=0) < 2**63)
    return array if fits else None


def _too_long(value: Any, column: Column, row: int) -> TrafficError:
    return (FormatError if column.origin.unit else TrafficError)(
        f"{column.where(row)} is the float {value}, too long to be an exact id. "
        "Use a column of nullable integers."
    )


def check_floats(values: Array, column: Column) -> None:
    """Refuse a float so large that its neighbours round to it."""
    size = np.abs(values)
    for row in np.flatnonzero((size >= 2 ** (np.finfo(values.dtype).nmant + 1)) & (size < np.inf)):
        raise _too_long(float(values[row]), column, int(row))


def _floats(values: Array, column: Column, parents: bool) -> tuple[Array, Array]:
    check_floats(values, column)
    blank = np.isnan(values)
    if parents:  # they only point at labels, so the whole ones need not stay floats
        filled = np.where(blank, 0, values)
        if np.isfinite(filled).all() and (filled == np.floor(filled)).all():
            return filled.astype(np.int64), blank
    return objects(values.tolist()), blank


def _objects(labels: list[Any], column: Column) -> tuple[Array, Array]:
    blank = np.zeros(len(labels), bool)
    if _convert.copy_ints(labels, ints := np.empty(len(labels), np.int64)):
        return ints, blank
    for row, label in enumerate(labels):
        if type(label) is int or (type(label) is str and label):
            continue
        try:
            blank[row] = _validate.is_missing(label) or label in {""}
            hash(label)
        except TypeError:
            raise TypeError(
                f"{column.where(row)} is {quoted(label)}, which is unhashable"
            ) from None
        if isinstance(label, (float, np.floating)):
            bits = 53 if isinstance(label, float) else np.finfo(label.dtype).nmant + 1
            if 2.0**bits <= abs(float(label)) < np.inf:
                raise _too_long(label, column, row)
    return objects(labels), blank


def _narrowed(labels: Array) -> Array:
    """Objects as int64, if all are plain ints that fit."""
    ints = np.empty(len(labels), np.int64)
    maybe = not len(labels) or type(labels[0]) is int
    return ints if maybe and _convert.copy_ints(labels.tolist(), ints) else labels
