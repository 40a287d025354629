"""A student's folder works as its README says, with nothing of ours."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import reference
from solving import needs

from traffic import TrafficError, read_network, write_network
from traffic.judge import generate, start, validate

SUFFIXES = {"c": ".c", "cpp": ".cpp", "pascal": ".pas", "python": ".py", "java": ".java"}
SAMPLES = {f"grader.{kind}.{name}" for kind in ("in", "expect") for name in ("1", "2", "3", "3a")}
# In place of the prototype's 0: a number that shows whether the last of each array was read.
PROBE = "N + P[N - 1] + 100 * S[N - 2] + 1000 * D[N - 2]"


@pytest.mark.parametrize(
    ("language", "names"),
    [
        ("c", "traffic.c grader.c traffic.h"),
        ("cpp", "traffic.cpp grader.cpp traffic.h"),
        ("pascal", "traffic.pas grader.pas"),
        ("python", "traffic.py grader.py"),
        ("java", "traffic.java"),
    ],
)
def test_the_folder_is_small_and_has_no_blank_to_fill(cli, tmp_path, language, names):
    assert cli("start", "new/task", "--language", language)[:2] == (0, "")
    texts = {path.name: path.read_text() for path in (tmp_path / "new/task").iterdir()}
    assert '"arena":' in texts.pop("example.html")
    assert set(texts) == {"README.md", "HINTS.md", *names.split(), *SAMPLES}
    assert texts["HINTS.md"].count("<details>") == texts["HINTS.md"].count("</details>") > 4
    assert sum(map(len, texts.values())) < 11_000 and "@" not in "".join(texts.values())
    assert f"traffic-centre grade traffic{SUFFIXES[language]}" in texts["README.md"]


def test_each_sample_has_one_best_city_and_fits_its_subtask(tmp_path, examples):
    start(tmp_path)
    for name in ("1", "2", "3", "3a"):
        network = read_network(tmp_path / f"grader.in.{name}")
        roads = list(zip(network.sources, network.destinations, strict=True))
        expected = int((tmp_path / f"grader.expect.{name}").read_text())
        assert reference.best_cities(network.fans.tolist(), roads) == [expected] != [0]
        assert int(name[0]) in validate(network)
    example = (examples / "five-cities.in").read_text()
    assert (tmp_path / "grader.in.3a").read_text() == example


def test_a_folder_that_is_begun_keeps_its_work_and_gets_what_it_lacks(tmp_path):
    assert start(tmp_path) == start(tmp_path)
    (tmp_path / "traffic.cpp").write_text("mine")
    (tmp_path / "README.md").unlink()
    start(tmp_path)
    assert (tmp_path / "traffic.cpp").read_text() == "mine" and (tmp_path / "README.md").exists()


def test_a_zip_holds_the_folder(cli, tmp_path):
    assert cli("start", "task.zip", "--editor", "vscode")[2].startswith("wrote task.zip")
    paths = start(tmp_path / "task")
    with zipfile.ZipFile(tmp_path / "task.zip") as archive:
        assert all(archive.read(f"task/{path.name}") == path.read_bytes() for path in paths)
        assert b'"command": "traffic-centre"' in archive.read("task/.vscode/tasks.json")
    assert "task.zip exists" in cli("start", "task.zip")[2]


def test_nothing_is_overwritten(tmp_path):
    (tmp_path / "README.md").write_text("another project")
    with pytest.raises(TrafficError, match=r"README\.md exists"):
        start(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["README.md"]
    with pytest.raises(TrafficError, match="must be gedit or vscode"):
        start(tmp_path, editor="ed")
    with pytest.raises(TrafficError, match="must be one of c, cpp, pascal, python, java"):
        start(tmp_path, "rust")


def built(folder, language, answer="0"):
    """Follows the README. Returns a call that runs the program on a file."""
    needs(SUFFIXES[language])
    _, prototype, *_ = start(folder, language)
    prototype.write_text(re.sub(r"(return|:=) 0\b", rf"\1 {answer}", prototype.read_text()))
    section = (folder / "README.md").read_text().split("## Build and run")[1].split("##")[0]
    *steps, last = re.findall(r"^    (.*)", section, re.M)
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    how = {"shell": True, "cwd": folder, "env": env, "capture_output": True, "text": True}
    for step in steps:
        subprocess.run(step, check=True, **how)
    return lambda name: subprocess.run(last.replace("grader.in.3a", name), **how)


@pytest.mark.slow
@pytest.mark.posix
@pytest.mark.own_memory
@pytest.mark.parametrize("language", SUFFIXES)
def test_the_readmes_commands_pass_the_input_to_the_function(tmp_path, language):
    assert built(tmp_path / "plain", language)("grader.in.3a").stdout == "0\n"
    run = built(tmp_path, language, PROBE)
    assert run("grader.in.3a").stdout == "3425\n"
    (tmp_path / "loose").write_bytes(b" 2 7\t9\r\n\r\n1 0")
    assert run("loose").stdout == "111\n"
    write_network(generate("line", 10**6, fans="equal"), tmp_path / "large")
    assert int(run("large").stdout) == 10**6 + 2000 + 100 * 999_998 + 1000 * 999_999
    for text in ("", "2 7 9 1", "2 7 9 1 2", "2 7 x 1 0", "1000001", "1 2000000001"):
        (tmp_path / "bad").write_text(text)
        done = run("bad")
        assert (done.returncode, done.stdout, done.stderr[:19]) == (1, "", "bad input: expected")


@pytest.mark.slow
@pytest.mark.posix
@pytest.mark.own_memory
@pytest.mark.parametrize("language", SUFFIXES)
def test_the_graders_read_the_contests_samples(tmp_path, public_data, language):
    run = built(tmp_path, language, PROBE)
    for name, expected in {"1": 4315, "2": 4315, "3": 4315, "3a": 3425}.items():
        shutil.copyfile(public_data / "ioi" / f"grader.in.{name}", tmp_path / "theirs")
        assert int(run("theirs").stdout) == expected


def test_a_folder_of_an_older_release_gets_only_the_new_files(tmp_path):
    start(tmp_path, "python")
    grader = tmp_path / "grader.py"
    older = re.sub(r"setrecursionlimit.*", "setrecursionlimit(2**31 - 1)", grader.read_text())
    grader.write_bytes(older.encode())
    (tmp_path / "HINTS.md").unlink()
    start(tmp_path, "python")
    assert grader.read_text() == older and (tmp_path / "HINTS.md").exists()


@pytest.mark.slow
@pytest.mark.posix
@pytest.mark.own_memory
def test_the_sample_grader_for_python_stops_an_endless_recursion(tmp_path):
    run = built(tmp_path, "python", "LocateCentre(N, P, S, D)")
    assert "RecursionError" in run("grader.in.3a").stderr
