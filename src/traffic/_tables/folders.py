"""Which files of a folder hold its table."""

import re
from pathlib import Path

from traffic._base.errors import FormatError

# Formats that keep old files beside the live ones: a sign of each, and its name.
_VERSIONED = {
    "_delta_log": "a Delta table",
    "metadata/*.metadata.json*": "an Iceberg table",
    ".hoodie": "a Hudi table",
}


def parts(folder: Path, name: str) -> list[Path]:
    """The files under a folder, relative to it, with part-2 before part-10."""
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    paths = [path for path in found if not _is_hidden(path)]
    _refuse_versions(folder, paths, name)
    if not paths:
        raise FormatError(f"{name}: the folder holds no Parquet file")
    paths.sort(key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(path)))
    return paths


def _is_hidden(path: Path) -> bool:
    """_SUCCESS and _temporary/ are, but _year=2020/ is not."""
    plain = [part for part in path.parts[:-1] if part.startswith(".") or "=" not in part]
    return any(part.startswith(("_", ".")) for part in [*plain, path.name])


def _refuse_versions(folder: Path, paths: list[Path], name: str) -> None:
    """Refuse a versioned table that is the folder, lies in it, or has it as a partition."""
    places = [folder.resolve()]
    while "=" in places[-1].name or places[-1].name == "data":
        places.append(places[-1].parent)
    places += sorted({folder / above for path in paths for above in path.parents})
    for sign, kind in _VERSIONED.items():
        if any(any(place.glob(sign)) for place in places):
            raise FormatError(
                f"{name} has the files of {kind}, with those that were overwritten or deleted. "
                "Open the table with its own library, and pass that library's Arrow dataset to "
                "read_tables"
            )
