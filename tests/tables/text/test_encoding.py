import io
import os

import pytest
from sheets import (
    EXPECTED,
    ROADS,
    TABLE,
    contents,
    read,
)

from traffic import TrafficWarning, read_tables


def test_windows_1252_is_read_with_a_note_and_others_by_name():
    with pytest.warns(UserWarning, match="Windows-1252"):
        assert contents(read(TABLE.encode("cp1252"))) == EXPECTED
    assert contents(read(TABLE.encode("mac-roman"), encoding="mac-roman")) == EXPECTED


@pytest.mark.parametrize("name", ["CAFÉ\u2019S", "„Gruß“", "«\xa0café\xa0»"])
def test_windows_1252_that_looks_like_utf8(name):
    with pytest.warns(TrafficWarning, match="Windows-1252"):
        network = read_tables(io.BytesIO(f"a,b\n{name},x".encode("cp1252")), ends="a,b")
    assert network.labels == (name, "x")


@pytest.mark.parametrize("name", ["Fulɓe", "ABΔ", "LEÓN", "St\xa0Ives", "東\u3000京", "क्\u200dष"])
def test_names_are_read_and_printed_as_written(solve, name):
    assert solve(ROADS, f"a,b / {name},x") == (0, f"{name}\n", "")


@pytest.mark.parametrize("command", ["explain --table cities", "partition --parts 1"])
def test_csv_results_are_utf8_whatever_the_locale(cli, command):
    arguments = f"{command} --roads - --ends a,b".split()
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "Жш" in cli(*arguments, stdin="a,b\nЖш,x".encode(), env=environment)[1]


def test_the_note_does_not_deny_that_valid_utf8_is_utf8():
    data = "a,b\nAZə,x".encode()
    with pytest.warns(TrafficWarning, match="^<input> was read as Windows-1252.*--encoding utf-8"):
        assert read_tables(io.BytesIO(data), ends="a,b").labels == ("AZÉ™", "x")
    assert read_tables(io.BytesIO(data), ends="a,b", encoding="utf-8").labels == ("AZə", "x")
