"""Small things that the tests of several folders need."""

import io
import sysconfig
from pathlib import Path

import numpy as np

from traffic._core import by_search
from traffic._kernels.problem import Problem

ROOT = Path(__file__).parent.parent
FREE_THREADED = bool(sysconfig.get_config_var("Py_GIL_DISABLED"))


def text(lines):
    """A file in which " / " is a line break."""
    return io.StringIO(lines.replace(" / ", "\n"))


def roads_of(network):
    pairs = zip(network.sources, network.destinations, strict=True)
    return [(network.labels[a], network.labels[b]) for a, b in pairs]


def problem(fans, sources, destinations, root=0, flows=None):
    found = Problem((fans, sources, destinations), root, flows)
    assert found.add_up()
    return found


def assert_agrees_with_the_dfs(kernel, *columns, root):
    flows = np.empty((2, len(columns[1])), np.int64)
    centre = by_search(problem(*columns, root, flows[0]))
    assert kernel(problem(*columns, root, flows[1])) == kernel(problem(*columns, root)) == centre
    assert centre is not None and np.array_equal(*flows)
