"""The right reader for each table, and its columns handed to the join."""

import itertools
import os
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from traffic._errors import FormatError, counted, note
from traffic._files import streams
from traffic._network import join
from traffic._network.columns import Column
from traffic._network.data import NetworkData
from traffic._origin import Hints
from traffic._tables import columnar, delimited, fans, names, skipping
from traffic._tables.options import Options
from traffic._tables.sheet import Sheet, Wanted, blanked


def by_roads(roads: Any, cities: Any, options: Options) -> NetworkData:
    hints = Hints(can_merge=True)
    sheet = _read(roads, "<roads>", Wanted(options, options.ends, list(options.skip), [], hints))
    sheet = sheet.only(~skipping.skipped(sheet, options.skip, "--skip", hints))
    sources, destinations = names.columns(sheet, options.ends, hints)
    ids, weigh = None, None
    if options.id is not None:
        also = list(options.skip) if options.fans else []
        others = [*options.fans, *options.skip_fans]
        loads = _read(cities, "<cities>", Wanted(options, [options.id], others, also, hints))
        loads = loads.only(~skipping.skipped(loads, options.skip_fans, "--skip-fans", hints))
        skipping.note_fans(loads, options.skip if options.fans else {})
        (ids,) = names.columns(loads, [options.id], hints)
        if options.fans:
            weigh = partial(fans.weigh, loads, options.fans, options.decimal)
        else:
            _note_repeats(ids)
    if not len(sources.labels) and not (ids and len(ids.labels)):
        raise _no_rows(sheet)
    data = join.by_roads(sources, destinations, ids, weigh, options.merge_repeats, hints)
    return data._replace(labels=names.typed(data.labels))


def by_parents(cities: Any, options: Options) -> NetworkData:
    hints = Hints()
    id, parent = str(options.id), str(options.parent)
    others = [*options.fans, *options.skip, *options.skip_fans]
    sheet = _read(cities, "<cities>", Wanted(options, [id, parent], others, [], hints))
    if not len(sheet.origin.rows):
        raise _no_rows(sheet)
    # A row is a city whatever is skipped: it loses its road, or its fans.
    roadless = skipping.skipped(sheet, options.skip, "--skip", hints)
    empty = skipping.skipped(sheet, options.skip_fans, "--skip-fans", hints)
    loads = {column: sheet.columns[column] for column in options.fans}
    if empty.any():
        loads = {column: blanked(own, empty) for column, own in loads.items()}
    if roadless.any():
        sheet.columns[parent] = blanked(sheet.columns[parent], roadless)
    ids, parents = names.columns(sheet, [id, parent], hints, parent)
    weigh = partial(fans.weigh, sheet._replace(columns=loads), options.fans, options.decimal)
    data = join.by_parents(ids, parents, weigh if options.fans else None, hints)
    return data._replace(labels=names.typed(data.labels))


def _no_rows(sheet: Sheet) -> FormatError:
    return FormatError(f"{sheet.origin.name}: there are no rows to read, so there is no city")


def _note_repeats(ids: Column) -> None:
    _, codes, firsts, _ = join.number([ids])
    if repeats := len(codes) - len(firsts):
        row = int(np.argmax(codes != np.arange(len(codes))))
        note(
            f"{ids.says(row)} again ({counted(repeats, 'such row')}), but rows are not counted: "
            "without --fans, every city has 1"
        )


def _read(table: Any, name: str, wanted: Wanted) -> Sheet:
    if hasattr(table, "columns") and hasattr(table, "__len__"):
        return columnar.read_frame(table, name, wanted)
    name = streams.name_of(table)
    if streams.is_path(table) and os.path.isdir(table):
        return columnar.read_folder(Path(table), name, wanted)
    chunks = streams.chunks(table)
    head = next(chunks)
    whole = itertools.chain([head], chunks)
    if head.startswith(b"PAR1\x15"):
        return columnar.read_parquet(whole, name, wanted, {})
    return delimited.read(whole, name, wanted)
