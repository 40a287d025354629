"""What a row's name says about whether it is a total, and the patterns that name total rows."""

import fnmatch
import glob
import re
from collections.abc import Sequence

import numpy as np

from traffic._base.arrays import Array
from traffic._base.errors import counted, note, quoted
from traffic._base.spelling import fold
from traffic._network.join import spelled as notes
from traffic._network.paths.parent_table import ParentTable

# What spreadsheets and databases call a total. A word alone drops nothing.
WORD = (
    rf"(?i:\(?({notes.TOTAL}|all|overall|(sous|sub)[- ]?totale?|total g[eé]n[eé]ral|total geral"
    "|totale (complessivo|generale)|(eind|sub)totaal|totalt|totalsumma|summa|hovedtotal|i alt"
    "|(gesamt|teil)?ergebnis|(gesamt|zwischen)summe|insgesamt|soma|suma końcowa|razem|ogółem"
    "|celkem|celkový součet|(kaikki )?yhteensä|végösszeg|összesen|(genel )?toplam|ukupno"
    "|kokku|kopā|(iš )?viso|skupaj|spolu|jumlah|tổng cộng|alle|tous|todos|kaikki"
    "|(общий )?итог|итого|всего|загальний підсумок|γενικό άθροισμα|σύνολο"
    r"|総計|合計|小計|集計|总计|總計|合计|小计|汇总|총합계|합계|소계)\)?:?)"
)
GROUP = "\0"  # stands for the group's name in a form
_UNSPACED = "\u2e80"  # from here on, scripts put no spaces between their words


def form_of(name: str, group: str) -> str:
    """The name with GROUP for that of its group, so that North Total and South Total are alike."""
    name, group = name.strip().lower(), group.strip().lower()
    start = name.find(group) if group and group != name else -1
    while start >= 0:
        before, after = name[:start], name[start + len(group) :]
        if not any(mark.isalnum() and mark < _UNSPACED for mark in before[-1:] + after[:1]):
            return before + GROUP + after
        start = name.find(group, start + 1)
    return name


def has_a_word(form: str) -> bool:
    """Whether it says "total", as Grand Total and Totals for GROUP do. All Saints does not."""
    words = re.split(f"[{GROUP} ]", form) if GROUP in form else [form]
    return any(re.fullmatch(WORD, word) for word in words)


def patterns_for(names: Sequence[str], groups: Sequence[str]) -> list[str]:
    """What --total-rows takes for rows of these names, which are the totals of these groups."""
    spellings = dict(zip(map(form_of, names, groups), names, strict=True))
    return [
        glob.escape(form).replace(GROUP, "*") if GROUP in form else glob.escape(name.strip())
        for form, name in spellings.items()
    ]


def named_rows(table: ParentTable, patterns: Sequence[str]) -> Array:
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
