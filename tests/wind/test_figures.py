import math
import pickle
from functools import partial

import numpy as np
import pytest

from tests.records import reference, shared_path
from tests.wind.turbines import CURVE, synthetic_record
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.units import METRES_PER_SECOND
from windfit.wind.conditions import Conditions
from windfit.wind.figures import mean_figures, wind_figures
from windfit.wind.observed import observe
from windfit.wind.power_curve import PowerCurve

TURBINE = PowerCurve.checked(**CURVE)


def weibull(shape, scale, calm_fraction=0.0):
    return Model(Distribution(CATALOGUE["weibull"], (shape, scale)), calm_fraction)


@pytest.mark.parametrize("unit", METRES_PER_SECOND)
def test_figures_are_the_closed_forms_in_si_whatever_the_unit(unit):
    model = weibull(2, 8 / METRES_PER_SECOND[unit], calm_fraction=0.1)
    figures, notices = wind_figures(model, Conditions.checked(unit, 1.1, TURBINE))
    energy = mean_figures(weibull(2, 8), Conditions.checked("m/s", 1.1, TURBINE))["aep_mwh"]
    assert not notices
    assert figures == pytest.approx(
        {
            "mean_speed": 0.9 * 8 * math.gamma(1.5),
            "most_probable_speed": 8 / math.sqrt(2),
            "max_energy_speed": 8 * math.sqrt(2),
            "power_density": 0.9 * 0.55 * 8**3 * math.gamma(2.5),
            "aep_mwh": 0.9 * energy,
            "capacity_factor": 0.9 * energy / (8.76 * 3000),
        }
    )


def test_the_reference_energy_of_a_real_turbine():
    expected = reference("published")["weibull_shape_2_scale_8"]
    points = np.loadtxt(shared_path("data/powercurve_v82.csv"), delimiter=",", skiprows=1)
    conditions = Conditions.checked(curve=PowerCurve.checked(points[:, 0], points[:, 1]))
    figures = mean_figures(weibull(2, 8), conditions)
    assert figures["power_density"] == pytest.approx(expected["power_density"], abs=1e-4)
    assert figures["aep_mwh"] == pytest.approx(expected["aep_mwh_with_powercurve_v82"], abs=1e-3)


def test_dense_air_never_takes_a_turbine_past_rated_power():
    curve = PowerCurve.checked([3, 12, 25], [0, 2000, 2000])
    figures, _ = wind_figures(weibull(60, 20), Conditions.checked("m/s", 1.3, curve))
    assert 1 - 1e-9 < figures["capacity_factor"] <= 1


@pytest.mark.parametrize("resolution", [None, 1.0])
def test_observed_figures_are_plain_means_over_all_the_values(resolution):
    knots = np.append(np.round(synthetic_record(500)[0] * 2), np.zeros(50))
    speeds = knots * 1852 / 3600
    conditions = Conditions.checked("knots", curve=TURBINE)
    observed = observe(Sample.from_tally(tally(knots), resolution), conditions)
    figures, _ = wind_figures(weibull(2, 15), conditions, observed)
    density = 0.6125 * np.mean(speeds**3)
    energy = 8.76 * np.interp(speeds, CURVE["speed"], CURVE["power"], left=0, right=0).mean()
    assert figures["observed_power_density"] == pytest.approx(density)
    assert figures["observed_aep_mwh"] == pytest.approx(energy)
    assert figures["power_density_error"] == pytest.approx(figures["power_density"] / density - 1)
    assert figures["aep_error"] == pytest.approx(figures["aep_mwh"] / energy - 1)


def test_an_infinite_power_density_is_null_while_energy_stays_finite():
    burr = Model(Distribution(CATALOGUE["burr"], (2, 0.25, 1)))
    figures, notices = wind_figures(burr, Conditions.checked(curve=TURBINE))
    assert figures["mean_speed"] is figures["power_density"] is figures["max_energy_speed"] is None
    assert figures["aep_mwh"] > 0
    assert [notice.code for notice in notices] == ["infinite_moment"]


@pytest.mark.parametrize(("last_edge", "energy_is_known"), [(15, False), (26, True)])
def test_an_open_bin_hides_the_observed_figures_that_depend_on_it(last_edge, energy_is_known):
    sample = Sample.from_histogram([0, 5, 10, last_edge, np.inf], [30, 50, 15, 5], True)
    conditions = Conditions.checked(curve=TURBINE)
    figures, notices = wind_figures(weibull(2, 8), conditions, observe(sample, conditions))
    assert figures["observed_power_density"] is figures["power_density_error"] is None
    assert (figures["aep_error"] is not None) == energy_is_known
    assert "last bin is open" in notices[0].message


def test_a_record_under_cut_in_has_no_energy_error():
    conditions = Conditions.checked(curve=TURBINE)
    observed = observe(Sample.from_tally(tally(np.array([0.5, 1, 2]))), conditions)
    figures, notices = wind_figures(weibull(2, 1.3), conditions, observed)
    assert (figures["observed_aep_mwh"], figures["aep_error"]) == (0, None)
    assert "aep_error is null" in notices[0].message


def test_the_figures_for_intervals_can_be_sent_to_a_worker():
    figures = partial(mean_figures, conditions=Conditions.checked(curve=TURBINE))
    assert pickle.loads(pickle.dumps(figures))(weibull(2, 8)) == figures(weibull(2, 8))
