"""Rows that are the sums of other rows."""

import random

import pytest
from helpers import optional, text

from traffic import Network, TrafficError, TrafficWarning, read_tables, subtrees

pytest.importorskip("pyarrow")
pd, duckdb = optional("pandas"), optional("duckdb")
RIGHT = {"/": 17, "N": 9, "N/a": 4, "N/b": 5, "S": 8, "S/a": 7, "S/b": 1}


def totals(network):
    table = subtrees(network)
    return dict(zip(table["city"], table["total_fans"].tolist(), strict=True))


def read(rows, path="r,t", **options):
    return totals(read_tables(cities=text(f"{path},w / {rows}"), path=path, fans="w", **options))


@pytest.mark.parametrize(
    ("rows", "line", "count"),
    [
        ("N,a,4 / N,b,5 / N Ergebnis,,9 / S,a,7 / S,b,1 / S Ergebnis,,8 / Gesamt,,17", 4, 3),
        ("N,a,4 / N,b,5 / 計,,9 / S,a,7 / S,b,1 / 計,,8", 4, 2),
        ("N,a,4 / N,b,5 / ,,9 / S,a,7 / S,b,1 / ,,8", 4, 2),
        ("Yhteensä,,17 / N yht,,9 / N,a,4 / N,b,5 / S yht,,8 / S,a,7 / S,b,1", 2, 3),
        ("N,a,4 / N,b,5 / S,a,7 / S,b,1 / Razem,,17", 6, 1),
        ("N,a,4 / N,b,5 / N,All,9 / S,a,7 / S,b,1 / S,All,8 / All,All,17", 4, 3),
        ("N,a,4 / N,b,5 / S,a,7 / S,b,1 / N,All,9 / S,All,8", 6, 2),
        ("N,a,4 / N,all,9 / N,b,5 / S,a,7 / S,all,8 / S,b,1", 3, 2),
        (",,17 / N,,9 / N,a,4 / N,b,5 / S,,8 / S,a,7 / S,b,1", 2, 3),
        ("S,a,7 / N,,9 / ,,17 / N,b,5 / S,,8 / N,a,4 / S,b,1", 3, 3),
        ("N,a,4 / N,b,5 / N x,,9 / S,a,7 / S,b,1 / S x,,8 / y,,18", 4, 3),
    ],
)
def test_totals_get_one_note_and_are_dropped_on_request(rows, line, count):
    everything = sum(int(row.rpartition(",")[2]) for row in rows.split(" / "))
    with pytest.warns(
        TrafficWarning, match=rf"line {line}: .*\({count} such.*--subtotals"
    ) as notes:
        assert read(rows)["/"] == everything
    assert len(notes) == 1
    assert read(rows, subtotals=False)["/"] == everything
    assert read(rows, subtotals=True) == RIGHT


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("N,x,20 / N,,10 / N,,30", {"N": 30, "N/x": 20}),
        ("N,x,20 / N,,10 / N,,30 / S,,5 / S,,5 / T,y,1 / T,,1 / ,,36", {"N": 30, "S": 5, "/": 36}),
        ("N,x,20 / N,,10 / N sum,,30 / S,x,1 / S,y,2 / S sum,,3", {"N": 30, "/": 33}),
        ("N,a,3.3 / N,b,3.3 / N,c,3.3 / N t,,10.0 / S,a,6.7 / S,b,6.7 / S t,,13.3", {"/": 23.3}),
        ("N,a,3.4 / N,b,3.4 / N,c,3.4 / N,,10.1 / S,a,6.7 / S,b,6.7 / S,,13.3", {"/": 23.6}),
        ("N,a,4 / N,b,5 / N t,,9 / H,,3 / H t,,3 / Y,,3 / S,a,7 / S,b,1 / S t,,8", {"/": 23}),
        ("N,a,4 / N,a,-1 / N,b,5 / N t,,8 / S,a,7 / S,b,1 / S t,,8", {"/": 16}),
        ("N,a,4 / S,b,5 / All,,9", {"/": 9}),
        ("N,a,4 / N,b,5 / H,,9", {"/": 18}),
        ("N,a,4 / N,b,6 / N,,10 / N,a,1 / N,,3", {"N": 13}),
    ],
)
def test_what_subtotals_gives(rows, expected):
    found = read(rows, subtotals=True)
    assert {city: found[city] for city in expected} == expected


