"""What a report says of a student's usual slips."""

import pytest
from solving import SIGNATURE

from traffic import write_network
from traffic.judge import generate, grade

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
