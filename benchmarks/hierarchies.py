"""A table of ids, parents and weights, from the file to each city's total."""

import sys
from functools import cache, partial
from typing import NamedTuple

import duckdb
import numpy as np
import peers
import polars as pl
from measure import Contest, versus
from solver import N

from traffic import Network, subtrees

# Each city's fans climb a road at a time. Those that meet on the way climb on as one row.
CLIMB = """
    with recursive climb(id, fans, cities) as (
        select id, fans::bigint, 1::bigint from cities
        union all
        select up, sum(climb.fans)::bigint, sum(climb.cities)::bigint
        from climb join cities using (id) where up >= 0 group by up
    )
    select id, sum(fans)::bigint as fans, sum(cities)::bigint from climb group by id order by id
"""
LEVELS = {"region": 5, "site": 4, "team": 3, "folder": 2}  # the digit of a number that each takes


class Hierarchy(NamedTuple):
    """A random forest whose rows are shuffled."""

    above: np.ndarray  # the row of each row's parent, or -1
    ids: np.ndarray  # scattered
    cents: np.ndarray

    @property
    def parents(self) -> np.ndarray:
        return np.where(self.above < 0, -1, self.ids[self.above])

    def named(self, no_parent: str | None = None) -> tuple[pl.Series, pl.Series]:
        names = "bus-" + pl.Series(self.ids).cast(str)
        parents = names.gather(self.above).scatter(np.flatnonzero(self.above < 0), no_parent)
        return names, parents


@cache
def hierarchy(cities: int = N, trees: int = 1) -> Hierarchy:
    rng = np.random.default_rng(0)
    rows, above = rng.permutation(cities), np.full(cities, -1)
    above[rows[trees:]] = rows[rng.integers(0, np.arange(trees, cities))]
    ids = 10**7 + rng.choice(9 * 10**7, cities, replace=False)
    return Hierarchy(above, ids, rng.integers(1, 10**5, cities))


def same(name: str, ours: np.ndarray, theirs: np.ndarray) -> None:
    if not np.array_equal(ours, theirs):
        sys.exit(f"subtrees and {name} differ")


def against_higra(cities: int) -> Contest:
    """higra needs the leaves first, and each city before its parent. We get that order too."""
    rng = np.random.default_rng(0)
    grown = rng.integers(0, np.maximum(np.arange(cities), 1))
    order = np.lexsort([-np.arange(cities), np.bincount(grown[1:], minlength=cities) > 0])
    parents, fans = np.argsort(order)[grown[order]], hierarchy(cities).cents
    call = partial(subtrees, Network(fans, np.arange(cities - 1), parents[:-1]))
    peer = partial(peers.sums_by_higra, parents, fans)
    same("higra", call()["total_fans"], peer())
    return Contest(
        f"`subtrees`, {cities:,} cities", call, "higra", peer, 15 if cities == N else 301
    )


def against_duckdb() -> Contest:
    tree, database = hierarchy(), duckdb.connect()
    database.register("given", pl.DataFrame({"id": range(N), "up": tree.above, "fans": tree.cents}))
    database.execute("create table cities as select * from given")
    call = partial(subtrees, Network.from_parents(np.arange(N), tree.above, tree.cents))

    def peer() -> dict[str, np.ndarray]:
        return database.execute(CLIMB).fetchnumpy()

    same("DuckDB", call()["total_fans"], peer()["fans"])
    return Contest("`subtrees`, shuffled", call, "DuckDB, a recursive query", peer)


def against_navis() -> Contest:
    from navis_fastcore import descendant_counts

    columns = hierarchy().ids, hierarchy().parents

    def call() -> np.ndarray:
        return subtrees(Network.from_parents(*columns))["cities"]

    peer = partial(descendant_counts, *columns)
    same("navis-fastcore", call(), peer() + 1)
    return Contest("`from_parents` and `subtrees`, int64", call, "navis-fastcore", peer)


def totals() -> None:
    contests = [against_higra(10_000), against_higra(N), against_navis(), against_duckdb()]
    versus("Totals from the roots", contests)


def names() -> None:
    ids, parents = hierarchy().named()
    forest = hierarchy(trees=1000)
    marked_ids, marked = forest.named("0")

    def roads(tree: Hierarchy) -> list[pl.Series]:
        return [column.filter(tree.above >= 0) for column in tree.named()]

    def join() -> pl.DataFrame:
        places = ids.to_frame("up").with_row_index()
        return parents.to_frame("up").join(places, on="up", how="left", maintain_order="left")

    one_tree = partial(Network.from_parents, ids, parents)
    contests = [
        Contest("`from_parents`, Polars text", one_tree, "Polars' join", join),
        Contest(
            "`from_parents`, 1,000 trees with roots marked `0`",
            partial(Network.from_parents, marked_ids, marked),
            "the same on one tree",
            one_tree,
        ),
        Contest(
            "`from_edges`, 1,000 trees",
            partial(Network.from_edges, *roads(forest)),
            "the same on one tree",
            partial(Network.from_edges, *roads(hierarchy())),
        ),
    ]
    versus("Names", contests)


def paths() -> None:
    """Six steps: a root, and then 10, 10, 10, 10 and 100 names under each city."""
    number = pl.Series(np.random.default_rng(0).permutation(N))
    steps = [f"/{name}" + (number // 10**power % 10).cast(str) for name, power in LEVELS.items()]
    cells = sum(steps[1:], "data" + steps[0]) + "/file" + (number % 100).cast(str) + ".txt"
    tree = Network.from_paths(cells)
    ids = pl.Series(tree.labels)
    parents = pl.Series([None], dtype=str).append(ids.gather(tree.destinations))
    contests = []
    for kind, form in {"Polars text": lambda column: column, "lists": pl.Series.to_list}.items():
        call = partial(Network.from_paths, form(cells))
        peer = partial(Network.from_parents, form(ids), form(parents))
        contests.append(Contest(f"`from_paths`, {kind}", call, "`from_parents`", peer, 9))
    versus("Paths", contests)
