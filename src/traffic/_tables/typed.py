"""Columns that arrive with a type. Numbers stay numbers, and all else becomes its usual text."""

from __future__ import annotations

import contextlib
import math
import uuid
from collections.abc import Callable, Sequence
from decimal import Decimal
from numbers import Real

import numpy as np

from traffic._base.arrays import first_true
from traffic._base.errors import FormatError, quoted
from traffic._base.origin import Origin
from traffic._building.join.columns import Column, check_floats, check_floats_among
from traffic._input.arrow import in_one_piece, to_arrow
from traffic._input.foreign import decoded, is_missing, to_list
from traffic._input.numbers import LONG, one_number, widened
from traffic._model.labels import RangeLabels
from traffic._tables import cells as _cells
from traffic._tables import parse_paths
from traffic._tables.cells import pa, pc
from traffic._tables.sheet import Sheet, Wanted, numbered

_UNCASTABLE = (pa.ArrowInvalid, pa.ArrowNotImplementedError)


def places(titles: Sequence[str], name: str, wanted: Wanted) -> dict[str, int]:
    return wanted.places(titles if wanted.header else numbered(len(titles)), name)


def sheet(found: dict[str, object], name: str, wanted: Wanted) -> Sheet:
    """`found` has each wanted column as an Arrow array, or as a list of any objects."""
    columns = {title: _plain(cells) for title, cells in found.items()}
    rows = len(columns[wanted.labels[0]])
    result = empty_sheet(name, rows, wanted.labels)
    weights, compared, path = set(wanted.weights), wanted.compared, wanted.whole_paths
    for title, cells in columns.items():
        try:
            if title in weights:
                result.weights[title] = _weights(cells)
            if title in wanted.labels:
                place = Column(title, RangeLabels(range(rows)), result.origin)
                if title == path:
                    _refuse_floats(cells, place, wanted.format.path_separator)
                is_steps = title == path and title not in wanted.filters and _holds_lists(cells)
                result.columns[title] = (_steps if is_steps else _labels)(cells, place)
            elif title in compared:
                result.columns[title] = _text(cells)
        except (*_UNCASTABLE, UnicodeError):
            if title in wanted.needed:
                held = "broken text" if isinstance(cells, list) else cells.type
                expected = "numbers" if title in wanted.weights else "text or numbers"
                fault = f"column {quoted(title)} holds {held}, not {expected}"
                raise FormatError(f"{name}: {fault}") from None
    if not wanted.has_paths:
        return result
    return result._replace(padded=_padded(columns[wanted.labels[-1]]))


def empty_sheet(name: str, rows: int, labels: Sequence[str]) -> Sheet:
    """For columns that arrive with a type, and are still to be put in."""
    origin = Origin(name, "row", np.arange(1, rows + 1))
    return Sheet(origin, labels, {}, {}, points_are_decimal=True)


def _padded(cells: pa.Array | list[object]) -> pa.Array | None:
    if isinstance(cells, list):
        return None if _holds_lists(cells) else _untrimmed(cells, str)
    is_text = pa.types.is_string(cells.type) or _cells.is_text(cells)
    return _cells.as_text(cells) if is_text else None


def _refuse_floats(paths: pa.Array | list[object], place: Column, separator: str | None) -> None:
    if isinstance(paths, list):
        floats = np.array([cell if isinstance(cell, float) else math.nan for cell in paths])
    elif pa.types.is_floating(paths.type):
        floats = np.where(_cells.filled(paths), _cells.numbers(paths), math.nan)
    else:
        return
    may_be_cut = np.isfinite(floats) & ((floats != np.floor(floats)) | (separator == "."))
    if (row := first_true(may_be_cut)) is not None:
        cure = "Read the column as text, as with dtype=str in pandas"
        raise place.error(row, f"is the float {floats[row]}, so 1.1 and 1.10 would be one. {cure}")


def _holds_lists(cells: pa.Array | list[object]) -> bool:
    if isinstance(cells, list):
        kinds = {type(cell) for cell in cells if not is_missing(cell)}
        return bool(kinds) and kinds <= {list, tuple, np.ndarray}
    return "list" in str(cells.type).partition("<")[0]


def _steps(cells: pa.Array | list[object], place: Column) -> pa.Array:
    """Each list as one cell, in the form that `parse_paths` takes."""
    if isinstance(cells, list):
        lists = [[] if is_missing(cell) else to_list(cell) for cell in cells]
        sizes, steps = np.array(list(map(len, lists))), [step for each in lists for step in each]
    else:
        sizes, steps = _cells.numbers(pc.list_value_length(cells)), _plain(cells.flatten())
    place = place._replace(rows=np.arange(len(sizes)).repeat(sizes))
    return parse_paths.joined(_labels(steps, place), np.append(0, np.cumsum(sizes, dtype=np.int64)))


