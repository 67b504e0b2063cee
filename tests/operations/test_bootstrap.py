import pickle

import numpy as np
import pytest
from scipy import stats

from tests.assessment.samples import fitted, weibull_series, weibull_speeds
from tests.records import series
from windfit.assessment.bootstrap.replicates import recipe_for
from windfit.assessment.goodness import goodness_of_fit
from windfit.assessment.series import Series
from windfit.assessment.uncertainty import uncertainty_of
from windfit.errors import DeadlineError
from windfit.families.catalogue import CATALOGUE
from windfit.operations.fitting import bootstrap
from windfit.workers.inline import run_inline


def median(model):
    return {"median": float(model.quantile(0.5))}


def plan_for(fit, sample, replicates, seed=0, **options):
    return bootstrap.plan_bootstrap(
        recipe_for(fit, sample, figures=median, **options),
        goodness_of_fit(fit, sample),
        replicates=replicates,
        seed=seed,
        significance=0.05,
        confidence=0.95,
    )


def run(*args, **options):
    return run_inline(plan_for(*args, **options))


def run_until_deadline(plan, blocks):
    """Sends each task through pickle, as a pool does, and lets only the first few end."""
    outcomes, late = None, DeadlineError("deadline", "The deadline passed.")
    try:
        while True:
            tasks = pickle.loads(pickle.dumps(plan.send(outcomes)))
            outcomes = [
                each.call() if i < blocks or each.is_finishing else late
                for i, each in enumerate(tasks)
            ]
            blocks -= len(tasks)
    except StopIteration as finished:
        return finished.value


def codes(outcome):
    return [notice.code for notice in outcome.notices]


def test_p_values_agree_with_scipys_own_bootstrap():
    speeds = np.random.default_rng(3).gamma(6, 1, 80)
    goodness = run(*fitted(speeds, "lognormal"), 999).goodness
    assert goodness.p_value_method == "bootstrap"
    for name in ("ks", "ad", "cvm"):
        theirs = stats.goodness_of_fit(stats.norm, np.log(speeds), statistic=name, rng=0).pvalue
        error = np.sqrt(theirs * (1 - theirs) / 999)
        assert getattr(goodness, name).p_value == pytest.approx(theirs, abs=4 * error + 0.005)


def test_the_interval_of_a_rate_is_the_exact_one():
    speeds = np.random.default_rng(0).exponential(5, 30)
    exact = stats.gamma(30).ppf([0.025, 0.975]) / speeds.sum()
    uncertainty = run(*fitted(speeds, "exponential"), 1499).uncertainty
    assert uncertainty.method == "bootstrap"
    assert uncertainty.intervals["rate"] == pytest.approx(exact, rel=0.07)
    assert uncertainty.figure_intervals["median"] == pytest.approx(np.log(2) / exact[::-1], 0.07)


def test_errors_agree_with_the_sandwich_on_a_correlated_record():
    speeds = weibull_series(4000, 0.8)
    fit, sample = fitted(speeds)
    errors = run(fit, sample, 199, series=Series.of(speeds)).uncertainty.standard_errors
    sandwich = uncertainty_of(fit, sample, series=Series.of(speeds)).standard_errors
    assert errors == pytest.approx(sandwich, rel=0.25)
    assert errors["scale"] > 2.3 * uncertainty_of(fit, sample).standard_errors["scale"]


@pytest.mark.parametrize(("seconds", "at_once"), [(0.0, 256), (0.002, 3), (100.0, 1)])
def test_the_result_does_not_depend_on_the_blocks(monkeypatch, seconds, at_once):
    fit, sample = fitted(series("published_72"))
    expected = run(fit, sample, 60)
    monkeypatch.setattr(bootstrap, "BLOCK_SECONDS", seconds)
    monkeypatch.setattr(bootstrap, "MOST_BLOCKS_AT_ONCE", at_once)
    assert run(fit, sample, 60) == expected
    assert (expected.used, expected.failed, expected.notices) == (60, 0, ())


