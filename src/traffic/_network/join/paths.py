"""A network from paths or levels."""

import numpy as np

from traffic._base.arrays import Array
from traffic._input import validate
from traffic._network.join import path_notes, subtotals
from traffic._network.join.columns import Column
from traffic._network.join.parent_table import ParentTable
from traffic._network.join.steps import Paths
from traffic._network.model.data import NetworkData
from traffic._network.model.weights import Rows, Weights


def network(
    paths: Paths, separator: str, place: Column, fans: Rows | None, roadless: Array | None = None
) -> NetworkData:
    """A road to each city's parent, unless it has a `roadless` row. A row has 1 fan by default.

    `place` gives the name and the origin of the rows.
    """
    table = ParentTable(paths, separator, place)
    count = validate.city_count(len(table.labels), "the number of cities")
    path_notes.about_steps(table)
    path_notes.note_total_names(table)
    if fans:
        weights = fans.by_city(table.owners, table.labels)
    else:
        weights = Weights(np.bincount(table.owners, minlength=count).astype(np.int64, copy=False))
    origin = place.origin.only(table.first_rows()[1:]) if place.origin.unit else place.origin
    cities = np.arange(1, count, dtype=np.int64)
    data = NetworkData(weights, cities, table.parents, table.labels, origin, None, separator)
    if roadless is not None and roadless.any():
        data = data.with_roads(np.flatnonzero(~np.isin(cities, table.owners[roadless])))
    return subtotals.settled(data, fans, place, table.owners)
