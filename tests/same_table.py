"""One table saved in two ways must give one result, with any mix of options."""

import io
import itertools
import warnings

from traffic import TrafficError, read_tables

SPELLINGS = ["{}", "{}.0", "{}.00", "{:.1e}", "{:.18E}"]
# What the random options may rightly lead to.
SOUND_REFUSALS = [
    "no rows",
    "another row keeps its road",
    "closes a loop",
    "repeats line",
    "two roads",
    "a subtotal",
    "total's name",
    "its group",
    "its children weigh",  # if a switch that is not skipped takes the place of a road that is
]


def outcome(tables, options):
    files = {name: io.StringIO(as_csv(rows)) for name, rows in tables.items()}
    with warnings.catch_warnings(record=True, action="always") as notes:
        try:
            network = read_tables(**files, **options)
        except TrafficError as error:
            assert any(cause in str(error) for cause in SOUND_REFUSALS), (error, tables, options)
            return next(cause for cause in SOUND_REFUSALS if cause in str(error))
    columns = network.fans, network.sources, network.destinations
    doubts = [note for note in notes if "nothing to fill" not in str(note.message)]
    return network.labels, *(column.tolist() for column in columns), len(doubts)


def as_csv(rows):
    return "".join(",".join(map(str, row)) + "\n" for row in rows)


def some_rules(rng, values):
    """Each rule is a column, and some of its values."""
    columns = rng.sample(sorted(values), rng.choice([0, 1, 1, 2]))
    return {column: rng.choices(values[column], k=rng.randint(1, 2)) for column in columns}


def table_of_ids(rng):
    """The tables and the options, as functions of the way in which each id is spelled."""
    ids = rng.sample(range(1, 99), rng.randint(2, 9))
    parents = {city: rng.choice(ids[:place]) for place, city in enumerate(ids) if place}
    fans = {city: rng.choice([0, 1, 5, 20, 2.5]) for city in ids}
    subtotals = rng.choice([None, False, True, True])
    for city in reversed(parents) if subtotals else []:
        fans[parents[city]] += fans[city]
    states = {city: rng.choice(["on", "on", "off"]) for city in ids}
    switches = [(*rng.sample(ids, 2), "off") for _ in range(rng.choice([0, 0, 1]))]
    skip = some_rules(rng, {"id": ids, "up": ids, "s": ["off"]})
    skip_fans = some_rules(rng, {"id": ids, "s": ["off"]})
    has_roads, merge = rng.random() < 0.6, rng.random() < 0.3
    has_fans = subtotals or rng.random() < 0.7

    def saved(spell):
        def rules(given):
            return {
                column: values if column == "s" else list(map(spell, values))
                for column, values in given.items()
            }

        ups = {city: spell(parents[city]) if city in parents else "" for city in ids}
        rows = [(spell(city), ups[city], states[city], fans[city]) for city in ids]
        tables = {"cities": [("id", "up", "s", "w"), *rows]}
        options = {"id": "id", "skip": rules(skip), "skip_fans": rules(skip_fans)}
        options |= {"subtotals": subtotals, "fans": "w" if has_fans else None}
        if not has_roads:
            return tables, options | {"parent": "up"}
        roads = [*((city, up, states[city]) for city, up in parents.items()), *switches]
        tables["roads"] = [("id", "up", "s"), *((spell(a), spell(b), s) for a, b, s in roads)]
        return tables, options | {"ends": "id,up", "merge_repeats": merge}

    return saved


def one_table_of_ids(rng):
    saved = table_of_ids(rng)
    respelled = saved(lambda city: rng.choice(SPELLINGS).format(city))
    clean = outcome(*saved(str))
    assert outcome(*respelled) == clean, respelled
    return "ids refused" if clean in SOUND_REFUSALS else "ids respelled"


def table_of_levels(rng):
    """The rows in full, the same with blanks for merged cells, and the options."""
    names = {"r": ["N", "S", "W"], "t": ["a", "b", "c"], "i": ["x", "y"]}
    paths = sorted({tuple(map(rng.choice, names.values())) for _ in range(rng.randint(1, 12))})
    rows = [(*path, rng.randint(1, 900)) for path in paths]
    subtotals = rng.choice([None, False, False, True, True, True])
    for region in sorted({path[0] for path in paths}) if rng.random() < 0.5 else []:
        last = max(place for place, row in enumerate(rows) if row[0] == region)
        total = sum(row[3] for row in rows if row[0] == region)
        rows.insert(last + 1, (f"{region} Total", "", "", total))
    merged = [rows[0]]
    for above, row in itertools.pairwise(rows):
        same = next(level for level in range(3) if row[level] != above[level])
        merged.append(("",) * same + row[same:])
    options = {"path": "r,t,i", "fans": "w" if subtotals or rng.random() < 0.7 else None}
    options |= {"skip": some_rules(rng, names), "skip_fans": some_rules(rng, names)}
    header = ("r", "t", "i", "w")
    return [header, *rows], [header, *merged], options | {"subtotals": subtotals}


def one_table_of_levels(rng):
    full, merged, options = table_of_levels(rng)
    filled = outcome({"cities": merged}, options | {"fill_down": True})
    assert filled == outcome({"cities": full}, options), (merged, options)
    return "levels refused" if filled in SOUND_REFUSALS else "cells merged"
