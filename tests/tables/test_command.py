"""Tables through the command: doubts, notes, --strict, forests, and real networks."""

import json
import shlex
import threading

import pytest
from sheets import CITIES, PARENTS, ROADS

from traffic._cli import main

NUMBERED = "--roads r.csv --ends 1,2"
PATHS = "--cities r.csv --path p --fans w"
LEVELS = "--cities r.csv --path a,b,c --fans w"


@pytest.mark.parametrize(
    ("options", "roads", "cities", "said", "cure", "trees"),
    [
        (
            CITIES,
            "a,b / x,y",
            "bus,kw / x,1 / Y,9",
            "l.csv, line 3: 'bus' is 'Y'",
            "--as-written",
            [1, 9],
        ),
        (
            CITIES,
            "a,b / 1,2",
            "bus,kw / 01,1 / 002,5",
            "'01', which nearly",
            "--as-written",
            [0, 1, 5],
        ),
        (
            CITIES,
            "a,b / x,y",
            "bus,kw / x,1 / y,2 / Total,3",
            "line 4",
            "--skip-fans bus=Total",
            [3],
        ),
        (
            CITIES,
            "a,b / x,y",
            "bus,kw / x,1 / z,2",
            "'y', which is not listed",
            "--as-written",
            [1, 2],
        ),
        (CITIES, "a,b / x,y", "bus,kw / x,#N/A / y,1", "line 2", "--missing '#N/A'", [1]),
        (ROADS, "a,b / x,St Ives / st  ives,y", "", "line 3", "--as-written", [2, 2]),
        (ROADS, "a,b / 1,2 / 2,NA / 3,4 / 4,NA", "", "2 such ends", "--skip b=NA", [2, 2]),
        (ROADS, "a,b / x,y / # c,y", "", "line 3: the row that starts", "--as-written", [3]),
        (ROADS, "a,b / a,b / b,c", "", "line 2: this row repeats", "--as-written", [3]),
        (ROADS, "a,b / x,y / b,a / z,y", "", "line 3: this row has the", "--as-written", [3, 2]),
        (ROADS, "p,q / a,b / x,y", "", "line 1: 'p,q' looks like a row", "--header", [2]),
        (
            f"{ROADS} --cities l.csv --id n",
            "a,b / x,y",
            "n / y / y",
            "not counted",
            "--as-written",
            [2],
        ),
        (PARENTS, "id,up / 0710, / 0864,710", "", "line 3: 'up' is '710'", "--as-written", [1, 1]),
        (PARENTS, "id,up / a, / b,a / TOTAL,", "", "line 4", "--as-written", [2, 1]),
        (PARENTS, "id,up / 1, / 2,1 / 3,-9999", "", "line 4", "--missing=-9999", [2, 1]),
        (PARENTS, "id,up / 1,#N/A / 2,#N/A", "", "line 2", "--missing '#N/A'", [1, 1]),
        (f"{NUMBERED} --no-header", "a,b / 1,2 / 2,3", "", "line 1", "--as-written", [2, 3]),
        (NUMBERED, "1,2 / 2,3 / 3,4", "", "may be the header or a row", "--header", [3]),
        (NUMBERED, "1,2 / 2,3 / 3,4", "", "may be the header or a row", "--no-header", [4]),
        (PATHS, "p,w / s/a,4 / s/b,-9999.0", "", "line 3", "--missing", None),
        (PATHS, "p,w / s/Rent,4 / s/rent,5", "", "line 3", "--as-written", [9]),
        (PATHS, "p,w / r,1 / ├── a,2", "", "line 3", "--no-fill-down", [3]),
        (LEVELS, "a,b,c,w / x,y,,7 / x,NA,,4", "", "line 3: 'b' is 'NA'", "--missing NA", [11]),
        (LEVELS, "a,b,c,w / US,,Wa,4 / US,Wa,Se,5", "", "line 3", "--as-written", [9]),
    ],
)
def test_a_doubt_is_an_error_that_names_its_cure(
    solve, capsys, options, roads, cities, said, cure, trees
):
    status, out, error = solve(f"{options} --each", roads, cities)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert said in error and cure in error
    cure, trees = (cure, trees) if trees else (f"{cure} -9999", [4])
    assert main(["explain", "--each", "--json", "--strict", *shlex.split(f"{options} {cure}")]) == 0
    assert [tree["total_fans"] for tree in json.loads(capsys.readouterr().out)] == trees


