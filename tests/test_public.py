"""What has been released. Add to these lists; never change or remove an entry."""

import dataclasses
import inspect
import re
import subprocess
import sys
import typing

import pytest

import traffic
from traffic import Network, judge, plot

SIGNATURES = {
    traffic.LocateCentre: "(N, P, S, D)",
    Network: "(fans, sources, destinations)",
    Network.from_edges: "(sources, destinations, fans=None, *, merge_repeats=False, "
    "subtotals=None, as_written=False, missing=None)",
    Network.from_parents: "(ids, parents, fans=None, *, subtotals=None, as_written=False, "
    "missing=None)",
    Network.from_paths: "(paths, fans=None, *, separator=None, subtotals=None, fill_down=None, "
    "total_rows=None, as_written=False, missing=None)",
    Network.from_networkx: "(graph, weight=None)",
    Network.from_scipy: "(matrix, fans=None)",
    Network.components: "(self)",
    Network.with_fans: "(self, fans)",
    traffic.peaks: "(network, scenarios, arena=None, *, subtotals=None)",
    traffic.read_scenarios: "(table, *, when, long=None, separator=None, decimal=None, "
    "encoding=None, header=None, missing=None, as_written=False)",
    traffic.Peaks.road_table: "(self)",
    traffic.Peaks.city_table: "(self)",
    traffic.analyse: "(network, arena=None)",
    traffic.arenas: "(network)",
    traffic.subtrees: "(network, root=None)",
    traffic.outline: "(network, root=None, *, depth=None, top=None, below=None)",
    traffic.Outline.table: "(self)",
    traffic.partition: "(network, *, parts=None, max_fans=None)",
    traffic.Analysis.road_table: "(self)",
    traffic.Analysis.city_table: "(self)",
    traffic.read_network: "(path_or_file, *, one_based=False, encoding=None)",
    traffic.write_network: "(network, path_or_file)",
    traffic.read_tables: "(roads=None, cities=None, *, ends=None, id=None, parent=None, fans=None, "
    "skip=None, decimal=None, encoding=None, header=None, merge_repeats=False, skip_fans=None, "
    "separator=None, path=None, path_separator=None, subtotals=None, fill_down=None, "
    "total_rows=None, name=None, as_written=False, missing=None)",
    plot.draw: "(analysis, ax=None, *, title=None, unit=None)",
    plot.page: "(analysis, *, title=None, unit=None)",
    judge.check: "(input_file, output, answer=None)",
    judge.generate: "(shape, cities, seed=0, fans='even')",
    judge.grade: "(solution=None, *, tests=None, time_limit=10.0, memory_limit=256, on_test=None, "
    "command=None, only=None, form=None)",
    judge.export: "(folder)",
    judge.start: "(folder, language=None, *, editor=None)",
    judge.validate: "(network, subtask=None)",
    judge.write_suite: "(folder)",
}
NAMES = {
    traffic: "Analysis FormatError LocateCentre Network NotATreeError Outline Partition Peaks "
    "TrafficError TrafficWarning analyse arenas judge outline partition peaks plot read_network "
    "read_scenarios "
    "read_tables subtrees write_network",
    judge: "FANS SHAPES SUBTASKS CaseResult Check Report Subtask SubtaskResult Verdict check "
    "export generate grade start validate write_suite",
    plot: "draw page",
}
MEMBERS = {
    Network: "components destinations fans from_edges from_networkx from_parents from_paths "
    "from_scipy labels sources with_fans",
    traffic.Analysis: "network arena congestion total_fans best_cities road_loads busiest_road "
    "city_congestion",
    traffic.Peaks: "network arena congestion best_cities road_loads busiest_road city_congestion "
    "worst_scenario",
    traffic.Outline: "table",
    traffic.Partition: "part fans cut_roads network",
    judge.Check: "verdict message city",
    judge.Subtask: "number points max_cities line",
    judge.Report: "score subtasks compiler_message form",
    judge.SubtaskResult: "subtask points verdict tests",
    judge.CaseResult: "name verdict message seconds megabytes city best_city input command smaller "
    "output",
}
INPUT = "one-based roads ends cities id parent fans skip decimal encoding each "
INPUT += "strict skip-fans no-header merge-repeats separator subtotals no-subtotals"
INPUT += " path path-separator fill-down no-fill-down total-rows no-total-rows name"
INPUT += " header as-written missing"
SCENARIOS = "scenarios when long"
FLAGS = {
    "solve": f"{INPUT} {SCENARIOS}",
    "explain": f"{INPUT} {SCENARIOS} arena json table",
    "outline": INPUT.replace("each", "root below depth top csv"),
    "partition": INPUT.replace("each", "parts max-fans"),
    "plot": f"{INPUT} {SCENARIOS} arena output title unit",
    "check": "protocol testset group",
    "validate": "subtask",
    "generate": "shape cities fans seed",
    "suite": "",
    "export": "",
    "start": "language editor",
    "run": "time-limit memory-limit form",
    "grade": "tests time-limit memory-limit json command only form csv jobs unconfined",
}


