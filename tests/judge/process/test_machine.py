"""The solution's process, and faults of the machine."""

import json
import os
import signal
import subprocess
import sys
import time
import types

import pytest
from solving import SIGNATURE, SOLUTIONS

from traffic import TrafficError, write_network
from traffic.judge import generate, grade

resource = pytest.importorskip("resource", reason="it needs a POSIX system")
_supervisor = pytest.importorskip("traffic.judge._process.supervisor")
pytestmark = [pytest.mark.own_memory, pytest.mark.slow, pytest.mark.posix]


def running(command):
    return command in subprocess.check_output(["ps", "-A", "-o", "args="], text=True).splitlines()


@pytest.mark.parametrize("ending", [None, "SIGINT", "SIGTERM", "SIGHUP"])
def test_no_process_or_file_outlives_the_run(solution, one_test, tmp_path, ending):
    child, scratch = f"sleep 600.{os.getpid()}", tmp_path / "scratch"
    scratch.mkdir()
    path = solution(
        ".py",
        f"""
import os, subprocess, time
def LocateCentre(*_):
    subprocess.Popen({child.split()}, start_new_session=True)
    time.sleep({600 if ending else 1})
    return 1
""",
    )
    command = [sys.executable, "-m", "traffic", "grade", path, "--tests", one_test]

    def heed_hang_ups():  # under nohup, the command would rightly ignore them
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    env = os.environ | {"TMPDIR": str(scratch)}
    with subprocess.Popen(command, env=env, preexec_fn=heed_hang_ups) as judge:
        while not running(child):
            assert judge.poll() is None
            time.sleep(0.01)
        if ending:
            judge.send_signal(signal.Signals[ending])
    assert judge.returncode == (130 if ending else 1)
    assert not running(child)
    assert os.listdir(scratch) == []


def test_the_stack_is_a_whole_number_of_pages(solution, one_test):
    text = (
        "from resource import RLIMIT_STACK, getpagesize, getrlimit\n"
        "def LocateCentre(N, P, S, D): return 1 + getrlimit(RLIMIT_STACK)[0] % getpagesize()"
    )
    (test,) = grade(solution(".py", text), tests=one_test).subtasks[0].tests
    assert test.city == 1


@pytest.mark.parametrize(
    ("script", "cause"), [("echo Cannot fork >&2", "^Cannot fork$"), ("exit 3", "with status 3$")]
)
def test_a_shell_that_cannot_start_the_solution_says_why(monkeypatch, script, cause):
    popen = subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda _, **how: popen(["sh", "-c", script], **how))
    monkeypatch.setattr(_supervisor, "adopt_orphans", lambda: False)
    with pytest.raises(SystemExit, match=cause):
        _supervisor.start(["true"], 1, 2**28)


def medium_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (2**25, 2**25))


def short_stack():
    resource.setrlimit(resource.RLIMIT_STACK, (2**23, 2**23))


@pytest.mark.parametrize(
    ("suffix", "text", "in_doubt"),
    [
        (".c", f"{SIGNATURE} {{ return *(volatile int *)0; }}", False),
        (".py", "import ctypes; ctypes.string_at(0)", False),
        (".pas", "var p: ^longint; begin p^ := 1; writeln(1) end.", False),
        (".c", f"{SIGNATURE} {{ volatile int a[1 << 24]; a[N] = 1; return a[N]; }}", True),
        (
            ".pas",
            "procedure p; var a: array[0..1 shl 23] of int64; begin readln(a[0]) end; begin p end.",
            True,
        ),
    ],
)
def test_only_a_crash_that_the_stack_explains_is_in_doubt(
    cli, solution, one_test, suffix, text, in_doubt
):
    path = solution(suffix, text)
    _, out, error = cli("grade", path, "--tests", one_test, preexec_fn=medium_stack)
    assert ("not judged" in error, "runtime error" in out) == (in_doubt, not in_doubt)


def test_a_short_stack_is_the_machines_fault(cli, solution, one_test):
    write_network(generate("line", 10**6), one_test / "grader.in.2")
    deep = solution(".c", (SOLUTIONS / "habits.c").read_text())
    code, out, error = cli("grade", deep, "--tests", one_test, preexec_fn=short_stack)
    assert (code, "score" in out, "`ulimit -s`, which allows 8 MB" in error) == (1, False, True)


@pytest.mark.parametrize(
    ("state", "text", "cause"),
    [
        ({"f_flag": getattr(os, "ST_NOEXEC", 0)}, f"{SIGNATURE} {{ return 1; }}", "mounted noexec"),
        ({"f_bavail": 0}, "int main() {}", "is full"),
        ({"f_favail": 0}, "no program", "is full"),
    ],
)
def test_a_bad_temporary_folder_is_too(solution, one_test, monkeypatch, state, text, cause):
    sound = {"f_flag": 0, "f_frsize": 1, "f_blocks": 1, "f_bavail": 2**40, "f_files": 1}
    disk = types.SimpleNamespace(**sound | {"f_favail": 99} | state)
    monkeypatch.setattr(os, "statvfs", lambda _: disk)
    with pytest.raises(TrafficError, match=cause):
        grade(solution(".c", text), tests=one_test)


@pytest.fixture
def crowded():
    """This process shares one processor with nine that spin."""
    if not hasattr(os, "sched_setaffinity"):
        pytest.skip("it needs Linux")
    usual = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(usual)})
    # The scheduler shares a processor between sessions first.
    spin = ["sh", "-c", "while :; do :; done"]
    spinners = [subprocess.Popen(spin, start_new_session=True) for _ in range(9)]
    yield
    os.sched_setaffinity(0, usual)
    for spinner in spinners:
        spinner.kill()
        spinner.wait()


WORK = "import time\nwhile time.process_time() < 0.35: pass\n"


def test_waiting_for_a_processor_does_not_count_but_sleeping_does(solution, one_test, crowded):
    assert grade(solution(".py", f"{WORK}print(1)"), tests=one_test, time_limit=0.5).score == 25
    sleeper = solution(".py", "import time; time.sleep(999)")
    assert grade(sleeper, tests=one_test, time_limit=0.1).subtasks[0].verdict == "time limit"


def without_proc(script, wall, megabytes, setup=""):
    """The supervisor's report, as on a system that has only ps."""
    code = (
        f"import json, sys, {_supervisor.__name__} as s\n"
        f"s.LINUX = False; s.status = lambda _: []; {setup}\n"
        f"print(json.dumps(s.supervise(sys.argv[1:], 9, {wall}, {megabytes} << 20)))"
    )
    command = [sys.executable, "-c", code, sys.executable, "-S", "-c", script]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        return json.loads(process.stdout.read())


def test_with_no_proc_memory_is_still_limited():
    report = without_proc("import time; held = b'x' * 2**27; time.sleep(99)", 20, 64)
    assert report["megabytes"] > 64 and not report["timed_out"]


def test_with_no_proc_waiting_still_does_not_count(crowded):
    assert without_proc(WORK, 2, 64)["status"] == 0
    assert without_proc("import time; time.sleep(99)", 0.5, 64)["timed_out"]


@pytest.mark.parametrize("load", [0, 999])
def test_with_no_ps_either_a_busy_machine_gives_no_verdict(load):
    setup = f"s.from_ps = lambda _: None; s.os.getloadavg = lambda: [{load}]"
    assert without_proc("import time; time.sleep(99)", 0.2, 64, setup)["was_starved"] == bool(load)
