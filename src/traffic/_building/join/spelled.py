"""Which labels are spelled in a certain way."""

import re

import numpy as np

from traffic._base.arrays import Array
from traffic._base.spelling import LONGEST_MISSING
from traffic._input.arrow import matching, starts_with, text_buffers
from traffic._model.labels import IntLabels, Labels, TextLabels


def spelled_so(labels: Labels, pattern: str) -> Array:
    """The positions of the labels that the pattern matches. A number counts only from 0 down."""
    if isinstance(labels, IntLabels) or not len(labels):
        return np.empty(0, np.int64)
    if isinstance(labels, TextLabels):
        return np.flatnonzero(matching(labels.values, pattern))
    is_spelled_so = re.compile(pattern).fullmatch
    found = [
        city
        for city, label in enumerate(labels)
        if (isinstance(label, str) and is_spelled_so(label))
        or (isinstance(label, (int, float)) and -(2**63) < label <= 0 and is_spelled_so(str(label)))
    ]
    return np.array(found, np.int64)


def marks_among(labels: Labels, pattern: str) -> Array:
    """`spelled_so`, but faster, for a pattern that is short or starts with a minus."""
    if not isinstance(labels, TextLabels):
        return spelled_so(labels, pattern)
    lengths = np.diff(text_buffers(labels.values)[0])
    likely = (lengths <= LONGEST_MISSING) | starts_with(labels.values, "-")
    cities = np.flatnonzero(likely)
    return cities.take(spelled_so(labels.take(cities), pattern))
