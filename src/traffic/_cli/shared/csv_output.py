"""A table of results as CSV."""

import string
from typing import IO

import numpy as np

from traffic._base.arrays import Array, Buffer
from traffic._cli.shared.csv_cells import safe_cells, use_utf8
from traffic._input.arrow import first_bytes, text_buffers
from traffic._kernels.text import cells as _spelled
from traffic._network.model.labels import Labels, TextLabels
from traffic._network.results import Cities, Draft

_BATCH = 2**14  # rows at a time, to keep memory flat
_PLAIN_BYTES = (string.ascii_letters + string.digits + "-_./:").encode()
# For Arrow. It matches every name that `safe_cells` could change.
_UNUSUAL = r'[\pC\p{Zl}\p{Zp}",;]|^[\pZ=+@\-\x{ff0b}-\x{ff20}]| $'


def write_csv(table: Draft, out: IO[str]) -> None:
    """Every note comes before the first row, so that --strict leaves no result."""
    use_utf8(out)
    columns = list(table.values())
    labels = _as_written([column for column in columns if isinstance(column, Cities)])
    out.write(",".join(table) + "\n")
    for start in range(0, columns[0].size, _BATCH):
        rows = np.arange(start, min(start + _BATCH, columns[0].size))
        batch = [_text_of(column, rows, labels) for column in columns]
        out.write(str(_spelled.as_rows(batch, len(rows), b","), "utf-8"))


def _text_of(
    column: Array | Cities, rows: Array, labels: Labels
) -> tuple[Buffer, Array | memoryview]:
    if isinstance(column, Cities) and column.blank is not None:
        return _emptied(*_text_of(column._replace(blank=None), rows, labels), column.blank[rows])
    if isinstance(column, Cities):
        names = labels.take(rows if column.positions is None else column.positions[rows])
        if isinstance(names, TextLabels):
            return text_buffers(names.values)
        values = names.array()
    else:
        values = column[rows]
    if values.dtype.kind == "f":
        return _spelled.of_floats(values)
    return _spelled.of_integers(values.astype(np.int64, copy=False))


def _emptied(offsets: Buffer, text: Array | memoryview, blank: Array) -> tuple[Buffer, Array]:
    sizes = np.diff(offsets)
    kept = np.asarray(text)[offsets[0] :][np.repeat(~blank, sizes)]
    return np.append(0, np.cumsum(sizes * ~blank)), kept


def _as_written(columns: list[Cities]) -> Labels:
    """The labels that these columns share, with those that they show made safe."""
    labels = columns[0].labels
    if not isinstance(labels, TextLabels) or _are_plain(labels):
        return labels
    from traffic._input.arrow import flags
    from traffic._tables.cells import pa, pc

    unusual = pc.match_substring_regex(labels.values, _UNUSUAL)
    is_unusual = flags(unusual)
    if not is_unusual.any():
        return labels
    shown = [
        np.flatnonzero(is_unusual) if cities is None else cities[is_unusual[cities]]
        for _, cities, _ in columns
    ]
    cells = safe_cells(labels.take(np.concatenate(shown)).values.to_pylist())
    written = [cells.get(name, name) for name in labels.values.filter(unusual).to_pylist()]
    return TextLabels(
        pc.replace_with_mask(labels.values, unusual, pa.array(written, labels.values.type))
    )


def _are_plain(labels: TextLabels) -> bool:
    """A quick way to rule all of the changes out."""
    others = text_buffers(labels.values)[1].tobytes().translate(None, _PLAIN_BYTES)
    return not others and ord("-") not in first_bytes(labels.values)
