"""A replicate is the same, to the last bit, whichever others are fitted beside it."""

import numpy as np
import pytest

from tests.estimation.fitting import sample_of, synthetic_wind
from windfit.assessment.bootstrap.replicates import recipe_for, replicates_of
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.families.catalogue import CATALOGUE

SAMPLES = {
    "exact": sample_of(synthetic_wind(30)),
    "cells": sample_of(np.append(np.round(synthetic_wind(60)), np.zeros(6)), resolution=1.0),
    "histogram": Sample.from_histogram(np.arange(0, 17, 2), [9, 30, 45, 44, 31, 20, 12, 9], True),
    "condensed": sample_of(synthetic_wind(400)),
}


def assert_independent(name, sample, method="mle", fixed=None):
    fitted = estimate(CATALOGUE[name], sample, method, fixed)
    recipe = recipe_for(fitted, sample, fixed, figures=lambda model: {"mean": model.moment(1)})
    together = replicates_of(recipe, 7, range(5))
    apart = [each for span in (range(1), range(1, 5)) for each in replicates_of(recipe, 7, span)]
    assert len({repr(each) for each in together if each}) >= 4
    assert repr(together) == repr(apart)


@pytest.mark.parametrize("name", CATALOGUE)
def test_a_replicate_of_any_family_does_not_depend_on_its_block(name):
    assert_independent(name, SAMPLES["exact"])


@pytest.mark.parametrize("name", ["weibull", "gamma3", "gev", "upper_truncated_quasi_lindley"])
@pytest.mark.parametrize(
    ("kind", "method"),
    [("cells", "mle"), ("histogram", "mle"), ("exact", "msp"), ("condensed", "msp")],
)
def test_nor_does_it_with_cells_or_spacings(name, kind, method):
    assert_independent(name, SAMPLES[kind], method)


def test_nor_does_it_with_a_held_parameter():
    assert_independent("weibull3", SAMPLES["exact"], fixed={"shape": 2.0})
