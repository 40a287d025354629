"""What a solution printed is shown, however it ended."""

import sys

import pytest
from solving import SIGNATURE

from traffic.judge import grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
CRASH, LOOP = "*(volatile int *)0 = 1;", "for (volatile int i = 0;; i = 1);"
FAST_COUT = 'std::ios::sync_with_stdio(false); std::cout << "reached";'
UNIT = """unit traffic; interface
function LocateCentre(N: longint; P, S, D: array of longint): longint;
implementation
function LocateCentre(N: longint; P, S, D: array of longint): longint;
begin write('reached'); while true do end;
end."""


def printed(*path, **options):
    report = grade(*path, only="1a", time_limit=0.5, **options)
    return report.subtasks[0].tests[0].output


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        (".c", f'#include <stdio.h>\n{SIGNATURE} {{ printf("reached"); {CRASH} }}'),
        (".c", f'#include <stdio.h>\nint main() {{ printf("reached"); {LOOP} }}'),
        (".cpp", f"#include <iostream>\n{SIGNATURE} {{ {FAST_COUT} {LOOP} }}"),
        (".cpp", f"#include <iostream>\nint main() {{ {FAST_COUT} {CRASH} }}"),
        (".pas", UNIT),
        (".pas", "begin write('reached'); while true do end."),
        (".py", "def LocateCentre(*_):\n print('reached', end='')\n while True: pass"),
    ],
)
def test_a_print_before_a_crash_or_an_endless_loop_is_not_lost(solution, suffix, text):
    assert printed(solution(suffix, text)) == "reached"


def test_nor_is_it_under_a_command():
    assert (
        printed(command=[sys.executable, "-c", "print('reached')\nwhile True: pass"]) == "reached"
    )


def test_a_long_output_keeps_its_start_and_its_end(solution):
    body = f'for (int i = 0; i < 9999; i++) printf("%d\\n", i); printf("last"); {CRASH}'
    lines = printed(solution(".c", f"#include <stdio.h>\n{SIGNATURE} {{ {body} }}")).splitlines()
    assert (lines[0], lines[-2:], lines.count("...")) == ("0", ["9998", "last"], 1)
