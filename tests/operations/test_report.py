"""The report says what the other routes say, and accounts for its request."""

import hashlib
import re
from html import unescape

import numpy as np
import pytest

import windfit
from tests.operations.asking import CURVE, SHARES, plan_of, refusal, run_until, speeds
from tests.records import ROOT
from windfit.formats.report import charts
from windfit.operations.registry import ENDPOINTS
from windfit.workers.inline import run_inline

EXAMPLES = ROOT / "examples"
FILES = {
    "file": "site.csv",
    "reference": "reference.csv.gz",
    "exclude": "site_cleaning_log.csv",
    "power_curve": "power_curve.csv",
}
UPLOADS = {field: (EXAMPLES / name).read_bytes() for field, name in FILES.items()}
MEASURED = {"column": "Speed 80 m [m/s]", "hub_height": 100, "exclude": UPLOADS["exclude"]}
SITE = {**UPLOADS, **MEASURED, "air_density": "auto"}
FEW = {"distributions": ["gamma", "weibull", "exponential"]}
HOURLY = {"start": "2024-03-01", "step": 3600}
LIB = "Synthetic\n1 1 2\n0.03\n50\n30 70\n7 9\n2 2.5\n"


def ask(path, **fields):
    return run_inline(plan_of(path, fields))


def report(**fields):
    return ask("/report/file" if "file" in fields else "/report", **fields).text


def part(html, name):
    return re.search(rf'<section id="{name}".*?</section>', html, re.DOTALL)[0]


def words(html):
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


@pytest.fixture
def without_charts(monkeypatch):
    """Drawing takes most of a report's time."""
    monkeypatch.setattr(charts, "charts_of", lambda findings: {})


@pytest.fixture(scope="module")
def site():
    return report(**SITE, **FEW, sectors=4, site={"name": "Hill"})


def test_the_five_parts_stand_in_order_with_their_charts(site):
    sections = re.findall(r'<section id="(\w+)"', site)
    assert sections[:5] == ["record", "wind", "ranking", "climate", "extremes"]
    assert [part(site, each).count("<svg") for each in sections[:5]] == [2, 1, 1, 2, 1]
    assert all(each in part(site, "record") for each in (">Gap<", ">Excluded<", ">Stuck speed<"))
    assert not re.search(r"<script|<link|<img|https?:|url\((?!#)", site)


def test_the_wind_and_the_ranking_are_those_of_fit_and_compare(site):
    fit = ask("/fit/file", **SITE, auto=True)
    top, errors = words(site[: site.index("<main>")]), fit["uncertainty"]
    for name, label in (("scale", "A {:.2f} m/s"), ("shape", "k {:.2f}")):
        shown = (fit["parameters"][name], *errors["intervals"][name])
        assert f"Weibull {label} {{:.2f}} to {{:.2f}}".format(*shown) in top
    for name, unit in (("power_density", "W/m²"), ("aep_mwh", "MWh")):
        low, high = errors["wind"][name]
        assert f"{fit['wind'][name]:,.0f} {unit} {low:,.0f} to {high:,.0f}" in top
    long_term, wind = fit["long_term"], words(part(site, "wind"))
    mean = (long_term["mean_speed"], *long_term["mean_speed_interval"])
    assert "Mean speed {:.2f} m/s {:.2f} to {:.2f}".format(*mean) in top
    assert all(f"{each:,.0f} MWh" in wind for each in long_term["aep_mwh_p90"].values())
    assert all(f"{each['mean']:.3f}" in wind for each in fit["record"]["steps"])
    assert all(f" {name} " in wind for name in fit["record"]["applied"])

    compared = ask("/compare/file", **SITE, **FEW, auto=True)
    ties = sum(each["tied"] for each in compared["results"])
    for each in compared["results"]:
        name = each["distribution"].title() + " tied" * (each["tied"] and ties > 1)
        assert f"{each['rank']} {name} {each['delta_aic']:,.1f}" in words(part(site, "ranking"))
    assert all(site.count(f">{each['code']}<") == 1 for each in compared["warnings"])


def test_the_sectors_are_those_of_climate(site):
    climate, table = ask("/climate/file", **SITE, sectors=4, auto=True), part(site, "climate")
    rows = [(f"{e['center']:g}° {e['frequency']:.1%}", e["fit"]) for e in climate["sectors"]]
    for start, fit in [*rows, ("All sectors 100.0%", climate["all_sectors"])]:
        assert "{} {scale:.2f} {shape:.2f}".format(start, **fit["parameters"]) in words(table)


def test_the_return_levels_are_those_of_the_measured_record(site):
    reply = ask("/extremes/file", file=UPLOADS["file"], **MEASURED, auto=True)
    for years, level, ends in zip((10, 50, 100), reply["levels"], reply["intervals"], strict=True):
        row = "{} years {:.1f} {:.1f} to {:.1f}".format(years, level, *ends)
        assert row in words(part(site, "extremes"))


def test_every_upload_has_its_checksum_and_every_field_is_listed(site):
    assert all(hashlib.sha256(each).hexdigest() in site for each in UPLOADS.values())
    assert "hub_height = 100" in words(site)
    assert f"windfit {windfit.__version__}" in site


