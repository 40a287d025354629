"""Several jobs at once, of which one at a time may have the machine to itself."""

import contextlib
import threading
from collections.abc import Iterator
from contextvars import ContextVar


class Turns:
    """A job gives way before each process that it starts, if another is waiting to be alone."""

    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._working = 0
        self._waiting_to_be_alone = 0
        self._alone: int | None = None  # the thread
        self.is_cancelled = False

    @contextlib.contextmanager
    def working(self) -> Iterator[None]:
        """One job, in its own thread."""
        token = current.set(self)
        self._start()
        try:
            yield
        finally:
            self._stop()
            current.reset(token)

    @contextlib.contextmanager
    def alone(self) -> Iterator[None]:
        """Within `working`."""
        with self._changed:
            self._waiting_to_be_alone += 1
            self._stop()
            self._changed.wait_for(lambda: not self._working)
            self._working, self._alone = 1, threading.get_ident()
        try:
            yield
        finally:
            with self._changed:
                self._alone = None
                self._waiting_to_be_alone -= 1
                self._changed.notify_all()

    def give_way(self) -> None:
        if self._alone != threading.get_ident():
            self._stop()
            self._start()

    def _start(self) -> None:
        with self._changed:
            self._changed.wait_for(lambda: not self._waiting_to_be_alone)
            self._working += 1

    def _stop(self) -> None:
        with self._changed:
            self._working -= 1
            self._changed.notify_all()


current: ContextVar[Turns | None] = ContextVar("turns", default=None)
