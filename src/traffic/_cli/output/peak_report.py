"""Peaks, as text or JSON."""

import json

import numpy as np

from traffic._base.errors import counted
from traffic._cli.output.report import SHOWN_CITIES, listed, short
from traffic._cli.output.summary import SHOWN_ROADS
from traffic._network.network import Network, data_of
from traffic._results.peaks import Peaks, record_of


def as_text(found: Peaks, named: Network) -> str:
    """`named` is the same network, with the labels to show."""
    data, record, loads = data_of(named), record_of(found), found.road_loads
    labels, least = data.labels, found.city_congestion.min()
    arena = labels[data_of(found.network).labels.position(found.arena)]
    best = labels.take(np.flatnonzero(found.city_congestion == least)[:SHOWN_CITIES])
    ties = f"cities {listed(list(map(short, best)), len(found.best_cities))} tie"
    lines = [
        f"Arena:      city {short(arena)}, of {counted(len(labels), 'city', 'cities')}",
        f"Congestion: {found.congestion} in scenario {short(found.worst_scenario)}",
        f"Best:       {ties if len(best) > 1 else f'city {short(best[0])} alone,'} at {least}",
    ]
    # Of roads with one peak, that of the worst scenario comes first.
    roads = np.lexsort([record.road_scenarios, -loads])[:SHOWN_ROADS]
    width = max((len(str(load)) for load in loads[roads].tolist()), default=0)
    if len(roads):
        lines.append("Busiest roads:")
    for road, scenario in zip(roads, record.named(record.road_scenarios[roads]), strict=True):
        ends = " - ".join(short(labels[each[road]]) for each in (data.sources, data.destinations))
        lines.append(f"  {loads.item(road):>{width}} on road {road} ({ends}), in {short(scenario)}")
    return "\n".join(lines)


def as_json(found: Peaks) -> str:
    data, road = data_of(found.network), found.busiest_road
    ends = (data.sources, data.destinations)
    record = {
        "arena": found.arena,
        "congestion": found.congestion,
        "worst_scenario": found.worst_scenario,
        "best_cities": found.best_cities,
        "busiest_road": road,
        "busiest_road_ends": None if road is None else [data.labels[each[road]] for each in ends],
        "road_loads": found.road_loads.tolist(),
    }
    return json.dumps(record)
