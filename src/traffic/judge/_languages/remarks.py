"""The warnings of GCC and Clang that may explain a failure. Those about style are left out."""

import re
from pathlib import Path

from traffic._base.errors import printable
from traffic.judge._languages.compiler import Clue, Remarks
from traffic.judge._process.output import readable

_LARGE = 2**20  # bytes
# Optimising hides some faults from GCC, and shows it others. Clang ignores -Wlarger-than.
FLAGS = (
    ("-Wall", "-O2"),
    ("-Wall", "-Og", "-fno-inline", f"-Wlarger-than={_LARGE}", f"-Wframe-larger-than={_LARGE}"),
)
_SHOWN = 5
_STYLE = re.compile(
    r"\[-W(unused|sign-compare|misleading-indentation|parentheses\]|dangling-else|char-subscripts"
    r"|unknown-pragmas|reorder|comment|missing-braces|\w+-op-parentheses|range-loop|main|register"
    r"|deprecated|catch-value|class-memaccess|c\+\+\d|vla|implicit-int\]|[\w-]*larger-than)"
)
_LIKELY = re.compile(r"\[-W([\w-]*uninitialized|return-type|infinite-recursion)")
_ARRAY = re.compile(r"size of \W(\w+)\W (?:is )?(\d+) bytes")
_FRAME = re.compile(r"frame size (?:of |\()(\d+)")


def from_log(log: str, source: Path) -> Remarks:
    own = rf"^{re.escape(str(source))}:(\d+):(?:(\d+):)? warning: (.*)"
    warnings = {
        f":{line}:{column or 1}: warning: {text}": int(line)
        for line, column, text in re.findall(own, log, re.MULTILINE)
    }
    shown = [text for text in warnings if not _STYLE.search(text)]
    shown = sorted(shown, key=lambda text: not _LIKELY.search(text))[:_SHOWN]
    likeliest = warnings[shown[0]] if shown and _LIKELY.search(shown[0]) else 0
    if likeliest:
        shown.append(shown.pop(0))
    lines = [printable(source) + readable(text) for text in shown]
    stack = max(map(int, _FRAME.findall("\n".join(warnings))), default=0) / 2**20
    return Remarks(lines, likeliest, *_largest(warnings), stack)


def _largest(warnings: dict[str, int]) -> tuple[Clue | None, float]:
    sizes: list[tuple[float, Clue]] = []
    for text, line in warnings.items():
        if found := _ARRAY.search(text):
            megabytes = int(found[2]) / 2**20
            sizes.append((megabytes, Clue(line, f"the array {found[1]} takes {megabytes:,.0f} MB")))
        elif found := _FRAME.search(text):
            megabytes = int(found[1]) / 2**20
            words = f"each call of this function takes {megabytes:,.0f} MB for its local arrays"
            sizes.append((0.9 * megabytes, Clue(line, words)))  # an array's own line says more
    megabytes, clue = max(sizes, default=(0, None))
    return clue, megabytes
