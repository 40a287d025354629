import io
import os
import shlex
import subprocess
import sys

import pytest
from helpers import FREE_THREADED
from samples import OUTPUTS, TIE

from traffic.judge import Verdict, check, generate
from traffic.judge._suite import text_of


@pytest.mark.parametrize(("output", "verdict"), OUTPUTS)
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
@pytest.mark.posix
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


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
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


def test_check_reads_the_output_from_standard_input(cli, examples):
    codes = [cli("check", examples / "five-cities.in", "-", stdin=city)[0] for city in (b"3", b"2")]
    assert codes == [0, 1]


@pytest.mark.parametrize("output", ["-1", "2"])
def test_a_number_just_outside_the_cities_is_wrong_even_if_the_last_is_best(output):
    result = check(io.StringIO("2  1 5  0 1"), output)
    assert result.verdict == Verdict.WRONG_ANSWER
    assert result.message == f"city {output} is not among 0 to 1"
