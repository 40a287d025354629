"""Fuzzes the readers and the kernels against plain Python: python tests/fuzz.py SECONDS"""

import array
import collections
import csv
import gzip
import io
import itertools
import random
import re
import sys
import time
from unittest import mock

import numpy as np
import reference

from traffic import (
    LocateCentre,
    Network,
    TrafficError,
    _core,
    analyse,
    read_network,
    read_tables,
    subtrees,
)
from traffic._files import streams
from traffic._kernels import rooting
from traffic._kernels.text import cells
from traffic._kernels.text import rows as _rows
from traffic._solver import locate

BLANKS = [" ", " ", "\n", "\n", "\r\n", "\r", "\t", "\v\f", "\xa0", "\u2003", "\n\n  "]
JUNK = [
    *"0179+-.,ex\x00\x1a\x1f\xe9\u0663\ufeff\u200b\n ",
    *(str(2**bits + step) for bits in (31, 63, 64) for step in (-1, 0, 1)),
    *("0" * count for count in (17, 62, 63, 64)),
]


class Dribble(io.BytesIO):
    def __init__(self, data, rng):
        super().__init__(data)
        self.rng = rng

    def read(self, size):
        return super().read(self.rng.randint(1, size))


def parse(text):
    """(fans, sources, destinations), or None if the text is not in the format."""
    tokens = [token for token in re.split("[ \t\n\r\v\f\xa0\u2003]", text) if token]
    if not tokens or not all(re.fullmatch(r"\+?[0-9]+", t) and len(t) <= 64 for t in tokens):
        return None
    cities, *rest = map(int, tokens)
    fans, ends = rest[:cities], rest[cities:]
    if len(rest) != 3 * cities - 2 or sum(fans) >= 2**63 or any(end >= cities for end in ends):
        return None
    return fans, ends[0::2], ends[1::2]


def one_text(rng):
    cities = rng.randint(1, 12)
    fans = [rng.randrange(2 ** rng.choice([1, 8, 31, 61])) for _ in range(cities)]
    numbers = [
        cities,
        *fans,
        *(end for road in reference.random_roads(rng, cities) for end in road),
    ]
    text = "".join(rng.choice(BLANKS) + str(number) for number in numbers) + rng.choice(["", "\n"])
    for _ in range(rng.choice([0, 1, 1, 3])):
        at = rng.randint(1, len(text))
        text = text[:at] + rng.choice([*JUNK, "", ""]) + text[at + rng.randint(0, 2) :]
    encoding = rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-32"])
    data, expected = text.encode(encoding), parse(text)
    named = None if encoding.startswith("utf-8") else encoding
    if rng.random() < 0.2:
        data = gzip.compress(data)
    outcomes = []
    for chunk in (streams.CHUNK, rng.randint(8, 80)):
        with mock.patch.object(streams, "CHUNK", chunk):
            try:
                read = read_network(Dribble(data, rng), encoding=named)
                outcomes.append(
                    tuple(a.tolist() for a in (read.fans, read.sources, read.destinations))
                )
            except TrafficError as error:
                outcomes.append(str(error))
    assert outcomes[0] == outcomes[1], (data, outcomes)
    assert isinstance(outcomes[0], str) if expected is None else outcomes[0] == expected, data
    return "text refused" if expected is None else "text read"


def one_road_list(rng):
    cities = rng.randint(1, 600 if rng.random() < 0.002 else 24)
    fans = [rng.choice([0, 0, 1, 2, rng.randrange(2**53)][: 4 + cities % 2]) for _ in range(cities)]
    roads = reference.random_roads(rng, cities)
    if rng.random() < 0.15:
        roads = [(city, city + 1) for city in range(cities - 1)]
    for _ in range(rng.choice([0, 1, 2]) if roads else 0):
        ids = [*range(cities), rng.choice([-1, cities, 2**32])]
        roads[rng.randrange(len(roads))] = (rng.choice(ids), rng.choice(ids))
    arena, expected = rng.randrange(cities), None
    if reference.is_tree(cities, roads):
        each, loads = reference.congestions(fans, roads), reference.all_loads(fans, roads)[arena]
        expected = each.index(min(each)), each, loads
    for settings in reference.PATHS.values():
        with mock.patch.multiple(locate, **settings):
            try:
                centre = LocateCentre(cities, fans, *reference.ends(roads))
                assert expected, (fans, roads)
                result = analyse(Network(fans, *reference.ends(roads)), arena)
                got = centre, result.city_congestion.tolist(), result.road_loads.tolist()
            except TrafficError:
                got = None
        assert got == expected, (fans, roads, arena)
    return "roads refused" if expected is None else "roads solved"


