"""Timing in turns, peak memory, and Markdown tables."""

import statistics
import subprocess
import sys
import time
import tracemalloc
from collections.abc import Callable, Iterable
from pathlib import Path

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
