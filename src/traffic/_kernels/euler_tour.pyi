from traffic._arrays import Buffer

def solve(
    fans: Buffer, sources: Buffer, destinations: Buffer, total: int, root: int, flows: Buffer | None
) -> int | None: ...
