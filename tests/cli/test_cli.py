import collections
import io
import json
import os
import random
import signal
import subprocess
import sys

import pytest

import traffic
from traffic._cli import main

TIE = b"4  1 2 2 1  0 1  1 2  2 3"
COMMAND = [sys.executable, "-m", "traffic"]


def test_solve_prints_only_the_city(cli, examples):
    assert cli("solve", examples / "five-cities.in") == (0, "3\n", "")
    assert cli("solve", stdin=TIE) == cli("solve", "-", stdin=TIE) == (0, "1\n", "")
    assert cli("solve", "--one-based", stdin=b"2 1 5 1 2") == (0, "2\n", "")


def test_explain_shows_ties_and_the_busiest_road_first(cli):
    lines = cli("explain", "--arena", 0, stdin=TIE)[1].splitlines()
    assert lines[1:5] == [
        "Congestion: 5 of 6 fans",
        "Best:       cities 1, 2 tie at 3",
        "Busiest roads:",
        "  5 on road 0 (0 - 1)",
    ]


def test_explain_as_json(cli):
    assert json.loads(cli("explain", "--json", stdin=TIE)[1]) == {
        "arena": 1,
        "congestion": 3,
        "total_fans": 6,
        "best_cities": [1, 2],
        "busiest_road": 1,
        "busiest_road_ends": [1, 2],
        "road_loads": [1, 3, 1],
    }
    assert json.loads(cli("explain", "--json", stdin=b"1 5")[1])["road_loads"] == []
    star = cli("generate", "--shape", "star", "--cities", 100_001, "--fans", "equal")[1].encode()
    assert json.loads(cli("explain", "--json", stdin=star)[1])["road_loads"] == [19_999] * 100_000


@pytest.mark.parametrize(
    ("arguments", "stdin", "code", "message"),
    [
        ("solve nowhere.in", b"", 1, "nowhere.in: No such file"),
        ("solve .", b"", 1, ".: Is a directory" if os.name == "posix" else ".: Permission denied"),
        ("solve", b"2 1 x", 1, "<stdin>, line 1"),
        ("solve --one-based", b"3 1 1 1 1 2 2 1", 1, "<stdin>: road 1 (2-1) repeats road 0"),
        ("explain --arena 9", TIE, 1, "arena is 9, but the cities are 0 to 3"),
        ("explain --arena x", TIE, 1, "arena is 'x', but the cities are 0 to 3"),
        ("", b"", 2, "usage"),
        ("solve --fast", b"", 2, "--fast"),
        ("solve --roads a.csv", b"", 2, "--roads needs --ends"),
        ("solve --fans x", b"", 2, "--fans goes with"),
        ("solve --roads a.csv --ends a,b --skip x", b"", 2, "COLUMN=VALUE"),
        ("plot -o out.txt", TIE, 2, ".png"),
        ("plot -o no/out.png", TIE, 1, "no/out.png: No such file"),
        ("generate --shape star --cities 0", b"", 2, "cities is 0"),
    ],
)
def test_mistakes_get_a_message_and_their_exit_code(cli, arguments, stdin, code, message):
    if "out.png" in arguments:
        pytest.importorskip("matplotlib")
    status, out, error = cli(*arguments.split(), stdin=stdin)
    assert (status, out) == (code, "")
    assert message in error


def test_version_and_help(cli):
    assert cli("--version")[:2] == (0, f"traffic-centre {traffic.__version__}\n")
    assert "explain" in cli("--help")[1]
    assert "runs from a copy" in " ".join(cli("grade", "--help")[1].split())


def test_a_closed_pipe_is_silent():
    command = [*COMMAND, "generate", "--shape", "line", "--cities", "200000"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.parametrize(
    ("options", "text", "ending"),
    [
        ("", b"9999999 " + b"1 " * 10**6, (b"traffic-centre: interrupted\n", 130)),
        ("--roads - --ends a,b", b"a,b\n" + b"1,2\n" * 10**6, (b"", -signal.SIGINT)),
    ],
    ids=["grader file", "table"],
)
@pytest.mark.posix
def test_ctrl_c_ends_a_read(options, text, ending):
    if "--roads" in options:
        pytest.importorskip("pyarrow")
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*COMMAND, "solve", *options.split()], **pipes) as process:
        process.stdin.write(text)  # returns once the command is reading
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert (process.stderr.read(), process.wait()) == ending


