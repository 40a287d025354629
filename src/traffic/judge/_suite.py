"""The standard tests, and writing them to a folder."""

import contextlib
import io
import os
import string
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import TrafficError
from traffic._files import streams
from traffic._files.atomic import written_whole
from traffic._network.grader_io import write_network
from traffic._network.network import Network
from traffic._results.analysis import best_city
from traffic.judge._generate import FANS, SHAPES, generate
from traffic.judge._rules import MAX_FANS, SUBTASKS, Subtask

SHOWN_CITIES = 20  # a test with no more is small, and is printed when it fails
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
EXAMPLE = ([10, 10, 10, 20, 20], [0, 1, 3, 4], [2, 2, 2, 3])  # the task's own
_TINY_TREES = (
    EXAMPLE,
    ([1, 1, 1, 1, 1], [0, 1, 2, 4], [3, 3, 3, 3]),  # every road leads into the centre
    ([5, 4, 1, 4, 1, 3], [4, 1, 3, 2, 5], [0, 4, 2, 4, 2]),
    ([1, 1, _HALF - 2, _HALF - 1, 1], [3, 1, 2, 4], [0, 2, 3, 2]),
    ([1, 1, 1, MAX_FANS - 5, 1, 1], [2, 3, 3, 1, 5], [0, 2, 1, 4, 3]),
)

# Chosen by the search in tests/judge/mistakes.py. Add to the ends only: the names follow the order.
_CHOSEN_LINES = ([3, 2, 2], [2, 1, 4], [4, 1, 3, 3])
_CHOSEN_TREES = (
    ([3, 7, 1, 3, 3, 1], [3, 5, 2, 3, 1], [0, 3, 3, 4, 0]),
    ([1, 2, 9, 2, 3, 1, 2], [3, 0, 4, 6, 6, 5], [1, 3, 0, 0, 2, 0]),
    ([2, 1, 10, 1, 1, 1, 1], [5, 4, 1, 0, 6, 1], [6, 5, 6, 6, 2, 3]),
    ([1, 1, 1, 1, 1, 1, 1, 1, 9], [3, 1, 3, 4, 3, 6, 7, 3], [0, 3, 2, 3, 5, 3, 3, 8]),  # a hub
)
_LADDER = (1, 2, *sorted([*range(3, 13)] * 3), *range(13, SHOWN_CITIES + 1), 30, 50, 100, 300, 999)

_Recipe = tuple[Callable[[], Network], str]  # how to make a test, and the command that prints it
Files = dict[Path, Callable[[], bytes]]  # how to make each file


class _Plan(NamedTuple):
    """The arguments of `generate`."""

    shape: str
    cities: int
    seed: int
    fans: str


@dataclass(frozen=True)
class Case:
    """A test: how to load it, the shell command that prints it, and the jury's answer file."""

    name: str
    subtask: int
    load: Callable[[], Network]
    command: str = ""
    answer: Path | None = None


def standard_cases() -> list[Case]:
    """Small tests first. Those that came later have two letters, so that they sort into place."""
    cases = []
    for subtask in SUBTASKS:
        named = _lettered("", [*_tiny(subtask), *map(_generated, _plans(subtask))])
        named |= _lettered("i", map(_line, _CHOSEN_LINES))
        if not subtask.line:
            named |= _lettered("n", map(_tree, _CHOSEN_TREES))
        named |= _lettered("j" if subtask.line else "p", _inherited(subtask))
        cases += [Case(f"{subtask.number}{n}", subtask.number, *named[n]) for n in sorted(named)]
    return cases


def _lettered(prefix: str, recipes: Iterable[_Recipe]) -> dict[str, _Recipe]:
    names = (prefix + letter for letter in string.ascii_lowercase)
    return dict(zip(names, recipes, strict=False))


def _inherited(subtask: Subtask) -> Iterator[_Recipe]:
    """The small seeded tests of the subtasks that this one contains."""
    for inner in SUBTASKS:
        contained = inner.max_cities <= subtask.max_cities and (inner.line or not subtask.line)
        if contained and inner != subtask:
            yield from (_generated(plan) for plan in _plans(inner) if plan.cities <= SHOWN_CITIES)


def _line(fans: list[int]) -> _Recipe:
    return partial(Network, fans, range(len(fans) - 1), range(1, len(fans))), ""


def _tree(columns: tuple[list[int], list[int], list[int]]) -> _Recipe:
    return partial(Network, *columns), ""


