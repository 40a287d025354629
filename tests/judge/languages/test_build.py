"""Each file is built in its own form, with few compiles."""

import contextlib
import shlex
import sys

import pytest
from solving import DEFINED, SIGNATURE, java

from traffic import TrafficError
from traffic.judge import grade
from traffic.judge._languages import compiler, native

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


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


def test_the_form_can_be_given_and_a_failure_says_so(cli, solution, one_test):
    text = f"#include <stdio.h>\nint one = 1, *best; {SIGNATURE} {{ return *best; }}"
    text += 'int main() { best = &one; printf("%d", LocateCentre(0, 0, 0, 0)); }'
    path = solution(".c", text)
    assert "pass --form program" in cli("grade", path, "--tests", one_test)[1]
    assert "--form" not in cli("grade", path, "--tests", one_test, "--form", "function")[1]
    assert grade(path, tests=one_test, form="program").score == 25
    for wrong in ({"command": "true", "form": "function"}, {"solution": path, "form": "unit"}):
        with pytest.raises(TrafficError, match="the form (is|function)"):
            grade(**wrong)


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


@pytest.mark.parametrize("suffix", [".c", ".cpp", ".java", ".pas", ".py"])
def test_a_compile_error_has_the_compilers_message(solution, suffix):
    report = grade(solution(suffix, "this is ) no program"))
    assert {subtask.verdict for subtask in report.subtasks} == {"compile error"}
    assert f"traffic{suffix}" in report.compiler_message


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
    commands, run_tool = [], compiler.run_tool
    monkeypatch.setattr(compiler, "run_tool", lambda *a: commands.append(a[0]) or run_tool(*a))
    path = solution(".cpp", text)
    with contextlib.suppress(compiler.CompileError):
        native.build(compiler.Job(path, [tmp_path], tmp_path, 1, 64), None)
    assert sum(str(path) in command for command in commands) == compiles
