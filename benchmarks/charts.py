"""The chart of the docs. It is written to build/bench."""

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
    for ax in figure.axes:
        ax.spines[["top", "right"]].set_visible(False)
    with rc_context({"svg.fonttype": "none"}):
        figure.savefig(BUILD / "sizes.svg", metadata={"Date": None})
