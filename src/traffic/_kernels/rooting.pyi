from traffic._base.arrays import Buffer

def rooted(
    cities: int, sources: Buffer, destinations: Buffer, root: int
) -> tuple[memoryview, memoryview, memoryview] | None: ...
