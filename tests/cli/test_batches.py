import os
import signal
import subprocess
import sys
import threading

import pytest

from traffic import write_network
from traffic._cli.output import batches
from traffic.judge import generate

EXPECTED = [(start, min(start + 3, 100)) for start in range(0, 100, 3)]


def made_with(monkeypatch, cores):
    """The batches, and the threads that made them."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(cores), raising=False)
    made = batches.in_order(lambda rows: ((rows.start, rows.stop), threading.get_ident()), 100, 3)
    found, threads = zip(*made, strict=True)
    return list(found), set(threads)


@pytest.mark.parametrize("cores", [1, 2, 64])
def test_they_keep_their_order_and_one_core_starts_no_thread(monkeypatch, cores):
    found, threads = made_with(monkeypatch, cores)
    assert found == EXPECTED
    assert (threading.get_ident() in threads) == (cores == 1) and len(threads) <= 3


def test_none_is_lost_if_no_thread_can_start(monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert made_with(monkeypatch, 2) == (EXPECTED, {threading.get_ident()})


@pytest.mark.posix
@pytest.mark.parametrize(
    ("ending", "status", "said"),
    [("closed pipe", 141, b""), ("Ctrl-C", 130, b"traffic-centre: interrupted\n")],
)
def test_a_long_table_can_be_ended(tmp_path, ending, status, said):
    write_network(generate("random-parent", 300_000), file := tmp_path / "big.in")
    command = [sys.executable, "-m", "traffic", "explain", file, "--table", "cities"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.read(100_000)
        if ending == "Ctrl-C":
            process.send_signal(signal.SIGINT)
            process.stdout.read()
        process.stdout.close()
        assert (process.stderr.read(), process.wait(100)) == (said, status)
