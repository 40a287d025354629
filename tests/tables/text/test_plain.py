"""The kernels that read text, and what a read may import or start."""

import io
import itertools
import random
import re
import subprocess
import sys

import fuzz
import numpy as np
import pytest

from traffic import read_tables
from traffic._input.arrow import packed
from traffic._kernels.text import digits, names
from traffic._kernels.text import rows as kernel

pytest.importorskip("pyarrow")


def test_the_kernel_cuts_what_the_csv_module_does():
    for seed in range(3000):
        fuzz.one_quoted_table(random.Random(seed))


def test_a_blank_is_what_python_strips():
    letters = [chr(code) for code in (*range(1, 0x3100), 0xFEFF) if chr(code) not in '\r\n",']
    rows = "".join(f"{letter}\n" for letter in letters).encode()
    columns, _ = kernel.cut(rows, ord(","), 1, [0], 1, None, None)
    assert bytes(columns[0][1]).decode() == "".join(letter.strip() for letter in letters)
    for letter in letters:
        for name in (f"a{letter}", f"{letter}a"):
            assert names.has_padding(*packed([name.encode()])) == letter.isspace()


def test_every_short_decimal_is_what_python_reads():
    for size in range(1, 7):
        for cell in map("".join, itertools.product("07.-/", repeat=size)):
            for text in (cell, f"{cell}123", f"123{cell}"):
                found = digits.short_decimals([packed([text.encode(), b"12345678"])])
                expected = float(text) if re.fullmatch(r"-?\d+\.?\d*", text) else None
                assert (found and np.asarray(found).view(float)[0]) == expected, text


@pytest.mark.parametrize("size", range(1, 20))
@pytest.mark.parametrize("last", ["", ",a long last cell"])
def test_numbers_of_each_length_also_at_the_end_of_the_text(size, last):
    id = "1234567890987654321"[:size]
    weight = f"{id[:9]}.{id[:6]}"
    table = io.StringIO(f"up,w,id{last}\n,1,-{id}{last}\n-{id},{weight},{id}{last}\n")
    network = read_tables(cities=table, id="id", parent="up", fans="w")
    assert (network.labels, network.fans.tolist()) == ((-int(id), int(id)), [1, float(weight)])


@pytest.mark.parametrize(("row", "label"), [("07,0,1", "07"), ("x,0,1.5", "x"), ('"q",0,1', "q")])
def test_the_last_row_of_a_long_file_may_change_the_kind_of_a_column(tmp_path, row, label):
    rows = "".join(f"{city},0,1\n" for city in range(1, 250_000))
    (file := tmp_path / "t.csv").write_text(f"id,up,w\n0,,1\n{rows}{row}\n")
    network = read_tables(cities=file, id="id", parent="up", fans="w")
    assert network.labels == (*map(str, range(250_000)), label)
    assert network.fans.sum() == 250_000 + float(row.split(",")[2])


def in_python(script, folder):
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, timeout=300
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


@pytest.mark.parametrize("name", ["{}", "a-long-name-{}"])
@pytest.mark.parametrize("weight", [2.0, 1 / 3])
def test_the_command_imports_little_for_a_plain_table(tmp_path, name, weight):
    root, leaf = name.format(1), name.format(2)
    (tmp_path / "t.csv").write_text(f"id,up,w\n{root},,1.5\n{leaf},{root},{weight}\n")
    script = """
import sys
from traffic._cli import main
main("explain --cities t.csv --id id --parent up --fans w --table subtrees".split())
heavy = {"pyarrow.compute", "pyarrow.csv", "traffic._tables.typed", "pandas"}
print(heavy & set(sys.modules) or "none")
"""
    lines = in_python(script, tmp_path).splitlines()
    assert lines[1:] == [f"{root},{root},{1.5 + weight},2", f"{leaf},{root},{weight},1", "none"]


def test_negative_loads_in_the_first_column_import_no_more(tmp_path):
    (tmp_path / "t.csv").write_text("a,b,hour\n-1.5,2,1\n3,-4,2\n")
    script = """
import sys
from traffic import Network, peaks, read_scenarios
found = peaks(Network.from_edges(["a"], ["b"]), read_scenarios("t.csv", when="hour"))
print(found.congestion, {"pyarrow.compute", "pandas"} & set(sys.modules))
"""
    assert in_python(script, tmp_path) == "3.0 set()\n"


@pytest.mark.posix
def test_a_read_starts_no_thread_and_a_fork_after_it_can_read_too(tmp_path):
    script = """
import os, signal, threading
import pyarrow as pa, pyarrow.csv, pyarrow.parquet
from traffic import read_tables, subtrees

threading.Thread.start = None
table = pa.table({"id": range(300_000), "up": [0] * 300_000})
pa.csv.write_csv(table, "plain.csv")
pa.csv.write_csv(table, "quoted.csv", pa.csv.WriteOptions(quoting_style="all_valid"))
pa.parquet.write_table(table, "t.parquet")

def read_all():
    for file in ("plain.csv", "quoted.csv", "t.parquet"):
        print(subtrees(read_tables(cities=file, id="id", parent="up"))["cities"][0], flush=True)

read_all()
if os.fork():
    os.wait()
else:
    signal.alarm(200)
    read_all()
    os._exit(0)
"""
    assert in_python(script, tmp_path).split() == ["300000"] * 6
