"""What a report says of a failure, and of a student's usual slips."""

import json

import pytest
from solving import SIGNATURE, first_test, java, needs

from traffic import TrafficError, write_network
from traffic.judge import generate, grade, start

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def test_failures_are_shown_with_a_way_to_repeat_them(cli, solution, one_test):
    path = solution(".py", "def LocateCentre(*_): return 0")
    write_network(generate("line", 21, fans="heavy-last"), one_test / "grader.in.2")
    code, out, _ = cli("grade", path, "--tests", one_test)
    assert code == 1
    assert "it returned city 0; a best city is 1\n    input:\n      2\n      1\n      5\n" in out
    assert f"again: cat {one_test}/grader.in.2" in out
    report = json.loads(cli("grade", path, "--tests", one_test, "--json")[1])
    assert (report["score"], report["subtasks"][0]["verdict"]) == (0, "wrong answer")


def test_only_runs_one_test_and_shows_what_was_printed(cli, solution):
    body = "print('N is', N); print('\\x1b[2J', file=__import__('sys').stderr); return 3"
    path = solution(".py", f"def LocateCentre(N, *_): {body}")
    code, out, _ = cli("grade", path, "--only", "3k")
    assert (code, out.count("test "), "score" in out) == (0, 1, False)
    assert "it printed:\n      N is 5\n      \\x1b[2J\n" in out
    assert cli("grade", path, "--only", "1a")[0] == 1
    assert "there is no test '9z'" in cli("grade", path, "--only", "9z")[2]


def test_a_time_limits_line_gives_n(cli, solution):
    path = solution(".c", "int main() { for (volatile int i = 0;; i = 1); }")
    out = cli("grade", path, "--only", "1k", "--time-limit", 0.3)[1]
    assert "time limit" in out.splitlines()[0] and "N = 1,000" in out.splitlines()[0]


@pytest.mark.parametrize(("slip", "found"), [("N == 4 || N > 20", True), ("N == 21", False)])
def test_a_large_failure_comes_with_the_smallest_found(cli, solution, one_test, slip, found):
    write_network(generate("line", 21), one_test / "grader.in.2")
    body = f"int i = 0; long long all = 0, upto = 0; if ({slip}) return -1;"
    body += (
        "for (int c = 0; c < N; c++) all += P[c]; while (2 * (upto += P[i]) < all) i++; return i;"
    )
    out = cli("grade", solution(".c", f"{SIGNATURE} {{ {body} }}"), "--tests", one_test)[1]
    assert ("it also fails at N = 4:" in out, "input:\n        4\n" in out) == (found, found)
    assert out.endswith("score: 25/100\n")


@pytest.mark.parametrize(
    ("suffix", "text", "said", "unsaid"),
    [
        (".py", "def LocateCentre(N): return 1 / 0\nLocateCentre(input())", "ZeroDiv", "EOFError"),
        (".java", java("main(words);"), "java.lang.StackOverflowError", "--form"),
        (".py", "def LocateCenter(N, P, S, D): return 1", "has 'LocateCenter'", "--form"),
        (".c", "int locate_centre() { return 1; }", "has 'locate_centre'", "--form"),
        (
            ".cpp",
            f"#include <algorithm>\n{SIGNATURE} {{ std::ranges::sort(P, P + N); return typo; }}",
            "typo",
            "has not been declared",
        ),
    ],
)
def test_a_report_points_the_right_way(cli, solution, one_test, suffix, text, said, unsaid):
    out = cli("grade", solution(suffix, text), "--tests", one_test)[1]
    assert said in out and unsaid not in out


def test_a_failing_input_is_printed_once(cli, solution):
    out = cli("grade", solution(".py", "def LocateCentre(N, *_): return N // 2"))[1]
    assert (out.count("input:\n"), out.count("input: as under test 1c")) == (1, 3)


def test_warnings_are_shown_once_and_only_after_a_failure(cli, solution, one_test):
    (one_test / "grader.in.2").write_text("2 5 1 0 1")
    (one_test / "grader.in.3").write_text("2 6 1 0 1")
    unused = "".join(f"int never{each}() {{}}\n" for each in range(9))
    path = solution(".cpp", f"int dfs() {{\n}}\n{unused}{SIGNATURE} {{ return 1; }}")
    passed, failed = cli("grade", path, "--tests", one_test)[1].split("test 2")
    assert "warning" not in passed and failed.count("warning:") == 5
    assert f"\n{path}:2:1: warning: no return statement" in failed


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
    lines = grade(solution(suffix, text)).compiler_message.splitlines()
    assert wanted in lines[1] and ("#define int" in lines[2]) == ("#define int" in text)