@pytest.mark.parametrize(
    ("arguments", "extra"), [("solve --roads - --ends a,b", "tables"), ("plot -o a.png", "plot")]
)
def test_a_missing_extra_says_how_to_install_it(arguments, extra):
    script = (
        "import sys; sys.modules.update(pyarrow=None, matplotlib=None);"
        "from traffic._cli import main; sys.exit(main())"
    )
    command = [sys.executable, "-c", script, *arguments.split()]
    done = subprocess.run(command, input="", capture_output=True, text=True)
    assert done.returncode == 1
    assert f'pip install ".[{extra}]"' in done.stderr and "Traceback" not in done.stderr


def test_an_extra_that_does_not_load_gives_its_own_cause(cli, tmp_path):
    (tmp_path / "pyarrow.py").write_text("raise ImportError('failed to map segment')")
    env = os.environ | {"PYTHONPATH": str(tmp_path)}
    code, _, message = cli("solve", "--roads", "-", "--ends", "a,b", env=env)
    assert code == 1 and message.endswith("is installed but did not load: failed to map segment\n")


@pytest.mark.parametrize(
    ("options", "text", "status", "unwanted"),
    [
        ([], "2 1 5 0 1", 0, "numpy typing re contextlib argparse inspect"),
        ([], "3 1 1 1 0 1 1 0", 1, "numpy"),
        ([], "2 1 x", 1, "numpy"),
        (["--one-based", "--strict"], "2 1 5 1 2", 0, "numpy"),
    ],
)
def test_grader_text_reaches_its_city_or_its_error_without_numpy(options, text, status, unwanted):
    script = f"import sys; sys.modules.update(dict.fromkeys({unwanted.split()})); "
    script += "from traffic._cli import main; sys.exit(main())"
    command = [sys.executable, "-c", script, "solve", *options]
    done = subprocess.run(command, input=text, capture_output=True, text=True)
    assert done.returncode == status
    if status:
        with pytest.raises(traffic.TrafficError) as caught:
            traffic.analyse(traffic.read_network(io.StringIO(text)))
        assert done.stderr == f"{caught.value}\n".replace("<input>", "<stdin>")
    else:
        assert done.stdout == ("2\n" if options else "1\n")


@pytest.mark.parametrize(
    "weights", [["0", "1", "2"], ["0.1", "0.2", "0.3"], ["1.0", "0.5", "3.0", 1 / 3]]
)
def test_each_tree_is_explained_as_if_it_were_alone(tmp_path, capsys, weights):
    pytest.importorskip("pyarrow")

    def explain(rows, *options):
        (tmp_path / "t.csv").write_text("id,up,w\n" + "".join(rows))
        table = ["--cities", str(tmp_path / "t.csv"), "--id", "id", "--parent", "up", "--fans", "w"]
        assert main(["explain", *table, "--no-subtotals", *options]) == 0
        return capsys.readouterr().out

    rng, trees, rows = random.Random(0), collections.defaultdict(list), []
    for city in range(120):
        tree = trees[int(rng.random() ** 2 * 25)]
        parent = rng.choice(tree).split(",")[0] if tree else ""
        tree.append(f"c{city},{parent},{rng.choice(weights)}\n")
        rows.append(tree[-1])
    assert explain(rows, "--each") == "\n".join(map(explain, trees.values()))
    alone = [explain(tree, "--json").rstrip() for tree in trees.values()]
    assert explain(rows, "--each", "--json") == "[" + ",\n".join(alone) + "]\n"


def test_an_arena_with_thousands_is_not_taken_for_a_smaller_city_in_silence(cli):
    code, _, error = cli("explain", "--arena", "1,000", stdin=TIE)
    assert code == 1 and "arena is '1,000', but the cities are 0 to 3" in error
    assert cli("explain", "--arena", "1.000", stdin=TIE)[:2] == (1, "")
    assert "city 1, of 4" in cli("explain", "--strict", "--arena", "1,0", stdin=TIE)[1]


@pytest.mark.posix
def test_with_stderr_closed_only_the_result_is_on_stdout(cli):
    pytest.importorskip("pyarrow")
    arguments = ["partition", "--roads", "-", "--ends", "a,b", "--parts", "1"]
    done = cli(*arguments, stdin=b"a,b\nx,=y\n", preexec_fn=lambda: os.close(2))
    assert done == (0, "city,part\nx,0\n'=y,0\n", "")


@pytest.mark.parametrize(
    ("command", "flag"),
    [
        ("explain", "--arena"),
        ("outline", "--root"),
        ("outline", "--depth"),
        ("partition", "--parts"),
    ],
)
def test_any_option_with_two_values_is_a_usage_error(cli, examples, command, flag):
    words = command, examples / "five-cities.in"
    code, output, error = cli(*words, flag, 1, flag, 2)
    assert (code, output) == (2, "") and f"{flag} is given twice" in error
    assert cli(*words, flag, 2, flag, 2) == cli(*words, flag, 2)
