import json
import os
import resource
import shlex
import signal
import subprocess
import sys
import time
import types
from pathlib import Path

import pytest
from solving import DEFINED, SIGNATURE, SOLUTIONS, java, needs

from traffic import TrafficError, TrafficWarning, write_network
from traffic.judge import _supervisor, generate, grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def running(process):
    try:
        os.kill(process, 0)
    except ProcessLookupError:
        return False
    return True


@pytest.mark.parametrize("name", ["habits.c", "recursive.pas", "Recursive.java", "lists.py"])
def test_right_solutions_score_100(name):
    needs(Path(name).suffix)
    assert grade(SOLUTIONS / name).score == 100


@pytest.mark.parametrize("name", ["traffic.py", "traffic.cpp"])
def test_the_examples_score_100(cli, examples, name):
    needs(Path(name).suffix)
    code, out, _ = cli("grade", examples / "solutions" / name)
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
def test_each_mistake_gets_its_score(solution, mistake, points):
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


@pytest.mark.parametrize("suffix", [".c", ".cpp", ".java", ".pas", ".py"])
def test_a_compile_error_has_the_compilers_message(solution, suffix):
    report = grade(solution(suffix, "this is ) no program"))
    assert {subtask.verdict for subtask in report.subtasks} == {"compile error"}
    assert f"traffic{suffix}" in report.compiler_message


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


def test_failures_are_shown_with_a_way_to_repeat_them(cli, solution, one_test):
    path = solution(".py", "def LocateCentre(*_): return 0")
    write_network(generate("line", 21, fans="heavy-last"), one_test / "grader.in.2")
    code, out, _ = cli("grade", path, "--tests", one_test)
    assert code == 1
    assert "it returned city 0; a best city is 1\n    input:\n      2\n      1\n      5\n" in out
    assert f"again: cat {one_test}/grader.in.2" in out
    report = json.loads(cli("grade", path, "--tests", one_test, "--json")[1])
    assert (report["score"], report["subtasks"][0]["verdict"]) == (0, "wrong answer")


