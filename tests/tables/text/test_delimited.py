"""Delimited text: its forms, its header, its faults and its limits."""

import gzip
import io

import pytest
from helpers import roads_of, text
from sheets import (
    COLUMNS,
    EXPECTED,
    ROADS,
    TABLE,
    as_parquet,
    contents,
    pa,
    parent_table,
    parquet,
    read,
    stored,
)

from traffic import FormatError, NotATreeError, analyse, read_tables
from traffic._files import streams


def each_cell(form, delimiter=","):
    rows = (delimiter.join(map(form.format, line.split(","))) for line in TABLE.splitlines())
    return "\n".join(rows)


@pytest.mark.parametrize(
    "data",
    [
        *(TABLE.replace(",", delimiter) for delimiter in ",;\t|"),
        *(TABLE.replace(",", delimiter).replace(".", ",") for delimiter in ";\t"),
        *(TABLE.replace("\n", end) for end in ("\r\n", "\r", "\n\n", "\n,,\n", "\n \n", ",\n")),
        TABLE.encode("utf-8-sig"),
        *(top + TABLE for top in ('Loads, "draft\n\n', "# id,parent,kW\n", "sep=,\n", "# ")),
        *(each_cell(form) for form in ('"{}"', " {}\xa0", ' "{}" ')),
        each_cell('"{}"', ", "),
        TABLE.replace("id,parent,kW", " ID ,Parent,KW"),
        TABLE.replace("kW", "kW,"),
        TABLE.replace("\n", ",\n").replace("kW,", "kW"),
        TABLE.replace("\n7,", "\n# a note\n7,").replace("0.2", "2E-1"),
        TABLE.replace("\n", ',"two\nlines"\n'),
        gzip.compress(TABLE.encode()),
        as_parquet(id=EXPECTED[0], parent=[None, "Zoë", "NA", "007"], kW=[0.1, 0.2, None, 0.3]),
    ],
)
def test_files_as_people_save_them(data):
    assert contents(read(data)) == EXPECTED


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('id,parent,kW\na,,"1,234"', "line 2: 'kW' is '1,234', which is ambiguous"),
        ("id;parent;kW\na;;1.234", "Pass --decimal"),
        ("id;parent;kW\na;;1.5\nb;a;2,5", "line 3: 'kW' is '2,5', but '1.5' has the other"),
        (
            "Title\nid,parent,kW\n\na,,1\n,,\nb,a,lots",
            "line 6: 'kW' is 'lots', which is not a number",
        ),
        ('id,parent,kW\n"a\nb",,1\nc,a,-2', "line 4: 'kW' is '-2', but fans cannot be negative"),
        ("id,parent,kW\na,,1e999", "too large"),
        (f"id,parent,kW\na,,{2**63}", "does not fit"),
        (f"id,parent,kW\na,,{2**62}\nb,a,{2**62}", "total is too large"),
        ("id,parent,kW\na,,1\nb,a,1,5", "line 3: found 4 cells where the table has 3"),
        ("id,parent,kW\na,,1,\nb,a,1,5", "line 3: this row has more cells"),
        ("id,parent,kW\na,,1\nb,a", "line 3: found 2 cells"),
        ('id,parent,kW,note\na,,1,"open\nb,a,1,x\n', "line 2: a quote is not closed"),
        ("id,parent,kW\na,,1\n,,5", "line 3: 'id' is blank"),
        ("id,parent,kW\n17,,1\n17.0,,1", "line 3: the id '17' is also on line 2"),
        ("A title\nid;parent;load\na;;1", "no column 'kW'; the columns are 'id', 'parent', 'load'"),
        ("id,parent,kW,kW\na,,1,2", "2 columns are called 'kW'"),
        ("id,parent,kW\n", "no rows"),
        ("", "no header"),
        (TABLE.encode() + b"\xe9,7,1", "line 6: the text is not valid UTF-8"),
        (b"PK\x03\x04\x14", "save the sheet as CSV"),
        (b"\x7fELF\0\0\0", "binary"),
        (as_parquet(id=[1], parent=[1], kW=[1])[:-9], "damaged"),
        (as_parquet(id=[1], parent=[2.0**53], kW=[1]), "row 1: 'parent' is the float"),
        (as_parquet(id=[[1]], parent=[1], kW=[1]), "not text or numbers"),
    ],
)
def test_a_bad_table_gets_its_line_and_cause(data, message):
    with pytest.raises(FormatError) as caught:
        read(data)
    assert message in str(caught.value)


@pytest.mark.parametrize(
    "table",
    [
        "1 2 / 2 3",
        "  1   2  \r\n\r\n2\t 3",
        "# a list\r#\n#from / 1\t2 / # more of it / 2\t3",
        "1 2 0,5 / 2 3 1,5",
        "1;2;0,5 / 2;3;1,5",
        '1, 2 / "2", "3"',
        '"1"  "2"  "a  b" / 2 3 ""',
    ],
)
def test_edge_lists(table):
    assert roads_of(read_tables(text(table), ends="1,2", header=False)) == [(1, 2), (2, 3)]


