import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import CURVE, SHARES, codes, plan_of, run_until, speeds, through_json
from tests.records import series


def test_a_weibull_fit_agrees_with_scipy():
    data = speeds()
    reply = windfit.fit(data)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    assert reply["parameters"] == pytest.approx({"shape": shape, "scale": scale}, rel=1e-4)
    law = stats.weibull_min(reply["parameters"]["shape"], scale=reply["parameters"]["scale"])
    assert reply["log_likelihood"] == pytest.approx(law.logpdf(data).sum())
    assert reply["gof"]["ks"]["statistic"] == pytest.approx(stats.kstest(data, law.cdf).statistic)
    low, high = reply["uncertainty"]["wind"]["mean_speed"]
    assert low < law.mean() < high
    assert reply["warnings"] == []


@pytest.mark.parametrize("n", [200, 201])
def test_the_summary_covers_the_calms_but_not_the_gaps(n):
    present = np.append(speeds(n).round(1), [0.0] * 9)
    reply = windfit.fit([None, *present, -999, float("nan")], missing_values=[-999])
    assert reply["sample"] == pytest.approx(
        {
            "n": n + 9,
            "missing": 3,
            "calms": 9,
            "distinct": len(set(present)),
            "min": 0,
            "median": np.median(present),
            "mean": present.mean(),
            "max": present.max(),
            "std": present.std(ddof=1),
            "skewness": stats.skew(present),
            "excess_kurtosis": stats.kurtosis(present),
            "resolution": 0.1,
            "effective_n": None,
        }
    )
    assert reply["calm_fraction"] == pytest.approx(9 / (n + 9))


def test_a_code_is_found_in_single_precision_data_and_the_callers_array_is_left_alone():
    data = np.append(speeds(), 999.9).astype(np.float32).astype(float)
    before = data.copy()
    assert windfit.fit(data, missing_values=[999.9])["sample"]["missing"] == 1
    np.testing.assert_array_equal(data, before)


def test_parameters_stay_in_the_unit_and_wind_figures_are_in_si():
    metric = windfit.fit(speeds(), power_curve=CURVE)
    other = windfit.fit(speeds() * 3.6, unit="km/h", power_curve=CURVE)
    assert other["parameters"]["scale"] == pytest.approx(3.6 * metric["parameters"]["scale"])
    assert other["wind"] == pytest.approx(metric["wind"])
    assert other["wind"]["observed_power_density"] == pytest.approx(0.6125 * np.mean(speeds() ** 3))
    assert set(other["uncertainty"]["wind"]) == {"mean_speed", "power_density", "aep_mwh"}


def test_a_speed_is_implausible_by_its_unit():
    data = np.append(speeds(), 99.9)
    assert "implausible_speed" in codes(windfit.fit(data))
    assert "implausible_speed" not in codes(windfit.fit(data, unit="km/h"))


def test_a_small_sample_is_flagged():
    assert "small_sample" in codes(windfit.fit(speeds(22)))
    assert "small_sample" not in codes(windfit.fit(speeds(40)))


def test_the_option_that_the_rounding_warning_names_mends_it():
    data = speeds(5000).round()
    plain, mended = windfit.fit(data), windfit.fit(data, resolution="auto")
    assert "rounded_data" in codes(plain)
    assert not plain["gof"]["accepted"]
    assert codes(mended) == []
    assert mended["gof"]["accepted"]
    assert mended == windfit.fit(data, resolution=1)


def test_censoring_agrees_with_scipy():
    data = speeds()
    censored = stats.CensoredData(data[data > 3], left=np.full((data <= 3).sum(), 3.0))
    shape, _, scale = stats.weibull_min.fit(censored, floc=0)
    expected = {"shape": shape, "scale": scale}
    assert windfit.fit(data, censor_below=3)["parameters"] == pytest.approx(expected, rel=1e-3)


def test_serial_dependence_widens_the_errors():
    data = np.repeat(speeds(600), 8)
    data[100:120] = np.nan
    plain, serial = windfit.fit(data), windfit.fit(data, dependence="serial")
    assert "serial_correlation" in codes(plain)
    assert "serial_correlation" not in codes(serial)
    assert ("classical_p_values" in codes(serial)) == (not serial["gof"]["accepted"])
    assert serial["uncertainty"]["method"] == "sandwich"
    errors = [fit["uncertainty"]["standard_errors"]["scale"] for fit in (serial, plain)]
    assert errors[0] / errors[1] == pytest.approx(8**0.5, rel=0.3)
    assert serial["sample"]["effective_n"] == pytest.approx(600, rel=0.5)


def test_shares_without_a_size_give_the_same_model_and_no_figure_that_needs_one():
    sized, bare = windfit.fit(histogram={**SHARES, "n": 1000}), windfit.fit(histogram=SHARES)
    counts = {"edges": SHARES["edges"], "counts": [131, 299, 288, 177, 76, 29]}
    assert sized["log_likelihood"] == pytest.approx(windfit.fit(histogram=counts)["log_likelihood"])
    assert bare["parameters"] == pytest.approx(sized["parameters"])
    assert bare["log_likelihood"] is bare["criteria"]["aic"] is bare["sample"]["n"] is None
    assert bare["gof"]["ks"]["p_value"] is bare["uncertainty"]["standard_errors"] is None
    assert codes(bare) == ["sample_size_unknown"]


def test_an_open_bin_leaves_the_moments_of_the_sample_null():
    reply = windfit.fit(histogram={"edges": [0, 4, 8, 12, None], "counts": [20, 40, 30, 10]})
    assert reply["sample"]["median"] == pytest.approx(7)
    assert reply["sample"]["mean"] is reply["sample"]["max"] is None
    assert "undefined_observed_figure" in codes(through_json(reply))


def test_wasp_with_calms_has_no_likelihood_and_says_why():
    reply = windfit.fit(np.append(speeds(), 0), method="wasp")
    assert reply["log_likelihood"] is reply["criteria"]["aic"] is reply["uncertainty"] is None
    assert reply["calm_fraction"] == 0
    assert "no_likelihood" in codes(reply)


def test_a_held_parameter_is_not_counted():
    reply = windfit.fit(speeds(), fixed={"shape": 2})
    assert reply["parameters"] == pytest.approx(
        {"shape": 2, "scale": np.mean(speeds() ** 2) ** 0.5}
    )
    assert reply["criteria"]["n_parameters"] == 1


def test_the_bootstrap_follows_its_seed_and_gives_any_method_intervals():
    first, again, other = (
        windfit.fit(speeds(), method="justus", bootstrap=49, seed=seed) for seed in (1, 1, 2)
    )
    assert first == again != other
    assert first["bootstrap"] == {"requested": 49, "used": 49, "failed": 0}
    assert first["gof"]["p_value_method"] == first["uncertainty"]["method"] == "bootstrap"


def test_a_fit_is_one_task_and_a_deadline_after_it_costs_only_the_bootstrap():
    plan = plan_of("/fit", {"data": series("published_72"), "bootstrap": 99})
    reply = run_until(plan, tasks=1)
    assert reply["bootstrap"]["used"] == 0
    assert reply["gof"] == windfit.fit(series("published_72"))["gof"]
    assert "bootstrap_cut_short" in codes(reply)
