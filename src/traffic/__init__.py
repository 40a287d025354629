"""Where should the arena go? The weighted centroid of a tree (IOI 2010, Traffic Congestion)."""

from traffic._types import TYPE_CHECKING
from traffic._types import offer_lazily as _offer_lazily

if TYPE_CHECKING:
    import traffic.plot as plot
    from traffic._errors import FormatError, NotATreeError, TrafficError, TrafficWarning
    from traffic._network.analysis import Analysis, analyse
    from traffic._network.network import Network
    from traffic._network.partition import Partition, partition
    from traffic._network.storage import read_network, write_network
    from traffic._network.survey import arenas
    from traffic._solve import LocateCentre
    from traffic._tables.read import read_tables
del TYPE_CHECKING

__version__ = "1.1.0"
__all__ = [
    "Analysis",
    "FormatError",
    "LocateCentre",
    "Network",
    "NotATreeError",
    "Partition",
    "TrafficError",
    "TrafficWarning",
    "analyse",
    "arenas",
    "partition",
    "plot",
    "read_network",
    "read_tables",
    "write_network",
]
_offer_lazily(
    globals(),
    "_errors _solve _network.analysis _network.storage _network.survey _network.partition "
    "_tables.read plot",
)
