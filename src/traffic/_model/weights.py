"""Weights in the user's units, held as int64 in fixed point."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from traffic._base.arrays import Array, Ints, first_true
from traffic._base.errors import FormatError, TrafficError, changed, quoted
from traffic._base.spelling import FOR_NET_FLOWS
from traffic._input import foreign, numbers, validate
from traffic._kernels import convert as _convert
from traffic._model import fixed_point
from traffic._solver.diagnose import total_fans


class Weights(NamedTuple):
    """Exact weights are `counts / 10**places`. Rounded ones are `counts / 2**bits`."""

    counts: Ints
    places: int = 0
    bits: int = 0
    unrounded: Array | None = None  # floats of the width given
    are_floats: bool = False  # they were given so, and results are floats even if all are whole

    def in_units(self, counts: Array) -> Array:
        """Sums of these counts, in the user's units."""
        return fixed_point.in_units(counts, self.places, self.bits) if self.are_floats else counts

    def one_in_units(self, count: int) -> float:
        return math.ldexp(int(count) / 10**self.places, -self.bits) if self.are_floats else count

    def by_tree(self, in_order: Callable[[Array], Array], starts: Array) -> fixed_point.Scaled:
        """The weights put `in_order`, where trees begin at `starts`. Each has its own scale."""
        if self.unrounded is not None:
            return fixed_point.scale(in_order(self.unrounded), starts)
        none = np.zeros(len(starts), np.int32)
        return fixed_point.Scaled(in_order(self.counts), none + self.places, none, none != 0)

    def take(self, entries: Array) -> Weights:
        """Some of the weights, on the same scale."""
        unrounded = None if self.unrounded is None else self.unrounded[entries]
        return self._replace(counts=self.counts[entries], unrounded=unrounded)

    def gather(self, cities: Array, count: int) -> Weights:
        """The weights of `count` cities, where weight `i` belongs to `cities[i]`."""
        return self.net(cities, count, np.zeros(len(cities), bool))[0]

    def net(self, cities: Array, count: int, negative: Array) -> tuple[Weights, Array]:
        """The same, where some weights are taken away. Also says which cities end below 0."""
        if self.unrounded is None:
            counts = np.zeros(count, np.int64)
            signed = (
                np.where(negative, -self.counts, self.counts) if negative.any() else self.counts
            )
            # To NumPy a kernel's "long long" is not "long", and mixing them is ten times slower.
            np.add.at(counts, cities, signed.view(np.int64))
            return self._replace(counts=counts), counts < 0
        if not negative.any() and np.bincount(cities).max() == 1:  # there is nothing to add up
            counts, floats = np.zeros(count, np.int64), np.zeros(count, self.unrounded.dtype)
            counts[cities], floats[cities] = self.counts, self.unrounded
            return self._replace(counts=counts, unrounded=floats), np.zeros(count, bool)
        sums, errors = fixed_point.sums(self.unrounded, negative, cities, count)
        return from_floats(np.maximum(sums, 0)), sums < -errors


