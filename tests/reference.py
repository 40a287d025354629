"""Answers written straight from the statement, sharing nothing with the library."""

import itertools

# The settings of _solver/locate.py that send every network to one general kernel.
PATHS = {
    "dfs": {"PEEL_FROM": 2**31},
    "peel": {"PEEL_FROM": 0, "TOUR_FROM": 2**31, "NARROW_BELOW": 2**31},
    "tour": {"PEEL_FROM": 0, "TOUR_FROM": 0, "NARROW_BELOW": 0},
}


def reach(start, roads, without=None):
    """The cities that can be reached from `start` when the road at index `without` is closed."""
    neighbours = {}
    for index, (a, b) in enumerate(roads):
        if index != without:
            neighbours.setdefault(a, []).append(b)
            neighbours.setdefault(b, []).append(a)
    seen, waiting = {start}, [start]
    while waiting:
        new = set(neighbours.get(waiting.pop(), [])) - seen
        seen |= new
        waiting += new
    return seen


def is_tree(cities, roads):
    return len(roads) == cities - 1 and reach(0, roads) == set(range(cities))


def all_loads(fans, roads):
    """loads[arena][road]: the fans who could not get home from the arena without that road."""
    loads = [[] for _ in fans]
    for index, (a, _) in enumerate(roads):
        side = reach(a, roads, without=index)
        inside = sum(fans[city] for city in side)
        outside = sum(fans) - inside
        for arena, row in enumerate(loads):
            row.append(outside if arena in side else inside)
    return loads


def congestions(fans, roads):
    return [max(row, default=0) for row in all_loads(fans, roads)]


def best_cities(fans, roads):
    each = congestions(fans, roads)
    return [city for city, congestion in enumerate(each) if congestion == min(each)]


def labelled_trees(cities):
    """Every one, from its Prüfer code."""
    if cities == 1:
        yield []
        return
    for code in itertools.product(range(cities), repeat=cities - 2):
        left, roads = set(range(cities)), []
        for index, city in enumerate(code):
            leaf = min(left - set(code[index:]))
            left.remove(leaf)
            roads.append((leaf, city))
        yield [*roads, tuple(left)]


def random_roads(random, cities):
    ids = random.sample(range(cities), cities)
    span = random.choice([1, 3, cities])
    roads = [(ids[random.randrange(max(0, c - span), c)], ids[c]) for c in range(1, cities)]
    if random.random() < 0.7:
        random.shuffle(roads)
        roads = [road[:: random.choice([1, -1])] for road in roads]
    return roads


def ends(roads):
    return [a for a, _ in roads], [b for _, b in roads]
