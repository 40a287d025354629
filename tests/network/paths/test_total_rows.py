"""Rows that are the sums of other rows."""

import random
import re
import shlex
import warnings

import pytest
import total_rule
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


def with_notes(rows, path="r,t", **options):
    with warnings.catch_warnings(record=True, action="always") as notes:
        return read(rows, path, **options), [str(note.message) for note in notes]


def cases(named):
    return [pytest.param(*case, id=name) for name, case in named.items()]


def pasted(note):
    """The patterns of each choice that a note offers."""
    choices = re.findall(r"(?:--total-rows (?:'[^']*'|\S+) ?)+|--no-total-rows", note)
    return [shlex.split(choice)[1::2] for choice in choices]


MARKED = {
    "German": ("N,a,4 / N,b,5 / N Ergebnis,,9 / S,a,7 / S,b,1 / S Ergebnis,,8 / Gesamt,,17", 4, 3),
    "no spaces": ("N,a,4 / N,b,5 / N計,,9 / S,a,7 / S,b,1 / S計,,8", 4, 2),
    "above": ("Yhteensä,,17 / N yht,,9 / N,a,4 / N,b,5 / S yht,,8 / S,a,7 / S,b,1", 2, 3),
    "footer": ("N,a,4 / N,b,5 / S,a,7 / S,b,1 / Razem,,17", 6, 1),
    "margins": ("N,a,4 / N,b,5 / N,All,9 / S,a,7 / S,b,1 / S,All,8 / All,All,17", 4, 3),
    "margins last": ("N,a,4 / N,b,5 / S,a,7 / S,b,1 / N,All,9 / S,All,8", 6, 2),
    "margins sorted": ("N,a,4 / N,all,9 / N,b,5 / S,a,7 / S,all,8 / S,b,1", 3, 2),
    "borne out": ("N,a,4 / N,b,5 / N,x,9 / S,a,7 / S,b,1 / S,x,8 / x,x,17", 4, 3),
    "rollup": (",,17 / N,,9 / N,a,4 / N,b,5 / S,,8 / S,a,7 / S,b,1", 2, 3),
    "rollup shuffled": ("S,a,7 / N,,9 / ,,17 / N,b,5 / S,,8 / N,a,4 / S,b,1", 3, 3),
}


@pytest.mark.parametrize(("rows", "line", "count"), cases(MARKED))
def test_totals_get_one_note_and_are_dropped_on_request(rows, line, count):
    everything = sum(int(row.rpartition(",")[2]) for row in rows.split(" / "))
    found, (note,) = with_notes(rows)
    assert re.search(rf"line {line}: .*\({count} such.*It is kept.*--subtotals", note)
    assert found["/"] == read(rows, subtotals=False)["/"] == everything
    assert read(rows, total_rows=[])["/"] == everything
    assert read(rows, subtotals=True) == RIGHT
    assert all(read(rows, total_rows=patterns) == RIGHT for patterns in pasted(note)[:1])


QUIET = {
    "one group": ("Ely,Sales,4 / Ely,Vans,5 / Ely Total,,9", {"Ely": 9}),
    "ledger": ("Costs,,10 / Costs,Pay,6 / Costs,Rent,4 / Total Costs,,10", {"Costs": 10}),
    "real blank": ("N,x,20 / N,,10 / N,,30", {"N": 30, "N/x": 20}),
    "real blanks": (
        "N,x,20 / N,,10 / N,,30 / S,,5 / S,,5 / T,y,1 / T,,1 / ,,36",
        {"N": 30, "S": 5, "/": 36},
    ),
    "own fans": ("N,x,20 / N,,10 / N sum,,30 / S,x,1 / S,y,2 / S sum,,3", {"N": 30, "/": 33}),
    "rounded": (
        "N,a,3.3 / N,b,3.3 / N,c,3.3 / N t,,10.0 / S,a,6.7 / S,b,6.7 / S t,,13.3",
        {"/": 23.3},
    ),
    "in thousands": ("N,a,7000 / N,b,5000 / N Total,,13000", {"N": 12000}),
    "light headings": (
        "N,a,3.4 / N,b,3.4 / N,c,3.4 / N,,10.1 / S,a,6.7 / S,b,6.7 / S,,13.3",
        {"/": 23.6},
    ),
    "childless group": (
        "N,a,4 / N,b,5 / N t,,9 / H,,3 / H t,,3 / Y,,3 / S,a,7 / S,b,1 / S t,,8",
        {"/": 23},
    ),
    "refund": ("N,a,4 / N,a,-1 / N,b,5 / N t,,8 / S,a,7 / S,b,1 / S t,,8", {"/": 16}),
    "two years": ("N,a,4 / N,b,6 / N,,10 / N,a,1 / N,,3", {"N": 13}),
    "a town in its own county": ("Ely,Ely,4 / Ely Total,,4 / S,a,1 / S Total,,1", {"/": 5}),
    "long figure": ("N,a,401 / N,b,502 / S,a,703 / S,b,104 / x,,1710", {"/": 1710}),
    "a heading covers its half": ("N,,20 / N,a,1 / N,b,2 / N,c,3 / N,d,4 / N,e,10", {"N/e": 10}),
}


