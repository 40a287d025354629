"""The rows of tables joined into numbered cities and roads."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from traffic._errors import FormatError, quoted
from traffic._network import weights as _weights
from traffic._network.adapters import roads_to_parents
from traffic._network.parts import Parts
from traffic._tables import cells
from traffic._tables.sheet import Sheet, fold, pa, pc
from traffic._types import Array, Ints

Rules = Mapping[str, Sequence[str]]


def by_roads(
    roads: Sheet,
    ends: Sequence[str],
    skip: Rules,
    cities: Sheet | None,
    id: str,
    fans: Sequence[str],
    decimal: str | None,
) -> Parts:
    if skip:
        kept = ~_skipped(roads, skip)
        roads = roads.keep(cells.from_numpy(kept.view(np.uint8)).cast(pa.bool_()))
    both = pa.concat_arrays([cells.names(roads, column) for column in ends])
    # Cities are numbered as they appear, row by row, just as Network.from_edges does.
    names = [both.take(cells.from_numpy(np.arange(len(both)).reshape(2, -1).T.ravel()))]
    if cities:
        names.append(cells.names(cities, id))
    numbers, distinct = _numbered(names, roads)
    sources, destinations = numbers[0 : len(both) : 2].copy(), numbers[1 : len(both) : 2].copy()
    weights = _fans(cities, fans, decimal, numbers[len(both) :], len(distinct))
    return Parts(weights, sources, destinations, cells.labels(distinct))


def by_parents(
    sheet: Sheet, id: str, parent: str, fans: Sequence[str], skip: Rules, decimal: str | None
) -> Parts:
    ids = cells.names(sheet, id)
    numbers, distinct = _numbered([ids, cells.names(sheet, parent, blank_allowed=True)], sheet)
    count = len(ids)
    own, parents = numbers[:count], numbers[count:]
    for row in np.flatnonzero(own != np.arange(count))[:1].tolist():
        earlier = sheet.where(int(own[row]))
        raise sheet.error(row, f"the id {quoted(ids[row].as_py())} is also on {earlier}")
    parents[(parents >= count) | _skipped(sheet, skip)] = -1
    weights = _fans(sheet, fans, decimal, own, count)
    return Parts(weights, *roads_to_parents(parents), cells.labels(distinct[:count]))


def _numbered(names: list[Any], sheet: Sheet) -> tuple[Ints, Any]:
    encoded = pa.concat_arrays(names).dictionary_encode()
    if not len(encoded):
        raise FormatError(f"{sheet.name}: there are no rows to read, so there is no city")
    return cells.to_numpy(encoded.indices).astype(np.int64), encoded.dictionary


def _fans(
    sheet: Sheet | None, columns: Sequence[str], decimal: str | None, cities: Ints, count: int
) -> _weights.Weights:
    if sheet is None or not columns:
        return _weights.ones(count)
    if not len(cities):
        raise FormatError(f"{sheet.name}: there are no rows, so no city has fans")
    return cells.weights(sheet, columns, decimal).gather(np.tile(cities, len(columns)), count)


def _skipped(sheet: Sheet, rules: Rules) -> Array:
    def spelling(text: str) -> str:
        return re.sub(r"^(-?\d+)[.,]0+$", r"\1", fold(text))

    skipped = np.zeros(len(next(iter(sheet.columns.values()))), bool)
    for column, values in rules.items():
        encoded = pc.dictionary_encode(sheet.columns[column])
        unwanted = set(map(spelling, values))
        matches = [spelling(text) in unwanted for text in encoded.dictionary.to_pylist()]
        skipped |= np.array(matches, bool)[cells.to_numpy(encoded.indices)]
    return skipped
