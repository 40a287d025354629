"""The stack that a solution gets. The workflow also runs these on macOS."""

import pytest
from solving import SIGNATURE

from traffic import TrafficError
from traffic.judge import grade
from traffic.judge._process import machine

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
DEEP = f"""
int down(int left);
int (*volatile again)(int) = down; /* so that no compiler can make a loop of it */
int down(int left) {{
    volatile char room[200];
    room[0] = 1;
    return left ? again(left - 1) * room[0] : 1;
}}
{SIGNATURE} {{ return down(150000); }}
"""


def test_a_recursion_of_32_megabytes_fits(solution, one_test):
    assert grade(solution(".c", DEEP), tests=one_test).score == 25
    assert grade(solution(".c", DEEP), tests=one_test, memory_limit=16).score == 0


def test_a_crash_in_a_stack_that_could_not_be_raised_is_not_judged():
    with pytest.raises(TrafficError, match="not judged.*8 MB of stack"):
        machine.check_stack(-11, used=9.0, stack=8.0, megabytes=256)
    machine.check_stack(-11, used=2.0, stack=8.0, megabytes=256)
