from traffic._base.arrays import Buffer

def summarise(
    flows: Buffer,
    sources: Buffer,
    destinations: Buffer,
    total: int,
    centre: int,
    from_centre: bool,
    congestion: Buffer,
) -> int | None: ...
