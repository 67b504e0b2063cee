"""The `wind` block of a reply: a model's figures in m/s, W/m² and MWh a year."""

import math
from collections.abc import Mapping, Sequence
from typing import NotRequired, cast

import numpy as np
from typing_extensions import TypedDict

from windfit.families.model import Model
from windfit.families.numerics.mode import mode
from windfit.notices import Notice
from windfit.wind.conditions import Conditions
from windfit.wind.energy import MWH_A_YEAR_PER_KW, mean_power
from windfit.wind.observed import Observed
from windfit.wind.power_curve import USUAL_CUT_OUT

PEAK_ORDERS = {"most_probable_speed": 0, "max_energy_speed": 3}
SHORT_CURVE = "power_curve_short"

# Many turbines do stop between 20 and 25 m/s, so a curve that ends there needs more to be doubted.
_EARLY_CUT_OUT = 20.0
_NOTABLE_LOSS, _NOTABLE_LOSS_AT_CUT_OUT = 0.02, 0.05

_COMPARISONS = {
    "power_density": ("observed_power_density", "power_density_error"),
    "aep_mwh": ("observed_aep_mwh", "aep_error"),
}


class WindFigures(TypedDict):
    """In m/s, W/m² and MWh a year, calms included. An error is model / observed − 1."""

    mean_speed: float | None
    most_probable_speed: float | None
    max_energy_speed: float | None
    power_density: float | None
    observed_power_density: NotRequired[float | None]
    power_density_error: NotRequired[float | None]
    aep_mwh: NotRequired[float | None]
    capacity_factor: NotRequired[float | None]
    observed_aep_mwh: NotRequired[float | None]
    aep_error: NotRequired[float | None]


def mean_figures(model: Model, conditions: Conditions) -> dict[str, float]:
    """`mean_speed`, `power_density` and, with a curve, `aep_mwh`. The first two may be inf."""
    mean, mean_cube = model.moments(1, 3)
    figures = {
        "mean_speed": conditions.metres_per_second * mean,
        "power_density": conditions.power_density(mean_cube),
    }
    if conditions.curve is not None:
        power = mean_power(model, conditions.curve, conditions.metres_per_second)
        figures["aep_mwh"] = MWH_A_YEAR_PER_KW * power
    return figures


def wind_figures(
    model: Model, conditions: Conditions, observed: Observed | None = None
) -> tuple[WindFigures, list[Notice]]:
    """A model's block, and a warning for each kind of null in it."""
    peaks = {
        name: conditions.metres_per_second * max(mode(model.distribution, order), 0.0)
        for name, order in PEAK_ORDERS.items()
    }
    means = mean_figures(model, conditions)
    block, notices = wind_block(means | peaks, conditions, observed)
    return block, notices + short_curve_notices([(1.0, model)], conditions, means)


def short_curve_notices(
    parts: Sequence[tuple[float, Model]], conditions: Conditions, figures: Mapping[str, float]
) -> list[Notice]:
    """A warning where a curve seems to end before cut-out. `parts` are frequencies and models."""
    curve = conditions.curve
    if curve is None or curve.power[-1] == 0 or curve.speed[-1] >= USUAL_CUT_OUT:
        return []
    end, power = float(curve.speed[-1]), float(curve.power[-1])
    span = np.array([end, USUAL_CUT_OUT]) / conditions.metres_per_second
    beyond = sum(frequency * -float(np.diff(model.sf(span))[0]) for frequency, model in parts)
    lost = MWH_A_YEAR_PER_KW * power * beyond
    possible = figures["aep_mwh"] + lost
    if not lost > possible * (_NOTABLE_LOSS if end < _EARLY_CUT_OUT else _NOTABLE_LOSS_AT_CUT_OUT):
        return []
    message = (
        f"The power curve ends at {end:.4g} m/s with {power:,.6g} kW, and faster wind counts as "
        f"no power. If the turbine runs up to {USUAL_CUT_OUT:g} m/s, the energy is "
        f"{lost / possible:.0%} too low: extend `power_curve` to the cut-out speed. If the turbine "
        "does stop there, repeat the last speed with a power of 0."
    )
    return [Notice(SHORT_CURVE, message)]


def wind_block(
    modelled: Mapping[str, float], conditions: Conditions, observed: Observed | None
) -> tuple[WindFigures, list[Notice]]:
    """The block that follows from the means and peaks of any wind."""
    figures = dict(modelled)
    if "aep_mwh" in figures:
        full_load = MWH_A_YEAR_PER_KW * conditions.rated_power
        figures["capacity_factor"] = figures["aep_mwh"] / full_load
    notices = _infinite_notices(modelled)
    for name, (observed_name, error_name) in _COMPARISONS.items():
        if observed is not None and name in figures:
            seen = figures[observed_name] = getattr(observed, name)
            figures[error_name] = figures[name] / seen - 1 if 0 < seen < math.inf else math.nan
            notices += _observed_notices(seen, observed_name, error_name)
    block = {
        name: float(figures[name]) if math.isfinite(figures[name]) else None
        for name in WindFigures.__annotations__
        if name in figures
    }
    return cast(WindFigures, block), notices


def _infinite_notices(figures: Mapping[str, float]) -> list[Notice]:
    infinite = [name for name, value in figures.items() if not math.isfinite(value)]
    if not infinite:
        return []
    message = (
        f"The model's upper tail is too heavy for a finite {', '.join(infinite)}, so that part "
        "of the wind figures is null. For power density, choose a family with a lighter tail, such "
        "as weibull."
    )
    return [Notice("infinite_moment", message)]


def _observed_notices(seen: float, observed_name: str, error_name: str) -> list[Notice]:
    if math.isnan(seen):
        message = (
            f"The histogram's last bin is open and not empty, so {observed_name} and "
            f"{error_name} are null. Give that bin an upper edge to get them."
        )
    elif not 0 < seen < math.inf:
        message = (
            f"{observed_name} is {seen:g}, so {error_name} is null. Check the unit of the speeds."
        )
    else:
        return []
    return [Notice("undefined_observed_figure", message)]
