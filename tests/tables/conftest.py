import pytest
from helpers import text

from traffic._cli import main


@pytest.fixture
def solve(tmp_path, monkeypatch, capsys):
    """Runs `solve` on r.csv and l.csv. Returns (exit code, stdout, stderr)."""
    monkeypatch.chdir(tmp_path)

    def run(options, roads, cities=""):
        (tmp_path / "r.csv").write_bytes(text(roads).read().encode())
        (tmp_path / "l.csv").write_bytes(text(cities).read().encode())
        return main(["solve", *options.split()]), *capsys.readouterr()

    return run
