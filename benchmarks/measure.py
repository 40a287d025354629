"""Timing in turns, peak memory, and Markdown tables."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import NamedTuple

# A child starts with its parent's peak, so a small process stands between us and the command.
PEAK = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def medians(
    calls: dict[str, Callable[[], object]], rounds: int = 15, repeat: int = 1
) -> dict[str, float]:
    """Median milliseconds. The calls take turns, so that noise falls on all alike."""
    times: dict[str, list[float]] = {name: [] for name in calls}
    for _ in range(rounds):
        for name, call in calls.items():
            start = time.perf_counter()
            for _ in range(repeat):
                call()
            times[name].append((time.perf_counter() - start) * 1e3 / repeat)
    return {name: statistics.median(taken) for name, taken in times.items()}


def scratch_bytes(call: Callable[[], object]) -> int:
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def output(command: list[str | Path], stdin: Path | None = None) -> str:
    with open(stdin or "/dev/null", "rb") as source:
        return subprocess.run(
            command, stdin=source, capture_output=True, check=True
        ).stdout.decode()


def peak_megabytes(command: list[str | Path]) -> float:
    peak = int(output([sys.executable, "-S", "-c", PEAK, *command]))
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def table(title: str, header: list[str], rows: Iterable[list[str]]) -> None:
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def figure(value: float) -> str:
    """Three digits, or all the digits of a larger number."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


class Contest(NamedTuple):
    """Our call and its peer, each with its name."""

    name: str
    call: Callable[[], object]
    peer_name: str
    peer: Callable[[], object]
    rounds: int = 15


def versus(title: str, contests: Iterable[Contest], *, own_peer: bool = False) -> None:
    """If the peer is our `own` call, its time stands in another table, and is left out here."""

    def row(contest: Contest) -> list[str]:
        ours, peer = medians({"ours": contest.call, "peer": contest.peer}, contest.rounds).values()
        times = [ours] if own_peer else [ours, peer]
        return [contest.name, contest.peer_name, *map(figure, times), f"{peer / ours:.2f}"]

    times = ["ours, ms"] if own_peer else ["ours, ms", "peer, ms"]
    table(title, ["ours", "peer", *times, "times as fast"], map(row, contests))
