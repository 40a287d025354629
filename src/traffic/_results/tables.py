"""Tables of results. Their cities stay numbers until it is known who wants their labels."""

from typing import NamedTuple, TypeAlias

from traffic._base.arrays import Array, Table
from traffic._model.labels import Labels


class Cities(NamedTuple):
    """A column of cities. With no `positions`, it has each city in turn."""

    labels: Labels
    positions: Array | None = None
    blank: Array | None = None  # the rows that have no city

    @property
    def size(self) -> int:
        return len(self.labels if self.positions is None else self.positions)


Draft: TypeAlias = dict[str, Array | Cities]


def with_labels(draft: Draft) -> Table:
    """The table that users get. Long columns share one Python object for each label."""
    table: Table = {}
    every: dict[int, Array] = {}  # by the labels, which may be the ids or the names
    for title, column in draft.items():
        if not isinstance(column, Cities):
            table[title] = column
        elif column.positions is not None and 2 * column.size < len(column.labels):
            table[title] = column.labels.column(column.positions)
        else:
            if (key := id(column.labels)) not in every:
                every[key] = column.labels.column()
            whole = every[key]
            table[title] = whole if column.positions is None else whole.take(column.positions)
        if isinstance(column, Cities) and column.blank is not None:
            table[title] = _with_blanks(table[title].astype(object), column.blank)
    return table


def _with_blanks(labels: Array, blank: Array) -> Array:
    """Polars takes a column of text for objects if it starts with None."""
    labels[blank] = "" if isinstance(labels[0], str) else None
    return labels
