"""Keys as 0, 1, 2... in the order in which they first appear."""

import numpy as np

from traffic._base.arrays import Ints, first_true
from traffic._kernels.text import numbering


def number_keys(keys: Ints, pairs: int = 0) -> tuple[Ints, Ints]:
    """Each key's number, and where each number first stands.

    If there are `pairs`, the keys start with two columns of that length, which are read row by row.
    """
    numbers, firsts = numbering.number(keys, pairs)
    return np.asarray(numbers), np.asarray(firsts)


def first_repeat(numbers: Ints) -> int | None:
    """The first entry of a numbered column whose key has come before."""
    if not len(numbers) or numbers[-1] == len(numbers) - 1:
        return None
    return first_true(numbers != np.arange(len(numbers)))
