"""From the way that a solution's process ended to its verdict."""

import re
import signal

from traffic.judge._check import Check, Verdict
from traffic.judge._languages.compiler import GRADERS
from traffic.judge._message import Message
from traffic.judge._process import run
from traffic.judge._process.output import both_ends, folded, readable
from traffic.judge._suite import SHOWN_CITIES

_FIRST_LINES, _LAST_LINES = 3, 8  # of a long error

_OUR_FRAME = re.compile(rf'  File "{re.escape(str(GRADERS))}.*\n(    .*\n)*')

# What runtimes write to stderr. A command may be in any language, so all are looked for.
_THREAD_CRASH = "Exception in thread"  # Java and Python, whose exit code it does not set
_OUT_OF_HEAP = re.compile(
    r"Exception.*java\.lang\.OutOfMemoryError"
    r"|Runtime error 203 at \$|\nEOutOfMemory: "  # Free Pascal, without SysUtils and with it
)
_REFUSED_MEMORY = ("std::bad_alloc", "MemoryError")  # on the last line


def verdict(
    usage: run.Usage, answer: Check | None, seconds: float, megabytes: float, cities: int
) -> Check:
    """`answer` is the check of what it gave, which counts only if it ended well."""
    if usage.megabytes > megabytes:
        return _memory_limit(f"it used more than {megabytes:g} MB", cities)
    if usage.seconds > seconds or usage.status == -signal.SIGXCPU:
        cause = f"it used more than {seconds:g} s of CPU"
        return Check(Verdict.TIME_LIMIT, f"{cause} at N = {cities:,}")
    if usage.timed_out:
        cause = f"it had not ended after {run.wall_limit(seconds):g} s"
        return Check(Verdict.TIME_LIMIT, f"{cause} at N = {cities:,}")
    if usage.status < 0:
        name = signal.strsignal(-usage.status)
        return _crash(f"it was ended by signal {-usage.status} ({name})", usage, cities)
    if usage.status:
        return _crash(f"it exited with code {usage.status}", usage, cities)
    is_right = answer is not None and answer.verdict == Verdict.ACCEPTED
    if not is_right and _THREAD_CRASH in usage.head + usage.tail:
        return _crash("one of its threads ended in an error", usage, cities)
    return answer or Check(Verdict.RUNTIME_ERROR, "it ended before LocateCentre returned")


def _crash(ending: str, usage: run.Usage, cities: int) -> Check:
    if _OUT_OF_HEAP.search(f"{usage.head}\n{usage.tail}"):
        return _memory_limit("it ran out of heap", cities)
    lines = _error_lines(usage)
    if lines and any(sign in lines[-1] for sign in _REFUSED_MEMORY):
        return _memory_limit("it asked for more memory than there is", cities)
    return Check(Verdict.RUNTIME_ERROR, Message(ending, errors=lines))


def _memory_limit(cause: str, cities: int) -> Check:
    if cities <= SHOWN_CITIES:
        cause += "; on so small a test, this is usually recursion or a loop without end"
    return Check(Verdict.MEMORY_LIMIT, cause)


def _error_lines(usage: run.Usage) -> list[str]:
    """The start and the end of its stderr. Java names the error first, and Python last."""
    head, tail = (readable(text).splitlines() for text in (usage.head, usage.tail))
    if head == tail:
        return both_ends(_own_frames(head), _FIRST_LINES, _LAST_LINES)
    # Each was cut in the middle of a line.
    start, end = _own_frames(head[:-1] or head), _own_frames(tail[1:] or tail)
    return [*start[:_FIRST_LINES], "...", *end[-_LAST_LINES:]]


def _own_frames(lines: list[str]) -> list[str]:
    """Without those of our grader for Python, and without repeats."""
    return folded(_OUR_FRAME.sub("", "\n".join(lines)).splitlines())
