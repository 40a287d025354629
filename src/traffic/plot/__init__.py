"""Pictures of an analysis. Needs Matplotlib, the extra `plot`."""

from traffic._network import analysis as _analysis
from traffic.plot import _matplotlib

__all__ = ["draw"]


def draw(analysis: _analysis.Analysis, ax: "_matplotlib.Axes | None" = None) -> "_matplotlib.Axes":
    """Draw the tree around its arena, or its skeleton if it has more than 150 roads.

    Text is sized to fit the axes, and is left out where it would be too small to read.

    Args:
        analysis: what `analyse` returned.
        ax: the Matplotlib axes to draw on. By default there is a new figure.

    Returns:
        The axes.

    Raises:
        ImportError: Matplotlib is not installed.

    >>> from traffic import Network, analyse
    >>> draw(analyse(Network([10, 20], [0], [1]))).get_title()
    'Arena in 1: congestion 10 of 30 fans'
    """
    from traffic.plot._picture import Picture

    if not isinstance(analysis, _analysis.Analysis):
        raise TypeError(f"analysis must come from analyse(), not be a {type(analysis).__name__}")
    picture = Picture(analysis)
    if ax is None:
        from matplotlib import pyplot

        ax = picture.axes_in(pyplot.figure())
    picture.paint(ax)
    picture.note_missing_letters()
    return ax
