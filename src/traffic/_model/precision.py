"""Rounded weights share one step, so one huge weight can take the digits of all others."""

import numpy as np

from traffic._base.arrays import Array, Floats, Ints
from traffic._base.errors import TrafficError, quoted
from traffic._model import fixed_point
from traffic._model.data import NetworkData
from traffic._model.rooted import Rooted

LEAST_STEPS = 10**6  # in a congestion or a total that we report


def too_coarse(place: str, weight: float) -> TrafficError:
    return TrafficError(
        f"{place} has {weight:g} fans, which are so many that the others would be rounded away. If "
        "that value marks a blank, replace it, or give it as --missing (in Python, missing=)"
    )


def check_congestion(data: NetworkData, congestion: int, tree: Array | None = None) -> None:
    """`congestion` is the least of one tree, in steps. `tree` has its cities, if there are more."""
    if data.weights.unrounded is None or congestion >= LEAST_STEPS:
        return
    cities = np.arange(len(data.labels)) if tree is None else tree
    weights = data.weights.unrounded[cities]
    if np.count_nonzero(weights) > 1:  # or else the congestion is truly 0
        city = quoted(data.labels[cities[weights.argmax()]])
        raise too_coarse(data.origin.blame(f"city {city}"), weights.max())


def refined(totals: Floats, steps: Ints, weights: Array, tree: Rooted) -> Floats:
    """The totals below each city. Those of too few `steps` are added again, on a finer scale."""
    is_coarse = steps < LEAST_STEPS
    while weights[is_coarse].any():
        scaled = fixed_point.scale(weights * is_coarse, np.zeros(1, np.int64))
        steps = tree.add_up(scaled.counts)
        totals[is_coarse] = fixed_point.in_units(steps[is_coarse], scaled.places, scaled.bits)
        is_coarse &= (steps < LEAST_STEPS) & scaled.rounded
    return totals
