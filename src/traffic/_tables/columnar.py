"""Parquet and frames, spelled as a CSV would hold them so that one set of rules serves all."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import numpy as np

from traffic._errors import FormatError, printable, quoted
from traffic._files import streams
from traffic._foreign import decoded, is_missing, is_pandas, to_arrow
from traffic._limits import MAX_CITIES, MAX_TABLE
from traffic._network.columns import Column, check_floats
from traffic._network.labels import RangeLabels
from traffic._origin import Origin
from traffic._tables.sheet import Sheet, Wanted, numbered, pa, pc

# A table's titles, each with a way to get its column. Only the wanted ones are fetched.
_Offer = list[tuple[str, Callable[[], Any]]]


def read_frame(frame: Any, name: str, wanted: Wanted) -> Sheet:
    """A pandas, Polars or Arrow table."""
    if is_pandas(frame):
        series = [frame.iloc[:, place] for place in range(frame.shape[1])]
        levels = [level for level in frame.index.names if level not in (None, *frame.columns)]
        series += map(frame.index.get_level_values, levels)
        offer: _Offer = [(str(each.name), partial(_from_pandas, each)) for each in series]
    elif hasattr(frame, "get_columns"):
        offer = [(each.name, partial(_from_polars, each)) for each in frame.get_columns()]
    else:
        offer = [(title, partial(frame.column, at)) for at, title in enumerate(frame.schema.names)]
    return _sheet(offer, len(frame), name, wanted)


def _from_pandas(series: Any) -> Any:
    try:
        return pa.array(series, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowTypeError, OverflowError):  # mixed, or very long integers
        return pa.array([None if is_missing(cell) else str(cell) for cell in series])


def _from_polars(series: Any) -> Any:
    foreign = re.match("U?Int128|Categorical|Enum", str(series.dtype))
    return (series.cast(str) if foreign else series).to_arrow()


def read_folder(folder: Path, name: str, wanted: Wanted) -> Sheet:
    """The Parquet files under a folder, in order. A folder called key=value gives a column."""
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    paths = [path for path in found if not any(p.startswith(("_", ".")) for p in path.parts)]
    if not paths:
        raise FormatError(f"{name}: the folder holds no Parquet file")
    paths.sort(key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(path)))
    sheets = []
    for path in paths:
        keys = dict(unquote(part).split("=", 1) for part in path.parts[:-1] if "=" in part)
        file = folder / path
        sheets.append(read_parquet(streams.chunks(file), streams.name_of(file), wanted, keys))
    shared = [column for column in sheets[0].columns if all(column in s.columns for s in sheets)]
    columns = {c: pa.concat_arrays([sheet.columns[c] for sheet in sheets]) for c in shared}
    rows = np.arange(1, len(columns[shared[0]]) + 1)
    return Sheet(Origin(name, "row", rows), columns, points_are_decimal=True)


def read_parquet(chunks: Iterator[bytes], name: str, wanted: Wanted, keys: dict[str, str]) -> Sheet:
    from pyarrow import parquet

    def fetch(title: str) -> Any:
        table = file.read([title], use_threads=False)
        table.validate(full=True)
        return table[title]

    data = streams.joined(chunks, name)
    try:
        file = parquet.ParquetFile(pa.BufferReader(data))
        schema, about, rows = file.schema_arrow, file.metadata, file.metadata.num_rows
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if size > MAX_TABLE or rows > MAX_CITIES:
            raise streams.too_large(name)
        offer: _Offer = [(title, partial(fetch, title)) for title in schema.names]
        for index in (schema.pandas_metadata or {}).get("index_columns", []):
            if isinstance(index, dict) and index["name"] not in (None, *schema.names):
                ids = range(index["start"], index["stop"], index["step"])
                if len(ids) == rows:  # pandas saves a range index as its three numbers
                    offer.append((str(index["name"]), partial(pa.array, ids)))
        for key, value in keys.items():
            if key not in schema.names:
                cell = "" if value == "__HIVE_DEFAULT_PARTITION__" else value
                offer.append((key, partial(pa.repeat, cell, rows)))
        return _sheet(offer, rows, name, wanted)
    except (MemoryError, FormatError):
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError) as error:
        raise FormatError(f"{name}: the Parquet file is damaged ({printable(error)})") from None


def _sheet(offer: _Offer, rows: int, name: str, wanted: Wanted) -> Sheet:
    by_number = not wanted.options.header and all(map(str.isdecimal, wanted.needed))
    titles = numbered(len(offer)) if by_number else [title for title, _ in offer]
    sheet = Sheet(Origin(name, "row", np.arange(1, rows + 1)), {}, points_are_decimal=True)
    for column, place in wanted.places(titles, name).items():
        cells = decoded(offer[place][1]())
        cells = cells.combine_chunks() if isinstance(cells, pa.ChunkedArray) else cells
        try:
            if column in wanted.labels and pa.types.is_floating(cells.type):
                cells = _float_labels(cells, Column(column, RangeLabels(range(0)), sheet.origin))
            text = cells.cast(pa.large_string())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            if column not in wanted.needed:
                continue
            raise FormatError(
                f"{name}: column {quoted(column)} holds {cells.type}, not text or numbers"
            ) from None
        if pa.types.is_decimal(cells.type):
            text = pc.replace_substring_regex(text, r"^0E[-+]\d+$", "0")
        sheet.columns[column] = pc.utf8_trim_whitespace(text.fill_null(""))
    return sheet


def _float_labels(cells: Any, column: Column) -> Any:
    """Whole floats in plain digits, and NaN as null."""
    values = cells.to_numpy(zero_copy_only=False)
    check_floats(values, column)
    whole = np.isfinite(values) & (values == np.floor(values))
    digits = to_arrow(np.where(whole, values, 0).astype(np.int64)).cast(pa.string())
    text = pc.if_else(pa.array(whole), digits, cells.cast(pa.string()))
    return pc.if_else(pa.array(np.isnan(values)), None, text)
