"""Rows that are the sums of other rows."""

import random
import re
import shlex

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


def refusal(rows, path="r,t", **options):
    with pytest.raises(TrafficError) as caught:
        read(rows, path, **options)
    return str(caught.value)


def cases(named):
    return [pytest.param(*case, id=name) for name, case in named.items()]


def pasted(error):
    """The patterns of each choice that an error offers."""
    choices = re.findall(r"(?:--total-rows (?:'[^']*'|\S+) ?)+|--no-total-rows", error)
    return [shlex.split(choice)[1::2] for choice in choices]


NAMED = {
    "German": "N,a,4 / N,b,5 / N Ergebnis,,9 / S,a,7 / S,b,1 / S Ergebnis,,8 / Gesamt,,17",
    "no spaces": "N,a,4 / N,b,5 / N計,,9 / S,a,7 / S,b,1 / S計,,8",
    "above": "Yhteensä,,17 / Totals for N,,9 / N,a,4 / N,b,5 / Totals for S,,8 / S,a,7 / S,b,1",
    "far away": "N Total,,9 / S Total,,8 / S,a,7 / N,b,5 / N,a,4 / S,b,1",
    "footer": "N,a,4 / N,b,5 / S,a,7 / S,b,1 / Razem,,17",
    "one word": "N,a,4 / N,b,5 / Subtotal,,9 / S,a,7 / S,b,1 / Subtotal,,8",
    "margins": "N,a,4 / N,b,5 / N,All,9 / S,a,7 / S,b,1 / S,All,8 / All,All,17",
    "margins last": "N,a,4 / N,b,5 / S,a,7 / S,b,1 / N,*,9 / S,*,8",
    "rollup": ",,17 / N,,9 / N,a,4 / N,b,5 / S,,8 / S,a,7 / S,b,1",
    "rollup shuffled": "S,a,7 / N,,9 / ,,17 / N,b,5 / S,,8 / N,a,4 / S,b,1",
    "no name": "N,a,4 / N,b,5 / ,,9 / S,a,7 / S,b,1 / ,,8",
}


@pytest.mark.parametrize("rows", NAMED.values(), ids=NAMED)
def test_totals_are_refused_until_the_user_says(rows):
    error = refusal(rows)
    assert "--subtotals or --no-subtotals" in error and "--subtotals" in refusal(
        rows, as_written=True
    )
    everything = sum(int(row.rpartition(",")[2]) for row in rows.split(" / "))
    assert read(rows, subtotals=False)["/"] == everything
    assert read(rows, subtotals=True) == RIGHT
    assert all(read(rows, total_rows=patterns) == RIGHT for patterns in pasted(error)[:1])


QUIET = {
    "one group": ("Ely,Sales,4 / Ely,Vans,5 / Ely Total,,9", {"Ely": 9}),
    "ledger": ("Costs,,10 / Costs,Pay,6 / Costs,Rent,4 / Total Costs,,10", {"Costs": 10}),
    "rounded": ("N,a,3.3 / N,b,3.3 / N,c,3.3 / N Total,,10.0", {"N": 9.9}),
    "in thousands": ("N,a,17000 / N,b,5000 / N Total,,23000", {"N": 22000}),
    "light heading": ("N,a,3.4 / N,b,3.4 / N,c,3.4 / N,,10.1", {"N": 10.2}),
    "childless group": ("N,a,4 / N,b,5 / N Total,,9 / H,,3 / H Total,,3 / Y,,2", {"/": 14}),
    "refund": ("N,a,4 / N,a,-1 / N,b,5 / N Total,,8 / S,a,7", {"/": 15}),
    "two years": ("N,a,4 / N,b,6 / N,,10 / N,a,1 / N,,3", {"N": 13}),
    "a town in its own county": ("Ely,Ely,4 / Ely Total,,4 / S,a,1 / S Total,,1", {"/": 5}),
    "a heading covers its half": ("N,,20 / N,a,1 / N,b,2 / N,c,3 / N,d,4 / N,e,10", {"N/e": 10}),
    "a heading covers a Total": ("N,,20 / N,a,4 / N,b,6 / N,Total,10", {"N/Total": 10}),
    "halves": ("N,Rent,50 / N,Pay,30 / N,Food,20 / S,Fuel,100 / S,Tax,60 / S,Tea,40", {"/": 300}),
    "a word in a name": ("N,All Saints,4 / N,Hall,5 / N,H,2", {"N": 11}),
}


