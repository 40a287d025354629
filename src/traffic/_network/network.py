"""Network, and its constructors."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

from traffic._errors import counted
from traffic._network import adapters
from traffic._network.forest import split
from traffic._network.parts import Parts
from traffic._types import Array, Ints, Numbers


class Network:
    """Cities with fans, and the roads between them. Immutable and picklable.

    City `i` has `fans[i]` fans, a whole or decimal number. Road `i` joins `sources[i]` and
    `destinations[i]`. Contiguous int64 arrays are shared with the caller, not copied.
    Whether the roads form a tree is checked when the network is analysed or split.

    Raises:
        TypeError: an argument or entry is not a number.
        TrafficError: a length, id or number of fans is impossible.

    >>> Network([10, 10, 20], [0, 1], [2, 2])
    <Network: 3 cities, 2 roads>
    """

    __module__ = "traffic"
    __slots__ = ("_parts",)
    _parts: Parts

    def __init__(self, fans: Numbers, sources: Numbers, destinations: Numbers) -> None:
        self._parts = adapters.from_numbers(fans, sources, destinations)

    @staticmethod
    def from_edges(
        sources: Any, destinations: Any, fans: Any = None, *, merge_repeats: bool = False
    ) -> Network:
        """A network whose roads join cities with any hashable labels.

        `fans` maps labels to weights. A city that it leaves out has 0, and a label on no road
        is a lone city. Without `fans`, every city has 1. With `merge_repeats`, roads between
        the same two cities become the first of them.

        >>> Network.from_edges(["Banff"], ["Calgary"], {"Calgary": 1.3}).labels
        ('Banff', 'Calgary')
        """
        return assemble(adapters.from_edges(sources, destinations, fans, merge_repeats))

    @staticmethod
    def from_parents(ids: Any, parents: Any, fans: Any = None) -> Network:
        """A network with a road from each id to its parent.

        A root's parent is blank, null, itself, or not among the ids. `fans` runs beside `ids`,
        or is a dict or a Series that is keyed by them.

        >>> Network.from_parents(["chief", "clerk"], [None, "chief"])
        <Network: 2 cities, 1 road>
        """
        return assemble(adapters.from_parents(ids, parents, fans))

    @staticmethod
    def from_networkx(graph: Any, weight: Hashable | None = None) -> Network:
        """The network of a NetworkX graph. Directions are ignored.

        `weight` names a node attribute; a node without it has 0. Without `weight`, each has 1.

        >>> import networkx
        >>> Network.from_networkx(networkx.path_graph("abc")).labels
        ('a', 'b', 'c')
        """
        return assemble(adapters.from_networkx(graph, weight))

    @staticmethod
    def from_scipy(matrix: Any, fans: Any = None) -> Network:
        """The network with a road for each non-zero entry, on either side of the diagonal or both.

        >>> from scipy.sparse import csr_array
        >>> Network.from_scipy(csr_array([[0, 1], [1, 0]]), fans=[3, 4])
        <Network: 2 cities, 1 road>
        """
        return assemble(adapters.from_scipy(matrix, fans))

    @property
    def labels(self) -> Sequence[Hashable]:
        """The cities' labels, in the order of every per-city array."""
        return self._parts.labels.public

    @property
    def fans(self) -> Array:
        """Each city's fans, in the user's units."""
        weights = self._parts.weights
        exact = weights.unrounded is None
        return _read_only(weights.in_units(weights.counts) if exact else weights.unrounded)

    @property
    def sources(self) -> Ints:
        """Each road's first city, as a position in `labels`."""
        return _read_only(self._parts.sources)

    @property
    def destinations(self) -> Ints:
        """Each road's second city, as a position in `labels`."""
        return _read_only(self._parts.destinations)

    def components(self) -> list[Network]:
        """The trees of a forest. Labels, and the order of cities and roads, are kept.

        Raises:
            NotATreeError: the roads close a loop.

        >>> [tree.labels for tree in Network([1, 1, 1], [0], [2]).components()]
        [(0, 2), (1,)]
        """
        return [assemble(tree) for tree in split(self._parts)]

    def __getstate__(self) -> tuple[None, dict[str, Parts]]:
        return None, {"_parts": self._parts}  # pickle protocols 0 and 1 do not look in slots

    def __repr__(self) -> str:
        cities, roads = len(self._parts.labels), len(self.sources)
        return f"<Network: {counted(cities, 'city', 'cities')}, {counted(roads, 'road')}>"


def assemble(parts: Parts) -> Network:
    """A Network of parts that are already checked."""
    network = object.__new__(Network)
    network._parts = parts
    return network


def parts_of(network: Network) -> Parts:
    if not isinstance(network, Network):
        raise TypeError(f"network must be a Network, not {type(network).__name__}")
    return network._parts


def _read_only(array: Any) -> Array:
    view: Array = array.view()
    view.flags.writeable = False
    return view
