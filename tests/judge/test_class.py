"""Several solutions in one command."""

import csv
import io
import json
import os
import signal
import subprocess
import sys
import time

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
        "b.c": "#error typo",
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
        "c/b.c             0   0   0   0      0  compile error: c/b.c:1:2: error: #error",
        "                                        typo",
        "c/c\\x1b.py        0   0   0   0      0  time limit on test pair",
        "c/d.py           25  25  25  25    100",
        "c/e.js            -   -   -   -      -  not judged: its language needs",
        "                                        --command, so grade it alone (in Python,",
        "                                        command=)",
    ]
    assert (code, error) == (1, "")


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
        (["a.py", "--csv", "--only", "1a"], "does not go with --command or --only"),
        (["a.py", "b.py", "--jobs", "0"], "--jobs must be at least 1"),
        ([], "either a SOLUTION or --command"),
        (["."], "holds no .c, .cpp"),
    ],
)
def test_what_cannot_be_meant_is_refused(cli, words, cause):
    code, out, error = cli("grade", *words)
    assert code and not out and cause in error


def marks(cli, *words, **options):
    code, out, error = cli("grade", *words, "--csv", **options)
    header, *rows = csv.reader(io.StringIO(out))
    assert (header[:2], header[6:]) == (["student", "file"], ["score", "remark"])
    return code, {row[0]: row[1:] for row in rows}, error


def test_nobody_vanishes_and_no_clutter_is_graded(cli, tmp_path, tests):
    clutter = ["venv/x.py", "env/pyvenv.cfg", "env/lib/x.py", "a/site-packages/x.py", ".git/x.py"]
    clutter += ["node_modules/x.py", "__MACOSX/x.py"]
    files = {
        f"{place}{name}": ""
        for name in clutter
        for place in ("ann/", "")
        if name[:2] != "a/" or place
    }
    files |= {
        "ann/traffic.py": DEFINED,
        "bo/traffic.zip": "",
        "cy/traffic.c.txt": "",
        "di/a.md": "",
    }
    files |= {"gil/pyvenv.cfg": "", "gil/traffic.py": DEFINED, "gil/bin/x.py": ""}
    files |= {"ed.tar.gz": "", "marks.csv": "", "fay.odt": "", "hal/solution.txt": "", "ivy": ""}
    start(tmp_path / "c", "python")
    write(tmp_path / "c", files | {"jo.py": (tmp_path / "c/grader.py").read_text()})
    (tmp_path / "c/traffic.py").unlink()
    (tmp_path / "c/kim.py").write_text(DEFINED, "utf-16")
    (tmp_path / "c/lee.py").symlink_to("ann/traffic.py")
    code, rows, error = marks(cli, "c", *tests)
    for name in ("ann", "gil"):
        assert rows.pop(name) == [f"c/{name}/traffic.py", "25", "25", "25", "25", "100", ""]
    cures = {"bo": "unpack it", "cy": "name that ends in .c", "ed.tar.gz": "unpack it"}
    cures |= dict.fromkeys(["di", "env", "node_modules", "venv"], "ask for one")
    cures |= dict.fromkeys(["fay.odt", "hal", "ivy"], "as plain text")
    cures |= {"jo.py": "sample grader", "kim.py": "save it as UTF-8", "lee.py": "a link"}
    assert (code, sorted(rows)) == (1, sorted(cures))
    for name, row in rows.items():
        assert row[1:6] == [""] * 5 and row[6].startswith("not judged") and cures[name] in row[6]
    assert "x.py" not in error
    assert "unpack it" in cli("grade", "c/ed.tar.gz")[2]


