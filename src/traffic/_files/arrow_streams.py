"""Tables that come as a stream of Arrow batches, such as DuckDB's."""

from traffic._base.errors import FormatError, missing_extra, printable
from traffic._base.limits import MAX_CITIES, MAX_TABLE
from traffic._files import streams
from traffic._input import foreign


def in_memory(frame: object, name: str) -> object:
    """The frame, or the rows of a stream, which can be read only once."""
    frame = foreign.unwrapped(frame)
    return frame if foreign.is_frame(frame) else _from_stream(frame, name)


def _from_stream(frame: object, name: str) -> object:
    try:
        import pyarrow as pa
    except ImportError as error:
        raise missing_extra("reading tables", "PyArrow", "tables", error) from error

    try:
        reader = pa.RecordBatchReader.from_stream(foreign.stream_of(frame))
    except (TypeError, pa.ArrowInvalid):
        kind = type(frame).__name__
        raise TypeError(f"expected a path, an open file or a table, not {kind}") from None
    batches, rows, size = [], 0, 0
    try:
        for batch in reader:
            batches.append(batch)
            rows, size = rows + batch.num_rows, size + batch.get_total_buffer_size()
            if size > MAX_TABLE or rows > MAX_CITIES:  # a stream may have no end
                raise streams.too_large(name)
    except (pa.ArrowInvalid, OSError) as error:
        raise FormatError(f"{name}: the stream of rows failed ({printable(error)})") from None
    return pa.Table.from_batches(batches, reader.schema)
