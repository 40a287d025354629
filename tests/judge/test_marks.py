"""No mark that the student did not earn."""

import csv
import io
import shutil

import pytest
from solving import DEFINED, SIGNATURE, needs

from traffic._cli import main
from traffic.judge import _class, start

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]
IMPORTS = "from traffic import LocateCentre\n"


@pytest.fixture
def marks(tmp_path, monkeypatch, capsys):
    """Writes the files, and grades the class. Gives each student's score and remark, and stderr."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "t").mkdir()
    (tmp_path / "t/pair.in").write_text("2 1 5 0 1")

    def of(files, *given):
        for name, text in files.items():
            (tmp_path / "c" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "c" / name).write_text(text)
        main(["grade", *(given or ["c"]), "--tests", "t", "--csv"])
        out, said = capsys.readouterr()
        rows = csv.DictReader(io.StringIO(out))
        return {row["student"]: (row["score"], row["remark"]) for row in rows}, said

    return of


def test_in_a_class_the_students_own_traffic_is_imported(marks):
    for name in ("ann", "bo"):
        start(f"c/{name}", "python")
    found, said = marks({"ann/main.py": IMPORTS, "bo/main.py": IMPORTS, "bo/traffic.py": DEFINED})
    assert (found["ann"][0], found["bo"]) == ("0", ("100", "")) and "note" not in said
    assert marks({}, "c/ann/main.py")[0]["c/ann/main.py"][0] == "0"


def test_in_a_class_our_library_cannot_be_imported(marks):
    by_a_child = (
        "import subprocess, sys\nsubprocess.run([sys.executable, '-m', 'traffic', 'solve'])"
    )
    files = {"ann/traffic.py": IMPORTS, "bo.py": IMPORTS, "cy.py": by_a_child}
    found, _ = marks(files | {"di.py": f"import numpy\n{DEFINED}"})
    assert [score for score, _ in found.values()] == ["0", "0", "0", "100"]
    assert all("traffic-centre cannot be imported" in found[name][1] for name in ("ann", "bo.py"))
    for alone in ("c/ann/traffic.py", "c/bo.py"):
        assert marks({}, alone)[0] == {alone: ("100", "")}


def test_a_mark_comes_from_the_students_own_code(marks):
    needs(".c")
    files = {"a/traffic.py": DEFINED.replace("1", "0"), "a/tests/check.py": IMPORTS}
    files |= {"b.py": "from d import LocateCentre", "d.py": DEFINED}
    files |= {"e.c": '#include "f.c"', "f.c": f'#include "traffic.h"\n{SIGNATURE} {{ return 1; }}'}
    files |= {"g/x.c": '#include "../f.c"', "traffic.h": "#error stray"}
    scores = {name: score for name, (score, _) in marks(files)[0].items()}
    assert scores == {"a": "0", "b.py": "0", "d.py": "100", "e.c": "0", "f.c": "100", "g": "0"}


FUNCTION = "function LocateCentre(N: longint; P,S,D: array of longint): longint;"
SEVERAL_FILES = {
    "java": {
        "Main.java": "class Main { public static void main(String[] a) { Best.say(); } }",
        "Best.java": "\ufeffclass Best { static void say() { System.out.println(1); } }",
    },
    "unit": {
        "mine.pas": f"unit mine; interface {FUNCTION} implementation {FUNCTION}"
        "begin LocateCentre := 1 end; end."
    },
    "program and unit": {
        "main.pas": "uses Best; begin writeln(city) end.",
        "best.pas": "unit Best; interface const city = 1; implementation end.",
    },
    "header": {
        "a.cpp": '#include "lib/my-best.h"',
        "lib/my-best.h": f"{SIGNATURE} {{ return 1; }}",
    },
    "package": {
        "a.py": "from lib import LocateCentre",
        "lib/__init__.py": "from .x import *",
        "lib/x.py": DEFINED,
    },
}


@pytest.mark.parametrize("files", SEVERAL_FILES.values(), ids=SEVERAL_FILES)
def test_a_solution_may_have_several_files(marks, files):
    first = next(iter(files))
    needs(first[first.index(".") :])
    assert marks({f"ann/{name}": text for name, text in files.items()})[0] == {"ann": ("100", "")}
    assert marks({}, f"c/ann/{first}")[0] == {f"c/ann/{first}": ("100", "")}


def test_an_unfinished_function_beside_a_main_is_told_of_the_form(marks):
    needs(".cpp")
    text = f'#include <cstdio>\n{SIGNATURE} {{ return 0; }}\nint main() {{ puts("1"); }}'
    score, remark = marks({"ann.cpp": text})[0]["ann.cpp"]
    assert score == "0" and "--form program" in remark


@pytest.mark.parametrize(("language", "suffix"), [("python", "py"), ("c", "c"), ("pascal", "pas")])
def test_a_sample_grader_is_known_under_any_name(marks, tmp_path, language, suffix):
    start("task", language)
    (tmp_path / "c/ann").mkdir(parents=True)
    shutil.copyfile(f"task/grader.{suffix}", f"c/ann/grader (1).{suffix}")
    assert marks({})[0]["ann"][0] == ""


def test_a_copy_of_the_grader_that_became_a_program_is_graded(marks, tmp_path):
    start("task", "python")
    heading = (tmp_path / "task/grader.py").read_text().splitlines()[0]
    assert marks({"ann.py": f"{heading}\nprint(1)"})[0] == {"ann.py": ("100", "")}


def test_a_folder_that_wraps_the_class_is_named(marks):
    found, said = marks({"all/x/ann/a.py": DEFINED, "all/x/bo/b.py": ""})
    assert not found and "give c/all/x as the folder" in said
    score, remark = marks({"mine.py": DEFINED})[0]["all"]
    assert score == "" and "give c/all/x as the folder" in remark
    assert list(marks({}, "c/all/x")[0]) == ["ann", "bo"]


def test_two_classes_are_not_taken_for_two_students(marks):
    files = {"x/ann/a.py": DEFINED, "x/bo/b.py": "", "y/cy.py": DEFINED, "y/di.py": ""}
    found, said = marks(files, "c/x", "c/y")
    assert not found and "Grade one class at a time" in said
    assert not marks({"mine.py": DEFINED}, "c/x", "c/mine.py")[0]
    assert list(marks({"z/ed.py": DEFINED}, "c/y", "c/z")[0]) == ["c/y", "c/z"]


def test_the_remark_has_the_first_line_of_a_compile_error(marks):
    score, remark = marks({"ann.py": "\nx = = 1", "bo.py": DEFINED})[0]["ann.py"]
    assert (score, remark) == (
        "0",
        "compile error: c/ann.py:2:5: error: SyntaxError: invalid syntax",
    )


def test_after_ctrl_c_each_student_who_is_left_has_a_blank_score(marks, monkeypatch):
    def scored(path, *others, real=_class.scored):
        if path.path.endswith("bo.py"):
            raise KeyboardInterrupt
        return real(path, *others)

    monkeypatch.setattr(_class, "scored", scored)
    found, _ = marks(dict.fromkeys(["ann.py", "bo.py", "cy.py"], DEFINED))
    left = "", "not judged: the grading was interrupted"
    assert found == {"ann.py": ("100", ""), "bo.py": left, "cy.py": left}
