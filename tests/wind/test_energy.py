from itertools import pairwise

import numpy as np
import pytest
from scipy import integrate, stats

from tests.records import series
from tests.wind.turbines import CURVE
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.wind.energy import mean_power
from windfit.wind.power_curve import PowerCurve

TURBINE = PowerCurve.checked(**CURVE)


def model_of(name, *values, calm_fraction=0.0):
    return Model(Distribution(CATALOGUE[name], values), calm_fraction)


def over_probability(power, knots, sf, isf):
    """E[P(v)] as an integral over probability, where no density has a pole or a spike."""
    with np.errstate(over="ignore"):
        levels = np.unique(sf(np.asarray(knots)))
    pieces = integrate.tanhsinh(
        lambda level: power(isf(level.ravel())).reshape(level.shape),
        levels[:-1],
        levels[1:],
        minlevel=4,
        rtol=1e-10,
    )
    return pieces.integral.sum()


def tabled_power(speed):
    return np.interp(speed, CURVE["speed"], CURVE["power"])


AWKWARD = {
    "ordinary": (model_of("weibull", 2, 8), stats.weibull_min(2, scale=8)),
    "pole": (model_of("weibull3", 0.15, 2, 4.3), stats.weibull_min(0.15, 4.3, 2)),
    "pole on a knot": (model_of("gamma3", 0.3, 5, 7.0), stats.gamma(0.3, 7.0, 5)),
    "spike": (model_of("lognormal", 2.0, 1e-5), stats.lognorm(1e-5, scale=np.exp(2))),
    "spike by a knot": (model_of("gumbel", 7.001, 1e-4), stats.gumbel_r(7.001, 1e-4)),
    "pole at the top": (model_of("gev", 7, 3, -1.8), stats.genextreme(1.8, 7, 3)),
    "no mean": (model_of("frechet", 0.6, 5), stats.invweibull(0.6, scale=5)),
    "mass below zero": (model_of("gumbel", 2, 4), stats.gumbel_r(2, 4)),
    "hardly any wind": (model_of("weibull", 2, 0.5), stats.weibull_min(2, scale=0.5)),
}


@pytest.mark.parametrize(("model", "truth"), AWKWARD.values(), ids=AWKWARD)
def test_awkward_densities_are_integrated_to_a_millionth(model, truth):
    expected = over_probability(tabled_power, CURVE["speed"], truth.sf, truth.isf)
    assert mean_power(model, TURBINE) == pytest.approx(expected, rel=1e-7, abs=0)


def test_a_wind_nearly_always_past_cut_out_keeps_its_digits():
    truth = stats.weibull_min(8, scale=2000)
    expected = sum(
        integrate.quad(lambda v: tabled_power(v) * truth.pdf(v), low, high, epsabs=0)[0]
        for low, high in pairwise(CURVE["speed"])
    )
    found = mean_power(model_of("weibull", 8, 2000), TURBINE)
    assert found == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_family_agrees_with_quadrature_over_its_quantiles(name):
    model = estimate(CATALOGUE[name], Sample.from_tally(tally(series("published_72")))).model
    expected = over_probability(tabled_power, CURVE["speed"], model.sf, model.upper_quantile)
    assert mean_power(model, TURBINE) == pytest.approx(expected, rel=1e-7)


@pytest.mark.parametrize("air_density", [0.9, 1.3])
def test_other_air_moves_the_curve_but_not_its_cut_out(air_density):
    ratio, truth = (air_density / 1.225) ** (1 / 3), stats.weibull_min(2, scale=15)
    knots = [knot for knot in np.array(CURVE["speed"]) / ratio if knot < 25] + [25]
    expected = over_probability(lambda v: tabled_power(v * ratio), knots, truth.sf, truth.isf)
    found = mean_power(model_of("weibull", 2, 15), TURBINE.at_density(air_density))
    assert found == pytest.approx(expected, rel=1e-7)


def test_a_flat_curve_gives_its_power_for_the_time_between_its_ends():
    flat = PowerCurve.checked([3, 25], [1000, 1000])
    running = np.exp(-((3 / 20) ** 2)) - np.exp(-((25 / 20) ** 2))
    model = model_of("weibull", 2, 20, calm_fraction=0.25)
    assert mean_power(model, flat) == pytest.approx(750 * running, rel=1e-12)


def test_calms_get_the_power_that_the_curve_has_at_zero():
    flat = PowerCurve.checked([0, 100], [5, 5])
    assert mean_power(model_of("gumbel", 1, 2, calm_fraction=0.3), flat) == pytest.approx(5)
