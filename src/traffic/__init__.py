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
    from traffic._network.grader_io import read_network, write_network
    from traffic._network.network import Network
    from traffic._results.analysis import Analysis, analyse
    from traffic._results.arenas import arenas
    from traffic._results.partition import Partition, partition
    from traffic._results.peaks import Peaks, peaks
    from traffic._results.subtrees import subtrees
    from traffic._tables.read import read_scenarios, read_tables
    from traffic._views.outline.outline import Outline, outline
del TYPE_CHECKING

__version__ = "2.0.0"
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
    "read_scenarios",
    "read_tables",
    "subtrees",
    "write_network",
]
_HOMES = {
    "Analysis": "traffic._results.analysis",
    "FormatError": "traffic._base.errors",
    "LocateCentre": "traffic._facade",
    "Network": "traffic._network.network",
    "NotATreeError": "traffic._base.errors",
    "Outline": "traffic._views.outline.outline",
    "Partition": "traffic._results.partition",
    "Peaks": "traffic._results.peaks",
    "TrafficError": "traffic._base.errors",
    "TrafficWarning": "traffic._base.errors",
    "analyse": "traffic._results.analysis",
    "arenas": "traffic._results.arenas",
    "judge": "traffic.judge",
    "outline": "traffic._views.outline.outline",
    "partition": "traffic._results.partition",
    "peaks": "traffic._results.peaks",
    "plot": "traffic.plot",
    "read_network": "traffic._network.grader_io",
    "read_scenarios": "traffic._tables.read",
    "read_tables": "traffic._tables.read",
    "subtrees": "traffic._results.subtrees",
    "write_network": "traffic._network.grader_io",
}
_lazy.offer(globals(), _HOMES)
