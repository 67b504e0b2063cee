"""Other tools' names for parameters, families, methods and fields."""

import pytest

from tests.estimation.fitting import fit, parameters, synthetic_wind
from windfit.errors import InvalidInputError
from windfit.estimation.methods import METHODS
from windfit.families.catalogue import CATALOGUE, find_family
from windfit.families.distribution import Distribution
from windfit.names import closest, did_you_mean


def refusal_of(call, *arguments):
    with pytest.raises(InvalidInputError) as refusal:
        call(*arguments)
    return str(refusal.value)


@pytest.mark.parametrize("scale", ["A", "c"])
def test_the_wind_trades_names_are_accepted_for_a_weibull(scale):
    given = Distribution.checked(CATALOGUE["weibull"], {scale: 8, "k": 2})
    assert given.parameters == {"shape": 2, "scale": 8}
    held = fit("weibull3", synthetic_wind(50), fixed={scale: 8})
    assert (parameters(held)["scale"], held.fitted) == (8, ("shape", "threshold"))


@pytest.mark.parametrize(
    ("name", "given", "hint"),
    [
        ("weibull", {"c": 2, "scale": 8}, "SciPy's `c` is `shape`"),
        ("weibull", {"lambda": 8}, "mean 'scale'"),
        ("weibull", {"K": 2}, "mean 'shape'"),
        ("weibull", {"shpe": 2}, "mean 'shape'"),
        ("weibull3", {"loc": 0}, "mean 'threshold'"),
        ("gev", {"c": 0.1}, "`xi` = −`c`"),
        ("gev", {"shape": 0.1}, "mean 'xi'"),
        ("gumbel", {"mu": 20}, "mean 'location'"),
        ("generalized_pareto", {"c": 0.1}, "same sign"),
        ("lognormal", {"sdlog": 1}, "mean 'sigma'"),
        ("gamma", {"rate": 2}, "`scale` = 1/`rate`"),
        ("rayleigh", {"shape": 2}, "'shape'. Its parameters"),
    ],
)
def test_a_parameter_is_hinted_at_by_its_meaning(name, given, hint):
    assert hint in refusal_of(Distribution.checked, CATALOGUE[name], given)


@pytest.mark.parametrize(
    ("typed", "meant"), [("genpareto", "generalized_pareto"), ("PE3", "gamma3")]
)
def test_a_family_is_hinted_at_by_its_meaning(typed, meant):
    assert f"Did you mean '{meant}'" in refusal_of(find_family, typed)


@pytest.mark.parametrize("typed", ["normal", "wakeby", "kappa", "banana"])
def test_a_family_that_is_not_here_gets_no_hint(typed):
    assert "Did you mean" not in refusal_of(find_family, typed)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("pwm", "lmoments"), ("L-moments", "lmoments"), ("mme", "moments"), ("mse", "msp")],
)
def test_a_method_is_hinted_at_by_its_meaning(typed, meant):
    assert closest(typed, METHODS) == meant


@pytest.mark.parametrize("typed", ["bayes", "", "?"])
def test_there_is_no_hint_where_nothing_is_near(typed):
    assert did_you_mean(typed, METHODS) == ""
