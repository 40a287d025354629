"""Why roads are not a tree."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from traffic._core import Forest
from traffic._errors import NotATreeError, changed, note, quoted
from traffic._types import TYPE_CHECKING, Buffer

if TYPE_CHECKING:
    from typing import Any, NoReturn


class Origin:
    """Where some rows came from, and the doubts that reading them raised."""

    def __init__(self, name: str = "", unit: str = "", rows: Any = None) -> None:
        self.name, self.unit, self.rows = name, unit, rows  # "a.csv", "line", each row's number
        self.causes: dict[str, list[str]] = {"cut": [], "loop": []}
        self.lone_city = ""  # a city with fans and no road, which may well be meant
        self.mergeable = False  # the way in has merge_repeats

    def doubt(self, text: str, explains: str) -> None:
        """Give a note. If the network turns out to have a "cut" or a "loop", that error has it."""
        self.causes[explains].append(text)
        note(text)

    def only(self, rows: Any) -> Origin:
        """The origin of some of the rows. Doubts about them are doubts about all."""
        part = Origin()
        vars(part).update(vars(self), rows=None if self.rows is None else self.rows[rows])
        return part

    def blame(self, fault: str) -> str:
        return f"{self.name}: {fault}" if self.name else fault

    def where(self, row: int) -> str:
        return f"{self.unit} {self.rows[row]}" if self.unit else f"road {row}"


def search(
    labels: Sequence[Hashable], sources: Buffer, destinations: Buffer, origin: Origin, root: int = 0
) -> Forest:
    """The roads searched from `root`. Raises NotATreeError if they close a loop."""
    forest = Forest(len(labels), sources, destinations, root)
    if not forest.in_range:
        raise changed()
    if len(sources) == len(labels) - forest.pieces:
        return forest

    road, twin, around = forest.first_loop()
    ends = f"({quoted(labels[around[0]])}-{quoted(labels[around[-1]])})"
    if len(around) == 1:
        fault = "joins a city to itself"
    elif len(around) == 2:
        fault = f"repeats {origin.where(twin)}"
    else:
        fault = "closes a loop"
    place = origin.blame(origin.where(road))
    if origin.unit:
        place = f"{origin.name}, {origin.where(road)}: the road"
    sentences = [f"{place} {ends} {fault}"]
    if forest.pieces > 1:
        joint = "so" if len(sources) == len(labels) - 1 else "and"
        sentences[0] += f", {joint} {_cut_off(labels, forest)}"
    if len(around) > 2:
        some = ", ".join(quoted(labels[city]) for city in around[:12])
        more = f" and {len(around) - 12:,} more" if len(around) > 12 else ""
        sentences.append(f"The loop runs through {some}{more}")
    elif len(around) == 2 and origin.mergeable:
        sentences.append("To make them one, pass --merge-repeats (in Python, merge_repeats=True)")
    raise NotATreeError(". ".join(sentences + origin.causes["loop"]))


def _cut_off(labels: Sequence[Hashable], forest: Forest) -> str:
    first, second = labels[forest.preorder[0]], labels[forest.second_root]
    return f"city {quoted(second)} cannot be reached from city {quoted(first)}"


def refuse(
    labels: Sequence[Hashable], sources: Buffer, destinations: Buffer, origin: Origin
) -> NoReturn:
    """Say why roads that a kernel turned down are not a tree."""
    forest = search(labels, sources, destinations, origin)
    if forest.pieces == 1:
        raise changed()
    fault = f"the network has {forest.pieces} pieces"
    if origin.causes["cut"]:
        raise NotATreeError(". ".join([*origin.causes["cut"], f"As it stands, {fault}."]))
    fault = f"{origin.lone_city}, so {fault}" if origin.lone_city else origin.blame(fault)
    raise NotATreeError(
        f"{fault}: {_cut_off(labels, forest)}. "
        "To solve each piece, use network.components(), or --each on the command line."
    )