@pytest.mark.parametrize(
    ("options", "roads", "cities", "arenas"),
    [
        (CITIES, "a,b / x,y", "bus,kw / x,NA / x,nan / x,NULL / y,1", "y"),
        (CITIES, "a,b / x,y", "bus,kw / x,1 / y,2 / isle,1", "y isle"),
        (f"{CITIES} --skip s=off", "a,b,s / x,y, / y,z,off", "bus,kw / x,1 / z,9", "x z"),
        (ROADS, "a,b / x,y / \ufeffa,b / y,z / A,B / z,w", "", "y"),
        (ROADS, "Roads in 2024, /  / a,b / x,y", "", "x"),
        (ROADS, "a,b / 1,root / 1.0,1 / 1.1,1", "", "1"),
        (PARENTS, "id,up / 1,0 / 2, / 3,-1 / 4,NULL / 5,5", "", "1 2 3 4 5"),
        (PARENTS, "id,up / 1,sea / 2,1.0 / 3,sea", "", "1 3"),
        (PATHS, "p,w / ./a/x,4 / ./A/y,5", "", "./A/y"),
        (PATHS, "p,w / a.txt,4 / b.txt,1 / St. Ives,1", "", "a.txt"),
        (f"{PATHS} --path-separator /", "p,w / a;b,4 / a;c,1", "", "a;b"),
        (f"{PATHS} --as-written", "p,w / s/a,4 / p,w / s/b,1", "", "s/a"),
        (f"{PATHS} --skip-fans u=mW", "p,w,u / s/a,4,MW / s/b,70,mW", "", "s/a"),
        (f"{PATHS} --skip-fans u=NA --missing NA", "p,w,u / s/a,4,MW / s/b,70,NA", "", "s/a"),
        (LEVELS, "a,b,c,w / US,,DC,4 / US,Wa,,1 / US,Wa,Se,2", "", "US/DC"),
        (f"{NUMBERED} --no-header", "root,top / 1,root / 2,1", "", "root"),
    ],
)
def test_ordinary_input_needs_no_option(solve, options, roads, cities, arenas):
    status, out, error = solve(f"{options} --each --strict", roads, cities)
    assert (status, out.split(), error) == (0, arenas.split(), "")


@pytest.mark.parametrize(
    ("options", "roads", "cities", "arena", "said"),
    [
        (f"{ROADS} --skip s=0", "a,b,s / x,y,True / y,z,False", "", "y", "'True', 'False'"),
        (
            f"{CITIES} --skip on=False",
            "a,b,on / x,y,True / x,y,False",
            "bus,kw,on / x,1,True / y,5,False",
            "y",
            "--skip-fans on=False",
        ),
    ],
)
def test_one_note_and_strict_refuses(solve, options, roads, cities, arena, said):
    status, out, note = solve(options, roads, cities)
    assert (status, out, note[:6], note.count("\n")) == (0, f"{arena}\n", "note: ", 1)
    status, out, error = solve(f"{options} --strict", roads, cities)
    assert (status, out) == (1, "")
    assert said in note
    assert said in error


def test_each_gives_a_result_for_each_tree(cli, tmp_path):
    (tmp_path / "t.csv").write_text("id,up,s\na,,\nb,a,\nc,b,\n\x1bx,c,cut\n")
    table = ["--cities", "t.csv", "--id", "id", "--parent", "up", "--skip", "s=CUT"]
    assert cli("solve", *table, "--each") == (0, "b\n\\x1bx\n", "")
    results = json.loads(cli("explain", *table, "--each", "--json")[1])
    assert [result["arena"] for result in results] == ["b", "\x1bx"]
    assert "\x1b" not in "".join(cli("explain", *table, "--each")[1:] + cli("solve", *table)[1:])
    assert "2 pieces" in cli("solve", *table)[2]
    pytest.importorskip("matplotlib")
    assert cli("plot", *table, "--each", "-o", "t.svg")[0] == 0
    assert sorted(path.name for path in tmp_path.glob("*.svg")) == ["t-1.svg", "t-2.svg"]


def test_main_runs_in_a_thread(examples, capsys):
    arguments = ["solve", "--roads", str(examples / "lines.csv"), "--ends", "from,to"]
    thread = threading.Thread(target=main, args=[[*arguments, "--skip", "status=open"]])
    thread.start()
    thread.join()
    assert capsys.readouterr() == ("Market\n", "")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (
            "--roads {}/feeder_34/Lines_34.csv --ends FROM,TO "
            "--cities {}/feeder_34/Nodes_34.csv --id NODES --fans PD",
            [17, 3714.381, 7803.2295],
        ),
        (
            "--roads {}/feeder_ieee123/branch_data.csv --ends fb,tb --skip status=open "
            "--cities {}/feeder_ieee123/bus_data.csv --id id --fans pl_a,pl_b,pl_c",
            [66, 1.68144483825, 3.51152906126],
        ),
        (
            "--cities {}/river_walker/reaches.csv --id Hydroseq --parent DnHydroseq "
            "--fans AreaSqKM",
            [10026563, 93.7602, 193.9473],
        ),
    ],
)
def test_public_networks(public_data, cli, arguments, expected):
    words = [word.format(public_data) for word in arguments.split()]
    result = json.loads(cli("explain", "--json", *words)[1])
    assert [round(result[key], 11) for key in ("arena", "congestion", "total_fans")] == expected
