import numpy as np
import pytest

from tests.assessment.samples import fitted
from tests.records import reference, series
from windfit.assessment.criteria import criteria_of
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.families.catalogue import find_family


def test_the_weibull_criteria_of_the_published_speeds():
    criteria = criteria_of(*fitted(series("published_72")))
    assert criteria.n_parameters == 2
    found = criteria.aic, criteria.aicc, criteria.bic
    assert found == pytest.approx((294.9911, 295.1650, 299.5444), abs=1e-3)


def test_the_criteria_of_all_seven_published_fits():
    for name, expected in reference("published")["published_72"]["fits"].items():
        criteria = criteria_of(*fitted(series("published_72"), name))
        for key in ("aic", "aicc", "bic"):
            assert getattr(criteria, key) == pytest.approx(expected[key], abs=1e-3), name


def test_calms_are_left_out_of_the_size_of_an_exact_sample():
    speeds = series("published_72")
    assert criteria_of(*fitted(np.append(speeds, [0] * 9))) == criteria_of(*fitted(speeds))


def test_aicc_is_undefined_without_a_value_to_spare():
    criteria = criteria_of(*fitted([2, 8, 9]))
    assert criteria.aicc is None
    assert [notice.code for notice in criteria.notices] == ["small_sample"]


def test_shares_of_an_unknown_size_have_no_criteria():
    sample = Sample.from_histogram(np.arange(5.0), np.array([0.1, 0.4, 0.3, 0.2]), False)
    criteria = criteria_of(estimate(find_family("weibull"), sample), sample)
    assert (criteria.aic, criteria.aicc, criteria.bic) == (None, None, None)
