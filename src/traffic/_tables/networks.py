"""The right reader for each table, and its columns handed to the join."""

import io
import itertools
import os
from pathlib import Path

from traffic._base.arrays import Array
from traffic._base.errors import FormatError, counted, note
from traffic._base.limits import TABLE_HEAD_LINES
from traffic._base.origin import Hints
from traffic._files import streams
from traffic._network.join import join, paths
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import RangeLabels
from traffic._network.model.numbering import first_repeat
from traffic._tables import frames, parquet, parse_labels, parse_paths, parse_weights, skipping
from traffic._tables.cells import as_text, blanked
from traffic._tables.options import Options
from traffic._tables.sheet import Sheet, Wanted
from traffic._tables.text import delimited


def by_roads(roads: object, cities: object, options: Options) -> NetworkData:
    hints = Hints(can_merge=True)
    if roads is cities:
        roads, cities = _twice(roads)
    sheet = _read(roads, "<roads>", Wanted(options, hints, options.ends, filters=[*options.skip]))
    sheet = sheet.only(~skipping.skipped(sheet, options.skip, "--skip", hints))
    ends = parse_labels.columns(sheet, options.ends, hints)
    ids, fans = None, None
    if options.id is not None:
        listed = _read_cities(
            cities, options.id, _first_cities(sheet, options.ends), options, hints
        )
        *ends, ids = parse_labels.alike(ends + parse_labels.columns(listed, [options.id], hints))
        if options.fans:
            fans = parse_weights.rows(listed, options)
        else:
            _note_repeats(ids)
    if not len(sheet.origin.rows) and not (ids and len(ids.labels)):
        raise _no_rows(sheet)
    data = join.by_roads(ends[0], ends[1], ids, fans, options.merge_repeats, hints)
    return data._replace(labels=parse_labels.narrowed(data.labels))


def _first_cities(roads: Sheet, ends: list[str]) -> list[str]:
    heads = (as_text(roads.columns[end][:TABLE_HEAD_LINES]) for end in ends)
    return [city for head in heads for city in head.to_pylist()]


def _read_cities(
    cities: object, id: str, known: list[str], options: Options, hints: Hints
) -> Sheet:
    """The table of cities that stands beside one of roads."""
    road_rules = options.skip if options.fans else {}
    wanted = Wanted(options, hints, [id], options.fans, [*options.skip_fans], [*road_rules], known)
    listed = _read(cities, "<cities>", wanted)
    listed = listed.only(~skipping.skipped(listed, options.skip_fans, "--skip-fans", hints))
    skipping.note_fans(listed, road_rules)
    return listed


def by_parents(cities: object, options: Options) -> NetworkData:
    hints = Hints()
    id, parent = str(options.id), str(options.parent)
    sheet, roadless = _read_hierarchy(cities, [id, parent], options, hints)
    sheet.columns[parent] = blanked(sheet.columns[parent], roadless)
    ids, parents = parse_labels.columns(sheet, [id, parent], hints, parent)
    fans = parse_weights.rows(sheet, options) if options.fans else None
    no_parent = "blank or skipped" if roadless.any() else "blank"
    data = join.by_parents(ids, parents, fans, hints, no_parent)
    return data._replace(labels=parse_labels.narrowed(data.labels))


def by_paths(cities: object, options: Options) -> NetworkData:
    sheet, roadless = _read_hierarchy(cities, options.path, options, Hints())
    place = Column(",".join(options.path), RangeLabels(range(len(roadless))), sheet.origin)
    fans = parse_weights.rows(sheet, options) if options.fans else None
    cells = parse_paths.paths(sheet, options.path)
    return paths.network(cells, options.path_separator, place, fans, roadless)


def _read_hierarchy(
    cities: object, labels: list[str], options: Options, hints: Hints
) -> tuple[Sheet, Array]:
    """A row is a city whatever is skipped: it loses its fans, or is marked as having no road."""
    filters = [*options.skip, *options.skip_fans]
    sheet = _read(cities, "<cities>", Wanted(options, hints, labels, options.fans, filters))
    if not len(sheet.origin.rows):
        raise _no_rows(sheet)
    roadless = skipping.skipped(sheet, options.skip, "--skip", hints)
    empty = skipping.skipped(sheet, options.skip_fans, "--skip-fans", hints)
    weights = {title: blanked(cells, empty) for title, cells in sheet.weights.items()}
    return sheet._replace(weights=weights), roadless


def _no_rows(sheet: Sheet) -> FormatError:
    return FormatError(f"{sheet.origin.name}: there are no rows to read, so there is no city")


def _note_repeats(ids: Column) -> None:
    numbered = join.number([ids])
    if (row := first_repeat(numbered.cities)) is not None:
        repeats = counted(len(ids.labels) - len(numbered.labels), "such row")
        note(
            f"{ids.says(row)} again ({repeats}), but rows are not counted: "
            "without --fans, every city has 1"
        )


def _is_file(table: object) -> bool:
    # A frame's columns are its attributes, so one may well have a `read`.
    return streams.is_path(table) or callable(getattr(table, "read", None))


def _twice(table: object) -> tuple[object, object]:
    """One table for both the roads and the cities, even if it can be read only once."""
    if streams.is_path(table):
        return table, table
    if not _is_file(table):
        table = frames.in_memory(table, "<roads>")
        return table, table
    name = streams.name_of(table)
    data = streams.joined(streams.chunks(table), name)
    first, second = io.BytesIO(data), io.BytesIO(data)
    first.name = second.name = name
    return first, second


def _read(table: object, name: str, wanted: Wanted) -> Sheet:
    try:
        if _is_file(table):
            return _read_file(table, wanted)
        return frames.read(table, name, wanted)
    except Exception as error:
        # Arrow has no class for this. What a thread lacks is the memory for its stack.
        if "Failed to launch worker thread" in str(error):
            raise MemoryError(str(error)) from None
        raise


def _read_file(file: object, wanted: Wanted) -> Sheet:
    name = streams.name_of(file)
    if streams.is_path(file) and os.path.isdir(file):
        return parquet.read_folder(Path(file), name, wanted)
    chunks = streams.chunks(file)
    head = next(chunks)
    whole = itertools.chain([head], chunks)
    if head.startswith(parquet.SIGNATURE):
        return parquet.read(whole, name, wanted, {})
    return delimited.read(whole, name, wanted)
