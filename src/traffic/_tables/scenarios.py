"""Tables of scenarios, wide and long."""

import numpy as np

from traffic._base.arrays import Array, Ints, first_true, objects
from traffic._base.errors import FormatError, counted, quoted
from traffic._base.limits import MAX_TABLE
from traffic._base.spelling import AS_WRITTEN
from traffic._base.total_words import TOTAL
from traffic._building.join import join
from traffic._building.join.columns import Column, Numbering
from traffic._input.arrow import matching, starts_with
from traffic._model.labels import IntLabels, Labels, ObjectLabels, TextLabels
from traffic._model.scenario_table import ScenarioTable
from traffic._tables import parse_labels, parse_weights, readers
from traffic._tables.cells import filled, is_text, numbers
from traffic._tables.options import TextFormat
from traffic._tables.sheet import Sheet, Wanted


def wide(table: object, when: str, form: TextFormat) -> ScenarioTable:
    wanted = Wanted(form, [when], rest={})
    if not wanted.header:
        raise FormatError("a wide table of scenarios needs a header that names the cities")
    sheet = _read(table, wanted)
    # A delimiter at the end of each line leaves a column with no title and no cells.
    weights = {
        key: cells for key, cells in sheet.weights.items() if key.strip() or filled(cells).any()
    }
    if not weights:
        raise FormatError(f"{sheet.origin.name}: there is no column beside {quoted(when)}")
    sheet, names = sheet._replace(weights=weights), _times(sheet, when).labels
    _refuse_totals(sheet, when, names, np.arange(len(names)), form)
    titles = ObjectLabels(objects([key.strip() for key in parse_weights.in_order(sheet)]))
    values = _values(sheet, form).reshape(len(titles), -1).T
    return ScenarioTable(sheet.origin.name, parse_labels.narrowed(names), titles, values)


def long(table: object, when: str, city: str, load: str, form: TextFormat) -> ScenarioTable:
    sheet = _read(table, Wanted(form, [city], [load], filters=[when]))
    times, values = join.number([_times(sheet, when)]), _values(sheet, form)
    sheet = sheet._replace(weights={})  # to free their text
    _refuse_totals(sheet, when, times.labels, times.firsts, form)
    ids = parse_labels.Ids(sheet, city, np.zeros(len(values), bool))
    cities = join.number(parse_labels.columns([ids], form.as_written))
    names, titles = parse_labels.narrowed(times.labels), cities.labels
    if _is_sorted(times, cities):
        matrix = values.reshape(len(names), -1)
    elif _is_sorted(cities, times):
        matrix = values.reshape(-1, len(names)).T
    else:
        cells = times.cities * len(titles) + cities.cities
        if len(names) * len(titles) != len(cells) or not _are_different(cells):
            cells, titles = _with_repeats(sheet, times, cities, cells, form)
        matrix = np.zeros((len(names), len(titles)), values.dtype)
        matrix.ravel()[cells] = values
    return ScenarioTable(sheet.origin.name, names, titles, matrix)


def _read(table: object, wanted: Wanted) -> Sheet:
    sheet = readers.read(table, "<scenarios>", wanted)
    if not len(sheet.origin.rows):
        raise FormatError(f"{sheet.origin.name}: there are no rows, so there is no scenario")
    return sheet


def _times(sheet: Sheet, when: str) -> Column:
    cells = sheet.columns[when]
    labels = TextLabels(cells) if is_text(cells) else IntLabels(numbers(cells))
    times = Column(when, labels, sheet.origin)
    if (row := first_true(~filled(cells))) is not None:
        raise times.error(row, "is blank, but must name a scenario")
    return times


def _refuse_totals(sheet: Sheet, when: str, names: Labels, rows: Ints, form: TextFormat) -> None:
    """The sum of all hours would be the worst of them."""
    if form.as_written or not isinstance(names, TextLabels):
        return
    if (entry := _first_total(names)) is not None:
        raise FormatError(
            f"{sheet.says(when, int(rows[entry]))}, which may be a total of the other rows. "
            f"Remove it, or if it is a scenario, {AS_WRITTEN}"
        )


