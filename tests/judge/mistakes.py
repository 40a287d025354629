"""Plausible wrong methods, and the search for small tests that catch them all.

`python tests/judge/mistakes.py` prints the tests that the suite still lacks, in two minutes.
A method returns every city that it might answer, so a test catches it however it breaks ties.
"""

import functools
import itertools
import random
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent))
import reference

from traffic.judge._suite import standard_cases


class Tree:
    def __init__(self, fans, roads):
        self.fans, self.roads, self.total = list(fans), list(roads), sum(fans)
        self.cities, self.last = range(len(fans)), len(fans) - 1
        self.next = [[a + b - city for a, b in roads if city in (a, b)] for city in self.cities]
        self.best = set(reference.best_cities(fans, roads))
        self.beyond = functools.cache(self.beyond)

    def beyond(self, city, other):
        """The cities on `other`'s side of the road between the two."""
        return [other] + [c for n in self.next[other] if n != city for c in self.beyond(other, n)]

    def load(self, city, other):
        return sum(self.fans[each] for each in self.beyond(city, other))

    def loads(self, city, keep=lambda other: True):
        return [self.load(city, other) for other in self.next[city] if keep(other)] or [0]

    def worst(self, city):
        return max(self.loads(city))

    def up(self, city, root=0):
        return next((other for other in self.next[city] if root in self.beyond(city, other)), None)

    def way(self, city, root=0):
        return [city] if city == root else [city, *self.way(self.up(city, root), root)]

    def below(self, city):
        return self.load(self.up(city), city) if city else self.total

    def down(self, city):
        return self.loads(city, lambda other: other != self.up(city))

    def least(self, cost, among=None):
        costs = {city: cost(city) for city in among or self.cities}
        return {city for city in costs if costs[city] == min(costs.values())}

    def best_of(self, keep):
        return self.least(self.worst, [city for city in self.cities if keep(city)])

    def unless(self, special, cost):
        return self.least(lambda c: cost(c) if special(c) else self.worst(c))

    def walk(self, step, limit=99):
        """From city 0, for as long as `step` gives a next city."""
        city, came = 0, None
        for _ in range(limit):
            onward = step(city, [other for other in self.next[city] if other != came])
            if not onward:
                break
            city, came = onward[0], city
        return {city}

    def descend(self, go, limit=99):
        return self.walk(lambda c, ns: [n for n in ns if go(self.load(c, n), self.total)], limit)

    def longest_paths(self):
        ways = [self.way(a, b) for a in self.cities for b in self.cities]
        return [way for way in ways if len(way) == max(map(len, ways))]

    def first_past(self, enough):
        sums = itertools.accumulate(self.fans)
        return {next((city for city, upto in enumerate(sums) if enough(upto)), self.last)}


def spread(loads):
    return max(loads) - (min(loads) if len(loads) > 1 else 0)


