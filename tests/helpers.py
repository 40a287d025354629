"""Small things that the tests of several folders need."""

import importlib
import io
import sysconfig
from pathlib import Path

import numpy as np
import pytest

from traffic._core import by_search
from traffic._kernels import peel, presorted
from traffic._kernels.problem import BadInput, Problem

ROOT = Path(__file__).parent.parent
FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


def text(lines):
    """A file in which " / " is a line break."""
    return io.StringIO(lines.replace(" / ", "\n"))


def roads_of(network):
    pairs = zip(network.sources, network.destinations, strict=True)
    return [(network.labels[a], network.labels[b]) for a, b in pairs]


def problem(fans, sources, destinations, root=0, flows=None):
    return Problem((fans, sources, destinations), root, flows)


def assert_refuses(kernel, given):
    """A kernel for a special case leaves it to the general ones, which raise."""
    if kernel in (peel.narrow, presorted.solve):
        assert kernel(given) is None
    else:
        with pytest.raises(BadInput):
            kernel(given)


def assert_agrees_with_the_dfs(kernel, *columns, root):
    flows = np.empty((2, len(columns[1])), np.int64)
    centre = by_search(problem(*columns, root, flows[0]))
    assert kernel(problem(*columns, root, flows[1])) == kernel(problem(*columns, root)) == centre
    assert centre is not None and np.array_equal(*flows)


class _Absent:
    def __init__(self, name):
        self.__name__ = name

    def __getattr__(self, name):
        if name.startswith("_"):
            raise AttributeError(name)
        return _Absent(f"{self.__name__}.{name}")

    def __call__(self, *_, **__):
        pytest.skip(f"{self.__name__} is not installed")


def optional(name):
    """A library, or a stand-in that skips just the tests that call it."""
    try:
        return importlib.import_module(name)
    except ImportError:
        return _Absent(name)