def test_spaces_separate_only_where_nothing_else_does():
    assert read_tables(text("St Ives,Ely"), ends="1,2", header=False).labels == ("St Ives", "Ely")
    assert read_tables(text("a   b / x y"), ends="a,b").labels == ("x", "y")
    swc = text("# id, type, x, y, z, r, parent /  1 1 0 0 0 1.5 -1 /  2 3 0 1 0 .5 1")
    assert roads_of(read_tables(cities=swc, id="1", parent="7", header=False)) == [(2, 1)]


def test_a_row_of_data_is_not_taken_for_the_header():
    rows = "5,4 / 4,3 / 3,2 / 2,1 / 1,6 / 6,7"
    for table in (rows, rows.replace(" /", ",x /") + ",x", "5,4 / 4,3"):
        with pytest.raises(FormatError, match="--no-header"):
            read_tables(text(table), ends="1,2")
    assert analyse(read_tables(text(rows), ends=[1, 2], header=False)).arena == 2


def test_long_cells_and_padded_quotes():
    shape = '"LINESTRING (' + "1 2, " * 40_000 + '3 4)"'
    assert read_tables(text(f"a,b,g / x,y,{shape}"), ends="a,b").labels == ("x", "y")
    network = read_tables(text('a,b,w / "Ray, Bob", "Lee, Ann", 2'), ends="a,b")
    assert network.labels == ("Ray, Bob", "Lee, Ann")


def test_errors_give_the_line_and_the_loop(solve):
    rows = 'Title / a,b,s / a,b,off /  / a,b,"o\nn" / # x / b,c,on / c,a,on'
    assert solve(f"{ROADS} --skip s=off", rows)[2] == (
        "r.csv, line 8: the road ('b'-'c') closes a loop. The loop runs through 'b', 'a', 'c'\n"
    )
    assert "no 's' is 'of'" in solve(f"{ROADS} --skip s=of", rows)[2]
    both_ways = "a,b / x,y / y,z / y,x / z,y"
    assert "line 4: the road ('y'-'x') repeats line 2" in solve(ROADS, both_ways)[2]
    assert "--merge-repeats" in solve(ROADS, both_ways)[2]
    assert solve(f"{ROADS} --merge-repeats", both_ways) == (0, "y\n", "")


def test_the_size_limit_is_inclusive(monkeypatch):
    monkeypatch.setattr(streams, "MAX_TABLE", len(TABLE.encode()))
    assert contents(read(TABLE)) == EXPECTED
    with pytest.raises(FormatError, match="once it is decompressed"):
        read(gzip.compress(TABLE.encode() + b"\n"))


@pytest.mark.parametrize(
    ("table", "limit"),
    [
        ("a,b," + "c" * 2**21 + "\n1,2,3", "1,048,576 bytes"),
        ("a,b,c\n1,2," + "c" * 2**22, "1,048,576 bytes"),
        ("title\n" * 1000 + "a,b\n1,2", "first 1,000 lines"),
        ('a,b,c\n1,2,"' + "1,2\n" * 2**22 + '"\n2,3,4', "line 2: a row may hold 4,194,304 bytes"),
    ],
)
def test_a_limit_is_named(table, limit):
    with pytest.raises(FormatError, match=limit):
        read_tables(io.StringIO(table), ends="a,b")


def test_a_table_of_many_blocks():
    rows = "".join(f"é{city},é{city - 1},1\r\n" for city in range(400_001))
    data = ("id,parent,kW\r\n" + rows).encode("utf-16")
    assert analyse(read(data, encoding="utf-16")).arena == "é200000"


def test_a_long_table_of_one_column():
    ids = io.StringIO("id\n" + "".join(f"{city}\n" for city in range(400_000)))
    assert len(read_tables(text("a,b / 0,1"), ids, ends="a,b", id="id").labels) == 400_000


def test_a_thread_that_cannot_start_is_out_of_memory(monkeypatch):
    def fail(*arguments, **options):
        raise pa.ArrowException("Unknown error: Failed to launch worker thread: try again")

    monkeypatch.setattr(parquet, "ParquetFile", fail)
    with pytest.raises(MemoryError):
        parent_table(stored(COLUMNS))


def test_a_long_table_with_bare_carriage_returns():
    rows = "".join(f"{city},{city + 1}\r" for city in range(300_000))
    assert len(read_tables(io.StringIO("a,b\r" + rows), ends="a,b").labels) == 300_001


def test_only_a_repeated_road_is_told_to_merge():
    with pytest.raises(NotATreeError, match=r"joins a city to itself$"):
        analyse(read_tables(text("a,b / x,y / y,y"), ends="a,b"))


