"""The site's fields as a caller meets them."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import windfit
from tests.operations.asking import CURVE, SHARES, codes, refusal, speeds, through_json
from tests.site_pairs import HOUR, YEAR, noisy_site, reference_record
from windfit.records.site.long_term import correct_to_long_term

LONG = reference_record(years=5)
SITE = noisy_site(LONG)
TIME = {"start": str(SITE.times[0]), "step": HOUR}
REFERENCE = {
    "time": {"start": "2010-01-01", "step": HOUR},
    "data": LONG.speeds,
    "direction": LONG.directions,
}
CORRECTED = {"time": TIME, "reference": REFERENCE}
PREDICTED = correct_to_long_term(SITE, LONG)[0]
HUB = {"height": 80, "hub_height": 100, "shear": 0.2}
RATIO = 1.25**0.2


@pytest.fixture(scope="module")
def fit():
    return through_json(windfit.fit(SITE.speeds, power_curve=CURVE, **CORRECTED))


def jackknife(statistic, rows=slice(None)):
    """The standard error, from every replicate in full."""
    correction = PREDICTED.correction
    count = correction.replicates
    values = [statistic(correction.predict(i)[rows]) for i in range(1, count + 1)]
    return np.sqrt(count - 1) * np.std(values, axis=0)


def half_width(interval):
    return (interval[1] - interval[0]) / 2


STUDENT = stats.t.ppf(0.975, PREDICTED.correction.replicates - 1)
REACH = np.hypot(
    STUDENT * jackknife(np.mean),
    1.96 * PREDICTED.correction.overcorrection * PREDICTED.speeds.mean(),
)


def test_the_long_term_block_describes_the_predicted_speeds(fit):
    block = fit["long_term"]
    assert fit["sample"]["n"] == 5 * YEAR
    assert block["mean_speed"] == pytest.approx(PREDICTED.speeds.mean())
    assert half_width(block["mean_speed_interval"]) == pytest.approx(REACH, rel=0.01)
    assert (block["years"], block["concurrent_days"]) == (5, 365.25)
    means = PREDICTED.speeds.reshape(5, -1).mean(axis=1)
    assert block["annual_variability"] == pytest.approx(means.std(ddof=1) / means.mean())
    assert block["aep_mwh_p90"]["1"] < block["aep_mwh_p90"]["10"] < fit["wind"]["aep_mwh"]


def test_standard_errors_add_the_jackknife_of_the_whole_fit(fit):
    own = windfit.fit(PREDICTED.speeds)["uncertainty"]["standard_errors"]
    errors = jackknife(lambda each: list(windfit.fit(each)["parameters"].values()))
    expected = np.hypot(list(own.values()), errors)
    assert list(fit["uncertainty"]["standard_errors"].values()) == pytest.approx(expected, rel=0.1)
    reach = half_width(fit["uncertainty"]["wind"]["mean_speed"])
    assert reach == pytest.approx(REACH, rel=0.15)


def test_predicted_speeds_get_distances_but_no_verdict(fit):
    assert codes(fit) == ["predicted_speeds"]
    assert (fit["gof"]["accepted"], fit["gof"]["ks"]["p_value"]) == (None, None)
    assert fit["gof"]["ks"]["statistic"] > 0


def test_bootstrap_intervals_carry_the_correction():
    reply = windfit.fit(SITE.speeds, method="wasp", bootstrap=39, **CORRECTED)
    assert half_width(reply["uncertainty"]["wind"]["mean_speed"]) > 1.8 * jackknife(np.mean)
    assert reply["gof"]["accepted"] is None


def test_quantiles_carry_the_correction():
    reply = windfit.quantile(SITE.speeds, probabilities=[0.5], **CORRECTED)
    assert half_width(reply["intervals"][0]) > 1.8 * jackknife(np.median)
    assert reply["long_term"]["years"] == 5


def test_sectors_and_groups_carry_the_correction():
    reply = windfit.climate(SITE.speeds, sectors=2, method="mle", **CORRECTED)
    south = reply["sectors"][1]["fit"]["uncertainty"]["wind"]["mean_speed"]
    assert half_width(south) > 1.8 * jackknife(np.mean, np.abs(LONG.directions - 180) < 90)
    first = windfit.fit(SITE.speeds, group_by="season", **CORRECTED)["groups"][0]["result"]
    assert half_width(first["uncertainty"]["wind"]["mean_speed"]) > 1.8 * jackknife(np.mean)


def test_pandas_series_bring_their_times(fit):
    site = pd.Series(SITE.speeds, SITE.times)
    reply = windfit.fit(site, reference=pd.Series(LONG.speeds, LONG.times))
    expected = correct_to_long_term(SITE, replace(LONG, directions=None))[0].speeds.mean()
    assert reply["long_term"]["mean_speed"] == pytest.approx(expected)


def test_the_long_term_is_in_metres_a_second_and_at_the_hub(fit):
    block = windfit.fit(3.6 * SITE.speeds, unit="km/h", **HUB, **CORRECTED)["long_term"]
    expected = RATIO * np.array(fit["long_term"]["mean_speed_interval"])
    assert block["mean_speed_interval"] == pytest.approx(expected)


def test_the_faults_of_the_reference_are_left_out():
    faulty = LONG.speeds.copy()
    faulty[100:600], faulty[700], faulty[800] = 0.0, 999.9, -9
    reference = {**REFERENCE, "data": faulty}
    error = refusal(windfit.fit, SITE.speeds, time=TIME, reference=reference)
    assert (error.code, error.field) == ("negative_speed", "reference")
    reply = windfit.fit(SITE.speeds, time=TIME, reference=reference, missing_values=[-9])
    assert reply["sample"]["n"] == 5 * YEAR - 502
    assert "reference_faults" in codes(reply)


def test_a_reference_of_sixteen_points_fills_twelve_sectors_evenly():
    points = np.round(LONG.directions / 22.5) * 22.5
    vane = LONG.directions[YEAR : 2 * YEAR] + 5
    reply = windfit.climate(
        SITE.speeds, vane % 360, time=TIME, reference={**REFERENCE, "direction": points}
    )
    assert [each["frequency"] for each in reply["sectors"]] == pytest.approx(
        [1 / 12] * 12, rel=0.06
    )


def test_without_a_reference_the_interval_holds_the_variation_between_years():
    data = speeds(YEAR)
    assert "long_term" not in windfit.fit(data, time=TIME)
    curve = {"speed": [0, 60], "power": [0, 6000]}
    reply = windfit.fit(data, time=TIME, auto=True, power_curve=curve)
    block, sampling = reply["long_term"], data.std() / data.mean() / np.sqrt(YEAR)
    low, high = np.log(block["mean_speed_interval"])
    assert (high - low) / 2 == pytest.approx(1.96 * np.hypot(0.06, sampling), rel=0.01)
    # Power is proportional to speed on this curve.
    spreads = np.sqrt(0.06**2 * np.array([2, 1.1]) + sampling**2)
    expected = reply["wind"]["aep_mwh"] * np.exp(-1.2816 * spreads)
    assert list(block["aep_mwh_p90"].values()) == pytest.approx(expected, rel=1e-3)
    assert "r2" not in block


@pytest.mark.parametrize(
    "fields",
    [{}, {"resolution": "auto"}, {"resolution": 1, "censor_below": 2, "censor_above": 14}],
)
def test_the_hub_scales_a_fit_with_its_cells(fields):
    data = speeds(2000).round()
    low, high = (windfit.fit(data, **fields, **hub) for hub in ({}, HUB))
    shape, scale = low["parameters"].values()
    assert list(high["parameters"].values()) == pytest.approx([shape, RATIO * scale], rel=1e-5)
    assert (high["record"]["shear"], high["record"]["height"]) == (0.2, 100)


def test_the_hub_scales_a_histogram():
    low, high = (windfit.fit(histogram=SHARES, **hub)["parameters"] for hub in ({}, HUB))
    assert high["scale"] == pytest.approx(RATIO * low["scale"], rel=1e-5)


def test_a_profile_gives_the_shear():
    data = speeds()
    reply = windfit.fit(data, height=80, hub_height=100, profile={"40": data * 0.5**0.2})
    assert reply["record"]["shear"] == pytest.approx(0.2)
    assert reply["sample"]["mean"] == pytest.approx(RATIO * data.mean())


def test_a_batch_takes_each_series_to_the_site(fit):
    series = {"a": SITE.speeds, "b": 2 * SITE.speeds}
    results = windfit.batch(series, distributions=["weibull"], **HUB, **CORRECTED)["results"]
    expected = RATIO * fit["long_term"]["mean_speed"]
    means = [each["long_term"]["mean_speed"] for each in results.values()]
    assert means == pytest.approx([expected, 2 * expected])


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"hub_height": 100, "shear": 0.1}, "height"),
        ({"hub_height": 100, "height": 80}, "shear"),
        ({"shear": 0.1}, "shear"),
        ({**HUB, "shear": 14}, "shear"),
        ({**HUB, "height": 0}, "height"),
        ({**HUB, "profile": {40: SITE.speeds}}, "shear"),
        ({"height": 80, "profile": {"low": SITE.speeds}}, "profile"),
        ({"height": 80, "profile": {40: [5.0]}}, "profile"),
        ({"profile": {40: SITE.speeds}}, "profile"),
        ({"air_density": "auto"}, "air_density"),
        ({"reference": REFERENCE}, "reference"),
        ({"time": TIME, "reference": {**REFERENCE, "direction": [1]}}, "reference"),
        ({**CORRECTED, "resolution": 0.1}, "resolution"),
        ({**CORRECTED, "censor_below": 1}, "censor_below"),
        ({**CORRECTED, "weights": SITE.speeds}, "weights"),
    ],
)
def test_fields_that_do_not_fit_together_are_refused(fields, field):
    assert refusal(windfit.fit, SITE.speeds, **fields).field == field


def test_a_code_among_the_speeds_cannot_distort_the_correction_or_the_shear():
    coded = np.append(SITE.speeds[:-1], 9999.0)
    assert refusal(windfit.fit, coded, **CORRECTED).code == "implausible_speed"
    reply = windfit.fit(SITE.speeds, height=80, profile={40: coded * 0.5**0.2})
    assert reply["record"]["shear"] == pytest.approx(0.2)


def test_a_windy_year_of_overlap_widens_every_interval_by_the_gap_to_regression():
    windy = LONG.speeds * np.repeat([1, 1.3, 1, 1, 1], YEAR)
    x, y = windy[YEAR : 2 * YEAR], noisy_site(LONG, scatter=0.4).speeds
    slopes = np.array([y.std() / x.std(), np.polyfit(x, y, 1)[0]])
    gap = np.ptp(slopes * (windy.mean() - x.mean())) / y.mean()
    calm, wide = (
        windfit.fit(y, time=TIME, reference={"time": REFERENCE["time"], "data": each})
        for each in (LONG.speeds, windy)
    )
    for interval in (
        lambda reply: reply["long_term"]["mean_speed_interval"],
        lambda reply: reply["uncertainty"]["intervals"]["scale"],
    ):
        reaches = [half_width(np.log(interval(each))) for each in (calm, wide)]
        assert reaches[1] > np.hypot(reaches[0], 1.96 * gap) * 0.95 > 1.1 * reaches[0]
