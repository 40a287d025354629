"""The columns of each form of table, handed to the join."""

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import FormatError, counted, note
from traffic._base.limits import TABLE_HEAD_LINES
from traffic._base.origin import Hints
from traffic._base.spelling import NUMBER
from traffic._input.arrow import flags, matching
from traffic._network.join import join
from traffic._network.join.columns import Column
from traffic._network.model.data import NetworkData
from traffic._network.model.labels import RangeLabels
from traffic._network.model.numbering import first_repeat
from traffic._network.model.weights import Rows, Weights
from traffic._network.paths import paths
from traffic._tables import parse_labels, parse_paths, parse_weights, readers, skipping
from traffic._tables.cells import as_text, blanked, pa, pc
from traffic._tables.options import SAME_ENDS, SAME_PARENT, Options
from traffic._tables.sheet import Sheet, Wanted


def by_roads(roads: object, cities: object, options: Options) -> NetworkData:
    hints = Hints(can_merge=True)
    if roads is cities:
        roads, cities = readers.twice(roads)
    wanted = Wanted(options.format, options.ends, filters=[*options.skip], if_one_column=SAME_ENDS)
    sheet = _read(roads, "<roads>", wanted, hints)
    is_cut = skipping.skipped(sheet, options.skip, "--skip", hints)
    sheet, cut = sheet.only(~is_cut), sheet.only(is_cut) if options.subtotals else None
    ends = parse_labels.columns(sheet, options.ends, hints)
    ids, fans, fanless = None, None, None
    if options.id is not None:
        known = _first_cities(sheet, options.ends)
        listed, skipped = _read_cities(cities, options.id, known, options, hints)
        if options.fans:
            # A subtotal includes the skipped rows below it. Any other skipped row is of no use.
            kept = ~skipped | (bool(options.subtotals) and _is_among(listed, options, sheet))
            listed, skipped = listed.only(kept), skipped[kept]
        *ends, ids = parse_labels.alike(ends + parse_labels.columns(listed, [options.id], hints))
        if options.fans:
            fans = parse_weights.rows(listed, options, skipped)
        else:
            ids, fanless = ids.without(skipped), ids.without(~skipped)
            _note_repeats(ids)
    if not len(sheet.origin.rows) and not (ids and len(ids.labels)):
        raise _no_rows(sheet)
    cut_ends = parse_labels.like(cut, options.ends, ends[0]) if cut and is_cut.any() else None
    data = join.by_roads(ends[0], ends[1], ids, fans, options.merge_repeats, hints, cut_ends)
    if ids and fanless and len(fanless.labels):
        data = _without_fans(data, fanless, ids)
    return data._replace(labels=parse_labels.narrowed(data.labels))


def _without_fans(data: NetworkData, skipped: Column, kept: Column) -> NetworkData:
    """Every city has 1 fan, unless all its rows are skipped."""
    count = len(data.labels)
    cities = join.number([Column("", data.labels), skipped, kept]).cities[count:]
    fans = np.ones(count + len(cities), np.int64)
    fans[cities[: len(skipped.labels)]] = 0
    fans[cities[len(skipped.labels) :]] = 1
    return data._replace(weights=Weights(fans[:count].copy()))


def _is_among(cities: Sheet, options: Options, roads: Sheet) -> Array:
    """Whether each row of `cities` names the end of a road."""
    ends = pa.concat_arrays([as_text(roads.columns[end]) for end in options.ends])
    return flags(pc.is_in(as_text(cities.columns[str(options.id)]), ends))


def _first_cities(roads: Sheet, ends: list[str]) -> list[str]:
    heads = (as_text(roads.columns[end][:TABLE_HEAD_LINES]) for end in ends)
    return [city for head in heads for city in head.to_pylist()]


def _read_cities(
    cities: object, id: str, known: list[str], options: Options, hints: Hints
) -> tuple[Sheet, Array]:
    """The table of cities that stands beside one of roads, and its rows that lose their fans."""
    road_rules = options.skip if options.fans else {}
    wanted = Wanted(
        options.format,
        [id],
        options.fans,
        [*options.skip_fans],
        [*road_rules],
        known,
        uncut_titles=options.uncut_titles,
    )
    listed = _read(cities, "<cities>", wanted, hints)
    skipped = skipping.skipped(listed, options.skip_fans, "--skip-fans", hints)
    skipping.note_fans(listed.only(~skipped), road_rules)
    return listed, skipped


def by_parents(cities: object, options: Options) -> NetworkData:
    hints = Hints()
    id, parent = str(options.id), str(options.parent)
    sheet, roadless, fanless = _read_hierarchy(cities, [id, parent], options, hints)
    is_subtracted = options.subtotals and roadless.any()
    cut = sheet.only(roadless) if is_subtracted else None
    sheet = sheet._replace(
        columns=sheet.columns | {parent: blanked(sheet.columns[parent], roadless)}
    )
    ids, parents = parse_labels.columns(sheet, [id, parent], hints, parent)
    cut_ends = cut and parse_labels.like(cut, [id, parent], ids)
    no_parent = "blank or skipped" if roadless.any() else "blank"
    data = join.by_parents(ids, parents, _fans(sheet, fanless, options), hints, no_parent, cut_ends)
    return data._replace(labels=parse_labels.narrowed(data.labels))


def by_paths(cities: object, options: Options) -> NetworkData:
    sheet, roadless, fanless = _read_hierarchy(cities, options.path, options, Hints())
    place = Column(",".join(sheet.labels), RangeLabels(range(len(roadless))), sheet.origin)
    fans = _fans(sheet, fanless, options)
    cells, padded = parse_paths.paths(sheet, sheet.labels), parse_paths.padded(sheet)
    rows = paths.PathRows(cells, place, fans, roadless, padded)
    return paths.network(rows, options.format.path_separator, options.subtotals, options.fill_down)


def _read_hierarchy(
    cities: object, labels: list[str], options: Options, hints: Hints
) -> tuple[Sheet, Array, Array]:
    """A skipped row stays a city. Also gives the rows that lose their road, and their fans."""
    filters = [*options.skip, *options.skip_fans]
    wanted = Wanted(
        options.format,
        labels,
        options.fans,
        filters,
        has_paths=bool(options.path),
        uncut_titles=options.uncut_titles,
        if_one_column="" if options.path else SAME_PARENT.format(dashes=""),
    )
    sheet = _read(cities, "<cities>", wanted, hints)
    if not len(sheet.origin.rows):
        raise _no_rows(sheet)
    roadless = skipping.skipped(sheet, options.skip, "--skip", hints)
    return sheet, roadless, skipping.skipped(sheet, options.skip_fans, "--skip-fans", hints)


def _fans(sheet: Sheet, skipped: Array, options: Options) -> Rows | None:
    if options.fans:
        return parse_weights.rows(sheet, options, skipped)
    return Rows(Weights((~skipped).astype(np.int64)), subtotals=False) if skipped.any() else None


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
