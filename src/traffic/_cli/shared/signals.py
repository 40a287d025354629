"""Ctrl-C and other signals, handled our way for a while."""

import contextlib
import signal
from collections.abc import Callable, Iterator
from types import FrameType


@contextlib.contextmanager
def nothing_to_clean_up() -> Iterator[None]:
    """Let Ctrl-C end the process at once, even in the middle of a long NumPy or PyArrow call."""
    # In a background job it is ignored, and stays so.
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    with _handling(signal.SIGINT, signal.SIG_DFL) if usual else contextlib.nullcontext():
        yield


@contextlib.contextmanager
def interrupted_by_termination() -> Iterator[None]:
    """Clean up after SIGTERM and SIGHUP as after Ctrl-C."""
    with contextlib.ExitStack() as stack:
        stack.enter_context(_handling(signal.SIGTERM, signal.default_int_handler))
        hang_up = getattr(signal, "SIGHUP", None)
        if hang_up and signal.getsignal(hang_up) is not signal.SIG_IGN:  # nohup ignores it
            stack.enter_context(_handling(hang_up, signal.default_int_handler))
        yield


@contextlib.contextmanager
def _handling(
    number: int, handler: Callable[[int, FrameType | None], object] | int
) -> Iterator[None]:
    """Handle a signal this way for a while. Off the main thread, signals are not ours."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):
            stack.callback(signal.signal, number, signal.signal(number, handler))
        yield
