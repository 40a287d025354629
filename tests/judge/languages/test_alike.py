"""A verdict does not depend on the compiler's version, or on the user's settings."""

import os
import re
import shutil
import subprocess

import pytest
from solving import SIGNATURE, first_test

from traffic.judge import _faults, grade
from traffic.judge._languages import dialects

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def put_on_path(monkeypatch, folder, scripts):
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture(params=["gcc", "clang"])
def either_compiler(request, tmp_path, monkeypatch):
    if request.param == "clang":
        if not shutil.which("clang"):
            pytest.skip("clang is not installed")
        put_on_path(monkeypatch, tmp_path, {"gcc": 'exec clang "$@"', "g++": 'exec clang++ "$@"'})


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".c", f"{SIGNATURE} {{ memset(S, 0, 4); return 1; }}"),
        (".c", 'void f(void) { return 1; } int g() { return; } main() { puts("1"); }'),
        (".c", f"int cmp(int *a, int *b) {{}}\n{SIGNATURE} {{ qsort(S, 1, 4, cmp); return 1; }}"),
        (".cpp", f"int a[] = {{0xffffffff, 1}}; {SIGNATURE} {{ return a[1]; }}"),
        (".cpp", f"struct E {{ int a, b; }}; {SIGNATURE} {{ return E{{N + 0LL, 1}}.b; }}"),
        (".cpp", f"{SIGNATURE} {{ register char c = 255; if constexpr (1) return -c; }}"),
    ],
)
def test_old_habits_compile(either_compiler, solution, one_test, suffix, text):
    report = grade(solution(suffix, text), tests=one_test)
    assert report.score == 25, report


@pytest.mark.parametrize(("suffix", "flag"), [(".c", "-fpermissive"), (".cpp", "-Wno-narrowing")])
def test_gcc_14_gets_the_flag_that_it_needs(
    solution, one_test, tmp_path, monkeypatch, suffix, flag
):
    path = solution(suffix, f"{SIGNATURE} {{ return 1; }}")
    strict = f'case "$*" in *{flag}*) exec %s "$@"; esac; exit 1'
    scripts = {name: strict % shutil.which(name) for name in ("gcc", "g++")}
    put_on_path(monkeypatch, tmp_path, scripts)
    assert grade(path, tests=one_test).score == 25


def test_wrong_types_in_c_get_the_signature(either_compiler, solution, one_test):
    path = solution(".c", "long LocateCentre(long N, long *P) { return 0; }")
    assert SIGNATURE in first_test(path, one_test).message


def test_the_users_fpc_cfg_does_not_count(solution, one_test, tmp_path, monkeypatch):
    text = "var i: integer; a: array[0..1] of byte; b: array[0..9] of byte; begin"
    path = solution(".pas", f"{text} i := 2; b[0] := a[i]; i += 1; writeln(sizeof(i) - 1) end.")
    (tmp_path / ".fpc.cfg").write_text("#INCLUDE /etc/fpc.cfg\n-Mdelphi\n-Cr\n-Sc-\n-vw\n-Sew\n")
    monkeypatch.setenv("HOME", str(tmp_path))
    report = grade(path, tests=one_test)
    assert report.score == 25, report


@pytest.mark.parametrize(
    ("name", "value", "text"),
    [
        ("LANG", "fa_IR.UTF-8", "import os; print(int(os.environ['LANG'] == 'C.UTF-8'))"),
        ("LC_ALL", "fa_IR.UTF-8", "import os; print(int('LC_ALL' not in os.environ))"),
        ("PYTHONOPTIMIZE", "1", "city = 0\nassert (city := 1)\nprint(city)"),
        ("PYTHONWARNINGS", "error", "import warnings; warnings.warn('old'); print(1)"),
        ("PYTHONIOENCODING", "utf-16", "print(int(input()) - 1)"),
        ("PYTHONHASHSEED", "7", "import sys; print(1 - sys.flags.hash_randomization)"),
    ],
)
def test_nor_does_a_variable(solution, one_test, monkeypatch, name, value, text):
    monkeypatch.setenv(name, value)
    assert grade(solution(".py", text), tests=one_test).score == 25


def test_fresh_memory_is_not_filled_for_the_user(solution, one_test, monkeypatch):
    monkeypatch.setenv("MALLOC_PERTURB_", "5")
    text = f"#include <stdlib.h>\n{SIGNATURE} {{ return 1 + *(volatile int *)malloc(1 << 20); }}"
    assert grade(solution(".c", text), tests=one_test).score == 25


def test_a_compiler_speaks_english(solution, tmp_path, monkeypatch):
    path = solution(".c", "")
    put_on_path(monkeypatch, tmp_path, {"gcc": 'echo "[$LANGUAGE$LC_MESSAGES$LANG]"; exit 1'})
    for name in ("LANGUAGE", "LC_MESSAGES", "LANG"):
        monkeypatch.setenv(name, "de_DE.UTF-8")
    assert grade(path).compiler_message == "[C.UTF-8]"


def test_a_command_keeps_the_users_settings(one_test, monkeypatch):
    monkeypatch.setenv("CLASSPATH", "1")
    assert grade(command=["sh", "-c", "echo $CLASSPATH"], tests=one_test).score == 25


def test_the_one_header_is_there_with_libcxx(solution, one_test, tmp_path, monkeypatch):
    probe = ["sh", "-c", "echo '#include <vector>' | clang++ -stdlib=libc++ -E -xc++ -"]
    if subprocess.run(probe, capture_output=True).returncode:
        pytest.skip("clang with libc++ is not installed")
    put_on_path(monkeypatch, tmp_path, {"g++": 'exec clang++ -stdlib=libc++ "$@"'})
    body = (
        "vector<int> v(P, P + N); if (__lg(9) + std::__gcd(4, 6) + __gcd(9LL, 6LL) != 8) abort();"
    )
    body += "return max_element(v.begin(), v.end()) - v.begin();"
    text = f"#include <bits/stdc++.h>\nusing namespace std;\n{SIGNATURE} {{ {body} }}"
    assert grade(solution(".cpp", text), tests=one_test).score == 25


@pytest.mark.parametrize("frame", ["traffic.c:2", "#0 0x1 in f (in checked-build) (traffic.c:2)"])
def test_a_frame_as_atos_prints_it_gives_the_students_line(solution, tmp_path, frame):
    path = solution(".c", "int main() {\nreturn 0; }")
    place = dialects.Gnu("c", path, tmp_path).checked("program", True).place
    report = f"ERROR: AddressSanitizer: SEGV\n/other/traffic.c:9\nmytraffic.c:8\n{frame}"
    assert _faults.explain(report, path, place, True).startswith(f"{path}:2:1: error: ")


@pytest.mark.parametrize("suffix", [".c", ".cpp"])
@pytest.mark.parametrize("body", ["return typo;", "int f(); return f();", "\n".join(["x y;"] * 50)])
def test_a_compile_error_is_short_and_says_nothing_of_our_flags(
    either_compiler, solution, suffix, body
):
    message = grade(solution(suffix, f"{SIGNATURE} {{ {body} }}")).compiler_message
    assert "error" in message and len(message.splitlines()) <= 20
    assert not re.search("-Wno-|-fpermissive|cc1|At top level|At global", message), message
