from typing import Self

from typing_extensions import disjoint_base

from traffic._types import Array, Ints

@disjoint_base
class Forest:
    def __new__(cls, cities: int, sources: Ints, destinations: Ints, root: int) -> Self: ...
    @property
    def pieces(self) -> int: ...
    @property
    def in_range(self) -> bool: ...
    def rooted(self) -> tuple[Ints, Ints]: ...

def solve(
    fans: Ints, sources: Ints, destinations: Ints, total: int, root: int, flows: Ints | None
) -> int | None: ...
def group(keys: Array, count: int) -> tuple[Array, Array]: ...
def summarise(
    flows: Ints,
    sources: Ints,
    destinations: Ints,
    total: int,
    centre: int,
    from_centre: bool,
    congestion: Ints,
) -> bool: ...
