"""The command run."""

import pytest
from solving import DEFINED, SIGNATURE

from traffic.judge import start

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def test_with_no_input_it_runs_every_sample_beside_the_solution(cli, tmp_path):
    start(tmp_path / "task", "python")
    (tmp_path / "task/traffic.py").write_text("def LocateCentre(N, *_): print('N', N); return 3")
    code, out, _ = cli("run", "task/traffic.py")
    verdicts = [line.split()[1:3] for line in out.splitlines() if line.startswith("test ")]
    assert verdicts == [
        ["task/grader.in.1", "wrong"],
        ["task/grader.in.2", "wrong"],
        ["task/grader.in.3", "wrong"],
        ["task/grader.in.3a", "accepted"],
    ]
    assert out.endswith("    it returned city 3\n    it printed:\n      N 5\n")
    assert (code, "score" in out) == (1, False)


def test_files_and_standard_input_may_stand_among_the_options(cli, solution, one_test):
    path = solution(".c", f"{SIGNATURE} {{ return 1; }}")
    words = [path, "--time-limit", 1, one_test / "grader.in.1", "--form", "function", "-"]
    code, out, _ = cli("run", *words, stdin=b"3 1 9 1 2 1 0 1")
    assert (code, out.count("accepted"), out.count("it printed nothing")) == (0, 2, 2)


def test_a_compile_error_is_shown(cli, solution):
    code, out, _ = cli("run", solution(".c", "typo"), "-", stdin=b"1 1")
    assert (code, out.splitlines()[-1]) == (1, "compile error")


@pytest.mark.parametrize(
    ("inputs", "given", "cause"),
    [
        ([], b"", "there is no grader.in.* file beside"),
        (["-"], b"2 0 1 0 1", "city 0 has no fans"),
        (["-"], b"3 1 1 1 0 1 1 0", "repeats road 0"),
        (["none.txt"], b"", "none.txt: No such file"),
    ],
)
def test_a_bad_input_is_no_verdict(cli, solution, inputs, given, cause):
    code, out, error = cli("run", solution(".py", DEFINED), *inputs, stdin=given)
    assert (code, out) == (1, "") and cause in error


def test_a_test_that_counts_from_1_is_offered_no_option_that_is_not_there(cli, solution, one_test):
    (test := one_test / "grader.in.1").write_text("2 1 5 1 2")
    path = solution(".py", DEFINED)
    for words in (["run", path, test], ["grade", path, "--tests", one_test], ["validate", test]):
        assert cli(*words)[2].endswith("are 0 to 1. In the contest, cities count from 0.\n")
