"""Tables through the command: notes, --strict, forests, and real networks."""

import json
import threading

import pytest
from sheets import CITIES, PARENTS, ROADS

from traffic._cli import main


@pytest.mark.parametrize(
    ("options", "roads", "cities", "named"),
    [
        (CITIES, "a,b / a,b / b,c", "bus,kw / a,1 / b,1 / C,9", ["l.csv, line 4", "'C'", "'c'"]),
        (CITIES, "a,b / 1,2 / 2,3", "bus,kw / 01,1 / 002,1", ["line 2", "'01'", "2 such"]),
        (CITIES, "a,b / a,b / b,c", "bus,kw / a,1 / Total,1", ["l.csv, line 3", "'Total'"]),
        (ROADS, "a,b / x,St Ives / st  ives,y", "", ["line 3", "'St Ives'"]),
        (PARENTS, "id,up / 0710, / 0864,710 / 0931,710", "", ["line 3", "'710'", "'0710'"]),
        (PARENTS, "id,up / a, / b,a / TOTAL,", "", ["line 4", "'TOTAL'"]),
        ("--roads r.csv --ends 1,2 --no-header", "a,b / 1,2 / 2,3", "", ["line 1", "a header"]),
    ],
)
def test_a_note_that_cuts_the_network_is_the_error(solve, options, roads, cities, named):
    status, out, error = solve(options, roads, cities)
    assert (status, out, error.count("\n")) == (1, "", 1)
    assert "--each" not in error
    status, out, note = solve(f"{options} --each", roads, cities)
    assert (status, note[:6], note.count("\n")) == (0, "note: ", 1)
    assert all(each in error and each in note for each in named)


@pytest.mark.parametrize(
    ("options", "roads", "cities", "arena", "said"),
    [
        (f"{ROADS} --skip s=0", "a,b,s / x,y,True / y,z,False", "", "y", "'True', 'False'"),
        (ROADS, "a,b / 1,2 / 2,NA / 3,4 / 4,NA", "", "NA", "--skip b=NA"),
        (
            f"{CITIES} --skip on=False",
            "a,b,on / x,y,True / x,y,False",
            "bus,kw,on / x,1,True / y,5,False",
            "y",
            "--skip-fans on=False",
        ),
        (f"{ROADS} --cities l.csv --id n", "a,b / x,y", "n / y / y / y", "x", "not counted"),
        (ROADS, "a,b,w / a,b,1 / # c,b,100", "", "b", "line 3: the row that starts '# c'"),
        (ROADS, "a,b / 1,1.1 / 1.0,1.2", "", "1", "'1.0', which is read as the city '1'"),
        ("--roads r.csv --ends 1,2", "1,2 / 2,3 / 3,4", "", "3", "'1,2' is taken for the header"),
        (CITIES, "a,b / x,y", "bus,kw / x,NA / x,#N/A / x,nan / x,NULL / y,1", "y", "4 such cells"),
    ],
)
def test_one_note_and_strict_refuses(solve, options, roads, cities, arena, said):
    status, out, note = solve(options, roads, cities)
    assert (status, out, note[:6], note.count("\n")) == (0, f"{arena}\n", "note: ", 1)
    status, out, error = solve(f"{options} --strict", roads, cities)
    assert (status, out) == (1, "")
    assert said in note
    assert said in error


def test_an_ordinary_forest_is_silent_and_its_lone_city_is_named(solve):
    tables = "a,b / a,b / x,y", "bus,kw / a,1 / x,1 / isle,1"
    assert solve(f"{CITIES} --each --strict", *tables) == (0, "a\nx\nisle\n", "")
    assert "l.csv, line 4: 'bus' is 'isle', which is on no road" in solve(CITIES, *tables)[2]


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
