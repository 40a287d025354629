"""Rows that leave out their first steps, which then come from the rows above."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from traffic._base.arrays import first_true
from traffic._base.errors import counted, note, quoted
from traffic._base.limits import MAX_PATH_LABELS, MAX_STEPS
from traffic._input.arrow import packed
from traffic._network.join.columns import Column
from traffic._network.paths import path_notes
from traffic._network.paths.steps import BEFORE_LEVELS, BETWEEN_LEVELS, Paths, decoded, encoded

_WAY_OUT = "pass --fill-down, and if not, pass --no-fill-down (in Python, fill_down=True or False)"
_LOOKS_FOR = (
    "It looks for blank first levels under a row that has them or, in one column alone, for names "
    "that are indented with spaces or tabs. Save the table in one of those forms, or leave out "
    "--fill-down (in Python, fill_down=)"
)
# As `tree` draws the last branch of a last branch. The spaces before it would pass for an indent.
_DRAWN_BRANCH = re.compile(r"  (?:└─|╰─|[`\\]--)".encode())
_SAMPLE = 1000  # rows
_LEAD = len(BEFORE_LEVELS + BETWEEN_LEVELS)
# How spaces start in UTF-8, with U+00A0, U+2003 and U+3000 among them.
_SPACE_STARTS = b" \t\xc2\xe2\xe3"

_Row = tuple[int, list[bytes]]  # how many steps it leaves out, and those that it has


def note_if_likely(paths: Paths, separator: str, rows: Column) -> None:
    """For a user who has not said whether to fill down."""
    if paths.has_levels:
        _note_blanks(paths, rows)
    else:
        _note_indents(paths, separator, rows)


def filled(paths: Paths, rows: Column) -> Paths:
    """A row with no step stays the root's, and the row below it goes on from the row above it."""
    above: list[bytes] = []
    whole, size, has_filled = [], 0, False
    given = map(_by_blanks, paths.cells()) if paths.has_levels else _by_indents(paths, rows)
    for row, (left_out, steps) in enumerate(given):
        if steps:
            has_filled = has_filled or any(above[1:left_out])
            # The row above may have ended sooner.
            above = steps = [*above[:left_out], *[b""] * (left_out - len(above)), *steps]
        whole.append(BETWEEN_LEVELS.join(steps))
        size += len(whole[-1])
        if size > MAX_PATH_LABELS or (not paths.has_levels and left_out > MAX_STEPS):
            limit = f"{MAX_STEPS:,} steps for one path, or {MAX_PATH_LABELS:,} bytes for all"
            raise rows.error(row, f"would be filled to more than {limit}")
    if not paths.has_levels and _DRAWN_BRANCH.search(paths.text.tobytes()):
        note(rows.origin.blame(f"--fill-down does not follow lines that are drawn. {_LOOKS_FOR}"))
    elif not has_filled:
        note(rows.origin.blame(f"--fill-down found nothing to fill. {_LOOKS_FOR}"))
    offsets, text = packed(whole)
    is_indented = not paths.has_levels
    return paths._replace(offsets=offsets, text=text, has_levels=True, is_indented=is_indented)


def _by_blanks(cell: bytes) -> _Row:
    """What comes before the levels counts as a step. It is empty if the path starts at the root."""
    steps = cell.split(BETWEEN_LEVELS)
    if not any(steps[1:]):
        return 0, []
    if steps[1] or not steps[0]:
        return 0, steps
    left_out = next(level for level in range(1, len(steps)) if steps[level])
    return left_out, steps[left_out:]


def _by_indents(paths: Paths, rows: Column) -> Iterator[_Row]:
    """A name's parent is the nearest row above with a smaller indent."""
    open_indents: list[int] = []
    outdented = None  # the first row that is indented less than all above it
    for row, text in enumerate(map(decoded, paths.cells())):
        if not (name := encoded(text.strip())):
            yield 0, []
            continue
        indent = _indent(text)
        if outdented is None and open_indents and indent < open_indents[0]:
            outdented = row
        while open_indents and open_indents[-1] >= indent:
            open_indents.pop()
        yield (1 + len(open_indents), [name]) if open_indents else (0, [BEFORE_LEVELS, name])
        open_indents.append(indent)
    if outdented is not None:
        note(
            f"{rows.where(outdented)} is indented less than the first row, but a name's parent is "
            "looked for only above it. If children stand above their parents, reverse the rows"
        )


def _indent(text: str) -> int:
    return len(text[: len(text) - len(text.lstrip())].expandtabs())


def _note_blanks(paths: Paths, rows: Column) -> None:
    """Merged cells leave the first level blank, but never in the first row."""
    starts, stops = paths.offsets[:-1] + _LEAD, paths.offsets[1:]
    if not len(paths.text):
        return
    is_blank = paths.text.take(starts, mode="clip") == BETWEEN_LEVELS[0]
    if not is_blank.any():
        return
    is_letter = np.append(0, np.cumsum(paths.text != BETWEEN_LEVELS[0]))
    has_step = is_letter[stops] > is_letter[np.minimum(starts, stops)]
    is_merged = is_blank & has_step
    if (row := first_true(is_merged)) is not None and row > has_step.argmax():
        note(
            f"{path_notes.place_of_level(paths, rows, row, 0)} is blank, but a later level is not "
            f"({counted(int(is_merged.sum()), 'such row')}). The blank is passed over. If it means "
            f"the same as the row above, as in merged cells, {_WAY_OUT}"
        )


def _note_indents(paths: Paths, separator: str, rows: Column) -> None:
    if not len(paths.text):
        return
    firsts = paths.text.take(paths.offsets[:-1], mode="clip").tobytes()
    may_be_indented = [row for row in map(firsts.find, _SPACE_STARTS) if row >= 0]
    if not may_be_indented:
        return
    start = max(min(may_be_indented) - 1, 0)
    texts = list(map(decoded, paths.cells(start, start + _SAMPLE)))
    if (index := _first_child(texts, separator)) is not None:
        note(
            f"{rows.where(start + index)} is {quoted(texts[index], reveal=True)}, which is "
            "indented more than the row above. Each row is read as a whole path. If the indent "
            f"shows its parent, {_WAY_OUT}"
        )


def _first_child(texts: Sequence[str], separator: str) -> int | None:
    """If the names are indented as a tree, and not lined up at the right or padded by mistake."""
    named = [(index, text) for index, text in enumerate(texts) if text.strip()]
    indents = [_indent(text) for _, text in named]
    deeper = [pair for pair, indent in zip(named, indents, strict=True) if indent > indents[0]]
    if not deeper or min(indents) < indents[0]:
        return None
    is_a_slip = max(indents) - indents[0] == 1 and (
        len(deeper) == 1 or 10 * len(deeper) < len(named)
    )
    is_lined_up = len({len(text.rstrip()) for _, text in named}) == 1 and len(named) > 2
    are_whole_paths = 2 * sum(separator in text for _, text in deeper) > len(deeper) > 1
    return None if is_a_slip or is_lined_up or are_whole_paths else deeper[0][0]