def test_another_seed_gives_other_replicates():
    fit, sample = fitted(series("published_72"))
    assert run(fit, sample, 39, seed=1).uncertainty != run(fit, sample, 39).uncertainty


def test_only_so_many_replicates_are_kept_while_all_count_for_the_tests(monkeypatch):
    fit, sample = fitted(series("published_72"))
    whole = run(fit, sample, 150)
    monkeypatch.setattr(bootstrap, "MOST_KEPT_REPLICATES", 50)
    capped = run(fit, sample, 150)
    assert capped.goodness == whole.goodness
    assert capped.uncertainty == run(fit, sample, 50).uncertainty


def test_a_block_carries_none_of_the_data():
    tasks = next(plan_for(*fitted(weibull_speeds(50_000), "weibull3"), 10))
    assert len(pickle.dumps(tasks[0])) < 5000


def test_a_deadline_keeps_the_blocks_that_ended(monkeypatch):
    monkeypatch.setattr(bootstrap, "BLOCK_SECONDS", 100.0)
    fit, sample = fitted(series("published_72"))
    outcome = run_until_deadline(plan_for(fit, sample, 100_000), blocks=1)
    assert (outcome.requested, outcome.used) == (100_000, 64)
    assert outcome.goodness == run(fit, sample, 64).goodness
    assert codes(outcome) == ["bootstrap_cut_short"]
    assert outcome.uncertainty == run(fit, sample, 64).uncertainty
    assert "64 of 100000" in outcome.notices[0].message


def test_a_deadline_before_any_block_leaves_the_classical_tests():
    fit, sample = fitted(series("published_72"))
    outcome = run_until_deadline(plan_for(fit, sample, 199), blocks=0)
    assert (outcome.goodness, outcome.uncertainty) == (goodness_of_fit(fit, sample), None)
    assert "classical" in outcome.notices[0].message


def test_replicates_that_cannot_be_fitted_are_counted():
    outcome = run(*fitted([0] * 12 + [2.0, 3.5, 5.0, 7.0]), 99)
    assert outcome.failed > 5
    assert outcome.used + outcome.failed == 99
    assert codes(outcome) == ["bootstrap_failures"]


def test_too_few_replicates_give_no_verdict():
    outcome = run(*fitted(weibull_speeds(500), "exponential"), 9)
    assert (outcome.goodness.ks.p_value, outcome.goodness.accepted) == (0.1, None)
    assert codes(outcome) == ["few_replicates"]


def test_replicates_are_refitted_by_the_same_method_with_the_same_fixed_values():
    fit, sample = fitted(weibull_speeds(100), method="moments", fixed={"shape": 2.0})
    errors = run(fit, sample, 299, fixed={"shape": 2.0}).uncertainty.standard_errors
    scale = fit.model.distribution.parameters["scale"]
    assert errors == pytest.approx({"scale": scale * np.sqrt(4 / np.pi - 1) / 10}, rel=0.12)


def test_the_interval_of_a_bound_on_an_extreme_reaches_outward():
    speeds = series("published_72")
    intervals = run(*fitted(speeds, "double_truncated_quasi_lindley"), 39).uncertainty.intervals
    assert intervals["lower"][0] < intervals["lower"][1] == speeds.min()
    assert speeds.max() == intervals["upper"][0] < intervals["upper"][1]
    assert intervals["alpha"][0] == 0


@pytest.mark.parametrize("cells", [{}, {"resolution": 0.5, "censor_below": 1.0}])
@pytest.mark.parametrize("name", CATALOGUE)
def test_every_family_can_be_bootstrapped(name, cells):
    fit, sample = fitted(np.append(weibull_speeds(200), [0] * 8), name, **cells)
    outcome = run(fit, sample, 3)
    assert outcome.used == 3
    for parameter, (low, high) in outcome.uncertainty.intervals.items():
        assert low <= fit.model.distribution.parameters[parameter] <= high
