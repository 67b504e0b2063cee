"""The Kumaraswamy transform of the Pareto distribution."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from windfit.arrays import Numbers
from windfit.families.family import Parameter, Values
from windfit.families.kinds.kumaraswamy import (
    EXPONENTS,
    LARGEST_EXPONENT,
    LARGEST_SHAPE,
    SMALLEST_EXPONENT,
    Kumaraswamy,
    parent_tails,
)
from windfit.families.numerics.tails import Tails, log_cdf_at
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid, log_box

_LOG_A_STARTS = np.log([1.5, 8, 100])
_LOG_B_STARTS = np.log([0.03, 1, 100])
_SMALLEST_GAP = 1e-12


class _Pareto:
    def logpdf_and_tails(self, x: Numbers, p: Values) -> tuple[Numbers, Tails]:
        tails = self.log_tails(x, p)
        return np.log(p[0]) - np.log(x) + tails[1], tails

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        shape, lower = p
        hazard = shape * np.log1p((x - lower) / lower)
        return log_cdf_at(hazard), -hazard

    def at_tails(self, tails: Tails, p: Values) -> Numbers:
        shape, lower = p
        return lower * np.exp(-tails[1] / shape)


def _reach(hazard: Numbers, a: Numbers, b: Numbers) -> Numbers:
    return -parent_tails(hazard, a, b)[1]


def _lower(u: Numbers, known: Known) -> Numbers:
    # Under a = 1 the gap to the lowest speed vanishes too fast to serve as a unit.
    gap = _reach(known["lowest_hazard"], np.hypot(known["a"], 1), known["b"]) / known["shape"]
    return known["low"] * np.exp(-_SMALLEST_GAP - gap * np.exp(u))


class KumaraswamyPareto(Kumaraswamy):
    name = "kumaraswamy_pareto"
    aliases = ("kum_pareto", "kum_par", "kum_pa", "kum_p", "kw_pareto")
    formula = "F(x) = 1 − (1 − G^a)^b, with G = 1 − (lower/x)^shape"
    parameters = (*EXPONENTS, Parameter("shape", "shape"), Parameter("lower", "lower_bound"))
    parent = _Pareto()

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return p[3], math.inf

    def tail_index(self, p: Values) -> float:
        return float(p[1] * p[2])

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """`lower` follows the gap that the candidate would leave under the lowest of n speeds."""
        lowest_hazard = max(float(frame.weights[0]) / 2, 1 / frame.size)
        a = log_box("a", SMALLEST_EXPONENT, LARGEST_EXPONENT)
        if frame.has_density and "lower" not in fixed:
            # With a ≤ 1 the density only falls, so `lower` always runs into the lowest speed.
            a = replace(a, low=Edge(0.0, "spike"))
        exponents = grid(_LOG_A_STARTS, _LOG_B_STARTS)
        start_a, start_b = np.exp(exponents.T)
        span = _reach(1.0, start_a, start_b) - _reach(lowest_hazard, start_a, start_b)
        observed = max(math.log(frame.quantile(-math.expm1(-1)) / frame.low), frame.log_std)
        starts = np.column_stack([exponents, np.log(span / observed), np.zeros(len(span))])
        steps = (
            a,
            log_box("b", SMALLEST_EXPONENT, LARGEST_EXPONENT),
            log_box("shape", None, LARGEST_SHAPE),
            Coordinate("lower", _lower, Edge(-14.0, "spike")),
        )
        return [Space(steps, starts, given={"low": frame.low, "lowest_hazard": lowest_hazard})]
