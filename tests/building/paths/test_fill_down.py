"""Blanks and indents that mean "as above"."""

import pytest
from helpers import optional, text

from traffic import Network, TrafficError, TrafficWarning, read_tables

pytest.importorskip("pyarrow")
pd = optional("pandas")


def fans_of(network):
    return dict(zip(network.labels, network.fans.tolist(), strict=True))


def read(rows, path, **options):
    return fans_of(read_tables(cities=text(f"{path},w / {rows}"), path=path, fans="w", **options))


def test_merged_cells():
    rows = "N,a,x,1 / ,,y,2 / ,,,4 / ,b,x,8 / S,,,16 / ,,z,33"
    with pytest.raises(TrafficError, match=r"line 3: 'r' is blank.*\(3 such rows.*--fill-down"):
        read(rows, "r,t,i")
    assert read(rows, "r,t,i", fill_down=False)["y"] == 2
    filled = {city: fans for city, fans in read(rows, "r,t,i", fill_down=True).items() if fans}
    assert filled == {"/": 4, "N/a/x": 1, "N/a/y": 2, "N/b/x": 8, "S": 16, "S/z": 33}


def test_tuples_follow_the_same_rule():
    rows = [("N", "a"), (None, "b"), (" ", " ", "c"), "S/a", ("", "b")]
    with pytest.raises(TrafficError, match=r"paths\[1\]\[0\] is blank"):
        Network.from_paths(rows)
    labels = Network.from_paths(rows, fill_down=True).labels
    assert labels == ("/", "N", "N/a", "N/b", "N/b/c", "S", "S/a", "S/b")


@pytest.mark.parametrize("rows", ["N,,x,1 / N,b,,2 / ,,,7", ",a,x,1 / N,b,y,2"])
def test_other_blanks_are_quiet(recwarn, rows):
    read(rows, "r,t,i")
    assert not recwarn


@pytest.mark.parametrize("indent", ["  ", "\t", "\xa0\xa0", "\u3000"])
@pytest.mark.parametrize("kind", ["text", "frame", "list"])
def test_indents(indent, kind):
    names = ["root", f"{indent}a/b", f"{indent * 3}c", f"{indent * 2}NA", f"{indent}e "]

    def network(**options):
        if kind == "list":
            return Network.from_paths(names, **options)
        table = text(" / ".join(["n,x", *(f"{name},0" for name in names)]))
        return read_tables(cities=table if kind == "text" else {"n": names}, path="n", **options)

    with pytest.raises(TrafficError, match="a/b', which is indented.*--fill-down"):
        network()
    assert len(network(fill_down=False).labels) == 7
    expected = ("root", "root/a/b", "root/a/b/c", "root/a/b/NA", "root/e")
    assert network(fill_down=True).labels == expected


@pytest.mark.parametrize(
    "names",
    [[" a", " b"], ["a", " b", "c"], ["abc", "  d", " ef"], ["a", "  a/b", "  a/c"], ["  a", "b"]],
)
def test_padding_is_no_indent(recwarn, names):
    Network.from_paths(names)
    assert not recwarn


def test_a_report_of_kraken():
    rows = "10.0\t1\t1\tU\t0\tunclassified / 90.0\t9\t2\tR\t1\troot / "
    rows += "70.0\t7\t3\tD\t2\t  Bacteria / 40.0\t4\t4\tS\t562\t    Escherichia coli"
    options = {"header": False, "path": "6", "fill_down": True}
    own = fans_of(read_tables(cities=text(rows), fans="3", **options))
    assert own == fans_of(read_tables(cities=text(rows), fans="2", subtotals=True, **options))
    assert own["root/Bacteria/Escherichia coli"] == 4


@pytest.mark.parametrize(
    ("rows", "path", "fans"),
    [
        (" 100  Assets /   60    Cash box /   40    Bank", "2", "1"),
        ("Assets 100 /   Cash box 60 /   Bank 40", "1", "2"),
    ],
)
def test_a_ledger_between_spaces(rows, path, fans):
    options = {"header": False, "path": path, "fans": fans}
    with pytest.raises(TrafficError, match="--fill-down"):
        read_tables(cities=text(rows), **options)
    network = read_tables(cities=text(rows), fill_down=True, subtotals=True, **options)
    assert fans_of(network) == {"Assets": 0, "Assets/Cash box": 60, "Assets/Bank": 40}


def test_what_cannot_be_filled(cli):
    with pytest.raises(TrafficError, match=r"paths\[1000\] .* 1,000 steps"):
        Network.from_paths([" " * depth + "a" for depth in range(1100)], fill_down=True)
    with pytest.raises(TypeError, match="fill_down must be True, False or None"):
        Network.from_paths(["a"], fill_down="no")
    words = ["solve", "--cities", "-", "--id", "a", "--parent", "b", "--fill-down"]
    assert "--fill-down needs --path" in cli(*words)[2]


def test_a_tab_is_a_deeper_indent_than_four_spaces():
    assert Network.from_paths(["a", "    b", "\tc"], fill_down=True).labels[-1] == "a/b/c"


def test_children_above_their_parents_are_refused():
    with pytest.raises(TrafficError, match="line 3: 'n' is indented less than the first row"):
        read('"  x",3 / a,1 / "  y",4 / b,1', "n", fill_down=True)
    assert read('"  a",1 / "    x",3 / "  b",2', "n", fill_down=True)["a/x"] == 3


@pytest.mark.parametrize(
    ("rows", "path"),
    [
        pytest.param('N,a,1 / N,"  x",2', "r,t", id="indents inside levels"),
        pytest.param("N,a,x,1 / N,,y,2", "r,t,i", id="merged middle level"),
        pytest.param(",a,1 / N,b,2", "r,t", id="nothing above the blank"),
        pytest.param("r,1 / ├── a,1 / │   └── x,2 / └── b,4", "n", id="drawn"),
        pytest.param("r,1 / ├── a,1 / └── b,4 /     └── x,2", "n", id="drawn, with spaces"),
        pytest.param("r,1 / |-- a,1 / `-- b,4 /     `-- x,2", "n", id="drawn in ASCII"),
    ],
)
def test_forms_that_are_not_filled_are_refused(rows, path):
    with pytest.raises(TrafficError, match="line .: .*--no-fill-down"):
        read(rows, path, fill_down=True)


def test_an_option_that_fills_nothing_gets_a_note():
    with pytest.warns(TrafficWarning, match="nothing to fill"):
        assert read("N,a,3 / N,,2", "r,t", fill_down=True) == {"N": 2, "N/a": 3}
