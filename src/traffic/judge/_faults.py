"""The report of a checked build, in plain words and at the student's own line."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import printable
from traffic.judge._languages.excerpt import at_line

# How a sanitizer is to report. Its own format for a stack differs between compilers.
OPTIONS = {
    "ASAN_OPTIONS": "detect_leaks=0:handle_abort=1:handle_sigill=1:allocator_may_return_null=1"
    ":alloc_dealloc_mismatch=0:allow_addr2line=1:stack_trace_format='%s:%l'",
    "UBSAN_OPTIONS": "print_stacktrace=1:allow_addr2line=1",
}
_OUTSIDE_A_VECTOR = "an index is past the end of a vector, or the vector was never given a size"
_THROWN = "(instance of '|exception of type )std::"  # in libstdc++ and in libc++
_TOO_DEEP = "the recursion does not end, or a local array is far too large"
_TOO_LARGE = "a local array is too large"
_FEW_FRAMES = 30
# A frame of Java's own library starts with its module.
_JAVA_TRACE = re.compile(
    r'^Exception in thread ".*?" (?P<error>.*)\n'
    r"(?s:.*?)^ +at [\w$.<>]+\((?P<file>[^():]+\.java):(?P<line>\d+)\)",
    re.MULTILINE,
)
_ASSERTION = r"(?P<file>[^/\n]+):(?P<line>\d+): .*: (?P<error>Assertion .* failed)"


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
    _Fault(r"(vector(_bool)?\.h|/vector):.*runtime error: .*null pointer", _OUTSIDE_A_VECTOR),
    _Fault(
        r"Assertion '!(this->)?empty\(\)' failed", "an element is taken from an empty container"
    ),
    _Fault(rf"{_THROWN}out_of_range", "an index is out of range"),
    _Fault(
        rf"{_THROWN}(length_error|bad_array_new_length)",
        "an array, vector or string is given a size that is negative or far too large",
    ),
    _Fault(
        r"runtime error: .*null pointer|(SEGV|BUS) on unknown address 0x0{9}",
        "a null pointer is used",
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
    _Fault(
        r"Sanitizer: (SEGV|BUS)", "a pointer or an index leads far outside the program's memory"
    ),
    _Fault(
        r"^The recursion is (\S+) calls deep",
        r"the recursion is over \1 calls deep, and its depth is what takes the memory. "
        "If it does end, use a loop in its place",
    ),
    # Free Pascal numbers its faults, and names them if the program uses SysUtils.
    _Fault(r"^(Runtime error 200 |EDivByZero)", "a number is divided by zero"),
    _Fault(
        r"^(Runtime error 201 |ERangeError)",
        "an index is outside its array, or a number overflows its type. "
        "P, S and D count from 0, so the last city is N - 1, and the last road is N - 2",
    ),
    _Fault(r"^(Runtime error 205 |EOverflow)", "a real number is too large for its type"),
    _Fault(
        r"^(Runtime error 207 |EInvalidOp)",
        "a calculation with real numbers has no result, as with 0 / 0 or sqrt(-1)",
    ),
    _Fault(r"^(Runtime error 208 |EZeroDivide)", "a real number is divided by zero"),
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
                frames = list(place.finditer("\n".join(lines[index:])))
                words = found.expand(fault.words)
                if words == _TOO_DEEP and len(frames) < _FEW_FRAMES:
                    words = _TOO_LARGE
                if not frames or (words == _TOO_DEEP and not small):
                    return ""
                number, column, *_ = (*frames[0].groups("1"), "1")
                return at_line(source, int(number), words, int(column))
    return ""


def of_a_traceback(errors: Sequence[str], source: Path) -> str:
    """Python's, Java's or assert's own report, with the last line that ran of the solution."""
    text, folder = "\n".join(errors), re.escape(printable(f"{source.absolute().parent}/"))
    if frames := re.findall(rf'File "{folder}([^/"]+)", line (\d+)', text):
        (name, line), error = frames[-1], errors[-1]
    elif found := _JAVA_TRACE.search(text) or re.search(folder + _ASSERTION, text):
        name, line, error = found["file"], found["line"], found["error"]
    else:
        return ""
    source = source.parent / name if (source.parent / name).is_file() else source
    if "StackOverflowError" in error or error.startswith("RecursionError"):
        error += ", so the recursion does not end, or is too deep"
    return at_line(source, int(line), error)


def without_places(errors: Sequence[str], source: Path) -> list[str]:
    """No editor follows those of a traceback. The cause gives the one that matters."""
    folder = re.escape(printable(f"{source.absolute().parent}/"))
    places = rf'File "{folder}[^/"]+", line \d+, |\([^():]+\.java:\d+\)|^\S+: {folder}[^/]+:\d+: '
    return [re.sub(places, "", line) for line in errors]