METHODS = {
    # A special first or last city.
    "sums the branches at city 0": lambda t: t.unless(lambda c: c == 0, lambda c: sum(t.loads(c))),
    "sums the branches at the last city": lambda t: t.unless(
        lambda c: c == t.last, lambda c: sum(t.loads(c))
    ),
    "counts the own fans of city 0": lambda t: t.unless(
        lambda c: c == 0, lambda c: t.worst(c) + t.fans[c]
    ),
    "sees one branch at city 0": lambda t: t.unless(lambda c: c == 0, lambda c: t.loads(c)[0]),
    "never tries city 0": lambda t: t.best_of(lambda c: c != 0),
    "never tries city 1": lambda t: t.best_of(lambda c: c != 1),
    "never tries the last city": lambda t: t.best_of(lambda c: c != t.last),
    "never tries a leaf": lambda t: t.best_of(lambda c: len(t.next[c]) > 1),
    "tries only the forks": lambda t: t.best_of(lambda c: len(t.next[c]) > 2),
    "loses the fans of city 0": lambda t: Tree([0, *t.fans[1:]], t.roads).best,
    "loses the fans of the last city": lambda t: Tree([*t.fans[:-1], 0], t.roads).best,
    "counts the fans of city 0 twice": lambda t: Tree([2 * t.fans[0], *t.fans[1:]], t.roads).best,
    "answers the middle of three": lambda t: (
        t.best if t.last != 2 else t.least(lambda c: -len(t.next[c]))
    ),
    "answers city 0 of three": lambda t: t.best if t.last != 2 else {0},
    "answers the heaviest of three": lambda t: (
        t.best if t.last != 2 else t.least(lambda c: -t.fans[c])
    ),
    # A wrong objective.
    "evens out the sides": lambda t: t.least(lambda c: spread(t.loads(c))),
    "evens out above and below": lambda t: t.least(lambda c: abs(t.total - 2 * t.below(c))),
    "sums all the branches": lambda t: t.least(lambda c: sum(t.loads(c))),
    "sums the branches below": lambda t: t.least(
        lambda c: max(sum(t.down(c)), t.total - t.below(c))
    ),
    "sums the two largest branches": lambda t: t.least(lambda c: sum(sorted(t.loads(c))[-2:])),
    "averages the branches": lambda t: t.least(lambda c: sum(t.loads(c)) / len(t.loads(c))),
    "sums their squares": lambda t: t.least(lambda c: sum(load**2 for load in t.loads(c))),
    "adds the city's own fans": lambda t: t.least(lambda c: t.worst(c) + t.fans[c]),
    "sends the city's own fans up": lambda t: t.least(
        lambda c: max(*t.down(c), (t.total - t.below(c) + t.fans[c]) * (c > 0))
    ),
    "counts cities": lambda t: Tree([1] * len(t.fans), t.roads).best,
    "takes the most roads": lambda t: t.least(lambda c: -len(t.next[c])),
    "takes the middle of the tree": lambda t: t.least(
        lambda c: max(len(t.way(o, c)) for o in t.cities)
    ),
    "takes the centre of mass": lambda t: t.least(
        lambda c: sum(t.fans[o] * (len(t.way(o, c)) - 1) ** 2 for o in t.cities)
    ),
    "weighs only the neighbours": lambda t: t.least(
        lambda c: max((t.fans[n] for n in t.next[c]), default=0)
    ),
    # Off by one at half.
    "descends at half rounded down": lambda t: t.descend(lambda load, all: load >= all // 2),
    "descends past half rounded up": lambda t: t.descend(lambda load, all: load > (all + 1) // 2),
    "allows half rounded up": lambda t: {
        min(c for c in t.cities if t.worst(c) <= (t.total + 1) // 2)
    },
    "allows it, and takes the last": lambda t: {
        max(c for c in t.cities if t.worst(c) <= (t.total + 1) // 2)
    },
    "wants less than half": lambda t: {c for c in t.cities if 2 * t.worst(c) < t.total} or {0},
    "wants less than half rounded down": lambda t: (
        {c for c in t.cities if t.worst(c) < t.total // 2} or {0}
    ),
    "stops a line at half rounded down": lambda t: t.first_past(lambda upto: upto >= t.total // 2),
    "stops a line past half rounded up": lambda t: t.first_past(
        lambda upto: upto > (t.total + 1) // 2
    ),
    # Only some of a city's roads.
    "forgets the side above": lambda t: t.least(lambda c: max(t.down(c))),
    "sees two roads of a city": lambda t: t.least(lambda c: max(t.loads(c)[:2])),
    "sees three roads of a city": lambda t: t.least(lambda c: max(t.loads(c)[:3])),
    "sees four roads of a city": lambda t: t.least(lambda c: max(t.loads(c)[:4])),
    "sees seven roads of a city": lambda t: t.least(lambda c: max(t.loads(c)[:7])),
    "sees its last three roads": lambda t: t.least(lambda c: max(t.loads(c)[-3:])),
    "sees the first branch below": lambda t: t.least(
        lambda c: max(t.down(c)[0], t.total - t.below(c))
    ),
    "sees the last branch below": lambda t: t.least(
        lambda c: max(t.down(c)[-1], t.total - t.below(c))
    ),
    "sees the branch of most cities": lambda t: t.least(
        lambda c: max([(len(t.beyond(c, n)), t.load(c, n)) for n in t.next[c]] or [(0, 0)])[1]
    ),
    "sees roads from their source": lambda t: t.least(
        lambda c: max(t.loads(c, lambda n: (c, n) in t.roads or n == t.up(c)))
    ),
    "takes lower ids for parents": lambda t: t.least(
        lambda c: max(*t.loads(c, lambda n: n > c), sum(t.loads(c, lambda n: n < c)))
    ),
    "takes every tree for a line": lambda t: t.first_past(lambda upto: 2 * upto >= t.total),
    "looks along a longest path": lambda t: {
        city for way in t.longest_paths() for city in t.least(t.worst, way)
    },
    # Greedy walks.
    "walks to the heaviest neighbour": lambda t: t.walk(
        lambda c, ns: [
            n for n in sorted(ns, key=lambda n: -t.fans[n])[:1] if t.worst(n) < t.worst(c)
        ]
    ),
    "walks into the most cities": lambda t: t.walk(
        lambda c, ns: [
            n for n in sorted(ns, key=lambda n: -len(t.beyond(c, n)))[:1] if t.worst(n) < t.worst(c)
        ]
    ),
    "halves the subtree, not the total": lambda t: t.walk(
        lambda c, ns: [n for n in ns if 2 * t.load(c, n) > t.below(c)]
    ),
    "walks at most three roads": lambda t: t.descend(lambda load, all: 2 * load > all, 3),
    "looks next to the heaviest city": lambda t: t.best_of(
        lambda c: max(t.fans) in [t.fans[n] for n in (c, *t.next[c])]
    ),
    "looks between city 0 and the heaviest": lambda t: t.least(
        t.worst, [c for top in t.least(lambda c: -t.fans[c]) for c in t.way(top)]
    ),
}


def caught(tree):
    return {name for name, method in METHODS.items() if not method(tree) & tree.best}


def candidates(line, count):
    """Seeded trees of up to eight cities."""
    rng = random.Random(2010)
    for _ in range(count):
        cities = rng.randint(3, 8)
        fans = [rng.choice([1, 1, 2, 3, rng.randint(1, 12)]) for _ in range(cities)]
        ids = rng.sample(range(cities), cities)
        roads = [(ids[rng.randrange(c)], ids[c])[:: rng.choice([1, -1])] for c in range(1, cities)]
        yield Tree(fans, list(itertools.pairwise(range(cities))) if line else roads)


def caught_by_small_tests(subtask):
    found = set()
    for case in standard_cases():
        if case.subtask == subtask and not case.command:
            network = case.load()
            roads = zip(network.sources.tolist(), network.destinations.tolist(), strict=True)
            found |= caught(Tree(network.fans.tolist(), list(roads)))
    return found


def search():
    """Greedy set cover: the tree that catches most of the rest, and of those the smallest."""
    done = set()
    for line, subtask in ((True, 1), (False, 3)):
        done |= caught_by_small_tests(subtask)
        pool = [(tree, caught(tree)) for tree in candidates(line, 20_000)]
        while True:
            tree, names = max(pool, key=lambda p: (len(p[1] - done), -p[0].last, -p[0].total))
            if names <= done:
                break
            print(tree.fans if line else (tree.fans, *reference.ends(tree.roads)), names - done)
            done |= names
    print("never caught:", set(METHODS) - done or "none")


if __name__ == "__main__":
    search()
