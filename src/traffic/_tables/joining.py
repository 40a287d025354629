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
from traffic._network.parts import Parts
from traffic._tables import amounts, cells, delimited, skipping, typed
from traffic._tables.options import Options
from traffic._tables.sheet import Sheet, Wanted, blanked


def by_roads(roads: Any, cities: Any, options: Options) -> Parts:
    sheet = _read(roads, "<roads>", Wanted(options, options.ends, list(options.skip), []))
    sheet = sheet.only(~skipping.skipped(sheet, options.skip, "--skip"))
    sources, destinations = cells.names(sheet, options.ends)
    ids, weigh = None, None
    if options.id is not None:
        also = list(options.skip) if options.fans else []
        others = [*options.fans, *options.skip_fans]
        loads = _read(cities, "<cities>", Wanted(options, [options.id], others, also))
        for kind, causes in loads.origin.causes.items():
            sheet.origin.causes[kind] += causes
        loads.origin.causes = sheet.origin.causes
        loads = loads.only(~skipping.skipped(loads, options.skip_fans, "--skip-fans"))
        skipping.doubt_fans(loads, options.skip if options.fans else {})
        (ids,) = cells.names(loads, [options.id])
        if options.fans:
            weigh = partial(amounts.weigh, loads, options.fans, options.decimal)
        else:
            _doubt_repeats(ids)
    if not len(sources.labels) and not (ids and len(ids.labels)):
        raise _no_rows(sheet)
    parts = join.by_roads(sources, destinations, ids, weigh, options.merge_repeats)
    return parts._replace(labels=cells.typed(parts.labels))


def by_parents(cities: Any, options: Options) -> Parts:
    id, parent = str(options.id), str(options.parent)
    others = [*options.fans, *options.skip, *options.skip_fans]
    sheet = _read(cities, "<cities>", Wanted(options, [id, parent], others, []))
    if not len(sheet.origin.rows):
        raise _no_rows(sheet)
    # A row is a city whatever is skipped: it loses its road, or its fans.
    roadless = skipping.skipped(sheet, options.skip, "--skip")
    empty = skipping.skipped(sheet, options.skip_fans, "--skip-fans")
    loads = {column: sheet.columns[column] for column in options.fans}
    if empty.any():
        loads = {column: blanked(own, empty) for column, own in loads.items()}
    if roadless.any():
        sheet.columns[parent] = blanked(sheet.columns[parent], roadless)
    ids, parents = cells.names(sheet, [id, parent], parent)
    weigh = partial(amounts.weigh, sheet._replace(columns=loads), options.fans, options.decimal)
    parts = join.by_parents(ids, parents, weigh if options.fans else None)
    return parts._replace(labels=cells.typed(parts.labels))


def _no_rows(sheet: Sheet) -> FormatError:
    return FormatError(f"{sheet.origin.name}: there are no rows to read, so there is no city")


def _doubt_repeats(ids: Column) -> None:
    codes, firsts, _ = join.number([ids])
    if repeats := len(codes) - len(firsts):
        row = int(np.argmax(codes != np.arange(len(codes))))
        note(
            f"{ids.says(row)} again ({counted(repeats, 'such row')}), but rows are not counted: "
            "without --fans, every city has 1"
        )


def _read(table: Any, name: str, wanted: Wanted) -> Sheet:
    if hasattr(table, "columns") and hasattr(table, "__len__"):
        return typed.read_frame(table, name, wanted)
    name = streams.name_of(table)
    if streams.is_path(table) and os.path.isdir(table):
        return typed.read_folder(Path(table), name, wanted)
    chunks = streams.chunks(table)
    head = next(chunks)
    whole = itertools.chain([head], chunks)
    if head.startswith(b"PAR1\x15"):
        return typed.read_parquet(whole, name, wanted, {})
    return delimited.read(whole, name, wanted)
