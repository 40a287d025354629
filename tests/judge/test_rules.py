import types

import numpy as np
import pytest
from samples import line

from traffic import Network, TrafficError
from traffic.judge import _grade, validate


def test_validate_lists_subtasks_up_to_each_limit():
    assert validate(line([2 * 10**6] * 1000)) == [1, 2, 3, 4]
    assert validate(line([1] * 1001)) == validate(line([1] * 10**6)) == [2, 4]
    assert validate(Network([1, 1], [1], [0])) == [3, 4]


@pytest.mark.parametrize(
    ("network", "subtask", "message"),
    [
        (line([1, 0]), None, "city 1 has no fans"),
        (line([1.5]), None, "whole"),
        (line([10**9, 10**9 + 1]), None, "2,000,000,001"),
        (line(np.ones(10**6 + 1, int)), None, "N is 1,000,001"),
        (line([1] * 1001), 3, "subtask 3 allows 1,000"),
        (Network([1, 1], [1], [0]), 2, "road 0 is 1-0"),
        (Network([1, 1], [1], [1]), None, "to itself"),
        (line([1]), 5, "no subtask 5"),
    ],
)
def test_validate_names_the_broken_rule(network, subtask, message):
    with pytest.raises(TrafficError, match=message):
        validate(network, subtask)


def test_validate_as_a_command(cli):
    assert cli("validate", stdin=b"2 1 1 1 0") == (0, "fits subtasks 3, 4\n", "")
    assert cli("validate", "--subtask", 1, stdin=b"2 1 1 1 0")[:2] == (1, "")


def test_grading_is_refused_where_it_cannot_work(monkeypatch):
    monkeypatch.setattr(_grade, "os", types.SimpleNamespace(name="nt"))
    with pytest.raises(TrafficError, match="on Windows, use WSL"):
        _grade.grade(command="true")
