import collections
import hashlib
import os
from pathlib import Path

import mistakes
import pytest
import reference

from traffic import TrafficError, read_network
from traffic.judge import (
    SUBTASKS,
    validate,
    write_suite,
)
from traffic.judge._suite import standard_cases, text_of, write_missing

HUB = b"9\n" + b"1\n" * 8 + b"9\n3 0\n1 3\n3 2\n4 3\n3 5\n6 3\n7 3\n3 8\n"


def test_released_tests_keep_their_names_and_bytes():
    digest = hashlib.sha256()
    texts = {case.name: text_of(case.load()) for case in standard_cases()}
    copies = {"2ja": "1j", "3pa": "1j", "4pa": "1j", "4pb": "2j", "4pc": "3o", "4pd": "3p"}
    assert texts.pop("3nd") == texts.pop("4nd") == HUB
    for name, original in copies.items():
        assert texts.pop(name) == texts[original]
    for name, text in texts.items():
        digest.update(name.encode() + text)
    assert digest.hexdigest()[:16] == "ebce4f20d95221eb"


def test_a_subtask_has_the_tiny_tests_of_those_that_it_contains():
    tiny = collections.defaultdict(set)
    for case in standard_cases():
        if "000" not in case.command.partition("--fans")[0]:
            tiny[case.subtask].add(text_of(case.load()))
    assert tiny[1] < tiny[2] < tiny[4] and tiny[1] < tiny[3] < tiny[4]


@pytest.mark.parametrize("subtask", SUBTASKS, ids=lambda subtask: str(subtask.number))
def test_a_small_test_catches_every_wrong_method_that_the_subtask_can(subtask):
    can_fail = set(mistakes.METHODS)
    if subtask.line:
        can_fail = set().union(*map(mistakes.caught, mistakes.candidates(True, 300)))
    assert len(can_fail) >= 30
    assert can_fail <= mistakes.caught_by_small_tests(subtask.number)
    written_out = [not case.command for case in standard_cases() if case.subtask == subtask.number]
    assert written_out == sorted(written_out, reverse=True)


def test_a_tests_command_makes_it_again(cli):
    case = [case for case in standard_cases() if case.subtask == 3][-1]
    assert cli(*case.command.split()[1:])[1].encode() == text_of(case.load())


@pytest.mark.slow
def test_the_suite_is_valid_reaches_each_limit_and_overwrites_nothing(cli, tmp_path):
    (tmp_path / "notes").write_text("mine")
    assert cli("suite", ".")[:2] == (0, "")
    for subtask in SUBTASKS:
        sizes = []
        for path in sorted(tmp_path.glob(f"grader.in.{subtask.number}*")):
            network = read_network(path)
            assert subtask.number in validate(network)
            sizes.append(len(network.labels))
            if sizes[-1] <= 20:
                roads = list(zip(network.sources, network.destinations, strict=True))
                answer = path.with_name(path.name.replace(".in.", ".expect.")).read_text()
                assert int(answer) in reference.best_cities(network.fans.tolist(), roads)
        assert (sizes[:2], max(sizes)) == ([1, 2], subtask.max_cities)

    (tmp_path / "grader.in.1a").unlink()
    (tmp_path / "grader.expect.1b").write_text("mine")
    with pytest.raises(TrafficError, match=r"grader\.expect\.1b exists"):
        write_suite(tmp_path)
    assert "grader.in.1a" not in os.listdir(tmp_path)
    assert (tmp_path / "grader.expect.1b").read_text() == (tmp_path / "notes").read_text() == "mine"
    for path in tmp_path.iterdir():  # 300 MB
        path.unlink()


def test_where_no_link_can_be_made_a_copy_is_written(tmp_path, monkeypatch):
    def refuse(*_):
        raise OSError("a required privilege is not held")

    monkeypatch.setattr(Path, "symlink_to", refuse)
    files = {tmp_path / name: lambda: b"7" for name in ("1.in", "more/2.in")}
    for _ in range(2):  # the second time, both are there
        write_missing(files, "a test", {tmp_path / "more/2.in": tmp_path / "1.in"})
        assert [path.read_bytes() for path in files] == [b"7", b"7"]
