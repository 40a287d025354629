"""Fuzzes the grader parser and road lists against plain Python: python tests/fuzz.py SECONDS"""

import collections
import gzip
import io
import random
import re
import sys
import time
from unittest import mock

import reference

from traffic import LocateCentre, Network, TrafficError, _core, analyse, read_network
from traffic._files import streams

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
    if rng.random() < 0.2:
        data = gzip.compress(data)
    outcomes = []
    for chunk in (streams.CHUNK, rng.randint(8, 80)):
        with mock.patch.object(streams, "CHUNK", chunk):
            try:
                read = read_network(Dribble(data, rng))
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
    for large in (0, 2**31):
        with mock.patch.object(_core, "LARGE", large):
            try:
                centre = LocateCentre(cities, fans, *reference.ends(roads))
                assert expected, (fans, roads)
                result = analyse(Network(fans, *reference.ends(roads)), arena)
                got = centre, result.city_congestion.tolist(), result.road_loads.tolist()
            except TrafficError:
                got = None
        assert got == expected, (fans, roads, arena)
    return "roads refused" if expected is None else "roads solved"


def run(seeds):
    outcomes = collections.Counter()
    for seed in seeds:
        try:
            outcomes.update(case(random.Random(seed)) for case in (one_text, one_road_list))
        except Exception as error:
            error.add_note(f"to see it again: fuzz.run([{seed}])")
            raise
    return outcomes


if __name__ == "__main__":
    deadline, first = time.monotonic() + float(sys.argv[1]), random.randrange(2**48)
    total = collections.Counter()
    while time.monotonic() < deadline:
        total += run(range(first + total.total(), first + total.total() + 100))
    print(f"no findings: {dict(total)}")
