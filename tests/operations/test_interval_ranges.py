"""Intervals beside the calms and beside a turbine's full load."""

import numpy as np
import pytest

import windfit

CALMS, SHAPE, SCALE = 0.1, 2.0, 8.0


def calm_record(seed, n=300):
    rng = np.random.default_rng(seed)
    return np.where(rng.random(n) < CALMS, 0.0, SCALE * rng.weibull(SHAPE, n))


def true_quantiles(probabilities):
    beyond = np.maximum((np.array(probabilities) - CALMS) / (1 - CALMS), 0)
    return SCALE * (-np.log1p(-beyond)) ** (1 / SHAPE)


def test_quantile_intervals_cover_on_both_sides_of_the_calm_share():
    probabilities = [0.09, 0.105, 0.12, 0.16, 0.22, 0.5]
    truth = true_quantiles(probabilities)
    covered = []
    for seed in range(400):
        reply = windfit.quantile(data=calm_record(seed), probabilities=probabilities)
        low, high = np.transpose(reply["intervals"])
        covered.append((low <= truth) & (truth <= high))
    assert np.mean(covered, axis=0).min() >= 0.92
    assert np.mean(covered, axis=0)[1:].max() <= 0.98


def test_bootstrap_intervals_beside_the_calms_agree_with_the_usual_ones():
    fields = {"data": calm_record(1), "probabilities": np.linspace(0.07, 0.14, 15)}
    usual = np.array(windfit.quantile(**fields)["intervals"])
    drawn = np.array(windfit.quantile(**fields, bootstrap=399)["intervals"])
    assert drawn[:, 1] == pytest.approx(usual[:, 1], abs=0.5)


def test_an_energy_interval_stays_under_full_load():
    speeds = 11 + 4 * np.random.default_rng(0).weibull(2, 8)
    curve = {"speed": [3, 12, 25], "power": [50, 2000, 2000]}
    low, high = windfit.fit(data=speeds, power_curve=curve)["uncertainty"]["wind"]["aep_mwh"]
    assert low < high == 2000 * 8.76


def test_a_warning_code_appears_once():
    codes = [each["code"] for each in windfit.fit(data=[1, 2, 4])["warnings"]]
    assert codes == ["small_sample"]
