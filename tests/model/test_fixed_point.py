"""Long columns of decimals, whose places are found in one pass."""

import random
from fractions import Fraction

import numpy as np
import pytest

from traffic import Network, arenas
from traffic._model import fixed_point


@pytest.mark.parametrize("late", ["0.125", "7", "0.000001"])
def test_places_that_come_late_in_a_column_are_kept(late):
    texts = ["0.1"] * 20_000 + [late] + ["0.25"] * 300
    network = Network(np.array(texts, float), range(1, len(texts)), [0] * (len(texts) - 1))
    assert arenas(network)["total_fans"].tolist() == [float(sum(map(Fraction, texts)))]


@pytest.mark.parametrize("seed", range(150))
def test_the_quick_way_gives_the_scale_that_the_general_one_does(seed):
    rng = random.Random(seed)
    dtype, digits, places = (
        rng.choice(["f8", "f8", "f4", "f2"]),
        rng.randint(1, 16),
        rng.randint(0, 9),
    )
    digits = min(digits, places + 4) if dtype == "f2" else digits
    texts = [f"{rng.randrange(10**digits)}e-{places}" for _ in range(rng.choice([300, 20_000]))]
    for _ in range(rng.randint(0, 2)):
        texts[rng.randrange(len(texts))] = rng.choice(
            ["1e-22", "1e-5", "0.3333333333333333", "6e4"]
        )
    values = np.array(texts, float).astype(dtype)
    expected = fixed_point.scale(values, np.zeros(1, np.int64))
    if (short := fixed_point.short_decimals(values)) and sum(short[0].tolist()) < 2**63:
        assert all(map(np.array_equal, (short[0], [short[1]], [0], [False]), expected))
    elif dtype == "f8" and not expected.rounded[0]:
        assert expected.counts.max() >= 10**15