@pytest.mark.parametrize(("rows", "expected"), cases(QUIET))
def test_what_subtotals_gives(rows, expected):
    found = read(rows, subtotals=True)
    assert {city: found[city] for city in expected} == expected


def test_a_leaf_that_equals_its_sister_group_stays():
    rows = ",,,100 / A,,,60 / B,,,40 / A,x,,30 / A,y,,30 / A,x,p,15 / A,x,q,15"
    assert read(rows, "r,t,i", subtotals=True)["A/y"] == 30


STALE = "N,a,400 / N,b,5 / N Total,,9 / S,a,7 / S,b,1 / S Total,,8"
DOUBTED = {  # the line, the two figures, and the whole by each choice
    "last": ("N,a,4 / N,b,5 / S,a,7 / S,b,1 / x,,17", 6, (17, 17), [17, 34]),
    "first": ("x,x,17 / N,a,4 / N,b,5 / S,a,7 / S,b,1", 2, (17, 17), [17, 34]),
    "after totals": ("N,a,4 / N,b,5 / N Total,,9 / S,a,8 / y,,17", 6, (17, 17), [17, 34]),
    "one name": ("N,a,4 / N,b,5 / x,,9 / S,a,7 / S,b,1 / x,,8", 4, (9, 9), [17, 34]),
    "each group": ("N,a,4 / N,x,9 / N,b,5 / S,a,7 / S,x,8 / S,b,1", 3, (9, 9), [17, 34]),
    "namesake": ("N,a,1 / N,b,2 / N East,,3 / S,a,7 / S,b,1", 4, (3, 3), [11, 14]),
    "no spaces": ("N,a,3 / Nรวม,,3 / S,a,7 / S,b,1", 3, (3, 3), [11, 14]),
    "a word": ("N,a,1 / N,Total pay,3 / N,b,2 / S,a,7", 3, (3, 3), [10, 13]),
    "stale": (STALE, 4, (9, 405), [413, 430]),
    "stale footer": ("a,,40 / b,,50 / Total,,95", 4, (95, 90), [90, 185]),
    "small and off by one": ("a,,4 / b,,5 / Total,,10", 4, (10, 9), [9, 19]),
    "like its neighbour": ("a,,7 / Total,,7 / b,,5", 3, (7, 12), [12, 19]),
}


@pytest.mark.parametrize(("rows", "line", "figures", "wholes"), cases(DOUBTED))
def test_a_doubt_shows_the_row_and_the_sum_and_the_options(rows, line, figures, wholes):
    error = refusal(rows, subtotals=True)
    assert re.search("line {}: .* weighs {}, .* is {}[.]".format(line, *figures), error)
    settled = [read(rows, subtotals=True, total_rows=patterns) for patterns in pasted(error)]
    assert [max(each.values()) for each in settled] == wholes


@pytest.mark.parametrize("mark", ["All", "x"])
def test_the_totals_of_a_cross_table_are_refused(mark):
    rows = f"N,a,4 / N,b,5 / {mark},a,11 / {mark},b,6 / S,a,7 / S,b,1"
    assert read(rows, total_rows=pasted(refusal(rows, subtotals=True))[0]) == RIGHT


def test_a_total_that_the_patterns_miss_is_refused():
    rows = "N,a,4 / N,b,5 / N Total,,9 / S,a,7 / S,b,1 / S Total,,8 / Total,,17"
    assert pasted(refusal(rows, total_rows="* Total")) == [["Total"]]
    assert read(rows, total_rows=["* Total", "Total"]) == RIGHT


FILES = {
    "covered": ("r,40 / r/a,4 / r/b,6 / r/c,3 / r/d,7 / r/e,20", 40),
    "named alike": ("r/a/x,8 / r/a,12 / r/a copy,12 / r,28", 28),
    "called total": ("r/a,4 / r/b,6 / r/total,10 / r,24", 24),
    "named totals": ("a/x,4 / a/y,5 / a sum,9 / b/x,4 / b/y,8 / b sum,12", 21),
    "du -c": ("./big,500 / ./src,10 / .,514 / total,514", 514),
    "du of one subfolder": ("/usr/x/a,4 / /usr/x,8", 8),
    "du with empty folders": ("src/a,100 / src,100", 100),
    "short list": ("a,4 / b,5 / Total,9", 9),
}


@pytest.mark.parametrize(("rows", "total"), cases(FILES))
def test_one_column_of_paths(rows, total):
    assert "--subtotals" in refusal(rows, "p")
    assert max(read(rows, "p", subtotals=True).values()) == total


