import random
from collections import Counter

import pytest


def test_what_real_libraries_write_is_read_back():
    writers = pytest.importorskip("writers")
    outcomes = Counter(writers.one_round_trip(random.Random(seed)) for seed in range(600))
    assert outcomes["written table read"] > 550
