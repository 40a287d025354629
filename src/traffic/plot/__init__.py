"""An analysis as a picture, which needs Matplotlib, or as a page for a browser."""

from traffic._results import analysis as _analysis
from traffic._results import peaks as _peaks
from traffic.plot import _matplotlib

__all__ = ["draw", "page"]


def draw(
    analysis: _analysis.Analysis | _peaks.Peaks,
    ax: "_matplotlib.Axes | None" = None,
    *,
    title: str | None = None,
    unit: str | None = None,
) -> "_matplotlib.Axes":
    """Draw the tree around its arena, with folds if it has more than 150 roads.

    Text is sized to fit the axes, and is left out where it would be too small to read.

    Args:
        analysis: what `analyse` or `peaks` returned.
        ax: the Matplotlib axes to draw on. By default there is a new figure.
        title: a heading of your own.
        unit: what the numbers count, such as "kW", in place of fans. The view then says site,
            node and link.

    Returns:
        The axes.

    Raises:
        ImportError: Matplotlib is not installed.

    >>> from traffic import Network, analyse
    >>> draw(analyse(Network([10, 20], [0], [1]))).get_title()
    'Arena in 1: congestion 10 of 30 fans'
    """
    from traffic.plot._picture import Picture

    _check(analysis, title, unit)
    picture = Picture(analysis, title, unit)
    if ax is None:
        from matplotlib import pyplot

        ax = picture.axes_in(pyplot.figure())
    picture.paint(ax)
    picture.note_missing_letters()
    return ax


def page(
    analysis: _analysis.Analysis | _peaks.Peaks,
    *,
    title: str | None = None,
    unit: str | None = None,
) -> str:
    """A page on which a click moves the arena. It is one HTML file, which needs no network.

    Of an analysis with more than 200,000 cities, it keeps the heaviest, and says so.

    Args:
        analysis: what `analyse` or `peaks` returned.
        title: a heading of your own.
        unit: what the numbers count, such as "kW", in place of fans. The view then says site,
            node and link.

    Returns:
        The text of the file. It is ASCII, so any encoding will do.

    >>> from traffic import Network, analyse
    >>> page(analyse(Network([10, 20], [0], [1])))[:15]
    '<!doctype html>'
    """
    from traffic.plot._page import text_of

    _check(analysis, title, unit)
    return text_of(analysis, title, unit)


def _check(analysis: object, title: object, unit: object) -> None:
    if not isinstance(analysis, (_analysis.Analysis, _peaks.Peaks)):
        kind = type(analysis).__name__
        raise TypeError(f"analysis must come from analyse() or peaks(), not be a {kind}")
    for name, text in {"title": title, "unit": unit}.items():
        if text is not None and not isinstance(text, str):
            raise TypeError(f"{name} must be text, not {type(text).__name__}")