@pytest.mark.parametrize(("rows", "expected"), cases(QUIET))
def test_what_subtotals_gives_with_no_note(rows, expected):
    found = read(rows, subtotals=True)
    assert {city: found[city] for city in expected} == expected


def test_a_small_report_gets_a_note_without_the_option():
    with pytest.warns(TrafficWarning, match="line 2: .*pass --subtotals"):
        read("N,,9 / N,a,4 / N,b,2 / N,c,3 / S,,7 / S,a,7")


def test_a_leaf_that_equals_its_sister_group_stays():
    rows = ",,,100 / A,,,60 / B,,,40 / A,x,,30 / A,y,,30 / A,x,p,15 / A,x,q,15"
    assert read(rows, "r,t,i", subtotals=True)["A/y"] == 30


STALE = "N,a,{} / N,b,5 / N t,,9 / S,a,7 / S,b,1 / S t,,8"
DOUBTED = {  # the line, what became of it, and the totals: as read, and by each choice
    "sum of two": (
        "Staff,,500 / Staff,Ann,300 / Staff,Bo,200 / Shop,,500 / Shop,Cy,500 / Rent,,1000",
        (7, "kept", [2000, 1000, 2000]),
    ),
    "sum of four": ("N,a,4 / N,b,5 / S,a,7 / S,b,1 / x,,17", (6, "dropped", [17, 17, 34])),
    "after totals": (STALE.format(4) + " / y,,18", (8, "dropped", [17, 17, 35])),
    "one name": ("N,a,4 / N,b,5 / x,,9 / S,a,7 / S,b,1 / x,,8", (4, "dropped", [17, 17, 34])),
    "no name": ("N,a,4 / N,b,5 / ,,9 / S,a,7 / S,b,1 / ,,8", (4, "dropped", [17, 17, 17])),
    "namesake": ("N,a,1 / N,b,2 / N East,,3 / S,a,7 / S,b,1", (4, "kept", [14, 11, 14])),
    "stale": (STALE.format(400), (4, "kept", [422, 413])),
    "stale alone": ("Ely,a,40 / Ely,b,5 / Ely Total,,9", (4, "kept", [45 + 9, 45, 45 + 9])),
    "stale footer": ("a,,40 / b,,50 / Total,,95", (4, "kept", [185, 90, 185])),
    "stale margin": ("N,a,40 / N,b,5 / N,All,9 / S,a,7 / S,All,7", (4, "kept", [61, 52])),
    "cube": ("N,a,4 / N,b,5 / N,All,9 / All,a,4 / All,b,5 / All,All,9", (5, "kept", [18, 9])),
}


@pytest.mark.parametrize(("rows", "expected"), cases(DOUBTED))
def test_a_note_names_the_row_and_its_fate_and_the_options_that_settle_it(rows, expected):
    line, fate, wholes = expected
    found, (note,) = with_notes(rows, subtotals=True)
    assert re.search(f"line {line}: .* It is {fate}", note)
    settled = [read(rows, subtotals=True, total_rows=patterns) for patterns in pasted(note)]
    assert [max(each.values()) for each in [found, *settled]] == wholes


FILES = {
    "covered": ("r,40 / r/a,4 / r/b,6 / r/c,3 / r/d,7 / r/e,20", 40),
    "named alike": ("r,28 / r/a,12 / r/a/x,8 / r/a copy,12", 28),
    "called total": ("r,24 / r/a,4 / r/b,6 / r/total,10", 24),
    "twin folder": ("a,10 / a/w,1 / a/x,2 / a/y,3 / a/z,4 / b,10", 20),
    "named totals": ("a/x,4 / a/y,5 / a sum,9 / b/x,4 / b/y,8 / b sum,12", 21),
    "du -c": ("./big,500 / ./src,10 / .,514 / total,514", 514),
    "short list": ("a,4 / b,5 / Total,9", 9),
}


@pytest.mark.parametrize(("rows", "total"), cases(FILES))
def test_one_column_of_paths(rows, total):
    assert max(read(rows, "p", subtotals=True).values()) == total