@pytest.mark.parametrize("ending", [None, signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_no_process_or_file_outlives_the_run(solution, one_test, tmp_path, ending):
    note, scratch = tmp_path / "child", tmp_path / "scratch"
    scratch.mkdir()
    path = solution(
        ".py",
        f"""
import os, subprocess, time
def LocateCentre(*_):
    child = subprocess.Popen(["sleep", "600"], start_new_session=True)
    os.symlink(str(child.pid), {str(note)!r})
    time.sleep({600 if ending else 0})
    return 1
""",
    )
    command = [sys.executable, "-m", "traffic", "grade", path, "--tests", one_test]

    def heed_hang_ups():  # under nohup, the command would rightly ignore them
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    env = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, env=env, preexec_fn=heed_hang_ups) as judge:
        while not note.is_symlink() and judge.poll() is None:
            time.sleep(0.01)
        if ending:
            judge.send_signal(ending)
    assert judge.returncode == (130 if ending else 1)
    assert not running(int(os.readlink(note)))
    assert os.listdir(scratch) == []


def test_the_contests_samples_are_a_folder_of_tests(public_data, examples):
    assert grade(examples / "solutions" / "traffic.py", tests=public_data / "ioi").score == 75


READ = "import sys\nN, *rest = map(int, sys.stdin.read().split())\n"
PAIR = 'int n, a, b; scanf("%d %d %d", &n, &a, &b);'
LOCAL = '#ifndef EVAL\n#include "local.h"\n#endif\n'


@pytest.mark.parametrize(
    ("suffix", "text", "form", "verdict"),
    [
        (
            ".c",
            f'#include <stdio.h>\nint main() {{ {PAIR} printf("%d", b > a); }}',
            "program",
            "accepted",
        ),
        (".c", f"{SIGNATURE} {{ return 1; }} int main() {{ return 9; }}", "function", "accepted"),
        (".c", 'int main() { puts("1 and more"); }', "program", "wrong answer"),
        (".c", 'int main() { for (;;) puts("1"); }', "program", "wrong answer"),
        (".c", 'int main() { puts("1"); return 2; }', "program", "runtime error"),
        (".c", '#ifdef ONLINE_JUDGE\nint main() { puts("1"); }\n#endif', "program", "accepted"),
        (
            ".cpp",
            "#include <cstdio>\nint LocateCentre(int a, int b) { return b > a; }\n"
            f'int main() {{ {PAIR} printf("%d", LocateCentre(a, b)); }}',
            "program",
            "accepted",
        ),
        (
            ".cpp",
            "#include <vector>\nusing namespace std;\nint size[9], data = 1;\n"
            f"{SIGNATURE} {{ return size[0] + data; }}",
            "function",
            "accepted",
        ),
        (".pas", "var n, a: longint; begin read(n, a); writeln(n - a) end.", "program", "accepted"),
        (".pas", "unit traffic; interface implementation end.", None, "compile error"),
        (".py", READ + "print(N - 1)", "program", "accepted"),
        (".py", "if __name__ == '__main__': print(int(input()) - 1)", "program", "accepted"),
        (".py", DEFINED + READ + "print(LocateCentre(N, 0, 0, 0))", "program", "accepted"),
        (".py", "def LocateCentre(): return 1\nprint(LocateCentre())", "program", "accepted"),
        (".py", DEFINED + "import sys\nif sys.stdin.read(): print(0)", "function", "accepted"),
        (".py", "from traffic import *", "function", "accepted"),
        (".py", DEFINED + "1 / 0", "function", "runtime error"),
        (".py", "print(1 / 0)", "program", "runtime error"),
        (".py", DEFINED + "print('N is', input()); print(1)", "program", "wrong answer"),
        (".cpp", f"{LOCAL}{SIGNATURE} {{ return 1; }}", "function", "accepted"),
        (".c", f"{LOCAL}{SIGNATURE} {{ return 1; }} int main() {{}}", "function", "accepted"),
        (
            ".c",
            f'{LOCAL}{SIGNATURE} {{ return 0; }} int main() {{ puts("1"); }}',
            "program",
            "accepted",
        ),
        (
            ".c",
            f"{SIGNATURE} {{\n#ifndef ONLINE_JUDGE\nreturn 0;\n#endif\nreturn 1; }}",
            "function",
            "accepted",
        ),
        (".c", f"#ifndef EVAL\n{SIGNATURE} {{ return 1; }}\n#endif", "function", "accepted"),
        (".C", f"#include <vector>\n{SIGNATURE} {{ return 1; }}", "function", "accepted"),
        (".C", f"int class = 1; {SIGNATURE} {{ return class; }}", "function", "accepted"),
        (".c++", f"{SIGNATURE} {{ return 1; }}", "function", "accepted"),
        (".pp", "begin writeln({$ifdef EVAL} 1 {$else} 0 {$endif}) end.", "program", "accepted"),
        (".java", java("System.out.println(1); // é"), "program", "accepted"),
        (".java", "package a.b; " + java("System.out.println(1);"), "program", "accepted"),
        (".java", java("long[] all = new long[1 << 26];"), "program", "memory limit"),
        (".java", java("new Thread(() -> words[0].trim()).start();"), "program", "runtime error"),
        (".java", "class Main {}", None, "compile error"),
    ],
)
def test_each_file_is_graded_in_its_own_form(solution, one_test, suffix, text, form, verdict):
    report = grade(solution(suffix, text), tests=one_test, time_limit=2)
    assert (report.form, report.subtasks[0].verdict) == (form, verdict), report


def test_a_file_in_neither_form_is_told_of_both(solution):
    message = grade(solution(".c", "int locate_centre() { return 1; }")).compiler_message
    assert "LocateCentre" in message and "as a whole program" in message and "main" in message


def test_a_command_runs_from_the_users_folder_with_no_shell(cli, tmp_path, one_test):
    (tmp_path / "my file.py").write_text(
        "import sys; print(int(sys.argv[1:] == ['$HOME', ';', '*']))"
    )
    command = f"{shlex.quote(sys.executable)} 'my file.py' $HOME ; *"
    out = cli("grade", "--command", command, "--tests", one_test)[1]
    assert "graded as a whole program" in out and "score: 25/100" in out
    for wrong in ("no-such-program", "", "a 'b"):
        assert cli("grade", "--command", wrong)[:2] == (1, "")
    assert cli("grade")[0] == cli("grade", "a.py", "--command", "true")[0] == 2


def test_a_commands_children_keep_to_the_memory_limit(one_test):
    hog = "import time; held = b'x' * 2**27; time.sleep(99)"
    command = ["sh", "-c", '"$0" -c "$1"; echo 1', sys.executable, hog]
    assert (
        grade(command=command, tests=one_test, memory_limit=64).subtasks[0].verdict
        == "memory limit"
    )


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


def test_a_shared_input_runs_once(solution, one_test, tmp_path):
    for subtask in "234":
        (one_test / f"grader.in.{subtask}").write_text("2\n1\n5\n0 1\n")
    log = tmp_path / "log"
    path = solution(".py", f"def LocateCentre(*_): return open({str(log)!r}, 'a').write('x')")
    assert (grade(path, tests=one_test).score, log.read_text()) == (100, "x")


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


def test_the_form_can_be_given_and_a_failure_says_so(cli, solution, one_test):
    text = f"#include <stdio.h>\nint one = 1, *best; {SIGNATURE} {{ return *best; }}"
    text += 'int main() { best = &one; printf("%d", LocateCentre(0, 0, 0, 0)); }'
    path = solution(".c", text)
    assert "pass --form program" in cli("grade", path, "--tests", one_test)[1]
    assert "--form" not in cli("grade", path, "--tests", one_test, "--form", "function")[1]
    assert grade(path, tests=one_test, form="program").score == 25
    for wrong in ({"command": "true", "form": "function"}, {"solution": path, "form": "unit"}):
        with pytest.raises(TrafficError, match="the form is"):
            grade(**wrong)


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


def test_the_stack_is_a_whole_number_of_pages(solution, one_test):
    text = (
        "from resource import RLIMIT_STACK, getpagesize, getrlimit\n"
        "def LocateCentre(N, P, S, D): return 1 + getrlimit(RLIMIT_STACK)[0] % getpagesize()"
    )
    (test,) = grade(solution(".py", text), tests=one_test).subtasks[0].tests
    assert test.city == 1


@pytest.mark.parametrize(
    ("script", "cause"), [("echo Cannot fork >&2", "^Cannot fork$"), ("exit 3", "with status 3$")]
)
def test_a_shell_that_cannot_start_the_solution_says_why(monkeypatch, script, cause):
    popen = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda _, **how: popen(["sh", "-c", script], **how))
    monkeypatch.setattr(_supervisor, "adopt_orphans", lambda: False)
    with pytest.raises(SystemExit, match=cause):
        _supervisor.start(["true"], 1, 2**28)