def _generated(plan: _Plan) -> _Recipe:
    options = f"--shape {plan.shape} --cities {plan.cities} --fans {plan.fans} --seed {plan.seed}"
    return partial(generate, *plan), f"traffic-centre generate {options}"


def _tiny(subtask: Subtask) -> list[_Recipe]:
    return [*map(_line, _TINY_LINES), *map(_tree, () if subtask.line else _TINY_TREES)]


def _plans(subtask: Subtask) -> list[_Plan]:
    limit = subtask.max_cities
    if subtask.line:
        kinds = ["even", "equal", "skewed", "heavy-first", "heavy-last"]
        plans = [("line", 20, "even")] + [("line", limit, fans) for fans in kinds]
    else:
        kinds = ["even", "skewed", "equal", "even", "skewed", "heavy", "even"]
        plans = [("uniform-random", 12, "even"), ("caterpillar", 20, "skewed")]
        plans += [(shape, limit, fans) for shape, fans in zip(SHAPES[1:], kinds, strict=True)]
        plans += [("star", limit, "even"), ("line", limit, "heavy-first")]
        plans += [("path", limit, "heavy-last")]
    seeded = enumerate(plans, 100 * subtask.number)
    return [_Plan(shape, cities, seed, fans) for seed, (shape, cities, fans) in seeded]


def ladder(subtask: Subtask, below: int) -> Iterator[Case]:
    """Seeded inputs of the subtask, ever larger. Those to be printed have few fans, or many."""
    shapes = SHAPES[:1] if subtask.line else SHAPES[1:]
    for seed, cities in enumerate(size for size in _LADDER if size < below):
        shape, kind = shapes[seed % len(shapes)], FANS[seed // 2 % 4]
        load, command = _generated(_Plan(shape, cities, seed, kind))
        if cities <= SHOWN_CITIES and seed % 3:
            tree = load()
            fans = generate("line", cities, seed).fans % 9 + 1
            load = partial(Network, fans, tree.sources, tree.destinations)
        yield Case(f"N = {cities}", subtask.number, load, command)


def text_of(network: Network) -> bytes:
    text = io.BytesIO()
    write_network(network, text)
    return text.getvalue()


def write_suite(folder: str | os.PathLike[str]) -> list[Path]:
    """Write the standard tests and their answers.

    Args:
        folder: where to write them. It is made if need be.

    Returns:
        The paths of the files.

    Raises:
        TrafficError: a different file has one of the names. Nothing is written then.
    """
    return write_missing(grader_files(standard_cases(), Path(folder)), "the standard test", {})


def grader_files(cases: list[Case], folder: Path) -> Files:
    """The tests and their answers, under the contest's names."""
    files: Files = {}
    for case, given, answer in with_texts(cases):
        files[folder / f"grader.in.{case.name}"] = given
        files[folder / f"grader.expect.{case.name}"] = answer
    return files


def with_texts(
    cases: list[Case],
) -> Iterator[tuple[Case, Callable[[], bytes], Callable[[], bytes]]]:
    """Each case with calls that give its input and its answer. One network is held at a time."""
    load = lru_cache(1)(lambda case: case.load())

    def text(case: Case, answer: bool) -> bytes:
        return b"%d\n" % best_city(load(case)) if answer else text_of(load(case))

    return ((case, partial(text, case, False), partial(text, case, True)) for case in cases)


def write_missing(files: Files, what: str, twins: dict[Path, Path]) -> list[Path]:
    """Write the files that are not there. Or none, if one there differs.

    `twins` maps a file to an earlier one with the same bytes. It becomes a link, where one can be
    made.
    """
    links = {path: os.path.relpath(twin, path.parent) for path, twin in twins.items()}
    for path, content in files.items():
        in_the_way = [each for each in path.parents if os.path.lexists(each) and not each.is_dir()]
        is_our_link = path.is_symlink() and os.readlink(path) == links.get(path)
        if os.path.lexists(path) and not (is_our_link or _holds(path, content)):
            in_the_way.append(path)
        if in_the_way:
            raise TrafficError(
                f"{streams.name_of(in_the_way[0])} exists and is not {what}, "
                "so nothing was written. Choose another folder."
            )
    for path, content in files.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        if path in links:
            # It may be there already, and an ordinary Windows account may not make one.
            with contextlib.suppress(OSError):
                path.symlink_to(links[path])
        if not os.path.lexists(path):
            with written_whole(path) as file:
                file.write(content())
    return list(files)


def _holds(path: Path, content: Callable[[], bytes]) -> bool:
    return path.is_file() and path.read_bytes() == content()
