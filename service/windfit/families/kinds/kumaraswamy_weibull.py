"""The Kumaraswamy transform of the Weibull distribution."""

import math
from collections.abc import Mapping
from functools import cache

import numpy as np

from windfit.arrays import Array, Numbers
from windfit.families.family import Values
from windfit.families.kinds.kumaraswamy import (
    EXPONENTS,
    LARGEST_EXPONENT,
    LARGEST_SHAPE,
    SMALLEST_EXPONENT,
    Kumaraswamy,
    parent_tails,
)
from windfit.families.kinds.weibull import Weibull
from windfit.families.numerics.tails import log_hazard_of
from windfit.families.space import Coordinate, Frame, Known, Space, grid, log_box

_WEIBULL = Weibull()
_LOG_A_STARTS = np.log([0.03, 0.3, 1, 3, 15, 100])
_LOG_B_STARTS = np.log([0.01, 0.1, 1, 20])
# Evenly spread probabilities, as hazards, over which a candidate's log spread is judged.
_HAZARDS = -np.log1p(-(np.arange(16) + 0.5) / 16)


@cache
def _starting_exponents() -> tuple[Array, Array]:
    """The logs of `a` and `b`, one pair a row, and the log spread of each pair at a shape of 1."""
    exponents = grid(_LOG_A_STARTS, _LOG_B_STARTS)
    a, b = np.exp(exponents.T)[:, :, None]
    return exponents, log_hazard_of(parent_tails(_HAZARDS, a, b)).std(axis=1)


def _scale(u: Numbers, known: Known) -> Numbers:
    anchor = log_hazard_of(parent_tails(1.0, known["a"], known["b"])) / known["shape"]
    return np.exp(known["log_quantile"] - anchor + known["log_std"] * u)


_STEPS = (
    log_box("a", SMALLEST_EXPONENT, LARGEST_EXPONENT),
    log_box("b", SMALLEST_EXPONENT, LARGEST_EXPONENT),
    log_box("shape", None, LARGEST_SHAPE),
    Coordinate("scale", _scale),
)


class KumaraswamyWeibull(Kumaraswamy):
    name = "kumaraswamy_weibull"
    aliases = ("kum_w", "kum_weibull", "kww", "kw_weibull", "kw")
    formula = "F(x) = 1 − (1 − G^a)^b, with G = 1 − exp(−(x/scale)^shape)"
    parameters = (*EXPONENTS, *_WEIBULL.parameters)
    parent = _WEIBULL

    def mgf_exists(self, t: float, p: Values) -> bool:
        _, b, shape, scale = p
        return _WEIBULL.mgf_exists(t, (shape, scale / b))

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """ln x is a shifted and stretched variable whose form depends on a and b alone."""
        log_quantile = math.log(frame.quantile(-math.expm1(-1)))
        exponents, spread = _starting_exponents()
        observed = max(np.log(frame.quantile(-np.expm1(-_HAZARDS))).std(), frame.log_std / 3)
        starts = np.column_stack([exponents, np.log(spread / observed), np.zeros(len(spread))])
        given = {"log_quantile": log_quantile, "log_std": frame.log_std}
        return [Space(_STEPS, starts, given=given)]
