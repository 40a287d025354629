"""When two figures are equal apart from rounding."""

import numpy as np

from traffic._base.arrays import Array, Ints
from traffic._model.weights import Weights

_FLOAT_NOISE, _DECIMAL_NOISE = 1e-6, 1e-9  # the share by which a sum that floats made may be off
_MOST_ROUNDING = 0.05  # of a sum
_SAMPLE = 100  # weights


class Rounding:
    """Weights are taken to be rounded to their greatest common divisor."""

    def __init__(self, weights: Weights) -> None:
        self.unit = int(np.gcd.reduce(weights.counts[:_SAMPLE]))
        if self.unit != 1:
            self.unit = int(np.gcd.reduce(weights.counts))
        is_exact = weights.unrounded is None
        self.noise = _DECIMAL_NOISE * bool(weights.places) if is_exact else _FLOAT_NOISE

    def explains(self, totals: Ints, sums: Ints, terms: Ints) -> Array:
        """Errors of rounding mostly cancel, so their sum grows with the root of their number."""
        errors, sizes = np.abs(totals - sums), np.abs(sums)
        most = np.minimum(self.unit * np.sqrt(terms + 1), _MOST_ROUNDING * sizes) * (terms > 1)
        fits: Array = errors <= np.maximum(most, self.noise * sizes)
        return fits
