"""A failure is shown at the student's own line."""

import os
import re
import shutil

import pytest
from solving import SIGNATURE, first_test, java

from traffic import write_network
from traffic.judge import _checked, generate, grade, start

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
VECTOR = "#include <vector>\n"
UNIT = """unit traffic; interface %s
function LocateCentre(N: longint; P, S, D: array of longint): longint; implementation
var a: array[0..1] of longint; b: array of longint; x: longint;
function LocateCentre(N: longint; P, S, D: array of longint): longint; begin
%s
LocateCentre := 0 end; end."""


@pytest.mark.parametrize(
    ("suffix", "head", "slip", "words"),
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
def test_a_slip_is_named_at_its_line(solution, one_test, suffix, head, slip, words):
    text = f"{head}\n{SIGNATURE} {{\n\t{slip}\nreturn 0; }}"
    line = head.count("\n") + 3
    message = first_test(solution(suffix, text), one_test).message
    assert f"traffic{suffix}:{line}:" in message and words in message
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
    assert "traffic.pas:5:1: error: " in message and words in message and f"5 | {slip}" in message


def test_a_whole_program_is_checked_on_the_smallest_input_that_fails(solution, one_test):
    write_network(generate("line", 500), one_test / "grader.in.1")
    text = '#include <stdio.h>\nint n, a[4];\nint main() { scanf("%d", &n);\na[n] = 1; /* \x1b */\n'
    text += 'if (n >= 4) return 1; for (int i = 0; i < n; i++) scanf("%d", a + i);\n'
    text += "int all = a[0] + a[1] + a[2], i = 0; long long upto = 0;\n"
    text += 'while (2 * (upto += a[i]) < all) i++; printf("%d", i); }'
    message = first_test(solution(".c", text), one_test).message
    assert "at N = 4, stopped here:\n" in message
    assert "traffic.c:4:2: error: index 4 is outside" in message
    assert "4 | a[n] = 1; /* \\x1b */" in message


def test_a_later_failure_is_checked_if_the_first_shows_nothing(solution, one_test):
    (one_test / "grader.in.2").write_text("3 1 5 1 0 1 1 2")
    (one_test / "grader.in.3").write_text("3 1 6 1 0 1 1 2")
    report = grade(
        solution(".c", f"int a[3]; {SIGNATURE} {{ a[N] = 1; return 0; }}"), tests=one_test
    )
    told = ["traffic.c:1:" in subtask.tests[0].message for subtask in report.subtasks[:3]]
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


BIG = "for (int i = 0; i < N; i++) a[i][i] = 1; return a[1][P[0]];"


@pytest.mark.parametrize(
    ("suffix", "text", "words", "line"),
    [
        (".c", f"{SIGNATURE} {{\nint all;\nreturn all + N; }}", "uninitialized", 3),
        (
            ".c",
            f"int f(int x) {{ if (x > 9) return 1;\n}} {SIGNATURE} {{ return f(N) * 2; }}",
            "non-void",
            2,
        ),
        (".c", f"{SIGNATURE} {{\nvolatile int a[10000][10000];\n{BIG} }}", "array is too large", 2),
        (".cpp", f"{VECTOR}{SIGNATURE} {{\nreturn std::vector<int>(-N)[0]; }}", "negative", 3),
        (".pas", UNIT % ("", "for x := 1 to N do N := N + P[x];"), "count from 0", 5),
        (".pas", UNIT % ("", "x := trunc(N / x);"), "divided by zero", 5),
        (".pas", UNIT % ("", "x := trunc(sqrt(x - N));"), "has no result", 5),
        (".py", "def LocateCentre(*a):\n  return LocateCentre(*a)", "its depth is what takes", 2),
        (".py", "def LocateCentre(N, P, S, D):\n  return S[N]", "IndexError", 2),
        (".java", java("\nmain(words);"), "recursion does not end", 2),
    ],
)
def test_a_report_is_short_and_ends_with_the_cause_and_the_line(
    cli, solution, tmp_path, suffix, text, words, line
):
    start(tmp_path, "c" if suffix == ".py" else "python")
    path = solution(suffix, text)
    lines = cli("run", path)[1].splitlines()
    assert len(lines) <= 25 and words in lines[-2], lines
    assert lines[-1].strip() == f"{line} | {text.splitlines()[line - 1].strip()}"


def test_a_local_array_that_grows_with_n_is_too_large_only_on_a_large_test(solution, one_test):
    write_network(generate("line", 30_000), one_test / "grader.in.2")
    text = f"{SIGNATURE} {{\nvolatile int a[N][N]; a[0][0] = 1; return a[0][0]; }}"
    message = grade(solution(".c", text), tests=one_test).subtasks[1].tests[0].message
    assert re.search(r"traffic.c:2:\d+: error: a local array is too large", message)


def test_a_huge_array_is_not_put_down_to_the_signature(solution):
    text = f"int b[9], a[1000000][1000000], c[9];\n{SIGNATURE} {{ b[N] = c[N]++; {BIG} }}"
    message = grade(solution(".cpp", text)).compiler_message
    assert "traffic.cpp:1:1: error: an array is too large" in message and "declared" not in message


def test_much_memory_without_recursion_is_not_put_down_to_it(solution, one_test):
    path = solution(".py", "def LocateCentre(*_): return len([0] * 10**8)")
    assert "depth" not in first_test(path, one_test).message


def test_warnings_about_style_are_left_out(solution, one_test):
    text = f"{SIGNATURE} {{ int spare; for (unsigned i = 0; i < N; i++); return 0; }}"
    assert "warning" not in first_test(solution(".cpp", text), one_test).message


def test_a_failure_on_twenty_cities_that_prints_much_fits_too(cli, solution, one_test):
    write_network(generate("line", 20, fans="heavy-last"), one_test / "grader.in.1")
    path = solution(".py", "def LocateCentre(*_): print(*range(99), sep='\\n'); return 0")
    lines = cli("run", path, one_test / "grader.in.1")[1].splitlines()
    title = next(at for at, line in enumerate(lines) if "input, with its lines joined" in line)
    given = " ".join(lines[title + 1 :][:3])
    assert len(lines) <= 25 and given.split() == (one_test / "grader.in.1").read_text().split()
