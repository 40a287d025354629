"""Running from an editor, and the places that an editor follows."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from solving import DEFINED, SIGNATURE, java, needs

from traffic import TrafficError
from traffic.judge import start

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
UNIT = (
    "unit traffic; interface\nfunction LocateCentre(N: longint; P,S,D: array of longint): longint;"
)
UNIT += "\nimplementation\nfunction LocateCentre(N: longint; P,S,D: array of longint): longint;\n"
# Each has the line and the column of its fault.
FAULTS = {
    "error.c": (f"{SIGNATURE} {{\n  return typo; }}", 2, 10),
    "header.cpp": ("\n#include <nowhere>", 2, 10),
    "crash.cpp": (f"int a[2];\n{SIGNATURE} {{\nreturn a[N + 7]; }}", 3, 15),
    "assert.c": (f"#include <assert.h>\n{SIGNATURE} {{\nassert(N < 0); }}", 3, 1),
    "error.pas": (UNIT + "begin\n  typo := 1 end; end.", 6, 3),
    "crash.pas": (UNIT + "begin\nLocateCentre := N div (N - N * P[0]) end; end.", 6, 1),
    "my error.java": (java("\n  typo();"), 2, 3),
    "crash.java": (java("\nint[] a = {};\na[1] = 2;"), 3, 1),
    "error.py": ("x = 1\ny = = 2", 2, 5),
    "crash.py": ("def f(): return 1 // 0\ndef LocateCentre(N, P, S, D):\n  return f()", 1, 1),
}


def need(*programs):
    for program in programs:
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")


@pytest.mark.parametrize("name", FAULTS)
def test_vim_goes_to_the_fault(tmp_path, name):
    need("vim")
    needs(Path(name).suffix)
    text, line, column = FAULTS[name]
    start(tmp_path / "task")
    (tmp_path / "task" / name).write_text(text)
    for sample in (tmp_path / "task").glob("grader.in.*"):
        sample.write_text("2 1 5 0 1")
    (setting,) = re.findall(r"`:(set makeprg.*?)`", (tmp_path / "task/README.md").read_text())
    found = (
        "map(filter(getqflist(), 'v:val.valid'), '[bufname(v:val.bufnr), v:val.lnum, v:val.col]')"
    )
    steps = [setting, "silent make!", f"call writefile([json_encode({found})], 'found')", "qall!"]
    words = [
        "vim",
        "-Nu",
        "NONE",
        "-i",
        "NONE",
        "-es",
        *(f"+{step}" for step in steps),
        f"task/{name}",
    ]
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    subprocess.run(words, cwd=tmp_path, env=env, capture_output=True, timeout=600)
    places = json.loads((tmp_path / "found").read_text())
    assert [f"task/{name}", line, column] in places
    assert {place[0] for place in places} == {f"task/{name}"}


def test_the_tasks_of_vs_code_run_and_their_matcher_finds_the_place(tmp_path):
    start(tmp_path, "python", editor="vscode")
    (file := tmp_path / "traffic.py").write_text(FAULTS["error.py"][0])
    tasks = json.loads((tmp_path / ".vscode/tasks.json").read_text())["tasks"]
    assert [(task["group"]["kind"], task["args"][-2]) for task in tasks] == [
        ("build", "run"),
        ("test", "grade"),
    ]
    for task in tasks:
        words = [task["command"], *(each.replace("${file}", str(file)) for each in task["args"])]
        out = subprocess.run(words, cwd=tmp_path, capture_output=True, text=True).stdout
        pattern = task["problemMatcher"]["pattern"]
        found = re.search(pattern["regexp"], out, re.M)
        parts = (found[pattern[part]] for part in ("file", "line", "column", "severity"))
        assert [*parts] == [str(file), "2", "5", "error"]


def test_a_path_is_spelled_as_it_was_typed_and_grade_ends_with_the_cause(cli, tmp_path, one_test):
    (tmp_path / "a.py").write_text(FAULTS["crash.py"][0])
    *_, place, line = cli("grade", "./a.py", "--tests", one_test)[1].splitlines()
    assert place.startswith("./a.py:1:1: error: ZeroDivisionError") and "1 | def f()" in line


@pytest.mark.parametrize("given", ["grader.c", "traffic.h"])
def test_the_grader_stands_for_the_solution_beside_it(cli, tmp_path, one_test, given):
    needs(".c")
    start(tmp_path / "t", "c")
    (tmp_path / "t/traffic.c").write_text(f"{SIGNATURE} {{ return 1; }}")
    code, _, said = cli("run", f"t/{given}", one_test / "grader.in.1")
    assert code == 0 and said == f"t/{given} stands for the solution beside it, t/traffic.c\n"
    assert "score: 25/100" in cli("grade", f"t/{given}", "--tests", one_test)[1]
    (tmp_path / "t/slow.c").touch()
    assert "several stand beside it: 't/slow.c', 't/traffic.c'" in cli("run", f"t/{given}")[2]


def test_a_tool_of_gedit_that_is_not_ours_stays(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
    *_, tool = start(tmp_path / "a", editor="gedit")
    assert (
        start(tmp_path / "a", editor="gedit")[-1] == tmp_path / "settings/gedit/tools" / tool.name
    )
    tool.write_text("mine")
    with pytest.raises(TrafficError, match="is not our tool"):
        start(tmp_path / "b", editor="gedit")
    assert tool.read_text() == "mine" and not (tmp_path / "b").exists()


# The last line ends gedit, and with it the session and the screen.
SESSION = """
gsettings set org.gnome.gedit.plugins active-plugins "['externaltools']"
gedit --standalone "$1" & editor=$!
window=$(xdotool search --sync --onlyvisible --name traffic.py | tail -n 1)
for key in r j; do
    for try in $(seq 30); do
        xdotool windowfocus "$window" key "ctrl+$key"
        sleep 2
        [ "$(wc -l <"$2")" -ge "$([ $key = r ] && echo 1 || echo 2)" ] && break
    done
