"""The result for each tree, as text or JSON."""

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

_SHOWN_CITIES = 10
_LONGEST_ARENA, _LONGEST_NAME, _LONGEST_LIST = 80, 40, 100  # characters
_TREES_AT_ONCE = 2**12
_LOADS_AT_ONCE = 2**16  # so that few are Python objects at a time, and Ctrl-C gets through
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
    return text.of_texts(_short(each, most) for each in labels)


def _short(label: Hashable, most: int = _LONGEST_NAME) -> str:
    return shortened(printable(label), most)


def _best(found: Summaries, trees: Array) -> list[Part]:
    starts, stops = found.best_starts[trees], found.best_starts[trees + 1]
    is_tie = stops - starts > 1
    ties = np.flatnonzero(is_tie)
    shown = np.minimum(stops - starts, _SHOWN_CITIES)[ties]
    rows = np.arange(shown.sum()) + (starts[ties] - np.cumsum(shown) + shown).repeat(shown)
    names = map(_short, found.best_cities.take(rows))
    counts = zip(shown.tolist(), (stops - starts)[ties].tolist(), strict=True)
    lists = [_listed(list(itertools.islice(names, some)), count) for some, count in counts]
    return [
        _if(is_tie, "cities ", "city "),
        text.where(~is_tie, _names(found.best_cities.take(starts), _LONGEST_ARENA)),
        taken(text.of_texts(["", *lists]), np.cumsum(is_tie) * is_tie),
        _if(is_tie, " tie at ", " alone, at "),
    ]


def _listed(names: list[str], count: int) -> str:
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
    texts = _as_json(found)
    out.write(("[" if as_list else "") + next(texts))
    while batch := list(itertools.islice(texts, _TREES_AT_ONCE)):
        out.write(",\n" + ",\n".join(batch))
    out.write("]\n" if as_list else "\n")


def _as_json(found: Summaries) -> Iterator[str]:
    """JSON spells ints and finite floats as Python does. Its encoder is slow on small objects."""
    roads, best = found.busiest, map(_label, found.best_cities)
    firsts = roads.starts[:-1][found.cities > 1]
    busiest = zip(
        roads.numbers[firsts].tolist(),
        roads.sources.take(firsts),
        roads.destinations.take(firsts),
        strict=True,
    )
    rows = zip(
        found.arenas,
        found.congestions.tolist(),
        found.total_fans.tolist(),
        np.diff(found.best_starts).tolist(),
        itertools.pairwise(found.load_starts.tolist()),
        strict=True,
    )
    for arena, congestion, total, ties, (start, stop) in rows:
        road, ends = "null", "null"
        if stop > start:
            number, source, destination = next(busiest)
            road, ends = str(number), f"[{_label(source)}, {_label(destination)}]"
        batches = [
            str(found.road_loads[at : min(at + _LOADS_AT_ONCE, stop)].tolist())[1:-1]
            for at in range(start, stop, _LOADS_AT_ONCE)
        ]
        yield (
            f'{{"arena": {_label(arena)}, "congestion": {congestion}, "total_fans": {total}, '
            f'"best_cities": [{", ".join(itertools.islice(best, ties))}], "busiest_road": {road}, '
            f'"busiest_road_ends": {ends}, "road_loads": [{", ".join(batches)}]}}'
        )


def _label(label: Hashable) -> str:
    return str(label) if isinstance(label, int) else json.dumps(label)
