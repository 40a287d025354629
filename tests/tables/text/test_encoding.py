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

from traffic import FormatError, read_tables


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman", "utf-16", "utf-16-be", "utf-32"])
def test_another_encoding_is_refused_until_it_is_named(encoding):
    with pytest.raises(FormatError, match="--encoding.*cp1252.*utf-16"):
        read(TABLE.encode(encoding))
    assert contents(read(TABLE.encode(encoding), encoding=encoding)) == EXPECTED


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_the_error_gives_the_line(end):
    data = f"\ufeffa,b{end}x,y{end}".encode() + "Plzeň,y".encode("cp1250")
    with pytest.raises(FormatError, match="line 3: the text is not valid UTF-8"):
        read_tables(io.BytesIO(data), ends="a,b")


def test_a_file_that_is_open_as_text_is_not_decoded_again():
    assert read_tables(io.StringIO("a,b\né,x"), ends="a,b", encoding="cp1252").labels[0] == "é"
    both = io.StringIO("a,b\né,x")
    assert read_tables(both, both, ends="a,b", id="a", encoding="cp1252").labels[0] == "é"


@pytest.mark.parametrize("name", ["Fulɓe", "ABΔ", "LEÓN", "St\xa0Ives", "東\u3000京", "क्\u200dष"])
def test_names_are_read_and_printed_as_written(solve, name):
    assert solve(ROADS, f"a,b / {name},x") == (0, f"{name}\n", "")


@pytest.mark.parametrize("command", ["explain --table cities", "partition --parts 1"])
def test_csv_results_are_utf8_whatever_the_locale(cli, command):
    arguments = f"{command} --roads - --ends a,b".split()
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "Жш" in cli(*arguments, stdin="a,b\nЖш,x".encode(), env=environment)[1]


def test_valid_utf8_is_never_taken_for_something_else():
    assert read_tables(io.BytesIO("a,b\nAZə,x".encode()), ends="a,b").labels == ("AZə", "x")