def test_in_c_a_wrong_signature_links_and_is_named_after_a_failure(solution, one_test):
    path = solution(".c", f"#define int long long\n{SIGNATURE} {{ return P[1] > P[0]; }}")
    assert SIGNATURE in first_test(path, one_test).message
    path = solution(".c", f"{SIGNATURE} {{ return 0; }}")
    assert SIGNATURE not in first_test(path, one_test).message


def test_a_wrong_city_is_shown_its_busiest_road(solution):
    report = grade(solution(".py", "def LocateCentre(*_): return 2"), only="3j")
    assert report.subtasks[2].tests[0].message.splitlines() == [
        "city 2 gives 40; city 3 gives 30",
        "with the arena in city 2, the busiest road is 3-2, with 40 fans",
        "with the arena in city 3, the busiest road is 3-2, with 30 fans",
    ]


def test_another_fault_is_not_put_down_to_the_signature(solution):
    for body in ("return 1", "int helper(); return helper();"):
        message = grade(solution(".cpp", f"{SIGNATURE} {{ {body} }}")).compiler_message
        assert "error" in message and "must be declared" not in message


def test_a_small_failure_has_its_input_and_no_command(solution, one_test):
    test = first_test(solution(".py", "print(0)"), one_test)
    assert (test.input, test.command) == ("2\n1\n5\n0 1\n", None)


@pytest.mark.parametrize(("language", "suffix"), [("cpp", ".cpp"), ("python", ".py")])
def test_the_sample_grader_is_sent_to_the_students_own_file(cli, tmp_path, language, suffix):
    start(tmp_path / "task", language)
    code, out, error = cli("grade", f"task/grader{suffix}")
    assert (code, out.splitlines()[-1]) == (1, "score: 0/100") and f"task/traffic{suffix}" in error
    with pytest.raises(TrafficError, match=f"traffic-centre grade .*task/traffic{suffix}"):
        grade(tmp_path / f"task/grader{suffix}")


def test_so_is_another_grader_but_not_one_with_a_solution_in_it(solution, one_test, tmp_path):
    start(tmp_path, "c")
    with open(grader := tmp_path / "grader.c", "a") as file:
        file.write(f"{SIGNATURE} {{ return 1; }}")
    assert grade(grader, tests=one_test).score == 25
    grader.write_text("int main() { return LocateCentre(1, 0, 0, 0); }")
    assert grade(grader).compiler_message.endswith(f"grade {tmp_path / 'traffic.c'}")


FREOPEN = 'freopen("traffic.in", "r", stdin);'


@pytest.mark.parametrize(
    ("suffix", "text", "told"),
    [
        (".c", f"#include <stdio.h>\nint main() {{ {FREOPEN} }}", True),
        (".cpp", '#include <fstream>\nint main() { std::ifstream in("traffic.in"); }', True),
        (".py", "print(open('traffic.in').read())", True),
        (".pas", "begin Assign(input, 'traffic.in'); reset(input) end.", True),
        (".java", "import java.io.*;" + java('new File("traffic.in");'), True),
        (".c", f"#include <stdio.h>\nint main() {{\n#ifndef EVAL\n{FREOPEN}\n#endif\n}}", False),
        (".py", "# open('traffic.in')\nopen(0, 'rb'), open('/dev/stdin')", False),
    ],
)
def test_one_that_opens_a_file_is_told_of_standard_input(solution, one_test, suffix, text, told):
    message = first_test(solution(suffix, text), one_test).message
    assert ("the input comes on standard input" in message) == told


def test_a_function_that_prints_its_answer_is_told_just_that(cli, solution, one_test):
    path = solution(".py", "def LocateCentre(N, P, S, D):\n    print(1)")
    out = cli("run", path, one_test / "grader.in.1")[1]
    assert out.splitlines()[-1].strip().endswith("It must return the city, and not print it")


def test_a_crash_in_java_names_its_variable_and_its_file(cli, tmp_path, one_test):
    needs(".java")
    (tmp_path / "A.java").write_text(java("B.go();"))
    (tmp_path / "B.java").write_text(
        "class B { static void go() { int[] sums = null;\nsums[0] = 1; } }"
    )
    out = cli("run", "A.java", one_test / "grader.in.1")[1]
    assert "\nB.java:2:1: error: " in out and '"sums" is null' in out
