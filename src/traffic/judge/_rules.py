"""The contest's rules: its limits and subtasks."""

from dataclasses import dataclass

import numpy as np

from traffic._base.arrays import first_true
from traffic._base.errors import TrafficError, quoted
from traffic._network.network import Network, data_of
from traffic._results.analysis import best_city

MAX_FANS = 2_000_000_000
FEW_CITIES, MOST_CITIES = 1_000, 1_000_000
TIME_LIMIT = 10.0  # seconds of CPU
MEMORY_LIMIT = 256  # MB of 2**20 bytes
C_SIGNATURE = "int LocateCentre(int N, int P[], int S[], int D[])"
PASCAL_SIGNATURE = "function LocateCentre(N: longint; P, S, D: array of longint): longint"


@dataclass(frozen=True)
class Subtask:
    """A subtask's points and limits. In a `line`, road i joins cities i and i + 1."""

    number: int
    points: int
    max_cities: int
    line: bool


SUBTASKS = (
    Subtask(1, 25, FEW_CITIES, line=True),
    Subtask(2, 25, MOST_CITIES, line=True),
    Subtask(3, 25, FEW_CITIES, line=False),
    Subtask(4, 25, MOST_CITIES, line=False),
)
FULL_SCORE = sum(subtask.points for subtask in SUBTASKS)


def validate(network: Network, subtask: int | None = None) -> list[int]:
    """Hold a network to the contest's rules.

    Args:
        network: one tree with whole fans.
        subtask: the number of a subtask that it must fit. By default any will do.

    Returns:
        The numbers of the subtasks that it fits. There is at least one.

    Raises:
        TrafficError: names the rule that the network breaks.

    >>> validate(Network([10, 10, 20], [0, 1], [2, 2]))
    [3, 4]
    """
    weights, origin = data_of(network).weights, data_of(network).origin
    if subtask is not None and subtask not in range(1, len(SUBTASKS) + 1):
        raise TrafficError(f"there is no subtask {quoted(subtask)}; they are 1 to {len(SUBTASKS)}")
    if weights.places or weights.unrounded is not None:
        raise TrafficError("the contest's fans are whole numbers")
    best_city(network)  # raises unless it is a tree
    broken = {each.number: _broken_rule(network, each) for each in SUBTASKS}
    rule = broken[subtask or SUBTASKS[-1].number]
    if not weights.counts.all():
        city = quoted(network.labels[int(weights.counts.argmin())])
        rule = f"city {city} has no fans, but in the contest each has at least 1"
    elif (total := int(weights.counts.sum())) > MAX_FANS:
        rule = f"the total is {total:,} fans, but the contest allows {MAX_FANS:,}"
    if rule:
        raise TrafficError(origin.blame(rule))
    return [number for number, rule in broken.items() if not rule]


def _broken_rule(network: Network, subtask: Subtask) -> str:
    cities, sources, destinations = len(network.labels), network.sources, network.destinations
    if cities > subtask.max_cities:
        return f"N is {cities:,}, but subtask {subtask.number} allows {subtask.max_cities:,}"
    if subtask.line:
        roads = np.arange(cities - 1)
        road = first_true((sources != roads) | (destinations != roads + 1))
        if road is not None:
            return (
                f"road {road} is {sources[road]}-{destinations[road]}, "
                f"but subtask {subtask.number} is a line, where it must be {road}-{road + 1}"
            )
    return ""
