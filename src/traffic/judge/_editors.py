"""What lets an editor run and grade the file that is open, as the contest's editor did."""

import json
import os
import shlex
import sys
from pathlib import Path

from traffic._base.errors import TrafficError
from traffic._files.atomic import written_whole
from traffic._files.streams import name_of

EDITORS = ("gedit", "vscode")
_MARK = "# traffic-centre wrote this tool, and may write it again."
_GEDIT_TOOL = """#!/bin/sh
# [Gedit Tool]
# Name=Traffic Congestion: {action}
# Shortcut=<Control>{key}
# Applicability=local
# Save-files=all
# Input=nothing
# Output=output-panel

{mark}
exec {command} {action} "./$GEDIT_CURRENT_DOCUMENT_NAME"
"""


def own_command() -> list[str]:
    """An editor seldom has our environment on its PATH. With -P, no traffic.py can hide us."""
    return [sys.executable, "-P", "-m", "traffic"]


def gedit_tools() -> dict[Path, str]:
    """Raises if another's tool has one of their names. gedit reads none from the task's folder."""
    settings = Path(os.environ.get("XDG_CONFIG_HOME", ""))
    folder = (settings if settings.is_absolute() else Path.home() / ".config") / "gedit" / "tools"
    tools = {}
    for action, key in (("run", "r"), ("grade", "j")):
        path = folder / f"traffic-centre-{action}"
        if os.path.lexists(path) and not (path.is_file() and _MARK.encode() in path.read_bytes()):
            raise TrafficError(
                f"{name_of(path)} exists and is not our tool, so nothing was written. Rename it."
            )
        command = shlex.join(own_command())
        tools[path] = _GEDIT_TOOL.format(action=action, key=key, mark=_MARK, command=command)
    return tools


def install(tools: dict[Path, str]) -> list[Path]:
    for path, script in tools.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as file:
            file.write(os.fsencode(script))
        path.chmod(0o755)
    return list(tools)


def vscode_tasks(command: list[str]) -> bytes:
    pattern = {"regexp": r"^(\S.*?):(\d+):(\d+): (error|warning): (.*)$"}
    groups = {"file": 1, "line": 2, "column": 3, "severity": 4, "message": 5}
    matcher = {"owner": "traffic-centre", "fileLocation": "absolute", "pattern": pattern | groups}
    tasks = [
        {
            "label": f"traffic-centre {action}",
            "type": "process",
            "command": command[0],
            "args": [*command[1:], action, "${file}"],
            "group": {"kind": kind, "isDefault": True},
            "problemMatcher": matcher,
        }
        for action, kind in (("run", "build"), ("grade", "test"))
    ]
    return json.dumps({"version": "2.0.0", "tasks": tasks}, indent=2).encode() + b"\n"
