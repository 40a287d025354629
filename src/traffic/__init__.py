"""Where should the arena go? The weighted centroid of a tree (IOI 2010, Traffic Congestion)."""

from traffic import plot
from traffic._analysis import Analysis, analyse
from traffic._errors import FormatError, NotATreeError, TrafficError
from traffic._io.grader import read_network, write_network
from traffic._io.tables import read_tables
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
    "plot",
    "read_network",
    "read_tables",
    "write_network",
]
