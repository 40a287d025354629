import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
import reference
from hypothesis import settings

from traffic import _locate

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
os.environ["MPLBACKEND"] = "agg"
# A background job ignores Ctrl-C, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROOT = Path(__file__).parent.parent


@pytest.fixture(params=reference.PATHS)
def either_path(request, monkeypatch):
    """Runs a test once with each general kernel, whatever the size of its networks."""
    for name, value in reference.PATHS[request.param].items():
        monkeypatch.setattr(_locate, name, value)


@pytest.fixture
def public_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public data is not in ../shared/data")
    return folder


@pytest.fixture
def examples():
    return ROOT / "examples"


@pytest.fixture
def cli(tmp_path):
    """Runs the command in the test's folder. Returns (exit code, stdout, stderr)."""

    def run(*arguments, stdin=b"", **options):
        command = [sys.executable, "-P", "-m", "traffic", *map(str, arguments)]
        done = subprocess.run(
            command, input=stdin, capture_output=True, cwd=tmp_path, timeout=600, **options
        )
        assert b"Traceback" not in done.stderr
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    return run
