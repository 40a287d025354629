"""Batches of text, which other threads make while this one writes."""

import collections
import os
from collections.abc import Callable, Iterator
from typing import TypeVar

_Text = TypeVar("_Text")
_MOST_THREADS = 3  # more would only wait for the writing
_FEW = 4  # batches, for which a thread is not worth starting


def in_order(make: Callable[[slice], _Text], rows: int, size: int) -> Iterator[_Text]:
    """`make` of each `size` rows. Only a few results wait at a time, so memory stays flat."""
    batches = [slice(start, min(start + size, rows)) for start in range(0, rows, size)]
    threads = min(_cores(), _MOST_THREADS)
    if threads == 1 or len(batches) <= _FEW:
        yield from map(make, batches)
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    left = collections.deque(batches)
    begun: collections.deque[Future[_Text]] = collections.deque()
    with ThreadPoolExecutor(threads) as pool:
        while left:
            try:
                begun.append(pool.submit(make, left[0]))
            except RuntimeError:  # a limit leaves no room for a thread
                break
            left.popleft()
            if len(begun) > threads:
                yield begun.popleft().result()
        yield from (batch.result() for batch in begun)
    yield from map(make, left)


def _cores() -> int:
    """Those that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1
