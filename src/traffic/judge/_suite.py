"""The standard tests, and folders of tests."""

from __future__ import annotations

import io
import os
import re
import shlex
import string
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from traffic._errors import TrafficError
from traffic._files import streams
from traffic._network.analysis import best_city
from traffic._network.network import Network
from traffic._network.storage import read_network, write_network
from traffic.judge._generate import SHAPES, generate
from traffic.judge._rules import MAX_FANS, SUBTASKS, Subtask

_HALF = MAX_FANS // 2
_TINY_LINES = (
    [7],
    [1, 2],
    [2, 1],
    [9, 1, 1, 1, 1],  # the centre at either end
    [1, 1, 1, 1, 9],
    [3, 1, 4, 1, 5, 9, 2, 6],
    [1, _HALF - 1, _HALF - 1, 1],  # the largest congestion there can be, away from both ends
    [1, 1, MAX_FANS - 4, 1, 1],  # twice a side overflows 32 bits
    [_HALF // 2, _HALF // 2 - 1, 1, 1, _HALF - 1],  # one fan decides, which a float would miss
)
_TINY_TREES = (
    ([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3]),
    ([1, 1, 1, 1, 1], [0, 1, 2, 4], [3, 3, 3, 3]),  # every road leads into the centre
    ([5, 4, 1, 4, 1, 3], [4, 1, 3, 2, 5], [0, 4, 2, 4, 2]),
    ([1, 1, _HALF - 2, _HALF - 1, 1], [3, 1, 2, 4], [0, 2, 3, 2]),
    ([1, 1, 1, MAX_FANS - 5, 1, 1], [2, 3, 3, 1, 5], [0, 2, 1, 4, 3]),
)


@dataclass(frozen=True)
class Case:
    """A test: how to load it, the shell command that prints it, and the jury's answer file."""

    name: str
    subtask: int
    load: Callable[[], Network]
    command: str = ""
    answer: Path | None = None


def standard_cases() -> list[Case]:
    return [
        Case(f"{subtask.number}{string.ascii_lowercase[index]}", subtask.number, load, command)
        for subtask in SUBTASKS
        for index, (load, command) in enumerate(_recipes(subtask))
    ]


def _recipes(subtask: Subtask) -> Iterator[tuple[Callable[[], Network], str]]:
    for weights in _TINY_LINES:
        yield partial(Network, weights, range(len(weights) - 1), range(1, len(weights))), ""
    limit = subtask.max_cities
    if subtask.line:
        kinds = ["even", "equal", "skewed", "heavy-first", "heavy-last"]
        plans = [("line", 20, "even")] + [("line", limit, fans) for fans in kinds]
    else:
        for tree in _TINY_TREES:
            yield partial(Network, *tree), ""
        kinds = ["even", "skewed", "equal", "even", "skewed", "heavy", "even"]
        plans = [("uniform-random", 12, "even"), ("caterpillar", 20, "skewed")]
        plans += [(shape, limit, fans) for shape, fans in zip(SHAPES[1:], kinds, strict=True)]
        plans += [("star", limit, "even"), ("line", limit, "heavy-first")]
        plans += [("path", limit, "heavy-last")]
    for seed, (shape, cities, fans) in enumerate(plans, 100 * subtask.number):
        options = f"--shape {shape} --cities {cities} --fans {fans} --seed {seed}"
        yield partial(generate, shape, cities, seed, fans), f"traffic-centre generate {options}"


def cases_in(folder: Path) -> list[Case]:
    cases = []
    for path in sorted(folder.iterdir()):
        if not path.name.startswith("grader.in."):
            continue
        name = path.name.removeprefix("grader.in.")
        if not re.match(rf"[1-{len(SUBTASKS)}](?!\d)", name):
            raise TrafficError(
                f"{streams.name_of(path)}: the name must give a subtask, as grader.in.3a does"
            )
        answer = folder / f"grader.expect.{name}"
        load, command = partial(read_network, path), f"cat {shlex.quote(str(path))}"
        cases.append(Case(name, int(name[0]), load, command, answer if answer.exists() else None))
    if not cases:
        raise TrafficError(f"{streams.name_of(folder)} holds no tests with names like grader.in.1")
    return cases


def text_of(network: Network) -> bytes:
    text = io.BytesIO()
    write_network(network, text)
    return text.getvalue()


def write_suite(folder: str | os.PathLike[str]) -> list[Path]:
    """Write the standard tests and their answers, and return the paths.

    Raises:
        TrafficError: a different file has one of the names. Nothing is written then.
    """
    folder = Path(folder)
    folder.mkdir(parents=True, exist_ok=True)

    def paths(case: Case) -> list[Path]:
        return [folder / f"grader.{kind}.{case.name}" for kind in ("in", "expect")]

    def contents(case: Case) -> Iterator[tuple[Path, bytes]]:
        network = case.load()
        texts = text_of(network), f"{best_city(network)}\n".encode()
        return zip(paths(case), texts, strict=True)

    cases = standard_cases()
    for case in cases:
        if any(map(os.path.lexists, paths(case))):
            for path, text in contents(case):
                if os.path.lexists(path) and not (path.is_file() and path.read_bytes() == text):
                    raise TrafficError(
                        f"{streams.name_of(path)} exists and is not the standard test, "
                        "so nothing was written. Choose another folder."
                    )
    for case in cases:
        if not all(map(os.path.lexists, paths(case))):
            for path, text in contents(case):
                with streams.written_whole(path) as file:
                    file.write(text)
    return [path for case in cases for path in paths(case)]
