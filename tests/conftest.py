import os
import signal
import subprocess
import sys

import pytest
import reference
from helpers import ROOT
from hypothesis import settings

from traffic._solver import locate

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
os.environ["MPLBACKEND"] = "agg"
# A background job ignores Ctrl-C, and the commands under test would inherit that.
signal.signal(signal.SIGINT, signal.default_int_handler)

NO_PUBLIC_DATA = "the public data is not in ../shared/data"


def pytest_make_parametrize_id(val):
    """A case is named by the start and the end of its text, which may be megabytes long."""
    if isinstance(val, bytes) and val.startswith(b"\x1f\x8b"):
        return "gzip"  # its bytes hold the time
    if isinstance(val, (str, bytes)):
        return ascii(val if len(val) <= 60 else val[:35] + val[-25:]).lstrip("b")[1:-1]
    return None


def pytest_runtest_setup(item):
    if item.get_closest_marker("posix") and os.name != "posix":
        pytest.skip("it needs a POSIX system")


def pytest_sessionfinish(session):
    """A test skips if a compiler or a library is absent. With TRAFFIC_NO_SKIPS, the run fails."""
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    if reporter and os.environ.get("TRAFFIC_NO_SKIPS"):
        reasons = [str(report.longrepr) for report in reporter.stats.get("skipped", [])]
        if any(NO_PUBLIC_DATA not in reason for reason in reasons):
            reporter.write_line("\nTRAFFIC_NO_SKIPS is set, but tests were skipped", red=True)
            session.exitstatus = pytest.ExitCode.TESTS_FAILED


@pytest.fixture(params=reference.PATHS)
def either_path(request, monkeypatch):
    """Runs a test once with each general kernel, whatever the size of its networks."""
    for name, value in reference.PATHS[request.param].items():
        monkeypatch.setattr(locate, name, value)


@pytest.fixture
def public_data():
    folder = ROOT.parent / "shared" / "data"
    if not folder.is_dir():
        pytest.skip(NO_PUBLIC_DATA)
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
        streams = (each.decode().replace(os.linesep, "\n") for each in (done.stdout, done.stderr))
        return done.returncode, *streams

    return run
