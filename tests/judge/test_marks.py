"""No mark that the student did not earn."""

import csv
import io
import shutil

import pytest
from solving import DEFINED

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

    def of(files, given="c"):
        for name, text in files.items():
            (tmp_path / "c" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "c" / name).write_text(text)
        main(["grade", given, "--tests", "t", "--csv"])
        out, said = capsys.readouterr()
        rows = csv.DictReader(io.StringIO(out))
        return {row["student"]: (row["score"], row["remark"]) for row in rows}, said

    return of


def test_in_a_class_the_students_own_traffic_is_imported(marks):
    for name in ("ann", "bo"):
        start(f"c/{name}", "python")
    found, said = marks({"ann/main.py": IMPORTS, "bo/main.py": IMPORTS, "bo/traffic.py": DEFINED})
    assert (found["ann"][0], found["bo"]) == ("0", ("100", "")) and "note" not in said
    assert marks({}, "c/ann/main.py")[0] == {"c/ann/main.py": ("100", "")}


def test_a_solution_that_uses_our_solver_keeps_its_score_with_a_remark(marks):
    found, said = marks({"ann/traffic.py": IMPORTS, "bo.py": "import traffic\n" + DEFINED})
    assert found == {
        "ann": ("100", "it uses the solver of the library traffic-centre"),
        "bo.py": ("100", ""),
    }
    assert "note: c/ann/traffic.py uses the solver" in said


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


def test_notes_on_a_wrapping_folder_and_on_a_file_of_another_kind(marks):
    _, said = marks({"all/x/ann/a.py": DEFINED, "all/x/bo/b.py": "", "bo_text.html": "<p>"})
    assert "give c/all/x as the folder" in said and "c/bo_text.html is not graded" in said
    assert "note" not in marks({"all/x/marks.csv": ""}, "c/all/x")[1]


def test_the_remark_has_the_first_line_of_a_compile_error(marks):
    score, remark = marks({"ann.py": "\nx = = 1", "bo.py": DEFINED})[0]["ann.py"]
    assert (score, remark) == (
        "0",
        "compile error: c/ann.py:2:5: error: SyntaxError: invalid syntax",
    )


def test_after_ctrl_c_each_student_who_is_left_has_a_blank_score(marks, monkeypatch):
    def scored(path, *others, real=_class.scored):
        if path.endswith("bo.py"):
            raise KeyboardInterrupt
        return real(path, *others)

    monkeypatch.setattr(_class, "scored", scored)
    found, _ = marks(dict.fromkeys(["ann.py", "bo.py", "cy.py"], DEFINED))
    left = "", "not judged: the grading was interrupted"
    assert found == {"ann.py": ("100", ""), "bo.py": left, "cy.py": left}