@pytest.mark.parametrize(
    ("rows", "total"),
    [
        ("r,20 / r/a,4 / r/b,6 / r/c,10", 20),
        ("r,40 / r/a,4 / r/b,6 / r/c,3 / r/d,7 / r/e,20", 40),
        ("r/a,4 / r/b,6 / r/c,10", 20),
        ("a,4 / a/x,1 / a/y,3 / b,6 / c,10", 20),
        ("a,10 / a/w,1 / a/x,2 / a/y,3 / a/z,4 / b,10", 20),
        ("a,1 / b,2 / c,4 / d,8 / e,16 / f,32 / g,64 / h,128", 255),
        ("a/x,4 / a/y,4 / a/z,8 / b/p,4 / b/q,8 / b/r,12", 40),
        ("a/x,4 / a/y,5 / a sum,9 / b/x,4 / b/y,8 / b sum,12", 21),
        ("./big,500 / ./src,10 / .,514 / total,514", 514),
        ("a,4 / b,5 / Total,9", 9),
    ],
)
def test_a_child_that_equals_its_sisters_is_no_total(rows, total):
    assert max(read(rows, "p", subtotals=True).values()) == total


def test_a_group_whose_total_is_wrong_is_named():
    rows = [
        f"{g},a,{n} / {g},b,50 / {g},c,70 / {g},d,90 / {g} t,,{n + 210}"
        for n, g in enumerate("ABC", 1)
    ]
    with pytest.warns(TrafficWarning, match="line 17: .*'D/a', whose group has no row that is"):
        read(" / ".join([*rows, "D,a,1 / D,b,2 / D t,,99"]), subtotals=True)


def test_a_name_counts_only_where_the_weight_allows_it():
    assert totals(Network.from_paths(["# notes.txt", "b"], [4, 1]))["/"] == 5
    assert read("Shell,4 / Total,7 / BP,5", "p")["/"] == 16
    with pytest.warns(TrafficWarning, match="'Total', which may be the sum"):
        read("a,40 / b,50 / Total,95", "p")
    assert read("a,40 / b,50 / Total,95", "p", subtotals=False)["/"] == 185


@pytest.mark.parametrize("subtotals", [None, True])
@pytest.mark.parametrize(("edited", "footer"), [(2, "Total"), (400, "Grand Total")])
def test_totals_that_an_edit_has_left_behind_get_a_note(edited, footer, subtotals):
    rows = f"N,a,{edited} / N,b,5 / N t,,9 / S,a,7 / S,b,1 / S t,,8 / {footer},,17"
    with pytest.warns(TrafficWarning, match=f"line 8: .*'{footer}', which may be the sum"):
        read(rows, subtotals=subtotals)


def sales(rows, seed, teams=4):
    rng = random.Random(seed)
    return [
        (f"r{rng.randrange(3)}", f"t{rng.randrange(teams)}", f"i{rng.randrange(3)}", rng.random())
        for _ in range(rows)
    ]


@pytest.mark.parametrize("teams", [4, 3000])
def test_the_margins_of_pandas(teams):
    rows = sales(20 * teams, 1, teams)
    pivot = pd.DataFrame(rows, columns=[*"rtiw"]).pivot_table(
        "w", [*"rti"], aggfunc="sum", margins=True
    )
    with pytest.warns(TrafficWarning, match="'All'.*1 such row"):
        read_tables(cities=pivot, path="r,t,i", fans="w")
    found = totals(read_tables(cities=pivot, path="r,t,i", fans="w", subtotals=True))
    assert found["/"] == pytest.approx(sum(row[3] for row in rows)) and "All" not in found


@pytest.mark.parametrize("order", ["", "order by all", "order by r nulls first, t nulls first"])
@pytest.mark.parametrize("teams", [4, 3000])
def test_the_rollup_of_sql_with_real_nulls(order, teams):
    rows = sales(20 * teams, 2, teams)
    rows = [
        (r, None if t == "t0" else t, None if i == "i0" else i, int(w * 900) + 1)
        for r, t, i, w in rows
    ]
    database = duckdb.connect()
    database.register("sales", pd.DataFrame(rows, columns=[*"rtiw"]))
    query = f"select r, t, i, sum(w) w from sales group by rollup(r, t, i) {order}"
    options = {"cities": database.sql(query).df(), "path": "r,t,i", "fans": "w"}
    with pytest.warns(TrafficWarning, match="--subtotals"):
        read_tables(**options)
    plain = Network.from_paths([row[:3] for row in rows], [row[3] for row in rows], subtotals=False)
    assert totals(read_tables(**options, subtotals=True)) == totals(plain)


def test_totals_of_groups_that_are_longer_than_the_first_look():
    paths, fans = [], []
    for region in "NS":
        paths += [*((region, f"t{team}") for team in range(3000)), (f"{region} yht",)]
        fans += [*range(1, 3001), 3000 * 3001 // 2]
    assert Network.from_paths(paths, fans, subtotals=True).fans.sum() == 3000 * 3001


def test_a_long_ledger_of_refunds_has_its_total_row_found():
    refunds = [f"N,t{team},-{team}" for team in range(1, 3001)]
    rows = " / ".join([*refunds, f"N Total,,-{3000 * 3001 // 2}"])
    said = "line 3002: .*'N Total', whose weight is the sum"
    with pytest.warns(TrafficWarning, match=said), pytest.raises(TrafficError, match="negative"):
        read(rows)