IDLE = {
    "halves": ("N,Rent,50 / N,Pay,30 / N,Food,20 / S,Fuel,100 / S,Tax,60 / S,Tea,40", "r,t", 300),
    "powers of two": ("a,1 / b,2 / c,4 / d,8 / e,16 / f,32 / g,64 / h,128", "p", 255),
}


@pytest.mark.parametrize(("rows", "path", "total"), cases(IDLE))
def test_subtotals_that_changed_nothing_get_a_note(rows, path, total):
    with pytest.warns(TrafficWarning, match="--subtotals changed nothing.*--no-total-rows"):
        assert read(rows, path, subtotals=True)["/"] == total
    assert read(rows, path)["/"] == read(rows, path, subtotals=True, total_rows=[])["/"] == total


def test_a_name_counts_only_where_the_weight_allows_it():
    assert totals(Network.from_paths(["# notes.txt", "b"], [4, 1]))["/"] == 5
    assert read("Shell,4 / Total,7 / BP,5", "p")["/"] == 16
    with pytest.warns(TrafficWarning, match="'Total', which may be the sum"):
        read("a,40 / b,50 / Total,95", "p")
    assert read("a,40 / b,50 / Total,95", "p", subtotals=False)["/"] == 185


def test_the_patterns_of_a_note_include_the_totals_that_an_edit_has_left_behind():
    rows = STALE.format(400) + " / Grand Total,,17"
    _, (note,) = with_notes(rows)
    assert read(rows, total_rows=pasted(note)[0])["/"] == 413


@pytest.mark.parametrize("groups", [20, 200, 400])
def test_margins_at_the_end_are_found_at_any_size(groups):
    rows = [f"g{group},t{team},{group + team}" for group in range(groups) for team in range(9)]
    margins = [f"g{group},All,{9 * group + 36}" for group in range(groups)]
    table = " / ".join([*rows, "heavy,x,9000001", *margins])
    assert read(table, subtotals=True)["/"] == 9000001 + sum(9 * g + 36 for g in range(groups))
    assert len(with_notes(table)[1]) == 1


def test_the_rule_is_that_of_the_manual():
    for seed in range(1500):
        rows = total_rule.some_table(random.Random(seed))
        kept, has_a_note = total_rule.judged(rows)
        found, notes = with_notes(
            " / ".join(",".join(map(str, row)) for row in rows), subtotals=True
        )
        assert (found["/"], bool(notes)) == (sum(row[2] for row in kept), has_a_note), rows


PIVOT = "N,a,4 / ,b,5 / N TOTAL,,?? / S,a,7 / ,b,1 / S Total,,8 / ,,17"


def test_patterns_drop_rows_after_filling_down_and_before_their_weights_are_read():
    assert read(PIVOT, fill_down=True, total_rows=["* total", ""]) == RIGHT


@pytest.mark.parametrize(
    ("paths", "patterns", "labels"),
    cases(
        {
            "any step": (["r/a", "r/old/x", "r/b/Old"], "OLD", ("r", "r/a")),
            "blank level": ([("r", "a"), ("r", None), (None, "a")], "", ("r", "r/a")),
            "blank path": (["/a", ""], [""], ("/", "/a")),
            "a star itself": (["r/a", "r/*"], ("[*]",), ("r", "r/a")),
        }
    ),
)
def test_patterns_need_no_fans(paths, patterns, labels):
    assert Network.from_paths(paths, total_rows=patterns).labels == labels


def test_patterns_that_cannot_be_meant():
    with pytest.warns(TrafficWarning, match="drops nothing for 1 pattern.*'Tot'"):
        assert Network.from_paths(["a", "Total"], [1, 1], total_rows=["Tot", "t*"]).labels == ("a",)
    with pytest.raises(TrafficError, match="matches every row"):
        Network.from_paths(["a"], total_rows="*")
    with pytest.raises(TypeError, match="total_rows must be a pattern"):
        Network.from_paths(["a"], total_rows=True)
    with pytest.raises(TrafficError, match="total_rows needs path"):
        read_tables("unread.csv", ends="a,b", total_rows=[])


def test_the_flags(cli, examples):
    words = ["outline", "--cities", examples / "hierarchies" / "pivot.csv", "--strict", "--csv"]
    levels = [*words, "--path", "site,team", "--fans", "cost", "--fill-down", "--top", 1]
    assert cli(*levels, "--total-rows", "e* total", "--total-rows", "[gh]* total")[1].endswith(
        ",17,7\n"
    )
    assert cli(*levels, "--no-total-rows")[1].endswith(",51,10\n")
    assert (
        "--total-rows needs --path"
        in cli(*words, "--id", "a", "--parent", "b", "--no-total-rows")[2]
    )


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