def test_it_takes_the_fields_of_the_three_routes():
    for suffix in ("", "/file"):
        routes = (ENDPOINTS[f"/{name}{suffix}"] for name in ("compare", "climate", "extremes"))
        fields = {name for each in routes for name in each.request.model_fields}
        lacking = fields - ENDPOINTS[f"/report{suffix}"].request.model_fields.keys()
        assert lacking == {"distribution", "format", "bin_width", "bin_centered"}


def test_a_bare_column_keeps_the_parts_that_it_supports_and_draws_the_weibull():
    data = np.random.default_rng(2).lognormal(1.5, 0.5, 300)
    fields = {"data": data, "distributions": ["lognormal", "gamma", "gumbel", "inverse_gaussian"]}
    html = report(**fields)
    assert html == report(**fields)
    assert "no times" in part(html, "record")
    assert "no directions" in part(html, "climate")
    assert "no times" in part(html, "extremes")
    assert ">Weibull</text>" in part(html, "ranking")
    assert f"Weibull k {windfit.fit(data)['parameters']['shape']:.2f}" in words(html)
    assert hashlib.sha256(data.astype("<f8").tobytes()).hexdigest() in html


@pytest.mark.usefixtures("without_charts")
class TestWording:
    def test_a_verdict_needs_tests_that_hold(self):
        def ranking(**fields):
            fields = {"data": speeds(), "distributions": ["weibull", "exponential"], **fields}
            return words(part(report(**fields), "ranking"))

        assert not re.search("passed|reject", classical := ranking())
        assert "set bootstrap to 199" in classical
        assert re.search(r"Weibull .* passed 2 Exponential .* rejected", ranking(bootstrap=39))
        rounded = ranking(data=np.round(speeds(2000)), auto=False, bootstrap=19)
        assert "because the speeds are rounded" in rounded

    def test_a_part_that_fails_costs_no_other(self):
        html = report(data=speeds(24), direction=[None] * 24, time=HOURLY, **FEW)
        assert "There are no return levels." in part(html, "extremes")
        assert "<table" not in part(html, "climate")
        assert all("<table" in part(html, each) for each in ("wind", "ranking"))
        assert "too short for a long-term mean" in part(html, "wind")

    def test_a_deadline_leaves_the_parts_that_were_done(self):
        fields = {"data": speeds(), "direction": np.arange(200), "distributions": ["weibull"]}
        html = run_until(plan_of("/report", fields), tasks=2).text
        assert "<table" in part(html, "ranking")
        assert "did not end within" in part(html, "climate")
        assert "no time to draw" in part(html, "ranking")

    def test_a_deadline_in_the_bootstrap_costs_no_fit(self):
        fields = {"data": speeds(), "distributions": ["weibull"], "bootstrap": 999}
        html = run_until(plan_of("/report", fields), tasks=3).text
        assert "<table" in part(html, "ranking")

    def test_tables_and_models_have_a_report(self):
        assert "how many speeds it rests on" in report(histogram=SHARES, power_curve=CURVE, **FEW)
        assert "180° 70.0% 9.00 2.50" in words(report(file=LIB.encode()))

    def test_groups_get_a_table(self):
        html = report(data=speeds(24 * 61), time=HOURLY, group_by="month", **FEW)
        assert f"04 100.0% {speeds(24 * 61)[24 * 31 :].mean():.2f}" in words(part(html, "climate"))

    def test_users_text_stays_text(self):
        name = r"<script>alert(1)</script> `<b>` $\frac{$ {{7*7}}"
        rows = "\n".join(f"{each:.2f},x" for each in speeds())
        file = f'"{name}",note\n{rows}\nbad,x\n'.encode()
        html = report(file=file, column=name, site={"name": f"{name}\x00"}, **FEW)
        assert "<script" not in html
        assert "\x00" not in html
        assert words(html).count(name) >= 4


def test_a_century_with_thousands_of_storms_makes_a_small_file():
    size = 40_000
    html = report(
        data=speeds(size),
        direction=np.arange(size) % 360,
        time={"start": "1800-01-01", "step": 86400},
        distributions=["weibull"],
        sectors=36,
        threshold=9,
        separation=1,
        return_periods=np.arange(2, 200),
        auto=False,
    )
    assert html.count("<svg") == 6
    assert len(html.encode()) < 600_000


@pytest.mark.parametrize(
    ("fields", "field", "advice"),
    [
        ({"distribution": "gev"}, None, "`extremes_distribution`"),
        ({"extremes_distribution": "weibull"}, "extremes_distribution", "gumbel"),
        ({"sector_distribution": "weibul"}, "sector_distribution", "weibull"),
        ({"return_periods": [0.5]}, "return_periods", "1"),
        ({"direction": [10, 20]}, "direction", "200 speeds"),
    ],
)
def test_a_wrong_field_is_refused_by_its_own_name(fields, field, advice):
    error = refusal(windfit.report, speeds(), **fields)
    assert (error.field, advice in error.detail) == (field, True)
