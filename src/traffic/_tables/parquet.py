"""Parquet files, and folders of them."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from traffic._base.errors import FormatError, TrafficError, printable
from traffic._base.limits import MAX_CITIES, MAX_TABLE
from traffic._base.types import FilePath
from traffic._files import streams
from traffic._input.arrow import in_one_piece
from traffic._tables import folders, typed
from traffic._tables.cells import as_text, pa
from traffic._tables.sheet import Sheet, Wanted

_MAGIC = b"PAR1"
_NULL_KEY = "__HIVE_DEFAULT_PARTITION__"


def read_folder(place: FilePath, name: str, wanted: Wanted) -> Sheet:
    """The Parquet files under a folder, in order. A folder called key=value gives a column."""
    folder, sheets = Path(place), []
    for path in folders.parts(folder, name):
        keys = dict(unquote(part).split("=", 1) for part in path.parts[:-1] if "=" in part)
        file = folder / path
        sheets.append(read(_chunks_of_part(file), streams.name_of(file), wanted, keys))

    if any(sheet.weights.keys() != sheets[0].weights.keys() for sheet in sheets):
        raise FormatError(f"{name}: its files do not all have the same columns")
    rows = sum(len(sheet.origin.rows) for sheet in sheets)
    whole = typed.empty_sheet(name, rows, sheets[0].labels)
    for title in sheets[0].columns:
        if all(title in sheet.columns for sheet in sheets):
            pieces = [sheet.columns[title] for sheet in sheets]
            whole.columns[title] = pa.concat_arrays(
                pieces if _alike(pieces) else [*map(as_text, pieces)]
            )
    for title in sheets[0].weights:
        pieces = [sheet.weights[title] for sheet in sheets]
        if not _alike(pieces):
            pieces = [typed.weights_as_text(piece.to_pylist()) for piece in pieces]
        whole.weights[title] = pa.concat_arrays(pieces)
    if all(sheet.padded is not None for sheet in sheets):
        return whole._replace(padded=pa.concat_arrays([sheet.padded for sheet in sheets]))
    return whole


def _chunks_of_part(file: Path) -> Iterator[bytes]:
    chunks = streams.chunks(file)
    head = next(chunks)
    if head and not head.startswith(_MAGIC):
        raise FormatError(
            f"{streams.name_of(file)}: this is not a Parquet file, and a folder may hold no other "
            "kind. If the parts are text, put their rows in one file"
        )
    return itertools.chain([head], chunks)


def _alike(pieces: list[pa.Array]) -> bool:
    return len({piece.type for piece in pieces}) == 1


def read(chunks: Iterator[bytes], name: str, wanted: Wanted, keys: dict[str, str]) -> Sheet:
    from pyarrow import parquet

    data = streams.joined(chunks, name)
    try:
        file = parquet.ParquetFile(pa.BufferReader(data))
        about, stored = file.metadata, file.schema_arrow.names
        size = sum(about.row_group(group).total_byte_size for group in range(about.num_row_groups))
        if size > MAX_TABLE or about.num_rows > MAX_CITIES:
            raise streams.too_large(name)
        ranges = _range_indexes(file.schema_arrow, about.num_rows)
        titles = [*stored, *(title for title in [*ranges, *keys] if title not in stored)]

        def column(title: str) -> object:
            if title in stored:
                return _stored_column(file, title)
            if title in ranges:
                return pa.array(ranges[title])
            return pa.repeat("" if keys[title] == _NULL_KEY else keys[title], about.num_rows)

        wanted = wanted.fitted(titles).with_the_rest(titles)
        places = typed.places(titles, name, wanted)
        return typed.sheet(
            {title: column(titles[at]) for title, at in places.items()}, name, wanted
        )
    except (MemoryError, TrafficError):
        raise
    except (pa.ArrowException, OSError, ValueError, LookupError) as error:
        raise FormatError(f"{name}: the Parquet file is damaged ({printable(error)})") from error


def _stored_column(file: pa.parquet.ParquetFile, title: str) -> object:
    table = file.read([title], use_threads=False)
    table.validate(full=True)
    cells = in_one_piece(table[title])
    # Only newer versions of PyArrow tell a UUID from any other 16 bytes.
    is_uuid = any(each.path == title and each.logical_type.type == "UUID" for each in file.schema)
    return typed.uuids(cells) if is_uuid and pa.types.is_fixed_size_binary(cells.type) else cells


def _range_indexes(schema: pa.Schema, rows: int) -> dict[str, range]:
    """pandas saves an index such as 0, 1, 2... as its three numbers, and not as a column."""
    found = {}
    for index in (schema.pandas_metadata or {}).get("index_columns", []):
        if isinstance(index, dict) and index["name"] is not None:
            ids = range(index["start"], index["stop"], index["step"])
            if len(ids) == rows:
                found[str(index["name"])] = ids
    return found
