"""Whole processes, from their start to their answer."""

import compileall
import sys
import sysconfig
import venv
from functools import partial
from pathlib import Path

import numpy as np
import peers
from measure import Contest, figure, output, peak_megabytes, table, versus
from solver import N, arrays

import traffic
from traffic.judge import generate

COMMAND = Path(sys.executable).with_name("traffic-centre")
FIVE_CITIES = Path(__file__).parent.parent / "examples" / "five-cities.in"


def bare_python() -> Path:
    """A Python that sees our package alone. Other packages' start-up hooks would flatter us."""
    home = peers.BUILD / "bare"
    venv.create(home, clear=True, symlinks=True)
    packages = Path(sysconfig.get_path("purelib", "venv", {"base": home}))
    (packages / "traffic").symlink_to(Path(traffic.__file__).parent)
    compileall.compile_dir(Path(traffic.__file__).parent, quiet=1)  # as pip install does
    return home / "bin" / "python"


def processes() -> None:
    program, python = peers.build("program", "-DPROGRAM"), bare_python()
    tree, file, csv = generate("random-parent", N), peers.BUILD / "big.in", peers.BUILD / "big.csv"
    traffic.write_network(tree, file)
    roads = zip(tree.sources.tolist(), tree.destinations.tolist(), strict=True)
    csv.write_text("from,to\n" + "".join(f"city{s},city{d}\n" for s, d in roads))
    solve = [python, COMMAND, "solve"]
    same_answer = [
        Contest(
            "`solve`, a million cities",
            partial(output, solve, file),
            "C with `fread` and a peel",
            partial(output, [program], file),
            rounds=31,
        ),
        Contest(
            "`solve --roads`, a million named cities",
            partial(output, [COMMAND, "solve", "--roads", csv, "--ends", "from,to"]),
            "pandas and NetworkX",
            partial(output, [sys.executable, peers.__file__, csv]),
            rounds=5,
        ),
    ]
    for contest in same_answer:
        if contest.call() != contest.peer():
            sys.exit(f"{contest.name}: the answers differ")
    start_up = Contest(
        "`solve`, five cities",
        partial(output, solve, FIVE_CITIES),
        "`python -c pass`",
        partial(output, [python, "-c", "pass"]),
        rounds=31,
    )
    versus("Whole processes", [*same_answer, start_up, many_trees()])
    print(f"\nThe peak memory of `solve` is {peak_megabytes([*solve, file]):.0f} MB.")


def conversions() -> None:
    """Each call is the first of its process, so that all of its memory is new."""
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    fans, *ends = arrays(generate("random-parent", N))
    forms = {
        "int64": (fans, np.array(ends)),
        "int32": (fans.astype(np.int32), np.array(ends, np.int32)),
        "the two columns of one array": (fans, np.column_stack(ends).T),
    }
    script = (
        "import sys, time, numpy; from traffic import LocateCentre;"
        "P, (S, D) = numpy.load(sys.argv[1]).values(); start = time.perf_counter();"
        "LocateCentre(len(P), P, S, D); print(1e3 * (time.perf_counter() - start))"
    )
    for index, columns in enumerate(forms.values()):
        np.savez(peers.BUILD / f"form{index}.npz", *columns)
    commands = [[sys.executable, "-c", script, peers.BUILD / f"form{i}.npz"] for i in range(3)]
    ms = np.median([[float(output(each)) for each in commands] for _ in range(15)], axis=0)
    times = zip(forms, ms, strict=True)
    rows = ([name, figure(time), f"{ms[0] / time:.2f}"] for name, time in times)
    table("`LocateCentre` in a new process", ["input", "ms", "times as fast as int64"], rows)


def many_trees() -> Contest:
    rng, ids, csv = np.random.default_rng(0), np.arange(N), peers.BUILD / "forest.csv"
    parents = ids - np.minimum(rng.integers(1, 4, N), ids % 4)
    rows = np.column_stack([ids, parents, rng.integers(1, 1000, N)])
    np.savetxt(csv, rows, "%d", ",", header="id,up,w", comments="")
    explain = [COMMAND, "explain", "--cities", csv, "--id", "id", "--parent", "up", "--fans", "w"]
    return Contest(
        "`explain --each`, 250,000 trees",
        partial(output, [*explain, "--each"]),
        "`explain --table trees`",
        partial(output, [*explain, "--table", "trees"]),
        rounds=7,
    )


def huge() -> None:
    """One run in a fresh process. Needs about 8 GB, and 2.4 GB of disk for a moment."""
    peers.BUILD.mkdir(parents=True, exist_ok=True)
    file, report = peers.BUILD / "huge.npz", peers.BUILD / "huge.txt"
    np.savez(file, *arrays(generate("random-parent", 100 * N)))
    script = (
        "import sys, time, numpy, traffic; P, S, D = numpy.load(sys.argv[1]).values();"
        "start = time.perf_counter(); traffic.LocateCentre(len(P), P, S, D);"
        "print(f'{time.perf_counter() - start:.1f}', end='', file=open(sys.argv[2], 'w'))"
    )
    try:
        peak = peak_megabytes([sys.executable, "-c", script, file, report])
    finally:
        file.unlink()
    print(f"\nN = 100,000,000: {report.read_text()} s, peak memory {peak:,.0f} MB with the input.")
