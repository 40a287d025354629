"""Whole solutions get the score that they deserve."""

from pathlib import Path

import pytest
from solving import SOLUTIONS, needs

from traffic import TrafficError, write_network
from traffic.judge import generate, grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


@pytest.mark.parametrize("name", ["habits.c", "recursive.pas", "Recursive.java", "lists.py"])
def test_right_solutions_score_100(name):
    # The time limit is lifted, since how fast the machine is today is not what we test.
    needs(Path(name).suffix)
    assert grade(SOLUTIONS / name, time_limit=60).score == 100


def test_the_python_example_scores_100(cli, examples):
    # The README grades the one in C++, and test_docs.py runs that.
    code, out, _ = cli("grade", examples / "solutions" / "traffic.py")
    assert (code, out.splitlines()[-1]) == (0, "score: 100/100")


@pytest.mark.parametrize(
    ("mistake", "points"),
    [
        ("LINE_ONLY", [25, 25, 0, 0]),
        ("SOURCE_IS_PARENT", [25, 25, 0, 0]),
        ("QUADRATIC", [25, 0, 25, 0]),
        ("ONE_SHORT 1000000", [25, 0, 25, 0]),
        ("ONE_SHORT 1000", [0, 0, 0, 0]),
        ("IGNORE_FANS", [0, 0, 0, 0]),
        ("FORGET_ROOT_SIDE", [0, 0, 0, 0]),
        ("SMALL_MINIMUM", [0, 0, 0, 0]),
        ("DOUBLE_IN_32_BITS", [0, 0, 0, 0]),
        ("SINGLE_PRECISION", [0, 0, 0, 0]),
        ("NO_SINGLE_CITY", [0, 0, 0, 0]),
        ("NO_PAIR", [0, 0, 0, 0]),
        ("SKIP_FIRST", [0, 0, 0, 0]),
        ("SKIP_LAST", [0, 0, 0, 0]),
    ],
)
def test_each_mistake_gets_its_score(solution, monkeypatch, mistake, points):
    monkeypatch.setattr("traffic.judge._grade._smaller", lambda *_: None)  # it changes no score
    path = solution(".cpp", f"#define {mistake}\n" + (SOLUTIONS / "mistakes.cpp").read_text())
    report = grade(path, time_limit=2 if mistake == "QUADRATIC" else 10)
    assert report.compiler_message == ""
    assert [subtask.points for subtask in report.subtasks] == points


@pytest.mark.parametrize("name", ["mistakes.cpp", "habits.c"])
def test_cpp_with_no_mistake_passes_a_million_deep(solution, one_test, name):
    write_network(generate("line", 10**6), one_test / "grader.in.2")
    report = grade(solution(".cpp", (SOLUTIONS / name).read_text()), tests=one_test)
    assert [s.verdict for s in report.subtasks] == ["accepted"] * 2 + ["no tests"] * 2
    tiny, deep = (subtask.tests[0].megabytes for subtask in report.subtasks[:2])
    assert tiny < 32 < deep  # the solution's own memory; this process holds far more


def test_the_contests_samples_are_a_folder_of_tests(public_data, examples):
    assert grade(examples / "solutions" / "traffic.py", tests=public_data / "ioi").score == 75


def test_a_shared_input_runs_once(one_test, tmp_path):
    for subtask in "234":
        (one_test / f"grader.in.{subtask}").write_text("2\n1\n5\n0 1\n")
    log = tmp_path / "log"
    command = ["sh", "-c", 'printf x >>"$0"; echo 1', log]
    assert (grade(command=command, tests=one_test).score, log.read_text()) == (100, "x")


def test_what_is_not_the_solutions_fault_is_an_error(solution, one_test, monkeypatch):
    path = solution(".py", "def LocateCentre(*_): return 1")
    (one_test / "grader.expect.1").write_text("0")
    with pytest.raises(TrafficError, match=r"grader\.expect\.1 is not a best city"):
        grade(path, tests=one_test)
    (one_test / "grader.in.1").write_text("2 1 5 1 0")
    with pytest.raises(TrafficError, match="breaks the rules"):
        grade(path, tests=one_test)
    monkeypatch.setenv("PATH", "")
    with pytest.raises(TrafficError, match="fp-compiler"):
        grade(path.rename(path.with_suffix(".pas")))


def test_a_command_does_not_go_with_the_form_function():
    with pytest.raises(TrafficError, match="a command is run as a whole program"):
        grade(command="true", form="function")