@pytest.mark.parametrize("function", SIGNATURES)
def test_signatures(function):
    parameters = inspect.signature(function).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    assert str(bare) == SIGNATURES[function]


@pytest.mark.parametrize("function", SIGNATURES)
def test_help_explains_each_argument_and_the_result(function):
    text, signature = inspect.getdoc(function), inspect.signature(function)
    arguments = text.partition("\nArgs:\n")[2].partition("\n\n")[0]
    explained = re.findall(r"^    (\w+): ", arguments, re.M)
    assert explained == [name for name in signature.parameters if name != "self"]
    assert "\nReturns:\n" in text and len(str(signature)) < 750


@pytest.mark.parametrize("module", NAMES)
def test_names(module):
    assert module.__all__ == NAMES[module].split()
    visible = {name for name in dir(module) if not name.startswith("_")}
    assert visible - {"annotations"} == set(module.__all__)
    assert all(getattr(module, name) is not None for name in module.__all__)
    assert not hasattr(module, "no_such_name")


@pytest.mark.parametrize("kind", MEMBERS)
def test_members(kind):
    is_record = dataclasses.is_dataclass(kind)
    names = [field.name for field in dataclasses.fields(kind)] if is_record else dir(kind)
    assert [name for name in names if not name.startswith("_")] == MEMBERS[kind].split()


def test_errors_and_verdicts():
    assert traffic.TrafficError.__bases__ == (ValueError,)
    for error in (traffic.FormatError, traffic.NotATreeError):
        assert error.__bases__ == (traffic.TrafficError,)
    verdicts = (
        "accepted,wrong answer,malformed output,time limit,memory limit,runtime error,"
        "compile error,no tests"
    )
    assert [judge.Verdict[v.upper().replace(" ", "_")] for v in verdicts.split(",")] == (
        verdicts.split(",")
    )


@pytest.mark.parametrize("command", FLAGS)
def test_flags(cli, command):
    flags = re.findall(r"^  (?:-\w[^,\n]*, )?--([\w-]+)", cli(command, "--help")[1], re.M)
    assert set(flags) == {"help", *FLAGS[command].split()}


def test_importing_and_solving_need_only_numpy_and_nothing_posix():
    script = """
import sys
import numpy
for name in ("resource", "fcntl", "pwd", "termios"):
    sys.modules[name] = None
before = set(sys.modules)
import traffic
assert traffic.judge.SUBTASKS
assert traffic.analyse(traffic.Network.from_edges(["a"], ["b"], {"b": 0.5})).arena == "b"
new = {name.partition(".")[0] for name in set(sys.modules) - before} - sys.stdlib_module_names
print(*sorted(name for name in new - {"numpy"} if "cython" not in name))
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("traffic\n", "")


PUBLIC = [(module, name) for module in NAMES for name in module.__all__]


@pytest.mark.parametrize(
    ("module", "name"), PUBLIC, ids=lambda each: getattr(each, "__name__", each)
)
def test_an_editor_completes_each_name_and_finds_its_definition(module, name, tmp_path_factory):
    jedi = pytest.importorskip("jedi")
    jedi.settings.cache_directory = tmp_path_factory.getbasetemp() / "jedi"  # one for each worker
    script = jedi.Script(f"import {module.__name__}\n{module.__name__}.{name}")
    assert name in [completion.name for completion in script.complete()]
    (definition,) = script.goto(follow_imports=True)
    home = getattr(module, "_HOMES", {}).get(name, module.__name__)
    assert definition.module_name == home


def test_every_annotation_is_a_real_type():
    pytest.importorskip("matplotlib")
    things = [getattr(module, name) for module, name in PUBLIC]
    things += [
        *SIGNATURES,
        *(each.fget for each in vars(Network).values() if hasattr(each, "fget")),
    ]
    for thing in filter(callable, things):
        assert typing.get_type_hints(thing).get("return") is not object
    assert typing.get_type_hints(plot.draw)["return"].__name__ == "Axes"
    assert typing.get_origin(typing.get_type_hints(traffic.arenas)["return"]) is dict
