import functools

import pytest
from solving import needs

from traffic.judge import _suite, generate

made_once = functools.cache(generate)


@pytest.fixture(autouse=True)
def one_suite(monkeypatch):
    """Each of the standard tests is generated once, and not once for each solution."""
    monkeypatch.setattr(_suite, "generate", made_once)


@pytest.fixture
def solution(tmp_path):
    def write(suffix, text):
        needs(suffix)
        path = tmp_path / f"traffic{suffix}"
        path.write_text(text)
        return path

    return write


@pytest.fixture
def one_test(tmp_path):
    """A folder whose only test has the answer 1."""
    (tmp_path / "tests").mkdir()
    (tmp_path / "tests" / "grader.in.1").write_text("2 1 5 0 1")
    return tmp_path / "tests"
