"""The result for each tree, as text or JSON.

Text is made a column at a time, since a forest may have a million trees.
"""

import itertools
import json
from collections.abc import Hashable, Iterator
from typing import IO

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import counted, printable, shortened
from traffic._cli.output import text_columns as text
from traffic._cli.output.summary import Roads, Summaries
from traffic._cli.output.text_columns import Part, TextColumn
from traffic._input.arrow import taken, text_buffers
from traffic._model.labels import IntLabels, Labels, TextLabels

SHOWN_CITIES = 10
_LONGEST_ARENA, _LONGEST_NAME, _LONGEST_LIST = 80, 40, 100  # characters
_TREES_AT_ONCE = 2**12
_PRINTABLE = bytes(range(32, 127))


def write_text(found: Summaries, out: IO[str]) -> None:
    for start in range(0, len(found.cities), _TREES_AT_ONCE):
        trees = np.arange(start, min(start + _TREES_AT_ONCE, len(found.cities)))
        cities = _counted_cities(found.cities[trees])
        arena = _names(found.arenas.take(trees), _LONGEST_ARENA)
        congestion, total = _numbers(found.congestions, trees), _numbers(found.total_fans, trees)
        lines: list[list[Part]] = [
            [_if(trees > 0, "\n"), b"Arena:      city ", arena, b", of ", cities, b"\n"],
            [b"Congestion: ", congestion, b" of ", total, b" fans\n"],
            [b"Best:       ", *_best(found, trees), _numbers(found.least, trees), b"\n"],
            [_if(found.cities[trees] > 1, "Busiest roads:\n"), _road_lines(found.busiest, trees)],
        ]
        text.write(text.joined([part for line in lines for part in line], len(trees)), out)


def _counted_cities(counts: Array) -> TextColumn:
    sizes, size_of = np.unique(counts, return_inverse=True)
    words = text.of_texts(counted(size, "city", "cities") for size in sizes.tolist())
    return taken(words, size_of)


def _numbers(values: Array, rows: Array) -> TextColumn:
    return text.of_numbers(values[rows])


def _if(is_so: Array, words: str, or_else: str = "") -> TextColumn:
    return taken(text.of_texts([or_else, words]), is_so)


def _names(labels: Labels, most: int = _LONGEST_NAME) -> TextColumn:
    is_plain = isinstance(labels, IntLabels)
    if isinstance(labels, TextLabels):
        longest = np.diff(text_buffers(labels.values)[0]).max(initial=0)
        is_plain = longest <= most and text.has_only(labels, _PRINTABLE)
    if is_plain:
        return text.of_labels(labels)
    return text.of_texts(short(each, most) for each in labels)


def short(label: Hashable, most: int = _LONGEST_NAME) -> str:
    return shortened(printable(label), most)


def _best(found: Summaries, trees: Array) -> list[Part]:
    starts, stops = found.best_starts[trees], found.best_starts[trees + 1]
    is_tie = stops - starts > 1
    ties = np.flatnonzero(is_tie)
    shown = np.minimum(stops - starts, SHOWN_CITIES)[ties]
    rows = np.arange(shown.sum()) + (starts[ties] - np.cumsum(shown) + shown).repeat(shown)
    names = map(short, found.best_cities.take(rows))
    counts = zip(shown.tolist(), (stops - starts)[ties].tolist(), strict=True)
    lists = [listed(list(itertools.islice(names, some)), count) for some, count in counts]
    return [
        _if(is_tie, "cities ", "city "),
        text.where(~is_tie, _names(found.best_cities.take(starts), _LONGEST_ARENA)),
        taken(text.of_texts(["", *lists]), np.cumsum(is_tie) * is_tie),
        _if(is_tie, " tie at ", " alone, at "),
    ]


def listed(names: list[str], count: int) -> str:
    while len(names) > 2 and len(", ".join(names)) > _LONGEST_LIST:
        names.pop()
    others = count - len(names)
    return f"{', '.join(names)} and {others:,} more" if others else ", ".join(names)


def _road_lines(roads: Roads, trees: Array) -> TextColumn:
    """A cell for each tree. A load is no narrower than the one above it."""
    starts = roads.starts[trees[0] : trees[-1] + 2]
    rows = np.arange(starts[0], starts[-1])
    loads = text.of_numbers(roads.loads[rows])
    widths = np.diff(loads[0])
    # Each tree's widths are lifted above those before, so that its running maximum starts afresh.
    apart = np.arange(len(trees)).repeat(np.diff(starts)) * widths.max(initial=0)
    padding = np.maximum.accumulate(widths + apart) - apart - widths
    spaces = text.of_texts(" " * (2 + count) for count in range(padding.max(initial=0) + 1))
    road: list[Part] = [
        taken(spaces, padding),
        loads,
        b" on road ",
        _numbers(roads.numbers, rows),
    ]
    source, destination = _names(roads.sources.take(rows)), _names(roads.destinations.take(rows))
    parts: list[Part] = [*road, b" (", source, b" - ", destination, b")\n"]
    return text.grouped(text.joined(parts, len(rows)), starts - starts[0])


def write_json(found: Summaries, out: IO[str], *, as_list: bool) -> None:
    texts = ",\n".join(map(json.dumps, _records(found)))
    print(f"[{texts}]" if as_list else texts, file=out)


def _records(found: Summaries) -> Iterator[dict[str, object]]:
    roads, best, loads = found.busiest, list(found.best_cities), found.road_loads.tolist()
    for tree, arena in enumerate(found.arenas):
        road = roads.starts[tree] if found.cities[tree] > 1 else None
        yield {
            "arena": arena,
            "congestion": found.congestions.item(tree),
            "total_fans": found.total_fans.item(tree),
            "best_cities": best[found.best_starts[tree] : found.best_starts[tree + 1]],
            "busiest_road": None if road is None else roads.numbers.item(road),
            "busiest_road_ends": None
            if road is None
            else [roads.sources[road], roads.destinations[road]],
            "road_loads": loads[found.load_starts[tree] : found.load_starts[tree + 1]],
        }
