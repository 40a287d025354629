"""Why int64 columns are not a tree with valid fans. No NumPy."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from traffic._base.errors import NotATreeError, TrafficError, changed, listed, quoted
from traffic._base.origin import Origin
from traffic._core import Forest
from traffic._kernels import convert

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from traffic._base.arrays import Buffer, Columns

_COLUMN_NAMES = ("fans", "sources", "destinations")
_EACH_PIECE = "To solve each piece, use network.components(), or --each on the command line"
_FROM_THE_ROOTS = (
    "An arena serves one tree. For the totals from each tree's root, use subtrees(network), "
    "or explain --table subtrees on the command line"
)


class Wording:
    """What errors call the cities, the place of the roads and the three columns."""

    def __init__(
        self,
        labels: Sequence[Hashable],
        origin: Origin | None = None,
        names: Sequence[str] = _COLUMN_NAMES,
        can_merge: bool = False,
    ) -> None:
        self.labels = labels
        self.origin = origin or Origin()
        self.names = names
        self.can_merge = can_merge  # the function that read it takes merge_repeats


def refuse(columns: Columns, wording: Wording, has_arena: bool = False) -> NoReturn:
    """Say why a kernel turned these columns down."""
    fans, sources, destinations = columns
    total_fans(fans, wording.names[0])
    check_ids(len(fans), sources, destinations, wording.names[1:])
    forest = search(sources, destinations, wording)
    if forest.pieces == 1:
        raise changed()
    raise NotATreeError(_pieces(forest, wording, has_arena))


def total_fans(
    fans: Buffer, name: str = "fans", keys: Sequence[object] | None = None, if_negative: str = ""
) -> int:
    """The sum of the fans, none of which may be negative. Errors call entry `i` by `keys[i]`."""
    total = convert.total(fans)
    if total is not None:
        return total
    city = convert.first_past_total(fans)
    if city is None:
        raise changed()
    place = f"{name}[{city if keys is None else quoted(keys[city])}]"
    if fans[city] < 0:
        raise TrafficError(f"{place} is {fans[city]}, but fans cannot be negative{if_negative}")
    raise TrafficError(f"{place} is {fans[city]}, which takes the total past 2**63 - 1")


def check_ids(
    cities: int, sources: Buffer, destinations: Buffer, names: Sequence[str] = _COLUMN_NAMES[1:]
) -> None:
    """Raise unless every road ends at cities that exist."""
    both = (sources, destinations)
    for ends, name in zip(both, names, strict=True):
        road = convert.first_outside(ends, 0, cities - 1)
        if road is None:
            continue
        fault = f"{name}[{road}] is {ends[road]}, but the cities are 0 to {cities - 1}"
        if all(convert.first_outside(each, 1, cities) is None for each in both):
            fault += ". The ids look 1-based; if so, subtract 1 from each."
        raise TrafficError(fault)


def search(sources: Buffer, destinations: Buffer, wording: Wording, root: int = 0) -> Forest:
    """The roads searched from `root`. Raises NotATreeError if they close a loop."""
    cities = len(wording.labels)
    forest = Forest(cities, sources, destinations, root)
    if not forest.in_range:
        raise changed()
    if len(sources) != cities - forest.pieces:
        raise NotATreeError(_loop(forest, wording, len(sources)))
    return forest


def _loop(forest: Forest, wording: Wording, roads: int) -> str:
    labels, origin = wording.labels, wording.origin
    road, twin, around = forest.first_loop()
    if len(around) == 1:
        fault = "joins a city to itself"
    elif len(around) == 2:
        fault = f"repeats {origin.where(twin)}"
    else:
        fault = "closes a loop"
    fault = f"({quoted(labels[around[0]])}-{quoted(labels[around[-1]])}) {fault}"
    if forest.pieces > 1:
        joint = "so" if roads == len(labels) - 1 else "and"
        fault += f", {joint} {_cut_off(forest, labels)}"
    if origin.unit:
        sentences = [origin.blame_row(road, f"the road {fault}")]
    else:
        sentences = [origin.blame(f"road {road} {fault}")]
    if len(around) > 2:
        some = listed([labels[city] for city in around[:12]], 12, len(around))
        sentences.append(f"The loop runs through {some}")
    elif len(around) == 2 and wording.can_merge:
        sentences.append("To make them one, pass --merge-repeats (in Python, merge_repeats=True)")
    return ". ".join(sentences)


def _pieces(forest: Forest, wording: Wording, has_arena: bool) -> str:
    fault = f"the network has {forest.pieces} pieces: {_cut_off(forest, wording.labels)}"
    return f"{wording.origin.blame(fault)}. {_FROM_THE_ROOTS if has_arena else _EACH_PIECE}."


def _cut_off(forest: Forest, labels: Sequence[Hashable]) -> str:
    first, second = labels[forest.first_root], labels[forest.second_root]
    return f"city {quoted(second)} cannot be reached from city {quoted(first)}"
