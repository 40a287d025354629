"""check, validate, generate and suite."""

import collections
import hashlib
import io
import os
import shlex
import subprocess
import sys

import mistakes
import numpy as np
import pytest
import reference
from helpers import FREE_THREADED

from traffic import Network, TrafficError, read_network
from traffic.judge import FANS, SHAPES, SUBTASKS, Verdict, check, generate, validate, write_suite
from traffic.judge._suite import standard_cases, text_of

TIE = "4  1 2 2 1  0 1  1 2  2 3"
HUB = b"9\n" + b"1\n" * 8 + b"9\n3 0\n1 3\n3 2\n4 3\n3 5\n6 3\n7 3\n3 8\n"


def line(fans):
    return Network(fans, range(len(fans) - 1), range(1, len(fans)))


OUTPUTS = [
    *((o, Verdict.ACCEPTED) for o in (b"1", b" 2\r\n\n", "2\n".encode("utf-16"))),
    *(
        ("+02\n".encode(code), Verdict.ACCEPTED)
        for code in ("utf-8-sig", "utf-16-be", "utf-32", "utf-32-be")
    ),
    *(
        (o, Verdict.ACCEPTED)
        for o in (b"1\xa0", "\u20031\xa0".encode(), "1\n\u3000".encode("utf-16-le"))
    ),
    *((o, Verdict.WRONG_ANSWER) for o in (b"0", b"-1", b"-3", b"4", b"9" * 30)),
    *(
        (o, Verdict.MALFORMED_OUTPUT)
        for o in (b"", b"1.0", b"1 2", b"\xff\xfe\x00", b"\x1b\x80", b"1" * 5000, b"0_1")
    ),
    (b"1" + b" " * (2**20 - 1), Verdict.ACCEPTED),
    (b"1" + b" " * 2**20, Verdict.MALFORMED_OUTPUT),
]


@pytest.mark.parametrize(("output", "verdict"), OUTPUTS, ids=lambda _: "")
def test_any_best_city_is_accepted_and_nothing_else(output, verdict):
    result = check(io.StringIO(TIE), output, answer="1")
    assert result.verdict == verdict
    assert result.message.isascii() and result.message.isprintable()


@pytest.mark.parametrize(
    ("given", "output", "answer", "testlib", "message"),
    [
        (TIE, "2", "1", 0, "city 2 gives 3, which is the best"),
        (TIE, "0", "2", 1, "city 0 gives 5; city 1 gives 3"),
        (TIE, "two", "1", 2, "found 'two'"),
        (TIE, "1", "0", 3, "jury's answer is not a best city"),
        (TIE[:-1], "1", "1", 3, "the file ends"),
        ("2 1 1 0 0", "0", "0", 3, "to itself"),
    ],
)
def test_the_three_protocols(cli, tmp_path, given, output, answer, testlib, message):
    for name, text in (("in", given), ("out", output), ("ans", answer)):
        (tmp_path / name).write_text(text)
    code, out, error = cli("check", "in", "out", "ans")
    assert (code, out) == (testlib, "") and message in error
    assert cli("check", "in", "out", "ans", "report")[0] == testlib
    assert message in (tmp_path / "report").read_text()

    kattis = cli(
        "check", "--protocol", "kattis", "in", "ans", ".", "-x", "y", stdin=output.encode()
    )
    assert kattis[0] == [42, 43, 43, 3][testlib]
    assert message in (tmp_path / "judgemessage.txt").read_text()

    code, out, error = cli("check", "--protocol", "cms", "in", "ans", "out")
    assert (code, out) == [(0, "1.0\n"), (0, "0.0\n"), (0, "0.0\n"), (3, "")][testlib]
    discreet = {0: "the city is a best one\n", 1: "city 0 gives 5; another gives less\n"}
    assert discreet.get(testlib, message) in error and error.count("\n") == 1
    assert given != TIE or not ("city 1" in error or "city 2" in error)


def test_testlibs_options_are_taken_anywhere(cli, tmp_path):
    (tmp_path / "in").write_text(TIE)
    (tmp_path / "out").write_text("2")
    assert cli("check", "--testset", "tests", "--group", "1", "in", "out", "out")[0] == 0
    assert cli("check", "in", "out", "out", "--group", "1", "--testset", "tests")[0] == 0
    assert sorted(os.listdir(tmp_path)) == ["in", "out"]


