"""The columns of each form of table, handed to the join.

A table goes through its steps once, in this order: cut it into cells, fill down, spell each id,
mark the rows to skip, join, subtract subtotals, and drop what is marked.
"""

import itertools

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import FormatError, counted
from traffic._base.limits import TABLE_HEAD_LINES
from traffic._base.spelling import AS_WRITTEN
from traffic._building.join import join, lookup
from traffic._building.join.columns import NO_LABELS, Column
from traffic._building.paths import paths
from traffic._building.paths.reading import Reading
from traffic._model.data import NetworkData
from traffic._model.labels import RangeLabels, TextLabels
from traffic._model.numbering import first_repeat
from traffic._model.weights import Rows
from traffic._tables import parse_labels, parse_paths, parse_weights, readers, skipping
from traffic._tables.cells import as_text, filled
from traffic._tables.options import SAME_ENDS, SAME_PARENT, Options
from traffic._tables.parse_labels import Ids
from traffic._tables.sheet import Sheet, Wanted


def by_roads(roads: object, cities: object, options: Options) -> NetworkData:
    if roads is cities:
        roads, cities = readers.twice(roads)
    (sources, destinations, ids), fans, names = _roads_and_cities(roads, cities, options)
    if not any(len(column.only_kept().labels) for column in (sources, ids)):
        raise _no_rows(sources.origin.name)
    as_written = options.format.as_written
    if options.id is not None and not fans and not as_written:
        _refuse_repeats(ids.only_kept())
    data = join.by_roads(
        sources, destinations, ids, fans, options.merge_repeats, options.subtotals, as_written
    )
    if names is not None:
        owners = lookup.positions(ids.labels, data.labels)
        data = data._replace(names=join.names_by_city(names, owners, len(data.labels)))
    return data._replace(labels=parse_labels.narrowed(data.labels))


def _roads_and_cities(
    roads: object, cities: object, options: Options
) -> tuple[list[Column], Rows | None, TextLabels | None]:
    """The two ends and the ids. The tables' text is freed on return, since the join needs room."""
    as_written = options.format.as_written
    wanted = Wanted(options.format, options.ends, filters=[*options.skip], if_one_column=SAME_ENDS)
    sheet = readers.read(roads, "<roads>", wanted)
    sheet, is_cut = _joinable(sheet, _roadless(sheet, options))
    ends = [Ids(sheet, title, is_cut) for title in options.ends]
    if options.id is None:
        return [*parse_labels.columns(ends, as_written), NO_LABELS], None, None
    ids = _cities(cities, _first_cities(sheet, is_cut), options)
    columns = parse_labels.columns([*ends, ids], as_written)
    if options.fans and ids.skipped.all() and not (len(ids.skipped) and options.subtotals):
        raise FormatError(f"{ids.sheet.origin.name}: there are no rows, so no city has fans")
    return columns, _fans(ids.sheet, options, ids.skipped), _names(ids.sheet, options)


def _joinable(sheet: Sheet, skipped: Array) -> tuple[Sheet, Array]:
    """Less the skipped rows that have a blank for a city. Also gives those that are left."""
    if not skipped.any():
        return sheet, skipped
    is_named = np.logical_and.reduce([filled(sheet.columns[title]) for title in sheet.labels])
    return sheet.only(is_named | ~skipped), skipped[is_named | ~skipped]


def _first_cities(roads: Sheet, is_cut: Array) -> list[str]:
    heads = (as_text(roads.columns[end][:TABLE_HEAD_LINES]).to_pylist() for end in roads.labels)
    is_kept = ~is_cut[:TABLE_HEAD_LINES]
    return [city for head in heads for city in itertools.compress(head, is_kept)]


