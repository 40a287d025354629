"""The setting in which Java runs."""

import os
import shutil
from pathlib import Path

import pytest
from solving import first_test, java

from traffic.judge import grade

pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def test_it_is_told_that_it_runs_on_a_judge_and_nothing_of_the_users(
    solution, one_test, tmp_path, monkeypatch
):
    (tmp_path / "java").write_text("#!/bin/sh\nexit 9")
    (tmp_path / "java").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("JAVA_TOOL_OPTIONS", "-XX:+UseG1GC")
    monkeypatch.setenv("JDK_JAVA_OPTIONS", "-XX:+NoSuchOption")
    monkeypatch.setenv("_JAVA_OPTIONS", "-Xmx2g")
    fits = 'Boolean.getBoolean("ONLINE_JUDGE") && Runtime.getRuntime().maxMemory() <= 256 << 20'
    report = grade(solution(".java", java(f"System.out.println({fits} ? 1 : 0);")), tests=one_test)
    assert report.score == 25, report


def test_the_class_with_a_main_method_is_started(solution, one_test):
    text = """
        class A { String name = "main"; void again() { Z.main(null); } }
        class Main { void main() {} }
        class Z { public static void main(String... words) { System.out.println(1); } }
    """
    assert grade(solution(".java", text), tests=one_test).score == 25
    report = grade(solution(".java", 'class A { String name = "main"; }'))
    assert report.compiler_message.startswith("no class has a main method")


def test_a_file_name_that_is_no_class_name_is_changed(solution, one_test, tmp_path, monkeypatch):
    """From JDK 25 a file may have no class, and javac then refuses such a name."""
    path = solution(
        ".java", "class A { public static void main(String[] w) { System.out.print(1); } }"
    )
    jdk = Path(shutil.which("javac")).resolve().parent
    refuse = 'case "$*" in *my-sol.java) echo "error: bad file name: my-sol"; exit 1; esac'
    (tmp_path / "javac").write_text(f'#!/bin/sh\n{refuse}\nexec {jdk}/javac "$@"')
    (tmp_path / "javac").chmod(0o755)
    monkeypatch.setenv("PATH", os.pathsep.join([str(tmp_path), str(jdk), os.environ["PATH"]]))
    assert grade(path.rename(tmp_path / "my-sol.java"), tests=one_test).score == 25


def test_a_thread_that_throws_500_frames_deep_is_a_runtime_error(solution, one_test):
    text = """public class Deep {
        static int down(int depth) { return depth == 0 ? 1 / depth : down(depth - 1); }
        public static void main(String[] words) { new Thread(() -> down(500)).start(); }
    }"""
    test = first_test(solution(".java", text), one_test)
    assert test.verdict == "runtime error" and "ArithmeticException" in test.message


@pytest.mark.parametrize(("ending", "is_told"), [("", True), ("out.flush();", False)])
def test_a_writer_that_is_not_flushed_is_named(solution, one_test, ending, is_told):
    body = f"java.io.PrintWriter out = new java.io.PrintWriter(System.out); out.print(0); {ending}"
    assert ("flush()" in first_test(solution(".java", java(body)), one_test).message) == is_told
