"""What a view calls a city. Of a path it is only the last step, since the tree shows the rest."""

import numpy as np

from traffic._base.arrays import Array
from traffic._network.model.data import NetworkData


def last_steps(data: NetworkData, cities: Array, whole_roots: bool = False) -> list[object]:
    labels: list[object] = list(data.labels.take(cities))
    separator = data.path_separator
    if not separator or not len(data.sources):
        return labels
    # The roads of paths stand in the order of their cities.
    roads = np.minimum(np.searchsorted(data.sources, cities), len(data.sources) - 1)
    has_parent = data.sources[roads] == cities
    parents = data.labels.take(data.destinations[roads])
    for index, (path, above) in enumerate(zip(map(str, labels), map(str, parents), strict=True)):
        if has_parent[index]:
            labels[index] = _below(path, above, separator).strip() or path
        elif not whole_roots:
            labels[index] = path.rpartition(separator)[2].strip() or path
    return labels


def _below(path: str, above: str, separator: str) -> str:
    """A level may hold the separator, so just the parent's path is taken off."""
    if above == separator:
        return path.removeprefix(separator)
    if path.startswith(above + separator):
        return path.removeprefix(above + separator)
    return path.rpartition(separator)[2]