class Rows(NamedTuple):
    """Weights by row, for the join to add up by city. Several columns stand one after another."""

    sizes: Weights
    negative: Array | None = None  # which of them are taken away, if any are
    says: Callable[[int], str] = str  # the place and the text of a negative one
    blank: Array | None = None  # the rows that give no weight, if there are any

    def moved(self, places: Ints, count: int) -> Rows:
        """As `count` rows, where row `i` goes to `places[i]`. The others are blank."""
        blank = np.ones(count, bool)
        blank[places] = False if self.blank is None else self.blank
        return self._replace(sizes=self.sizes.gather(places, count), blank=blank)

    def only(self, kept: Array) -> Rows:
        """The rows where `kept` is true."""
        entries = np.flatnonzero(np.resize(kept, len(self.sizes.counts)))
        return Rows(
            self.sizes.take(entries),
            None if self.negative is None else self.negative[entries],
            lambda entry: self.says(int(entries[entry])),
            None if self.blank is None else self.blank[kept],
        )

    def by_row(self, count: int) -> Ints:
        """The sum of each of so many rows, in the units of the counts."""
        entries = self.sizes.counts.view(np.int64)
        if self.negative is not None:
            entries = np.where(self.negative, -entries, entries)
        return entries if len(entries) == count else entries.reshape(-1, count).sum(axis=0)

    def for_entries(self, by_row: Ints) -> Ints:
        """A value for each row, repeated for each column."""
        entries = len(self.sizes.counts)
        return by_row if entries == len(by_row) else np.resize(by_row, entries)

    def has_weight(self, cities: Ints, count: int) -> Array:
        """Whether each of so many cities has a row that is not blank."""
        found = np.zeros(count, bool)
        found[cities if self.blank is None else cities[~self.blank]] = True
        return found

    def by_city(self, cities: Ints, labels: Sequence[object]) -> Weights:
        """Row `i` belongs to `cities[i]`."""
        owners = self.for_entries(cities)
        if self.negative is None:
            if len(owners) == len(labels) and (owners[1:] > owners[:-1]).all():  # each in its place
                return self.sizes
            return self.sizes.gather(owners, len(labels))
        summed, below_zero = self.sizes.net(owners, len(labels), self.negative)
        if (entry := first_true(self.negative & below_zero[owners])) is not None:
            raise FormatError(
                f"{self.says(entry)}, but fans cannot be negative, and the rows of city "
                f"{quoted(labels[owners[entry]])} add up to less than 0. If it marks a blank, "
                f"give it as --missing (in Python, missing=). {FOR_NET_FLOWS}"
            )
        return summed


def ones(count: int) -> Weights:
    return Weights(np.ones(count, np.int64))


def rows(
    values: Any,
    count: int,
    subtotals: bool | None,
    missing: str | None,
    keys: Sequence[object] | None = None,
) -> Rows:
    """The argument `fans`. A weight may be null only among subtotals, or if there is `missing`."""
    blank = None
    if subtotals or missing:
        validate.check_length(values, "fans", count, "one for each city")
        if missing:
            values = validate.blanked(values, missing)
        if (array := foreign.machine_numbers(values)) is not None:
            blank = np.isnan(array)
            values = np.where(blank, array.dtype.type(0), array)
        else:
            items = foreign.to_list(values)
            blank = np.fromiter(map(foreign.is_missing, items), bool, count)
            values = [0 if is_blank else item for item, is_blank in zip(items, blank, strict=True)]
    return Rows(convert(values, "fans", count, keys), blank=blank)


def convert(values: Any, name: str, count: int, keys: Sequence[object] | None = None) -> Weights:
    """Check `count` weights. Errors call entry `i` by `keys[i]`, if there are keys."""
    validate.check_length(values, name, count, "one for each city")

    def place(index: int) -> str:
        return f"{name}[{index if keys is None else quoted(keys[index])}]"

    if isinstance(values, range):
        values = validate.integers(values, name, count, "one for each city")
    given = numbers.as_numbers(values, place)
    if len(given) != count:
        raise changed()
    if given.dtype.kind != "f":
        counts = given.astype(np.int64, copy=not isinstance(values, (list, tuple)))
        total_fans(counts, name, keys, f". {FOR_NET_FLOWS}")
        return Weights(counts)
    if short := _short_decimals(given):
        return short
    floats = given.copy()
    if not 0 <= floats.min() <= floats.max() < math.inf:  # a NaN fails too
        index = int((~np.isfinite(floats) | (floats < 0)).argmax())
        value = validate.number(foreign.to_list(values)[index], place(index))
        cause = f"fans cannot be negative. {FOR_NET_FLOWS}" if value < 0 else "that is too large"
        raise TrafficError(f"{place(index)} is {quoted(value)}, but {cause}")
    return from_floats(floats)


def _short_decimals(values: Array) -> Weights | None:
    short = fixed_point.short_decimals(values)
    return (
        Weights(*short, are_floats=True) if short and _convert.total(short[0]) is not None else None
    )


def from_floats(values: Array) -> Weights:
    if short := _short_decimals(values):
        return short
    counts, places, bits, rounded = fixed_point.scale(values, np.zeros(1, np.int64))
    unrounded = values if rounded[0] else None
    weights = Weights(counts, int(places[0]), int(bits[0]), unrounded, are_floats=True)
    if rounded[0] and np.isinf(weights.in_units(counts.sum())):
        raise TrafficError("the fans add up to more than the largest float; use a larger unit")
    return weights
