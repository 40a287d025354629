"""Tables that are plain or nearly so, on which the quick reader must agree with the general one."""

import io
import warnings
from unittest import mock

from traffic import TrafficError, read_tables, subtrees
from traffic._tables.text import plain

NAMES = ["{}", "{}", "-{}", "90000000{}", "12345678901234567{}", "n{}", "Ely {}", "é{}", "a/b{}/c"]
WEIGHTS = ["{0}", "{0}", "{0}.{1}", "{0}.{1}0", "0.{1}", "{0}{1}{1}{1}.{0}{1}{1}{0}", "{0}.0"]
ODD_CELLS = [
    *("", "", " ", "\xa0", "\u3000", "\x1a", "\t", "\r", '"', '"a"', "NA", "Total", "0", "-0", "-"),
    *("007", "+7", "7.", ".5", "7.0", "1.234", "1,5", "1e3", " 7", "7 ", "-7", "7x", "1.2.3"),
    *("#", "# a", "#7", ";", "%a", "!", "//", "/a", "--", "\x85", "\uff10", "1.23457E+11"),
    *("9" * count for count in (9, 10, 15, 16, 18, 19, 20, 40)),
    *(f"0.{'3' * count}" for count in (7, 8, 14, 15, 17)),
]
FORMS = [
    {"id": "a", "parent": "b"},
    {"id": "a", "parent": "b", "fans": "w"},
    {"id": "a", "parent": "b", "fans": "w,v"},
    {"id": "a", "parent": "b", "fans": "w", "subtotals": True},
    {"id": "a", "parent": "b", "fans": "a"},
    {"id": "a", "parent": "b", "fans": "w", "skip": {"b": "2"}},
    {"id": "a", "parent": "b", "fans": "w", "skip_fans": {"a": "3"}, "subtotals": True},
    {"id": "a", "parent": "b", "fans": "w", "skip_fans": {"w": "7"}},
    {"ends": "a,b"},
    {"ends": "b,a", "skip": {"v": "1"}},
    {"ends": "a,b", "id": "a", "fans": "v"},
    {"path": "a", "fans": "w"},
    {"path": "b,a", "fans": "w"},
]


def table_and_options(rng):
    name, weight = rng.choice(NAMES), rng.choice(WEIGHTS)
    form, titles = dict(rng.choice(FORMS)), rng.sample("abwv", 4)
    rows = []
    for city in range(1, rng.randint(2, 12)):
        parent = name.format(rng.randrange(city)) if city > 1 or "ends" in form else ""
        w, v = (weight.format(rng.randrange(1, 99), rng.randrange(999)) for _ in "wv")
        cells = {"a": name.format(city), "b": parent, "w": w, "v": v}
        rows.append([cells[title] for title in titles])
    for _ in range(rng.choice([0, 0, 1, 1, 2, 4])):
        rng.choice(rows)[rng.randrange(4)] = rng.choice(ODD_CELLS)
    if rng.random() < 0.15:
        odd_row = rng.choice([[], [""] * 4, rows[0], rows[0][:3], [*rows[0], ""], ["# a remark"]])
        rows.insert(rng.randint(0, len(rows)), odd_row)
    if rng.random() < 0.7:
        rows = [["A title"]] * rng.choice([0, 0, 1]) + [titles, *rows]
    else:
        form = _by_number(form, titles)
    mark, end = rng.choice(",,,;\t| "), rng.choice(["\n", "\n", "\r\n", "\r"])
    text = end.join(map(mark.join, rows)) + end * rng.choice([0, 1, 1, 3])
    return text.encode(), form | {"decimal": rng.choice([None, None, "point", "comma"])}


def _by_number(form, titles):
    numbers = str.maketrans(dict(zip(titles, "1234", strict=True)))
    found = {"header": False}
    for option, value in form.items():
        if isinstance(value, dict):
            value = {column.translate(numbers): cell for column, cell in value.items()}
        found[option] = value.translate(numbers) if isinstance(value, str) else value
    return found


def outcome(data, options):
    """All that a user can see: the network, its lines and its notes, or else the error."""
    tables = {"roads": "ends" in options, "cities": "ends" not in options or "id" in options}
    files = {name: io.BytesIO(data) for name, is_given in tables.items() if is_given}
    with warnings.catch_warnings(record=True, action="always") as notes:
        try:
            network = read_tables(**files, **options)
            columns = network.fans, network.sources, network.destinations
            found = [network.labels, *(column.tolist() for column in columns)]
            found.append(network._data.origin.rows.tolist())
            found.append(subtrees(network)["total_fans"].tolist())
        except TrafficError as error:
            found = error
    return repr(found), [str(note.message) for note in notes]


def one_table(rng):
    data, options = table_and_options(rng)
    sheets, quick = [], plain.sheet

    def recorded(*arguments):
        sheets.append(quick(*arguments))
        return sheets[-1]

    with mock.patch.object(plain, "sheet", recorded):
        found = outcome(data, options)
    with mock.patch.object(plain, "sheet", return_value=None):
        assert found == outcome(data, options), (data, options)
    return "plain table read" if any(sheets) else "table left to the rules"
