"""An analysis as text or JSON."""

from __future__ import annotations

import json
from typing import IO

import numpy as np

from traffic._errors import counted, printable
from traffic._network.analysis import Analysis

_SHOWN_CITIES, _SHOWN_ROADS = 10, 5
_BATCH = 2**16


def as_text(analysis: Analysis) -> str:
    network, loads, best = analysis.network, analysis.road_loads, analysis.best_cities
    labels, least = network.labels, analysis.city_congestion.min().item()
    names = ", ".join(map(printable, best[:_SHOWN_CITIES]))
    if len(best) > _SHOWN_CITIES:
        names += f" and {len(best) - _SHOWN_CITIES:,} more"
    cities = counted(len(labels), "city", "cities")
    lines = [
        f"Arena:      city {printable(analysis.arena)}, of {cities}",
        f"Congestion: {analysis.congestion} of {analysis.total_fans} fans",
        f"Best:       cities {names} tie at {least}"
        if len(best) > 1
        else f"Best:       city {names} alone, at {least}",
    ]
    if len(loads):
        lines.append("Busiest roads:")
    remaining, width = loads.copy(), 0
    for _ in range(min(_SHOWN_ROADS, len(loads))):
        road = remaining.argmax()
        remaining[road], load = -1, str(loads[road].item())
        width = max(width, len(load))
        ends = (printable(labels[end[road]]) for end in (network.sources, network.destinations))
        lines.append(f"  {load:>{width}} on road {road} ({' - '.join(ends)})")
    return "\n".join(lines)


def write_json(result: Analysis | list[Analysis], out: IO[str]) -> None:
    if isinstance(result, list):
        out.write("[")
        for index, analysis in enumerate(result):
            out.write(",\n" if index else "")
            _write_object(analysis, out)
        out.write("]")
    else:
        _write_object(result, out)
    out.write("\n")


def _write_object(analysis: Analysis, out: IO[str]) -> None:
    network, road = analysis.network, analysis.busiest_road
    ends = () if road is None else (network.sources[road], network.destinations[road])
    summary = {
        "arena": analysis.arena,
        "congestion": analysis.congestion,
        "total_fans": analysis.total_fans,
        "best_cities": analysis.best_cities,
        "busiest_road": road,
        "busiest_road_ends": [network.labels[end] for end in ends] or None,
    }
    out.write(json.dumps(summary)[:-1] + ', "road_loads": [')
    # In batches, to keep memory flat and let Ctrl-C through.
    loads = analysis.road_loads
    for index, batch in enumerate(np.split(loads, range(_BATCH, len(loads), _BATCH))):
        out.write((", " if index else "") + json.dumps(batch.tolist())[1:-1])
    out.write("]}")
