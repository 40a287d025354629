from typing import Self

from typing_extensions import disjoint_base

from traffic._types import Buffer

LARGE: int

@disjoint_base
class Forest:
    def __new__(cls, cities: int, sources: Buffer, destinations: Buffer, root: int) -> Self: ...
    @property
    def pieces(self) -> int: ...
    @property
    def in_range(self) -> bool: ...
    @property
    def second_root(self) -> int: ...
    @property
    def preorder(self) -> memoryview: ...
    def rooted(self) -> tuple[memoryview, memoryview]: ...
    def first_loop(self) -> tuple[int, int, list[int]]: ...

def locate(fans: Buffer, sources: Buffer, destinations: Buffer) -> int | None: ...
def by_search(
    fans: Buffer, sources: Buffer, destinations: Buffer, total: int, root: int, flows: Buffer | None
) -> int | None: ...
def solve(
    fans: Buffer, sources: Buffer, destinations: Buffer, total: int, root: int, flows: Buffer | None
) -> int | None: ...
def summarise(
    flows: Buffer,
    sources: Buffer,
    destinations: Buffer,
    total: int,
    centre: int,
    from_centre: bool,
    congestion: Buffer,
) -> int | None: ...
