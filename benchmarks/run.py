"""The benchmarks. `python benchmarks/run.py [SECTION ...]` prints Markdown tables."""

import platform
import sys

import hierarchies
import jobs
import numpy as np
import pipelines
import processes
import scenarios
import solver
import views

USUAL = [
    solver.shapes,
    solver.sizes,
    solver.scattered,
    solver.special,
    solver.libraries,
    solver.calls,
    processes.conversions,
    processes.processes,
    pipelines.labels,
    pipelines.tables,
    pipelines.forests,
    hierarchies.names,
    hierarchies.paths,
    hierarchies.totals,
    jobs.jobs,
    jobs.hard_jobs,
    jobs.addresses,
    jobs.hours,
    pipelines.small_networks,
    scenarios.scenarios,
    scenarios.frames,
    views.outlines,
    views.pages,
    pipelines.partitions,
    solver.memory,
]
SECTIONS = {section.__name__: section for section in [*USUAL, solver.kernels, processes.huge]}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(SECTIONS):
        sys.exit(f"no section {', '.join(unknown)}; there are {', '.join(SECTIONS)}")
    print(f"{platform.machine()}, Python {platform.python_version()}, NumPy {np.__version__}")
    for section in [SECTIONS[name] for name in sys.argv[1:]] or USUAL:
        section()
