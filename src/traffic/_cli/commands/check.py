"""check, in the protocols of three judges."""

from __future__ import annotations

import sys
from argparse import REMAINDER, ArgumentParser, Namespace, RawDescriptionHelpFormatter
from pathlib import Path

from traffic._base.errors import printable
from traffic._base.limits import MAX_OUTPUT
from traffic._cli import JUDGES_FAULT
from traffic._cli.shared.console import UsageError, describe
from traffic._files.atomic import refuse_inputs, written_whole
from traffic.judge._check import Check, Jury, Verdict
from traffic.judge._process.output import read_output

_PROTOCOLS = """\
testlib  INPUT OUTPUT [ANSWER [REPORT]]
         exit 0 accepted, 1 wrong, 2 malformed; the message goes to stderr or REPORT
kattis   INPUT ANSWER FEEDBACK_DIR [flags], with the output on stdin
         exit 42 accepted, 43 not; the message goes to judgemessage.txt
cms      INPUT ANSWER OUTPUT
         exit 0, with 1.0 or 0.0 on stdout and on stderr a message that names no best city

An OUTPUT of - is standard input.
In all three, the judge's fault or a usage error is exit 3."""
_IGNORED = ("--testset", "--group")
_TESTLIB_CODES = {Verdict.ACCEPTED: 0, Verdict.WRONG_ANSWER: 1, Verdict.MALFORMED_OUTPUT: 2}
_COUNTS = {"testlib": range(2, 5), "kattis": range(3, sys.maxsize), "cms": range(3, 4)}


def define(parser: ArgumentParser) -> None:
    parser.formatter_class, parser.epilog = RawDescriptionHelpFormatter, _PROTOCOLS
    parser.add_argument("--protocol", choices=list(_COUNTS), help="default: testlib")
    for option in _IGNORED:
        parser.add_argument(option, metavar="NAME", help="as testlib takes it; ignored")
    parser.add_argument("files", nargs=REMAINDER, help="as the protocol says")


def _files(args: Namespace, protocol: str) -> list[str]:
    paths: list[str] = args.files
    if protocol == "testlib":  # it takes its options anywhere
        for option in _IGNORED:
            if option in paths[:-1]:
                del paths[paths.index(option) : paths.index(option) + 2]
    if args.protocol is None and any(path.startswith("--") for path in paths):
        raise UsageError("options go before the files")
    if len(paths) not in _COUNTS[protocol]:
        raise UsageError(f"wrong number of files for {protocol}; see --help")
    return paths


def run(args: Namespace) -> int:
    protocol = args.protocol or "testlib"
    paths = _files(args, protocol)
    report = None
    if protocol == "kattis":
        report = Path(paths[2], "judgemessage.txt")
    elif len(paths) == 4:
        report = Path(paths[3])
    if report:
        refuse_inputs(report, [*paths[:3], "-"])
    try:
        result = _judge(protocol, paths)
        _tell(result.message, report)
        accepted = result.verdict == Verdict.ACCEPTED
        if protocol == "cms":
            print("1.0" if accepted else "0.0", flush=True)
            return 0
    except Exception as error:  # whatever it is, it must not pass for a verdict
        message = f"judge's fault: {describe(error)}"
        _tell(message, None)
        try:
            if report:
                _tell(message, report)
        except OSError:
            pass
        return JUDGES_FAULT
    if protocol == "kattis":
        return 42 if accepted else 43
    return _TESTLIB_CODES[result.verdict]


def _judge(protocol: str, paths: list[str]) -> Check:
    if protocol == "testlib":
        output_path, answer_path = paths[1], paths[2] if len(paths) > 2 else None
    else:
        output_path, answer_path = paths[2], paths[1]
    try:
        stdin = protocol == "kattis" or output_path == "-"
        output = sys.stdin.buffer.read(MAX_OUTPUT + 1) if stdin else read_output(output_path)
    except FileNotFoundError:  # the contestant wrote nothing
        output = b""
    # CMS shows our message to the contestant.
    jury = Jury.of_file(paths[0], discreet=protocol == "cms")
    if answer_path is not None:
        jury.confirm(read_output(answer_path))
    return jury.check(output)


def _tell(message: str, report: Path | None) -> None:
    line = printable(message).encode("ascii", "backslashreplace") + b"\n"
    if report is None:
        sys.stderr.write(line.decode())
    else:
        with written_whole(report) as file:
            file.write(line)
