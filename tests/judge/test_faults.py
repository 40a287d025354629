"""What a checked build's report is taken to mean."""

import os
import re

import pytest

from traffic.judge._faults import explain

PLACE = re.compile(r"a\.c:(\d+)")


@pytest.mark.parametrize(
    ("frames", "is_small", "said"),
    [
        (
            200,
            True,
            "a.c:1:1: error: the recursion does not end, or a local array is far too large",
        ),
        (200, False, ""),  # a right solution may recurse so deep, and only the checks lack stack
        (2, False, "a.c:1:1: error: a local array is too large"),
    ],
)
def test_a_deep_stack_is_a_fault_only_on_a_small_test(tmp_path, frames, is_small, said):
    (source := tmp_path / "a.c").write_text("int f(void);\n")
    report = "ERROR: AddressSanitizer: stack-overflow\n" + "    #1 in f a.c:1\n" * frames
    first = explain(report, source, PLACE, is_small).partition("\n")[0]
    assert first.removeprefix(f"{tmp_path}{os.sep}") == said


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("runtime error: shift exponent 40 is too large for 32-bit type 'int'", "a shift goes"),
        ("runtime error: left shift of negative value -1", "a shift goes too far"),
        ("ERROR: AddressSanitizer: heap-use-after-free on address 0x602", "after it was given"),
        ("ERROR: AddressSanitizer: attempting double-free on 0x602", "after it was given back"),
        ("ERROR: AddressSanitizer: SEGV on unknown address 0x7f0012345678", "leads far outside"),
        ("ERROR: AddressSanitizer: SEGV on unknown address 0x000000000008", "a null pointer"),
        ("ERROR: AddressSanitizer: BUS on unknown address 0x7f0012345678", "leads far outside"),
        ("v1/__vector/vector.h:4:9: runtime error: reference binding to null pointer", "a vector"),
    ],
)
def test_a_sanitizers_words_become_plain_ones(tmp_path, line, said):
    (source := tmp_path / "a.c").write_text("int f(void);\n")
    assert said in explain(f"{line}\n    #1 in f a.c:1\n", source, PLACE, True)