def _first_total(names: TextLabels) -> int | None:
    """No time that starts with a digit is a total."""
    words = np.flatnonzero(~starts_with(names.values, "0123456789"))
    entry = first_true(matching(names.take(words).values, TOTAL)) if len(words) else None
    return None if entry is None else int(words[entry])


def _values(sheet: Sheet, form: TextFormat) -> Array:
    values, says, is_blank = parse_weights.values_of(sheet, form.decimal)
    if not form.as_written:
        gaps = np.array([is_blank(sheet.weights[key]) for key in parse_weights.in_order(sheet)])
        if (row := first_true(np.asarray(gaps.any(axis=0)))) is not None:
            place = says(int(gaps[:, row].argmax()) * gaps.shape[1] + row)
            raise FormatError(
                f"{place}, which is a gap ({counted(int(gaps.sum()), 'such cell')}), and may hide "
                f"the peak. Fill it, or to count gaps as 0, {AS_WRITTEN}"
            )
    return values if values.flags.writeable else values.copy()  # Arrow's may be the caller's


def _is_sorted(outer: Numbering, inner: Numbering) -> bool:
    """Whether the rows go through each pair once, and so are a matrix as they stand."""
    height, width = len(outer.firsts), len(inner.firsts)
    if height * width != len(outer.cities):
        return False
    rows, columns = (each.cities.reshape(height, width) for each in (outer, inner))
    own_rows, own_columns = np.indices((height, width), sparse=True)
    return bool((columns == own_columns).all() and (rows == own_rows).all())


def _are_different(cells: Ints) -> bool:
    """They are all below their number."""
    is_there = np.zeros(len(cells), bool)
    is_there[cells] = True
    return bool(is_there.all())


def _with_repeats(
    sheet: Sheet, times: Numbering, cities: Numbering, cells: Ints, form: TextFormat
) -> tuple[Ints, Labels]:
    """A city has a column for its first row of each time, one for its second, and so on."""
    order = np.argsort(cells, kind="stable")
    starts = np.flatnonzero(np.diff(cells[order], prepend=-1))
    sizes, firsts = np.diff(starts, append=len(cells)), order[starts]
    most = np.zeros(len(cities.labels), np.int64)
    np.maximum.at(most, cities.cities[firsts], sizes)
    size = len(times.labels) * int(most.sum())
    if size != len(cells) and not form.as_written:
        raise _uneven(sheet, times, cities, most)
    if size > max(len(cells), MAX_TABLE // 8):
        raise FormatError(f"{sheet.origin.name}: with its gaps, the table has {size:,} cells")
    turns = np.empty_like(cells)
    turns[order] = np.arange(len(cells)) - starts.repeat(sizes)
    columns = (np.cumsum(most) - most)[cities.cities] + turns
    titles = cities.labels.take(np.arange(len(most)).repeat(most))
    return times.cities * len(titles) + columns, titles


def _uneven(sheet: Sheet, times: Numbering, cities: Numbering, most: Ints) -> FormatError:
    count = len(times.labels)
    city = int((np.bincount(cities.cities) != most * count).argmax())
    rows = np.bincount(times.cities[cities.cities == city], minlength=count)
    usual = np.bincount(rows[rows > 0]).argmax()
    odd, other = int((rows != usual).argmax()), int((rows == usual).argmax())
    cause = "a gap in the data" if rows[odd] < usual else "an hour that comes twice"
    fault = (
        f"at {quoted(times.labels[odd])} the city {quoted(cities.labels[city])} has "
        f"{counted(int(rows[odd]), 'row')}, but at {quoted(times.labels[other])} it has {usual}. "
        f"That may be {cause}. Give each time its own name and all its rows, or to count gaps as 0 "
        f"and add repeats, {AS_WRITTEN}"
    )
    return FormatError(sheet.origin.blame_row(int(times.firsts[odd]), fault))
