import numpy as np
import pytest

from tests.estimation.fitting import fit, sample_of, synthetic_wind
from windfit.assessment.bootstrap import weibull_replicates
from windfit.assessment.bootstrap.replicates import recipe_for, replicate


@pytest.mark.parametrize(("n", "calms", "bins"), [(500, 0, None), (500, 60, 9), (40_000, 9, None)])
def test_the_short_way_gives_the_replicates_of_the_general_way(monkeypatch, n, calms, bins):
    speeds = np.append(synthetic_wind(n), np.zeros(calms))
    fitted = fit("weibull", speeds)
    recipe = recipe_for(fitted, sample_of(speeds), None, bins, lambda m: {"mean": m.moment(1)})
    assert weibull_replicates.applies(fitted, recipe.recording)
    short = [replicate(recipe, 7, index) for index in range(20)]
    monkeypatch.setattr(weibull_replicates, "applies", lambda *_: False)
    for index, quick in enumerate(short):
        general = replicate(recipe, 7, index)
        assert quick.estimates == pytest.approx(general.estimates, rel=1e-10)
        assert quick.statistics == pytest.approx(general.statistics, rel=1e-8)