def test_a_short_stack_is_the_machines_fault(cli, solution, one_test):
    def short_stack():
        resource.setrlimit(resource.RLIMIT_STACK, (2**23, 2**23))

    write_network(generate("line", 10**6), one_test / "grader.in.2")
    deep = solution(".c", (SOLUTIONS / "habits.c").read_text())
    code, out, error = cli("grade", deep, "--tests", one_test, preexec_fn=short_stack)
    assert (code, "score" in out, "`ulimit -s`, which allows 8 MB" in error) == (1, False, True)


@pytest.mark.parametrize(
    ("state", "text", "cause"),
    [
        ({"f_flag": os.ST_NOEXEC}, f"{SIGNATURE} {{ return 1; }}", "mounted noexec"),
        ({"f_bavail": 0}, "int main() {}", "is full"),
        ({"f_favail": 0}, "no program", "is full"),
    ],
)
def test_a_bad_temporary_folder_is_too(solution, one_test, monkeypatch, state, text, cause):
    sound = {"f_flag": 0, "f_frsize": 1, "f_blocks": 1, "f_bavail": 2**40, "f_files": 1}
    disk = types.SimpleNamespace(**sound | {"f_favail": 99} | state)
    monkeypatch.setattr(os, "statvfs", lambda _: disk)
    with pytest.raises(TrafficError, match=cause):
        grade(solution(".c", text), tests=one_test)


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