def test_a_table_that_turns_into_binary_is_refused():
    with pytest.raises(FormatError, match="what follows byte 1,048,576 is not a table"):
        read_tables(io.StringIO("a,b\n" + "1,2\n" * 300_000 + "3,\0\n"), ends="a,b")


def test_a_header_that_lacks_a_column_is_shown_as_its_mark_cuts_it():
    with pytest.raises(FormatError, match="no column 'c'; the columns are 'a', 'b b b'$"):
        read_tables(text("a , b b b"), ends="a,c")


@pytest.mark.parametrize("comment", ["#", "# note", "## note", "##", "####", "  ## a note"])
@pytest.mark.parametrize("mark", [",", ";", "\t", "|", " "])
@pytest.mark.parametrize("header", [True, False])
def test_a_comment_is_passed_over_with_a_header_and_without(comment, mark, header):
    rows = [f"a{mark}b"] * header + [comment, f"1{mark}2", comment, f"2{mark}3", comment]
    network = read_tables(text(" / ".join(rows)), ends="a,b" if header else "1,2", header=header)
    assert roads_of(network) == [(1, 2), (2, 3)]


def test_a_short_row_whose_name_starts_with_a_hash_is_not_lost_below_a_header():
    with pytest.raises(FormatError, match="line 3: found 1 cell"):
        read_tables(text("a,b / #fff,#f00 / #f00"), ends="a,b")


@pytest.mark.parametrize("rows", [1000, 200_000])  # below and above 1 MiB
@pytest.mark.parametrize(
    ("top", "mark"),
    [
        *((f"a{mark}b\n", mark) for mark in [",", ";", "\t", "|", " ", ", ", " | "]),
        *(("", mark) for mark in [",", ";", "\t", "|", " "]),
        ("# a b\n", "\t"),  # from NumPy's savetxt
        ("a  b\n", "\t"),
    ],
)
def test_a_long_table_is_read_as_a_short_one_is(top, mark, rows):
    table = top + "".join(f"{row}{mark}{row + 1}\n" for row in range(rows))
    network = read_tables(io.StringIO(table), ends="a,b" if top else "1,2", header=bool(top))
    assert network.labels == tuple(range(rows + 1))


def test_the_columns_that_are_not_needed_are_not_converted(monkeypatch):
    from traffic._kernels.text import rows as kernel

    cuts, real = [], kernel.cut
    monkeypatch.setattr(kernel, "cut", lambda *given: cuts.append(real(*given)) or cuts[-1])
    rows = [["x"] * 500 + ends + ["x"] * 500 for ends in (["a", "b"], ["1", "2"], ["2", "3"])]
    network = read_tables(text(" / ".join(map(",".join, rows)) + "\n# the end"), ends="a,b")
    assert roads_of(network) == [(1, 2), (2, 3)] and [len(columns) for columns, _ in cuts] == [3]


@pytest.mark.parametrize(
    ("rows", "fault"),
    [
        ("1,2,x,y / 2,3,x", "line 3: found 3 cells where the table has 4"),
        ("1,2,x,y / 2,3,x,y,z", "line 3: found 5 cells where the table has 4"),
        ("1,2,x,y / ,,x, / 2,3,x,y", "line 3: 'a' is blank"),
        ('1,2,"x / x",y / ,,, / 2,,x,y', "line 5: 'b' is blank"),
        ('1,2,x,y / 2,3,x,"y / ', "line 3: a quote is not closed"),
    ],
)
def test_a_column_that_is_not_needed_still_counts_in_errors(rows, fault):
    with pytest.raises(FormatError, match=fault):
        read_tables(text(f"a,b,c,d / {rows}"), ends="a,b")


@pytest.mark.parametrize("end", ["\n", "\r\n"])
def test_a_padded_cell_in_quotes_may_take_two_lines(end):
    table = io.StringIO(f'a, b{end}x, "Mill St{end}Ely, Cambs"{end}', newline="")
    assert read_tables(table, ends="a,b").labels == ("x", f"Mill St{end}Ely, Cambs")


@pytest.mark.parametrize("cell", [r'"12\" pipe"', r'"a \"b\" c"', '"a "b" c"', r'"12\""'])
@pytest.mark.parametrize("row", ['"tank",{}', '{},"tank"'])
def test_a_quote_that_is_not_written_twice_is_refused(cell, row):
    with pytest.raises(FormatError, match="line 2: a quote"):
        read_tables(text(f'"a","b" / {row.format(cell)} / "x","y"'), ends="a,b")


def test_a_name_in_quotes_may_end_in_a_backslash():
    assert read_tables(text(r'a,b / "C:\" ,"C:\x\"'), ends="a,b").labels == ("C:\\", "C:\\x\\")
