"""Matplotlib's types for annotations. It is optional and slow, so they are imported on use."""

from typing import TYPE_CHECKING

import traffic._lazy as _lazy

if TYPE_CHECKING:
    from matplotlib.axes import Axes

__all__ = ["Axes"]
_lazy.offer(globals(), {"Axes": "matplotlib.axes"})
