"""Names, parameter checks, and the page that lists the families."""

import math
import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from tests.families.cases import TYPICAL, VALUES, every_family
from tests.families.oracles import FORMULAS
from tests.records import ROOT
from windfit.errors import InvalidInputError
from windfit.families.catalogue import CATALOGUE, find_family
from windfit.families.distribution import Distribution


def test_every_family_has_an_oracle_and_cases():
    assert set(CATALOGUE) == set(FORMULAS) == set(VALUES)


@every_family
def test_every_name_and_alias_finds_its_own_family_however_it_is_written(name):
    for spelling in (name, *CATALOGUE[name].aliases):
        for written in (spelling, spelling.upper().replace("_", "-"), spelling.replace("_", " ")):
            assert find_family(written) is CATALOGUE[name]


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("Log-Normal", "lognormal"),
        ("Fréchet", "frechet"),
        ("Weibull 3", "weibull3"),
        ("UTQL", "upper_truncated_quasi_lindley"),
        ("LTQL", "lower_truncated_quasi_lindley"),
        ("DTQL", "double_truncated_quasi_lindley"),
        ("Kum-W", "kumaraswamy_weibull"),
    ],
)
def test_the_spellings_of_the_literature_are_understood(written, name):
    assert find_family(written).name == name


@pytest.mark.parametrize(("typed", "meant"), [("weibul", "weibull"), ("raleigh", "rayleigh")])
def test_a_misspelling_is_refused_with_the_nearest_name(typed, meant):
    with pytest.raises(InvalidInputError, match=f"Did you mean '{meant}'"):
        find_family(typed)


@pytest.mark.parametrize("typed", ["", "\n", "x" * 100_000], ids=["empty", "newline", "long"])
def test_a_refusal_is_one_short_line(typed):
    with pytest.raises(InvalidInputError) as refusal:
        find_family(typed)
    assert re.fullmatch(r".{20,250}", str(refusal.value))


@every_family
def test_parameters_that_are_missing_unknown_or_out_of_range_are_refused_by_name(name):
    family, good = CATALOGUE[name], TYPICAL[name].parameters
    for key in good:
        may_be_negative = key in ("threshold", "mu", "location", "xi")
        may_be_zero = key in ("alpha", "weight") or (key == "lower" and "lindley" in name)
        bad = [math.nan, math.inf, -math.inf]
        bad += [] if may_be_negative else [-1.0] if may_be_zero else [-1.0, 0.0]
        for value in bad:
            with pytest.raises(InvalidInputError, match=f"`{key}`"):
                Distribution.checked(family, good | {key: value})
        with pytest.raises(InvalidInputError, match=f"lacks {key}"):
            Distribution.checked(family, {k: v for k, v in good.items() if k != key})
    with pytest.raises(InvalidInputError, match="no parameter 'spin'"):
        Distribution.checked(family, good | {"spin": 1.0})


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("double_truncated_quasi_lindley", {"lower": 11.0}),
        ("double_truncated_quasi_lindley", {"lower": 10.4}),
        ("weibull_mixture", {"scale1": 10.5}),
        ("weibull_mixture", {"weight": 1.2}),
    ],
)
def test_crossed_bounds_and_impossible_weights_are_refused(name, change):
    with pytest.raises(InvalidInputError, match=f"`{next(iter(change))}`"):
        Distribution.checked(CATALOGUE[name], TYPICAL[name].parameters | change)


def documented(heading):
    """The cells of a table on the page of distributions, by the family in its first column."""
    page = (ROOT / "docs" / "distributions.md").read_text(encoding="utf-8")
    section = page.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `(\w+)` \| (.*) \|$", section, flags=re.MULTILINE)
    return {name: cells.split(" | ") for name, cells in rows}


def test_the_docs_list_every_family_with_its_parameters_and_aliases():
    listed = {
        name: [tuple(re.findall(r"`(\w+)`", cell)) for cell in (parameters, aliases)]
        for name, (parameters, _, aliases) in documented("Families").items()
    }
    assert listed == {name: [one.names, one.aliases] for name, one in CATALOGUE.items()}


@pytest.mark.parametrize("name", documented("SciPy and R"))
def test_the_documented_scipy_equivalent_is_the_same_distribution(name):
    case, (call, _) = TYPICAL[name], documented("SciPy and R")[name]
    equivalent = eval(call.strip("`"), vars(stats) | {"exp": math.exp} | case.parameters)
    x = case.distribution.quantile(np.linspace(0.001, 0.999, 9))
    for function in ("pdf", "cdf", "sf"):
        ours, theirs = getattr(case.distribution, function), getattr(equivalent, function)
        assert_allclose(ours(x), theirs(x), rtol=1e-10)
