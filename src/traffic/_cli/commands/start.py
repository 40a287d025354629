"""start."""

import sys
from argparse import ArgumentParser, Namespace

from traffic._base.errors import printable
from traffic.judge._editors import EDITORS
from traffic.judge._start import LANGUAGES, start

_KEYS = {
    "gedit": "In gedit, turn on Preferences > Plugins > External Tools, and start gedit again.\n"
    "Then Control-R runs the file that is open, and Control-J grades it.",
    "vscode": "In VS Code, open the folder. Run Build Task runs the file that is open, and "
    "Run Test Task grades it.",
}


def define(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="DIR", help="a folder, or NAME.zip; no file is overwritten")
    add("--language", choices=list(LANGUAGES), help="default: the folder's own, or cpp")
    add("--editor", choices=EDITORS, help="also set up its keys to run and to grade")


def run(args: Namespace) -> int:
    paths = list(map(printable, start(args.folder, args.language, editor=args.editor)))
    lines = [_KEYS[args.editor]] if args.editor else []
    if args.editor == "gedit":
        *paths, run_tool, grade_tool = paths
        lines.insert(0, f"installed {run_tool} and {grade_tool}")
    first = f"wrote {paths[0]}"
    if len(paths) > 1:
        first = f"read {paths[0]}, and write your solution in {paths[1]}"
    print("\n".join([first, *lines]), file=sys.stderr)
    return 0
