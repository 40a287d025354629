"""What the views call each city."""

import pickle

import pytest
from helpers import text

from traffic import TrafficError, outline, partition, read_tables

pytest.importorskip("pyarrow")
CITIES = "id,up,name,w / 1,,Mill,1 / 2,1,,2 / 3,1,Mill,9"


def names_of(network):
    table = outline(network).table()
    assert list(table)[-1] == "name"
    return dict(zip(table["city"].tolist(), table["name"].tolist(), strict=True))


def test_a_city_takes_the_first_name_among_its_rows():
    cities = text("id,name,w,s / 1,,1, / 1.0,Mill,1,off / 1,Farm,1, / 9,Gone,1,off")
    options = {"ends": "a,b", "id": "id", "fans": "w", "skip_fans": {"s": "off"}, "name": "name"}
    assert names_of(read_tables(text("a,b / 2,1"), cities, **options)) == {1: "Mill", 2: ""}
    paths = text("p,name,w / a/x,Ex,1 / a/y,Why,2 / a/Total,Sum,3")
    network = read_tables(cities=paths, path="p", fans="w", name="name", subtotals=True)
    assert names_of(network) == {"a": "", "a/x": "Ex", "a/y": "Why"}


def test_names_survive():
    network = read_tables(cities=text(CITIES), id="id", parent="up", fans="w", name="name")
    assert network.labels == (1, 2, 3)
    for same in (network.with_fans([3, 2, 1]), pickle.loads(pickle.dumps(network))):
        assert names_of(same) == {1: "Mill", 2: "", 3: "Mill"}
    parts = partition(network, parts=2).network.components()
    assert list(map(names_of, parts)) == [{1: "Mill", 2: ""}, {3: "Mill"}]
    with pytest.raises(TrafficError, match="name needs cities"):
        read_tables("unread.csv", ends="a,b", name="c")


def test_the_command_shows_names_only_to_the_eye(cli):
    words = ["--cities", "-", "--id", "id", "--parent", "up", "--fans", "w"]
    table = CITIES.replace(" / ", "\n").replace("Mill,9", "=M\x1b,9").encode()

    def output(*more):
        return cli(*more, *words, "--name", "name", stdin=table)[1]

    assert "city Mill (id 1), of 3" in output("explain", "--arena", "1")
    assert "(=M\\x1b (id 3) - Mill (id 1))" in output("explain", "--each")
    assert "=M\\x1b (id 3)  <- arena" in output("outline")
    assert output("outline", "--csv").splitlines()[2] == "3,1,1,9,9,1,'=M\\x1b"
    for more in (["explain", "--json"], ["explain", "--table", "cities"], ["solve"]):
        assert output(*more) == cli(*more, *words, stdin=table)[1]


def test_names_follow_their_cities_into_trees_that_were_mixed():
    cities = text("id,up,name / 1,,One / 2,,Two / 3,1,Three / 4,2,Four")
    trees = read_tables(cities=cities, id="id", parent="up", name="name").components()
    assert list(map(names_of, trees)) == [{1: "One", 3: "Three"}, {2: "Two", 4: "Four"}]
