"""Matplotlib's types for annotations. It is optional and slow, so they are imported on use."""

from typing import TYPE_CHECKING

from traffic._base import lazy as _lazy

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Axes"]
_lazy.offer(globals(), {"Axes": "matplotlib.axes"})
