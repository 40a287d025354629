"""The verdict for each way in which a solution can end."""

import sys

import pytest
from solving import SIGNATURE, first_test

from traffic import write_network
from traffic.judge import generate, grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


@pytest.mark.parametrize(
    ("body", "verdict", "message"),
    [
        ("return 1;", "accepted", "the best"),
        ("return 0;", "wrong answer", "city 0 gives 5; city 1 gives 1"),
        ("return -7;", "wrong answer", "not among"),
        ("for (volatile int i = 0;; i = 1);", "time limit", ""),
        ("sleep(1000);", "time limit", "had not ended"),
        ('for (;;) puts("x"), fputs("y", stderr);', "time limit", ""),
        ("for (;;) *(volatile char *)malloc(4096) = 1;", "memory limit", "64 MB"),
        (
            "volatile int a[99]; a[0] = 1; return LocateCentre(N, P, S, D) + a[0];",
            "memory limit",
            "",
        ),
        ("return *(volatile int *)0;", "runtime error", "Segmentation fault"),
        ('puts("1"); exit(0);', "runtime error", "before LocateCentre returned"),
        (r'fputs("\033[2J", stderr); exit(3);', "runtime error", "code 3\n\\x1b[2J"),
    ],
)
def test_verdicts(solution, one_test, body, verdict, message):
    headers = "".join(f"#include <{name}.h>\n" for name in ("stdio", "stdlib", "unistd"))
    path = solution(".c", f"{headers}{SIGNATURE} {{ {body} }}")
    (test,) = grade(path, tests=one_test, time_limit=1, memory_limit=64).subtasks[0].tests
    assert test.verdict == verdict
    assert message in test.message


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("print('debug'); return int(type(P) is type(S) is type(D) is list)", "accepted"),
        ("return LocateCentre(N + 1, P, S, D) if N < 10**6 else 1", "accepted"),
        ("return 1.0", "wrong answer"),
        ("pass", "wrong answer"),
        ("return 1 // 0", "runtime error"),
        ("return len(bytes(10**17))", "memory limit"),
    ],
)
def test_python_verdicts(solution, one_test, body, verdict):
    path = solution(".py", f"def LocateCentre(N, P, S, D): {body}")
    assert grade(path, tests=one_test).subtasks[0].verdict == verdict
    assert not (path.parent / "__pycache__").exists()


@pytest.mark.parametrize(
    ("body", "verdict", "said"),
    [
        ("print(1 // 0)", "runtime error", "ZeroDivisionError"),
        ("print(0); print(1 // 0)", "runtime error", "traffic.py:2:1: error: ZeroDivision"),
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


def test_a_commands_children_keep_to_the_memory_limit(one_test):
    hog = "import time; held = b'x' * 2**27; time.sleep(99)"
    command = ["sh", "-c", '"$0" -c "$1"; echo 1', sys.executable, hog]
    assert (
        grade(command=command, tests=one_test, memory_limit=64).subtasks[0].verdict
        == "memory limit"
    )


def test_a_long_error_is_cut_to_its_start_and_its_end(solution, one_test):
    text = "import sys; print(*range(30), sep='\\n', file=sys.stderr); sys.exit(1)"
    lines = first_test(solution(".py", text), one_test).message.splitlines()
    assert lines == ["it exited with code 1", "0", "1", "2", "...", *map(str, range(22, 30))]


@pytest.mark.parametrize(
    ("suffix", "text", "verdict"),
    [
        (".pas", "var a: array of int64; begin SetLength(a, 1 shl 50) end.", "memory limit"),
        (".pas", "uses SysUtils; var p: pointer; begin GetMem(p, 1 shl 50) end.", "memory limit"),
        (".c", "int main() { return 203; }", "runtime error"),
    ],
)
def test_pascal_that_runs_out_of_heap(solution, one_test, suffix, text, verdict):
    assert first_test(solution(suffix, text), one_test).verdict == verdict