done
kill $editor
"""


def test_both_keys_work_in_gedit(tmp_path, monkeypatch):
    need("gedit", "xvfb-run", "xdotool", "dbus-run-session", "gsettings")
    # It stands for Python, in a folder whose name needs quotes, and records what it is asked.
    (python := tmp_path / "it's $here" / "python").parent.mkdir()
    (log := tmp_path / "log").touch()
    python.write_text(
        f'#!/bin/sh\n[ "$4" = run ] || set -- "$@" --only 1a\n'
        f'grep -q "^$4" {log} && exit\n'
        f'echo "$4" $("{sys.executable}" "$@" 2>&1) >>{log}\n'
    )
    python.chmod(0o755)
    with monkeypatch.context() as patch:
        patch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
        patch.setattr(sys, "executable", str(python))
        start(folder := tmp_path / "my task", "python", editor="gedit")
    (folder / "traffic.py").write_text(DEFINED.replace("1", "0"))
    env = {"PATH": "/usr/bin:/bin", "HOME": str(tmp_path), "GSETTINGS_BACKEND": "keyfile"}
    env |= {"XDG_CONFIG_HOME": str(tmp_path / "settings"), "LANG": "C.UTF-8", "NO_AT_BRIDGE": "1"}
    session = ["xvfb-run", "-a", "dbus-run-session", "sh", "-c", SESSION, "sh"]
    with open(tmp_path / "said", "w") as said:
        subprocess.run(
            [*session, folder / "traffic.py", log], env=env, stdout=said, stderr=said, timeout=300
        )
    ran, graded = log.read_text().splitlines()
    assert re.match("run test grader.in.1 wrong answer", ran)
    assert graded.startswith("grade test 1a accepted")


@pytest.mark.parametrize("language", ["pascal", "java", "c"])
def test_setting_up_an_editor_keeps_the_folders_language(cli, tmp_path, language):
    before = set(start(tmp_path / "t", language))
    assert cli("start", "t", "--editor", "vscode")[0] == 0
    assert set((tmp_path / "t").iterdir()) - before == {tmp_path / "t/.vscode"}
