"""The flags that setup.py gives the compiler."""

import os
import shutil
import subprocess
import sys

import pytest
from helpers import ROOT


@pytest.mark.slow
@pytest.mark.posix
@pytest.mark.parametrize(
    ("flags", "level"), [("-I/usr/local/include", "-O3"), ("", "-O3"), ("-g -O1", "-O1")]
)
def test_the_kernels_are_optimised_unless_the_user_names_a_level(tmp_path, flags, level):
    pytest.importorskip("Cython")
    shutil.copy(ROOT / "setup.py", tmp_path)
    (tmp_path / "src").mkdir()
    (tmp_path / "src" / "empty.pyx").touch()
    (tmp_path / "cc").write_text('#!/bin/sh\necho "$@" > words; exit 1\n')
    (tmp_path / "cc").chmod(0o755)
    settings = os.environ | {"CC": str(tmp_path / "cc"), "CFLAGS": flags}
    subprocess.run([sys.executable, "setup.py", "build_ext"], cwd=tmp_path, env=settings)
    levels = [word for word in (tmp_path / "words").read_text().split() if word.startswith("-O")]
    assert levels[-1] == level
