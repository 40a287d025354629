"""Columns of labels from any library, checked and brought to one of three types."""

import functools
import itertools
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints, first_true, objects
from traffic._base.errors import TrafficError, quoted
from traffic._base.origin import Origin
from traffic._input import arrow, foreign, validate
from traffic._kernels import convert as _convert
from traffic._model.labels import IntLabels, Labels, ObjectLabels, TextLabels


class Column(NamedTuple):
    """Labels that know their places. None is blank: `rows` are those left, if any were."""

    name: str
    labels: Labels
    origin: Origin = Origin()
    rows: Ints | None = None
    skipped: Array | None = None  # the entries that the user has marked, if there are any

    @property
    def all_rows(self) -> Ints:
        return np.arange(len(self.labels)) if self.rows is None else self.rows

    def where(self, entry: int) -> str:
        row = entry if self.rows is None else int(self.rows[entry])
        if self.origin.unit:
            return self.origin.blame_row(row, quoted(self.name))
        return f"{self.name}[{row}]"

    def says(self, entry: int) -> str:
        return f"{self.where(entry)} is {self.shown(entry)}"

    def shown(self, entry: int) -> str:
        """A table's cell is shown as text, however it was typed."""
        label = self.labels[entry]
        return quoted(str(label) if self.origin.unit else label, reveal=True)

    def error(self, entry: int, fault: str) -> TrafficError:
        return self.origin.error(f"{self.where(entry)} {fault}")

    def doubt(self, entry: int, cause: str) -> TrafficError:
        """An error that shows the label."""
        return self.error(entry, f"is {self.shown(entry)}, {cause}")

    def without(self, dropped: Array) -> "Column":
        """The column less the entries where `dropped` is true."""
        if not dropped.any():
            return self
        kept = np.flatnonzero(~dropped)
        rows = kept if self.rows is None else self.rows[kept]
        skipped = None if self.skipped is None else self.skipped[kept]
        return Column(self.name, self.labels.without(dropped), self.origin, rows, skipped)

    def marked(self, skipped: Array) -> "Column":
        return self._replace(skipped=skipped) if skipped.any() else self

    def only_kept(self) -> "Column":
        return self if self.skipped is None else self.without(self.skipped)

    def only_skipped(self) -> "Column":
        return NO_LABELS if self.skipped is None else self.without(~self.skipped)


NO_LABELS = Column("", IntLabels(np.empty(0, np.int64)))


@dataclass
class Numbering:
    """The cities that some columns name. Entries count through all of them, column by column."""

    columns: Sequence[Column]
    cities: Ints  # the city of each entry
    firsts: Ints  # the first entry of each city
    entries: Labels

    @functools.cached_property
    def labels(self) -> Labels:
        """Of each city."""
        return self.entries.take(self.firsts)

    def by_column(self) -> list[Ints]:
        """The cities of each column's entries."""
        starts = itertools.accumulate((len(column.labels) for column in self.columns), initial=0)
        return [self.cities[start:stop] for start, stop in itertools.pairwise(starts)]

    def head(self, columns: int) -> "Numbering":
        """That of the first columns alone. Their cities come first."""
        size = sum(len(column.labels) for column in self.columns[:columns])
        if size == len(self.cities):
            return self
        firsts = self.firsts[self.firsts < size]
        return Numbering(self.columns[:columns], self.cities[:size], firsts, self.entries)

    def first_place(self, city: int) -> tuple[Column, int]:
        """The column and the entry of it where a city first stands."""
        entry = int(self.firsts[city])
        for column in self.columns:
            if entry < len(column.labels):
                break
            entry -= len(column.labels)
        return column, entry

    def says(self, city: int) -> str:
        column, entry = self.first_place(city)
        return column.says(entry)


def column(values: object, name: str, blanks: bool = False, missing: str | None = None) -> Column:
    """Check a column of labels from Python. If it may have `blanks`, they are left out."""
    validate.length(values, name)
    if missing:
        values = validate.blanked(values, missing)
    if type(values) is np.ndarray and values.dtype.kind == "i":
        return Column(name, IntLabels(values.astype(np.int64, copy=False)))
    values = foreign.decoded(values)
    place = Column(name, ObjectLabels(objects([])))
    labels: Labels
    if (text := foreign.arrow_text(values)) is not None:
        labels, blank = TextLabels(text), ~arrow.has_text(text)
    elif (numbers := foreign.machine_numbers(values)) is None:
        labels, blank = _objects(foreign.to_list(values), place)
    elif numbers.dtype.kind == "f":
        labels, blank = _floats(numbers, place, as_ints=blanks)
    else:
        return Column(name, IntLabels(numbers.astype(np.int64, copy=False)))
    if not blanks and (row := first_true(blank)) is not None:
        raise place.error(row, f"is missing ({quoted(labels[row])})")
    filled = Column(name, labels).without(blank)
    return filled._replace(labels=_narrowed(filled.labels))


def check_floats(values: Array, place: Column) -> None:
    """Refuse a float so large that its neighbours round to it."""
    size = np.abs(values)
    too_long = (size >= 2 ** (np.finfo(values.dtype).nmant + 1)) & (size < np.inf)
    if (row := first_true(too_long)) is not None:
        advice = "Use a column of nullable integers."
        fault = f"is the float {float(values[row])}, too long to be an exact id. {advice}"
        raise place.error(row, fault)


def check_floats_among(labels: list[object], place: Column) -> None:
    """The same, for floats of any width among other objects."""
    for kind in set(map(type, labels)):
        if issubclass(kind, (float, np.floating)):
            own = [label if type(label) is kind else 0 for label in labels]
            check_floats(np.array(own, float if issubclass(kind, float) else kind), place)


def _floats(values: Array, place: Column, as_ints: bool) -> tuple[Labels, Array]:
    check_floats(values, place)
    blank = np.isnan(values)
    if as_ints:  # parents only point at labels, so the whole ones need not stay floats
        filled = np.where(blank, 0, values)
        if np.isfinite(filled).all() and (filled == np.floor(filled)).all():
            return IntLabels(filled.astype(np.int64)), blank
    return ObjectLabels(objects(values.tolist())), blank


def _objects(labels: list[object], place: Column) -> tuple[Labels, Array]:
    blank = np.zeros(len(labels), bool)
    if _convert.copy_ints(labels, ints := np.empty(len(labels), np.int64)):
        return IntLabels(ints), blank
    for row, label in enumerate(labels):
        if type(label) is int or (type(label) is str and label):
            continue
        try:
            blank[row] = foreign.is_missing(label) or label in {""}
            hash(label)
        except TypeError:
            raise TypeError(f"{place.where(row)} is {quoted(label)}, which is unhashable") from None
    check_floats_among(labels, place)
    return ObjectLabels(objects(labels)), blank


def _narrowed(labels: Labels) -> Labels:
    """Objects as int64, if all are plain ints that fit."""
    if isinstance(labels, ObjectLabels) and (not len(labels) or type(labels[0]) is int):
        ints = np.empty(len(labels), np.int64)
        if _convert.copy_ints(list(labels), ints):
            return IntLabels(ints)
    return labels
