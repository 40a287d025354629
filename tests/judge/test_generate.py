import collections
import hashlib

import numpy as np
import pytest

from traffic.judge import (
    FANS,
    SHAPES,
    generate,
    validate,
)
from traffic.judge._suite import text_of


def test_generated_networks_keep_the_rules_and_their_bytes():
    digest = hashlib.sha256()
    for shape in SHAPES:
        for fans in FANS:
            for cities in (1, 2, 3, 1000):
                network = generate(shape, cities, 5, fans)
                assert (1 if shape == "line" else 3) in validate(network)
                digest.update(text_of(network))
    # Users keep seeds, so these bytes are a promise.
    assert digest.hexdigest()[:16] == "cb9799b4d2c5c642"


@pytest.mark.parametrize(
    ("shape", "leaves", "degree"),
    [("path", 2, 2), ("star", 14, 14), ("binary", 8, 3), ("broom", 8, 8)],
)
def test_shapes_are_what_they_say(shape, leaves, degree):
    tree = generate(shape, 15)
    degrees = np.bincount(np.concatenate([tree.sources, tree.destinations]))
    assert (np.count_nonzero(degrees == 1), degrees.max()) == (leaves, degree)


def test_uniform_random_draws_each_tree_alike():
    trees = (generate("uniform-random", 4, seed) for seed in range(3200))
    roads = (zip(tree.sources, tree.destinations, strict=True) for tree in trees)
    counts = collections.Counter(frozenset(map(frozenset, each)) for each in roads)
    assert len(counts) == 16 and 150 < min(counts.values()) <= max(counts.values()) < 250
