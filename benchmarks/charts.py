"""The two charts of the docs. They are written to build/bench."""

import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure
from peers import BUILD

Times = dict[str, float]  # milliseconds, by the solver's name
LINES = {
    "ours": ("LocateCentre", "#c8341f"),
    "peel_prefetching": ("C peel, prefetching", "#2f5d8a"),
    "peel": ("C peel", "#7fa3c4"),
    "dfs": ("C DFS", "#c3ccd4"),
}


def by_shape(results: dict[str, Times]) -> None:
    figure = Figure(figsize=(7.5, 6), layout="constrained")
    ax = figure.subplots()
    for index, (name, (label, colour)) in enumerate(LINES.items()):
        rows = np.arange(len(results)) + 0.21 * (index - 1.5)
        ax.barh(rows, [ms[name] for ms in results.values()], 0.2, label=label, color=colour)
    ax.set_yticks(range(len(results)), list(results))
    ax.set_xlabel("median milliseconds for a million cities (shorter is faster)")
    ax.invert_yaxis()
    ax.legend(frameon=False, loc="upper right")
    save(figure, "speed.svg")


def by_size(results: dict[str, dict[int, Times]]) -> None:
    figure = Figure(figsize=(9, 5.6), layout="constrained")
    axes = figure.subplots(2, 3, sharey=True)
    for ax, (shape, row) in zip(axes.flat, results.items(), strict=True):
        for name, (label, colour) in LINES.items():
            times = [1e6 * ms[name] / cities for cities, ms in row.items()]
            ax.loglog(
                list(row), times, ".-", label=label, color=colour, zorder=2 + (name == "ours")
            )
        ax.set(title=shape, xlabel="cities")
        ax.set_yticks([5, 10, 20, 50, 100, 200], ["5", "10", "20", "50", "100", "200"])
        ax.minorticks_off()
    figure.supylabel("ns a city (lower is faster)")
    figure.legend(
        *ax.get_legend_handles_labels(), frameon=False, loc="outside lower center", ncols=4
    )
    save(figure, "sizes.svg")


def save(figure: Figure, name: str) -> None:
    for ax in figure.axes:
        ax.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(BUILD / name, metadata={"Date": None})
