"""What a report says of a student's usual slips."""

import contextlib

import pytest
from solving import SIGNATURE

from traffic import write_network
from traffic.judge import _compiler, _native, generate, grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def first_test(path, tests, **options):
    return grade(path, tests=tests, **options).subtasks[0].tests[0]


@pytest.mark.parametrize(
    ("body", "verdict", "said"),
    [
        ("print(1 // 0)", "runtime error", "ZeroDivisionError"),
        ("print(0); print(1 // 0)", "runtime error", "line 2, in main"),
        ("print(1); print(1 // 0)", "accepted", "the best"),
        ("print(bytes(10**17))", "memory limit", "more memory"),
    ],
)
def test_an_error_in_a_python_thread(solution, one_test, body, verdict, said):
    text = f"import threading\ndef main(): {body}\nthreading.Thread(target=main).start()"
    test = first_test(solution(".py", text), one_test)
    assert test.verdict == verdict and said in test.message


def test_too_much_memory_on_a_tiny_test_is_put_down_to_recursion(solution, one_test):
    write_network(generate("line", 21), one_test / "grader.in.2")
    body = "volatile int a[99]; a[0] = 1; return LocateCentre(N, P, S, D) + a[0];"
    report = grade(solution(".c", f"{SIGNATURE} {{ {body} }}"), tests=one_test, memory_limit=32)
    tiny, larger = (subtask.tests[0].message for subtask in report.subtasks[:2])
    assert larger == "it used more than 32 MB"
    assert tiny.startswith(larger) and "usually recursion or a loop without end" in tiny


def test_warnings_are_shown_once_and_only_after_a_failure(cli, solution, one_test):
    (one_test / "grader.in.2").write_text("2 5 1 0 1")
    (one_test / "grader.in.3").write_text("2 6 1 0 1")
    unused = "".join(f"int never{each}() {{}}\n" for each in range(9))
    path = solution(".cpp", f"int dfs() {{\n}}\n{unused}{SIGNATURE} {{ return 1; }}")
    passed, failed = cli("grade", path, "--tests", one_test)[1].split("test 2")
    assert "warning" not in passed and failed.count("warning") == 5
    assert "\n    traffic.cpp:2:1: warning: no return statement" in failed


@pytest.mark.parametrize(
    ("suffix", "text", "wanted"),
    [
        (".cpp", f"#define int long long\n{SIGNATURE} {{ return 1; }}", SIGNATURE),
        (".cpp", "int LocateCentre(int N, int P[]) { return 1; }", SIGNATURE),
        (".cpp", f'#include "traffic.h"\nlong {SIGNATURE} {{ return 1; }}', SIGNATURE),
        (".c", '#include "grader.h"\nint LocateCentre(int N) { return 1; }', SIGNATURE),
        (".pas", "unit traffic; interface implementation end.", "function LocateCentre(N: "),
    ],
)
def test_a_wrong_signature_is_told_the_right_one_first(solution, suffix, text, wanted):
    assert wanted in grade(solution(suffix, text)).compiler_message.splitlines()[1]


def test_in_c_a_wrong_signature_links_and_is_named_after_a_failure(solution, one_test):
    path = solution(".c", f"#define int long long\n{SIGNATURE} {{ return P[1] > P[0]; }}")
    assert SIGNATURE in first_test(path, one_test).message
    path = solution(".c", f"{SIGNATURE} {{ return 0; }}")
    assert first_test(path, one_test).message == "city 0 gives 5; city 1 gives 1"


def test_another_fault_is_not_put_down_to_the_signature(solution):
    for body in ("return 1", "int helper(); return helper();"):
        message = grade(solution(".cpp", f"{SIGNATURE} {{ {body} }}")).compiler_message
        assert "error" in message and "must have" not in message


@pytest.mark.parametrize(
    ("text", "compiles"),
    [
        ("int main() {}", 1),
        ("int other() { return 1; }", 1),
        ("int main() { return 1 }", 3),
        ("int main() { return 1 } // ONLINE_JUDGE", 4),
    ],
)
def test_a_file_is_compiled_once_for_each_standard(solution, tmp_path, monkeypatch, text, compiles):
    commands, run_tool = [], _compiler.run_tool
    monkeypatch.setattr(_compiler, "run_tool", lambda *a: commands.append(a[0]) or run_tool(*a))
    path = solution(".cpp", text)
    with contextlib.suppress(_compiler.CompileError):
        _native.build(path, tmp_path, None, 1, 64)
    assert sum(str(path) in command for command in commands) == compiles
