"""The power density and energy of a record itself, against which a model is judged."""

import math
from dataclasses import dataclass

import numpy as np

from windfit.arrays import summed
from windfit.estimation.sample import Sample
from windfit.wind.conditions import Conditions
from windfit.wind.energy import MWH_A_YEAR_PER_KW


@dataclass(frozen=True)
class Observed:
    """W/m² and MWh a year. A figure that the sample does not determine is NaN."""

    power_density: float
    aep_mwh: float = math.nan


def observe(sample: Sample, conditions: Conditions) -> Observed:
    """The figures of all the values, calms included. A cell counts at its centre."""
    speeds, counts = sample.values, sample.counts
    lower, upper = sample.cells
    open_from = math.inf
    if np.isinf(upper[-1:]).any():
        open_from = float(lower[-1])
        speeds, counts = speeds[:-1], counts[:-1]
    with np.errstate(over="ignore"):
        (cubes,) = summed(lambda x, counts: [(counts * x) @ (x * x)], speeds, counts)
    mean_cube = cubes / sample.total if sample.total else 0.0
    power_density = conditions.power_density(mean_cube) if math.isinf(open_from) else math.nan
    curve = conditions.curve
    if (
        curve is None
        or not sample.total
        or open_from * conditions.metres_per_second < curve.speed[-1]
    ):
        return Observed(power_density)
    power = counts @ curve.power_at(speeds * conditions.metres_per_second) / sample.total
    calm_power = (1 - sample.n / sample.total) * curve.power_at(np.zeros(1))[0]
    return Observed(power_density, MWH_A_YEAR_PER_KW * float(power + calm_power))
