"""Races, interrupts, leaks, and running out of memory."""

import contextlib
import gc
import io
import multiprocessing
import os
import pkgutil
import signal
import subprocess
import sys
import threading
import traceback
import tracemalloc
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import fuzz
import numpy as np
import pytest
from helpers import FREE_THREADED

from traffic import (
    LocateCentre,
    Network,
    TrafficError,
    _kernels,
    analyse,
    arenas,
    partition,
    read_network,
    subtrees,
    write_network,
)
from traffic.judge import generate


@pytest.mark.slow
def test_a_quick_round_of_fuzzing():
    pytest.importorskip("pyarrow")
    outcomes = fuzz.run(range(6400))
    assert len(outcomes) == 15 and min(outcomes.values()) > 300


@pytest.mark.parametrize("shape", ["line", "random-parent"])
@pytest.mark.slow
def test_changes_from_another_thread_give_a_city_or_an_error(either_path, shape):
    tree = generate(shape, 20_000)
    arrays = [array.copy() for array in (tree.fans, tree.sources, tree.destinations)]
    network, done, rng = Network(*arrays), threading.Event(), np.random.default_rng(0)

    def meddle():
        while not done.is_set():
            array, index = arrays[rng.integers(3)], rng.integers(19_999)
            kept, array[index] = array[index], rng.choice([-1, 7, 19_999, 20_000, 2**62])
            done.wait(1e-5)
            array[index] = kept
            done.wait(1e-4)

    with ThreadPoolExecutor(1) as pool:
        meddler = pool.submit(meddle)
        try:
            for _ in range(150):
                with contextlib.suppress(TrafficError):
                    assert 0 <= LocateCentre(20_000, *arrays) < 20_000
                with contextlib.suppress(TrafficError):
                    assert 0 <= analyse(network).arena < 20_000
                with contextlib.suppress(TrafficError):
                    assert sum(len(piece.labels) for piece in network.components()) == 20_000
                with contextlib.suppress(TrafficError):
                    assert arenas(network)["cities"].sum() == 20_000
                with contextlib.suppress(TrafficError):
                    assert len(subtrees(network)["root"]) == 20_000
                with contextlib.suppress(TrafficError):
                    assert len(partition(network, parts=9).fans) == 9
        finally:
            done.set()
        meddler.result()
    assert analyse(network).arena == analyse(tree).arena


@pytest.mark.parametrize(
    "kind", ["threads", pytest.param("fork", marks=pytest.mark.posix), "spawn"]
)
# The threads are other libraries'. Since 3.15, a warning that is an error leaves the child behind.
@pytest.mark.filterwarnings("ignore:This process .* is multi-threaded:DeprecationWarning")
def test_pools_give_the_single_process_result(kind):
    networks = [generate("uniform-random", 5000, seed) for seed in range(8)]
    expected = list(map(analyse, networks))
    threads = kind == "threads"
    with (
        ThreadPoolExecutor(2)
        if threads
        else ProcessPoolExecutor(2, multiprocessing.get_context(kind))
    ) as pool:
        for got, wanted in zip(pool.map(analyse, networks), expected, strict=True):
            assert got.arena == wanted.arena
            assert np.array_equal(got.road_loads, wanted.road_loads)


def test_no_extension_turns_the_gil_on():
    # A build with the GIL has no switch to read, so there the test only loads each extension.
    names = [each.name for each in pkgutil.walk_packages(_kernels.__path__, "traffic._kernels.")]
    script = f"import sys, traffic._core, {', '.join(names)}\n"
    script += "print(getattr(sys, '_is_gil_enabled', lambda: True)())"
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == (f"{not FREE_THREADED}\n", "")


@pytest.mark.posix
def test_a_signal_is_handled_inside_a_long_kernel():
    tree, places = generate("path", 5_000_000), set()

    def note(_, frame):
        if frame.f_code.co_name == "locate" and not next(patience, False):
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    previous = signal.signal(signal.SIGALRM, note)
    try:
        for ticks in range(5):  # the first few may be handled between two kernels
            patience = iter([True] * ticks)
            signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
            try:
                analyse(tree)
            except KeyboardInterrupt as error:
                places |= {frame.name for frame in traceback.extract_tb(error.__traceback__)}
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
    assert "traffic._kernels.shared.poll" in places


@pytest.mark.slow
@pytest.mark.posix
def test_ten_thousand_calls_leak_nothing(tmp_path):
    tree = generate("binary", 300)
    fans, sources, destinations = tree.fans.copy(), tree.sources.copy(), tree.destinations.tolist()
    (tmp_path / "bad.in").write_text("2 1 1 0 x")
    calls = [
        lambda: LocateCentre(300, fans, sources, destinations),
        lambda: LocateCentre(300, fans, sources, sources),
        lambda: LocateCentre(300, -fans, sources, destinations),
        lambda: LocateCentre(2, [1, 2**70], [0], [1]),
        lambda: LocateCentre(2, fans[:2], [0], [1]),
        lambda: analyse(tree, 7),
        lambda: arenas(partition(tree, parts=200).network),
        lambda: Network([0.5, 1], [], []).components(),
        lambda: write_network(tree, io.BytesIO()),
        lambda: read_network(io.BytesIO(b"2 1 1 0 1")),
        lambda: read_network(tmp_path / "bad.in"),
    ]

    def held_after(rounds):
        for call in calls * rounds:
            with contextlib.suppress(TrafficError):
                call()
        gc.collect()
        # Python keeps up to 4,096 attribute names, and fills that cache slowly under a sanitizer.
        (getattr(sys, "_clear_internal_caches", None) or sys._clear_type_cache)()
        counts = [sys.getrefcount(each) for each in (fans, sources, destinations)]
        return tracemalloc.get_traced_memory()[0], counts, len(os.listdir("/dev/fd"))

    tracemalloc.start()
    try:
        before, after = held_after(100), held_after(1000)
    finally:
        tracemalloc.stop()
    assert after[0] - before[0] < 16_000  # less than one object a round
    assert after[1:] == before[1:]


@pytest.mark.slow
@pytest.mark.own_memory
@pytest.mark.posix
@pytest.mark.parametrize(
    ("feed", "arguments", "message"),
    [
        ("(echo 2000000000; yes 1)", "solve", "out of memory"),
        ("true", "generate --shape star --cities 1000000000", "out of memory"),
        ("echo 2000000000 1 2", "solve", "ends before the fans of city 2"),
        ("yes 7 | tr -d '\\n'", "solve", "longer than 64"),
        ("yes junk", "solve", "found 'junk'"),
        ("yes ''", "solve", "blank space"),
        ("yes '' | gzip", "solve", "blank space"),
        ("(echo 1 1 | gzip; cat /dev/zero)", "solve", "without giving any data"),
        ("cat /dev/zero", "solve", "binary"),
        ("yes junk", "solve --roads - --ends a,b", "no column 'a'"),
        ("(echo a,b; yes junk)", "solve --roads - --ends a,b", "not a table"),
        ("(echo a,b; yes 1,2)", "solve --roads - --ends a,b", "out of memory"),
    ],
)
def test_endless_input_ends_with_a_message_in_limited_memory(feed, arguments, message):
    if "--roads" in arguments:
        pytest.importorskip("pyarrow")
    script = f'{feed} 2>/dev/null | (ulimit -v 2000000; "$0" -m traffic {arguments})'
    done = subprocess.run(["sh", "-c", script, sys.executable], capture_output=True, timeout=300)
    assert (done.returncode, done.stdout) == (1, b"")
    assert message in done.stderr.decode() and b"Traceback" not in done.stderr
