"""The result for each tree, as text or JSON."""

import itertools
import json
from collections.abc import Hashable, Iterable, Iterator
from typing import IO

from traffic._base.errors import counted, printable, shortened
from traffic._cli.shared.summary import Summary

_SHOWN_CITIES = 10
_LONGEST_ARENA, _LONGEST_NAME, _LONGEST_LIST = 80, 40, 100  # characters
_TREES_AT_ONCE = 1000
_LOADS_AT_ONCE = 2**16  # so that few are Python objects at a time, and Ctrl-C gets through


def write_text(summaries: Iterable[Summary], out: IO[str]) -> None:
    _write(map(_as_text, summaries), "\n", out)


def write_json(summaries: Iterable[Summary], out: IO[str], *, as_list: bool) -> None:
    out.write("[" if as_list else "")
    _write(map(_as_json, summaries), ",\n", out)
    out.write("]\n" if as_list else "\n")


def _write(texts: Iterator[str], between: str, out: IO[str]) -> None:
    out.write(next(texts))
    while batch := list(itertools.islice(texts, _TREES_AT_ONCE)):
        out.write(between + between.join(batch))


def _as_text(summary: Summary) -> str:
    arena, cities, congestion, total, least, best, roads, _ = summary
    lines = [
        f"Arena:      city {_short(arena, _LONGEST_ARENA)}, of {counted(cities, 'city', 'cities')}",
        f"Congestion: {congestion} of {total} fans",
        f"Best:       cities {_listed(best)} tie at {least}"
        if len(best) > 1
        else f"Best:       city {_short(best[0], _LONGEST_ARENA)} alone, at {least}",
    ]
    if roads:
        lines.append("Busiest roads:")
    width = 0
    for road, load, source, destination in roads:
        shown = str(load).rjust(width)
        width = len(shown)
        lines.append(f"  {shown} on road {road} ({_short(source)} - {_short(destination)})")
    if not "".join(lines).isprintable():
        lines = list(map(printable, lines))
    return "\n".join(lines) + "\n"


def _short(label: Hashable, most: int = _LONGEST_NAME) -> str:
    return shortened(str(label), most)


def _listed(cities: list[Hashable]) -> str:
    names = list(map(_short, cities[:_SHOWN_CITIES]))
    while len(names) > 2 and len(", ".join(names)) > _LONGEST_LIST:
        names.pop()
    others = len(cities) - len(names)
    return f"{', '.join(names)} and {others:,} more" if others else ", ".join(names)


def _as_json(summary: Summary) -> str:
    """JSON spells ints and finite floats as Python does. Its encoder is slow on small objects."""
    road, ends = "null", "null"
    if summary.busiest_roads:
        number, _, source, destination = summary.busiest_roads[0]
        road, ends = str(number), f"[{_label(source)}, {_label(destination)}]"
    best, loads = ", ".join(map(_label, summary.best_cities)), summary.road_loads
    batches = [
        str(loads[start : start + _LOADS_AT_ONCE].tolist())[1:-1]
        for start in range(0, len(loads), _LOADS_AT_ONCE)
    ]
    return (
        f'{{"arena": {_label(summary.arena)}, "congestion": {summary.congestion}, '
        f'"total_fans": {summary.total_fans}, "best_cities": [{best}], "busiest_road": {road}, '
        f'"busiest_road_ends": {ends}, "road_loads": [{", ".join(batches)}]}}'
    )


def _label(label: Hashable) -> str:
    return str(label) if isinstance(label, int) else json.dumps(label)
