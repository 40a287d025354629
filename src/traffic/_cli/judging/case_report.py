"""The report of one test. It ends with the cause, where the eye lands."""

import textwrap
from collections.abc import Iterable
from typing import NamedTuple

from traffic._base.errors import printable
from traffic.judge import CaseResult, Verdict
from traffic.judge._languages.excerpt import PLACE
from traffic.judge._message import parts_of
from traffic.judge._process.output import both_ends

MOST_LINES = 25  # for a failure
_JOINED = "input, with its lines joined here (it has a line for each city, and for each road):"


class _Detail(NamedTuple):
    """How much a report shows."""

    is_input_packed: bool  # into three lines
    printed: int  # lines from each end
    errors: int


_EVERYTHING = _Detail(False, 10**6, 10**6)
_LESS_AND_LESS = [
    _Detail(False, 5, 6),
    _Detail(True, 5, 6),
    _Detail(True, 2, 2),
    _Detail(True, 1, 0),
]


def first_line(test: CaseResult) -> str:
    used = f"{test.seconds:6.2f} s {test.megabytes:6.1f} MB"
    line = f"test {printable(test.name):3} {test.verdict:13} {used}"
    return (
        f"{line}  {parts_of(test.message).ending}" if test.verdict == Verdict.TIME_LIMIT else line
    )


def causes(test: CaseResult) -> list[str]:
    lines = "\n".join(parts_of(test.message).causes).splitlines()
    return [line if PLACE.match(line) else f"    {line}" for line in lines]


def distinct_causes(tests: Iterable[CaseResult]) -> list[str]:
    found: list[str] = []
    for lines in map(causes, tests):
        found += lines if "\n".join(lines) not in "\n".join(found) else []
    return found


def evidence(test: CaseResult, shown: dict[str, str], most: int | None) -> list[str]:
    """What comes between the first line and the causes, in at most so many lines.

    `shown` has the inputs that were printed, each with the test under which it stands.
    """
    for detail in _LESS_AND_LESS if most is not None else [_EVERYTHING]:
        lines = _evidence(test, shown, detail)
        if most is None or len(lines) <= most:
            break
    for each in (test, test.smaller):
        if each and each.input:
            shown.setdefault(each.input, test.name)
    return _indented(lines[:most], 4)


def in_brief(test: CaseResult) -> list[str]:
    """For a failure that follows another."""
    ending = [] if test.verdict == Verdict.TIME_LIMIT else [parts_of(test.message).ending]
    printed = both_ends(_own_output(test), 1, 1)
    return _indented([*ending, f"it printed: {' / '.join(printed)}"] if printed else ending, 4)


def _evidence(test: CaseResult, shown: dict[str, str], detail: _Detail) -> list[str]:
    if test.verdict == Verdict.ACCEPTED:
        return _printed(test, detail.printed)
    lines = _outcome(test, shown, detail)
    if test.verdict == Verdict.TIME_LIMIT:
        del lines[0]  # it stands in the first line
    if test.smaller:
        smaller = _outcome(test.smaller, shown, detail)
        lines += [f"it also fails at {test.smaller.name}:", *_indented(smaller, 2)]
    errors = list(parts_of(test.message).errors)
    if not detail.errors and parts_of(test.message).causes:
        errors = []
    return (
        lines
        + _printed(test, detail.printed)
        + both_ends(errors, detail.errors, detail.errors or 1)
    )


def _outcome(test: CaseResult, shown: dict[str, str], detail: _Detail) -> list[str]:
    message = parts_of(test.message)
    returned = "no city" if test.city is None else f"city {test.city}"
    lines = [message.ending, *message.details]
    lines.append(f"it returned {returned}; a best city is {test.best_city}")
    if test.input in shown:
        return [*lines, f"input: as under test {printable(shown[test.input])}"]
    if test.input:
        title = _JOINED if detail.is_input_packed else "input:"
        return [*lines, title, *_indented(_input(test.input, detail.is_input_packed), 2)]
    if not test.command:  # it came on standard input
        return lines
    return [*lines, f"to make the input again: {printable(test.command)}"]


def _input(text: str, is_packed: bool) -> list[str]:
    """Packed, it has N, the fans and the roads on a line each, and is still a grader file."""
    count, *lines = text.splitlines()
    if not is_packed:
        return [count, *lines]
    return list(
        filter(None, [count, " ".join(lines[: int(count)]), "  ".join(lines[int(count) :])])
    )


def _printed(test: CaseResult, from_each_end: int) -> list[str]:
    if test.output is None:
        return []
    if lines := _own_output(test):
        return ["it printed:", *_indented(both_ends(lines, from_each_end, from_each_end), 2)]
    return [] if test.output else ["it printed nothing"]


def _own_output(test: CaseResult) -> list[str]:
    """Without the report of its crash, which comes later."""
    lines, errors = (test.output or "").splitlines(), parts_of(test.message).errors
    starts = (at for at, line in enumerate(lines) if errors and line.endswith(errors[0]))
    return lines[: next(starts, None)]


def _indented(lines: list[str], width: int) -> list[str]:
    return textwrap.indent("\n".join(lines), " " * width).splitlines()
