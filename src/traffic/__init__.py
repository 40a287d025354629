"""Where should the arena go? The weighted centroid of a tree (IOI 2010, Traffic Congestion)."""

from traffic._analysis import Analysis, analyse
from traffic._errors import FormatError, NotATreeError, TrafficError
from traffic._io.grader import read_network, write_network
from traffic._network import Network
from traffic._solve import LocateCentre

__version__ = "1.0.0"
__all__ = [
    "Analysis",
    "FormatError",
    "LocateCentre",
    "Network",
    "NotATreeError",
    "TrafficError",
    "analyse",
    "read_network",
    "write_network",
]
