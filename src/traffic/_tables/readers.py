"""The right reader for each kind of table."""

import io
import itertools
import os

from traffic._files import streams, unicode
from traffic._files.arrow_streams import in_memory
from traffic._tables.sheet import Sheet, Wanted
from traffic._tables.text import delimited


def read(table: object, name: str, wanted: Wanted) -> Sheet:
    sheet = _read(table, name, wanted)
    return sheet.without(wanted.format.missing) if wanted.format.missing else sheet


def _read(table: object, name: str, wanted: Wanted) -> Sheet:
    try:
        if _is_file(table):
            return _read_file(table, wanted)
        from traffic._tables import frames

        return frames.read(table, name, wanted)
    except Exception as error:
        # Arrow has no class for this. What a thread lacks is the memory for its stack.
        if "Failed to launch worker thread" in str(error):
            raise MemoryError(str(error)) from None
        raise


def _read_file(file: object, wanted: Wanted) -> Sheet:
    """Only the reader that is needed is imported, since starting up is most of a small job."""
    name = streams.name_of(file)
    if streams.is_path(file) and os.path.isdir(file):
        from traffic._tables import parquet

        return parquet.read_folder(file, name, wanted)
    chunks = streams.chunks(file)
    head = next(chunks)
    whole = itertools.chain([head], chunks)
    if head.startswith(streams.PARQUET):
        from traffic._tables import parquet

        return parquet.read(whole, name, wanted, {})
    size = os.path.getsize(file) if streams.is_path(file) and os.path.isfile(file) else 0
    form = wanted.format._replace(encoding=unicode.encoding_of(file, wanted.format.encoding))
    return delimited.read(whole, name, wanted._replace(format=form), size)


def _is_file(table: object) -> bool:
    # A frame's columns are its attributes, so one may well have a `read`.
    return streams.is_path(table) or callable(getattr(table, "read", None))


def twice(table: object) -> tuple[object, ...]:
    """One table for both the roads and the cities, even if it can be read only once."""
    if streams.is_path(table):
        return table, table
    if not _is_file(table):
        table = in_memory(table, "<roads>")
        return table, table
    name = streams.name_of(table)
    data = streams.joined(streams.chunks(table), name)
    first, second = io.BytesIO(data), io.BytesIO(data)
    first.name = second.name = name
    if isinstance(table, io.TextIOBase):
        return tuple(io.TextIOWrapper(each, "utf-8", newline="") for each in (first, second))
    return first, second
