"""A folder that we hand out, as one file."""

import os
import zipfile
from pathlib import Path

from traffic._base.errors import TrafficError
from traffic._files import streams
from traffic._files.atomic import written_whole
from traffic.judge import _suite

_ZIP_LEVEL = 1  # digits pack hardly better at higher levels, which take far longer


def is_zip(target: Path) -> bool:
    return target.suffix.lower() == ".zip" and not target.is_dir()


def write_zip(target: Path, files: _suite.Files) -> None:
    if os.path.lexists(target):
        name = streams.name_of(target)
        raise TrafficError(f"{name} exists, so nothing was written. Choose another name.")
    target.parent.mkdir(parents=True, exist_ok=True)
    with written_whole(target) as file, zipfile.ZipFile(file, "w") as archive:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path.as_posix())  # with a fixed date
            entry.external_attr = 0o100644 << 16  # a plain file that all may read
            archive.writestr(entry, content(), zipfile.ZIP_DEFLATED, _ZIP_LEVEL)
