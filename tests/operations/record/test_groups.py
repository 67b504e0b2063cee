import numpy as np
import pandas as pd
import pytest

import windfit
from tests.dated import stamps, wind
from tests.operations.asking import through_json
from windfit.errors import TooLargeError
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline

# Three years of daily wind run, and one day of a fourth.
DAILY = pd.Series(wind(1096, scale=90, memory=0.3), stamps(1096, "2001", 86_400))
SEASONS = dict(
    zip(range(1, 13), np.roll(np.repeat(["DJF", "MAM", "JJA", "SON"], 3), -1), strict=True)
)


def test_each_year_is_fitted_as_if_sent_alone_and_a_thin_one_fails_alone():
    reply = through_json(windfit.fit(DAILY, unit="km/day", group_by="year"))
    *years, thin = reply["groups"]
    assert [(each["name"], each["coverage"]) for each in years] == [
        (year, 1) for year in ("2001", "2002", "2003")
    ]
    for each in years:
        assert each["result"] == windfit.fit(DAILY[each["name"]].to_numpy(), unit="km/day")
    assert (thin["name"], thin["error"]["code"]) == ("2004", "too_few_values")
    assert thin["coverage"] == pytest.approx(1 / 366)
    assert "result" not in thin
    assert reply["parameters"] == windfit.fit(DAILY, unit="km/day")["parameters"]


@pytest.mark.parametrize(
    ("group_by", "name_of", "first"),
    [
        ("month", "{:%m}".format, "01"),
        ("year_month", "{:%Y-%m}".format, "2020-12"),
        ("season", lambda time: SEASONS[time.month], "DJF"),
        ("hour", "{:%H}".format, "00"),
    ],
)
def test_groups_hold_the_speeds_that_pandas_gives_them(group_by, name_of, first):
    series = pd.Series(wind(2190), stamps(2190, "2020-12", 4 * 3600))
    groups = windfit.fit(series, group_by=group_by)["groups"]
    means = {each["name"]: each["result"]["sample"]["mean"] for each in groups}
    assert means == pytest.approx(series.groupby(name_of).mean().to_dict())
    assert groups[0]["name"] == first
    assert {each["coverage"] for each in groups} == {1}


def test_one_comparison_gives_a_table_of_families_by_year():
    fields = {"unit": "km/day", "distributions": ["gamma", "weibull", "lognormal"]}
    reply = through_json(windfit.compare(DAILY, group_by="year", **fields))
    *years, thin = reply["groups"]
    assert (len(years), thin["error"]["code"]) == (3, "too_few_values")
    for each in years:
        alone = windfit.compare(DAILY[each["name"]].to_numpy(), **fields)
        assert each["result"]["results"] == alone["results"]


def test_a_year_of_a_balanced_record_is_balanced_by_its_own_months():
    years = windfit.fit(DAILY[:500], balance="months", group_by="year")["groups"]
    expected = windfit.fit(DAILY["2001"], balance="months"), windfit.fit(DAILY[365:500])
    assert [each["result"]["parameters"] for each in years] == [e["parameters"] for e in expected]


def test_a_grouped_reply_is_still_a_model():
    reply = windfit.fit(DAILY, unit="km/day", auto=True, group_by="year")
    assert windfit.describe(reply)["wind"]["mean_speed"] == reply["wind"]["mean_speed"]


def test_groups_count_against_the_limit_on_fits():
    endpoint = ENDPOINTS["/fit"]
    call = endpoint.read({"data": DAILY, "group_by": "year_month"}, Limits(max_fits=30))
    with pytest.raises(TooLargeError, match="group_by"):
        run_inline(endpoint.plan(call))
