"""A table of results as CSV."""

import codecs
import itertools
from functools import partial
from typing import IO

import numpy as np

from traffic._base.arrays import Array
from traffic._cli.output import batches, text_columns
from traffic._cli.shared.csv_cells import safe_cells, use_utf8
from traffic._input.arrow import pieces, starts_with, text_buffers
from traffic._model.labels import Labels, TextLabels
from traffic._results.tables import Cities, Draft

_SAFE_INSIDE = bytes(byte for byte in range(32, 127) if byte not in b'",;')
_ODD_STARTS = " =+@-\uff0b"  # the last starts as all the wide forms of these do
# For Arrow. It matches every name that `safe_cells` could change.
_UNUSUAL = r'[\pC\p{Zl}\p{Zp}",;]|^[\pZ=+@\-\x{ff0b}-\x{ff20}]| $'


def write_csv(table: Draft, out: IO[str]) -> None:
    """Every note comes before the first row, so that --strict leaves no result."""
    use_utf8(out)
    columns = list(table.values())
    cities = [column for column in columns if isinstance(column, Cities)]
    sharing = [list(group) for _, group in itertools.groupby(cities, lambda each: id(each.labels))]
    written = {id(group[0].labels): _as_written(group) for group in sharing}
    columns = [
        each._replace(labels=written[id(each.labels)]) if isinstance(each, Cities) else each
        for each in columns
    ]
    out.write(",".join(table) + "\n")
    batch, lines = text_columns.batch_for(cities[0].labels), partial(_lines, columns)
    for text in batches.in_order(lines, columns[0].size, batch):
        text_columns.write(text, out)


def _lines(columns: list[Array | Cities], rows: slice) -> text_columns.TextColumn:
    parts: list[text_columns.Part] = []
    for column in columns:
        parts += [_text_of(column, rows), b","]
    return text_columns.joined([*parts[:-1], b"\n"], rows.stop - rows.start)


def _text_of(column: Array | Cities, rows: slice) -> text_columns.TextColumn:
    if not isinstance(column, Cities):
        return text_columns.of_numbers(column[rows])
    labels = column.labels
    if column.positions is not None:
        names = labels.take(column.positions[rows])
    elif isinstance(labels, TextLabels):
        names = TextLabels(labels.values[rows])
    else:
        names = labels.take(np.arange(rows.start, rows.stop))
    cells = text_columns.of_labels(names)
    return cells if column.blank is None else text_columns.where(~column.blank[rows], cells)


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
    offsets, text = text_buffers(labels.values)
    if starts_with(labels.values, _ODD_STARTS).any():
        return False
    if len(text) and (text[offsets[1:] - 1] == ord(" ")).any():
        return False
    decode = codecs.getincrementaldecoder("utf-8")(errors="surrogateescape").decode
    others = (decode(piece.translate(None, _SAFE_INSIDE)) for piece in pieces(labels.values))
    return all(each.isprintable() and not any(map(each.__contains__, '",;')) for each in others)