def test_sizes_that_were_rounded_up_are_refused():
    rows = "./a,1 / ./b,1 / ./c,1 / ./d,1 / .,2"
    assert "--subtotals" in refusal(rows, "p")
    assert "smaller unit" in refusal(rows, "p", subtotals=True)


@pytest.mark.parametrize(
    "rows",
    [
        "./bin/sum,7 / ./bin/all,2 / ./total,1",
        "./a,4 / ./b,4 / ./c,8",
        "x/a,8 / x.zip,8 / y/a,1",  # among levels, a group of one row would be enough
        "a,1 / a/b,1 / a/c,1",
        "N,90 / N/a,4 / S/a,4 / S/b,5",
    ],
)
def test_ordinary_paths_need_no_option(rows):
    everything = sum(int(row.rpartition(",")[2]) for row in rows.split(" / "))
    assert max(read(rows, "p").values()) == everything


def test_a_city_may_be_called_total():
    rows = "Shell,4 / Total,7 / BP,5"
    assert "line 3" in refusal(rows, "p")
    assert read(rows, "p", as_written=True)["/"] == read(rows, "p", total_rows=[])["/"] == 16
    assert read(rows, "p", skip_fans={"p": "Total"})["/"] == 9
    with pytest.raises(TrafficError, match="would count as a row"):
        Network.from_paths([("Ely", "a"), ("Ely", "Sub-total")])


def test_a_negative_row_may_be_skipped():
    found = read("m,10 / m/a,4 / m/b,-3", "p", subtotals=True, skip_fans={"w": -3})
    assert found == {"m": 13, "m/a": 4, "m/b": 0}
    found = read(f"m,10 / m/a,{4 / 3} / m/b,-3", "p", subtotals=True, skip_fans={"w": -3})
    assert found["m"] == pytest.approx(13)


@pytest.mark.parametrize("word", ["All", "x"])
@pytest.mark.parametrize("groups", [20, 400, 4000])
def test_margins_are_noticed_at_any_size(groups, word):
    rows = [f"g{group},t{team},{group + team}" for group in range(groups) for team in range(9)]
    margins = [f"g{group},{word},{9 * group + 36}" for group in range(groups)]
    table = " / ".join([*rows[:90], *margins, *rows[90:], "heavy,y,9000001"])
    assert pasted(refusal(table))[0] == [word]
    options = {"subtotals": True} if word == "All" else {"total_rows": word}
    assert read(table, **options)["/"] == 9000001 + sum(9 * g + 36 for g in range(groups))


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
    with pytest.raises(TrafficError, match="'All'.*--subtotals"):
        read_tables(cities=pivot, path="r,t,i", fans="w")
    found = totals(read_tables(cities=pivot, path="r,t,i", fans="w", subtotals=True))
    assert found["/"] == pytest.approx(sum(row[3] for row in rows)) and "All" not in found


@pytest.mark.parametrize("order", ["", "order by all", "order by r nulls first, t nulls first"])
@pytest.mark.parametrize("teams", [4, 3000])
def test_the_rollup_of_sql_needs_names_for_real_nulls(order, teams):
    rows = sales(20 * teams, 2, teams)
    rows = [
        (r, None if t == "t0" else t, None if i == "i0" else i, int(w * 900) + 1)
        for r, t, i, w in rows
    ]
    database = duckdb.connect()
    database.register("sales", pd.DataFrame(rows, columns=[*"rtiw"]))
    query = f"select r, t, i, sum(w) w from sales group by rollup(r, t, i) {order}"
    options = {"cities": database.sql(query).df(), "path": "r,t,i", "fans": "w"}
    for subtotals in (None, True):
        with pytest.raises(TrafficError, match="--subtotals|really blank"):
            read_tables(**options, subtotals=subtotals)
    rows = [(r, t or "no team", i or "nothing", w) for r, t, i, w in rows]
    database.register("sales", pd.DataFrame(rows, columns=[*"rtiw"]))
    plain = Network.from_paths([row[:3] for row in rows], [row[3] for row in rows], subtotals=False)
    options["cities"] = database.sql(query).df()
    assert totals(read_tables(**options, subtotals=True)) == totals(plain)


def test_totals_of_groups_that_are_longer_than_the_first_look():
    paths, fans = [], []
    for region in "NS":
        paths += [*((region, f"t{team}") for team in range(3000)), (f"{region} yhteensä",)]
        fans += [*range(1, 3001), 3000 * 3001 // 2]
    assert Network.from_paths(paths, fans, subtotals=True).fans.sum() == 3000 * 3001
