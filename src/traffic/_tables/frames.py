"""Tables in memory: frames, dicts of columns, and anything that gives an Arrow stream."""

from __future__ import annotations

from collections.abc import Mapping

from traffic._base.errors import quoted
from traffic._files.arrow_streams import in_memory
from traffic._input import foreign, series, validate
from traffic._tables import typed
from traffic._tables.cells import pa
from traffic._tables.sheet import Sheet, Wanted


def read(frame: object, name: str, wanted: Wanted) -> Sheet:
    frame = in_memory(frame, name)
    offered = foreign.columns_of(frame)
    titles = [title for title, _ in offered]
    wanted = wanted.fitted(titles).with_the_rest(titles)
    places = typed.places(titles, name, wanted)
    found = {title: offered[place][1] for title, place in places.items()}
    if isinstance(frame, Mapping):
        series.check_order((f"column {quoted(title)}", each) for title, each in found.items())
    first = wanted.labels[0]
    rows = validate.length(found[first], f"{name}: column {quoted(first)}")
    for title, column in found.items():
        place = f"{name}: column {quoted(title)}"
        validate.check_length(column, place, rows, f"as many as {quoted(first)}")
    return typed.sheet({title: _in_arrow(column) for title, column in found.items()}, name, wanted)


def _in_arrow(column: object) -> pa.Array | list[object]:
    """A column that Arrow cannot hold stays a list."""
    if isinstance(column, (pa.Array, pa.ChunkedArray)):
        return column
    if foreign.is_polars(column):
        return foreign.polars_column(column)
    try:
        return pa.array(column, from_pandas=True)
    except (pa.ArrowInvalid, pa.ArrowNotImplementedError, TypeError, OverflowError, UnicodeError):
        return foreign.to_list(column)
