"""Tests in a folder, as people keep them."""

import pytest
from solving import DEFINED

from traffic import TrafficError, TrafficWarning
from traffic.judge import grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
LINE, TREE = "2 1 5 0 1", "2 1 5 1 0"


@pytest.mark.parametrize(
    ("files", "names"),
    [
        ({"1.in": LINE, "1.out": "1", "2.in": TREE}, [["1"], ["1"], ["1", "2"], ["1", "2"]]),
        ({"Subtask3-data/grader.in.1": TREE}, [[], [], ["Subtask3-data/1"], []]),
        ({"a/grader.in.2b": LINE, "a/.hidden/1.in": "", "a/._1.in": ""}, [[], ["a/2b"], [], []]),
        ({"grader.in.1": TREE, "grader.in.10": TREE}, [[], [], ["1", "10"], ["1", "10"]]),
    ],
)
def test_folders_as_people_have_them(solution, tmp_path, files, names):
    for name, text in files.items():
        (tmp_path / "t" / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / "t" / name).write_text(text)
    report = grade(solution(".py", DEFINED), tests=tmp_path / "t")
    assert [[test.name for test in subtask.tests] for subtask in report.subtasks] == names


def test_an_answer_of_any_name_is_checked_and_a_stray_input_is_named(solution, one_test):
    (one_test / "mine.in").write_text(LINE)
    (one_test / "mine.ans").write_text("0")
    with pytest.warns(TrafficWarning, match="mine.in is not used"):
        assert grade(solution(".py", DEFINED), tests=one_test).score == 25
    (one_test / "grader.in.1").unlink()
    with pytest.raises(TrafficError, match=r"mine\.ans is not a best city"):
        grade(solution(".py", DEFINED), tests=one_test)


def test_a_test_of_every_subtask_is_listed_once_and_counted(cli, solution, tmp_path):
    (tmp_path / "t").mkdir()
    (tmp_path / "t/only.in").write_text(LINE)
    out = cli("grade", solution(".py", DEFINED), "--tests", "t")[1]
    assert out.count("test only") == 1 and "the score rests on 1 test in t\n" in out
    assert out.endswith("score: 100/100\n")


def test_one_file_of_tests_is_sent_to_run(cli, solution, tmp_path):
    (tmp_path / "my test").write_text(LINE)
    error = cli("grade", solution(".py", DEFINED), "--tests", "my test")[2]
    assert error.endswith("traffic-centre run SOLUTION 'my test'\n")
