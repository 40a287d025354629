"""The examples in the docstrings, the README and the docs give the output they show."""

import ast
import doctest
import importlib
import os
import pkgutil
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

import traffic

PAGES = [*sorted(ROOT.glob("*.md")), *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


@pytest.fixture
def extras():
    for name in ("matplotlib", "pandas", "pyarrow", "networkx", "scipy"):
        pytest.importorskip(name)


@pytest.fixture
def clone(extras, tmp_path, examples, monkeypatch):
    shutil.copytree(examples, tmp_path / "examples", copy_function=shutil.copyfile)
    monkeypatch.chdir(tmp_path)


def run_python(text, name, names):
    test = doctest.DocTestParser().get_doctest(text, names, name, name, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted and not result.failed, name


def test_docstring_examples(extras):
    # doctest's own search passes over classes whose __module__ is the public one.
    found = 0
    for module in pkgutil.walk_packages(traffic.__path__, "traffic."):
        if module.name == "traffic.judge._process.supervisor":  # it has no example, and needs POSIX
            continue
        module = importlib.import_module(module.name)
        source = Path(module.__file__).read_bytes() if module.__file__.endswith(".py") else b""
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.Constant) and ">>> " in str(node.value):
                run_python(node.value, module.__name__, dict(vars(module)))
                found += 1
    assert found >= 15


@pages_with("pycon")
def test_python_examples(clone, page):
    for name in re.findall(r"import (plotly|dask)", page.read_text("utf-8")):
        pytest.importorskip(name)
    run_python("\n".join(blocks(page, "pycon")), page.name, {})


@pages_with("console")
@pytest.mark.slow
@pytest.mark.posix
def test_shell_examples(clone, page):
    def without_usage(text):
        return re.sub(r" +[\d.]+ s +[\d.]+ MB", "", text)

    for folder in re.findall(r"^cd (\S+)$", "".join(blocks(page, "sh")), re.M):
        os.chdir(folder)
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for step in re.split(r"^\$ ", "".join(blocks(page, "console")), flags=re.M)[1:]:
        command, shown = re.split(r"(?<!\\)\n", step, maxsplit=1)
        done = subprocess.run(f"({command}) 2>&1", shell=True, env=env, capture_output=True)
        got, shown = without_usage(done.stdout.decode()), without_usage(shown)
        assert doctest.OutputChecker().check_output(shown, got, doctest.ELLIPSIS), (command, got)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists()
        if anchor:
            titles = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            assert anchor in [title.lower().replace(",", "").replace(" ", "-") for title in titles]
