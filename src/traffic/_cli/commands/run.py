"""run."""

import shlex
from argparse import ArgumentParser, Namespace
from pathlib import Path

from traffic._base.errors import TrafficError
from traffic._cli.shared import judging
from traffic._cli.shared.console import source
from traffic._cli.shared.signals import interrupted_by_termination
from traffic._files.streams import name_of
from traffic._network.grader_io import read_test
from traffic.judge import Verdict, validate
from traffic.judge._grade import Terms, examiner_of
from traffic.judge._languages.compiler import CompileError
from traffic.judge._suite import Case


def define(parser: ArgumentParser) -> None:
    parser.add_argument("solution", metavar="SOLUTION", help=judging.SOLUTION_HELP)
    parser.add_argument(
        "inputs",
        nargs="*",
        default=[],
        metavar="INPUT",
        help="a grader file, or - for stdin (default: the grader.in.* beside the solution)",
    )
    judging.define_terms(parser)
    parser.set_defaults(files_among_options=True)


def run(args: Namespace) -> int:
    judging.check_terms(args)
    terms = Terms(args.time_limit, args.memory_limit, args.form, listen=True)
    solution = Path(args.solution)
    cases = [_case(path) for path in dict.fromkeys(args.inputs or _samples(solution))]
    verdicts = set()
    shown: dict[str, str] = {}
    try:
        with interrupted_by_termination(), examiner_of(solution, terms) as examiner:
            for case in cases:
                test = examiner.run(case)
                verdicts.add(test.verdict)
                print(judging.describe(test, shown, always_city=True), flush=True)
    except CompileError as error:
        print(f"{error}\n{Verdict.COMPILE_ERROR}")
        return 1
    return 0 if verdicts == {Verdict.ACCEPTED} else 1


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
