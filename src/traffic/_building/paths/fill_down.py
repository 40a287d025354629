"""Rows that leave out their first steps, which then come from the rows above."""

import re
from collections.abc import Iterator, Sequence

import numpy as np

from traffic._base.arrays import first_true
from traffic._base.errors import counted, note, quoted
from traffic._base.limits import MAX_PATH_LABELS, MAX_STEPS
from traffic._base.spelling import AS_WRITTEN
from traffic._building.join.columns import Column
from traffic._building.paths import path_doubts
from traffic._building.paths.steps import BEFORE_LEVELS, BETWEEN_LEVELS, Paths, decoded, encoded
from traffic._input.arrow import packed

_WAY_OUT = "pass --fill-down, and if not, pass --no-fill-down (in Python, fill_down=True or False)"
_LOOKS_FOR = (
    "--fill-down looks for blank first levels under a row that has them or, in one column alone, "
    "for names that are indented with spaces or tabs"
)
_OR_ELSE = "Save the table in such a form, or pass --no-fill-down (in Python, fill_down=False)"
_DRAWN_BRANCH = re.compile(r"[\s│|]*(?:[├└╰]─|[|`\\+]--)")  # as `tree` draws it
_SAMPLE, _FIRST_ROWS = 1000, 20  # rows
_LEAD = len(BEFORE_LEVELS + BETWEEN_LEVELS)
# How spaces start in UTF-8, with U+00A0, U+2003 and U+3000 among them.
_SPACE_STARTS = b" \t\xc2\xe2\xe3"

_Row = tuple[int, list[bytes]]  # how many steps it leaves out, and those that it has


def refuse_if_likely(paths: Paths, separator: str, rows: Column) -> None:
    """For a user who has not said whether to fill down."""
    if paths.has_levels:
        _refuse_blanks(paths, rows)
    else:
        _refuse_drawn_lines(paths, rows)
        _refuse_indents(paths, separator, rows, f"If the indent shows its parent, {_WAY_OUT}")


def filled(paths: Paths, rows: Column, as_written: bool) -> Paths:
    """A row with no step stays the root's, and the row below it goes on from the row above it."""
    if not paths.has_levels and not as_written:
        _refuse_drawn_lines(paths, rows)
        _refuse_outdents(paths, rows)
    above: list[bytes] = []
    whole, size, has_filled = [], 0, False
    given = map(_by_blanks, paths.cells()) if paths.has_levels else _by_indents(paths)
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
    if not has_filled:
        _refuse_middle_blanks(paths, rows)
        note(rows.origin.blame(f"there is nothing to fill. {_LOOKS_FOR}"))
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


def _by_indents(paths: Paths) -> Iterator[_Row]:
    """A name's parent is the nearest row above with a smaller indent."""
    open_indents: list[int] = []
    for text in map(decoded, paths.cells()):
        if not (name := encoded(text.strip())):
            yield 0, []
            continue
        indent = _indent(text)
        while open_indents and open_indents[-1] >= indent:
            open_indents.pop()
        yield (1 + len(open_indents), [name]) if open_indents else (0, [BEFORE_LEVELS, name])
        open_indents.append(indent)


def _refuse_outdents(paths: Paths, rows: Column) -> None:
    texts = enumerate(map(decoded, paths.cells()))
    indents = ((row, _indent(text)) for row, text in texts if text.strip())
    _, first = next(indents, (0, 0))
    if first and (row := next((row for row, indent in indents if indent < first), None)):
        raise rows.error(
            row,
            "is indented less than the first row, but a name's parent is looked for only above it. "
            f"If children stand above their parents, reverse the rows, and if not, {AS_WRITTEN}",
        )


def _refuse_drawn_lines(paths: Paths, rows: Column) -> None:
    for row, text in enumerate(map(decoded, paths.cells(0, min(paths.size, _FIRST_ROWS)))):
        if _DRAWN_BRANCH.match(text):
            raise rows.error(
                row,
                f"is {quoted(text)}, but a tree that is drawn with lines cannot be read. Save it "
                "with whole paths, or if that is its name, pass --no-fill-down (in Python, "
                "fill_down=False)",
            )


def _refuse_middle_blanks(paths: Paths, rows: Column) -> None:
    """If nothing else was filled, these are what the user meant."""
    if paths.has_levels and len(ends := paths.ends_of_inner_blanks()):
        row = int(np.searchsorted(paths.offsets, ends[0], side="right")) - 1
        raise rows.error(row, f"has a blank level that cannot be filled. {_LOOKS_FOR}. {_OR_ELSE}")


def refuse_indented_level(level: Paths, separator: str, rows: Column) -> None:
    """For a user who fills down a column for each level."""
    _refuse_indents(level, separator, rows, f"{_LOOKS_FOR}. {_OR_ELSE}")


def _indent(text: str) -> int:
    return len(text[: len(text) - len(text.lstrip())].expandtabs())


def _refuse_blanks(paths: Paths, rows: Column) -> None:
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
        raise rows.origin.error(
            f"{path_doubts.place_of_level(paths, rows, row, 0)} is blank, but a later level is not "
            f"({counted(int(is_merged.sum()), 'such row')}). If it means the same as the row "
            f"above, as in merged cells, {_WAY_OUT}"
        )


def _refuse_indents(paths: Paths, separator: str, rows: Column, cure: str) -> None:
    if not len(paths.text):
        return
    firsts = paths.text.take(paths.offsets[:-1], mode="clip").tobytes()
    may_be_indented = [row for row in map(firsts.find, _SPACE_STARTS) if row >= 0]
    if not may_be_indented:
        return
    start = max(min(may_be_indented) - 1, 0)
    texts = list(map(decoded, paths.cells(start, start + _SAMPLE)))
    if (index := _first_child(texts, separator)) is not None:
        cause = "which is indented more than the row above"
        raise rows.error(start + index, f"is {quoted(texts[index], reveal=True)}, {cause}. {cure}")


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
