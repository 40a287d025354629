"""What a view calls a city. Of a path it is only the last step, since the tree shows the rest."""

import itertools
from collections.abc import Iterable

import numpy as np

from traffic._base.arrays import Array, first_true
from traffic._model.data import NetworkData
from traffic._views.folding.fold import Shown
from traffic._views.folding.heavy_paths import HeavyPaths


def names_of(
    data: NetworkData,
    paths: HeavyPaths,
    shown: list[Shown],
    whole_roots: bool = False,
) -> list[str]:
    """With the user's names. A path that ends a run also has the first step of that run."""
    cities = paths.tree.cities_at(np.array([each.city for each in shown]))
    ids = list(map(str, last_steps(data, cities, whole_roots)))
    for index, each in enumerate(shown if data.path_separator else []):
        run = [each.city]
        while run[-1] != each.first:
            run.append(int(paths.parent[run[-1]]))
        if len(run) > 1:
            ids[index] = _steps_down(data, paths.tree.cities_at(np.array(run)))
    return with_names(data, cities, ids)


def with_names(data: NetworkData, cities: Array, ids: Iterable[object]) -> list[str]:
    """As "Mill (id 7)", for the cities that have a name."""
    names = itertools.repeat("") if data.names is None else data.names.take(cities)
    return [
        f"{name} (id {id})" if name and name != str(id) else str(id)
        for name, id in zip(names, ids, strict=False)
    ]


def _steps_down(data: NetworkData, run: Array) -> str:
    """`run` leads up from a city, as it is drawn. Only a part of it may lead towards its root."""
    has_parent, parents = _parents(data, run[:-1])
    leaves_the_path = first_true(~has_parent | (parents != run[1:]))
    length = len(run) if leaves_the_path is None else leaves_the_path + 1
    steps = list(map(str, last_steps(data, run[:length][::-1])))
    steps = steps[1:] if length > 1 and steps[0] == data.path_separator else steps
    return data.path_separator.join(steps if len(steps) <= 3 else [steps[0], "...", steps[-1]])


def _parents(data: NetworkData, cities: Array) -> tuple[Array, Array]:
    """Whether each has one, and which. The roads of paths stand in the order of their cities."""
    roads = np.minimum(np.searchsorted(data.sources, cities), len(data.sources) - 1)
    return data.sources[roads] == cities, data.destinations[roads]


def last_steps(data: NetworkData, cities: Array, whole_roots: bool = False) -> list[object]:
    labels: list[object] = list(data.labels.take(cities))
    separator = data.path_separator
    if not separator or not len(data.sources):
        return labels
    has_parent, parent_cities = _parents(data, cities)
    parents = data.labels.take(parent_cities)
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
