"""The report of a checked build, in plain words and at the student's own line."""

import re
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import printable
from traffic.judge._process.output import readable

# How a sanitizer is to report. Its own format for a stack differs between compilers.
OPTIONS = {
    "ASAN_OPTIONS": "detect_leaks=0:handle_abort=1:handle_sigill=1:allocator_may_return_null=1"
    ":alloc_dealloc_mismatch=0:allow_addr2line=1:stack_trace_format='%s:%l'",
    "UBSAN_OPTIONS": "print_stacktrace=1:allow_addr2line=1",
}
_LONGEST_LINE = 200
_OUTSIDE_A_VECTOR = "an index is past the end of a vector, or the vector was never given a size"
_TOO_DEEP = "the recursion does not end, or a local array is far too large"


class _Fault(NamedTuple):
    sign: str  # a pattern in the report
    words: str  # which may use the pattern's groups


# Of those that match in the first line that shows a fault, the first one counts.
_FAULTS = [
    _Fault(
        r"runtime error: index (-?\d+) out of bounds for type '[^[]*\[(\d+)\]",
        r"index \1 is outside an array of \2 elements",
    ),
    _Fault(r"Assertion '__(n|pos) <=? (this->)?size\(\)' failed", _OUTSIDE_A_VECTOR),
    _Fault(r"(stl_b?vector\.h|/vector):.*runtime error: .*null pointer", _OUTSIDE_A_VECTOR),
    _Fault(
        r"Assertion '!(this->)?empty\(\)' failed", "an element is taken from an empty container"
    ),
    _Fault(r"instance of 'std::out_of_range'", "an index is out of range"),
    _Fault(
        r"runtime error: .*null pointer|SEGV on unknown address 0x0{9}", "a null pointer is used"
    ),
    _Fault(r"runtime error: division by zero|Sanitizer: FPE", "a number is divided by zero"),
    _Fault(
        r"signed integer overflow: (.*) cannot be represented in type '?([\w ]+)",
        r"\1 overflows: the result does not fit in the type \2",
    ),
    _Fault(r"runtime error: .*shift", "a shift goes too far for its type"),
    _Fault(r"reached the end of a value-returning", "this function ends without returning a value"),
    _Fault(
        r"Sanitizer: [\w-]*(buffer|container)-\w+|runtime error: (index |.*insufficient space)",
        "an index is outside its array or vector",
    ),
    _Fault(r"Sanitizer: .*(use-after|double-free)", "memory is used after it was given back"),
    _Fault(r"Sanitizer: stack-overflow", _TOO_DEEP),
    _Fault(r"Sanitizer: SEGV", "a pointer or an index leads far outside the program's memory"),
    # Free Pascal numbers its faults, and names them if the program uses SysUtils.
    _Fault(r"^(Runtime error 200 |EDivByZero)", "a number is divided by zero"),
    _Fault(
        r"^(Runtime error 201 |ERangeError)",
        "an index is outside its array, or a number overflows its type",
    ),
    _Fault(r"^(Runtime error 215 |EIntOverflow)", "a number overflows its type"),
    _Fault(
        r"^(Runtime error 216 |EAccessViolation)",
        "a nil pointer is used, or an array that was never given a length",
    ),
]


def explain(report: str, source: Path, place: re.Pattern[str], small: bool) -> str:
    """The first fault, or "" if there is none. `place` finds a line number of `source`.

    A checked build needs more stack, so only on a `small` test is an overflow of it a fault.
    """
    lines = report.splitlines()
    for index, line in enumerate(lines):
        for fault in _FAULTS:
            if found := re.search(fault.sign, line):
                own = place.search("\n".join(lines[index:]))
                if not own or (fault.words == _TOO_DEEP and not small):
                    return ""
                return _at_line(source, int(own[1]), found.expand(fault.words))
    return ""


def _at_line(source: Path, number: int, words: str) -> str:
    lines = source.read_bytes().splitlines()
    text = b"".join(lines[number - 1 : number]).decode("utf-8-sig", "replace").strip()
    if len(text) > _LONGEST_LINE:
        text = text[:_LONGEST_LINE] + "..."
    shown = readable(f"{number} | {text}").replace("\n", " ")
    return f"{printable(source.name)}, line {number}: {printable(words)}\n  {shown}"
