"""run."""

import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path

from traffic._base.errors import TrafficError
from traffic._cli.judging import case_report, options
from traffic._cli.shared.console import source
from traffic._cli.shared.signals import interrupted_by_termination
from traffic._files.streams import name_of
from traffic._network.grader_io import read_test
from traffic.judge import CaseResult, Verdict, validate
from traffic.judge._grade import Terms, examiner_of
from traffic.judge._languages.compiler import CompileError
from traffic.judge._own_files import HandIn
from traffic.judge._suite import Case

_BRIEF_LINES, _MOST_FOR_THE_OTHERS, _LEAST_LINES = 2, 7, 9


def define(parser: ArgumentParser) -> None:
    parser.add_argument("solution", metavar="SOLUTION", help=options.SOLUTION_HELP)
    parser.add_argument(
        "inputs",
        nargs="*",
        default=[],
        metavar="INPUT",
        help="a grader file, or - for stdin (default: the grader.in.* beside the solution)",
    )
    options.define_terms(parser)
    parser.set_defaults(files_among_options=True)


def run(args: Namespace) -> int:
    options.check_terms(args)
    terms = Terms(args.time_limit, args.memory_limit, args.form, listen=True)
    solution = options.solution_meant(args.solution)
    cases = [_case(path) for path in dict.fromkeys(args.inputs or _samples(Path(solution)))]
    try:
        with interrupted_by_termination(), examiner_of(HandIn(solution), terms) as examiner:
            return _report(map(examiner.run, cases), len(cases))
    except CompileError as error:
        print(f"{error}\n{Verdict.COMPILE_ERROR}")
        return 1


def _report(tests: Iterator[CaseResult], count: int) -> int:
    """The first failure in full, the others in brief, and at the end what may be the cause."""
    done: list[CaseResult] = []
    has_failed = False
    for test in tests:
        found = case_report.causes(test)
        if test.verdict == Verdict.ACCEPTED:
            lines = [f"    it returned city {test.city}", *case_report.evidence(test, {}, None)]
        elif has_failed:
            lines = case_report.in_brief(test)
        else:
            for_the_others = min(_BRIEF_LINES * (count - 1) + (count > 1), _MOST_FOR_THE_OTHERS)
            most = case_report.MOST_LINES - 1 - len(found) - for_the_others
            lines = case_report.evidence(test, {}, max(most, _LEAST_LINES))
        has_failed |= test.verdict != Verdict.ACCEPTED
        done.append(test)
        print("\n".join([case_report.first_line(test), *lines]), flush=True)
    if causes := case_report.distinct_causes(done):
        print("\n".join(causes if count == 1 else ["what may be the cause:", *causes]))
    return int(has_failed)


def _samples(solution: Path) -> list[str]:
    solution.stat()  # a missing solution is the likelier fault
    samples = sorted(str(path) for path in solution.parent.glob("grader.in.*") if path.is_file())
    if not samples:
        raise TrafficError(
            f"there is no grader.in.* file beside {name_of(solution)}. Name an input after the "
            "solution, or make a folder with samples: traffic-centre start DIR"
        )
    return samples


def _case(path: str) -> Case:
    """It counts in the first subtask that it fits, whatever its name."""
    network = read_test(source(path))
    command = "" if path == "-" else f"cat {shlex.quote(path)}"
    return Case(path, validate(network)[0], lambda: network, command)
