"""Where should the arena go? The weighted centroid of a tree (IOI 2010, Traffic Congestion)."""

from traffic._errors import FormatError, NotATreeError, TrafficError
from traffic._solve import LocateCentre

__version__ = "1.0.0"
__all__ = ["FormatError", "LocateCentre", "NotATreeError", "TrafficError"]