def test_one_submission_decides(cli, tmp_path):
    """Subtask K has a line of K + 1 cities, whose last one is the best."""
    lines = {k: " ".join(f"{i} {i + 1}" for i in range(k)) for k in (1, 2, 3, 4)}
    write(tmp_path / "c/t", {f"grader.in.{k}": f"{k + 1} {'1 ' * k} 9 {lines[k]}" for k in lines})

    def right_on(*subtasks):
        return f"def LocateCentre(N, *_): return N - 1 if N - 1 in {subtasks} else 0"

    for name in ("idle", "zipped", "busy"):
        start(tmp_path / "c" / name, "python")
    files = {"two/a.py": right_on(1), "two/b.py": right_on(2, 3), "two/c.py": right_on(1, 4)}
    files |= {
        "=1+1.py": right_on(),
        "zipped/work.zip": "",
        "busy/z.py": right_on(),
        "busy/z.zip": "",
    }
    files |= {
        "doubt/a.py": right_on(1),
        "doubt/b.c": "",
        "sure/a.py": right_on(*lines),
        "sure/b.c": "",
    }
    write(tmp_path / "c", files)
    rows = marks(cli, "c", "--tests", "c/t", env=os.environ | {"PATH": str(tmp_path)})[1]
    assert rows["two"] == ["c/two/b.py", "0", "25", "25", "0", "50", "wrong answer on test 1"]
    assert rows["idle"][5:] == ["0", "the prototype was handed in unchanged"]
    assert rows["busy"][::6] == ["c/busy/z.py", "wrong answer on test 1; z.zip was not graded"]
    assert [rows[name][5] for name in ("zipped", "doubt", "sure", "'=1+1.py")] == [
        "",
        "",
        "100",
        "0",
    ]
    assert "t" not in rows


def test_jobs_give_the_same_rows_and_a_time_limit_runs_again_alone(cli, tmp_path, tests):
    log = f"import time\ndef log(word): open({str(tmp_path / 'log')!r}, 'a').write(word)\n"
    files = {"a.py": f"{log}log('S')\nwhile True: pass", "z/東京.py": "print(0)"}
    files |= {
        f"{name}.py": f"{log}log('('); time.sleep(0.4); log(')'); print(1)" for name in "bcdef"
    }
    write(tmp_path / "c", files)
    words = ["grade", "c", *tests, "--time-limit", 0.5, "--unconfined"]  # for the log
    together = cli(*words, "--jobs", 3)
    before, between, _ = (tmp_path / "log").read_text().split("S")
    assert (before + between).count("(") == (before + between).count(")") > 0
    assert (
        together == cli(*words)
        and "\nc/z/東京.py   0" in together[1]
        and "\nc/b.py       25" in together[1]
    )


@pytest.mark.parametrize("jobs", ["1", "2"])
@pytest.mark.parametrize("form", ["--json", "--csv"])
def test_ctrl_c_keeps_what_is_finished(tmp_path, tests, form, jobs):
    stalls = (
        f"import time; time.sleep(1.5); open({str(tmp_path / 'began')!r}, 'w'); time.sleep(999)"
    )
    write(tmp_path / "c", {"a.py": DEFINED, "b.py": stalls, "c.py": DEFINED})
    command = [sys.executable, "-P", "-m", "traffic", "grade", "c", *tests, form, "--jobs", jobs]
    how = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "cwd": tmp_path}
    with subprocess.Popen([*command, "--time-limit", "999", "--unconfined"], **how) as judge:
        while not (tmp_path / "began").exists() and judge.poll() is None:
            time.sleep(0.01)
        judge.send_signal(signal.SIGINT)
        out = judge.communicate()[0]
    rows = json.loads(out) if form == "--json" else list(csv.DictReader(io.StringIO(out)))
    assert (judge.returncode, rows[0]["file"], int(rows[0]["score"])) == (130, "c/a.py", 100)
    left = [(row["score"], row["remark"]) for row in rows if row["file"] == "c/b.py"]
    assert left == ([("", "not judged: the grading was interrupted")] if form == "--csv" else [])


def test_a_class_folder_that_is_not_there_gives_no_marks(cli):
    assert cli("grade", "clas", "--csv") == (1, "", "clas: No such file or directory\n")


def test_a_suffix_in_capitals_is_a_solution(cli, tmp_path, tests):
    write(tmp_path / "c", {"BO.PY": DEFINED, "cy.py": DEFINED})
    rows = csv.DictReader(io.StringIO(cli("grade", "c", *tests, "--csv")[1]))
    assert [(row["student"], row["score"]) for row in rows] == [("BO.PY", "100"), ("cy.py", "100")]
