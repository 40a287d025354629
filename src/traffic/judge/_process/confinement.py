"""What a compiler or a solution may touch: its own folder, the system and its tools."""

import contextlib
import os
import shutil
import site
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextvars import ContextVar
from pathlib import Path

from traffic.judge._process import environment, landlock

LIBRARY = Path(__file__).resolve().parents[2]
_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/etc", "/proc", "/sys"),
    *("/nix/store", "/gnu/store", "/dev/random", "/dev/urandom", "/dev/zero"),
)
_TOOLS = ("gcc", "g++", "as", "ld", "fpc", "javac", "java")
# Of an installation, such as conda's or Homebrew's. It may be the user's home, so not all of it.
_PARTS = ("bin", "lib*", "include", "conf", "release", "Cellar", "opt", "*-linux-*", "pyvenv.cfg")

ruleset: ContextVar[int | None] = ContextVar("ruleset", default=None)  # for each new process


def is_possible() -> bool:
    return landlock.version() > 0


@contextlib.contextmanager
def confined(folder: Path, secrets: Sequence[Path], hides_library: bool) -> Iterator[None]:
    """The processes that start in this block may write only in `folder`.

    They cannot read the `secrets`, even where those lie among the system's files.
    """
    hidden = [path.resolve() for path in (*secrets, Path.home(), Path(tempfile.gettempdir()))]
    readable = _around(_tools(), hidden)
    rights = {}
    if hides_library:  # Python must still list the folder that holds it, to find NumPy
        rights = {path: landlock.LIST for path in readable if path in LIBRARY.parents}
        readable = _around(readable, [LIBRARY])
    rights |= dict.fromkeys([*readable, LIBRARY / "judge" / "graders"], landlock.READ)
    rights |= {Path(os.devnull): landlock.READ_AND_WRITE_FILES, folder: landlock.OWN}
    with landlock.ruleset(rights) as descriptor:
        token = ruleset.set(descriptor)
        try:
            yield
        finally:
            ruleset.reset(token)


def _tools() -> set[Path]:
    places = [*_SYSTEM, *site.getsitepackages(), site.getusersitepackages(), str(LIBRARY.parent)]
    for name in environment.PLACES:
        places += os.environ.get(name, "").split(os.pathsep)
    found = {Path(place) for place in places if os.path.isabs(place)}
    installations = {Path(sys.prefix), Path(sys.base_prefix)}
    for tool in filter(None, [sys.executable, *map(shutil.which, _TOOLS)]):
        for path in (Path(tool).absolute(), Path(tool).resolve()):
            found.add(path)
            installations |= {path.parents[1]} if path.parent.name == "bin" else set()
    installations -= {Path("/"), Path("/usr")}
    found.update(path for top in installations for part in _PARTS for path in top.glob(part))
    return {path.resolve() for path in found}


def _around(paths: Iterable[Path], hidden: Sequence[Path]) -> list[Path]:
    """A right holds for all below its path. So a folder with a hidden one is split up."""
    kept = []
    for path in paths:
        if any(path in each.parents for each in hidden):
            kept += _around([part for part in path.glob("*") if not part.is_symlink()], hidden)
        elif path not in hidden:
            kept.append(path)
    return kept
