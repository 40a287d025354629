"""Scenarios as they were read from a table, before they meet a network."""

from dataclasses import dataclass

from traffic._base.arrays import Array
from traffic._base.errors import counted
from traffic._model.labels import Labels


@dataclass(frozen=True, eq=False, repr=False)
class ScenarioTable:
    """What `read_scenarios` returns, and `peaks` takes."""

    source: str
    names: Labels  # of the rows
    titles: Labels  # of the columns. Several may name one city.
    values: Array

    def __repr__(self) -> str:
        return f"<{counted(len(self.names), 'scenario')} of {counted(len(self.titles), 'column')}>"
