"""Where should the arena go? The weighted centroid of a tree (IOI 2010, Traffic Congestion)."""

from traffic._base import lazy as _lazy

# Editors, type checkers and PyInstaller read these imports. At run time, _HOMES takes their place.
# `typing` is too slow to import here. Without the annotation, Jedi would skip the block.
TYPE_CHECKING: bool = False
if TYPE_CHECKING:
    import traffic.judge as judge
    import traffic.plot as plot
    from traffic._base.errors import FormatError, NotATreeError, TrafficError, TrafficWarning
    from traffic._facade import LocateCentre
    from traffic._network.analysis import Analysis, analyse
    from traffic._network.arenas import arenas
    from traffic._network.grader_io import read_network, write_network
    from traffic._network.network import Network
    from traffic._network.outline.outline import Outline, outline
    from traffic._network.partition import Partition, partition
    from traffic._network.peaks import Peaks, peaks
    from traffic._network.subtrees import subtrees
    from traffic._tables.read import read_tables
del TYPE_CHECKING

__version__ = "1.6.0"
__all__ = [
    "Analysis",
    "FormatError",
    "LocateCentre",
    "Network",
    "NotATreeError",
    "Outline",
    "Partition",
    "Peaks",
    "TrafficError",
    "TrafficWarning",
    "analyse",
    "arenas",
    "judge",
    "outline",
    "partition",
    "peaks",
    "plot",
    "read_network",
    "read_tables",
    "subtrees",
    "write_network",
]
_HOMES = {
    "Analysis": "traffic._network.analysis",
    "FormatError": "traffic._base.errors",
    "LocateCentre": "traffic._facade",
    "Network": "traffic._network.network",
    "NotATreeError": "traffic._base.errors",
    "Outline": "traffic._network.outline.outline",
    "Partition": "traffic._network.partition",
    "Peaks": "traffic._network.peaks",
    "TrafficError": "traffic._base.errors",
    "TrafficWarning": "traffic._base.errors",
    "analyse": "traffic._network.analysis",
    "arenas": "traffic._network.arenas",
    "judge": "traffic.judge",
    "outline": "traffic._network.outline.outline",
    "partition": "traffic._network.partition",
    "peaks": "traffic._network.peaks",
    "plot": "traffic.plot",
    "read_network": "traffic._network.grader_io",
    "read_tables": "traffic._tables.read",
    "subtrees": "traffic._network.subtrees",
    "write_network": "traffic._network.grader_io",
}
_lazy.offer(globals(), _HOMES)
