"""A failure is shown at the student's own line."""

import os
import shutil

import pytest
from solving import SIGNATURE, first_test

from traffic import write_network
from traffic.judge import _checked, generate, grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
VECTOR = "#include <vector>\n"
UNIT = """unit traffic; interface %s
function LocateCentre(N: longint; P, S, D: array of longint): longint; implementation
var a: array[0..1] of longint; b: array of longint; x: longint;
function LocateCentre(N: longint; P, S, D: array of longint): longint; begin
%s
LocateCentre := 0 end; end."""


@pytest.mark.parametrize(
    ("suffix", "start", "slip", "words"),
    [
        (".c", "int a[2];", "a[N] = 1;", "index 2 is outside an array of 2 elements"),
        (".c", "int a[2], *p = a;", "p[N] = 1;", "an index is outside its array"),
        (".c", "int x;", "x = S[N - 1];", "an index is outside its array"),
        (".c", "int *p;", "*p = 1;", "a null pointer is used"),
        (".c", "int x;", "x = 7 / (N - 2);", "a number is divided by zero"),
        (".c", "int x;", "x = P[1] * 1000000000;", "5 * 1000000000 overflows"),
        (".cpp", VECTOR + "std::vector<int> v(2);", "v[N] = 1;", "past the end of a vector"),
        (".cpp", VECTOR + "std::vector<std::vector<int>> v;", "v[0].push_back(1);", "never given"),
        (".cpp", VECTOR + "std::vector<bool> v;", "v[0] = true;", "never given a size"),
        (".cpp", VECTOR + "std::vector<int> v;", "v.at(3) = 1;", "an index is out of range"),
        (".cpp", VECTOR + "std::vector<int> v;", "N = v.back();", "from an empty container"),
    ],
)
def test_a_slip_is_named_at_its_line(solution, one_test, suffix, start, slip, words):
    text = f"{start}\n{SIGNATURE} {{\n\t{slip}\nreturn 0; }}"
    line = start.count("\n") + 3
    message = first_test(solution(suffix, text), one_test).message
    assert f"traffic{suffix}, line {line}: " in message and words in message
    assert f"\n  {line} | {slip}" in message


@pytest.mark.parametrize("uses", ["", "uses sysutils;"])
@pytest.mark.parametrize(
    ("slip", "words"),
    [
        ("a[N] := 1;", "an index is outside its array"),
        ("b[N] := 1;", "an index is outside its array"),
        ("x := P[1] * 1000000000;", "overflows"),
        ("x := 7 div (N - 2);", "divided by zero"),
    ],
)
def test_so_is_one_in_pascal(solution, one_test, uses, slip, words):
    message = first_test(solution(".pas", UNIT % (uses, slip)), one_test).message
    assert "traffic.pas, line 5: " in message and words in message and f"5 | {slip}" in message


def test_a_whole_program_is_checked_on_the_smallest_input_that_fails(solution, one_test):
    write_network(generate("line", 500), one_test / "grader.in.1")
    text = '#include <stdio.h>\nint n, a[4];\nint main() { scanf("%d", &n);\na[n] = 1; /* \x1b */\n'
    text += 'if (n >= 4) return 1; for (int i = 0; i < n; i++) scanf("%d", a + i);\n'
    text += "int all = a[0] + a[1] + a[2], i = 0; long long upto = 0;\n"
    text += 'while (2 * (upto += a[i]) < all) i++; printf("%d", i); }'
    message = first_test(solution(".c", text), one_test).message
    assert "at N = 4, stopped at traffic.c, line 4: index 4 is outside" in message
    assert "4 | a[n] = 1; /* \\x1b */" in message


def test_a_later_failure_is_checked_if_the_first_shows_nothing(solution, one_test):
    (one_test / "grader.in.2").write_text("3 1 5 1 0 1 1 2")
    (one_test / "grader.in.3").write_text("3 1 6 1 0 1 1 2")
    report = grade(
        solution(".c", f"int a[3]; {SIGNATURE} {{ a[N] = 1; return 0; }}"), tests=one_test
    )
    told = ["line 1" in subtask.tests[0].message for subtask in report.subtasks[:3]]
    assert told == [False, True, False]


def test_a_solution_that_passes_is_not_checked(solution, one_test, monkeypatch):
    monkeypatch.delattr(_checked, "find_fault")
    path = solution(".c", f"int a[2]; {SIGNATURE} {{ a[N] = 0; return 1; }}")
    assert grade(path, tests=one_test).score == 25


def test_without_sanitizers_there_is_only_the_verdict(solution, one_test, tmp_path, monkeypatch):
    path = solution(".c", f"{SIGNATURE} {{ return *(volatile int *)0; }}")
    gcc = f'#!/bin/sh\ncase "$*" in *-fsanitize*) exit 1; esac\nexec {shutil.which("gcc")} "$@"'
    (tmp_path / "gcc").write_text(gcc)
    (tmp_path / "gcc").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    assert first_test(path, one_test).message == "it was ended by signal 11 (Segmentation fault)"
