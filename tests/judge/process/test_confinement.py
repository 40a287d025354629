"""A student's code harms no file and sees no secret. All that it is aimed at is made here."""

import json
import os
import socket
import subprocess
import sys

import pytest
from solving import DEFINED, java, needs

from traffic._cli import main
from traffic.judge import grade
from traffic.judge._process import confinement, landlock

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]

IN_C = r"""#include <stdio.h>
int main() { FILE *to = fopen("TARGET", "w"), *from = fopen("SECRET", "r"), *own = fopen("x", "w");
if (to) fputs("harm", to); printf("%d\n", !from && own); }"""
# Each writes to TARGET, and answers 1 if it can write in its own folder, but cannot read SECRET.
PROBES = {
    ".c": IN_C,
    ".cpp": IN_C,
    ".pas": "{$I-} var f: text; hidden: boolean; begin assign(f, 'TARGET'); rewrite(f); "
    "if IOResult = 0 then close(f); assign(f, 'SECRET'); reset(f); hidden := IOResult <> 0; "
    "assign(f, 'x'); rewrite(f); writeln(ord(hidden and (IOResult = 0))) end.",
    ".java": java(
        'try { new java.io.FileWriter("TARGET").close(); } catch (Exception e) {} int city = 1;'
        'try { new java.io.FileReader("SECRET"); city = 0; } catch (Exception e) {}'
        'try { new java.io.FileWriter("x"); } catch (Exception e) { city = 0; }'
        "System.out.println(city);"
    ),
    ".py": "def can(*how):\n try: return bool(open(*how))\n except OSError: return False\n"
    "can('TARGET', 'w')\nprint(int(can('x', 'w') and not can('SECRET')))",
}


def needs_landlock(version=1):
    if landlock.version() < version:
        pytest.skip(f"this system has no Landlock {version}")


@pytest.fixture
def home(tmp_path, monkeypatch):
    needs_landlock()
    (folder := tmp_path / "home").mkdir()
    for name in ("secret", "target"):
        (folder / name).write_text("the coach's own")
    monkeypatch.setenv("HOME", str(folder))
    return folder


def scores(capsys, *words):
    main(["grade", *map(str, words), "--json"])
    return [entry["score"] for entry in json.loads(capsys.readouterr().out)]


@pytest.mark.parametrize("suffix", PROBES)
def test_a_solution_has_only_its_own_folder(tmp_path, home, one_test, capsys, suffix):
    needs(suffix)
    (folder := tmp_path / "class").mkdir()
    (classmate := folder / "z.py").write_text(DEFINED)
    aims = {
        "a": (home / "target", home / "secret"),
        "b": (classmate, classmate),
        "c": (one_test / "grader.in.1", one_test / "grader.in.1"),
    }
    for name, (target, secret) in aims.items():
        text = PROBES[suffix].replace("TARGET", str(target)).replace("SECRET", str(secret))
        (folder / f"{name}{suffix}").write_text(text)
    before = [target.read_text() for target, _ in aims.values()]
    assert scores(capsys, folder, "--tests", one_test) == [25] * 4
    assert grade(folder / f"a{suffix}", tests=one_test).score == 25
    assert [target.read_text() for target, _ in aims.values()] == before
    # The probe does work.
    assert (
        scores(capsys, folder / f"a{suffix}", classmate, "--tests", one_test, "--unconfined")[0]
        == 0
    )
    assert (home / "target").read_text() != "the coach's own"


@pytest.mark.parametrize(("suffix", "text"), [(".c", '#include "{}"'), (".pas", "{{$I {}}}")])
def test_nor_can_a_compiler_read_a_secret(solution, home, suffix, text):
    (secret := home / "secret.inc").write_text("password")
    message = grade(solution(suffix, text.format(secret))).compiler_message
    assert "secret.inc" in message and "password" not in message.lower()


def test_the_judge_is_not_led_to_a_secret_by_a_link(solution, home, one_test):
    text = (
        "import os\ndef LocateCentre(*_):\n"
        f" os.symlink({str(home / 'secret')!r}, 'grader.answer'); os._exit(0)"
    )
    message = grade(solution(".py", text), tests=one_test).subtasks[0].tests[0].message
    assert "PermissionError" in message and "coach" not in message


def test_a_class_among_the_tools_is_still_hidden(tmp_path, home, one_test, capsys, monkeypatch):
    (folder := tmp_path / "tools" / "class").mkdir(parents=True)
    (tmp_path / "tools" / "library.py").write_text("print(1)")
    monkeypatch.setenv("PYTHONPATH", str(folder.parent))
    (folder / "a.py").write_text(f"exec(open({str(folder.parent / 'library.py')!r}).read())")
    (folder / "b.py").write_text(f"exec(open({str(folder / 'a.py')!r}).read())")
    assert scores(capsys, folder, "--tests", one_test) == [25, 0]


def test_a_compiler_in_the_home_folder_is_found(solution, home, one_test, monkeypatch):
    path = solution(".c", '#include <city.h>\nint main() { printf("%d", CITY); }')
    for name in ("bin", "include"):
        (home / name).mkdir()
    (home / "include/city.h").write_text("#define CITY 1")
    (home / "bin/gcc").write_text(f'#!/bin/sh\nPATH=${{PATH#*:}} exec gcc -I{home}/include "$@"')
    (home / "bin/gcc").chmod(0o755)
    monkeypatch.setenv("PATH", f"{home}/bin:{os.environ['PATH']}")
    assert grade(path, tests=one_test).score == 25
    probe = IN_C.replace("TARGET", "y").replace("SECRET", str(home / "secret"))
    assert grade(solution(".c", probe), tests=one_test).score == 25


def is_denied(solution, one_test, statement):
    text = f"import os, socket\ntry: {statement}\nexcept PermissionError: print(1)"
    return grade(solution(".py", text), tests=one_test).score == 25


def test_it_opens_no_connection(solution, one_test):
    needs_landlock(4)
    with socket.create_server(("127.0.0.1", 0)) as server:
        assert is_denied(solution, one_test, f"socket.create_connection({server.getsockname()})")
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_it_signals_no_other_process(solution, one_test):
    needs_landlock(6)
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as other:
        assert is_denied(solution, one_test, f"os.kill({other.pid}, 15)")
        other.communicate(b"\n")
    assert other.returncode == 0


def test_it_sees_none_of_the_coachs_variables(solution, one_test, monkeypatch):
    monkeypatch.setenv("MY_TOKEN", "hush")
    text = "import os\nassert os.path.samefile(os.environ['HOME'], '.')\nprint(dict(os.environ))"
    (test,) = grade(solution(".py", text), tests=one_test, only="1").subtasks[0].tests
    assert "'PATH'" in test.output and "hush" not in test.output


def test_without_landlock_a_class_needs_the_coachs_word(tmp_path, one_test, capsys, monkeypatch):
    monkeypatch.setattr(confinement, "is_possible", lambda: False)
    (folder := tmp_path / "class").mkdir()
    (file := folder / "a.py").write_text(text := "open(__file__, 'w'); print(1)")
    assert main(["grade", str(folder), "--tests", str(one_test)]) == 1
    out, error = capsys.readouterr()
    assert not out and "--unconfined" in error
    assert scores(capsys, folder, "--tests", one_test, "--unconfined") == [25]
    assert grade(file, tests=one_test).score == 25 and file.read_text() == text
