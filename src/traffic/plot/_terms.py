"""What a view calls things. With a unit, they are a site, nodes and links."""

_OF_FANS = {"arena": "arena", "in": "in", "city": "city", "cities": "cities", "road": "road"}
_OF_A_UNIT = {"arena": "site", "in": "at", "city": "node", "cities": "nodes", "road": "link"}


def terms(unit: str | None) -> dict[str, str]:
    found = _OF_A_UNIT if unit else _OF_FANS
    return found | {"Arena": found["arena"].capitalize()}
