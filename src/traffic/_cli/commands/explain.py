"""explain."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Hashable

import numpy as np

from traffic._base.arrays import objects
from traffic._cli.output.csv_output import write_csv
from traffic._cli.shared import inputs, loading
from traffic._cli.shared.console import UsageError
from traffic._model.labels import ObjectLabels
from traffic._network.network import Network, assemble, data_of
from traffic._results.analysis import analyse, city_table, road_table
from traffic._results.arenas import ForestAnalysis, trees
from traffic._results.subtrees import totals
from traffic._results.tables import Draft

_TABLES: dict[str, Callable[[Network], Draft]] = {
    "roads": lambda network: ForestAnalysis(network).roads(),
    "cities": lambda network: ForestAnalysis(network).cities(),
    "trees": trees,
    "subtrees": totals,
}


def define(parser: ArgumentParser) -> None:
    inputs.define_input(parser)
    inputs.define_scenarios(parser)
    inputs.define_choices(parser, arena=True)
    add = parser.add_mutually_exclusive_group().add_argument
    add("--json", action="store_true", help="print JSON, with every road's load")
    add("--table", choices=list(_TABLES), help="print CSV, for a forest too")


def run(args: Namespace) -> int:
    if inputs.names_scenarios(args):
        return _run_on_scenarios(args)
    if args.table == "trees" and args.arena is not None:
        raise UsageError("--table trees gives each tree's best arena, and does not go with --arena")
    network = loading.load(args)
    if args.table:
        write_csv(_table(network, args.table, args.arena), sys.stdout)
        return 0

    from traffic._cli.output import report, summary

    arena = loading.city(network, args.arena)
    if not args.json:
        network, arena = _with_names_as_labels(network, arena)
    if args.each:
        summaries = summary.of_forest(ForestAnalysis(network))
    else:
        summaries = summary.of_analysis(analyse(network, arena))
    if args.json:
        report.write_json(summaries, sys.stdout, as_list=args.each)
    else:
        report.write_text(summaries, sys.stdout)
    return 0


def _run_on_scenarios(args: Namespace) -> int:
    from traffic._cli.output import peak_report
    from traffic._cli.shared.scenarios import load_peaks
    from traffic._results.peaks import peak_cities, peak_roads

    if args.table not in (None, "roads", "cities"):
        raise UsageError(f"--table {args.table} adds up fans, and does not go with --scenarios")
    found = load_peaks(args)
    if args.table:
        write_csv((peak_roads if args.table == "roads" else peak_cities)(found), sys.stdout)
    elif args.json:
        print(peak_report.as_json(found))
    else:
        print(peak_report.as_text(found, _with_names_as_labels(found.network, None)[0]))
    return 0


def _with_names_as_labels(network: Network, arena: Hashable) -> tuple[Network, Hashable]:
    data = data_of(network)
    if data.names is None:
        return network, arena
    from traffic._views.folding.names import with_names

    labels = ObjectLabels(objects(with_names(data, np.arange(len(data.labels)), data.labels)))
    arena = None if arena is None else labels[data.position(arena)]
    return assemble(data._replace(labels=labels)), arena


def _table(network: Network, name: str, arena: str | None) -> Draft:
    if arena is None:
        return _TABLES[name](network)
    city = loading.city(network, arena)
    if name == "subtrees":
        return totals(network, city, "arena")
    analysis = analyse(network, city)
    if name == "roads":
        return road_table(network, analysis.road_loads)
    return city_table(network, analysis.city_congestion)