def _cities(cities: object, known: list[str], options: Options) -> Ids:
    """The table that stands beside one of roads, whose first cities are `known`."""
    id, road_rules = str(options.id), options.skip if options.fans else {}
    wanted = Wanted(
        options.format,
        [id],
        options.fans,
        filters=[*options.skip_fans, *options.name],
        optional=[*road_rules],
        cities=known,
        uncut_titles=options.uncut_titles,
    )
    sheet = readers.read(cities, "<cities>", wanted)
    fanless = _fanless(sheet, options)
    skipping.note_fans(sheet, fanless, road_rules)
    sheet, fanless = _joinable(sheet, fanless)
    return Ids(sheet, id, fanless)


def _refuse_repeats(ids: Column) -> None:
    numbered = join.number([ids])
    if (row := first_repeat(numbered.cities)) is not None:
        repeats = counted(len(ids.labels) - len(numbered.labels), "such row")
        raise ids.doubt(
            row,
            f"which has come before ({repeats}), but rows are not counted. Name a column with "
            f"--fans, or to give every city 1, {AS_WRITTEN}",
        )


def by_parents(cities: object, options: Options) -> NetworkData:
    id, parent, as_written = str(options.id), str(options.parent), options.format.as_written
    sheet = _read_hierarchy(cities, [id, parent], options)
    roadless, fanless = _roadless(sheet, options), _fanless(sheet, options)
    ids, parents = parse_labels.columns(
        [Ids(sheet, id, np.zeros_like(fanless)), Ids(sheet, parent, roadless, is_parent=True)],
        as_written,
    )
    fans, names = _fans(sheet, options, fanless), _names(sheet, options)
    del sheet  # the join needs its memory
    data = join.by_parents(ids.marked(fanless), parents, fans, options.subtotals, as_written)
    return data._replace(labels=parse_labels.narrowed(data.labels), names=names)


def by_paths(cities: object, options: Options) -> NetworkData:
    reading = Reading(
        options.format.path_separator,
        options.fill_down,
        options.subtotals,
        options.total_rows,
        options.format.as_written,
    )
    sheet = _read_hierarchy(cities, options.path, options)
    rows = RangeLabels(range(len(sheet.origin.rows)))
    place = Column(",".join(sheet.labels), rows, sheet.origin)
    cells, padded = parse_paths.paths(sheet), parse_paths.padded(sheet)
    cells, is_left = paths.whole_paths(cells, padded, place, reading)
    sheet, place = sheet.only(is_left), place.without(~is_left)
    if options.fill_down:
        sheet = parse_paths.with_filled_levels(sheet, cells, {*options.skip, *options.skip_fans})
    roadless, fanless = _roadless(sheet, options), _fanless(sheet, options)
    fans, names = _fans(sheet, options, fanless), _names(sheet, options)
    return paths.network(
        paths.PathRows(cells, place.marked(fanless), fans, roadless, names), reading
    )


def _read_hierarchy(cities: object, labels: list[str], options: Options) -> Sheet:
    wanted = Wanted(
        options.format,
        labels,
        options.fans,
        filters=[*options.skip, *options.skip_fans, *options.name],
        has_paths=bool(options.path),
        uncut_titles=options.uncut_titles,
        if_one_column="" if options.path else SAME_PARENT.format(dashes=""),
    )
    sheet = readers.read(cities, "<cities>", wanted)
    if not len(sheet.origin.rows):
        raise _no_rows(sheet.origin.name)
    return sheet


def _roadless(sheet: Sheet, options: Options) -> Array:
    return skipping.skipped(sheet, options.skip, "--skip", options.format.missing)


def _fanless(sheet: Sheet, options: Options) -> Array:
    return skipping.skipped(sheet, options.skip_fans, "--skip-fans", options.format.missing)


def _fans(sheet: Sheet, options: Options, fanless: Array) -> Rows | None:
    return parse_weights.rows(sheet, options, fanless) if options.fans else None


def _names(sheet: Sheet, options: Options) -> TextLabels | None:
    return TextLabels(as_text(sheet.columns[options.name[0]])) if options.name else None


def _no_rows(name: str) -> FormatError:
    return FormatError(f"{name}: there are no rows to read, so there is no city")
