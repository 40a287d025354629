import html
import io
import os
import random
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
import reference
from samples import OUTPUTS, TIE, line
from solving import needs

from traffic import Network, TrafficError, read_network
from traffic.judge import SUBTASKS, check, export, grade, validate
from traffic.judge._suite import standard_cases, text_of

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("export") / "traffic"
    export(folder)
    yield folder
    shutil.rmtree(folder)  # 300 MB


def compiled(package, name):
    needs(".cpp")
    program = package.parent / name
    subprocess.run(["g++", "-O2", next(package.rglob(f"{name}.cpp")), "-o", program], check=True)
    return program


def test_problemtools_finds_no_error(package):
    pytest.importorskip("problemtools")
    needs(".cpp")
    if not shutil.which("pypy3"):
        pytest.skip("pypy3 is not installed, and problemtools runs Python with it")
    parts = ["config", "validators", "graders", "data", "submissions"]  # the statement needs LaTeX
    command = [Path(sys.executable).with_name("verifyproblem"), package, "-t", "10", "-p", *parts]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0 and " 0 errors" in done.stdout, done.stdout + done.stderr
    assert re.search(r"leaves\.py.* AC \(100\)", done.stdout)
    assert re.search(r"line_only\.cpp.* AC \(50\)", done.stdout)


def test_it_holds_every_test_once_and_no_blank_to_fill(package):
    inputs = sorted(package.glob("data/secret/*/*.in"))
    assert [path.stem for path in inputs] == [case.name for case in standard_cases()]
    assert os.readlink(package / "data/secret/subtask2/2a.in") == "../subtask1/1a.in"
    plain = [path.read_bytes() for path in package.rglob("*.in") if not path.is_symlink()]
    assert len(set(plain)) == len(plain)
    others = [path for path in package.rglob("*.*") if path.suffix not in (".in", ".ans")]
    assert len(others) == 18 and not any("@" in path.read_text() for path in others)


def test_the_zip_holds_the_same_files_with_no_link_and_overwrites_nothing(cli, package, tmp_path):
    target = tmp_path / "traffic.zip"
    assert "set max_allowed_packet to 64M" in cli("export", target)[2]
    files = {path.relative_to(package).as_posix(): path for path in package.rglob("*.*")}
    partial = files.pop("submissions/partially_accepted/line_only.cpp")
    files["submissions/wrong_answer/line_only.cpp"] = partial
    with zipfile.ZipFile(target) as archive:
        assert set(archive.namelist()) == set(files) > {"problem.yaml", "problem.html"}
        assert all(archive.read(name) == path.read_bytes() for name, path in files.items())
        # A query may spell each byte with two.
        assert 2 * max(entry.file_size for entry in archive.infolist()) < 64 * 2**20
    target.write_text("mine")
    with pytest.raises(TrafficError, match="exists"):
        export(target)
    assert target.read_text() == "mine"


def test_the_two_statements_have_the_same_words(package):
    page = (package / "problem.html").read_text()
    assert (package / "data/sample/1.in").read_text().rstrip() in page
    page = re.sub(r'<head>.*</head>|<table id="sample">.*?</table>', "", page, flags=re.S)
    page = html.unescape(re.sub("<[^>]*>", " ", page))
    tex = (package / "problem_statement/problem.en.tex").read_text()
    tex = re.sub(r"\\(begin|end)\S*|\\[a-z]+", " ", tex)
    assert re.findall("[A-Za-z0-9]+", page) == re.findall("[A-Za-z0-9]+", tex)


def test_the_package_is_a_folder_of_tests(package):
    needs(".cpp")
    assert (
        grade(package / "submissions/partially_accepted/line_only.cpp", tests=package).score == 50
    )


def test_the_accepted_submissions_are_plain_solutions(package, one_test):
    assert (package / ".timelimit").read_text() == "10\n"
    (one_test / "grader.in.1").write_text("1\n7\n")
    for path in package.glob("submissions/accepted/*"):
        needs(path.suffix)
        assert grade(path, tests=one_test, time_limit=1).score == 25


def test_no_file_is_overwritten(cli, package, tmp_path):
    assert cli("export", package) == (0, "", f"the problem package is in {package}\n")
    for name in ("problem.yaml", "data"):
        (tmp_path / name).write_text("mine")
        with pytest.raises(TrafficError, match=f"{name} exists"):
            export(tmp_path)
        assert os.listdir(tmp_path) == [name]
        (tmp_path / name).unlink()


def test_the_checker_agrees_with_ours(package, tmp_path):
    program, rng = compiled(package, "check"), random.Random(0)
    cases = [(TIE, output, "1") for output, _ in OUTPUTS]
    cases += [(TIE, "1", "0"), (TIE[:-1], "1", "1"), ("2 1 1 0 0", "0", "0")]
    for cities in [*range(1, 9)] * 4:
        fans, roads = rng.choices([1, 2, 10**8], k=cities), reference.random_roads(rng, cities)
        given, best = (
            text_of(Network(fans, *reference.ends(roads))),
            reference.best_cities(fans, roads),
        )
        cases += [(given.decode(), str(city), str(best[-1])) for city in range(cities)]
    for given, output, answer in cases:
        try:
            expected = 42 if check(io.StringIO(given), output, answer).verdict == "accepted" else 43
        except TrafficError:
            expected = 3
        (tmp_path / "in").write_text(given)
        (tmp_path / "ans").write_text(answer)
        output = output.encode() if isinstance(output, str) else output
        done = subprocess.run([program, "in", "ans", "."], input=output, cwd=tmp_path)
        assert done.returncode == expected, (given, output[:20])


def test_the_validator_is_ours_and_strict_about_layout(package):
    program, rng = compiled(package, "validate"), random.Random(0)
    limits = [[1] * 1000, [1] * 1001, [1] * (10**6 + 1), [10**9] * 2, [10**9, 10**9 + 1], [1, 0]]
    texts = [text_of(line(fans)) for fans in limits]
    for case in (case for case in standard_cases() if case.subtask == 3 and not case.command):
        texts.append(text := text_of(case.load()))
        for _ in range(20):
            at, new = (
                rng.randrange(len(text) + 1),
                rng.choice([b"", *(bytes([b]) for b in b"012 \n\r+-")]),
            )
            texts.append(text[:at] + new + text[at + rng.randrange(2) :])
    codes = set()
    for text in texts:
        try:
            network = read_network(io.BytesIO(text))
            fits = validate(network) if text_of(network) == text else []
        except TrafficError:
            fits = []
        for subtask in SUBTASKS:
            command = [program, "--subtask", str(subtask.number)]
            codes.add(code := subprocess.run(command, input=text, capture_output=True).returncode)
            assert code == (42 if subtask.number in fits else 43), (text[:99], subtask)
    assert codes == {42, 43}
