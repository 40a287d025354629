"""Network, and its constructors."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import Any, TypeAlias

from traffic._base.arrays import Array, Ints
from traffic._base.errors import counted
from traffic._base.types import ArrayLike, Names, Numbers
from traffic._building import constructors
from traffic._input import validate
from traffic._model.data import NetworkData
from traffic._model.forest import split

_KeyedFans: TypeAlias = Mapping[Any, Any] | ArrayLike  # a dict, or a pandas Series


class Network:
    """Cities with fans, and the roads between them. Immutable and picklable.

    It keeps a copy of what it is given. Whether the roads form a tree is checked when the network
    is used. For cities with names, see `from_edges`, `from_parents` and `from_paths`.

    Args:
        fans: each city's fans, whole or decimal. The cities are 0, 1, 2...
        sources: each road's first city.
        destinations: each road's second city.

    Returns:
        A network of one tree or several.

    Raises:
        TypeError: an argument or entry is not a number.
        TrafficError: a length, id or number of fans is impossible.

    >>> Network([10, 10, 20], [0, 1], [2, 2])
    <Network: 3 cities, 2 roads>
    """

    __module__ = "traffic"
    __slots__ = ("_data",)

    def __init__(self, fans: Numbers, sources: Numbers, destinations: Numbers) -> None:
        self._data: NetworkData = constructors.from_numbers(fans, sources, destinations)

    @staticmethod
    def from_edges(
        sources: Names,
        destinations: Names,
        fans: _KeyedFans | None = None,
        *,
        merge_repeats: bool = False,
        subtotals: bool | None = None,
        as_written: bool = False,
        missing: object = None,
    ) -> Network:
        """A network whose roads join cities with any hashable labels.

        Args:
            sources: the label of each road's first city.
            destinations: the label of each road's second city.
            fans: a dict or a pandas Series from labels to weights. A city that it leaves out has 0,
                and a label on no road is a lone city. By default every city has 1.
            merge_repeats: whether roads between the same two cities become the first of them.
            subtotals: True if each weight includes all below it, and False if it is the city's own.
                By default it is the city's own, and it is an error if the weights may be subtotals.
                With True, each road must lead from its source towards the root.
            as_written: True if names mean what they say. By default it is an error if two nearly
                match, if an end may mean no city, or if fans seem to have missed their city.
            missing: a value, or several, that stand for a blank, such as -9999.

        Returns:
            A network with the cities in the order in which they first appear.

        >>> Network.from_edges(["Banff"], ["Calgary"], {"Calgary": 1.3}).labels
        ('Banff', 'Calgary')
        """
        return assemble(
            constructors.from_edges(
                sources,
                destinations,
                fans,
                merge_repeats,
                subtotals,
                as_written,
                validate.missing(missing),
            )
        )

    @staticmethod
    def from_parents(
        ids: Names,
        parents: Names,
        fans: Numbers | _KeyedFans | None = None,
        *,
        subtotals: bool | None = None,
        as_written: bool = False,
        missing: object = None,
    ) -> Network:
        """A network with a road from each id to its parent.

        Args:
            ids: each city's label. None may come twice.
            parents: each city's parent. A root's is blank, null, itself, or not among the ids.
            fans: a column beside `ids`, or a dict from ids to weights. By default every city has 1.
                A pandas Series goes by position if it has the index of the other columns, and by
                label if its index is text or is named. If it could be either, that is an error.
            subtotals: True if each weight includes all below it, and False if it is the city's own.
                By default it is the city's own, and it is an error if the weights may be subtotals.
            as_written: True if names mean what they say. By default it is an error if a parent
                with no row may be mistyped.
            missing: a value, or several, that stand for a blank, such as -9999.

        Returns:
            A network with the cities in the order of `ids`.

        >>> Network.from_parents(["chief", "clerk"], [None, "chief"])
        <Network: 2 cities, 1 road>
        """
        return assemble(
            constructors.from_parents(
                ids, parents, fans, subtotals, as_written, validate.missing(missing)
            )
        )

    @staticmethod
    def from_paths(
        paths: Names,
        fans: Numbers | None = None,
        *,
        separator: str | None = None,
        subtotals: bool | None = None,
        fill_down: bool | None = None,
        total_rows: str | Sequence[str] | None = None,
        as_written: bool = False,
        missing: object = None,
    ) -> Network:
        """A tree of paths. The path `a/b/c` gives the cities `a`, `a/b` and `a/b/c`.

        A blank step is passed over. A path that starts with the separator hangs from a root of that
        name. If the paths have no one first step, all of them do.

        Args:
            paths: each is text, which is cut at the separator, or a tuple of levels, which are not.
            fans: a column beside `paths`. Rows with the same path add up, and a city with no row
                has 0. By default each row counts 1. A pandas Series is read as in `from_parents`.
            separator: the text between the steps. By default it is "/", and it is an error if most
                paths have another mark.
            subtotals: True if each weight includes all below it, and False if it is the city's own.
                By default it is the city's own, and it is an error if the weights may be subtotals.
                With True, rows that have a total's name are checked and dropped.
            fill_down: True if a row takes its leading blank levels from the rows above, or if
                indents show each name's parent. By default it is an error if the rows look so.
            total_rows: shell patterns, such as "* Total". A row is dropped if one of its steps
                matches, and no other total is looked for. An empty list says that there is none.
            as_written: True if names mean what they say. By default it is an error if two steps
                nearly match, or if a level may mean a blank.
            missing: a value, or several, that stand for a blank, such as -9999.

        Returns:
            A network whose labels are the whole paths, in the order in which they first appear.

        Raises:
            TrafficError: two cities would have the same label, or a path has over 1,000 steps.

        >>> Network.from_paths(["/a/b", "/a/c"], [1, 2]).labels
        ('/', '/a', '/a/b', '/a/c')
        >>> Network.from_paths([("Ely", "Sales"), ("Ely", None)]).labels
        ('Ely', 'Ely/Sales')
        """
        return assemble(
            constructors.from_paths(
                paths,
                fans,
                separator,
                subtotals,
                fill_down,
                total_rows,
                as_written,
                validate.missing(missing),
            )
        )

    @staticmethod
    def from_networkx(graph: object, weight: Hashable | None = None) -> Network:
        """The network of a NetworkX graph.

        Args:
            graph: any kind of graph. An arc and its reverse are one road.
            weight: the node attribute that holds the fans. A node without it has the default in
                `graph.graph["node_default"]`, as GraphML gives it, or else 0. With no `weight`,
                every city has 1.

        Returns:
            A network whose labels are the nodes, in the graph's order.

        >>> import networkx
        >>> Network.from_networkx(networkx.path_graph("abc")).labels
        ('a', 'b', 'c')
        """
        return assemble(constructors.from_networkx(graph, weight))

    @staticmethod
    def from_scipy(matrix: object, fans: Numbers | None = None) -> Network:
        """The network with a road for each entry of a matrix that is not zero.

        Args:
            matrix: square and sparse. A road may be on either side of the diagonal, or both.
            fans: a weight for each row. By default every city has 1.

        Returns:
            A network whose cities are the numbers of the rows.

        >>> from scipy.sparse import csr_array
        >>> Network.from_scipy(csr_array([[0, 1], [1, 0]]), fans=[3, 4])
        <Network: 2 cities, 1 road>
        """
        return assemble(constructors.from_scipy(matrix, fans))

    @property
    def labels(self) -> Sequence[Hashable]:
        """The cities' labels, in the order of every per-city array."""
        return self._data.labels.public

    @property
    def fans(self) -> Array:
        """Each city's fans, in the user's units."""
        weights = self._data.weights
        if weights.unrounded is not None:
            return _read_only(weights.unrounded.astype(float, copy=False))
        return _read_only(weights.in_units(weights.counts))

    @property
    def sources(self) -> Ints:
        """Each road's first city, as a position in `labels`."""
        return _read_only(self._data.sources)

    @property
    def destinations(self) -> Ints:
        """Each road's second city, as a position in `labels`."""
        return _read_only(self._data.destinations)

    def with_fans(self, fans: Numbers | _KeyedFans) -> Network:
        """The same cities, labels and roads, with other fans. Takes O(N) time.

        Args:
            fans: a column beside `labels`, or a dict or a pandas Series, which always go by label.
                A city that they leave out has 0.

        Returns:
            A new network.

        Raises:
            TrafficError: a label is no city, or a length or a number of fans is impossible.

        >>> Network.from_edges(["Banff"], ["Calgary"]).with_fans({"Calgary": 7}).fans.tolist()
        [0, 7]
        """
        return assemble(constructors.with_fans(self._data, fans))

    def components(self) -> list[Network]:
        """The trees of a forest. Takes O(N) time.

        Returns:
            A network for each tree, in the order of their first cities. Labels, and the order of
            cities and roads, are kept.

        Raises:
            NotATreeError: the roads close a loop.

        >>> [tree.labels for tree in Network([1, 1, 1], [0], [2]).components()]
        [(0, 2), (1,)]
        """
        return [assemble(tree) for tree in split(self._data)]

    def __getstate__(self) -> tuple[None, dict[str, NetworkData]]:
        return None, {"_data": self._data}  # pickle protocols 0 and 1 do not look in slots

    def __repr__(self) -> str:
        cities, roads = len(self._data.labels), len(self.sources)
        return f"<Network: {counted(cities, 'city', 'cities')}, {counted(roads, 'road')}>"


def assemble(data: NetworkData) -> Network:
    """A Network of data that is already checked."""
    network = object.__new__(Network)
    network._data = data
    return network


def data_of(network: Network) -> NetworkData:
    if not isinstance(network, Network):
        raise TypeError(f"network must be a Network, not {type(network).__name__}")
    return network._data


def _read_only(array: Array) -> Array:
    view = array.view()
    view.flags.writeable = False
    return view
