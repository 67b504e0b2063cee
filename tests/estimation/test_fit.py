"""Calms, cells, held parameters and refusals."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.estimation.fitting import codes, fit, parameters, sample_of, synthetic_wind
from tests.records import reference
from windfit.arrays import PIECE
from windfit.errors import InvalidInputError


def with_calms(speeds, share):
    return np.where(np.random.default_rng(9).random(len(speeds)) < share, 0.0, speeds)


def test_zeros_become_the_calm_fraction_and_leave_the_fit_alone():
    speeds = synthetic_wind(90)
    fitted = fit("weibull", np.append(speeds, np.zeros(10)))
    assert fitted.model.calm_fraction == 0.1
    assert parameters(fitted) == parameters(fit("weibull", speeds))
    assert fitted.n_parameters == 2


def test_with_cells_the_calm_fraction_is_the_excess_of_zeros():
    speeds = np.round(with_calms(synthetic_wind(3000), 0.08))
    values, counts = np.unique(speeds, return_counts=True)

    def loss(p):
        cdf = stats.weibull_min(p[0], scale=p[1]).cdf
        cells = (1 - p[2]) * (cdf(values + 0.5) - cdf(values - 0.5)) + p[2] * (values == 0)
        return -counts @ np.log(cells)

    best = optimize.minimize(loss, [2, 8, 0.05], method="Nelder-Mead", tol=1e-10)
    fitted = fit("weibull", speeds, resolution=1.0)
    assert [*parameters(fitted).values(), fitted.model.calm_fraction] == pytest.approx(best.x, 1e-6)
    assert fitted.log_likelihood == pytest.approx(-best.fun, abs=1e-7)
    assert fitted.n_parameters == 3


def test_zeros_that_rounding_explains_are_not_calms():
    speeds = np.append(np.round(2 + synthetic_wind(500) / 4), 0)
    assert fit("exponential", speeds, resolution=1.0).model.calm_fraction == 0


def test_each_speed_finds_its_row():
    speeds = np.array([3.0, np.nan, 0.0, 1.0, 7.0, 3.0])
    assert sample_of(speeds).rows_of(speeds).tolist() == [1, -1, -1, 0, 2, 1]
    censored = sample_of(speeds, resolution=1.0, censor_below=1.0)
    assert censored.rows_of(speeds).tolist() == [1, -1, 0, 0, 2, 1]
    assert censored.upper.tolist() == [1.5, 3.5, 7.5]


def test_a_held_threshold_is_the_plain_fit_of_the_shifted_speeds():
    speeds = 1 + synthetic_wind(200)
    for method in ("mle", "msp", "moments"):
        held = parameters(fit("gamma3", speeds, method, {"threshold": 0.5}))
        plain = parameters(fit("gamma", speeds - 0.5, method))
        assert held == pytest.approx({**plain, "threshold": 0.5}, rel=1e-6)


@pytest.mark.parametrize("shape", [0.05, 40.0])
def test_a_shape_held_far_from_the_data_still_gives_the_best_scale(shape):
    speeds = synthetic_wind(200)
    fitted = fit("weibull", speeds, fixed={"shape": shape})
    assert parameters(fitted)["scale"] == pytest.approx(np.mean(speeds**shape) ** (1 / shape), 1e-6)


def test_kumaraswamy_power_holds_one_of_its_twin_exponents():
    speeds = 15 * np.random.default_rng(1).beta(2, 3, 300)
    free, split = (fit("kumaraswamy_power", speeds, fixed=f) for f in (None, {"a": 4.0}))
    assert (parameters(free)["shape"], free.n_parameters, split.n_parameters) == (1, 3, 3)
    assert "not_identifiable" in codes(free) - codes(split)
    assert 4 * parameters(split)["shape"] == pytest.approx(parameters(free)["a"], rel=1e-6)


def test_gamma_by_moments_gives_the_printed_estimates():
    for row in reference("published")["gamma_by_moments"]["rows"]:
        speeds = row["mean"] + row["std"] * np.array([-1, 0, 1])
        found = parameters(fit("gamma", speeds, "moments"))
        assert found == pytest.approx({"shape": row["shape"], "scale": row["scale"]}, rel=1e-4)


def test_moments_that_a_family_cannot_have_end_on_its_edge():
    speeds = synthetic_wind(200, shape=3)
    fitted = fit("quasi_lindley", speeds, "moments")
    assert fitted.status == "boundary"
    assert "moments_not_matched" in codes(fitted)
    assert parameters(fitted) == pytest.approx({"theta": 2 / speeds.mean(), "alpha": 0})


def test_moments_that_leave_speeds_outside_say_so():
    fitted = fit("rayleigh2", 20 - synthetic_wind(300, shape=1.2) / 3, "moments")
    assert "outside_support" in codes(fitted)
    assert fitted.log_likelihood == -np.inf


@pytest.mark.parametrize(
    ("name", "speeds", "options", "code"),
    [
        ("weibull", [], {}, "empty_sample"),
        ("weibull", [0, 0, 0], {}, "all_calm"),
        ("weibull", [7.4, 7.399999999999999, 7.4], {}, "constant_sample"),
        ("weibull", [3.1, 3.2, 3.3], {"resolution": 5.0}, "constant_sample"),
        ("weibull3", [2, 8, 9], {}, "too_few_values"),
        ("weibull", [1e300, 2e300, 3e300], {}, "cannot_fit"),
        ("weibull3", [2, 3, 5, 8], {"fixed": {"threshold": 2.0}}, "parameter_out_of_range"),
        ("weibull", [2, 3, 5], {"fixed": {"shap": 2.0}}, "unknown_parameter"),
        ("burr", [2, 3, 5, 8], {"method": "moments"}, "method_not_applicable"),
        ("gamma", [2, 3, 5], {"method": "wasp"}, "method_not_applicable"),
        ("gamma", [2, 3, 5], {"method": "moments", "resolution": 1.0}, "method_not_applicable"),
    ],
)
def test_refusals_have_their_code(name, speeds, options, code):
    with pytest.raises(InvalidInputError) as refusal:
        fit(name, speeds, **options)
    assert refusal.value.code == code


def test_the_likelihood_of_tens_of_thousands_of_cells_is_scipys():
    step = 1e-4
    speeds = (0.5 + synthetic_wind(60_000)).round(4)
    fitted = fit("weibull", speeds, resolution=step)
    law = stats.weibull_min(parameters(fitted)["shape"], scale=parameters(fitted)["scale"])
    expected = np.log(law.sf(speeds - step / 2) - law.sf(speeds + step / 2)).sum()
    assert len(np.unique(speeds)) > 2 * PIECE
    assert fitted.log_likelihood == pytest.approx(expected, rel=1e-10)
