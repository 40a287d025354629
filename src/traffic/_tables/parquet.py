"""Parquet columns, spelled as a CSV would hold them so that one set of rules serves both."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from traffic._errors import FormatError, printable, quoted
from traffic._files import streams
from traffic._limits import MAX_CITIES, MAX_TABLE
from traffic._tables.sheet import Sheet, find_columns, first, pa, pc


def read(chunks: Iterator[bytes], name: str, wanted: Sequence[str], labels: Sequence[str]) -> Sheet:
    """`labels` are those of the wanted columns that name cities."""
    from pyarrow import parquet

    data = streams.joined(chunks, name)
    try:
        file = parquet.ParquetFile(pa.BufferReader(data))
        titles, about = file.schema_arrow.names, file.metadata
        places = find_columns(wanted, titles, name)
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if size > MAX_TABLE or about.num_rows > MAX_CITIES:
            raise streams.too_large(name)
        table = file.read(sorted({titles[place] for place in places.values()}), use_threads=False)
        table.validate(full=True)
    except MemoryError:
        raise
    except (pa.ArrowException, OSError, UnicodeError) as error:
        raise FormatError(f"{name}: the Parquet file is damaged ({printable(error)})") from None

    sheet = Sheet(name, {}, lambda row: f"row {row + 1}", points_are_decimal=True)
    for column, place in places.items():
        cells = table[titles[place]].combine_chunks()
        try:
            if column in labels and pa.types.is_floating(cells.type):
                cells = _float_labels(cells, sheet, column)
            text = cells.cast(pa.large_string())
        except (pa.ArrowInvalid, pa.ArrowNotImplementedError):
            raise FormatError(
                f"{name}: column {quoted(column)} holds {cells.type}, not text or numbers"
            ) from None
        sheet.columns[column] = pc.utf8_trim_whitespace(text.fill_null(""))
    return sheet


def _float_labels(cells: Any, sheet: Sheet, column: str) -> Any:
    """Whole floats in plain digits, and NaN as null."""
    exact_below = 2.0 ** {16: 11, 32: 24, 64: 53}[cells.type.bit_width]
    if (row := first(pc.greater_equal(pc.abs(cells), exact_below))) is not None:
        raise sheet.error(
            row, f"{quoted(column)} is the float {cells[row]}, too long to be an exact id"
        )
    cells = pc.if_else(pc.is_nan(cells), None, cells)
    whole = pc.floor(cells)
    digits = whole.cast(pa.int64()).cast(pa.string())
    return pc.if_else(pc.equal(whole, cells), digits, cells.cast(pa.string()))