def one_large_tree(rng):
    """Enough cities for the tour's cuts and blocks, and fans that leave roads unsettled."""
    cities, reach = rng.randint(200, 4000), rng.choice([1, 2, 5, 4000])
    parents = [0, *(rng.randrange(max(0, city - reach), city) for city in range(1, cities))]
    share, most = rng.choice([0.001, 0.01, 0.5, 1]), rng.choice([1, 1000, 2 ** rng.randint(28, 44)])
    fans = [rng.randint(1, most) * (rng.random() < share) for _ in range(cities)]
    if rng.random() < 0.3:  # a hub whose degree is near the edge of a field
        hub = rng.randrange(cities // 4)
        for city in rng.sample(range(hub + 1, cities), min(rng.randint(505, 515), cities // 2)):
            parents[city] = hub
    for _ in range(rng.choice([0, 0, 1, 2])):
        fans[rng.randrange(cities)] += max(0, sum(fans) + rng.randint(-1, 1))
    below, worst, total = fans.copy(), [0] * cities, sum(fans)
    for city in range(cities - 1, 0, -1):
        below[parents[city]] += below[city]
        worst[city] = max(worst[city], total - below[city])
        worst[parents[city]] = max(worst[parents[city]], below[city])
    ids, children = list(range(cities)), list(range(1, cities))
    for order in (ids, children):
        if rng.random() < 0.7:
            rng.shuffle(order)
    children, turns = children[:: rng.choice([1, -1])], rng.choice([[1], [-1], [1, -1]])
    roads = [(ids[city], ids[parents[city]])[:: rng.choice(turns)] for city in children]
    fans, worst = ([v for _, v in sorted(zip(ids, each, strict=True))] for each in (fans, worst))
    for settings in reference.PATHS.values():
        with mock.patch.multiple(locate, **settings):
            assert LocateCentre(cities, fans, *reference.ends(roads)) == worst.index(min(worst))
            assert analyse(Network(fans, *reference.ends(roads))).city_congestion.tolist() == worst
    return "large tree solved"


def one_forest(rng):
    """The peel must root it exactly as the DFS does. Some are too large for the cache."""
    cities = rng.randint(33_000, 40_000) if rng.random() < 0.002 else rng.randint(1, 60)
    reach, kept = rng.choice([1, 3, cities]), rng.choice([1, 1, 0.9, 0.3])
    ids = rng.sample(range(cities), cities)
    roads = [
        (ids[city], ids[rng.randrange(max(0, city - reach), city)])[:: rng.choice([1, -1])]
        for city in range(1, cities)
        if rng.random() < kept
    ]
    if rng.random() < 0.2:
        roads.append((rng.randrange(cities), rng.choice([-1, cities, *ids])))
    rng.shuffle(roads)
    arguments = cities, *(array.array("q", ends) for ends in reference.ends(roads)), rng.choice(ids)
    search, peeled = _core.Forest(*arguments), rooting.rooted(*arguments)
    is_forest = search.in_range and search.pieces == cities - len(roads)
    assert peeled == (search.rooted() if is_forest else None), roads
    return "forest rooted" if is_forest else "forest refused"


def one_hierarchy(rng):
    """Sorted either way or not at all, and sometimes with a loop or a second parent."""
    cities, reach = rng.randint(1, 120), rng.choice([1, 3, 120])
    ids, kept = rng.sample(range(cities), cities), rng.choice([1, 1, 0.7])
    roads = [
        (ids[city], ids[rng.randrange(max(0, city - reach), city)])
        for city in range(1, cities)
        if rng.random() < kept
    ]
    rng.choice([list, list.reverse, rng.shuffle])(roads)
    if rng.random() < 0.3:
        roads.insert(rng.randint(0, len(roads)), (rng.choice(ids), rng.choice(ids)))
    parent, fans = dict(roads), [rng.randrange(2**55) for _ in ids]
    roots, totals, is_forest = list(range(cities)), fans.copy(), len(parent) == len(roads)
    for city in ids:
        for _ in range(cities):
            if roots[city] not in parent:
                break
            roots[city] = parent[roots[city]]
            totals[roots[city]] += fans[city]
        is_forest &= roots[city] not in parent
    try:
        found = subtrees(Network(fans, *reference.ends(roads)))
    except TrafficError:
        assert not is_forest, roads
        return "hierarchy refused"
    assert is_forest and (found["root"].tolist(), found["total_fans"].tolist()) == (roots, totals)
    return "hierarchy added up"


def one_column_of_names(rng):
    """Names of any length, which differ in few bytes, are numbered as a dict numbers them."""
    import pyarrow as pa

    stem = "".join(rng.choices("ab é", k=rng.randint(0, 30)))
    names = [stem[: rng.randint(0, 30)] + rng.choice("ab\0") for _ in range(2 * rng.randint(1, 90))]
    column = pa.array(["unused", *names])[1:]
    network = Network.from_edges(column[::2], column[1::2], as_written=True)
    assert network.labels == tuple(dict.fromkeys(names))
    assert [network.labels[end] for end in network.destinations] == names[1::2]
    return "names numbered"


def one_table_of_numbers(rng):
    """Each cell must be what Python writes."""
    from traffic._cli.output.text_columns import of_numbers

    rows = rng.choice([1, 1, rng.randint(1, 40)])
    edges = [
        0.0,
        -0.0,
        1e-4,
        1e-5,
        1e-7,
        1e10,
        1e21,
        1e100,
        sys.float_info.max,
        1e14,
        1e15,
        1e16,
        5e-324,
        -sys.float_info.min,
        0.1 + 0.2,
    ]
    floats = [
        rng.choice(edges)
        if rng.random() < 0.1
        else float(f"{rng.randrange(10 ** rng.randint(1, 18))}e{rng.randint(-25, 6)}")
        for _ in range(rows)
    ]
    ints = [
        rng.choice([-(2**63), 2**63 - 1, rng.randrange(-99, 10 ** rng.randint(1, 18))])
        for _ in floats
    ]
    columns = [cells.of_integers(array.array("q", ints)), of_numbers(np.array(floats))]
    expected = "".join(f"{a},{b}\n" for a, b in zip(ints, floats, strict=True))
    assert str(cells.joined([columns[0], b",", columns[1], b"\n"], rows)[1], "ascii") == expected
    return "numbers written"


def one_list_of_paths(rng):
    """Enough cities for the trie's table to grow, with blank steps and leading separators."""
    mark, steps = rng.choice(["/", "→", "->"]), ["", "a", "b", "é", "a long name of a step", "0"]
    rows = [rng.choices(steps, k=rng.randint(0, 7)) for _ in range(rng.randint(1, 150))]
    fans, parents = {mark: 0}, {}
    for row in rows:
        city, label = mark, mark if len(row) > 1 and not row[0] else ""
        for step in filter(None, row):
            parents[label + step], city, label = city, label + step, label + step + mark
            fans.setdefault(city, 0)
        fans[city] += 1
    tops = [city for city, parent in parents.items() if parent == mark]
    if not fans[mark] and len(tops) == 1 and not tops[0].startswith(mark):
        del fans[mark], parents[tops[0]]
    network = Network.from_paths(list(map(mark.join, rows)), separator=mark)
    assert list(zip(network.labels, network.fans, strict=True)) == list(fans.items()), rows
    assert [network.labels[city] for city in network.destinations] == list(parents.values()), rows
    return "paths cut"


def one_edge_list(rng):
    """With or without a header, and with runs of blanks or one mark between the cells."""
    cities, extra, header = rng.randint(2, 12), rng.randint(0, 2), rng.random() < 0.3
    names = [rng.choice(["{}", "{}", "n{}", "é-{}"]).format(city) for city in range(cities)]
    names = names if rng.random() < 0.5 else list(map(str, rng.sample(range(10**6), cities)))
    rows = [
        [names[a], names[b], *rng.choices(["7", "0.5", "-1", "x"], k=extra)]
        for a, b in reference.random_roads(rng, cities)
    ]
    expected, damage = [row[:2] for row in rows], rng.choice([0, 0, 0, 1, -1]) * (cities > 3)
    damaged = rng.choice(rows)
    damaged[:] = [*damaged, "9"] if damage > 0 else damaged[: len(damaged) + damage]
    marks = rng.choice([[" "], [" ", "  ", "     "], ["\t"], [","], [";"]])
    edges = ["", "", " ", "   "] if " " in marks else [""]
    lines = [
        rng.choice(edges)
        + row[0]
        + "".join(rng.choice(marks) + cell for cell in row[1:])
        + rng.choice(edges)
        for row in [["from", "to", "c", "d"][: 2 + extra]] * header + rows
    ]
    for _ in range(rng.choice([0, 0, 2])):
        lines.insert(rng.randint(0, len(lines)), rng.choice(["", "#", "# a remark of some words"]))
    end = rng.choice(["\n", "\r\n", "\r"])
    data = (end.join(lines) + rng.choice(["", end])).encode(rng.choice(["utf-8", "utf-8-sig"]))
    try:
        read = read_tables(io.BytesIO(data), ends="from,to" if header else "1,2", header=header)
    except TrafficError:
        assert damage, data
        return "edge list refused"
    roads = zip(read.sources, read.destinations, strict=True)
    assert [[str(read.labels[end]) for end in road] for road in roads] == expected, data
    assert not damage, data
    return "edge list read"


def one_quoted_table(rng):
    """Any mix of quotes, marks and line ends, in columns that outgrow their first room."""
    width, cells = rng.randint(1, 3), ["", "a", '"a,b"', '""', "é" * 9, "b" * 70]
    plain = [",".join(rng.choices(cells, k=width)) + end for end in ("\n", "\n", "\r\n", "\r")]
    pieces = ['"', '"', ",", ",", "\n", "\r", "a", "é" * 19] + plain * rng.choice([0, 1, 9])
    text = "".join(rng.choices(pieces, k=rng.randint(0, 40)))
    reader, expected, line = csv.reader(io.StringIO(text, "")), [], 1
    for row in reader:
        if len(row) == width and any(map(str.strip, row)):
            expected.append((line, *row))
        line = reader.line_num + 1
    places = list(range(width))
    found, lines = _rows.cut(text.encode(), ord(","), width, places, 1, lambda *_: None, None)
    columns = [
        [str(data[start:stop], "utf-8") for start, stop in itertools.pairwise(offsets)]
        for offsets, data in found.values()
    ]
    assert list(zip(lines, *columns, strict=True)) == expected, text
    return "quoted table cut"


# Each case runs once in so many seeds.
PERIODS = {
    one_text: 1,
    one_road_list: 1,
    one_forest: 1,
    one_hierarchy: 3,
    one_edge_list: 4,
    one_quoted_table: 1,
    one_list_of_paths: 10,
    one_table_of_numbers: 2,
    one_column_of_names: 10,
    one_large_tree: 20,
}


def run(seeds):
    outcomes = collections.Counter()
    for seed in seeds:
        try:
            cases = [case for case, period in PERIODS.items() if seed % period == 0]
            outcomes.update(case(random.Random(seed)) for case in cases)
        except Exception as error:
            error.add_note(f"to see it again: fuzz.run([{seed}])")
            raise
    return outcomes


if __name__ == "__main__":
    # The tests run these apart, since they need other libraries.
    import same_table
    import writers

    PERIODS[same_table.one_table_of_ids] = 4
    PERIODS[same_table.one_table_of_levels] = 4
    PERIODS[writers.one_round_trip] = 10
    deadline, first = time.monotonic() + float(sys.argv[1]), random.randrange(2**48)
    total = collections.Counter()
    while time.monotonic() < deadline:
        total += run(range(first + total.total(), first + total.total() + 100))
    print(f"no findings: {dict(total)}")
