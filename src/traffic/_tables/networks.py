"""The columns of each form of table, handed to the join.

A table goes through its steps once, in this order: cut it into cells, fill down, spell each id,
mark the rows to skip, join, subtract subtotals, and drop what is marked.
"""

import itertools

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import FormatError, counted, note
from traffic._base.limits import TABLE_HEAD_LINES
from traffic._base.origin import Hints
from traffic._base.spelling import NUMBER
from traffic._input.arrow import matching
from traffic._network.join import join, lookup
from traffic._network.join.columns import NO_LABELS, Column
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import RangeLabels, TextLabels
from traffic._network.model.numbering import first_repeat
from traffic._network.model.weights import Rows
from traffic._network.paths import paths
from traffic._tables import parse_labels, parse_paths, parse_weights, readers, skipping
from traffic._tables.cells import as_text, filled
from traffic._tables.options import SAME_ENDS, SAME_PARENT, Options
from traffic._tables.sheet import Sheet, Wanted


def by_roads(roads: object, cities: object, options: Options) -> NetworkData:
    hints = Hints(can_merge=True)
    if roads is cities:
        roads, cities = readers.twice(roads)
    wanted = Wanted(options.format, options.ends, filters=[*options.skip], if_one_column=SAME_ENDS)
    sheet = _read(roads, "<roads>", wanted, hints)
    sheet, is_cut = _joinable(sheet, skipping.skipped(sheet, options.skip, "--skip", hints))
    ends = parse_labels.columns(sheet, dict.fromkeys(options.ends, is_cut), hints)
    ids, fans, names = NO_LABELS, None, None
    if options.id is not None:
        ids, fans, names = _cities_and_fans(cities, _first_cities(sheet, is_cut), options, hints)
        *ends, ids = parse_labels.alike([*ends, ids])
    if is_cut.all() and not len(ids.only_kept().labels):
        raise _no_rows(sheet)
    del sheet  # the join needs its memory
    sources, destinations = ends
    data = join.by_roads(
        sources, destinations, ids, fans, hints, options.merge_repeats, options.subtotals
    )
    if names is not None:
        owners = lookup.positions(ids.labels, data.labels)
        data = data._replace(names=join.names_by_city(names, owners, len(data.labels)))
    return data._replace(labels=parse_labels.narrowed(data.labels))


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


def _cities_and_fans(
    cities: object, known: list[str], options: Options, hints: Hints
) -> tuple[Column, Rows | None, TextLabels | None]:
    """Of the table that stands beside one of roads, whose first cities are `known`."""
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
    sheet = _read(cities, "<cities>", wanted, hints)
    fanless = skipping.skipped(sheet, options.skip_fans, "--skip-fans", hints)
    skipping.note_fans(sheet, fanless, road_rules)
    sheet, fanless = _joinable(sheet, fanless)
    (ids,) = parse_labels.columns(sheet, {id: fanless}, hints)
    if not options.fans:
        _note_repeats(ids.only_kept())
        return ids, None, _names(sheet, options)
    if not len(fanless) or (fanless.all() and not options.subtotals):
        raise FormatError(f"{sheet.origin.name}: there are no rows, so no city has fans")
    return ids, parse_weights.rows(sheet, options, fanless), _names(sheet, options)


def _names(sheet: Sheet, options: Options) -> TextLabels | None:
    return TextLabels(as_text(sheet.columns[options.name[0]])) if options.name else None


def by_parents(cities: object, options: Options) -> NetworkData:
    hints, parent = Hints(), str(options.parent)
    sheet = _read_hierarchy(cities, [str(options.id), parent], options, hints)
    roadless, fanless = _skipped(sheet, options, hints)
    ids, parents = parse_labels.columns(sheet, {parent: roadless}, hints, parent)
    fans = parse_weights.rows(sheet, options, fanless) if options.fans else None
    names = _names(sheet, options)
    del sheet  # the join needs its memory
    data = join.by_parents(ids.marked(fanless), parents, fans, hints, options.subtotals)
    return data._replace(labels=parse_labels.narrowed(data.labels), names=names)


def by_paths(cities: object, options: Options) -> NetworkData:
    hints, separator = Hints(), options.format.path_separator
    sheet = _read_hierarchy(cities, options.path, options, hints)
    rows = RangeLabels(range(len(sheet.origin.rows)))
    place = Column(",".join(sheet.labels), rows, sheet.origin)
    cells, padded = parse_paths.paths(sheet), parse_paths.padded(sheet)
    patterns = options.total_rows
    cells, is_left = paths.whole_paths(cells, padded, place, separator, options.fill_down, patterns)
    sheet, place = sheet.only(is_left), place.without(~is_left)
    if options.fill_down:
        sheet = parse_paths.with_filled_levels(sheet, cells, {*options.skip, *options.skip_fans})
    roadless, fanless = _skipped(sheet, options, hints)
    fans = parse_weights.rows(sheet, options, fanless) if options.fans else None
    path_rows = paths.PathRows(cells, place.marked(fanless), fans, roadless, _names(sheet, options))
    return paths.network(path_rows, separator, options.subtotals, patterns is not None)


def _read_hierarchy(cities: object, labels: list[str], options: Options, hints: Hints) -> Sheet:
    wanted = Wanted(
        options.format,
        labels,
        options.fans,
        filters=[*options.skip, *options.skip_fans, *options.name],
        has_paths=bool(options.path),
        uncut_titles=options.uncut_titles,
        if_one_column="" if options.path else SAME_PARENT.format(dashes=""),
    )
    sheet = _read(cities, "<cities>", wanted, hints)
    if not len(sheet.origin.rows):
        raise _no_rows(sheet)
    return sheet


def _skipped(sheet: Sheet, options: Options, hints: Hints) -> tuple[Array, Array]:
    """The rows that lose their road, and those that lose their fans. Both stay cities."""
    roadless = skipping.skipped(sheet, options.skip, "--skip", hints)
    return roadless, skipping.skipped(sheet, options.skip_fans, "--skip-fans", hints)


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


def _read(table: object, name: str, wanted: Wanted, hints: Hints) -> Sheet:
    sheet = readers.read(table, name, wanted)
    if sheet.origin.unit == "line" and not wanted.header:
        _note_first_row(sheet, wanted.labels[0], hints)
    return sheet


def _note_first_row(sheet: Sheet, title: str, hints: Hints) -> None:
    numeric = matching(as_text(sheet.columns[title][:100]), NUMBER)
    if len(numeric) > 1 and numeric[1:].all() and not numeric[0]:
        hints.note_split(
            f"{sheet.says(title, 0)}, above numbers. If it is a header, leave out --no-header"
        )
