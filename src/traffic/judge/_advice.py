"""What in a solution's source may explain its failure."""

import difflib
import re
import shlex
from pathlib import Path

from traffic._base.errors import printable, quoted, shortened
from traffic.judge._check import Verdict
from traffic.judge._languages.compiler import FUNCTION, Remarks, Runnable
from traffic.judge._languages.dialects import PASCAL
from traffic.judge._languages.excerpt import PLACE, at_line, in_one_form, line_of
from traffic.judge._trial import CaseResult

_NAME = "LocateCentre"
_COMPILER_LINES, _LONGEST_LINE = 18, 300
_ABOUT_THE_LIBRARY = re.compile(r"/|In file included from")
_CANDIDATES = re.compile(r"\n +[•*] .*(\n .*)*")  # as a new GCC nests them
_HAS_MAIN = re.compile(r"\bmain\s*\(|__main__")
_FILE_SYMBOLS = re.compile(rb"f(re)?open(64)?\0|basic_[io]?fstream|basic_filebuf")
_OPENS_A_FILE = re.compile(
    r"""
    ^[^#/\n]*?  # not in a comment
    ( \bopen                                  # Python
    | \bnew\ File\w* | \bPaths?\.(get|of)     # Java
    | \b(?i:assign(file)?)                    # Pascal
    )
    \s*\(\s* ([A-Za-z]\w*\s*,\s*)? r?["'] (?!["']|/dev/)  # with the name of a file
    """,
    re.VERBOSE | re.MULTILINE,
)


def after_failure(
    source: Path, runnable: Runnable, form: str | None, failed: CaseResult
) -> list[str]:
    """`form` is the one that the user asked for. The likeliest cause comes last."""
    spelling = _on_spelling(source) if failed.city is None else ""
    guessed_function = form is None and runnable.form == FUNCTION
    form_advice = on_form(source) if guessed_function else ""
    if nothing := _on_no_result(source, failed):
        return [form_advice, nothing]
    advice = [
        _on_files(source, runnable),
        _on_flushing(source, failed),
        spelling or form_advice,
    ]
    remarks = runnable.remarks() if runnable.remarks else Remarks()
    if remarks.likeliest:
        return [*advice, *remarks.lines, line_of(source, remarks.likeliest)]
    return [*remarks.lines, *advice]


def on_a_large_array(source: Path, runnable: Runnable, verdict: Verdict, megabytes: float) -> str:
    """One that is too large by itself, or else the largest of a solution that took too much."""
    if not runnable.remarks or verdict not in (Verdict.RUNTIME_ERROR, Verdict.MEMORY_LIMIT):
        return ""
    remarks = runnable.remarks()
    if remarks.largest is None:
        return ""
    line, words = remarks.largest
    limit = f"{words}, and the limit for all is {megabytes:g} MB"
    if remarks.largest_megabytes > megabytes:
        return at_line(source, line, f"an array is too large: {limit}")
    is_likely = verdict == Verdict.MEMORY_LIMIT
    return at_line(source, line, f"an array may be too large: {limit}") if is_likely else ""


def _on_files(source: Path, runnable: Runnable) -> str:
    """For a solution that looks for its input in a file, as some contests ask."""
    text = source.read_text("latin-1")
    if runnable.object_file:  # the source may have it in a comment, or under #ifndef ONLINE_JUDGE
        opens = bool(_FILE_SYMBOLS.search(runnable.object_file.read_bytes()))
    else:
        opens = bool(_OPENS_A_FILE.search(text))
    if opens and runnable.form != FUNCTION:
        return (
            "it opens a file, but the input comes on standard input, "
            "and the city goes to standard output"
        )
    if opens and not _HAS_MAIN.search(text):
        return (
            "it opens a file, but LocateCentre gets the input as its arguments, and a whole "
            "program gets it on standard input"
        )
    return ""


def _on_no_result(source: Path, failed: CaseResult) -> str:
    if source.suffix.lower() != ".py" or "found 'None'" not in failed.message:
        return ""
    prints = re.search(r"\bprint\s*\(", source.read_text("latin-1"))
    return f"{_NAME} returned nothing. It must return the city{', and not print it' * bool(prints)}"


def _on_flushing(source: Path, failed: CaseResult) -> str:
    printed_nothing = failed.verdict == Verdict.WRONG_ANSWER and "found nothing" in failed.message
    if not printed_nothing or source.suffix.lower() != ".java":
        return ""
    writer = re.search(r"\b(Print|Buffered)Writer\b", source.read_text("latin-1"))
    return f"a {writer[0]} prints nothing until you call its flush() or close()" if writer else ""


def on_the_grader(solution: Path) -> str:
    """For the sample grader, given in place of the file that it calls."""
    own = printable(shlex.quote(str(solution.with_stem("traffic"))))
    return f"the sample grader is not a solution. Give your own file: traffic-centre grade {own}"


def after_compile_error(source: Path, original: Path, message: str) -> str:
    """The compiler's message with our advice."""
    calls_it = original.stem == "grader" and original.with_stem("traffic").is_file()
    lines = [
        _within_a_screen(in_one_form(message, source), source),
        on_the_grader(original) if calls_it else _on_spelling(source),
    ]
    return "\n".join(filter(None, lines))


def _within_a_screen(message: str, source: Path) -> str:
    """The first errors. A long message loses its notes about the library's files first."""
    lines, own_folder = message.splitlines(), printable(f"{source.absolute().parent}/")
    if len(lines) > _COMPILER_LINES:
        blocks = re.split(r"\n(?=\S)", _CANDIDATES.sub("", "\n".join(lines)))
        own = (
            block
            for block in blocks
            if not _ABOUT_THE_LIBRARY.match(block.removeprefix(own_folder)) or " error: " in block
        )
        lines = "\n".join(own).splitlines()
    if len(lines) > _COMPILER_LINES:
        lines[_COMPILER_LINES - 1 :] = ["... (mend the first error, and more may go with it)"]
    return "\n".join(map(_short, lines))


def _short(line: str) -> str:
    """A place stays whole, however long its path is."""
    start = found.end() if (found := PLACE.match(line)) else 0
    return line[:start] + shortened(line[start:], _LONGEST_LINE)


def _on_spelling(solution: Path) -> str:
    """For a file that nearly has the function's name."""
    text = solution.read_text("latin-1")
    if solution.suffix.lower() in PASCAL:
        text = re.sub(_NAME, _NAME, text, flags=re.IGNORECASE)
    called = {name.lower(): name for name in re.findall(r"\b([A-Za-z_]\w*+)\s*\(", text)}
    near = difflib.get_close_matches(_NAME.lower(), called, 1, cutoff=0.85)
    if not near or re.search(rf"\b{_NAME}\s*\(", text) or solution.suffix.lower() == ".java":
        return ""
    return f"the file has {quoted(called[near[0]])}, but the task's function is spelled {_NAME}"


def on_form(solution: Path) -> str:
    """For a file that was taken to be a function, and failed."""
    if not _HAS_MAIN.search(solution.read_text("latin-1")):
        return ""
    return (
        "its main was not run, since it offers LocateCentre; "
        'if it is a whole program, pass --form program (in Python, form="program")'
    )
