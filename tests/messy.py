"""A clean table saved in messy ways. Each must give the clean table's result, or be refused."""

import io
import warnings

from traffic import FormatError, read_tables

NAMES = ["{}", "n{}", "Bus {}", "Plzeň{}", "Town {}, UK", "#{}", "k;{}", "{}.1"]


def clean_table(rng):
    """The header and the rows, the options that name the columns, and each city's parent."""
    name, count = rng.choice(NAMES).format, rng.randint(3, 9)
    parents = {name(city): name(rng.randint(1, city - 1)) for city in range(2, count + 1)}
    fans = {city: rng.randint(1, 9000) for city in [name(1), *parents]}
    rows = [[city, parents.get(city, ""), str(fans[city])] for city in fans]
    return [["id", "up", "w"], *rows], fans, parents


def mess_up(rng, rows, fans):
    """Some slips leave the meaning as it is, and others are such that only a refusal is right."""
    header, root, *others = rows
    root[1] = rng.choice(["", "", "NA", "0", "-1", root[0], "Sea"])
    row = rng.choice(others)
    slip = rng.randrange(16)
    if slip == 0:
        row[1] = rng.choice([row[1].swapcase(), f"{row[1]}.", f"{row[1]}x", f"0{row[1]}", "#N/A"])
    elif slip == 1:
        row[2] = rng.choice(["#N/A", "-9999", "?"])
    elif slip == 2:
        row[2], fans[row[0]] = rng.choice(["NA", "NULL", ""]), 0
    elif slip == 3:
        rows.append([rng.choice(["Total", "Sum"]), "", str(sum(fans.values()))])
    elif slip == 4:
        rows.insert(rng.randint(2, len(rows)), header)
    elif slip == 5:
        rows.insert(rng.randint(1, len(rows)), ["# old", row[1], "7"])
    elif slip == 6:
        rows.insert(1, rows.pop(0))
    elif slip == 7:
        rows.insert(0, ["Loads in 2024", "", ""])


def saved(rng, rows):
    mark, quotes_all = rng.choice([",", ";", "\t", "|", ", "]), rng.random() < 0.3

    def cell(text):
        return f'"{text}"' if quotes_all or mark[0] in text else text

    end = rng.choice(["\n", "\r\n"])
    text = "".join(mark.join(map(cell, row)) + end for row in rows)
    return text.encode(rng.choice(["utf-8"] * 5 + ["utf-8-sig", "utf-16", "cp1250"]))


def one_messy_table(rng):
    rows, fans, parents = clean_table(rng)
    mess_up(rng, rows, fans)
    data = saved(rng, rows)
    try:
        with warnings.catch_warnings(action="error"):
            network = read_tables(cities=io.BytesIO(data), id="id", parent="up", fans="w")
    except FormatError:
        return "messy table refused"
    labels = list(map(str, network.labels))
    roads = zip(network.sources, network.destinations, strict=True)
    assert {labels[city]: labels[parent] for city, parent in roads} == parents, data
    assert dict(zip(labels, network.fans.tolist(), strict=True)) == fans, data
    return "messy table read"
