"""What a row's name says about whether it is a total, and the patterns that name total rows."""

import fnmatch
import glob
import re
from collections.abc import Sequence

import numpy as np

from traffic._base import total_words
from traffic._base.arrays import Array, Ints
from traffic._base.errors import counted, note, quoted
from traffic._base.spelling import fold
from traffic._building.join.spelled import spelled_so
from traffic._building.paths.parent_table import ParentTable

ANY_GROUP, NO_GROUP = -1, -2


def groups_named(table: ParentTable, cities: Ints) -> Ints:
    """The sister or parent that each city is the total of by its name, or else ANY or NO_GROUP."""
    groups = np.full(len(cities), NO_GROUP)
    worded = spelled_so(table.last_steps(cities), total_words.HAS_A_WORD)
    if not len(worded):
        return groups
    parents = table.parent_of[cities[worded]].tolist()
    sisters = 1 + np.flatnonzero(np.isin(table.parents, parents))
    keys = zip(table.parent_of[sisters].tolist(), map(fold, table.names_of(sisters)), strict=True)
    family = dict(zip(keys, sisters.tolist(), strict=True))
    for parent, name in zip(parents, table.names_of(np.array(parents)), strict=True):
        family.setdefault((parent, fold(name)), parent)
    for entry, parent, name in zip(worded, parents, table.names_of(cities[worded]), strict=True):
        keys_in_name = [(parent, fold(group)) for group in total_words.groups_in(name.strip())]
        if re.fullmatch(total_words.TOTAL, name.strip()):
            groups[entry] = ANY_GROUP
        elif found := [family[key] for key in keys_in_name if key in family]:
            groups[entry] = found[0]
    return groups


def pattern_for(name: str, group: str) -> str:
    """For --total-rows. It has * for the group's name, so North Total gives * Total."""
    name, own = name.strip(), re.escape(group.strip())
    holds_it = 0 < len(group.strip()) < len(name)
    parts = re.split(rf"(?i)^{own}|\b{own}\b|{own}$", name, maxsplit=1) if holds_it else [name]
    return "*".join(map(glob.escape, parts))


def matching_rows(table: ParentTable, patterns: Sequence[str]) -> Array:
    """Whether a step of each row matches a pattern. A pattern that matches no row gets a note."""
    names = [fold(str(name)) for name in table.names.labels]
    is_named, idle = np.zeros(len(table.owners), bool), []
    for pattern in patterns:
        if pattern.strip():
            matches = re.compile(fnmatch.translate(fold(pattern))).match
            is_match = np.array([bool(name and matches(name)) for name in names])
            found = table.tree.add_down(is_match[table.names.cities].astype(np.int64))
            rows = found[table.owners] > 0
        else:
            rows = table.paths.has_a_blank_level()
        is_named |= rows
        idle += [] if rows.any() else [pattern]
    if idle:
        fault = (
            f"--total-rows drops nothing for {counted(len(idle), 'pattern')}: no step or level is "
            f"{quoted(idle[0])}. A pattern must match a whole one, as '* Total' does"
        )
        note(table.rows.origin.blame(fault))
    return is_named