@pytest.mark.slow
@pytest.mark.own_memory
def test_check_under_a_judges_limits_gives_the_verdict_or_owns_up(tmp_path):
    (tmp_path / "in").write_bytes(text_of(generate("random-parent", 10**6, fans="heavy-last")))
    (tmp_path / "out").write_text("999999")

    def status(limit):
        script = f'ulimit {limit}; exec "$0" -m traffic check in out out'
        command = ["bash", "-c", script, sys.executable]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert len(done.stderr.splitlines()) == 1, done.stderr
        return done.returncode

    more = 32 if FREE_THREADED else 0  # that interpreter reserves more for itself
    within = {size: status(f"-v {(size + more) * 1024}") for size in [*range(32, 97, 8), 128]}
    assert (within[40], within[96], within[128]) == (3, 0, 0)
    assert set(within.values()) == {0, 3}
    assert status("-u 1") == 0


@pytest.mark.parametrize("module", ["argparse", "traffic._core", "traffic.judge._check", "numpy"])
def test_a_module_that_does_not_load_cannot_pass_for_a_verdict(tmp_path, module):
    (tmp_path / "in").write_text(TIE)
    (tmp_path / "out").write_text("2")
    script = f"import sys; sys.modules[{module!r}] = None; "
    script += "from traffic._cli import main; sys.exit(main())"
    done = subprocess.run([sys.executable, "-c", script, "check", "in", "out"], cwd=tmp_path)
    assert done.returncode == (0 if module == "numpy" else 3)


def test_the_command_starts_no_blas_threads_and_the_library_sets_nothing(examples):
    def threads_and_setting(work):
        script = f"import os, traffic._cli; {work}; "
        script += "print(len(os.listdir('/proc/self/task')), os.getenv('OPENBLAS_NUM_THREADS'))"
        command = [sys.executable, "-c", script, "validate", examples / "five-cities.in"]
        env = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
        return subprocess.check_output(command, env=env, text=True).split()[-2:]

    assert threads_and_setting("traffic._cli.main()") == ["1", "2"]
    assert threads_and_setting("traffic.Network") == threads_and_setting("import numpy")


@pytest.mark.parametrize("words", ["", "in", "a b c d e", "--what a b", "--protocol x a b", "a b"])
def test_a_usage_error_cannot_pass_for_a_verdict(cli, words):
    assert cli("check", *words.split())[0] == 3


@pytest.mark.parametrize(("city", "code"), [(2, 0), (3, 1)])
@pytest.mark.slow
def test_oj_takes_the_checker_as_its_judge(tmp_path, city, code):
    pytest.importorskip("onlinejudge_command")
    (tmp_path / "test").mkdir()
    (tmp_path / "test" / "tie.in").write_text(TIE)
    (tmp_path / "test" / "tie.out").write_text("1\n")
    # oj's own entry point would ask PyPI for a newer version.
    oj = "import sys; from onlinejudge_command import main as m; p = m.get_parser();"
    oj += "sys.exit(m.run_program(p.parse_args(), p))"
    judge = f"{shlex.quote(sys.executable)} -m traffic check"
    command = [sys.executable, "-c", oj, "test", "-c", f"echo {city}", "--judge-command", judge]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert done.returncode == code, done.stderr
    assert f"city {city} gives" in done.stdout + done.stderr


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


def test_generated_networks_keep_the_rules_and_their_bytes():
    digest = hashlib.sha256()
    for shape in SHAPES:
        for fans in FANS:
            for cities in (1, 2, 3, 1000):
                network = generate(shape, cities, 5, fans)
                assert (1 if shape == "line" else 3) in validate(network)
                digest.update(text_of(network))
    # Users keep seeds, so these bytes are a promise.
    assert digest.hexdigest()[:16] == "cb9799b4d2c5c642"


@pytest.mark.parametrize(
    ("shape", "leaves", "degree"),
    [("path", 2, 2), ("star", 14, 14), ("binary", 8, 3), ("broom", 8, 8)],
)
def test_shapes_are_what_they_say(shape, leaves, degree):
    tree = generate(shape, 15)
    degrees = np.bincount(np.concatenate([tree.sources, tree.destinations]))
    assert (np.count_nonzero(degrees == 1), degrees.max()) == (leaves, degree)


def test_uniform_random_draws_each_tree_alike():
    trees = (generate("uniform-random", 4, seed) for seed in range(3200))
    roads = (zip(tree.sources, tree.destinations, strict=True) for tree in trees)
    counts = collections.Counter(frozenset(map(frozenset, each)) for each in roads)
    assert len(counts) == 16 and 150 < min(counts.values()) <= max(counts.values()) < 250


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


def test_check_reads_the_output_from_standard_input(cli, examples):
    codes = [cli("check", examples / "five-cities.in", "-", stdin=city)[0] for city in (b"3", b"2")]
    assert codes == [0, 1]
