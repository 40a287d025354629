"""Files that appear whole or not at all."""

from __future__ import annotations

import contextlib
import os
import stat
from collections.abc import Iterable, Iterator

from traffic._base.errors import TrafficError, printable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import IO

    from traffic._base.types import FilePath


def refuse_inputs(path: FilePath, inputs: Iterable[FilePath | None]) -> None:
    """An output must not take the place of an input, under any name. That of "-" is stdin."""
    for given in filter(None, inputs):
        with contextlib.suppress(OSError):  # one of them is not there
            read = os.fstat(0) if given == "-" else os.stat(given)
            if stat.S_ISREG(read.st_mode) and os.path.samestat(read, os.stat(path)):
                raise TrafficError(
                    f"{printable(path)} is also an input; give the output another name"
                )


@contextlib.contextmanager
def written_whole(path: FilePath) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once the block has succeeded."""
    exists = os.path.exists(path)
    if exists and not os.path.isfile(path):  # a pipe or a device cannot be replaced
        with open(path, "wb") as stream:
            yield stream
        return
    target = os.path.realpath(path)
    draft = os.path.join(os.path.dirname(target), f".traffic-{os.urandom(8).hex()}.part")
    try:
        with open(draft, "xb") as stream:
            if exists:
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(draft, target)
    except OSError as error:
        if error.errno and error.filename in (draft, None):
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        raise
    finally:
        with contextlib.suppress(OSError):
            os.unlink(draft)
