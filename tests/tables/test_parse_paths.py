import csv
import io
import subprocess

import pytest
from helpers import roads_of, text

from traffic import FormatError, TrafficError, TrafficWarning, analyse, read_tables

pytest.importorskip("pyarrow")
SITES = "site,team,cost / Ely,Sales,4 / Ely,Stores,5 / Hull,,30"


def test_a_column_for_each_level():
    found = analyse(read_tables(cities=text(SITES), path="site,team", fans="cost"))
    assert (found.arena, found.congestion, found.total_fans) == ("Hull", 9, 39)
    assert found.network.labels == ("/", "Ely", "Ely/Sales", "Ely/Stores", "Hull")
    assert found.road_table()["line"].tolist() == [2, 2, 3, 4]


def test_levels_of_a_frame_keep_their_blank_rows():
    frame = {"year": [2020, None, None], "part": [1.0, 2.0, None], "n": [1, 2, 4]}
    network = read_tables(cities=frame, path=["year", "part"], fans="n", path_separator=":")
    assert network.labels == (":", "2020", "2020:1", "2") and network.fans.tolist() == [4, 0, 1, 2]


def test_a_path_is_never_read_as_a_number():
    network = read_tables(cities=text("p / 1 / 1.0 / 1.10 / 1.1"), path="p", path_separator=".")
    assert network.labels == ("1", "1.0", "1.10", "1.1")


def test_a_missing_value_gets_a_note_only_at_the_end_of_a_path():
    assert "All/NA/USA" in read_tables(cities=text("a,b,c / All,NA,USA"), path="a,b,c").labels
    with pytest.warns(TrafficWarning, match=r"line 3: 'b' is 'NA'.* \(2 such cells"):
        read_tables(cities=text("a,b,c / x,y,z / x,NA,NA"), path="a,b,c")
    with pytest.warns(TrafficWarning, match=r"line 4: 'b' is 'NA'.* \(3 such cells"):
        read_tables(cities=text("a,b,c / x,NA,z / x,y, / x,NA, / x,y,NA / x,,NA"), path="a,b,c")


def test_two_rows_that_would_share_a_label_are_named():
    with pytest.raises(FormatError, match="line 3: 'a,b' gives the label 'x/y/z'.* line 2"):
        read_tables(cities=text("a,b / x/y,z / x,y/z"), path="a,b")


def test_a_skipped_row_loses_its_road_or_its_fans():
    options = {"path": "site,team", "fans": "cost", "skip": {"cost": 4}, "skip_fans": {"cost": 5}}
    network = read_tables(cities=text(SITES), **options)
    assert roads_of(network) == [("Ely", "/"), ("Ely/Stores", "Ely"), ("Hull", "/")]
    assert network.fans.tolist() == [0, 0, 4, 0, 30]


@pytest.mark.parametrize(
    ("table", "options", "last"),
    [
        ("My Docs/a / My Docs/b", {"path": "1"}, "My Docs/b"),
        ("./a / ./a b / ./c d / ./e, f", {"path": "1"}, "./e, f"),
        (
            "main;run 12 / main;stop 3",
            {"path": "1", "fans": "2", "path_separator": ";"},
            "main;stop",
        ),
        ("4\tmy dir/a b / 8\tmy dir/c {'d'}", {"path": "2", "fans": "1"}, "my dir/c {'d'}"),
        ("Ely,Sales team,a,4 / Hull,,b,5", {"path": "1,2,3", "fans": "4"}, "Hull/b"),
    ],
)
def test_paths_with_no_header(table, options, last):
    assert read_tables(cities=text(table), header=False, **options).labels[-1] == last


@pytest.mark.parametrize("mark", [",", " "])
def test_a_line_that_may_be_one_path_or_two_cells_gets_a_note(mark):
    with pytest.warns(TrafficWarning, match="--separator"):
        read_tables(cities=text(f"a/b{mark}1 / a/c{mark}2"), header=False, path="1")


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"path": "a", "id": "b"}, "does not go with id"),
        ({"path": "a", "parent": "b"}, "either roads or parent or path"),
        ({"path": "a,A"}, "different columns"),
        ({"path": "a", "path_separator": ""}, "path_separator must be"),
        ({"id": "a", "parent": "b", "path_separator": "."}, "path_separator needs path"),
    ],
)
def test_options_that_do_not_go_together(options, said):
    with pytest.raises(TrafficError, match=said):
        read_tables(cities="unread.csv", **options)


def test_flare(public_data):
    file = public_data / "paths_flare" / "flare.csv"
    found = analyse(read_tables(cities=file, path="id", path_separator=".", fans="value"))
    assert (found.arena, found.congestion) == ("flare", 432629)


@pytest.mark.posix
@pytest.mark.parametrize("folder", [".", "my files", "my files/", None])
def test_du_gets_its_own_figures_back(cli, tmp_path, folder):
    for size, name in enumerate(
        ["a b/c d.txt", "a b/1,5", "a b/NA", "e/f/ g", "# h", "E", "total"]
    ):
        (file := tmp_path / "my files" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(b"x" * 5000 * size)
    listing = subprocess.check_output(["du", "-ak", folder or tmp_path], cwd=tmp_path)
    options = "--cities - --no-header --fans 1 --path 2 --subtotals --table subtrees --strict"
    code, output, notes = cli("explain", *options.split(), stdin=listing)
    totals = {row["city"]: row["total_fans"] for row in csv.DictReader(io.StringIO(output))}
    for size, path in (line.split("\t") for line in listing.decode().splitlines()):
        assert totals[path.rstrip("/")] == size
    assert (code, notes) == (0, "")


@pytest.mark.parametrize("separator", ["/", " > ", "→", "\\", ".", "\t"])
def test_a_row_of_totals_gets_a_note(separator):
    with pytest.warns(TrafficWarning, match="line 5: 'site,team' gives the city 'Ely.*Total'"):
        read_tables(
            cities=text(f"{SITES} / Ely,Total,9"), path="site,team", path_separator=separator
        )


def test_a_road_has_the_line_of_its_citys_own_row():
    network = read_tables(cities=text("p / top/a/b/c / top/a / top"), path="p")
    roads = analyse(network).road_table()
    assert dict(zip(roads["source"], roads["line"], strict=True)) == {
        "top/a": 3,
        "top/a/b": 2,
        "top/a/b/c": 2,
    }


def test_the_road_of_a_repeated_path_has_its_first_line():
    network = read_tables(cities=text("p / top/a / top/b / top/a"), path="p")
    assert analyse(network).road_table()["line"].tolist() == [2, 3]
