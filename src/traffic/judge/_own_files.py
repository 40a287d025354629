"""The files that belong to a solution, and the copy of them on which it is graded."""

import re
import shutil
from pathlib import Path
from typing import NamedTuple

from traffic._base.errors import printable
from traffic.judge._folders import files_below, is_clutter
from traffic.judge._languages.dialects import CPP, PASCAL, C

# By language: the suffixes of its files, and the text in which one names another.
_LANGUAGES = {
    (*C, *CPP, ".h", ".hh", ".hpp", ".hxx", ".inc", ".ipp", ".tcc"): r"#\s*include.*",
    (*PASCAL, ".inc"): r"(?i:\buses\b[^;]*|\{\$i[^}]*)",
    (".py",): r".*import.*",
    (".java",): r"\b[A-Z]\w*|\b(?:import|package)\b.*",
}


class HandIn(NamedTuple):
    """A solution as the user spelled it."""

    path: str
    folder: Path | None = None  # the student's own, if it is one of several in a class
    is_in_a_class: bool = False


class Copy:
    """The solution in a new folder, with the student's other sources where they stood."""

    def __init__(self, hand_in: HandIn, folder: Path) -> None:
        original = Path(hand_in.path)
        top, files = hand_in.folder or original.parent, {original}
        if hand_in.folder:
            suffixes, _ = _language_of(original)
            below = (path for path in files_below(top) if path.suffix.lower() in suffixes)
            # A link may lead to a classmate's file, or to one of the coach's.
            files.update(path for path in below if path.is_file() and not path.is_symlink())
        elif not hand_in.is_in_a_class:  # its folder may be the user's home
            files = named_by(original, top)
        self.top = folder / "source"
        for path in files:
            (target := self.top / path.relative_to(top)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, target)
        self.source = self.top / original.relative_to(top)
        self._as_typed = hand_in.path.removesuffix(str(original.relative_to(top)))

    @property
    def folders(self) -> list[Path]:
        """Where the solution looks for the student's other files: beside it, and above it."""
        return [folder for folder in self.source.parents if folder.is_relative_to(self.top)]

    def shown(self, text: str) -> str:
        """With the student's own paths, as the user spelled them."""
        return text.replace(f"{self.top}/", printable(self._as_typed))


def named_by(source: Path, top: Path) -> set[Path]:
    """The source, and those below `top` that it imports or includes, however indirectly."""
    suffixes, naming = _language_of(source)
    found, words, unread = {source}, set[str](), [source]
    folders = [folder for folder in source.parents if folder.is_relative_to(top)]
    while unread:
        for path in unread:
            text = " ".join(re.findall(naming, path.read_text("latin-1"))).lower()
            words.update(["__init__", *re.findall(r"\w+", text)])
        unread = []
        for folder in folders:  # the list grows as it is read
            for path in folder.glob("[!.]*"):
                if path in found or path.is_symlink():
                    continue
                if not words.issuperset(re.findall(r"\w+", path.stem.lower())):
                    continue
                if path.is_dir() and not is_clutter(path) and path not in folders:
                    folders.append(path)
                elif path.suffix.lower() in suffixes and path.is_file():
                    found.add(path)
                    unread.append(path)
    return found


def _language_of(source: Path) -> tuple[tuple[str, ...], str]:
    known = (pair for pair in _LANGUAGES.items() if source.suffix.lower() in pair[0])
    return next(known, ((), "^$"))
