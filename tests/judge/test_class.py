"""Several solutions in one command."""

import json
import os
import subprocess
import sys

import pytest
from solving import DEFINED, SIGNATURE, needs

from traffic._cli import main
from traffic.judge import _folders, start

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


@pytest.fixture
def tests(tmp_path):
    """One test, which counts in every subtask."""
    (tmp_path / "t").mkdir()
    (tmp_path / "t/pair.in").write_text("2 1 5 0 1")
    return ["--tests", str(tmp_path / "t")]


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def test_a_folder_gives_a_row_for_each_solution_whatever_the_others_do(cli, tmp_path, tests):
    needs(".c")
    start(tmp_path / "c/ann", "c")
    files = {
        "b.c": "typo",
        "c\x1b.py": "while True: pass",
        "d.py": DEFINED,
        "._d.py": "",
        "e.js": "",
    }
    write(tmp_path / "c", files)
    code, out, error = cli("grade", "c", *tests, "--time-limit", 0.3)
    assert out.splitlines() == [
        "file              1   2   3   4  score  first failure",
        "c/ann/traffic.c   0   0   0   0      0  wrong answer on test pair",
        "c/b.c             0   0   0   0      0  compile error",
        "c/c\\x1b.py        0   0   0   0      0  time limit on test pair",
        "c/d.py           25  25  25  25    100",
    ]
    assert code == 1 and error.startswith("note: c/e.js is not graded")


def test_a_fault_that_is_not_the_solutions_gives_no_points(cli, tmp_path, tests):
    write(tmp_path, {"a.c": f"{SIGNATURE} {{ return 1; }}", "b.py": DEFINED})
    words = ["grade", "a.c", *tests, "none.py", "--json", "b.py"]
    code, out, rows = cli(*words, env=os.environ | {"PATH": str(tmp_path)})
    first, missing, last = json.loads(out)
    assert (code, first["score"], missing["score"]) == (1, None, None)
    assert "gcc is not installed" in first["error"] and "No such file" in missing["error"]
    assert "a.c       -   -   -   -      -  not judged: gcc is not installed" in rows
    alone = json.loads(cli("grade", "b.py", *tests, "--json")[1])
    assert (last["file"], last["score"], list(last)[1:]) == ("b.py", 100, list(alone))


def test_each_test_is_read_once_for_all_files(tmp_path, tests, monkeypatch):
    reads, read = [], _folders.read_test
    monkeypatch.setattr(_folders, "read_test", lambda path: reads.append(path) or read(path))
    write(tmp_path / "c", {f"{name}.py": DEFINED for name in "abc"})
    assert main(["grade", str(tmp_path / "c"), *tests]) == 0
    assert len(reads) == 2  # for its subtasks, and to run it


def test_a_terminal_shows_progress(tmp_path, tests):
    write(tmp_path, {"a.py": DEFINED, "b.py": DEFINED})
    screen, terminal = os.openpty()
    command = [sys.executable, "-P", "-m", "traffic", "grade", "a.py", "b.py", *tests]
    out = subprocess.run(command, cwd=tmp_path, stdout=subprocess.PIPE, stderr=terminal).stdout
    os.close(terminal)
    with open(screen, "rb", buffering=0) as shown:
        assert b"file 2 of 2: test pair" in shown.read(4096) and b"\x1b" not in out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["a.py", "b.py", "--only", "1a"], "--only takes one solution"),
        (["a.py", "grader.in.1"], "traffic-centre run SOLUTION INPUT"),
        (["a.py", "--command", "true"], "either a SOLUTION or --command"),
        ([], "either a SOLUTION or --command"),
        (["."], "holds no .c, .cpp"),
    ],
)
def test_what_cannot_be_meant_is_refused(cli, words, cause):
    code, out, error = cli("grade", *words)
    assert code and not out and cause in error