def _plain(cells: pa.Array | list[object]) -> pa.Array | list[object]:
    """Without chunks, dictionaries, and the types that Arrow cannot spell."""
    if isinstance(cells, list):
        return cells
    cells = in_one_piece(decoded(cells))
    if not isinstance(cells.type, pa.BaseExtensionType):
        return cells
    if cells.type.extension_name.startswith("pandas."):  # Period and Interval
        return to_list(cells.type.to_pandas_dtype().__from_arrow__(cells))
    if cells.type.extension_name == "arrow.uuid":
        return uuids(cells.storage)
    return cells


def uuids(cells: pa.Array) -> list[object]:
    return [None if cell is None else uuid.UUID(bytes=cell) for cell in cells.to_pylist()]


def _text(cells: pa.Array | list[object]) -> pa.Array:
    if isinstance(cells, list):
        return _spelled(cells, str)
    if pa.types.is_duration(cells.type):  # Arrow would give a bare count of some unit
        return _spelled(cells.to_pylist(), str)
    text = _cells.trimmed(_cells.as_text(cells))
    if pa.types.is_decimal(cells.type):
        return pc.replace_substring_regex(text, r"^0\.?E[-+]\d+$", "0")
    return text


def _spelled(cells: list[object], spell: Callable[[object], str]) -> pa.Array:
    return _cells.trimmed(_untrimmed(cells, spell))


def _untrimmed(cells: list[object], spell: Callable[[object], str]) -> pa.Array:
    return pa.array(["" if is_missing(cell) else spell(cell) for cell in cells], pa.large_string())


def _labels(cells: pa.Array | list[object], place: Column) -> pa.Array:
    if isinstance(cells, list):
        check_floats_among(cells, place)
    elif pa.types.is_floating(cells.type):
        return _float_labels(cells, place)
    elif pa.types.is_integer(cells.type):
        with contextlib.suppress(pa.ArrowInvalid):  # unsigned, and too long
            return cells.cast(pa.int64())
    return _text(cells)


def _float_labels(cells: pa.Array, place: Column) -> pa.Array:
    """Ints if all are whole. If not, text in which the whole ones are plain digits."""
    values = _cells.numbers(cells)
    check_floats(values, place)
    blank = np.isnan(values) | ~_cells.filled(cells)
    whole = np.isfinite(values) & (values == np.floor(values))
    integers = to_arrow(np.where(whole, values, 0).astype(np.int64))
    if (whole | blank).all():
        return _cells.blanked(integers, blank)
    text = pc.if_else(pa.array(whole), _cells.as_text(integers), _cells.as_text(cells))
    return _cells.blanked(text, blank)


def _weights(cells: pa.Array | list[object]) -> pa.Array:
    if isinstance(cells, list):
        return weights_as_text(cells)
    if pa.types.is_temporal(cells.type):
        raise pa.ArrowNotImplementedError
    if pa.types.is_floating(cells.type):
        return _as_float64(cells)
    if pa.types.is_integer(cells.type) or (
        pa.types.is_decimal(cells.type) and not cells.type.scale
    ):
        with contextlib.suppress(pa.ArrowInvalid):  # too long
            return cells.cast(pa.int64())
    if pa.types.is_decimal(cells.type):  # only by way of text does Arrow give the nearest float
        floats = cells.cast(pa.string()).cast(pa.float64())
        is_long = (np.abs(_cells.numbers(floats)) >= LONG).any()
        return weights_as_text(cells.to_pylist()) if is_long else floats
    return _text(cells)


def _as_float64(floats: pa.Array) -> pa.Array:
    if pa.types.is_float64(floats.type):
        return floats
    printed = None
    # Arrow is faster, but prints a float16 as if it were wider.
    if pa.types.is_float32(floats.type):
        printed = _cells.numbers(floats.cast(pa.string()).cast(pa.float64()))
    wide = to_arrow(widened(_cells.numbers(floats), printed))
    return _cells.blanked(wide, ~_cells.filled(floats))


def weights_as_text(cells: list[object]) -> pa.Array:
    """For a column that mixes numbers and text."""
    return _spelled(cells, _without_a_mark)


def _without_a_mark(cell: object) -> str:
    """The number 1.125 as 1125e-3, which means the same whatever the text's decimal mark is."""
    if isinstance(cell, bool) or not isinstance(cell, (Real, Decimal)):
        return str(cell)
    value = one_number(cell, str, 0)
    if isinstance(value, int) or not math.isfinite(value):
        return str(value)
    sign, digits, exponent = Decimal(repr(value)).as_tuple()
    return f"{'-' if sign else ''}{''.join(map(str, digits))}e{exponent}"
