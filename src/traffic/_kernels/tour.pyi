from traffic._types import Ints

def solve(
    fans: Ints, sources: Ints, destinations: Ints, total: int, root: int, flows: Ints | None
) -> int | None: ...
