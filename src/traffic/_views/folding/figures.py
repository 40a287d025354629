"""Sums of fans for the eye. figures.js has the same rule."""

import decimal
from decimal import Decimal

from traffic._model.weights import Weights

EXACT = decimal.Context(prec=40)
_DIGITS = 5


def exactly(weights: Weights, count: int) -> Decimal:
    if weights.unrounded is None:
        return Decimal(int(count)).scaleb(-weights.places, EXACT)
    return Decimal(weights.one_in_units(count))


def for_the_eye(value: Decimal, weights: Weights) -> str:
    """Long floats get five significant digits. Whole numbers and short decimals keep them all."""
    if weights.unrounded is None:
        return f"{value:,.{weights.places}f}"
    if 10 ** (_DIGITS - 1) <= value < 10**12:
        return f"{value:,.0f}"
    return f"{float(value):,.{_DIGITS}g}"
